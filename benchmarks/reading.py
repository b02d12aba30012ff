"""Reading a long CSV file and playing it, against `numpy.loadtxt` on the same file."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import covergame as cg

FORMS = [
    ("six digits", "{:.6f}", "≤ 8"),
    ("floats in full", "{!r}", "≤ 10"),
    ("floats as numpy.savetxt prints them", "{:.18e}", "≤ 10"),
]


def reading_times(rows, seconds):
    """For each way to print a number: the work, its figure and its limit. `seconds` times."""
    numbers = np.random.default_rng(0).random((rows, 2)).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "items.csv")
        for name, form, goal in FORMS:
            line = f"{form},{form}\n"
            path.write_text("x1,x2\n" + "".join(line.format(*row) for row in numbers))
            base, ours = seconds(
                partial(np.loadtxt, path, delimiter=",", skiprows=1),
                lambda: cg.run("next-fit", path, effort=0).summary(),
            )
            yield f"read and play a CSV of {name}: time over loadtxt", ours / base, goal
