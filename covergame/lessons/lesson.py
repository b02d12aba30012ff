"""What a lesson is made of.

In its Markdown file, `# Title` starts a page, and `$name` is the lesson's attribute of that name.
A page may end with one of these, where NAME is an attribute too:

    <!-- play NAME -->   a Task
    <!-- ask NAME -->    a Question, which the next page answers with `$verdict`
    <!-- try NAME -->    games to look at, by label
    <!-- dial k d -->    attributes that the reader can turn
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files
from string import Template
from typing import ClassVar

from covergame.display.text import opt_text, plural, ratio_text, table
from covergame.session.session import Session
from covergame.session.setup import Setup
from game.exact.items import Items
from game.exact.vector import Vector
from game.play.record import Record
from game.rules.strategy import FixedList

_DIRECTIVE = re.compile(r"^<!-- (play|ask|try|dial) (.+) -->$", re.M)


@dataclass(frozen=True)
class Leaf:
    """One page."""

    title: str
    text: Template
    kind: str = ""
    name: str = ""


@dataclass(frozen=True)
class Task:
    """A game to play. `stand_in` plays it for a reader who turns the page without playing."""

    setup: Setup
    goal: str
    stand_in: Callable[[Session], object]
    until: int | None = None
    after: Record | None = None  # the game goes on from these moves

    def begin(self) -> Session:
        if self.after is None:
            return Session(self.setup, self.until)
        return Session.resume(self.setup, self.after, len(self.after.moves))


@dataclass(frozen=True)
class Question:
    choices: Sequence[str]
    right: int

    @classmethod
    def nearest(cls, actual: Fraction | int, choices: dict[str, Fraction | int]) -> "Question":
        """The right answer is the one nearest to what the engine found."""
        gaps = [abs(Fraction(value) - actual) for value in choices.values()]
        return cls(list(choices), gaps.index(min(gaps)))


@dataclass(frozen=True)
class ListSetup(Setup):
    """A game against a list that has no name in the catalog."""

    runs: Sequence[tuple[Vector, int]] = ()

    def _adversary(self) -> FixedList:
        return fixed_list(self.runs)


class Lesson:
    name: ClassVar[str]
    title: ClassVar[str]
    dials: ClassVar[dict[str, tuple[int, ...]]] = {}
    """The values of each attribute that can be turned."""

    def __init__(self) -> None:
        self.games: dict[str, Record] = {}  # what the reader played, by task
        self.verdict = ""
        source = files(__package__).joinpath(f"{self.name}.md").read_text("utf-8")
        self.leaves = [_leaf(part) for part in re.split(r"^# ", source, flags=re.M)[1:]]

    def fill(self, leaf: Leaf) -> str:
        return leaf.text.substitute(
            {key: getattr(self, key) for key in leaf.text.get_identifiers()}
        )


def _leaf(part: str) -> Leaf:
    title, _, body = part.partition("\n")
    directive = _DIRECTIVE.search(body)
    text = Template(_DIRECTIVE.sub("", body).strip())
    return Leaf(title, text, *(directive.groups() if directive else ()))


def block(rows: Iterable[Sequence[object]]) -> str:
    """A table as a code block, which takes fewer lines on a projector than Markdown's own."""
    return "\n".join(["```text", *table(rows, indent=""), "```"])


def fixed_list(runs: Sequence[tuple[Vector, int]]) -> FixedList:
    return FixedList(Items.of_runs(runs, len(runs[0][0])))


def score(record: Record) -> str:
    """`2 bins, where OPT is 4: a ratio of 1/2 = 0.5`"""
    opt = record.opt_lower, record.opt_upper
    ratio = f": a ratio of {ratio_text(record.covered, *opt)}" if record.opt_lower else ""
    return f"{plural(record.covered, 'bin')}, where OPT is {opt_text(*opt)}{ratio}"


def sending(runs: Sequence[tuple[Vector, int]]) -> Callable[[Session], None]:
    """A stand-in for a human adversary."""

    def send(session: Session) -> None:
        for item, count in runs:
            session.send(item, count)
        session.stop()

    return send


def to_the_end(session: Session) -> None:
    """A stand-in for a human player, or for a viewer."""
    while not (position := session.position()).over and not position.failure:
        if session.watched:
            session.seek(position.span)
        else:
            session.play_out()
