"""Growing C1, shrinking C2 and padding, against exhaustive search on short codes."""

import itertools
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import pytest

from sage_divcodes import (
    BudgetError,
    CSSCode,
    DiagonalGate,
    NotPreservedError,
    divisor,
    gates,
    qcodes,
)
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import to_matrix
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import css_of
from sage_divcodes.optimize import congruences
from sage_divcodes.optimize.completion import from_above, holes
from sage_divcodes.optimize.completion.from_above import widest_tower
from sage_divcodes.optimize.completion.from_below import completed_tower
from sage_divcodes.optimize.completion.padding import filler

N = 9


def random_gate(rng):
    modulus = 2 ** rng.randint(1, 3)
    terms = {(q,): Fraction(rng.choice([1, 1, -1, 2]), modulus) for q in range(N)}
    for _ in range(rng.randint(0, 2)):
        terms[tuple(sorted(rng.sample(range(N), rng.randint(2, 3))))] = Fraction(1, 2)
    gate = DiagonalGate(N, terms)
    return gate, [gate._polynomial.at(word) for word in range(1 << N)]


def cosets(phases, stabilizers, logicals, shift):
    return [{phases[w] for w in gf2.span(stabilizers, c)} for c in gf2.span(logicals, shift)]


def z_distance(stabilizers, logicals, length=N):
    words = gf2.span(gf2.kernel(stabilizers, length))
    return min((w.bit_count() for w in words if gf2.syndrome(logicals, w)), default=length + 1)


def x_distance(stabilizers, logicals):
    words = gf2.span([*stabilizers, *logicals])[1 << len(stabilizers) :]
    return min(map(int.bit_count, words))


@pytest.mark.parametrize("seed", range(60))
def test_no_word_can_be_added(seed):
    rng = random.Random(seed)
    (gate, phases), shift, inner = random_gate(rng), rng.getrandbits(N) * (seed % 2), []
    for word in rng.sample(range(1 << N), 60):
        trial = gf2.independent([*inner, word])
        if len(trial) <= 1 + seed % 3 and len(cosets(phases, trial, [], shift)[0]) == 1:
            inner = trial
    distance = rng.randint(1, 2)
    start = css_of(Tower(N, tuple(inner), (), shift))
    grown = qcodes.CompletedCode(start, gate, z_distance=distance, seed=seed)._tower

    def allowed(logicals):
        constant = all(len(found) == 1 for found in cosets(phases, inner, logicals, shift))
        return constant and z_distance(inner, logicals) >= distance

    assert gf2.rank(grown.generators) == len(grown.generators)
    assert allowed(grown.logicals)
    outside = gf2.span(gf2.independent([1 << q for q in range(N)], grown.generators))[1:]
    assert not any(allowed([*grown.logicals, word]) for word in outside)


@pytest.mark.parametrize("seed", range(12))
def test_no_word_can_be_added_under_the_parity_gate(seed):
    n, level = 15, 2 + seed % 2
    phase, simplex = Fraction(1, 2**level), qcodes.QuadraticFormCode(4)._tower
    start = css_of(Tower(n, simplex.stabilizers[: seed % 3], simplex.logicals))
    gate = gates.transversal(-phase, n)
    code = qcodes.CompletedCode(start, gate, parity=True, seed=seed)
    assert code.logical_action(gate) == gates.parity_rotation(code.dimension(), phase)
    rows = code._tower.generators
    inside = gf2.span(rows)
    for word in gf2.span(gf2.independent([1 << q for q in range(n)], rows))[1:]:
        assert any(-(word ^ c).bit_count() % 2**level > 1 for c in inside)


@pytest.mark.parametrize("seed", range(12))
def test_congruences_list_every_solution(seed, monkeypatch):
    monkeypatch.setattr(congruences, "INNER", 4)
    rng = random.Random(seed)
    system = [
        congruences.Congruence(tuple(rng.getrandbits(20) for _ in range(rng.randint(2, 3))))
        for _ in range(rng.randint(1, 4))
    ]
    rows = gf2.independent(rng.getrandbits(20) for _ in range(13))
    space = congruences.orthogonal_part(rows, [c.planes[0] for c in system])

    def solves(word, planes):
        return (
            sum((word & p).bit_count() << i for i, p in enumerate(planes)) % 2 ** len(planes) == 0
        )

    expected = [w for w in gf2.span(rows)[1:] if all(solves(w, c.planes) for c in system)]
    batches = congruences.Solutions(space, system, 20, rng).batches()
    assert sorted(itertools.chain.from_iterable(batches)) == sorted(expected)


