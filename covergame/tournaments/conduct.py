"""A tournament from start to finish: check everything, play what is missing, write the results."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from covergame.formats.storage import write_file
from covergame.tournaments.crew import LocalPool, usable_cores
from covergame.tournaments.entrants import Entrant, Facts, Fixture
from covergame.tournaments.folder import Folder, open_folder
from covergame.tournaments.limits import DEFAULT_TIMEOUT, LOADING_TIME, MAX_WORKERS
from covergame.tournaments.outcome import Outcome
from covergame.tournaments.plan import Plan, at
from covergame.tournaments.report import LISTED_GAMES, write_report
from covergame.tournaments.rows import write_rows
from covergame.tournaments.schedule import Pool, play_all
from covergame.tournaments.sources import digest
from covergame.tournaments.standings import Leaderboard, Result, leaderboards
from covergame.tournaments.tasks import Examine, Play, Played
from game.errors import InputError, brief

Note = Callable[[str], None]


@dataclass(frozen=True)
class Settings:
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
    settings: Settings
    folder: Folder
    pool: Pool
    note: Note

    def play(self, progress: Callable[[int, int], None] = lambda done, failed: None) -> int:
        """Play the games that the folder lacks, and return how many those were."""
        missing = sum(map(self._is_missing, self.plan.fixtures()))
        done, failed = len(self.plan) - missing, 0
        for game, played in self._play(self._matches() if missing else iter(()), self._task):
            self.folder.add(self._key(game), played.outcome)
            done, failed = done + 1, failed + played.outcome.failed
            progress(done, failed)
        return missing

    def results(self) -> Iterator[Result]:
        """After `play`: every game, in the order of the rows."""
        for game in self.plan.fixtures():
            yield game, _foregone(game) or self.folder[self._key(game)]

    def publish(self) -> list[Leaderboard]:
        """After `play`: write the tables, the records and the report."""
        write_rows(self.folder.path, self.results)
        boards = leaderboards(self.results(), keep_games=len(self.plan) <= LISTED_GAMES)
        records = self._keep_worst_games(boards)
        write_report(self.folder.path, self.plan, boards, records, self.settings.effort)
        return boards

    def _matches(self) -> Iterator[list[Fixture]]:
        """The missing games, in groups that would get one list from an oblivious adversary."""
        for adversary in self.plan.adversaries:
            options = adversary.recipe.options
            one_list = options and not options.shuffle
            for d in adversary.dimensions:
                for seeds in [adversary.seeds] if one_list else zip(adversary.seeds):
                    games = (Fixture(p, adversary, d, s) for s in seeds for p in self.plan.players)
                    yield list(filter(self._is_missing, games))

    def _is_missing(self, game: Fixture) -> bool:
        return not _foregone(game) and self._key(game) not in self.folder

    def _key(self, game: Fixture) -> str:
        sides = game.player.fingerprint, game.adversary.fingerprint
        return digest(*sides, game.d, game.seed, self.settings.effort)

    def _task(self, game: Fixture) -> Play:
        sides, s = (game.player.recipe, game.adversary.recipe), self.settings
        return Play(*sides, game.d, game.seed, s.effort, float(s.timeout), s.loading)

    def _play(
        self, matches: Iterator[Sequence[Fixture]], task_for: Callable[[Fixture], Play]
    ) -> Iterator[tuple[Fixture, Played]]:
        for game, played in play_all(self.pool, matches, task_for):
            self.plan.sources.check_unchanged([*game.player.files, *game.adversary.files])
            yield game, played

    def _keep_worst_games(self, boards: Sequence[Leaderboard]) -> dict[Fixture, str]:
        """Which game is the worst is known only now, so it is played once more, for its record."""
        worst = dict(line.worst_game for b in boards for line in b.standings if line.worst_game)
        names, home = _record_names(list(worst)), self.folder.subfolder("worst")
        keys = {names[g]: digest(self._key(g), g.player.given, g.adversary.given) for g in worst}
        kept = self.folder.worst
        for path in home.glob("*.json"):
            if kept.get(path.name) != keys.get(path.name):  # a file of the user's is in neither
                path.unlink()
        self.folder.worst = keys
        self.folder.write_manifest()
        matches: dict[object, list[Fixture]] = {}
        for game in worst:
            if not (home / names[game]).exists():
                matches.setdefault(game[1:], []).append(game)

        def task(game: Fixture) -> Play:
            return replace(self._task(game), record_as=(game.player.given, game.adversary.given))

        for game, played in self._play(iter(matches.values()), task):
            if replace(played.outcome, seconds=None) == replace(worst[game], seconds=None):
                write_file(home / names[game], played.record)
            else:
                cause = played.outcome.error or "it went otherwise; use self.rng for all coins"
                command = game.command(self.settings.effort)
                self.note(f"no record was kept of `{command}`. Played again, {cause}")
                del names[game]
        return {game: f"worst/{name}" for game, name in names.items()}


@contextmanager
def open_tournament(plan: Plan, path: Path, settings: Settings, note: Note) -> Iterator[Tournament]:
    """Check the strategies, take the folder, and have workers ready. All end with the block."""
    with ExitStack() as stack:
        workers = settings.workers or usable_cores()
        local = stack.enter_context(closing(LocalPool(plan.sources.folder, workers)))
        _examine(plan, local, settings.loading, note)
        folder = stack.enter_context(open_folder(path, settings.timeout))
        pool: Pool = local
        if settings.scheduler is not None:
            from covergame.tournaments.cluster import ClusterPool

            local.close()
            pool = cluster = ClusterPool(settings.scheduler, plan.sources)
            stack.callback(cluster.close)
            if not cluster.threads:
                note(f"waiting for a Dask worker to join {settings.scheduler}")
        yield Tournament(plan, settings, folder, pool, note)


def _examine(plan: Plan, pool: Pool, loading: float, note: Note) -> None:
    entrants = [*plan.players, *plan.adversaries]
    futures = [pool.submit(Examine(e.recipe, e.dimensions, loading)) for e in entrants]
    notes = []
    for entrant, future in zip(entrants, futures, strict=True):
        found, recipe = pool.result(future), entrant.recipe
        if isinstance(found, InputError):
            with at(plan.name, entrant.key):
                raise found
        if isinstance(found, Outcome):
            found = Facts(replace(found, error=f"while loading, {found.error}", fault=recipe.side))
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
    recipe, files = entrant.recipe, [plan.sources.digests[name] for name in entrant.files]
    options = sorted((k, v) for k, v in vars(recipe.options).items() if v) if recipe.options else ()
    code = plan.sources.engine, entrant.facts.code
    return digest(code, recipe.name, options, recipe.pickled, files)


def _foregone(game: Fixture) -> Outcome | None:
    """The outcome of a game that need not be played. It is not stored: next time it may load."""
    if refusal := game.adversary.facts.refusals.get(game.d):
        return Outcome("skipped", refusal)
    return game.player.facts.failure or game.adversary.facts.failure


def _record_names(games: Sequence[Fixture]) -> dict[Fixture, str]:
    names: dict[str, Fixture] = {}
    for game in games:
        words = re.findall("[a-z0-9]+", game.player.label.lower())
        stem = name = "-".join([f"d{game.d}", *words])[:80]
        copy = 1
        while name in names:
            name = f"{stem}_{(copy := copy + 1)}"
        names[name] = game
    return {game: f"{name}.json" for name, game in names.items()}
