"""A script that prints a workbook as JSON: the sheets that hold anything, or one sheet's rows.

calamine allocates a sheet's whole rectangle, so one cell in the far corner of a tiny file asks
for 500 GB, and Rust then aborts the process. Hence a process of its own, with a memory cap.
It imports nothing of ours, so that it starts quickly.
"""

import io
import json
import sys
from contextlib import suppress

_BYTES_A_CELL = 60


def main(most_cells: str, wanted: str | None = None) -> None:
    from python_calamine import CalamineWorkbook

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is in force already
            resource.setrlimit(resource.RLIMIT_AS, (int(most_cells) * _BYTES_A_CELL,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    if wanted is None:
        names = book.sheet_names
        print(json.dumps([n for n in names if len(names) == 1 or book.get_sheet_by_name(n).end]))
        return
    sheet = book.get_sheet_by_name(json.loads(wanted))
    if sheet.height * sheet.width > int(most_cells):
        raise MemoryError
    first = sheet.start[0] if sheet.start else 0
    for number, row in enumerate(sheet.to_python(skip_empty_area=True), first + 1):
        if row.count("") < len(row):
            print(json.dumps([number, row], default=str))


if __name__ == "__main__":
    main(*sys.argv[1:])
