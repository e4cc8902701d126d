"""Cyclic towers by their exponents, and McEliece's test on them.

The code of a set of exponents is spanned by the checks of those zeros. The phase 1/2^l on every
qubit preserves a tower when no l exponents of C1 or fewer, one of them from C2, sum to zero.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.classical import cyclic


class Exponents:
    """The cyclotomic cosets of a length. A set of them is a word, and bit 0 is the coset {0}."""

    def __init__(self, length: int, level: int) -> None:
        self.length, self.cosets, self.level = length, cyclic.cosets(length), level
        self._place = {e: index for index, coset in enumerate(self.cosets) for e in coset}
        self._sums = [[self.of(a[0] + e for e in b) for b in self.cosets] for a in self.cosets]
        self._multipliers = [
            [self.of([unit * coset[0]]) for coset in self.cosets]
            for unit in cyclic.multipliers(length)
        ]
        self.singles = [1 << index for index in range(len(self.cosets))]
        self.allows = functools.cache(self._allows)

    def of(self, exponents: Iterable[int]) -> int:
        """Return the set of the cosets that hold these exponents."""
        return gf2.from_support({self._place[exponent % self.length] for exponent in exponents})

    def has_zero_sum(self, c2: int, c1: int, most: int) -> bool:
        """Return whether at most so many exponents, the first from ``c2``, sum to zero."""
        steps, sums, fresh = gf2.support(c1), c2, c2
        for _ in range(most - 1):
            before = sums
            for row in map(self._sums.__getitem__, gf2.support(fresh)):
                for step in steps:
                    sums |= row[step]
            if not (fresh := sums ^ before):
                break
        return bool(most and sums & 1)

    def _allows(self, c2: int, c1: int) -> bool:
        return not self.has_zero_sum(c2, c1, self.level)

    def images(self, members: int) -> list[int]:
        """Return the image of a set under each multiplier, which only permutes the qubits."""
        return [gf2.combine(images, members) for images in self._multipliers]

    def is_least(self, members: int) -> bool:
        """Return whether no multiplier gives a smaller set."""
        return all(gf2.combine(images, members) >= members for images in self._multipliers)

    def subgroups(self) -> Iterator[int]:
        """Yield the subgroups of Z/n without 0, the largest first: they leave least to list."""
        for step in range(2, self.length + 1):
            if self.length % step == 0:
                yield self.of(range(step, self.length, step))

    def leaders(self, members: int) -> list[int]:
        """Return the least exponent of each coset."""
        return [self.cosets[index][0] for index in gf2.support(members)]

    def size(self, members: int) -> int:
        """Return the dimension of the code with these exponents."""
        return sum(len(self.cosets[index]) for index in gf2.support(members))
