"""A code together with its gate, for constructions whose gate is not the same on every qubit."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple, TypeGuard

from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.gates.diagonal import DiagonalGate, as_gate, polynomial_of
from sage_divcodes.gates.named import transversal


class CodeWithGate(NamedTuple):
    """A ``code``, and a physical ``gate`` that preserves it.

    EXAMPLES::

        >>> Q, U = qcodes.doubling_chain(3)
        >>> Q, U
        ([[15, 1]] CSS code, Diagonal gate on 15 qubits: Tdg on every qubit)
    """

    code: CSSCode
    gate: DiagonalGate


def is_pair(value: object) -> TypeGuard[CodeWithGate]:
    """Return whether a value is a code with its gate, and not a matrix of two rows."""
    if not isinstance(value, tuple | list) or len(value) != 2:
        return False
    code, gate = value
    named = isinstance(gate, str) and bool(gate.strip("01 "))
    return named or isinstance(code, CSSCode) or isinstance(gate, DiagonalGate)


def without_gate(value: object) -> object:
    """Return the code of a pair, and any other value as it is."""
    return value[0] if is_pair(value) else value


def parity_phase(code: CSSCode, gate: DiagonalGate | str) -> Fraction | None:
    """Return the phase, if the gate induces a parity rotation of all the logical qubits."""
    if not code.is_preserved_by(gate):
        return None
    qubits, phase = polynomial_of(code.logical_action(gate)).parity_rotation or ((), None)
    return phase if len(qubits) == code.dimension() else None


def with_unit_gate(source: object, level: int, what: str) -> CodeWithGate:
    """Return a code with the power of its gate that induces the parity rotation by 1/2^level.

    A code that comes without a gate is tried with the phase 1/2^level on every qubit.
    """
    code, gate = source if is_pair(source) else (source, None)
    if not isinstance(code, CSSCode):
        raise TypeError(f"{what} must be a CSSCode, or a pair of one and its gate")
    name = "its gate" if gate is not None else f"the phase 1/{2**level} on every qubit"
    uniform = transversal(Fraction(1, 2**level), code.length())
    gate = uniform if gate is None else as_gate(gate, code.length())
    if not code.is_preserved_by(gate):
        raise ValueError(f"{what} is not preserved by {name}")
    phase = parity_phase(code, gate)
    if phase is None or phase.denominator != 2**level:
        raise ValueError(f"on {what}, {name} does not induce a parity rotation of level {level}")
    return CodeWithGate(code, gate ** pow(phase.numerator, -1, 2**level))
