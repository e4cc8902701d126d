"""Bounds from structure: never above the truth, and tight where the theorems say."""

import itertools
import math
import random

import pytest

from sage_divcodes import CSSCode, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import GF
from sage_divcodes.analysis.distance import BinaryProblem, cyclic_listing
from sage_divcodes.analysis.distance.designed import DesignedDistance
from sage_divcodes.analysis.operations import extended, punctured, shortened, spanned
from sage_divcodes.classical import cyclic
from sage_divcodes.classical.cyclic_bounds import hartmann_tzeng_bound, least_weights, longest_run
from sage_divcodes.classical.weights import coset_weights
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import css_of
from sage_divcodes.families.cyclic_codes import cyclic_tower
from sage_divcodes.families.monomial_codes import monomial_tower


def looked(tower, kind, most=3):
    """The best bound and the lightest witness of the first looks; each witness is checked."""
    problem = BinaryProblem.of(tower, kind)
    method, n = DesignedDistance(problem), tower.length
    lower, upper = 1, math.inf
    for _ in range(most):
        for step in itertools.islice(method.steps(range(1, n + 1), n + 1), 1):
            outcome = step.run(math.inf)
            lower = max(lower, outcome.lower)
            if word := outcome.word:
                assert not gf2.syndrome(problem.checks(), word)
                assert gf2.syndrome(problem.detectors(), word)
                upper = min(upper, word.bit_count())
        if lower == upper:
            break
    return lower, upper


def exact(tower, kind):
    return css_of(tower).minimum_distance(kind, method="macwilliams")


def shuffled(tower, seed=0):
    n = tower.length
    order = random.Random(seed).sample(range(n), n)
    rows = (gf2.select_columns(part, n, order) for part in (tower.stabilizers, tower.logicals))
    return spanned(n, *rows, 0)


@pytest.mark.parametrize("seed", range(60))
def test_the_footprint_is_a_bound_for_any_rows(seed):
    rng = random.Random(seed)
    m = rng.randint(3, 5)
    monomials = sorted(range(2**m), key=lambda i: i.bit_count() + 3 * rng.random())
    k2, k = rng.randint(0, 2**m - 4), rng.randint(1, 3)
    tower = monomial_tower(m, monomials[:k2], monomials[k2 : k2 + k], False)
    if seed % 3 == 0:
        rows = [row ^ rng.getrandbits(2**m) * (rng.random() < 0.1) for row in tower.generators]
        tower = spanned(2**m, rows[:k2], rows[k2:], 0)
    if seed % 4 < 2:
        tower = (punctured, shortened)[seed % 4](tower, [rng.randrange(2**m)])
    for kind in "XZ" if tower.logicals else "":
        assert looked(tower, kind)[0] <= exact(tower, kind)


@pytest.mark.parametrize("seed", range(30))
def test_it_is_tight_for_decreasing_monomial_towers(seed):
    rng = random.Random(seed)
    tops = [[rng.sample(range(5), rng.randint(0, size)) for _ in range(2)] for size in (3, 4)]
    tower = tower_of(qcodes.MonomialCode(5, *tops, punctured=seed % 2, decreasing=True))
    for kind in "XZ" if tower.logicals else "":
        assert looked(tower, kind) == (exact(tower, kind),) * 2


@pytest.mark.parametrize(
    ("orders", "is_punctured", "distances"),
    [
        ((2, 3, 8), False, [32, 8]),
        ((3, 4, 8), False, [16, 16]),
        ((4, 5, 10), False, [32, 32]),
        ((2, 4, 9), False, [32, 8]),
        ((2, 2, 9), True, [127, 7]),
    ],
)
def test_reed_muller_towers_in_any_order(orders, is_punctured, distances):
    tower = tower_of(qcodes.ReedMullerTower(*orders, punctured=is_punctured))
    for code in map(css_of, (tower, shuffled(tower))):
        assert [code.minimum_distance(kind) for kind in "XZ"] == distances


def test_long_towers_of_sage_s_codes():
    from sage.coding import codes_catalog as codes

    code = CSSCode(codes.BinaryReedMullerCode(3, 12), codes.BinaryReedMullerCode(4, 12))
    assert [code.minimum_distance(kind) for kind in "XZ"] == [256, 16]
    code = CSSCode(codes.BinaryReedMullerCode(3, 9), codes.BinaryReedMullerCode(4, 9))
    for position in (0, 77, 511):
        assert [code.punctured(position).minimum_distance(kind) for kind in "XZ"] == [31, 16]
        assert [code.shortened(position).minimum_distance(kind) for kind in "XZ"] == [32, 15]


