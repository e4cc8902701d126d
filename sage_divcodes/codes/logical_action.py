"""Whether a gate preserves a code, and what it does to the logical qubits."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any, overload

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import to_vector
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.types import Vector
from sage_divcodes.analysis.action import (
    action_or_witness,
    character_witness,
    grouped_columns,
    preserves,
)
from sage_divcodes.analysis.symmetry.clifford_action import tableau_of
from sage_divcodes.analysis.symmetry.stored import operators_of
from sage_divcodes.codes.base import KEPT_TEXTS, CodeBase, is_short_text
from sage_divcodes.codes.tableaus import CliffordLike, as_clifford, is_circuit
from sage_divcodes.gates.diagonal import DiagonalGate, gate_of, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.gates.stim_tableau import LogicalTableau
from sage_divcodes.gates.symbols import SymbolicGate
from sage_divcodes.optimize import remedies

LONGEST_SHOWN = 32  # qubits, in a word or operator that an error spells out

Witness = tuple[Vector, Vector] | tuple[str, str]


_text_is_circuit = lru_cache(maxsize=KEPT_TEXTS)(is_circuit)


def _is_circuit(gate: object) -> bool:
    return _text_is_circuit(gate) if is_short_text(gate) else is_circuit(gate)


class NotPreservedError(ValueError):
    """A gate does not preserve a code.

    For a diagonal gate, ``witness`` is two words of one coset whose phases differ. For a Clifford
    circuit, it is a stabilizer and its image, which is no stabilizer, as signed Pauli strings.
    ``reason`` says that in words, as the message does after its colon.
    If other signs, odd powers of the gate or a Clifford correction would do, the message says so.

    INPUT:

    - ``message`` -- the text of the error
    - ``witness`` -- the pair that shows it

    EXAMPLES::

        >>> U = gates.transversal("T", 7)
        >>> try:
        ...     qcodes.SteaneCode().logical_action(U)
        ... except NotPreservedError as error:
        ...     [U.phase(word) for word in error.witness]
        [0, 1/2]
    """

    def __init__(self, message: str, witness: Witness | None = None) -> None:
        super().__init__(message)
        self.witness, self.reason = witness, message
        # Advice is sought only when the message is read, since many callers just catch the error.
        self._find_advice: Callable[[], str] | None = None

    @cached_property
    def _advice(self) -> str:
        return self._find_advice() if self._find_advice else ""

    def __str__(self) -> str:
        return "; ".join(filter(None, (super().__str__(), self._advice)))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.witness), {"reason": self.reason}


def not_preserved(
    reason: str, witness: Witness | None, failure: str = "the gate does not preserve the code"
) -> NotPreservedError:
    """Return the error that states a failure, and then its reason."""
    error = NotPreservedError(f"{failure}: {reason}", witness)
    error.reason = reason
    return error


def restated(error: NotPreservedError, failure: str) -> NotPreservedError:
    """Return an error with the same reason, witness and advice, for a failure in other words."""
    other = not_preserved(error.reason, error.witness, failure)
    other._find_advice = error._find_advice
    return other


class Action(CodeBase):
    """Corollary 7 of the paper for diagonal gates, and conjugation for Clifford circuits."""

    def is_preserved_by(self, gate: CliffordLike | SymbolicGate) -> bool:
        """Return whether a gate maps the code space to itself.

        INPUT:

        - ``gate`` -- a diagonal gate or a Clifford circuit, as for :meth:`logical_action`

        EXAMPLES::

            >>> Q = qcodes.SteaneCode()
            >>> [Q.is_preserved_by(name) for name in ("S", "T", "H", "H 0")]
            [True, False, True, False]
        """
        if _is_circuit(gate):
            try:
                self._clifford_action(gate)
            except NotPreservedError:
                return False
            return True
        if isinstance(gate, SymbolicGate):
            return self.is_preserved_by(gate_of(gate._fixed)) and not self._free_witness(gate)
        return preserves(self._tower, self._physical(gate))

    @overload
    def logical_action(self, gate: DiagonalGate) -> DiagonalGate: ...

    # A text may name a diagonal gate or a circuit, so its type does not tell that of the answer.
    @overload
    def logical_action(self, gate: CliffordLike | SymbolicGate) -> Any: ...

    def logical_action(
        self, gate: CliffordLike | SymbolicGate
    ) -> DiagonalGate | SymbolicGate | stim.Tableau:
        """Return the gate induced on the logical qubits, or raise ``NotPreservedError``.

        INPUT:

        - ``gate`` -- a diagonal gate, which may have symbols, or its text; or a Clifford gate as
          a ``Circuit``, a ``stim.Circuit``, a ``stim.Tableau`` or Stim's text. A bare name, such
          as ``"T"`` or ``"H"``, means that gate on every qubit.

        OUTPUT: a diagonal gate for a diagonal gate, and otherwise a ``stim.Tableau`` with exact
        signs, in the basis of :meth:`logical_operators`.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).logical_action("T")
            Diagonal gate on 1 qubit: Tdg[0]
            >>> Q = CSSCode.from_generators(["1100"], ["0011"], y="1000")
            >>> Q.logical_action(gates.symbolic("t", 4))
            Symbolic gate on 1 qubit: P(2*t)[0]
            >>> import stim
            >>> qcodes.SteaneCode().logical_action("H") == stim.Tableau.from_named_gate("H")
            True
            >>> qcodes.FiveQubitCode().logical_action("H")
            Traceback (most recent call last):
            sage_divcodes.codes.logical_action.NotPreservedError: the gate does not preserve the
            code: it maps stabilizer 0, XZZXI, to ZXXZI, which is not a stabilizer
        """
        if _is_circuit(gate):
            return self._clifford_action(gate)
        if isinstance(gate, SymbolicGate):
            return self._symbolic_action(gate)
        polynomial = self._physical(gate)
        found = action_or_witness(self._tower, polynomial)
        if isinstance(found, PhasePolynomial):
            return gate_of(found)
        raise self._phases_differ(polynomial, found)

    def _phases_differ(self, gate: PhasePolynomial, pair: tuple[int, int]) -> NotPreservedError:
        first, second = map(gate.at, pair)
        error = self._not_preserved(pair, f"get the phases {first} and {second}")
        has_signs = hasattr(self, "with_sign_vector")
        error._find_advice = partial(remedies.advice, self._tower, gate, has_signs)
        return error

    def _clifford_action(self, gate: object) -> stim.Tableau:
        code = operators_of(self._presentation)
        images = code.images(as_clifford(gate, code.n, "the code has"))
        lowered = [code.lowered(image) for image in images]
        wrong = [i for i, p in enumerate(lowered[: code.count]) if p is None or any(p)]
        if not wrong:
            logicals = [p for p in lowered[code.count :] if p is not None]
            matrix = gf2.to_array([p.x | p.z << code.k for p in logicals], 2 * code.k)
            signs = gf2.from_support(i for i, p in enumerate(logicals) if p.sign)
            return LogicalTableau.of(tableau_of(matrix, signs))
        # Name a stabilizer that no Pauli correction would bring back, if there is one.
        index = min(wrong, key=lambda i: lowered[i] == Pauli(0, 0, 1))
        before, after = code.paulis[index].text(code.n), images[index].text(code.n)
        shown = f", {before}, to {after}" if code.n <= LONGEST_SHOWN else " to .witness[1]"
        why = "is not a stabilizer"
        if lowered[index] == Pauli(0, 0, 1):
            why = "has the wrong sign; only a Pauli correction is missing"
        raise not_preserved(f"it maps stabilizer {index}{shown}, which {why}", (before, after))

    def _free_columns(self, gate: SymbolicGate) -> dict[str, dict[int, Fraction]]:
        grouped = {
            name: grouped_columns(self._tower, terms.items()) for name, terms in gate._free.items()
        }
        return {name: {c: a for c, a in angles.items() if a} for name, angles in grouped.items()}

    def _free_witness(self, gate: SymbolicGate) -> tuple[str, tuple[int, int]] | None:
        tower = self._tower
        for name, angles in self._free_columns(gate).items():
            if pair := character_witness(angles, gf2.ones(len(tower.stabilizers))):
                return name, (tower.word(pair[0]), tower.word(pair[1]))
        return None

    def _symbolic_action(self, gate: SymbolicGate) -> DiagonalGate | SymbolicGate:
        fixed = gate_of(gate._fixed)
        self._physical(fixed)
        if found := self._free_witness(gate):
            raise self._not_preserved(found[1], f"their phases differ by a multiple of {found[0]}")
        k2, logical = len(self._tower.stabilizers), self.logical_action(fixed)
        free = [
            (name, tuple(gf2.support(column >> k2)), angle)
            for name, angles in self._free_columns(gate).items()
            for column, angle in angles.items()
        ]
        return SymbolicGate(polynomial_of(logical), free) if free else logical

    def _not_preserved(self, pair: tuple[int, int], difference: str) -> NotPreservedError:
        n = self._tower.length
        shown = "in .witness"
        if n <= LONGEST_SHOWN:
            shown = " and ".join(gf2.bit_string(word, n) for word in pair)
        words = to_vector(pair[0], n), to_vector(pair[1], n)
        return not_preserved(f"the words {shown} lie in one coset but {difference}", words)
