"""Minimum-weight decoding by lookup.

An error is known by its *effect*: the word that marks the operators that it anticommutes with.
The stabilizers come first, so that the lowest bits of an effect are its syndrome.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.runtime.budget import check_budget

MOST_TRIED = 1 << 19  # errors tried for one more unit of weight, when only decoding asks for it
STORE_SECONDS = 2e-6  # to put one error in a table
TRY_SECONDS = 1e-7  # to look one up


class LightestError(NamedTuple):
    """A lightest error with some syndrome."""

    effect: int
    weight: int


class Lookup:
    """The lightest sum of ``moves`` with each syndrome, found one weight at a time as needed."""

    def __init__(self, moves: Sequence[int], mask: int) -> None:
        self.moves, self.mask = list(dict.fromkeys(moves)), mask
        self.table = {0: LightestError(effect=0, weight=0)}
        self._last, self._weight = [0], 0

    def _grow(self) -> None:
        last, self._last = self._last, []
        self._weight += 1
        for effect in (old ^ move for old in last for move in self.moves):
            if effect & self.mask not in self.table:
                self.table[effect & self.mask] = LightestError(effect, self._weight)
                self._last.append(effect)

    def weight(self, effect: int, most: int) -> int:
        """Return the least weight of an error with this syndrome, or anything above ``most``."""
        while self._weight < most:
            self._grow()
        found = self.table.get(effect & self.mask)
        return most + 1 if found is None else found.weight

    def ball(self, radius: int) -> dict[int, int]:
        """Return the effect of a lightest error for each syndrome that is within the radius."""
        while self._weight < radius:
            self._grow()
        return {key: found.effect for key, found in self.table.items() if found.weight <= radius}

    def correction(self, effect: int) -> int:
        """Return the effect of that error, or 0 where the table would be too large."""
        syndrome = effect & self.mask
        while syndrome not in self.table and 0 < len(self._last) * len(self.moves) <= MOST_TRIED:
            self._grow()
        return self.table[syndrome].effect if syndrome in self.table else 0


class BoundedDecoder:
    """Removes an error on up to ``radius`` qubits, if one fits the syndrome.

    ``qubits`` has the effects of X and Z on each qubit. Half of the error is looked up, and the
    other half is tried in turn; ``calls`` is the number of errors that will be decoded.
    """

    def __init__(self, qubits: Sequence[Sequence[int]], radius: int, mask: int, calls: int) -> None:
        def errors_within(size: int) -> int:
            return sum(3**weight * math.comb(len(qubits), weight) for weight in range(size + 1))

        smaller, larger = radius // 2, radius - radius // 2
        stored, tried = errors_within(larger), errors_within(smaller) * calls
        seconds = STORE_SECONDS * stored + TRY_SECONDS * tried
        check_budget("the decoder", terms=stored, seconds=seconds)
        lookup = Lookup([move for effects in qubits for move in gf2.span(effects)[1:]], mask)
        self._mask, self._stored, self._tried = mask, lookup.ball(larger), lookup.ball(smaller)

    def corrected(self, effect: int) -> int:
        """Return the effect that correction leaves."""
        syndrome = effect & self._mask
        for half in filter(self._stored.__contains__, map(syndrome.__xor__, self._tried)):
            return effect ^ self._stored[half] ^ self._tried[half ^ syndrome]
        return effect


class Decoder:
    """Corrects a code, whose X and Z errors are decoded separately if it is CSS.

    With ``separate``, the weight of an error on a CSS code is the larger of the weights of its X
    part and its Z part. Otherwise it is the number of qubits that the error touches.
    """

    def __init__(
        self,
        stabilizers: Sequence[Pauli],
        logicals: Sequence[Pauli],
        length: int,
        separate: bool = False,
    ) -> None:
        operators = [*stabilizers, *logicals]
        self.bits, self.syndrome_bits = len(operators), len(stabilizers)
        self.mask = gf2.ones(len(stabilizers))
        self.x = gf2.transpose([p.z for p in operators], length)
        self.z = gf2.transpose([p.x for p in operators], length)
        moves = [move for x, z in zip(self.x, self.z) for move in (x, z, x ^ z)]
        self.parts = self._scales = [Lookup(moves, self.mask)]
        if not any(p.x and p.z for p in stabilizers):
            checks = gf2.from_support(i for i, p in enumerate(stabilizers) if p.z)
            self.parts = [Lookup(self.x, checks), Lookup(self.z, self.mask ^ checks)]
            self._scales = self.parts if separate else self._scales

    def effect(self, error: Pauli) -> int:
        """Return the effect of an error."""
        return gf2.combine(self.x, error.x) ^ gf2.combine(self.z, error.z)

    def is_light(self, effect: int, most: int) -> bool:
        """Return whether an error of weight up to ``most`` has this syndrome."""
        return all(scale.weight(effect, most) <= most for scale in self._scales)

    def corrected(self, effect: int) -> int:
        """Return the effect that correction leaves."""
        for part in self.parts:
            effect ^= part.correction(effect)
        return effect
