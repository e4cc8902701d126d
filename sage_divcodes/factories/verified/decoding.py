"""Minimum-weight decoding by lookup.

An error is known by its *effect*: the word that marks the operators that it anticommutes with.
The stabilizers come first, so that the lowest bits of an effect are its syndrome.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli

MOST_TRIED = 1 << 19  # errors tried for one more unit of weight, when only decoding asks for it


class Lookup:
    """The lightest sum of ``moves`` with each syndrome, found one weight at a time as needed."""

    def __init__(self, moves: Sequence[int], mask: int) -> None:
        self.moves, self.mask = list(dict.fromkeys(moves)), mask
        self.table = {0: (0, 0)}
        self._last, self._weight = [0], 0

    def _grow(self) -> None:
        last, self._last = self._last, []
        self._weight += 1
        for effect in (old ^ move for old in last for move in self.moves):
            if effect & self.mask not in self.table:
                self.table[effect & self.mask] = effect, self._weight
                self._last.append(effect)

    def weight(self, effect: int, most: int) -> int:
        """Return the least weight of an error with this syndrome, or anything above ``most``."""
        while self._weight < most:
            self._grow()
        return self.table.get(effect & self.mask, (0, most + 1))[1]

    def correction(self, effect: int) -> int:
        """Return the effect of that error, or 0 where the table would be too large."""
        syndrome = effect & self.mask
        while syndrome not in self.table and 0 < len(self._last) * len(self.moves) <= MOST_TRIED:
            self._grow()
        return self.table.get(syndrome, (0, 0))[0]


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
