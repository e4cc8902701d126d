"""The functions on classical codes, from and to Sage objects."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_matrices, as_rows, as_word
from sage_divcodes.algebra.products import weight_modulus
from sage_divcodes.algebra.sagemath import QQ, ZZ, PolynomialRing
from sage_divcodes.algebra.types import Integer, MPolynomial, Polynomial
from sage_divcodes.classical.weights import coset_weights


def divisor(code: Any) -> Integer:
    """Return the gcd of the weights of a binary code, found without enumeration.

    INPUT:

    - ``code`` -- a binary linear code, or the rows of a generator matrix, which may be dependent

    OUTPUT: a positive integer, or 0 for the zero code.

    EXAMPLES::

        >>> divisor(codes.BinaryReedMullerCode(2, 9))
        16
        >>> divisor(["111000", "000111"])
        3
    """
    rows, length = as_rows(code, "the code")
    return ZZ(weight_modulus(gf2.independent(rows), [], length or 0))


def weight_distribution(code: Any, shift: Any = None) -> list[Integer]:
    """Count by weight the words of a binary code, or of one of its cosets.

    The counts come from listing the code, listing its dual, or sweeping its trellis, whichever is
    estimated fastest. If even that passes ``limits``, a ``BudgetError`` is raised.

    INPUT:

    - ``code`` -- a binary linear code, or the rows of a generator matrix, which may be dependent
    - ``shift`` -- a word that is added to every codeword; by default zero

    OUTPUT: a list of n + 1 counts, the one at index w for the words of weight w.

    EXAMPLES::

        >>> weight_distribution(codes.HammingCode(GF(2), 3))
        [1, 0, 0, 7, 7, 0, 0, 1]
        >>> weight_distribution(["1100", "0011"], shift="1000")
        [0, 2, 0, 2, 0]
    """
    (rows,), length = as_matrices(code=code)
    word = 0 if shift is None else as_word(shift, length, "the shift")
    return [ZZ(count) for count in coset_weights(gf2.independent(rows), length, word)]


def weight_enumerator(
    code: Any, shift: Any = None, *, bivariate: bool = True
) -> MPolynomial | Polynomial:
    """Return ``weight_distribution`` as a polynomial over the rationals, as Sage's method does.

    INPUT:

    - ``code`` -- a binary linear code, or the rows of a generator matrix, which may be dependent
    - ``shift`` -- a word that is added to every codeword; by default zero
    - ``bivariate`` -- whether a word of weight w gives ``x^w y^(n-w)``, or just ``x^w``

    EXAMPLES::

        >>> weight_enumerator(codes.HammingCode(GF(2), 3))
        x^7 + 7*x^4*y^3 + 7*x^3*y^4 + y^7
    """
    return enumerator(weight_distribution(code, shift), bivariate)


def enumerator(counts: Sequence[Any], bivariate: bool) -> MPolynomial | Polynomial:
    """Return a weight distribution as a polynomial."""
    if not bivariate:
        return PolynomialRing(QQ, "x")(list(counts))
    n = len(counts) - 1
    return PolynomialRing(QQ, 2, "x,y")({(w, n - w): c for w, c in enumerate(counts) if c})
