"""Find, count and list the lightest logicals by sweeping a trellis, whatever their weight.

A logical is a sum of rows in which some logical row takes part. So the logicals are the union
of one coset for each logical row, and each coset has a trellis of its own.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import Outcome, Problem, ProofStep
from sage_divcodes.classical.trellis.lightest import (
    TOO_HEAVY,
    Lightest,
    sweep_memory,
    sweep_seconds,
)
from sage_divcodes.classical.trellis.order import Ordering, planning_seconds
from sage_divcodes.runtime.budget import check_budget, limits


class Trellis:
    """The method for codes whose qubits can be lined up with few checks across any cut.

    ``planning_seconds`` estimates the first call of ``steps`` or ``count``, which looks for
    such an order.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._parts = problem, problem.scale
        # A Pauli operator's row has three blocks, of which the first two fix the third.
        self._length = problem.length // (2 * self._parts - 1)
        self._done = False

    @property
    def planning_seconds(self) -> float:
        if "_ordering" in self.__dict__:
            return 0.0
        return planning_seconds(self._length, self._parts)

    @cached_property
    def _rows(self) -> tuple[list[int], list[int]]:
        mask = gf2.ones(self._length * self._parts)
        trivial, logicals = self._problem.trivial(), self._problem.logicals
        return [row & mask for row in trivial], [row & mask for row in logicals]

    def _row(self, word: int) -> int:
        n = self._length
        return word if self._parts == 1 else word | ((word ^ word >> n) & gf2.ones(n)) << 2 * n

    def _coset(self, index: int, disjoint: bool) -> tuple[list[int], int]:
        """Return the sums that use this logical row; if ``disjoint``, as their first one."""
        trivial, logicals = self._rows
        earlier = [] if disjoint else logicals[:index]
        return trivial + earlier + logicals[index + 1 :], logicals[index]

    @cached_property
    def _ordering(self) -> Ordering:
        ordering = Ordering(self._coset(0, False)[0], self._length, self._parts)
        sweeps = self._problem.dimension * sweep_seconds(ordering.ranks, self._parts)
        if ordering.worth_improving(sweeps):
            ordering.improve()
        return ordering

    def _cost(self, ranks: Sequence[np.ndarray]) -> tuple[float, float]:
        """Estimate the seconds and bytes of sweeping those trellises in turn."""
        seconds = sum(sweep_seconds(each, self._parts) for each in ranks)
        return seconds, max(sweep_memory(each, self._parts) for each in ranks)

    def _search_cost(self) -> tuple[float, float]:
        # Exchanging one logical row for another moves the rank of a cut by about one at most.
        k, ranks = self._problem.dimension, self._ordering.ranks
        seconds, memory = self._cost([ranks + (k > 1)])
        return k * seconds, memory

    def _sweeps(self, disjoint: bool, deadline: float) -> Iterator[Lightest]:
        for index in range(self._problem.dimension):
            rows, shift = self._coset(index, disjoint)
            yield Lightest(rows, shift, self._ordering.order, self._parts, deadline)

    def _improve(self, deadline: float) -> Outcome:
        self._ordering.improve(deadline)
        return Outcome(0)

    def _search(self, deadline: float) -> Outcome:
        weight, word = TOO_HEAVY, 0
        for swept in self._sweeps(False, deadline):
            if swept.weight < weight:
                weight, word = swept.weight, self._row(swept.words(1)[0])
            del swept  # before the next one takes as much memory again
        self._done = True
        return Outcome(weight, word, distance=weight if word else None)

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the sweep, after a search for a better order while that is likely to pay."""
        if self._done or self.planning_seconds == math.inf:
            return
        ordering, (seconds, memory) = self._ordering, self._search_cost()
        if ordering.worth_improving(seconds) and memory * ordering.hope <= limits.memory:
            yield ProofStep(ordering.round_seconds, 0, self._improve)
            seconds = max(seconds * ordering.hope, ordering.round_seconds)
        elif memory > limits.memory:
            return
        yield ProofStep(seconds, min(upper, TOO_HEAVY), self._search)

    def _count(self, distance: int, deadline: float) -> Outcome:
        count = 0
        for swept in self._sweeps(True, deadline):
            count += swept.count() if swept.weight == distance else 0
            del swept
        return Outcome(distance, logicals=count)

    def count(self, distance: int) -> ProofStep | None:
        """Plan to count the logicals whose weight is the distance."""
        if distance >= TOO_HEAVY or self.planning_seconds == math.inf:
            return None
        ordering, k = self._ordering, self._problem.dimension
        ordering.settle(lambda: self._search_cost()[0], limits.seconds)
        if self._search_cost()[0] > 1e6 * limits.seconds:  # not worth a closer estimate
            return None
        seconds, memory = self._cost([ordering.ranks_of(self._coset(i, True)[0]) for i in range(k)])
        if memory > limits.memory:
            return None
        return ProofStep(2 * seconds, distance, lambda deadline: self._count(distance, deadline))

    def words(self, distance: int, deadline: float = math.inf) -> list[int]:
        """List the logicals whose weight is the distance, once ``count`` has given a plan."""
        words: list[int] = []
        for swept in self._sweeps(True, deadline):
            if swept.weight == distance:
                total = len(words) + swept.count()
                check_budget(f"listing the logicals of weight {distance}", terms=total)
                words += map(self._row, swept.words())
            del swept
        return words
