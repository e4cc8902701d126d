"""The gates with one Clifford gate on each qubit, by linear algebra.

The choices of a 2 x 2 matrix on each qubit that keep the stabilizers form an algebra, and the
gates are its units. Its radical J has square zero, and its simple factors are GF(2), GF(4) or all
2 x 2 matrices. So the group is 1 + J, extended by a group of order 3 or 6 for each larger factor.
An element is a row of turns.
"""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sage_divcodes._kernels import modular
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry.clifford_action import Operators
from sage_divcodes.analysis.symmetry.layered import IDENTITY, INVERSE, KEEP_X, THEN, H, Layered, S
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import check_time, run_one

PRODUCT_SECONDS = 1e-9  # for each machine word of the condition that two operators give
REDUCTION_SECONDS = 5e-11  # to reduce that word, for each letter of a stabilizer
ALGEBRA_BYTES = 16  # for each pair of qubits
UNITS = [turn for turn in range(16) if INVERSE[turn]]
NILPOTENTS = {turn for turn in range(1, 16) if not THEN[turn, turn]}
PROJECTIONS = {t for t in range(1, 16) if THEN[t, t] == t != IDENTITY}
ROTATION = int(THEN[H, S])
# For each projection, a turn into a basis in which it keeps X and kills Z.
_DIAGONALISING = np.full(16, IDENTITY, dtype=np.uint8)
for _unit in UNITS:
    _DIAGONALISING[THEN[THEN[_unit, KEEP_X], INVERSE[_unit]]] = _unit


def _words(rows: np.ndarray) -> list[int]:
    """Return rows of turns as words, with bit 8q + i for bit i of the turn on qubit q."""
    return gf2.unpack(rows)


def _rows(words: Sequence[int], qubits: int) -> np.ndarray:
    return gf2.pack(words, 8 * qubits).view(np.uint8)[:, :qubits]


@functools.cache
def _spanned(mask: int) -> frozenset[int]:
    return frozenset(gf2.span(list(gf2.Basis(gf2.support(mask)))))


def _on_each_qubit(basis: np.ndarray) -> list[frozenset[int]]:
    """Return the turns that the span of the basis has on each qubit."""
    masks = np.bitwise_or.reduce(np.uint16(1) << basis.astype(np.uint16), axis=0)
    return [_spanned(mask) for mask in masks.tolist()]


def algebra_seconds(code: Operators) -> float:
    """Estimate the time to find the algebra, which is infinite if it does not fit in memory."""
    weight = sum(map(int.bit_count, code.words[: code.count])) / (code.count or 1)
    if ALGEBRA_BYTES * code.n**2 > limits.memory:
        return math.inf
    products = code.count * len(code.words) * gf2.word_count(4 * code.n)
    return products * (PRODUCT_SECONDS + REDUCTION_SECONDS * weight)


