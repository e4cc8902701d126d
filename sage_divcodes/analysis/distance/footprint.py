"""A bound for codes whose positions are the points of GF(2)^m, from their leading monomials.

Split a word into halves (u | v). Either u + v is not zero, and the word weighs at least as much as
u + v, or it is (u | u), and weighs twice as much as u. That is Plotkin's argument, and m rounds of
it are done here at once:

1. Replace (u | v) by (u + v | v), and go on inside each half. Bit p of the result is the word's
   coefficient on the *cube* of p: the 2^|p| points whose ones are among those of p. The cubes are
   the monomials in the functions 1 + x_i.
2. A word whose lowest coefficient is at p weighs at least 2^|p|. So the pivots of one elimination
   bound a whole code. This is known as the footprint bound.
3. Call a set of cubes *closed* if it holds each larger cube too. Step 2 stays true when the
   coefficients in a closed set are ignored, since u and v then differ by ignored cubes only. That
   takes light stabilizers out of the bound.

The bound holds for any rows at all. For Reed-Muller and decreasing monomial towers a cube meets it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words

MOST_CUBES = 1024  # that are tried as witnesses


class Footprint:
    """The words of span(trivial, logicals) outside span(trivial), on the 2^m points in order."""

    def __init__(self, m: int, trivial: Sequence[int], logicals: Sequence[int]) -> None:
        self._m = m
        # For each variable, the points at which it is 0.
        self._zero_sides = [word ^ gf2.ones(1 << m) for word in coordinate_words(m)]
        self._trivial = gf2.Basis(map(self._transformed, trivial))
        self._logicals = [self._transformed(row) for row in logicals]

    def _transformed(self, word: int) -> int:
        """Return the coefficients of a word, or the word of some coefficients."""
        for variable, zero_side in enumerate(self._zero_sides):
            word ^= word >> (1 << variable) & zero_side
        return word

    @cached_property
    def _whole(self) -> gf2.Basis:
        return gf2.Basis([*self._trivial, *self._logicals])

    def _hull(self) -> int:
        """Return the least closed set whose span holds the trivial words."""
        cubes = 0
        for row in self._trivial:
            cubes |= row
        for variable, zero_side in enumerate(self._zero_sides):
            cubes |= (cubes & zero_side) << (1 << variable)
        return cubes

    def _interior(self) -> int:
        """Return the largest closed set of cubes that are all trivial."""
        cubes = sum(row for row in self._trivial if row.bit_count() == 1)
        for variable, zero_side in enumerate(self._zero_sides):
            cubes &= cubes >> (1 << variable) | ~zero_side
        return cubes

    def _leaders(self, closed: int) -> list[int]:
        """Return cubes such that each logical weighs at least as much as one of them."""
        trivial_outside = [rest for row in self._trivial if (rest := row & ~closed)]
        outside = gf2.Basis([*trivial_outside, *(row & ~closed for row in self._logicals)])
        leaders = list(outside.rows)
        if len(outside) < gf2.rank(trivial_outside) + len(self._logicals):
            # Some logical is made of ignored cubes alone, so it needs a leader among them.
            leaders += [cube for cube in self._whole.rows if closed >> cube & 1]
        return sorted(leaders, key=int.bit_count)

    @cached_property
    def _best_leaders(self) -> list[int]:
        choices = map(self._leaders, sorted({self._interior(), self._hull()}))
        return max(choices, key=lambda leaders: leaders[0].bit_count())

    def bound(self) -> int:
        """Return a lower bound on the weight of a logical."""
        return 1 << self._best_leaders[0].bit_count()

    def light_logicals(self) -> Iterator[int]:
        """Yield the leading cubes that are logicals, the lightest first, each before its opposite.

        A cube holds the point 0. Its opposite is a monomial in the x_i, and does not.
        """
        for cube in self._best_leaders[:MOST_CUBES]:
            word = self._transformed(1 << cube)
            for moved in (word, word << (cube ^ gf2.ones(self._m))):
                coefficients = self._transformed(moved)
                if coefficients in self._whole and coefficients not in self._trivial:
                    yield moved
