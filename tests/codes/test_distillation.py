"""What distillation gives, and its figures at a given error rate."""

import itertools
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from sage_divcodes import CSSCode, gates, qcodes
from sage_divcodes.algebra.sagemath import GF, QQ, matrix
from sage_divcodes.gates.gathering import pivots_above
from sage_divcodes.gates.polynomial import PhasePolynomial


@pytest.mark.parametrize("rate", [0.001, np.float64(0.001), Fraction(1, 1000), QQ("1/1000")])
def test_a_rate_is_not_taken_for_a_qubit(rate):
    protocol = qcodes.FifteenQubitCode().distillation()
    # Bravyi and Kitaev, quant-ph/0403025: the 15-to-1 protocol in closed form.
    q = 1 - QQ("2/1000")
    exact = (1 - 15 * q**7 + 15 * q**8 - q**15) / (2 * (1 + 15 * q**8))
    for found in (
        protocol.output_error(rate),
        protocol.output_error(rate, qubit=0),
        protocol.output_error(0, rate),
        *protocol.output_errors(rate),
    ):
        assert abs(found / exact - 1) < 1e-13
    assert abs(protocol.inputs_per_output(rate) - 15 * 16 / (1 + 15 * q**8)) < 1e-12
    assert protocol.output_error(0) == protocol.output_error()


def test_a_tiny_rate_keeps_its_digits():
    assert abs(qcodes.FifteenQubitCode().distillation().output_error(1e-12) / 35e-36 - 1) < 1e-9


@pytest.mark.parametrize("rate", [-0.1, 1.5, float("nan"), "0.1", True])
def test_a_bad_rate_is_refused(rate):
    with pytest.raises(ValueError, match="from 0 to 1"):
        qcodes.SteaneCode().distillation().acceptance(rate)


@pytest.mark.parametrize("k", [2, 4, 6])
def test_each_output_of_bravyi_and_haah(k):
    protocol = qcodes.BravyiHaahCode(k).distillation()  # arXiv:1209.2426 gives (3k + 1) p^2
    assert protocol.outputs() == tuple(range(k)) and f"give {k} T states" in repr(protocol)
    assert {protocol.leading_term(qubit) for qubit in range(k)} == {(3 * k + 1, 2)}
    assert protocol.inputs_per_output(0) == QQ(3 * k + 8) / k


def test_no_magic_no_yield():
    protocol = pickle.loads(pickle.dumps(qcodes.SteaneCode().distillation()))
    assert (protocol.outputs(), protocol.state(), protocol.output_errors()) == ((), None, [])
    for figure in (protocol.yield_exponent, protocol.inputs_per_output, protocol.table):
        with pytest.raises(ValueError, match="no magic state"):
            figure()


@pytest.mark.parametrize("seed", range(8))
def test_the_outputs_alone_hold_the_state_in_any_basis(seed):
    random.seed(seed)
    whole = qcodes.QuadraticFormCode(5).direct_sum(qcodes.ReedMullerTower(0, 1, 3))
    change = matrix(GF(2), 8, 8)
    while not change.is_invertible():
        change = matrix(GF(2), 8, 8, [random.getrandbits(1) for _ in range(64)])
    logicals = change * whole.x_logicals()
    protocol = CSSCode.from_generators(whole.x_stabilizers(), logicals).distillation()
    kept = CSSCode.from_generators(whole.x_stabilizers(), logicals[list(protocol.outputs())])
    assert len(protocol.outputs()) == protocol.state().non_clifford_qubits() == 4
    assert (kept.logical_action("T") * protocol.state()).level() <= 2


def summed_over_errors(code, inputs, p):
    """The chances that a run is kept, and kept with an error, from every pattern of errors."""
    checks, flips = (
        np.array(m.rows(), dtype=int) for m in (code.x_stabilizers(), code.x_logicals())
    )
    patterns = np.array(list(itertools.product((0, 1), repeat=len(inputs))))
    kept = ~(patterns @ checks[:, inputs].T % 2).any(axis=1)
    wrong = kept & (patterns @ flips[:, inputs].T % 2).any(axis=1)

    def chance(chosen):
        counts = np.bincount(patterns[chosen].sum(axis=1)).tolist()
        return sum(c * p**w * (1 - p) ** (len(inputs) - w) for w, c in enumerate(counts))

    return chance(kept), chance(wrong)


