"""The best bound that a tree proves. Whatever finds a proof, the checker has the last word."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from game.errors import VerificationError
from game.trees.checker import Figures, Ledger, check_proof
from game.trees.reply import Reply, Stock, recipes_of, reply_of
from game.trees.stage import Recipe, Stage
from game.trees.tree import Node, TooLargeError, Tree
from game.trees.weights import steps_of, weigh

Proposal = tuple[Figures, Figures]
"""Weights and prices that may prove a bound."""


@dataclass(frozen=True)
class ProofBudget:
    """Work is counted, not timed, so that a result is the same on every machine."""

    work: int  # on the linear program, in the checker's units
    stages: int  # a tree with more keeps the proof that its class proposes
    items: int  # in all the endings that need the solver for a witness
    effort: int  # the solver's, shared between those endings


FULL = ProofBudget(work=120_000_000, stages=250, items=5_000_000, effort=24)
QUICK = ProofBudget(work=300_000, stages=0, items=50_000, effort=1)


@dataclass(frozen=True)
class TreeProof:
    """A checked bound, with a weight for every ending and a price for every stage."""

    tree: Tree
    bound: Fraction
    weights: dict[str, Fraction]
    prices: dict[str, Fraction]
    reply: Reply | None = None  # the best that was found
    staircase: bool = False  # whether it is the closed form for an opening of one stage

    @classmethod
    def checked(cls, tree: Tree, weights: Figures, prices: Figures) -> "TreeProof":
        return cls(
            tree,
            check_proof(tree, weights, prices),
            {node.label: weights.get(node.label, Fraction(0)) for node in tree.endings},
            {node.label: prices.get(node.label, Fraction(0)) for node in tree.nodes},
        )

    @property
    def best(self) -> bool:
        """Whether a reply holds the bound, so that no weights and prices prove a lower one."""
        return self.reply is not None and self.reply.ratio == self.bound


def witnessed_tree(plan: Stage, d: int, budget: ProofBudget = FULL) -> Tree:
    """The tree, in which the solver will find a witness for each ending that has no recipe."""
    tree = Tree(plan, d)
    bare = [node for node in tree.endings if not node.stage.recipe]
    if sum(4000 + sum(step.count for step in node.path) for node in bare) > budget.items:
        raise tree.too_large("its endings are too long for the solver, so give them recipes")
    effort = min(5, 1 + budget.effort // (1 + len(bare)))
    tree.endings = {node: replace(ending, effort=effort) for node, ending in tree.endings.items()}
    return tree


def best_proof(
    tree: Tree,
    proposal: Proposal | None = None,
    budget: ProofBudget = FULL,
    report: Callable[[float, str], None] = lambda done, words: None,
) -> TreeProof | None:
    """None if OPT is 0 at every ending. `report` gets the part of the budget that is spent."""
    opt = 0
    for node, ending in tree.endings.items():
        report(0, f"OPT under {node.label}")  # the solver may take a while over each
        opt += ending.opt_lower
    if not opt:
        return None
    proofs = []
    if tree.one_stage and (closed := _closed_form(tree)):
        if closed.best:
            return closed
        proofs.append(closed)
    if proposal is not None:
        with suppress(VerificationError):
            proofs.append(TreeProof.checked(tree, *proposal))
            if len(tree.nodes) > budget.stages:
                return min(proofs, key=lambda proof: proof.bound)
    try:
        proofs.append(_by_program(tree, budget, report))
    except TooLargeError:
        if not proofs:
            raise
    return replace(min(proofs, key=lambda proof: proof.bound), reply=proofs[-1].reply)


def _closed_form(tree: Tree) -> TreeProof | None:
    """The staircase of `weigh`. The reply builds that very staircase."""
    endings, root = list(tree.endings.values()), tree.root
    if (weighing := weigh(endings)) is None:
        return None
    weights = {node.label: weighing.weights[node.stage.name] for node in root.then}
    proof = TreeProof.checked(tree, weights, {root.label: weighing.bound / root.count})
    widths = [(step.top, step.ending.opt_lower) for step in steps_of(endings)]
    built: Stock = {
        (top,): proof.bound * (width - above)
        for (top, width), (_, above) in pairwise([*widths, (0, 0)])
    }
    return replace(proof, reply=reply_of(tree, {root: built}), staircase=True)


def _by_program(tree: Tree, budget: ProofBudget, report: Callable[[float, str], None]) -> TreeProof:
    """Column generation: a way to fill a bin that makes a profit is a column that is missing."""
    from game.optimum.solver.highs import HighsError  # HiGHS is slow to import
    from game.trees.reply_program import ReplyProgram

    program, work = ReplyProgram(tree), 0
    for node, ending in tree.endings.items():
        for recipe in ending.witness:
            program.add((step, recipe[: len(step.path)]) for step in node.path)
    while True:
        try:
            ratio, spent = program.solve()
        except HighsError:
            raise tree.too_large("its counts are too far apart for floats") from None
        ledger = Ledger(tree, *program.rough_figures(), budget.work)
        missing = list(_profitable(ledger))
        work += spent + ledger.work + 100 * len(tree.nodes)
        report(work / budget.work, f"{len(program.columns):,} kinds of bin hold {ratio:.6g}")
        if work < budget.work and program.add(missing):
            continue
        weights, prices, built = program.exact_solution()
        work += 1000 * len(program.columns)
        if work < budget.work and program.add(_profitable(Ledger(tree, weights, prices))):
            continue
        prices = _raised(tree, weights, prices, budget.work)
        return replace(TreeProof.checked(tree, weights, prices), reply=reply_of(tree, built))


def _profitable(ledger: Ledger) -> Iterator[tuple[Node, Recipe]]:
    """The recipes on the best way, and on others that start differently and also make a profit."""
    root, empty = ledger.tree.root, ledger.tree.empty
    if best := ledger.best(root, empty):
        rises = ledger.rises(root, empty)
        takes = sorted({n for n, _ in rises})
        others = (ledger.taking(root, n, rises) for n in takes[:: 1 + len(takes) // 100])
        for way in (best, *others):
            if way.profit > 0:
                yield from recipes_of(way, empty)


def _raised(tree: Tree, weights: Figures, prices: Figures, limit: int) -> Figures:
    """Prices at which no bin makes a profit: each rise takes that of the best bin away."""
    rise = {
        node.label: prices.get(node.label, 0) + Fraction(1, 100 * len(tree.nodes) * node.count)
        for node in tree.nodes
        if node.count
    }
    while way := (ledger := Ledger(tree, weights, prices, limit)).best(tree.root, tree.empty):
        taken = recipes_of(way, tree.empty)
        cost = sum(rise[node.label] * recipe[-1] for node, recipe in taken if recipe[-1])
        step = Fraction(1 + int(10**6 * ledger.coin * way.profit / cost), 10**6)
        prices = {label: prices.get(label, 0) + step * rise[label] for label in rise}
    return prices
