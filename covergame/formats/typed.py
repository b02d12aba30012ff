"""What a human types: an item with a repeat count, or a whole number."""

import re

from covergame.display.text import plural
from game.errors import InputError
from game.exact.vector import Vector
from game.limits import whole_number

_REPEAT = re.compile(r"(.*[\d.%),\s])[x×*]([^x×*]*)", re.I | re.S)


def parse_item(text: str, d: int) -> tuple[Vector, int]:
    """`1/2, 0.25 x 10` is ten copies of (1/2, 1/4)."""
    match = _REPEAT.fullmatch(text)
    body, count = (match[1], parse_whole(match[2], "the count")) if match else (text, 1)
    words = re.sub(r" ?/ ?", "/", " ".join(body.split())).strip("()[]").replace(",", " ").split()
    item = Vector(words) if words else None
    if item is None or len(item) != d:
        raise InputError(f"an item has {plural(d, 'number')}, and this has {len(words)}")
    return item, count


def parse_whole(text: str, what: str, least: int = 1) -> int:
    digits = text.strip().replace(",", "").replace("_", "")
    return whole_number(
        int(digits) if re.fullmatch("[0-9]{1,20}", digits) else text.strip(), what, least
    )


def example_item(d: int) -> str:
    return ", ".join(["1/2", "0.25", *["1"] * d][:d]) + " x 10"
