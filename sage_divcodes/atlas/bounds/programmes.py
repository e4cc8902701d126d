"""The linear inequalities that the weights of a supposed code obey.

The unknowns count the words in each *cell*, a pair of weights. Every row is a linear form in them
that is zero, or not negative. Where adding the all-ones word maps the words onto themselves, a
cell and its mirror image have one count, and share a column.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sage_divcodes.atlas.bounds.suppositions import CodeKind, Supposed

Cell = tuple[int, int]
Floor = Callable[[CodeKind, int, int], int]  # a proved least length, for a kind, k and a distance

ZERO: Cell = (0, 0)
IMPOSSIBLE_STABILIZER_WEIGHTS = (2, 4, 6, 10)  # rule 4, in a triorthogonal code

# The forms of row. Those from 0 up count the dual, or a shadow, by the place of their signs.
DUAL, CONTAINED, AT_LEAST, AT_MOST = 0, -1, -2, -3


class LinearForm(NamedTuple):
    """A linear form, and the cell of the dual that it counts."""

    form: int
    first: int = 0
    second: int = 0


class Sizes(NamedTuple):
    """The least and the greatest dimension of the code that is counted."""

    least: int
    most: int


@functools.cache
def krawtchouk(length: int) -> np.ndarray:
    """Return the table of the coefficient of z^j in (1 - z)^w (1 + z)^(n - w), by j and w."""
    slopes = np.array([length - 2 * weight for weight in range(length + 1)], dtype=object)
    rows = [0 * slopes, 0 * slopes + 1]
    for j in range(length):
        rows.append((slopes * rows[-1] - (length - j + 1) * rows[-2]) // (j + 1))
    return np.array(rows[1:])


def _parity_table(k: int) -> np.ndarray:
    """Return the sums of characters on the blocks: C2, u + C2, and the other even and odd words."""
    outside = np.array([[1, 1], [2 ** (k - 1) - 1, -1]], dtype=object)
    return np.kron(outside, krawtchouk(1))


@dataclass
class Programme:
    """Cells with their mirror images, and what is known of the dual.

    ``tables`` hold the sums of characters for the two weights of a cell. Each of ``signs`` is a
    character of the code, as a function of the cell; the first is trivial.
    """

    orbits: list[tuple[Cell, ...]]
    tables: tuple[np.ndarray, np.ndarray]
    signs: Sequence[Callable[[int, int], int]]
    is_empty_in_dual: Callable[[int, int], bool]
    lies_in_dual: bool
    sizes: Sizes

    def __post_init__(self) -> None:
        cells = [cell for orbit in self.orbits for cell in orbit]
        self._first, self._second = np.array(cells, dtype=np.intp).reshape(-1, 2).T
        self._starts = np.cumsum([0, *map(len, self.orbits)])[:-1]
        self._signs = [
            np.array([(-1) ** sign(*cell) for cell in cells], dtype=object) for sign in self.signs
        ]

    def is_equation(self, row: LinearForm) -> bool:
        """Return whether the form is zero, so that it may have a multiplier of either sign."""
        return row.form == DUAL and self.is_empty_in_dual(row.first, row.second)

    def rows(self, degree: int) -> Iterator[LinearForm]:
        """Yield the rows that count dual words whose second weight is at most ``degree``."""
        yield LinearForm(AT_LEAST)
        yield LinearForm(AT_MOST)
        forms = [*range(len(self.signs)), *([CONTAINED] if self.lies_in_dual else [])]
        left, right = self.tables
        for form in forms:
            for first in range(len(left)):
                yield from (
                    LinearForm(form, first, second) for second in range(min(degree + 1, len(right)))
                )

    def _count(self, cell: Cell) -> np.ndarray:
        first, second = cell
        return ((self._first == first) & (self._second == second)).astype(int).astype(object)

    def _dual(self, sign: int, row: LinearForm) -> np.ndarray:
        left, right = self.tables
        if not (0 <= row.first < len(left) and 0 <= row.second < len(right)):
            raise ValueError(f"{row} counts no cell")
        return left[row.first, self._first] * right[row.second, self._second] * self._signs[sign]

    def coefficients(self, row: LinearForm) -> np.ndarray:
        """Return the form's integer coefficient on each orbit."""
        if row.form == AT_LEAST:
            form = 1 - 2**self.sizes.least * self._count(ZERO)
        elif row.form == AT_MOST:
            form = 2**self.sizes.most * self._count(ZERO) - 1
        elif row.form == CONTAINED and self.lies_in_dual:
            form = self._dual(DUAL, row) - 2**self.sizes.least * self._count(
                (row.first, row.second)
            )
        elif 0 <= row.form < len(self.signs):
            form = self._dual(row.form, row)
        else:
            raise ValueError(f"{row} is no rule for this code")
        return np.add.reduceat(form, self._starts)


