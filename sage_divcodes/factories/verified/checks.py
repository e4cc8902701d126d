"""Stabilizers to measure: which ones catch a set of errors cheaply, and the circuit for each."""

from __future__ import annotations

import itertools
import random
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import canonical_form
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.verified.protocol import on_each
from sage_divcodes.runtime.tasks import check_time

POOL = 2048  # stabilizers of each type that are candidates
BASES = 24  # random echelon forms, whose rows and pairs of rows are candidates
MOST_SPANNED = 12  # generators, of which every product is a candidate
MOST_PAIRED = 64
TIES = 1024  # equal candidates are told apart by a random number below this
MOST_ERRORS = 1024  # covered at once; the rest wait for the next round
BEAM = (5, 3, 2)  # the candidates tried for the first checks; later ones are greedy


class Check(NamedTuple):
    """A stabilizer as its letters and qubits in the order of the gates, with its sign and flags.

    The flags are nested, or else ``staggered``, as in the circuits of Chamberland and Beverland,
    arXiv:1708.02246.
    """

    letters: tuple[tuple[str, int], ...]
    sign: int
    flags: int = 0
    staggered: bool = False

    def gates(self) -> int:
        """Return the number of two-qubit gates."""
        return len(self.letters) + 2 * self.flags

    def _spans(self) -> list[tuple[int, int]]:
        """Return, for each flag, the numbers of gates before its two couplings.

        Nested flags each see every error that would spread to several qubits, but not two that
        cancel. Staggered ones each span about four gates, so that only close errors can cancel.
        """
        last = max(len(self.letters) - 1, 1)
        if not self.staggered:
            return [(1, last)] * self.flags
        opens = [max(1, 2 * flag) for flag in range(self.flags)]
        closes = [*(min(last, 2 * flag + 4) for flag in range(self.flags - 1)), last]
        return [*zip(opens, closes)]

    def steps(self, ancilla: int) -> list[Step]:
        """Measure it with ``ancilla`` and the flags after it. Without faults each result is 0.

        A flag is coupled to the ancilla twice, and sees the errors of the ancilla in between.
        """
        flags = range(ancilla + 1, ancilla + 1 + self.flags)
        if all(letter == "Z" for letter, _ in self.letters):
            basis, other, flip = "", "X", "X"
            gates = [Step("CX", (qubit, ancilla)) for _, qubit in self.letters]
            guards = [Step("CX", (flag, ancilla)) for flag in flags]
        else:
            basis, other, flip = "X", "", "Z"
            gates = [Step(f"C{letter}", (ancilla, qubit)) for letter, qubit in self.letters]
            guards = [Step("CX", (ancilla, flag)) for flag in flags]
        steps = [Step(f"R{basis}", (ancilla,)), *on_each(f"R{other}", flags)]
        steps += [Step(flip, (ancilla,))] * self.sign
        spans = [*zip(guards, self._spans())]
        for done, gate in enumerate(gates, 1):
            steps.append(gate)
            steps += [guard for guard, (opens, _) in spans if opens == done]
            steps += [guard for guard, (_, closes) in reversed(spans) if closes == done]
        return [*steps, Step(f"M{basis}", (ancilla,)), *on_each(f"M{other}", flags)]


def light_words(rows: Sequence[int], length: int, rng: random.Random, count: int) -> list[int]:
    """Return light words of a span, lightest first. A word is x | z << length."""
    mask = gf2.ones(length)
    words = set(gf2.span(rows)) if len(rows) <= MOST_SPANNED else set(rows)
    rows = list(rows)
    for _ in range(BASES if len(rows) > MOST_SPANNED else 0):
        check_time()
        done = 0
        for qubit in rng.sample(range(length), length):
            for bit in (1 << qubit, 1 << qubit + length):
                place = next((i for i in range(done, len(rows)) if rows[i] & bit), None)
                if place is not None:
                    pivot, rows[place] = rows[place], rows[done]
                    rows = gf2.eliminate(rows, pivot, bit)
                    rows[done], done = pivot, done + 1
        words.update(rows, (a ^ b for a, b in itertools.combinations(rows[:MOST_PAIRED], 2)))
    return sorted(words - {0}, key=lambda w: ((w & mask | w >> length).bit_count(), w))[:count]


class CheckPool:
    """Light elements of a stabilizer group. Those of a CSS group are of X type or of Z type."""

    def __init__(self, generators: Sequence[Pauli], length: int, rng: random.Random) -> None:
        self._generators, self._length = generators, length
        kinds = [generators]
        if not any(p.x and p.z for p in generators):
            kinds = [[p for p in generators if p.z], [p for p in generators if p.x]]
        self._words = [
            word
            for kind in kinds
            for word in light_words([p.z | p.x << length for p in kind], length, rng, POOL)
        ]
        bits = gf2.to_array(self._words, 2 * length)
        self._columns = bits.T.copy()
        self._costs = (bits[:, :length] | bits[:, length:]).sum(axis=1).astype(np.int64) + 1
        self._signed: dict[int, Pauli] = {}

    def lightest(self) -> int:
        """Return the least weight of a stabilizer in the pool."""
        return int(self._costs.min()) - 1

    def _pauli(self, index: int) -> Pauli:
        if index not in self._signed:
            p = Pauli(*divmod(self._words[index], 1 << self._length))
            sign = canonical_form(self._generators, [p], self._length)[-1].sign
            self._signed[index] = p._replace(sign=sign)
        return self._signed[index]

    def cover(self, errors: Sequence[int], most: float, rng: random.Random) -> list[Pauli] | None:
        """Return stabilizers that catch these errors x | z << length, or ``None``.

        Each costs its weight, and 1 for its ancilla. Together they cost less than ``most``.
        """
        errors = rng.sample(errors, min(len(errors), MOST_ERRORS))
        caught = gf2.product(gf2.to_array(errors, 2 * self._length), self._columns).view(bool)
        if not caught.any(axis=1).all():
            return None
        ties = np.random.RandomState(rng.getrandbits(32)).randint(TIES, size=len(self._words))
        best: list[int] | None = None

        def extend(chosen: list[int], cost: int, left: np.ndarray) -> None:
            nonlocal best, most
            check_time()
            gains = left.sum(axis=0, dtype=np.int32)
            prices = np.where(gains == len(left), self._costs * TIES + ties, np.inf)
            if prices.min() < np.inf and cost + self._costs[prices.argmin()] < most:
                best, most = [*chosen, int(prices.argmin())], cost + self._costs[prices.argmin()]
            scores = (gains.astype(np.int64) << 20) // self._costs + ties / TIES
            for _ in range(BEAM[len(chosen)] if len(chosen) < len(BEAM) else 1):
                index = int(scores.argmax())
                scores[index], price = -1, cost + int(self._costs[index])
                if 0 < gains[index] < len(left) and price + self._costs.min() < most:
                    extend([*chosen, index], price, left[~left[:, index]])

        extend([], 0, caught)
        return None if best is None else [self._pauli(index) for index in best]
