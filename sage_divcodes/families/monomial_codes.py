"""Towers that are spanned by monomials, evaluated on the points of GF(2)^m."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, is_iterable
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.monomials import coordinate_words
from sage_divcodes.algebra.types import MPolynomial
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.monomial_order import all_below, in_sage_order, monomial_text
from sage_divcodes.codes.classes import CSSCode, css_of

# The numbers of its variables, a text such as "x0*x2" or "1", or a monomial of Sage's.
MonomialLike: TypeAlias = Iterable[IntegerLike] | str | MPolynomial


def monomial_tower(
    m: int, stabilizers: Sequence[int], logicals: Sequence[int], punctured: bool
) -> Tower:
    """Return the tower of distinct monomials, each given as the word of its variables."""
    coordinates, dropped = coordinate_words(m), int(punctured)

    def evaluated(monomial: int) -> int:
        word = gf2.ones(1 << m)
        for variable in gf2.support(monomial):
            word &= coordinates[variable]
        return word >> dropped

    rows = tuple(map(evaluated, stabilizers)), tuple(map(evaluated, logicals))
    return Tower((1 << m) - dropped, *rows)


def _variables(monomial: MonomialLike, what: str) -> list[int]:
    if isinstance(monomial, str):
        if not re.fullmatch(r"\s*(1|x_?\d+([\s*]*x_?\d+)*)\s*", monomial):
            raise ValueError(f"{what}, {monomial!r}, is not a monomial such as 'x0*x2' or '1'")
        return [int(number) for number in re.findall(r"x_?(\d+)", monomial)]
    if hasattr(monomial, "monomials") and hasattr(monomial, "variables"):
        if len(monomial.monomials()) != 1:
            raise ValueError(f"{what}, {monomial}, is not a monomial")
        ring = monomial.parent()  # type: ignore[union-attr]
        return [list(ring.gens()).index(ring(variable)) for variable in monomial.variables()]
    if not is_iterable(monomial):
        raise TypeError(
            f"{what} must be a monomial, such as (0, 2) or 'x0*x2', not {monomial!r}; "
            "the constant is () or '1'"
        )
    return [as_int(variable, f"a variable of {what}") for variable in monomial]


def _monomials(given: Iterable[MonomialLike], m: int, name: str) -> list[int]:
    if isinstance(given, str):
        given = given.split(",") if given.strip() else []
    if not is_iterable(given):
        raise TypeError(f"{name} must be a list of monomials, not {given!r}")
    monomials = []
    for index, monomial in enumerate(given):
        variables = _variables(monomial, f"entry {index} of {name}")
        for variable in variables:
            if not 0 <= variable < m:
                raise ValueError(
                    f"entry {index} of {name} has the variable {variable}, "
                    f"but the variables are 0 to {m - 1}"
                )
        monomials.append(gf2.from_support(set(variables)))
    # A set has no order of its own, and the order fixes the basis.
    return in_sage_order(monomials) if isinstance(given, set | frozenset) else monomials


def MonomialCode(
    m: IntegerLike,
    stabilizers: Iterable[MonomialLike],
    logicals: Iterable[MonomialLike],
    *,
    punctured: bool = False,
    decreasing: bool = False,
) -> CSSCode:
    """Return the code whose X-stabilizers and X-logicals are monomials on 2^m points.

    Bit i of a qubit's number is the value of x_i there, as in Sage's Reed-Muller codes.

    INPUT:

    - ``m`` -- the number of variables
    - ``stabilizers``, ``logicals`` -- lists of monomials. Each is the numbers of its variables,
      such as ``(0, 2)`` or ``()``; a text, such as ``"x0*x2"`` or ``"1"``; or a monomial of Sage's.
    - ``punctured`` -- leave out the point 0
    - ``decreasing`` -- let each monomial stand for all those below it too, which arise by dropping
      variables or by putting earlier ones in their place (arXiv:1601.06215). This is how
      ``survey_towers`` names a tower. If punctured, the constant 1 is then a logical.

    EXAMPLES::

        >>> Q = qcodes.MonomialCode(3, ["1"], ["x0", "x1", "x2"])
        >>> Q == qcodes.ReedMullerTower(0, 1, 3)
        True
        >>> qcodes.MonomialCode(6, ["x5"], ["x1*x4"], decreasing=True).parameters()
        (64, 7, 4)
    """
    variables = as_int(m, "m", 1)
    coordinate_words(variables)  # refuses a length past the limit before any monomial is read
    inner = list(dict.fromkeys(_monomials(stabilizers, variables, "stabilizers")))
    outer = _monomials(logicals, variables, "logicals")
    if decreasing:
        inner = in_sage_order(all_below(inner) - ({0} if punctured else set()))
        outer = in_sage_order(all_below([*inner, *outer]) - set(inner))
    seen = set(inner)
    for index, monomial in enumerate(outer):
        if monomial in seen:
            raise ValueError(
                f"entry {index} of logicals, {monomial_text(monomial)}, is "
                + ("a stabilizer too" if monomial in inner else "there twice")
            )
        seen.add(monomial)
    if punctured and len(seen) == 1 << variables:
        raise ValueError("all the monomials together are dependent once the point 0 is left out")
    return css_of(monomial_tower(variables, inner, outer, bool(punctured)))
