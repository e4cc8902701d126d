"""The parents that are worth puncturing, as recipes.

Effort is in estimated seconds and never by the clock, so the same arguments give the same list.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sage_divcodes.optimize.parents import group_search
from sage_divcodes.optimize.parents.characters import Characters
from sage_divcodes.optimize.parents.weighted import best_weights
from sage_divcodes.search.recipes import Recipe, recipe


class ParentRecipe(NamedTuple):
    """A parent's recipe and size. The dual distance is a guide: sampling gave it for groups."""

    recipe: Recipe
    length: int
    dimension: int
    dual_distance: int


Leaders = list[int] | list[list[int]]


class GroupChoice(NamedTuple):
    """The arguments of a group parent, and the lightest dual weight that was seen."""

    orders: list[int]
    leaders: Leaders
    field: int
    dual_distance: int


GROUP_PARENTS = [
    GroupChoice([223], [1], 2, 10),
    GroupChoice([255], [21, 23, 55, 63, 127], 2, 8),
    GroupChoice([341], [13, 19, 23, 77, 117], 2, 10),
    GroupChoice([381], [21, 23, 55, 63, 141], 2, 8),
    GroupChoice([455], [9, 27, 31, 47, 67], 2, 6),
    GroupChoice([511], [9, 25, 31, 59, 85, 87, 103, 183], 2, 8),
    GroupChoice([255], [59, 63, 94, 95, 123, 126, 127, 187, 191], 4, 12),
    GroupChoice([585], [1, 25, 39, 53, 67, 89, 137, 141], 2, 10),
    GroupChoice(
        [3, 255],
        [[0, j] for j in (17, 23, 39, 61, 111)]
        + [[1, j] for j in (19, 30, 31, 38, 41, 58, 63, 102, 110)],
        2,
        10,
    ),
]


def _group_parent(
    orders: list[int], leaders: Leaders, field: int, dual_distance: int
) -> ParentRecipe:
    group = Characters(tuple(orders), field)
    numbers = group.number(np.array(leaders).reshape(len(leaders), -1)).tolist()
    source = recipe("group-parent", orders=orders, leaders=leaders, field=field)
    return ParentRecipe(
        source, group.length, group.width * len(group.members(numbers)), dual_distance
    )


def _known_parents(longest: int) -> Iterator[ParentRecipe]:
    for entry in GROUP_PARENTS:
        yield (parent := _group_parent(*entry))
        if (parent.length, parent.dimension) == (512, 73):
            # Its dual words of weight 8 all pass through the extra point.
            yield ParentRecipe(recipe("protected", code=parent.recipe, qubits=[511]), 526, 77, 10)
    for variables in range(4, min(12, (4 * longest // 3).bit_length() - 1) + 1):
        for code in best_weights(variables):
            source = recipe("reed-muller", order=code.order, weights=list(code.weights))
            yield ParentRecipe(source, code.length, code.dimension, code.dual_distance)
    for t in range(1, longest // 48 + 1):
        extra = (t - 1).bit_length()  # the variables that tell the t flats apart
        squares = 10 + 4 * extra + sum(i.bit_count() <= 2 for i in range(t))
        yield ParentRecipe(
            recipe("four-blocks", t=t), 64 * t, 16 * t - squares + 2 * (5 + extra), 4
        )


def parents(shortest: int, longest: int, distance: int) -> list[ParentRecipe]:
    """Return the known parents whose punctures may have these lengths, highest rate first."""
    fitting = (
        parent
        for parent in _known_parents(longest)
        if parent.length > shortest
        and parent.length - parent.dimension < longest
        and parent.dual_distance > distance - (parent.recipe["construction"] == "group-parent")
    )
    return sorted(fitting, key=lambda parent: -parent.dimension / parent.length)


def new_parents(
    shortest: int, longest: int, distance: int, effort: float, rng: random.Random
) -> list[ParentRecipe]:
    """Search groups taken at random for parents of about these lengths, highest rate first."""
    groups = [
        Characters(orders, field)
        for field in (2, 4)
        for length in range(max(16, shortest // 4 * 4), min(2048, longest * 8 // 7) + 1, 2)
        if length % field == 0
        for orders in group_search.abelian_groups(2 * length // field - 1)
    ]
    rng.shuffle(groups)
    weight, found = min(group_search.HEAVIEST, distance // 2 * 2 + 2), []
    for group in groups:
        if effort <= 0:
            break
        effort -= group_search.estimate(group, 20)
        for c in group_search.search_group(group, 20, rng.getrandbits(32), weight):
            leaders = group.digits[list(c.leaders)].tolist()
            found.append(_group_parent(list(group.orders), leaders, group.field, c.weight))
    return sorted(found, key=lambda parent: -parent.dimension / parent.length)


def symmetries(source: Recipe) -> list[list[int]]:
    """Return the evident permutations of a parent's columns, each as its list of images.

    For a group parent, the first multiplies by the field's size and the others translate.
    """
    if source["construction"] == "protected" and "base" not in source:
        qubits = np.atleast_1d(source["qubits"]).tolist()
        return [
            [*images, *range(len(images), len(images) + 14 * len(qubits))]
            for images in symmetries(source["code"])
            if all(images[qubit] == qubit for qubit in qubits)
        ]
    if source["construction"] != "group-parent":
        return []
    group = Characters(tuple(np.atleast_1d(source["orders"]).tolist()), source.get("field", 2))
    units = group.number(np.eye(len(group.orders), dtype=int)).tolist()
    return [group.affine_map(group.field), *(group.affine_map(1, unit) for unit in units)]
