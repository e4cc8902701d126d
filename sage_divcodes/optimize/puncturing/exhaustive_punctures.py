"""Puncture a very symmetric parent at a few points, by trying every set of them.

A set P keeps the distance d when each dual word that meets P has d points or more outside it. A
lightest dual word, of weight w, therefore forbids each of its subsets of w - d + 1 points.

1. List the sets with no forbidden subset, whose first two points stand for an orbit of pairs.
2. Give each to the solver. A light logical that it finds is part of a dual word.
3. If that word is a lightest one, forbid the subsets of all its images under the group, and start
   again. So the dual words are learnt as they are needed, and need not all be known.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.optimize.puncturing.quotients import Quotient, quotient_tower
from sage_divcodes.runtime.budget import Deadline, check_budget

WHAT = "trying every set of punctures"


def _elements(generators: Sequence[Sequence[int]]) -> np.ndarray:
    """Return every element of the group, as rows of images."""
    maps = [np.array(generator, dtype=np.int16) for generator in generators]
    found = [np.arange(len(maps[0]), dtype=np.int16)]
    seen = {found[0].tobytes()}
    for element in found:
        check_budget(WHAT, memory=3 * len(found) * element.nbytes)
        for product in (images[element] for images in maps):
            if product.tobytes() not in seen:
                seen.add(product.tobytes())
                found.append(product)
    return np.array(found)


class ForbiddenSets:
    """A table of the sets of one size, by their rank in the combinatorial number system."""

    def __init__(self, length: int, size: int) -> None:
        check_budget(WHAT, memory=math.comb(length, size))
        self.size = size
        self._table = np.zeros(math.comb(length, size), dtype=bool)
        self._binomials = np.array(
            [[math.comb(point, place + 1) for point in range(length)] for place in range(size)]
        )

    def _ranks(self, sets: np.ndarray) -> np.ndarray:
        return self._binomials[np.arange(self.size), np.sort(sets, axis=-1)].sum(axis=-1)

    def forbid_within(self, words: np.ndarray) -> None:
        """Forbid every subset of these words, each given as a row of points."""
        for places in itertools.combinations(range(words.shape[1]), self.size):
            self._table[self._ranks(words[:, places])] = True

    def allowed(self, chosen: Sequence[int], points: np.ndarray) -> np.ndarray:
        """Keep the points that make no forbidden set with the last chosen point and others."""
        others = list(itertools.combinations(chosen[:-1], self.size - 2))
        sets = np.empty((len(others), len(points), self.size), dtype=np.intp)
        sets[..., :-2] = np.array(others, dtype=np.intp).reshape(len(others), 1, self.size - 2)
        sets[..., -2], sets[..., -1] = chosen[-1], points
        return points[~self._table[self._ranks(sets)].any(axis=0)]


def _extensions(
    chosen: list[int], points: np.ndarray, count: int, forbidden: ForbiddenSets, deadline: Deadline
) -> Iterator[list[int]]:
    deadline.check()
    if len(chosen) == count:
        yield chosen
        return
    points = forbidden.allowed(chosen, points)
    for place in range(len(points) - (count - len(chosen)) + 1):
        longer = [*chosen, int(points[place])]
        yield from _extensions(longer, points[place + 1 :], count, forbidden, deadline)


def _pair_orbits(group: np.ndarray) -> Iterator[list[int]]:
    length = group.shape[1]
    seen = np.eye(length, dtype=bool)
    for first, second in itertools.combinations(range(length), 2):
        if not seen[first, second]:
            seen[group[:, first], group[:, second]] = seen[group[:, second], group[:, first]] = True
            yield [first, second]


def _dual_word(parent: Tower, points: list[int], distance: int) -> list[int]:
    """Return a dual word that keeps these points from the distance, or nothing if none does."""
    rest = [position for position in range(parent.length) if position not in points]
    code = quotient_tower(parent, Quotient(tuple(points)))
    if code.length != len(rest):
        raise ValueError("the parent has equal columns once it is punctured")
    logical = light_logical(code, "Z", distance)
    inside = gf2.support(gf2.syndrome(code.logicals, logical))
    return [rest[qubit] for qubit in gf2.support(logical)] + [points[index] for index in inside]


def exhaustive_punctures(
    parent: Tower,
    generators: Sequence[Sequence[int]],
    dual_distance: int,
    distance: int,
    count: int,
) -> list[int] | None:
    """Return ``count`` points that keep the distance, or ``None`` if there are none."""
    group, deadline = _elements(generators), Deadline(WHAT)
    forbidden = ForbiddenSets(parent.length, dual_distance - distance + 1)
    for pair in _pair_orbits(group):
        others = np.setdiff1d(np.arange(parent.length), pair)
        failed: set[tuple[int, ...]] = set()
        sets = _extensions(pair, others, count, forbidden, deadline)
        while points := next(sets, None):
            if tuple(points) in failed:
                continue
            if not (word := _dual_word(parent, points, distance)):
                return sorted(points)
            failed.add(tuple(points))
            if len(word) == dual_distance:
                forbidden.forbid_within(group[:, word])
                sets = _extensions(pair, others, count, forbidden, deadline)
    return None
