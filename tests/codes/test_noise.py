"""Generator coefficients, channels, faults and distillation, against direct simulation."""

import cmath
import itertools
from fractions import Fraction

import numpy as np
import oracle
import pytest
from hypothesis import assume, given, settings
from shared import published_code

from sage_divcodes import BudgetError, DiagonalGate, gates, qcodes
from sage_divcodes.algebra.sagemath import QQ
from sage_divcodes.analysis import block_faults
from sage_divcodes.codes.results import channel as channel_module


def numbers(values, convert=complex):
    return np.array([convert(value) for value in values])


def z_operator(word):
    return np.diag(oracle.operator("".join("IZ"[int(bit)] for bit in word)))


def kraus_operators(code, entries):
    """For each syndrome, a lightest Z error, and the logical operator after undoing it."""
    n, states = int(code.length()), oracle.encoder(code)
    checks = np.array(code.tower().x_stabilizers().rows(), dtype=int).reshape(-1, n)
    found = {}
    for error in sorted(oracle.words(n), key=sum):
        syndrome = "".join(map(str, checks @ error % 2))
        if syndrome not in found:
            found[syndrome] = (
                error,
                states.conj().T @ ((z_operator(error) * entries)[:, None] * states),
            )
    return dict(sorted(found.items()))


def check_channel(rng, code, make, entries, value, real):
    k = int(code.dimension())
    simulated = kraus_operators(code, entries)
    channel = make({syndrome: error for syndrome, (error, _) in simulated.items()})
    table, hadamard = (
        channel.coefficients(),
        np.array([z_operator(w) if k else [1] for w in oracle.words(k)]),
    )
    state = [complex(rng.randint(1, 3), rng.randint(-2, 2)) for _ in range(2**k)]
    for row, (syndrome, (error, operator)) in zip(table.rows(), simulated.items()):
        assert row == channel.row(syndrome)
        label = rng.choice(oracle.words(k))
        assert row[oracle.words(k).index(label)] == channel.coefficient(syndrome, label)
        # Another representative of the syndrome permutes the row and may change its sign.
        pauli = hadamard @ np.diag(operator) / 2**k
        assert np.allclose(sorted(np.abs(numbers(row, value))), sorted(np.abs(pauli)))
        sign = (-1) ** int(np.dot(error, np.array(code.sign_vector(), dtype=int)))
        assert np.allclose(
            numbers(channel.operator(syndrome).list(), value), sign * operator.ravel()
        )
        if "1" not in syndrome:
            assert np.allclose(numbers(row, value), pauli)
        expected = np.linalg.norm(operator @ state) ** 2 / np.linalg.norm(state) ** 2
        assert np.isclose(real(channel.probability(syndrome, state)), expected)
    diagonals = np.array([np.diag(operator) for _, operator in simulated.values()])
    assert np.allclose(
        numbers(channel.coherences().list(), value), (diagonals.T @ diagonals.conj()).ravel()
    )
    assert np.isclose(real(channel.fidelity()), (np.abs(diagonals.mean(axis=1)) ** 2).sum())
    assert sum(channel.probabilities().values()) == 1
    return channel


@pytest.fixture(params=[14, -1], ids=["table", "enumerators"])
def route(request, monkeypatch):
    monkeypatch.setattr(channel_module, "SMALL_TABLE", request.param)


@settings(max_examples=40)
@given(rng=oracle.seeds)
def test_gate_channels_against_state_vectors(route, rng):
    n = rng.randint(1, 5)
    code = oracle.random_code(rng, n)
    terms = oracle.random_terms(rng, n, denominators=rng.choice([(2,), (4, 8), (3,), (3, 4)]))
    gate = DiagonalGate(n, terms)
    channel = check_channel(
        rng,
        code,
        lambda d: code.logical_channel(gate, d),
        oracle.diagonal(terms, n),
        complex,
        complex,
    )
    assert (channel.probability() == 1) == code.is_preserved_by(gate)


@settings(max_examples=25)
@given(rng=oracle.seeds)
def test_rotation_channels_against_state_vectors(route, rng):
    n, angle = rng.randint(1, 5), rng.uniform(0, 3)
    code = oracle.random_code(rng, n)
    entries = np.exp(1j * angle * np.array(oracle.words(n)).sum(axis=1))

    def value(laurent):
        return sum(float(c) * cmath.exp(1j * angle * int(e)) for e, c in laurent.dict().items())

    def real(polynomial):
        return sum(float(c) * np.cos(angle) ** e for e, c in enumerate(polynomial.list()))

    check_channel(rng, code, code.rotation_channel, entries, value, real)


def test_t_on_steane():
    code, gate = qcodes.SteaneCode(), gates.transversal("T", 7)
    channel = code.logical_channel(gate)
    assert list(channel.probabilities("0").values()) == [QQ("9/16")] + [QQ("1/16")] * 7
    # The code is perfect, so the lightest corrections are unique.
    lightest = {s: e for s, (e, _) in kraus_operators(code, np.ones(128)).items()}
    assert channel.coherences() == code.logical_channel(gate, lightest).coherences()
    with pytest.raises(ValueError, match="another syndrome"):
        code.logical_channel(gate, lambda syndrome: "0000000").operator("100")


