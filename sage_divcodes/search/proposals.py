"""Recipes of the constructions that are worth trying, for the search's methods to follow up.

Effort is in estimated seconds and never by the clock, so the same arguments give the same list.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry import permutation_symmetry
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic
from sage_divcodes.families.concatenated import outer_shapes
from sage_divcodes.optimize.overlaps import is_even, odd_sets
from sage_divcodes.optimize.triorthogonal import inner_codes, radical, restriction
from sage_divcodes.search.candidates import ParentRecipe, new_parents, parents, symmetries
from sage_divcodes.search.recipes import Recipe, build_tower, recipe, rows_recipe

__all__ = [
    "ParentRecipe",
    "chains",
    "concatenated",
    "frames",
    "grown",
    "new_parents",
    "parents",
    "restricted",
    "staged",
    "symmetries",
]

INNER_LENGTHS = 8  # about as many as the search for an inner code spreads its effort over
LEAST_INNER_STEPS = 20
MOST_STAGES = 8
FARTHEST = 19  # the greatest distance for which there is an inner code
BCH_DEGREES = range(4, 9)
FRAME_VARIABLES = range(3, 12)
SYMMETRY_SECONDS = 0.5


class Proposal(NamedTuple):
    """A code, and a Z distance that it has by construction."""

    recipe: Recipe
    distance: int


class StageRun(NamedTuple):
    """The outputs of each stage in turn, the k of their inner code, and the distance reached."""

    stages: list[list[int] | None]
    inner_dimension: int
    reached: int


def _inner(k: int, distance: int, effort: float, rng: random.Random) -> Recipe | None:
    """Return a short inner code."""
    if k == 1:
        return recipe("doubling-chain", distance=distance | 1, level=2, shortest=True)
    steps = max(LEAST_INNER_STEPS, int(effort / inner_codes.STEP_SECONDS / INNER_LENGTHS))
    tower = inner_codes.shortest_inner(k, distance, steps, rng.getrandbits(32))
    return rows_recipe(tower) if tower else None


def staged(
    source: Recipe, distance: int, longest: int, effort: float, rng: random.Random
) -> Iterator[Proposal]:
    """Yield check stages on a code with T on each qubit and this Z distance."""
    tower = build_tower(source)
    n, k = tower.length, len(tower.logicals)
    options = []
    if distance % 2 and k > 1 and (n + k) % 2 == 0 and n + 2 * k + 8 * distance <= longest:
        options.append(StageRun([None], k, distance + 1))
    if distance + 2 <= FARTHEST and n + 2 * k * (4 * distance + 3) <= longest:
        options.append(StageRun([[i] for i in range(k)], 1, distance + 2))
    if distance % 2 == 0 and k > 1 and is_even(tower) and distance + 1 <= FARTHEST:
        # An even pattern holds an output other than the last, and an odd one costs more already.
        options.append(StageRun([[i] for i in range(k - 1)], 1, distance + 1))
    for stages, size, reached in options:
        if (block := _inner(size, reached, effort, rng)) is None or len(stages) > MOST_STAGES:
            continue
        if n + 2 * len(stages) * build_tower(block).length <= longest:
            code = source
            for outputs in stages:
                code = recipe("staged", code=code, inner=block, outputs=outputs)
            yield Proposal(code, reached)


def chains(longest: int, distance: int) -> Iterator[Proposal]:
    """Yield the shortest doubling chains that have at least the distance."""
    for d in range(max(3, distance | 1), FARTHEST + 1, 2):
        code = recipe("doubling-chain", distance=d, shortest=True)
        if 2 * d * d > longest + 3 or build_tower(code).length > longest:
            return
        yield Proposal(code, d)


def concatenated(shortest: int, longest: int, distance: int, gate: str = "T") -> Iterator[Proposal]:
    """Yield the Reed-Solomon and elliptic codes in range that no other of them beats."""
    kept: list[tuple[int, int]] = []
    for n, k, d, name, p, m in sorted(outer_shapes(gate), key=lambda s: (s[0], -s[1], -s[2])):
        if (
            shortest <= n <= longest
            and d >= distance
            and not any(a >= k and b >= d for a, b in kept)
        ):
            kept.append((k, d))
            yield Proposal(recipe(name, distance=d, punctures=p, m=m, gate=gate), d)


def grown(
    shortest: int, longest: int, distance: int, effort: float, rng: random.Random, gate: str = "T"
) -> Iterator[Proposal]:
    """Yield logicals grown on the checks of each primitive BCH code in range."""
    for m in BCH_DEGREES:
        n = 2**m - 1
        if not shortest <= n <= longest:
            continue
        checks = tuple(cyclic.check_rows(n, range(1, max(3, distance), 2)))
        if any(odd_sets(checks, n, len(checks))):
            continue
        start = radical.GrownRows.start(n, checks)
        group = permutation_symmetry(Tower(n, checks, ()), seconds=SYMMETRY_SECONDS)
        tries = 1 + int(effort / radical.estimate(start))
        found = radical.best_growth(start, gate, group.generators, tries, n, rng.getrandbits(32))
        if found.logicals:
            yield Proposal(rows_recipe(Tower(n, checks, found.logicals)), max(3, distance | 1))


def frames(shortest: int, longest: int, distance: int) -> Iterator[Proposal]:
    """Yield the CCZ codes of frames, with their frames written out."""
    for m in FRAME_VARIABLES:
        if shortest <= 2**m <= longest and 1 << m // 3 >= distance:
            found = restriction.packed_frames(m, m // 3, restriction.STEPS, random.Random(0))
            listed = [[gf2.support(part) for part in frame] for frame in found]
            yield Proposal(recipe("frames", m=m, frames=listed), 1 << m // 3)


def restricted(source: Recipe, gate: str) -> Recipe | None:
    """Return the CS or CCZ restriction of a code with T on each qubit, if it has outputs enough."""
    fits = restriction.capacity(len(build_tower(source).logicals), gate)
    return recipe("restricted", code=source, gate=gate) if fits else None
