"""Join a wide matrix that MATLAB, R or pandas printed a few columns at a time."""

from __future__ import annotations

import re

from sage_divcodes.formats.content import FormatError
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.rows import Row
from sage_divcodes.formats.printed.titles import is_counting

_MATLAB = re.compile(r"Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?")


def _span(piece: Piece, end: int | None) -> tuple[int, int] | None:
    """Return the first and last column that a line announces; ``end`` was the last so far."""
    if match := _MATLAB.fullmatch(piece.whole):
        return int(match[1]), int(match[2] or match[1])
    if piece.label:
        return None
    in_r = piece.text.startswith("[, ")
    words = re.sub(r"\[, (\d+)\]", r"\1", piece.text).split() if in_r else piece.text.split()
    if is_counting(words) and (in_r or words[0] == "0" or int(words[0]) - 1 == end):
        return int(words[0]), int(words[-1])
    return None


def stitched(items: list[Piece | Row]) -> list[Piece | Row]:
    """Return the items with each later stretch of columns appended to the rows of the first."""
    kept: list[Piece | Row] = []
    first: list[Row] = []
    span, line, count, later = None, 0, 0, False
    for item in [*items, Piece("text", 0)]:
        if isinstance(item, Row) and span:
            if item.size != span[1] - span[0] + 1:
                raise FormatError(
                    f"the row has {item.size} entries, but line {line} announces columns "
                    f"{span[0]} to {span[1]}",
                    item.line,
                )
            count += 1
            if not later:
                first.append(item)
                kept.append(item)
            elif count <= len(first):
                first[count - 1].cells += item.cells
        elif isinstance(item, Piece) and item.kind == "text":
            if span and count != len(first):
                raise FormatError(f"these columns have {count} rows, not {len(first)}", line)
            found = _span(item, span[1] if span else None)
            later = bool(found and found[0] > 1)
            if found and later and (not span or found[0] != span[1] + 1):
                raise FormatError(f"the columns before column {found[0]} are missing", item.line)
            span, line, count, first = found, item.line, 0, first if later else []
            if not found:
                kept.append(item)
        else:
            kept.append(item)
    return kept[:-1]
