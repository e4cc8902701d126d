"""The ways in which a list grows, each held to a count or to brute force."""

import itertools
import random

import pytest

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import monomial_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas.entries import shipped
from sage_divcodes.atlas.growth import walks
from sage_divcodes.atlas.growth.growing_list import GrowingList, Offer
from sage_divcodes.atlas.growth.improving import take_in
from sage_divcodes.atlas.growth.named_families import named_offers
from sage_divcodes.atlas.proofs import verify
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.overlaps import odd_sets
from sage_divcodes.optimize.parents.pin_codes import pin_code, pin_code_length, splits
from sage_divcodes.optimize.puncturing.exhaustive_punctures import exhaustive_punctures
from sage_divcodes.optimize.puncturing.quotients import Quotient, quotient_tower
from sage_divcodes.search.recipes import build_tower, recipe


def names(codes):
    return {(code.record.gate, code.record.name) for code in codes.codes}


@pytest.mark.parametrize("parts", [*splits(4), [2, 1, 1, 1, 1, 1], [3, 1, 1, 1, 1]], ids=str)
def test_pin_codes_are_parents(parts):
    parent = pin_code(parts)
    assert parent.length == pin_code_length(parts)
    assert not any(odd_sets(parent.stabilizers, parent.length, len(parent.stabilizers)))


def test_a_pin_code_of_single_places_is_a_reed_muller_code():
    assert (
        len(pin_code([1] * 7).stabilizers) == 29
        and len(pin_code([2, 1, 1, 1, 1, 1]).stabilizers) == 41
    )


@pytest.mark.parametrize(("distance", "count"), itertools.product((5, 6), (3, 4, 5)))
def test_trying_every_set_of_punctures_agrees_with_brute_force(distance, count):
    parent = Tower(32, tuple(monomial_words(5, 0, 2)), ())
    rotate = [(x << 1 | x >> 4) & 31 for x in range(32)]
    generators = [[x ^ 1 for x in range(32)], rotate]

    def keeps(points):
        return has_distance(quotient_tower(parent, Quotient(tuple(points))), distance, "Z")

    # The affine group takes any set to one that starts with 0, 1, 2, and then has 3 or 4.
    starts = ([0, 1, 2, fourth][:count] for fourth in (3, 4))
    sets = (
        s + list(more)
        for s in starts
        for more in itertools.combinations(range(5, 32), max(count - 4, 0))
    )
    found = exhaustive_punctures(parent, generators, 8, distance, count)
    assert bool(found) == any(map(keeps, sets))
    assert found is None or (len(found) == count and keeps(found))


def test_a_list_takes_only_what_is_shorter_and_true():
    codes = GrowingList([])
    fifteen = recipe("cyclic", length=15, zeros=[1])
    assert (
        codes.offer(Offer(fifteen, "T", 5)) is None and codes.offer(Offer(fifteen, "CS", 3)) is None
    )
    assert codes.offer(Offer(fifteen, "T", 3)).name == "[[15,1,3]]"
    assert codes.offer(Offer(fifteen, "T", 3)) is None
    assert codes.offer(Offer(recipe("sum", codes=[fifteen] * 2), "T", 3)) is None


def test_the_neighbours_of_a_code_join_with_it():
    codes = GrowingList([])
    (start,) = (code for code in shipped() if code.record.standing == ("T", True, 55, 7, 3))
    take_in(codes, [Offer(start.record.recipe, "T", 3)])
    assert names(codes) >= {("CS", "[[55,4,3]]"), ("CCZ", "[[55,3,3]]"), ("CCZ", "[[56,3,4]]")}
    assert all(verify(code)[1] for code in codes.codes)


@pytest.mark.parametrize(
    ("walk", "cell", "length"),
    [
        (walks.by_shortening, ("T", 2, 3), 28),
        (walks.by_contraction, ("T", 2, 3), 28),
        (walks.by_puncturing, ("T", 1, 3), 31),
        (walks.by_puncturing_at_level_four, ("sqrtT", 1, 3), 127),
    ],
)
def test_each_walk_gives_codes_that_are_proved(walk, cell, length):
    codes, rng = GrowingList([]), random.Random(1)
    take_in(codes, [Offer(recipe("cyclic", length=15, zeros=[1]), "T", 3)])
    for _ in range(6):
        take_in(codes, walk(codes, walks.Request(*cell), 0.02, rng))
    assert codes.column(cell[0], cell[2]).length(cell[1]) <= length
    assert all(verify(code)[1] for code in codes.codes)


@pytest.mark.slow
def test_the_families_are_all_in_the_atlas():
    codes = GrowingList(shipped())
    for offer in named_offers():
        tower = build_tower(offer.recipe)
        assert not codes.gains(offer.gate, tower.length, len(tower.logicals), offer.distance)


@pytest.mark.slow
def test_the_seventh_puncture_is_found():
    *_, last = itertools.islice(walks.by_trying_every_set(7), 4)
    tower = build_tower(last.recipe)
    assert (tower.length, gf2.rank(tower.logicals)) == (217, 7) and has_distance(tower, 7)
