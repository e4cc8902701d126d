"""What is kept of a code that was found, and the Pareto front. Nothing here needs Sage."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from sage_divcodes.algebra.fronts import uncovered

JsonObject: TypeAlias = dict[str, Any]

# The classes of logical gate. A search names its level apart; the atlas has one class at level 4.
PARITY, EACH, OTHER, CCZ, CS = GATES = ("parity", "T", "other", "CCZ", "CS")
SQRT_T = "sqrtT"
CLASSES = (*GATES, SQRT_T)
BLOCK_SIZES = {EACH: 1, SQRT_T: 1, CS: 2, CCZ: 3}  # the logical qubits of one gate

# How a distance is known: by computation, by a theorem, or only between bounds.
EXACT, THEOREM, BOUNDS = "exact", "theorem", "bounds"
COLUMNS = ("code", "correction", "distance")  # of a table of records


def as_gate(gate: object) -> str:
    """Return the name of a class of logical gates that a search can have."""
    if not isinstance(gate, str) or gate not in GATES:
        raise ValueError(f"gate must be 'CCZ', 'CS', 'parity', 'T' or 'other', not {gate!r}")
    return gate


def level_of(gate: str) -> int:
    """Return the level of a class of the atlas."""
    return 4 if gate == SQRT_T else 3


def status_of(lower: int, upper: int, theorem: str) -> str:
    """Return how a distance is known, from its bounds and any theorem behind the lower one."""
    if lower < upper:
        return BOUNDS
    return THEOREM if theorem else EXACT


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
    recipe: JsonObject

    @property
    def standing(self) -> Standing:
        """The parameters alone."""
        return Standing(
            self.gate, self.needs_correction, self.length, self.dimension, self.distance
        )

    @property
    def name(self) -> str:
        """The parameters as text, with a sign where the distance is only bounded."""
        sign = "≥" if self.status == BOUNDS else ""
        return f"[[{self.length},{self.dimension},{sign}{self.distance}]]"

    @property
    def how_known(self) -> str:
        """What is known of the distance beyond its lower bound, and what that rests on."""
        if self.status != BOUNDS:
            return f"by {self.theorem}" if self.status == THEOREM else "exact"
        source = f"at least {self.distance} by {self.theorem}, " if self.theorem else ""
        return f"{source}at most {len(self.witness)}"

    @property
    def cells(self) -> list[str]:
        """The entries of a table under ``COLUMNS``."""
        correction = "T and Clifford" if self.gate == SQRT_T else "Clifford"
        return [self.name, correction if self.needs_correction else "none", self.how_known]


def pareto_front(records: Iterable[Record]) -> list[Record]:
    """Keep the codes that no other covers, and of equal ones the first; by class, d and n."""
    firsts = {record.standing: record for record in reversed(list(records))}
    front = [firsts[standing] for standing in uncovered(firsts, Standing.covers)]
    return sorted(front, key=lambda r: (CLASSES.index(r.gate), r.distance, r.length, r.dimension))