def test_completion_recovers_the_quadratic_forms_and_passes_them():
    for m, t, k in ((7, 2, 15), (8, 3, 34)):
        gate = gates.transversal("Tdg", 2**m - 1)
        code = qcodes.CompletedCode(qcodes.DualBCHCode(m, t).x_stabilizers(), gate, parity=True)
        assert (code.dimension(), code.minimum_distance()) == (k, 2 * t + 1)
        assert code.logical_action(gate) == gates.parity_rotation(k)


def test_seeds_and_early_stops():
    start, gate = qcodes.QuadraticFormCode(6, k=1), gates.transversal("Tdg", 63)
    first, again, other = (qcodes.CompletedCode(start, gate, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert qcodes.CompletedCode(start, gate, seed=1, k=4).x_logicals() == first.x_logicals()[:4]
    assert qcodes.ShrunkCode(qcodes.doubling_chain(7).code, 7, k=2).dimension() == 2


def test_a_completion_that_is_not_shown_maximal_is_refused(monkeypatch):
    start, gate = qcodes.CyclicCode(89, [1]), gates.transversal("Tdg", 89)
    k = qcodes.CompletedCode(start, gate).dimension()
    monkeypatch.setattr(congruences, "INNER", 1)
    monkeypatch.setattr(congruences.Solutions, "batch_seconds", lambda self: 1000)
    with pytest.raises(BudgetError, match="not whether one more can be added"):
        qcodes.CompletedCode(start, gate)
    assert not completed_tower(start._tower, gate._polynomial).maximal
    assert qcodes.CompletedCode(start, gate, k=1).dimension() == 1 < k


@pytest.mark.parametrize("seed", range(30))
def test_the_widest_c2_is_every_period_of_the_gate(seed):
    rng = random.Random(seed)
    gate, phases = random_gate(rng)
    rows = gf2.independent(rng.getrandbits(N) for _ in range(rng.randint(2, 4)))
    words = gf2.span(rows)
    periods = {s for s in words if all(phases[c ^ s] == phases[c] for c in words)}
    tower = widest_tower(rows, gate._polynomial)
    assert set(gf2.span(tower.stabilizers)) == periods
    assert sorted(gf2.span(tower.generators)) == sorted(words)


@pytest.mark.parametrize("seed", range(30))
def test_no_stabilizer_can_be_freed(seed):
    rng, n, distance = random.Random(seed), 12, 2 + seed % 2
    rows = gf2.independent(rng.getrandbits(n) for _ in range(7))
    tower = qcodes.ShrunkCode(to_matrix(rows, n), distance, seed=seed)._tower
    assert list(gf2.Basis(tower.generators)) == list(gf2.Basis(rows))

    def reaches(stabilizers):
        logicals = gf2.independent(rows, stabilizers)
        if not logicals:
            return True
        return (
            min(x_distance(stabilizers, logicals), z_distance(stabilizers, logicals, n)) >= distance
        )

    assert reaches(tower.stabilizers)
    r = len(tower.stabilizers)
    for check in range(1, 1 << r):
        assert not reaches([gf2.combine(tower.stabilizers, x) for x in gf2.kernel([check], r)])


@pytest.mark.parametrize("find", [holes.best_hole, holes.sampled_hole])
def test_holes(find):
    rng, outcomes = random.Random(5), set()
    for _ in range(60):
        columns, radius = [rng.getrandbits(8) for _ in range(12)], rng.randint(0, 4)
        ball = {0}
        for _ in range(radius):
            ball |= {word ^ column for word in ball for column in columns}
        free = set(range(16)) - ball
        hole = find(columns, 8, radius, 16, rng)
        assert hole in (free or {0})
        outcomes.add(bool(free))
    assert outcomes == {True, False}


@pytest.mark.parametrize("level", [2, 3])
def test_filler(level):
    for room in range(40):
        tower = filler(room, level)
        assert room - 2**level < tower.length <= room
        assert gf2.rank(tower.stabilizers) == len(tower.stabilizers)
        assert divisor(to_matrix(tower.stabilizers, tower.length)) % 2**level == 0
    assert [len(filler(room, 3).stabilizers) for room in (7, 8, 12, 14, 15, 16)] == [
        0,
        1,
        2,
        3,
        4,
        5,
    ]


def lighter_z_logical(code, distance):
    """Match sums of columns by syndrome, apart from the package's solver."""
    tower, seen = code._tower, {}
    mask = gf2.ones(len(tower.stabilizers))
    sums = {0}
    for _ in range(distance // 2):
        sums |= {word ^ column for word in sums for column in tower.columns}
    return any(seen.setdefault(word & mask, word) != word for word in sums)


@pytest.mark.parametrize(
    ("n", "k", "d"),
    [
        (65, 5, 5),
        (127, 20, 5),
        (95, 3, 7),
        (127, 10, 7),
        pytest.param(81, 10, 5, marks=pytest.mark.slow),
        pytest.param(97, 14, 5, marks=pytest.mark.slow),
        pytest.param(113, 18, 5, marks=pytest.mark.slow),
        pytest.param(111, 7, 7, marks=pytest.mark.slow),
        pytest.param(255, 54, 5, marks=pytest.mark.slow),
        pytest.param(255, 42, 7, marks=pytest.mark.slow),
    ],
)
def test_padding(n, k, d):
    code, gate = qcodes.padding(qcodes.doubling_chain(d), n, d)
    assert (code.length(), code.dimension(), code.minimum_distance()) == (n, k, d)
    assert not lighter_z_logical(code, d)
    assert gate == gates.transversal("T" if d == 5 else "Tdg", n)
    assert code.logical_action(gate) == gates.parity_rotation(k)


def test_the_check_on_padding_can_fail():
    assert lighter_z_logical(qcodes.BlockSumCode(3), 5)


def test_padding_at_another_level():
    code, gate = qcodes.padding(qcodes.SteaneCode(), 23, 3, level=2)
    assert code.dimension() > 1
    assert code.minimum_distance() == 3
    assert code.logical_action(gate) == gates.parity_rotation(code.dimension(), "S")


def test_work_past_the_budget_stops(monkeypatch):
    with pytest.raises(BudgetError, match="growing a code of length 16383"):
        qcodes.CompletedCode(qcodes.QuadraticFormCode(14, k=1), gates.transversal("Tdg", 16383))
    monkeypatch.setattr(from_above, "time", SimpleNamespace(monotonic=lambda: -math.inf))
    with pytest.raises(BudgetError, match="pass k=1 to stop there"):
        qcodes.ShrunkCode(qcodes.SteaneCode(), 1)


def test_bad_input():
    steane, s, t = qcodes.SteaneCode(), gates.transversal("S", 7), gates.transversal("T", 7)
    for call in (
        lambda: qcodes.CompletedCode(steane, t),
        lambda: qcodes.ShrunkCode(steane, 2, gate=t),
    ):
        with pytest.raises(NotPreservedError):
            call()
    two = CSSCode.from_generators([[0, 0]], ["10", "01"])
    for call, message in [
        (lambda: qcodes.CompletedCode(steane, gates.transversal("S", 8)), "acts on 8 qubits"),
        (lambda: qcodes.CompletedCode(steane, None), "expected a DiagonalGate"),
        (lambda: qcodes.CompletedCode(steane, s, z_distance=4), "Z logical of weight 3"),
        (lambda: qcodes.CompletedCode(steane, s, k=0), "at least 1"),
        (lambda: qcodes.CompletedCode(["111"], gates.transversal(1 / 3, 3)), "not dyadic"),
        (
            lambda: qcodes.CompletedCode(two, gates.transversal("T", 2), parity=True),
            "parity rotation",
        ),
        (lambda: qcodes.ShrunkCode(steane, 4), "no distance 4 to keep"),
        (lambda: qcodes.padding(qcodes.QuadraticFormCode(4), 63, 5), "no distance 5 to keep"),
        (lambda: qcodes.padding(qcodes.QuadraticFormCode(4), 14, 3), "at least 15"),
        (lambda: qcodes.padding(steane, 63, 3), "base is not preserved"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            call()
