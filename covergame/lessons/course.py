"""The list of lessons, and one reader's way through one of them."""

from collections.abc import Callable
from dataclasses import dataclass

from covergame.display.text import did_you_mean
from covergame.lessons import progress
from covergame.lessons.bound import Bound
from covergame.lessons.dust import Dust
from covergame.lessons.gap import Gap
from covergame.lessons.greedy import Greedy
from covergame.lessons.lesson import Leaf, Lesson, Question, Task
from covergame.lessons.partition import Partition
from covergame.lessons.yao import Yao
from covergame.session.position import Position
from game.errors import CoverGameError, InputError, brief
from game.play.record import Record

LESSONS: tuple[type[Lesson], ...] = (Greedy, Partition, Bound, Yao, Dust, Gap)
_STOOD_IN = "*A stand-in played that game for you.* "


def find_lesson(word: str) -> type[Lesson]:
    for number, lesson in enumerate(LESSONS, 1):
        if word in (str(number), lesson.name):
            return lesson
    hint = did_you_mean(word, [lesson.name for lesson in LESSONS])
    raise InputError(f"there is no lesson {brief(word)} (they are 1 to {len(LESSONS)}): {hint}")


@dataclass(frozen=True)
class Sheet:
    """A page with its figures filled in."""

    leaf: Leaf
    markdown: str
    choices: list[str]
    dials: dict[str, int]


class Reader:
    """Trouble with the progress file never stops a lesson. It is kept in `trouble`."""

    def __init__(self, kind: type[Lesson]) -> None:
        self.lesson, self.trouble, self.finished = kind(), "", False
        self._mark = progress.Bookmark()
        self._answers: dict[int, int] = {}  # by page
        self._skipped: int | None = None  # the page whose game a stand-in has just played
        try:
            self._mark = progress.read_progress().get(kind.name, self._mark)
            for task, name in self._mark.games.items():
                self.lesson.games[task] = progress.read_game(name)
        except CoverGameError as error:
            self.trouble = f"Left as it is: {error}"
        leaves, games = self.lesson.leaves, self.lesson.games
        unplayed = [i for i, x in enumerate(leaves) if x.kind == "play" and x.name not in games]
        self.page = min([self._mark.page, len(leaves) - 1, *unplayed])

    @property
    def leaf(self) -> Leaf:
        return self.lesson.leaves[self.page]

    @property
    def task(self) -> Task:
        task: Task = getattr(self.lesson, self.leaf.name)
        return task

    def sheet(self) -> Sheet:
        lesson, leaf = self.lesson, self.leaf
        lesson.verdict = self._verdict()
        choices = self._question(leaf).choices if leaf.kind == "ask" else ()
        dials = leaf.name.split() if leaf.kind == "dial" else []
        return Sheet(
            leaf,
            _STOOD_IN * (self._skipped == self.page - 1) + lesson.fill(leaf),
            list(self._trials() if leaf.kind == "try" else choices),
            {name: getattr(lesson, name) for name in dials},
        )

    def forward(self) -> None:
        """Turn the page. A game that has not been played is played by its stand-in."""
        if self.leaf.kind == "play" and self.leaf.name not in self.lesson.games:
            session = self.task.begin()
            self.task.stand_in(session)
            self.played(session.position().record)
            self._skipped = self.page - 1
            return
        self.finished = self.page == len(self.lesson.leaves) - 1
        self.page += not self.finished
        self._remember()

    def back(self) -> None:
        self.page = max(self.page - 1, 0)
        self._remember()

    def played(self, record: Record) -> None:
        """Take the game of this page. Games on later pages may have built on an older one."""
        for leaf in self.lesson.leaves[self.page :]:
            self.lesson.games.pop(leaf.name, None)
            self._mark.games.pop(leaf.name, None)
        self.lesson.games[self.leaf.name], self._skipped = record, None
        self._answers = {page: n for page, n in self._answers.items() if page < self.page}
        try:
            self._mark.games[self.leaf.name] = progress.write_game(record)
        except InputError as error:
            self.trouble = f"Progress is not being saved: {error}"
        self.forward()

    def answer(self, choice: int) -> None:
        self._answers[self.page] = choice
        self.forward()

    def trial(self, choice: int) -> Position:
        return list(self._trials().values())[choice]()

    def dial(self, name: str, steps: int) -> None:
        values = self.lesson.dials[name]
        at = values.index(getattr(self.lesson, name)) + steps
        setattr(self.lesson, name, values[min(max(at, 0), len(values) - 1)])

    def _trials(self) -> dict[str, Callable[[], Position]]:
        return dict(getattr(self.lesson, self.leaf.name))

    def _question(self, leaf: Leaf) -> Question:
        question: Question = getattr(self.lesson, leaf.name)
        return question

    def _verdict(self) -> str:
        if not self.page or (before := self.lesson.leaves[self.page - 1]).kind != "ask":
            return ""
        question, answer = self._question(before), self._answers.get(self.page - 1)
        start = (
            "Answer"
            if answer is None
            else "✔ Yes"
            if answer == question.right
            else "✘ No, the answer is"
        )
        return f"**{start}: {question.choices[question.right]}.**"

    def _remember(self) -> None:
        self._mark.done |= self.finished
        self._mark.page = 0 if self.finished else self.page
        if self.finished:
            self._mark.games.clear()
        try:
            progress.write_bookmark(self.lesson.name, self._mark)
        except InputError as error:
            self.trouble = f"Progress is not being saved: {error}"
