"""Read what users pass as a Clifford gate, and write a tableau for people."""

from __future__ import annotations

import functools
import re
from typing import TypeAlias

import stim

from sage_divcodes.algebra.values import counted
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.circuits.steps import diagonal_steps, stim_circuit, stim_line
from sage_divcodes.gates.clauses import Clause, clauses_of, entries_of, plain
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, polynomial_of
from sage_divcodes.gates.stim_tableau import is_clifford
from sage_divcodes.gates.text import factors_of, is_diagonal, of_factors

_ANNOTATIONS = {"TICK", "QUBIT_COORDS", "SHIFT_COORDS"}
_INSTRUCTION = re.compile(r"^\s*[A-Za-z]\w*(\([^()]*\))?[ \t]+(\d|[XYZ]\d+\*)", re.MULTILINE)
_PERMUTATION = re.compile(r"permute ((?:\([\d ]+\))+)")
_IMAGE = re.compile(r"([XZ])(\d+) -> (-?)([XYZ]\d+(?: [XYZ]\d+)*)(?:, |$)")

# A Clifford gate as a circuit, as its text such as "CX 0 1", or as a diagonal gate.
CliffordLike: TypeAlias = Circuit | stim.Circuit | stim.Tableau | stim.PauliString | GateLike


class NotCliffordError(ValueError):
    """A gate was read, but it is no Clifford gate."""


@functools.cache
def _unitaries() -> dict[str, stim.GateData]:
    gates = stim.gate_data().values()
    return {name: gate for gate in gates if gate.is_unitary for name in gate.aliases}


def _stim_reads(text: str) -> stim.Circuit | ValueError:
    try:
        return stim.Circuit(text.replace(";", "\n"))
    except ValueError as error:
        return ValueError(f"Stim cannot read this as a circuit: {error}")


def _swaps(permutation: re.Match[str]) -> str:
    """Return the SWAP gates that move each qubit of a cycle to the place of the next."""
    cycles = [cycle.split() for cycle in re.findall(r"[\d ]+", permutation[1])]
    return " ".join(f"SWAP[{first},{other}]" for first, *others in cycles for other in others)


def _clauses(text: str) -> list[Clause]:
    """Return the clauses of a text that is not in Stim's own syntax, or none if it has no such."""
    try:
        text = plain(_PERMUTATION.sub(_swaps, text))
        if (entries := entries_of(text)) is not None:
            return [Clause(name, str(qubit)) for qubit, name in enumerate(entries)]
        return clauses_of(text)
    except ValueError:
        return []


def is_circuit(gate: object) -> bool:
    """Return whether a gate is given as a Clifford circuit, and not as a diagonal gate."""
    if not isinstance(gate, str):
        return isinstance(gate, Circuit | stim.Circuit | stim.Tableau | stim.PauliString)
    is_instruction = bool(_INSTRUCTION.search(gate))
    if _IMAGE.match(gate) or (is_instruction and isinstance(_stim_reads(gate), stim.Circuit)):
        return True
    names = {clause.name for clause in _clauses(gate)}
    others = [name for name in names if not is_diagonal(name)]
    if is_instruction:
        return bool(others or not names)
    return any(name.upper() in _unitaries() for name in others)


def _from_images(text: str, length: int, owner: str) -> stim.Tableau:
    """Read what ``describe`` writes, such as ``X0 -> X0 X1, Z1 -> Z0 Z1``."""
    if rest := _IMAGE.sub("", text).strip():
        raise ValueError(f"cannot read {rest[:30]!r} as an image, such as X0 -> X0 Z1")
    if (last := max(map(int, re.findall(r"\d+", text)))) >= length:
        raise ValueError(f"the gate names qubit {last}, but {owner} {counted(length, 'qubit')}")
    identity = stim.Tableau(length)
    images = {
        "X": [identity.x_output(qubit) for qubit in range(length)],
        "Z": [identity.z_output(qubit) for qubit in range(length)],
    }
    for letter, qubit, sign, factors in _IMAGE.findall(text):
        image = stim.PauliString(length)
        for factor in factors.split():
            image[int(factor[1:])] = factor[0]
        images[letter][int(qubit)] = -image if sign else image
    return stim.Tableau.from_conjugated_generators(xs=images["X"], zs=images["Z"])


def _from_clause(clause: Clause, length: int, owner: str) -> stim.Circuit:
    if not (named := _unitaries().get(clause.name.upper())):
        diagonal = of_factors(length, factors_of(clause, length))
        if not is_clifford(diagonal):
            raise NotCliffordError(f"{clause.name} is not a Clifford gate")
        return stim_circuit(diagonal_steps(diagonal), length)
    size = 1 if named.is_single_qubit_gate else 2
    if clause.qubits is None and size not in (1, length):
        raise ValueError(
            f"{owner} {counted(length, 'qubit')}, so say which of them {named.name} acts on, "
            f"as in '{named.name} 0 1'"
        )
    groups = clause._replace(is_bracketed=False).groups(size, length)
    return stim.Circuit(stim_line(named.name, [qubit for group in groups for qubit in group]))


def _from_text(text: str, length: int, owner: str) -> stim.Circuit | stim.Tableau:
    if _IMAGE.match(text):
        return _from_images(text, length, owner)
    circuit = _stim_reads(text)
    if isinstance(circuit, stim.Circuit) and _INSTRUCTION.search(text):
        return circuit
    clauses = _clauses(text)
    known = [clause.name.upper() in _unitaries() or is_diagonal(clause.name) for clause in clauses]
    if not (known and all(known)) and isinstance(circuit, ValueError):
        raise circuit
    if (entries := entries_of(plain(text))) and len(entries) != length:
        raise ValueError(f"the list has {len(entries)} gates for {counted(length, 'qubit')}")
    circuit = stim.Circuit()
    for clause in clauses:
        circuit += _from_clause(clause, length, owner)
    return circuit


def _check_unitary(circuit: stim.Circuit) -> None:
    for operation in circuit:
        if isinstance(operation, stim.CircuitRepeatBlock):
            _check_unitary(operation.body_copy())
        elif operation.name not in _unitaries() and operation.name not in _ANNOTATIONS:
            raise ValueError(f"the circuit must be unitary, but it has {operation.name}")
    if circuit.num_sweep_bits or "rec[" in str(circuit):
        raise ValueError("the circuit must be unitary, but it has a gate that a bit controls")


def as_clifford(gate: CliffordLike, length: int, owner: str) -> stim.Circuit | stim.Tableau:
    """Return a tableau on ``length`` qubits, or a unitary circuit on at most that many."""
    if not (isinstance(gate, DiagonalGate | str) or is_circuit(gate)):
        raise TypeError(
            "a Clifford gate must be a stim.Tableau, a circuit, or text such as 'CX 0 1', "
            f"not {type(gate).__name__}"
        )
    if isinstance(gate, DiagonalGate) or not is_circuit(gate):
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


def as_tableau(gate: CliffordLike, length: int, owner: str) -> stim.Tableau:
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
