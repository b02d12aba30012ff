"""The contract that every strategy must keep. `covergame check` and our own tests both run it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from time import monotonic
from typing import Any

from covergame.checks.cases import case_text, edge_cases, ordinary_cases
from covergame.checks.report import Report, Verdict
from covergame.checks.trials import Case, Facts, Played, Subject, examine, judge_claims, play
from covergame.tournaments.game_result import GameResult
from game.errors import CoverGameError, InputError

Process = Callable[[Callable[..., Any]], Any]
"""Does a piece of work. Returns its result, its error, or a GameResult if it hung or crashed."""

_RELOADS = 8
_SPARE_TIME = 3  # seconds for work that only sharpens a verdict
_COINS = "Draw only from self.rng, and keep no state in the class or the module."
_STATE = "Set up whatever changes during a game in start()."
_IMPORT = (
    "Do not let hash(), id() or the order of a set decide a move.\n"
    "Toss no coin as the file loads: use self.rng, from start() on."
)
_ONLY_SOME_D = "If it is made for certain d only, set min_d and max_d in its class."


class Contract:
    """Plays a strategy's games in the first process, and some of them again in the others."""

    def __init__(self, subject: Subject, processes: Sequence[Process]) -> None:
        self.subject, self.processes = subject, processes
        self.report = Report(subject.name, subject.side)
        self.first: dict[Case, Played] = {}  # the games that were played, to compare with
        self.refusals: dict[int, str] = {}
        self.fatal = False

    def check(self) -> Report:
        facts = self.processes[0](partial(examine, self.subject))
        if isinstance(facts, InputError):
            raise facts
        if not isinstance(facts, Facts):
            self.report.verdicts.append(Verdict("can be made", _played(facts).failure))
            self.report.unchecked.append("everything else")
            return self.report
        failed: set[str] = set()
        for rule, needs, failures in self._rules(facts):
            if self.fatal or failed & needs:
                self.report.unchecked.append(f'the rule "{rule}", because of the failure above')
                continue
            self.report.verdicts.append(Verdict(rule, failure := next(failures, None)))
            if failure:
                failed.add(rule)
        self._note_limits()
        return self.report

    def _rules(self, facts: Facts) -> Iterator[tuple[str, set[str], Iterator[str]]]:
        """Each rule, the rules whose failure would fail it too, and its failures."""
        player = self.subject.side == "player"
        legal = "legal moves" if player else "legal items, and a true witness"
        repeat = "same seed, same game"
        yield legal, set(), self._legal(facts)
        if player and not facts.opponents:
            yield "edge items: zeros, ones, tiny values", {legal}, self._edges(facts)
        if facts.staged:
            yield "a bound or par that it states is true", {legal}, self._claims()
        yield repeat, {legal}, self._differences(self._again(), "two games differ", _COINS)
        yield "no state carried between games", {legal, repeat}, self._state()
        if len(self.processes) > 1:
            yield "same game in another process", {legal, repeat}, self._elsewhere()
        if not facts.adaptive:
            yield "ignores the bins, as it says", {legal, repeat}, self._blind()

    def _legal(self, facts: Facts) -> Iterator[str]:
        for case in ordinary_cases(self.subject.side, facts):
            played = self._play(case)
            if played.failure:
                wrong_d = not played.fatal and all(case.d != other.d for other in self.first)
                advice = [_ONLY_SOME_D] if wrong_d and (self.first or case.opponent) else []
                yield "\n".join([self._shortest(case, played), *advice])
            elif played.refusal:
                self.refusals.setdefault(case.d, played.refusal)
            elif played.moves:
                self.first[replace(case, rows=case.rows[: len(played.moves)])] = played
        if not self.first:
            yield f"no move could be played: {next(iter(self.refusals.values()), 'no item came')}"

    def _edges(self, facts: Facts) -> Iterator[str]:
        for case in edge_cases(facts):
            if (played := self._play(case)).failure:
                yield self._shortest(case, played)

    def _claims(self) -> Iterator[str]:
        for d in sorted({case.d for case in self._again()}):
            played = _played(self.processes[0](partial(judge_claims, self.subject, d)))
            if played.failure:
                yield f"d={d}: {played.failure}"

    def _state(self) -> Iterator[str]:
        cases, what = (
            [c for c in self._again() if not c.long],
            "a second game on one object differs",
        )
        for seed in (1, 2):
            yield from self._differences(cases, what, _STATE, earlier=(seed,))

    def _elsewhere(self) -> Iterator[str]:
        cases, what = self._again(), "the game differs"
        for process in self.processes[1:]:
            yield from self._differences(cases, what, _IMPORT, process=process)
            cases = [case for case in cases if not case.long]
        until = monotonic() + _SPARE_TIME
        for _ in range(_RELOADS):  # a coin with two sides may well fall alike a few times
            if monotonic() < until:
                yield from self._differences(cases[:3], what, _IMPORT, reload=True)

    def _blind(self) -> Iterator[str]:
        first_in: dict[int, Case] = {}
        for case, played in self.first.items():
            other = first_in.setdefault(case.d, case)
            if played.items != self.first[other].items:
                yield f"{case_text(case)}: adaptive is False, but {other.opponent} got other items"

    def _again(self) -> list[Case]:
        """The games to play again: those in the three lowest d."""
        ds = sorted({case.d for case in self.first})[:3]
        return [case for case in self.first if case.d in ds]

    def _differences(
        self, cases: Iterable[Case], what: str, advice: str, **how: Any
    ) -> Iterator[str]:
        for case in cases:
            one, other = self.first[case], self._play(case, **how)
            if other.failure or other.refusal:
                yield f"{case_text(case)}, played again: {other.failure or other.refusal}\n{advice}"
            pairs = (zip if case.long else zip_longest)(*map(_transcript, (one, other)))
            for move, (a, b) in enumerate(pairs, 1):
                if a != b:
                    yield f"{case_text(case)}: {what} at move {move:,}\n{advice}"

    def _play(
        self,
        case: Case,
        earlier: Sequence[int] = (),
        reload: bool = False,
        process: Process | None = None,
    ) -> Played:
        work = partial(play, self.subject, case, earlier, reload)
        played = _played((process or self.processes[0])(work))
        self.fatal = self.fatal or played.fatal
        if not played.refusal:
            self.report.count_game(case.d, len(played.moves))
        return played

    def _shortest(self, case: Case, played: Played) -> str:
        """The failure on the shortest list that cutting pieces out of this one can find."""
        size, until = len(case.rows), monotonic() + _SPARE_TIME
        while size := size // 2:
            at = 0
            while at < len(case.rows) and not self.fatal and monotonic() < until:
                shorter = replace(case, rows=case.rows[:at] + case.rows[at + size :])
                if shorter.rows and (found := self._play(shorter)).failure:
                    case, played = shorter, found
                else:
                    at += size
        return f"{case_text(case)}: {played.failure}"

    def _note_limits(self) -> None:
        notes, tried = self.report.unchecked, {case.d for case in self.first}
        refused = [d for d in self.refusals if d not in tried]
        if refused and tried:
            notes.append(f"d = {', '.join(map(str, refused))} ({self.refusals[refused[0]]})")
        if len(self.processes) == 1:
            notes.append("hangs, and a second process: it cannot be sent to one")
        elif isinstance(self.subject.given, bytes):
            notes.append("code that ran before it was handed over, as in an earlier cell")
        if self.subject.side == "player":
            notes.append("other d, longer games, and how well it plays")
        else:
            notes.append("other d, other players, and any limit or guarantee that it states")


def _transcript(played: Played) -> Iterator[tuple[int, int | None]]:
    return zip_longest(played.moves, played.items)


def _played(result: Played | CoverGameError | GameResult) -> Played:
    if isinstance(result, GameResult) and result.status == "timeout":
        slow = f"it did not end within {result.seconds:g} s. If it is only slow, raise the timeout."
        return Played(failure=slow, fatal=True)
    if isinstance(result, GameResult):
        return Played(failure=result.error, fatal=True)
    return result if isinstance(result, Played) else Played(failure=str(result))
