"""Enumerators against brute force, on each method, and against known values."""

import math
import random

import numpy as np
import pytest
from oracle import random_code, random_css, span

from sage_divcodes import BudgetError, CSSCode, StabilizerCode, limits, qcodes, weight_distribution
from sage_divcodes.classical import weights
from sage_divcodes.classical.trellis.order import Ordering
from sage_divcodes.codes.base import presentation_of


@pytest.fixture(params=["listing", "trellis"])
def method(request, monkeypatch):
    def order(rows, length, parts, rival):
        return Ordering(rows, length, parts) if request.param == "trellis" else None

    monkeypatch.setattr(weights, "counting_order", order)


def test_shor_laflamme_counts_every_pauli_operator(method):
    for seed in range(60):
        rng = random.Random(seed)
        n = rng.randint(1, 6)
        code = random_code(rng, n)
        rows = np.array([[int(bit) for bit in row] for row in code.stabilizer_matrix()], dtype=int)
        rows = rows.reshape(-1, 2 * n)
        every = np.arange(4**n)[:, None] >> np.arange(2 * n) & 1
        commuting = every[~(np.roll(every, n, axis=1) @ rows.T % 2).any(axis=1)]
        expected = tuple(
            np.bincount(
                (group[:, :n] | group[:, n:]).sum(axis=1, dtype=int), minlength=n + 1
            ).tolist()
            for group in (span(rows, 2 * n), commuting)
        )
        assert code.shor_laflamme() == expected


def test_cosets_count_the_words_of_a_basis_state(method):
    for seed in range(30):
        rng = random.Random(seed)
        n = rng.randint(2, 14)
        code = random_css(rng, n, rng.randint(0, 7))
        logical = [rng.randrange(2) for _ in range(code.dimension())]
        found = [word.count("1") for word in code.basis_state(logical)]
        assert code.coset_weight_distribution(logical) == [found.count(w) for w in range(n + 1)]


def test_a_direct_sum_multiplies_the_enumerators():
    five = qcodes.FiveQubitCode()
    strings = five.direct_sum(*[five] * 19).stabilizers()
    order = random.Random(0).sample(range(100), 100)
    code = StabilizerCode(["".join(string[q] for q in order) for string in strings])
    A, B = code.shor_laflamme()
    assert [0 if w % 4 else math.comb(20, w // 4) * 15 ** (w // 4) for w in range(101)] == A
    assert (B[:4], sum(B)) == ([1, 0, 0, 20 * 30], 2**120)


def test_a_surface_code_against_planqtn(method):
    # The even terms of RotatedSurfaceCodeTN(5), as PlanqTN 0.2.0 computes them.
    even = [1, 8, 72, 534, 3715, 25816, 158448, 782532, 2726047, 5115376, 5136632, 2437206, 390829]
    A, _ = qcodes.SurfaceCode(5).shor_laflamme()
    assert (A[::2], any(A[1::2])) == (even, False)


def test_the_surface_code_of_distance_eleven():
    code = qcodes.SurfaceCode(11)
    A, B = code.shor_laflamme()
    assert (A[:11], sum(A), sum(B)) == (B[:11], 2**120, 2**122)
    assert B[11] > A[11]
    A[0] = 5
    assert code.shor_laflamme()[0][0] == 1


def test_a_convolutional_code_too_large_to_list_meets_its_dual():
    n, taps = 200, 0b1101101
    rows = [[taps << 2 * i >> j & 1 for j in range(n)] for i in range(97)]
    dual = CSSCode(rows, rows).z_stabilizers()
    assert list(weights.macwilliams(weight_distribution(rows), 2**97)) == weight_distribution(dual)


def test_what_is_out_of_reach_is_refused():
    rows = np.random.default_rng(0).integers(2, size=(70, 140))
    with pytest.raises(BudgetError, match=r"Shor-Laflamme enumerator of a \[\[140, 10\]\]"):
        CSSCode(rows[:60], rows).shor_laflamme()
    with limits(memory=10**4), pytest.raises(BudgetError):
        qcodes.SurfaceCode(9).shor_laflamme()


def test_a_direct_sum_is_counted_by_its_summands():
    five, steane = qcodes.FiveQubitCode(), qcodes.SteaneCode()
    code = five.direct_sum(steane, five, StabilizerCode(["I"]), StabilizerCode(["-Y"]))
    whole = weights.pauli_weights(presentation_of(code).generators, 19)
    assert code.shor_laflamme() == whole
