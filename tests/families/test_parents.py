"""Parents from groups, weighted variables and four blocks."""

import itertools
import random

import pytest

from sage_divcodes import CSSCode, divisor, qcodes, weight_distribution
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import css_of
from sage_divcodes.optimize.overlaps import odd_sets
from sage_divcodes.optimize.parents import group_search
from sage_divcodes.optimize.parents.characters import Characters
from sage_divcodes.optimize.parents.weighted import Weighted, best_weights


def is_parent(rows):
    triples = itertools.combinations_with_replacement(rows, 3)
    return not any((a & b & c).bit_count() & 1 for a, b, c in triples)


def lightest_dual_words(rows, n):
    """The dual words are the Z-logicals of the code whose X-logicals complete the rows."""
    rest = gf2.independent([1 << i for i in range(n)], rows)
    code = css_of(Tower(n, tuple(rows), tuple(rest)))
    return code.minimum_distance("Z"), code.minimum_weight_count("Z")


def test_odd_sets_against_brute_force():
    rng = random.Random(0)
    rows = [rng.getrandbits(70) for _ in range(9)]
    expected = {
        tuple(sorted({a, b, c}))
        for a, b, c in itertools.product(range(4), range(9), range(9))
        if (rows[a] & rows[b] & rows[c]).bit_count() & 1
    }
    assert sorted(odd_sets(rows, 70, 4)) == sorted(expected)


@pytest.mark.parametrize(
    ("order", "leaders", "field", "shape"),
    [
        (223, [1], 2, (38, 224)),
        (255, [21, 23, 55, 63, 127], 2, (41, 256)),
        (341, [13, 19, 23, 77, 117], 2, (46, 342)),
        (455, [9, 27, 31, 47, 67], 2, (61, 456)),
        (511, [9, 25, 31, 59, 85, 87, 103, 183], 2, (73, 512)),
        (585, [1, 25, 39, 53, 67, 89, 137, 141], 2, (89, 586)),
        (255, [59, 63, 94, 95, 123, 126, 127, 187, 191], 4, (70, 512)),
    ],
)
def test_known_group_parents(order, leaders, field, shape):
    tower = tower_of(qcodes.GroupParent(order, leaders, field))
    assert (gf2.rank(tower.stabilizers), tower.length) == shape
    assert len(tower.stabilizers) == shape[0]
    assert is_parent(tower.stabilizers)


@pytest.mark.parametrize("field", [2, 4])
@pytest.mark.parametrize("orders", [(15,), (31,), (35,), (3, 15), (5, 5), (7, 7), (63,)])
def test_the_rule_on_characters_is_exactly_the_rule_on_rows(orders, field):
    group, rng = Characters(orders, field), random.Random(1)
    orbits = group_search.Orbits(group)
    for _ in range(4):
        leaders = [orbits.leaders[orbit] for orbit in orbits.filled([], rng)]
        tower = group.tower(leaders)
        assert group.clash(leaders) is None and is_parent(tower.stabilizers)
        assert gf2.rank(tower.stabilizers) == group.width * len(group.members(leaders))
        moved = gf2.select_columns(tower.stabilizers, tower.length, group.affine_map(field, 4))
        assert not gf2.independent(moved, tower.stabilizers)
        for extra in set(orbits.leaders[1:]) - set(leaders):
            assert group.clash([*leaders, extra])
            assert not is_parent(group.tower([*leaders, extra]).stabilizers)


def test_a_product_of_coprime_orders_is_the_cyclic_group():
    product, cyclic = qcodes.GroupParent([5, 17], [(1, 1)]), qcodes.GroupParent(85, [1])
    assert weight_distribution(product.x_stabilizers()) == weight_distribution(
        cyclic.x_stabilizers()
    )


def test_each_abelian_group_comes_once():
    partitions = [1, 1, 2, 3, 5, 7, 11]
    for order in range(3, 800, 2):
        expected = ZZ.prod(partitions[power] for _, power in ZZ(order).factor())
        assert len(set(group_search.abelian_groups(order))) == expected


def test_sampling_estimates_the_light_dual_words():
    for found in qcodes.find_parents([64, 86], tries=10, dual_distance=4):
        tower = tower_of(found.code())
        assert is_parent(tower.stabilizers) and len(tower.stabilizers) == found.dimension
        weight, count = lightest_dual_words(tower.stabilizers, tower.length)
        assert weight == found.dual_weight
        assert count / 3 < found.dual_words < 3 * count
    assert found.length == 86


@pytest.mark.parametrize(
    "weights", [[1] * 5, [1, 1, 1, 2, 2], [1, 1, 1, 1, 2, 2], [2, 1, 3, 2, 1, 4]]
)
def test_weighted_parents(weights):
    code, rule = qcodes.WeightedParent(weights), Weighted.largest(weights)
    assert divisor(code.x_stabilizers()) % 8 == 0
    assert code.x_stabilizers().rank() == rule.dimension
    found = lightest_dual_words(tower_of(code).stabilizers, rule.length)
    assert found == (rule.dual_distance, rule.lightest_dual_words)


def test_the_best_weights_have_any_number_of_heavy_variables():
    best = best_weights(9)
    assert (1, 1, 1, 1, 1, 2, 2, 2, 2) in [code.weights for code in best]
    assert [code.dimension for code in best] == sorted({c.dimension for c in best}, reverse=True)


def test_four_blocks():
    for source in (1, 3, 5, qcodes.GroupParent(31, [1]), qcodes.WeightedParent([1] * 4)):
        rows = tower_of(qcodes.FourBlockParent(source)).stabilizers
        assert is_parent(rows) and gf2.rank(rows) == len(rows)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qcodes.GroupParent(16, [1]), "odd order, not 16"),
        (lambda: qcodes.GroupParent(15, [1], 8), "must be 2 or 4"),
        (lambda: qcodes.GroupParent([3, 15], [1]), "one exponent for each"),
        (lambda: qcodes.GroupParent(15, 1), "list of characters"),
        (lambda: qcodes.GroupParent(10**9 + 1, [1]), "past the limit"),
        (lambda: qcodes.find_parents((2, 5000)), "fewer lengths"),
        (lambda: qcodes.WeightedParent([1, 0]), "at least 1"),
        (lambda: qcodes.WeightedParent([1] * 40), "past the limit"),
        (lambda: qcodes.FourBlockParent(["1100", "0110"]), "odd number of qubits"),
        (lambda: qcodes.FourBlockParent(CSSCode([], ["1"])), "no logical qubits"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
