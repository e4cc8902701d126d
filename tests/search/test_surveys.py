"""Surveys, against brute force over all pairs of codes, and against Sage's codes."""

import itertools
import math
import pickle

import pytest

from sage_divcodes import BudgetError, CSSCode, gates, limits, qcodes
from sage_divcodes.algebra.sagemath import GF
from sage_divcodes.search.surveys.survey import survey_towers


@pytest.fixture(scope="module")
def codes():
    from sage.coding import codes_catalog

    return codes_catalog


def spans(code):
    return tuple(c.generator_matrix().row_space() for c in code.classical_codes())


def test_the_numbers_of_towers():
    cyclic = {15: 1, 21: 0, 31: 1, 45: 6, 51: 1, 63: 34, 85: 8, 93: 55, 105: 264, 127: 175}
    assert {n: len(survey_towers("cyclic", n)) for n in cyclic} == cyclic
    assert [len(survey_towers("monomial", n)) for n in (8, 16, 32, 64)] == [3, 27, 318, 8784]


@pytest.mark.parametrize("length", [7, 8, 15, 16, 21, 22])
def test_cyclic_towers_by_brute_force(length):
    n = length - 1 + length % 2
    cosets = [frozenset(map(int, coset)) for coset in qcodes.cyclotomic_cosets(n)]
    units = [unit for unit in range(1, n) if math.gcd(unit, n) == 1]
    classes = {}
    for roles in itertools.product(range(3), repeat=len(cosets)):
        parts = [[e for c, role in zip(cosets, roles) if role == i for e in c] for i in (1, 2)]
        if all(parts):
            code = qcodes.CyclicCode(n, *parts)
            key = min(tuple(tuple(sorted(e * u % n for e in p)) for p in parts) for u in units)
            classes[key] = code if n == length else code.extended_code()

    def summary(code):
        return code.x_stabilizers().nrows(), code.dimension(), code.coset_divisor()

    family = "cyclic" if n == length else "extended-cyclic"
    for level in (1, 2, 3, 4):
        expected = [code for code in classes.values() if code.coset_divisor() % 2**level == 0]
        survey = survey_towers(family, length, level)
        assert sorted(map(summary, survey)) == sorted(map(summary, expected))


def decreasing_sets(m):
    """Every nonempty decreasing set, straight from the definition of the order."""
    monomials = [c for d in range(m + 1) for c in itertools.combinations(range(m), d)]

    def is_below(a, b):
        return len(a) <= len(b) and all(i <= j for i, j in zip(a[::-1], b[::-1]))

    sets = [frozenset()]
    for monomial in sorted(monomials, key=lambda c: sum(2**i for i in c)):
        below = {other for other in monomials if is_below(other, monomial)} - {monomial}
        sets += [members | {monomial} for members in sets if below <= members]
    return sets[1:]


@pytest.mark.parametrize(
    "length", [2, 3, 4, 7, 8, 15, 16, pytest.param(32, marks=pytest.mark.slow)]
)
def test_monomial_towers_by_brute_force(length):
    m, punctured = (length - 1).bit_length(), length % 2 == 1
    towers = {}
    for c2, c1 in itertools.product(decreasing_sets(m), repeat=2):
        c2 = c2 - {()} if punctured else c2
        if c2 and c2 < c1 and len(c1) <= length:
            code = qcodes.MonomialCode(m, c2, c1 - c2, punctured=punctured)
            towers[c2, c1] = code, code.coset_divisor(), code.minimum_distance()
    for level, distance in itertools.product(range(1, 6), (1, 2, 3, 4, 5, 40)):
        kept = {
            pair: code
            for pair, (code, divisor, least) in towers.items()
            if divisor % 2**level == 0 and least >= distance
        }
        maximal = [kept[a, b] for a, b in kept if not any(a == c and b < d for c, d in kept)]
        for flag, expected in ((False, kept.values()), (True, maximal)):
            survey = survey_towers("monomial", length, level, distance=distance, maximal=flag)
            assert len(survey) == len(expected) and set(survey) == set(expected)


def test_monomial_towers_of_length_128():
    assert len(survey_towers("monomial", 128, distance=4, maximal=True)) == 7831
    (code,) = survey_towers("monomial", 127, distance=7)
    assert code.has_same_space(qcodes.ReedMullerTower(2, 2, 7, punctured=True))


@pytest.mark.slow
def test_the_pace_refuses_too_many_maximal_towers():
    with limits(seconds=60), pytest.raises(BudgetError, match=r"an estimated.*pass a higher dist"):
        survey_towers("monomial", 256, maximal=True)


