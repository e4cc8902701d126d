"""Bivariate bicycle codes, and the polynomials in x and y that name them."""

from __future__ import annotations

import ast
import contextlib
import itertools
import re
from collections import Counter
from collections.abc import Iterable

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.algebra.types import RingElement
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes import CSSCode
from sage_divcodes.codes.classes import css_of
from sage_divcodes.runtime.budget import check_budget

Terms = frozenset[tuple[int, int]]  # the exponents of x and y in each monomial

CUBE_SECONDS = 2e-12  # to reduce the checks, for the cube of their number
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class _Reader:
    """Evaluate a polynomial over GF(2) with ``x^l = y^m = 1``."""

    def __init__(self, orders: tuple[int, int], names: tuple[str, ...]) -> None:
        self.orders, self.variables = orders, dict(zip(names, [(1, 0), (0, 1)]))

    def total(self, terms: Iterable[tuple[int, int]]) -> Terms:
        counts = Counter((i % self.orders[0], j % self.orders[1]) for i, j in terms)
        return frozenset(term for term, count in counts.items() if count % 2)

    def product(self, first: Terms, second: Terms) -> Terms:
        check_budget("expanding this polynomial", terms=len(first) * len(second))
        return self.total((i + k, j + l) for i, j in first for k, l in second)  # noqa: E741

    def power(self, base: Terms, exponent: int) -> Terms:
        if exponent < 0:
            if len(base) != 1:
                raise ValueError("only a monomial can be inverted")
            return self.total((i * exponent, j * exponent) for i, j in base)
        result = frozenset({(0, 0)})
        for bit in gf2.support(exponent):  # squaring is additive in characteristic 2
            result = self.product(result, self.total((i << bit, j << bit) for i, j in base))
        return result

    def value(self, node: ast.expr) -> Terms:
        match node:
            case ast.Constant(int(number)):
                return self.total([(0, 0)] * (number % 2))
            case ast.Name(name) if name in self.variables:
                return self.total([self.variables[name]])
            case ast.UnaryOp(ast.USub() | ast.UAdd(), operand):
                return self.value(operand)
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return self.value(left) ^ self.value(right)
            case ast.BinOp(left, ast.Mult(), right):
                return self.product(self.value(left), self.value(right))
            case ast.BinOp(left, ast.Div(), right):
                return self.product(self.value(left), self.power(self.value(right), -1))
            case ast.BinOp(left, ast.Pow(), ast.Constant(int(exponent))):
                return self.power(self.value(left), exponent)
            case ast.BinOp(left, ast.Pow(), ast.UnaryOp(ast.USub(), ast.Constant(int(exponent)))):
                return self.power(self.value(left), -exponent)
        raise ValueError(f"{ast.unparse(node)!r} is no polynomial in {', '.join(self.variables)}")


def _as_python(text: str) -> str:
    """Return a polynomial as papers print it, such as ``x^{-1}y + y²``, in Python's syntax."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = text.translate(str.maketrans("{}−·$\n", "()-*  "))
    return re.sub(r"(?<=[xy\d)])\s*(?=[xy(])", "*", text).strip()


def _terms(polynomial: str | int | RingElement, orders: tuple[int, int], what: str) -> Terms:
    names: tuple[str, ...] = ("x", "y")
    if isinstance(polynomial, RingElement):
        ring = polynomial.parent()
        if ring.characteristic() not in (0, 2):
            raise ValueError(f"{what} is over {ring.base_ring()}, but the code is binary")
        with contextlib.suppress(AttributeError, TypeError):
            polynomial = polynomial.lift()  # out of a quotient ring
            ring = polynomial.parent()
        symbolic = hasattr(polynomial, "operands")
        given = () if symbolic or ring.base_ring() is ring else ring.variable_names()
        if len(given) == 2 and not set(given) & set(names):
            names = given
        text = str(polynomial)
    elif isinstance(polynomial, str | int):
        text = _as_python(str(polynomial))
    else:
        raise TypeError(
            f"{what} must be a polynomial or text such as 'x^3 + y', not {polynomial!r}"
        )
    try:
        return _Reader(orders, names).value(ast.parse(text.replace("^", "**"), mode="eval").body)
    except (SyntaxError, RecursionError):
        raise ValueError(f"cannot read {what} = {text[:60]!r}; write it as 'x^3 + x*y'") from None
    except ValueError as error:
        raise type(error)(f"in {what}: {error}") from None


def BivariateBicycleCode(
    l: int,  # noqa: E741
    m: int,
    a: str | int | RingElement,
    b: str | int | RingElement,
) -> CSSCode:
    """Return the bivariate bicycle code with ``H_X = [A | B]`` and ``H_Z = [B^T | A^T]``.

    The conventions are those of Bravyi, Cross, Gambetta, Maslov, Rall and Yoder, *High-threshold
    and low-overhead fault-tolerant quantum memory*, arXiv:2308.07915. In each half of the qubits,
    the monomial ``x^i y^j`` is number ``i m + j``.

    INPUT:

    - ``l``, ``m`` -- the orders of the cyclic shifts x and y
    - ``a``, ``b`` -- the polynomials A and B, as text in x and y or as Sage polynomials. Negative
      powers are allowed. A ring of two variables with other names is read in its own order.

    OUTPUT: a ``CSSCode`` on ``2 l m`` qubits

    EXAMPLES::

        >>> Q = qcodes.BivariateBicycleCode(6, 6, "x^3 + y + y^2", "y^3 + x + x^2")
        >>> Q, Q.minimum_distance()
        ([[72, 12, 6]] CSS code, 6)
        >>> x, y = GF(2)["x, y"].gens()
        >>> qcodes.BivariateBicycleCode(12, 6, x**3 + y + y**2, y**3 + x + x**2)
        [[144, 12]] CSS code
    """
    orders = rows, columns = as_int(l, "l", 1), as_int(m, "m", 1)
    half = as_length(2 * rows * columns) // 2
    first, second = _terms(a, orders, "a"), _terms(b, orders, "b")
    check_budget("this bicycle code", seconds=CUBE_SECONDS * half**3, memory=half**2)

    def block(terms: Terms, sign: int) -> list[int]:
        return [
            gf2.from_support(
                (r + sign * i) % rows * columns + (c + sign * j) % columns for i, j in terms
            )
            for r, c in itertools.product(range(rows), range(columns))
        ]

    hx = [left | right << half for left, right in zip(block(first, 1), block(second, 1))]
    hz = [left | right << half for left, right in zip(block(second, -1), block(first, -1))]
    return css_of(Tower.from_checks(2 * half, hx, hz))
