"""From a code with the right tensor to the physical gate that gives exactly a target.

Angles are counted in *units* of 1/2^l of a turn. Write the target as rotations of parities, and
treat those as further columns with the opposite angles. The code has the target just when, for
each set S of at most l rows, the angles of the columns that hold S sum to zero modulo 2^(l+1-|S|).
The right tensor makes every sum even. Bit j of the sums is then mended by adding 2^j units to some
qubits, which is a linear system over GF(2), for j = 1, 2, ... in turn. What it leaves over is a
tensor of level l - j, and from level 2 down a Clifford correction can supply it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.corrections import clifford_correction, on_generators
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial, subset_count, subsets
from sage_divcodes.optimize.tensors import ColumnCode, Tensor, row_products
from sage_divcodes.runtime.budget import check_budget

CLIFFORD_LEVEL = 2
EQUATION_SECONDS = 5e-6  # to write down one equation and test it
ELIMINATION_SECONDS = 1e-12  # to reduce it, for each pair of qubits


def parity_angles(target: PhasePolynomial, level: int) -> dict[int, int]:
    """Return a gate of at most this level as the units by which it rotates each parity."""
    angles: dict[int, int] = {}
    for qubits, phase in target.dyadic.fractions():
        share = int(phase * 2 ** (level + 1 - len(qubits)))
        for part in subsets(qubits):
            parity = gf2.from_support(part)
            angles[parity] = (angles.get(parity, 0) - (-1) ** len(part) * share) % 2**level
    return {parity: angle for parity, angle in angles.items() if angle}


def mended(
    code: ColumnCode, angles: Sequence[int], wanted: Mapping[int, int], level: int, bit: int
) -> tuple[list[int], Tensor]:
    """Mend one bit of the sums; return the new angles, and the tensor on all rows that is left.

    The equations of the last rows are met first, so what is left gathers on the logical rows.
    """
    n, height = code.length, code.height
    rows = ColumnCode(code.k, (*code.columns, *wanted)).rows()[::-1]
    count = subset_count(height, level - bit)
    seconds = count * (EQUATION_SECONDS + ELIMINATION_SECONDS * n * n)
    check_budget("solving for the phases", seconds=seconds, memory=count * n / 2)
    all_angles = [*angles, *(-angle for angle in wanted.values())]
    planes = gf2.transpose([angle % 2**level for angle in all_angles], level)[: bit + 1]
    sets, equations = [], []
    for chosen, product in row_products(rows, level - bit):
        total = sum((product & plane).bit_count() << b for b, plane in enumerate(planes))
        sets.append(chosen)
        equations.append(product & gf2.ones(n) | (total >> bit & 1) << n)
    solved = gf2.Basis(equations, width=n).rows
    turned = gf2.from_support(qubit for qubit, row in solved.items() if row >> n)
    unmet = (chosen for chosen, row in zip(sets, equations) if gf2.dot(row, turned | 1 << n))
    left = frozenset(gf2.from_support(height - 1 - r for r in gf2.support(s)) for s in unmet)
    new_angles = [angle + ((turned >> qubit & 1) << bit) for qubit, angle in enumerate(angles)]
    return new_angles, Tensor(level - bit, height, left)


def on_single_qubits(gate: PhasePolynomial) -> bool:
    """Return whether a gate is a phase on each qubit."""
    return all(len(qubits) == 1 for qubits in gate.supports())


def physical_gate(
    tower: Tower,
    target: PhasePolynomial,
    level: int,
    corrections: bool = True,
    angles: Sequence[int] | None = None,
) -> PhasePolynomial | None:
    """Return phases on single qubits, with a Clifford correction if allowed, that give the target.

    The search starts from ``angles``, by default one unit on every qubit, which must give the
    target's tensor. Return ``None`` if lower rotations cannot mend the rest. The tower has y = 0.
    """
    units = [1] * tower.length if angles is None else list(angles)
    for bit in range(1, level - CLIFFORD_LEVEL):
        units, left = mended(ColumnCode.of(tower), units, parity_angles(target, level), level, bit)
        if left.odd_sets:
            return None
    terms = (((qubit,), Fraction(unit, 2**level)) for qubit, unit in enumerate(units))
    gate = PhasePolynomial.of(tower.length, terms)
    if (correction := clifford_correction(tower, gate, target)) is None:
        return None
    if corrections or on_single_qubits(correction):
        return gate + correction
    # At level 4 another choice of the T gates may leave a correction that single qubits can make.
    return Ansatz(tower, level).solve(on_generators(tower, target)) if level > 3 else None
