"""Search by tower completion: grow the C1 of a core, add blocks beside it, and shrink C2."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from fractions import Fraction

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.cyclic import mceliece_level
from sage_divcodes.codes.classes import css_of
from sage_divcodes.gates.diagonal import polynomial_of
from sage_divcodes.gates.named import transversal
from sage_divcodes.optimize.completion.from_above import MOST_BITS, improved, shrunk, shrunk_tower
from sage_divcodes.optimize.completion.from_below import completed_tower
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.completion.padding import filler, with_block
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.search.certify import can_decide
from sage_divcodes.search.gate_classes import gate_class
from sage_divcodes.search.methods.task import Arguments, Candidate, SearchMethod, Task
from sage_divcodes.search.recipes import Recipe, build_tower, completion_recipe, recipe
from sage_divcodes.search.records import CCZ, CS, PARITY
from sage_divcodes.search.settings import SearchSettings

MOST_UNLISTED = 64  # qubits of padding after that, where each guess costs a distance


def _cores(distance: int, level: int, longest: int) -> Iterator[Recipe]:
    """Yield codes with one logical qubit and this distance, for completion to start from."""
    odd = distance | 1
    zeros = list(range(1, odd, 2))
    lengths = range(odd + 2, longest + 1, 2)
    divisible = (n for n in lengths if (mceliece_level(n, zeros, [0]) or 0) >= level)
    for n in itertools.islice(divisible, 1 if odd == 3 else 3):
        yield recipe("cyclic", length=n, zeros=zeros)
    if 5 <= odd <= 11 and (level <= 3 or odd <= 7):
        yield recipe("doubling-chain", distance=odd, level=level)
    if level == 3 and odd in (5, 7):
        base = recipe("doubling-chain", distance=odd - 2)
        yield recipe("doubled", code=recipe("cyclic", length=31, zeros=[1, 3, 5]), base=base)
        if odd == 5:
            yield recipe("doubled", code=recipe("quadratic-residue", length=23), base=base)


def _units(s: SearchSettings) -> Iterator[Arguments]:
    for distance in s.distances if s.gate not in (CCZ, CS) else ():
        for core in [*s.starts, *_cores(distance, s.level, s.longest)]:
            if (tower := build_tower(core)).length <= s.longest and tower.logicals:
                yield [core, distance]


def _grown(tower: Tower, level: int, distance: int, parity: bool, rng: random.Random) -> Tower:
    gate, seed = transversal(Fraction(1, 2**level), tower.length), rng.getrandbits(32)
    if not css_of(tower).is_preserved_by(gate):
        return tower
    return completed_tower(
        tower, polynomial_of(gate), parity=parity, z_distance=distance, seed=seed, effort=0.2
    ).tower


def completed_codes(
    core: Recipe,
    distance: int,
    level: int,
    longest: int,
    gate: str | None,
    effort: float,
    rng: random.Random,
) -> Iterator[Recipe]:
    """Yield the core, and its completion with each number of blocks that fits."""
    yield core
    start = build_tower(core)
    if not can_decide(start.length, distance) or light_logical(start, "Z", distance):
        return
    start, count = with_odd_logicals(start), len(start.logicals)
    found = gate_class(start, level)
    if gate != PARITY:
        tower = _grown(start, level, distance, False, rng)
        yield completion_recipe(core, list(tower.logicals[count:]), level, tower)
    if gate not in (None, PARITY) or not found or (count > 1 and found.gate != PARITY):
        return
    tower = start if found.needs_correction else _grown(start, level, distance, True, rng)
    words = list(tower.logicals[count:])
    if len(tower.stabilizers) <= MOST_BITS:
        tower = shrunk(tower, distance, rng)
    while True:
        tower = improved(tower, distance, effort / 4, rng)
        yield completion_recipe(core, words, level, tower)
        if tower.length + (2 << level) > longest or len(tower.stabilizers) > MOST_BITS:
            break
        tower = with_block(tower, level + 1, distance, rng)
    # What is left is less than a block, or has too many syndromes to list.
    rest = filler(min(longest - tower.length, MOST_UNLISTED), level)
    if rest.length and len(tower.stabilizers) + len(rest.stabilizers) <= MOST_BITS:
        tower = improved(shrunk(tower.direct_sum(rest), distance, rng), distance, effort / 4, rng)
        yield completion_recipe(core, words, level, tower)
    elif rest.length and can_decide(tower.length + rest.length, distance + 1):
        tower = shrunk_tower(tower.direct_sum(rest), distance, rng.getrandbits(32))
        yield completion_recipe(core, words, level, tower)


def _codes(task: Task, core: Recipe, distance: int) -> Iterator[Candidate]:
    s = task.settings
    found = completed_codes(core, distance, s.level, s.longest, s.gate, task.effort, task.rng)
    return map(Candidate, found)


COMPLETION = SearchMethod(_units, _codes)
