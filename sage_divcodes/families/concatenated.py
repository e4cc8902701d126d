"""Binary codes with T, CS or CCZ gates from outer codes over GF(2^m): Reed-Solomon and elliptic."""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterable, Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length, as_qubits, is_iterable
from sage_divcodes.algebra.sagemath import F2, GF, PolynomialRing, matrix, vector
from sage_divcodes.algebra.types import LinearCode, Matrix, Ring, RingElement, Vector
from sage_divcodes.classical.cyclic import root_powers
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.optimize.overlaps import as_block_gate
from sage_divcodes.optimize.parents.field_symbols import (
    as_bits,
    concatenated_tower,
    inner_map,
    output_set,
)
from sage_divcodes.runtime.budget import check_budget

SCALING_SECONDS = 2e-6  # for each row of the outer code, and each pair of its positions

LARGEST_DEGREE = 8


@functools.cache
def _symbols(m: int) -> list[RingElement]:
    """List GF(2^m), modulo its least primitive polynomial, in the order of the symbols' words."""
    modulus = root_powers(2**m - 1)[m] | 1 << m
    polynomial = PolynomialRing(F2, "x")([modulus >> i & 1 for i in range(m + 1)])
    return sorted(GF(2**m, "a", modulus=polynomial), key=as_bits)


def _modulus(field: Ring) -> int:
    return gf2.from_support(map(int, field.modulus().exponents()))


def _products(first: Sequence[Vector], second: Sequence[Vector]) -> list[Vector]:
    """Return a basis of the products of a row from each."""
    columns = matrix(first).columns()
    blocks = (matrix([entry * column for entry, column in zip(row, columns)]).T for row in second)
    span = matrix(first[0].base_ring(), 0, len(columns))
    for block in blocks:
        span = span.stack(block).echelon_form()
        span = span[: span.rank()]
    return span.rows()


def _twisted(generator: Matrix) -> Matrix:
    """Scale the columns so that the sum of f^2 g h vanishes for all words f, g and h."""
    field, rows = generator.base_ring(), generator.rows()
    squares = [row.pairwise_product(row) for row in rows]
    kernel = matrix(_products(_products(rows, rows), squares)).right_kernel_matrix().echelon_form()
    scales, rng = vector(field, generator.ncols()), random.Random(0)
    symbols = sorted(field, key=as_bits)[1:]
    for row in kernel:  # any multiple that keeps the most coordinates
        trials = [scales + factor * row for factor in rng.sample(symbols, len(symbols))]
        scales = max(trials, key=lambda trial: trial.hamming_weight())
    if lost := [j for j, scale in enumerate(scales) if not scale]:
        raise ValueError(
            "no scaling of the outer code was found on which the sum of f^2 g h vanishes"
            + (
                f", unless it drops coordinate {lost[0]}"
                if scales
                else "; take a smaller dimension"
            )
        )
    fourth_root = pow(4, -1, len(symbols))
    columns = zip(scales, generator.columns())
    return matrix([scale**fourth_root * column for scale, column in columns]).T


def _concatenated(generator: Matrix, points: Sequence[int], gate: str) -> CSSCode:
    """Return the code of a twisted outer code of full rank."""
    field = generator.base_ring()
    modulus = _modulus(field)
    kept = [j for j in range(generator.ncols()) if j not in points]
    as_length(len(kept) * inner_map(modulus)[1])
    if points and not output_set(modulus, gate):
        raise ValueError(f"a symbol of GF({field.cardinality()}) has no room for a {gate} gate")
    systematic = generator.matrix_from_columns([*points, *kept]).echelon_form()
    if systematic.pivots()[: len(points)] != tuple(range(len(points))):
        raise ValueError("the outer code's columns at the punctures must be independent")
    bits = {symbol: as_bits(symbol) for symbol in field}
    rows = [[bits[symbol] for symbol in row.list()[len(points) :]] for row in systematic]
    return css_of(concatenated_tower(rows, len(points), modulus, gate))


