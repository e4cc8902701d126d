"""The first plan's walks: puncturing Reed-Muller parents, and gluing the codes that gives.

Files of that plan resume with exactly this work. Later plans use it at distance 2 and at levels
other than 3, and when gluing is asked for by name.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator

from sage_divcodes.optimize.parents.weighted import Weighted
from sage_divcodes.optimize.puncturing.local_search import best_pairs, best_points
from sage_divcodes.search.certify import can_decide
from sage_divcodes.search.methods.task import Arguments, Candidate, SearchMethod, Task
from sage_divcodes.search.recipes import Recipe, build_tower, recipe
from sage_divcodes.search.records import EACH
from sage_divcodes.search.settings import LONGEST, SearchSettings

MOST_COPIES = 3  # that are glued
# The weights of the two kinds of variable that the first plan tries, and the most of the second.
SMALL_AND_LARGE = ((1, 2), (1, 3), (1, 4), (2, 3))
MOST_LARGE = 3


def first_parents(variables: int, level: int) -> list[Weighted]:
    """Return the largest code with divisor 2^level among those tried, for each dual distance."""
    tried = []
    for count, (small, large) in itertools.product(range(MOST_LARGE + 1), SMALL_AND_LARGE):
        parent = Weighted.largest([small] * (variables - count) + [large] * count, level)
        # A large variable that joins no small one leaves twin points, and room for few punctures.
        if not count or small + large <= parent.order:
            tried.append(parent)
    kept: list[Weighted] = []
    for parent in sorted(tried, key=lambda parent: (-parent.dimension, -parent.dual_distance)):
        if parent.dual_distance > (kept[-1].dual_distance if kept else 2):
            kept.append(parent)
    return kept


def within_reach(parent: Weighted, distance: int) -> bool:
    """Return whether the parent has the distance, and a walk on it takes minutes at most."""
    return distance < parent.dual_distance and can_decide(parent.length, distance)


def _punctured(
    parent: Weighted, distance: int, most: int, effort: float, rng: random.Random
) -> Recipe:
    points = best_points(
        parent.rows(), parent.length, parent.dual_distance, distance, most, effort, rng
    )
    return recipe("punctured", code=recipe("reed-muller", **parent._asdict()), points=points)


def punctured_codes(
    parent: Weighted, distance: int, shortest: int, effort: float, rng: random.Random
) -> Iterator[Recipe]:
    """Yield the best puncturing found that leaves ``shortest`` qubits or more."""
    yield _punctured(parent, distance, parent.length - shortest, effort, rng)


def glued_codes(
    parent: Weighted, copies: int, shortest: int, effort: float, rng: random.Random
) -> Iterator[Recipe]:
    """Yield punctured codes side by side, glued on as many pairs as keep the Z distance at 3."""
    parts = [_punctured(parent, 3, parent.length, effort / 2 / copies, rng) for _ in range(copies)]
    whole = recipe("sum", codes=parts)
    tower = build_tower(whole)
    if pairs := best_pairs(tower, (tower.length - shortest) // 2, effort / 2, rng):
        yield recipe("glued", code=whole, pairs=pairs)


def reed_muller_units(s: SearchSettings) -> Iterator[tuple[str, Arguments]]:
    """Yield the units of both walks, each with its method's name, in the first plan's order."""
    if s.gate not in (None, EACH):
        return
    shortest, longest = s.lengths
    gluing = s.corrections and s.level == 3 and s.distances[0] <= 3
    for variables in range(s.level + 1, min(longest.bit_length() + 1, LONGEST.bit_length())):
        for parent in first_parents(variables, s.level):
            # Each point costs a qubit, and there are fewer points than the code has dimensions.
            most, least = parent.length, parent.length - parent.dimension
            for distance in s.distances:
                if shortest < most and least < longest and within_reach(parent, distance):
                    yield "puncturing", [*parent, distance]
            for copies in range(1, MOST_COPIES + 1) if gluing else ():
                if shortest < copies * most <= LONGEST and copies * least < longest:
                    yield "gluing", [*parent, copies]


def _units(s: SearchSettings) -> Iterator[Arguments]:
    return (arguments for name, arguments in reed_muller_units(s) if name == "gluing")


def _codes(task: Task, order: int, weights: list[int], copies: int) -> Iterator[Candidate]:
    parent, shortest = Weighted(order, weights), task.settings.shortest
    return map(Candidate, glued_codes(parent, copies, shortest, task.effort, task.rng))


GLUING = SearchMethod(_units, _codes)
