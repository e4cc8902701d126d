"""Theorem 5: all the diagonal gates that induce a target."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_word
from sage_divcodes.algebra.inputs import WordLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, Rational
from sage_divcodes.algebra.values import Result, rational
from sage_divcodes.analysis.action import Restriction, in_physical_qubits
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, brief, gate_of, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial


class DiagonalConstraints(Result):
    """The target fixes the diagonal entries on C1 + y, up to one global phase, and no others.

    ``U in constraints`` tests a gate. Iteration lazily gives each fixed word with its phase.

    EXAMPLES::

        >>> constraints = qcodes.MorphedSteaneCode().diagonal_constraints(gates.transversal("S", 1))
        >>> constraints
        Diagonal gates that induce S[0]: 8 entries fixed, 24 free
        >>> DiagonalGate.from_string("S[0] Sdg[1] S[2] CZ[3,4]", 5) in constraints
        True
        >>> list(constraints)[3:5]
        [('10111', 0), ('11100', 1/4)]
    """

    _tower: Tower
    _target: PhasePolynomial

    def __init__(self, tower: Tower, target: PhasePolynomial) -> None:
        self._set(_tower=tower, _target=target)

    def fixed_entries(self) -> Integer:
        """Return the number of entries that the target fixes, the size of C1.

        EXAMPLES::

            >>> qcodes.SteaneCode().diagonal_constraints(gates.transversal("T", 1)).fixed_entries()
            16
        """
        return ZZ(2) ** len(self._tower.generators)

    def free_entries(self) -> Integer:
        """Return the number of the other entries; with none, the gate is unique.

        EXAMPLES::

            >>> Q = qcodes.FiveQubitCode()
            >>> Q.diagonal_constraints(gates.transversal("T", 1)).free_entries()
            0
        """
        return ZZ(2) ** self._tower.length - self.fixed_entries()

    def phase(self, word: WordLike) -> Rational | None:
        """Return the phase that a word must have, relative to that of y, or ``None`` if it is free.

        INPUT:

        - ``word`` -- n bits, which name a physical basis state

        EXAMPLES::

            >>> constraints = qcodes.SteaneCode().diagonal_constraints(gates.transversal("T", 1))
            >>> constraints.phase("1111111"), constraints.phase("1000000")
            (1/8, None)
        """
        tower = self._tower
        given = as_word(word, tower.length, "the word")
        selection = gf2.syndrome(tower.duals, given ^ tower.shift)
        if tower.word(selection) != given:
            return None
        return rational(self._target.at(selection >> len(tower.stabilizers)))

    def solution(self) -> DiagonalGate:
        """Return the solution that applies the target to the parities of the logical Z operators.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().diagonal_constraints(gates.transversal("T", 1)).solution()
            Diagonal gate on 5 qubits: Parity(1/8)[0,1,2,3,4]
        """
        tower = self._tower
        return gate_of(
            in_physical_qubits(self._target, tower.z_logicals, tower.length, tower.shift)
        )

    def _key(self) -> Hashable:
        return self._tower, self._target

    def __contains__(self, gate: GateLike) -> bool:
        restriction = Restriction(self._tower, polynomial_of(gate, self._tower.length))
        return restriction.witness() is None and restriction.logical() == self._target

    def __iter__(self) -> Iterator[tuple[str, Rational]]:
        tower = self._tower
        for selection in range(1 << len(tower.generators)):
            phase = self._target.at(selection >> len(tower.stabilizers))
            yield gf2.bit_string(tower.word(selection), tower.length), rational(phase)

    def __repr__(self) -> str:
        n, k1 = self._tower.length, len(self._tower.generators)
        fixed, free = (2**k1, 2**n - 2**k1) if n < 20 else (f"2^{k1}", f"2^{n} - 2^{k1}")
        target = brief(gate_of(self._target))
        return f"Diagonal gates that induce {target}: {fixed} entries fixed, {free} free"
