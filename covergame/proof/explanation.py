"""A proof in words: the tree, why its bound holds, the best reply, and what to try next."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from covergame.display.text import opt_text
from covergame.proof.document import Block, Heading, Table, quoted
from covergame.proof.findings import Findings, Trial
from covergame.proof.staircase import growing, paper_route, paper_size, staircase
from covergame.proof.wording import (
    cut_table,
    holding,
    kinds_of_bin,
    listed,
    name,
    number,
    ratio,
    sends,
)
from game.trees.checker import Ledger
from game.trees.next_ending import next_ending
from game.trees.prover import TreeProof
from game.trees.reply import recipes_of
from game.trees.tree import MAX_STAGES, TooLargeError

_SCREEN_ROWS = 24
_KINDS = 8  # of bin, in one list
_GAME = (
    "An adversary shows items one at a time. Each is a list of $d$ numbers from 0 to 1, and a "
    "player puts it in a bin for good. A bin is covered once each of its $d$ sums is at least 1. "
    "OPT is the most bins that the same items can cover. The ratio is the player's covered bins "
    "over OPT."
)
_COINS = (
    "Draw the ending before play, with the weights as its chances. Once its coins are fixed, a "
    "random player is an ordinary one, and its mean ratio under the weights is at most the bound. "
    "So the same holds on average over its coins. This is Yao's principle."
)


def explanation(found: Findings, handout: bool = False) -> Iterator[Block]:
    """A handout starts from the rules, and has every stage; a screen has the first few."""
    proof, most = found.checked, MAX_STAGES if handout else _SCREEN_ROWS
    yield Heading(f"The bound of {quoted(found.name)}, for $d = {found.tree.d}$", 1)
    if proof is None:
        yield "OPT is 0 at every ending, so there is no ratio to bound. Send more items."
        return
    yield from _verdict(found, proof)
    if handout:
        yield from (Heading("The game"), _GAME)
    yield from _tree(proof, most, handout)
    k = paper_size(proof.tree) if handout else None
    if proof.staircase:
        yield from staircase(proof)
    if k:
        yield from growing(k, proof.tree.d)
    yield from _no_profit(proof)
    if handout:
        yield from (Heading("A player's coins do not help"), _COINS)
    yield from _reply(proof, most)
    if found.trial:
        yield from _trial(found, found.trial, most)
    if k:
        yield from paper_route(found, k)
    elif advice := list(_advice(proof)):
        yield from (Heading("What to try next"), *advice)


def _verdict(found: Findings, proof: TreeProof) -> Iterator[Block]:
    rows = [["bound", ratio(proof.bound), "no player holds more against every ending"]]
    if found.par is not None:
        rows.append(["par", ratio(found.par), "the best that a player holds with whole bins"])
    if found.limit is not None and "limit" not in found.stated:
        rows.append(["limit", ratio(found.limit), "what the bound falls to as the game grows"])
    for figure, value in found.stated.items():
        rows.append([f"stated {figure}", ratio(value), "its class says so; this is not proved"])
    yield Table([["figure", "value", "meaning"], *rows])
    words = ["The bound was checked in exact fractions."]
    if proof.best:
        words.append("No other weights and prices give this tree a lower one.")
    else:
        words.append("It is perhaps not the best for this tree, which is too large to settle.")
    paper = Fraction(2, 2 * proof.tree.d + 1)
    if proof.bound >= 1:
        words.append("It says nothing yet, since no ratio is above 1.")
    elif proof.tree.d > 1 and (proof.bound < paper or (found.limit or 1) < paper):
        verdict = "beats" if proof.bound < paper else "is too small to beat"
        words.append(f"This game {verdict} the paper's {number(paper)}.")
    if found.caveat:
        words.append(f"A note on this adversary: {quoted(found.caveat)}.")
    yield " ".join(words)


def _tree(proof: TreeProof, most: int, handout: bool) -> Iterator[Block]:
    tree, rows = proof.tree, []
    for node in tree.nodes:
        ending, after = tree.endings.get(node), name(node.path[-2]) if node.path[1:] else ""
        rows.append([name(node), after, sends(node.stage), number(proof.prices[node.label])])
        if ending:
            opt = opt_text(ending.opt_lower, ending.opt_upper)
            rows[-1] += [opt, number(proof.weights[node.label])]
        else:
            rows[-1] += ["", ""]
    yield Heading("The tree")
    yield (
        "Each stage sends a run of equal items. The adversary then picks one of the stages that "
        "come after it. A stage with none after it is an ending. The prices and the weights, "
        "which sum to 1, are the whole proof. They are explained below."
    )
    yield cut_table(["stage", "after", "sends", "price", "OPT", "weight"], rows, most)
    if handout:
        rows = [
            [name(node), number(bins), holding(node, recipe)]
            for node, ending in tree.endings.items()
            for recipe, bins in ending.witness.items()
        ]
        yield "OPT knows the ending from the start. It can cover these bins:"
        yield cut_table(["ending", "bins", "each holds"], rows, most)


def _no_profit(proof: TreeProof) -> Iterator[Block]:
    tree, ledger = proof.tree, Ledger(proof.tree, proof.weights, proof.prices)
    sums = [x for x in (*ledger.price.values(), *ledger.prizes.values()) if x]
    unit = 1 if max(sums) < 10**9 else min(sums)

    def money(coins: int) -> str:
        return number(Fraction(coins, unit))

    total = 1 / (ledger.coin * unit)
    prizes = [f"{name(e)} {money(ledger.prizes[e])}" for e in tree.endings if ledger.prizes[e]]
    prices = [f"{name(s)} {money(ledger.price[s])}" for s in tree.nodes if ledger.price[s]]
    yield Heading("Why no bin can make a profit")
    yield (
        "Follow one bin down every branch of the tree. It pays the price of each item that it "
        "takes. At each ending where it is covered it wins a prize: that ending's weight over "
        f"OPT. Times {number(total)}, the prizes are: {listed(prizes, 8)}. The prices are: "
        f"{listed(prices, 8)}. Other items are free."
    )
    with suppress(TooLargeError):
        # A discount of less than one coin brings out the ways that just break even.
        discount = 1 - Fraction(1, ledger.prizes[tree.root] + 2)
        cheaper = Ledger(tree, proof.weights, {s: p * discount for s, p in proof.prices.items()})
        rises, rows = cheaper.rises(tree.root, tree.empty), []
        for n in sorted({n for n, _ in rises})[: _KINDS + 1] if tree.root.then else []:
            way = cheaper.taking(tree.root, n, rises)
            taken = {node: recipe[-1] for node, recipe in recipes_of(way, tree.empty)}
            won = [node for node in taken if not node.then]
            takes = listed((f"{n:,} of {name(node)}" for node, n in taken.items() if n), 3)
            pays = sum(ledger.price[node] * n for node, n in taken.items())
            wins = sum(ledger.prizes[node] for node in won)
            rows.append([takes, money(pays), listed(map(name, won), 3), money(wins)])
        if rows:
            yield (
                f"Each line is the best that a bin can do with so many items of {name(tree.root)}. "
                "Taking more of them, short of the next line, earns nothing more."
            )
            if len(rows) > _KINDS:
                rows[-1] = ["and so on", "", "", ""]
            yield Table([["a bin takes", "pays", "is covered under", "wins"], *rows])
    yield (
        "The checker went through every way to fill a bin, and none wins more than it pays. All "
        f"the items together cost {number(proof.bound * total)}. A player that held a ratio $r$ "
        f"at every ending would win $r$ times {number(total)} in prizes. So $r$ is at most "
        f"{ratio(proof.bound)}."
    )


def _reply(proof: TreeProof, most: int) -> Iterator[Block]:
    if (reply := proof.reply) is None:
        return
    yield Heading("The player's best reply" if proof.best else "The best reply that was found")
    yield f"If it may build fractions of bins, a player holds {ratio(reply.ratio)} like this."
    built, finished = [], []
    for node in proof.tree.nodes:
        first, *others = kinds_of_bin(node, reply.bins[node], ratio, _KINDS) or [["0", ""]]
        if node.then:
            built += [[name(node), *first], *(["", *kind] for kind in others)]
        elif node in reply.ratios:
            held = ratio(reply.ratios[node])
            finished += [[name(node), held, *first], *(["", "", *kind] for kind in others)]
    if built:
        yield cut_table(["after", "it has bins", "that each hold"], built, most)
    yield cut_table(["under", "ratio", "it covers", "that each hold"], finished, most)


def _trial(found: Findings, trial: Trial, most: int) -> Iterator[Block]:
    rows = []
    for node, ending in found.tree.endings.items():
        held = trial.ratios[node.label]
        at_most = "" if ending.opt_lower == ending.opt_upper else "at most "
        result = "none" if held is None else at_most + ratio(held)
        rows.append([name(node), ratio(trial.covered[node.label]), result])
    player, mean, seeds = (
        quoted(trial.player),
        ratio(found.expected_ratio or Fraction()),
        trial.seeds,
    )
    yield Heading(f"How {player} fares")
    yield cut_table(["under", "it covers", "ratio"], rows, most)
    if not trial.random:
        yield f"If the ending is drawn by the weights, {player} expects {mean}."
    elif len(seeds) == 1:
        yield (
            f"With the coins of seed {seeds[0]}, the weighted mean is {mean}. That is one draw of "
            "a random player: ask for more seeds to get an average."
        )
    else:
        yield (
            f"These are averages over {len(seeds):,} seeds, {seeds[0]} to {seeds[-1]}. Their "
            f"weighted mean is {mean}. Other seeds will give a slightly different figure."
        )


def _advice(proof: TreeProof) -> Iterator[Block]:
    tree = proof.tree
    if new := next_ending(proof):
        item = ", ".join(f'"{x}"' for x in new.stage.vector or ())
        sent = f"[{item}], {new.stage.count}, " if item else ""
        effect = "That alone may not lower the bound: the player may have another reply."
        if new.bound < proof.bound:
            effect = f"With it the bound falls to {ratio(new.bound)}."
        yield (
            f"After {name(new.after)}, the reply is not ready for an ending that sends "
            f"{sends(new.stage)}: it would hold only {ratio(new.ratio)}. {effect}"
        )
        yield Table([["to add it"], [f'Stage("new", {sent}recipe={list(new.stage.recipe)})']])
    elif proof.best:
        yield (
            "No ending that just tops up OPT's bins was found to hurt this reply. Try another "
            "opening, or a stage with endings of its own."
        )
    if idle := [name(node) for node in tree.endings if not proof.weights[node.label]]:
        yield f"No weight falls on: {listed(idle, 8)}. The bound holds without these endings."
    loose = [(n, e) for n, e in tree.endings.items() if e.opt_lower < e.opt_upper]
    for node, ending in sorted(loose, key=lambda pair: not proof.weights[pair[0].label])[:4]:
        low, high = ending.opt_lower, ending.opt_upper
        found = low
        if sum(stage.count for stage in ending.path) <= 20_000:
            witness, upper = replace(ending, effort=max(ending.effort, 3)).solved
            found, high = sum(witness.values()), min(high, upper)
        words = f"Under {name(node)}, OPT = {low:,} is only a lower bound"
        if found > low:
            yield f"{words}: the solver covers {found:,}. Leave out the recipe to use its witness."
        elif high > low:
            yield f"{words}: it may be up to {high:,}. A better witness may prove more."
        else:
            yield f"Under {name(node)}, the solver confirms that OPT is {low:,}."
    if len(loose) > 4:
        yield f"OPT is only a lower bound under {len(loose) - 4:,} more endings too."
    if not tree.one_stage and tree.root.then:
        yield (
            "A class that picks its stages by another rule may let a player pass the bound. The "
            "certificate that prove --save writes is an adversary that forces it."
        )
