"""List the decreasing sets of monomials whose products stay clear of the full monomial.

A monomial is the word of its variables, and a set of monomials is a word of 2^m bits. Only the
*full* monomial, of all m variables, has odd weight. So a monomial overlaps another oddly when it
holds every variable that the other lacks, and then we say that the two *clash*.

1. A ``Growth`` keeps the monomials that clash with a product of one member, of two, and so on.
   A new member counts once in a product, since x·x = x, so it updates each of these sets from the
   one before by a few shifts.
2. All that lies below a monomial is a smaller number. So the walk takes the least undecided
   monomial, and either adds it, or passes it over together with all that lies above it.
3. A set is maximal when each monomial that was passed over clashes in the end. A branch is left as
   soon as one would not clash even if all the undecided monomials joined.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words
from sage_divcodes.classical.monomial_order import just_below
from sage_divcodes.runtime.budget import Deadline
from sage_divcodes.search.surveys.hereditary import estimated_by_sizes

SAMPLES = 100  # of each size, in an estimate; with fewer, all of them often run into dead ends


class Growth(NamedTuple):
    """A decreasing set on its way to larger ones."""

    members: int
    undecided: int  # the monomials that may yet join
    clashes: tuple[int, ...]  # entry j is for the products with j factors from the members


class DecreasingSets:
    """The decreasing sets of monomials in m variables."""

    def __init__(self, m: int) -> None:
        self._m, monomials = m, range(1 << m)
        self._multiples = coordinate_words(m)  # of each variable
        self._variables = [gf2.support(monomial) for monomial in monomials]
        self._just_below = [gf2.from_support(set(just_below(monomial))) for monomial in monomials]
        self._above = [1 << monomial for monomial in monomials]
        for monomial in reversed(monomials):
            for lower in just_below(monomial):
                self._above[lower] |= self._above[monomial]
        self._of_degree = [
            gf2.from_support(monomial for monomial in monomials if monomial.bit_count() == degree)
            for degree in range(m + 1)
        ]

    def of_degrees(self, degrees: Iterable[int]) -> int:
        """Return the monomials of these degrees."""
        return sum(self._of_degree[degree] for degree in degrees if 0 <= degree <= self._m)

    def above(self, monomials: int) -> int:
        """Return the monomials with all that lie above them."""
        found = 0
        while rest := monomials & ~found:
            found |= self._above[gf2.lowest(rest)]
        return found

    def _times(self, clashes: int, monomial: int) -> int:
        """Return what clashes once the products may have this monomial as one more factor."""
        for variable in self._variables[monomial]:
            clashes |= (clashes & self._multiples[variable]) >> (1 << variable)
        return clashes

    def _with_factor(self, clashes: tuple[int, ...], monomial: int) -> tuple[int, ...]:
        pairs = itertools.pairwise(clashes)
        return clashes[0], *[more | self._times(fewer, monomial) for fewer, more in pairs]

    def _with_factors(self, clashes: tuple[int, ...], monomials: int) -> tuple[int, ...]:
        for monomial in gf2.support(self._undivided(monomials)):
            clashes = self._with_factor(clashes, monomial)
        return clashes

    def _undivided(self, monomials: int) -> int:
        """Drop each monomial that is another less one variable, as no product needs it."""
        divisors = 0
        for variable, multiples in enumerate(self._multiples):
            divisors |= (monomials & multiples) >> (1 << variable)
        return monomials & ~divisors

    def growth(self, members: int, barred: int, first_factors: int, factors: int) -> Growth:
        """Start from a set, to which no ``barred`` monomial, or one above it, is to be added.

        Nor is one that clashes with a product of one of ``first_factors`` and so many ``factors``
        more, each of them a member or a single variable.
        """
        full, first_clashes = self._of_degree[self._m], 0
        for monomial in gf2.support(self._undivided(first_factors)):
            first_clashes |= self._times(full, monomial)
        clashes = self._with_factors((first_clashes,) * (factors + 1), members | self._of_degree[1])
        outside = gf2.ones(1 << self._m) ^ members
        return Growth(members, outside & ~clashes[-1] & ~self.above(barred & outside), clashes)

    def grown(self, growth: Growth, monomial: int) -> Growth:
        """Add an undecided monomial, below which all are members."""
        clashes = self._with_factor(growth.clashes, monomial)
        undecided = (growth.undecided ^ 1 << monomial) & ~clashes[-1]
        return Growth(growth.members | 1 << monomial, undecided, clashes)

    def supersets(self, start: Growth, deadline: Deadline) -> Iterator[int]:
        """Yield the set, and each that it can grow to, once."""
        waiting = [start]
        while waiting:
            deadline.check()
            members, undecided, clashes = waiting.pop()
            yield members
            while undecided:
                monomial = gf2.lowest(undecided)
                waiting.append(self.grown(Growth(members, undecided, clashes), monomial))
                undecided &= ~self._above[monomial]

    def maximal_supersets(self, start: Growth, deadline: Deadline) -> Iterator[int]:
        """Yield those of ``supersets`` to which nothing can be added."""
        waiting = [(start, 0)]
        while waiting:
            deadline.check()
            growth, passed = waiting.pop()
            passed &= ~growth.clashes[-1]
            if passed and passed & ~self._with_factors(growth.clashes, growth.undecided)[-1]:
                continue
            if not growth.undecided:
                yield growth.members
                continue
            monomial = gf2.lowest(growth.undecided)
            without = growth._replace(undecided=growth.undecided & ~self._above[monomial])
            waiting += [(without, passed | 1 << monomial), (self.grown(growth, monomial), passed)]

    def estimated_count(self, start: Growth) -> float:
        """Estimate the number of ``supersets``."""

        # A sample is a growth, with the monomials that joined it and lie below no other.
        def larger(sample: tuple[Growth, int]) -> Iterator[tuple[tuple[Growth, int], int]]:
            growth, greatest = sample
            rest = growth.undecided
            while rest:
                monomial = gf2.lowest(rest)
                rest &= ~self._above[monomial]
                now_greatest = greatest & ~self._just_below[monomial] | 1 << monomial
                yield (self.grown(growth, monomial), now_greatest), now_greatest.bit_count()

        return estimated_by_sizes((start, 0), larger, SAMPLES)
