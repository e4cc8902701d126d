"""The functions on classical codes, from and to Sage objects."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_matrices, as_rows, as_word, to_linear_code
from sage_divcodes.algebra.inputs import IntegerLike, MatrixLike, WordLike
from sage_divcodes.algebra.products import weight_modulus
from sage_divcodes.algebra.sagemath import QQ, ZZ, PolynomialRing
from sage_divcodes.algebra.types import Integer, LinearCode, MPolynomial, Polynomial
from sage_divcodes.classical.weights import coset_weights
from sage_divcodes.runtime.budget import Deadline, check_budget

PRODUCT_SECONDS = 2e-7  # to form the product of two rows, and see whether it is new
PRODUCT_BATCH = 4096  # new products that are reduced together


def divisor(code: MatrixLike, shift: WordLike | None = None) -> Integer:
    """Return the gcd of the weights of a binary code, found without enumeration.

    With a shift, return the largest number modulo which the weights in that coset all agree.

    INPUT:

    - ``code`` -- a binary linear code, or the rows of a generator matrix, which may be dependent
    - ``shift`` -- a word that is added to every codeword; by default zero

    OUTPUT: a positive integer, or 0 if there is only one weight, as in the zero code.

    EXAMPLES::

        >>> divisor(codes.BinaryReedMullerCode(2, 9))
        16
        >>> divisor(["111000", "000111"])
        3
        >>> divisor(["11111111"], shift="10000000")  # the weights are 1 and 7
        6
    """
    rows, length = as_rows(code, "the code")
    if shift is None:
        return ZZ(weight_modulus(gf2.independent(rows), [], length or 0))
    if length is None:  # no rows, so the coset is the shift alone
        _, length = as_rows([shift], "the shift")
    word = as_word(shift, length or 0, "the shift")
    return ZZ(weight_modulus(gf2.independent(rows), [], length or 0, word))


def schur_product(C: MatrixLike, D: MatrixLike) -> LinearCode:
    """Return the span of the coordinatewise products of a word of C and a word of D.

    INPUT:

    - ``C``, ``D`` -- binary linear codes of one length, or the rows of generator matrices

    OUTPUT: a Sage linear code. Sage 9.5 refuses a zero code.

    EXAMPLES::

        >>> C = codes.BinaryReedMullerCode(1, 5)
        >>> schur_product(C, C)
        [32, 16] linear code over GF(2)
    """
    matrices, length = as_matrices(C=C, D=D)
    lefts, rights = map(gf2.independent, matrices)
    what = "the Schur product"
    check_budget(what, seconds=PRODUCT_SECONDS * len(lefts) * len(rights))
    deadline = Deadline(what)
    # No product reaches past the positions that both codes use, so that is the most it can span.
    reach = [reduce(or_, rows, 0) for rows in (lefts, rights)]
    most = (reach[0] & reach[1]).bit_count()
    basis: list[int] = []
    waiting: set[int] = set()
    for left in lefts:
        waiting.update(left & right for right in rights)
        if len(waiting) >= PRODUCT_BATCH:
            basis, waiting = list(gf2.Basis([*basis, *waiting])), set()
            if len(basis) == most:
                break
            deadline.check()
    return to_linear_code(list(gf2.Basis([*basis, *waiting])), length)


def weight_distribution(code: MatrixLike, shift: WordLike | None = None) -> list[Integer]:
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
    code: MatrixLike, shift: WordLike | None = None, *, bivariate: bool = True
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


def enumerator(counts: Sequence[IntegerLike], bivariate: bool) -> MPolynomial | Polynomial:
    """Return a weight distribution as a polynomial."""
    if not bivariate:
        return PolynomialRing(QQ, "x")(list(counts))
    n = len(counts) - 1
    return PolynomialRing(QQ, 2, "x,y")({(w, n - w): c for w, c in enumerate(counts) if c})