class LocalGates:
    """The algebra of a code, and its group of units."""

    def __init__(self, code: Operators) -> None:
        self._code, n = code, code.n
        # The image of each stabilizer s must commute with each stabilizer or logical operator t.
        lefts = [s.x | s.x << n | s.z << 2 * n | s.z << 3 * n for s in code.paulis[: code.count]]
        rights = [t.z | t.x << n | t.z << 2 * n | t.x << 3 * n for t in code.paulis]
        packed = gf2.pack(lefts, 4 * n), np.zeros(len(lefts), np.int32), gf2.pack(rights, 4 * n)
        pairs = run_one(
            lambda stop: modular.independent_products(*packed, 4 * n, stop) if lefts else [],
            label="one-qubit gates",
            seconds=algebra_seconds(code),
        )
        bits = gf2.to_array(gf2.kernel([lefts[i] & rights[j] for i, j in pairs], 4 * n), 4 * n)
        self._basis = np.packbits(bits.reshape(-1, 4, n), axis=1, bitorder="little")[:, 0]
        self.on_qubits = _on_each_qubit(self._basis)

    def split(self) -> tuple[Layered, list[int], bool]:
        """Return a local basis in which as many qubits as can be are split into X and Z.

        Also return the qubits that are not split, and whether the code is CSS in that basis.
        Any two such bases differ by one of the gates (Krull and Schmidt), so that every symmetry
        is one of the gates times a symmetry that respects the splitting.
        """
        n, basis, rng = self._code.n, self._basis, random.Random(0)
        frame, waiting = np.full(n, IDENTITY, dtype=np.uint8), np.ones(n, dtype=bool)
        while any(w and turns & PROJECTIONS for w, turns in zip(waiting, _on_each_qubit(basis))):
            check_time()
            element = _rows([gf2.combine(_words(basis), rng.getrandbits(len(basis)))], n)[0]
            fresh = waiting & np.isin(element, list(PROJECTIONS))
            frame[fresh], waiting = _DIAGONALISING[element[fresh]], waiting & ~fresh
            clashes = (THEN[basis, element] ^ THEN[element, basis]) * fresh
            rows = gf2.Basis(_words(np.hstack([clashes, basis]).astype(np.uint8))).rows
            basis = _rows([row >> 8 * n for pivot, row in rows.items() if pivot >= 8 * n], n)
        # The code is CSS when some element that is left is a projection on every qubit.
        traces = gf2.from_array((basis ^ basis >> 3) & 1)
        selection = None if waiting.any() else gf2.express(traces, gf2.ones(n), n)
        if selection is not None:
            frame = _DIAGONALISING[_rows([gf2.combine(_words(basis), selection)], n)[0]]
        return Layered.local(frame), np.flatnonzero(waiting).tolist(), selection is not None

    def forced_split(self) -> Layered:
        """Return a local basis that splits those qubits that can be split in just one way."""
        ways = (turns & PROJECTIONS for turns in self.on_qubits)
        return Layered.local(
            _DIAGONALISING[[min(way) * (len(way) == 2) if way else 0 for way in ways]]
        )

    @cached_property
    def _structure(self) -> tuple[np.ndarray, list[tuple[int, np.ndarray]]]:
        """A basis of J, and for each larger factor one of its qubits and a basis of it modulo J."""
        n, words = self._code.n, _words(self._basis)
        columns = gf2.transpose(words, 8 * n)
        larger: dict[tuple[int, ...], int] = {}
        characters = set()
        for qubit, turns in enumerate(self.on_qubits):
            own = columns[8 * qubit : 8 * qubit + 4]
            if ROTATION in turns:
                larger.setdefault(tuple(gf2.Basis(own)), qubit)
            else:
                blind = gf2.kernel(turns & NILPOTENTS, 4)
                characters |= {gf2.combine(own, selection) for selection in blind}
        readers = [row for rows in larger for row in rows] + gf2.independent(characters)
        radical = [gf2.combine(words, row) for row in gf2.kernel(readers, len(words))]
        lifts = (gf2.combine(words, row) for row in gf2.dual_basis(readers, len(words)))
        factors = [(qubit, _rows([next(lifts) for _ in rows], n)) for rows, qubit in larger.items()]
        return _rows(radical, n), factors

    def _unit(self, qubit: int, lifts: np.ndarray, turn: int) -> np.ndarray:
        """Return a unit of one factor that has this turn on its qubit."""
        selection = gf2.express(lifts[:, qubit].tolist(), turn ^ IDENTITY, 4) or 0
        return np.bitwise_xor.reduce(lifts[gf2.support(selection)], axis=0) ^ IDENTITY

    def order(self) -> int:
        """Return the number of gates."""
        radical, factors = self._structure
        return 2 ** len(radical) * math.prod(3 * len(lifts) // 2 for _, lifts in factors)

    @cached_property
    def _uniform(self) -> dict[bytes, Layered]:
        """Gates with the same turn on every qubit, by their logical actions."""
        n, span = self._code.n, gf2.Basis(_words(self._basis))
        gates = (Layered.uniform(n, turn) for turn in (*UNITS, S, H, IDENTITY))
        kept = (gate for gate in gates if _words(gate.turns[0][None])[0] in span)
        return {self._code.matrix(gate).tobytes(): gate for gate in kept}

    def generators(self) -> list[Layered]:
        """Return gates that generate the group."""
        radical, factors = self._structure
        rows = [*(radical ^ IDENTITY)]
        for qubit, lifts in factors:
            rows += [
                self._unit(qubit, lifts, t) for t in ([H, S] if len(lifts) > 2 else [ROTATION])
            ]
        return [Layered.local(row) for row in rows]

    def _action(self, row: np.ndarray) -> int:
        """Return the logical action of a sum of units, as one word."""
        return gf2.from_array(self._code.matrix(Layered.local(row)).reshape(1, -1))[0]

    @cached_property
    def _logical(self) -> tuple[int, list[Layered], list[np.ndarray], gf2.Basis]:
        """The logical order, gates that give it, and elements whose actions span all actions."""
        (radical, factors), k = self._structure, self._code.k
        one, size = self._action(np.full(self._code.n, IDENTITY)), 4 * k * k
        span = gf2.Basis()
        rows = [row for row in radical if span.add(self._action(row))]
        order, gates = 2 ** len(rows), [row ^ IDENTITY for row in rows]
        for qubit, lifts in factors:
            rotation = self._unit(qubit, lifts, ROTATION)
            if self._action(THEN[rotation, rotation]) != one:  # the square has order exactly 3
                order, rows = order * 3 * len(lifts) // 2, [*rows, *lifts]
                gates += (
                    [self._unit(qubit, lifts, t) for t in (H, S)] if len(lifts) > 2 else [rotation]
                )
        return order, [*map(Layered.local, gates)], rows, gf2.tagged(map(self._action, rows), size)

    def logical_order(self) -> int:
        """Return the number of logical gates."""
        return self._logical[0]

    @cached_property
    def logical_generators(self) -> list[Layered]:
        """Gates whose actions generate the logical group, uniform ones where they can be."""
        gates = self._logical[1]
        return [self.find(self._code.matrix(gate)) or gate for gate in gates]

    def find(self, matrix: np.ndarray) -> Layered | None:
        """Return a gate with this logical action, a uniform one if there is any, or ``None``."""
        if uniform := self._uniform.get(matrix.tobytes()):
            return uniform
        (_, _, rows, basis), size = self._logical, matrix.size
        change = matrix ^ np.eye(len(matrix), dtype=np.uint8)
        rest = basis.reduce(gf2.from_array(change.reshape(1, -1))[0])
        if rest & gf2.ones(size):
            return None
        chosen = [rows[index] for index in gf2.support(rest >> size)]
        return Layered.local(np.bitwise_xor.reduce(chosen, axis=0) ^ IDENTITY)
