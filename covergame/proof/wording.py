"""A proof's figures and bins as pieces of a document."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from covergame.display.text import fraction_text
from covergame.proof.document import Table, quoted
from game.exact.number_text import show
from game.trees.reply import Stock
from game.trees.stage import Recipe, Stage
from game.trees.tree import Node


def number(value: Fraction | int) -> str:
    return f"${int(value):,}$" if value.denominator == 1 else f"${show(Fraction(value), 20)}$"


def ratio(value: Fraction) -> str:
    return f"${fraction_text(value)}$"


def name(node: Node) -> str:
    return quoted(node.label)


def sends(stage: Stage) -> str:
    return f"${stage.count:,} × {stage.vector}$" if stage.count else "nothing"


def holding(node: Node, recipe: Recipe) -> str:
    """`2 of big + 1 of crumbs`"""
    parts = zip(node.path, recipe, strict=True)
    return " + ".join(f"{n:,} of {quoted(step.stage.name)}" for step, n in parts if n)


def kinds_of_bin(
    node: Node, bins: Stock, amount: Callable[[Fraction], str], most: int
) -> list[list[str]]:
    """Rows of how many bins hold what, the commonest first."""
    kinds = sorted(bins.items(), key=lambda kind: -kind[1])
    rows = [[amount(n), holding(node, recipe)] for recipe, n in kinds]
    if len(rows) > most:
        rest = sum((n for _, n in kinds[most - 1 :]), Fraction(0))
        rows[most - 1 :] = [[amount(rest), f"one of {len(rows) - most + 1:,} other mixes"]]
    return rows


def listed(words: Iterable[str], most: int = 4) -> str:
    words = list(words)
    if len(words) > most:
        return f"{', '.join(words[: most - 1])} and {len(words) - most + 1:,} more"
    return ", ".join(words)


def cut_table(head: Sequence[str], rows: list[list[str]], most: int) -> Table:
    if len(rows) > most:
        rows = [*rows[:most], [f"and {len(rows) - most:,} more", *[""] * (len(head) - 1)]]
    return Table([list(head), *rows])