def test_only_the_phases_of_the_top_level_are_noisy():
    code = qcodes.FifteenQubitCode().direct_sum(qcodes.SteaneCode())
    gate = gates.transversal(["T", "Tdg"] * 7 + ["T"] + ["S"] * 7)
    protocol, p = code.distillation(gate), QQ(1) / 10
    assert "15 T states give 1 T state" in repr(protocol)
    found = protocol.acceptance(p), protocol.undetected_error(p)
    assert found == summed_over_errors(code, list(range(15)), p)
    assert protocol.leading_term() == (35, 3) and protocol.leading_term(qubit=1)[0] == 0
    assert protocol.inputs_per_state(0) == 15
    assert pickle.loads(pickle.dumps(protocol)) == protocol != code.distillation()


@pytest.mark.parametrize(
    "code, gate, words, term",
    [
        (qcodes.ReedMullerTower(1, 1, 5, punctured=True), "P(1/16)", "1 √T state", (155, 3)),
        (qcodes.ReedMullerTower(0, 1, 4), "P(1/16)", "1 CCCZ state", (120, 2)),
        (qcodes.ReedMullerTower(0, 1, 3), "Tdg", "1 CCZ state", (28, 2)),
        (qcodes.SteaneCode(), "S", "1 S state", (7, 3)),
    ],
)
def test_gates_of_other_levels(code, gate, words, term):
    protocol = code.distillation(gate)
    assert repr(protocol).endswith(words) and protocol.leading_term() == term


def test_the_table_has_a_row_for_each_state():
    cube = qcodes.ReedMullerTower(0, 1, 3)
    assert cube.distillation().table(0.001).rows == [["0, 1, 2", "28 p^2", "2.81e-05", "8.06"]]
    assert cube.direct_sum(cube).distillation().inputs_per_state(0) == 8


@pytest.mark.parametrize(
    "code",
    [
        qcodes.ReedMullerTower(0, 1, 4),
        qcodes.FifteenQubitCode().direct_sum(qcodes.SteaneCode()),
    ],
)
def test_another_gate_is_offered_where_t_gives_nothing(code):
    protocol = code.distillation()
    assert not protocol.outputs() and code.distillation(protocol.magic_gate()).outputs()
    assert "magic_gate()" in repr(protocol) and "magic_gate()" in str(code.analyze())
    with pytest.raises(ValueError, match="magic_gate"):
        protocol.table()


@pytest.mark.parametrize(
    "gate, cause", [("Z", "Pauli"), ("P(1/3)", "powers of two"), ("T[0] CS[1,2]", "qubits 1, 2")]
)
def test_a_gate_that_is_no_protocol_is_refused(gate, cause):
    with pytest.raises(ValueError, match=cause):
        qcodes.SteaneCode().distillation(gate)


def test_there_are_no_more_outputs_than_logical_qubits():
    with pytest.raises(ValueError, match="at most 1"):
        qcodes.FifteenQubitCode().distillation().yield_exponent(100)


@pytest.mark.parametrize("seed", range(30))
def test_the_outputs_are_as_few_as_the_state_s_pauli_stabilizers_allow(seed):
    rng, k = random.Random(seed), 5
    rotations = [
        (tuple(sorted(rng.sample(range(k), rng.randint(1, k)))), Fraction(1, rng.choice([8, 16])))
        for _ in range(rng.randint(1, 7))
    ]
    gate = PhasePolynomial.of(k, parities=rotations)
    state = np.exp(2j * np.pi * np.array([float(gate.at(word)) for word in range(2**k)]))
    words, signs = np.arange(2**k), scipy.linalg.hadamard(2**k)
    means = np.array([signs @ (state.conj() * state[words ^ flip]) / 2**k for flip in words])
    assert np.isclose(abs(means), 1).sum() == 2 ** (k - len(pivots_above(gate)))
