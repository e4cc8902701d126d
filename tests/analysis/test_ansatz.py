"""The sparse system against the dense one, which tests/codes/test_group.py holds to brute force."""

import random
from fractions import Fraction

import numpy as np
import pytest
from oracle import random_css, random_terms

from sage_divcodes import CSSCode, DiagonalGate, gates, qcodes
from sage_divcodes.algebra import gf2, sparse, substitution
from sage_divcodes.analysis.ansatz import Ansatz, solving
from sage_divcodes.analysis.ansatz.sparse_solver import SparseSystem
from sage_divcodes.codes.base import tower_of


def everything(code, level, blocks, rng):
    group = code.transversal_gates(level, blocks)
    assert all(code.logical_action(physical) == logical for logical, physical in group.pairs())
    n, k = int(code.length()), int(code.dimension())
    facts = [group.gens(), group.physical_order(), group.identities()]
    for _ in range(4):
        target = DiagonalGate(k, random_terms(rng, k, (2, 4, 8)))
        facts.append(target in group)
        if facts[-1]:
            assert code.logical_action(group.realize(target)) == target
        physical = DiagonalGate(n, {(q,): Fraction(rng.randrange(4), 4) for q in range(n)})
        fix = code.clifford_correction(physical, rng.choice([None, DiagonalGate(k, {})]))
        assert code.is_preserved_by(physical * fix)
        facts.append(max(map(len, fix.terms()), default=1))
    return facts, isinstance(group._ansatz._system, SparseSystem)


@pytest.mark.parametrize("seed", range(40))
def test_sparse_and_dense_systems_agree(seed, monkeypatch):
    monkeypatch.setattr(solving, "lighten", lambda row, *rest: row)
    results = []
    for route in ("dense", "sparse"):
        if route == "sparse":
            monkeypatch.setattr(solving, "SPARSE_FROM", 0)
            monkeypatch.setattr(sparse, "SHORTEST_SIDE", 0)
            monkeypatch.setattr(sparse, "ENTRIES_PER_ONE", 1)
            monkeypatch.setattr(substitution, "ENTRY_SECONDS", [2e-7, 2e-5, 1][seed % 3])
        rng = random.Random(seed)
        n = rng.randint(8, 24)
        code = random_css(rng, n, rng.randint(1, 5), rng.randint(0, 3))
        blocks = [rng.sample(range(n), rng.randint(2, 3)) for _ in range(rng.choice([0, 0, 4]))]
        facts, is_sparse = everything(code, rng.choice([1, 2, 3, 3, 4, 10]), blocks, rng)
        assert is_sparse == (route == "sparse")
        results.append(facts)
    assert results[0] == results[1]


def test_a_long_toric_code_has_only_its_paulis():
    code = qcodes.ToricCode(50)
    group = code.transversal_gates(3)
    assert [str(gate) for gate in group.gens()] == ["Z[0]", "Z[1]"]
    assert group.physical_order() == 2**2501
    assert code.logical_action(group.realize(group.gens()[1])) == group.gens()[1]
    assert not code.is_preserved_by(gates.transversal("S", 5000))


def test_many_small_codes_keep_their_t_gates():
    block = qcodes.QuadraticFormCode(4)
    code = block.direct_sum(*[block] * 79)
    group = code.transversal_gates(3)
    assert isinstance(group._ansatz._system, SparseSystem)
    assert group.invariants() == (8,) * 80
    assert group.physical_order() == block.transversal_gates(3).physical_order() ** 80
    assert group.realize(gates.transversal("T", 80)) == gates.transversal("Tdg", 1200)


def test_pauli_generators_are_listed_without_products(monkeypatch):
    rows = np.random.default_rng(0).integers(0, 2, (130, 200))
    ansatz = Ansatz(tower_of(CSSCode(rows[:70], rows)), 3)
    monkeypatch.setattr(Ansatz, "_terms", None)
    found = [p.dyadic.terms for p in ansatz.logical_generators()]
    assert sorted(found) == [(((i,), 1),) for i in range(60)]


def test_generators_with_terms_of_every_degree():
    tower = tower_of(qcodes.QuadraticFormCode(6))
    n, rng = tower.length, random.Random(0)
    mixed = gf2.independent(gf2.combine(tower.logicals, rng.getrandbits(10)) for _ in range(40))
    code = CSSCode.from_generators(gf2.to_array(tower.stabilizers, n), gf2.to_array(mixed, n))
    pairs = code.transversal_gates(3).pairs()
    assert all(code.logical_action(physical) == logical for logical, physical in pairs)
    assert {len(qubits) for logical, _ in pairs for qubits in logical.terms()} == {1, 2, 3}
