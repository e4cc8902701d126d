"""A table of bits, as a matrix."""

from __future__ import annotations

import dataclasses
import itertools
import re

from sage_divcodes.algebra import gf2
from sage_divcodes.formats.content import FormatError, Matrix, check_shape, shown
from sage_divcodes.formats.names import LOGICAL, heading
from sage_divcodes.formats.printed import grid
from sage_divcodes.formats.printed.layout import RowBlock
from sage_divcodes.formats.printed.pieces import Piece, Shape
from sage_divcodes.formats.printed.rows import ABRIDGED, Row, bit, split_cells
from sage_divcodes.formats.printed.titles import numbers_of

_NUMBERED = re.compile(r"[A-Za-z]_?\d+")
_COLUMN = re.compile(r"([xz])_?(\d{1,6})", re.IGNORECASE)


def _symbols(cells: list[str], line: int) -> str:
    """Return the bits of separate entries, or of a bit string, which may come in even groups."""
    if " " in "".join(distinct := set(cells)):
        cells = [word for cell in cells for word in cell.split() or [""]]
        distinct = set(cells)
    if distinct <= {"0", "1"}:
        return "".join(cells)
    if "..." in distinct and len(cells) > 1:
        raise FormatError(ABRIDGED, line)
    spelled = {cell: bit(cell) for cell in distinct}
    if all(spelled.values()) and (len(cells) > 1 or cells[0] != "1."):
        return "".join([spelled[cell] or "" for cell in cells])
    sizes, text = set(map(len, cells[:-1])), "".join(cells)
    in_even_groups = len(sizes) <= 1 and min(sizes, default=2) > 1 and all(cells)
    has_decimals = len(cells) > 1 and "." in text.rstrip(".") and "0" in text
    if in_even_groups and not has_decimals:
        return text
    at = next(at for at, cell in enumerate(cells) if not spelled[cell] or not cell)
    found = shown(cells[at]) if cells[at] else "empty"
    raise FormatError(f"entry {at + 1} is {found}, but entries must be 0 or 1", line)


def _is_strings(row: Row) -> bool:
    """Return whether the cells of a row are bit strings, each of which may be a row."""
    words = row.cells
    return len(words) > 1 and not row.bars and all(len(w) > 1 and not bit(w) for w in words)


def _separated(rows: list[Row], table: RowBlock) -> list[Row]:
    """Part a list of bit strings into rows, where they are not the groups of one row."""
    lists = [row for row in rows if _is_strings(row)]
    if not lists:
        return rows
    first, lengths = lists[0], table.titles.claims.lengths
    each, whole = len(first.cells[0].replace(" ", "")), first.size
    listed = first.delimiter == "," or (first.delimiter == ";" and len(rows) == 1)
    pairs = len(rows) > 1 and all(len(row.cells) == 2 and not row.piece.enclosed for row in rows)
    halves = any(re.fullmatch(r"(?i)\W*[xz][\w ]*\W+[xz][\w ]*", p.whole) for p in table.above[-1:])
    even = all(len(cell.replace(" ", "")) == each for row in lists for cell in row.cells)
    if pairs and halves:
        for row in rows:
            row.bars = (1,)
        return rows
    if even and (each in lengths) != (whole in lengths) and not (pairs and each in lengths):
        listed = each in lengths
    elif (
        (len(rows) == 1 and not listed) or (even and first.delimiter in (",", ";") and pairs)
    ) and whole not in lengths:
        raise FormatError(
            f"this may be one row in groups or several: {whole} entries a row, or {each}; "
            "write a row a line, with no gaps or with | between its halves",
            first.line,
        )
    if not listed:
        return rows
    return [
        dataclasses.replace(row, cells=cell.split(), delimiter="") if _is_strings(row) else row
        for row in rows
        for cell in (row.cells if _is_strings(row) else [""])
    ]


def _text(row: Row) -> str:
    """Return the symbols of a row, and count its bars in symbols from now on."""
    edges = itertools.pairwise((0, *row.bars, len(row.cells)))
    sides = [_symbols(row.cells[a:b], row.line) if row.cells[a:b] else "" for a, b in edges]
    if row.delimiter == "|" and max(map(len, row.cells)) > 1:
        sides = [_symbols([cell], row.line) for cell in row.cells]
    sizes = list(filter(None, map(len, sides)))
    row.bars = tuple(itertools.accumulate(sizes))[:-1]
    return "".join(sides)


