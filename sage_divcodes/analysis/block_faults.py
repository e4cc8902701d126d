"""Faults that may spread over a whole block of a gate.

Each error on a block becomes one column, so the fewest blocks that hold a logical error are the
distance of a longer binary code. A block with too many errors to list is tried in or out.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis import distance
from sage_divcodes.analysis.distance import BinaryProblem, Problem, Solver
from sage_divcodes.analysis.summands import linked_classes
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import Qubits
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time

# A block with more independent errors than this is tried in or out, and its errors not listed.
MOST_LISTED = 8
LARGE_ERROR_SECONDS = 1e-4  # in one try, for each independent error on the largest block
LISTED_ERROR_SECONDS = 2e-5  # and for each error that is listed
INSTEAD = "call passes_rank_test or distance_bounds"


def connected_blocks(supports: Iterable[Qubits], length: int) -> list[Qubits]:
    """Return the classes of qubits that the supports connect; an idle qubit is its own."""
    return [tuple(block) for block in linked_classes(map(gf2.from_support, supports), length)]


class _Search:
    """An error is one word: its syndrome, above that its logical class, and then its columns."""

    def __init__(self, problem: Problem, qubits: int, blocks: Sequence[Qubits]) -> None:
        self.rank, self.width = problem.rank, problem.rank + problem.dimension
        columns = gf2.transpose([*problem.checks(), *problem.detectors()], problem.length)
        self.errors = [
            list(
                gf2.Basis(
                    (
                        columns[j] | 1 << self.width + j
                        for q in block
                        for j in range(q, problem.length, qubits)
                    ),
                    self.width,
                )
            )
            for block in blocks
        ]

    def using(
        self, chosen: Sequence[int], listed: Sequence[int], goal: float
    ) -> tuple[list[int], int] | None:
        """Find a logical on the chosen blocks and fewer than ``goal`` of the listed ones."""
        basis = gf2.Basis(width=self.rank)
        for error in itertools.chain.from_iterable(self.errors[block] for block in chosen):
            if not basis.add(error) and (rest := basis.reduce(error)) & gf2.ones(self.width):
                return list(chosen), rest >> self.width
        if goal <= 1:
            return None
        options = [
            (b, e) for b in listed for e in gf2.span([basis.reduce(e) for e in self.errors[b]])[1:]
        ]
        rows = gf2.transpose([error & gf2.ones(self.width) for _, error in options], self.width)
        checks = gf2.independent(rows[: self.rank])
        detectors = gf2.independent(rows[self.rank :], checks)
        if not detectors:
            return None
        solver = Solver(BinaryProblem.of(Tower(len(options), tuple(checks), tuple(detectors)), "Z"))
        weight = distance.solve([solver], "the fault distance", INSTEAD, goal=goal)
        if weight >= goal:
            return None
        solver.insist_on_witness()
        error = gf2.combine([error for _, error in options], solver.witness)
        return [*chosen, *(options[j][0] for j in gf2.support(solver.witness))], error >> self.width


def fewest_blocks(
    problem: Problem, qubits: int, blocks: Sequence[Qubits], goal: float = math.inf
) -> tuple[list[int], int] | None:
    """Return the fewest blocks, if below ``goal``, that hold a logical, and its row."""
    search = _Search(problem, qubits, blocks)
    listed = [b for b, errors in enumerate(search.errors) if len(errors) <= MOST_LISTED]
    large = [b for b, errors in enumerate(search.errors) if len(errors) > MOST_LISTED]
    options = sum(2 ** len(search.errors[block]) for block in listed)
    each = LARGE_ERROR_SECONDS * max(map(len, search.errors)) + LISTED_ERROR_SECONDS * options
    best = None
    for size in range(len(large) + 1):
        if size >= goal:
            break
        what = f"trying {size} of {len(large)} large blocks"
        check_budget(what, seconds=each * math.comb(len(large), size), instead=INSTEAD)
        for chosen in itertools.combinations(large, size):
            check_time()
            if size < goal and (found := search.using(chosen, listed, goal - size)):
                best, goal = (sorted(found[0]), problem.from_columns(found[1])), len(found[0])
    return best


def passes_rank_test(tower: Tower, blocks: Sequence[Qubits]) -> bool:
    """Return whether the columns of C2's generator matrix are independent on each block."""
    columns = gf2.transpose(tower.stabilizers, tower.length)
    return all(gf2.rank(columns[q] for q in block) == len(block) for block in blocks)
