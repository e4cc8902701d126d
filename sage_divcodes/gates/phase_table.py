"""Pass between a phase polynomial and its table of 2^n values; bit i of an index is qubit i."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import odd_part
from sage_divcodes.algebra.walsh import walsh_transform
from sage_divcodes.gates.polynomial import Part, PhasePolynomial, split_phase


def _halves(values: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each bit of the first index, yield views of the entries with it clear and set."""
    for bit in range(len(values).bit_length() - 1):
        view = values.reshape(len(values) >> (bit + 1), 2, -1)
        yield view[:, 0], view[:, 1]


def kronecker_order(values: np.ndarray) -> np.ndarray:
    """Swap the first axis between that indexing and the one with qubit 0 most significant."""
    bits = len(values).bit_length() - 1
    return values[np.arange(len(values)).reshape((2,) * bits).T.ravel()]


def _spread(part: Part, length: int, dtype: type) -> np.ndarray:
    values: np.ndarray = np.zeros(1 << length, dtype=dtype)
    for key, c in part.terms:
        values[gf2.from_support(key)] = c
    return values


def phase_table(polynomial: PhasePolynomial) -> np.ndarray:
    """Return the numerators of all phases over ``polynomial.modulus``."""
    dtype = np.int64 if polynomial.modulus < 2**24 else object
    dyadic, odd = polynomial.dyadic, polynomial.odd
    values = _spread(dyadic, polynomial.length, dtype)
    for low, high in _halves(values):
        high += low
    if odd.terms:
        signs = walsh_transform(_spread(odd, polynomial.length, dtype))
        values = values * odd.modulus + (signs[0] - signs) // 2 * dyadic.modulus
    return values % polynomial.modulus


def interpolate(phases: Sequence[Fraction]) -> PhasePolynomial:
    """Return the polynomial with these values, up to a constant."""
    modulus = math.lcm(*(phase.denominator for phase in phases))
    odd_modulus = odd_part(modulus)
    moduli = modulus // odd_modulus, odd_modulus
    dyadic, odd = (
        np.array([int(phase * scale) for phase in part], dtype=object)
        for part, scale in zip(zip(*map(split_phase, phases)), moduli)
    )
    for low, high in _halves(dyadic):
        high -= low
    odd = walsh_transform(odd) * (-2 * pow(len(phases), -1, odd_modulus))
    parts = (
        Part.of({tuple(gf2.support(i)): c for i, c in enumerate(values) if i and c}, scale)
        for values, scale in zip((dyadic, odd), moduli)
    )
    return PhasePolynomial(len(phases).bit_length() - 1, *parts)