def is_inside(first, second):
    return first[0] == second[0] and first[1] != second[1] and first[1].is_subspace(second[1])


@pytest.mark.parametrize(
    ("family", "length", "level", "distance"),
    [
        ("cyclic", 45, 2, 3),
        ("extended-cyclic", 32, 2, 4),
        ("bch", 31, 2, 5),
        ("monomial", 16, 2, 4),
        ("monomial", 15, 2, 3),
    ],
)
def test_the_filters(family, length, level, distance):
    far = [Q for Q in survey_towers(family, length, level) if Q.minimum_distance() >= distance]
    assert list(survey_towers(family, length, level, distance=distance)) == far != []
    maximal = list(survey_towers(family, length, level, distance=distance, maximal=True))
    every = [spans(code) for code in far]
    uncovered = [Q for Q, own in zip(far, every) if not any(is_inside(own, o) for o in every)]
    # A tower may also lie under the image of a listed one by a multiplier.
    assert maximal == uncovered if family == "monomial" else set(maximal) <= set(uncovered)
    assert {spans(code)[0] for code in maximal} == {own[0] for own in every}
    assert max(Q.dimension() for Q in maximal) == max(Q.dimension() for Q in far)


@pytest.mark.parametrize(
    ("family", "length", "level"),
    [
        ("cyclic", 63, 3),
        ("cyclic", 21, 2),
        ("extended-cyclic", 16, 2),
        ("bch", 63, 3),
        ("bch", 32, 3),
        ("monomial", 16, 3),
        ("monomial", 15, 2),
    ],
)
def test_each_row_rebuilds_its_tower(codes, family, length, level):
    survey = survey_towers(family, length, level)
    n = length - 1 + length % 2

    def extended(code):
        return code if n == length else code.extended_code()

    def named(name):
        arguments = [*map(int, name[name.index("(") + 1 : -1].split(",")), 1]
        code = codes.BCHCode(GF(2), n, arguments[0], offset=arguments[1])
        return extended(code.dual_code() if name.startswith("dual") else code)

    for code, row in zip(survey, survey.table().values(), strict=True):
        *definition, qubits, k, x_distance, z_distance, divisor, gate = row
        if family == "monomial":
            rebuilt = qcodes.MonomialCode(4, *definition, punctured=length < 16, decreasing=True)
        else:
            cyclic = (codes.CyclicCode(field=GF(2), length=n, D=D) for D in definition[-2:])
            rebuilt = CSSCode(*map(extended, cyclic))
        assert rebuilt.has_same_space(code)
        assert family != "bch" or CSSCode(*map(named, definition[:2])).has_same_space(code)
        assert (qubits, k, divisor) == (length, rebuilt.dimension(), rebuilt.coset_divisor())
        exact = [rebuilt.minimum_distance(kind, method="macwilliams") for kind in "XZ"]
        assert [x_distance, z_distance] == exact
        rotation = gates.transversal(1 / 2 ** code.highest_uniform_level(), length)
        assert gate == code.logical_action(rotation)


def test_a_distance_that_is_not_settled_is_given_as_bounds():
    table = survey_towers("bch", 255, 2)[-3:].table(time_limit=0.01)
    assert any(".." in row[6] + row[7] for row in table.rows) and "bounds" in table.notes[-1]


def test_a_survey_is_a_sequence():
    survey = survey_towers("cyclic", 63)
    assert survey[-1] == list(survey)[33] and list(survey[2:4]) == [survey[2], survey[3]]
    assert survey[5] in survey and list(pickle.loads(pickle.dumps(survey))) == list(survey)
    assert survey_towers("cyclic", 21).table().rows == []
    with pytest.raises(IndexError, match="no tower 34"):
        survey[34]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("goppa", 63), "the families are cyclic"),
        (("cyclic", 64), "extended-cyclic"),
        (("extended-cyclic", 63), "ask for 64"),
        (("monomial", 20), "2\\^m"),
        (("cyclic", 63, 0), "the level"),
        ((63, "cyclic"), "the family comes first"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        survey_towers(*arguments)


@pytest.mark.parametrize(("family", "length"), [("cyclic", 1023), ("monomial", 512)])
def test_a_hopeless_survey_is_refused(family, length):
    with pytest.raises(BudgetError, match="this survey needs"):
        survey_towers(family, length)


@pytest.mark.slow
def test_length_255():
    assert len(survey_towers("cyclic", 255, maximal=True)) < len(survey_towers("cyclic", 255))
    far = survey_towers("cyclic", 255, distance=7)
    assert all(code.minimum_distance("Z") >= 7 for code in far[::40]) and len(far)