def test_single_coefficients_of_large_codes():
    code = qcodes.ReedMullerTower(2, 2, 6, punctured=True)
    gate = gates.transversal("T", 63)
    channel = code.logical_channel(gate)
    root = channel.coefficient().parent().gen()
    means = [
        sum(c * root**w for w, c in enumerate(code.coset_weight_distribution([a]))) / 2**21
        for a in (0, 1)
    ]
    assert list(channel.row()) == [channel.coefficient(None, [a]) for a in (0, 1)]
    assert list(channel.row()) == [(means[0] + means[1]) / 2, (means[0] - means[1]) / 2]
    with pytest.raises(BudgetError, match="4,194,304 terms"):
        code.generator_coefficients(gate)
    large = qcodes.QuadraticFormCode(10).logical_channel(gates.transversal("Tdg", 1023))
    assert large.coefficient(None, [1] * 40) == (1 - root) / 2
    assert large.coefficient(None, [1] + [0] * 39) == large.coefficient([1] * 10) == 0


@pytest.mark.parametrize("listed", [8, 1])
@settings(max_examples=60)
@given(rng=oracle.seeds)
def test_fault_distance_against_brute_force(listed, rng, monkeypatch):
    monkeypatch.setattr(block_faults, "MOST_LISTED", listed)
    named = [qcodes.SteaneCode(), qcodes.FiveQubitCode(), qcodes.MorphedReedMullerCode()]
    code = rng.choice(
        [
            *named,
            qcodes.QuadraticFormCode(4),
            oracle.random_code(rng, 7),
            oracle.random_code(rng, 8),
        ]
    )
    assume(code.dimension())
    n = int(code.length())
    qubits, blocks = rng.sample(range(n), n), []
    while qubits:
        blocks.append(
            tuple(sorted(qubits.pop() for _ in range(min(len(qubits), rng.choice([1, 1, 2, 3])))))
        )
    gate = DiagonalGate(
        n, {pair: Fraction(1, 2) for block in blocks for pair in itertools.pairwise(block)}
    )
    x, z = oracle.pauli_logicals(code)
    touched = sum((x | z)[:, block].any(axis=1).astype(int) for block in blocks)
    for kind, allowed in ((None, touched > 0), ("Z", ~x.any(axis=1)), ("X", ~z.any(axis=1))):
        chosen, error = code.fault_witness(gate, kind)
        assert code.fault_distance(gate, kind) == len(chosen) == touched[allowed].min()
        assert (
            ((x + 2 * z)[allowed] == ["IXZY".index(letter) for letter in error]).all(axis=1).any()
        )
        assert {q for q, letter in enumerate(error) if letter != "I"} <= set().union(*chosen)
        assert set(chosen) <= set(blocks)
    assert not code.passes_rank_test(gate) or code.fault_distance(gate, "Z") > 1


def test_the_rank_test_is_not_necessary():
    code, blocks = (
        qcodes.QuadraticFormCode(4).direct_sum(type(qcodes.SteaneCode())(["11"], ["11"])),
        [(15, 16)],
    )
    assert not code.passes_rank_test(blocks) and code.fault_distance(blocks, "Z") == 3


@settings(max_examples=40)
@given(oracle.seeds)
def test_distillation_against_every_error(rng):
    n, p = rng.randint(2, 9), Fraction(1, 7)
    code = oracle.random_css(rng, n)
    assume(code.dimension())
    errors = np.array(oracle.words(n))
    chances = np.array([p ** int(w) * (1 - p) ** int(n - w) for w in errors.sum(axis=1)])
    syndromes, flips = (
        errors @ np.array(m.rows(), dtype=int).reshape(-1, n).T % 2
        for m in (code.x_stabilizers(), code.x_logicals())
    )
    accepted, protocol = ~syndromes.any(axis=1), code.distillation()
    found = protocol.acceptance(), protocol.undetected_error(), protocol.undetected_error(0)
    masks = accepted, accepted & flips.any(axis=1), accepted & (flips[:, 0] == 1)
    assert [str(f(QQ("1/7"))) for f in found] == [str(chances[mask].sum()) for mask in masks]
    count, distance = protocol.leading_term()
    assert (found[1].valuation(), found[1][distance]) == (distance, count)
    if threshold := protocol.threshold():
        error, below = protocol.output_error(), QQ(int(float(threshold) * 999)) / 1000
        assert (
            error(below) < below
            and abs(float(error(QQ(float(threshold)))) - float(threshold)) < 1e-9
        )


def test_published_protocols():
    protocol = qcodes.QuadraticFormCode(4).distillation()
    assert protocol.leading_term() == (35, 3)
    assert round(float(protocol.threshold()), 3) == 0.141  # Bravyi and Kitaev, quant-ph/0403025
    assert round(float(protocol.yield_exponent()), 2) == 2.46
    with pytest.raises(ValueError, match="CSS codes only"):
        qcodes.FiveQubitCode().distillation()
    protocol = published_code(49).distillation()
    assert protocol.leading_term() == (1411, 5) and protocol.undetected_error()[5] == 1411


def test_probabilities_compare_by_size():
    channels = [
        qcodes.SteaneCode().logical_channel(gates.transversal(f"1/{q}", 7)) for q in (16, 32)
    ]
    coarse, fine = (channel.fidelity() for channel in channels)
    assert 0 < coarse < fine < 1 and round(float(coarse), 2) == 0.93
    small = np.array([16, 1], dtype=np.uint8)
    assert channels[0].probability(None, small) == channels[0].probability(None, [16, 1])
    with pytest.raises(ValueError, match="denominator 1048576"):
        channels[0].fidelity(gates.transversal("1/1048576", 1))


@pytest.mark.parametrize("denominator", [63, 512])
def test_probabilities_in_large_fields_follow_the_free_angle(denominator):
    steane = qcodes.SteaneCode()
    exact = steane.logical_channel(gates.transversal(f"1/{denominator}", 7)).probability()
    c = np.cos(2 * np.pi / denominator)
    assert 0 < exact < 1 and float(exact) == pytest.approx(1 - 7 / 4 * c**2 * (1 - c**2), abs=1e-12)
