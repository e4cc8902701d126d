"""Make a physical gate light, by a seeded local search over the gates that act as the identity."""

from __future__ import annotations

import itertools
import random
from collections.abc import Sequence

import numpy as np

# In entries examined, so that the result is the same on every machine.
DESCENT_WORK = 3e8
RESTART_WORK = 1e6
CALL_WORK = 2000  # what NumPy takes to start on a batch
BATCH = 256
KICK = 3  # random moves before each restart
TERM_COST, NON_CLIFFORD_COST = 8, 16  # for each qubit of a term; a phase with no short name adds 1


class _Descent:
    def __init__(self, moves: np.ndarray, sizes: Sequence[int], level: int) -> None:
        kind, modulus = moves.dtype.type, 2**level
        self.mask, self.work = kind(modulus - 1), 0
        # A term is Clifford when its coefficient has none of these bits.
        self._fine = np.array(
            [(2 ** max(0, level + s - 3) - 1) % modulus for s in sizes], dtype=kind
        )
        self._weights = np.array(sizes, dtype=np.float64)
        signed = (sign * 2**e % modulus for e in range(level) for sign in (1, -1))
        self.factors = [kind(f) for f in (range(1, modulus) if level <= 3 else sorted({*signed}))]
        self._moves = moves

    def cost(self, rows: np.ndarray) -> np.ndarray:
        """Count terms, the wide and non-Clifford ones for more; ties go to T and T† over T^3."""
        used, fine = rows != 0, rows & self._fine != 0
        unnamed = fine & (rows != 1) & (rows != self.mask)
        costs = TERM_COST * used.view(np.uint8) + NON_CLIFFORD_COST * fine.view(np.uint8) + unnamed
        return costs @ self._weights

    def _batches(self) -> itertools.product[tuple[Sequence[np.unsignedinteger], int]]:
        together = len(self._moves) * len(self.factors) <= BATCH
        groups = [self.factors] if together else [[factor] for factor in self.factors]
        return itertools.product(groups, range(0, len(self._moves), BATCH))

    def descend(self, row: np.ndarray) -> tuple[float, np.ndarray]:
        """Add multiples of single moves while that helps."""
        best, improved = self.cost(row), True
        while improved:
            improved = False
            for factors, start in self._batches():
                steps = np.concatenate([f * self._moves[start : start + BATCH] for f in factors])
                while self.work < DESCENT_WORK:
                    trials = (row + steps) & self.mask
                    costs = self.cost(trials)
                    self.work += trials.size + CALL_WORK
                    if costs.min() >= best:
                        break
                    row, best, improved = trials[costs.argmin()], costs.min(), True
        return float(best), row


def lighten(row: np.ndarray, moves: np.ndarray, sizes: Sequence[int], level: int) -> np.ndarray:
    """Return ``row`` plus a sum of ``moves``; entry j is a phase controlled on sizes[j] qubits."""
    if not len(moves):
        return row
    search, choices = _Descent(moves, sizes, level), random.Random(0)
    best, row = search.descend(row)
    while search.work < RESTART_WORK:
        kicked = row
        for _ in range(KICK):
            kicked = kicked + choices.choice(search.factors) * moves[choices.randrange(len(moves))]
        cost, found = search.descend(kicked & search.mask)
        if cost < best:
            best, row = cost, found
    return row
