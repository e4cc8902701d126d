"""From a code with the target's tensor to a code and a physical gate that give the target itself.

1. A qubit on which the top level of the target does nothing still needs a logical row. Those rows
   get qubits that take no top rotation: a code of their own, or fewer that share the checks.
2. Rotations of single qubits mend the lower levels as far as they can, as ``phases`` explains.
3. What is left, and may not be a correction, is a tensor on the code's rows. Its circuit joins the
   code if the distance allows. Otherwise a design for it does, with checks of its own: a set of its
   qubits that those miss is either harmless or at least as large as the distance.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.design.designer import Designer
from sage_divcodes.design.goals import Goal, disjoint_gates
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.completion.padding import padded
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.phases import CLIFFORD_LEVEL, mended, parity_angles, physical_gate
from sage_divcodes.optimize.tensors import ColumnCode

FINISHED_CANDIDATES = 4  # of the race, whose mending may rank them otherwise
MOST_PADDED_SUMS = 10**8  # sets of d - 1 columns, up to which idle rows may share checks
PATCH_EFFORT = 0.05  # for the designs that are added here, as a share of the code's own


class Finished(NamedTuple):
    """A code, and a gate on its qubits."""

    tower: Tower
    gate: PhasePolynomial


class Finisher(NamedTuple):
    """What the user asked for, and the designer that supplies codes."""

    target: PhasePolynomial
    distance: int
    corrections: bool
    effort: float
    designer: Designer

    @property
    def level(self) -> int:
        """The level of the target."""
        return self.target.dyadic_level

    @property
    def mended_bits(self) -> range:
        """The bits of the angles, counted from the top level, that no correction may supply."""
        return range(1, self.level - CLIFFORD_LEVEL + (not self.corrections))

    def shortest(self) -> Finished:
        """Design codes for the target, and return the shortest once they are finished."""
        angles = parity_angles(self.target, self.level)
        goal = Goal.of_angles(self.level, self.target.length, angles, bool(self.mended_bits))
        candidates = self.designer.candidates(goal, self.distance, self.effort)
        best: Finished | None = None
        for main in candidates[: FINISHED_CANDIDATES if goal.exact else 1]:
            if best and main.length >= best.tower.length:
                continue
            for code in self._with_idle_rows(main):
                if best and code.length >= best.tower.length:
                    continue
                found = self._finished(code, main.length)
                if found and (best is None or found.tower.length < best.tower.length):
                    best = found
        if best is None:
            raise ValueError("no code was found on which single qubits give the target")
        return best

    def _with_idle_rows(self, main: ColumnCode) -> Iterator[ColumnCode]:
        """Yield the code with more qubits after its own, in several ways that protect every row."""
        k = main.k
        acted_on = [column & gf2.ones(k) for column in main.columns]
        idle = gf2.independent([1 << row for row in range(k)], acted_on)
        if not idle or self.mended_bits:
            yield main  # the qubits that mend a gate on the idle rows may protect those too
        if not idle:
            return
        if self.distance == 1:
            yield ColumnCode(k, (*main.columns, *idle))
            return
        # Codes of level 2 have the same X and Z distance, and can supply gates like S.
        goals = disjoint_gates(2, 1, len(idle)), disjoint_gates(2, 2, (len(idle) + 1) // 2)
        codes = [self.designer.design(g, self.distance, PATCH_EFFORT * self.effort) for g in goals]
        apart = min(codes, key=lambda code: code.length)
        if shared := _padded(main, len(idle), self.distance, apart.length):
            yield shared
        yield main.beside(apart.mapped([*idle, 0], k))

    def _finished(self, code: ColumnCode, rotated: int) -> Finished | None:
        """Mend a code whose first qubits take the top rotation, unless a row is unprotected."""
        code = ColumnCode.of(code.tower())
        angles = [1] * rotated + [0] * (code.length - rotated)
        for bit in self.mended_bits:
            code, angles = self._mended(code, angles, bit)
        tower = code.tower()
        if gf2.rank(tower.generators) < len(tower.generators):
            return None
        if self.mended_bits and not has_distance(tower, self.distance, "X"):
            return None
        gate = physical_gate(tower, self.target, self.level, self.corrections, angles)
        return None if gate is None else Finished(tower, gate)

    def _mended(
        self, code: ColumnCode, angles: list[int], bit: int
    ) -> tuple[ColumnCode, list[int]]:
        """Mend one bit of the angles, with more qubits if the code's own cannot."""
        wanted = parity_angles(self.target, self.level)
        new_angles, left = mended(code, angles, wanted, self.level, bit)
        if not left.odd_sets:
            return code, new_angles
        goal = Goal.of(left.level, left.k, left.expansion().columns, exact=False)

        def patched(distance: int) -> tuple[ColumnCode, list[int]]:
            patch = self.designer.design(goal, distance, PATCH_EFFORT * self.effort)
            longer = ColumnCode.of(ColumnCode(code.k, (*code.columns, *patch.columns)).tower())
            return longer, mended(longer, angles + [0] * patch.length, wanted, self.level, bit)[0]

        longer, new_angles = patched(1)
        used = [q for q in range(longer.length) if q < code.length or new_angles[q]]
        bare = ColumnCode(code.k, tuple(longer.columns[qubit] for qubit in used))
        if _keeps_z_distance(bare, self.distance):
            return bare, [new_angles[qubit] for qubit in used]
        return patched(self.distance)


def _keeps_z_distance(code: ColumnCode, distance: int) -> bool:
    tower = code.tower()
    logicals = gf2.independent(tower.logicals, tower.stabilizers)
    return has_distance(Tower(tower.length, tower.stabilizers, tuple(logicals)), distance, "Z")


def _padded(main: ColumnCode, count: int, distance: int, most: int) -> ColumnCode | None:
    """Add ``count`` idle rows on fewer than ``most`` qubits, which share the code's checks."""
    if math.comb(main.length, distance - 1) > MOST_PADDED_SUMS:
        return None
    tower = main.tower()
    kept = tuple(gf2.independent(tower.logicals))
    longer = padded(Tower(main.length, tower.stabilizers, kept), count, distance, distance, most, 0)
    if longer is None:
        return None
    seen, spare = gf2.Basis(), iter(longer.logicals[len(kept) :])
    logicals = tuple(row if seen.add(row) else row ^ next(spare) for row in tower.logicals)
    return ColumnCode.of(Tower(longer.length, longer.stabilizers, logicals))
