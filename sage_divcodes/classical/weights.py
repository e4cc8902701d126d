"""Weight distributions of cosets, by a trellis or by listing the code or its dual."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.classical.trellis.counting import (
    count_weights,
    counting_memory,
    counting_order,
    counting_seconds,
)
from sage_divcodes.runtime.budget import capped, check_budget, limits
from sage_divcodes.runtime.tasks import run_tasks

PATH = native.paths()[-1]
# On one core, by the kernel's path: for each codeword, and for each of its 64-bit words.
CODEWORD_SECONDS = {"avx512": 2.5e-10, "avx2": 2.5e-10, "portable": 3e-10}
WORD_SECONDS = {"avx512": 5e-11, "avx2": 1.5e-10, "portable": 3.5e-10}
# For each Krawtchouk value in the MacWilliams transform, and for each position, since it is long.
KRAWTCHOUK_SECONDS, KRAWTCHOUK_DIGIT_SECONDS = 3e-7, 3e-10

FEWEST_KERNEL_ROWS = 4
FEWEST_HALVED_ROWS = 13  # from here it pays to look for the all-ones word, which halves the work
TASK_BITS = 25  # a task goes through about 2^25 words of 64 bits


def enumeration_seconds(dimension: int, length: int) -> float:
    """Estimate the time to list a coset."""
    each = CODEWORD_SECONDS[PATH] + WORD_SECONDS[PATH] * gf2.word_count(length)
    return capped(1 << dimension) * each / limits.threads


def enumerate_weights(
    rows: Sequence[int], length: int, shift: int = 0, deadline: float = math.inf
) -> list[int]:
    """Count the words of each weight in ``shift`` + span of the independent rows."""
    if len(rows) >= FEWEST_HALVED_ROWS and (
        selection := gf2.express(rows, gf2.ones(length), length)
    ):
        # The all-ones word pairs each weight w with n - w.
        dropped = gf2.lowest(selection)
        half = enumerate_weights([*rows[:dropped], *rows[dropped + 1 :]], length, shift, deadline)
        return [a + b for a, b in zip(half, reversed(half))]
    counts = np.zeros(length + 1, dtype=np.uint64)
    if len(rows) < FEWEST_KERNEL_ROWS:
        for word in gf2.span(rows, shift):
            counts[word.bit_count()] += np.uint64(1)
        return counts.tolist()
    inner = TASK_BITS - gf2.word_count(length).bit_length() + 1
    packed, outer = gf2.pack(rows[:inner], length), rows[inner:]

    def task(index: int, stop: np.ndarray) -> np.ndarray:
        start = gf2.pack([shift ^ gf2.combine(outer, index)], length)[0]
        return native.weights(packed, length, start, PATH, stop)

    seconds = enumeration_seconds(len(rows), length)
    for part in run_tasks(
        task, 1 << len(outer), label="weights", seconds=seconds, deadline=deadline
    ):
        counts += part
    return counts.tolist()


def macwilliams(counts: Sequence[int], size: int, alphabet: int = 2) -> Iterator[int]:
    """Yield, by weight, the MacWilliams transform of the (signed) counts of a code of ``size``."""
    n, q = len(counts) - 1, alphabet
    weights = [w for w, count in enumerate(counts) if count]
    # Each count times its Krawtchouk value, advanced by the three-term recurrence.
    before, now = [0] * len(weights), [counts[w] for w in weights]
    for j in range(n + 1):
        yield sum(now) // size
        lead, lag = (q - 1) * (n - j) + j, (q - 1) * (n - j + 1)
        after = [((lead - q * w) * a - lag * b) // (j + 1) for w, a, b in zip(weights, now, before)]
        before, now = now, after


def signed_dual_counts(checks: Sequence[int], length: int, shift: int) -> list[int]:
    """Count the words of the span by weight, each with the sign (-1)^(word . shift)."""
    signs = gf2.syndrome(checks, shift)
    if not signs:
        return enumerate_weights(checks, length)
    even, odd = gf2.kernel_of_character(checks, signs)
    plus, minus = enumerate_weights(even, length), enumerate_weights(even, length, odd)
    return [a - b for a, b in zip(plus, minus)]


def macwilliams_seconds(weights: int, length: int) -> float:
    """Estimate the time to transform a distribution with that many different weights."""
    return weights * length * (KRAWTCHOUK_SECONDS + KRAWTCHOUK_DIGIT_SECONDS * length)


def coset_seconds(dimension: int, length: int) -> float:
    """Estimate the time to enumerate a coset or the dual; ``coset_weights`` takes no longer."""
    redundancy = length - dimension
    if dimension <= redundancy:
        return enumeration_seconds(dimension, length)
    weights = min(length, 1 << redundancy, 8 * math.isqrt(length))
    return enumeration_seconds(redundancy, length) + macwilliams_seconds(weights, length)


class CountingPlan(NamedTuple):
    """The estimated cost of one count, and the order of its trellis, or ``None`` to enumerate."""

    seconds: float
    memory: float = 0
    order: np.ndarray | None = None


def _counting_plan(rows: Sequence[int], length: int, parts: int, rival: float) -> CountingPlan:
    """Choose a trellis, unless enumeration, at ``rival`` seconds, is faster."""
    ordering = counting_order(rows, length, parts, rival)
    if ordering is None:
        return CountingPlan(rival)
    seconds = counting_seconds(ordering.ranks, len(rows), parts)
    return CountingPlan(seconds, counting_memory(ordering.ranks), ordering.order)


class CosetCounter:
    """The quickest way to weigh one coset of the span of independent rows, for use on many."""

    def __init__(self, rows: Sequence[int], length: int) -> None:
        self._rows, self._length = rows, length
        self.plan = _counting_plan(rows, length, 1, coset_seconds(len(rows), length))

    def count(self, shift: int) -> list[int]:
        """Return the weight distribution of the coset of a word."""
        rows, length = self._rows, self._length
        if self.plan.order is not None:
            return count_weights(rows, shift, self.plan.order)
        if 2 * len(rows) <= length:
            return enumerate_weights(rows, length, shift)
        checks = gf2.kernel(rows, length)
        return list(macwilliams(signed_dual_counts(checks, length, shift), 1 << len(checks)))


def coset_weights(rows: Sequence[int], length: int, shift: int = 0, instead: str = "") -> list[int]:
    """Return the weight distribution of ``shift`` + span of the independent rows."""
    counter = CosetCounter(rows, length)
    check_budget(
        f"the weight distribution of a [{length}, {len(rows)}] code",
        seconds=counter.plan.seconds,
        memory=counter.plan.memory,
        instead=instead or "call divisor, which needs no enumeration",
    )
    return counter.count(shift)


def pauli_weights(generators: Sequence[Pauli], qubits: int) -> tuple[list[int], list[int]]:
    """Count by weight the group of independent generators, and the operators that commute with it.

    Operators that differ only in phase count once.
    """
    n, rank = qubits, len(generators)
    rows = [p.x | p.z << n for p in generators]
    plan = _counting_plan(rows, n, 2, enumeration_seconds(rank, 3 * n))
    check_budget(
        f"the Shor-Laflamme enumerator of a [[{n}, {n - rank}]] code",
        seconds=plan.seconds + macwilliams_seconds(min(n, 1 << rank), n),
        memory=plan.memory,
        instead="call minimum_distance and minimum_weight_count for its first terms",
    )
    if plan.order is not None:
        counts = count_weights(rows, 0, plan.order, 2)
    else:
        # Of the three bits x, z and x + z, a qubit in the support has two.
        rows = [p.x | p.z << n | (p.x ^ p.z) << 2 * n for p in generators]
        counts = enumerate_weights(rows, 3 * n)[: 2 * n + 1 : 2]
    return counts, list(macwilliams(counts, 1 << rank, alphabet=4))