def shaped(texts: list[str], shape: Shape) -> list[str]:
    """Return the rows in a declared shape, or refuse them if they cannot have it."""
    total = sum(map(len, texts))
    height = shape.rows or total // max(shape.columns, 1)
    width = shape.columns or total // max(shape.rows, 1)
    if shape.order and height * width == total:
        flat = "".join(texts)
        if shape.order == "columns":
            return [flat[start::height] for start in range(height)]
        return [flat[start : start + width] for start in range(0, total, width)]
    if (height, width) != (len(texts), len(texts[0])):
        raise FormatError(
            f"the header says {height} x {width}, but {len(texts)} rows of {len(texts[0])} "
            "entries are given",
            shape.line,
        )
    return texts


def sections(rows: list[Row], table: RowBlock) -> list[tuple[list[Row], list[Shape]]]:
    """Return each stretch of rows with one role, and the shapes that are declared for it."""
    parts = [list(part) for _, part in itertools.groupby(rows, lambda row: row.role)]
    found: list[tuple[list[Row], list[Shape]]] = [(part, []) for part in parts]
    for shape in table.titles.shapes[:64]:
        if len({row.piece.block for row in rows}) == 1 and rows[0].piece.block:
            return [(rows, table.titles.shapes)]
        ahead = (entry for entry in found if entry[0][-1].line >= shape.line)
        next(ahead, found[-1])[1].append(shape)
    return found


def check_header(table: RowBlock, height: int, width: int, dimension: bool = False) -> int | None:
    """Check a line of two numbers above the rows, which must be their shape in either order.

    With ``dimension``, they may be n and k instead, and then k is returned.
    """
    for piece in table.above:
        numbers = numbers_of(piece)
        if len(numbers) != 2 or piece.whole[:2] == "[[" or set(numbers) == {height, width}:
            continue
        if dimension and numbers[0] == width:
            return numbers[1]
        raise FormatError(
            f"the header says {numbers[0]} x {numbers[1]}, but {height} rows of "
            f"{width} entries follow",
            piece.line,
        )
    return None


def _by_header(matrix: Matrix, header: Piece) -> Matrix:
    """Return columns headed x0, x1, ... and z0, z1, ..., in any order, as (x | z)."""
    cells = [cell for cell in split_cells(header.text)[0] if cell]
    cells = cells[len(cells) == matrix.width + 1 and not _COLUMN.fullmatch(cells[0]) :]
    if len(cells) > 2 and len(cells) != matrix.width and all(map(_NUMBERED.fullmatch, cells)):
        raise FormatError(
            f"the header names {len(cells)} columns, but the rows have {matrix.width}",
            header.line,
        )
    keys = [(name[1].lower(), int(name[2])) for name in map(_COLUMN.fullmatch, cells) if name]
    qubits = [sorted(qubit for letter, qubit in keys if letter == side) for side in "xz"]
    if not all(qubits) or (len(keys) < len(cells) != matrix.width):
        return matrix
    if len(set(keys)) != matrix.width or len(keys) != matrix.width or qubits[0] != qubits[1]:
        raise FormatError(
            f"the header must name an x and a z for each qubit of the {matrix.width} columns",
            header.line,
        )
    order = sorted(range(matrix.width), key=keys.__getitem__)
    rows = gf2.select_columns(matrix.rows, matrix.width, order)
    return matrix._replace(rows=rows, split=True, z_first=False)


def read_bits(table: RowBlock, source: list[str]) -> Matrix:
    """Return the rows of a table, each with its line and its role."""
    grid.trim(table.rows)
    for row in table.rows:
        if len(row.cells) == 1 and row.delimiter:  # it only ends the row
            row.cells, row.delimiter = row.cells[0].split(), ""
    rows: list[Row] = []
    texts: list[str] = []
    for part, shapes in sections(table.rows, table):
        part = _separated(part, table)
        found = grid.filled([_text(row) for row in part], part, "0", source)
        for shape in shapes:
            found = shaped(found, shape)
        rows += part if len(part) == len(found) else [part[0]] * len(found)
        texts += found
    lines, width, bars = [row.line for row in rows], len(texts[0]), rows[0].bars
    check_shape(len(rows), width, lines[0])
    grid.check_widths(list(map(len, texts)), lines, "entries")
    for row in rows:
        if row.bars != bars and 1 in (len(bars), len(row.bars)):
            raise FormatError(f"the bar | is not where it is on line {lines[0]}", row.line)
    if width > 2:
        check_header(table, len(rows), width)
    matrix = Matrix(
        [int(text[::-1], 2) for text in texts],
        width,
        lines,
        split=bars == (width / 2,),
        claims=table.titles.claims,
        roles=[row.role for row in rows],
        rules=table.rules if len(rows) == len(table.rows) else (),
        z_first=table.titles.z_first
        or (table.titles.z_rows_first and "1" in texts[0][: width // 2]),
    )
    for piece in table.above[-1:]:
        matrix = matrix if heading(piece.label) in LOGICAL else _by_header(matrix, piece)
    return matrix
