"""An ending to add to a tree: one that the player's best reply is not ready for."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from game.trees.prover import QUICK, TreeProof, best_proof
from game.trees.reply import Stock, finish, load_of
from game.trees.stage import Recipe, Stage
from game.trees.tree import Node, TooLargeError, Tree


@dataclass(frozen=True)
class NextEnding:
    after: Node
    stage: Stage
    ratio: Fraction  # what the best reply holds against it
    bound: Fraction  # proved for the tree with this ending added


def next_ending(proof: TreeProof) -> NextEnding | None:
    """Pick a recipe for OPT's bins, and send each of them just the item that it lacks.

    Of the endings that hurt the reply most, the one that lowers the bound most.
    """
    tree, found = proof.tree, []
    if proof.reply is None or not proof.best:
        return None
    for node in [node for node in tree.nodes if node.then and node.count][:50]:
        bins = proof.reply.bins[node]
        for recipe in _recipes(node, bins):
            opt = min(step.count // n for step, n in zip(node.path, recipe, strict=True) if n)
            lack = tuple(max(tree.unit - x, 0) for x in load_of(tree, node.path, recipe))
            count = opt if any(lack) else 0
            covered = sum(finish(tree, node.path, bins, lack, count).values())
            if covered < opt and covered < proof.bound * opt:
                item = [Fraction(x, tree.unit) for x in lack]
                stage = Stage("new", item, count, [*recipe, 1] if count else recipe)
                found.append(NextEnding(node, stage, Fraction(covered, opt), proof.bound))
    worst = sorted(found, key=lambda ending: ending.ratio)[:3]
    return min((_tried(tree, e) for e in worst), key=lambda ending: ending.bound, default=None)


def _recipes(node: Node, bins: Stock) -> Iterator[Recipe]:
    """A few items of this stage, or one more than some bins hold; with or without earlier ones."""
    before = len(node.path) - 1
    earlier = [tuple(int(i == j) for i in range(before)) for j in range(before)]
    sizes = sorted({*range(1, 9), *(recipe[-1] + 1 for recipe in bins)})[:20]
    for start in dict.fromkeys([(0,) * before, (1,) * before, *earlier[-3:]]):
        for recipe in ((*start, n) for n in sizes):
            if all(n <= step.count for step, n in zip(node.path, recipe, strict=True)):
                yield recipe


def _tried(tree: Tree, ending: NextEnding) -> NextEnding:
    def grown(node: Node) -> Stage:
        if not node.then:
            return replace(node.stage, name=node.label, recipe=tree.endings[node].witness)
        then = [grown(following) for following in node.then]
        if node is ending.after:
            then.append(replace(ending.stage, name="+".join(["new", *(s.name for s in then)])))
        return replace(node.stage, name=node.label, then=then)

    with suppress(TooLargeError):
        if proof := best_proof(Tree(grown(tree.root), tree.d, effort=0), budget=QUICK):
            return replace(ending, bound=min(ending.bound, proof.bound))
    return ending
