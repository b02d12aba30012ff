"""A matplotlib figure as PNG, SVG or PDF. The same figure always gives the same bytes."""

import io
import warnings
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNDATED: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
KINDS = tuple(_UNDATED)


def picture_bytes(figure: "Figure", kind: str) -> bytes:
    from matplotlib import rc_context

    picture = io.BytesIO()
    # Publishers refuse the Type 3 fonts that matplotlib puts in a PDF by default.
    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "covergame", "pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=kind, metadata=_UNDATED[kind])
    return picture.getvalue()
