"""What a diagonal gate does on a tower: Corollary 7 of the paper, without enumeration.

Substitute u = y + Σ x_i g_i in the phase polynomial. The gate preserves the code when no
stabilizer variable survives, and what is left is the logical gate.
"""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from sage_divcodes._kernels import short
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import Product, Products, valuation
from sage_divcodes.analysis.tower import SHORT_LENGTH, Tower
from sage_divcodes.gates.polynomial import Part, PhasePolynomial, Qubits, subset_count, subsets
from sage_divcodes.runtime.budget import check_budget

# A monomial on d qubits is a sum of 2^d parities. Wider ones are multiplied out instead.
WIDEST_MONOMIAL = 10
PARITY_SECONDS = 2e-6  # to find the generators on which one parity depends
TERMS_BETWEEN_CHECKS = 1 << 16  # of the budget, while a logical gate is written out
SHORT_MODULUS, SHORT_ROWS = 16, 32  # the finest phases and the most rows for the kernel ``short``

Angle = TypeVar("Angle", int, Fraction)


def parity_column(tower: Tower, qubits: Qubits) -> tuple[int, int]:
    """Return the generators on which a parity of qubits depends, and its value at y."""
    column = flipped = 0
    for qubit in qubits:
        column ^= tower.columns[qubit]
        flipped ^= tower.shift >> qubit & 1
    return column, flipped


def grouped_columns(tower: Tower, parities: Iterable[tuple[Qubits, Angle]]) -> dict[int, Angle]:
    """Sum the signed angles of the parities that restrict to the same function."""
    angles: dict[int, Angle] = {}
    for qubits, angle in parities:
        column, flipped = parity_column(tower, qubits)
        if column:
            angles[column] = angles.get(column, 0) + (-angle if flipped else angle)
    return angles


def as_parities(
    monomials: Iterable[tuple[Qubits, int]], scale: int
) -> Iterator[tuple[Qubits, int]]:
    """Write ``scale`` times the monomials in parities; 2^(degree-1) must divide each product."""
    for qubits, c in monomials:
        if len(qubits) == 1:
            yield qubits, c * scale
            continue
        share = c * scale >> (len(qubits) - 1)
        for part in subsets(qubits):
            yield part, share if len(part) % 2 else -share


def _restricted_parities(
    tower: Tower, parities: Sequence[tuple[Qubits, int]], modulus: int
) -> tuple[Sequence[int], list[int]]:
    """Return angles, and for each generator the word of the angles whose parity it flips."""
    if tower.is_sparse and all(len(qubits) == 1 for qubits, _ in parities):
        # The generators serve as they are, and a long code is spared two transpositions.
        angles, flips = [0] * tower.length, gf2.bit_string(tower.shift, tower.length)
        for (qubit,), angle in parities:
            angles[qubit] = (angles[qubit] + (-angle if flips[qubit] == "1" else angle)) % modulus
        if all(angles):
            return tower.generators, angles
        (used,) = gf2.transpose([int(angle != 0) for angle in angles], 1)
        return [row & used for row in tower.generators], angles
    grouped = grouped_columns(tower, parities)
    kept = {column: rest for column, a in grouped.items() if (rest := a % modulus)}
    return gf2.transpose(list(kept), len(tower.generators)), list(kept.values())


def _multiplied_out(tower: Tower, qubits: Qubits, c: int, modulus: int) -> dict[int, int]:
    """Restrict one monomial; keys are sets of variables, as words."""
    count = len(tower.generators)
    # All the qubits are 1 on an affine subspace, and its echelon form has the fewest equations.
    equations = gf2.Basis(tower.columns[q] | (~tower.shift >> q & 1) << count for q in qubits)
    if count in equations.rows:
        return {}
    bits = valuation(modulus) - valuation(c)
    result = {0: c}
    for equation in equations:
        variables = tuple(gf2.support(equation & gf2.ones(count)))
        size = len(result) * subset_count(len(variables), bits)
        check_budget(f"restricting a phase controlled on {len(qubits)} qubits", terms=size)
        sign = 1 if equation >> count else -1
        factor = {
            gf2.from_support(s): sign * (-2) ** (len(s) - 1) for s in subsets(variables, bits)
        }
        factor[0] = int(sign < 0)
        product: dict[int, int] = {}
        for (left, a), (right, b) in itertools.product(result.items(), factor.items()):
            product[left | right] = (product.get(left | right, 0) + a * b) % modulus
        result = {key: value for key, value in product.items() if value}
    return result


