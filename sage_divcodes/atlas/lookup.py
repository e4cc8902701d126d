"""The shortest stored code for a purpose. Nothing here needs Sage."""

from __future__ import annotations

from collections.abc import Sequence

from sage_divcodes.atlas.entries import StoredCode, shipped
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.search.records import CLASSES, OTHER, PARITY, Record, status_of

MOST_OUTPUTS = 10_000
RANKED_CLASSES = tuple(gate for gate in CLASSES if gate != OTHER)


def as_class(gate: object) -> str:
    """Return the name of a class whose codes are ranked by k."""
    if isinstance(gate, str) and gate in RANKED_CLASSES:
        return gate
    advice = "for a code with any other diagonal gate, call design_code(gate, distance)"
    if isinstance(gate, str) and gate == OTHER:
        raise ValueError(
            f"the gates of the class 'other' differ, so k does not rank them; {advice}"
        )
    names = ", ".join(map(repr, RANKED_CLASSES))
    raise ValueError(f"gate must be one of the classes {names}, not {gate!r}; {advice}")


def side_by_side(codes: Sequence[StoredCode]) -> Record:
    """Return the record of a direct sum, whose distance is the least of its parts'."""
    parts = [code.record for code in codes]
    if len(parts) == 1:
        return parts[0]
    distance = min(part.distance for part in parts)
    weakest = min(parts, key=lambda part: len(part.witness))
    offset = sum(part.length for part in parts[: parts.index(weakest)])
    theorem = next((part.theorem for part in parts if part.theorem), "")
    # Parts that need different powers of the rotation differ by a gate of a lower level.
    turns_differ = len({code.turn for code in codes}) > 1
    return Record(
        gate=parts[0].gate,
        needs_correction=turns_differ or any(part.needs_correction for part in parts),
        length=sum(part.length for part in parts),
        dimension=sum(part.dimension for part in parts),
        distance=distance,
        status=status_of(distance, len(weakest.witness), theorem),
        theorem=theorem,
        witness_kind=weakest.witness_kind,
        witness=[offset + qubit for qubit in weakest.witness],
        recipe={"construction": "sum", "codes": [part.recipe for part in parts]},
    )


def _preference(code: StoredCode) -> tuple[int, int, int, bool]:
    record = code.record
    return record.length, -record.dimension, -record.distance, record.needs_correction


class Column:
    """The codes of one class that have a distance, from which the shortest for any k is taken."""

    def __init__(self, codes: Sequence[StoredCode], gate: str, distance: int) -> None:
        fitting = (c for c in codes if c.record.gate == gate and c.record.distance >= distance)
        self.codes = sorted(fitting, key=_preference)
        # Parity codes side by side would give two gates.
        self._sums = None if gate == PARITY else Sums(code.record for code in self.codes)

    def parts(self, k: int) -> list[StoredCode]:
        """Return the summands of the shortest code with at least k logical qubits, if any."""
        if self._sums is None:
            return [code for code in self.codes if code.record.dimension >= k][:1]
        return [self.codes[place] for place in self._sums.parts(k)]

    def length(self, k: int) -> int | None:
        """Return the length of that code."""
        return sum(code.record.length for code in self.parts(k)) or None


def shortest(
    k: int, distance: int, gate: str, codes: Sequence[StoredCode] | None = None
) -> Record | None:
    """Return the shortest stored code, or sum of them, with at least these k and distance."""
    gate = as_class(gate)
    if not (1 <= k <= MOST_OUTPUTS and distance >= 1):
        raise ValueError(f"k must be from 1 to {MOST_OUTPUTS}, and the distance at least 1")
    parts = Column(shipped() if codes is None else codes, gate, distance).parts(k)
    return side_by_side(parts) if parts else None
