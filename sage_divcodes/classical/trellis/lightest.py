"""The lightest words of a coset: one sweep forward, then a walk back along the best branches."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from sage_divcodes._kernels import trellis
from sage_divcodes.classical.trellis.order import state_count
from sage_divcodes.classical.trellis.sections import TrellisSection, sections
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import OutOfTime, progress, run_tasks

TOO_HEAVY = 255  # a state's weight is one byte
VECTORS = trellis.VECTORS
_PADDING = 16
_TASK_STATES = 2**23
# For each bit of a position: for each state, with vector instructions and without, and to start.
VECTOR_STATE_SECONDS, PLAIN_STATE_SECONDS, SECTION_SECONDS = 3e-10, 1.5e-9, 3e-5


def _state_seconds(parts: int) -> float:
    return parts * (VECTOR_STATE_SECONDS if VECTORS else PLAIN_STATE_SECONDS)


def sweep_seconds(ranks: np.ndarray, parts: int) -> float:
    """Estimate the time of ``Lightest`` on a trellis with these cut ranks."""
    return SECTION_SECONDS * parts * len(ranks) + _state_seconds(parts) * state_count(ranks)


def sweep_memory(ranks: np.ndarray, parts: int) -> float:
    """Estimate its bytes: two tables of weights, and a bit for each branch that merges."""
    return 2 * state_count(ranks.max(keepdims=True)) + parts * state_count(ranks) / 4


class Lightest:
    """The least ``weight`` in ``shift`` + span of the independent rows, and the words that have it.

    A weight of ``TOO_HEAVY`` means that or more, and then nothing else is known.
    """

    def __init__(
        self,
        rows: Sequence[int],
        shift: int,
        order: np.ndarray,
        parts: int = 1,
        deadline: float = math.inf,
    ) -> None:
        self._order, self._parts, self._deadline = order.tolist(), parts, deadline
        self._sections = sections(rows, shift, order, parts)
        sizes = [1 << section.kept for section in self._sections]
        ranks = np.array([section.kept for section in self._sections])
        check_budget("this trellis", memory=sweep_memory(ranks, parts))
        before, after = np.zeros((2, max(sizes) + _PADDING), dtype=np.uint8)
        self._best: list[np.ndarray] = []
        with progress("trellis", sum(sizes)) as advance:
            for section, size in zip(self._sections, sizes):
                self._best.append(self._cross(section, before, after))
                before, after = after, before
                advance(size)
        self.weight = int(before[0])

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise OutOfTime

    def _cross(self, section: TrellisSection, before: np.ndarray, after: np.ndarray) -> np.ndarray:
        """Fill ``after``, and return the bits that mark the best of the branches that merge."""
        self._check_time()
        size, merging = 1 << section.kept, section.bits > section.kept
        best = np.empty((1 << section.bits) // 8 * merging + 1, dtype=np.uint8)
        cross = partial(trellis.lighten, np.array(section, dtype=np.uint64), before, after, best)
        if size <= _TASK_STATES:
            cross(0, size, VECTORS)
            return best
        for _ in run_tasks(
            lambda i, stop: cross(i * _TASK_STATES, (i + 1) * _TASK_STATES, VECTORS),
            size // _TASK_STATES,
            label="trellis",
            seconds=size * _state_seconds(self._parts),
            deadline=self._deadline,
        ):
            pass
        return best

    def _backwards(self) -> Iterator[tuple[int, TrellisSection, np.ndarray]]:
        return zip(reversed(self._order), reversed(self._sections), reversed(self._best))

    def _entering(
        self, section: TrellisSection, best: np.ndarray, states: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the best branches into the states, and the index of the state of each."""
        self._check_time()
        if section.bits == section.kept:
            return states, np.arange(len(states))
        branches = states[:, None] | np.arange(1 << section.bits - section.kept) << section.kept
        index, way = np.nonzero(best[branches >> 3] >> (branches & 7) & 1)
        return branches[index, way], index

    def words(self, most: int | None = None) -> list[int]:
        """Return the lightest words, or only the first ``most`` of them."""
        n, words, states = len(self._order), [0], np.zeros(1, dtype=np.int64)
        for position, section, best in self._backwards():
            branches, index = (part[:most] for part in self._entering(section, best, states))
            symbols = [(symbol & 1 | symbol >> 1 << n) << position for symbol in range(4)]
            pairs = zip(index.tolist(), branches.tolist())
            words = [words[i] | symbols[section.symbol(branch)] for i, branch in pairs]
            states = section.origins(branches)
        return words

    def count(self) -> int:
        """Return the number of lightest words, without listing them."""
        states, ways = np.zeros(1, dtype=np.int64), np.ones(1, dtype=np.int64)
        for _, section, best in self._backwards():
            branches, index = self._entering(section, best, states)
            states, ways = section.origins(branches), ways[index]
            if section.fresh:
                if ways.dtype != object and ways.max() >> 60:
                    ways = ways.astype(object)
                by_state = np.argsort(states, kind="stable")
                states, firsts = np.unique(states[by_state], return_index=True)
                ways = np.add.reduceat(ways[by_state], firsts)
        return int(ways[0])
