"""The search for group parents of large dimension whose duals have few light words."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.fronts import uncovered
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.overlaps import weights
from sage_divcodes.optimize.parents.characters import Characters
from sage_divcodes.optimize.random_order import RandomOrder
from sage_divcodes.runtime.tasks import check_time

HEAVIEST = 12  # dual words above this weight are not told apart
ROUNDS = 6  # information sets, for a parent that may join the front
ENOUGH_HITS = 30  # of the lightest weight, to estimate its count
MUTATED_SHARE = 0.7  # of the tries, which start from a good set of orbits
CLASH_SECONDS = 2e-8  # for each triple of orbits
FILL_SECONDS = 4e-5  # at the least, for the fillings of one try
SAMPLE_SECONDS, PAIR_SECONDS = 1e-3, 2e-8  # for a new set of orbits, and each pair of its columns


class RatedParent(NamedTuple):
    """A parent, the lightest dual weight that sampling met, and an estimate of that weight's count.

    If it met nothing below ``HEAVIEST``, the weight is that and the count is 0.
    """

    group: Characters
    leaders: tuple[int, ...]
    dimension: int
    weight: int
    words: int

    @property
    def merit(self) -> tuple[int, int]:
        """Greater for a better dual; counts within a factor of about four are alike."""
        return self.weight, -(self.words.bit_length() // 2)

    def covers(self, other: RatedParent) -> bool:
        """Return whether this parent is as long as another, and in no respect worse."""
        as_good = self.dimension >= other.dimension and self.merit >= other.merit
        return as_good and self.group.length == other.group.length


def abelian_groups(order: int, least: int = 1) -> Iterator[tuple[int, ...]]:
    """Yield each abelian group of an order once, as cyclic orders that divide the next."""
    if order % least == 0:
        yield (order,)
    for first in range(max(2, least), math.isqrt(order) + 1):
        if first % least == 0 and order % (first * first) == 0:
            yield from ((first, *rest) for rest in abelian_groups(order // first, first))


class Orbits:
    """Which orbits of characters may share a parent. A set of them is a mask; 0 is the trivial."""

    def __init__(self, group: Characters) -> None:
        leaders, index, sizes = np.unique(group.leader_of, return_inverse=True, return_counts=True)
        self.leaders, self.sizes, count = leaders.tolist(), sizes.tolist(), len(leaders)
        table = np.zeros((count,) * 3, dtype=bool)
        for a, leader in enumerate(self.leaders):
            table[a, index, index[group.third(leader, np.arange(group.size))]] = True
        table[0, 0, 0] = False
        table = table | table.transpose(1, 0, 2) | table.transpose(2, 1, 0)
        self._clashes = [gf2.from_array(plane) for plane in table]
        twice = table[np.arange(count), np.arange(count)]
        self._clash_twice = gf2.from_array(twice.T)
        self._never = gf2.from_array(twice.diagonal()[None])[0]

    def filled(self, kept: Iterable[int], rng: random.Random) -> list[int]:
        """Return a maximal set of orbits that holds those kept, filled in random order."""
        chosen, barred = [], self._never
        for orbit in (0, *kept, *rng.sample(range(len(self.leaders)), len(self.leaders))):
            if not barred >> orbit & 1:
                chosen.append(orbit)
                barred |= 1 << orbit | self._clash_twice[orbit]
                for other in chosen:
                    barred |= self._clashes[orbit][other]
        return sorted(chosen[1:])


def _stern_round(tower: Tower, rng: random.Random) -> tuple[np.ndarray, np.ndarray]:
    """Return how many dual words of each weight one information set shows, and their chances.

    A word shows if it has two columns, or none, in each half of the free ones, and avoids a few
    pivots that are used to match the halves.
    """
    n, rank = tower.length, len(tower.stabilizers)
    basis = gf2.Basis(RandomOrder(n, rng).moved(tower.stabilizers))
    rows = rng.sample(list(basis), rank)
    free = gf2.pack([c for j, c in enumerate(gf2.transpose(rows, n)) if j not in basis.rows], rank)
    halves = []
    for part in np.array_split(free, 2):
        i, j = np.triu_indices(len(part), 1)
        halves.append(part[i] ^ part[j])
    first, second = halves
    window = min(len(first).bit_length(), rank // 2)
    left, right = ((half[:, 0] & np.uint64(gf2.ones(window))).astype(np.intp) for half in halves)
    sizes = np.bincount(left, minlength=1 << window)
    repeats = np.minimum(sizes[right], 64)  # a crowded bucket means a poor code; its count is low
    starts = np.repeat((np.cumsum(sizes) - sizes)[right] - (np.cumsum(repeats) - repeats), repeats)
    matched = first[np.argsort(left, kind="stable")[starts + np.arange(len(starts))]]
    sums = matched ^ np.repeat(second, repeats, axis=0)
    met = np.concatenate([weights(sums) + 4, weights(first) + 2, weights(second) + 2])
    hits = np.bincount(met, minlength=HEAVIEST)[:HEAVIEST]
    shown = [
        (len(first) + len(second)) * math.comb(rank, w - 2)
        + (len(first) * len(second) * math.comb(rank - window, w - 4) if w >= 4 else 0)
        for w in range(2, HEAVIEST)
    ]
    return hits, np.array([1, 1] + [c / max(1, math.comb(n, w)) for w, c in enumerate(shown, 2)])


def sampled(
    group: Characters, leaders: Iterable[int], rng: random.Random, rounds: int, floor: int = 0
) -> RatedParent:
    """Estimate the light dual words of a parent; stop early at one lighter than ``floor``."""
    leaders = tuple(leaders)
    tower = group.tower(leaders)
    rank, hits, chances = len(tower.stabilizers), np.zeros(HEAVIEST), np.zeros(HEAVIEST)
    if repeated := tower.length - len(set(tower.columns)):
        return RatedParent(group, leaders, rank, 2, repeated)
    for _ in range(rounds):
        more, chance = _stern_round(tower, rng)
        hits, chances = hits + more, chances + chance
        if hits[:floor].any() or hits[np.flatnonzero(hits)[:1]].sum() >= ENOUGH_HITS:
            break
    for weight in np.flatnonzero(hits).tolist():
        return RatedParent(group, leaders, rank, weight, math.ceil(hits[weight] / chances[weight]))
    return RatedParent(group, leaders, rank, HEAVIEST, 0)


def front(candidates: Iterable[RatedParent]) -> list[RatedParent]:
    """Keep those that none of their length beats in dimension and merit, shortest first."""
    order = sorted(candidates, key=lambda c: (-c.group.length, c.dimension, c.merit), reverse=True)
    return uncovered(order, RatedParent.covers)


def search_group(
    group: Characters, tries: int, seed: int = 0, weight: int = 6
) -> list[RatedParent]:
    """Return the front of the parents met whose sampled dual distance is at least ``weight``.

    Maximal sets of orbits are built in random order, or from a good one less a few orbits.
    """
    orbits, rng = Orbits(group), random.Random(seed)
    place = {leader: orbit for orbit, leader in enumerate(orbits.leaders)}
    best: list[RatedParent] = []
    seen: set[tuple[int, ...]] = {()}
    for _ in range(tries):
        check_time()
        kept = (
            [place[a] for a in rng.choice(best).leaders]
            if best and rng.random() < MUTATED_SHARE
            else []
        )
        kept = rng.sample(kept, max(0, len(kept) - rng.randint(1, 3)))
        # Filling costs far less than sampling, so only the largest of several is sampled.
        fills = [orbits.filled(kept, rng) for _ in range(rng.choice((1, 8, 32)))]
        fresh = [f for f in fills if tuple(f) not in seen]
        if not fresh:
            continue
        chosen = max(fresh, key=lambda fill: sum(orbits.sizes[orbit] for orbit in fill))
        seen.add(tuple(chosen))
        dimension = group.width * (1 + sum(orbits.sizes[orbit] for orbit in chosen))
        rival = max((c.merit for c in best if c.dimension >= dimension), default=(weight, -99))
        if rival[0] == HEAVIEST or group.length - dimension < 4:
            continue
        leaders = [orbits.leaders[orbit] for orbit in chosen]
        if group.is_disguised_sum(leaders):
            continue
        if sampled(group, leaders, rng, 2, rival[0]).merit > rival:
            again = sampled(group, leaders, rng, ROUNDS, weight)
            best = front([*best, again]) if again.weight >= weight else best
    return best


def estimate(group: Characters, tries: int) -> float:
    """Return the estimated seconds of ``search_group``, less its fillings.

    The plans of stored searches depend on this value.
    """
    orbits = len(np.unique(group.leader_of))
    sets = min(tries, 2 ** min(orbits // 3, 30) - 1)
    sampling = sets * (SAMPLE_SECONDS + PAIR_SECONDS * group.length**2)
    return CLASH_SECONDS * orbits**3 + sampling
