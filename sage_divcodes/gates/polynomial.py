"""Phase polynomials: functions from bit strings to Q/Z that vanish at zero, in canonical form.

Q/Z is the direct sum of its dyadic and odd parts. The dyadic part is kept in monomials, where
its degree is bounded by its level. The odd part is kept in parities, which are independent once
2 is invertible, and which stay few under substitution where monomials would not.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from sage_divcodes.algebra.products import odd_part, valuation
from sage_divcodes.runtime.budget import check_budget

TERM_SECONDS = 3e-6  # to make one term of an expansion and add it to the others

Qubits = tuple[int, ...]
Terms = Iterable[tuple[Qubits, Fraction]]


def subsets(qubits: Qubits, largest: int | None = None) -> Iterator[Qubits]:
    """Yield the nonempty subsets, up to the given size."""
    for size in range(1, min(len(qubits), largest or len(qubits)) + 1):
        yield from itertools.combinations(qubits, size)


def subset_count(size: int, largest: int) -> int:
    """Return how many nonempty subsets have at most ``largest`` elements."""
    return sum(math.comb(size, chosen) for chosen in range(1, min(size, largest) + 1))


def split_phase(phase: Fraction) -> tuple[Fraction, Fraction]:
    """Return the dyadic and odd parts of a phase, which sum to it mod 1."""
    odd = odd_part(phase.denominator)
    if odd == 1:
        return phase, Fraction(0)
    even = phase.denominator // odd
    dyadic = Fraction(phase.numerator * pow(odd, -1, even) % even, even)
    return dyadic, (phase - dyadic) % 1


@dataclass(frozen=True)
class Part:
    """Integer coefficients over one denominator, in lowest terms, by degree and then qubits."""

    modulus: int = 1
    terms: tuple[tuple[Qubits, int], ...] = ()

    @classmethod
    def of(cls, coefficients: Mapping[Qubits, int], modulus: int) -> Part:
        """Reduce coefficients to canonical form."""
        common = math.gcd(modulus, *coefficients.values())
        terms = [(key, rest // common) for key, c in coefficients.items() if (rest := c % modulus)]
        terms.sort(key=lambda term: (len(term[0]), term[0]))
        return cls(modulus // common, tuple(terms))

    def plus(self, other: Part) -> Part:
        """Return the sum."""
        modulus = math.lcm(self.modulus, other.modulus)
        total = {key: c * (modulus // self.modulus) for key, c in self.terms}
        for key, c in other.terms:
            total[key] = total.get(key, 0) + c * (modulus // other.modulus)
        return Part.of(total, modulus)

    def fractions(self) -> Iterator[tuple[Qubits, Fraction]]:
        """Yield each term with its phase."""
        return ((key, Fraction(c, self.modulus)) for key, c in self.terms)


def _dyadic_part(monomials: Terms, parities: Terms) -> Part:
    monomials, parities = list(monomials), list(parities)
    modulus = max((phase.denominator for _, phase in monomials + parities), default=1)
    size = sum(subset_count(len(key), valuation(phase.denominator)) for key, phase in parities)
    check_budget("expanding these parity rotations", terms=size, seconds=size * TERM_SECONDS)
    total: dict[Qubits, int] = {}
    for key, phase in monomials:
        total[key] = total.get(key, 0) + int(phase * modulus)
    for key, phase in parities:
        scaled = int(phase * modulus)
        for part in subsets(key, valuation(phase.denominator)):
            total[part] = total.get(part, 0) + scaled * (-2) ** (len(part) - 1)
    return Part.of(total, modulus)


def _odd_part(monomials: Terms, parities: Terms) -> Part:
    monomials, parities = list(monomials), list(parities)
    modulus = math.lcm(*(phase.denominator for _, phase in monomials + parities))
    size = sum(2 ** len(key) for key, _ in monomials)
    check_budget(
        "a controlled phase with an odd denominator", terms=size, seconds=size * TERM_SECONDS
    )
    total: dict[Qubits, int] = {}
    for key, phase in parities:
        total[key] = total.get(key, 0) + int(phase * modulus)
    for key, phase in monomials:
        share = int(phase * modulus) * pow(2, 1 - len(key), modulus)
        for part in subsets(key):
            total[part] = total.get(part, 0) + (share if len(part) % 2 else -share)
    return Part.of(total, modulus)


def _split(terms: Terms) -> tuple[Terms, Terms]:
    parts = [(key, split_phase(phase)) for key, phase in terms if key and phase.denominator > 1]
    return [(k, d) for k, (d, _) in parts if d], [(k, o) for k, (_, o) in parts if o]


@dataclass(frozen=True)
class PhasePolynomial:
    """The sum of ``dyadic`` over products of bits and ``odd`` over parities of bits."""

    length: int
    dyadic: Part = Part()
    odd: Part = Part()

    @classmethod
    def of(cls, length: int, monomials: Terms = (), parities: Terms = ()) -> PhasePolynomial:
        """Sum phases on products and on parities of sorted qubits, dropping the constant."""
        dyadic, odd = zip(_split(monomials), _split(parities))
        return cls(length, _dyadic_part(*dyadic), _odd_part(*odd))

    @classmethod
    def uniform(cls, length: int, phase: Fraction) -> PhasePolynomial:
        """Return the same phase on every qubit."""
        one = cls.of(1, [((0,), phase)] if length else [])
        dyadic, odd = (
            Part(part.modulus, tuple(((q,), c) for _, c in part.terms for q in range(length)))
            for part in (one.dyadic, one.odd)
        )
        return cls(length, dyadic, odd)

    def __bool__(self) -> bool:
        return bool(self.dyadic.terms or self.odd.terms)

    def __add__(self, other: PhasePolynomial) -> PhasePolynomial:
        length = max(self.length, other.length)
        return PhasePolynomial(length, self.dyadic.plus(other.dyadic), self.odd.plus(other.odd))

    def scaled(self, factor: int) -> PhasePolynomial:
        """Return the polynomial times an integer."""
        dyadic, odd = (
            Part.of({key: c * factor for key, c in part.terms}, part.modulus)
            for part in (self.dyadic, self.odd)
        )
        return PhasePolynomial(self.length, dyadic, odd)

    def placed(self, qubits: Mapping[int, int] | range | list[int], length: int) -> PhasePolynomial:
        """Move qubit i to ``qubits[i]``, among ``length`` qubits."""
        dyadic, odd = (
            Part.of({tuple(sorted(qubits[i] for i in key)): c for key, c in p.terms}, p.modulus)
            for p in (self.dyadic, self.odd)
        )
        return PhasePolynomial(length, dyadic, odd)

    def at(self, word: int) -> Fraction:
        """Return the phase of one basis state, in [0, 1)."""
        dyadic = sum(c for key, c in self.dyadic.terms if all(word >> i & 1 for i in key))
        odd = sum(c for key, c in self.odd.terms if sum(word >> i & 1 for i in key) & 1)
        return (Fraction(dyadic, self.dyadic.modulus) + Fraction(odd, self.odd.modulus)) % 1

    @cached_property
    def dyadic_level(self) -> int:
        """The level of the dyadic part in the Clifford hierarchy."""
        bits = valuation(self.dyadic.modulus)
        return max((bits - valuation(c) + len(key) - 1 for key, c in self.dyadic.terms), default=0)

    @property
    def modulus(self) -> int:
        """The least common denominator of the phases."""
        return self.dyadic.modulus * self.odd.modulus

    def supports(self) -> list[Qubits]:
        """Return the qubits of each term."""
        return [key for key, _ in self.dyadic.terms + self.odd.terms]

    def monomials(self) -> dict[Qubits, Fraction]:
        """Return the whole polynomial in monomials, with phases in (0, 1)."""
        size = sum(2 ** len(key) for key, _ in self.odd.terms)
        check_budget(
            "writing this gate in controlled phases", terms=size, seconds=size * TERM_SECONDS
        )
        odd: dict[Qubits, int] = {}
        for key, c in self.odd.terms:
            for part in subsets(key):
                odd[part] = odd.get(part, 0) + c * (-2) ** (len(part) - 1)
        return dict(self.dyadic.plus(Part.of(odd, self.odd.modulus)).fractions())

    @cached_property
    def parity_rotation(self) -> tuple[Qubits, Fraction] | None:
        """The qubits and phase if this is one rotation of a parity, and otherwise ``None``."""
        qubits = tuple(sorted({qubit for key in self.supports() for qubit in key}))
        if not qubits:
            return None
        size = subset_count(len(qubits), valuation(self.dyadic.modulus))
        if len(self.dyadic.terms) != size or [key for key, _ in self.odd.terms] not in (
            [],
            [qubits],
        ):
            return None
        modulus, terms = self.dyadic.modulus, self.dyadic.terms
        if any((c - terms[0][1] * (-2) ** (len(key) - 1)) % modulus for key, c in terms):
            return None
        return qubits, self.at(1 << qubits[0])
