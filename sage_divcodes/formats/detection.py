"""Tell a file's format from what it holds, and read it."""

from __future__ import annotations

import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sage_divcodes.formats import alist, arrays, documents, market, matlab
from sage_divcodes.formats.content import Claims, ConflictError, Content, FormatError, Wording
from sage_divcodes.formats.printed.text_codes import read_text
from sage_divcodes.formats.saved_text import decode, uncommented
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.runtime.saving import suffix_of

WORKING_COPIES = 16  # bytes of memory that parsing takes for each byte of text


def _bounded(stream: io.BufferedIOBase) -> bytes:
    most, data = limits.memory / WORKING_COPIES, bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        if len(data) > most:
            raise FormatError(f"the file is past {most / 2**20:.3g} MiB; raise limits.memory")
    return bytes(data)


def read_bytes(path: Path) -> bytes:
    """Return the bytes of a file, unpacked if it is gzipped."""
    with path.open("rb") as stream:
        data = _bounded(stream)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _bounded(gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (OSError, EOFError, zlib.error) as error:
        raise FormatError(f"the file is damaged: {error}") from None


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
