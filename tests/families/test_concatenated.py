"""Concatenation over GF(2^m)."""

import itertools
import random

import pytest
from overlaps import logical_gate

from sage_divcodes import qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import GF, matrix
from sage_divcodes.codes.base import tower_of
from sage_divcodes.families import concatenated
from sage_divcodes.optimize.overlaps import disjoint_blocks
from sage_divcodes.optimize.parents.field_symbols import as_bits, inner_map, output_set


@pytest.mark.parametrize(("m", "s", "t"), [(2, 2, 2), (3, 4, 2), (4, 7, 3), (5, 10, 3), (6, 14, 4)])
def test_inner_maps_have_the_best_known_sizes(m, s, t):
    field, rng = GF(2**m, "z"), random.Random(m)
    modulus = concatenated._modulus(field)
    (words, length), symbols = inner_map(modulus), list(field)
    assert (length, len(output_set(modulus, "T"))) == (s, t)
    for _ in range(200):
        a, b, c = rng.choices(symbols, k=3)
        x, y, z = (gf2.combine(words, as_bits(symbol)) for symbol in (a, b, c))
        assert (x & y & z).bit_count() % 2 == (a * b * c * (a + b + c)).trace()


@pytest.mark.parametrize(
    ("family", "arguments", "shape", "gate"),
    [
        (qcodes.ReedSolomonCode, (4, 1, 4), (91, 3), "T"),
        (qcodes.ReedSolomonCode, (3, 2, 4, "CS"), (84, 4), "CS"),
        (qcodes.ReedSolomonCode, (5, 1, 5), (170, 3), "T"),
        (qcodes.ReedSolomonCode, (3, 2, 6, "CCZ"), (168, 6), "CCZ"),
        (qcodes.EllipticCode, (5, 1, 4), (161, 3), "T"),
        (qcodes.EllipticCode, (4, 2, 5), (220, 6), "T"),
        (qcodes.EllipticCode, (2, 1, 3), (44, 2), "T"),
    ],
)
def test_short_codes_have_their_gate_and_bound(family, arguments, shape, gate):
    code = family(*arguments)
    assert (code.length(), code.dimension()) == shape and logical_gate(code) == gate
    assert code.minimum_distance("Z") >= arguments[0]


def test_long_codes():
    for code, shape in [
        (qcodes.EllipticCode(13, 5), (938, 20)),
        (qcodes.ReedSolomonCode(16, 1), (854, 4)),
        (qcodes.ReedSolomonCode(8, 9), (742, 36)),
    ]:
        assert (code.length(), code.dimension()) == shape and code.is_triorthogonal()
    assert disjoint_blocks(tower_of(qcodes.ReedSolomonCode(9, 3, gate="CS"))) == "CS"
    assert qcodes.ReedSolomonCode(4, 0).dimension() == 0


def test_the_elliptic_outer_code_has_its_dual_distance():
    outer = concatenated._elliptic_code(5, 4)
    assert outer.dimensions() == (5, 20) and outer.rank() == 5
    for columns in itertools.combinations(range(20), 4):
        assert outer.matrix_from_columns(columns).rank() == 4
    for m in range(2, 7):  # the Hasse bound, less the points that come alone
        points = concatenated.curve_points(m)
        assert len(set(points)) == len(points) >= 2**m + int(2 * 2 ** (m / 2)) - 2


def test_a_researchers_own_outer_code():
    field, rng = GF(32, "b", modulus=[1, 0, 1, 1, 1, 1]), random.Random(0)
    points, units = rng.sample(list(field), 16), rng.sample([x for x in field if x], 16)
    outer = matrix([[u * x**i for u, x in zip(units, points)] for i in (0, 1, 2, 3, 1)])
    code = qcodes.ConcatenatedCode(outer, [7, 2])
    assert (code.length(), code.dimension(), logical_gate(code)) == (140, 6, "T")
    assert code.minimum_distance("Z") >= 3


def test_bad_input():
    field = GF(16, "a")
    points = list(field)
    for call, message in [
        (lambda: qcodes.ReedSolomonCode(13, 5), "sum to 17, not 18"),
        (lambda: qcodes.EllipticCode(20, 1), "sum to 20, not 21"),
        (lambda: qcodes.ReedSolomonCode(3, 1, 4, "CCZ"), "no room for a CCZ"),
        (lambda: qcodes.ReedSolomonCode(3, 1, gate="S"), "must be 'T', 'CS' or 'CCZ'"),
        (lambda: qcodes.ConcatenatedCode(matrix(GF(9), [[1, 1]]), 1), "must be over"),
        (lambda: qcodes.ConcatenatedCode([[1, 1]], 1), "Sage linear code"),
        (lambda: qcodes.ConcatenatedCode(matrix(field, [[1] * 4]), [0, 1]), "independent"),
        (
            lambda: qcodes.ConcatenatedCode(matrix([[x**i for x in points] for i in range(5)]), 1),
            "smaller dimension",
        ),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            call()
