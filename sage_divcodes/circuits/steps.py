"""Lists of gates, and their arrangement in time."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.action import as_parities
from sage_divcodes.gates.polynomial import PhasePolynomial, Qubits
from sage_divcodes.runtime.budget import check_budget

CLIFFORD_PHASES = {Fraction(1, 4): "S", Fraction(1, 2): "Z", Fraction(3, 4): "S_DAG"}
_INVERSES = {"S": "S_DAG", "S_DAG": "S"}
_ROLES = {"CX": ("Z", "X"), "CZ": ("Z", "Z")}  # what each commutes with, on each of its qubits
_BARRIER = "barrier"  # the role of a gate that no other may pass


class Step(NamedTuple):
    """A gate by its name in Stim, or ``P``: a ``phase``, in turns, that is not Clifford."""

    name: str
    qubits: tuple[int, ...]
    phase: Fraction = Fraction(0)


def signed_phase(phase: Fraction) -> Fraction:
    """Return a phase in [0, 1) as the equal one in (-1/2, 1/2]."""
    return phase - 1 if phase > Fraction(1, 2) else phase


def inverse(steps: Sequence[Step]) -> list[Step]:
    """Return the steps that undo these."""
    return [Step(_INVERSES.get(s.name, s.name), s.qubits, -s.phase % 1) for s in reversed(steps)]


def moments(steps: Iterable[Step]) -> list[int]:
    """Return the earliest time of each step: odd for two qubits, and even for one.

    A two-qubit gate may pass those that it commutes with, but no one-qubit gate and no SWAP.
    """
    times = []
    busy: dict[int, int] = defaultdict(int)  # bit i marks the time 2i + 1
    # For each qubit, the last time at which it had each role.
    last: dict[int, dict[str, int]] = defaultdict(lambda: {_BARRIER: 0})
    for step in steps:
        if len(step.qubits) == 1:
            (qubit,) = step.qubits
            time = max(last[qubit].values())
            time += time % 2
            last[qubit][_BARRIER] = time
        else:
            roles = list(zip(step.qubits, _ROLES.get(step.name, (_BARRIER, _BARRIER))))
            blocked = max(
                earlier
                for qubit, role in roles
                for other, earlier in last[qubit].items()
                if other != role or role == _BARRIER
            )
            first_free = (blocked + 1) // 2
            taken = (busy[step.qubits[0]] | busy[step.qubits[1]]) >> first_free
            slot = first_free + gf2.lowest(~taken)
            time = 2 * slot + 1
            for qubit, role in roles:
                busy[qubit] |= 1 << slot
                last[qubit][role] = max(last[qubit].get(role, 0), time)
        times.append(time)
    return times


def scheduled(steps: Sequence[Step]) -> list[Step]:
    """Return the same circuit in the order of its moments."""
    return [step for _, step in sorted(zip(moments(steps), steps), key=lambda pair: pair[0])]


def levels(steps: Iterable[Step]) -> list[int]:
    """Return, for each step as ordered, the longest chain of two-qubit gates that ends with it."""
    reached: dict[int, int] = defaultdict(int)
    found = []
    for step in steps:
        found.append(max(reached[q] for q in step.qubits) + len(step.qubits) - 1)
        reached.update(dict.fromkeys(step.qubits, found[-1]))
    return found


def cost(steps: Sequence[Step]) -> tuple[int, int]:
    """Return the number of two-qubit gates, and their depth."""
    return sum(len(step.qubits) - 1 for step in steps), max(levels(steps), default=0)


def parity_angles(gate: PhasePolynomial) -> dict[Qubits, Fraction]:
    """Write a diagonal gate as rotations of parities, by phases in (0, 1)."""
    if gate.parity_rotation:
        return dict([gate.parity_rotation])
    size = sum(1 << len(key) for key, _ in gate.dyadic.terms)
    check_budget("writing this gate in parity rotations", terms=size)
    angles = dict(gate.odd.fractions())
    for key, phase in gate.dyadic.fractions():
        scale = 1 << (len(key) - 1)
        share = signed_phase(phase) / scale
        for part, sign in as_parities([(key, 1)], scale):
            angles[part] = angles.get(part, 0) + sign * share
    return {key: angle % 1 for key, angle in angles.items() if angle % 1}


def diagonal_steps(gate: PhasePolynomial) -> list[Step]:
    """Write a diagonal gate in CZ, phases, and CX gates that gather each parity on one qubit."""
    half = Fraction(1, 2)
    pairs = [(key, c) for key, c in gate.dyadic.fractions() if len(key) == 2 and c == half]
    steps = [Step("CZ", key) for key, _ in pairs]
    rest = gate + PhasePolynomial.of(gate.length, pairs)
    for (*others, last), phase in parity_angles(rest).items():
        name = CLIFFORD_PHASES.get(phase)
        gather = [Step("CX", (other, last)) for other in others]
        steps += [*gather, Step(name, (last,)) if name else Step("P", (last,), phase), *gather]
    return steps


def stim_line(name: str, qubits: Iterable[int]) -> str:
    """Return one instruction; Stim reads text much faster than it appends."""
    return " ".join([name, *map(str, qubits)])


def stim_circuit(steps: Iterable[Step], length: int) -> stim.Circuit:
    """Return Clifford steps as a Stim circuit on exactly ``length`` qubits."""
    lines = [stim_line(step.name, step.qubits) for step in steps]
    circuit = stim.Circuit("\n".join(lines))
    if circuit.num_qubits < length:
        circuit.append("I", [length - 1])
    return circuit


def conjugated(tableau: stim.Tableau, p: Pauli) -> Pauli:
    """Return the image of an operator under a Stim tableau."""
    xs, zs = gf2.to_array([p.x, p.z], len(tableau)).astype(bool)
    image = tableau(stim.PauliString.from_numpy(xs=xs, zs=zs))
    x, z = gf2.unpack(image.to_numpy(bit_packed=True))
    return Pauli(x, z, p.sign ^ (image.sign == -1))


def one_qubit_steps(tableau: stim.Tableau, qubit: int) -> list[Step]:
    """Return the fewest gates H, S, S_DAG, X, Y and Z that make a one-qubit Clifford gate."""
    names = ("X", "Y", "Z", "H", "S", "S_DAG")
    words = (word for size in itertools.count() for word in itertools.product(names, repeat=size))
    circuits = ([Step(name, (0,)) for name in word] for word in words)
    found = next(c for c in circuits if stim.Tableau.from_circuit(stim_circuit(c, 1)) == tableau)
    return [Step(step.name, (qubit,)) for step in found]
