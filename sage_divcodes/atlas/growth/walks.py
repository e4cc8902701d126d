"""Random attempts at one cell of the atlas: a class, a number of logical qubits and a distance."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes.atlas.growth.growing_list import LONGEST, GrowingList, Offer
from sage_divcodes.optimize.parents.pin_codes import pin_code_length, splits
from sage_divcodes.optimize.parents.weighted import best_weights
from sage_divcodes.optimize.puncturing.exhaustive_punctures import exhaustive_punctures
from sage_divcodes.optimize.puncturing.local_search import best_points
from sage_divcodes.optimize.puncturing.quotients import DISTANCES, move_seconds
from sage_divcodes.search import proposals
from sage_divcodes.search.certify import can_decide
from sage_divcodes.search.methods.by_contraction import choose_start, contracted
from sage_divcodes.search.methods.by_puncturing import punctured
from sage_divcodes.search.methods.task import Known
from sage_divcodes.search.recipes import Recipe, recipe
from sage_divcodes.search.records import EACH, SQRT_T, level_of
from sage_divcodes.search.stock import cached_tower

PIN_CODE_PLACES = 7
SLOWEST_MOVE = 3  # times the effort
LONGER_BY = 1.2  # the most by which a parent is longer than the code that it should beat
MOST_VARIABLES = 10


class Cell(NamedTuple):
    """What a code is wanted for."""

    gate: str
    dimension: int
    distance: int


def _parents(shortest: int, longest: int, distance: int) -> list[Recipe]:
    known = [parent.recipe for parent in proposals.parents(shortest, longest, distance)]
    parts = (p for p in splits(PIN_CODE_PLACES) if shortest < pin_code_length(p) <= longest)
    return known + [recipe("pin-code", parts=part) for part in parts]


def by_puncturing(
    codes: GrowingList, cell: Cell, effort: float, rng: random.Random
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
    codes: GrowingList, cell: Cell, effort: float, rng: random.Random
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


def by_puncturing_at_level_four(
    codes: GrowingList, cell: Cell, effort: float, rng: random.Random
) -> Iterator[Offer]:
    """Puncture a weighted Reed-Muller code whose weights are multiples of 16."""
    level = level_of(SQRT_T)
    parents = [
        parent
        for variables in range(level + 1, MOST_VARIABLES + 1)
        for parent in best_weights(variables, level)
        if parent.dual_distance > cell.distance and can_decide(parent.length, cell.distance)
    ]
    if parents:
        parent = rng.choice(parents)
        size = parent.length
        points = best_points(
            parent.rows(), size, parent.dual_distance, cell.distance, size, effort, rng
        )
        source = recipe("reed-muller", order=parent.order, weights=list(parent.weights))
        yield Offer(recipe("punctured", code=source, points=points), SQRT_T, cell.distance)


def farthest_punctures() -> Iterator[Offer]:
    """Yield each known parent's first punctures, which keep the most distance."""
    for parent in proposals.parents(0, LONGEST, 1):
        for count in range(1, parent.dual_distance - 1):
            source = recipe("punctured", code=parent.recipe, points=list(range(count)))
            yield Offer(source, EACH, parent.dual_distance - count)


def by_trying_every_set(parent: proposals.ParentRecipe, cell: Cell) -> Iterator[Offer]:
    """Puncture a group parent at the cell's number of points, if any set of them will do."""
    points = exhaustive_punctures(
        cached_tower(parent.recipe),
        proposals.symmetries(parent.recipe),
        parent.dual_distance,
        cell.distance,
        cell.dimension,
    )
    if points:
        yield Offer(recipe("punctured", code=parent.recipe, points=points), EACH, cell.distance)
