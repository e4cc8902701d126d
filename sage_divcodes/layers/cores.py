"""The known codes on which a transversal gate induces one parity rotation."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families import qcodes
from sage_divcodes.gates.diagonal import polynomial_of
from sage_divcodes.optimize.completion.padding import padded_tower
from sage_divcodes.optimize.puncturing.local_search import punctured_tower
from sage_divcodes.runtime.budget import MAX_LENGTH
from sage_divcodes.runtime.tasks import check_time

LONGEST_CHAIN = 19  # the distance at which the doubling chain ends
LONGEST_SEARCHED = 512  # qubits, for the cores whose logical qubits come from a search


class Core(NamedTuple):
    """A tower with y = 0, whose gate turns qubit q by ``multiples[q]`` times a common phase."""

    tower: Tower
    multiples: tuple[int, ...]

    def fitted(self, phase: Fraction) -> tuple[Tower, list[Fraction]]:
        """Return a basis, and an angle for each qubit, that turn logical 0 alone by ``phase``."""
        tower, order = self.tower, phase.denominator
        turns = [sum(self.multiples[q] for q in gf2.support(row)) % order for row in tower.logicals]
        first = next(index for index, turn in enumerate(turns) if turn)
        odd = tower.logicals[first]
        rest = [row ^ odd if turn else row for row, turn in zip(tower.logicals, turns)]
        del rest[first]
        angle = phase * pow(turns[first], -1, order)
        return replace(tower, logicals=(odd, *rest)), [m * angle % 1 for m in self.multiples]


def _uniform(code: CSSCode) -> Core:
    return Core(tower_of(code), (1,) * tower_of(code).length)


def _single(level: int, distance: int) -> Iterator[Core]:
    """Yield codes with one logical qubit, and at least an odd distance."""
    order = distance.bit_length() - 1
    if order * level + 1 < MAX_LENGTH.bit_length():
        yield _uniform(qcodes.ReedMullerTower(order, order, order * level + 1, punctured=True))
    if 3 < distance <= LONGEST_CHAIN:
        try:
            code, gate = qcodes.doubling_chain(distance, level=level)
        except ValueError:  # it is longer than the limit
            return
        phases = polynomial_of(gate).monomials()
        multiples = (int(phases.get((q,), 0) * 2**level) for q in range(tower_of(code).length))
        yield Core(tower_of(code), tuple(multiples))


def _shortened(core: Core) -> Core:
    """Keep the words that vanish on qubit 0: one qubit fewer, for at most 1 of the Z distance."""
    tower = punctured_tower(core.tower, [0])
    return Core(replace(tower, logicals=tower.logicals[:1]), core.multiples[1:])


def short_cores(level: int, distance: int) -> list[Core]:
    """Return codes of at least this level and distance with one logical qubit, shortest first."""
    if distance == 1:
        return [Core(Tower(1, (), (1,)), (1,))]
    found = _single(max(level, 2), distance | 1)
    kept = (core if distance % 2 else _shortened(core) for core in found)
    return sorted(kept, key=lambda core: core.tower.length)


def _widened(
    base: Core, level: int, distance: int, wanted: int, most: int, seed: int
) -> Iterator[Core]:
    """Yield a core with more and more Reed-Muller blocks beside it, until it is wide enough."""
    length = base.tower.length
    while length < most:
        check_time()
        tower = padded_tower(base.tower, length, distance, level, seed, wanted)
        yield Core(tower, base.multiples + base.multiples[:1] * (length - base.tower.length))
        if len(tower.logicals) >= wanted:
            return
        # A block adds level + 2 dimensions to C1.
        length += (2 << level) * math.ceil((wanted - len(tower.logicals)) / (level + 2))


def wide_cores(level: int, distance: int, wanted: int, most: int, seed: int) -> Iterator[Core]:
    """Yield codes shorter than ``most`` with several logical qubits, aiming at ``wanted``."""
    level = max(level, 2)
    if distance <= 3:
        blocks, size = 1, 2 << level
        while blocks * (level + 2) - (blocks * size - 1).bit_length() < wanted:
            blocks += 1
        if blocks * size <= most:
            yield _uniform(qcodes.BlockSumCode(blocks, level=level))
    elif distance <= 7:
        most = min(most, LONGEST_SEARCHED)
        for m in range(2 * level + 1, most.bit_length()):
            yield _uniform(qcodes.DualBCHCode(m, distance // 2, level=level))
        for base in short_cores(level, distance)[:1]:
            yield from _widened(base, level, distance, wanted, most, seed)
