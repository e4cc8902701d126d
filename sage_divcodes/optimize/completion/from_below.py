"""Tower completion from below: grow C1 until a gate allows no further word."""

from __future__ import annotations

import time
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion.growth import TowerGrowth
from sage_divcodes.optimize.light import check_clock
from sage_divcodes.runtime.budget import check_budget

# To grow a code: for the square of its length, and for the cube.
SQUARE_SECONDS = 8e-6
CUBE_SECONDS = 4e-9
FIRST_WORDS_SHARE = 1 / 8  # of that, if the growth may stop early


class Completion(NamedTuple):
    """A grown tower, and whether it was shown that no further word can be added."""

    tower: Tower
    maximal: bool


def completed_tower(
    tower: Tower,
    gate: PhasePolynomial,
    *,
    parity: bool = False,
    z_distance: int = 1,
    seed: int = 0,
    effort: float = 1,
    most: int | None = None,
) -> Completion:
    """Add logicals, up to ``most`` in all, to a tower that the gate preserves.

    With ``parity`` the gate must induce a parity rotation, and with ``z_distance`` the tower must
    have it; neither is checked. ``effort`` caps the listing of candidates, in estimated seconds,
    so the result depends on the arguments alone and not on the machine.
    """
    start, n = time.monotonic(), tower.length
    share = 1 if most is None else FIRST_WORDS_SHARE
    seconds = share * (SQUARE_SECONDS * n**2 + CUBE_SECONDS * n**3)
    check_budget(f"growing a code of length {n}", seconds=seconds)
    growth, logicals = TowerGrowth(tower, gate, parity, seed), list(tower.logicals)
    growth.keep_z_distance(z_distance)
    maximal = False
    while most is None or len(logicals) < most:
        check_clock(start, len(logicals))
        word, seconds = growth.candidate(effort)
        if not word:
            maximal = seconds <= effort
            break
        growth.add(word)
        logicals.append(word & gf2.ones(n) ^ (logicals[0] if parity else 0))
        effort -= seconds
    return Completion(Tower(n, tower.stabilizers, tuple(logicals), tower.shift), maximal)
