"""The towers of decreasing monomial codes, whole or punctured.

A product of monomials in d variables weighs 2^(m - d). So 2^l divides the coset divisor when each
product of j ≤ l monomials, one of them from C2, leaves at least l - j + 1 variables out.
That is, no monomial of C2 times l - 1 factors, each from C1 or a single variable, holds every
variable. ``decreasing_sets`` lists the sets with that property.

The distances are those that ``analysis.distance.footprint`` proves. A logical of degree d has
an X operator of weight 2^(m - d) and a Z operator of weight 2^d. A punctured tower has the constant
among its logicals, and loses 1 from the distances of C1 and of C2^⊥.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.monomial_order import greatest, in_sage_order, monomial_text
from sage_divcodes.display.cells import Cell
from sage_divcodes.families.monomial_codes import monomial_tower
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.search.surveys.decreasing_sets import DecreasingSets, Growth
from sage_divcodes.search.surveys.family import Bounds, Pair, Wanted

SET_SECONDS = 8e-6  # to list one set of monomials
START_SECONDS = 2e-4  # to start the walk over one C2
CONSTANT = 1  # the set that holds the monomial 1 alone


def _check_c2_count(count: float) -> None:
    check_budget("this survey", seconds=START_SECONDS * count, instead="ask for a higher level")


class MonomialTowers:
    """A ``Family``. Bit i of a set is the monomial whose variables are the bits of i."""

    set_seconds = SET_SECONDS

    def __init__(self, length: int, level: int) -> None:
        self._m, self._level = (length - 1).bit_length(), level
        if length < 2 or (1 << self._m) - length > 1:
            raise ValueError(f"a monomial tower has length 2^m or 2^m - 1, not {length}")
        self._punctured = length < 1 << self._m
        check_budget("ordering the monomials", memory=length**2 / 4)
        self._sets = DecreasingSets(self._m)
        self.columns = ["C2", "C1"]
        self.note = (
            "Each code is named by its greatest monomials, which qcodes.MonomialCode takes with "
            f"decreasing=True{' and punctured=True' * self._punctured}."
        )
        if self._punctured:
            self.note += " The constant 1 is in C1, and not in C2."

    def _x_distance(self, pair: Pair) -> int:
        words = pair.c1 if self._punctured else pair.c1 ^ pair.c2
        return (1 << self._m - max(map(int.bit_count, gf2.support(words)))) - self._punctured

    def _z_distance(self, pair: Pair) -> int:
        outside = gf2.ones(1 << self._m) if self._punctured else pair.c1
        return (1 << min(map(int.bit_count, gf2.support(outside ^ pair.c2)))) - self._punctured

    def _least_degree(self, distance: int) -> int:
        """Return the least d for which 2^d points, less any that is punctured, are so many."""
        return (distance + self._punctured - 1).bit_length()

    def _too_light(self, distance: int) -> int:
        """Return the monomials that weigh less than the distance."""
        highest = self._m - self._least_degree(distance)
        return self._sets.of_degrees(range(max(highest + 1, 0), self._m + 1))

    def _smallest_c2(self, distance: int) -> Growth | None:
        """Return the monomials that every C2 needs for this Z distance, or ``None`` if none can."""
        degree = self._least_degree(distance)
        if degree > self._m:
            return None
        if self._punctured:
            needed, barred = self._sets.of_degrees(range(degree)), self._too_light(distance)
        else:
            # Every logical lies above x0···x(d-1), so the proper divisors of that are stabilizers.
            needed, barred = gf2.ones((1 << degree) - 1), 0
        growth = self._sets.growth(0, barred, CONSTANT, self._level - 1)
        for monomial in gf2.support(needed | CONSTANT):
            if not growth.undecided >> monomial & 1:
                return None
            growth = self._sets.grown(growth, monomial)
        return growth

    def c2_sets(self, wanted: Wanted) -> list[int]:
        """Return each C2, with the constant, which a punctured tower then leaves to C1."""
        if not (start := self._smallest_c2(wanted.distance)):
            return []
        _check_c2_count(self._sets.estimated_count(start))
        found = []
        for c2 in self._sets.supersets(start, wanted.deadline):
            if not (self._punctured and c2 == CONSTANT):
                found.append(c2)
            _check_c2_count(len(found))  # the estimate may have been low
        return found

    def _smallest_c1(self, c2: int, distance: int) -> Growth:
        barred = self._too_light(distance)
        if not self._punctured:
            barred |= self._sets.of_degrees(range(self._least_degree(distance)))
        if self._level == 1:  # which asks nothing of C1
            return self._sets.growth(c2, barred, first_factors=0, factors=0)
        return self._sets.growth(c2, barred, first_factors=c2, factors=self._level - 2)

    def estimated_towers(self, c2: int, distance: int) -> float:
        return self._sets.estimated_count(self._smallest_c1(c2, distance))

    def c1_sets(self, c2: int, wanted: Wanted) -> Iterator[int]:
        grow = self._sets.maximal_supersets if wanted.maximal else self._sets.supersets
        found = grow(self._smallest_c1(c2, wanted.distance), wanted.deadline)
        return (c1 for c1 in found if c1 != c2 or self._punctured)

    def tower(self, pair: Pair) -> Tower:
        c2 = pair.c2 ^ CONSTANT if self._punctured else pair.c2
        stabilizers, logicals = (in_sage_order(gf2.support(s)) for s in (c2, pair.c1 ^ c2))
        return monomial_tower(self._m, stabilizers, logicals, self._punctured)

    def definition(self, pair: Pair) -> list[Cell]:
        cells = []
        for members in pair:
            monomials = greatest(gf2.support(members))
            texts = [monomial_text(monomial) for monomial in monomials]
            formulas = ["".join(f"x_{{{i}}}" for i in gf2.support(m)) or "1" for m in monomials]
            cells.append(Cell(", ".join(texts), ", ".join(f"${f}$" for f in formulas), value=texts))
        return cells

    def distances(self, pair: Pair, seconds: float) -> tuple[Bounds, Bounds]:
        x, z = self._x_distance(pair), self._z_distance(pair)
        return Bounds(x, x), Bounds(z, z)
