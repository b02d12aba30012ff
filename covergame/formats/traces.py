"""A game's trace as a CSV table, for other programs."""

from collections.abc import Iterator

from covergame.formats.storage import PathLike, write_file
from game.play.record import Record


def write_trace(record: Record, path: PathLike) -> None:
    write_file(path, _trace_lines(record))


def _trace_lines(record: Record) -> Iterator[str]:
    yield f"t,bin,covered,opt_lower,opt_upper,{','.join(f'x{j + 1}' for j in range(record.d))}\n"
    trace, last, text = record.trace, None, ""
    scores = zip(trace.covered[1:], trace.opt_lower[1:], trace.opt_upper[1:], strict=True)
    for t, (item, bin, score) in enumerate(zip(record.items, record.moves, scores, strict=True), 1):
        if item is not last:
            last, text = item, ",".join(map(str, item))
        yield f"{t},{bin},{score[0]},{score[1]},{score[2]},{text}\n"
