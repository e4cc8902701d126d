"""The magic state that T on every qubit of a code prepares, up to Cliffords."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from sage_divcodes.algebra.values import counted
from sage_divcodes.gates.diagonal import DiagonalGate, brief, non_clifford_pivots, polynomial_of
from sage_divcodes.gates.named import transversal

KINDS = {1: "T", 2: "CS", 3: "CCZ"}


class Magic(NamedTuple):
    """The logical qubits that hold the state, and the gate that makes it from plus states."""

    qubits: tuple[int, ...]
    gate: DiagonalGate | None

    def __str__(self) -> str:
        if self.gate is None:
            return "no magic state"
        keys = list(self.gate.terms())
        if sum(map(len, keys)) > len(self.qubits):
            return f"the state of {brief(self.gate, 40)}"
        counts = {name: sum(len(key) == size for key in keys) for size, name in KINDS.items()}
        return " and ".join(counted(n, f"{name} state") for name, n in counts.items() if n)


def magic_of(code: Any) -> Magic:
    """Return what T on every qubit gives, after a Clifford correction if one is needed."""
    gate = transversal(Fraction(1, 8), code.length())
    if not code.is_preserved_by(gate):
        correction = code.clifford_correction(gate)
        if correction is None:
            return Magic((), None)
        gate *= correction
    logical = polynomial_of(code.logical_action(gate))
    # CNOTs onto the pivots clear the other qubits, and leave the pivots' own terms as they are.
    place = {qubit: index for index, qubit in enumerate(non_clifford_pivots(logical))}
    terms = {
        tuple(place[qubit] for qubit in key): Fraction(1, phase.denominator)
        for key, phase in logical.dyadic.fractions()
        if phase.denominator << len(key) == 16 and all(qubit in place for qubit in key)
    }
    return Magic(tuple(place), DiagonalGate(len(place), terms) if place else None)
