"""Theorem 5.1 of Alon et al., by counting the dots of a staircase."""

from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import ClassVar

from covergame.display.jars import Jar, amount
from covergame.display.staircase import Step, rings
from covergame.display.text import fraction_text, plural
from covergame.formats.typed import item_text
from covergame.lessons import opening
from covergame.lessons.games import (
    Task,
    continued,
    on_show,
    played,
    score,
    sending,
    to_the_end,
)
from covergame.lessons.lesson import Dial, Lesson, Question
from covergame.lessons.opening import endings, heights, need, share_bars
from covergame.lessons.pictures.charts import Bars, Lines, Table
from covergame.lessons.pictures.dots import Dots
from covergame.lessons.pictures.showcase import Exhibit, Showcase
from covergame.proof.inequalities import Census, inequality_lines, paper_route_bound
from covergame.session.session import Session
from covergame.session.setup import HUMAN, Setup
from game.optimum.best_completion import best_moves
from game.play.goal import Goal
from game.play.record import Record
from game.trees.claims import claims_of
from game.trees.weights import best_quotas

_K, _EXERCISE_K, _DEEP_K = 5, 6, 3
_NAME, _ITEMS = f"lower-bound:k={_K}", 2 * _K**2
_HALF = Fraction(1, 2)
_SKETCH = Fraction(2, 5)  # the ratio at which a staircase for any r is drawn


