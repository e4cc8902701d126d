"""The weight distribution of a coset, from a sweep that carries a polynomial for each state.

The counts are far longer than a machine word. So the sweep runs modulo several coprime numbers,
one to a thread, and the Chinese remainder theorem gives the exact counts.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sage_divcodes._kernels import trellis
from sage_divcodes.classical.trellis.order import HIGHEST_RANK, MAX_COLUMNS, Ordering, state_count
from sage_divcodes.classical.trellis.sections import sections
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import run_tasks

# In one sweep: for each coefficient of each state's polynomial, and for each state.
COEFFICIENT_SECONDS, STATE_SECONDS = 3.5e-10, 6e-9
SECTION_SECONDS = 2e-5  # to describe one bit of a position
REMAINDER_SECONDS = 5e-7  # to take one sweep's residue into one count
QUICK_RIVAL_SECONDS = 2e-3  # no order is sought against an enumeration this short
MODULUS_BITS = 31


def _moduli(dimension: int) -> list[int]:
    """Return coprime numbers below 2^31 whose product passes the number of words."""
    moduli, product, candidate = [], 1, 2**MODULUS_BITS - 1
    while product >> dimension + 1 == 0:
        if math.gcd(candidate, product) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 1
    return moduli


def _coefficients(ranks: np.ndarray) -> np.ndarray:
    """Return the size of the table at each cut."""
    return np.exp2(np.minimum(ranks, HIGHEST_RANK), dtype=float) * (np.arange(len(ranks)) + 9)


def counting_memory(ranks: np.ndarray) -> float:
    """Estimate the bytes that one sweep takes, on a trellis with these cut ranks."""
    return 8 * float(_coefficients(ranks).max())


def _side_by_side(ranks: np.ndarray) -> int:
    return max(1, int(min(limits.threads, limits.memory / counting_memory(ranks))))


def counting_seconds(ranks: np.ndarray, dimension: int, parts: int = 1) -> float:
    """Estimate the time of ``count_weights``."""
    sweep = COEFFICIENT_SECONDS * _coefficients(ranks).sum() + STATE_SECONDS * state_count(ranks)
    sweeps = dimension // MODULUS_BITS + 1
    turns = math.ceil(sweeps / _side_by_side(ranks))
    return float(turns * parts * sweep) + len(ranks) * (
        SECTION_SECONDS * parts + REMAINDER_SECONDS * sweeps
    )


def counting_order(rows: Sequence[int], length: int, parts: int, rival: float) -> Ordering | None:
    """Return an order for ``count_weights``, unless it cannot be faster than ``rival`` seconds."""
    if rival < QUICK_RIVAL_SECONDS or length * parts > MAX_COLUMNS:
        return None
    if rival < 3 * counting_seconds(np.zeros(length + 1), len(rows), parts):
        return None
    ordering, goal = Ordering(rows, length, parts), min(rival, limits.seconds)

    def seconds() -> float:
        excess = counting_memory(ordering.ranks) / limits.memory
        return max(counting_seconds(ordering.ranks, len(rows), parts), goal * excess * (excess > 1))

    ordering.settle(seconds, goal)
    return ordering if seconds() < rival else None


def count_weights(
    rows: Sequence[int], shift: int, order: np.ndarray, parts: int = 1, deadline: float = math.inf
) -> list[int]:
    """Count the words of each weight in ``shift`` + span of the independent rows."""
    steps = sections(rows, shift, order, parts)
    packed, moduli = np.array(steps, dtype=np.uint64), _moduli(len(rows))
    ranks = np.array([0, *(step.kept for step in steps)])
    counts, product = [0] * len(ranks), 1
    with limits(threads=_side_by_side(ranks)):
        swept = list(
            run_tasks(
                lambda index, stop: trellis.count(packed, moduli[index], stop),
                len(moduli),
                label="trellis",
                seconds=counting_seconds(ranks, len(rows), parts),
                deadline=deadline,
            )
        )
    for modulus, residues in zip(moduli, swept):
        inverse = pow(product, -1, modulus)
        counts = [c + (r - c) * inverse % modulus * product for c, r in zip(counts, residues)]
        product *= modulus
    return counts
