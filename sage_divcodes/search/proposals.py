"""Recipes of the constructions that are worth trying, for the search's methods to follow up.

Effort is in estimated seconds and never by the clock, so the same arguments give the same list.
"""

from __future__ import annotations

import random
from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry import permutation_symmetry
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic
from sage_divcodes.families.concatenated import outer_shapes
from sage_divcodes.optimize.overlaps import is_even, odd_sets
from sage_divcodes.optimize.triorthogonal import inner_codes, radical, restriction
from sage_divcodes.search.candidates import ParentRecipe, new_parents, parents, symmetries
from sage_divcodes.search.recipes import Recipe, build_tower, hexadecimal, recipe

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

Proposal = tuple[Recipe, int]  # a code, and a Z distance that it has by construction


def _rows(tower: Tower) -> Recipe:
    rows = {"stabilizers": hexadecimal(tower.stabilizers), "logicals": hexadecimal(tower.logicals)}
    return recipe("rows", length=tower.length, **rows)


def _inner(k: int, distance: int, effort: float, rng: random.Random) -> Recipe | None:
    """Return a short inner code; the search spreads its effort over about eight lengths."""
    if k == 1:
        return recipe("doubling-chain", distance=distance | 1, level=2, shortest=True)
    steps = max(20, int(effort / inner_codes.STEP_SECONDS / 8))
    tower = inner_codes.shortest_inner(k, distance, steps, rng.getrandbits(32))
    return _rows(tower) if tower else None


def staged(
    source: Recipe, distance: int, longest: int, effort: float, rng: random.Random
) -> Iterator[Proposal]:
    """Yield check stages on a code with T on each qubit and this Z distance."""
    tower = build_tower(source)
    n, k = tower.length, len(tower.logicals)
    options: list[tuple[list[list[int] | None], int, int]] = []
    if distance % 2 and k > 1 and (n + k) % 2 == 0 and n + 2 * k + 8 * distance <= longest:
        options.append(([None], k, distance + 1))
    if distance <= 17 and n + 2 * k * (4 * distance + 3) <= longest:
        options.append(([[i] for i in range(k)], 1, distance + 2))
    if distance % 2 == 0 and k > 1 and is_even(tower) and distance <= 18:
        # An even pattern holds an output other than the last, and an odd one costs more already.
        options.append(([[i] for i in range(k - 1)], 1, distance + 1))
    for stages, size, reached in options:
        if (block := _inner(size, reached, effort, rng)) is None or len(stages) > 8:
            continue
        if n + 2 * len(stages) * build_tower(block).length <= longest:
            code = source
            for outputs in stages:
                code = recipe("staged", code=code, inner=block, outputs=outputs)
            yield code, reached


def chains(longest: int, distance: int) -> Iterator[Proposal]:
    """Yield the shortest doubling chains that have at least the distance."""
    for d in range(max(3, distance | 1), 20, 2):
        code = recipe("doubling-chain", distance=d, shortest=True)
        if 2 * d * d > longest + 3 or build_tower(code).length > longest:
            return
        yield code, d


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
            yield recipe(name, distance=d, punctures=p, m=m, gate=gate), d


def grown(
    shortest: int, longest: int, distance: int, effort: float, rng: random.Random, gate: str = "T"
) -> Iterator[Proposal]:
    """Yield logicals grown on the checks of each primitive BCH code in range."""
    for m in range(4, 9):
        n = 2**m - 1
        if not shortest <= n <= longest:
            continue
        checks = tuple(cyclic.check_rows(n, range(1, max(3, distance), 2)))
        if any(odd_sets(checks, n, len(checks))):
            continue
        start = radical.GrownRows.start(n, checks)
        group = permutation_symmetry(Tower(n, checks, ()), seconds=0.5)
        tries = 1 + int(effort / radical.estimate(start))
        found = radical.best_growth(start, gate, group.generators, tries, n, rng.getrandbits(32))
        if found.logicals:
            yield _rows(Tower(n, checks, found.logicals)), max(3, distance | 1)


def frames(shortest: int, longest: int, distance: int) -> Iterator[Proposal]:
    """Yield the CCZ codes of frames, with their frames written out."""
    for m in range(3, 12):
        if shortest <= 2**m <= longest and 1 << m // 3 >= distance:
            found = restriction.packed_frames(m, m // 3, restriction.STEPS, random.Random(0))
            listed = [[gf2.support(part) for part in frame] for frame in found]
            yield recipe("frames", m=m, frames=listed), 1 << m // 3


def restricted(source: Recipe, gate: str) -> Recipe | None:
    """Return the CS or CCZ restriction of a code with T on each qubit, if it has outputs enough."""
    fits = restriction.capacity(len(build_tower(source).logicals), gate)
    return recipe("restricted", code=source, gate=gate) if fits else None
