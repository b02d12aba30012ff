"""From games to a ranking: the mean over seeds first, then the worst over opponents."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

from covergame.tournaments.entrants import Entrant, PlannedGame
from covergame.tournaments.estimates import RatioEstimate, Span, mean_of, over_seeds
from covergame.tournaments.game_result import FAILURES, GameResult

ScoredGame = tuple[PlannedGame, GameResult]

_BROKEN = "its games failed"
_SAME_SIZE = 0.9  # lists of a random length are of one size if they are this close


@dataclass
class Matchup:
    """The games of one player against one adversary in one dimension."""

    player: Entrant
    adversary: Entrant
    statuses: Counter[str] = field(default_factory=Counter)
    faults: set[str | None] = field(default_factory=set)
    ratio: RatioEstimate | None = None  # None if any game failed, or if OPT was always 0
    opt: tuple[int, int] = (0, 0)  # the least and the greatest in the games behind that ratio
    items: int = 0  # in the longest of them
    worst: ScoredGame | None = None  # the finished game with the lowest ratio
    trouble: ScoredGame | None = None  # the first game that failed, or else that was skipped
    games: list[ScoredGame] = field(default_factory=list)

    @property
    def failed(self) -> int:
        return sum(self.statuses[status] for status in FAILURES)


@dataclass(frozen=True)
class LeaderboardLine:
    """A player with a failed game has no rank and no ratio."""

    player: Entrant
    games: int
    failed: int
    worst_game: ScoredGame | None
    rank: int | None = None
    worst: RatioEstimate | None = None
    against: Matchup | None = None  # where it had that worst ratio
    mean: RatioEstimate | None = None

    @property
    def worst_confidence(self) -> Span | None:
        """Of its ratio against that one adversary, as a reader will take it."""
        return self.against.ratio.confidence if self.against and self.against.ratio else None

    @property
    def mean_confidence(self) -> Span | None:
        return self.mean.confidence if self.mean else None


@dataclass(frozen=True)
class Leaderboard:
    d: int
    players: list[Entrant]
    adversaries: list[Entrant]
    matchups: dict[tuple[Entrant, Entrant], Matchup]
    left_out: dict[Entrant, str]  # the adversaries that do not count, and why

    @cached_property
    def lines(self) -> list[LeaderboardLine]:
        return _ranked([self._line(player) for player in self.players])

    def counted(self) -> list[Entrant]:
        return [adversary for adversary in self.adversaries if adversary not in self.left_out]

    def size(self, adversary: Entrant) -> int:
        """The items in its longest game."""
        played = max(self.matchups[player, adversary].items for player in self.players)
        return played and (adversary.facts.most_items.get(self.d) or played)

    def smaller_games(self) -> list[Entrant]:
        """The adversaries that count, and have a larger one of their family beside them."""
        sizes = {adversary: self.size(adversary) for adversary in self.counted()}
        largest = {a.family: sizes[a] for a in sorted(sizes, key=sizes.__getitem__)}
        return [a for a, size in sizes.items() if size < _SAME_SIZE * largest[a.family]]

    def moved_without(self, adversaries: Sequence[Entrant]) -> list[LeaderboardLine]:
        """The lines, as they would be, of the players whose rank turns on these adversaries."""
        ranks = {line.player: line.rank for line in self.lines}
        other = replace(self, left_out=self.left_out | dict.fromkeys(adversaries, ""))
        return [line for line in other.lines if line.rank != ranks[line.player]]

    def _line(self, player: Entrant) -> LeaderboardLine:
        row = [self.matchups[player, adversary] for adversary in self.adversaries]
        games = sum(m.statuses["ok"] + m.failed for m in row)
        worst_game = min((m.worst for m in row if m.worst), key=_badness, default=None)
        line = LeaderboardLine(player, games, sum(m.failed for m in row), worst_game)
        at_fault = any(
            "player" in m.faults or self.left_out.get(m.adversary) != _BROKEN
            for m in row
            if m.failed
        )
        ratios = [(m.ratio, m) for m in row if m.ratio and m.adversary not in self.left_out]
        if at_fault or not ratios:
            return line
        least, against = min(ratios, key=lambda pair: pair[0].low)
        worst = replace(least, high=min(ratio.high for ratio, _ in ratios))
        return replace(line, worst=worst, against=against, mean=mean_of([r for r, _ in ratios]))


def leaderboards(games: Iterable[ScoredGame], keep_games: bool = False) -> list[Leaderboard]:
    """One for each d. The games of a matchup must come in a row."""
    matchups: dict[int, dict[tuple[Entrant, Entrant], Matchup]] = {}
    for (player, adversary, d), own in groupby(games, key=lambda game: game[0][:3]):
        matchup = matchups.setdefault(d, {})[player, adversary] = Matchup(player, adversary)
        _tally(matchup, own, keep_games)
    return [_leaderboard(d, matchups[d]) for d in sorted(matchups)]


def count_statuses(boards: Sequence[Leaderboard]) -> Counter[str]:
    return sum((m.statuses for board in boards for m in board.matchups.values()), Counter())


def _tally(matchup: Matchup, games: Iterable[ScoredGame], keep_games: bool) -> None:
    ratios, opts, coinless = [], set(), True
    for game in games:
        result = game[1]
        if result.status != "ok" and not matchup.failed and (result.failed or not matchup.trouble):
            matchup.trouble = game
        matchup.statuses[result.status] += 1
        if result.failed:
            matchup.faults.add(result.fault)
        if keep_games:
            matchup.games.append(game)
        if (low := result.ratio_lower) is not None:
            high = result.ratio_upper  # None while OPT may be 0: the game may then cost nothing
            ratios.append((float(low), 1.0 if high is None else float(high)))
            opts |= {result.opt_lower or 0, result.opt_upper or 0}
            coinless = coinless and result.coinless
            matchup.items = max(matchup.items, result.items or 0)
            matchup.worst = min(matchup.worst or game, game, key=_badness)
    if ratios and not matchup.failed:
        matchup.ratio, matchup.opt = over_seeds(ratios, coinless), (min(opts), max(opts))


def _badness(game: ScoredGame) -> float:
    return (game[1].covered or 0) / (game[1].opt_upper or 1)


def _leaderboard(d: int, matchups: dict[tuple[Entrant, Entrant], Matchup]) -> Leaderboard:
    players = list(dict.fromkeys(player for player, _ in matchups))
    adversaries = list(dict.fromkeys(adversary for _, adversary in matchups))
    # A player that has failed will get no rank, so it must not narrow the field for the others.
    playing = [
        player
        for player in players
        if any(matchups[player, a].statuses["ok"] for a in adversaries)
        and not any("player" in matchups[player, a].faults for a in adversaries)
    ]
    left_out = {}
    for adversary in adversaries:
        if reason := _why_left_out([matchups[player, adversary] for player in playing or players]):
            left_out[adversary] = reason
    return Leaderboard(d, players, adversaries, matchups, left_out)


def _why_left_out(column: Sequence[Matchup]) -> str:
    if any("adversary" in m.faults for m in column):
        return _BROKEN
    if len(column) > 1 and all(m.faults == {None} for m in column):
        return _BROKEN  # no side could be named, but it struck every player
    if not any(m.statuses["ok"] or m.failed for m in column):
        return "no game was played"
    if absent := [m.player.label for m in column if not m.statuses["ok"] and not m.failed]:
        return f"not met by {', '.join(absent)}"
    if any(m.ratio is None and not m.failed for m in column):
        return "OPT is 0"
    return ""


def _ranked(lines: Sequence[LeaderboardLine]) -> list[LeaderboardLine]:
    """By the proven end of the worst ratio. Equals share a rank, in order of their means."""
    scored = [(line.worst.low, line.mean.low, line) for line in lines if line.worst and line.mean]
    scored.sort(key=lambda score: score[:2], reverse=True)
    lows = [score[0] for score in scored]
    ranked = [replace(line, rank=lows.index(low) + 1) for low, _, line in scored]
    return ranked + [line for line in lines if not line.worst]
