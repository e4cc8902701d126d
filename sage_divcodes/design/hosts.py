"""Hosts for growth, by rule and from the atlas, and the atlas's codes with T on each qubit."""

from __future__ import annotations

import functools
import itertools
import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.lookup import MOST_OUTPUTS, record_of, shipped, shortest
from sage_divcodes.codes.base import tower_of
from sage_divcodes.design.fields import field_powers, hyperoval_code
from sage_divcodes.families.qcodes import GolayCode
from sage_divcodes.optimize.host_growth import MOST_LISTED_DISTANCE, Host
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.search.recipes import build_tower
from sage_divcodes.search.records import EACH

LONGEST_HOST = 512
MOST_HYPEROVAL_GATES = 6
# For a level and a dual distance: the degrees of fields, each with the exponents of its checks.
POWER_CHECKS: dict[tuple[int, int], list[tuple[int, tuple[int, ...]]]] = {
    (2, 5): [(m, (1, 3)) for m in range(5, 10)],
    (2, 7): [(m, (1, 3, 5)) for m in range(5, 10)],
    (3, 5): [(7, (1, 3)), (7, (1, 5)), (7, (1, 9)), (8, (1, 3)), (9, (1, 3))],
    (4, 5): [(9, (1, 3))],
}


class Offer(NamedTuple):
    """A host that is built only if it is wanted. Some serve only the targets that are like CCZ."""

    length: int
    only_alternating: bool
    build: Callable[[], Host]


def _offer(length: int, build: Callable[[], Host], only_alternating: bool = False) -> Offer:
    return Offer(length, only_alternating, functools.cache(build))


def _on_syndromes(syndromes: Sequence[int], level: int) -> Host:
    checks = gf2.independent(ColumnCode(0, tuple(syndromes)).rows())
    return Host.on_checks(len(syndromes), checks, level, 0)


def _point_sets(level: int) -> Iterator[tuple[int, list[int]]]:
    """Yield m and sets of points of GF(2)^m on which each polynomial of the level sums to zero.

    They are the whole space less some parallel flats of dimension level + 1, and the quadrics in
    the least dimension in which those will do.
    """
    for m in range(level + 1, LONGEST_HOST.bit_length()):
        flats = 1 << m - level - 1
        for kept in range(flats // 2 + 1, flats + 1, max(1, flats // 16)):
            yield m, list(range(kept << level + 1))
    m = level + 3
    for pairs, value in itertools.product(range(2, m // 2 + 1), (0, 1)):
        halves = gf2.ones(pairs)
        yield m, [x for x in range(1 << m) if gf2.dot(x & halves, x >> pairs) == value]


def _linear_hosts(level: int, distance: int) -> Iterator[Offer]:
    """Distinct nonzero syndromes give distance 3, and a check of all ones makes that 4."""
    for m, points in _point_sets(level):
        if distance <= 3:
            inside = [x ^ points[0] for x in points[1:]]
            yield _offer(len(inside), partial(_on_syndromes, inside, level))
            if outside := set(range(1 << m)) - set(points):
                moved = [x ^ min(outside) for x in points]
                yield _offer(len(moved), partial(_on_syndromes, moved, level))
        elif distance == 4:
            affine = [x | 1 << m for x in points]
            yield _offer(len(affine), partial(_on_syndromes, affine, level), only_alternating=True)


def _power_host(m: int, exponents: Sequence[int], level: int) -> Host:
    powers = field_powers(m)
    syndromes = [
        sum(powers[i * exponent % len(powers)] << m * j for j, exponent in enumerate(exponents))
        for i in range(len(powers))
    ]
    return _on_syndromes(syndromes, level)


def _code_hosts(
    length: int, build: Callable[[], Tower], level: int, distance: int, only_alternating: bool
) -> Iterator[Offer]:
    """Offer a code's own logical rows, and all the room that its checks have."""

    def own_rows() -> Host:
        return Host(length, build().stabilizers, build().logicals)

    def all_room() -> Host:
        return Host.on_checks(length, build().stabilizers, level, distance)

    yield _offer(length, own_rows, only_alternating)
    if distance <= MOST_LISTED_DISTANCE:
        yield _offer(length, all_room, only_alternating)


@functools.cache
def _stored_tower(recipe: str) -> Tower:
    return build_tower(json.loads(recipe))


@functools.cache
def _hyperoval_tower(level: int, count: int) -> Tower:
    return hyperoval_code(level, count).tower()


def _atlas_hosts(distance: int, k: int) -> Iterator[Offer]:
    """Offer the stored codes of about this distance that have enough logical qubits."""
    for record in map(record_of, shipped()):
        near = distance <= record.distance <= distance + 1 + (distance > 5)
        usable = record.gate in ("T", "CS", "CCZ", "other") and record.length <= LONGEST_HOST
        if near and usable and record.dimension >= k:
            build = partial(_stored_tower, json.dumps(record.recipe))
            yield from _code_hosts(record.length, build, 3, distance, record.gate == "CCZ")


@functools.cache
def hosts(level: int, distance: int, k: int) -> list[Offer]:
    """Return the hosts for k logical qubits at a distance of 3 or more, the shortest first."""
    offers = list(_linear_hosts(level, distance))
    for m, exponents in POWER_CHECKS.get((level, distance | 1), ()):
        offers.append(_offer(2**m - 1, partial(_power_host, m, exponents, level)))
    if level == 2 and distance > 4:
        offers += _code_hosts(23, lambda: tower_of(GolayCode()), level, distance, False)
    if level == 3:
        offers += _atlas_hosts(distance, k)
    for count in range(-(-k // level), MOST_HYPEROVAL_GATES + 1) if distance in (5, 6) else ():
        length = (2**level + 1) * ((2**level - 2) * count + 2)
        offers += _code_hosts(
            length, partial(_hyperoval_tower, level, count), level, distance, True
        )
    return sorted(offers, key=lambda offer: offer.length)


def t_code(outputs: int, distance: int, exact: bool) -> ColumnCode | None:
    """Return the atlas's shortest code with T on that many qubits; if exact, with no correction."""
    entries = [entry for entry in shipped() if not (exact and record_of(entry).needs_correction)]
    record = shortest(outputs, distance, EACH, entries) if outputs <= MOST_OUTPUTS else None
    return record and ColumnCode.of(_stored_tower(json.dumps(record.recipe)))
