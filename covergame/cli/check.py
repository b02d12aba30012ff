from typing import Annotated

from typer import Argument, Option

from covergame.cli import options as o
from covergame.cli.output import emit_json, say
from game.errors import StrategyError


def command(
    strategy: Annotated[
        str,
        Argument(
            metavar="STRATEGY",
            help="FILE.py for all in it, FILE.py::Class:key=value for one, or any name.",
        ),
    ],
    timeout: Annotated[float, Option(metavar="S", help="Seconds for one game.")] = 10,
    json: o.Json = False,
) -> None:
    """Test that your players and adversaries keep the rules, and play repeatable games.

    \b
    Example:
      covergame new player mine
      covergame check mine.py
    """
    from covergame.api.check import check

    result = check(strategy, timeout=timeout)
    if json:
        emit_json(result.summary())
    else:
        say(str(result))
    if failed := sum(bool(v.failure) for report in result.reports for v in report.verdicts):
        raise StrategyError(f"{strategy} fails {failed} of its checks")
