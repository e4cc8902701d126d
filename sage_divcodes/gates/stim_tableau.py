"""Diagonal Clifford gates as Stim's tableaus, so that the two can be multiplied."""

from __future__ import annotations

import stim

from sage_divcodes.gates.gathering import CLIFFORD_LEVEL
from sage_divcodes.gates.polynomial import PhasePolynomial

_QUARTER_TURNS = ("I", "S", "Z", "S_DAG")


def is_clifford(gate: PhasePolynomial) -> bool:
    """Return whether a diagonal gate is a Clifford gate."""
    return not gate.odd.terms and gate.dyadic_level <= CLIFFORD_LEVEL


def _tableau(gate: object, length: int) -> stim.Tableau | None:
    """Return a factor of a product as a tableau, or ``None`` if it is no gate."""
    polynomial = getattr(gate, "_polynomial", None)
    if not isinstance(polynomial, PhasePolynomial):
        return gate if isinstance(gate, stim.Tableau) else None
    if polynomial.length != length:
        raise ValueError(f"cannot multiply gates on {length} and {polynomial.length} qubits")
    if not is_clifford(polynomial):
        raise ValueError(
            f"cannot multiply a tableau by {gate!r}: the product of a Clifford gate and a gate of "
            "a higher level is neither a tableau nor, in general, diagonal"
        )
    tableau = stim.Tableau(length)
    for qubits, phase in polynomial.monomials().items():
        name = "CZ" if len(qubits) == 2 else _QUARTER_TURNS[int(4 * phase) % 4]
        tableau.append(stim.Tableau.from_named_gate(name), qubits)
    return tableau


class LogicalTableau(stim.Tableau):
    """A ``stim.Tableau`` that can also be multiplied by a diagonal Clifford gate, on either side.

    As for matrices, the right factor of a product acts first.
    """

    @classmethod
    def of(cls, tableau: stim.Tableau) -> LogicalTableau:
        """Return a copy of one of Stim's tableaus."""
        copy = cls(0)
        stim.Tableau.__iadd__(copy, tableau)
        return copy

    def __mul__(self, other: object) -> LogicalTableau:
        right = _tableau(other, len(self))
        return NotImplemented if right is None else self.of(right.then(self))

    def __rmul__(self, other: object) -> LogicalTableau:
        left = _tableau(other, len(self))
        return NotImplemented if left is None else self.of(self.then(left))

    def __pow__(self, exponent: int) -> LogicalTableau:
        return self.of(super().__pow__(exponent))

    def inverse(self, *, unsigned: bool = False) -> LogicalTableau:
        """Return the inverse gate."""
        return self.of(super().inverse(unsigned=unsigned))

    def __reduce__(self) -> tuple[object, ...]:
        return LogicalTableau.of, (self.copy(),)
