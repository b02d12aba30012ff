from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from covergame.cli import options as o
from covergame.cli.output import emit_json, say, strategies_print_aside
from covergame.display.text import table


def command(
    levels: Annotated[Path, Argument(metavar="LEVELS.toml", help="The file of levels.")],
    paths: Annotated[list[Path], Argument(metavar="PATH…", help="Records, and folders of them.")],
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write the table as CSV.")] = None,
    json: o.Json = False,
) -> None:
    """Mark students' records against a file of levels.

    A record's level is found by playing that level's opponent again against the record's moves.
    Its status is met, missed (unfinished too), no-level or invalid.

    \b
    Example:
      covergame grade homework.toml handed-in --csv marks.csv
    """
    from covergame.api.grade import COLUMNS, grade

    with strategies_print_aside():
        marks = grade(levels, paths, csv=csv)
    if json:
        emit_json(marks.summary())
        return
    rows = marks.cells()
    shown = [name for name in COLUMNS if name != "decimal" and any(row[name] for row in rows)]
    cells = ([row[name].replace("\n", "\\n") for name in shown] for row in rows)
    say(*table([shown, *cells], indent=""), "", f"{marks}.")