class Bound(Lesson):
    name, title = "bound", "Why nobody can win: the staircase"
    dials: ClassVar = {
        "ending": Dial("ending", ("X2", "X3", "stop"), goes_round=True),
        "height": Dial("height", range(7)),
        "ratio": Dial("r", ("0.1", "0.2", "0.3", "0.4", "0.44", "0.46", "0.48", "0.5")),
        "k": Dial("k", (2, 3, 5, 10, 20, 100, 1000)),
        "d": Dial("d", (2, 3, 4, 5, 6, 7)),
    }
    ending, height, ratio, k, d = "X2", 1, "0.2", _K, 3

    # Playing

    @property
    def opening(self) -> Task:
        def mixed(session: Session) -> None:
            session.pattern(_K, 3 * _K)
            session.pattern(2, 4 * _K)
            session.pattern(1, _ITEMS)

        text = "Later come 50 × (0.01, 1), or 25 × (0, 1), or nothing. p fills many bins."
        return Task(
            Setup(HUMAN, _NAME, 2, goal=Goal("player", _HALF)),
            text,
            mixed,
            until=_ITEMS,
            blind=True,
        )

    def items(self, *names: str) -> Showcase:
        first = endings(_K)["stop"].path[0]
        lasts = [endings(_K)[name].path[-1] for name in names or endings(_K)]
        return Showcase(
            on_show("the opening", first.vector, first.count),
            *(on_show(f"ending {last.name}", last.vector, last.count) for last in lasts),
        )

    def your_jars(self) -> Showcase:
        return Showcase(Exhibit.of_player("After the opening", self.games["opening"]))

    @property
    def guess(self) -> Question:
        ratios = {name: self._ended(name).ratio_upper or 0 for name in endings(_K)}
        return Question(list(ratios), [x for x in ratios if ratios[x] == min(ratios.values())])

    def rewind(self) -> Showcase:
        height, jars = need(endings(_K)[self.ending]), self.your_jars().exhibits[0].jars
        jars = [replace(jar, look="lit" if jar.count >= height else "grey") for jar in jars]
        return Showcase(Exhibit(f"★ marks the bins that count under {self.ending}", jars))

    @property
    def rewind_score(self) -> str:
        return f"Under **{self.ending}** you cover {score(self._ended(self.ending))}."

    def _ended(self, ending: str) -> Record:
        """The reader's opening, and then this ending played at its best."""
        name, last = f"{_NAME},ending={ending}", endings(_K)[ending].path[-1]
        game = continued(name, self.games["opening"])
        if last.vector is not None:
            moves = best_moves(game.bins, last.vector, last.count)
            game.play(lambda item, bins: next(moves))
        return game.record(HUMAN, name)

    # What each ending needs, and its OPT

    def helped(self) -> Showcase:
        return Showcase(*(_helped(f"ending {x}", x, self.height) for x in endings(_K)))

    def best_bins(self, name: str) -> Showcase:
        height = need(ending := endings(_K)[name])
        best = Exhibit.of_opt(played("next-fit", f"{_NAME},ending={name}"))
        parts = zip(ending.runs, (height, 1), strict=False)
        caption = "each has " + " + ".join(item_text(item, n) for (item, _), n in parts)
        return Showcase(
            _helped(f"Height {height - 1} is too low", name, height - 1),
            replace(
                best, title=f"OPT: {ending.opt_lower} bins of height {height}", caption=caption
            ),
        )

    @property
    def opt(self) -> Question:
        return Question.of(played("next-fit", f"{_NAME},ending=X3").opt_lower, 10, 25, 35, 50)

    # The staircase

    def your_staircase(self) -> Dots:
        bins = heights(self.games["opening"])
        return Dots(bins, caption=f"{plural(len(bins), 'bin')}, and {sum(bins)} dots")

    @property
    def _rectangle(self) -> Step:
        return _rectangles()[list(endings(_K)).index(self.ending)]

    @property
    def width(self) -> int:
        return self._rectangle.bins

    @property
    def wanted(self) -> str:
        opt, step = endings(_K)[self.ending].opt_lower, self._rectangle
        return (
            f"Under {self.ending}, OPT is {opt}. Half of that is {amount(_HALF * opt, 4)}, "
            "so for a ratio of 1/2 you must cover "
            f"**{step.bins} bins**, and each needs **height {step.need}** or more."
        )

    def your_rectangle(self) -> Dots:
        hue, step = list(endings(_K)).index(self.ending), self._rectangle
        return Dots(
            heights(self.games["opening"]),
            [replace(step, label="")],
            axis="12345",
            hue=hue,
            span=_K**2,
        )

    @property
    def missing(self) -> str:
        lack = rings(heights(self.games["opening"]), [self._rectangle])
        return f"Yours lacks {plural(lack, 'dot')}, drawn as rings." if lack else "Yours is full."

    def rectangles(self) -> Dots:
        return replace(Dots.filling(_rectangles()), overlap=True)

    @property
    def dots(self) -> Question:
        return Question.of(rings([], _rectangles()), 26, 50, 53, 76)

    def steps(self) -> Dots:
        return _counted(_HALF)

    def growing(self) -> Dots:
        return replace(_counted(Fraction(self.ratio)), span=_K**2)

    def any_ratio(self) -> Dots:
        return Dots.filling(opening.steps(_SKETCH, _K, in_r=True), "(drawn for r = 0.4)")

    @property
    def par(self) -> str:
        return amount(claims_of(opening.staged(_NAME, 2))["par"].value, 5)

    # Any k, and any d

    def recipe(self) -> Table:
        rows = [
            ("", "sends", "height needed", "OPT"),
            ("opening", "2k² × (1 − ε, 1/k)", "", ""),
            ("X2", "2k² × (ε, 1)", "1", "2k²"),
            ("X3", " k² × (0, 1)", "2", "k²"),
            ("stop", "nothing", "k", "2k"),
        ]
        return Table(rows)

    @property
    def exercise(self) -> Question:
        choices = (Fraction(2, 5), Fraction(6, 13), Fraction(1, 3), _HALF)
        return Question.of(opening.bound(_EXERCISE_K), *choices)

    def solution(self) -> Dots:
        steps = opening.steps(Fraction(1, 4), _EXERCISE_K, in_r=True)
        return Dots.filling(steps, "(drawn for r = 0.25)")

    def any_size(self) -> Dots:
        labels = ("X2: 1 row of 2k²·r", "X3: 1 row of k²·r", "stop: k − 2 rows of 2k·r")
        steps = zip(opening.steps(_SKETCH, _K), labels, strict=True)
        dots = Dots.filling([replace(step, label=label) for step, label in steps])
        return replace(dots, axis="123:k")

    def shares(self) -> Bars:
        return share_bars(self.k)

    @property
    def deep(self) -> Task:
        text = f"Bins of height 1, 2, {_DEEP_K} and {_DEEP_K**2} each serve another ending. Try p."
        setup = Setup(HUMAN, f"lower-bound:k={_DEEP_K}", 3)
        return Task(setup, text, to_the_end, until=2 * _DEEP_K**3)

    def deep_recipe(self) -> Table:
        found = endings(_DEEP_K, 3)
        rows: list[tuple[object, ...]] = [("opening", item_text(*found["stop"].runs[0]), "", "")]
        for name, ending in found.items():
            sends = item_text(*ending.runs[1]) if ending.runs[1:] else "nothing"
            rows.append((name, sends, need(ending), ending.opt_lower))
        return Table([("", "sends", "height needed", "OPT"), *rows])

    @property
    def deep_score(self) -> str:
        found = endings(_DEEP_K, 3).values()
        return fraction_text(best_quotas(list(found), heights(self.games["deep"]), 0)[0])

    def deep_steps(self) -> Dots:
        return Dots.filling(opening.steps(Fraction(1, 3), _DEEP_K, 3, in_r=True))

    def deep_shares(self) -> Bars:
        return share_bars(1000, self.d)

    @property
    def attack(self) -> Task:
        x2, x3 = endings(_K)["X2"].runs, endings(_K)["X3"].runs
        text = "Send the opening. Then send one of the other two, or none, and stop."
        setup = Setup("partition", HUMAN, 2, goal=Goal("adversary", opening.bound(_K)))
        return Task(setup, text, sending(tuple(x2)), suggestions=(*x2, x3[-1]))

    @property
    def attack_score(self) -> str:
        return score(self.games["attack"])

    # The paper's own way

    @property
    def census(self) -> Census:
        return Census.of(self.games["opening"].moves, _K, 2)

    def paper(self, first: str, last: str) -> Lines:
        return Lines(inequality_lines(_K, 2, self.census, range(int(first), int(last) + 1)))

    @property
    def route(self) -> str:
        return fraction_text(paper_route_bound(_K, 2))