def _orbits(
    cells: Collection[Cell], mirror: Callable[[int, int], Cell] | None
) -> list[tuple[Cell, ...]]:
    if mirror is None:
        return [(cell,) for cell in sorted(cells)]
    pairs = {tuple(sorted({cell, mirror(*cell)})) for cell in cells if mirror(*cell) in cells}
    return sorted(pairs)


def _is_allowed(code: Supposed, floor: Floor, block: int, weight: int) -> bool:
    """Apply the congruence and rule 4. For the parity kind, a block's last bit says it is odd."""
    kind, ones = code.kind, block % 2 if code.kind.parity else block
    if weight % kind.modulus != kind.residue(ones):
        return False
    if not weight:
        return not block
    if not ones:
        return kind != CodeKind(3) or weight not in IMPOSSIBLE_STABILIZER_WEIGHTS
    least = code.distance if kind.level == 2 else floor(kind.restricted(), ones, code.distance)
    return weight >= least


def _complement(code: Supposed, block: int, weight: int) -> Cell:
    """Return the cell of a word plus all ones, in the code that rule 3 makes."""
    return block ^ 1 if code.kind.parity else code.k - block, code.length + code.missing - weight


def allowed_cells(code: Supposed, floor: Floor, struck: Collection[int]) -> set[Cell]:
    """Return the cells that can hold words, when no odd logical word has a ``struck`` weight."""
    blocks = range(4 if code.kind.parity else code.k + 1)
    filled = code.filled()

    def is_possible(block: int, weight: int) -> bool:
        return _is_allowed(filled, floor, block, weight)

    cells = {
        (block, weight)
        for block in blocks
        for weight in range(code.length + 1)
        if is_possible(block, weight)
        and is_possible(*_complement(code, block, weight))
        and not (block % 2 and weight in struck)
    }
    return {cell for cell in cells if not code.is_full or _complement(code, *cell) in cells}


def _has_no_check(code: Supposed, weight: int) -> bool:
    """Return whether a Z-stabilizer of this weight would be a zero column, or two equal ones."""
    return weight == 1 or (weight == 2 and not code.kind.turn)


def whole_programme(code: Supposed, cells: set[Cell], sizes: Sizes) -> Programme:
    """Rules 1 to 3: count C1 by the logical part of each word, and by its weight."""
    kind = code.kind
    shadows = [] if kind.turn else [lambda ones, weight: (ones + weight) // 2]
    return Programme(
        orbits=_orbits(cells, functools.partial(_complement, code) if code.is_full else None),
        tables=(
            _parity_table(code.k) if kind.parity else krawtchouk(code.k),
            krawtchouk(code.length),
        ),
        signs=[lambda ones, weight: 0, *shadows],
        is_empty_in_dual=lambda flips, weight: (
            weight < code.distance if flips else _has_no_check(code, weight)
        ),
        lies_in_dual=not kind.parity,
        sizes=sizes,
    )


def split_programme(code: Supposed, cells: set[Cell], sizes: Sizes, weight: int) -> Programme:
    """Rule 7: count the even words by their weights on and off an odd word of this weight."""
    if code.odd_logicals != 1 or code.kind.level != 3 or not 0 < weight <= code.length:
        raise ValueError("this code cannot be split on such a word")
    even, odd = ({w for block, w in cells if block % 2 == side} for side in (0, 1))
    rest = code.length - weight
    split = {
        (on, off)
        for on in range(0, weight - code.distance + 1, code.kind.restricted().modulus)
        for off in range(rest + 1)
        if on + off in even and weight - on + off in odd
    }
    shadows = [lambda on, off: on // 2, lambda on, off: off // 2, lambda on, off: (on + off) // 2]
    return Programme(
        orbits=_orbits(split, (lambda on, off: (on, rest - off)) if code.is_full else None),
        tables=(krawtchouk(weight), krawtchouk(rest)),
        signs=[lambda on, off: 0, *([] if code.kind.turn else shadows)],
        is_empty_in_dual=lambda on, off: (
            on + off < code.distance if on % 2 else _has_no_check(code, on + off)
        ),
        lies_in_dual=True,
        sizes=Sizes(sizes.least - 1, sizes.most - 1),
    )