def ConcatenatedCode(
    outer: LinearCode | Matrix, punctures: int | Iterable[int], gate: str = "T"
) -> CSSCode:
    """Return the binary code of a punctured outer code over GF(2^m), with a gate of T's.

    The outer code is scaled so that the sum of ``f^2 g h`` over its coordinates vanishes for all
    its words. Each symbol becomes s qubits, and each puncture gives t logical qubits. With outer
    length L, dual distance D and p punctures, the code is ``[[s (L - p), t p]]`` and its Z
    distance is at least D - p. For T, (s, t) is (7, 3) over GF(16), (10, 3) over GF(32) and
    (14, 4) over GF(64).

    INPUT:

    - ``outer`` -- a Sage linear code, or a generator matrix, over GF(2^m) with 2 <= m <= 8
    - ``punctures`` -- how many of the first coordinates to puncture, or a list of coordinates.
      With none, the result is a parent.
    - ``gate`` -- ``"T"``, ``"CS"`` or ``"CCZ"``: what T on every qubit gives on each block of
      consecutive logical qubits, after a Clifford correction

    EXAMPLES::

        >>> outer = codes.GeneralizedReedSolomonCode(GF(16).list()[:14], 4)
        >>> Q = qcodes.ConcatenatedCode(outer, 1)
        >>> Q, Q.minimum_distance("Z"), Q.is_triorthogonal()
        ([[91, 3]] CSS code, 4, True)
    """
    gate = as_block_gate(gate)
    generator = outer.generator_matrix() if hasattr(outer, "generator_matrix") else outer
    if not isinstance(generator, Matrix):
        raise TypeError(f"outer must be a Sage linear code or matrix, not {type(outer).__name__}")
    field, length = generator.base_ring(), generator.ncols()
    sizes = [2**m for m in range(2, LARGEST_DEGREE + 1)]
    if not field.is_field() or field.cardinality() not in sizes:
        raise ValueError(f"outer must be over GF(2^m) with 2 <= m <= 8, not over {field}")
    rank = generator.rank()
    check_budget("scaling the outer code", seconds=SCALING_SECONDS * rank * length**2)
    if not rank:
        raise ValueError("outer is the zero code")
    if is_iterable(punctures):
        points = list(as_qubits(punctures, length, "punctures"))
    else:
        points = list(range(as_int(punctures, "the number of punctures", 0, rank)))
    return _concatenated(_twisted(generator.dense_matrix().echelon_form()[:rank]), points, gate)


@functools.cache
def _line_code(dimension: int, m: int) -> Matrix:
    from sage.coding.grs_code import GeneralizedReedSolomonCode

    outer = GeneralizedReedSolomonCode(_symbols(m)[: 4 * dimension - 2], dimension)
    return _twisted(outer.generator_matrix())


def ReedSolomonCode(distance: int, punctures: int, m: int = 6, gate: str = "T") -> CSSCode:
    """Return San-José's concatenated Reed-Solomon code, with Z distance at least ``distance``.

    For distance d and p punctures over GF(64) it is ``[[14 (4d + 3p - 6), 4p]]``, with d + p at
    most 17. See ``ConcatenatedCode``.

    INPUT:

    - ``distance`` -- the bound on the Z distance; with no punctures, on the outer dual distance
    - ``punctures`` -- the number p of punctured symbols
    - ``m`` -- the field is GF(2^m), and d + p is at most ``2^(m-2) + 1``
    - ``gate`` -- ``"T"``, ``"CS"`` or ``"CCZ"``

    EXAMPLES::

        >>> qcodes.ReedSolomonCode(8, 2), qcodes.ReedSolomonCode(8, 1, m=5)
        ([[448, 8]] CSS code, [[290, 3]] CSS code)
    """
    m = as_int(m, "m", 2, LARGEST_DEGREE)
    total, p = _total(distance, punctures, 2 ** (m - 2) + 1, f"the line over GF({2**m})")
    return _concatenated(_line_code(total - 1, m), range(p), as_block_gate(gate))


