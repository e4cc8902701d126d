"""Tell a file's format from what it holds, and read it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sage_divcodes.formats import alist, arrays, documents, market, matlab
from sage_divcodes.formats.content import Claims, ConflictError, Content, FormatError, Wording
from sage_divcodes.formats.disk import read_bytes, suffix_of
from sage_divcodes.formats.printed.text_codes import read_text
from sage_divcodes.formats.saved_text import decode, uncommented
from sage_divcodes.runtime.budget import BudgetError


def _parse(
    data: bytes, suffix: str, claims: Claims, wording: Wording, apart: bool
) -> list[Content]:
    if data.startswith(b"\x93NUMPY"):
        return [arrays.read_npy(data)]
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [arrays.read_npz(data, wording)]
    if (data.startswith(b"MATLAB") and b"MAT-file" in data[:24]) or (
        suffix == ".mat" and b"\0\0" in data[:4]
    ):
        return [matlab.read_mat(data, wording)]
    text = decode(data)
    if not text.strip():
        raise FormatError("the file is empty")
    if "%" in text and market.BANNER.search(text):
        return [market.read_market(text)]
    if "{" in text and (opening := documents.OPENING.search(text)):
        return documents.read_json(text, opening.start(), wording)
    if suffix == ".alist" or alist.is_alist(text):
        return [alist.read_alist(text)]
    if suffix == ".mtx" and set(uncommented(text)).isdisjoint("XZxz"):
        return [market.read_market(text)]
    return read_text(text, claims, wording, apart)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file and the line before the cause of an error."""
    try:
        yield
    except ValueError as error:
        line = error.line if isinstance(error, FormatError) else None
        where = ", ".join(filter(None, [place, f"line {line}" if line else ""]))
        kind = type(error) if isinstance(error, BudgetError | ConflictError) else ValueError
        raise kind(f"{where}: {error}" if where else str(error)) from None


def read_contents(
    path: Path, k: int | None = None, wording: Wording | None = None, apart: bool = False
) -> list[Content]:
    """Return each code of a file, or raise a ``ValueError`` with the file, line and cause.

    The caller's ``k`` may choose between readings. With ``apart``, a blank line parts two codes.
    """
    with located(str(path)):
        return _parse(read_bytes(path), suffix_of(path), Claims(k=k), wording or Wording(), apart)
