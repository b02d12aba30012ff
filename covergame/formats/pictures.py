"""Figures as files."""

from pathlib import Path
from typing import TYPE_CHECKING

from covergame.display.render import KINDS, picture_bytes
from covergame.formats.storage import PathLike, write_file
from game.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def picture_format(path: PathLike) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in KINDS:
        raise InputError(f"cannot write {path}: a picture is a .png, .svg or .pdf file")
    return kind


def write_picture(figure: "Figure", path: PathLike) -> None:
    write_file(path, picture_bytes(figure, picture_format(path)))
