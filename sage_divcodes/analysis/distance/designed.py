"""The BCH bound, for checks that are seen to be those of a cyclic code or an extended one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import Outcome, Problem, ProofStep
from sage_divcodes.classical import cyclic
from sage_divcodes.runtime.budget import BudgetError

LONGEST = 2048


def bch_bound(length: int, zeros: Iterable[int]) -> int:
    """Return one more than the longest run of zeros, in steps prime to the length."""
    members, longest = set().union(*cyclic.cosets(length, zeros)), 0
    for step, *_ in cyclic.cosets(length):
        if math.gcd(step, length) == 1:
            cycle = "".join("01"[i * step % length in members] for i in range(length))
            longest = max(longest, *map(len, (2 * cycle).split("0")))
    return min(longest, length - 1) + 1


def _cyclic_bound(checks: Sequence[int], length: int) -> int:
    """Return the BCH bound of the code with these checks, or 1 if it is not cyclic."""
    basis, ones = gf2.Basis(checks), gf2.ones(length)
    if length < 3 or any((row << 1 | row >> length - 1) & ones not in basis for row in checks):
        return 1
    # The checks of one coset are a minimal cyclic code, so any one of them speaks for all.
    leaders = [orbit[0] for orbit in cyclic.cosets(length)]
    return bch_bound(length, [i for i in leaders if cyclic.check_rows(length, [i])[0] in basis])


class DesignedDistance:
    """A lower bound that takes no search. With a witness, it is often the whole proof."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @property
    def planning_seconds(self) -> float:
        """Estimate the time to test for a cyclic code."""
        p = self._problem
        if p.scale > 1 or p.length > LONGEST:
            return math.inf
        return 0 if "_bound" in vars(self) else 5e-4 + 1e-7 * p.length**2

    @cached_property
    def _bound(self) -> int:
        n, checks = self._problem.length, self._problem.checks()
        try:
            if n % 2:
                return _cyclic_bound(checks, n)
            # Puncture the first or the last point, where no word is on that point alone.
            bounds = [1]
            for point, shift in ((1, 1), (1 << n - 1, 0)):
                if pivot := next((row for row in checks if row & point), 0):
                    rows = [(row ^ pivot if row & point else row) >> shift for row in checks]
                    bounds.append(_cyclic_bound(rows, n - 1))
            return max(bounds)
        except BudgetError:
            return 1

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Offer the bound, if it is news."""
        if self._bound > weights[0]:
            lower = next((weight for weight in weights if weight >= self._bound), upper)
            yield ProofStep(1e-6, lower, lambda deadline: Outcome(max(lower, self._bound)))

    def count(self, distance: int) -> ProofStep | None:
        """Offer nothing."""
        return None
