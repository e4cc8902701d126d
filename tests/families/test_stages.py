"""Protected qubits, check stages and inner codes, against brute force and the exact solver."""

import itertools
import random

import pytest
from overlaps import faults, logical_gate

from sage_divcodes import CSSCode, gates, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.codes.base import tower_of
from sage_divcodes.optimize.triorthogonal.stages import normal_basis, staged_costs


def test_a_protected_qubit_costs_three():
    code = qcodes.protect(qcodes.BravyiHaahCode(2), [3, 9])
    assert code.length() == 14 + 28 and logical_gate(code) == "T"
    costs = {}
    for word, pattern in faults(qcodes.BravyiHaahCode(2)):
        cost = word.bit_count() + 2 * (word & (1 << 3 | 1 << 9)).bit_count()
        costs[cost] = costs.get(cost, 0) + bool(pattern)
    assert code.minimum_distance("Z") == min(cost for cost in costs if costs[cost])
    assert qcodes.protect(["1"], 0).x_stabilizers().nrows() == 5


def test_protection_by_a_longer_block_keeps_signs_and_gate():
    signed = qcodes.FifteenQubitCode().with_sign_vector("110000000000001")
    code = qcodes.protect(signed, range(3), qcodes.doubling_chain(5))
    assert code.length() == 15 + 3 * 48 and logical_gate(code) == "T"


@pytest.mark.parametrize("seed", range(8))
def test_the_distance_of_a_stage_is_as_the_theorem_says(seed):
    rng = random.Random(seed)
    base = qcodes.PuncturedCode(qcodes.WeightedParent([1] * 4), rng.sample(range(16), 3))
    code, listed = base, faults(base)
    costs = [min(w.bit_count() for w, flips in listed if flips == p) for p in range(8)]
    for _ in range(rng.randint(1, 3)):
        outputs = rng.sample(range(3), rng.randint(1, 2))
        inner = qcodes.InnerCode(None, len(outputs), rng.randint(2, 5), steps=10, seed=seed)
        code = qcodes.check_stage(code, inner, outputs)
        costs = staged_costs(costs, gf2.from_support(outputs), inner.minimum_distance("Z"))
        assert code.minimum_distance("Z") == min(costs[1:])
    assert logical_gate(code) == "T"


def test_one_stage_on_all_outputs_raises_an_odd_distance():
    from sage.coding.golay_code import GolayCode

    from sage_divcodes.algebra.sagemath import F2

    chain = qcodes.doubling_chain(5).code
    code = qcodes.check_stage(chain.direct_sum(chain), GolayCode(F2))
    assert (code.length(), code.minimum_distance("Z"), logical_gate(code)) == (142, 6, "T")


def test_stages_on_ccz_and_cs():
    code = cube = qcodes.FrameCode(3)
    inner = qcodes.InnerCode(None, 2, 4, odd=False, steps=30)
    for output in range(3):
        code = qcodes.check_stage(code, inner, [output])
    assert (cube.minimum_distance("Z"), code.minimum_distance("Z")) == (2, 4)
    assert logical_gate(code) == "CCZ"
    pair = qcodes.restriction(qcodes.BravyiHaahCode(4), "CS")
    assert logical_gate(qcodes.check_stage(pair, qcodes.InnerCode(None, 2, 3, steps=30), 0)) == "CS"


def test_normal_bases():
    rng = random.Random(0)
    for _ in range(100):
        words = [rng.getrandbits(8) for _ in range(rng.randint(1, 6))]
        if rng.random() < 0.5:
            words = [word ^ word << 1 for word in words]
        basis, paired = normal_basis(words)
        assert len(basis) == gf2.rank(gf2.syndrome(words, word) for word in words)
        assert not gf2.independent(basis, words)
        for (i, a), (j, b) in itertools.product(enumerate(basis), repeat=2):
            assert gf2.dot(a, b) == (i ^ paired == j)


@pytest.mark.parametrize("shape", [(17, 1, 5), (41, 1, 9), (22, 2, 6), (44, 4, 8), (56, 6, 8)])
def test_inner_codes(shape):
    code = qcodes.InnerCode(*shape)
    assert code.x_stabilizers().row_space() == code.z_stabilizers().row_space()
    assert not code.x_stabilizers() * code.x_stabilizers().T
    assert code.x_logicals() * code.x_logicals().T == 1
    assert (code.length(), code.dimension(), code.minimum_distance()) == shape


@pytest.mark.parametrize("k", range(1, 6))
def test_the_shortest_inner_codes_have_their_distance(k):
    for distance in range(1, 6):
        code = qcodes.InnerCode(None, k, distance, steps=8, seed=k)
        assert code.dimension() == k and code.minimum_distance() >= distance
        assert code.x_logicals() * code.x_logicals().T == 1


def test_a_seed_gives_the_inner_code_that_stored_recipes_expect():
    assert sum(tower_of(qcodes.InnerCode(41, 1, 9)).stabilizers) == 2861408755019


def test_the_shortest_chains():
    for d, length in ((9, 177), (11, 271)):
        code, gate = qcodes.doubling_chain(d, shortest=True)
        assert code.length() == length and code.logical_action(gate) == gates.transversal("T", 1)
        assert qcodes.doubling_chain(d, level=2, shortest=True).code.minimum_distance() == d


@pytest.mark.slow
def test_stages_that_skip_one_output():
    base = qcodes.PuncturedCode(qcodes.GroupParent(223, [1]), [0, 1])
    code = qcodes.check_stage(base, qcodes.InnerCode(41, 1, 9), [0])
    assert (code.length(), code.minimum_distance(), logical_gate(code)) == (304, 9, "T")


@pytest.mark.slow
def test_the_rest_of_the_shortest_chain():
    assert qcodes.doubling_chain(9, shortest=True).code.minimum_distance() == 9
    for d, length in ((13, 401), (15, 559), (17, 737), (19, 943)):
        code, gate = qcodes.doubling_chain(d, shortest=True)
        assert code.length() == length and code.logical_action(gate) == gates.transversal("T", 1)
        assert qcodes.doubling_chain(d, level=2, shortest=True).code.minimum_distance() == d


FIFTEEN, STEANE = qcodes.FifteenQubitCode(), qcodes.SteaneCode()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qcodes.protect(FIFTEEN, 15), "qubits are 0 to 14"),
        (lambda: qcodes.protect(FIFTEEN, 0, STEANE), "does not preserve base"),
        (lambda: qcodes.protect(FIFTEEN, 0, CSSCode([], ["11"])), "even weight"),
        (lambda: qcodes.check_stage(STEANE, STEANE), "does not preserve code"),
        (lambda: qcodes.check_stage(FIFTEEN, STEANE, []), "outputs is empty"),
        (lambda: qcodes.check_stage(FIFTEEN, qcodes.SurfaceCode(3)), "oddly"),
        (lambda: qcodes.check_stage(qcodes.BravyiHaahCode(2), STEANE), "k = 2, not 1"),
        (lambda: qcodes.check_stage(qcodes.BravyiHaahCode(2), qcodes.ToricCode(2)), "odd"),
        (lambda: qcodes.InnerCode(8, 1, 3), "cannot be 7"),
        (lambda: qcodes.InnerCode(7, 1, 5), "no such"),
        (lambda: qcodes.InnerCode(11, 1, 3, doubly_even=True), "no such doubly even"),
        (lambda: qcodes.InnerCode(9, 1, 5, steps=20), "turned up in 20 steps"),
        (lambda: qcodes.InnerCode(9, 1, 3, odd=False), "in pairs"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
