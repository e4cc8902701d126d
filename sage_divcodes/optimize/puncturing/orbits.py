"""Puncturing by whole orbits of a symmetry of the parent.

When the punctures are invariant under a group, so are the light errors. Far fewer independent
accidents then have to be avoided, which is worth a few outputs.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence

from sage_divcodes.algebra.permutations import cycles
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.puncturing.quotients import Quotient, move_seconds, walk

Orbits = Sequence[Sequence[int]]
LARGEST_ORDER = 32
USUAL_ORDER = 12  # larger groups take steps too coarse for most parents
ELEMENTS_TRIED = 30  # random elements of the group, for one with enough full orbits
BULK_SHARE = 0.1  # of the time, for puncturing many points at once
ORBIT_SHARE = 0.6  # of the time; the rest adds single points


def random_orbits(generators: Sequence[Sequence[int]], rng: random.Random) -> Orbits:
    """Return the orbits of a small cyclic subgroup, mostly of full size; or none at all."""
    for _ in range(ELEMENTS_TRIED if generators else 0):
        images = list(range(len(generators[0])))
        for generator in rng.choices(generators, k=rng.randint(1, 2 * len(generators) + 2)):
            images = [generator[place] for place in images]
        found = cycles(images)
        order = math.lcm(*map(len, found))
        if sizes := [size for size in range(2, LARGEST_ORDER + 1) if order % size == 0]:
            (size,) = rng.choices(sizes, [s * s if s <= USUAL_ORDER else 8 for s in sizes])
            steps = [math.gcd(len(cycle), order // size) for cycle in found]
            orbits = [cycle[i::step] for cycle, step in zip(found, steps) for i in range(step)]
            if 4 * size * sum(len(orbit) == size for orbit in orbits) >= 3 * len(images):
                return orbits
    return ()


def punctures(
    parent: Tower, distance: int, most: int, seconds: float, rng: random.Random, orbits: Orbits = ()
) -> Quotient:
    """Return up to ``most`` points at which a parent keeps the distance, as far as sampling saw.

    The time is raised to that of a few moves, where one is slow.
    """
    moves, move = Quotient(), move_seconds(parent.length, distance)

    def walked(share: float, extra_moves: int, by: Orbits) -> Quotient:
        budget = share * seconds + extra_moves * move
        return walk(parent, moves, distance, most, budget, rng.getrandbits(64), by)[0]

    if orbits:
        moves = walked(ORBIT_SHARE, 4, orbits)
    moves = walked(BULK_SHARE, 6, [[place] for place in range(parent.length)])
    if len(moves.points) < most:
        moves = walked(1 - ORBIT_SHARE * bool(orbits), 6, ())
    return moves
