"""The light words of a binary code, listed so that every symmetry maps the list to itself.

Each point has a *tag*, and a word's tag is the sum over its points. A word is kept when its tag is
outside the span of the tags of all lighter words. With a unit vector for each tag, these are the
words that lighter ones do not span. Two exact methods take turns, whichever is cheaper.
"""

from __future__ import annotations

import collections
import functools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import light
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis import information_sets
from sage_divcodes.analysis.information_sets import InformationSet
from sage_divcodes.analysis.symmetry.graphs import incidences
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import run_one

# A code of at most this dimension is listed whole.
SMALL = 8
# Up to this dimension, all the sums on one information set are quicker than a few on several.
ONE_SET = 14
LARGEST_WHOLE = 40  # a dimension past which the code is never listed whole
MOST_SETS = 64
MOST_BYTES = 2**28  # for the words of one weight
CALL_SECONDS = 3e-5  # the Python around one step
LISTING_SECONDS = 3e-6  # and around one listing in it
HARVEST_FACTOR = 2  # a listing here also tags and stores every word of the least weight
BATCH_SECONDS = 1e-3  # shorter listings on several sets make one step
WORK_SECONDS = 3e-9  # for each unit of work that the cluster kernel reports
ENTRY_SECONDS = 1e-9  # to lay out each entry of the checks for that kernel
WORD_SECONDS = 2e-7  # for each word of a code that is listed whole in Python
LABEL = "light words"

Rows = Callable[[], Sequence[int]]


