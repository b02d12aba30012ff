import textwrap
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from covergame.catalog.entries import BASES
from covergame.catalog.make import construct
from covergame.catalog.spec import Spec, parse_spec
from covergame.catalog.user_files import load_classes
from covergame.checks.contract import check_contract
from covergame.cli.output import say, strategies_print_aside
from game.errors import InputError, StrategyError


def command(
    file: Annotated[
        str, typer.Argument(metavar="FILE.py", help="Or FILE.py::Class:key=value, for one class.")
    ],
) -> None:
    """Test the players and adversaries in your file against the contract.

    \b
    Example:
      covergame new player mine
      covergame check mine.py
    """
    spec, failed = parse_spec(file), 0
    if not spec.is_file:
        raise InputError(f"{spec.target} is not a .py file")
    with strategies_print_aside():
        kinds = load_classes(Path(spec.target), spec.class_name, *BASES)
    for kind in kinds:
        say(f"{spec.target}::{kind.__name__}")
        one = Spec(spec.target, kind.__name__, spec.settings)
        with strategies_print_aside():
            verdicts = list(check_contract(partial(construct, kind, one, Path())))
        for verdict in verdicts:
            say(f"  {'FAIL' if verdict.failure else 'ok  '}  {verdict.rule}")
            if verdict.failure:
                say(textwrap.indent(verdict.failure, " " * 8))
                failed += 1
    if failed:
        raise StrategyError(f"{spec.target} fails {failed} of its checks")
