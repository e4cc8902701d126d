"""Light dependencies among columns, found by matching sums of half as many columns."""

from __future__ import annotations

import functools
import itertools
import math

import numpy as np

MOST_SUMS = 3_000_000
FILTER = (1 << 18) - 1


def affordable(length: int, weight: int) -> bool:
    """Return whether ``in_dependencies`` can list its sums."""
    return math.comb(length, (weight + 1) // 2) <= MOST_SUMS


@functools.lru_cache(maxsize=3)
def _subsets(count: int, size: int) -> np.ndarray:
    """Return the subsets as columns, ordered so that those of a shorter range come first."""
    flat = itertools.chain.from_iterable(itertools.combinations(range(count - 1, -1, -1), size))
    return np.ascontiguousarray(np.fromiter(flat, dtype=np.intp).reshape(-1, size)[::-1].T)


def _sums(columns: np.ndarray, size: int, room: int) -> tuple[np.ndarray, np.ndarray]:
    subsets = _subsets(room, size)[:, : math.comb(len(columns), size)]
    return subsets, functools.reduce(np.bitwise_xor, map(columns.take, subsets))


def _places(values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Return where the values are wanted; a table of low bits rules out most at once."""
    table = np.zeros(FILTER + 1, dtype=bool)
    table[wanted & FILTER] = True
    places = np.flatnonzero(table.take(values & FILTER))
    return places[np.isin(values[places], wanted)]


def in_dependencies(columns: np.ndarray, weight: int, room: int) -> np.ndarray:
    """Mark the columns that lie in a dependency of this weight, given that none is lighter.

    ``room`` is at least the number of columns; calls that share it share their index tables.
    """
    subsets, sums = _sums(columns, (weight + 1) // 2, room)
    if weight % 2:
        wanted = _sums(columns, weight // 2, room)[1]
    else:
        ordered = np.sort(sums)
        wanted = ordered[1:][ordered[1:] == ordered[:-1]]
    marked = np.zeros(len(columns), dtype=bool)
    marked[subsets[:, _places(sums, wanted)]] = True
    return marked


def lone_pairs(columns: np.ndarray, room: int) -> np.ndarray:
    """List the pairs of short columns whose sum is not zero, a column or another pair's sum."""
    pairs, sums = _sums(columns, 2, room)
    counts = np.bincount(np.concatenate([sums, columns, [0]]))
    return pairs[:, counts.take(sums) == 1].T
