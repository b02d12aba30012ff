"""A proof as a Markdown handout."""

import re
from fractions import Fraction
from importlib.resources import files
from string import Template

from adversaries.lower_bound import LowerBound, Yao
from covergame.display.markup import markdown_table
from covergame.display.text import fraction_text
from covergame.proof.figures import Proof
from covergame.proof.inequalities import Census, inequality_lines, paper_route_bound
from covergame.proof.summary import ending_rows, sends, summary_lines
from game.exact.number_text import show

_CHOICES = {
    LowerBound: "Then it looks at the bins, and sends one ending.",
    Yao: "Then it sends one ending, drawn before play with the weights below.",
}


def handout(proof: Proof) -> str:
    """§5's proof in full. Any other adversary's argument is the one that `prove` prints."""
    side = proof.adversary
    if not isinstance(side, LowerBound | Yao) or type(side) not in _CHOICES:
        body = "\n".join(summary_lines(proof)[2:])
        fence = "`" * max(_longest_ticks(body) + 1, 3)
        return (
            f"# The bound of {_code(proof.name)}, for d = {proof.d}\n\n{fence}text\n{body}\n{fence}"
        )
    assert proof.bound and proof.limit and proof.par is not None
    k, d = side.k, proof.d
    census = Census.of(proof.games["stop"].moves, k, d) if proof.games else None
    route = paper_route_bound(k, d)
    who, expected = _code(proof.player or ""), proof.expected_ratio
    text = Template(files(__package__).joinpath("handout.md").read_text("utf-8")).substitute(
        k=k,
        d=d,
        bound=fraction_text(proof.bound),
        limit=proof.limit,
        par=fraction_text(proof.par),
        opening=sends(proof.endings[0].path[0]),
        endings=markdown_table(ending_rows(proof, proof.endings)),
        census=f"For {who}: {census}." if census else "",
        counting=inequality_lines(k, d, census, (14, 15)),
        each_ending=inequality_lines(k, d, census, range(16, 20)),
        summed=inequality_lines(k, d, census, range(20, 23)),
        choice=_CHOICES[type(side)],
        route=fraction_text(route) + (", which says nothing for so small a k" * (route >= 1)),
        shares=markdown_table(share_rows(proof)),
        expectation=""
        if expected is None
        else f"\nHere {who}{proof.coins} expects {fraction_text(expected)}.",
    )
    return "\n".join(line.rstrip() for line in text.rstrip().split("\n"))


def share_rows(proof: Proof) -> list[list[str]]:
    """What one bin adds to the weighted ratio, at each size where that rises."""
    assert proof.bound and proof.weights
    endings, n = proof.endings, proof.endings[0].path[0].count
    rows = [["s", "counts under", "adds", "s·V/N"]]
    for s in sorted({ending.need or 0 for ending in endings}):
        served = [ending for ending in endings if (ending.need or 0) <= s]
        adds = sum((proof.weights[e.name] / e.opt_lower for e in served), Fraction(0))
        names = ", ".join(ending.name for ending in served)
        rows.append([f"{s:,}", names, show(adds, 24), show(s * proof.bound / n, 24)])
    return rows


def _code(text: str) -> str:
    """A user's text as a code span, inside which Markdown reads no markup."""
    ticks, text = "`" * (_longest_ticks(text) + 1), " ".join(text.split())
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


def _longest_ticks(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)
