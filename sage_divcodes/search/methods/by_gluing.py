"""The first plan's walks: puncturing Reed-Muller parents, and gluing the codes that gives.

Files of that plan resume with exactly this work. Later plans use it at distance 2 and at levels
other than 3, and when gluing is asked for by name.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

from sage_divcodes.optimize.puncturing.local_search import best_pairs, best_points
from sage_divcodes.search.certify import can_decide
from sage_divcodes.search.methods.task import Candidate, SearchMethod, Task
from sage_divcodes.search.recipes import Recipe, build_tower, recipe
from sage_divcodes.search.records import EACH
from sage_divcodes.search.settings import LONGEST, SearchSettings
from sage_divcodes.search.weighted_parents import Parent, parents

MOST_COPIES = 3  # that are glued


def within_reach(parent: Parent, distance: int) -> bool:
    """Return whether the parent has the distance, and a walk on it takes minutes at most."""
    return distance < parent.dual_distance and can_decide(parent.length, distance)


def _punctured(
    parent: Parent, distance: int, most: int, effort: float, rng: random.Random
) -> Recipe:
    points = best_points(
        parent.rows(), parent.length, parent.dual_distance, distance, most, effort, rng
    )
    return recipe("punctured", code=recipe("reed-muller", **parent._asdict()), points=points)


def punctured_codes(
    parent: Parent, distance: int, shortest: int, effort: float, rng: random.Random
) -> Iterator[Recipe]:
    """Yield the best puncturing found that leaves ``shortest`` qubits or more."""
    yield _punctured(parent, distance, parent.length - shortest, effort, rng)


def glued_codes(
    parent: Parent, copies: int, shortest: int, effort: float, rng: random.Random
) -> Iterator[Recipe]:
    """Yield punctured codes side by side, glued on as many pairs as keep the Z distance at 3."""
    parts = [_punctured(parent, 3, parent.length, effort / 2 / copies, rng) for _ in range(copies)]
    whole = recipe("sum", codes=parts)
    tower = build_tower(whole)
    if pairs := best_pairs(tower, (tower.length - shortest) // 2, effort / 2, rng):
        yield recipe("glued", code=whole, pairs=pairs)


def reed_muller_units(s: SearchSettings) -> Iterator[tuple[str, list[Any]]]:
    """Yield the units of both walks, each with its method's name, in the first plan's order."""
    if s.gate not in (None, EACH):
        return
    (shortest, longest), gluing = s.lengths, s.corrections and s.level == 3 and s.distances[0] <= 3
    for variables in range(s.level + 1, min(longest.bit_length() + 1, LONGEST.bit_length())):
        for parent in parents(variables, s.level):
            # Each point costs a qubit, and there are fewer points than the code has dimensions.
            most, least = parent.length, parent.length - len(parent.rows())
            for distance in s.distances:
                if shortest < most and least < longest and within_reach(parent, distance):
                    yield "puncturing", [*parent, distance]
            for copies in range(1, MOST_COPIES + 1) if gluing else ():
                if shortest < copies * most <= LONGEST and copies * least < longest:
                    yield "gluing", [*parent, copies]


def _units(s: SearchSettings) -> Iterator[list[Any]]:
    return (arguments for name, arguments in reed_muller_units(s) if name == "gluing")


def _codes(task: Task, order: int, weights: list[int], copies: int) -> Iterator[Candidate]:
    parent, shortest = Parent(order, weights), task.settings.lengths[0]
    return map(Candidate, glued_codes(parent, copies, shortest, task.effort, task.rng))


GLUING = SearchMethod(_units, _codes)
