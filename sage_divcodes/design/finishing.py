"""From a code with the target's tensor to a code and a physical gate that give the target itself.

1. A qubit on which the top level of the target does nothing still needs a logical row. Those rows
   get a short code of their own, whose qubits take no top rotation.
2. Rotations of single qubits mend the lower levels as far as they can, as ``phases`` explains.
3. What is left, and may not be a correction, is a tensor on the code's rows. Its circuit joins the
   code if the distance allows. Otherwise a design for it does, with checks of its own: a set of its
   qubits that those miss is either harmless or at least as large as the distance.
"""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.design.designer import Designer
from sage_divcodes.design.goals import Goal, disjoint_gates
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.phases import CLIFFORD_LEVEL, mended, parity_angles, physical_gate
from sage_divcodes.optimize.tensors import ColumnCode, Tensor

FINISHED_CANDIDATES = 4  # of the race, whose mending may rank them otherwise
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
        idle = self._idle_code(goal)
        best: Finished | None = None
        for code in candidates[:FINISHED_CANDIDATES]:
            # The qubits that mend a gate on the idle rows may be enough to protect those.
            for added in dict.fromkeys([ColumnCode(goal.k, ()), idle]):
                if best is None or code.length + added.length < best.tower.length:
                    found = self._finished(code, added, may_be_idle=added != idle)
                    if found and (best is None or found.tower.length < best.tower.length):
                        best = found
        if best is None:
            raise ValueError("no code was found on which single qubits give the target")
        return best

    def _idle_code(self, goal: Goal) -> ColumnCode:
        """Return a short code for the rows that the tensor leaves idle."""
        acted_on = goal.tensor.essential()[1]
        idle = gf2.independent([1 << row for row in range(goal.k)], acted_on)
        if self.distance == 1 or not idle:
            return ColumnCode(goal.k, tuple(idle))
        # Any code will do, and those of level 2 have the same X and Z distance.
        goals = disjoint_gates(2, 1, len(idle)), disjoint_gates(2, 2, (len(idle) + 1) // 2)
        codes = [self.designer.design(g, self.distance, PATCH_EFFORT * self.effort) for g in goals]
        return min(codes, key=lambda code: code.length).mapped([*idle, 0], goal.k)

    def _finished(self, main: ColumnCode, idle: ColumnCode, may_be_idle: bool) -> Finished | None:
        if may_be_idle and not self.mended_bits:
            return None
        code = ColumnCode.of(main.beside(idle).tower())
        angles = [1] * main.length + [0] * idle.length
        wanted = parity_angles(self.target, self.level)
        for bit in self.mended_bits:
            new_angles, left = mended(code, angles, wanted, self.level, bit)
            if left.odd_sets:
                code = self._patched(code, left)
                angles += [0] * (code.length - len(angles))
                new_angles, _ = mended(code, angles, wanted, self.level, bit)
            angles = new_angles
        tower = code.tower()
        if may_be_idle and not self._protects_every_row(tower):
            return None
        gate = physical_gate(tower, self.target, self.level, self.corrections, angles)
        return None if gate is None else Finished(tower, gate)

    def _protects_every_row(self, tower: Tower) -> bool:
        independent = gf2.rank(tower.generators) == len(tower.generators)
        return independent and has_distance(tower, self.distance, "X")

    def _patched(self, code: ColumnCode, left: Tensor) -> ColumnCode:
        """Return the code with more qubits, whose columns have the tensor that is left."""
        goal = Goal.of(left.level, left.k, left.expansion().columns, exact=False)
        for distance in sorted({1, self.distance}):
            patch = self.designer.design(goal, distance, PATCH_EFFORT * self.effort)
            patched = ColumnCode(code.k, (*code.columns, *patch.columns))
            if distance == self.distance or _keeps_z_distance(patched, self.distance):
                break
        return ColumnCode.of(patched.tower())


def _keeps_z_distance(code: ColumnCode, distance: int) -> bool:
    tower = code.tower()
    logicals = gf2.independent(tower.logicals, tower.stabilizers)
    return has_distance(Tower(tower.length, tower.stabilizers, tuple(logicals)), distance, "Z")
