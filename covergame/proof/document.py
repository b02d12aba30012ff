"""One explanation, written out as plain text, Markdown, LaTeX or HTML.

A paragraph or a cell is text with mathematics between dollar signs. The mathematics is written
as a terminal shows it, as in `$Σ m_j ≤ 2k^(d−1)$`. A user's text goes in through `quoted`.
"""

import re
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from covergame.display.html import html_table, html_text
from covergame.display.markup import latex_text, markdown_table, markdown_text
from covergame.display.text import printable, table

_DOLLAR = "\0"  # stands for a user's dollar sign; `printable` leaves no other
_SYMBOLS = {
    **{"≤": r"\le ", "≥": r"\ge ", "≈": r"\approx ", "×": r"\times ", "·": r"\cdot "},
    **{"Σ": r"\sum ", "…": r"\dots ", "●": r"{\bullet}", "−": "-"},
}


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Table:
    rows: list[list[str]]  # the first is the heading


Block = str | Heading | Table


def quoted(text: str) -> str:
    return " ".join(printable(text).split()).replace("$", _DOLLAR)


def plain(text: str) -> str:
    return _line(text, str, str)


def as_text(blocks: Iterable[Block]) -> str:
    def write(block: Block) -> str:
        if isinstance(block, Table):
            return "\n".join(table(list(map(plain, row)) for row in block.rows))
        if isinstance(block, Heading):
            title = plain(block.text)
            return f"{title}\n{'=-'[block.level - 1] * min(len(title), 80)}"
        unbroken = _line(
            block, str, lambda math: math.replace(" ", "\1") if len(math) < 40 else math
        )
        return textwrap.fill(unbroken, 80, break_on_hyphens=False).replace("\1", " ")

    return "\n\n".join(map(write, blocks))


def as_markdown(blocks: Iterable[Block]) -> str:
    def line(text: str) -> str:
        return _line(text, _spaced(markdown_text), _typeset)

    def write(block: Block) -> str:
        if isinstance(block, Table):
            return markdown_table((map(line, row) for row in block.rows), _widths(block))
        if isinstance(block, Heading):
            return f"{'#' * block.level} {line(block.text)}"
        return line(block)

    return "\n\n".join(map(write, blocks))


def as_latex(blocks: Iterable[Block]) -> str:
    def line(text: str) -> str:
        return _line(text, _spaced(latex_text), _typeset)

    def write(block: Block) -> str:
        if isinstance(block, Table):
            widths = _widths(block)
            whole = max(sum(widths), 80)
            columns = "".join(f"L{{{round(width / whole, 3)}}}" for width in widths)
            head, *rows = (" & ".join(map(line, row)) + r" \\" for row in block.rows)
            lines = [rf"\begin{{longtable}}{{{columns}}}", head + r" \hline\endhead", *rows]
            return "\n".join([*lines, r"\end{longtable}"])
        if isinstance(block, Heading):
            return f"\\{'sub' * (block.level - 1)}section*{{{line(block.text)}}}"
        return line(block)

    preamble = r"""\documentclass[11pt]{article}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,array,longtable}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{\dimexpr#1\linewidth-2\tabcolsep}}
\renewcommand{\arraystretch}{1.3}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\sloppy
\begin{document}"""
    return "\n\n".join([preamble, *map(write, blocks), r"\end{document}"])


def as_html(blocks: Iterable[Block]) -> str:
    def write(block: Block) -> str:
        if isinstance(block, Table):
            return html_table(map(plain, row) for row in block.rows)
        if isinstance(block, Heading):
            return f"<h{block.level + 2}>{html_text(plain(block.text))}</h{block.level + 2}>"
        return f"<p>{html_text(plain(block))}</p>"

    return "".join(map(write, blocks))


def _line(text: str, words: Callable[[str], str], math: Callable[[str], str]) -> str:
    parts = enumerate(text.split("$"))
    return "".join(math(p) if i % 2 else words(p.replace(_DOLLAR, "$")) for i, p in parts)


def _spaced(escape: Callable[[str], str]) -> Callable[[str], str]:
    """Escaping drops the spaces at the ends, which part words from mathematics."""
    return lambda text: re.sub(r"\S(.*\S)?", lambda words: escape(words[0]), text)


def _typeset(math: str) -> str:
    math = re.sub(r"([_^])(?:\((.*?)\)|(\d+))", r"\1{\2\3}", re.sub(r"\bz(\d)", r"z_\1", math))
    math = re.sub(r"(?<![\w,.])(\d+)/(\d+)(?![\w^])", r"\\frac{\1}{\2}", math)
    math = re.sub(r"(?<=\d),(?=\d)", "{,}", math).replace("OPT", r"\mathrm{OPT}")
    return f"${math.translate(str.maketrans(_SYMBOLS)).strip()}$"


def _widths(block: Table) -> list[int]:
    """About how many letters wide each column is, with its margins. Longer cells are broken."""
    columns = zip(*block.rows, strict=True)
    return [4 + min(50, max(len(plain(cell)) for cell in column)) for column in columns]
