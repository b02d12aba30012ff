"""A position in plain words: the goal, the score, and what a move would do."""

from fractions import Fraction

from covergame.display.text import plural
from covergame.session.position import Position
from covergame.session.prospects import Prospects
from covergame.session.setup import HUMAN
from game.exact.number_text import decimal, trimmed
from game.play.history import Group


def figure(ratio: Fraction) -> str:
    """`0.46 (23/50)`: a decimal to compare, and the fraction if it is short."""
    digits, exact = trimmed(decimal(ratio)), str(ratio)
    return f"{digits} ({exact})" if "/" in exact and len(exact) <= 9 else digits


def score(position: Position) -> str:
    """The ratio so far, or its range where OPT is an interval."""
    lower, upper = position.opt
    return figure(Fraction(position.covered, lower)) if lower == upper > 0 else position.ratio_text


def bound_words(prospects: Prospects, briefly: bool = False) -> str:
    """The bound, with how far it can be trusted."""
    if (bound := prospects.claims.get("bound")) is None:
        return ""
    standing = prospects.caveat or "proved" if bound.proved else "stated, and not proved here"
    if briefly:
        return f"bound on every player: {trimmed(decimal(bound.value))}, {standing}"
    verb = "expect" if prospects.choice == "drawn" else "be sure of"
    return f"No player can {verb} more than {figure(bound.value)}. This bound is {standing}."


def goal_words(position: Position, briefly: bool = False) -> str:
    record, goal, prospects = position.record, position.goal, position.prospects
    opt = "OPT" if briefly else "OPT, the most that the same items can cover"
    if goal is None and record.player == HUMAN:
        return f"Cover as many bins as you can. Your ratio is their number over {opt}."
    if goal is None and record.adversary == HUMAN:
        return f"Make {record.player} cover few bins compared with {opt}. Then stop."
    if goal is None:
        return f"The player wants a high ratio: its covered bins over {opt}."
    if goal.side == "adversary":
        stop = f", with OPT at least {goal.min_opt:,}" if goal.min_opt > 1 else ""
        share = f"at most {figure(goal.ratio)} times as many bins"
        return f"Make {record.player} cover {share} as {opt}. Then stop{stop}."
    cover = "Cover" if record.player == HUMAN else f"{record.player} should cover"
    if (most := position.list_opt) and (needed := goal.bins_needed(most)) <= most:
        best = "That is" if needed == most else f"{most:,} is"
        aside = "" if briefly else f" {best} the most that these items can cover: we call it OPT."
        return f"{cover} {plural(needed, 'bin')}.{aside}"
    share = "as many" if goal.ratio == 1 else f"at least {figure(goal.ratio)} times as many"
    rings = record.player == HUMAN and prospects and prospects.counts is not None and not briefly
    aside = " Fill every ring ○ below, and you are safe." if rings else ""
    return f"{cover} {share} bins as {opt}.{aside}"


def tally(position: Position) -> str:
    """The covered bins, against what the goal needs."""
    covered, needed, goal = position.covered, position.bins_needed, position.goal
    if needed is not None:
        return f"{covered:,} covered, of the {needed:,} needed"
    if position.record.adversary != HUMAN:
        return f"{covered:,} covered, {position.groups.bins - covered:,} open"
    opt = position.opt_text
    if goal and position.opt[0] < goal.min_opt:
        opt += f" of the {goal.min_opt:,} needed"
    ratio = f" · ratio {score(position)}" if position.opt[0] else ""
    return f"{covered:,} covered · OPT {opt}{ratio}"


def preview(position: Position, group: Group | None) -> str:
    """What the waiting item would do to a bin of this group, or to a new bin."""
    if position.item is None:
        return ""
    if group and group.covered:
        return "this bin is covered already, so the item would be wasted"
    if group and position.in_ending and position.cost(group) is None:
        return "the ending cannot finish this bin, so the item would be wasted"
    load = group.load + position.item if group else position.item
    name = "this bin" if group else "a new bin"
    short = [f"x{j}" for j, x in enumerate(load, 1) if x < 1]
    if not short:
        return f"{name} would be covered ✔"
    if len(load) == 1:
        return f"{name} would still be short of the rim"
    where = " and ".join(short) if len(short) <= 3 else f"{len(short)} columns"
    return f"{name} would still be short in {where}"
