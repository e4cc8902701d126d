"""The choice of the next word of a growing C1.

1. Keep the space of the words that meet the gate's conditions modulo 2.
2. Collect words of it that meet the higher conditions too: light ones, and ones from radicals.
3. Take the word that leaves most of the space. If none was found, list the solutions.
"""

from __future__ import annotations

import itertools
import random

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion.conditions import Conditions, GateCongruence
from sage_divcodes.optimize.congruences import Solutions, mixed_basis, orthogonal_part
from sage_divcodes.optimize.light import light_logical

SAMPLE = 96  # dimensions of a large space that are searched first
ORDERS = 4  # of the columns, in which light words are sought
LIGHT_WORDS = 6  # that each order may give
RADICALS = 16  # that are compared, of which the two largest give words


class TowerGrowth:
    """C1 as it grows, on extended words. ``space`` holds every word that may yet join it."""

    def __init__(self, tower: Tower, gate: PhasePolynomial, parity: bool, seed: int) -> None:
        self._tower, self._rng = tower, random.Random(seed)
        angles = GateCongruence(gate, tower.shift)
        self._length, self._conditions = angles.length, Conditions(angles.length)
        rows, r = [angles.extended(row) for row in tower.generators], len(tower.stabilizers)
        if parity:
            # A new word is taken even, and then must leave the phase of every word as it is.
            self._conditions.include([angles.congruence])
            inside = rows[:r] + [row ^ rows[r] for row in rows[r + 1 :]]
        else:
            self._conditions.include(angles.congruence.doubled_on(row) for row in rows[:r])
            inside = rows
        for row in rows:
            self._conditions.multiply(row)
        units = [angles.extended(1 << qubit) for qubit in range(tower.length)]
        self._inside = gf2.Basis(inside)
        self.space = gf2.independent(orthogonal_part(units, self._conditions.linear), inside)

    def keep_z_distance(self, distance: int) -> None:
        """Keep to the words that leave every lighter word of C2^⊥ a Z-stabilizer."""
        n, stabilizers = self._tower.length, self._tower.stabilizers
        while light := light_logical(
            Tower(n, stabilizers, tuple(row & gf2.ones(n) for row in self.space)), "Z", distance
        ):
            self.space = orthogonal_part(self.space, [light])
        # The basis must not depend on which witnesses the solver came upon.
        self.space = list(gf2.Basis(map(self._inside.reduce, self.space)))

    def add(self, word: int) -> None:
        """Let a word join."""
        self._inside.add(word)
        allowed = orthogonal_part(self.space, self._conditions.multiply(word))
        self.space = gf2.independent(allowed, self._inside)

    def _any_word(self, effort: float) -> tuple[int, float]:
        congruences, mixed = list(self._conditions.higher), mixed_basis(self.space, self._rng)
        spent = 0.0
        for space in [mixed[:SAMPLE], mixed] if len(mixed) > SAMPLE else [mixed]:
            solutions = Solutions(space, congruences, self._length, self._rng)
            for batch in solutions.batches():
                if spent > effort:
                    return 0, spent
                if word := next(batch, 0):
                    return word, spent
                spent += solutions.batch_seconds()
        return 0, min(spent, effort)

    def _light_words(self) -> list[int]:
        """Return the lightest words that can join, among echelon rows in a random column order."""
        n, rows = self._length, [*self.space, *self._inside]
        order = self._rng.sample(range(n), n)
        echelon = list(gf2.Basis(gf2.select_columns(rows, n, order)))
        words = gf2.select_columns(echelon, n, sorted(range(n), key=order.__getitem__))
        fitting = (
            word
            for word in sorted(words, key=int.bit_count)
            if word not in self._inside and not any(c.value(word) for c in self._conditions.higher)
        )
        return list(itertools.islice(fitting, LIGHT_WORDS))

    def _radical_words(self) -> list[int]:
        """Return words that can join, and whose products with some generators ask nothing new."""
        congruences = list(self._conditions.higher)
        words: list[int] = []
        masks = self._rng.sample(
            [c.planes[0] for c in congruences], min(len(congruences), RADICALS)
        )
        radicals = [orthogonal_part(self.space, (m & row for row in self.space)) for m in masks]
        for radical in sorted(radicals, key=len)[-2:]:
            solutions = Solutions(
                mixed_basis(radical, self._rng), congruences, self._length, self._rng
            )
            batches = itertools.islice(solutions.batches(), LIGHT_WORDS)
            words += itertools.islice(itertools.chain.from_iterable(batches), 2)
        return words

    def _room(self, word: int) -> int:
        checks = (congruence.planes[0] & word for congruence in self._conditions.higher)
        return len(orthogonal_part(self.space, checks))

    def candidate(self, effort: float) -> tuple[int, float]:
        """Return a word that can join, or 0, and the effort spent: too much if it ran out.

        A typical solution shuts out most of the others, so the choice is made among unusual ones,
        by the room that each leaves.
        """
        words = [word for _ in range(ORDERS) for word in self._light_words()]
        if len(self.space) <= SAMPLE:
            words += self._radical_words()
        if not words:
            return self._any_word(effort)
        return max(words, key=lambda word: (self._room(word), -word.bit_count())), 0
