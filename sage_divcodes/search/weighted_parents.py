"""The divisible codes that the search punctures: Reed-Muller codes with weighted variables.

A weighted code holds the monomials whose variables weigh at most its order. When l times the
order is below the total weight, no l monomials cover every variable, so 2^l divides each word's
weight. Unequal weights give more dimensions for a smaller dual distance. The magic-state factory
catalogue credits their use for puncturing to Wills.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra.monomials import monomial_words

LIGHT_AND_HEAVY = ((1, 2), (1, 3), (1, 4), (2, 3))
MOST_HEAVY = 3


class Parent(NamedTuple):
    """A weighted Reed-Muller code."""

    order: int
    weights: Sequence[int]

    @property
    def length(self) -> int:
        """The number of points."""
        return 1 << len(self.weights)

    @property
    def dual_distance(self) -> int:
        """Two to the least degree of a monomial that the code lacks."""
        heaviest = itertools.accumulate(sorted(self.weights, reverse=True))
        return 2 << sum(weight <= self.order for weight in heaviest)

    def rows(self) -> list[int]:
        """Return the monomials, in Sage's Reed-Muller order."""
        m = len(self.weights)
        monomials = (s for size in range(m + 1) for s in itertools.combinations(self.weights, size))
        return [w for w, s in zip(monomial_words(m, 0, m), monomials) if sum(s) <= self.order]


def parents(variables: int, level: int) -> list[Parent]:
    """Return the largest code with divisor 2^level that was tried, for each dual distance."""
    tried = []
    for count, (light, heavy) in itertools.product(range(MOST_HEAVY + 1), LIGHT_AND_HEAVY):
        weights = [light] * (variables - count) + [heavy] * count
        order = (sum(weights) - 1) // level
        # A heavy variable that joins no light one leaves twin points, and room for few punctures.
        if not count or light + heavy <= order:
            tried.append(Parent(order, weights))
    sizes = {index: len(parent.rows()) for index, parent in enumerate(tried)}
    kept: list[Parent] = []
    for index in sorted(sizes, key=lambda i: (-sizes[i], -tried[i].dual_distance)):
        if tried[index].dual_distance > (kept[-1].dual_distance if kept else 2):
            kept.append(tried[index])
    return kept
