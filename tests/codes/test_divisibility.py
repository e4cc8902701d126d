"""Divisors with shifts and coefficients, Schur products, CSS-T and signs, against brute force."""

import itertools
import math
import pickle
import random

import numpy as np
import oracle
import pytest

from sage_divcodes import (
    CSSCode,
    DiagonalGate,
    NotPreservedError,
    StabilizerCode,
    divisor,
    gates,
    qcodes,
)
from sage_divcodes.classical import schur_product

SIGNED = CSSCode.from_generators(["111111"], ["110000", "001100"])


def cosets(code):
    """An array of bits, by coset, word and position."""
    n = int(code.length())
    stabilizers, logicals = (
        oracle.span(rows.rows(), n) for rows in (code.x_stabilizers(), code.x_logicals())
    )
    shift = np.array([int(bit) for bit in code.sign_vector()], dtype=np.uint8)
    return (logicals[:, None] ^ stabilizers[None] ^ shift).astype(int)


def differences(code, coefficients):
    weights = cosets(code) @ coefficients
    return weights - weights[:, :1]


def even_code(rng, n):
    """A small tower whose columns come in pairs or nearly, so that signs often matter."""
    k2, k = rng.randint(1, 2), rng.randint(0, 2)
    columns = [oracle.bits(rng, k2 + k) for _ in range((n + 1) // 2)] * 2
    if n == 8 and rng.random() < 0.5:
        k2, k, columns = 1, 3, [[1, *word] for word in oracle.words(3)]
    rows = np.array(rng.sample(columns, len(columns))[:n]).T
    return CSSCode(rows[:k2], rows, oracle.bits(rng, n))


@pytest.mark.parametrize("seed", range(40))
def test_divisors_with_coefficients_and_shifts(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 12)
    code, scale = oracle.random_css(rng, n), rng.choice([1, 1, 3, 4])
    coefficients = [scale * rng.choice([-3, -1, 0, 1, 1, 1, 2, 5]) for _ in range(n)]
    assert code.coset_divisor(coefficients) == math.gcd(*differences(code, coefficients).flat)
    assert code.coset_divisor([1] * n) == code.coset_divisor()
    one_coset = math.gcd(*differences(code, [1] * n)[0])
    assert divisor(code.x_stabilizers(), code.sign_vector()) == one_coset


def test_bad_coefficients():
    with pytest.raises(ValueError, match="2 coefficients for 6 qubits"):
        SIGNED.coset_divisor([1, 1])
    with pytest.raises(TypeError, match="coefficient 1 must be an integer"):
        SIGNED.coset_divisor([1, 0.5, 1, 1, 1, 1])
    with pytest.raises(TypeError, match="list of integers"):
        SIGNED.coset_divisor(3)


@pytest.mark.parametrize("seed", range(30))
def test_odd_coefficients_exist_just_when_brute_force_finds_some(seed):
    rng = random.Random(seed)
    n, level = rng.randint(2, 6), rng.randint(1, 3)
    code = even_code(rng, n)
    every = np.array(list(itertools.product(range(1, 2**level, 2), repeat=n))).T
    exists = (differences(code, every) % 2**level == 0).all(axis=(0, 1)).any()
    found = code.odd_coefficients(level)
    assert (found is not None) == exists
    if exists:
        assert all(t % 2 and 0 < t < 2**level for t in found)
        assert not (differences(code, [int(t) for t in found]) % 2**level).any()


@pytest.mark.parametrize("seed", range(80))
def test_signs_exist_just_when_brute_force_finds_some(seed):
    rng = random.Random(seed)
    n = rng.choice([4, 5, 6, 8])
    code = even_code(rng, n)
    if seed % 4 == 0:
        gate = DiagonalGate(n, oracle.random_terms(rng, n, (2, 2, 4, 3)))
    elif seed % 4 == 1:
        gate = gates.transversal([rng.choice(["T", "Tdg", "3/8"]) for _ in range(n)])
    else:
        gate = gates.transversal(rng.choice(["S", "T", "T", "1/16", "1/3", "1/12"]), n)
    phases = oracle.diagonal(oracle.terms_of(gate), n)
    unsigned = cosets(code.with_sign_vector([0] * n)) @ (1 << np.arange(n)[::-1])
    under = phases[unsigned[None] ^ np.arange(2**n)[:, None, None]]
    works = np.isclose(under, under[:, :, :1]).all(axis=(1, 2))
    y = code.sign_vector_for(gate)
    assert (y is not None) == works.any()
    assert y is None or works[int("".join(map(str, y)), 2)]


@pytest.mark.parametrize(
    "code",
    [
        qcodes.TetrahedralCode(7),
        qcodes.BravyiHaahCode(4).direct_sum(*[qcodes.TetrahedralCode(5)] * 3),
        qcodes.SurfaceCode(5).repeated(2),
        qcodes.ReedMullerTower(2, 2, 7, punctured=True).with_sign_vector([1] * 5 + [0] * 122),
    ],
    ids=repr,
)
def test_signs_for_larger_codes(code):
    assert not code.is_preserved_by("T")
    assert code.with_sign_vector(code.sign_vector_for("T")).is_preserved_by("T")


@pytest.mark.parametrize("seed", range(25))
def test_css_t_and_schur_products_by_their_definitions(seed):
    rng = random.Random(seed)
    n = rng.choice([6, 7, 8])
    code = even_code(rng, n)
    inner = oracle.span(code.x_stabilizers().rows(), n).astype(int)
    outer = cosets(code.with_sign_vector([0] * n)).reshape(-1, n)
    squares = (outer[:, None] & outer[None]).reshape(-1, n)
    assert code.is_css_t() == (not (squares @ inner.T % 2).any())
    assert code.is_css_t() == (code.clifford_correction("T") is not None)
    if inner.any():
        product = schur_product(inner, outer).generator_matrix().rows()
        expected = oracle.span((inner[:, None] & outer[None]).reshape(-1, n), n)
        assert sorted(map(tuple, oracle.span(product, n))) == sorted(map(tuple, expected))


def test_the_schur_product_of_reed_muller_codes():
    from sage.coding import codes_catalog as codes

    first, second, third = (codes.BinaryReedMullerCode(r, 6) for r in (1, 2, 3))
    product = schur_product(first, second)
    assert product.generator_matrix().row_space() == third.generator_matrix().row_space()


def test_a_sparse_code_is_tested_for_css_t_too():
    assert qcodes.ToricCode(20).repeated(2).is_css_t() and not qcodes.ToricCode(20).is_css_t()


def failure(code, gate):
    with pytest.raises(NotPreservedError) as caught:
        code.logical_action(gate)
    return caught.value


def test_the_error_names_each_remedy_that_there_is():
    remedies = ["sign_vector_for", "odd_coefficients(3)", "clifford_correction"]
    error = failure(SIGNED, "T")
    assert all(name in str(error) for name in remedies)
    again = pickle.loads(pickle.dumps(error))
    assert (str(again), again.witness) == (str(error), error.witness)
    assert "would" not in str(failure(qcodes.SteaneCode(), "T"))
    assert "sign_vector_for" not in str(failure(StabilizerCode(SIGNED.stabilizers()), "T"))


def test_the_overview_gives_remedies_that_work():
    for found in (SIGNED.analyze("T")["gate"], SIGNED.analyze()["divisibility"]["next_rotation"]):
        signed = SIGNED.with_sign_vector(found["signs"]["y"])
        assert str(signed.logical_action("T")) == found["signs"]["logical"]
        powers = found["odd_powers"]
        assert str(SIGNED.logical_action(powers["physical"])) == powers["logical"]
    assert all(f"with {word}" in repr(SIGNED.analyze()) for word in ("signs", "odd", "a Clifford"))


def test_the_overview_goes_up_to_the_code_s_own_level():
    code = qcodes.ReedMullerTower(1, 1, 6, punctured=True)
    for variant in (code, code.with_sign_vector([1] + [0] * 62)):
        group = variant.analyze()["transversal_gates"]
        assert (group["level"], group["generators"][0]["level"]) == (5, 5)
    assert code.analyze(level=3)["transversal_gates"]["level"] == 3
    assert "and 4 Pauli generators" in repr(qcodes.QuadraticFormCode(5).analyze())
