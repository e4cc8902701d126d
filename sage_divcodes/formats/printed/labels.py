"""Find the notation of a text, and tell a labelled row from a title that has a number in it."""

from __future__ import annotations

import re

from sage_divcodes.formats.content import FormatError, check_field, shown
from sage_divcodes.formats.names import heading
from sage_divcodes.formats.printed import titles
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.rows import (
    BITS,
    PAULIS,
    QUATERNARY,
    Row,
    as_row,
    bit,
    is_numbered,
    root,
    why_no_row,
)

_PLAIN = re.compile(r"(?:[-+] )?[IXYZ_]+|(?:[XYZ]\d+ ){1,99}[XYZ]\d+")
_WORDS = re.compile(r"[^\W\d][^\W\d -]*(?: [^\W\d]+| -)* ?\d*")  # and perhaps a number
_HAS_ENTRIES = re.compile(r"(?:^| )[01IXYZ_]+ |[01IXYZ]{2}\D|\D[01IXYZ]{3}|^[-+\d]")
_ROOTS = re.compile(r"[wWωaαz]|\.1")


def _weight(rows: list[Row | None]) -> float:
    """Count the entries; those of what may be a title, or a header such as x0,z0, count half."""
    counted = (row for row in rows if row and row.size > bool(row.label))
    doubtful = ((row, row.bare or (row.is_indexed and row.piece.text.islower())) for row in counted)
    return sum(row.size / (1 + doubt) for row, doubt in doubtful)


def _notation(pieces: list[Piece]) -> list[Row | None]:
    """Return each piece as a row or not, in the notation that takes in the most entries."""
    bits = [None if _PLAIN.fullmatch(piece.text) else as_row(piece, BITS) for piece in pieces]
    rest = [None if row and not row.label else piece for piece, row in zip(pieces, bits)]
    paulis = [as_row(piece, PAULIS) if piece else None for piece in rest]
    rest = [piece if piece and _ROOTS.search(piece.text) else None for piece in rest]
    roots = [as_row(piece, QUATERNARY) if piece else None for piece in rest]
    roots = [row if row and row.size > 1 else None for row in roots]
    found = [cell for row in roots if row for cell in row.words if root(cell)]
    declared = (re.search(r"(?i)GF\(|Z\(|field|additive|linear|quantum", p.whole) for p in pieces)
    if len(found) > 1 or "ω" in found or (found and any(declared)):
        mixed = [ours or plain for ours, plain in zip(roots, bits)]
        if _weight(mixed) >= _weight(paulis):
            for row in filter(None, mixed):
                row.notation = QUATERNARY
            return mixed
    if _weight(paulis) > _weight(bits) or (any(paulis) and not any(bits)):
        return paulis
    return bits


def _is_title(row: Row, neighbours: list[Row], widest: int) -> bool:
    """Return whether what reads as a row is rather a title, such as ``Degree: 1`` or ``X``."""
    size = row.size
    if not row.label:
        if re.fullmatch(r"\([\d.]+\)", row.piece.text):  # the number of an equation
            return size != widest
        lone = row.notation == PAULIS and size == 1 < widest and not row.is_indexed
        return lone and row.words in (["X"], ["Z"], ["x"], ["z"])
    if row.label in ("n", "k", "d") and not row.is_indexed and len(row.words) == 1:
        return all(other.size != size or not other.label for other in neighbours)
    if row.is_indexed:
        return row.bare and size == 1 and not is_numbered(row.label) and not heading(row.label)
    if size == 1 < widest:
        return True
    if (is_numbered(row.label) or heading(row.label)) and not row.bare:
        return False
    if size > 2 and (is_numbered(row.label) if row.bare else row.piece.enclosed):
        return False
    if not neighbours:
        return row.bare and not is_numbered(row.label) and not heading(row.label)
    words = set(map(len, row.words)) - {1}
    return not any(
        other.size in (size, size + row.label.isdecimal())
        or other.is_indexed
        or words & set(map(len, other.words))
        for other in neighbours
    )


def _take_indices(rows: list[Row], above: Piece | None) -> None:
    """Take a first column that counts the rows for their labels, where that is plain."""
    firsts = [row.label or row.cells[0] for row in rows]
    numbers = [first.rstrip(".") for first in firsts]
    if not titles.is_counting(numbers) or any(len(row.cells) < 2 - bool(row.label) for row in rows):
        return
    first = rows[0]
    width = first.size - (not first.label)
    header = above is not None and titles.is_header(above, width)
    header = header and above is not None and not re.match(r"[A-Za-z]_?\d", above.text)
    plain = int(numbers[-1]) > 2 or (int(numbers[-1]) == 2 and len(first.cells[-1]) > 1)
    if header or first.notation == PAULIS or (plain and len(rows) > 1 and numbers[0] in "01"):
        for row in rows:
            if not row.label:
                row.drop_first()
            row.bare = False


