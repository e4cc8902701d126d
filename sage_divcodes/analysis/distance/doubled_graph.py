"""Bounds for a code that is not CSS, but in which two errors on each qubit are edges of a graph.

In a twisted XZZX code, X and Z each violate two checks, and Y is the two edges together.

1. Find the shortest cycle of those edges that is a logical. It is a witness.
2. Every logical holds such a cycle, and each of its qubits gives at most two edges. So the distance
   is at least half the length of that cycle.

The graph is that of Sarkar and Yoder, arXiv:2101.09349. Other methods must close the gap.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.cycles import Cycles
from sage_divcodes.analysis.distance.problem import Outcome, Problem, ProofStep

CALL_SECONDS, ENTRY_SECONDS = 3e-4, 1e-9  # to find the edges: once, and for each entry


class DoubledGraph:
    """A lower bound and a witness that are within a factor of two, in one step."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._done = problem, False

    @property
    def planning_seconds(self) -> float:
        """Estimate the time to read the checks as a graph."""
        p = self._problem
        if p.scale == 1:
            return math.inf
        return 0 if "_cycles" in vars(self) else CALL_SECONDS + ENTRY_SECONDS * p.rank * p.length

    @cached_property
    def _cycles(self) -> Cycles:
        """The search without the error on each qubit that violates the most checks."""
        p = self._problem
        violated = np.bincount(gf2.supports(p.checks(), p.length)[1], minlength=p.length)
        by_letter = violated.reshape(3, -1)
        is_edge = np.arange(3)[:, None] != by_letter.argmax(axis=0)
        (edges,) = gf2.from_array(is_edge.reshape(1, -1))
        checks = [row & edges for row in p.checks()]
        detectors = [row & edges for row in p.detectors()]
        # A search for cycles reads only the columns, and the number of logical rows.
        return Cycles(
            Problem(p.length, p.rank, p.size, lambda: checks, lambda: detectors, list, p.logicals)
        )

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the one step, while it may raise the bound."""
        hoped = math.ceil(upper / 2)
        if not self._done and self._problem.scale > 1 and hoped > weights[0]:
            for search in self._cycles.steps(weights, 2 * upper):
                yield ProofStep(search.seconds, hoped, functools.partial(self._run, search))

    def _run(self, search: ProofStep, deadline: float) -> Outcome:
        cycle = search.run(deadline)
        self._done = True
        return Outcome(math.ceil(cycle.lower / 2), self._problem.from_columns(cycle.word))

    def count(self, distance: int) -> ProofStep | None:
        """Offer nothing."""
        return None
