"""What a transversal gate makes of X errors that reach it, on the logical plus state.

For a gate U of level 3, U X^e = X^e U D with D a product of S gates on e. The state D|+> is a
stabilizer state on the words of C1. So, when it is measured in the X basis, the flips z of the
generators are uniform among those with z.c = D(c)/2 for each word c in the radical of the form
|a & b & e| mod 2. Here D(c) counts quarter turns. This is exact, interference included.

Past level 3, D is not Clifford, and each amplitude is summed over the words of C1 instead. The
sum is kept in the integers of a cyclotomic field, so that an amplitude of zero is exactly zero.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import capped, check_budget

MOST_CACHED = 1 << 18
SUMS = 20000  # about as many amplitudes as one design needs
STEP_SECONDS = 1e-8  # of such a sum: for eight words and one qubit, or for one root of unity


class Chances(NamedTuple):
    """The probabilities that no stabilizer is flipped, and that no generator is."""

    kept: float
    right: float


class RadicalWord(NamedTuple):
    """A word c of the radical, as a ``selection`` of the generators, with D(c)/2 mod 2."""

    selection: int
    value: int
    is_stabilizer: bool


class CliffordBranches:
    """A gate of level 3 or less that turns qubit q by ``phases[q]``, on a tower with y = 0."""

    def __init__(self, tower: Tower, phases: Sequence[Fraction]) -> None:
        self.tower = tower
        # The low bit and the next bit of each qubit's power of T.
        powers = [int(8 * phase) for phase in phases]
        self._odd = gf2.from_support(q for q, power in enumerate(powers) if power & 1)
        self._half = gf2.from_support(q for q, power in enumerate(powers) if power & 2)
        self._size = size = len(tower.generators)
        # Each qubit's share of the form: the outer product of its column, row after row.
        self._squares = [sum(c << size * i for i in gf2.support(c)) for c in tower.columns]
        self._radical = functools.lru_cache(MOST_CACHED)(self._find_radical)

    def _find_radical(self, error: int) -> tuple[list[RadicalWord], float]:
        """Return a basis of the radical, and the chance of each syndrome that it allows.

        The words in C2 come first, and the others are independent modulo C2.
        """
        pivots: dict[int, tuple[int, int, int]] = {}
        form, mask = gf2.combine(self._squares, error & self._odd), gf2.ones(self._size)
        stabilizers, radical = len(self.tower.stabilizers), []
        for index, word in enumerate(self.tower.generators):
            row, selection = form >> self._size * index & mask, 1 << index
            while row & -row in pivots:
                other_row, other_selection, other_word = pivots[row & -row]
                row ^= other_row
                selection ^= other_selection
                word ^= other_word
            if row:
                pivots[row & -row] = row, selection, word
                continue
            word &= error
            half_turns = (word & self._odd).bit_count() // 2 + (word & self._half).bit_count()
            radical.append(RadicalWord(selection, half_turns & 1, index < stabilizers))
        return radical, 0.5 ** (stabilizers - sum(word.is_stabilizer for word in radical))

    def chances(self, error: int, flips: int) -> Chances:
        """Return the chances after an X error; they are 0 or powers of two, and so are exact.

        ``flips`` marks the generators that Z errors and faulty measurements flip besides.
        """
        radical, kept = self._radical(error)
        for word in radical:
            if gf2.dot(word.selection, flips) != word.value:
                return Chances(0.0 if word.is_stabilizer else kept, 0.0)
        return Chances(kept, 0.5 ** (self._size - len(radical)))


class SummedBranches:
    """The same for a gate of any level."""

    def __init__(self, tower: Tower, phases: Sequence[Fraction]) -> None:
        self.tower, self._order = tower, max(phase.denominator for phase in phases)
        size = capped(2 ** len(tower.generators))
        work = (size * (tower.length + 4 ** len(tower.logicals)) / 8 + self._order) * SUMS
        check_budget("following faults through a gate past level 3", seconds=STEP_SECONDS * work)
        self._turns = [int(-2 * phase * self._order) for phase in phases]
        self._roots = np.exp(2j * np.pi * np.arange(self._order // 2) / self._order) / size
        self._words = np.arange(int(size))
        self._parities = np.array(gf2.span([1] * len(tower.generators)))

    def chances(self, error: int, flips: int) -> Chances:
        """Return the chances after an X error, as ``CliffordBranches`` does."""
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
        return Chances(sum(found), found[0])


Branches = CliffordBranches | SummedBranches


def branches_of(tower: Tower, phases: Sequence[Fraction]) -> Branches:
    """Return the quicker of the two that applies. Each denominator is a power of two."""
    clifford = all(phase.denominator <= 8 for phase in phases)
    return (CliffordBranches if clifford else SummedBranches)(tower, phases)
