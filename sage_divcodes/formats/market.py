"""MatrixMarket, with QDistRnd's conventions: a ``Field`` line, and (x | z) stored as x + iz.

SciPy's reader gives no line for an error and allocates what the header declares, so the text is
read here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.formats.content import FormatError, Matrix, check_field, check_shape, shown
from sage_divcodes.formats.saved_text import number_lines
from sage_divcodes.runtime.notices import warn

BANNER = re.compile(
    r"^[ \t\"]*(?:%%|%(?=.{13,20}matrix\W+[ac]))%* ?MatrixMarket(.*)", re.I | re.MULTILINE
)
_FIELD = re.compile(
    r"^[ \t\"]*%(?:(.{0,80}?)(?:Field|Ring)\W{1,4}(?:GF|Z|F|Zmod)[(_]?"
    r"|\W*(?:Field|Ring) ?: *\D{0,24})"
    r"(\d[\d^ ]{0,20})",
    re.IGNORECASE | re.MULTILINE,
)
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def _line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def _banner(text: str) -> tuple[int, bool, int, str]:
    """Return its line, whether entries give their place, how many values, and the symmetry."""
    match = BANNER.search(text)
    if not match:
        raise FormatError("the banner '%%MatrixMarket matrix ...' is missing", 1)
    words = re.findall(r"[\w-]+", match[1].lower())[:4]
    choices = (("matrix",), ("coordinate", "array"), tuple(_VALUES), _SYMMETRIES)
    for word, allowed in zip([*words, "", "", "", ""], choices):
        if word not in allowed:
            raise FormatError(
                f"the banner has {shown(word)} in place of {' or '.join(allowed)}", _line_of(match)
            )
    return _line_of(match), words[1] == "coordinate", _VALUES[words[2]], words[3]


def _array_places(height: int, width: int, symmetry: str) -> Iterator[list[int]]:
    for column in range(1, width + 1):
        top = 1 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        yield from ([row, column] for row in range(top, height + 1))


def read_market(text: str) -> Matrix:
    """Read a matrix over GF(2). Entries are 0 or ±1, or any integers if it declares GF(2).

    Entries at the same place add, as they do in SciPy.
    """
    start, placed, values, symmetry = _banner(text)
    fields = sorted(_FIELD.finditer(text), key=lambda match: len(match[1] or ""))
    if field := next(iter(fields), None):
        order = field[2].strip()
        if not re.search(r"\w", field[1] or ""):
            check_field(order, _line_of(field))
        elif order != "2":
            warn(f"the entries are read over GF(2), though a comment speaks of GF({order})")
            field = None
    lines = number_lines(text, start + 1)
    head, size = next(lines, (start, []))
    if len(size) != 2 + placed or min(size) < 0:
        wanted = "rows, columns and entries" if placed else "rows and columns"
        raise FormatError(f"expected the numbers of {wanted}", head)
    height, width, halves = size[0], size[1], max(values, 1)
    check_shape(height, width * halves, head)
    if symmetry != "general" and height != width:
        raise FormatError(f"a {symmetry} matrix must be square, not {height} x {width}", head)
    diagonal = -height if symmetry == "skew-symmetric" else height
    full = height * width if symmetry == "general" else (height * height + diagonal) // 2
    declared, count = size[2] if placed else full, 0
    rows, places = [0] * height, _array_places(height, width, symmetry)
    for count, (line, numbers) in enumerate(lines, 1):
        if count > declared:
            raise FormatError(f"more entries than the {declared} declared on line {head}", line)
        if len(numbers) != 2 * placed + values:
            raise FormatError(f"expected {2 * placed + values} numbers, not {len(numbers)}", line)
        i, j, *entry = numbers if placed else next(places) + numbers
        if not (1 <= i <= height and 1 <= j <= width):
            raise FormatError(
                f"entry ({i}, {j}) is outside the {height} x {width} matrix, which counts from 1",
                line,
            )
        if not field and (large := [value for value in entry if abs(value) > 1]):
            raise FormatError(
                f"the entry {large[0]} is not 0 or ±1; to reduce it mod 2, "
                "add the line '% Field: GF(2)'",
                line,
            )
        for row, column in {(i, j)} if symmetry == "general" else {(i, j), (j, i)}:
            for half, value in enumerate(entry or [1]):
                rows[row - 1] ^= (value & 1) << (half * width + column - 1)
    if count < declared:
        raise FormatError(f"{declared} entries are declared, but the file has {count}", head)
    return Matrix(rows, width * halves, split=values == 2)


def write_market(matrix: Matrix) -> str:
    """Return the coordinate form: ``integer``, or ``complex`` for (x | z)."""
    width, entries = matrix.width // (1 + matrix.split), []
    for index, row in enumerate(matrix.rows, 1):
        x, z = row & gf2.ones(width), row >> width
        for column in gf2.support(x | z):
            value = f"{x >> column & 1} {z >> column & 1}" if matrix.split else "1"
            entries.append(f"{index} {column + 1} {value}\n")
    # QDistRnd passes over the line that follows a Field line, so that must be a comment.
    return (
        f"%%MatrixMarket matrix coordinate {'complex' if matrix.split else 'integer'} general\n"
        f"% Field: GF(2)\n%\n{len(matrix.rows)} {width} {len(entries)}\n{''.join(entries)}"
    )