def _with_labels_joined(pieces: list[Piece]) -> list[Piece]:
    """Give a label such as ``g1 =`` to the row on the next line, if only one row follows."""
    kept: list[Piece] = []
    for at, piece in enumerate(pieces):
        last, following = kept[-1] if kept else piece, pieces[at + 1 : at + 2]
        alone = not any(p.kind == "text" and not p.label for p in following)
        plain = piece.kind == "text" and piece.text and not (piece.label or piece.block)
        if plain and alone and not last.text and is_numbered(last.label):
            piece.label = kept.pop().label
        kept.append(piece)
    return kept


def classified(pieces: list[Piece]) -> list[Piece | Row]:
    """Return the pieces, with a ``Row`` in place of each that is one."""
    pieces = _with_labels_joined(pieces)
    texts = [piece for piece in pieces if piece.kind == "text"]
    found = [row for row in _notation(texts) if row]
    widest = max((row.size + row.is_indexed for row in found), default=0)
    kept = {
        id(row.piece): row
        for at, row in enumerate(found)
        if not _is_title(row, found[max(at - 1, 0) : at] + found[at + 1 : at + 2], widest)
    }
    if not kept:
        raise _nothing(texts)
    items: list[Piece | Row] = [kept.get(id(piece), piece) for piece in pieces]
    run: list[Row] = []
    above = None
    for item in [*items, Piece("text", 0)]:
        if isinstance(item, Row):
            run.append(item)
        elif item.kind == "text":
            if run:
                _take_indices(run, above)
            run, above = [], item
    return items


def _nothing(texts: list[Piece]) -> FormatError:
    if not texts:
        return FormatError("the file has no rows")
    for piece in texts:
        if field := titles.FIELD.search(piece.whole):
            check_field(field[2], piece.line, also="4")
    scores = [
        (len(re.findall(letters, piece.whole)), notation, -piece.line, at)
        for at, piece in enumerate(texts)
        for notation, letters in ((BITS, "[01]"), (PAULIS, "[IXYZ]"))
    ]
    score, notation, _, at = max(scores)
    cause = f": {why_no_row(texts[at], notation)}" if score else ""
    return FormatError(f"found no 0/1 rows or Pauli strings{cause}", texts[at].line)


def check_labels(rows: list[Row]) -> None:
    """Refuse a label that may be a spoilt entry, or that sets one row apart from the others."""
    unlabelled = any(not row.label for row in rows)
    bare = [row.label for row in rows if row.bare and not heading(row.label)]
    alike = len(set(bare)) < len(bare) and not all(map(is_numbered, bare))
    for at, row in enumerate(rows):
        if not (row.label or row.piece.remark):
            continue
        label, width = row.label, row.size
        if row.delimiter == "," and len(row.cells[0]) > 1 and not bit(row.cells[0]):
            width = len(row.cells[0])
        remark = row.piece.remark.partition(")")[0] * row.piece.remark.startswith("(")
        if label and titles.holds_rows(label, width):
            raise FormatError(f"the label {shown(label)} may be a row itself", row.line)
        if remark and (titles.holds_rows(remark, width) or titles.hints_more(remark)):
            raise FormatError(f"cannot apply the remark {shown(remark + ')')}", row.line)
        if "⋯" in label or "..." in label:
            raise FormatError(titles.rows.ABRIDGED, row.line)
        clean = not row.bare or _WORDS.fullmatch(label)
        if not label or (clean and heading(label) and len(label) > 1) or label in ("X", "Z", "y"):
            continue
        names_all = not at and (len(label) <= 3 or row.notation == PAULIS)
        if row.bare:
            spoilt = _HAS_ENTRIES.search(label) or is_numbered(label.rpartition(" ")[0])
            lone = len(rows) == 1 and not is_numbered(label)
            if unlabelled or alike or spoilt or lone:
                raise FormatError(why_no_row(row.piece, row.notation), row.line)
        elif unlabelled and not (is_numbered(label) or row.piece.block or names_all):
            raise FormatError(
                f"cannot tell whether the row labelled {shown(label)} belongs with the others; "
                "label them all, or start the line with #",
                row.line,
            )
