"""Designed codes beside the published lengths for the same gates."""

from __future__ import annotations

import itertools
import random
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.design import design_code
from sage_divcodes.design.fields import field_powers
from sage_divcodes.design.goals import as_target, random_basis
from sage_divcodes.display.cells import code_cell
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import DiagonalGate, gate_of, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.phases import parity_angles

TABLE_EFFORT = 0.1
TABLE_QUBITS, TABLE_DISTANCE = 3, 4  # the most of each, so that the table takes a few seconds


def field_product(degree: int) -> DiagonalGate:
    """Return the CCZ gates that add the product of two elements of GF(2^degree) to a third."""
    powers = field_powers(degree)
    terms = {
        (i, degree + j, 2 * degree + bit): Fraction(1, 2)
        for i, j in itertools.product(range(degree), repeat=2)
        for bit in gf2.support(powers[(i + j) % len(powers)])
    }
    return DiagonalGate(3 * degree, terms)


def scrambled(gate: DiagonalGate, seed: int) -> DiagonalGate:
    """Return the gate between a random circuit of CNOTs and its inverse."""
    polynomial = polynomial_of(gate)
    k, level = polynomial.length, polynomial.dyadic_level
    basis = random_basis(k, random.Random(seed))
    rotations = (
        (tuple(gf2.support(gf2.combine(basis, parity))), Fraction(units, 2**level))
        for parity, units in parity_angles(polynomial, level).items()
    )
    return gate_of(PhasePolynomial.of(k, parities=rotations))


class PublishedTarget(NamedTuple):
    """A gate, by its text or as the product in a field of some degree, and lengths by distance."""

    name: str
    source: str | int
    lengths: dict[int, int]

    def gate(self) -> DiagonalGate:
        """Return the gate."""
        if isinstance(self.source, int):
            return field_product(self.source)
        return gate_of(as_target(self.source))


def _target(name: str, source: str | int, *lengths: int) -> PublishedTarget:
    return PublishedTarget(name, source, dict(enumerate(lengths, 1)))


# The lengths from distance 1 on that are published, or that follow from a published code by
# restricting its logical qubits or adding one check. SOURCES says whose they are.
PUBLISHED = (
    _target("T", "T", 1, 14, 15, 48, 49),
    _target("CS", "CS", 3, 12, 35, 48, 93),
    _target("CCZ", "CCZ", 7, 8, 47, 48, 71),
    _target("two CCZs", "CCZ[0,1,2] CCZ[3,4,5]", 13, 14, 63, 64, 125),
    _target("two CCZs, one control", "CCZ[0,1,2] CCZ[0,3,4]", 11, 12, 47, 48, 125),
    _target("three CCZs, one control", "CCZ[0,1,2] CCZ[0,3,4] CCZ[0,5,6]", 15, 16, 63, 64, 168),
    _target("CCZ and T", "CCZ[0,1,2] T[3]", 7, 20, 47, 77),
    _target("two CSs, one control", "CS[0,1] CS[0,2]", 4, 12, 36, 72),
    _target("product in GF(4)", 2, 17, 18, 63, 64, 168),
    _target("product in GF(8)", 3, 29, 30),
    _target("product in GF(16)", 4, 39, 40),
    _target("sqrtT", "sqrtT", 1, 30, 31),
    _target("CT", "CT", 3, 28),
    _target("CCS", "CCS", 7, 24),
    _target("CCCZ", "CCCZ", 15, 16),
)
SOURCES = (
    "The published lengths are those of the magic-state factory catalogue of Jain and Singh, or "
    "follow from its codes. It holds the classification of Wills, Jain and Singh "
    "(arXiv:2609.30860), and codes of Bravyi and Haah (arXiv:1209.2426), Campbell and Howard "
    "(arXiv:1606.01904), Singh, Gidney and Jones (arXiv:2606.28518) and Jacinto et al. "
    "(arXiv:2606.07734)."
)


def verdict(length: int, published: int | None) -> str:
    """Compare a length with the published one."""
    if published is None:
        return ""
    return "matched" if length == published else "shorter" if length < published else "LONGER"


def tables() -> list[Table]:
    """Return the table of designs for the smaller targets."""
    rows = []
    for entry in PUBLISHED:
        target = entry.gate()
        for distance, published in entry.lengths.items():
            if target.length() <= TABLE_QUBITS and 1 < distance <= TABLE_DISTANCE:
                found = design_code(target, distance, effort=TABLE_EFFORT)
                code = code_cell(*found.parameters, found.code())
                correction = "Clifford" if found.needs_correction else "none"
                compared = verdict(found.parameters[0], published)
                rows.append([str(target), code, correction, published, compared])
    columns = ["target", "code", "correction", "published length", "comparison"]
    notes = [f"Each code is that of design_code at effort {TABLE_EFFORT} and seed 0.", SOURCES]
    return [
        Table("designs", "Codes designed for a target gate", columns, rows, notes, typeset=True)
    ]
