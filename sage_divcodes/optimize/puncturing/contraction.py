"""Contraction by pairs whose distance is proved, for any tower.

The search stores such pairs in its recipes. They also serve the codes that the stronger walk of
``optimize.shortening`` cannot take, such as those with a parity gate.
"""

from __future__ import annotations

import contextlib

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.puncturing.quotients import (
    Quotient,
    quotient_tower,
    walk,
)


def _proved(tower: Tower, moves: Quotient, distance: int) -> tuple[int, Quotient]:
    """Give up pairs until both distances are proved; return the length too."""
    for count in range(len(moves.pairs), 0, -1):
        with contextlib.suppress(ValueError):  # a logical was lost
            code = quotient_tower(tower, kept := Quotient(pairs=moves.pairs[:count]))
            if has_distance(code, distance):
                return code.length, kept
    return tower.length, Quotient()


def proved_contraction(tower: Tower, distance: int, seconds: float, seed: int) -> Quotient:
    """Return the pairs to contract. The walk samples, and sees only the Z distance.

    Many pairs that go at once can take the support of an X-logical with them, so where that
    happens a second walk keeps to lone pairs.
    """
    results = []
    for lone in (False, True):
        moves, _ = walk(tower, Quotient(), distance, 0, seconds, seed, lone=lone)
        results.append(_proved(tower, moves, distance))
        if results[-1][1] == moves:
            break
    return min(results)[1]
