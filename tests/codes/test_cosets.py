"""Coset classes and their table, against brute force and published counts."""

import pickle
import random
from collections import Counter

import numpy as np
import oracle
import pytest

from sage_divcodes import BudgetError, CSSCode, limits, qcodes
from sage_divcodes.analysis import cosets
from sage_divcodes.report import family_tables

METHODS = [None, *cosets.METHODS]


def brute_force(code):
    """Each distribution, with its number of cosets and its least logical word."""
    n, k = int(code.length()), int(code.dimension())
    stabilizers = oracle.span(code.x_stabilizers().rows(), n)
    shift = np.array([int(bit) for bit in code.sign_vector()], dtype=np.uint8)
    counts, least = Counter(), {}
    for label, word in enumerate(oracle.span(code.x_logicals().rows(), n)):
        key = tuple(
            np.bincount((stabilizers ^ word ^ shift).sum(axis=1, dtype=int), minlength=n + 1)
        )
        counts[key] += 1
        least.setdefault(key, [label >> i & 1 for i in range(k)])
    return {key: (counts[key], least[key]) for key in counts}


def found(code, method):
    classes = code.coset_classes(method=method)
    return {tuple(c.distribution): (c.count, list(c.logical)) for c in classes}


@pytest.mark.parametrize("seed", range(25))
def test_every_method_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 14)
    code = oracle.random_css(rng, n, rng.randint(0, n), rng.randint(0, 5), signs=seed % 3)
    assert [found(code, method) for method in METHODS] == [brute_force(code)] * len(METHODS)


@pytest.mark.parametrize("n", [64, 65, 130, 256, 300])
def test_long_words_and_large_cosets(n):
    code = oracle.random_css(random.Random(n), n, 10, 4)
    assert found(code, "listing") == brute_force(code)


@pytest.mark.parametrize("y", ["0" * 16, "1" + "0" * 15, "0001" * 4, "01" * 8])
def test_orbits_of_a_large_group_under_signs(y):
    code = qcodes.ReedMullerTower(1, 2, 4).with_sign_vector(y)
    assert found(code, "orbits") == found(code, "dual") == brute_force(code)


def test_classes_that_span_several_tasks(monkeypatch):
    monkeypatch.setattr(cosets, "TASK_LABELS", 8)
    code = oracle.random_css(random.Random(1), 16, 4, 7)
    assert found(code, "listing") == found(code, "dual") == brute_force(code)


def least_weights(code):
    classes = code.coset_classes()
    return [(c.count, next(w for w, n in enumerate(c.distribution) if n)) for c in classes]


def test_the_six_classes_of_cubic_forms():
    expected = [(1, 0), (1395, 8), (54684, 12), (357120, 14), (468720, 16), (166656, 18)]
    assert least_weights(qcodes.ReedMullerTower(2, 3, 6)) == expected


def test_quadratic_forms_by_rank():
    expected = [(1, 0), (2667, 32), (330708, 48), (1763776, 56)]
    assert least_weights(qcodes.ReedMullerTower(1, 2, 7)) == expected


def test_a_high_rate_goes_by_the_dual():
    # The cosets of RM(m - 3, m) in RM(m - 2, m) match the quadratic forms, by rank.
    code = qcodes.ReedMullerTower(3, 4, 6)
    assert least_weights(code) == [(1, 0), (651, 4), (18228, 6), (13888, 8)]
    assert all(sum(c.distribution) == 2**42 for c in code.coset_classes())


def test_a_narrow_trellis_serves_a_few_huge_cosets():
    code = qcodes.ColorCode(13)
    assert [c.distribution for c in code.coset_classes()] == [
        code.coset_weight_distribution([bit]) for bit in (0, 1)
    ]


@pytest.mark.parametrize("orders", [(2, 3, 7), (3, 4, 9), (1, 2, 9)])
def test_what_is_out_of_reach_is_refused(orders):
    with pytest.raises(BudgetError, match="coset_weight_distribution"):
        qcodes.ReedMullerTower(*orders).coset_table()


def test_a_table_that_outgrows_the_memory_is_refused():
    with limits(memory=10**5), pytest.raises(BudgetError, match=r"limits\.memory"):
        oracle.random_css(random.Random(0), 100, 6, 10).coset_classes(method="listing")


def test_the_table():
    code = qcodes.QuadraticFormCode(5)
    table = code.coset_table()
    for count, logical, residue, least, enumerator in table.values():
        assert enumerator == code.coset_weight_enumerator(logical, bivariate=False)
        assert (residue, least) == (code.coset_residue(logical), enumerator.valuation())
        assert count in (1, 15)
    assert "$28 x^{15}$" in table.latex()
    assert pickle.loads(pickle.dumps(table)).latex() == table.latex()
    assert pickle.loads(pickle.dumps(code.coset_classes())) == code.coset_classes()
    with pytest.raises(ValueError, match="listing, orbits, dual"):
        code.coset_classes(method="guess")


def test_cosets_of_one_weight_each():
    rows = CSSCode([], ["110", "011"]).coset_table().rows
    assert [(row[0], row[2]) for row in rows] == [("1", "0"), ("3", "2")]


def test_the_paper_s_family_up_to_255_qubits():
    tables = {table.name: table for table in family_tables.tables()}
    counts = [1, 1835, 1835, 247828, 247828, 2654400, 2654400, 1290240, 1290240, 1]
    weights = [0, 63, 64, 95, 96, 111, 112, 119, 120, 127]
    found = [(row[0], row[3]) for row in tables["family-cosets-8"].values()]
    assert found == list(zip(counts, weights))
