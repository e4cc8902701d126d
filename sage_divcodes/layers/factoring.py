"""Find an outer code around a code, by giving up X-type stabilizers while the distance lasts.

C1 stays as it is, so each diagonal gate that preserves the code preserves the outer code too.
"""

from __future__ import annotations

import random

from sage_divcodes.analysis.stabilizers import present, signed_z
from sage_divcodes.codes.base import presentation_of, tower_of
from sage_divcodes.codes.classes import CSSCode, StabilizerCode, code_of, css_of
from sage_divcodes.optimize.completion.from_above import shrunk_tower

RESTARTS = 8


def _without(code: StabilizerCode, index: int) -> StabilizerCode:
    """Make a last logical X of one stabilizer times the first, as ``shrunk_tower`` does."""
    tower, flips = tower_of(code), list(presentation_of(code).flips)
    logicals = presentation_of(code).x_logicals
    freed = flips.pop(index).times(logicals[0])
    checks = [signed_z(tower, row) for row in tower.checks]
    return code_of(present(flips + checks, tower.length, [*logicals, freed], tower.shift))


def _shrunk(code: StabilizerCode, distance: int, seed: int) -> StabilizerCode:
    if isinstance(code, CSSCode):
        rng = random.Random(seed)
        towers = (
            shrunk_tower(tower_of(code), distance, rng.getrandbits(32)) for _ in range(RESTARTS)
        )
        return css_of(max(towers, key=lambda tower: len(tower.logicals)))
    # The tower does not know the distance of such a code, so each generator is tried in turn.
    for index in reversed(range(len(presentation_of(code).flips))):
        if (trial := _without(code, index)).minimum_distance() >= distance:
            code = trial
    return code


def outer_layer(code: StabilizerCode, distance: int, seed: int) -> StabilizerCode:
    """Return the outer code with the most logical qubits that a seeded greedy search finds."""
    if distance > code.minimum_distance():
        raise ValueError(
            f"the code has distance {code.minimum_distance()}, so no outer code has {distance}"
        )
    outer = _shrunk(code, distance, seed)
    if outer.dimension() == code.dimension():
        raise ValueError(
            f"found no outer code of distance {distance} other than the code itself; "
            "ask for a lower distance, or give the outer code"
        )
    return outer
