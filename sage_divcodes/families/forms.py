"""Parity-gate codes inside punctured Reed-Muller codes, beyond the paper's own family."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, is_iterable
from sage_divcodes.algebra.monomials import coordinate_words, monomial_words
from sage_divcodes.algebra.types import Matrix, MPolynomial
from sage_divcodes.analysis.action import Restriction
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic
from sage_divcodes.classical.quadratic import symplectic_rows
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families.cyclic_codes import cyclic_tower
from sage_divcodes.families.parity import first_logicals
from sage_divcodes.gates.named import as_level
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.runtime.budget import MAX_LENGTH

MAX_VARIABLES = MAX_LENGTH.bit_length() - 1


def _logical_degree(m: int, needed: int, level: int, degree: int | None) -> int:
    """Return the degree of C1: RM(r, m) has the divisor 2^⌊(m-1)/r⌋, by McEliece's theorem."""
    level = as_level(level)
    wanted = needed if degree is None else as_int(degree, "the degree", needed)
    if m <= level * wanted:
        raise ValueError(
            f"words of degree {wanted} reach level {level} only for m ≥ {level * wanted + 1}, "
            f"not m = {m}"
        )
    return (m - 1) // level if degree is None else wanted


def DualBCHCode(
    m: int, t: int, k: int | None = None, *, level: int = 3, degree: int | None = None
) -> CSSCode:
    """Return a [[2^m - 1, k, ≥ 2t + 1]] code on which T† on every qubit induces the parity gate.

    C2 is the dual of a BCH code and C1 is a punctured Reed-Muller code, both in cyclic order.

    INPUT:

    - ``m`` -- the number of variables
    - ``t`` -- the number of errors that the BCH code corrects
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``level`` -- at level l, the phase ``-1/2^l`` on every qubit induces the parity rotation by
      ``1/2^l``
    - ``degree`` -- the degree of C1; by default the largest that the level allows, which at level 3
      is 2 for m = 7, 8, 9

    EXAMPLES::

        >>> Q = qcodes.DualBCHCode(7, 2)
        >>> Q, Q.minimum_distance()
        ([[127, 15, 5]] CSS code, 5)
        >>> qcodes.DualBCHCode(6, 2)
        Traceback (most recent call last):
        ValueError: words of degree 2 reach level 3 only for m ≥ 7, not m = 6
    """
    m = as_int(m, "m", 2, MAX_VARIABLES)
    n = 2**m - 1
    zeros = range(1, 2 * as_int(t, "t", 1, n // 2), 2)
    top = _logical_degree(m, max(map(int.bit_count, zeros)), level, degree)
    taken = cyclic.closure(n, zeros)
    rest = sorted(
        (i for i in range(n) if i.bit_count() <= top and i not in taken), key=int.bit_count
    )
    return first_logicals(cyclic_tower(n, zeros, rest), k)


def _punctured(m: int, stabilizers: Sequence[int], others: Sequence[int]) -> Tower:
    """Drop the point 0, where all the words vanish, and make 1 the first logical."""
    logicals = (gf2.ones(2**m - 1), *(word >> 1 for word in others))
    return with_odd_logicals(Tower(2**m - 1, tuple(word >> 1 for word in stabilizers), logicals))


def PuncturedReedMullerCode(
    r: int, m: int, k: int | None = None, *, level: int = 3, degree: int | None = None
) -> CSSCode:
    """Return a [[2^m - 1, k, 2^(r+1) - 1]] code on which T† induces the parity gate.

    The logical rows are 1, and 1 plus each monomial whose degree is above r and at most ``degree``.

    INPUT:

    - ``r``, ``m`` -- C2 is shortened RM(r, m)
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``level`` -- at level l, the phase ``-1/2^l`` on every qubit induces the parity rotation by
      ``1/2^l``
    - ``degree`` -- the degree of C1; by default the largest that the level allows, which at level 3
      is 2 for m = 7, 8, 9

    EXAMPLES::

        >>> qcodes.PuncturedReedMullerCode(1, 7), qcodes.PuncturedReedMullerCode(2, 10)
        ([[127, 22]] CSS code, [[1023, 121]] CSS code)
    """
    m, r = as_int(m, "m", 2, MAX_VARIABLES), as_int(r, "r", 1)
    top = _logical_degree(m, r, level, degree)
    return first_logicals(_punctured(m, monomial_words(m, 1, r), monomial_words(m, r + 1, top)), k)


def _read_forms(m: int, **lists: Iterable[MPolynomial | Matrix]) -> dict[str, int]:
    """Return each form's word under its name, such as ``forms[2]``."""
    x, words = coordinate_words(m), {}
    basis = gf2.Basis(x)
    for name, forms in lists.items():
        if hasattr(forms, "monomials") or hasattr(forms, "ncols") or not is_iterable(forms):
            raise TypeError(f"{name} must be a list of quadratic forms")
        for index, form in enumerate(forms):
            place = f"{name}[{index}]"
            try:
                rows = symplectic_rows(form)
            except (TypeError, ValueError) as error:
                raise type(error)(f"{place}: {error}") from None
            if len(rows) > m:
                raise ValueError(f"{place} has {len(rows)} variables, but m = {m}")
            terms = [x[i] & gf2.combine(x, row & gf2.ones(i)) for i, row in enumerate(rows)]
            words[place] = gf2.combine(terms, gf2.ones(len(terms)))
            if not basis.add(words[place]):
                raise ValueError(f"{place} is a sum of linear terms and earlier forms")
    return words


def QuadraticSpaceCode(
    m: int,
    forms: Iterable[MPolynomial | Matrix],
    k: int | None = None,
    *,
    stabilizer_forms: Iterable[MPolynomial | Matrix] = (),
    level: int = 3,
) -> CSSCode:
    """Return the code of any space of quadratic forms, on which T† induces the parity gate.

    By Lemma 9 of the paper, level l needs every form of the space to have rank at most
    2(m - l - 1).

    INPUT:

    - ``m`` -- the number of variables; the length is ``2^m - 1``
    - ``forms`` -- quadratic forms, as ``quadratic_form_rank`` takes them. Their linear terms are
      dropped. The logical rows are 1, and 1 plus each form.
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``stabilizer_forms`` -- forms that join the simplex code in C2
    - ``level`` -- at level l, the phase ``-1/2^l`` on every qubit induces the parity rotation by
      ``1/2^l``

    EXAMPLES::

        >>> x = PolynomialRing(GF(2), 6, "x").gens()
        >>> qcodes.QuadraticSpaceCode(6, [x[i] * x[j] for j in range(5) for i in range(j)])
        [[63, 11]] CSS code
        >>> qcodes.QuadraticSpaceCode(5, [x[0] * x[1]])
        Traceback (most recent call last):
        ValueError: forms[0] has 6 variables, but m = 5
    """
    level = as_level(level)
    m = as_int(m, f"m at level {level}", level + 1, MAX_VARIABLES)
    named = _read_forms(m, stabilizer_forms=stabilizer_forms, forms=forms)
    x, words = coordinate_words(m), list(named.values())
    gate = PhasePolynomial.uniform(2**m, Fraction(1, 2**level))
    if pair := Restriction(Tower(2**m, (*words, *x), ()), gate).witness():
        selection = gf2.express([*words, *x], pair[1], 2**m) or 0
        culprit = " + ".join(name for i, name in enumerate(named) if selection >> i & 1)
        raise ValueError(
            f"{culprit} has rank above {2 * (m - level - 1)}, the most for level {level} at m = {m}"
        )
    inner = sum(name.startswith("stabilizer") for name in named)
    return first_logicals(_punctured(m, x + words[:inner], words[inner:]), k)
