"""Local search for the points at which to puncture a code, and the pairs to glue.

Both moves put one linear condition on C2 and drop the qubits that it names. The search takes a
random move that keeps the distance; where there is none, it undoes a random earlier one.
"""

from __future__ import annotations

import functools
import math
import operator
import random
from collections.abc import Callable, Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.optimize.puncturing import light_dependencies

GLUED_BITS = 18  # to which columns are hashed, so that their sums can index a table
COLUMN_BITS = 62  # to which they are hashed otherwise
LISTING_SECONDS, LISTED_SUM_SECONDS = 5e-4, 2e-8  # for one move by listing sums, and for each sum
SOLVER_SECONDS, SOLVER_SUM_SECONDS = 0.01, 2e-9  # the same for one point that the solver tests
TESTED_SHARE = 1 / 16  # of the points, before one passes


def punctured_tower(tower: Tower, points: Sequence[int]) -> Tower:
    """Remove distinct points; each that the stabilizers leave free gives a new last logical.

    For a classical code pass ``Tower(length, basis, ())``. Raise ``ValueError`` if a word of C1
    lies within the points.
    """
    rows, old = list(tower.stabilizers), [*tower.logicals, tower.shift]
    new: list[int] = []
    for point in points:
        bit = 1 << point
        index = next((i for i, row in enumerate(rows) if row & bit), None)
        if index is not None:
            pivot = rows.pop(index)
            rows, old, new = (gf2.eliminate(group, pivot, bit) for group in (rows, old, new))
            new.append(pivot)
    shift, removed = old.pop(), set(points)
    kept = [position for position in range(tower.length) if position not in removed]
    *words, shift = gf2.select_columns([*rows, *old, *new, shift], tower.length, kept)
    if gf2.rank(words) < len(words):
        raise ValueError("a nonzero word of the code lies within the points, and would be lost")
    return Tower(len(kept), tuple(words[: len(rows)]), tuple(words[len(rows) :]), shift)


class Shortened:
    """The words of a code that meet some masks evenly, on the points outside those masks."""

    def __init__(self, rows: Sequence[int], length: int) -> None:
        self.rows, self.length = list(rows), length
        self.pivots: dict[int, int] = {}  # for each mask, a word that meets it alone oddly

    def add(self, mask: int) -> None:
        """Impose a mask that some word meets oddly."""
        pivot = self.rows.pop(next(i for i, row in enumerate(self.rows) if gf2.dot(row, mask)))
        self.rows = gf2.eliminate(self.rows, pivot, mask)
        self.pivots = dict(zip(self.pivots, gf2.eliminate(self.pivots.values(), pivot, mask)))
        self.pivots[mask] = pivot

    def drop(self, mask: int) -> None:
        """Lift a mask."""
        self.rows.append(self.pivots.pop(mask))

    def points(self) -> np.ndarray:
        """Return the points that remain."""
        return np.array(gf2.support(gf2.ones(self.length) - sum(self.pivots)), dtype=np.intp)

    def columns(self, bits: int, rng: random.Random) -> np.ndarray:
        """Return their columns, hashed linearly if longer than ``bits``, which only loses moves."""
        rows = self.rows
        if len(rows) > bits:
            tail = rows[bits:]
            rows = [row ^ gf2.combine(tail, rng.getrandbits(len(tail))) for row in rows[:bits]]
        powers = 1 << np.arange(len(rows), dtype=np.int64)
        return (powers @ gf2.to_array(rows, self.length))[self.points()]


def _climb(
    code: Shortened, move: Callable[[int], int], most: int, steps: int, rng: random.Random
) -> list[int]:
    """Return the most masks held at once, in a walk that undoes ``steps`` of them.

    ``move`` is told the mask just dropped, if any, and gives the next to add, or 0.
    """
    best: list[int] = []
    dropped = 0
    while steps and len(best) < most:
        if mask := move(dropped):
            code.add(mask)
            best, dropped = max(best, list(code.pivots), key=len), 0
        elif not code.pivots:
            break
        else:
            code.drop(dropped := rng.choice(list(code.pivots)))
            steps -= 1
    return best


def _tested_point(
    code: Shortened, distance: int, dependencies: list[int], dropped: int, rng: random.Random
) -> int:
    """Try points on the distance solver, where the sums are too many to list.

    Each failure gives a dependency of weight d, which bars all of its points for as long as it
    holds; ``dependencies`` keeps them from one call to the next.
    """
    dependencies[:] = [word for word in dependencies if not gf2.syndrome(code.rows, word)]
    points, barred = code.points().tolist(), functools.reduce(operator.or_, dependencies, dropped)
    for point in rng.sample(points, len(points)):
        if barred >> point & 1:
            continue
        trial = Shortened(code.rows, code.length)
        trial.add(1 << point)
        rest = [other for other in points if other != point]
        *rows, last = gf2.select_columns([*trial.rows, trial.pivots[1 << point]], code.length, rest)
        light = light_logical(Tower(len(rest), tuple(rows), (last,)), "Z", distance)
        if not light:
            return 1 << point
        dependencies.append(gf2.from_support([point, *(rest[i] for i in gf2.support(light))]))
        barred |= dependencies[-1]
    return 0


def _steps(effort: float, length: int, distance: int) -> int:
    """Return how many moves can be undone and made again in about that many seconds."""
    if light_dependencies.affordable(length, distance):
        seconds = LISTING_SECONDS + LISTED_SUM_SECONDS * math.comb(length, (distance + 1) // 2)
    else:
        test = SOLVER_SECONDS + SOLVER_SUM_SECONDS * math.comb(length, distance // 2)
        seconds = length * TESTED_SHARE * test
    return 1 + int(effort / seconds)


def best_points(
    rows: Sequence[int],
    length: int,
    dual_distance: int,
    distance: int,
    most: int,
    effort: float,
    rng: random.Random,
) -> list[int]:
    """Return up to ``most`` points at which a code can be punctured with this Z distance."""
    code = Shortened(rows, length)
    dependencies: list[int] = []

    def move(dropped: int) -> int:
        if len(code.pivots) + distance < dual_distance:  # which leaves room for any point
            points = code.points()
        elif light_dependencies.affordable(length, distance):
            points = code.points()[
                ~light_dependencies.in_dependencies(
                    code.columns(COLUMN_BITS, rng), distance, length
                )
            ]
        else:
            return _tested_point(code, distance, dependencies, dropped, rng)
        masks = [1 << point for point in points.tolist() if 1 << point != dropped]
        return rng.choice(masks) if masks else 0

    masks = _climb(code, move, most, _steps(effort, length, distance), rng)
    return sorted(map(gf2.lowest, masks))


def best_pairs(tower: Tower, most: int, effort: float, rng: random.Random) -> list[list[int]]:
    """Return up to ``most`` pairs of qubits that can be glued with the Z distance kept at 3."""
    code = Shortened(tower.stabilizers, tower.length)

    def move(dropped: int) -> int:
        columns = code.columns(GLUED_BITS, rng)
        if dropped and len({0, *code.columns(COLUMN_BITS, rng).tolist()}) <= len(columns):
            # The pair that came back has met another column, so it must be glued again.
            return dropped
        pairs = code.points()[light_dependencies.lone_pairs(columns, tower.length)]
        picks = (pairs[rng.randrange(len(pairs))].tolist() for _ in range(min(len(pairs), 4)))
        return next((mask for mask in map(gf2.from_support, picks) if mask != dropped), 0)

    masks = _climb(code, move, most, _steps(effort, tower.length, 3), rng)
    return sorted(map(gf2.support, masks))
