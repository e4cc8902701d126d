"""The paper's family of codes from quadratic forms (Theorem 10)."""

from __future__ import annotations

from collections.abc import Iterable

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.monomials import coordinate_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of


def QuadraticFormCode(
    m: int, k: int | None = None, *, rows: Iterable[int] | None = None
) -> CSSCode:
    """Return the [[2^m - 1, k, 3]] code on which T† on every qubit induces the parity gate.

    This is the family of the paper's Theorem 10. C2 is the simplex code on the points 1, ..., ``2^m
    - 1``. The logical rows are 1, and then ``1 + x_i x_j`` for i < m - 4 and i < j.

    INPUT:

    - ``m`` -- the number of variables, at least 4
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``rows`` -- keep the logical rows with these numbers instead, in this order

    EXAMPLES::

        >>> qcodes.QuadraticFormCode(6), qcodes.QuadraticFormCode(6, k=7)
        ([[63, 10]] CSS code, [[63, 7]] CSS code)
        >>> qcodes.QuadraticFormCode(5, rows=[0, 2]).coset_divisor()
        8
    """
    m = as_int(m, "m", 4)
    x = [word >> 1 for word in coordinate_words(m)]
    ones = gf2.ones(2**m - 1)
    logicals = [ones, *(ones ^ (x[i] & x[j]) for i in range(m - 4) for j in range(i + 1, m))]
    if rows is not None:
        if k is not None:
            raise ValueError("give k or rows, not both")
        chosen = [as_int(row, f"a logical row at m = {m}", 0, len(logicals) - 1) for row in rows]
        if len(set(chosen)) < len(chosen):
            raise ValueError(f"rows names row {max(chosen, key=chosen.count)} twice")
        logicals = [logicals[row] for row in chosen]
    elif k is not None:
        logicals = logicals[: as_int(k, f"k at m = {m}", 0, len(logicals))]
    return css_of(Tower(2**m - 1, tuple(x), tuple(logicals)))
