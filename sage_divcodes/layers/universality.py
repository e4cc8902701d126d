"""The Clifford gates of an inner code, and what they generate with outer gates."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import Result
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry.clifford_action import matrix_of, stim_circuit
from sage_divcodes.analysis.symmetry.layered import IDENTITY, SPELLING, H, Layered
from sage_divcodes.analysis.symmetry.matrices import MatrixGroup
from sage_divcodes.analysis.symmetry.stored import frame_of, operators_of
from sage_divcodes.codes.base import presentation_of
from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.codes.results.clifford_group import CliffordGroup
from sage_divcodes.codes.tableaus import as_tableau, is_clifford
from sage_divcodes.gates.diagonal import brief, gate_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import BudgetError, limits

PAULIS = ("", "X", "Y", "Z")
ORDER_SECONDS = 10  # the most that is spent on the order of the Clifford group
_ALIASES = {"": "I", "SZ": "Sdg"}


def _name(turn: int, pauli: str) -> str:
    """Name a Pauli gate followed by a turn, as a matrix product."""
    word = SPELLING[turn][::-1] + pauli
    return _ALIASES.get(word, word)


@functools.cache
def _names() -> dict[str, str]:
    known = {}
    for turn, pauli in ((turn, pauli) for turn in SPELLING for pauli in PAULIS):
        circuit = stim_circuit([(letter, [0]) for letter in (pauli or "I") + SPELLING[turn]])
        known[str(stim.Tableau.from_circuit(circuit))] = _name(turn, pauli)
    return known | {str(stim.Tableau.from_named_gate(name)): name for name in ("CNOT", "CZ")}


class TransversalClifford(NamedTuple):
    """A ``gate`` on every qubit or matching pair, and its ``logical`` action as a Stim tableau.

    INPUT:

    - ``gate`` -- the name of the physical gate
    - ``correction`` -- a Pauli string that must follow it to restore signs, or ``None``
    - ``logical`` -- the gate that the two induce

    EXAMPLES::

        >>> L = LayeredCode(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
        >>> L.universality().cliffords()["S"]
        S: logical Sdg
    """

    gate: str
    correction: str | None
    logical: stim.Tableau

    def __repr__(self) -> str:
        tableau, then = self.logical, f", then {self.correction}" if self.correction else ""
        images = (
            f"{letter}{qubit} -> {image(qubit)}"
            for qubit in range(len(tableau))
            for letter, image in (("X", tableau.x_output), ("Z", tableau.z_output))
        )
        return f"{self.gate}{then}: logical {_names().get(str(tableau)) or ', '.join(images)}"


def _induced(code: Presentation, name: str, gate: Layered, before: int = 0) -> TransversalClifford:
    """Return the action of a Pauli gate (x | z) and then a gate that keeps the stabilizers."""
    _, fix, logical = operators_of(code).corrected(gate, before=before)
    letters = {qubit: letter for letter, qubits in fix for qubit in qubits}
    text = "".join(letters.get(qubit, "I") for qubit in range(code.tower.length))
    return TransversalClifford(name, text if fix else None, logical)


def _one_block(code: Presentation) -> list[TransversalClifford]:
    """Return the uniform gates that keep the code; one has a correction only if its coset must."""
    n, found = code.tower.length, []
    for turn in SPELLING:
        if operators_of(code).is_kept_by(gate := Layered.uniform(n, turn)):
            befores = dict(zip(PAULIS, (0, gf2.ones(n), gf2.ones(2 * n), gf2.ones(n) << n)))
            near = [_induced(code, _name(turn, p), gate, before) for p, before in befores.items()]
            found += [gate for gate in near if not gate.correction] or near[:1]
    return found


def _two_blocks(code: Presentation) -> list[TransversalClifford]:
    """Return those of CNOT and CZ that preserve two blocks of the code."""
    n, both, found = code.tower.length, code.direct_sum(code), []
    pairs = np.arange(2 * n).reshape(2, n).T
    for name, turn in (("CNOT", H), ("CZ", IDENTITY)):
        turns = np.repeat(np.array([IDENTITY, turn], dtype=np.uint8), n)
        gate = Layered((turns, turns), (pairs,), np.arange(2 * n))
        if operators_of(both).is_kept_by(gate):
            found.append(_induced(both, name, gate))
    return found


def _clifford_power(gate: PhasePolynomial) -> stim.Tableau:
    power = gate.scaled(gate.odd.modulus)
    while not is_clifford(power):
        power = power.scaled(2)
    return as_tableau(gate_of(power), gate.length, "")


def _order_with(group: CliffordGroup, tableaus: Sequence[stim.Tableau]) -> int | None:
    """Return the order of a group with more generators, or ``None`` if it is out of reach."""
    try:
        with limits(seconds=min(limits.seconds, ORDER_SECONDS)):
            if not (more := [tableau for tableau in tableaus if tableau not in group]):
                return int(group.order())
            matrices = [matrix_of(tableau)[0] for tableau in (*group.gens(), *more)]
            return MatrixGroup(matrices, "this Clifford group").order()
    except (BudgetError, ImportError):
        return None


def _entangles(tableau: stim.Tableau) -> bool:
    """Return whether some operator on one block has an image on both."""
    k = len(tableau) // 2
    # The axes are X or Z, the block and the qubit: of an operator, and then of its image.
    images = matrix_of(tableau)[0].reshape(2, 2, k, 2, 2, k)[:, 0]
    return bool(images[..., 0, :].any() and images[..., 1, :].any())


class Universality(Result):
    """What the inner code's Clifford gates generate, with gates from the outer code.

    ``L.universality`` makes these. On one block it takes all the swap-transversal gates of the
    inner code, as ``clifford_gates`` finds them. Between two blocks it takes a transversal CNOT or
    CZ. Other gates may exist, so a negative answer means "not shown".

    EXAMPLES::

        >>> L = LayeredCode(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
        >>> L.universality("Tdg")
        Clifford + T on any number of blocks: universal
    """

    _single: list[TransversalClifford]
    _double: list[TransversalClifford]
    _outer: Sequence[PhasePolynomial]
    _order: int | None
    _full_order: int
    _css: bool

    def __init__(self, inner: StabilizerCode, outer: Sequence[PhasePolynomial]) -> None:
        code, k = presentation_of(inner), int(inner.dimension())
        self._set(
            _single=_one_block(code),
            _double=_two_blocks(code),
            _outer=tuple(outer),
            _order=_order_with(inner.clifford_gates(), [*map(_clifford_power, outer)]),
            _full_order=2 ** (k * k) * math.prod(4**i - 1 for i in range(1, k + 1)),
            # In a local basis that makes the code CSS, CNOT is transversal.
            _css=k > 0 and frame_of(code, True, limits.seconds).css,
        )

    def _key(self) -> Hashable:
        cliffords = tuple(map(repr, self._single + self._double))
        return cliffords, tuple(self._outer), self._order, self._full_order, self._css

    def cliffords(self) -> dict[str, TransversalClifford]:
        """Return, by name, the gates that are the same on every qubit or matching pair of qubits.

        A name such as ``SH`` is a matrix product. The inner code's ``clifford_gates`` has the rest.

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> found = L.universality()
            >>> len(found.cliffords()), "SH" in found.cliffords(), "H" in found.cliffords()
            (12, True, False)
        """
        return {gate.gate: gate for gate in self._single + self._double}

    def clifford_order(self) -> Integer | None:
        """Return the order, modulo Pauli gates, of the logical Clifford group reached on one block.

        The Clifford powers of the outer gates count too. ``None`` means that the group is too
        large to measure, or that it needs GAP and GAP is not installed.

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> L.universality().clifford_order()
            6
        """
        return None if self._order is None else ZZ(self._order)

    def is_universal(self, blocks: IntegerLike | None = None) -> bool:
        """Return whether the gates are shown to be dense among all unitary gates.

        The Clifford group with any one gate outside it is dense.

        INPUT:

        - ``blocks`` -- the number of blocks of the inner code; by default any number

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> found = L.universality("Tdg")
            >>> found.is_universal(blocks=1), found.is_universal()
            (True, False)
        """
        alone = blocks is not None and as_int(blocks, "the number of blocks", 1) == 1
        return bool(self._extra()) and self._order == self._full_order and (alone or self._joined())

    def _joined(self) -> bool:
        return self._css or any(_entangles(gate.logical) for gate in self._double)

    def _extra(self) -> str:
        """Name the non-Clifford gates. Clifford gates move any parity rotation to one qubit."""
        names = []
        for gate in self._outer:
            if is_clifford(gate):
                continue
            if gate.parity_rotation:
                _, phase = gate.parity_rotation
                names.append("T" if phase.denominator == 8 else f"P(1/{phase.denominator})")
            else:
                names.append(brief(gate_of(gate)))
        return "".join(f" + {name}" for name in dict.fromkeys(names))

    def __repr__(self) -> str:
        if self._order != self._full_order:
            size = "" if self._order is None else f" of order {self._order} modulo Pauli gates"
            return f"A Clifford subgroup{size}{self._extra()} on one block: not shown universal"
        if not self._joined():
            return f"Clifford{self._extra()} on one block; no entangling CNOT or CZ is transversal"
        verdict = "universal" if self._extra() else "not universal"
        return f"Clifford{self._extra()} on any number of blocks: {verdict}"
