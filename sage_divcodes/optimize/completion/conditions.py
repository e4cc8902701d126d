"""What a gate asks of a word that is to join a tower.

A gate is a sum of angles a_q on parities of qubits. A word v can join C1 exactly when
2^|S| Σ a_q v_q Π_{g in S} g_q vanishes for every set S of generators that holds a stabilizer.
It changes no phase at all when that holds for every set, the empty one included.
"""

from __future__ import annotations

from collections.abc import Iterable

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import valuation
from sage_divcodes.analysis.action import as_parities
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.congruences import Congruence
from sage_divcodes.runtime.budget import check_budget

BIT_SECONDS = 2e-7  # to reduce a new check, for each of its bits


class GateCongruence:
    """A gate on the words y + v, as a ``congruence`` on v extended by parities of its bits."""

    def __init__(self, gate: PhasePolynomial, shift: int) -> None:
        if gate.odd.terms:
            raise ValueError("the gate is outside the Clifford hierarchy: an angle is not dyadic")
        terms, self._qubits = gate.dyadic.terms, gate.length
        check_budget("writing this gate in parities", terms=sum(1 << len(key) for key, _ in terms))
        scale = 1 << max((len(key) - 1 for key, _ in terms), default=0)
        modulus, angles = gate.dyadic.modulus * scale, {1 << q: 0 for q in range(gate.length)}
        for key, angle in as_parities(terms, scale):
            word = gf2.from_support(key)
            angles[word] = angles.get(word, 0) + (-angle if gf2.dot(word, shift) else angle)
        self._parities, self.length = list(angles)[gate.length :], len(angles)
        planes = gf2.transpose([a % modulus for a in angles.values()], valuation(modulus))
        self.congruence = Congruence.of(planes)

    def extended(self, word: int) -> int:
        """Return a word followed by its parities."""
        return word | gf2.syndrome(self._parities, word) << self._qubits


class Conditions:
    """The congruences on a new word: ``linear`` spans those mod 2, and ``higher`` has the rest."""

    def __init__(self, length: int) -> None:
        self.linear = gf2.Basis()
        self.higher: dict[Congruence, None] = {}
        self._length = length

    def include(self, congruences: Iterable[Congruence]) -> list[int]:
        """Add congruences, and return the checks that are new."""
        checks = []
        for congruence in congruences:
            if congruence.planes and self.linear.add(congruence.planes[0]):
                checks.append(congruence.planes[0])
            if len(congruence.planes) > 1:
                self.higher[congruence] = None
        return checks

    def multiply(self, generator: int) -> list[int]:
        """Add the product of each congruence with a generator, and return the new checks."""
        bits = len(self.higher) * self._length
        check_budget("the products of the generators", seconds=BIT_SECONDS * bits, memory=bits)
        return self.include([congruence.doubled_on(generator) for congruence in self.higher])
