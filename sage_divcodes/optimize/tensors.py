"""Codes as sets of columns, and the tensor that names their logical gate up to a lower level.

Stack the logical rows of a code on its checks, and read each qubit as a column. At level l, the
*tensor* lists the sets of at most l rows that overlap on an odd number of qubits. The rotation by
1/2^l on every qubit preserves the code, after a correction of a lower level, just when no listed
set holds a check. The list is then the logical gate: at level 3, {i} is T, {i, j} is CS and
{i, j, k} is CCZ. Zero columns and pairs of equal columns change no overlap's parity.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower


def cancelled(columns: Iterable[int]) -> tuple[int, ...]:
    """Return the nonzero columns that occur an odd number of times, in their order."""
    unpaired: dict[int, bool] = {}
    for column in columns:
        if column and not unpaired.pop(column, False):
            unpaired[column] = True
    return tuple(unpaired)


def row_products(rows: Sequence[int], degree: int) -> Iterator[tuple[int, int]]:
    """Yield each set of one to ``degree`` rows, as a word, with its product if that is not zero."""

    def extensions(chosen: int, product: int, room: int) -> Iterator[tuple[int, int]]:
        for index in range(chosen.bit_length(), len(rows)):
            if word := product & rows[index]:
                yield chosen | 1 << index, word
                if room > 1:
                    yield from extensions(chosen | 1 << index, word, room - 1)

    return extensions(0, -1, degree) if degree > 0 else iter(())


def is_preserved(tower: Tower, level: int) -> bool:
    """Return whether a level's rotation on every qubit preserves a tower, with a correction."""
    checks = gf2.ones(len(tower.stabilizers))
    for chosen, product in row_products(tower.generators, level):
        if not chosen & checks:  # the sets that start with a check come first
            break
        if product.bit_count() & 1:
            return False
    return True


class ColumnCode(NamedTuple):
    """A code by its columns, whose low ``k`` bits are logical and whose others are checks."""

    k: int
    columns: tuple[int, ...]

    @classmethod
    def of(cls, tower: Tower) -> ColumnCode:
        """Return the columns of a tower, without its shift."""
        rows = [*tower.logicals, *tower.stabilizers]
        return cls(len(tower.logicals), tuple(gf2.transpose(rows, tower.length)))

    @property
    def length(self) -> int:
        """The number of qubits."""
        return len(self.columns)

    @property
    def height(self) -> int:
        """The number of rows, some of which may be zero or dependent."""
        return max(self.k, max(self.columns, default=0).bit_length())

    def rows(self) -> list[int]:
        """Return the logical rows, and then the checks."""
        return gf2.transpose(self.columns, self.height) if self.height else []

    def tower(self) -> Tower:
        """Return the tower, without the checks that depend on others."""
        rows = self.rows()
        return Tower(self.length, tuple(gf2.independent(rows[self.k :])), tuple(rows[: self.k]))

    def tidied(self) -> ColumnCode:
        """Return the code without zero columns, equal pairs and dependent checks."""
        return ColumnCode.of(ColumnCode(self.k, cancelled(self.columns)).tower())

    def mapped(self, images: Sequence[int], k: int) -> ColumnCode:
        """Return the code on k logical qubits in which logical bit i has become ``images[i]``."""
        logical = gf2.ones(self.k)
        columns = (gf2.combine(images, x & logical) | x >> self.k << k for x in self.columns)
        return ColumnCode(k, tuple(columns))

    def beside(self, other: ColumnCode) -> ColumnCode:
        """Return both codes on the same logical qubits, each with its own checks: tensors add."""
        logical, height = gf2.ones(self.k), self.height
        moved = (x & logical | x >> self.k << height for x in other.columns)
        return ColumnCode(self.k, (*self.columns, *moved))

    def tensor(self, level: int) -> Tensor:
        """Return the tensor of all the rows."""
        products = row_products(self.rows(), level)
        odd = frozenset(chosen for chosen, word in products if word.bit_count() & 1)
        return Tensor(level, self.k, odd)


class Tensor(NamedTuple):
    """The sets of at most ``level`` rows that overlap oddly, as words; k rows are logical."""

    level: int
    k: int
    odd_sets: frozenset[int]

    def expansion(self) -> ColumnCode:
        """Return columns with this tensor: all the nonzero parities of the rows of each set."""
        units = ([1 << row for row in gf2.support(rows)] for rows in sorted(self.odd_sets))
        return ColumnCode(self.k, cancelled(itertools.chain.from_iterable(map(gf2.span, units))))

    def contractions(self) -> dict[int, int]:
        """Return, for sets of fewer than ``level`` rows, the rows that meet their product oddly."""
        found: dict[int, int] = {}
        for rows in sorted(self.odd_sets):
            for row in gf2.support(rows):
                if others := rows ^ 1 << row:
                    found[others] = found.get(others, 0) | 1 << row
            if rows.bit_count() < self.level:
                found[rows] = found.get(rows, 0) | rows
        return found

    def essential(self) -> tuple[Tensor, list[int]]:
        """Return the tensor on as few rows as possible, and the ``images`` that map it back.

        No sum of those rows is idle. So in any code with that tensor the logical rows are
        independent modulo the checks, and the X distance is at least the Z distance.
        """
        images = list(gf2.Basis(self.contractions().values()))
        pivots = [gf2.lowest(image) for image in images]
        place = {row: index for index, row in enumerate(pivots)}
        kept = (rows for rows in self.odd_sets if not rows & ~gf2.from_support(pivots))
        odd = frozenset(gf2.from_support(place[r] for r in gf2.support(rows)) for rows in kept)
        return Tensor(self.level, len(images), odd), images
