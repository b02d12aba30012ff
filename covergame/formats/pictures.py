"""Figures as PNG, SVG or PDF. The same figure always gives the same bytes."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from covergame.formats.storage import PathLike, write_file
from game.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNDATED: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}


def picture_format(path: PathLike) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in _UNDATED:
        raise InputError(f"cannot write {path}: a picture is a .png, .svg or .pdf file")
    return kind


def picture_bytes(figure: "Figure", kind: str) -> bytes:
    from matplotlib import rc_context

    picture = io.BytesIO()
    # Publishers refuse the Type 3 fonts that matplotlib puts in a PDF by default.
    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "covergame", "pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=kind, metadata=_UNDATED[kind])
    return picture.getvalue()


def write_picture(figure: "Figure", path: PathLike) -> None:
    write_file(path, picture_bytes(figure, picture_format(path)))
