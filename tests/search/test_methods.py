"""The steps of the search, each against enumeration."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

from sage_divcodes import divisor, gates, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.cyclic import cosets, mceliece_level
from sage_divcodes.codes.classes import css_of
from sage_divcodes.optimize.completion import syndromes
from sage_divcodes.optimize.completion.from_above import shrunk, widened
from sage_divcodes.optimize.completion.padding import with_block
from sage_divcodes.optimize.parents.weighted import Weighted
from sage_divcodes.optimize.puncturing import light_dependencies
from sage_divcodes.search import build_code, certify
from sage_divcodes.search.gate_classes import gate_class
from sage_divcodes.search.methods import by_gluing, cyclic_sweep
from sage_divcodes.search.recipes import build_tower, completion_recipe, recipe
from sage_divcodes.search.theorems import z_bound


def total(words):
    return gf2.combine(list(words), gf2.ones(len(words)))


@pytest.mark.parametrize(("bits", "most"), [(6, 0), (6, 2), (9, 3), (12, 4), (15, 3)])
def test_sums_are_those_of_the_subsets(bits, most):
    rng = random.Random(bits)
    columns = [rng.getrandbits(bits) for _ in range(13)]
    subsets = (s for size in range(most + 1) for s in itertools.combinations(columns, size))
    bitmap = syndromes.sums(columns, bits, most)
    listed = syndromes.members(bitmap, np.arange(len(bitmap))).tolist()
    assert listed == sorted(set(map(total, subsets)))
    assert np.flatnonzero(syndromes.holds(bitmap, np.arange(1 << bits))).tolist() == listed


@pytest.mark.parametrize("weight", [2, 3, 4, 5, 6])
def test_columns_in_dependencies(weight):
    rng, sizes = random.Random(weight), set()
    for _ in range(30):
        columns = []
        while len(columns) < 11:
            # High bits make the filter of low bits pass sums that do not match.
            new = rng.getrandbits(weight + 4) << 14
            lighter = (s for k in range(weight - 1) for s in itertools.combinations(columns, k))
            columns += [new] if new not in map(total, lighter) else []
        subsets = itertools.combinations(range(11), weight)
        marked = {i for s in subsets if not total([columns[j] for j in s]) for i in s}
        found = light_dependencies.in_dependencies(np.array(columns), weight, 13)
        assert set(np.flatnonzero(found)) == marked
        sizes.add(len(marked))
    assert len(sizes) > 1


def listed_class(tower, level):
    """Classify from the weight of every word, by finite differences."""
    r, count, modulus = len(tower.stabilizers), len(tower.generators), 2**level
    weights = [word.bit_count() % modulus for word in gf2.span(tower.generators)]
    terms = list(weights)
    for i, s in itertools.product(range(count), range(1 << count)):
        terms[s] -= terms[s ^ 1 << i] if s >> i & 1 else 0
    top = {s for s in range(1, 1 << count) if terms[s] % modulus % (1 << s.bit_count())}
    if not top or any(s & gf2.ones(r) for s in top):
        return None
    k, unit = count - r, weights[1 << r]
    logical = [s << r for s in range(1, 1 << k)]
    if top == {s for s in logical if s.bit_count() == 1}:
        return "T", any(w != unit * (s >> r).bit_count() % modulus for s, w in enumerate(weights))
    if top == {s for s in logical if s.bit_count() <= level}:
        return "parity", any(w != unit * ((s >> r).bit_count() % 2) for s, w in enumerate(weights))
    return "other", any(w != weights[s >> r << r] for s, w in enumerate(weights))


def test_classes_agree_with_the_weights():
    rng, seen = random.Random(0), set()
    pair = recipe("sum", codes=[recipe("quadratic-form", m=4)] * 2)
    sources = [
        qcodes.QuadraticFormCode(5)._tower,
        qcodes.BravyiHaahCode(2)._tower,
        qcodes.BravyiHaahCode(4)._tower,
        qcodes.ReedMullerTower(0, 1, 3)._tower,
        qcodes.SteaneCode()._tower,
        build_tower(pair),
        build_tower(recipe("glued", code=pair, pairs=[[0, 15]])),
    ]
    for source, level, trial in itertools.product(sources, (2, 3, 4), range(6)):
        n, rows, r = source.length, list(source.generators), len(source.stabilizers)
        if trial % 2:  # two equal columns, which only a correction can undo
            rows, n = [row | 3 * rng.getrandbits(1) << n for row in rows], n + 2
        if trial > 3:
            rows[-1] ^= rows[-2]
        tower = Tower(n, tuple(rows[:r]), tuple(rows[r:]))
        assert gate_class(tower, level) == listed_class(tower, level)
        seen.add(gate_class(tower, level))
    assert seen == {None, *itertools.product(("parity", "T", "other"), (False, True))}


@pytest.mark.parametrize(("variables", "level"), [(4, 3), (7, 3), (8, 3), (6, 2), (7, 2), (9, 4)])
def test_parents_have_their_divisor_and_dual_distance(variables, level):
    for parent in by_gluing.first_parents(variables, level):
        n, rows = parent.length, parent.rows()
        assert divisor([gf2.bit_string(row, n) for row in rows]) % 2**level == 0
        if parent.dual_distance <= 8:
            dual = css_of(Tower(n, tuple(rows), ()))
            punctured = qcodes.PuncturedCode(dual, [0])
            assert punctured.minimum_distance("Z") == parent.dual_distance - 1


def test_testing_points_on_the_solver_reaches_a_maximal_set(monkeypatch):
    monkeypatch.setattr(light_dependencies, "MOST_SUMS", 0)
    (found,) = by_gluing.punctured_codes(Weighted(2, [1] * 7), 4, 1, 0.3, random.Random(0))
    assert build_code(found).minimum_distance() == 4
    for point in set(range(128)) - set(found["points"]):
        assert build_code(found | {"points": [*found["points"], point]}).minimum_distance("Z") == 3


@pytest.mark.parametrize("seed", range(4))
def test_gluing_keeps_the_distance_and_the_class(seed):
    (found,) = by_gluing.glued_codes(Weighted(2, [1] * 7), 2, 1, 0.2, random.Random(seed))
    code = build_code(found)
    assert code.length() <= 204 and code.minimum_distance() == 3 and code.is_triorthogonal()


@pytest.mark.parametrize("distance", [2, 3, 4, 5])
def test_shrinking_keeps_c1_and_the_distance(distance):
    rng, core = random.Random(distance), recipe("doubling-chain", distance=5)
    tower = shrunk(build_tower(core), distance, rng)
    for blocks in (1, 2):
        padded = with_block(tower, 4, distance, rng)
        tower = shrunk(widened(padded, 3, rng), distance, rng)
        assert list(gf2.Basis(tower.generators)) == list(gf2.Basis(padded.generators))
        for moved in (padded, tower):
            code = css_of(moved)
            assert len(moved.generators) == 14 + 5 * blocks
            assert code.minimum_distance("Z") >= distance
            action = code.logical_action(gates.transversal("T", moved.length))
            assert action == gates.parity_rotation(code.dimension())
    rebuilt = build_tower(completion_recipe(core, [], 3, tower))
    for part in ("stabilizers", "generators"):
        assert list(gf2.Basis(getattr(rebuilt, part))) == list(gf2.Basis(getattr(tower, part)))


@pytest.mark.parametrize(("length", "level"), [(31, 2), (45, 3), (51, 3), (31, 3), (35, 2)])
def test_cyclic_sweep_misses_no_tower(length, level):
    def closure(leaders, unit=1):
        return frozenset(e * unit % length for orbit in cosets(length, leaders) for e in orbit)

    recipes, complete = cyclic_sweep.towers(length, level, "other")
    units = [unit for unit in range(1, length) if np.gcd(unit, length) == 1]
    swept = {
        (closure(r["zeros"], unit), closure(r["logical_zeros"], unit))
        for r in recipes
        for unit in units
    }
    leaders, expected = [orbit[0] for orbit in cosets(length)[1:]], set()
    for roles in itertools.product(range(3), repeat=len(leaders)):
        inner, rest = ([e for e, role in zip(leaders, roles) if role == i] for i in (1, 2))
        if inner and mceliece_level(length, inner, rest) >= level:
            expected.add((closure(inner), closure([0, *rest])))
    maximal = {(c2, c1) for c2, c1 in expected if not any(a == c2 and b > c1 for a, b in expected)}
    assert complete and swept == maximal != set()


def test_a_cyclic_list_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(cyclic_sweep, "MOST_TESTS", 100)
    assert not cyclic_sweep.towers(127, 3, None)[1]


@pytest.mark.parametrize(
    "source",
    [
        recipe("cyclic", length=85, zeros=[1, 3]),
        recipe("cyclic", length=127, zeros=[5, 15, 25]),
        recipe("dual-bch", m=7, t=2),
        recipe("doubling-chain", distance=7),
        recipe("doubled", code=recipe("quadratic-residue", length=23)),
        recipe(
            "doubled", code=recipe("color", distance=3), base=recipe("doubling-chain", distance=5)
        ),
    ],
)
def test_theorems_give_the_computed_distance(source):
    assert z_bound(source)[0] == build_code(source).minimum_distance("Z")


def test_each_status_of_a_distance(monkeypatch):
    chain = recipe("doubling-chain", distance=9)
    with certify.fixed_limits():
        assert certify.certify(recipe("doubling-chain", distance=7), 3)[4:7] == (7, "exact", "")
        monkeypatch.setattr(certify, "QUICK_SECONDS", 1e-3)
        proved = certify.certify(chain, 3)
        monkeypatch.setattr(certify, "THOROUGH_SECONDS", 1e-3)
        open_ended = certify.certify(recipe("triorthogonal", code=chain), 3)
    assert proved[4:7] == (9, "theorem", "the doubling theorem") and len(proved.witness) == 9
    assert open_ended.status == "bounds" and open_ended.distance < 9 <= len(open_ended.witness)


def test_a_covered_code_costs_no_proof(monkeypatch):
    monkeypatch.setattr(certify, "narrow", None)
    source = recipe("dual-bch", m=7, t=2)
    assert certify.certify(source, 3, lambda code: code.distance > 5) is None


def test_a_hidden_basis_of_t_gates_is_found():
    record = certify.certify(recipe("cyclic", length=93, zeros=[1, 3], logical_zeros=[0, 31]), 3)
    assert record[:5] == ("T", False, 93, 3, 5)
    action = build_code(record.recipe).logical_action(gates.transversal(Fraction(-1, 8), 93))
    assert action == gates.transversal("T", 3)


SMALL = recipe("quadratic-form", m=4)


def nested(depth):
    return recipe("triorthogonal", code=nested(depth - 1)) if depth else SMALL


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("cyclic", "a recipe is a dictionary"),
        ({"construction": "eval"}, "is one of block-sum"),
        ({"construction": ["cyclic"]}, "is one of block-sum"),
        (recipe("cyclic", length=15), "in the cyclic recipe: missing .* 'zeros'"),
        (recipe("cyclic", length="15", zeros=[1]), "must be an integer"),
        (recipe("quadratic-form", m=4, colour=1), "unexpected keyword"),
        (recipe("rows", length=2, stabilizers=["4"], logicals=[]), "at most 2 bits"),
        (recipe("rows", length=2, stabilizers=["-1"], logicals=[]), "hexadecimal"),
        (recipe("rows", length=2, stabilizers=["3"], logicals=["3"]), "dependent"),
        (recipe("reed-muller", order=1, weights=[1] * 40), "at most 12"),
        (recipe("glued", code=SMALL, pairs=[[0, 1], [1, 2]]), "qubit 1 twice"),
        (recipe("glued", code=SMALL, pairs=[[0, 1, 3]]), "is not two qubits"),
        (recipe("sum", codes=[]), "empty"),
        (recipe("triorthogonal", code=recipe("quadratic-form", m=5)), "no triorthogonal basis"),
        (nested(40), "nested more than 32"),
    ],
)
def test_bad_recipes(source, message):
    with pytest.raises(ValueError, match=message):
        build_code(source)