def _total(distance: int, punctures: int, most: int, what: str) -> tuple[int, int]:
    d, p = as_int(distance, "the distance", 2), as_int(punctures, "the number of punctures", 0)
    if d + p > most:
        raise ValueError(
            f"{what} has points enough for a distance and punctures that sum to {most}, not {d + p}"
        )
    return d + p, p


@functools.cache
def curve_points(m: int) -> list[tuple[RingElement, RingElement]]:
    """List the points, two above each x, of an elliptic curve over GF(2^m) that has the most.

    The curves tried are y^2 + y = x^3 + bx + c, and then y^2 + xy = x^3 + cx^2 + b. Only the trace
    of c matters, and y^2 + y = z has a solution when z has trace 0.
    """
    symbols = _symbols(m)
    root = {y * y + y: y for y in reversed(symbols)}
    twists = symbols[0], next(c for c in symbols if c not in root)
    best: list[tuple[RingElement, RingElement]] = []
    for ordinary, b, c in itertools.product((False, True), symbols, twists):
        if ordinary and b:
            above = [(x, x, x + c + b / (x * x)) for x in symbols[1:]]
        else:
            above = [(x, symbols[1], x * x * x + b * x + c) for x in symbols]
        points = [
            (x, scale * (root[z] + i)) for x, scale, z in above if z in root for i in symbols[:2]
        ]
        best = max(best, points, key=len)
    return best


@functools.cache
def _elliptic_code(degree: int, m: int) -> Matrix:
    points = curve_points(m)[: 4 * degree]
    powers = [(i, j) for j in (0, 1) for i in range(degree) if 2 * i + 3 * j <= degree]
    return _twisted(matrix([[x**i * y**j for x, y in points] for i, j in powers]))


def EllipticCode(distance: int, punctures: int, m: int = 6, gate: str = "T") -> CSSCode:
    """Return a concatenated code on an elliptic curve, with Z distance at least ``distance``.

    A curve has more points than the line, so this goes on where ``ReedSolomonCode`` ends. For
    distance d and p punctures over GF(64) it is ``[[14 (4d + 3p), 4p]]``, with d + p at most 20.

    INPUT:

    - ``distance`` -- the bound on the Z distance; with no punctures, on the outer dual distance
    - ``punctures`` -- the number p of punctured symbols
    - ``m`` -- the field is GF(2^m)
    - ``gate`` -- ``"T"``, ``"CS"`` or ``"CCZ"``

    EXAMPLES::

        >>> Q = qcodes.EllipticCode(13, 5)
        >>> Q, Q.is_triorthogonal()
        ([[938, 20]] CSS code, True)
    """
    m = as_int(m, "m", 2, LARGEST_DEGREE)
    what = f"an elliptic curve over GF({2**m})"
    total, p = _total(distance, punctures, len(curve_points(m)) // 4, what)
    return _concatenated(_elliptic_code(total, m), range(p), as_block_gate(gate))


def outer_shapes(gate: str) -> Iterator[tuple[int, int, int, str, int, int]]:
    """Yield n, k, the bound d, the kind, p and m of both families over GF(16) to GF(64)."""
    for m in (4, 5, 6):
        modulus = _modulus(_symbols(m)[0].parent())
        s, t = inner_map(modulus)[1], len(output_set(modulus, gate))
        kinds = ("reed-solomon", 2 ** (m - 2) + 1, 6), ("elliptic", len(curve_points(m)) // 4, 0)
        for kind, most, saved in kinds if t else ():
            for d in range(2, most):
                for p in range(1, most - d + 1):
                    yield s * (4 * d + 3 * p - saved), t * p, d, kind, p, m
