"""What a transversal gate makes of X errors that reach it, on the logical plus state.

For a gate U of level 3, U X^e = X^e U D with D a product of S gates on e. The state D|+> is a
stabilizer state on the words of C1. So, when it is measured in the X basis, the flips z of the
generators are uniform among those with z.c = D(c)/2 for each word c in the radical of the form
|a & b & e| mod 2. Here D(c) counts quarter turns. This is exact, interference included.

Past level 3, D is not Clifford, and each amplitude is summed over the words of C1 instead. The
sum is kept in the integers of a cyclotomic field, so that an amplitude of zero is exactly zero.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import capped, check_budget

MOST_CACHED = 1 << 18
SUMS = 20000  # about as many amplitudes as one design needs


class CliffordBranches:
    """A gate of level 3 or less that turns qubit q by ``phases[q]``, on a tower with y = 0."""

    def __init__(self, tower: Tower, phases: Sequence[Fraction]) -> None:
        self.tower = tower
        self._odd = gf2.from_support(q for q, phase in enumerate(phases) if 4 % phase.denominator)
        self._half = gf2.from_support(q for q, phase in enumerate(phases) if 8 * phase % 4 >= 2)
        self._size = size = len(tower.generators)
        self._squares = [sum(c << size * i for i in gf2.support(c)) for c in tower.columns]
        self._known: dict[int, tuple[list[tuple[int, int]], int]] = {}

    def _constraints(self, error: int) -> tuple[list[tuple[int, int]], int]:
        """Return a basis of the radical, each with its D(c)/2, and how many stay in C2.

        Those in C2 come first, and the others are independent modulo C2.
        """
        pivots: dict[int, tuple[int, int, int]] = {}
        form, mask = gf2.combine(self._squares, error & self._odd), gf2.ones(self._size)
        found, inside = [], 0
        for index, word in enumerate(self.tower.generators):
            row, selection = form >> self._size * index & mask, 1 << index
            while row and (pivot := pivots.get(row & -row)):
                row, selection, word = row ^ pivot[0], selection ^ pivot[1], word ^ pivot[2]
            if row:
                pivots[row & -row] = row, selection, word
                continue
            word &= error
            half_turns = (word & self._odd).bit_count() // 2 + (word & self._half).bit_count()
            found.append((selection, half_turns & 1))
            inside += index < len(self.tower.stabilizers)
        return found, inside

    def chances(self, error: int, flips: int) -> tuple[float, float]:
        """Return the probabilities that no stabilizer is flipped, and that no generator is.

        ``flips`` marks the generators that Z errors and faulty measurements flip besides. Both
        results are 0 or powers of two, and so are exact.
        """
        if error not in self._known:
            if len(self._known) >= MOST_CACHED:
                self._known.clear()
            self._known[error] = self._constraints(error)
        constraints, inside = self._known[error]
        kept = 0.5 ** (len(self.tower.stabilizers) - inside)
        for index, (selection, value) in enumerate(constraints):
            if (selection & flips).bit_count() & 1 != value:
                return (0.0 if index < inside else kept), 0.0
        return kept, 0.5 ** (self._size - len(constraints))


class SummedBranches:
    """The same for a gate of any level."""

    def __init__(self, tower: Tower, phases: Sequence[Fraction]) -> None:
        self.tower, self._order = tower, max(phase.denominator for phase in phases)
        size = capped(2 ** len(tower.generators))
        work = (size * (tower.length + 4 ** len(tower.logicals)) / 8 + self._order) * SUMS
        check_budget("following faults through a gate past level 3", seconds=1e-8 * work)
        self._turns = [int(-2 * phase * self._order) for phase in phases]
        self._roots = np.exp(2j * np.pi * np.arange(self._order // 2) / self._order) / size
        self._words = np.arange(int(size))
        self._parities = np.array(gf2.span([1] * len(tower.generators)))

    def chances(self, error: int, flips: int) -> tuple[float, float]:
        """Return the probabilities that no stabilizer is flipped, and that no generator is."""
        tower, half = self.tower, self._order // 2
        turns = sum(
            self._turns[qubit] * self._parities[self._words & tower.columns[qubit]]
            for qubit in gf2.support(error)
        )
        found = []
        for logical in range(1 << len(tower.logicals)):
            signs = self._parities[self._words & (flips ^ logical << len(tower.stabilizers))]
            counts = np.bincount((turns + half * signs) % self._order, minlength=self._order)
            found.append(float(abs((counts[:half] - counts[half:]) @ self._roots)) ** 2)
        return sum(found), found[0]


Branches = CliffordBranches | SummedBranches


def branches_of(tower: Tower, phases: Sequence[Fraction]) -> Branches:
    """Return the quicker of the two that applies. Each denominator is a power of two."""
    clifford = all(phase.denominator <= 8 for phase in phases)
    return (CliffordBranches if clifford else SummedBranches)(tower, phases)
