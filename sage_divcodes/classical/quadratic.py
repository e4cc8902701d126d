"""Quadratic forms over GF(2), and the weights of their cosets in closed form (Lemma 9)."""

from __future__ import annotations

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_matrices
from sage_divcodes.algebra.inputs import IntegerLike, MatrixLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, MPolynomial


def _polynomial_rows(form: MPolynomial) -> list[int]:
    ring = form.parent()
    if ring.characteristic() != 2 or ring.base_ring().cardinality() != 2:
        raise ValueError(f"the form must be over GF(2), not {ring.base_ring()}")
    rows, variables = [0] * ring.ngens(), list(ring.gens())
    for monomial in form.monomials():
        indices = [variables.index(ring(v)) for v in monomial.variables()]
        if len(indices) > 2:
            raise ValueError(f"the form has the term {monomial}, of degree above 2")
        if len(indices) == 2:
            rows[min(indices)] ^= 1 << max(indices)
    return rows


def symplectic_rows(form: MPolynomial | MatrixLike) -> list[int]:
    """Return the matrix R of Q(x + y) = Q(x) + Q(y) + x R y^T."""
    if hasattr(form, "monomials") and not hasattr(form, "ncols"):
        rows = _polynomial_rows(form)
    else:
        (rows,), m = as_matrices(form=form)
        if len(rows) != m:
            raise ValueError(f"the form must be a square matrix, not {len(rows)} by {m}")
    columns = gf2.transpose(rows, len(rows))
    if rows != columns:
        return [row ^ column for row, column in zip(rows, columns)]
    return [row & ~(1 << index) for index, row in enumerate(rows)]


def quadratic_form_rank(form: MPolynomial | MatrixLike) -> Integer:
    """Return the rank 2h of a quadratic form's symplectic matrix R.

    Linear terms, and so the diagonal of a matrix, do not matter.

    INPUT:

    - ``form`` -- a polynomial of degree two over GF(2), the symmetric matrix R itself, or any other
      square matrix U, which stands for ``x U x^T``

    EXAMPLES::

        >>> a, b, c, d = PolynomialRing(GF(2), "a,b,c,d").gens()
        >>> quadratic_form_rank(a*b + c*d), quadratic_form_rank(["011", "001", "000"])
        (4, 2)
    """
    return ZZ(gf2.rank(symplectic_rows(form)))


def quadratic_coset_weights(m: IntegerLike, rank: IntegerLike) -> dict[Integer, Integer]:
    """Return the weights in the coset of RM(1, m) by a quadratic form, from their closed form.

    INPUT:

    - ``m`` -- the number of variables, so that the words have length 2^m
    - ``rank`` -- the form's even rank, as ``quadratic_form_rank`` gives it

    OUTPUT: a dictionary from each weight that occurs to the number of words that have it.

    EXAMPLES::

        >>> quadratic_coset_weights(5, 2)
        {8: 4, 16: 56, 24: 4}
    """
    m = as_int(m, "m", 1, 2**16)
    h, odd = divmod(as_int(rank, "the rank", 0, m), 2)
    if odd:
        raise ValueError(f"the rank of a symplectic matrix is even, not {rank}")
    middle, offset, outer = 1 << (m - 1), 1 << (m - h - 1), 4**h
    counts = {middle - offset: outer, middle: 2 ** (m + 1) - 2 * outer, middle + offset: outer}
    return {ZZ(weight): ZZ(count) for weight, count in counts.items() if count}
