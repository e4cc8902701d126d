"""Tell a file's format from what it holds, and read it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sage_divcodes.formats import alist, arrays, documents, market, matlab
from sage_divcodes.formats.content import Claims, Content, FormatError
from sage_divcodes.formats.disk import read_bytes, suffix_of
from sage_divcodes.formats.printed.text_codes import read_text
from sage_divcodes.formats.saved_text import decode
from sage_divcodes.runtime.budget import BudgetError


def _parse(data: bytes, suffix: str, claims: Claims, apart: bool) -> list[Content]:
    if data.startswith(b"\x93NUMPY"):
        return [arrays.read_npy(data)]
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [arrays.read_npz(data)]
    if b"MAT-file" in data[:24] or (suffix == ".mat" and b"\0\0" in data[:4]):
        return [matlab.read_mat(data)]
    text = decode(data)
    if not text.strip():
        raise FormatError("the file is empty")
    if "%" in text and market.BANNER.search(text):
        return [market.read_market(text)]
    if "{" in text and (opening := documents.OPENING.search(text)):
        return documents.read_json(text, opening.start())
    if suffix == ".alist" or alist.is_alist(text):
        return [alist.read_alist(text)]
    if suffix == ".mtx" and not any(letter in text for letter in "XZxz"):
        return [market.read_market(text)]
    return read_text(text, claims, apart)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the file and the line before the cause of an error."""
    try:
        yield
    except ValueError as error:
        line = getattr(error, "line", None)
        where = ", ".join(filter(None, [place, line and f"line {line}"]))
        fault = BudgetError if isinstance(error, BudgetError) else ValueError
        raise fault(f"{where}: {error}" if where else str(error)) from None


def read_contents(path: Path, k: int | None = None, apart: bool = False) -> list[Content]:
    """Return each code of a file, or raise a ``ValueError`` with the file, line and cause.

    The caller's ``k`` may choose between readings. With ``apart``, a blank line parts two codes.
    """
    with located(str(path)):
        return _parse(read_bytes(path), suffix_of(path), Claims(k=k), apart)
