"""A matrix that a script names twice, as in ``Hz = Hx`` or ``Hx = Hz = [...]``."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

from sage_divcodes.formats.names import role
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.rows import Row

_ALIAS = re.compile(r"(?:(?:\w+\.)?copy\()?(\w+)(?:\.copy\(\)|\))?[ ;]*")


class _Alias(NamedTuple):
    """A further ``name`` that a piece gives to the rows of the matrix named ``old``."""

    piece: Piece
    name: str
    old: str
    rows: list[Row]


def _aliases(items: list[Piece | Row]) -> list[_Alias]:
    matrices: dict[str, list[Row]] = {}
    found: list[_Alias] = []
    rows: list[Row] = []
    for item in items:
        piece = item.piece if isinstance(item, Row) else item
        old = match[1] if (match := _ALIAS.fullmatch(piece.text)) else ""
        names = piece.label.split()
        if isinstance(item, Piece) and matrices.get(old) and all(map(role, names)):
            found += [_Alias(item, n, old, matrices[old]) for n in names if n not in matrices]
        elif piece.kind == "text" and (isinstance(item, Piece) or (names and piece.enclosed)):
            rows = matrices[names[-1] if names else piece.text] = []
            if not (old and item is piece) and {"hx", "hz"} <= set(map(role, names)):
                found += [_Alias(piece, name, names[-1], rows) for name in names if role(name)]
        if isinstance(item, Row):
            rows.append(item)
    return [alias for alias in found if alias.rows]


def with_aliases_written_out(items: list[Piece | Row]) -> list[Piece | Row]:
    """Return the items with the rows repeated under each further name that has a role."""
    added: list[Piece | Row] = []
    gone: set[int] = set()
    for piece, name, old, rows in _aliases(items):
        added.append(Piece("text", piece.line, label=name))
        added += [replace(row, cells=list(row.cells), label="") for row in rows]
        gone.add(id(piece))
        if not role(old) or piece.label.endswith(old):  # the rows stand under the new names only
            headings = [item for item in items if isinstance(item, Piece) and item.whole == old]
            gone.update(map(id, [*headings, *rows]))
    end = max(at for at, item in enumerate(items) if isinstance(item, Row)) + 1
    return [item for item in [*items[:end], *added, *items[end:]] if id(item) not in gone]
