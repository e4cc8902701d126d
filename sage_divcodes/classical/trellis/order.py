"""Find an order of the positions that makes a code's trellis narrow.

The code may come in any order and any basis. Light words of the code and of its dual show which
positions belong together, a greedy pass strings them up, and annealing on the exact cut ranks
does the rest. The effort is counted in operations, so the order is the same on every run.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from sage_divcodes._kernels import trellis
from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import run_tasks

Result = TypeVar("Result")

MAX_COLUMNS = 8192
INFORMATION_SETS = 24
FIRST_SWAPS = 1500  # for each position; every later round has twice as many as the one before
HEAT = 200  # of the annealing, in the units of a cut's price
FIRST_HOPE = 2.0**-10  # the factor by which later rounds might still shrink the first one's trellis
IDLE_ROUNDS, LEAST_GAIN = 3, 0.7  # stop after so many rounds in a row that shrink it by less
HIGHEST_RANK = 600  # in an estimate, so that 2^rank is a float

SWAP_SECONDS = (2e-8, 5e-8)  # for one swap of the annealing, by the number of parts
# To sample light words: at all, for each column, and times the cube of their number.
SAMPLING_SECONDS, COLUMN_SECONDS, ELIMINATION_SECONDS = 1e-3, 7e-5, 3e-11
GREEDY_SECONDS, SCAN_SECONDS = 1e-5, 1e-8  # for each greedy step, and each word that it looks at
LONGEST_ROUND_SECONDS = 4.0
BRIEF_ROUND_SECONDS = 0.1  # may be spent even on work that is likely to be refused
SHARE = 0.3  # of a sweep's time, which one more round may take


def state_count(ranks: np.ndarray) -> float:
    """Return the number of states over all cuts, as an estimate that stays finite."""
    return float(np.exp2(np.minimum(ranks, HIGHEST_RANK), dtype=float).sum())


def planning_seconds(length: int, parts: int = 1) -> float:
    """Estimate the time to build an ``Ordering`` and improve it once."""
    columns = length * parts
    if columns > MAX_COLUMNS:
        return math.inf
    sampling = SAMPLING_SECONDS + COLUMN_SECONDS * columns + ELIMINATION_SECONDS * columns**3
    return sampling + _round_seconds(length, parts, 0)


def _round_seconds(length: int, parts: int, done: int) -> float:
    greedy = (3 + done) * length * (GREEDY_SECONDS + SCAN_SECONDS * length * parts)
    return greedy + 2 * (FIRST_SWAPS << done) * length * SWAP_SECONDS[parts - 1]


def _greedy_order(words: np.ndarray, start: int) -> np.ndarray:
    """Always finish the word with the fewest positions left; of those, the one begun first."""
    length = words.shape[1]
    left = words.sum(axis=1, dtype=np.int64)
    never = 5 * length  # a word not yet begun counts as about four positions longer
    begun = np.full(len(words), never)
    waiting = np.ones(length, dtype=bool)
    order: list[int] = []
    batch = [start]
    while batch:
        met = words[:, batch].sum(axis=1)
        left -= met
        begun[(met > 0) & (begun == never)] = len(order)
        waiting[batch] = False
        order += batch
        best = np.where(left > 0, left * length + begun, 2**62).argmin()
        batch = np.flatnonzero(waiting & words[best] if left[best] else waiting).tolist()
    return np.array(order, dtype=np.int32)


class Ordering:
    """The best order so far for the span of independent rows; at first, the given order.

    ``states`` is the size of its trellis, and ``hope`` a guess at the factor by which more
    rounds of ``improve`` could shrink that.
    """

    def __init__(self, rows: Sequence[int], length: int, parts: int = 1) -> None:
        self.length, self.parts, self._rows = length, parts, rows
        self._packed = gf2.pack(rows, length * parts)
        self.order = np.arange(length, dtype=np.int32)
        self.ranks = self._ranks(self._packed, self.order)
        self.rounds, self._idle_rounds = 0, 0

    @property
    def states(self) -> float:
        return state_count(self.ranks)

    @property
    def hope(self) -> float:
        return FIRST_HOPE ** (1 / self.rounds) if self.rounds else 0.0

    @property
    def round_seconds(self) -> float:
        """The estimated time of the next round."""
        if not self.rounds:
            return planning_seconds(self.length, self.parts)
        return _round_seconds(self.length, self.parts, self.rounds)

    def worth_improving(self, sweep_seconds: float) -> bool:
        """Return whether a sweep of that length is likely to repay another round."""
        longest = LONGEST_ROUND_SECONDS if self.rounds else math.inf
        return self._idle_rounds < IDLE_ROUNDS and self.round_seconds < min(
            SHARE * sweep_seconds, longest
        )

    def ranks_of(self, rows: Sequence[int]) -> np.ndarray:
        """Return the cut ranks of another code, in this order."""
        return self._ranks(gf2.pack(rows, self.length * self.parts), self.order)

    def _ranks(self, packed: np.ndarray, order: np.ndarray) -> np.ndarray:
        return trellis.ranks(packed, self.parts, order, np.zeros(1, dtype=np.intc))

    def _run(
        self, task: Callable[[int, np.ndarray], Result], count: int, deadline: float
    ) -> list[Result]:
        seconds = self.round_seconds
        return list(run_tasks(task, count, label="ordering", seconds=seconds, deadline=deadline))

    @cached_property
    def _prices(self) -> np.ndarray:
        # Gentler than the true cost 2^r, so that cuts below the widest are tidied too.
        ranks = range(self.length * self.parts + 1)
        return np.array(
            [256 * 13 ** min(r, 40) // 10 ** min(r, 40) * max(1, r - 39) for r in ranks],
            dtype=np.int64,
        )

    def _light_words(self, deadline: float) -> np.ndarray:
        """Return the supports of a light basis of the code, and of one of its dual."""
        n, columns = self.length, self.length * self.parts
        codes = self._rows, gf2.kernel(self._rows, columns)

        def positions(word: int) -> int:
            return (word | word >> n) & gf2.ones(n)

        def sample(index: int, stop: np.ndarray) -> np.ndarray:
            packed = gf2.pack(codes[index], columns)
            return trellis.bases(packed, n, self.parts, INFORMATION_SETS, 1, stop)

        supports: list[int] = []
        for rows, sampled in zip(codes, self._run(sample, 2, deadline)):
            pool = {*rows, *gf2.unpack(sampled)}
            by_weight = sorted(pool, key=lambda word: (positions(word).bit_count(), word))
            supports += map(positions, gf2.independent(by_weight))
        return np.asfortranarray(gf2.to_array(supports, n), dtype=bool)

    def improve(self, deadline: float = math.inf) -> None:
        """Anneal the best order, and the best of a few new greedy ones; keep what is narrowest."""
        if not self.rounds:
            self._words = self._light_words(deadline)

        def measured(order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return order, self._ranks(self._packed, order)

        def size(pair: tuple[np.ndarray, np.ndarray]) -> float:
            return state_count(pair[1])

        generator = random.Random(self.rounds)
        firsts = [int(generator.random() * self.length) for _ in range(3 + self.rounds)]
        greedy = self._run(
            lambda i, stop: measured(_greedy_order(self._words, firsts[i])), len(firsts), deadline
        )
        starts = self.order, min(greedy, key=size)[0]
        swaps, prices = (FIRST_SWAPS << self.rounds) * self.length, self._prices

        def anneal(index: int, stop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            arguments = starts[index], prices, swaps, HEAT, self.rounds
            return measured(trellis.anneal(self._packed, self.parts, *arguments, stop))

        before = self.states
        found = [(self.order, self.ranks), *greedy, *self._run(anneal, 2, deadline)]
        self.order, self.ranks = min(found, key=size)
        self.rounds += 1
        self._idle_rounds = 0 if self.states < LEAST_GAIN * before else self._idle_rounds + 1

    def settle(self, seconds: Callable[[], float], rival: float) -> None:
        """Improve while that pays, and while the sweep's ``seconds`` might fall below ``rival``.

        Work that is then refused should be refused promptly, so no round takes long unless the
        sweep already beats its rival.
        """
        while self.worth_improving(min(now := seconds(), rival)) and now * self.hope < rival:
            if now > rival and self.round_seconds > max(BRIEF_ROUND_SECONDS, limits.seconds / 100):
                return
            self.improve()
