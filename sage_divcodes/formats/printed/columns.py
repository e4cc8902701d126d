"""A table whose header names columns that are no qubits: a sign, a weight, a note."""

from __future__ import annotations

import itertools
import re

from sage_divcodes.formats.content import FormatError, shown
from sage_divcodes.formats.names import heading
from sage_divcodes.formats.printed.pieces import Piece, is_entry
from sage_divcodes.formats.printed.rows import bit, is_numbered, split_cells
from sage_divcodes.runtime.notices import warn

_SIGN = re.compile(r"(?i)signs?|phases?|eigenvalue|coeff\w*")
_COUNT = re.compile(r"(?i)weight|wt|degree|index|id|no\.?|row|check|name|label|unnamed.*")
_NOTE = re.compile(r"(?i)notes?|comments?|support|description")
_OTHER = re.compile(r"(?i)syndrome|parity|rhs|outcome|measured|type|kind|role|(?:is.)?logical")
_KNOWN = (_SIGN, _COUNT, _NOTE, _OTHER)
_OPERATOR = re.compile(r"(?i)stabili[sz]er|generator|operator|pauli|string")


def _signs(name: str, cells: list[str], line: int) -> list[str]:
    """Return the sign of each row, from + and -, from ±1, or from the bit of a tableau."""
    values = [cell.replace(" ", "").removesuffix(".0") for cell in cells]
    if set(values) <= {"", "+", "-", "1", "+1", "-1"}:
        return ["-" if "-" in value else "" for value in values]
    if set(values) <= {"0", "1"}:
        return ["-" if value == "1" else "" for value in values]
    raise FormatError(f"the column {shown(name)} must hold + and -, or 0 and 1", line)


def _is_qubits(name: str, cells: list[str]) -> bool:
    if any(pattern.fullmatch(name) for pattern in _KNOWN):
        return name.lower() in ("row", "check") and all(len(c) > 2 and is_entry(c) for c in cells)
    if is_numbered(name) or len(name) == 1:
        return name != "i" or all(map(bit, cells))
    return 2 * sum(is_entry(cell.lstrip("+- ")) for cell in cells) >= len(cells)


def _cells(piece: Piece, names: list[str]) -> list[str]:
    """Return a line's cells. Those past the last name are dropped if empty, or part of a note."""
    cells, width = split_cells(piece.text)[0], len(names)
    return cells if any(cells[width:]) and not _NOTE.fullmatch(names[-1]) else cells[:width]


def _reduce(header: Piece, names: list[str], body: list[Piece], delimiter: str) -> None:
    """Leave each row its label, its sign and its entries."""
    columns = [list(cells) for cells in zip(*(_cells(piece, names) for piece in body))]
    kept = [at for at, name in enumerate(names) if _is_qubits(name, columns[at])]
    others = [at for at in range(len(names)) if at not in kept]
    if not kept or not all(any(map(is_entry, " ".join(columns[at]).split())) for at in kept):
        return
    signs, labels = [""] * len(body), [""] * len(body)
    for at in others:
        name, cells = names[at], columns[at]
        if _SIGN.fullmatch(name) or {"+", "-"} <= set(cells) <= {"+", "-", ""}:
            signs = _signs(name, cells, header.line)
        elif any(map(heading, cells)):
            labels = [f"{label} {cell}" * bool(heading(cell)) for label, cell in zip(labels, cells)]
        elif not (_COUNT.fullmatch(name) or _NOTE.fullmatch(name)) and all(map(is_entry, cells)):
            warn(f"the column {shown(name)} is not read, though it may be part of the code")
        elif not at and not cells[0].isdecimal():
            labels = cells
    odd = [names[at] for at in kept if not is_numbered(names[at])]
    if odd and 2 * len(odd) < len(kept):
        warn(f"the column {shown(odd[0])} is read as a qubit, though its name is unlike the others")
    series = [re.fullmatch(r"(?i)q(?:ubit)?[ _]?(\d{1,6})", names[at]) for at in kept]
    if (numbers := [int(name[1]) for name in series if name]) != sorted(numbers):
        warn("the qubits are read in the order of the columns, which is not that of their numbers")
    if "-" in signs and bit(columns[kept[0]][0]):
        raise FormatError("rows of bits take no signs; give signed Pauli strings", header.line)
    header.text = delimiter.join(names[at] for at in kept)
    for index, piece in enumerate(body):
        piece.text = f"{signs[index]} {delimiter.join(columns[at][index] for at in kept)}".strip()
        piece.label = labels[index].strip() or f"row {index}"


def take_columns(pieces: list[Piece]) -> None:
    """Find each header of names, and take the columns that are no qubits off the rows below."""
    texts = [piece for piece in pieces if piece.kind == "text"]
    for at, header in enumerate(texts):
        if header.label or not re.search(r"(?i)[a-hj-w][a-w\d]", header.text):
            continue
        names, delimiter, bars = split_cells(header.text.rstrip(",;\t "))
        series = 2 * sum(map(is_numbered, names)) > len(names) == len(set(names)) > 3
        known = any(p.fullmatch(n) for p in _KNOWN for n in names)
        if bars or not (series or (known and (delimiter or any(map(_OPERATOR.match, names))))):
            continue
        body = []
        for row in itertools.islice(texts, at + 1, None):
            if row.label or len(_cells(row, names)) != len(names):
                break
            body.append(row)
        if body and all(name.strip("01IXYZ_") for name in names if name and not is_numbered(name)):
            _reduce(header, names, body, f" {delimiter} " if delimiter else " ")
