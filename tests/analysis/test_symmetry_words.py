"""The plain symmetry groups: their light words against brute force, and their subgroups."""

import math
import pickle
import random

import pytest

from sage_divcodes import CSSCode, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry import permutation_symmetry, words
from sage_divcodes.analysis.symmetry.graphs import moved
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of


def kept_by_brute_force(rows):
    kept = []
    by_weight = sorted(gf2.span(rows)[1:], key=int.bit_count)
    for weight in sorted({word.bit_count() for word in by_weight}):
        lighter = gf2.Basis(kept)
        kept += [word for word in by_weight if word.bit_count() == weight and word not in lighter]
    return sorted(kept)


@pytest.mark.parametrize("barred", [None, "_Sums", "_Clusters"])
@pytest.mark.parametrize("seed", range(12))
def test_each_method_lists_the_words_that_lighter_ones_do_not_span(seed, barred, monkeypatch):
    rng = random.Random(seed)
    n = rng.choice([13, 18, 22] if barred == "_Sums" else [13, 22, 70, 150])
    sparse = (rng.getrandbits(n) & rng.getrandbits(n) for _ in range(rng.randint(2, 11)))
    rows = gf2.independent(sparse)
    monkeypatch.setattr(words, "SMALL", 0)
    if barred:
        monkeypatch.setattr(getattr(words, barred), "seconds", lambda *_: math.inf)
    if barred == "_Sums":
        monkeypatch.setattr(words._Clusters, "seconds", lambda *_: 1.0)
    lister = words.LightWords(n, len(rows), lambda: rows, lambda: gf2.kernel(rows, n), 1e6)
    while lister.seconds() < math.inf:
        lister.step(100)
    assert sorted(lister.words) == kept_by_brute_force(rows)


def assert_keeps(tower, group):
    for images in group.generators:
        for rows in (tower.stabilizers, tower.generators):
            assert not gf2.independent(moved(rows, images), rows)


def test_orbits_and_stabilizers():
    tower = tower_of(qcodes.QuadraticFormCode(5))
    group = permutation_symmetry(tower)
    assert group.complete and sorted(map(len, group.orbits())) == [15, 16]
    for orbit in group.orbits():
        fixing = group.stabilizer(orbit[:1])
        assert fixing.order * len(orbit) == group.order and orbit[:1] in fixing.orbits()
    assert_keeps(tower, group)
    assert permutation_symmetry(tower) is group
    assert len(pickle.dumps(tower)) < 5000


def test_the_given_checks_give_a_subgroup_with_no_listing():
    tower = tower_of(qcodes.ToricCode(5))
    group = permutation_symmetry(tower, 0)
    assert (group.order, group.complete) == (200, False)
    assert len(group.elements(200)) == 200 and group.elements(199) is None
    assert permutation_symmetry(tower, 1).complete


def test_a_cyclic_code_past_the_limit_has_its_shift_and_multipliers():
    n, generator = 127, 1
    for polynomial in (0b10000011, 0b10001111, 0b10111001, 0b11110111, 0b10111111, 0b11010101):
        generator = gf2.combine([generator << i for i in range(8)], polynomial)
    tower = Tower(n, (), tuple(generator << i for i in range(n - 42)))
    group = permutation_symmetry(tower, 0.01)
    assert (group.order, group.complete) == (127 * 7, False)
    assert group.stabilizer([0]).order == 7
    assert_keeps(tower, group)


def test_a_reed_muller_code_is_settled_by_the_sets_on_which_it_commutes():
    code = qcodes.ReedMullerTower(2, 3, 7)
    order = random.Random(0).sample(range(128), 128)
    shuffled = CSSCode(*(rows.generator_matrix()[:, order] for rows in code.classical_codes()))
    group = permutation_symmetry(tower_of(shuffled), 1)
    assert group.complete and group.order == 128 * math.prod(128 - 2**i for i in range(7))
