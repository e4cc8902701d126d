"""Encoders of any stabilizer code: gates that reduce its operators to single qubits.

Signs are ignored here. Up to one-qubit gates, a two-qubit gate is a choice of a letter P on one
qubit and Q on another: an operator that anticommutes with one is multiplied by the other.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.circuits.cnot_encoders import pick
from sage_divcodes.circuits.steps import Step
from sage_divcodes.runtime.tasks import check_time

X, Z, Y = 1, 2, 3  # so that a product is an exclusive or
_IMAGES = {"H": np.array([0, Z, X, Y], dtype=np.uint8), "S": np.array([0, Y, Z, X], dtype=np.uint8)}
_TO_Z = {X: "H", Z: "", Y: "SH"}
_LETTERS = np.array([X, Z, Y], dtype=np.uint8)


class Reduction:
    """The ``count`` stabilizers, then the logical X's, then the Z's, as a matrix of letters."""

    def __init__(self, operators: Sequence[Pauli], count: int, length: int) -> None:
        xs, zs = (gf2.to_array([p[part] for p in operators], length) for part in (0, 1))
        self._letters, self._count, self._k = xs | zs << 1, count, length - count
        self._clock = np.zeros(length, dtype=np.float32)
        self.steps: list[Step] = []

    def _turn(self, qubit: int, names: str) -> None:
        for name in names:
            self._letters[:, qubit] = _IMAGES[name][self._letters[:, qubit]]
            self.steps.append(Step(name, (qubit,)))

    def _couple(self, a: int, p: int, b: int, q: int) -> None:
        if q == Z != p:
            a, p, b, q = b, q, a, p
        self._turn(a, _TO_Z[p])
        self._turn(b, "S" * (q == Y))
        first, second = self._letters[:, a], self._letters[:, b]
        back = (second & 1) << 1 if q == Z else second & 2
        second ^= (first & 1) * np.uint8(Z if q == Z else X)
        first ^= back
        self.steps.append(Step("CZ" if q == Z else "CX", (a, b)))
        self._clock[[a, b]] = self._clock[[a, b]].max() + 1

    def _clear(self, row: int, pivot: int) -> None:
        """Remove from a row every letter but the one at ``pivot``, which is made X."""
        self._turn(pivot, {X: "", Z: "H", Y: "S"}[self._letters[row, pivot]])
        for qubit in np.flatnonzero(self._letters[row]).tolist():
            if qubit != pivot:
                self._couple(pivot, Z, qubit, int(self._letters[row, qubit]))

    def eliminate(self, row: int) -> None:
        """Put a stabilizer, or a logical X and its Z, on one qubit that no other row touches."""
        check_time()
        letters = self._letters
        pivot = int(np.flatnonzero(letters[row])[0])
        self._clear(row, pivot)
        if row < self._count:
            letters[np.arange(len(letters)) != row, pivot] = 0
            return
        # Now the logical X is Z on the pivot, which commutes with the gates that clear its partner.
        self._turn(pivot, "H")
        self._clear(row + self._k, pivot)

    def gaussian(self) -> None:
        """Eliminate the rows in order."""
        for row in range(self._count + self._k):
            self.eliminate(row)

    def _lighten(self, rng: random.Random) -> None:
        letters = self._letters
        while self._count:
            check_time()
            products = letters[: self._count, None] ^ letters[None]
            gains = np.count_nonzero(letters, axis=1) - np.count_nonzero(products, axis=2)
            np.fill_diagonal(gains, 0)
            if gains.max() <= 0:
                return
            source, row = pick(gains, rng)
            letters[row] ^= letters[source]

    def _gains(self) -> np.ndarray:
        """Return how many letters each gate removes; index 3a + i is letter i + 1 on qubit a."""
        letters = self._letters[:, :, None]
        same = (letters == _LETTERS).reshape(len(letters), -1).T
        blank = self._letters.T == 0
        clash = ~same & ~blank.repeat(3, axis=0)
        lost = gf2.overlaps(clash, blank).repeat(3, axis=1)
        gains = (gf2.overlaps(clash, same) - lost).astype(np.float32)  # small, so exact
        qubits = np.arange(len(gains)) // 3
        return np.where(qubits[:, None] == qubits, 0, gains + gains.T)

    def greedy(self, rng: random.Random, haste: float) -> None:
        """Take the gate that removes the most letters, as ``greedy_network`` does."""
        letters, count, k = self._letters, self._count, self._k
        for _ in range(count if count > 1 and rng.getrandbits(1) else 0):
            row, other = rng.sample(range(count), 2)
            letters[row] ^= letters[other]
        while True:
            check_time()
            self._lighten(rng)
            gains = self._gains()
            if gains.max() > 0:
                clock = np.repeat(self._clock, 3)
                scores = gains - haste * np.maximum.outer(clock, clock)
                i, j = pick(np.where(gains > 0, scores, -np.inf), rng)
                self._couple(i // 3, 1 + i % 3, j // 3, 1 + j % 3)
                continue
            extra = np.count_nonzero(letters, axis=1) - 1
            extra[count : count + k] += extra[count + k :]
            if not extra.any():
                return
            self.eliminate(int(np.where(extra > 0, extra, np.inf)[: count + k].argmin()))

    def finish(self) -> list[int]:
        """Turn each lone letter into its Z or X, and return the qubits of the logical pairs."""
        letters, count, k = self._letters, self._count, self._k
        qubits = letters.argmax(axis=1).tolist()
        for row in [*range(count), *range(count + k, count + 2 * k)]:
            self._turn(qubits[row], _TO_Z[letters[row, qubits[row]]])
        for row in range(count, count + k):
            self._turn(qubits[row], "S" * (int(letters[row, qubits[row]]) == Y))
        return qubits[count : count + k]
