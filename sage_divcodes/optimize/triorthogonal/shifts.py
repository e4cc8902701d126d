"""One permutation of columns acting on words, for searches that keep a code invariant under it."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.permutations import cycles
from sage_divcodes.algebra.sagemath import F2, PolynomialRing


class Shift:
    """A permutation of columns, which moves words a byte at a time."""

    def __init__(self, images: Sequence[int]) -> None:
        self.images = list(images)
        units = [1 << image for image in images]
        self._tables = [gf2.span(units[start : start + 8]) for start in range(0, len(units), 8)]

    def __call__(self, word: int) -> int:
        parts = word.to_bytes(len(self._tables), "little")
        return sum(map(list.__getitem__, self._tables, parts))

    def orbit(self, word: int, count: int) -> list[int]:
        """Return the word and its images, ``count`` in all."""
        words = [word]
        while len(words) < count:
            words.append(self(words[-1]))
        return words

    def times(self, polynomial: int, word: int) -> int:
        """Apply a polynomial in the permutation, given as its word of coefficients."""
        return gf2.combine(self.orbit(word, polynomial.bit_length()), polynomial)

    @functools.cached_property
    def cycles(self) -> list[list[int]]:
        """The cycles, each in its order."""
        return cycles(self.images)

    @functools.cached_property
    def order(self) -> int:
        """The order of the permutation."""
        return math.lcm(*map(len, self.cycles))

    def power(self, exponent: int) -> Shift:
        """Return a power of the permutation."""
        images = {c[i]: c[(i + exponent) % len(c)] for c in self.cycles for i in range(len(c))}
        return Shift([images[column] for column in range(len(images))])


@functools.cache
def factors(size: int) -> tuple[int, ...]:
    """Return the irreducible factors of x^size - 1 with repeats, as words of coefficients."""
    found = (PolynomialRing(F2, "x").gen() ** size - 1).factor()
    return tuple(
        sorted(gf2.from_support(map(int, f.exponents())) for f, e in found for _ in range(e))
    )


def random_shifts(
    generators: Sequence[Sequence[int]], length: int, rng: random.Random
) -> Iterator[Shift]:
    """Yield powers of the steps of a random walk in a group, without end."""
    pool = [list(range(length)), *map(list, generators)] * 3
    while True:
        for _ in range(10):
            i, j = rng.sample(range(len(pool)), 2)
            pool[i] = [pool[j][image] for image in pool[i]]
        shift = Shift(pool[i])
        odd = shift.power(shift.order & -shift.order)  # orbits of odd size do better
        shift = rng.choice((shift, odd, odd))
        yield shift.power(rng.choice([e for e in range(1, 64) if shift.order % e == 0][:-1] or [1]))
