"""Add X-stabilizers that cost no qubit, and keep a gate.

A word h outside C1 can join C2 when no term of the restricted gate would hold its variable. Those
are congruences on h, one for each product of rows. If the gate needs a Clifford correction as it
is, the terms of levels 1 and 2 are let pass, and for T the conditions are then linear: h meets
evenly the all-ones word, each row, and each product of two rows.

1. Keep the space of the words that solve the congruences mod 2.
2. Draw some solutions, and add the one that leaves the most room for others.
3. Go on until there is none. The end depends on the choices, so try several times, and keep the
   tower with the highest Z distance and then the fewest lightest Z-logicals.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterable, Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis import distance
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion.conditions import GateCongruence
from sage_divcodes.optimize.congruences import Congruence, Solutions, mixed_basis, orthogonal_part
from sage_divcodes.optimize.remedies import CLIFFORD_LEVEL, if_quick
from sage_divcodes.runtime.budget import Deadline
from sage_divcodes.runtime.tasks import progress

CANDIDATES = 6  # of each kind, for each new check
SAMPLE = 48  # dimensions of a large space that are searched first

_WHAT = "the search for free checks"


class FreeChecks:
    """A tower as it gains checks. Its words are extended by the parities that the gate reads."""

    def __init__(self, tower: Tower, gate: PhasePolynomial, corrected: bool) -> None:
        self._tower, self._angles = tower, GateCongruence(gate, tower.shift)
        self._bits = len(self._angles.congruence.planes)
        self._slack = CLIFFORD_LEVEL if corrected else 0
        self._added: list[int] = []
        # Each product of rows that asks anything, with the fewest rows that give it.
        self._degrees = {gf2.ones(self._angles.length): 0}
        rows = [self._angles.extended(row) for row in tower.generators]
        self._words = gf2.Basis(rows)
        for row in rows:
            self._degrees |= self._products_with(row)
        units = [self._angles.extended(1 << qubit) for qubit in range(tower.length)]
        self._stabilizers = rows[: len(tower.stabilizers)]
        self._space = self._narrowed(units, self._degrees)

    def copy(self) -> FreeChecks:
        """Return a search that goes on from here by itself."""
        other = object.__new__(FreeChecks)
        vars(other).update(vars(self), _words=gf2.Basis(self._words))
        return other

    def _products_with(self, row: int) -> dict[int, int]:
        found: dict[int, int] = {}
        for product, degree in self._degrees.items():
            word, known = product & row, self._degrees.get(product & row, self._bits)
            if word and degree + 1 < min(known, found.get(word, known)):
                found[word] = degree + 1
        return found

    def _congruences(self, degrees: dict[int, int]) -> Iterator[Congruence]:
        for product, degree in degrees.items():
            planes = self._angles.congruence.planes[: self._bits - max(degree, self._slack)]
            congruence = Congruence.of([plane & product for plane in planes])
            if congruence.planes:
                yield congruence

    def _narrowed(self, space: list[int], degrees: dict[int, int]) -> list[int]:
        checks = gf2.independent(c.planes[0] for c in self._congruences(degrees))
        return gf2.independent(orthogonal_part(space, checks), [*self._stabilizers, *self._added])

    def _light_words(self, rng: random.Random) -> list[int]:
        """Return the lightest rows of the space's echelon form, in a random order of positions."""
        n = self._angles.length
        order = rng.sample(range(n), n)
        rows = gf2.select_columns([*self._space, *self._stabilizers, *self._added], n, order)
        back = sorted(range(n), key=order.__getitem__)
        return sorted(gf2.select_columns(list(gf2.Basis(rows)), n, back), key=int.bit_count)

    def _candidates(self, rng: random.Random, deadline: Deadline) -> list[int]:
        """Return some words that can join, and none only if there is none."""
        if not gf2.independent(self._space, self._words):
            return []
        higher = [c for c in self._congruences(self._degrees) if len(c.planes) > 1]

        def first_few(words: Iterable[int]) -> list[int]:
            new = (word for word in words if word not in self._words)
            return list(itertools.islice(new, CANDIDATES))

        light = self._light_words(rng)
        if found := first_few(w for w in light if not any(c.value(w) for c in higher)):
            return found
        mixed = mixed_basis(self._space, rng)
        for space in (mixed[:SAMPLE], mixed) if len(mixed) > SAMPLE else (mixed,):
            solutions = Solutions(space, higher, self._angles.length, rng)
            if not gf2.independent(solutions.space, self._words):
                continue
            for batch in solutions.batches():
                if found := first_few(batch):
                    return found
                deadline.check()
        return []

    def complete(self, rng: random.Random, deadline: Deadline) -> Tower:
        """Add checks until none fits, and return the tower."""
        while candidates := self._candidates(rng, deadline):
            rooms = {w: self._narrowed(self._space, self._products_with(w)) for w in candidates}
            word = max(rooms, key=lambda candidate: len(rooms[candidate]))
            self._degrees = self._degrees | self._products_with(word)
            self._added = [*self._added, word]
            self._words.add(word)
            self._space = self._narrowed(rooms[word], {})
            deadline.check()
        tower = self._tower
        added = [word & gf2.ones(tower.length) for word in self._added]
        return Tower(tower.length, (*tower.stabilizers, *added), tower.logicals, tower.shift)


def _merit(tower: Tower) -> tuple[int, int]:
    """Return the Z distance, and the number of lightest Z-logicals with a minus sign."""
    solver = distance.Solver(distance.BinaryProblem.of(tower, "Z"))
    return distance.solve([solver], "the Z distance", ""), -solver.count()


def with_free_checks(
    tower: Tower, gate: PhasePolynomial, corrected: bool, tries: int, seed: int
) -> Tower:
    """Return the best of some completions. Without quick distances, it has the most checks."""
    rng, deadline = random.Random(seed), Deadline(_WHAT, "lower tries")
    start = FreeChecks(tower, gate, corrected)
    found: dict[tuple[int, ...], Tower] = {}
    with progress("free checks", tries) as advance:
        for _ in range(tries):
            completed = start.copy().complete(rng, deadline)
            if completed == tower:
                return tower
            found.setdefault(tuple(gf2.Basis(completed.stabilizers)), completed)
            advance(1)
    towers = sorted(found.values(), key=lambda candidate: -len(candidate.stabilizers))
    best = if_quick(lambda: max(towers, key=_merit)) if tower.logicals and towers[1:] else None
    return best or towers[0]
