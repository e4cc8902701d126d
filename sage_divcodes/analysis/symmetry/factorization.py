"""A word for an element of a large group of symplectic matrices, given a base of the group.

GAP's own words for such groups are far too long to write as circuits. Here a pool of elements is
sorted by where they send a few base points, and the quotients of neighbours make a pool in the
stabilizer of those points (Wagner's birthday method). Each such stage only doubles the length.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.tasks import check_time

Word = list[int]  # generators' indices, with ~i for an inverse


def undone(word: Word) -> Word:
    """Return the word of the inverse."""
    return [~index for index in reversed(word)]


def inverse(matrices: np.ndarray) -> np.ndarray:
    """Return the inverse of a symplectic matrix, or of each in a stack."""
    k = matrices.shape[-1] // 2
    return np.roll(matrices.swapaxes(-1, -2), (k, k), axis=(-1, -2))


def keys(matrices: np.ndarray) -> list[bytes]:
    """Return each matrix of a stack as bytes."""
    packed = np.packbits(matrices.reshape(len(matrices), -1), axis=1)
    return packed.view(f"V{packed.shape[1]}").ravel().tolist()


class ElementStack(NamedTuple):
    """A stack of elements, and a function that gives the word of the one at an index."""

    matrices: np.ndarray
    word: Callable[[int], Word]

    def quotients(self, lefts: Sequence[int], rights: Sequence[int]) -> ElementStack:
        """Return the pool of each left element times the inverse of its right element."""
        check_time()
        word = self.word  # and not the pool, whose matrices can then be freed
        matrices = gf2.product(self.matrices[list(lefts)], inverse(self.matrices[list(rights)]))
        return ElementStack(matrices, lambda i: word(lefts[i]) + undone(word(rights[i])))

    def mixed(self, size: int, rng: np.random.RandomState) -> ElementStack:
        """Return a pool of random quotients, each with a random side inverted."""
        word, count = self.word, len(self.matrices)
        both = ElementStack(
            np.concatenate([self.matrices, inverse(self.matrices)]),
            lambda i: word(i) if i < count else undone(word(i - count)),
        )
        return both.quotients(*rng.randint(2 * count, size=(2, size)).tolist())


def _stages(base: Sequence[tuple[np.ndarray, int]], size: int) -> list[np.ndarray]:
    """Group the base points, so that each stage has fewer cosets than the pool has elements."""
    stages: list[list[np.ndarray]] = []
    left, cosets = np.prod([float(orbit) for _, orbit in base]), float(size)
    for point, orbit in base:
        if cosets * orbit > size / 2 and not (stages and left * cosets < size**2 / 256):
            stages.append([])
            cosets = 1
        stages[-1].append(point)
        left, cosets = left / orbit, cosets * orbit
    return [np.array(points) for points in stages]


def spell(
    target: np.ndarray,
    pool: ElementStack,
    base: Sequence[tuple[np.ndarray, int]],
    size: int,
    seed: int,
) -> Word | None:
    """Try once for a word. ``base`` has each base point with the length of its basic orbit."""
    rng, word = np.random.RandomState(seed), list[int]()
    for _ in range(1 + seed):
        pool = pool.mixed(size, rng)
    for points in _stages(base, size):
        if 4 * len(pool.matrices) < size:
            pool = pool.mixed(size, rng)
        last: dict[bytes, int] = {}
        neighbours = []
        for index, key in enumerate(keys(gf2.product(points, pool.matrices))):
            neighbours += [(last[key], index)] if key in last else []
            last[key] = index
        moved = gf2.product(points, target)
        if (key := keys(moved[None])[0]) in last:
            step, letters = pool.matrices[last[key]], pool.word(last[key])
        else:
            met = enumerate(keys(gf2.product(moved, pool.matrices)))
            if not (pair := next(((last[key], i) for i, key in met if key in last), None)):
                return None
            quotient = pool.quotients(pair[:1], pair[1:])
            step, letters = quotient.matrices[0], quotient.word(0)
        target, word = gf2.product(target, inverse(step)), letters + word
        if (target == np.eye(len(target))).all():
            return word
        if not neighbours:
            return None
        pool = pool.quotients(*zip(*neighbours))
    return None