class Restriction:
    """A gate on C1 + y, as a polynomial in the coefficients of the generators."""

    def __init__(self, tower: Tower, gate: PhasePolynomial) -> None:
        self._tower, self._gate = tower, gate
        self._stabilizers, self._count = len(tower.stabilizers), len(tower.generators)
        narrow = [term for term in gate.dyadic.terms if len(term[0]) <= WIDEST_MONOMIAL]
        scale = 1 << max((len(key) - 1 for key, _ in narrow), default=0)
        self._modulus = gate.dyadic.modulus * scale
        size = sum(1 << len(key) for key, _ in narrow)
        check_budget("restricting this gate", seconds=PARITY_SECONDS * size)
        rows, angles = _restricted_parities(tower, [*as_parities(narrow, scale)], self._modulus)
        self._products = Products(rows, len(angles), "the logical action")
        planes = gf2.transpose(angles, valuation(self._modulus))
        self._planes = [(bit, plane) for bit, plane in enumerate(planes) if plane]
        self._wide: dict[Qubits, int] = {}
        for key, c in gate.dyadic.terms[len(narrow) :]:
            for word, value in _multiplied_out(tower, key, c * scale, self._modulus).items():
                if variables := tuple(gf2.support(word)):
                    self._wide[variables] = self._wide.get(variables, 0) + value
        odd = grouped_columns(tower, gate.odd.terms)
        self._odd = {column: a for column, a in odd.items() if a % gate.odd.modulus}

    def _parity_terms(self, firsts: range, distinct: bool) -> Iterator[tuple[Qubits, int]]:
        """Yield, by degree, the nonzero terms whose lowest variable is among ``firsts``."""
        bits = valuation(self._modulus)
        level: Iterable[Product] = self._products.singles(firsts)
        for degree in itertools.count(1):
            planes = [(bit, plane) for bit, plane in self._planes if bit + degree <= bits]
            if not planes:
                return
            last = planes[0][0] + degree == bits
            if not last:
                level = stored = self._products.keep(level, distinct=distinct)
            scale = (-2) ** (degree - 1)
            for subset, word in level:
                weight = 0
                for bit, plane in planes:
                    weight += (word & plane).bit_count() << bit
                if c := weight * scale % self._modulus:
                    yield subset, c
            if last or not stored:
                return
            lowest_bit, lowest_plane = planes[0]
            if lowest_bit + degree + 1 == bits:
                # A term of the top degree is half a turn or nothing, so a parity decides it.
                for subset in self._products.odd_extensions(stored, lowest_plane):
                    yield subset, self._modulus // 2
                return
            level = self._products.extend(stored)

    def _dyadic(self, firsts: range) -> Part:
        """Return the terms whose lowest variable is among ``firsts``."""
        total = {key: c for key, c in self._wide.items() if key[0] in firsts}
        for key, c in self._parity_terms(firsts, distinct=False):
            total[key] = total.get(key, 0) + c
            if len(total) % TERMS_BETWEEN_CHECKS == 0:
                check_budget("the logical gate", terms=len(total), instead="use is_preserved_by")
        return Part.of(total, self._modulus)

    def _polynomial(self, firsts: range) -> PhasePolynomial:
        odd = {tuple(gf2.support(c)): a for c, a in self._odd.items() if gf2.lowest(c) in firsts}
        return PhasePolynomial(
            self._count, self._dyadic(firsts), Part.of(odd, self._gate.odd.modulus)
        )

    def obstruction(self) -> PhasePolynomial:
        """Return the terms that hold a stabilizer variable."""
        return self._polynomial(range(self._stabilizers))

    def logical(self) -> PhasePolynomial:
        """Return the terms in logical variables alone, as a gate on the logical qubits."""
        k = self._count - self._stabilizers
        polynomial = self._polynomial(range(self._stabilizers, self._count))
        return polynomial.placed(range(-self._stabilizers, k), k)

    def whole(self) -> PhasePolynomial:
        """Return every term."""
        return self._polynomial(range(self._count))

    def obstructed_above(self, level: int) -> bool:
        """Return whether the obstruction has a term past a level, stopping at the first."""
        if any(column & gf2.ones(self._stabilizers) for column in self._odd):
            return True
        firsts = range(self._stabilizers)
        if self._wide:
            return self.obstruction().dyadic_level > level
        bits, terms = valuation(self._modulus), self._parity_terms(firsts, True)
        return any(bits - valuation(c) + len(key) - 1 > level for key, c in terms)

    def witness(self) -> tuple[int, int] | None:
        """Return two words of one coset with different phases, or ``None`` if there are none."""
        tower, stabilizers = self._tower, gf2.ones(self._stabilizers)
        if pair := character_witness(self._odd, stabilizers, self._gate.odd.modulus):
            return tower.word(pair[0]), tower.word(pair[1])
        firsts = range(self._stabilizers)
        terms = self._dyadic(firsts).terms if self._wide else self._parity_terms(firsts, True)
        for key, _ in terms:
            # No smaller term holds a stabilizer variable, so this one is the whole difference.
            selection = gf2.from_support(key)
            return tower.word(selection & ~stabilizers), tower.word(selection)
        return None


