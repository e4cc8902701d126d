"""What growing and shrinking a tower share: one distance question, and the clock."""

from __future__ import annotations

import time

from sage_divcodes.analysis.distance import BinaryProblem, Solver, narrow
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import BudgetError, check_budget, limits

# The solver works in turns, each longer than the last. Its estimate is trusted only after a few.
FIRST_TURN_SECONDS = 1e-3
TURN_GROWTH = 4
UNCHECKED_SECONDS = 0.5


def light_logical(tower: Tower, kind: str, distance: int) -> int:
    """Return an X or Z logical lighter than ``distance``, or 0 when it is proved that none is."""
    if not tower.logicals or distance <= 1:
        return 0
    solver, deadline = Solver(BinaryProblem.of(tower, kind)), time.monotonic() + limits.seconds
    what, seconds = f"deciding whether the {kind} distance reaches {distance}", FIRST_TURN_SECONDS
    while solver.lower < distance <= solver.upper:
        if solver.distance is not None:
            solver.find_witness(seconds, deadline)
        else:
            if seconds > UNCHECKED_SECONDS:
                check_budget(what, seconds=solver.needed(distance, None))
            narrow([solver], seconds, deadline, goal=distance)
        if time.monotonic() > deadline:
            raise BudgetError(f"{what} took longer than {limits.seconds:g} s; raise limits.seconds")
        seconds *= TURN_GROWTH
    return solver.witness if solver.upper < distance else 0


def require_distance(tower: Tower, kinds: str, distance: int) -> None:
    """Refuse a code that is already below the distance that is to be kept."""
    for kind in kinds:
        if word := light_logical(tower, kind, distance):
            raise ValueError(
                f"the code has {'an' if kind == 'X' else 'a'} {kind} logical of weight "
                f"{word.bit_count()}, so it has no distance {distance} to keep"
            )


def check_clock(start: float, k: int) -> None:
    """Stop a completion whose steps, too uneven to estimate, have used up the budget."""
    if time.monotonic() - start > limits.seconds:
        raise BudgetError(
            f"reaching {k} logical qubits took {limits.seconds:g} s; "
            f"pass k={k} to stop there, or raise limits.seconds"
        )


def has_distance(tower: Tower, distance: int, kinds: str = "ZX") -> bool:
    """Return whether no logical of these kinds is lighter than ``distance``."""
    return not any(light_logical(tower, kind, distance) for kind in kinds)
