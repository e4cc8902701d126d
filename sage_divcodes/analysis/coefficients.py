"""The character sums behind generator coefficients, as counts of each exponent.

A character is a word over the generators: its low bits are the syndrome, and its high bits
the Z-logical. Its coefficient is the mean over C1 + y of the gate's entry times the character.
"""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import signed_columns
from sage_divcodes.algebra.walsh import walsh_transform
from sage_divcodes.analysis.action import Restriction, as_parities, grouped_columns
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.weights import coset_weights
from sage_divcodes.gates.phase_table import phase_table
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import BudgetError, check_budget

Sum = dict[int, Fraction]  # the coefficient of each power of the root
LONGEST_REPLICATED = 2**19
FRACTION_SECONDS = 2e-6  # to make one coefficient of a distinct sum
STEP_SECONDS = 5e-9  # to try one column from one syndrome, in the search for corrections
MOST_SUMMED_LOGICALS = 24  # past this, a logical gate that is one rotation is summed as such
INSTEAD = "ask for single entries, rows or syndromes"


def gate_exponents(tower: Tower, gate: PhasePolynomial) -> np.ndarray:
    """Return the phase of each word of C1 + y, in units of 1 / ``gate.modulus``."""
    check_budget("the table of coefficients", terms=1 << len(tower.generators), instead=INSTEAD)
    restricted = Restriction(tower, gate).whole()
    table = phase_table(restricted) * (gate.modulus // restricted.modulus)
    return (table + int(gate.at(tower.shift) * gate.modulus)) % gate.modulus


def weight_exponents(tower: Tower) -> np.ndarray:
    """Return the weight of each word of C1 + y."""
    check_budget("the table of coefficients", terms=1 << len(tower.generators), instead=INSTEAD)
    signs = np.zeros(1 << len(tower.generators), dtype=np.int64)
    for column, count in signed_columns(tower.generators, tower.length, tower.shift).items():
        signs[column] = count
    signs = walsh_transform(signs)
    return tower.shift.bit_count() + (signs[0] - signs) // 2


def character_table(exponents: np.ndarray) -> tuple[list[Sum], np.ndarray]:
    """Transform along the first axis. Return the distinct means, and the index of each entry's."""
    values = np.unique(exponents)
    check_budget(
        "the table of coefficients", memory=16 * exponents.size * len(values), instead=INSTEAD
    )
    counts = walsh_transform((exponents[..., None] == values).astype(np.int32, order="C"))
    rows = counts.reshape(exponents.size, -1)
    _, firsts, places = np.unique(
        rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True, return_inverse=True
    )
    seconds = FRACTION_SECONDS * len(firsts) * len(values)
    check_budget("the table of coefficients", seconds=seconds, instead=INSTEAD)
    sums = [
        {int(e): Fraction(c, len(exponents)) for e, c in zip(values, row) if c}
        for row in rows[firsts].tolist()
    ]
    return sums, places.reshape(exponents.shape)


def _parity_sum(angles: dict[int, int], modulus: int, variables: int) -> Sum:
    """Return the distribution of a sum of parities: the weights of a code with repeated columns."""
    total: Sum = {0: Fraction(1)}
    blocks = connected_blocks((tuple(gf2.support(column)) for column in angles), variables)
    for mask in map(gf2.from_support, blocks):
        # A large angle is a few copies of the complement, less a constant.
        signed = [(c, a - modulus * (2 * a > modulus)) for c, a in angles.items() if c & mask]
        if (length := sum(abs(a) for _, a in signed)) > LONGEST_REPLICATED:
            raise BudgetError(
                "the gate's angles are too fine for a single coefficient of this code"
            )
        columns = [column for column, a in signed for _ in range(abs(a))]
        shift = gf2.from_array(
            np.array([[a < 0 for _, a in signed for _ in range(abs(a))]], dtype=bool)
        )[0]
        rows = gf2.independent(gf2.transpose(columns, variables))
        part: Counter[int] = Counter()
        for weight, count in enumerate(coset_weights(rows, length, shift, "use logical_action")):
            part[(weight - shift.bit_count()) % modulus] += count
        product: Sum = {}
        for e, c in total.items():
            for f, count in (+part).items():
                key = (e + f) % modulus
                product[key] = product.get(key, Fraction(0)) + c * Fraction(count, 1 << len(rows))
        total = product
    return total


def gate_sum(tower: Tower, gate: PhasePolynomial, character: int) -> Sum:
    """Return one coefficient without the table, in powers of exp(2πi / lcm(2, modulus))."""
    order = math.lcm(2, gate.modulus)
    offset = int(gate.at(tower.shift) * order)
    restriction, k2 = Restriction(tower, gate), len(tower.stabilizers)
    if restriction.witness() is None:
        # The gate is constant on cosets, so the sum over the stabilizers is known.
        if character & gf2.ones(k2):
            return {}
        tower, character = Tower(tower.length, (), tower.logicals, tower.shift), character >> k2
        logical = restriction.logical() if len(tower.logicals) > MOST_SUMMED_LOGICALS else None
        if logical is not None and (not logical or logical.parity_rotation):
            qubits, phase = logical.parity_rotation or ((), Fraction(0))
            return _finish(
                {gf2.from_support(qubits): int(phase * order)}, 1, order, offset, character, tower
            )
    check_budget("this coefficient", terms=sum(1 << len(key) for key, _ in gate.dyadic.terms))
    scale = 1 << max((len(key) - 1 for key, _ in gate.dyadic.terms), default=0)
    parities = [*as_parities(gate.dyadic.terms, scale * order // gate.dyadic.modulus)]
    parities += [(key, c * scale * order // gate.odd.modulus) for key, c in gate.odd.terms]
    return _finish(grouped_columns(tower, parities), scale, order, offset, character, tower)


def _finish(
    angles: dict[int, int], scale: int, order: int, offset: int, character: int, tower: Tower
) -> Sum:
    modulus = scale * order
    angles[character] = angles.get(character, 0) + modulus // 2
    kept = {column: a % modulus for column, a in angles.items() if column and a % modulus}
    found = _parity_sum(kept, modulus, len(tower.generators))
    return {(e // scale + offset) % order: c for e, c in found.items()}


def weight_sum(tower: Tower, character: int) -> Sum:
    """Return one coefficient of a uniform rotation: a difference of two weight enumerators."""
    rows, n = list(tower.generators), tower.length
    if character:
        rows, odd = gf2.kernel_of_character(rows, character)
    counts = coset_weights(rows, n, tower.shift)
    if character:
        counts = [a - b for a, b in zip(counts, coset_weights(rows, n, tower.shift ^ odd))]
    return {w: Fraction(c, 1 << len(tower.generators)) for w, c in enumerate(counts) if c}


def lightest_corrections(tower: Tower) -> np.ndarray:
    """Return, for each syndrome, the logical class of a lightest Z error that has it."""
    k2 = len(tower.stabilizers)
    columns = list(dict.fromkeys(tower.columns))
    check_budget(
        "the table of corrections", terms=1 << k2, seconds=STEP_SECONDS * (len(columns) << k2)
    )
    errors = np.full(1 << k2, -1, dtype=np.int64)
    errors[0] = 0
    frontier = errors[:1]
    while len(frontier):  # breadth first, so that ties go to the earlier qubits
        reached = []
        for column in columns:
            moved = frontier ^ column
            moved = moved[errors[moved & gf2.ones(k2)] < 0]
            errors[moved & gf2.ones(k2)] = moved
            reached.append(moved)
        frontier = np.concatenate(reached)
    return errors >> k2
