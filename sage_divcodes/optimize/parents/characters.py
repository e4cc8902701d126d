"""Parents from the characters of an abelian group of odd order, over GF(2) or GF(4).

The group is a product of cyclic groups. Its elements and its characters are both numbered by
their digits, the last running fastest. Stored recipes depend on that, and on ``root_powers``.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic


@dataclass(frozen=True)
class Characters:
    """The characters of a product of cyclic groups, and their orbits under powers of ``field``."""

    orders: tuple[int, ...]
    field: int = 2

    @property
    def size(self) -> int:
        """The order of the group."""
        return math.prod(self.orders)

    @property
    def width(self) -> int:
        """The number of columns for each element, and of rows for each character."""
        return self.field // 2

    @property
    def length(self) -> int:
        """The length of a parent: the columns of each element, then those of the extra point."""
        return self.width * (self.size + 1)

    @cached_property
    def digits(self) -> np.ndarray:
        """A row of digits for each element."""
        return np.indices(self.orders).reshape(len(self.orders), -1).T

    def number(self, digits: np.ndarray) -> np.ndarray:
        """Return the numbers of elements whose digits, in any residue, lie along the last axis."""
        return np.ravel_multi_index(tuple(np.moveaxis(digits, -1, 0)), self.orders, mode="wrap")

    @cached_property
    def leader_of(self) -> np.ndarray:
        """For each character, the least member of its orbit."""
        least, step = np.arange(self.size), self.number(self.field * self.digits)
        for _ in range(self.size.bit_length()):  # each pass doubles the stretch that is seen
            least, step = np.minimum(least, least[step]), step[step]
        return least

    def members(self, leaders: Iterable[int]) -> np.ndarray:
        """Return the characters in the orbits of these, with the trivial one."""
        return np.flatnonzero(np.isin(self.leader_of, self.leader_of[[0, *leaders]]))

    def third(self, a: int, others: np.ndarray) -> np.ndarray:
        """Return, for each b, the c with 2a + b + c = 0."""
        return self.number(-2 * self.digits[a] - self.digits[others])

    def clash(self, leaders: Sequence[int]) -> tuple[int, int, int] | None:
        """Return characters with 2a + b + c = 0, not all trivial, or ``None`` for a parent."""
        members = self.members(leaders)
        for a in (*leaders, 0):
            thirds = self.third(a, members)
            for b, c in zip(members.tolist(), thirds.tolist()):
                if (a or b) and c in members:
                    return a, b, c
        return None

    def is_disguised_sum(self, leaders: Sequence[int]) -> bool:
        """Return whether, but for the constants, the code is a direct sum of shorter ones.

        That is so when adding some character, or over GF(4) doubling, keeps the set.
        """
        members = self.members(leaders)[1:]
        digits = self.digits[members]
        moved = self.number(digits[None] + (digits[1:] - digits[:1])[:, None])
        if np.isin(moved, members).all(axis=1).any():
            return True
        return self.field == 4 and bool(np.isin(self.number(2 * digits), members).all())

    def rows(self, leader: int) -> list[int]:
        """Return a basis of the words that the orbit of a nontrivial character contributes."""
        exponent = math.lcm(*self.orders, self.field - 1)
        powers = cyclic.root_powers(exponent)
        logs = self.digits @ (self.digits[leader] * [exponent // order for order in self.orders])
        if self.field == 4:  # the value times each of the two cube roots of 1
            logs = (logs[:, None] + [exponent // 3, 2 * exponent // 3]).ravel()
        columns = [powers[log] for log in (logs % exponent).tolist()]
        return gf2.independent(gf2.transpose(columns, len(cyclic.coset(exponent, 1))))

    def tower(self, leaders: Iterable[int]) -> Tower:
        """Return the code of these orbits and of the constants, as a tower with no logicals."""
        distinct = [a for a in dict.fromkeys(self.leader_of[list(leaders)].tolist()) if a]
        constant = gf2.ones(self.length) // gf2.ones(self.width)
        rows = [row for leader in distinct for row in self.rows(leader)]
        return Tower(self.length, (*rows, *(constant << i for i in range(self.width))), ())

    def affine_map(self, factor: int, shift: int = 0) -> list[int]:
        """Return the permutation of columns by g -> factor g + shift.

        It preserves every parent when ``factor`` is a power of ``field``.
        """
        images = [*self.number(factor * self.digits + self.digits[shift]).tolist(), self.size]
        return [self.width * image + i for image in images for i in range(self.width)]
