"""The magic state that a phase on each qubit of a code prepares, up to Cliffords."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra.values import counted
from sage_divcodes.analysis.action import Restriction
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.diagonal import brief, gate_of
from sage_divcodes.gates.gathering import CLIFFORD_LEVEL, pivots_above, term_level
from sage_divcodes.gates.polynomial import PhasePolynomial, Qubits

# The names of states, by the number of qubits and the phase.
NAMES = {
    (1, Fraction(1, 4)): "S",
    (2, Fraction(1, 2)): "CZ",
    (1, Fraction(1, 8)): "T",
    (2, Fraction(1, 4)): "CS",
    (3, Fraction(1, 2)): "CCZ",
    (1, Fraction(1, 16)): "√T",
    (2, Fraction(1, 8)): "CT",
    (3, Fraction(1, 4)): "CCS",
    (4, Fraction(1, 2)): "CCCZ",
}
SOUGHT_LEVELS = (3, 4)  # at which every phase on each qubit is tried for a magic state


def _above(gate: PhasePolynomial, level: int) -> PhasePolynomial:
    """Return the gate with the phases nearest to zero that differs by a gate of that level."""
    terms = []
    for qubits, phase in gate.dyadic.fractions():
        step = Fraction(1, 2 ** max(level + 1 - len(qubits), 0))
        rest = phase % step
        terms.append((qubits, rest - step if rest > step / 2 else rest))
    return PhasePolynomial.of(gate.length, terms)


def _on(gate: PhasePolynomial, qubits: Sequence[int]) -> PhasePolynomial:
    """Return the terms that lie within these qubits, which are numbered from 0 again."""
    place = {qubit: index for index, qubit in enumerate(qubits)}
    terms = [
        (tuple(place[qubit] for qubit in key), phase)
        for key, phase in gate.dyadic.fractions()
        if all(qubit in place for qubit in key)
    ]
    return PhasePolynomial.of(len(qubits), terms)


def _state_name(gate: PhasePolynomial) -> str | None:
    """Return the name of the one controlled phase that the gate is, between X gates, if it is."""
    size = gate.length
    if size > max(qubits for qubits, _ in NAMES):
        return None
    units = tuple(1 << qubit for qubit in range(size))
    for flips in range(1 << size):
        flipped = Restriction(Tower(size, (), units, flips), gate).logical()
        (qubits, phase), *others = _above(flipped, _free_level(gate)).dyadic.fractions()
        if not others and (len(qubits), phase) in NAMES:
            return NAMES[len(qubits), phase]
    return None


def _free_level(gate: PhasePolynomial) -> int:
    """Return the level of the gates that cost nothing: Cliffords, unless the gate is one itself."""
    return min(CLIFFORD_LEVEL, gate.dyadic_level - 1)


def input_name(level: int) -> str:
    """Return the name of the states that pay for phases of a level."""
    return NAMES.get((1, Fraction(1, 2**level)), f"P(1/{2**level})")


class Magic(NamedTuple):
    """The logical ``qubits`` that hold the state, and the ``gate`` that makes it from plus states.

    The gate numbers those qubits from 0.
    """

    qubits: tuple[int, ...] = ()
    gate: PhasePolynomial = PhasePolynomial(0)

    def states(self) -> list[Qubits]:
        """Return the logical qubits of each state; no term of the gate joins two states."""
        blocks = connected_blocks(self.gate.supports(), self.gate.length)
        return [tuple(self.qubits[place] for place in block) for block in blocks]

    def __str__(self) -> str:
        if not self.qubits:
            return "no magic state"
        blocks = connected_blocks(self.gate.supports(), self.gate.length)
        names = list(map(functools.cache(_state_name), (_on(self.gate, b) for b in blocks)))
        if None in names:
            return f"the state of {brief(gate_of(self.gate), 40)}"
        counts = Counter(names).items()
        return " and ".join(counted(count, f"{name} state") for name, count in counts)


def noisy_qubits(gate: PhasePolynomial) -> list[int]:
    """Return the qubits whose phase has the gate's own level, or say why it is no protocol."""
    if gate.odd.terms:
        raise ValueError("the gate's phases must have powers of two as their denominators")
    level = gate.dyadic_level
    if level < CLIFFORD_LEVEL:
        raise ValueError("the gate is a Pauli gate, so it needs no noisy inputs")
    top = [key for key, phase in gate.dyadic.fractions() if term_level(key, phase) == level]
    if wide := next((key for key in top if len(key) > 1), None):
        raise ValueError(
            f"each noisy input gives a phase on one qubit, but the gate has a term of its top "
            f"level, {level}, on the qubits {', '.join(map(str, wide))}"
        )
    return [qubit for (qubit,) in top]


def magic_of(tower: Tower, gate: PhasePolynomial) -> Magic:
    """Return what a gate gives, after a correction by free gates if one is needed."""
    free_level = _free_level(gate)
    restriction = Restriction(tower, gate)
    if restriction.obstructed_above(free_level):
        return Magic()
    logical = restriction.logical()
    # CNOTs onto the pivots clear the other qubits, and leave the pivots' own terms as they are.
    pivots = pivots_above(logical, free_level)
    return Magic(tuple(pivots), _above(_on(logical, pivots), free_level))


def _candidates(tower: Tower) -> Iterator[PhasePolynomial]:
    """Yield the uniform rotations that might serve, and then generators of all that do."""
    # The weights of a code differ by at most its length, which bounds the level.
    for level in range(CLIFFORD_LEVEL + 1, tower.length.bit_length() + 1):
        yield PhasePolynomial.uniform(tower.length, Fraction(1, 2**level))
    for level in SOUGHT_LEVELS:
        ansatz = Ansatz(tower, level)
        yield from map(ansatz.polynomial, ansatz.non_clifford_generators())


def magic_gate(tower: Tower) -> PhasePolynomial | None:
    """Return a phase on each qubit that gives a magic state, or ``None`` if none was found."""
    return next((gate for gate in _candidates(tower) if magic_of(tower, gate).qubits), None)
