"""Brouwer-Zimmermann as a distance method: the steps of ``analysis.information_sets``, planned."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import (
    COUNT_ALL,
    FIND_ONE,
    LIST_ALL,
    Outcome,
    Problem,
    ProofStep,
)
from sage_divcodes.analysis.distance.rounds import Findings
from sage_divcodes.analysis.distance.structure import on_positions
from sage_divcodes.analysis.information_sets import (
    InformationSet,
    next_set,
    sums_seconds,
    systematic_seconds,
    unmet_weight,
)
from sage_divcodes.analysis.symmetry.graphs import orbits
from sage_divcodes.runtime.spread import LONG_PART, Parts, elapsed
from sage_divcodes.runtime.tasks import check_time, stopping_at

MOST_SETS = 256
MOST_PREFIXES = 200_000  # parts of one listing
MOST_COUNTED = 512  # rows; with more, the sets are not worth building for a count
BATCH_SECONDS = 0.005  # shorter listings are put together in one step
STEP_SECONDS = 1e-4  # the Python around a step that builds sets
SET_SECONDS = 2e-5  # and around each set
LISTING_SECONDS = 3e-5  # and around each listing
PYTHON_PIVOT_SECONDS, PYTHON_WORD_SECONDS = 8e-8, 2e-9  # for each pair of rows, and machine word


class BrouwerZimmermann:
    """List the sums of 1, 2, ... rows on each of some disjoint information sets in turn."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._words = gf2.word_count(problem.length)
        self._sets: list[InformationSet] = []
        self._done: list[int] = []  # for each set, the size of sums listed so far
        self._parts_done: dict[tuple[int, int], int] = {}
        self._lightest = 0

    def _tagged_rows(self) -> list[int]:
        """Return the rows, each logical one with a bit of its own past the last machine word."""
        p, offset = self._problem, 64 * self._words
        return [*p.trivial(), *(row | 1 << offset + i for i, row in enumerate(p.logicals))]

    def _packed(self, rows: Sequence[int]) -> np.ndarray:
        return gf2.pack(rows, 64 * self._words + self._problem.dimension)

    def _set_seconds(self) -> float:
        return SET_SECONDS + systematic_seconds(self._problem.size, self._problem.length)

    def _prepare(self, deadline: float, count: int = MOST_SETS) -> Outcome:
        """Build the sets, up to so many. A word is not zero on any of those that are whole."""
        p = self._problem
        rows = self._sets[-1].rows if self._sets else self._packed(self._tagged_rows())
        while not self._done and len(self._sets) < count:
            with stopping_at(deadline):
                check_time()
                found = next_set(rows, p.length, self._sets)
            if found.fresh:
                self._sets.append(found)
            if not found.fresh or len(self._sets) == MOST_SETS:
                self._done = [0] * len(self._sets)
        return Outcome(math.ceil(sum(s.fresh == p.size for s in self._sets) / p.scale))

    def _hoped(self) -> list[int]:
        """Return the fresh pivots of each set, if the sets are as good as can be."""
        p = self._problem
        return [*[p.size] * (p.length // p.size), p.length % p.size][:MOST_SETS]

    def _core_seconds(self, size: int) -> float:
        return sums_seconds(self._problem.size, size, self._problem.length)

    def _seconds(self, size: int) -> float:
        return LISTING_SECONDS + elapsed(self._core_seconds(size))

    def _schedule(self, fresh: Sequence[int], done: list[int]) -> Iterator[tuple[int, int, int]]:
        """Yield the next set and size, and a bound on the rows' weight in any word not yet met."""
        k = self._problem.size
        bound = unmet_weight(k, done, fresh)
        for level in range(1, k + 1):
            for index, rank in enumerate(fresh):
                # A set with too few fresh pivots waits until it can raise the bound.
                while done[index] < level >= k - rank:
                    done[index] += 1
                    bound += done[index] >= k - rank
                    yield index, done[index], self._problem.length + 1 if level == k else bound

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the listings. Until the sets are built, assume that they are as good as can be."""
        p = self._problem
        fresh = [s.fresh for s in self._sets] if self._done else self._hoped()
        each, built = self._set_seconds(), min(len(self._sets), len(fresh))
        while not self._done and built <= len(fresh):
            more = max(built, 1, int(BATCH_SECONDS / each))
            count, built = min(more, len(fresh) - built), built + more
            lower = math.ceil(fresh[:built].count(p.size) / p.scale)
            last = MOST_SETS if built > len(fresh) or len(fresh) == 1 else built
            yield ProofStep(
                STEP_SECONDS + count * each, lower, functools.partial(self._prepare, count=last)
            )
        # Short listings of one size make one step, so that planning stays cheap.
        schedule = self._schedule(fresh, list(self._done) or [0] * len(fresh))
        for size, group in itertools.groupby(schedule, key=lambda item: item[1]):
            each, batch, lower = self._seconds(size), list[int](), 0
            for index, _, bound in group:
                if each * len(batch) > BATCH_SECONDS or lower >= upper:
                    yield ProofStep(
                        each * len(batch), lower, functools.partial(self._run, batch, size, lower)
                    )
                    batch = []
                batch.append(index)
                lower = math.ceil(bound / p.scale)
                lower = max(lower, upper) if lower > weights[-1] else lower
            yield ProofStep(
                each * len(batch), lower, functools.partial(self._run, batch, size, lower)
            )

    def _listing(
        self, index: int, size: int, bound: int, masks: np.ndarray | None, mode: int
    ) -> Parts[tuple[int, Findings]]:
        rows, seconds, depth = self._sets[index].rows, self._core_seconds(size), 0
        # The first prefix has the most sums.
        while (
            depth < size - 1
            and math.comb(len(rows) - size + depth + 1, depth + 1) < MOST_PREFIXES
            and seconds * math.comb(size, depth) / math.comb(len(rows), depth)
            > max(BATCH_SECONDS, min(seconds / 4, LONG_PART))
        ):
            depth += 1
        prefixes = list(itertools.combinations(range(len(rows) - size + depth), depth))
        return Parts(
            native.row_sums,
            (rows, self._words, size),
            lambda i: (prefixes[i], bound, masks, index, mode),
            len(prefixes),
            seconds,
            f"sums of {size} rows, set {index + 1}",
        )

    def _run(self, batch: list[int], size: int, lower: int, deadline: float) -> Outcome:
        for index in batch:
            bound = self._lightest.bit_count() or self._problem.length + 1
            first = self._parts_done.setdefault((index, size), 0)
            for word, _ in self._listing(index, size, bound, None, FIND_ONE).results(
                deadline, first
            ):
                self._parts_done[index, size] += 1
                if word and word.bit_count() < bound:
                    self._lightest, bound = word, word.bit_count()
            self._done[index] = size
        return Outcome(lower, self._lightest)

    def _cover(self, distance: int) -> tuple[float, int, int]:
        """Return the time, the number of sets and the largest size that meet every such word."""
        k, weight = self._problem.size, distance * self._problem.scale
        self._prepare(math.inf)
        fresh, plans, top = [s.fresh for s in self._sets], [], k
        for used in range(1, len(fresh) + 1):
            while top > 1 and unmet_weight(k, [top - 1] * used, fresh) > weight:
                top -= 1
            plans.append((used * sum(map(self._seconds, range(1, top + 1))), used, top))
        return min(plans)

    def _findings(self, distance: int, mode: int, deadline: float) -> Iterator[Findings]:
        (_, used, top), p = self._cover(distance), self._problem
        masks = gf2.pack([s.pivots for s in self._sets[:used]], p.length)
        for size, index in itertools.product(range(1, top + 1), range(used)):
            parts = self._listing(index, size, distance * p.scale + 1, masks, mode)
            yield from (findings for _, findings in parts.results(deadline))

    def count(self, distance: int) -> ProofStep | None:
        """Plan to list, on the best number of sets, every size that such a word can have."""
        if self._problem.size > MOST_COUNTED:
            return None

        def run(deadline: float) -> Outcome:
            found = self._findings(distance, COUNT_ALL, deadline)
            return Outcome(distance, logicals=sum(counts.get(1, 0) for counts, _ in found))

        return ProofStep(self._cover(distance)[0], distance, run)

    def words(self, distance: int, deadline: float) -> list[int]:
        """List the logicals whose weight is the distance."""
        data = b"".join(found for _, found in self._findings(distance, LIST_ALL, deadline))
        return gf2.unpack(np.frombuffer(data, "<u8").reshape(-1, self._words))


class OneInformationSet(BrouwerZimmermann):
    """Let the images of one information set under the symmetries serve as all the sets.

    If the set has at most a share s of each orbit, then on average over its images a word of
    weight w has at most sw ones there. This is Chen's bound when the code is cyclic.
    """

    _share = Fraction(0)

    def _set_seconds(self) -> float:
        return self._problem.size**2 * (PYTHON_PIVOT_SECONDS + PYTHON_WORD_SECONDS * self._words)

    def _prepare(self, deadline: float, count: int = MOST_SETS) -> Outcome:
        p = self._problem
        assert p.group
        masks = [gf2.from_support(o) for o in orbits(on_positions(p.group, p), p.length)]

        waiting, reduced, pivots = self._tagged_rows(), list[int](), 0
        while waiting:  # each pivot goes to the orbit that then has the least share of them
            with stopping_at(deadline):
                check_time()
            masks.sort(key=lambda m: ((pivots & m).bit_count() + 1) / m.bit_count())
            row, bits = next((row, row & m) for m in masks for row in waiting if row & m)
            waiting.remove(row)
            pivots |= (bit := bits & -bits)
            waiting = gf2.eliminate(waiting, row, bit)
            reduced = [*gf2.eliminate(reduced, row, bit), row]
        found = InformationSet(self._packed(reduced), pivots, p.size)
        self._share = max(Fraction((found.pivots & m).bit_count(), m.bit_count()) for m in masks)
        self._sets, self._done = [found], [0]
        return Outcome(0)

    def _hoped(self) -> list[int]:
        return [self._problem.size]

    def _schedule(self, fresh: Sequence[int], done: list[int]) -> Iterator[tuple[int, int, int]]:
        k, n = self._problem.size, self._problem.length
        for size in range(done[0] + 1, k + 1):
            share = self._share or Fraction(k, n)  # at best, until the set is built
            yield 0, size, math.ceil((size + 1) / share) if size < k else n + 1

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the listings, once there is a group."""
        return super().steps(weights, upper) if self._problem.group else iter(())

    def count(self, distance: int) -> ProofStep | None:
        """Offer nothing, since most logicals are met only through an image."""
        return None
