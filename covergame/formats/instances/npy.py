"""numpy's .npy arrays. Only the header and raw numbers are read, so nothing is ever unpickled."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from covergame.formats.instances.columns import numbered_columns
from covergame.formats.instances.options import FileOptions
from covergame.formats.instances.ratios import CellError, Ratios, from_array
from covergame.formats.instances.sizes import BLOCK, Sizes
from game.errors import InputError, brief
from game.limits import check_length


def read_npy(data: bytes, options: FileOptions) -> Sizes:
    matrix = _matrix(data)
    n, width = matrix.shape
    positions = numbered_columns(width, options.columns)
    check_length(n, len(positions), "the array")
    sizes = Sizes([], [str(j + 1) for j in positions], range(n), "item")
    for index, j in enumerate(positions):
        parts = []
        for start in range(0, n, BLOCK):
            try:
                parts.append(from_array(matrix[start : start + BLOCK, j]))
            except CellError as error:
                raise InputError(f"{sizes.place(start + error.index, index)}: {error}") from None
        sizes.columns.append(Ratios.joined(parts))
    return sizes


def _matrix(data: bytes) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            if npy_format.read_magic(stream) == (1, 0):
                shape, by_column, dtype = npy_format.read_array_header_1_0(stream)
            else:
                shape, by_column, dtype = npy_format.read_array_header_2_0(stream)
    except Exception:  # the header is a Python literal, and its parsers raise many kinds
        raise InputError("the header of this .npy file is cut off or damaged") from None
    if dtype.kind not in "biuf":
        held = "Python objects, which are never loaded" if dtype.hasobject else brief(str(dtype))
        raise InputError(f"the array holds {held}: save one of integers or floats")
    if len(shape) not in (1, 2) or min(shape) < 1 or bool in map(type, shape):
        raise InputError(f"the array has the shape {brief(shape)}, and needs a row for each item")
    size, promised = len(data) - stream.tell(), math.prod(shape) * dtype.itemsize
    if size != promised:
        cause = "the file is cut off" if size < promised else "there is more after the array"
        raise InputError(f"the shape {brief(shape)} does not fit the {size:,} bytes: {cause}")
    values = np.frombuffer(data, dtype, offset=stream.tell())
    return values.reshape((shape[0], -1), order="F" if by_column else "C")
