"""Hosts for growth, by rule and from the atlas, and codes with a rotation on each qubit."""

from __future__ import annotations

import functools
import itertools
import json
import operator
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words, monomial_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.entries import shipped
from sage_divcodes.atlas.lookup import MOST_OUTPUTS, shortest
from sage_divcodes.codes.base import tower_of
from sage_divcodes.design.fields import field_powers, hyperoval_code
from sage_divcodes.families.qcodes import GolayCode
from sage_divcodes.optimize.host_growth import MOST_LISTED_DISTANCE, Host
from sage_divcodes.optimize.puncturing.local_search import punctured_tower
from sage_divcodes.optimize.puncturing.orbits import punctures
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.runtime.budget import MAX_LENGTH
from sage_divcodes.search.recipes import build_tower
from sage_divcodes.search.records import EACH, OTHER

LONGEST_HOST = 512
RULE_HOST_RATIO, ATLAS_HOST_RATIO = 1.25, 1.05  # the longest hosts, beside the shortest seed
MOST_ATLAS_HOSTS = 20
SKEW_CODIMENSIONS = (2, 3)  # of the flats, in the spaces in which they need not be parallel
MOST_SKEW_FLATS, SKEW_SAMPLES = 6, 100
LEAST_HOST_SHARE = 0.39  # of its space; a sparser host has too many checks to leave room
MOST_HYPEROVAL_GATES, HYPEROVAL_DISTANCE = 8, 6
MOST_PUNCTURED_DISTANCE = 4  # above it, RM(2, 9) has no more than three outputs
PUNCTURING_SECONDS = 0.2  # for the search for those outputs
# For a level and a dual distance: the degrees of fields, each with the exponents of its checks.
POWER_CHECKS: dict[tuple[int, int], list[tuple[int, tuple[int, ...]]]] = {
    (2, 5): [(m, (1, 3)) for m in range(5, 10)],
    (2, 7): [(m, (1, 3, 5)) for m in range(5, 10)],
    (3, 5): [(7, (1, 3)), (7, (1, 5)), (7, (1, 9)), (8, (1, 3)), (9, (1, 3))],
    (4, 5): [(9, (1, 3))],
}


class HostOffer(NamedTuple):
    """A host that is built only if it is wanted. Some serve only the targets that are like CCZ."""

    length: int
    only_alternating: bool
    build: Callable[[], Host]


def _offer(length: int, build: Callable[[], Host], only_alternating: bool = False) -> HostOffer:
    return HostOffer(length, only_alternating, functools.cache(build))


def _on_syndromes(syndromes: Sequence[int], m: int, level: int) -> Host:
    """Return the host of some columns, whose first m bits tell them apart."""
    rows = ColumnCode(0, tuple(syndromes)).rows()
    return Host.on_checks(len(syndromes), gf2.independent(rows), level, 0).by_degree(rows[:m])


