"""From a recipe to a record: its class, and its distance with a witness.

All effort is in estimated seconds on one thread, never by the clock, so a record depends on
its recipe alone.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.corrections import triorthogonal_logicals
from sage_divcodes.analysis.distance import BinaryProblem, Solver, bounds, narrow
from sage_divcodes.runtime.budget import Limits, limits
from sage_divcodes.search.gate_classes import gate_class
from sage_divcodes.search.recipes import Recipe, build_tower, recipe
from sage_divcodes.search.records import CS, EACH, OTHER, Record, Standing, status_of
from sage_divcodes.search.theorems import z_bound

# The estimated seconds that a record may cost: to reject it, to prove it, and to try harder.
GLANCE_SECONDS = 3e-4
QUICK_SECONDS = 0.5
THOROUGH_SECONDS = 10
LONGEST_SWEEP_SECONDS = 1200  # for a distance that a method aimed at
MOST_SUMS = 2e8


def can_decide(length: int, distance: int) -> bool:
    """Return whether the solver can tell, in about a second, if such a code has the distance."""
    return math.comb(length, distance // 2) < MOST_SUMS


def fixed_limits() -> AbstractContextManager[Limits]:
    """Set the limits that tasks run under, so that the user's own change no result."""
    return limits(seconds=1e6, memory=2**32, terms=2**24, threads=1, progress=False)


def _narrow(solvers: list[Solver], seconds: float, goal: float = math.inf) -> int:
    narrow(solvers, seconds, math.inf, goal=goal)
    lower = bounds(solvers)[0]
    for solver in solvers:
        if solver.distance == lower and all(other.upper > lower for other in solvers):
            solver.find_witness(seconds, math.inf)
    return lower


def _prove(source: Recipe, z: Solver, x: Solver) -> tuple[int, str]:
    """Return a lower bound on the distance, and the theorem that it rests on, if any."""
    if (lower := _narrow([z, x], QUICK_SECONDS)) == min(z.upper, x.upper):
        return lower, ""
    bound, theorem = z_bound(source)
    z.walk(QUICK_SECONDS, bound, math.inf)
    if bound < z.upper:
        _narrow([z, x], THOROUGH_SECONDS)
    if bound <= z.lower:
        return _narrow([z, x], THOROUGH_SECONDS) if bound == z.upper else bounds([z, x])[0], ""
    lower = min(bound, _narrow([x], THOROUGH_SECONDS, bound))
    return lower, theorem if lower > z.lower else ""


def _reach(source: Recipe, solvers: dict[str, Solver], aim: int, sweep: float) -> tuple[int, str]:
    """Prove the distance ``aim`` by a theorem or a sweep; beyond it, do only what is quick."""
    z, (bound, theorem) = solvers["Z"], z_bound(source)
    if bound < aim <= z.upper and z.needed(aim, None) <= sweep:
        narrow([z], sweep, math.inf, goal=aim)
    z.walk(QUICK_SECONDS / 4, max(bound, z.lower), math.inf)
    if z.needed(z.upper, None) <= QUICK_SECONDS or bound <= z.lower:
        _narrow([z], QUICK_SECONDS)
    lower = max(bound, z.lower)
    if "X" in solvers:
        lower = min(lower, _narrow([solvers["X"]], THOROUGH_SECONDS, lower))
    return lower, theorem if lower > z.lower else ""


def certify(
    source: Recipe,
    level: int,
    wanted: Callable[[Standing], bool] = lambda standing: True,
    *,
    aim: int = 0,
    blocks: bool = False,
    sweep: float = LONGEST_SWEEP_SECONDS,
) -> Record | None:
    """Return the record of a code, or ``None`` if it has no gate of that level or is not wanted.

    ``wanted`` is asked first with an upper bound on the distance, before any proof is paid for.
    ``aim`` is a distance that is worth ``sweep`` seconds; ``blocks`` is as for ``gate_class``.
    """
    tower = build_tower(source)
    if not tower.logicals or not (found := gate_class(tower, level, blocks)):
        return None
    if found.gate == OTHER and level >= 3 and triorthogonal_logicals(tower):
        return certify(recipe("triorthogonal", code=source), level, wanted, aim=aim, sweep=sweep)

    def standing(distance: int) -> Standing:
        return Standing(*found, tower.length, len(tower.logicals), distance)

    solvers: dict[str, Solver] = {}
    # For T and CS the X-logicals pair oddly with each other, so each is a Z-logical too.
    for kind in "Z" if aim and level >= 3 and found.gate in (EACH, CS) else "ZX":
        if not wanted(standing(min((s.upper for s in solvers.values()), default=tower.length))):
            return None
        solvers[kind] = Solver(BinaryProblem.of(tower, kind))
        solvers[kind].walk(GLANCE_SECONDS, 1, math.inf)
    if not wanted(standing(min(solver.upper for solver in solvers.values()))):
        return None
    if aim:
        lower, theorem = _reach(source, solvers, aim, sweep)
    else:
        lower, theorem = _prove(source, solvers["Z"], solvers["X"])
    kind, best = min(solvers.items(), key=lambda item: item[1].upper)
    status = status_of(lower, best.upper, theorem)
    if not wanted(standing(lower)):
        return None
    return Record(*standing(lower), status, theorem, kind, gf2.support(best.witness), source)
