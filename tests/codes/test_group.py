"""Gate groups, Theorem 5 and Clifford corrections, against brute force over all phases."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from shared import reference_code, reference_entries

from sage_divcodes import BudgetError, CSSCode, DiagonalGate, gates, limits, qcodes


def brute_force(code, level, blocks):
    """Return the logical phase table of each assignment of phases that preserves the code."""
    n = int(code.length())
    keys = {(q,) for q in range(n)} | {
        key
        for block in blocks
        for size in range(2, level + 1)
        for key in itertools.combinations(block, size)
    }
    states = np.abs(oracle.encoder(code)) > 1e-9
    cosets = np.array([np.array(oracle.words(n))[column] for column in states.T])
    tables = np.zeros((1, *cosets.shape[:2]), dtype=np.int8)
    for key in sorted(keys):
        values = cosets[..., list(key)].all(axis=-1).astype(np.int8)
        steps = range(0, 2**level, 2 ** (len(key) - 1))
        tables = np.concatenate([(tables + step * values) % 2**level for step in steps])
    good = tables[(tables == tables[..., :1]).all(axis=(1, 2))][..., 0]
    return (good - good[:, :1]) % 2**level


def numerators(gate, level):
    return tuple(int(phase * 2**level) for phase in gate.phases())


@settings(max_examples=80)
@given(oracle.seeds)
def test_the_group_is_that_of_brute_force(rng):
    level = rng.randint(1, 4)
    n = rng.randint(2, [7, 5, 4, 3][level - 1])
    code = oracle.random_code(rng, n)
    widest, most = min(n, 3 - level // 4), 2 - level // 3
    blocks = [
        sorted(rng.sample(range(n), rng.randint(2, widest))) for _ in range(rng.randint(0, most))
    ]
    physical, group = brute_force(code, level, blocks), code.transversal_gates(level, blocks)
    logical, k = set(map(tuple, np.unique(physical, axis=0).tolist())), int(code.dimension())
    assert (group.order(), group.physical_order()) == (len(logical), len(physical))
    assert math.prod(group.invariants()) == len(logical)
    for exponent in range(level):
        killed = sum(not any(p << exponent & 2**level - 1 for p in row) for row in logical)
        assert killed == math.prod(min(order, 2**exponent) for order in group.invariants())
    listed = [numerators(gate, level) for gate in itertools.islice(group, 300)]
    assert len(set(listed)) == len(listed) == min(300, len(logical)) and set(listed) <= logical
    for (gate, realization), order in zip(group.pairs(), group.invariants()):
        assert code.logical_action(realization) == gate
        assert gate**order == DiagonalGate(k) != gate ** (order // 2)
    orders = [max(p.denominator() for p in U.terms().values()) for U in group.identities()]
    assert math.prod(orders) * len(logical) == len(physical)
    assert all(code.is_oblivious_to(U) for U in group.identities())
    for row in rng.sample(sorted(logical), min(3, len(logical))):
        target = DiagonalGate.from_phases(Fraction(p, 2**level) for p in row)
        gate = group.realize(target)
        assert gate.level() <= level
        assert all(len(key) == 1 or any({*key} <= {*b} for b in blocks) for key in gate.terms())
        entries = oracle.diagonal(oracle.terms_of(gate), n)
        assert np.allclose(
            oracle.induced(code, entries), oracle.diagonal(oracle.terms_of(target), k)
        )
    other = DiagonalGate(k, oracle.random_terms(rng, k, denominators=[2**level]))
    assert (other in group) == (numerators(other, level) in logical)


@pytest.mark.parametrize("entry", reference_entries("log2_logical_order_level_3"))
def test_reference_orders_and_generators(entry):
    code = reference_code(entry)
    group = code.transversal_gates(3)
    assert group.order() == 2 ** entry["log2_logical_order_level_3"]
    assert all(code.logical_action(physical) == gate for gate, physical in group.pairs())


@pytest.mark.parametrize(
    ("code", "level", "block", "target"),
    [
        (qcodes.MorphedSteaneCode(), 2, (3, 4), "S"),
        (qcodes.MorphedReedMullerCode(), 3, (7, 8, 9), "T"),
    ],
)
def test_the_mixed_gates_are_found_from_their_blocks(code, level, block, target):
    target = gates.transversal(target, 1)
    assert target not in code.transversal_gates(level)
    gate = code.transversal_gates(level, [block]).realize(target)
    assert code.logical_action(gate) == target and block in gate.terms()
    assert code.fault_distance(gate) == code.fault_distance(gate, "Z") == 2


def test_ccz_across_three_blocks_is_found_uniform():
    one = qcodes.QuadraticFormCode(4)
    group = one.direct_sum(one, one).transversal_gates(3, [(q, q + 15, q + 30) for q in range(15)])
    assert group.realize(gates.across_blocks("CCZ", 1)) == gates.across_blocks("CCZ", 15)
    assert group.order() == 8**3 * 4**3 * 2


def test_fine_levels_use_wide_integers():
    code = CSSCode.from_generators(["11110"], ["11001"], y="10101")
    group, target = code.transversal_gates(40), gates.transversal(Fraction(3, 2**40), 1)
    assert group.invariants() == (2**40,) and code.logical_action(group.realize(target)) == target
    assert all(code.logical_action(physical) == gate for gate, physical in group.pairs())


def test_the_table_puts_non_clifford_generators_first():
    levels = [
        int(row[0]) for row in qcodes.ReedMullerTower(0, 1, 3).transversal_gates().table().rows
    ]
    assert levels == [3, 2, 2, 2, 1, 1, 1]


def test_a_huge_ansatz_is_refused():
    with pytest.raises(BudgetError, match="angles at level 3"):
        qcodes.QuadraticFormCode(8).transversal_gates(3, [range(255)])


@given(oracle.seeds)
def test_theorem_five_against_state_vectors(rng):
    n = rng.randint(1, 6)
    code = oracle.random_code(rng, n)
    k = int(code.dimension())
    terms = oracle.random_terms(rng, k)
    constraints = code.diagonal_constraints(DiagonalGate(k, terms))
    entries = oracle.diagonal(oracle.terms_of(constraints.solution()), n)
    assert np.allclose(oracle.induced(code, entries), oracle.diagonal(terms, k))
    assert constraints.free_entries() == (np.abs(oracle.encoder(code)).sum(axis=1) < 1e-9).sum()
    required = [constraints.phase(word) for word in oracle.words(n)]
    assert dict(constraints) == {
        format(i, f"0{n}b"): p for i, p in enumerate(required) if p is not None
    }
    filled = DiagonalGate.from_phases(
        Fraction(rng.randrange(7), 7) if p is None else p for p in required
    )
    assert filled in constraints
    assert np.allclose(
        oracle.induced(code, oracle.diagonal(oracle.terms_of(filled), n)), oracle.diagonal(terms, k)
    )


def test_clifford_corrections_against_brute_force():
    kinds = []
    for seed in range(150):
        rng, n = random.Random(seed), 4
        code = oracle.random_code(rng, n)
        terms = oracle.random_terms(rng, n, denominators=rng.choice([(2,), (2,), (2, 4, 8)]))
        gate, words = DiagonalGate(n, terms), np.array(oracle.words(n))
        pairs = np.array(
            [words[:, i] * words[:, j] for i, j in itertools.combinations(range(n), 2)]
        )
        singles = np.array(list(itertools.product(range(4), repeat=n))) @ words.T * 2
        cliffords = (np.array(oracle.words(6)) @ pairs * 4)[:, None] + singles
        phases = (cliffords + [int(oracle.phase(terms, word) * 8) for word in words]) % 8
        works = np.all(
            [np.ptp(phases[..., np.abs(s) > 1e-9], axis=-1) == 0 for s in oracle.encoder(code).T],
            axis=0,
        )
        correction = code.clifford_correction(gate)
        kinds.append("S" if works[0].any() else "CZ" if works.any() else None)
        if kinds[-1] is None:
            assert correction is None
        else:
            assert correction.level() <= 2 and code.is_preserved_by(gate * correction)
            assert any(len(key) == 2 for key in correction.terms()) == (kinds[-1] == "CZ")
    assert min(kinds.count(kind) for kind in ("S", "CZ", None)) >= 5


@pytest.mark.parametrize("name", ["52-1-4", "49-1-5", "28-2-3", "35-2-3", "48-3-4"])
def test_protocols_get_a_clifford_correction(name):
    code = reference_code(f"protocol-{name}")
    gate = gates.transversal("T", code.length())
    correction = code.clifford_correction(gate)
    assert correction.level() <= 2
    logical = code.logical_action(gate * correction)
    assert logical.level() == 3
    exact = code.clifford_correction(
        gate, target=logical * gates.transversal("S", code.dimension())
    )
    assert code.logical_action(gate * exact) == logical * gates.transversal("S", code.dimension())


def triorthogonal(stabilizers, logicals):
    rows = np.array([*stabilizers, *logicals], dtype=int)
    overlaps = np.einsum("an,bn,cn->abc", rows, rows, rows) % 2
    return np.argwhere(overlaps).tolist() == [[i] * 3 for i in range(len(stabilizers), len(rows))]


def test_triorthogonality_against_every_logical_basis():
    answers = []
    for seed in range(80):
        rng = random.Random(seed)
        n = rng.randint(3, 8)
        code = oracle.random_css(rng, n, stabilizers=int(seed % 4 == 0), logicals=rng.randint(1, 3))
        if not code.dimension():
            continue
        stabilizers = code.x_stabilizers().rows()
        bases = itertools.combinations(oracle.span(code.x_logicals(), n), int(code.dimension()))
        answers.append(any(triorthogonal(stabilizers, basis) for basis in bases))
        assert code.is_triorthogonal() == answers[-1]
        assert not answers[-1] or triorthogonal(stabilizers, code.triorthogonal_logicals().rows())
    assert 10 < sum(answers) < len(answers) - 10


def test_sages_names_for_a_finite_group():
    group = qcodes.QuadraticFormCode(5).transversal_gates()
    listed = group.list()
    assert len(set(listed)) == group.cardinality() == 128
    drawn = [group.random_element(seed) for seed in range(1000)]
    assert set(drawn) == set(listed) and drawn[7] == group.random_element(7)
    with limits(terms=100), pytest.raises(BudgetError, match="iterate"):
        group.list()
