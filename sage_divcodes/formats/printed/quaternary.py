"""A table over GF(4), in Magma's convention: x + wz, so that 1 is X, w is Z and w^2 is Y."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

from sage_divcodes.algebra.pauli import Pauli, parse_pauli
from sage_divcodes.formats.content import Claims, FormatError, Generators, check_shape, shown
from sage_divcodes.formats.evidence import Reading, by_roles, stated, undecided
from sage_divcodes.formats.printed import grid
from sage_divcodes.formats.printed.bits import check_header, shaped
from sage_divcodes.formats.printed.layout import RowBlock
from sage_divcodes.formats.printed.rows import root

_LETTERS = {"0": "I", ".": "I", "1": "X"}


def _letters(table: RowBlock) -> dict[str, str]:
    """Return the Pauli of each entry. GF(4) has two roots, so a third shows another field."""
    letters = dict(_LETTERS)
    for row in table.rows:
        for cell in dict.fromkeys(row.words):
            if cell in letters:
                continue
            match = root(cell)
            letter = "Y" if match and (bool(match[1]) != bool(match[3]) or cell == "W") else "Z"
            if not match or letter in letters.values():
                raise FormatError(
                    f"the entry {shown(cell)} does not fit GF(4), which has 0, 1, w and w^2",
                    row.line,
                )
            letters[cell] = letter
    return letters


def with_multiples(paulis: Sequence[Pauli]) -> list[Pauli]:
    """Return the rows and then w times each, which together span a linear code."""
    return [*paulis, *(Pauli(p.z, p.x ^ p.z) for p in paulis)]


def is_linear(
    paulis: Sequence[Pauli], length: int, claims: Claims, in_sage: bool, advice: str
) -> bool:
    """Return whether rows that do not say so generate a linear code, and not an additive one."""
    readings = (
        Reading("an additive code", paulis, length),
        Reading("a linear code", with_multiples(paulis), length),
    )
    if not readings[1].commutes() or readings[0].dimension() == readings[1].dimension():
        return False
    if (choice := stated(readings, claims)) is not None:
        return bool(choice)
    # Sage has linear codes only, and these rows detect errors only with their multiples.
    if in_sage and len(paulis) > 1 and readings[1].detects_errors() > readings[0].detects_errors():
        return True
    raise undecided(readings, advice, None)


def read_quaternary(table: RowBlock) -> Generators:
    """Return the stabilizers of an additive code, or of a linear one."""
    grid.trim(table.rows)
    table.rows = [
        dataclasses.replace(row, cells=cells)
        for row in table.rows
        for cells in ([c.split() for c in row.cells] if " " in row.cells[0] else [row.cells])
    ]
    rows, titles, letters = table.rows, table.titles, _letters(table)
    if blank := next((row for row in rows if "" in row.cells), None):
        raise FormatError(f"entry {blank.cells.index('') + 1} is empty", blank.line)
    texts = ["".join(map(letters.__getitem__, row.words)) for row in rows]
    for shape in titles.shapes:
        texts = shaped(texts, shape)
    rows = rows if len(rows) == len(texts) else rows[:1] * len(texts)
    lines, roles, n = [row.line for row in rows], [row.role for row in rows], len(texts[0])
    check_shape(len(texts), n, lines[0])
    grid.check_widths(list(map(len, texts)), lines, "entries")
    check_header(table, len(texts), n)
    paulis = [parse_pauli(text, "the row")[0] for text in texts]
    group = Generators(paulis, n, lines, claims=titles.claims, signless=True)
    group = by_roles(group, roles, table.rules if rows is table.rows else ())
    linear = titles.linear
    if linear is None:
        in_sage = any(cell[0] in "az" for cell in letters)
        advice = "add the title 'additive' or 'linear', or pass k"
        linear = is_linear(group.paulis, n, titles.claims, in_sage, advice)
    if not linear:
        return group
    return group._replace(paulis=with_multiples(group.paulis), lines=[*group.lines] * 2)
