"""Text and tables for Markdown and LaTeX. A user's text stays text in both."""

import re
from collections.abc import Iterable

from covergame.display.text import printable

_LATEX = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after `\\`, a bracket or a star would be read as its argument
    "*": "{*}",
}


def markdown_table(rows: Iterable[Iterable[str]]) -> str:
    """The first row is the heading. The cells are Markdown already."""
    head, *body = map(list, rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *body))


def markdown_text(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|~$]", r"\\\g<0>", _one_line(text))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    escaped = "".join(_LATEX.get(char, char) for char in _one_line(text))
    return re.sub("-(?=-)", "-{}", escaped).replace("–", "--")  # two hyphens would make a dash


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())
