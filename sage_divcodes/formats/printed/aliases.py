"""A matrix that a script names twice, as in ``Hz = Hx`` or ``Hx = Hz = [...]``."""

from __future__ import annotations

import re
from dataclasses import replace

from sage_divcodes.formats.names import role
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.rows import Row

_ALIAS = re.compile(r"(?:(?:\w+\.)?copy\()?(\w+)(?:\.copy\(\)|\))?[ ;]*")


def with_aliases_written_out(items: list[Piece | Row]) -> list[Piece | Row]:
    """Return the items with the rows repeated under each further name that has a role."""
    matrices: dict[str, list[Row]] = {}
    aliases: list[tuple[Piece, str, str]] = []  # where it is made, the new name and the old one
    rows: list[Row] = []
    for item in items:
        piece = item.piece if isinstance(item, Row) else item
        old = match[1] if (match := _ALIAS.fullmatch(piece.text)) else ""
        names = piece.label.split()
        if isinstance(item, Piece) and matrices.get(old) and all(map(role, names)):
            aliases += [(item, name, old) for name in names if name not in matrices]
        elif piece.kind == "text" and (isinstance(item, Piece) or (names and piece.enclosed)):
            rows = matrices[names[-1] if names else piece.text] = []
            if not (old and item is piece) and {"hx", "hz"} <= set(map(role, names)):
                aliases += [(piece, name, names[-1]) for name in names if role(name)]
        if isinstance(item, Row):
            rows.append(item)
    aliases = [(piece, name, old) for piece, name, old in aliases if matrices[old]]
    # A matrix with no role of its own, as in "Hx = H", stands only under its new names.
    moved = {old for piece, _, old in aliases if not role(old) or piece.label.endswith(old)}
    gone = {id(row) for name in moved for row in matrices[name]}
    gone |= {id(piece) for piece, _, _ in aliases}
    gone |= {id(item) for item in items if isinstance(item, Piece) and item.whole in moved}
    added: list[Piece | Row] = []
    for piece, name, old in aliases:
        added.append(Piece("text", piece.line, label=name))
        added += [replace(row, cells=list(row.cells), label="") for row in matrices[old]]
    end = max(at for at, item in enumerate(items) if isinstance(item, Row)) + 1
    return [item for item in [*items[:end], *added, *items[end:]] if id(item) not in gone]