class _Sums:
    """List the light words by the method of ``information_sets``, a step at a time."""

    def __init__(self, rows: Rows, dimension: int, length: int) -> None:
        self._rows, self._k, self._n = rows, dimension, length
        self._sets: list[InformationSet] = []
        self._most_sets = 1 if dimension <= ONE_SET else MOST_SETS
        self.abandoned = False
        self.restart()

    def restart(self) -> None:
        self._done = [0] * len(self._sets)
        self.harvest: light.Harvest | None = None

    def lower(self) -> float:
        """Return a weight below which every word has been met."""
        if self._k in self._done:
            return math.inf
        return information_sets.unmet_weight(self._k, self._done, (s.fresh for s in self._sets))

    def _cost(self, size: int) -> float:
        return LISTING_SECONDS + HARVEST_FACTOR * information_sets.sums_seconds(
            self._k, size, self._n
        )

    def _next(self) -> list[tuple[int, int]]:
        """Return the sets and sizes of the next step."""
        k, size = self._k, self._done[0]
        # A set with too few fresh pivots waits until it can raise the bound.
        for i, found in enumerate(self._sets):
            if self._done[i] < size >= k - found.fresh:
                return [(i, s) for s in range(self._done[i] + 1, size + 1)]
        next_round = len(self._sets) * math.comb(k, size + 1)
        if k <= ONE_SET or (k <= LARGEST_WHOLE and 2**k <= 4 * next_round):
            return [(0, s) for s in range(size + 1, k + 1)]
        together = self._done.count(size) if size and self._cost(size + 1) < BATCH_SECONDS else 1
        return [(i, size + 1) for i in range(together)]

    def seconds(self) -> float:
        if self.abandoned:
            return math.inf
        if not self._sets:
            sets = min(self._most_sets, self._n // self._k + 1)
            return CALL_SECONDS + sets * information_sets.systematic_seconds(self._k, self._n)
        return CALL_SECONDS + sum(self._cost(size) for _, size in self._next())

    def is_hopeless(self, weight: int, seconds: float) -> bool:
        """Return whether it would take longer than ``seconds`` to meet every word of a weight."""
        done = list(self._done)
        while self.lower() <= weight and seconds > 0:
            for index, size in self._next():
                self._done[index], seconds = size, seconds - self._cost(size)
        self._done = done
        return seconds <= 0

    def step(self, harvest: light.Harvest) -> None:
        if not self._sets:
            rows = gf2.pack(self._rows(), self._n)
            while len(self._sets) < self._most_sets:
                if not (found := information_sets.next_set(rows, self._n, self._sets)).fresh:
                    break
                self._sets.append(found)
            self._done = [0] * len(self._sets)
            return
        for index, size in self._next():
            task = functools.partial(harvest.sums, self._sets[index].rows, size)
            run_one(task, label=LABEL, seconds=self._cost(size))
            self._done[index] = size


class _CheckMatrix(NamedTuple):
    """The ``check_matrix`` of light.h."""

    columns: np.ndarray
    hashes: np.ndarray
    starts: np.ndarray
    members: np.ndarray
    heaviest_column: int


class _Clusters:
    """Grow words along the checks, which is quick when those are sparse or the words are tiny."""

    def __init__(self, checks: Rows, rank: int, length: int) -> None:
        self._checks, self._rank, self._n = checks, rank, length
        self._work: dict[int, float] = {}

    @cached_property
    def _matrix(self) -> _CheckMatrix:
        checks = sorted(self._checks(), key=int.bit_count)
        rows, members = incidences(checks, self._n).T
        columns = np.zeros((self._n, gf2.word_count(len(checks))), dtype=np.uint64)
        np.bitwise_or.at(columns, (members, rows >> 6), np.uint64(1) << (rows & 63).astype("u8"))
        hashes = np.zeros(self._n, dtype=np.uint64)
        keys = np.random.PCG64(0).random_raw(len(checks))
        np.bitwise_xor.at(hashes, members, keys[rows])
        starts = np.searchsorted(rows, np.arange(len(checks) + 1)).astype(np.int32)
        heaviest = int(np.bincount(members).max())
        return _CheckMatrix(columns, hashes, starts, members.astype(np.int32), heaviest)

    def seconds(self, weight: int) -> float:
        if not self._rank:
            return math.inf
        if not self._work:
            return 10 * CALL_SECONDS + ENTRY_SECONDS * self._n * self._rank
        known = max(self._work)
        growth = max(2.0, self._matrix.starts[-1] / len(self._matrix.starts) / 2)
        if known > 3 and known - 1 in self._work:
            growth = max(2.0, self._work[known] / self._work[known - 1])
        steps = min(weight - known, 50)
        return CALL_SECONDS + WORK_SECONDS * self._work[known] * growth**steps

    def step(self, harvest: light.Harvest, seconds: float) -> tuple[bool, float]:
        """Return whether the search ended within about ``seconds``, and the time that it took."""
        weight, most = harvest.bound, int(min(seconds / WORK_SECONDS, 2**62))
        expected, setup = self.seconds(weight), 0.0 if self._work else self.seconds(weight)
        task = functools.partial(harvest.clusters, *self._matrix, most)
        work = run_one(task, label=LABEL, seconds=min(seconds, 8 * expected))
        self._work[weight] = max(self._n, work) * (4 if work > most else 1)
        return work <= most, CALL_SECONDS + setup + WORK_SECONDS * work


class LightWords:
    """The kept words of a code, which are all known up to the weight ``reached``.

    ``rows`` gives a basis and ``checks`` spans the dual; each is called only if it is needed.
    Listing gives up at a weight whose words have more than ``most_bits`` set bits in all.
    """

    def __init__(
        self,
        length: int,
        dimension: int,
        rows: Rows,
        checks: Rows,
        most_bits: float,
        tags: Sequence[int] | None = None,
    ) -> None:
        self._n, self._k, self._rows, self._most_bits = length, dimension, rows, most_bits
        self._tags, self._span = tags, gf2.Basis()
        self._rank = dimension if tags is None else gf2.rank(self.tags_of(rows()))
        self._sums = _Sums(rows, dimension, length)
        self._clusters = _Clusters(checks, length - dimension, length)
        self._table: np.ndarray | None = None
        self._stuck = False
        self.words: list[int] = []
        self.tags: list[int] = []
        self.reached: float = 0 if self._rank else math.inf

    @cached_property
    def _tag_bits(self) -> np.ndarray:
        return gf2.to_array(self._tags or [], max(self._tags or [0]).bit_length())

    def tags_of(self, words: Sequence[int]) -> list[int]:
        """Return the tag of each word."""
        if self._tags is None:
            return list(words)
        table, tags = self._tag_bits, []
        for start in range(0, len(words), 4096):
            tags += gf2.from_array(
                gf2.product(gf2.to_array(words[start : start + 4096], self._n), table)
            )
        return tags

    def glimpse(self) -> list[int]:
        """Return a few of the lightest words that were met, kept or not."""
        met = self._sums.harvest.words() if self._sums.harvest else None
        return self.words[:4] + ([] if met is None else gf2.unpack(met[:4]))

    def seconds(self) -> float:
        """Estimate the next step; it is infinite when there is none."""
        if self._stuck or self.reached == math.inf:
            return math.inf
        if self._k <= SMALL:
            return WORD_SECONDS * 2**self._k
        return min(self._sums.seconds(), self._clusters.seconds(int(self.reached) + 1))

    def _keep(self, weight: int, words: Sequence[int] | None) -> None:
        if words is None or weight * len(words) > self._most_bits:
            self._stuck, self.reached = True, weight - 1
            return
        self.reached = weight
        if words:
            self.words += words
            self.tags += (tags := self.tags_of(words))
            self._span = gf2.Basis([*self._span, *set(tags)])
            self._table = None
            self._sums.restart()
            if len(self._span) == self._rank:
                self.reached = math.inf

    def _harvest(self, bound: int, copies: int) -> light.Harvest:
        if self._table is None:
            units = (1 << point for point in range(self._n))
            tags = [self._span.reduce(tag) for tag in self._tags or units]
            self._table = gf2.pack(tags, max(tags).bit_length())
        most = copies * self._most_bits / (self.reached + 1)
        room = min(MOST_BYTES, limits.memory / 2) / 8 / gf2.word_count(self._n)
        return light.Harvest(self._table, bound, int(min(most, room, 2 ** min(self._k + 6, 30))))

    def _gather(self, harvest: light.Harvest) -> None:
        packed = harvest.words()
        self._keep(harvest.bound, None if packed is None else sorted(set(gf2.unpack(packed))))

    def step(self, seconds: float) -> float:
        """Take the next step, in at most about ``seconds``, and return its estimated time."""
        cost, weight = self.seconds(), int(self.reached) + 1
        if self._k <= SMALL:
            rows, by_weight = self._rows(), collections.defaultdict(list)
            for word, tag in zip(gf2.span(rows), gf2.span(self.tags_of(rows))):
                by_weight[word.bit_count()].append((word, tag))
            for weight, tagged in sorted(by_weight.items()):
                if self.seconds() < math.inf:
                    self._keep(weight, [word for word, tag in tagged if tag not in self._span])
        elif cost < self._sums.seconds():
            harvest = self._harvest(weight, 1)
            ended, cost = self._clusters.step(harvest, min(seconds, 16 * cost))
            if ended or harvest.words() is None:
                self._gather(harvest)
        else:
            harvest = self._sums.harvest = self._sums.harvest or self._harvest(self._n, 4)
            self._sums.step(harvest)
            if self._sums.lower() > harvest.bound:
                self._gather(harvest)
            else:
                self.reached = max(self.reached, self._sums.lower() - 1)
                # After a fair search the lightest word is likely to be known, and so the full cost.
                if 100 * cost > seconds and self._sums.is_hopeless(harvest.bound, seconds):
                    self._sums.abandoned = True
        return cost