def test_a_damaged_reed_muller_tower_is_not_taken_on_trust():
    code = qcodes.ReedMullerTower(3, 4, 8)
    light = [int(i in (3, 50, 51, 200, 255)) for i in range(256)]
    assert code.with_more_logicals([light]).minimum_distance("X") == 5


@pytest.mark.parametrize("n", [15, 17, 21, 23, 31, 33, 35, 45, 51, 63, 127])
def test_the_cyclic_bounds_are_bounds(n):
    rng, leaders = random.Random(n), [orbit[0] for orbit in cyclic.cosets(n)]
    for _ in range(12):
        few = rng.sample(leaders, rng.randint(1, min(3, len(leaders) - 1)))
        zeros = few if rng.random() < 0.5 else sorted(set(leaders) - set(few))
        counts = coset_weights(gf2.kernel(cyclic.check_rows(n, zeros), n), n)
        weights = [weight for weight, count in enumerate(counts) if count and weight]
        for parity, bound in enumerate(least_weights(n, zeros)):
            least = min((weight for weight in weights if weight % 2 == parity), default=None)
            assert bound is None if least is None else bound <= least


def test_spaced_runs_beat_the_bch_bound():
    assert (longest_run(17, [1]).size + 1, hartmann_tzeng_bound(17, [1])) == (4, 5)


def test_the_duals_of_bch_codes():
    # Their distances are 112 and 96 at length 255, and 240 and 224 at length 511.
    found = []
    for n, t in itertools.product((255, 511), (2, 3)):
        zeros = set(range(n)) - cyclic.closure(n, range(1, 2 * t))
        found.append(least_weights(n, zeros)[0])
    assert found == [112, 96, 240, 224]


@pytest.mark.parametrize("seed", range(25))
def test_cyclic_towers_and_their_extensions(seed):
    rng = random.Random(seed)
    n = rng.choice([15, 21, 31, 35])
    leaders = [orbit[0] for orbit in cyclic.cosets(n)]
    rng.shuffle(leaders)
    size = rng.randrange(len(leaders))
    tower = cyclic_tower(n, leaders[:size], leaders[size : size + rng.randint(1, 2)])
    tower = extended(tower) if seed % 2 else tower
    for kind in "XZ":
        assert looked(tower, kind, 4)[0] <= exact(tower, kind)


@pytest.mark.parametrize("seed", range(25))
def test_listing_up_to_symmetry(seed, monkeypatch):
    monkeypatch.setattr(cyclic_listing, "LEAST_REST_BITS", 3 if seed % 3 else 17)
    rng = random.Random(seed)
    n = rng.choice([21, 31, 45, 51, 63])
    parts = rng.sample([orbit[0] for orbit in cyclic.cosets(n)], 4)
    size = rng.randrange(4)
    tower = cyclic_tower(n, parts[:size], parts[size:])
    listing = cyclic_listing.CyclicListing(n, parts[:size], parts[size:])
    assert listing.least_weight(False) == exact(tower, "X")
    assert listing.least_weight(True) == exact(extended(tower), "X")
    for variant in (tower, extended(tower)):
        assert looked(variant, "X", 6)[0] == exact(variant, "X")


def test_a_tower_of_dual_bch_codes():
    from sage.coding import codes_catalog as codes

    code = CSSCode(codes.BCHCode(GF(2), 255, 11), codes.BCHCode(GF(2), 255, 9))
    assert code.minimum_distance("Z") == 64


@pytest.mark.parametrize(("n", "inner", "outer"), [(255, 29, 27), (255, 47, 45), (511, 37, 35)])
def test_towers_of_sage_s_bch_codes(n, inner, outer):
    from sage.coding import codes_catalog as codes

    code = CSSCode(codes.BCHCode(GF(2), n, inner), codes.BCHCode(GF(2), n, outer))
    assert code.minimum_distance("X") == code.dual_code().minimum_distance("Z") == outer
    assert code.extended_code().minimum_distance("X") == outer + 1
