"""CS and CCZ on disjoint qubits: from T on each logical qubit, and from frames of monomials."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words, monomial_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.tasks import check_time

STEPS = 1000


def restricted_tower(tower: Tower, gate: str, count: int | None = None) -> Tower:
    """Keep sums of triorthogonal logicals that give ``count`` gates; by default all that fit.

    A CS takes three logicals, and t CCZ gates take 6t + 1. With one more, the sum of all that are
    used becomes a stabilizer, which sees every error that flips an odd number of them.
    """
    rows, checks = tower.logicals, tower.stabilizers
    count = capacity(len(rows), gate) if count is None else count
    if gate == "CS":
        selections = [pair << 3 * i for i in range(count) for pair in (0b011, 0b110)]
    else:
        # The corners of one cube for each gate. Each starts where the last ends, so that the two
        # corners there cancel; the very first is the origin, which needs no logical.
        corners = [gf2.ones(3 * i) | c << 3 * i for i in range(count) for c in range(1, 7)]
        selections = gf2.transpose([*corners, gf2.ones(3 * count)], 3 * count)
        if len(rows) > 6 * count + 1:
            checks = (*checks, gf2.combine(rows, gf2.ones(6 * count + 2)))
    return Tower(tower.length, checks, tuple(gf2.combine(rows, s) for s in selections), tower.shift)


def capacity(k: int, gate: str) -> int:
    """Return how many CS or CCZ gates ``restricted_tower`` makes of k T gates."""
    return k // 3 if gate == "CS" else max(0, k - 1) // 6


Frame = tuple[int, int, int]  # three sets of variables, as masks, that partition them all


def frames(variables: int, least: int) -> Iterator[Frame]:
    """Yield the partitions into three sets of sizes from ``least`` to a third, rounded up."""
    everything = gf2.ones(variables)
    sizes = range(least, -(-variables // 3) + 1)
    sets = [s for s in range(1, everything) if s.bit_count() in sizes]
    for a, b in itertools.combinations(sets, 2):
        if not a & b and b < (c := everything ^ a ^ b) and c.bit_count() in sizes:
            yield a, b, c


def stray_cover(chosen: Sequence[Frame], variables: int, least: int) -> tuple[int, ...] | None:
    """Return sets that break a packing of frames, the last frame being among them.

    Two sets may not leave fewer than ``least`` variables, which a check would cover. Three may
    cover all only as a frame.
    """
    old, everything = [s for frame in chosen[:-1] for s in frame], gf2.ones(variables)
    for new, a in itertools.product(chosen[-1], old):
        rest = everything & ~(new | a)
        if rest.bit_count() < least:
            return new, a
        for b in (*old, *chosen[-1]):
            if not rest & ~b:
                return new, a, b
    return None


def packed_frames(variables: int, least: int, steps: int, rng: random.Random) -> list[Frame]:
    """Return many frames with no stray cover, by dropping a few at random and filling up."""
    candidates = list(frames(variables, least))
    best: list[Frame] = []
    current = best
    for _ in range(steps):
        check_time()
        trial = rng.sample(current, max(0, len(current) - rng.randint(1, 3)))
        barred = _barred(trial, variables)
        for frame in rng.sample(candidates, len(candidates)):
            if barred.isdisjoint(frame) and not stray_cover([*trial, frame], variables, least):
                trial.append(frame)
                barred = _barred(trial, variables)
        if len(trial) >= len(current) - (rng.random() < 0.05):
            current = trial
        best = max(best, current, key=len)
    return sorted(best)


def _barred(chosen: Sequence[Frame], variables: int) -> set[int]:
    """Return sets that two chosen ones leave over; this rules out most frames at once."""
    sets = [s for frame in chosen for s in frame]
    return {gf2.ones(variables) ^ (a | b) for a, b in itertools.combinations(sets, 2)}


def frame_tower(variables: int, least: int, chosen: Sequence[Frame]) -> Tower:
    """Return the monomials of the frames' sets, over the checks of degree below ``least``."""
    n, words = 1 << variables, coordinate_words(variables)
    logicals = []
    for mask in itertools.chain.from_iterable(chosen):
        logicals.append(gf2.ones(n))
        for i in gf2.support(mask):
            logicals[-1] &= words[i]
    return Tower(n, tuple(monomial_words(variables, 0, least - 1)), tuple(logicals))
