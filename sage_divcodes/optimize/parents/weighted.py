"""Parents from monomials in weighted variables, and from four blocks.

A weighted code holds the monomials whose variables weigh at most its order. When l times the
order is below the total weight, no l monomials cover every variable, so 2^l divides each word's
weight. Unequal weights give more dimensions for a smaller dual distance. The magic-state factory
catalogue credits their use for puncturing to Wills.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import monomial_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.overlaps import products

HEAVIEST = 5  # of the weights that ``best_weights`` tries


class Weighted(NamedTuple):
    """A weighted Reed-Muller code."""

    order: int
    weights: Sequence[int]

    @classmethod
    def largest(cls, weights: Sequence[int], level: int = 3) -> Weighted:
        """Return the code of greatest order whose weights are multiples of 2^level."""
        return cls((sum(weights) - 1) // level, weights)

    @property
    def length(self) -> int:
        """The number of points."""
        return 1 << len(self.weights)

    @property
    def dimension(self) -> int:
        """The number of monomials."""
        counts = [1] + [0] * self.order
        for weight in self.weights:
            counts = [c + (counts[i - weight] if i >= weight else 0) for i, c in enumerate(counts)]
        return sum(counts)

    @property
    def dual_distance(self) -> int:
        """Two to the least degree of a monomial that the code lacks."""
        heaviest = itertools.accumulate(sorted(self.weights, reverse=True))
        return 2 << sum(weight <= self.order for weight in heaviest)

    @property
    def lightest_dual_words(self) -> int:
        """The number of dual words whose weight is the dual distance.

        They are flats. Those whose echelon directions lead with the variables of a lacking
        monomial are counted by the free entries of that echelon form, and by their translates.
        """
        weights, degree = sorted(self.weights), self.dual_distance.bit_length() - 1
        m = len(weights)
        return sum(
            1 << m - degree + sum(m - 1 - i - place for place, i in enumerate(reversed(chosen)))
            for chosen in itertools.combinations(range(m), degree)
            if sum(weights[i] for i in chosen) > self.order
        )

    @property
    def is_direct_sum(self) -> bool:
        """Whether the lightest variable multiplies every monomial of the others within the code."""
        return 2 * Weighted(self.order, sorted(self.weights)[1:]).dimension == self.dimension

    def rows(self) -> list[int]:
        """Return the monomials, in Sage's Reed-Muller order."""
        m = len(self.weights)
        top = sum(total <= self.order for total in itertools.accumulate(sorted(self.weights)))
        sets = (s for size in range(top + 1) for s in itertools.combinations(self.weights, size))
        return [w for w, s in zip(monomial_words(m, 0, top), sets) if sum(s) <= self.order]


@functools.cache
def best_weights(variables: int, level: int = 3) -> tuple[Weighted, ...]:
    """Return the weighted codes that no other beats in both dimension and lightest dual words.

    Every choice of weights up to ``HEAVIEST`` is tried, but for direct sums, whose punctures
    gain nothing on those of their parts. The largest dimension comes first.
    """
    choices = itertools.combinations_with_replacement(range(1, HEAVIEST + 1), variables)
    by_dimension: dict[int, list[Weighted]] = {}
    for weights in sorted(choices, key=sum):
        code = Weighted.largest(weights, level)
        if code.dual_distance > 2 and not code.is_direct_sum:
            by_dimension.setdefault(code.dimension, []).append(code)

    def merit(code: Weighted) -> tuple[int, int]:
        return code.dual_distance, -code.lightest_dual_words

    def front() -> Iterator[Weighted]:
        best = (0, 0)
        for dimension in sorted(by_dimension, reverse=True):
            farthest = max(code.dual_distance for code in by_dimension[dimension])
            if farthest >= best[0]:
                rivals = (c for c in by_dimension[dimension] if c.dual_distance == farthest)
                if merit(code := max(rivals, key=merit)) > best:
                    best = merit(code)
                    yield code

    return tuple(front())


def four_block_tower(rows: Sequence[int], length: int) -> Tower:
    """Return the parent spanned by (f, f, f, f), (0, a, 0, a) and (0, 0, a, a).

    Here a runs through a parent, and f through the words orthogonal to the products of two a's.
    """

    def placed(word: int, *blocks: int) -> int:
        return sum(word << block * length for block in blocks)

    spread = [placed(f, 0, 1, 2, 3) for f in gf2.kernel(products(rows), length)]
    halves = [placed(a, block, 3) for block in (1, 2) for a in rows]
    return Tower(4 * length, (*halves, *spread), ())
