"""Read the distance off two weight distributions: with the logicals, and without."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from sage_divcodes.analysis.distance.problem import Outcome, PauliProblem, Problem, ProofStep
from sage_divcodes.classical.weights import enumerate_weights, enumeration_seconds, macwilliams

CALL_SECONDS, POSITION_SECONDS = 5e-4, 2e-6  # for the transform: once, and for each position


class MacWilliams:
    """Enumerate the smaller of each code and its dual."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._outcome: Outcome | None = None

    def _seconds(self) -> float:
        p = self._problem
        if isinstance(p, PauliProblem):
            dimensions = [p.rank]
        else:
            dimensions = [min(p.size, p.rank), min(p.size - p.dimension, p.rank + p.dimension)]
        listing = sum(enumeration_seconds(dimension, p.length) for dimension in dimensions)
        return CALL_SECONDS + POSITION_SECONDS * p.length + listing

    def _distribution(self, logicals: bool, deadline: float) -> Iterable[int]:
        p = self._problem
        size = p.size if logicals else p.size - p.dimension
        if 2 * size <= p.length:
            rows = [*p.trivial(), *(p.logicals if logicals else ())]
            return enumerate_weights(rows, p.length, 0, deadline)
        rows = [*p.checks(), *(() if logicals else p.detectors())]
        return macwilliams(enumerate_weights(rows, p.length, 0, deadline), 1 << len(rows))

    def _run(self, deadline: float) -> Outcome:
        p = self._problem
        trivial: Iterable[int]
        if isinstance(p, PauliProblem):
            trivial = enumerate_weights(p.trivial(), p.length, 0, deadline)[: 2 * p.qubits + 1 : 2]
            every: Iterable[int] = macwilliams(trivial, 1 << p.rank, alphabet=4)
        else:
            every, trivial = self._distribution(True, deadline), self._distribution(False, deadline)
        weight, count = next((w, a - b) for w, (a, b) in enumerate(zip(every, trivial)) if a != b)
        self._outcome = Outcome(weight, distance=weight, logicals=count)
        return self._outcome

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the one step, which gives the distance but no witness."""
        if self._outcome is None:
            yield ProofStep(self._seconds(), upper, self._run)

    def count(self, distance: int) -> ProofStep | None:
        """Plan the same step."""
        return ProofStep(self._seconds(), distance, self._run)
