"""What the methods that settle one weight at a time share."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from sage_divcodes.analysis.distance.packed_columns import Columns
from sage_divcodes.analysis.distance.problem import (
    COUNT_ALL,
    FIND_ONE,
    LIST_ALL,
    Outcome,
    Problem,
    ProofStep,
)
from sage_divcodes.runtime.spread import Parts

HEAVIEST = 63
Findings = tuple[dict[int, int], bytes]  # as the kernels give the ``findings`` of kernels.h


class Rounds:
    """A search of the sets of columns of one size, sound once all lighter ones are done."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._unfinished: tuple[int, Parts[Findings], int] | None = None

    @cached_property
    def columns(self) -> Columns:
        """The columns that are searched."""
        return Columns(self.problem, self.problem.checks())

    def seconds(self, weight: int, mode: int) -> float:
        """Estimate one round."""
        raise NotImplementedError

    def search(self, weight: int, mode: int) -> Parts[Findings]:
        """Return the parts of one round."""
        raise NotImplementedError

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan a round for each weight."""
        for weight, following in zip(weights, [*weights[1:], upper]):
            if weight > HEAVIEST:
                return
            seconds = self.seconds(weight, FIND_ONE)
            yield ProofStep(seconds, following, functools.partial(self._run, weight, following))

    def _run(self, weight: int, following: int, deadline: float) -> Outcome:
        if not self._unfinished or self._unfinished[0] != weight:
            self._unfinished = weight, self.search(weight, FIND_ONE), 0
        _, parts, done = self._unfinished
        for index, (_, found) in enumerate(parts.results(deadline, done), done + 1):
            if found:
                self._unfinished = None
                return Outcome(weight, self.columns.word(np.frombuffer(found, np.intc).tolist()))
            self._unfinished = weight, parts, index
        self._unfinished = None
        return Outcome(following)

    def count(self, distance: int) -> ProofStep | None:
        """Plan a round that does not stop at the first logical."""
        if distance > HEAVIEST or (seconds := self.seconds(distance, COUNT_ALL)) == math.inf:
            return None
        # The kernels count in 128 bits, and will never meet 2^64 sets of columns.
        ways = math.prod(sorted(self.columns.packed.copies.tolist())[-distance:]) << 64
        if min(ways, math.comb(self.problem.length, distance)) * self.columns.count >> 128:
            return None
        return ProofStep(seconds, distance, functools.partial(self._count, distance))

    def _count(self, distance: int, deadline: float) -> Outcome:
        results = self.search(distance, COUNT_ALL).results(deadline)
        total = sum(Fraction(count, m) for counts, _ in results for m, count in counts.items())
        assert total.denominator == 1
        return Outcome(distance, logicals=int(total))

    def words(self, distance: int, deadline: float) -> list[int]:
        """List the logicals whose weight is the distance."""
        data = b"".join(found for _, found in self.search(distance, LIST_ALL).results(deadline))
        return list(self.columns.words(np.frombuffer(data, np.intc).reshape(-1, distance)))
