"""The towers of decreasing monomial codes, whole or punctured.

A product of monomials in d variables weighs 2^(m - d). So 2^l divides the coset divisor when each
product of j ≤ l monomials, one of them from C2, leaves at least l - j + 1 variables out.

The distances are those that ``analysis.distance.footprint`` proves. A logical of degree d has
an X operator of weight 2^(m - d) and a Z operator of weight 2^d. A punctured tower has the constant
among its logicals, and loses 1 from the distances of C1 and of C2^⊥.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.monomial_order import (
    all_below,
    greatest,
    in_sage_order,
    monomial_text,
)
from sage_divcodes.display.cells import Cell
from sage_divcodes.families.monomial_codes import monomial_tower
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.search.surveys.family import SET_SECONDS, Bounds, Pair, Wanted
from sage_divcodes.search.surveys.hereditary import estimated_count, maximal_supersets, supersets

CLOSURE_SECONDS = 2e-7  # for each pair of monomials, to find which is below which
CONSTANT = 1  # the set that holds the monomial 1 alone


class MonomialTowers:
    """A ``Family``. Bit i of a set is the monomial whose variables are the bits of i."""

    def __init__(self, length: int, level: int) -> None:
        self._m, self._level = (length - 1).bit_length(), level
        if length < 2 or (1 << self._m) - length > 1:
            raise ValueError(f"a monomial tower has length 2^m or 2^m - 1, not {length}")
        self._punctured = length < 1 << self._m
        check_budget("ordering the monomials", seconds=CLOSURE_SECONDS * length**2)
        self._closures = [gf2.from_support(all_below([i])) for i in range(1 << self._m)]
        self.columns = ["C2", "C1"]
        self.note = (
            "Each code is named by its greatest monomials, which qcodes.MonomialCode takes with "
            f"decreasing=True{' and punctured=True' * self._punctured}."
        )
        self._maximal_factors = functools.cache(self._undivided)

    def _undivided(self, members: int) -> list[int]:
        """Return the members that divide no other, which are all that a product needs."""
        return [
            monomial
            for monomial in gf2.support(members)
            if not any(
                members >> (monomial | 1 << i) & 1 for i in range(self._m) if not monomial >> i & 1
            )
        ]

    def _allows(self, inner: int, outer: int) -> bool:
        products, factors = set(self._maximal_factors(inner)), self._maximal_factors(outer)
        for spare in range(self._level, 0, -1):
            if max(map(int.bit_count, products)) > self._m - spare:
                return False
            if spare > 1:
                products = {product | factor for product in products for factor in factors}
        return True

    def _x_distance(self, pair: Pair) -> int:
        words = pair.outer if self._punctured else pair.outer ^ pair.inner
        return (1 << self._m - max(map(int.bit_count, gf2.support(words)))) - self._punctured

    def _z_distance(self, pair: Pair) -> int:
        outside = gf2.ones(1 << self._m) if self._punctured else pair.outer
        return (1 << min(map(int.bit_count, gf2.support(outside ^ pair.inner)))) - self._punctured

    def inners(self, wanted: Wanted) -> list[int]:
        """Return each C2, with the constant, which a punctured tower then leaves to C1."""

        def allowed(both: int) -> bool:
            return self._allows(both, both)

        def check_count(count: float) -> None:
            # Each C2 is then tested against each monomial, at the least.
            seconds = SET_SECONDS * count * len(self._closures)
            check_budget("this survey", seconds=seconds, instead="ask for a higher level")

        check_count(estimated_count(CONSTANT, self._closures, allowed))
        found = []
        for inner in supersets(CONSTANT, self._closures, allowed):
            found.append(inner)
            check_count(len(found))
            wanted.deadline.check()
        return found[self._punctured :]

    def estimated_towers(self, inner: int) -> float:
        return estimated_count(inner, self._closures, functools.partial(self._allows, inner))

    def outers(self, inner: int, wanted: Wanted) -> Iterator[int]:
        def is_tower(outer: int) -> bool:
            pair = Pair(inner, outer)
            if outer == inner and not self._punctured:
                return False
            return min(self._x_distance(pair), self._z_distance(pair)) >= wanted.distance

        def allowed(outer: int) -> bool:
            wanted.deadline.check()
            return self._allows(inner, outer) and (wanted.distance == 1 or is_tower(outer))

        grow = maximal_supersets if wanted.maximal else supersets
        return filter(is_tower, grow(inner, self._closures, allowed))

    def tower(self, pair: Pair) -> Tower:
        inner = pair.inner ^ CONSTANT if self._punctured else pair.inner
        stabilizers, logicals = (in_sage_order(gf2.support(s)) for s in (inner, pair.outer ^ inner))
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
