"""Sets of syndromes, as packed bitmaps: bit v is set when the set holds v."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower

SAMPLE = 1024
_LOW = 6  # bits of a syndrome that give its place in a word
_HALVES = [np.uint64(gf2.ones(64) // ((1 << (1 << bit)) + 1)) for bit in range(_LOW)]


def translates(bitmap: np.ndarray, shifts: Sequence[int], bit: int = _LOW - 1) -> np.ndarray:
    """Return the union of the set's translates by some shifts, of which there must be one.

    Moving bits within a word is the dear part, so shifts that agree in a low bit share it.
    """
    if bit < 0:
        places = np.arange(len(bitmap))
        union = bitmap.take(places ^ shifts[0] >> _LOW, mode="wrap")
        for shift in shifts[1:]:
            union |= bitmap.take(places ^ shift >> _LOW, mode="wrap")
        return union
    staying, moving = ([s for s in shifts if s >> bit & 1 == side] for side in (0, 1))
    if not moving:
        return translates(bitmap, staying, bit - 1)
    union, step = translates(bitmap, moving, bit - 1), np.uint64(1 << bit)
    moved = union & _HALVES[bit]
    moved <<= step
    union >>= step
    union &= _HALVES[bit]
    union |= moved
    if staying:
        union |= translates(bitmap, staying, bit - 1)
    return union


def sums(columns: Sequence[int], bits: int, most: int) -> np.ndarray:
    """Return the set of sums of at most ``most`` columns, each of ``bits`` bits, at least 6."""
    distinct = np.unique(np.array([0, *columns], dtype=np.int64))
    points = np.zeros(1, dtype=np.int64)
    # While the set is sparse, a list of it is cheaper than the bitmap.
    while most and len(points) * len(distinct) < 1 << max(bits - 3, 0):
        points, most = np.unique(points[:, None] ^ distinct), most - 1
    bitmap = np.zeros(1 << bits - _LOW, dtype=np.uint64)
    np.bitwise_or.at(bitmap, points >> _LOW, np.uint64(1) << (points & 63).astype(np.uint64))
    for _ in range(most):
        bitmap = translates(bitmap, distinct.tolist())
    return bitmap


def holds(bitmap: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Return 1 for each point in the set, and 0 for the others."""
    return bitmap.view(np.uint8)[points >> 3] >> (points & 7).astype(np.uint8) & 1


def members(bitmap: np.ndarray, words: np.ndarray) -> np.ndarray:
    """List the points of the set that lie in the given words of the bitmap."""
    places = np.flatnonzero(np.unpackbits(bitmap[words].view(np.uint8), bitorder="little"))
    return words[places >> _LOW] << _LOW | places & 63


def unreached(tower: Tower, most: int) -> np.ndarray:
    """Return the set of syndromes that are no sum of ``most`` columns or fewer."""
    rank = len(tower.stabilizers)
    rest = ~sums(gf2.transpose(tower.stabilizers, tower.length), max(rank, 6), most)
    return rest if rank >= 6 else rest & np.uint64(gf2.ones(1 << rank))


def _sample(points: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    words = np.flatnonzero(points)
    if len(words) > SAMPLE:
        words = words[generator.integers(len(words), size=SAMPLE)]
    return generator.permutation(members(points, words))[:SAMPLE]


def best_shift(free: np.ndarray, spared: np.ndarray, generator: np.random.Generator) -> int:
    """Return a free syndrome by which most of ``spared`` maps into itself, or 0 if none is free."""
    points = _sample(spared, generator)
    # The best shifts are few, but they turn up often as differences within the set.
    differences = (points[:64, None] ^ points[-64:]).ravel()
    differences = differences[holds(free, differences) == 1][: SAMPLE // 8]
    trials = np.concatenate([_sample(free, generator)[: SAMPLE // 4], differences])
    if not len(trials):
        return 0
    return int(trials[holds(spared, trials[:, None] ^ points).sum(axis=1).argmax()])
