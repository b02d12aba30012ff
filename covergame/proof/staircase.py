"""The proof for an opening of one stage: a staircase of dots. And its place in the paper."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor

from adversaries.lower_bound import LowerBound
from covergame.display.text import plural
from covergame.proof.document import Block, Heading, Tabular, quoted
from covergame.proof.findings import Findings
from covergame.proof.inequalities import Census, inequalities, paper_route_bound
from covergame.proof.wording import number, ratio
from game.limits import MAX_PROOF_DIMENSIONS
from game.trees.prover import TreeProof
from game.trees.tree import Tree
from game.trees.weights import Stair, steps_of


def too_high(proof: TreeProof) -> tuple[Fraction, list[tuple[Stair, int]]]:
    """A round ratio just above the bound, and how many bins wide each step then is."""
    r = Fraction(floor(10 * proof.bound) + 1, 10)
    steps = steps_of(list(proof.tree.endings.values()))
    return r, [(step, ceil(r * step.ending.opt_lower)) for step in steps]


def staircase(proof: TreeProof) -> Iterator[Block]:
    n, (r, steps) = proof.tree.root.count, too_high(proof)
    to_scale = steps[0][1] <= 36 and steps[-1][0].top <= 12
    yield Heading("The staircase")
    yield (
        "An ending can finish only those bins that hold enough of the opening's items. With one "
        "item fewer, a bin stays short even if it gets all that the ending sends."
    )
    head = ["under", "a bin needs", "with one fewer"]
    yield Tabular([head, *([quoted(s.ending.name), f"{s.top:,}", _shortfall(s)] for s, _ in steps)])
    yield (
        "After the opening, draw each bin as a column, with a dot for each item in it, tallest "
        "first. To hold a ratio $r$ against an ending, the player needs a rectangle of dots: "
        "$r·OPT$ bins wide, and as high as the items that a bin needs. Here are all the "
        f"rectangles for $r = {r}$" + (":" if to_scale else ", not to scale:")
    )
    rows = []
    for level, (step, width) in enumerate(reversed(steps)):
        low, asks = step.top - step.rows + 1, quoted(step.ending.name)
        asks += f": {width:,} of {step.ending.opt_lower:,} bins need {step.top:,}"
        if to_scale:
            rows.append([str(step.top), f"${'●' * width}$", asks])
            rows += [[str(row), f"${'●' * width}$", ""] for row in range(step.top - 1, low - 1, -1)]
        else:
            span = f"{low:,} to {step.top:,}" if step.rows > 1 else f"{low:,}"
            rows.append([span, f"${'●' * (2 + 16 * level // len(steps))}…●$", asks])
    yield Tabular([["row", "dots", "who asks for them"], *rows])
    drawn = " + ".join(_times(step.rows, width) for step, width in steps)
    needed = " + ".join(f"{_times(step.rows, step.ending.opt_lower)}r" for step, _ in steps)
    dots, total = sum(s.rows * width for s, width in steps), sum(s.dots for s, _ in steps)
    yield (
        f"That is ${drawn} = {dots:,}$ dots, and there are only {plural(n, 'item')}. For any $r$ "
        f"the rows take ${needed} = {total:,}r$ dots. So ${total:,}r ≤ {n:,}$, and $r$ is at most "
        f"{ratio(proof.bound)}. Each ending's weight is its step's share of those dots."
    )


def paper_size(tree: Tree) -> int | None:
    """k, if this is the tree of §5 of Alon et al., whoever wrote it down."""
    item = tree.root.stage.vector
    if not tree.one_stage or item is None or not 2 <= tree.d <= MAX_PROOF_DIMENSIONS:
        return None
    k = item[1].denominator
    if k < 2 or tree.root.count != 2 * k**tree.d:
        return None
    paper = LowerBound(k)
    paper.d = tree.d
    games = {tuple(ending.runs) for ending in tree.endings.values()}
    return k if games == {tuple(ending.runs) for ending in paper.endings()} else None


def growing(k: int, d: int) -> Iterator[Block]:
    yield Heading("Larger games")
    yield (
        f"This is the game of Theorem 5.1 of Alon et al., with $k = {k}$. It opens with $2k^d$ "
        "items. For any $k$, the bottom step takes a share $r$ of them, the next $r/2$, and the "
        "third $r(1 − 2/k)$. Each dimension past the second adds one more step, with a share of "
        "$r(1 − 1/k)$. The shares sum to at most 1, so $r ≤ 2k/((2d+1)k − 2d)$. As $k$ grows this "
        f"falls to $2/(2d+1) = {Fraction(2, 2 * d + 1)}$, and no finite game quite gets there."
    )


def paper_route(found: Findings, k: int) -> Iterator[Block]:
    d, trial = found.tree.d, found.trial
    census = Census.of(trial.opening if trial else (), k, d)
    yield Heading("Optional: with the paper open")
    yield (
        "The paper counts bins where we counted dots. After the opening, let $z1$ bins hold one "
        "item, and $z2$ bins at least 2 and fewer than $k$. For $j$ from 1 to $d − 1$, let $m_j$ "
        "bins hold at least $k^j$ items and fewer than $k^(j+1)$; the last class has no upper "
        "end. Let $r$ be the best ratio that these bins hold against every ending. To get (20), "
        "halve (18) and add the other endings to it."
    )
    if trial:
        seed = f", with seed {trial.seeds[0]}" if trial.random else ""
        yield f"Under each line are the figures of {quoted(trial.player)}{seed}: ${census}$."
    rows = [["", "inequality", "why"]]
    for line in inequalities(k, d, census):
        rows.append([f"({line.number})", f"${line.formula}$", line.note])
        if trial:
            rows.append(["", f"${line.working}$", ""])
    yield Tabular(rows)
    yield (
        f"For $k = {k}$ this route gives only {ratio(paper_route_bound(k, d))}, which is weaker "
        f"than the staircase. It has the same limit, {number(Fraction(2, 2 * d + 1))}. The paper "
        "prints $=$ in (21) and $1/k$ in (22). Neither slip touches the theorem."
    )


def _shortfall(step: Stair) -> str:
    (opening, _), *sent = step.ending.runs
    sums = [(step.top - 1) * x for x in opening]
    for item, count in sent:
        sums = [have + count * x for have, x in zip(sums, item, strict=True)]
    return f"x{sums.index(min(sums)) + 1} reaches only {number(min(sums))}"


def _times(rows: int, width: int) -> str:
    return f"{width:,}" if rows == 1 else f"{rows:,}·{width:,}"
