"""Monomials in Boolean variables, and the order under which a monomial code is decreasing.

A monomial is the word of its variables. One is *below* another if it arises by dropping variables,
or by putting earlier variables in the place of later ones (Bardet, Dragoi, Otmani and Tillich,
arXiv:1601.06215).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_divcodes.algebra import gf2


def in_sage_order(monomials: Iterable[int]) -> list[int]:
    """Sort by degree and then by variables, as Sage orders the rows of a Reed-Muller code."""
    return sorted(monomials, key=lambda monomial: (monomial.bit_count(), gf2.support(monomial)))


def just_below(monomial: int) -> Iterator[int]:
    """Yield the monomials that are one step down."""
    for variable in gf2.support(monomial):
        rest = monomial ^ 1 << variable
        yield rest
        if variable and not monomial >> (variable - 1) & 1:
            yield rest | 1 << (variable - 1)


def all_below(monomials: Iterable[int]) -> set[int]:
    """Return the monomials with all that are below them."""
    found = layer = set(monomials)
    while layer := {lower for monomial in layer for lower in just_below(monomial)} - found:
        found = found | layer
    return found


def greatest(monomials: Iterable[int]) -> list[int]:
    """Return the members of a decreasing set that are below no other."""
    members = set(monomials)
    return in_sage_order(members - {lower for member in members for lower in just_below(member)})


def monomial_text(monomial: int) -> str:
    """Return a text such as ``x0*x2``, or ``1``."""
    return "*".join(f"x{variable}" for variable in gf2.support(monomial)) or "1"
