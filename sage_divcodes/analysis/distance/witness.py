"""Upper bounds, from a seeded random walk through information sets.

A light word is a sum of few rows on some information set. Each round of the walk exchanges a few
positions of its set, and tries the sums of one, two and four rows; walk.c has the details.
"""

from __future__ import annotations

import contextlib
import random
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.packed_columns import Lists, both_ways, ones_of
from sage_divcodes.analysis.distance.problem import Problem
from sage_divcodes.analysis.distance.structure import light_stabilizers
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import OutOfTime, run_tasks

LONGEST_HALF = 256  # rows on each side, whose pairs are matched
PARTNERS = 128  # rows that are paired with every other in a round, as in walk.c
POSITION_SECONDS = 5e-7  # to start a walk, for each position; then for each row, and pair of rows:
START_ROW_SECONDS, START_PAIR_SECONDS = 4e-9, 2e-12
ROUND_SECONDS = 1e-7
SUM_SECONDS, SUM_WORD_SECONDS = 5e-10, 4e-10  # for each sum of rows, and each machine word of it
DESCENT_SECONDS = 3e-6  # in each round, for each one of the words that stabilizers lighten
BRIEF_SECONDS = 1e-3  # until then, more information sets do better than a closer look at each
NO_STABILIZERS = Lists.of([]), Lists.of([])
SHARED_SECONDS = 0.02  # a longer stretch is walked by every thread, each on a path of its own


class Path(NamedTuple):
    """The part of the ``walker`` of kernels.h that changes."""

    rows: np.ndarray
    tags: np.ndarray
    inside: np.ndarray
    outside: np.ndarray
    seed: np.ndarray
    slack: np.ndarray


class Bias(NamedTuple):
    """Positions that the information sets favour, and the ``reluctance`` of kernels.h."""

    favoured: np.ndarray
    reluctance: int


UNBIASED = Bias(np.zeros(1, dtype=np.uint8), 1)


class Walk:
    """A walk that can be resumed. ``spent`` is its estimated time so far."""

    def __init__(self, problem: Problem, seed: int = 0, bias: Bias = UNBIASED) -> None:
        self._problem, self._bias = problem, bias
        self._random = random.Random(seed)
        self._paths: list[Path] = []
        self._stabilizers: tuple[object, tuple[Lists, Lists]] | None = None
        self.spent = 0.0

    @property
    def setup_seconds(self) -> float:
        """Estimate the elimination that comes before the first step."""
        p = self._problem
        rows = min(p.size, p.rank) if p.scale == 1 else p.rank
        each = POSITION_SECONDS + START_ROW_SECONDS * rows + START_PAIR_SECONDS * rows**2
        return 0 if self._paths else p.length * each

    def _start(self) -> tuple[np.ndarray, ...]:
        """Return the rows, tags, inside and outside of walk.c, from the smaller description."""
        p, n = self._problem, self._problem.length
        if p.scale == 1 and p.size < p.rank:
            tagged = [row | (self._random.getrandbits(64) | 1) << n for row in p.logicals]
            basis = gf2.Basis([*p.trivial(), *tagged], n)
            inside = sorted(basis.rows)
            outside = [j for j in range(n) if j not in basis.rows]
            rows = gf2.select_columns([row & gf2.ones(n) for row in basis], n, outside)
            tags = [row >> n for row in basis]
        else:
            basis = gf2.Basis(p.checks())
            outside = sorted(basis.rows)
            inside = [j for j in range(n) if j not in basis.rows]
            detectors = [basis.reduce(row) for row in p.detectors()]
            if len(detectors) > 64:
                bits = len(detectors)
                detectors = [
                    gf2.combine(detectors, self._random.getrandbits(bits)) for _ in range(64)
                ]
            syndromes, all_tags = gf2.transpose(list(basis), n), gf2.transpose(detectors, n)
            rows, tags = [syndromes[j] for j in inside], [all_tags[j] for j in inside]
        positions = (np.array(part, dtype=np.int32) for part in (inside, outside))
        return gf2.pack(rows, len(outside)), np.array(tags, dtype=np.uint64), *positions

    def _light_stabilizers(self) -> tuple[Lists, Lists]:
        p = self._problem
        if not self._stabilizers or self._stabilizers[0] is not p.light:
            rows = light_stabilizers(p)
            self._stabilizers = p.light, both_ways(*ones_of(rows, p.length), (len(rows), p.length))
        return self._stabilizers[1]

    def run(self, seconds: float, goal: int, bound: int, deadline: float) -> int:
        """Walk for about this long, and return a logical lighter than ``bound``, or 0."""
        threads = limits.threads if seconds > SHARED_SECONDS else 1
        while len(self._paths) < threads:
            seed = np.array([self._random.getrandbits(64)], dtype=np.uint64)
            state = [part.copy() for part in self._paths[0][:4]] if self._paths else self._start()
            self._paths.append(Path._make([*state, seed, np.zeros(1, dtype=np.int32)]))
        (count, words), outside = self._paths[0].rows.shape, len(self._paths[0].outside)
        half, stabilizers = 0, NO_STABILIZERS
        if self.spent + seconds > BRIEF_SECONDS:
            half, stabilizers = min(count // 2, LONGEST_HALF), self._light_stabilizers()
        steps = count * (min(count, PARTNERS) + min(count, outside) / 3) + 2 * half**2
        each = ROUND_SECONDS + steps * (SUM_SECONDS + SUM_WORD_SECONDS * words)
        each += DESCENT_SECONDS * bound * (len(stabilizers[0].starts) > 1)
        rounds = 1 + int(seconds / each)
        self.spent += rounds * each
        found: list[list[int]] = [[]] * threads

        def task(index: int, stop: np.ndarray) -> None:
            # Kept here, since a task that the deadline cuts short has its result dropped.
            path = self._paths[index]
            found[index] = native.walk(
                path, stabilizers, self._bias, rounds, half, goal, bound, stop
            )

        with contextlib.suppress(OutOfTime):
            list(
                run_tasks(task, threads, label="witness", seconds=rounds * each, deadline=deadline)
            )
        lightest: list[int] = min(filter(None, found), key=len, default=[])
        return self._problem.from_columns(gf2.from_support(lightest))