def _point_sets(level: int) -> Iterator[tuple[int, list[int]]]:
    """Yield m and sets of points of GF(2)^m on which each polynomial of the level sums to zero.

    A flat of dimension level + 1 is such a set, and so is any sum of them. The whole space less
    some parallel flats has most room. In small spaces, other sums fill in the lengths between.
    """
    for m in range(level + 1, LONGEST_HOST.bit_length()):
        flats = 1 << m - level - 1
        kept = range(flats // 2 + 1, flats + 1, max(1, flats // 16))
        sets = {count << level + 1: gf2.ones(count << level + 1) for count in kept}
        if m - level - 1 in SKEW_CODIMENSIONS:
            for points in _sums_of_flats(m, m - level - 1):
                if points.bit_count() > LEAST_HOST_SHARE * 2**m:
                    sets.setdefault(points.bit_count(), points)
        yield from ((m, gf2.support(points)) for points in sets.values())


def _sums_of_flats(m: int, codimension: int) -> Iterator[int]:
    """Yield the whole space plus a few flats that each fix some coordinates, the fewest first."""
    rng, everything, coordinates = random.Random(m), gf2.ones(1 << m), coordinate_words(m)
    for count, _ in itertools.product(range(2, MOST_SKEW_FLATS + 1), range(SKEW_SAMPLES)):
        points = everything
        for _ in range(count):
            sides = (
                x ^ everything * rng.getrandbits(1) for x in rng.sample(coordinates, codimension)
            )
            points ^= functools.reduce(operator.and_, sides)
        yield points


def _linear_offers(level: int, distance: int) -> Iterator[HostOffer]:
    """Distinct nonzero syndromes give distance 3, and a check of all ones makes that 4."""
    for m, points in _point_sets(level):
        if distance <= 3:
            inside = [x ^ points[0] for x in points[1:]]
            yield _offer(len(inside), partial(_on_syndromes, inside, m, level))
            if outside := set(range(1 << m)) - set(points):
                moved = [x ^ min(outside) for x in points]
                yield _offer(len(moved), partial(_on_syndromes, moved, m, level))
        elif distance == 4:
            affine = [x | 1 << m for x in points]
            yield _offer(
                len(affine), partial(_on_syndromes, affine, m, level), only_alternating=True
            )


def _power_host(m: int, exponents: Sequence[int], level: int) -> Host:
    powers = field_powers(m)
    syndromes = [
        sum(powers[i * exponent % len(powers)] << m * j for j, exponent in enumerate(exponents))
        for i in range(len(powers))
    ]
    return _on_syndromes(syndromes, m, level)


def _code_offers(
    length: int, build: Callable[[], Tower], level: int, distance: int, only_alternating: bool
) -> Iterator[HostOffer]:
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


@functools.cache
def _atlas_offers(distance: int) -> list[tuple[int, HostOffer]]:
    """Offer the stored codes of about this distance, each with its number of logical qubits."""
    offers = []
    for record in sorted((stored.record for stored in shipped()), key=lambda record: record.length):
        near = distance <= record.distance <= distance + 1 + (distance > 5)
        if near and record.gate in (EACH, OTHER) and record.length <= LONGEST_HOST:
            build = partial(_stored_tower, json.dumps(record.recipe))
            both = _code_offers(record.length, build, 3, distance, only_alternating=False)
            offers += [(record.dimension, offer) for offer in both]
    return offers


@functools.cache
def _rule_offers(level: int, distance: int) -> list[HostOffer]:
    offers = list(_linear_offers(level, distance))
    for m, exponents in POWER_CHECKS.get((level, distance | 1), ()):
        offers.append(_offer(2**m - 1, partial(_power_host, m, exponents, level)))
    if level == 2 and distance > 4:
        offers += _code_offers(23, lambda: tower_of(GolayCode()), level, distance, False)
    for count in range(1, MOST_HYPEROVAL_GATES + 1) if distance <= HYPEROVAL_DISTANCE else ():
        length = (2**level + 1) * ((2**level - 2) * count + 2)
        if length <= LONGEST_HOST and (distance > 4 or level == 4):
            build = partial(_hyperoval_tower, level, count)
            offers += _code_offers(length, build, level, distance, True)
    return offers


def hosts(level: int, distance: int, k: int, alternating: bool, rival: int) -> list[Host]:
    """Return hosts for k logical qubits at a distance of 3 or more, the shortest first.

    They are those that may lead to fewer than ``rival`` qubits. A host by rule may be somewhat
    longer, since it tends to have checks to spare; the atlas's codes have none.
    """

    def suit(offers: Iterable[HostOffer], longest: float) -> list[HostOffer]:
        return [o for o in offers if o.length <= longest and alternating >= o.only_alternating]

    offers = suit(_rule_offers(level, distance), RULE_HOST_RATIO * rival)
    if level == 3:
        stored = (offer for dimension, offer in _atlas_offers(distance) if dimension >= k)
        offers += suit(stored, ATLAS_HOST_RATIO * rival)[-MOST_ATLAS_HOSTS:]
    roomy = [host for offer in offers if len((host := offer.build()).room) >= k]
    # Below distance 5, hosts of one shape are nearly always one host, reached in two ways.
    distinct: dict[object, Host] = {}
    for host in roomy:
        shape = host.length, len(host.checks), len(host.room)
        distinct.setdefault(shape if distance < 5 else host, host)
    return sorted(distinct.values(), key=lambda host: host.length)


@functools.cache
def t_code(outputs: int, distance: int, exact: bool) -> ColumnCode | None:
    """Return the atlas's shortest code with T on that many qubits; if exact, with no correction."""
    entries = [entry for entry in shipped() if not (exact and entry.record.needs_correction)]
    record = shortest(outputs, distance, EACH, entries) if outputs <= MOST_OUTPUTS else None
    return record and ColumnCode.of(_stored_tower(json.dumps(record.recipe)))


@functools.cache
def _reed_muller_points(distance: int) -> tuple[Tower, tuple[int, ...]]:
    """Return RM(2, 9), whose weights 16 divides, and many points at which it may be punctured."""
    rows = monomial_words(9, 0, 2)
    parent = Tower(2**9, tuple(rows), ())
    moves = punctures(parent, distance, len(rows), PUNCTURING_SECONDS, random.Random(0))
    return parent, moves.points


def root_t_code(outputs: int, distance: int) -> ColumnCode | None:
    """Return punctured Reed-Muller codes, side by side, with sqrtT on that many qubits."""
    if distance > MOST_PUNCTURED_DISTANCE:
        return None
    parent, points = _reed_muller_points(max(distance, 3))
    blocks = -(-outputs // len(points))
    if blocks * parent.length > MAX_LENGTH:
        return None
    shares = (len(range(block, outputs, blocks)) for block in range(blocks))
    towers = (punctured_tower(parent, points[:share]) for share in shares)
    return ColumnCode.of(functools.reduce(Tower.direct_sum, towers))
