"""NumPy's ``.npy`` and ``.npz``, and SciPy's sparse ``.npz``."""

from __future__ import annotations

import io
import math
import tokenize
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_rows
from sage_divcodes.formats.content import (
    Content,
    FormatError,
    Matrix,
    Wording,
    check_shape,
    shown,
    with_claims,
)
from sage_divcodes.formats.names import named_content, warn_of_unread, with_plain_keys
from sage_divcodes.formats.saved_text import whole_number
from sage_divcodes.runtime.budget import check_budget

_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError, SyntaxError, EOFError, OSError),
    *(LookupError, TypeError, AttributeError, ArithmeticError, RuntimeError),
)


@contextmanager
def damage_as_error() -> Iterator[None]:
    """NumPy, SciPy and zipfile each report a damaged file in several ways."""
    try:
        yield
    except ValueError:
        raise
    except _DAMAGE as error:
        raise FormatError(f"the file is damaged: {error}") from None


def _check_header(stream: IO[bytes], size: int, what: str) -> None:
    """Refuse an array that is pickled, or larger than its ``size`` bytes or the budget allow."""
    header = np.lib.format
    old = header.read_magic(stream) == (1, 0)
    shape, _, dtype = (header.read_array_header_1_0 if old else header.read_array_header_2_0)(
        stream
    )
    if dtype.hasobject:
        raise FormatError(f"{what} holds pickled objects, which are never loaded")
    if len(shape) == 2:
        check_shape(*shape)
    declared = math.prod(shape) * max(dtype.itemsize, 1)
    if declared > size - stream.tell():
        raise FormatError(f"{what} declares the shape {shown(shape)}, but its data are cut short")
    check_budget(f"reading {what}", memory=4 * declared)


def _matrix(array: Any, what: str) -> Matrix:
    if array.dtype.kind not in "biuf":
        raise FormatError(f"{what} has entries of type {array.dtype}, not 0 and 1")
    if hasattr(array, "check_format"):
        # SciPy's compiled conversions trust the indices, and its own check skips an empty matrix.
        array.check_format(full_check=True)
        if (np.diff(array.indptr) < 0).any():
            raise FormatError("the file is damaged: its index pointers decrease")
    one_row = array.ndim == 1 and array.size
    rows, width = as_rows(array.reshape(1, -1) if one_row else array, what)
    return Matrix(rows, width or 0)


def _stated(array: np.ndarray, name: str) -> int:
    value = whole_number(str(array.item())) if array.size == 1 else None
    if value is None:
        raise FormatError(f"the array {shown(name)} must be one whole number")
    return value


def read_npy(data: bytes) -> Matrix:
    """Read one dense matrix."""
    with damage_as_error():
        _check_header(io.BytesIO(data), len(data), "the array")
        return _matrix(np.load(io.BytesIO(data), allow_pickle=False), "the array")


def _read_sparse(data: bytes, shape: np.ndarray) -> Matrix:
    from scipy import sparse

    if shape.shape != (2,):
        raise FormatError("the sparse array must have two dimensions")
    check_shape(*map(int, shape))
    return _matrix(sparse.load_npz(io.BytesIO(data)), "the sparse matrix")


def read_arrays(arrays: Mapping[str, Any], wording: Wording) -> Content:
    """Read one matrix, or matrices named as ``hx`` and ``hz`` are, with any ``n`` and ``k``."""
    arrays = with_plain_keys(arrays, wording)
    names = list(arrays)

    def load(name: str) -> Matrix:
        return _matrix(arrays[name], f"the array {shown(name)}")

    if len(names) == 1 and names != ["symplectic"]:
        return load(names[0])
    n, k = (_stated(arrays[key], key) if key in names else None for key in "nk")
    content = with_claims(named_content(names, load), n, k)
    warn_of_unread({name: a for name, a in arrays.items() if np.prod(a.shape) > 1}, content)
    return content


def read_npz(data: bytes, wording: Wording) -> Content:
    """Read a sparse matrix, one dense matrix, or dense matrices named as ``hx`` and ``hz`` are."""
    with damage_as_error(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise FormatError("the archive is not NumPy's; save a spreadsheet as CSV")
        check_budget("reading the archive", memory=4 * sum(m.file_size for m in members))
        for member in members:
            with archive.open(member) as stream:
                _check_header(stream, member.file_size, f"the array {shown(member.filename[:-4])}")
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            if {"format", "shape", "data"} <= set(arrays.files):
                return _read_sparse(data, arrays["shape"])
            return read_arrays(arrays, wording)


def _saved(save: Callable[..., None], *arrays: object, **named: object) -> bytes:
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def write_npy(matrix: Matrix) -> bytes:
    """Return a dense array of bytes."""
    return _saved(np.save, gf2.to_array(matrix.rows, matrix.width))


def write_sparse(matrix: Matrix) -> bytes:
    """Return what ``scipy.sparse.load_npz`` reads."""
    from scipy import sparse

    supports = [gf2.support(row) for row in matrix.rows]
    indices, ends = [q for row in supports for q in row], np.cumsum([0, *map(len, supports)])
    entries = np.ones(len(indices), dtype=np.uint8), indices, ends
    return _saved(sparse.save_npz, sparse.csr_matrix(entries, shape=(len(supports), matrix.width)))


def write_named(matrices: dict[str, Matrix]) -> bytes:
    """Return a compressed archive of dense arrays."""
    arrays = {name: gf2.to_array(matrix.rows, matrix.width) for name, matrix in matrices.items()}
    return _saved(np.savez_compressed, **arrays)
