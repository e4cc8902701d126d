"""What is kept of a code that was found, and the Pareto front. Nothing here needs Sage."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from sage_divcodes.algebra.fronts import uncovered

PARITY, EACH, OTHER, CCZ, CS = GATES = ("parity", "T", "other", "CCZ", "CS")


def as_gate(gate: Any) -> str:
    """Return the name of a class of logical gates."""
    if not isinstance(gate, str) or gate not in GATES:
        raise ValueError(f"gate must be 'CCZ', 'CS', 'parity', 'T' or 'other', not {gate!r}")
    return gate


class Standing(NamedTuple):
    """All that decides whether a code is on the front; ``distance`` is a proved lower bound."""

    gate: str
    needs_correction: bool
    length: int
    dimension: int
    distance: int

    def covers(self, other: Standing) -> bool:
        """Return whether this code is of the same class, and in no respect worse."""
        return (
            self.gate == other.gate
            and self.needs_correction <= other.needs_correction
            and self.length <= other.length
            and self.dimension >= other.dimension
            and self.distance >= other.distance
        )


class Record(NamedTuple):
    """A code. ``witness`` lists the qubits of a logical operator of type ``witness_kind``."""

    gate: str
    needs_correction: bool
    length: int
    dimension: int
    distance: int
    status: str
    theorem: str
    witness_kind: str
    witness: list[int]
    recipe: dict[str, Any]

    @property
    def standing(self) -> Standing:
        """The parameters alone."""
        return Standing(*self[:5])

    @property
    def name(self) -> str:
        """The parameters as text, with a sign where the distance is only bounded."""
        sign = "≥" * (self.status == "bounds")
        return f"[[{self.length},{self.dimension},{sign}{self.distance}]]"

    @property
    def how_known(self) -> str:
        """What is known of the distance beyond its lower bound, and what that rests on."""
        if self.status != "bounds":
            return f"by {self.theorem}" if self.status == "theorem" else "exact"
        source = f"at least {self.distance} by {self.theorem}, " if self.theorem else ""
        return f"{source}at most {len(self.witness)}"


def pareto_front(records: Iterable[Record]) -> list[Record]:
    """Keep the codes that no other covers, and of equal ones the first; by class, d and n."""
    front = uncovered(records, lambda one, other: one.standing.covers(other.standing))
    return sorted(front, key=lambda r: (GATES.index(r.gate), r.distance, r.length, r.dimension))
