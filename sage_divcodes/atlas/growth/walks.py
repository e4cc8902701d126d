"""Random attempts at one cell of the atlas: a class, a number of logical qubits and a distance."""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.entries import StoredCode
from sage_divcodes.atlas.growth.growing_list import LONGEST, GrowingList, Offer
from sage_divcodes.optimize.parents.pin_codes import pin_code_length, splits
from sage_divcodes.optimize.parents.weighted import best_weights
from sage_divcodes.optimize.puncturing.exhaustive_punctures import exhaustive_punctures
from sage_divcodes.optimize.puncturing.local_search import best_points
from sage_divcodes.optimize.puncturing.quotients import DISTANCES, move_seconds
from sage_divcodes.optimize.shortening import can_walk, shortened_tower
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.optimize.triorthogonal.restriction import restricted_tower
from sage_divcodes.search import proposals
from sage_divcodes.search.certify import can_decide, fixed_limits
from sage_divcodes.search.methods.by_contraction import choose_start, contracted
from sage_divcodes.search.methods.by_puncturing import punctured
from sage_divcodes.search.methods.task import Known
from sage_divcodes.search.recipes import Recipe, recipe, rows_recipe
from sage_divcodes.search.records import BLOCK_SIZES, CCZ, CS, EACH, SQRT_T, level_of
from sage_divcodes.search.stock import cached_tower

PIN_CODE_PLACES = 7
SLOWEST_MOVE = 3  # times the effort
LONGER_BY = 1.2  # the most by which a parent is longer than the code that it should beat
MOST_VARIABLES = 10
# How the start of a walk on columns is drawn.
LONGER_START_BY = 1.35  # at most, than the code that it should beat
SPARE_GATES = (0, 0, 0, 1, 1, 2, 3)
FROM_ABOVE = 0.1  # the chance that it has more distance
FROM_TWO = 0.5  # that it is split between two codes
FROM_T = 0.3  # that CS or CCZ gates are made of T gates


class Request(NamedTuple):
    """What a code is wanted for."""

    gate: str
    dimension: int
    distance: int


def _parents(shortest: int, longest: int, distance: int) -> list[Recipe]:
    known = [parent.recipe for parent in proposals.parents(shortest, longest, distance)]
    parts = (p for p in splits(PIN_CODE_PLACES) if shortest < pin_code_length(p) <= longest)
    return known + [recipe("pin-code", parts=part) for part in parts]


def by_puncturing(
    codes: GrowingList, cell: Request, effort: float, rng: random.Random
) -> Iterator[Offer]:
    """Puncture a parent of about the right length, and contract what that gives."""
    known = codes.column(EACH, cell.distance).length(cell.dimension) or LONGEST
    parents = _parents(known, int(LONGER_BY * (known + cell.dimension)), cell.distance)
    if not parents or cell.distance not in DISTANCES:
        return
    parent = rng.choice(parents)
    if move_seconds(cached_tower(parent).length, cell.distance) > SLOWEST_MOVE * effort:
        return
    for source, _ in punctured(parent, cell.distance, 0, effort, rng):
        yield Offer(source, EACH, cell.distance)
        tower = cached_tower(source)
        start = Known(tower.length, len(tower.logicals), cell.distance, source)
        k = min(cell.dimension, start.dimension)
        if stock := contracted([start], k, cell.distance, effort, rng):
            yield Offer(stock.recipe(), EACH, cell.distance)


def by_contraction(
    codes: GrowingList, cell: Request, effort: float, rng: random.Random
) -> Iterator[Offer]:
    """Contract one code of the list or two, and change the number of their punctures."""
    if cell.distance not in DISTANCES:
        return
    pool = [Known.of(code.record) for code in codes.column(EACH, cell.distance).codes]
    start = choose_start(pool, cell.dimension, cell.distance, rng)
    length = sum(code.length for code in start)
    if not start or move_seconds(length, cell.distance) > SLOWEST_MOVE * effort:
        return
    if stock := contracted(start, cell.dimension, cell.distance, effort, rng):
        yield Offer(stock.recipe(), EACH, cell.distance)


