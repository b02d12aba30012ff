"""`report.html`, a single file with no script in it; and its tables and figures on their own."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from covergame.display.text import opt_text, plural, printable, ratio_text
from covergame.formats.storage import write_file
from covergame.tournaments.entrants import PlannedGame
from covergame.tournaments.plan import Plan
from covergame.tournaments.ranking import Leaderboard
from covergame.tournaments.report import figures, tables

LISTED_GAMES = 2_000
"""Up to here the report lists every game. Beyond, it lists the worst of each pairing."""


def write_report(
    folder: Path,
    plan: Plan,
    boards: Sequence[Leaderboard],
    records: Mapping[PlannedGame, str],
    effort: int,
) -> None:
    both = [make(b) for b in boards for make in (tables.leaderboard_table, tables.ratio_table)]
    write_file(folder / "tables.md", tables.markdown(both))
    write_file(folder / "tables.tex", tables.latex(both))
    templates = _templates()
    templates.globals["styles"] = {player: index for index, player in enumerate(plan.players)}
    panels = {"d": figures.by_dimension(boards), "size": figures.by_size(boards)}
    for name, shown in panels.items():
        figure = templates.get_template("figure.svg").generate(panels=shown)
        write_file(folder / f"ratio-by-{name}.svg", figure)
    page = templates.get_template("report.html").generate(
        title=f"Tournament: {Path(plan.name).stem}" if plan.name else "Tournament",
        plan=plan,
        boards=boards,
        statuses=count_statuses(boards),
        panels=panels,
        records=records,
        effort=effort,
        all_listed=len(plan) <= LISTED_GAMES,
    )
    write_file(folder / "report.html", page)


def count_statuses(boards: Sequence[Leaderboard]) -> Counter[str]:
    return sum(
        (matchup.statuses for board in boards for matchup in board.matchups.values()), Counter()
    )


def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("covergame.tournaments.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda v: printable(v) if isinstance(v, str) and not isinstance(v, Markup) else v,
    )
    helpers = (opt_text, plural, ratio_text)
    templates.globals |= {helper.__name__: helper for helper in helpers}
    templates.globals |= {"tables": tables, "area": figures}
    return templates
