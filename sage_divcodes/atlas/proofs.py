"""Prove again what an entry of the atlas says, from its recipe alone."""

from __future__ import annotations

import contextlib

from sage_divcodes.analysis.distance import BinaryProblem, Solver, solve
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.lookup import Stored, record_of
from sage_divcodes.codes.base import tower_of
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.search.gate_classes import gate_class, turn
from sage_divcodes.search.records import CCZ, CS, EACH, Record
from sage_divcodes.search.results import FoundCode, class_gate
from sage_divcodes.search.theorems import z_bound

USUAL_SWEEP, LONG_SWEEP = 120, 3600  # estimated seconds for one code
QUICK_SWEEP = 0.5  # which is made even where a theorem gives the bound


def fault_count(tower: Tower, record: Record, seconds: float) -> int | None:
    """Return how many Z-logicals have the least weight, if that is known and quick to count."""
    if record.gate != EACH or record.status == "bounds" or not seconds:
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
    d, seconds = record.distance, LONG_SWEEP if long else USUAL_SWEEP
    if (len(record.witness) == d) == (record.status == "bounds"):
        raise ValueError(f"the witness has weight {len(record.witness)}")
    by_theorem = bool(record.theorem) and z_bound(record.recipe)[0] >= d
    if record.theorem and not by_theorem:
        raise ValueError(f"{record.theorem} does not give the distance")
    swept = _has_bound(tower, "Z", d, QUICK_SWEEP if by_theorem and not long else seconds)
    # For T and CS the X-logicals pair oddly with each other, so each is a Z-logical too.
    x_holds = record.gate in (EACH, CS) or _has_bound(tower, "X", d, seconds)
    return x_holds and (swept or by_theorem)


def verify(entry: Stored, long: bool = False) -> tuple[FoundCode, bool]:
    """Rebuild a code and check all that its entry says, or raise ``ValueError``.

    Return it, and whether the distance was proved: a very long sweep is made only with ``long``.
    The search's own class is checked against ``logical_action``, which shares no step with it
    but the products of rows.
    """
    record = record_of(entry)
    found = FoundCode(record, 3)
    with limits(seconds=1e6, memory=2**32, terms=2**24, progress=False):
        code = found.code()
        tower = tower_of(code)
        if gate_class(tower, 3, record.gate in (CCZ, CS)) != record[:2]:
            raise ValueError("the gate or its need of a correction is not as stored")
        if entry["turn"] != turn(tower, record.gate, 3):
            raise ValueError("the power of T is not as stored")
        proved = _check_distance(tower, record, long)
        action, target = code.logical_action(found.physical_gate()), class_gate(*record[0:4:3])
        if action.level() != 3 if target is None else action != target:
            raise ValueError(f"the logical gate is not of the class {record.gate!r}")
        if "faults" in entry and entry["faults"] != fault_count(tower, record, LONG_SWEEP):
            raise ValueError("the number of lightest faults is not as stored")
    return found, proved
