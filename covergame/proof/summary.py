"""A proof in plain text, and its tree with labels for drawing."""

import textwrap
from fractions import Fraction

import networkx as nx

from adversaries.dust import Dust
from covergame.display.text import fraction_text, opt_text, plural, table
from covergame.proof.figures import Proof
from game.exact.number_text import show
from game.trees.stage import Ending, Stage


def sends(stage: Stage) -> str:
    return f"{stage.count:,} × {stage.vector}" if stage.count else "nothing"


def summary_lines(proof: Proof) -> list[str]:
    first = proof.endings[0].path[:-1]
    endings = [ending for ending in proof.endings if ending.path[:-1] == first]
    others = len(proof.endings) - len(endings)
    lines = [f"{proof.name}   d={proof.d}" + f"   player {proof.player}" * bool(proof.player), ""]
    lines += [f"Opening {stage.name}: {sends(stage)}" for stage in first]
    if others:
        lines.append(
            f"That is one opening, with its endings. The other openings have {others:,} more."
        )
    lines += ["", *table(ending_rows(proof, endings)), ""]
    lines += [*textwrap.wrap(_argument(proof, first), 80), ""]
    figures = [
        ("bound", proof.bound, "no player holds more against every ending"),
        ("par", proof.par, "the best that whole bins can hold"),
        ("limit", proof.limit, "what the bound falls to as the game grows"),
        ("expects", proof.expected_ratio, f"{proof.player}{proof.coins}, under the weights"),
    ]
    known = [(name, fraction_text(v), why) for name, v, why in figures if v is not None]
    return lines + table(known)


def ending_rows(proof: Proof, endings: list[Ending]) -> list[list[str]]:
    header = ["ending", "sends", "a bin needs", "OPT", "weight"]
    header += ["covered", "ratio"] if proof.games else []
    return [header, *(_row(proof, ending) for ending in endings)]


def _row(proof: Proof, ending: Ending) -> list[str]:
    weight = (proof.weights or {}).get(ending.name)
    row = [
        ending.name,
        sends(ending.path[-1]),
        "-" if ending.need is None else plural(ending.need, "item"),
        opt_text(ending.opt_lower, ending.opt_upper),
        "-" if weight is None else show(weight, 24),
    ]
    if game := proof.games.get(ending.name):
        exact = game.ratio_lower == game.ratio_upper
        ratio = "-" if game.ratio_upper is None else "≤ " * (not exact) + show(game.ratio_upper)
        row += [f"{game.covered:,}", ratio]
    return row


def _argument(proof: Proof, opening: tuple[Stage, ...]) -> str:
    if proof.bound is None or not opening:
        return (
            "No bound follows from these endings alone: that takes an opening of one stage, and "
            "endings that pull the player two ways. One that needs 0 items covers bins by itself, "
            "and adds nothing to the proof."
        )
    n, bound = opening[-1].count, proof.bound
    if not isinstance(proof.adversary, Dust):
        return (
            f"A bin with s opening items counts under the endings that need s or fewer, so it adds "
            f"at most s·V/{n:,} to the weighted ratio, where V = {show(bound, 24)}. The bins hold "
            f"{n:,} opening items in all. So Σ weight × ratio ≤ V, and some ending is at most V."
        )
    beta, paper = proof.adversary.beta(), Fraction(2, 2 * proof.d + 1)
    verdict = "beats" if bound < paper else "is too small to beat"
    return (
        f"The big items are chosen so that at most β·M bins hold enough specks for one, where "
        f"β = {fraction_text(beta)}. Apart from those, a bin with s of the M big items adds up to "
        f"s·V/M to the weighted ratio, where V = {show(bound / (1 + beta))}. So Σ weight × ratio "
        f"≤ (1+β)·V, and some ending is at most that."
    ) + (
        f" This game {verdict} the paper's {paper}. The argument is checked by simulation, and not "
        "refereed."
        if proof.d > 1
        else ""
    )


def labelled_tree(proof: Proof) -> nx.DiGraph:
    tree = proof.tree.copy()
    for node, stage in proof.tree.nodes(data="stage"):
        lines = [stage.name, sends(stage)]
        if ending := tree.nodes[node].get("ending"):
            lines.append(f"OPT {opt_text(ending.opt_lower, ending.opt_upper)}")
            if len(node) > 1 and stage.name in (proof.weights or {}):
                tree.edges[node[:-1], node]["label"] = show((proof.weights or {})[stage.name])
        tree.nodes[node]["label"] = "\n".join(lines)
    return tree
