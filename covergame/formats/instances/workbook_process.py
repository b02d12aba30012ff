"""A script that prints a workbook as JSON: the names of sheets, or one sheet's rows.

calamine allocates a sheet's whole rectangle, so one far-off cell in a tiny file can ask for
gigabytes, and Rust aborts if it cannot have them. Hence a process of its own, with a memory cap.
It imports nothing of ours, so that it starts quickly.
"""

import io
import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_BYTES_A_CELL = 60
_NUMBER = re.compile(r"[-+.,]*\d[-+.,/%\deE ]*")


def main(most_cells: str, request: str, wanted: str = "") -> None:
    """`request` is `names`, `numeric` for the names of sheets that hold a number, or `rows`."""
    from python_calamine import CalamineWorkbook

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_AS, (int(most_cells) * _BYTES_A_CELL,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))

    def rows(name: str) -> Iterator[tuple[int, list[Any]]]:
        sheet = book.get_sheet_by_name(name)
        if sheet.height * sheet.width > int(most_cells):
            raise MemoryError
        first = sheet.start[0] if sheet.start else 0
        numbered = enumerate(sheet.to_python(skip_empty_area=True), first + 1)
        return ((number, row) for number, row in numbered if row.count("") < len(row))

    def numeric(name: str) -> bool:
        cells = (cell for _, row in rows(name) for cell in row)
        return any(
            type(c) in (int, float) or (type(c) is str and _NUMBER.fullmatch(c)) for c in cells
        )

    if request == "rows":
        for row in rows(json.loads(wanted)):
            print(json.dumps(row, default=str))
    else:
        print(
            json.dumps([name for name in book.sheet_names if request == "names" or numeric(name)])
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
