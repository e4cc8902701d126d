"""Read what users pass as a Clifford gate, and write a tableau for people."""

from __future__ import annotations

import functools
import re
from typing import Any, TypeAlias

import stim

from sage_divcodes.algebra.values import counted
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.circuits.steps import diagonal_steps, stim_circuit, stim_line
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.gates.text import bracketed, parse_name

_ANNOTATIONS = {"TICK", "QUBIT_COORDS", "SHIFT_COORDS"}
_INSTRUCTION = re.compile(r"^\s*[A-Za-z]\w*(\([^()]*\))?[ \t]+(\d|[XYZ]\d+\*)", re.MULTILINE)
_TERM = re.compile(r"\b(?!sweep\[)([A-Za-z]\w*)\[(\d[\d, ]*)\]")
_NOT_CLIFFORD = re.compile(r"\b(T|T_DAG|TDG|CS|CS_DAG|CSDG|CCZ|CCX)[ \t]+\d", re.IGNORECASE)

# A Clifford gate as a circuit, as its text such as "CX 0 1", or as a diagonal gate.
CliffordLike: TypeAlias = Circuit | stim.Circuit | stim.Tableau | stim.PauliString | GateLike


class NotCliffordError(ValueError):
    """A gate was read, but it is no Clifford gate."""


@functools.cache
def _unitaries() -> dict[str, Any]:
    gates = stim.gate_data().values()
    return {name: gate for gate in gates if gate.is_unitary for name in gate.aliases}


def is_circuit(gate: Any) -> bool:
    """Return whether a gate is given as a Clifford circuit, and not as a diagonal gate."""
    if not isinstance(gate, str):
        return isinstance(gate, Circuit | stim.Circuit | stim.Tableau | stim.PauliString)
    if _INSTRUCTION.search(gate):
        return not (_NOT_CLIFFORD.search(gate) and bracketed(gate))
    return any(map(_is_off_diagonal, [gate, *(name for name, _ in _TERM.findall(gate))]))


def _is_off_diagonal(name: str) -> bool:
    try:
        parse_name(name)
    except ValueError:
        return name.strip().upper() in _unitaries()
    return False


def is_clifford(gate: PhasePolynomial) -> bool:
    """Return whether a diagonal gate is a Clifford gate."""
    return not gate.odd.terms and gate.dyadic_level <= 2


def _from_text(text: str, length: int, owner: str) -> stim.Circuit:
    if named := _unitaries().get(text.strip().upper()):
        if not named.is_single_qubit_gate and (length != 2 or not named.is_two_qubit_gate):
            raise ValueError(
                f"{owner} {counted(length, 'qubit')}, so say which of them {named.name} acts on, "
                f"as in '{named.name} 0 1'"
            )
        text = stim_line(named.name, range(length))
    text = _TERM.sub(lambda term: f"{term[1]} {term[2].replace(',', ' ')}\n", text)
    if phase := _NOT_CLIFFORD.search(text):
        raise NotCliffordError(f"{phase[1]} is not a Clifford gate")
    try:
        return stim.Circuit(text.replace(";", "\n"))
    except ValueError as error:
        raise ValueError(f"Stim cannot read this as a circuit: {error}") from None


def _check_unitary(circuit: stim.Circuit) -> None:
    for operation in circuit:
        if isinstance(operation, stim.CircuitRepeatBlock):
            _check_unitary(operation.body_copy())
        elif operation.name not in _unitaries() and operation.name not in _ANNOTATIONS:
            raise ValueError(f"the circuit must be unitary, but it has {operation.name}")
    if circuit.num_sweep_bits or "rec[" in str(circuit):
        raise ValueError("the circuit must be unitary, but it has a gate that a bit controls")


def as_clifford(gate: Any, length: int, owner: str) -> stim.Circuit | stim.Tableau:
    """Return a tableau on ``length`` qubits, or a unitary circuit on at most that many."""
    if not is_circuit(gate):
        if not isinstance(gate, DiagonalGate | str):
            raise TypeError(
                "a Clifford gate must be a stim.Tableau, a circuit, or text such as 'CX 0 1', "
                f"not {type(gate).__name__}"
            )
        if not is_clifford(polynomial := polynomial_of(gate, length, owner)):
            raise NotCliffordError("this diagonal gate is not a Clifford gate")
        return stim_circuit(diagonal_steps(polynomial), length)
    if isinstance(gate, str):
        gate = _from_text(gate, length, owner)
    elif isinstance(gate, stim.PauliString):
        gate = gate.to_tableau()
    if isinstance(gate, stim.Circuit):
        _check_unitary(gate)
        size = max(gate.num_qubits, length)
    else:
        size = int(gate.length()) if isinstance(gate, Circuit) else len(gate)
    if size != length:
        raise ValueError(
            f"the gate acts on {counted(size, 'qubit')}, but {owner} {counted(length, 'qubit')}"
        )
    return gate.stim() if isinstance(gate, Circuit) else gate


def coupled_qubits(circuit: Circuit, length: int) -> list[tuple[int, int]]:
    """Return the qubits of each two-qubit gate of a circuit, by their places before any SWAP."""
    names, found = list(range(length)), []
    for operation in as_clifford(circuit, length, "the code has"):
        qubits = [target.value for target in operation.targets_copy()]
        if _unitaries()[operation.name].is_two_qubit_gate:
            for a, b in zip(qubits[::2], qubits[1::2]):
                if operation.name == "SWAP":
                    names[a], names[b] = names[b], names[a]
                else:
                    found.append((names[a], names[b]))
    return found


def as_tableau(gate: Any, length: int, owner: str) -> stim.Tableau:
    """Return any form of a Clifford gate as a tableau on ``length`` qubits."""
    gate = as_clifford(gate, length, owner)
    if isinstance(gate, stim.Circuit):
        return stim.Tableau.from_circuit(gate) + stim.Tableau(length - gate.num_qubits)
    return gate


@functools.cache
def _names() -> dict[str, str]:
    """Stim's gates by their tableaus, each under its shortest name."""
    gates = {
        g.name: g for g in _unitaries().values() if g.is_single_qubit_gate or g.is_two_qubit_gate
    }
    return {str(gates[name].tableau): name for name in sorted(gates, key=len, reverse=True)}


def describe(tableau: stim.Tableau) -> str:
    """Return a gate's name, or else the images of the operators that it changes."""
    if len(tableau) <= 2 and (name := _names().get(str(tableau))):
        return name
    changes = []
    for qubit in range(len(tableau)):
        for letter, image in (("X", tableau.x_output(qubit)), ("Z", tableau.z_output(qubit))):
            sign, *letters = list(str(image))
            factors = " ".join(f"{p}{q}" for q, p in enumerate(letters) if p != "_")
            if (after := sign.strip("+") + factors) != f"{letter}{qubit}":
                changes.append(f"{letter}{qubit} -> {after}")
    return ", ".join(changes) or "I"
