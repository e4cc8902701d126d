"""The fewest qubits on which CNOTs can leave the part of a gate that is above a level.

A direction v is *idle* if the derivative f(x + v) - f(x) lies below that level. The idle
directions form a subspace, along which the gate changes only by gates of at most that level.

1. Start from all directions. Their derivatives are at least one level below the gate.
2. On such directions the derivative's top-level terms are linear in v, since a second derivative
   is lower still. Keep the kernel, and repeat a level down.
3. CNOTs onto the pivots of the idle space's dual clear every other qubit.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import valuation
from sage_divcodes.gates.polynomial import PhasePolynomial, Qubits
from sage_divcodes.runtime.budget import Deadline

CLIFFORD_LEVEL = 2


def term_level(qubits: Qubits, phase: Fraction) -> int:
    """Return the level of a dyadic phase, controlled on these qubits."""
    return valuation(phase.denominator) + len(qubits) - 1


class _Derivatives:
    """The derivatives of a gate, each as the word of its terms of one level."""

    def __init__(self, gate: PhasePolynomial) -> None:
        self._modulus = gate.dyadic.modulus
        self._coefficients = dict(gate.dyadic.terms)
        self._terms_on: dict[int, list[Qubits]] = defaultdict(list)
        for qubits in self._coefficients:
            for qubit in qubits:
                self._terms_on[qubit].append(qubits)
        self._places: dict[Qubits, int] = {}

    def _along(self, direction: int) -> dict[Qubits, int]:
        """Put 1 - x for each flipped bit x, and subtract the gate."""
        derivative: dict[Qubits, int] = defaultdict(int)
        touched = {qubits for qubit in gf2.support(direction) for qubits in self._terms_on[qubit]}
        for qubits in touched:
            coefficient = self._coefficients[qubits]
            flipped = [qubit for qubit in qubits if direction >> qubit & 1]
            derivative[qubits] -= coefficient
            for size in range(len(flipped) + 1):
                for dropped in itertools.combinations(flipped, size):
                    rest = tuple(qubit for qubit in qubits if qubit not in dropped)
                    derivative[rest] += coefficient * (-1) ** (len(flipped) - size)
        return derivative

    def word(self, direction: int, level: int) -> int:
        """Return a bit for each term of exactly this level."""
        word = 0
        for qubits, coefficient in self._along(direction).items():
            phase = Fraction(coefficient, self._modulus) % 1
            if qubits and phase and term_level(qubits, phase) == level:
                word |= 1 << self._places.setdefault(qubits, len(self._places))
        return word


def pivots_above(gate: PhasePolynomial, level: int = CLIFFORD_LEVEL) -> list[int]:
    """Return qubits onto which CNOTs can gather the part of a dyadic gate above ``level``."""
    deadline = Deadline("finding the qubits on which a gate acts")
    derivatives = _Derivatives(gate)
    idle = [1 << qubit for qubit in range(gate.length)]
    for top in range(gate.dyadic_level - 1, level - 1, -1):
        words = []
        for direction in idle:
            deadline.check()
            words.append(derivatives.word(direction, top))
        width = max(map(int.bit_length, words), default=0)
        vanishing = gf2.kernel(gf2.transpose(words, width), len(words))
        idle = [gf2.combine(idle, selection) for selection in vanishing]
    return sorted(gf2.Basis(gf2.kernel(idle, gate.length)).rows)
