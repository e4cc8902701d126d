"""Cyclic, BCH, monomial and tetrahedral codes, against Sage's constructions and known values."""

import pytest

from sage_divcodes import CSSCode, gates, qcodes
from sage_divcodes.algebra.sagemath import GF, PolynomialRing


@pytest.fixture(scope="module")
def codes():
    from sage.coding import codes_catalog

    return codes_catalog


def checks_of(code):
    return code.parity_check_matrix().row_space()


@pytest.mark.parametrize("n", [7, 15, 21, 31, 45, 51, 63, 73, 85, 89, 127])
def test_cyclic_codes_are_sage_s(codes, n):
    leaders = [coset[0] for coset in qcodes.cyclotomic_cosets(n)]
    zeros, more = leaders[1:3], [0, *leaders[3:4]]
    inner, outer = (codes.CyclicCode(field=GF(2), length=n, D=D) for D in (zeros, zeros + more))
    for root in ("sage", inner.primitive_root()):
        code = qcodes.CyclicCode(n, zeros, more, root=root)
        assert code.x_stabilizers().row_space() == checks_of(inner)
        assert code.x_stabilizers().stack(code.x_logicals()).row_space() == checks_of(outer)


def test_the_default_root_differs_from_sage_s_where_the_docs_say():
    def differs(n):
        return qcodes.CyclicCode(n, [1]) != qcodes.CyclicCode(n, [1], root="sage")

    assert all(map(differs, (21, 51, 63, 73, 85, 89))) and not any(map(differs, (7, 15, 31)))


@pytest.mark.parametrize(("m", "t"), [(7, 2), (7, 3), (8, 2)])
def test_dual_bch_codes_are_sage_s(codes, m, t):
    bch = codes.BCHCode(GF(2), 2**m - 1, 2 * t + 1)
    assert qcodes.DualBCHCode(m, t).x_stabilizers().row_space() == checks_of(bch)


@pytest.mark.parametrize(
    ("root", "message"),
    [("ours", "'sage' or"), (2, "characteristic 2"), (GF(16, "a").gen() ** 3, "order 15")],
)
def test_a_bad_root(root, message):
    with pytest.raises((TypeError, ValueError), match=message):
        qcodes.CyclicCode(15, [1], root=root)


def test_monomials_in_every_spelling(codes):
    ring = PolynomialRing(GF(2), 3, "x")
    x = ring.gens()
    spellings = [
        ([(), (0,)], [(1,), (0, 2)]),
        (["1", "x0"], ["x1", "x0*x2"]),
        ("1, x_0", "x1, x0 x2"),
        ([ring(1), x[0]], [x[1], x[0] * x[2]]),
    ]
    expected = CSSCode.from_generators(["11111111", "01010101"], ["00110011", "00000101"])
    assert all(qcodes.MonomialCode(3, *lists) == expected for lists in spellings)
    sage_s = CSSCode(codes.BinaryReedMullerCode(1, 4), codes.BinaryReedMullerCode(2, 4))
    assert qcodes.MonomialCode(4, ["x3"], ["x2*x3"], decreasing=True) == sage_s
    fifteen = qcodes.MonomialCode(4, ["x3"], [], punctured=True, decreasing=True)
    assert fifteen == qcodes.FifteenQubitCode()


@pytest.mark.parametrize(
    ("logicals", "message"),
    [
        (["x3"], "variables are 0 to 2"),
        (["x0+x1"], "not a monomial"),
        (["x1", "1"], "entry 1 of logicals, 1, is a stabilizer too"),
        (["x1", (1,)], "there twice"),
        ([2], "must be a monomial"),
    ],
)
def test_a_bad_monomial_is_named(logicals, message):
    with pytest.raises((TypeError, ValueError), match=message):
        qcodes.MonomialCode(3, ["1"], logicals)


@pytest.mark.parametrize(("d", "n"), [(3, 15), (5, 65), (7, 175)])
def test_tetrahedral_codes(d, n):
    code = qcodes.TetrahedralCode(d)
    assert code.parameters() == (n, 1, d) and code.is_css_t()
    assert code.logical_action(gates.transversal(code.odd_coefficients() / 8)).level() == 3
    assert max(row.hamming_weight() for row in code.x_stabilizers()) <= 24
    assert max(row.hamming_weight() for row in code.z_stabilizers()) <= 6
    assert code.coset_divisor() == (8 if d == 3 else 2)


def test_the_smallest_tetrahedral_code_is_the_reed_muller_code():
    assert qcodes.TetrahedralCode(3).is_equivalent(qcodes.FifteenQubitCode(), "permutation")
    assert repr(qcodes.TetrahedralCode(11)) == "[[671, 1]] CSS code"
    with pytest.raises(ValueError, match="odd, not 4"):
        qcodes.TetrahedralCode(4)


def test_checks_given_as_a_tower_get_a_hint(codes):
    checks = codes.HammingCode(GF(2), 3).parity_check_matrix()
    assert "from_checks makes them [[7, 1]]" in repr(CSSCode(checks, checks))
    assert repr(CSSCode(["110"], ["110", "111"])) == "[[3, 1]] CSS code"
    assert repr(CSSCode(["100"], ["100"])) == "[[3, 0]] CSS code"
