"""Prove again what an entry of the atlas says, from its recipe alone."""

from __future__ import annotations

import contextlib

from sage_divcodes.analysis.distance import BinaryProblem, Solver, solve
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.costs import DISTILLED
from sage_divcodes.atlas.entries import StoredCode
from sage_divcodes.codes.base import tower_of
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.search.gate_classes import GateClass, gate_class, turn
from sage_divcodes.search.records import BOUNDS, CCZ, CS, EACH, SQRT_T, Record, level_of
from sage_divcodes.search.results import FoundCode, class_gate
from sage_divcodes.search.theorems import z_bound

# The longest sweep for one code, as estimated.
USUAL_SWEEP_SECONDS = 120
LONG_SWEEP_SECONDS = 3600
QUICK_SWEEP_SECONDS = 0.5  # which is made even where a theorem gives the bound


def count_lightest_errors(tower: Tower, record: Record, seconds: float) -> int | None:
    """Return how many Z-logicals have the least weight, if that is known and quick to count."""
    if record.gate not in DISTILLED or record.status == BOUNDS or record.witness_kind != "Z":
        return None
    solver = Solver(BinaryProblem.of(tower, "Z"))
    solver.know(record.distance)
    try:
        with limits(seconds=seconds):
            return solver.count()
    except BudgetError:
        return None


def _has_bound(tower: Tower, kind: str, distance: int, seconds: float) -> bool:
    """Sweep, and return False if that would take too long. A lighter logical is an error."""
    solver = Solver(BinaryProblem.of(tower, kind))
    if solver.needed(distance, None) <= seconds:
        # The estimate may rest on a hope, so the sweep is held to the limit as well.
        with limits(seconds=seconds), contextlib.suppress(BudgetError):
            solve([solver], f"the {kind} distance", "", goal=distance)
    if (least := solver.distance or solver.upper) < distance:
        raise ValueError(f"the code has a {kind} logical of weight {least}")
    return solver.lower >= distance


def _check_distance(tower: Tower, record: Record, long: bool) -> bool:
    d, seconds = record.distance, LONG_SWEEP_SECONDS if long else USUAL_SWEEP_SECONDS
    if (len(record.witness) == d) == (record.status == BOUNDS):
        raise ValueError(f"the witness has weight {len(record.witness)}")
    by_theorem = bool(record.theorem) and z_bound(record.recipe)[0] >= d
    if record.theorem and not by_theorem:
        raise ValueError(f"{record.theorem} does not give the distance")
    swept = _has_bound(tower, "Z", d, QUICK_SWEEP_SECONDS if by_theorem and not long else seconds)
    # For T, √T and CS the X-logicals pair oddly with each other, so each is a Z-logical too.
    x_holds = record.gate in (EACH, CS, SQRT_T) or _has_bound(tower, "X", d, seconds)
    return x_holds and (swept or by_theorem)


def verify(stored: StoredCode, long: bool = False) -> tuple[FoundCode, bool]:
    """Rebuild a code and check all that its entry says, or raise ``ValueError``.

    Return it, and whether the distance was proved: a very long sweep is made only with ``long``.
    The search's own class is checked against ``logical_action``, which shares no step with it
    but the products of rows.
    """
    record = stored.record
    level = level_of(record.gate)
    found = FoundCode(record, level)
    with limits(seconds=1e6, memory=2**32, terms=2**24, progress=False):
        code = found.code()
        tower = tower_of(code)
        claimed = GateClass(EACH if record.gate == SQRT_T else record.gate, record.needs_correction)
        if gate_class(tower, level, blocks=record.gate in (CCZ, CS)) != claimed:
            raise ValueError("the gate or its need of a correction is not as stored")
        if stored.turn != turn(tower, record.gate, level):
            raise ValueError("the power of T is not as stored")
        proved = _check_distance(tower, record, long)
        action = code.logical_action(found.physical_gate())
        target = class_gate(record.gate, record.dimension, level)
        if action.level() != level or target not in (None, action):
            raise ValueError(f"the logical gate is not of the class {record.gate!r}")
        if stored.lightest_errors is not None:
            counted = count_lightest_errors(tower, record, LONG_SWEEP_SECONDS)
            if counted != stored.lightest_errors:
                raise ValueError("the number of lightest undetected errors is not as stored")
    return found, proved
