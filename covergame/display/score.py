"""A game's heading and score, in the words that the terminal, figures and notebooks share."""

from covergame.display.text import opt_text, ratio_text
from game.play.record import Record


def heading(record: Record) -> str:
    """All that it takes to play the game again."""
    words = [f"{record.player} against {record.adversary} ", f"d={record.d}", f"seed={record.seed}"]
    if record.instance is not None:
        words.append(f"instance={record.instance}")
    if record.shuffle:
        words.append("shuffled")
    return "  ".join(words)


def score_rows(record: Record) -> list[tuple[str, str]]:
    opt = opt_text(record.opt_lower, record.opt_upper)
    if record.opt_lower < record.opt_upper:
        opt += "  (the best bins found, and a proved limit)"
    return [
        ("items", f"{len(record.items):,}"),
        *([("ending", record.ending)] if record.ending else []),
        ("covered", f"{record.covered:,}"),
        ("OPT", opt),
        ("ratio", ratio_text(record.covered, record.opt_lower, record.opt_upper)),
    ]
