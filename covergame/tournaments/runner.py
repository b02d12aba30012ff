"""A tournament from start to finish: check everything, play what is missing, write the results."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from covergame.formats.storage import write_file
from covergame.tournaments.entrants import Entrant, PlannedGame, StrategyFacts
from covergame.tournaments.folder import ResultsFolder, open_folder
from covergame.tournaments.game_result import GameResult
from covergame.tournaments.limits import DEFAULT_TIMEOUT, LOADING_TIME, MAX_WORKERS
from covergame.tournaments.plan import Plan, at
from covergame.tournaments.ranking import Leaderboard, ScoredGame, leaderboards
from covergame.tournaments.report.page import LISTED_GAMES, write_report
from covergame.tournaments.report.rows import write_rows
from covergame.tournaments.sources import digest
from covergame.tournaments.workers.local_pool import LocalPool, usable_cores
from covergame.tournaments.workers.schedule import Pool, play_all
from covergame.tournaments.workers.tasks import ExamineTask, PlayReply, PlayTask
from game.errors import InputError, brief

Note = Callable[[str], None]


@dataclass(frozen=True)
class RunSettings:
    workers: int | None = None
    scheduler: str | None = None
    timeout: float = DEFAULT_TIMEOUT
    effort: int = 1

    def __post_init__(self) -> None:
        workers, timeout, effort = self.workers, self.timeout, self.effort
        if workers is not None and (type(workers) is not int or not 1 <= workers <= MAX_WORKERS):
            raise InputError(f"workers must be from 1 to {MAX_WORKERS}, not {brief(workers)}")
        if not isinstance(self.scheduler, str | None):
            raise InputError(f"the scheduler must be an address, not {brief(self.scheduler)}")
        if not (isinstance(timeout, Real) and timeout > 0):
            raise InputError(f"the timeout must be seconds, above 0, not {brief(timeout)}")
        if type(effort) is not int or effort < 0:
            raise InputError(f"the effort must be a whole number, from 0, not {brief(effort)}")

    @property
    def loading(self) -> float:
        return max(float(self.timeout), LOADING_TIME)


@dataclass
class Tournament:
    plan: Plan
    settings: RunSettings
    folder: ResultsFolder
    pool: Pool
    note: Note

    def play(self, progress: Callable[[int, int], None] = lambda done, failed: None) -> int:
        """Play the games that the folder lacks, and return how many those were."""
        missing = sum(map(self._is_missing, self.plan.games()))
        done, failed = len(self.plan) - missing, 0
        for game, played in self._play(self._matches() if missing else iter(()), self._task):
            self.folder.add(self._key(game), played.result)
            done, failed = done + 1, failed + played.result.failed
            progress(done, failed)
        return missing

    def results(self) -> Iterator[ScoredGame]:
        """After `play`: every game, in the order of the rows."""
        for game in self.plan.games():
            yield game, _foregone(game) or self.folder[self._key(game)]

    def publish(self) -> list[Leaderboard]:
        """After `play`: write the tables, the records and the report."""
        write_rows(self.folder.path, self.results)
        boards = leaderboards(self.results(), keep_games=len(self.plan) <= LISTED_GAMES)
        records = self._keep_worst_games(boards)
        write_report(self.folder.path, self.plan, boards, records, self.settings.effort)
        return boards

    def _matches(self) -> Iterator[list[PlannedGame]]:
        """The missing games, in groups that would get one list from an oblivious adversary."""
        for adversary in self.plan.adversaries:
            options = adversary.blueprint.options
            one_list = options and not options.shuffle
            for d in adversary.dimensions:
                for seeds in [adversary.seeds] if one_list else zip(adversary.seeds):
                    games = (
                        PlannedGame(p, adversary, d, s) for s in seeds for p in self.plan.players
                    )
                    yield list(filter(self._is_missing, games))

    def _is_missing(self, game: PlannedGame) -> bool:
        return not _foregone(game) and self._key(game) not in self.folder

    def _key(self, game: PlannedGame) -> str:
        sides = game.player.fingerprint, game.adversary.fingerprint
        return digest(*sides, game.d, game.seed, self.settings.effort)

    def _task(self, game: PlannedGame) -> PlayTask:
        sides, s = (game.player.blueprint, game.adversary.blueprint), self.settings
        return PlayTask(*sides, game.d, game.seed, s.effort, float(s.timeout), s.loading)

    def _play(
        self, matches: Iterator[Sequence[PlannedGame]], task_for: Callable[[PlannedGame], PlayTask]
    ) -> Iterator[tuple[PlannedGame, PlayReply]]:
        for game, played in play_all(self.pool, matches, task_for):
            self.plan.sources.check_unchanged([*game.player.files, *game.adversary.files])
            yield game, played

    def _keep_worst_games(self, boards: Sequence[Leaderboard]) -> dict[PlannedGame, str]:
        """Which game is the worst is known only now, so it is played once more, for its record."""
        worst = dict(line.worst_game for b in boards for line in b.lines if line.worst_game)
        names, home = _record_names(list(worst)), self.folder.subfolder("worst")
        keys = {names[g]: digest(self._key(g), g.player.given, g.adversary.given) for g in worst}
        kept = self.folder.worst
        for path in home.glob("*.json"):
            if kept.get(path.name) != keys.get(path.name):  # a file of the user's is in neither
                path.unlink()
        self.folder.worst = keys
        self.folder.write_manifest()
        matches: dict[object, list[PlannedGame]] = {}
        for game in worst:
            if not (home / names[game]).exists():
                matches.setdefault(game[1:], []).append(game)

        def task(game: PlannedGame) -> PlayTask:
            return replace(self._task(game), record_as=(game.player.given, game.adversary.given))

        for game, played in self._play(iter(matches.values()), task):
            if replace(played.result, seconds=None) == replace(worst[game], seconds=None):
                write_file(home / names[game], played.record)
            else:
                cause = played.result.error or "it went otherwise; use self.rng for all coins"
                command = game.command(self.settings.effort)
                self.note(f"no record was kept of `{command}`. Played again, {cause}")
                del names[game]
        return {game: f"worst/{name}" for game, name in names.items()}


@contextmanager
def open_tournament(
    plan: Plan, path: Path, settings: RunSettings, note: Note
) -> Iterator[Tournament]:
    """Check the strategies, take the folder, and have workers ready. All end with the block."""
    with ExitStack() as stack:
        workers = settings.workers or usable_cores()
        local = stack.enter_context(closing(LocalPool(plan.sources.folder, workers)))
        _examine(plan, local, settings.loading, note)
        folder = stack.enter_context(open_folder(path, settings.timeout))
        pool: Pool = local
        if settings.scheduler is not None:
            from covergame.tournaments.workers.cluster_pool import ClusterPool

            local.close()
            pool = cluster = ClusterPool(settings.scheduler, plan.sources)
            stack.callback(cluster.close)
            if not cluster.threads:
                note(f"waiting for a Dask worker to join {settings.scheduler}")
        yield Tournament(plan, settings, folder, pool, note)


def _examine(plan: Plan, pool: Pool, loading: float, note: Note) -> None:
    entrants = [*plan.players, *plan.adversaries]
    futures = [pool.submit(ExamineTask(e.blueprint, e.dimensions, loading)) for e in entrants]
    notes = []
    for entrant, future in zip(entrants, futures, strict=True):
        found, blueprint = pool.result(future), entrant.blueprint
        if isinstance(found, InputError):
            with at(plan.name, entrant.key):
                raise found
        if isinstance(found, GameResult):
            found = StrategyFacts(
                replace(found, error=f"while loading, {found.error}", fault=blueprint.side)
            )
        entrant.facts = found
        if found.own_d:
            entrant.dimensions = [found.own_d]
        entrant.fingerprint = _fingerprint(entrant, plan)
        notes += [f"{entrant.key}: note: {text}" for text in found.notes]
        if found.failure:
            notes.append(f"{entrant.key} cannot play: {found.failure.error}")
    for text in dict.fromkeys(notes):
        note(text)


def _fingerprint(entrant: Entrant, plan: Plan) -> str:
    blueprint, files = entrant.blueprint, [plan.sources.digests[name] for name in entrant.files]
    options = (
        sorted((k, v) for k, v in vars(blueprint.options).items() if v) if blueprint.options else ()
    )
    code = plan.sources.engine, entrant.facts.code
    return digest(code, blueprint.name, options, blueprint.pickled, files)


def _foregone(game: PlannedGame) -> GameResult | None:
    """The outcome of a game that need not be played. It is not stored: next time it may load."""
    if refusal := game.adversary.facts.refusals.get(game.d):
        return GameResult("skipped", refusal)
    return game.player.facts.failure or game.adversary.facts.failure


def _record_names(games: Sequence[PlannedGame]) -> dict[PlannedGame, str]:
    names: dict[str, PlannedGame] = {}
    for game in games:
        words = re.findall("[a-z0-9]+", game.player.label.lower())
        stem = name = "-".join([f"d{game.d}", *words])[:80]
        copy = 1
        while name in names:
            name = f"{stem}_{(copy := copy + 1)}"
        names[name] = game
    return {game: f"{name}.json" for name, game in names.items()}
