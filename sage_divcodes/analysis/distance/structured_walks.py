"""Upper bounds from the symmetries of a code, whose lightest logicals are often special.

Once the plain walk has had a start and a group is known, these walks share its time:

1. among the words that one symmetry fixes, which are unions of its cycles, so that the code is
   shorter by the order of the symmetry;
2. among the words that lie inside one orbit of the group;
3. on information sets that keep away from one orbit, for words that lie mostly inside it.

The walks that have met the lightest words get the most time.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import BinaryProblem, Problem
from sage_divcodes.analysis.distance.structure import on_positions
from sage_divcodes.analysis.distance.witness import Bias, Walk
from sage_divcodes.analysis.symmetry import Symmetry
from sage_divcodes.analysis.symmetry.graphs import orbits
from sage_divcodes.analysis.symmetry.random_elements import order_of, power_of, random_permutations
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import capped

HEAD_START_SECONDS = 0.04  # of the plain walk, which is enough for most codes
SETUPS_AHEAD = 4  # that start is also at least so many times the set-up of a walk
TURN_SECONDS = 0.025  # the shortest turn of a walk that has begun
FIRST_TURN_SECONDS = 0.002
WORD_SECONDS = 1e-9  # for each word of a problem, after which a walk has surely met the lightest
PLAIN_SHARE = 1 / 3
NEW_SHARE = 1 / 4  # of the time of the other walks, the most that goes to beginning them
MOST_ORBITS = 4
RELUCTANCE = 256  # an information set then has few more positions in that orbit than it must
SAMPLES = 24  # random symmetries, whose powers are tried
LARGEST_ORDER = 64
MOST_ALIKE = 4  # symmetries of one order and number of cycles; more are likely to be conjugates


@dataclass
class _Variant:
    """A walk on a problem of its own, and the map from its words to those of the whole problem."""

    walk: Walk
    problem: Problem
    lift: Callable[[int], int]
    stretch: int  # about how many times heavier that map makes a word
    own_best: int  # the least weight met, in its own problem
    best: float = math.inf  # and in the whole one

    def is_exhausted(self) -> bool:
        """Return whether it has had the time to list every word of its problem."""
        return self.walk.spent > WORD_SECONDS * capped(2**self.problem.size)


def _cycles_of_powers(elements: Sequence[np.ndarray]) -> Iterator[list[list[int]]]:
    """Yield the cycles of different powers of some permutations, those of low order first."""
    whole_orders = [order_of(element) for element in elements]
    for order in range(2, LARGEST_ORDER):
        seen: dict[int, list[list[list[int]]]] = {}  # by the number of cycles
        for element, whole in zip(elements, whole_orders):
            if whole % order == 0:
                sets = orbits([power_of(element, whole // order).tolist()], len(element))
                alike = seen.setdefault(len(sets), [])
                if sets not in alike and len(alike) < MOST_ALIKE:
                    alike.append(sets)
                    yield sets


class Walks:
    """The walks of one seed on one problem. ``spent`` is their estimated time so far."""

    def __init__(self, problem: Problem, seed: int = 0) -> None:
        self._problem, self._seed = problem, seed
        self._plain = Walk(problem, seed)
        self._setup = self._plain.setup_seconds
        self._group: Symmetry | None = None
        self._waiting: Iterator[_Variant | None] = iter(())
        self._variants: list[_Variant] = []
        self._beginnings = self._others = 0.0  # the time to begin the variants, and all of theirs

    @property
    def spent(self) -> float:
        """The estimated time of all the walks."""
        return self._plain.spent + self._others

    @property
    def setup_seconds(self) -> float:
        """Estimate the elimination that comes before the first step."""
        return self._plain.setup_seconds

    def _on_unions(self, sets: Sequence[Sequence[int]]) -> _Variant | None:
        """Return a walk among the unions of some disjoint sets, unless none is a logical."""
        p, words = self._problem, [gf2.from_support(members) for members in sets]
        columns = gf2.transpose([*p.checks(), *p.detectors()], p.length)
        rows = gf2.transpose([gf2.combine(columns, word) for word in words], p.rank + p.dimension)
        checks = gf2.independent(rows[: p.rank])
        if not (detectors := gf2.independent(rows[p.rank :], checks)):
            return None
        shorter = BinaryProblem.of(Tower(len(sets), tuple(checks), tuple(detectors)), "Z")

        def lift(word: int) -> int:
            return p.from_columns(gf2.combine(words, word))

        return _Variant(
            Walk(shorter, self._seed), shorter, lift, max(map(len, sets)), len(sets) + 1
        )

    def _avoiding(self, orbit: Sequence[int]) -> _Variant:
        p = self._problem
        favoured = np.ones(p.length, dtype=np.uint8)
        favoured[list(orbit)] = 0
        return _Variant(Walk(p, self._seed, Bias(favoured, RELUCTANCE)), p, int, 1, p.length + 1)

    def _structures(self, group: Symmetry) -> Iterator[_Variant | None]:
        """Yield the variants, or ``None`` for one that proves to hold no logical."""
        length, generators = self._problem.length, on_positions(group, self._problem)
        arrays = [np.array(images) for images in generators]
        elements = random_permutations(arrays, length, random.Random(self._seed))
        samples = [*itertools.islice(elements, SAMPLES)]
        # A group that exchanges two blocks has one orbit, but the cycles of its elements show them.
        splits = [orbits(generators, length), *(orbits([g.tolist()], length) for g in samples)]
        for orbit in next((split for split in splits if 1 < len(split) <= MOST_ORBITS), ()):
            yield self._on_unions([[position] for position in orbit])
            yield self._avoiding(orbit)
        yield from map(self._on_unions, _cycles_of_powers(samples))

    def _turn(self, variant: _Variant, seconds: float, goal: int, deadline: float) -> int:
        """Give a variant a turn, and return any logical that is its lightest so far."""
        before = variant.walk.spent
        word = variant.walk.run(seconds, goal // variant.stretch, variant.own_best, deadline)
        self._others += variant.walk.spent - before
        if not word:
            return 0
        variant.own_best = variant.problem.weight(word)
        word = variant.lift(word)
        variant.best = min(variant.best, self._problem.weight(word))
        return word

    def _begin_another(self, goal: int, deadline: float) -> int | None:
        """Give the next variant a short first turn; return ``None`` if there are no more."""
        for variant in itertools.islice(self._waiting, 1):
            before, word = self._others, 0
            self._others += self._setup
            if variant:
                self._variants.append(variant)
                word = self._turn(variant, FIRST_TURN_SECONDS, goal, deadline)
            self._beginnings += self._others - before
            return word
        return None

    def _structured(self, seconds: float, goal: int, deadline: float) -> int | None:
        """Take one turn of some variant; return ``None`` if none is left."""
        if self._problem.group and self._problem.group is not self._group:
            self._group, self._variants = self._problem.group, []
            self._waiting = self._structures(self._group)
        ranked = sorted((v for v in self._variants if not v.is_exhausted()), key=lambda v: v.best)
        has_room = self._beginnings <= max(HEAD_START_SECONDS, NEW_SHARE * self._others)
        if (has_room or not ranked) and (word := self._begin_another(goal, deadline)) is not None:
            return word
        if not ranked:
            return None
        # The variant of rank r gets a share in proportion to 1 / r.
        _, variant = min(enumerate(ranked, 1), key=lambda pair: pair[0] * pair[1].walk.spent)
        return self._turn(
            variant, min(seconds, max(variant.walk.spent, TURN_SECONDS)), goal, deadline
        )

    def run(self, seconds: float, goal: int, bound: int, deadline: float) -> int:
        """Walk for at most about this long, and return a logical lighter than ``bound``, or 0."""
        head_start = max(HEAD_START_SECONDS, SETUPS_AHEAD * self._setup)
        if self._plain.spent >= max(head_start, PLAIN_SHARE * self.spent):
            word = self._structured(seconds, goal, deadline)
            if word is not None:
                return word if self._problem.weight(word) < bound else 0
        return self._plain.run(seconds, goal, bound, deadline)