def _helped(title: str, name: str, height: int) -> Exhibit:
    """A bin of this height, with one of the ending's items if that covers it, or else with all."""
    (item, _), *sent = endings(_K)[name].runs
    if not (items := [item] * height) and not sent:
        return Exhibit(title, [], "\n✘ it is empty")
    extra, count = sent[0] if sent else (item, 0)
    helpers = 1 if count and Jar.holding([*items, extra]).covered else count
    jar = Jar.holding(items + [extra] * helpers)
    given = f"+ {'all ' if helpers > 1 else ''}{item_text(extra, helpers)}" if sent else "+ nothing"
    short = [f"✘ x{j} is only {amount(x, 4)}" for j, x in enumerate(jar.load, 1) if x < 1]
    return Exhibit(title, [jar], f"{given}\n{short[-1] if short else '✔ covered'}")


def _rectangles() -> list[Step]:
    """What each ending wants for a ratio of 1/2."""
    widths = {name: ceil(_HALF * ending.opt_lower) for name, ending in endings(_K).items()}
    return [
        Step(need(e), widths[x], f"{x}: {widths[x]} wide, {need(e)} high")
        for x, e in endings(_K).items()
    ]


def _counted(ratio: Fraction) -> Dots:
    """The steps for this ratio, with rings where the opening's items have run out."""
    steps = opening.steps(ratio, _K)
    wanted, bins = rings([], steps), list(Dots.filling(steps).heights)
    parts = " + ".join(str(s.bins * n) for s, (_, n) in zip(steps, opening.rises(_K), strict=True))
    if (lack := wanted - _ITEMS) > 0:
        bins, verdict = bins[:-lack], f"✘ That is {lack} more than the {_ITEMS} items."
    else:
        verdict = f"✔ The {_ITEMS} items are enough."
    return Dots(
        bins, steps, f"A ratio of {amount(ratio, 4)} takes {parts} = {wanted} dots.\n{verdict}"
    )
