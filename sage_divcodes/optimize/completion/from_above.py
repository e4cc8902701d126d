"""Tower completion from above: shrink C2 inside C1 while the distance holds.

The syndromes that are no sum of fewer than d columns are *free*. C2 may lose any subspace of
free syndromes, and gains that many logical qubits at the same Z distance. ``shrunk_tower``
takes any tower. The moves after it are quicker, for a search, and need odd logicals and an even C2.
A search file resumes with the draws of both, so both stay.
"""

from __future__ import annotations

import random
import time
from collections.abc import Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion import syndromes
from sage_divcodes.optimize.completion.conditions import Conditions, GateCongruence
from sage_divcodes.optimize.completion.holes import TABLE_BITS, best_hole, sampled_hole
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.congruences import orthogonal_part
from sage_divcodes.optimize.light import check_clock, light_logical

GUESSES = 64  # at a free syndrome, where there are too many to tabulate
MOST_BITS = 27  # of a syndrome; a set of them then takes 16 MiB
MOST_HANDED_BACK = 5  # logicals, in one step of ``improved``
# One such step: once, and for each qubit, syndrome and unit of distance.
STEP_SECONDS = 0.01
SYNDROME_SECONDS = 5e-11


def widest_tower(rows: Sequence[int], gate: PhasePolynomial) -> Tower:
    """Return the tower on C1, the span of independent rows, with the largest C2 the gate allows."""
    angles = GateCongruence(gate, 0)
    conditions, space = Conditions(angles.length), [angles.extended(row) for row in rows]
    conditions.include([angles.congruence])
    for row in space:
        conditions.multiply(row)
    space = orthogonal_part(space, conditions.linear)
    # Once those of smaller modulus hold, each congruence is linear in its top bit.
    for congruence in sorted(conditions.higher, key=lambda c: len(c.planes)):
        failing = [row for row in space if congruence.value(row)]
        space = [row for row in space if row not in failing] + [r ^ failing[0] for r in failing[1:]]
    stabilizers = tuple(row & gf2.ones(gate.length) for row in space)
    logicals = tuple(gf2.independent(rows, stabilizers))
    return Tower(gate.length, stabilizers, logicals)


def _light_stabilizers(tower: Tower, distance: int) -> list[int]:
    """Return the echelon basis of the span of the words of C2 below the distance."""
    light: list[int] = []
    while word := light_logical(
        Tower(tower.length, tuple(light), tuple(gf2.independent(tower.stabilizers, light))),
        "X",
        distance,
    ):
        light.append(word)
    return list(gf2.Basis(light))


def _hole(length: int, free: list[int], fixed: list[int], distance: int, rng: random.Random) -> int:
    rows = free + fixed
    question = (gf2.transpose(rows, length), len(rows), distance - 1, 1 << len(free), rng)
    if len(rows) <= TABLE_BITS:
        return best_hole(*question)
    for _ in range(GUESSES):
        hole = rng.randrange(1, 1 << len(free))
        kept, freed = gf2.kernel_of_character(rows, hole)
        if not light_logical(Tower(length, tuple(kept), (freed,)), "Z", distance):
            return hole
    return sampled_hole(*question)


def shrunk_tower(tower: Tower, distance: int, seed: int = 0, most: int | None = None) -> Tower:
    """Turn stabilizers into logicals, up to ``most`` in all, in a tower that has the distance.

    Each new logical row is a freed stabilizer plus the first logical row, so a gate that induced
    a parity rotation of all the logical qubits still does.
    """
    start = time.monotonic()
    rng, fixed = random.Random(seed), _light_stabilizers(tower, distance)
    free, logicals = gf2.independent(tower.stabilizers, fixed), list(tower.logicals)
    while free and (most is None or len(logicals) < most):
        check_clock(start, len(logicals))
        if not (hole := _hole(tower.length, free, fixed, distance, rng)):
            break
        free, freed = gf2.kernel_of_character(free, hole)
        logicals.append(freed ^ tower.logicals[0] if tower.logicals else freed)
    return Tower(tower.length, (*fixed, *free), tuple(logicals), tower.shift)


def shrunk(tower: Tower, distance: int, rng: random.Random) -> Tower:
    """Turn stabilizers into logicals until no more can be, sparing free syndromes greedily."""
    free = syndromes.unreached(tower, distance - 1)
    generator = np.random.default_rng(rng.getrandbits(64))
    rows, lost = tower.stabilizers, []
    while syndrome := syndromes.best_shift(free, free, generator):
        lost.append(syndrome)
        free &= syndromes.translates(free, [syndrome])
    kept = tuple(gf2.combine(rows, selection) for selection in gf2.kernel(lost, len(rows)))
    logicals = (*tower.logicals, *gf2.independent(rows, kept))
    return with_odd_logicals(Tower(tower.length, kept, logicals))


def widened(tower: Tower, count: int, rng: random.Random) -> Tower:
    """Turn ``count`` random even logicals into stabilizers, which lowers no distance."""
    stabilizers, (first, *rest) = list(tower.stabilizers), tower.logicals
    for _ in range(min(count, len(rest))):
        selection = rng.randrange(1, 1 << len(rest))
        stabilizers.append(
            gf2.combine(rest, selection) ^ (first if selection.bit_count() & 1 else 0)
        )
        del rest[gf2.lowest(selection)]
    return Tower(tower.length, tuple(stabilizers), (first, *rest))


def improved(tower: Tower, distance: int, effort: float, rng: random.Random) -> Tower:
    """Hand a few logicals back to C2 and shrink it again, for about ``effort`` seconds."""
    while (room := MOST_BITS - len(tower.stabilizers)) >= 0:
        count = min(rng.randint(1, MOST_HANDED_BACK), room, len(tower.logicals) - 1)
        bits = len(tower.stabilizers) + count
        effort -= STEP_SECONDS + SYNDROME_SECONDS * tower.length * (distance - 2) * 2**bits
        if effort < 0:
            break
        trial = shrunk(widened(tower, count, rng), distance, rng)
        if len(trial.logicals) >= len(tower.logicals):
            tower = trial
        if len(tower.logicals) == 1:  # there is nothing to hand back
            break
    return tower
