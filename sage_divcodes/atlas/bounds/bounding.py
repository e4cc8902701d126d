"""Both bounds on the length, and the reason for the lower one. Nothing here needs Sage."""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.atlas import literature
from sage_divcodes.atlas.bounds.certificates import shipped_floors
from sage_divcodes.atlas.bounds.floors import LeastLength
from sage_divcodes.atlas.bounds.suppositions import CodeKind
from sage_divcodes.atlas.entries import shipped
from sage_divcodes.atlas.lookup import Column
from sage_divcodes.runtime.budget import MAX_LENGTH
from sage_divcodes.search.records import CCZ, CS, EACH, PARITY, SQRT_T, Record

TURNS = (1, 3, 5, 7)
CLASSIFIED_LENGTH = 54
CLASSIFICATION = "the classification of Wills, Jain and Singh (arXiv:2609.30860)"


class LowerBound(NamedTuple):
    """The least ``length``, and the part of it that is ``proved`` here and not cited."""

    length: int
    proved: int
    reason: str


def _certified(k: int, distance: int, gate: str, corrections: bool) -> LeastLength | None:
    if gate in (CCZ, CS) or distance == 1:
        return None
    # A code with √T is triorthogonal, and so is a parity code with all but one logical dropped.
    if corrections or gate == SQRT_T:
        return shipped_floors().least(CodeKind(3), 1 if gate == PARITY else k, distance)
    kinds = (CodeKind(3, turn, gate == PARITY) for turn in TURNS)
    floors = (shipped_floors().least(kind, k, distance) for kind in kinds)
    return min(floors, key=lambda floor: floor.length)


def _reason(floor: LeastLength, k: int, distance: int) -> str:
    how = (
        "a certificate of linear programming" if floor.is_certified else "a bound on the dimension"
    )
    codes = "codes with no correction" if floor.kind.turn else "triorthogonal codes"
    refuted = f"length {floor.length - 1 - distance + floor.distance} is refuted by {how}"
    if (floor.k, floor.distance) == (k, distance):
        return f"Among {codes}, {refuted}, and so is every shorter one."
    return f"It follows from k = {floor.k} and d = {floor.distance}, where for {codes} {refuted}."


def _cited(k: int, distance: int, gate: str) -> int:
    """Return the least length that the classification leaves; its codes are in the catalogue."""
    if gate not in literature.CATALOGUED or not literature.is_compared(gate, distance):
        return 0
    return min(literature.published_length(k, distance, gate) or MAX_LENGTH, CLASSIFIED_LENGTH + 1)


def lower_bound(k: int, distance: int, gate: str, corrections: bool) -> LowerBound:
    """Return the best lower bound on the length."""
    proved, reason = k + distance - 1, "It is the Singleton bound."
    floor = _certified(k, distance, gate, corrections)
    if floor and floor.length > proved:
        proved, reason = floor.length, _reason(floor, k, distance)
    if (cited := _cited(k, distance, gate)) > proved:
        reason = f"It is cited from {CLASSIFICATION}, and not proved here; {proved} is proved."
    return LowerBound(max(cited, proved), proved, reason)


def upper_bound(k: int, distance: int, gate: str, corrections: bool) -> int | None:
    """Return the length of the atlas's shortest such code, or ``None`` if it has none."""
    if distance == 1 and gate in (EACH, SQRT_T):  # k bare qubits
        return k
    if corrections:
        return Column(shipped(), gate, distance).length(k)
    plain = [code for code in shipped() if not code.record.needs_correction]
    turns = {code.turn for code in plain}
    # Codes side by side need no correction only if they take the same power of T.
    columns = (Column([c for c in plain if c.turn == turn], gate, distance) for turn in turns)
    return min(filter(None, (column.length(k) for column in columns)), default=None)


def optimality(record: Record, k: int, distance: int) -> str:
    """Return the words that say a code is the shortest for k and the distance, or none."""
    corrections = record.gate != PARITY or record.needs_correction
    bound = lower_bound(k, distance, record.gate, corrections)
    if record.length > bound.length:
        return ""
    if not corrections:
        return "optimal without a correction"
    return "optimal" if record.length == bound.proved else "optimal, by a cited classification"
