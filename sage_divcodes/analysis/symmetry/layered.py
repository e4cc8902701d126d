"""Clifford gates modulo Pauli gates, as layers of one-qubit gates and CZ, and then a permutation.

A *letter* is x + 2z, so 1, 2 and 3 are X, Z and Y. A *turn* is a linear map of the letters, held
in four bits: the image of X, and above it the image of Z.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.permutations import cycles

IDENTITY, H, S, KEEP_X = 0b1001, 0b0110, 0b1011, 0b0001
# IMAGE[turn, letter], and THEN[first turn, second turn].
IMAGE = np.array([[0, t & 3, t >> 2, t & 3 ^ t >> 2] for t in range(16)], dtype=np.uint8)
THEN = (IMAGE[:, IMAGE[:, 1]] | IMAGE[:, IMAGE[:, 2]] << 2).T
INVERSE = (THEN == IDENTITY).argmax(axis=1).astype(np.uint8)  # 0 for a singular turn
# The gates of each invertible turn, in the order of time.
SPELLING = {IDENTITY: "", H: "H", S: "S"}
SPELLING |= {int(THEN[H, S]): "HS", int(THEN[S, H]): "SH", int(THEN[THEN[H, S], H]): "HSH"}
# _NEGATES[turn, letter] says whether those gates give the letter a minus sign. H and S negate Y.
_NEGATES = np.zeros((16, 4), dtype=np.uint8)
for _turn, _names in SPELLING.items():
    _letters = np.arange(4)
    for _name in _names:
        _NEGATES[_turn] ^= _letters == 3
        _letters = IMAGE[H if _name == "H" else S, _letters]


def letters_of(paulis: Sequence[int], qubits: int) -> np.ndarray:
    """Return a row of letters for each word (x | z)."""
    bits = gf2.to_array(paulis, 2 * qubits)
    return bits[:, :qubits] | bits[:, qubits:] << 1


def bits_of(letters: np.ndarray) -> np.ndarray:
    """Return a row (x | z) of bits for each row of letters."""
    return np.concatenate([letters & 1, letters >> 1], axis=-1)


def _transpositions(images: Sequence[int]) -> list[tuple[int, int]]:
    """Return two layers of swaps for a permutation: each cycle is two reflections."""
    layers: tuple[list[tuple[int, int]], ...] = [], []
    for cycle in cycles(images):
        if len(cycle) > 1:
            layers[0].extend(zip(cycle[1 : (len(cycle) + 1) // 2], reversed(cycle)))
            layers[1].extend(zip(cycle[1 : len(cycle) // 2 + 1], [cycle[0], *reversed(cycle)]))
    return layers[0] + layers[1]


@dataclass(frozen=True, eq=False)
class Layered:
    """Layers of ``turns`` with CZ on ``couplings`` between; then qubit q goes to ``images[q]``.

    Each entry of ``couplings`` has a row for each of some disjoint pairs of qubits.
    """

    turns: tuple[np.ndarray, ...]
    couplings: tuple[np.ndarray, ...]
    images: np.ndarray

    @classmethod
    def local(cls, turns: np.ndarray) -> Layered:
        """Return the gate with one turn on each qubit."""
        return cls((turns,), (), np.arange(len(turns)))

    @classmethod
    def uniform(cls, qubits: int, turn: int = IDENTITY) -> Layered:
        """Return the gate with the same turn on every qubit."""
        return cls.local(np.full(qubits, turn, dtype=np.uint8))

    def then(self, other: Layered) -> Layered:
        """Return this gate followed by the other."""
        first, *rest = (turns[self.images] for turns in other.turns)
        sources = np.argsort(self.images) if rest else self.images
        return Layered(
            (*self.turns[:-1], THEN[self.turns[-1], first], *rest),
            (*self.couplings, *(sources[pairs] for pairs in other.couplings)),
            other.images[self.images],
        )

    def inverse(self) -> Layered:
        """Return the gate that undoes this one."""
        sources = np.argsort(self.images)
        return Layered(
            tuple(INVERSE[turns][sources] for turns in reversed(self.turns)),
            tuple(self.images[pairs] for pairs in reversed(self.couplings)),
            sources,
        )

    def on_letters(self, letters: np.ndarray, signs: np.ndarray | None = None) -> np.ndarray:
        """Return the images of operators. Each of ``signs`` grows by the minus signs of its row."""
        for turns, pairs in itertools.zip_longest(self.turns, self.couplings):
            if signs is not None:
                signs += _NEGATES[turns, letters].sum(axis=1, dtype=signs.dtype)
            letters = IMAGE[turns, letters]
            if pairs is not None:
                if signs is not None:  # CZ negates XY and YX
                    a, b = letters[:, pairs[:, 0]], letters[:, pairs[:, 1]]
                    signs += (a & b & (a ^ b) >> 1).sum(axis=1, dtype=signs.dtype)
                letters[:, pairs] ^= (letters[:, pairs[:, ::-1]] & 1) << 1
        result = np.empty_like(letters)
        result[:, self.images] = letters
        return result

    def on_words(self, paulis: Sequence[int]) -> list[int]:
        """Return the images of words (x | z)."""
        n, images = len(self.images), []
        if not self.couplings and (self.images == np.arange(n)).all():
            return self._turned(paulis)
        for start in range(0, len(paulis), 1024):
            letters = self.on_letters(letters_of(paulis[start : start + 1024], n))
            images += gf2.from_array(bits_of(letters))
        return images

    def _turned(self, paulis: Sequence[int]) -> list[int]:
        """Apply the first layer of turns, by a mask of the qubits for each bit of a turn."""
        if self.is_permutation():
            return list(paulis)
        n, bits = len(self.images), np.arange(4, dtype=np.uint8)[:, None]
        x_to_x, x_to_z, z_to_x, z_to_z = gf2.from_array(self.turns[0] >> bits & 1)
        staying = x_to_x | z_to_z << n
        return [p & staying ^ (p & x_to_z) << n ^ p >> n & z_to_x for p in paulis]

    def is_permutation(self) -> bool:
        """Return whether the gate only moves qubits."""
        return not self.couplings and bool((self.turns[0] == IDENTITY).all())

    def instructions(self) -> list[tuple[str, list[int]]]:
        """Return the circuit, as the names of Stim's gates with their targets."""
        found: list[tuple[str, list[int]]] = []
        for index, turns in enumerate(self.turns):
            for turn in sorted(set(turns.tolist())):
                found += [(name, np.flatnonzero(turns == turn).tolist()) for name in SPELLING[turn]]
            found += [("CZ", pairs.ravel().tolist()) for pairs in self.couplings[index:][:1]]
        found.append(("SWAP", [q for pair in _transpositions(self.images.tolist()) for q in pair]))
        return [(name, targets) for name, targets in found if targets]
