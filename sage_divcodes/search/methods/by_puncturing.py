"""Search by puncturing parents: the known ones, the user's own, and new ones from groups."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sage_divcodes.analysis.symmetry import permutation_symmetry
from sage_divcodes.optimize.parents.weighted import Weighted
from sage_divcodes.optimize.puncturing.orbits import punctures, random_orbits
from sage_divcodes.optimize.puncturing.quotients import DISTANCES, move_seconds
from sage_divcodes.search import proposals
from sage_divcodes.search.methods import by_gluing
from sage_divcodes.search.methods.task import (
    Arguments,
    Candidate,
    SearchMethod,
    Task,
    aims,
    least_length,
)
from sage_divcodes.search.recipes import Recipe, recipe
from sage_divcodes.search.settings import SearchSettings
from sage_divcodes.search.stock import cached_tower

SLOWEST_MOVE = 30  # times the effort
MOST_ALIKE = 3  # parents of one length and dual distance
NEW_PARENTS = 3  # that one task punctures
SYMMETRY_SECONDS = 0.5
WITH_ORBITS = 0.8  # of the walks


def _affine_map(weights: Sequence[int], rng: random.Random) -> list[int]:
    """Return a random change of variables that makes none of them heavier."""
    points, pairs = np.arange(1 << len(weights)), itertools.permutations(range(len(weights)), 2)
    allowed = [(i, j) for i, j in pairs if weights[j] <= weights[i]]
    for i, j in rng.choices(allowed, k=4 * len(allowed) + rng.randrange(2)):
        points ^= (points >> j & 1) << i
    return (points ^ rng.randrange(len(points))).tolist()


def symmetries(source: Recipe, rng: random.Random) -> Sequence[Sequence[int]]:
    """Return some permutations that keep a parent: evident ones, or for a user's own, sought."""
    if source["construction"] == "reed-muller" and len(source["weights"]) > 1:
        return [_affine_map(source["weights"], rng) for _ in range(4)]
    if source["construction"] in ("rows", "pin-code"):
        return permutation_symmetry(cached_tower(source), SYMMETRY_SECONDS).generators
    return proposals.symmetries(source)


def punctured(
    source: Recipe, distance: int, shortest: int, effort: float, rng: random.Random
) -> Iterator[Candidate]:
    """Puncture as the distance allows; a parent longer than ``shortest`` stops there."""
    parent = cached_tower(source)
    orbits = random_orbits(symmetries(source, rng), rng) if rng.random() < WITH_ORBITS else ()
    most = parent.length - shortest if parent.length > shortest else parent.length
    if points := punctures(parent, distance, most, effort, rng, orbits).points:
        yield Candidate(recipe("punctured", code=source, points=list(points)), distance)


def _is_affordable(length: int, distance: int, effort: float) -> bool:
    return distance in DISTANCES and move_seconds(length, distance) <= SLOWEST_MOVE * max(effort, 1)


def _known(s: SearchSettings, distance: int) -> list[proposals.ParentRecipe]:
    """Return a few parents of each kind, and first those that need no sum to reach the lengths."""
    alike: dict[tuple[int, int], list[proposals.ParentRecipe]] = {}
    for parent in proposals.parents(least_length(s), s.longest, distance):
        alike.setdefault((parent.length, parent.dual_distance), []).append(parent)
    # Rate flatters parents that are nearly direct sums, so the choice is spread over the rates.
    chosen = [p for kind in alike.values() for p in kind[:: math.ceil(len(kind) / MOST_ALIKE)]]
    return sorted(chosen, key=lambda p: (p.length <= s.shortest, "weights" in p.recipe))


def _units(s: SearchSettings) -> Iterator[Arguments]:
    for name, arguments in by_gluing.reed_muller_units(s):
        if name == "puncturing" and (s.level != 3 or arguments[-1] < min(DISTANCES)):
            yield arguments
    own = [source for source in s.starts if not cached_tower(source).logicals]
    for distance in aims(s) if s.level == 3 else ():
        sized = [(source, cached_tower(source).length) for source in own]
        sized += [(parent.recipe, parent.length) for parent in _known(s, distance)]
        for source, length in sized:
            if _is_affordable(length, distance, s.effort):
                yield [source, distance]


def _known_codes(task: Task, source: Recipe, distance: int) -> Iterator[Candidate]:
    return punctured(source, distance, task.settings.shortest, task.effort, task.rng)


def _first_codes(task: Task, order: int, weights: list[int], distance: int) -> Iterator[Candidate]:
    parent, shortest = Weighted(order, weights), task.settings.shortest
    found = by_gluing.punctured_codes(parent, distance, shortest, task.effort, task.rng)
    return map(Candidate, found)


def _codes(task: Task, *arguments: object) -> Iterator[Candidate]:
    """A unit names its parent by a recipe, or as the first plan did, by an order and weights."""
    methods: dict[int, Callable[..., Iterator[Candidate]]] = {2: _known_codes, 3: _first_codes}
    return methods[len(arguments)](task, *arguments)


def _new_units(s: SearchSettings) -> Iterator[Arguments]:
    return ([d] for d in aims(s) if _is_affordable(s.shortest, d, s.effort))


def _new_codes(task: Task, distance: int) -> Iterator[Candidate]:
    (shortest, longest), effort = task.settings.lengths, task.effort
    found = proposals.new_parents(shortest, longest, distance, effort, task.rng)
    fitting = [
        parent
        for parent in found
        if parent.dual_distance > distance and _is_affordable(parent.length, distance, effort)
    ]
    for parent in fitting[:NEW_PARENTS]:
        yield from punctured(parent.recipe, distance, shortest, effort / NEW_PARENTS, task.rng)


PUNCTURING, PARENTS = SearchMethod(_units, _codes), SearchMethod(_new_units, _new_codes)
