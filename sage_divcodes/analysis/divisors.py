"""Divisibility when qubit i counts t_i times, Haah's odd coefficients, and CSS-T pairs.

The weighted weights agree modulo Δ within each coset exactly when the phase t_i/Δ on each qubit
preserves the tower. So these questions are answered by the tools for diagonal gates.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.action import Restriction, grouped_columns
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import Part, PhasePolynomial, Qubits
from sage_divcodes.runtime.budget import check_budget

MOST_LIGHTENED = 1000  # rows; light ones have far fewer distinct products
OVERLAP_SECONDS = 1e-11  # for each triple of rows and each position


def one_qubit_phases(coefficients: Sequence[int], modulus: int) -> PhasePolynomial:
    """Return the phase t_i / modulus on each qubit, for a power of two."""
    terms: dict[Qubits, int] = {(qubit,): t for qubit, t in enumerate(coefficients)}
    return PhasePolynomial(len(coefficients), Part.of(terms, modulus))


def weighted_divisor(tower: Tower, coefficients: Sequence[int]) -> int:
    """Return the gcd of the differences of weighted weights within the cosets."""
    sums = grouped_columns(tower, (((qubit,), t) for qubit, t in enumerate(coefficients)))
    stabilizers = gf2.ones(len(tower.stabilizers))
    # Characters are independent once 2 is invertible, so an odd factor divides each column's sum.
    common = math.gcd(*(total for column, total in sums.items() if column & stabilizers))
    if not common:
        return 0
    if len(tower.generators) <= MOST_LIGHTENED:
        light = gf2.lighten(tower.stabilizers)
        logicals = gf2.lighten(tower.logicals, light)
        tower = Tower(tower.length, tuple(light), tuple(logicals), tower.shift)
    divisor = common
    while True:
        doubled = 2 * (divisor & -divisor)
        if Restriction(tower, one_qubit_phases(coefficients, doubled)).witness():
            return divisor
        divisor *= 2


def odd_coefficients(tower: Tower, level: int) -> list[int] | None:
    """Return odd t_i such that the phase t_i/2^level on each qubit preserves the tower.

    Write t = 1 + 2u. Then u is a gate of one level less that cancels the obstruction of the
    uniform gate, and that is a linear system.
    """
    n = tower.length
    restriction = Restriction(tower, PhasePolynomial.uniform(n, Fraction(1, 2**level)))
    if restriction.witness() is None:
        return [1] * n
    if restriction.obstructed_above(level - 1):
        return None
    lower = Ansatz(tower, level - 1, logical=False).solve(restriction.obstruction().scaled(-1))
    if lower is None:
        return None
    coefficients = [1] * n
    for (qubit,), phase in lower.dyadic.fractions():
        coefficients[qubit] += int(phase * 2**level)
    return coefficients


def is_css_t(tower: Tower) -> bool:
    """Return whether each stabilizer meets each product of two rows evenly."""
    n, rows = tower.length, tower.generators
    if tower.is_sparse:
        gate = PhasePolynomial.uniform(n, Fraction(1, 8))
        return not Restriction(tower, gate).obstructed_above(2)
    overlaps = len(tower.stabilizers) * len(rows) ** 2
    check_budget("the test for a CSS-T pair", seconds=OVERLAP_SECONDS * overlaps * n)
    bits = gf2.to_array(rows, n)
    for first in range(len(tower.stabilizers)):
        on_support = bits[first:, bits[first] == 1]
        if gf2.product(on_support, on_support.T).any():
            return False
    return True
