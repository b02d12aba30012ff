"""Test a strategy against the contract, from Python."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

from covergame.catalog.entries import BASES, built_in, plug_ins
from covergame.catalog.make import label
from covergame.catalog.spec import parse_spec
from covergame.checks.contract import Contract, Process
from covergame.checks.report import Check
from covergame.checks.trials import CheckTask, Subject, subjects_in
from covergame.display.progress import progress
from covergame.display.text import did_you_mean
from covergame.tournaments.game_result import GameResult
from covergame.tournaments.pickling import pack
from covergame.tournaments.workers.local_pool import Workers
from covergame.tournaments.workers.worker_loop import Watch
from game.errors import CoverGameError, InputError, StrategyError, brief
from game.rules.strategy import Strategy

PROCESSES = 5
"""Each has its own hash seed. A set of two strings has one order in all five 1 time in 16."""


def check(
    strategy: str | os.PathLike[str] | Strategy | type[Strategy], *, timeout: float = 10
) -> Check:
    """Test a player or an adversary, or all those in a file. `timeout` is in seconds for a game.

    The games are played in other processes, so a strategy that hangs or crashes only fails.
    """
    if not (isinstance(timeout, Real) and timeout > 0):
        raise InputError("the timeout must be above 0")
    paths = [str(Path(entry).absolute()) for entry in sys.path]
    with ExitStack() as stack:
        processes: list[Process] = []
        for hash_seed in range(PROCESSES):
            workers = Workers(Path(), paths, hash_seed)
            stack.callback(workers.close)
            processes.append(partial(_in_worker, workers, float(timeout)))
        subjects, reports = _subjects(strategy, processes[0]), []
        with progress("Checking", len(subjects)) as report:
            for subject in subjects:
                report(len(reports), subject.name)
                sent = isinstance(subject.given, str | bytes)
                contract = Contract(subject, processes if sent else [here])
                reports.append(contract.check(alone=len(subjects) == 1))
    return Check(reports)


def here(work: Callable[..., Any]) -> Any:
    """Do the work in this process, where nothing can stop it."""
    return CheckTask(work, float("inf"))(Watch(lambda seconds: None, bytearray(1)))


def _in_worker(workers: Workers, timeout: float, work: Callable[..., Any]) -> Any:
    return workers.perform(CheckTask(work, timeout), lambda: False)


def _subjects(given: Any, process: Process) -> list[Subject]:
    if isinstance(given, str | os.PathLike):
        return _named(os.fspath(given), process)
    for side, base in BASES.items():
        if issubclass(given if isinstance(given, type) else type(given), base):
            try:
                return [Subject(label(given), side, pack(given))]
            except InputError:
                return [Subject(label(given), side, given)]
    raise InputError(f"{brief(given)} is not a name, a covergame.Player or a covergame.Adversary")


def _named(name: str, process: Process) -> list[Subject]:
    spec = parse_spec(name)
    if not spec.is_file:
        sides = {known: side for side in BASES for known in (*built_in(side), *plug_ins(side))}
        if spec.target not in sides:
            hint = did_you_mean(spec.target, sides)
            raise InputError(f"{brief(spec.target)} is not a .py file or a known name: {hint}")
        return [Subject(name, sides[spec.target], name)]
    found: list[Subject] | CoverGameError | GameResult = process(partial(subjects_in, name))
    if isinstance(found, GameResult):
        raise StrategyError(f"{spec.target} failed to load: {found.error}")
    if isinstance(found, CoverGameError):
        raise found
    return found