def _is_short(tower: Tower, gate: PhasePolynomial) -> bool:
    """Return whether the tower is small, and the gate a coarse phase on each qubit."""
    dyadic = gate.dyadic
    small = tower.length <= SHORT_LENGTH and len(tower.generators) <= SHORT_ROWS
    coarse = not gate.odd.terms and 1 < dyadic.modulus <= SHORT_MODULUS
    return small and coarse and len(dyadic.terms[-1][0]) == 1


def _short_terms(tower: Tower, gate: Part, wanted: bool) -> dict[Qubits, int] | None:
    count, bits = len(tower.stabilizers), valuation(gate.modulus)
    return short.logical_terms(tower.generators, count, tower.shift, gate.terms, bits, wanted)


def preserves(tower: Tower, gate: PhasePolynomial) -> bool:
    """Return whether a gate preserves a tower."""
    if _is_short(tower, gate):
        return _short_terms(tower, gate.dyadic, False) is not None
    return Restriction(tower, gate).witness() is None


def action_or_witness(tower: Tower, gate: PhasePolynomial) -> PhasePolynomial | tuple[int, int]:
    """Return the logical gate, or else two words of one coset that get different phases."""
    if _is_short(tower, gate) and (terms := _short_terms(tower, gate.dyadic, True)) is not None:
        return PhasePolynomial(len(tower.logicals), Part.of(terms, gate.dyadic.modulus))
    restriction = Restriction(tower, gate)
    return restriction.witness() or restriction.logical()


def character_witness(
    angles: Mapping[int, Angle], stabilizers: int, modulus: int = 0
) -> tuple[int, int] | None:
    """Find two selections, one stabilizer apart, at which a sum of parities differs.

    The angles are nonzero, modulo an odd ``modulus`` or as integers.
    """
    touched = next((column & stabilizers for column in angles if column & stabilizers), 0)
    if not touched:
        return None
    step = touched & -touched
    # The difference is a nonzero sum of characters. Fix one variable at a time and keep it so.
    characters = {column ^ step: a for column, a in angles.items() if column & step}
    point = 0
    while len(characters) > 1:
        bit = 1 << (max(characters).bit_length() - 1)
        for sign in (1, -1):
            merged: dict[int, Angle] = {}
            for column, a in characters.items():
                merged[column & ~bit] = merged.get(column & ~bit, 0) + (
                    a * sign if column & bit else a
                )
            if merged := {c: a for c, a in merged.items() if (a % modulus if modulus else a)}:
                break
        point |= bit * (sign < 0)
        characters = merged
    return point, point | step


def in_physical_qubits(
    polynomial: PhasePolynomial, words: Sequence[int], length: int, shift: int
) -> PhasePolynomial:
    """Return the gate that reads variable i of the polynomial as words[i] . (u + shift)."""
    used = gf2.support(functools.reduce(operator.or_, words, 0))
    columns = gf2.transpose(words, length)
    # This is a restriction too, with the physical qubits in the place of generators.
    reading = Tower(len(words), (), tuple(columns[q] for q in used), gf2.syndrome(words, shift))
    return Restriction(reading, polynomial).whole().placed(used, length)
