"""From games to a ranking: the mean over seeds first, then the worst over opponents."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import groupby
from statistics import fmean

import numpy as np

from covergame.tournaments.entrants import Entrant, PlannedGame
from covergame.tournaments.game_result import FAILURES, GameResult

ScoredGame = tuple[PlannedGame, GameResult]
Span = tuple[float, float]

_BROKEN = "its games failed"


@dataclass(frozen=True)
class RatioEstimate:
    """An expected ratio. OPT is an interval, so this is one; chance widens it by the margins."""

    low: float
    high: float
    margins: Span | None  # of 95% confidence, below and above; None if one seed cannot tell

    @property
    def confidence(self) -> Span | None:
        if self.margins is None:
            return None
        return max(self.low - self.margins[0], 0), min(self.high + self.margins[1], 1)


@dataclass
class Matchup:
    """The games of one player against one adversary in one dimension."""

    first: PlannedGame
    statuses: Counter[str] = field(default_factory=Counter)
    faults: set[str | None] = field(default_factory=set)
    ratio: RatioEstimate | None = None  # None if any game failed, or if OPT was always 0
    items: float = 0
    worst: ScoredGame | None = None  # the finished game with the lowest ratio
    trouble: ScoredGame | None = None  # the first game that failed, or else that was skipped
    games: list[ScoredGame] = field(default_factory=list)

    @property
    def failed(self) -> int:
        return sum(self.statuses[status] for status in FAILURES)


@dataclass(frozen=True)
class LeaderboardLine:
    """A line of a leaderboard. A player with a failed game has no rank and no ratio."""

    player: Entrant
    games: int
    failed: int
    worst_game: ScoredGame | None
    rank: int | None = None
    worst: RatioEstimate | None = None
    against: Entrant | None = None
    mean: RatioEstimate | None = None


@dataclass(frozen=True)
class Leaderboard:
    d: int
    lines: list[LeaderboardLine]
    adversaries: list[Entrant]
    left_out: dict[Entrant, str]  # the adversaries that do not count, and why
    matchups: dict[tuple[Entrant, Entrant], Matchup]


def leaderboards(results: Iterable[ScoredGame], keep_games: bool = False) -> list[Leaderboard]:
    """One for each d. The games of a matchup must come in a row."""
    cells: dict[int, dict[tuple[Entrant, Entrant], Matchup]] = {}
    for (player, adversary, d), games in groupby(results, key=lambda result: result[0][:3]):
        cells.setdefault(d, {})[player, adversary] = _cell(games, keep_games)
    return [_leaderboard(d, cells[d]) for d in sorted(cells)]


def _cell(games: Iterable[ScoredGame], keep_games: bool) -> Matchup:
    matchup, ratios, items = None, [], 0
    for result in games:
        fixture, outcome = result
        matchup = matchup or Matchup(fixture)
        if (
            outcome.status != "ok"
            and not matchup.failed
            and (outcome.failed or not matchup.trouble)
        ):
            matchup.trouble = result
        matchup.statuses[outcome.status] += 1
        if outcome.failed:
            matchup.faults.add(outcome.fault)
        if keep_games:
            matchup.games.append(result)
        if (low := outcome.ratio_lower) is not None:
            high = outcome.ratio_upper  # None while OPT may be 0: the game may then cost nothing
            ratios.append((float(low), 1.0 if high is None else float(high)))
            items += outcome.items or 0
            matchup.worst = min(matchup.worst or result, result, key=_badness)
    assert matchup
    if ratios and not matchup.failed:
        matchup.ratio, matchup.items = _estimate(ratios, outcome.coinless), items / len(ratios)
    return matchup


def _badness(result: ScoredGame) -> float:
    return (result[1].covered or 0) / (result[1].opt_upper or 1)


def _estimate(ratios: Sequence[Span], coinless: bool) -> RatioEstimate:
    sample, n = np.array(ratios), len(ratios)
    low, high = sample.mean(axis=0).round(12).tolist()  # rounding lets equal means tie
    if n == 1:
        return RatioEstimate(low, high, (0, 0) if coinless else None)
    below, above = (student_t(n - 1) * sample.std(axis=0, ddof=1) / n**0.5).round(12).tolist()
    return RatioEstimate(low, high, (below, above))


@cache
def student_t(freedom: int) -> float:
    """The two-sided 95% point of Student's t. With t = √ν·tan θ, θ has density ∝ cos^(ν−1) θ."""
    edges = np.linspace(0, min(np.pi / 2, 8 / freedom**0.5), 4001)
    mass = np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1))
    return float(freedom**0.5 * np.tan(np.interp(0.95 * mass[-1], mass, edges[1:])))