def _summands(codes: GrowingList, cell: Request, rng: random.Random) -> list[StoredCode]:
    """Pick codes that together have the cell's distance and at least its logical qubits."""
    distance = cell.distance + (rng.random() < FROM_ABOVE)
    column, size = codes.column(cell.gate, distance), BLOCK_SIZES[cell.gate]
    k = cell.dimension + size * rng.choice(SPARE_GATES)
    if k > size and rng.random() < FROM_TWO:
        first = size * rng.choice([1, 2, rng.randrange(k // size), rng.randrange(k // size)])
        if 0 < first < k:
            return column.parts(first) + column.parts(k - first)
    return column.parts(k)


def _start(codes: GrowingList, cell: Request, rng: random.Random) -> Tower | None:
    """Return a code for the cell from the list: its own class's, or a restriction of T gates."""
    size = BLOCK_SIZES[cell.gate]
    count = cell.dimension // size
    if cell.gate in (CCZ, CS) and rng.random() < FROM_T:
        needed = 3 * count if cell.gate == CS else 6 * count + rng.choice([1, 2])
        source = _start(codes, Request(EACH, needed, cell.distance), rng)
        return source and restricted_tower(source, cell.gate, count)
    towers = [cached_tower(code.record.recipe) for code in _summands(codes, cell, rng)]
    if not towers:
        return None
    whole = functools.reduce(Tower.direct_sum, towers)
    blocks = rng.sample(range(len(whole.logicals) // size), count)
    rows = (whole.logicals[size * block + place] for block in blocks for place in range(size))
    return Tower(whole.length, whole.stabilizers, tuple(rows))


def by_shortening(
    codes: GrowingList, cell: Request, effort: float, rng: random.Random
) -> Iterator[Offer]:
    """Take codes of the list side by side, drop the gates to spare, and walk on their columns."""
    start = _start(codes, cell, rng)
    known = codes.column(cell.gate, cell.distance).length(cell.dimension) or LONGEST
    if start is None or start.length > LONGER_START_BY * known:
        return
    too_slow = move_seconds(start.length, cell.distance) > SLOWEST_MOVE * effort / 10
    if too_slow or not can_walk(ColumnCode.of(start)):
        return
    level = level_of(cell.gate)
    tower = shortened_tower(start, cell.distance, effort, rng.getrandbits(64), level)
    yield Offer(rows_recipe(tower), cell.gate, cell.distance)


def by_puncturing_at_level_four(
    codes: GrowingList, cell: Request, effort: float, rng: random.Random
) -> Iterator[Offer]:
    """Puncture a weighted Reed-Muller code whose weights are multiples of 16."""
    level = level_of(SQRT_T)
    known = codes.column(SQRT_T, cell.distance).length(cell.dimension) or LONGEST
    parents = [
        parent
        for variables in range(level + 1, MOST_VARIABLES + 1)
        for parent in best_weights(variables, level)
        if parent.dual_distance > cell.distance
        and parent.dimension > cell.dimension
        and parent.length - parent.dimension < known
        and can_decide(parent.length, cell.distance)
    ]
    if parents:
        (parent,) = rng.choices(parents, [1 / parent.length**2 for parent in parents])
        size = parent.length
        points = best_points(
            parent.rows(), size, parent.dual_distance, cell.distance, size, effort, rng
        )
        source = recipe("reed-muller", order=parent.order, weights=list(parent.weights))
        if points:
            yield Offer(recipe("punctured", code=source, points=points), SQRT_T, cell.distance)


def farthest_punctures() -> Iterator[Offer]:
    """Yield each known parent's first punctures, which keep the most distance."""
    for parent in proposals.parents(0, LONGEST, 1):
        for count in range(1, parent.dual_distance - 1):
            source = recipe("punctured", code=parent.recipe, points=list(range(count)))
            yield Offer(source, EACH, parent.dual_distance - count)
            if count == 3:  # an error that flips all three T outputs does nothing to their CS
                yield Offer(
                    recipe("restricted", code=source, gate=CS), CS, parent.dual_distance - 2
                )


def by_trying_every_set(distance: int) -> Iterator[Offer]:
    """Puncture the shortest group parent at more and more points, while any set will do."""
    groups = (p for p in proposals.parents(0, LONGEST, distance) if "leaders" in p.recipe)
    parent = min(groups, key=lambda parent: parent.length)
    tower, generators = cached_tower(parent.recipe), proposals.symmetries(parent.recipe)
    for count in itertools.count(parent.dual_distance - distance + 1):
        with fixed_limits():
            points = exhaustive_punctures(tower, generators, parent.dual_distance, distance, count)
        if points is None:
            return
        yield Offer(recipe("punctured", code=parent.recipe, points=points), EACH, distance)
