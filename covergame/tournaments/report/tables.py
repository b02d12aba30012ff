"""The leaderboard and the table of ratios, in words; and both as Markdown and as LaTeX."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from covergame.display.markup import latex_text, markdown_table, markdown_text
from covergame.display.ratio_chart import paper_lines
from covergame.tournaments.ranking import Leaderboard, LeaderboardLine, Matchup, RatioEstimate, Span
from game.exact.number_text import decimal

_NONE = "–"


@dataclass(frozen=True)
class ReportTable:
    caption: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]


def span_text(span: Span | None) -> str:
    """One number, or a range that is rounded outwards."""
    if span is None:
        return _NONE
    if math.isclose(*span, abs_tol=1e-9):
        return decimal(span[0])
    low, high = (Fraction(f"{end:.9f}") for end in span)  # a float's last bits are noise
    return f"{decimal(low, 3, math.floor)}–{decimal(high, 3, math.ceil)}"


def estimate_text(estimate: RatioEstimate | None) -> str:
    return span_text((estimate.low, estimate.high) if estimate else None)


def matchup_text(matchup: Matchup) -> str:
    if matchup.failed:
        return f"{matchup.failed} of {matchup.statuses.total()} failed"
    if matchup.ratio:
        return estimate_text(matchup.ratio)
    return "OPT is 0" if matchup.statuses["ok"] else "skipped"


def leaderboard_table(board: Leaderboard) -> ReportTable:
    head = ("rank", "player", "worst ratio", "95% CI", "against", "mean ratio", "95% CI", "failed")
    caption = " ".join([f"Leaderboard, d = {board.d}.", *footnotes(board)])
    return ReportTable(caption, head, [_standing_row(line) for line in board.lines])


def _standing_row(line: LeaderboardLine) -> tuple[str, ...]:
    return (
        str(line.rank or _NONE),
        line.player.label,
        estimate_text(line.worst) if line.games else "skipped",
        span_text(line.worst.confidence if line.worst else None),
        line.against.label if line.against else _NONE,
        estimate_text(line.mean),
        span_text(line.mean.confidence if line.mean else None),
        f"{line.failed} of {line.games}" if line.failed else "0",
    )


def footnotes(board: Leaderboard) -> list[str]:
    """The paper's bounds; and which adversaries the ranking does not count, and why."""
    ends = " to ".join(f"{end} ({decimal(end)})" for end in sorted(paper_lines(board.d)))
    source = "Csirik and Totik" if board.d == 1 else "Alon et al."
    bounds = f"Best guarantee in the limit, by {source}: {ends}."
    names: dict[str, list[str]] = {}
    for adversary, reason in board.left_out.items():
        names.setdefault(reason, []).append(adversary.label)
    parts = [f"{', '.join(labels)} ({reason})" for reason, labels in names.items()]
    notes = [bounds, f"Not counted: {'; '.join(parts)}."] if parts else [bounds]
    if any(line.worst and not line.worst.confidence for line in board.lines):
        notes.append("One seed is a single draw of the coins: use more before you trust the ranks.")
    return notes


def ratio_table(board: Leaderboard) -> ReportTable:
    """Players by adversaries. The last column is what the adversary is proved to force."""
    players = [line.player for line in board.lines]
    rows = []
    for adversary in board.adversaries:
        bound = adversary.facts.bounds.get(board.d)
        cells = [matchup_text(board.matchups[player, adversary]) for player in players]
        rows.append([adversary.label, *cells, _NONE if bound is None else decimal(bound)])
    head = ["adversary", *(player.label for player in players), "bound"]
    return ReportTable(f"Mean ratio against each adversary, d = {board.d}.", head, rows)


def markdown(tables: Iterable[ReportTable]) -> Iterator[str]:
    for table in tables:
        yield f"{markdown_text(table.caption)}\n\n"
        yield markdown_table([map(markdown_text, row) for row in (table.head, *table.rows)])
        yield "\n\n"


def latex(tables: Iterable[ReportTable]) -> Iterator[str]:
    yield "% Needs \\usepackage{booktabs,graphicx}.\n"
    for table in tables:
        head, *rows = (" & ".join(map(latex_text, row)) for row in (table.head, *table.rows))
        yield "\n\\begin{table}\n\\centering\\small\n"
        yield f"\\caption{{{latex_text(table.caption)}}}\n"
        yield "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
        yield f"\\begin{{tabular}}{{{'l' * len(table.head)}}}\n\\toprule\n{head} \\\\\n\\midrule\n"
        yield from (f"{row} \\\\\n" for row in rows)
        yield "\\bottomrule\n\\end{tabular}}\n\\end{table}\n"
