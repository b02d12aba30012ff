from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Annotated, Unpack

from typer import Option

from covergame.catalog.make import make_adversary
from covergame.cli import options as o
from covergame.cli.file_options import with_file_options
from covergame.cli.output import emit_json, progress_bar, say, strategies_print_aside, warn
from covergame.display.text import opt_text, plural, ratio_text, table
from covergame.formats import records
from covergame.formats.instances.options import FileKeywords, FileOptions
from game.exact.number_text import decimal, trimmed
from game.play.record import SOLVER, Record

if TYPE_CHECKING:
    from covergame.api.solve import Covering

_PROOFS = {
    "volume": "⌊q⌋",
    "count": "the fewest items that cover a bin",
    "two-runs": "the formula for two runs of equal items",
    SOLVER: "an exact search over covers",
}


def _complete_method(incomplete: str) -> list[str]:
    from covergame.api.solve import BEST
    from game.offline.methods import METHODS

    return [name for name in (BEST, *METHODS) if name.startswith(incomplete)]


@with_file_options
def command(
    adversary: o.AdversaryName,
    method: Annotated[
        str, Option(metavar="M", help="One of the methods above.", autocompletion=_complete_method)
    ] = "best",
    time_limit: Annotated[
        float | None,
        Option(metavar="S", help="Seconds to work. [default: 10 for best, else no limit]"),
    ] = None,
    d: o.Dimensions = None,
    seed: o.Seed = 0,
    json: o.Json = False,
    save: o.Save = None,
    **file: Unpack[FileKeywords],
) -> None:
    """Cover a whole list off-line, and bound OPT.

    The list is a file, or an adversary that ignores the bins. The method best stops when it has
    proved OPT; at the time limit or on Ctrl-C it gives the best so far.

    \b
    Methods:
      any d   best
      d ≥ 2   random-coloring, derandomized (§6), compact-sum (§8)
      d = 2   b2 (§7)
      d = 1   decreasing, two-thirds, three-quarters

    \b
    Example:
      covergame solve uniform:n=40 -d 3
      covergame solve x-star --method b2 --save b2.json
    """
    from covergame.api.solve import check_request, cover, pose

    check_request(method, time_limit)
    o.check_outputs(save, inputs=(adversary,))
    options = FileOptions.of(**file)
    with strategies_print_aside():
        problem = pose(make_adversary(adversary, options), adversary, d, seed, method)
    with progress_bar("Solving", 1) as report:
        covering = cover(problem, method, time_limit, report)
    if json and covering.stopped and method != "best":
        warn(f"note: {method} was stopped at the time limit, so its guarantee does not apply")
    record = covering.record() if save or not json else None
    if record and save:
        records.save(record, save)
    if record and not json:
        _describe(covering, record)
    else:
        emit_json(covering.summary())


def _describe(covering: "Covering", record: Record) -> None:
    from game.offline.methods import METHODS

    lower, upper = record.opt_lower, record.opt_upper
    proved = "proved by" if lower == upper else "a witness, and a bound from"
    rows = [
        ("items", f"{len(record.items):,}"),
        ("q", _two_places(record.items.q)),
        ("covered", f"{covering.covered:,}"),
    ]
    if method := METHODS.get(covering.method):
        promise = method.promise(record.items, lower)
        here = f"here {_two_places(promise)}" if promise > 0 else "which says nothing here"
        if covering.stopped:
            here = "had it not been stopped at the time limit"
        rows += [("guarantee", f"{method.guarantee}, {here}"), ("source", method.source)]
    rows.append(("OPT", f"{opt_text(lower, upper)}  ({proved} {_PROOFS[record.proof]})"))
    if method:
        rows.append(("ratio", ratio_text(covering.covered, lower, upper)))
    title = f"{covering.method} on {record.adversary}   d={record.d}  seed={record.seed}"
    say(title, "", *table(rows))
    if covering.stopped and not method:
        gap = plural(upper - lower, "bin")
        say("", f"Stopped with {gap} undecided. A longer --time-limit may narrow that.")


def _two_places(value: Fraction | float) -> str:
    return trimmed(decimal(value, 2, floor))