def _leaderboard(d: int, cells: dict[tuple[Entrant, Entrant], Matchup]) -> Leaderboard:
    players = list(dict.fromkeys(player for player, _ in cells))
    adversaries = list(dict.fromkeys(adversary for _, adversary in cells))
    playing = [p for p in players if any(cells[p, a].statuses["ok"] for a in adversaries)]
    left_out = {}
    for adversary in adversaries:
        if reason := _why_left_out([cells[player, adversary] for player in playing]):
            left_out[adversary] = reason
    lines = [_standing(p, [cells[p, a] for a in adversaries], left_out) for p in players]
    return Leaderboard(d, _ranked(lines), adversaries, left_out, cells)


def _why_left_out(column: Sequence[Matchup]) -> str:
    if any("adversary" in matchup.faults for matchup in column):
        return _BROKEN
    if len(column) > 1 and all(matchup.faults == {None} for matchup in column):
        return _BROKEN  # a hang or a crash names no side, but it struck every player
    if not any(matchup.statuses["ok"] or matchup.failed for matchup in column):
        return "no game was played"
    if absent := [c.first.player.label for c in column if not c.statuses["ok"] and not c.failed]:
        return f"not met by {', '.join(absent)}"
    if any(matchup.ratio is None and not matchup.failed for matchup in column):
        return "OPT is 0"
    return ""


def _standing(
    player: Entrant, row: Sequence[Matchup], left_out: dict[Entrant, str]
) -> LeaderboardLine:
    games = sum(matchup.statuses["ok"] + matchup.failed for matchup in row)
    worst_game = min(
        (matchup.worst for matchup in row if matchup.worst), key=_badness, default=None
    )
    line = LeaderboardLine(player, games, sum(matchup.failed for matchup in row), worst_game)
    excused = [c for c in row if left_out.get(c.first.adversary) == _BROKEN]
    at_fault = sum(c.failed for c in excused if "player" not in c.faults) < line.failed
    ratios = {
        c.first.adversary: c.ratio for c in row if c.ratio and c.first.adversary not in left_out
    }
    if at_fault or not ratios:
        return line
    against = min(ratios, key=lambda adversary: ratios[adversary].low)
    return replace(
        line, worst=_least([*ratios.values()]), against=against, mean=_mean([*ratios.values()])
    )


def _least(ratios: Sequence[RatioEstimate]) -> RatioEstimate:
    """The minimum, end by end. Any opponent that may be the worst can lower the confidence span."""
    low, high = min(r.low for r in ratios), min(r.high for r in ratios)
    spans = [r.confidence for r in ratios if r.confidence]
    if len(spans) < len(ratios):
        return RatioEstimate(low, high, None)
    return RatioEstimate(
        low, high, (low - min(s[0] for s in spans), min(s[1] for s in spans) - high)
    )


def _mean(ratios: Sequence[RatioEstimate]) -> RatioEstimate:
    """Opponents share their seeds, so the margins are averaged: right under any correlation."""
    low, high = round(fmean(r.low for r in ratios), 12), round(fmean(r.high for r in ratios), 12)
    margins = [r.margins for r in ratios if r.margins]
    if len(margins) < len(ratios):
        return RatioEstimate(low, high, None)
    return RatioEstimate(low, high, (fmean(m[0] for m in margins), fmean(m[1] for m in margins)))


def _ranked(lines: Sequence[LeaderboardLine]) -> list[LeaderboardLine]:
    """By the proven end of the worst ratio. Equals share a rank, in order of their means."""
    scored = [(line.worst.low, line.mean.low, line) for line in lines if line.worst and line.mean]
    scored.sort(key=lambda score: score[:2], reverse=True)
    lows = [score[0] for score in scored]
    ranked = [replace(line, rank=lows.index(low) + 1) for low, _, line in scored]
    return ranked + [line for line in lines if not line.worst]
