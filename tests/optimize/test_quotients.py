"""Punctures and contractions, against brute force on the columns."""

import itertools
import random

import pytest

from sage_divcodes import CSSCode, gates, limits, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.permutations import cycles
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.optimize.overlaps import disjoint_blocks
from sage_divcodes.optimize.puncturing.orbits import punctures, random_orbits
from sage_divcodes.optimize.puncturing.quotients import (
    Quotient,
    quotient_tower,
    restored_tower,
    walk,
)
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.search.methods.by_puncturing import symmetries
from sage_divcodes.search.recipes import build_tower, recipe
from sage_divcodes.search.stock import Stock

FIFTEEN = recipe("cyclic", length=15, zeros=[1])


def has_distance(tower, distance):
    """Match every two halves of a light set, in plain Python."""
    rank = len(tower.stabilizers)
    sums = [{0}]
    for _ in range(distance // 2):
        sums.append(sums[-1] | {total ^ column for total in sums[-1] for column in tower.columns})
    effects = {}
    for total in sums[distance // 2]:
        effects.setdefault(total % 2**rank, set()).add(total)
    return all(effects[total % 2**rank] == {total} for total in sums[(distance - 1) // 2])


def plainly(tower, moves):
    """Make the moves on the columns alone. The rows may then be dependent, which is no matter."""
    columns, rank = list(tower.columns), len(tower.stabilizers)
    for places in moves.pairs:
        vector = gf2.combine(columns, gf2.from_support(places))
        columns = [column ^ vector * bool(column & vector & -vector) for column in columns]
    for index, point in enumerate(moves.points):
        if not (low := (vector := columns[point]) % 2**rank):
            return None
        vector ^= 1 << rank + index
        columns = [column ^ vector * bool(column & low & -low) for column in columns]
    left = [column for place, column in enumerate(columns) if place not in moves.points]
    kept = [column for column in set(left) if column and left.count(column) % 2]
    rows = gf2.transpose(kept, rank + len(moves.points))
    return Tower(len(kept), tuple(rows[:rank]), tuple(rows[rank:]))


def keeps(tower, moves, distance):
    return (code := plainly(tower, moves)) and has_distance(code, distance)


def random_parent(length, rank, seed):
    rng = random.Random(seed)
    return Tower(length, tuple(gf2.independent(rng.getrandbits(length) for _ in range(rank))), ())


@pytest.mark.parametrize(
    ("distance", "length", "rank"),
    [(3, 26, 12), (4, 24, 14), (5, 24, 16), (6, 22, 17), (7, 22, 18), (8, 21, 18), (9, 21, 19)],
)
@pytest.mark.parametrize("seed", range(2))
def test_punctures_keep_the_distance_and_leave_no_point_free(distance, length, rank, seed):
    parent = random_parent(length, rank, seed)
    moves, n = walk(parent, Quotient(), distance, length, 3e-4 * distance**2, seed)
    code = plainly(parent, moves)
    assert n == code.length and has_distance(code, distance)
    for point in set(range(length)) - set(moves.points):
        assert not keeps(parent, Quotient((*moves.points, point)), distance)


@pytest.mark.parametrize("distance", range(3, 10))
def test_contractions_keep_the_distance(distance):
    parent = random_parent(30, 26, distance)
    points = next((p,) for p in range(30) if keeps(parent, Quotient((p,)), distance))
    moves, n = walk(parent, Quotient(points), distance, 1, 0.02, 1)
    code = plainly(parent, moves)
    assert moves.pairs and n == code.length < 29
    assert has_distance(code, distance)


@pytest.mark.parametrize("distance", [6, 7])
def test_a_sampled_walk_is_right(distance):
    parent = build_tower(recipe("group-parent", orders=223, leaders=[1]))
    moves = punctures(parent, distance, 99, 0.01, random.Random(0))
    assert len(moves.points) >= 4 and not light_logical(
        quotient_tower(parent, moves), "Z", distance
    )


def test_punctures_by_orbits_are_invariant():
    source = recipe("group-parent", orders=255, leaders=[21, 23, 55, 63, 127])
    (frobenius, *_), parent = symmetries(source, random.Random(0)), build_tower(source)
    moves, _ = walk(parent, Quotient(), 5, 99, 0.03, 0, cycles(frobenius))
    assert len(moves.points) >= 8 and {frobenius[p] for p in moves.points} == set(moves.points)
    assert has_distance(quotient_tower(parent, moves), 5)


@pytest.mark.parametrize("weights", [[1] * 7, [1, 1, 1, 1, 2, 2, 3]])
def test_the_symmetries_of_a_weighted_parent_keep_it(weights):
    source, rng = (
        recipe("reed-muller", order=(sum(weights) - 1) // 3, weights=weights),
        random.Random(1),
    )
    rows, generators = build_tower(source).stabilizers, symmetries(source, rng)
    for images in generators:
        assert gf2.rank([*rows, *gf2.select_columns(rows, 128, images)]) == len(rows)
    orbits = random_orbits(generators, rng)
    assert sorted(itertools.chain(*orbits)) == list(range(128)) and len(orbits) <= 80


def test_a_restored_code_punctures_back_and_sums_stay_flat():
    tower = build_tower(FIFTEEN)
    assert quotient_tower(restored_tower(tower), Quotient((15,))).columns == tower.columns
    stock = Stock.of(FIFTEEN).beside(Stock.of(FIFTEEN))
    stock = stock._replace(moves=stock.moves._replace(pairs=((0, 16),)))
    again = Stock.of(recipe("sum", codes=[stock.recipe(), FIFTEEN]))
    assert len(again.parents) == 3 and len(again.tower().stabilizers) == 11
    code = build_tower(again.recipe())
    assert (code.length, disjoint_blocks(code)) == (43, "T") and has_distance(code, 3)


def test_contraction_keeps_the_gate_and_proves_the_distance():
    code = qcodes.doubling_chain(5).code
    short = qcodes.contraction(code.direct_sum(code), effort=0.05)
    assert (
        short.length() <= 82 and short.minimum_distance() == 5 and has_distance(tower_of(short), 5)
    )
    assert (
        short.clifford_correction(gates.transversal("T", short.length()), gates.transversal("T", 2))
        is not None
    )
    assert short == qcodes.contraction(code.direct_sum(code), effort=0.05)
    assert qcodes.contraction(code, 4, effort=0.01).length() == 48


def test_contraction_keeps_the_x_distance_too():
    code = qcodes.SteaneCode().direct_sum(qcodes.SurfaceCode(5), qcodes.ShorCode())
    short = qcodes.contraction(code, effort=0.01)
    assert short.dimension() == 3 and short.minimum_distance() >= 3


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"distance": 4}, ValueError, "no distance 4 to keep"),
        ({"distance": 10}, ValueError, "at most 9"),
        ({"distance": 3, "pairs": []}, ValueError, "not both"),
        ({"pairs": [0, 1]}, TypeError, "list of pairs"),
        ({"pairs": [(0, 1, 2)]}, ValueError, "two qubits"),
        ({"pairs": [(0, 15)]}, ValueError, "15"),
        ({"pairs": [(0, 1), (0, 1)]}, ValueError, "no X-stabilizer is left"),
        ({"code": qcodes.FiveQubitCode()}, TypeError, "must be a CSSCode"),
        ({"code": CSSCode([], ["11"], y="10")}, ValueError, "y = 0"),
        ({"effort": 1e4}, BudgetError, "contracting at distance 3"),
    ],
)
def test_bad_contractions(options, error, message):
    with limits(seconds=60), pytest.raises(error, match=message):
        qcodes.contraction(**{"code": qcodes.FifteenQubitCode(), **options})
