"""Holes: syndromes that no light error has. Merging one with zero costs no distance.

The light errors fill a ball of syndromes. By the Walsh transform, its overlap with each of its
translates is found at once, and the hole of largest overlap is taken, since it leaves most others.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import numpy as np

from sage_divcodes.algebra.walsh import walsh_transform
from sage_divcodes.gates.polynomial import subset_count

TABLE_BITS = 22  # of a syndrome, up to which all of them are tabulated
HALF_SUMS = 2**20  # the most sums of half an error that are listed
PAIRS = 2**25  # the most pairs of those that are matched
WORD_BITS = 62  # of a syndrome that NumPy can hold


def _transform(table: np.ndarray) -> np.ndarray:
    return walsh_transform(table.astype(np.int64, copy=False))


def _ball(columns: Sequence[int], bits: int, radius: int) -> np.ndarray:
    """Mark the sums of ``radius`` columns or fewer."""
    ball = np.zeros(1 << bits, dtype=bool)
    if radius < 2:
        ball[[0, *columns] if radius else 0] = True
        return ball
    left = _ball(columns, bits, radius // 2)
    right = _ball(columns, bits, radius - radius // 2) if radius % 2 else left
    if int(left.sum()) * int(right.sum()) > len(ball) * bits:
        spectrum = _transform(left)
        return _transform(spectrum * (_transform(right) if radius % 2 else spectrum)) > 0
    points = np.flatnonzero(right)
    for point in np.flatnonzero(left):
        ball[points ^ point] = True
    return ball


def best_hole(
    columns: Sequence[int], bits: int, radius: int, allowed: int, rng: random.Random
) -> int:
    """Return a syndrome below ``allowed`` that is no sum of ``radius`` columns or fewer, or 0.

    Of those it takes one that leaves the most holes once it is merged with zero.
    """
    ball = _ball(columns, bits, radius)
    overlaps = np.where(ball, -1, _transform(_transform(ball) ** 2))[:allowed]
    if overlaps.max() < 0:
        return 0
    best = np.flatnonzero(overlaps == overlaps.max())
    return int(best[rng.randrange(len(best))])


def sampled_hole(
    columns: Sequence[int], bits: int, radius: int, allowed: int, rng: random.Random
) -> int:
    """Look for such a syndrome among the least ones, where a table of them all is too large.

    The sums of ``radius`` columns that fall there are pairs of half sums with equal high bits.
    """
    if bits > WORD_BITS or subset_count(len(set(columns)), (radius + 1) // 2) > HALF_SUMS:
        return 0
    steps = np.array([0, *set(columns)], dtype=np.int64)
    balls = [np.zeros(1, dtype=np.int64)]
    for _ in range((radius + 1) // 2):
        balls.append(np.unique(balls[-1][:, None] ^ steps))
    left, right = balls[radius // 2], balls[-1]
    for low in range(min(TABLE_BITS, allowed.bit_length() - 1), 0, -1):
        high = right >> low
        starts, ends = (np.searchsorted(high, left >> low, side) for side in ("left", "right"))
        if (ends - starts).sum() <= PAIRS:
            break
    else:
        return 0
    covered = np.zeros(1 << low, dtype=bool)
    while len(left):
        going = starts < ends
        left, starts, ends = left[going], starts[going], ends[going]
        covered[left ^ right[starts]] = True
        starts += 1
    holes = np.flatnonzero(~covered)
    return int(holes[rng.randrange(len(holes))]) if len(holes) else 0
