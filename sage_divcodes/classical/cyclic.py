"""Binary cyclic codes of odd length n, by exponents of a primitive n-th root of unity α.

α is a root of the least irreducible factor of the n-th cyclotomic polynomial over GF(2), its
coefficients read as a binary number. Stored recipes depend on that choice.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import F2, ZZ, PolynomialRing
from sage_divcodes.algebra.types import RingElement
from sage_divcodes.runtime.budget import check_budget

FACTORING_SECONDS = 1e-7  # times the square of the length, to factor x^n - 1
POSITION_SECONDS = 6e-7  # to list the checks of one coset, for each position
ELIMINATION_SECONDS = 1e-7  # and for each pair of its rows


def coset(length: int, exponent: int) -> tuple[int, ...]:
    """Return the orbit of an exponent under doubling, sorted."""
    orbit = [exponent % length]
    while (following := 2 * orbit[-1] % length) != orbit[0]:
        orbit.append(following)
    return tuple(sorted(orbit))


def cosets(length: int, exponents: Iterable[int] | None = None) -> list[tuple[int, ...]]:
    """Return the cyclotomic cosets of the exponents, in order of appearance; by default all."""
    seen: set[int] = set()
    found = []
    for exponent in range(length) if exponents is None else exponents:
        if exponent % length not in seen:
            found.append(coset(length, exponent))
            seen.update(found[-1])
    return found


def closure(length: int, exponents: Iterable[int]) -> set[int]:
    """Return the exponents with all their conjugates."""
    return {exponent for orbit in cosets(length, exponents) for exponent in orbit}


def multipliers(length: int) -> list[int]:
    """Return the units modulo the length, one from each cyclotomic coset."""
    return [orbit[0] for orbit in cosets(length) if math.gcd(orbit[0], length) == 1]


def rotated(word: int, places: int, length: int) -> int:
    """Return the word whose bit i is bit i + ``places`` of this one, cyclically."""
    return word >> places | (word & gf2.ones(places)) << (length - places)


def _orbit(polynomial: int) -> list[int]:
    """Return the powers of x modulo a polynomial with constant term 1."""
    top, power = 1 << (polynomial.bit_length() - 1), 1
    powers: list[int] = []
    while not powers or power != 1:
        powers.append(power)
        power <<= 1
        if power & top:
            power ^= polynomial
    return powers


@functools.lru_cache(maxsize=16)
def root_powers(length: int) -> tuple[int, ...]:
    """Return α^0, ..., α^(n-1), each as its word of coefficients on 1, α, α^2, ..."""
    if length & (length + 1) == 0:
        # Factoring is slow where the factors are many, but then they are easy to come across.
        orbits = map(_orbit, range(length + 2, 2 * length + 2, 2))
        return tuple(next(orbit for orbit in orbits if len(orbit) == length))
    check_budget(f"factoring x^{length} - 1", seconds=FACTORING_SECONDS * length**2)
    factors = PolynomialRing(F2, "x").cyclotomic_polynomial(length).factor()
    return tuple(_orbit(min(gf2.from_support(map(int, f.exponents())) for f, _ in factors)))


def exponent_of(length: int, root: RingElement) -> int:
    """Return the least u such that α^u is a conjugate of a primitive n-th root of unity."""
    powers, terms = root_powers(length), [int(term) for term in root.minpoly().exponents()]

    def is_root(unit: int) -> bool:
        summands = [powers[unit * term % length] for term in terms]
        return not gf2.combine(summands, gf2.ones(len(terms)))

    return next(filter(is_root, multipliers(length)))


@functools.lru_cache(maxsize=16)
def sage_exponent(length: int) -> int:
    """Return the u such that Sage's ``codes.CyclicCode`` has the root α^u, up to conjugates."""
    if len(multipliers(length)) == 1:
        return 1
    field, _ = F2.extension(ZZ(len(coset(length, 1))), map=True)
    return exponent_of(length, field.zeta(length))


@functools.lru_cache(maxsize=256)
def _coset_checks(length: int, leader: int) -> tuple[int, ...]:
    powers, degree = root_powers(length), len(coset(length, 1))
    columns = [powers[leader * position % length] for position in range(length)]
    return tuple(gf2.independent(gf2.transpose(columns, degree)))


def check_rows(length: int, zeros: Iterable[int]) -> list[int]:
    """Return independent parity checks of the cyclic code with the zeros α^i."""
    orbits, degree = cosets(length, zeros), len(coset(length, 1))
    seconds = len(orbits) * (POSITION_SECONDS * length + ELIMINATION_SECONDS * degree**2)
    check_budget(f"listing these checks of length {length}", seconds=seconds)
    return [row for orbit in orbits for row in _coset_checks(length, orbit[0])]


def mceliece_level(length: int, zeros: Iterable[int], others: Iterable[int] = ()) -> int | None:
    """Return the largest l with weights congruent mod 2^l in each coset of C2 in C1.

    C2 is spanned by the checks of ``zeros``, and C1 by those of ``others`` too. By McEliece's
    theorem, l + 1 is the fewest conjugates, one at least from ``zeros``, that sum to 0 mod n.
    Return ``None`` for a zero C2.
    """
    inner = closure(length, zeros)
    if not inner:
        return None
    steps = inner | closure(length, others)
    sums, level = gf2.from_support(inner), 0
    while not sums & 1:
        shifted = 0
        for step in steps:
            shifted |= sums << step
        sums, level = (shifted | shifted >> length) & gf2.ones(length), level + 1
    return level


def quadratic_residues(prime: int) -> list[int]:
    """Return the nonzero squares."""
    return sorted({root * root % prime for root in range(1, prime)})
