"""``design_code``, and the proof of what it returns."""

from __future__ import annotations

import math
import random

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import RingElement
from sage_divcodes.algebra.values import counted
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.design.designer import Designer, race_seconds
from sage_divcodes.design.finishing import Finished, Finisher
from sage_divcodes.design.goals import as_target
from sage_divcodes.design.race import Workers
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, brief, gate_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.phases import CLIFFORD_LEVEL, on_single_qubits
from sage_divcodes.runtime.budget import check_budget, limits, positive_number
from sage_divcodes.runtime.tasks import keeping_time, progress
from sage_divcodes.search.recipes import Recipe, rows_recipe

MOST_DISTANCE = 7
CHEAP_SWEEP = 10**7  # sums of columns, up to which a distance above the request is looked for


class DesignedCode:
    """A code for a target gate, whose gate and distance have been proved.

    - ``parameters``: n, k, and a proved lower bound on both distances.
    - ``status``: ``"exact"`` if that bound is the distance, and otherwise ``"bounds"``.
    - ``target``: the logical gate, as a ``DiagonalGate``.
    - ``needs_correction``: whether the physical gate has CZ gates beside its phases.
    - ``rotations``: how many of those phases have the target's level, such as T gates at level 3.
    - ``recipe``: plain data from which ``sage_divcodes.search.build_code`` makes the code.

    EXAMPLES::

        >>> design_code("CS[0,1]", distance=2)
        [[12, 2, 2]]: CS[0,1], no correction, exact distance
        >>> design_code("CCZ[0,1,2] CCZ[3,4,5]", distance=1, effort=0.1)
        [[13, 6, 1]]: CCZ[0,1,2] CCZ[3,4,5], no correction, T count at most 13
    """

    def __init__(
        self, found: Finished, target: PhasePolynomial, distance: int, is_exact: bool
    ) -> None:
        self._tower, self._gate = found
        tower, top = found.tower, 2**target.dyadic_level
        self.parameters = ZZ(tower.length), ZZ(target.length), ZZ(distance)
        self.status = "exact" if is_exact else "bounds"
        self.target = gate_of(target)
        self.needs_correction = not on_single_qubits(found.gate)
        phases = found.gate.dyadic.fractions()
        self.rotations = ZZ(sum(phase.denominator == top for _, phase in phases))
        self.recipe: Recipe = rows_recipe(tower)

    def code(self) -> CSSCode:
        """Return the code, whose logical qubits are the target's, in order.

        EXAMPLES::

            >>> design_code("CCZ", distance=2).code()
            [[8, 3]] CSS code
        """
        return css_of(self._tower)

    def physical_gate(self) -> DiagonalGate:
        """Return the gate that induces exactly the target, with any correction included.

        EXAMPLES::

            >>> found = design_code("CCZ", distance=2)
            >>> print(found.code().logical_action(found.physical_gate()))
            CCZ[0,1,2]
        """
        return gate_of(self._gate)

    def __repr__(self) -> str:
        n, k, d = self.parameters
        correction = "Clifford" if self.needs_correction else "no"
        if d == 1:
            name = {2: "S", 3: "T", 4: "sqrtT"}[self.target.level()]
            known = f"{name} count at most {self.rotations}"
        else:
            known = "exact distance" if self.status == "exact" else f"distance at least {d}"
        sign = "≥" * (self.status != "exact")
        return f"[[{n}, {k}, {sign}{d}]]: {brief(self.target)}, {correction} correction, {known}"


def _flaw(found: Finished, target: PhasePolynomial, distance: int, corrections: bool) -> str:
    """Return what is wrong with an answer, judged without the design's own bookkeeping."""
    tower, gate = found
    wide = [term for term in gate.dyadic.fractions() if len(term[0]) > 1]
    allowed_level = CLIFFORD_LEVEL if corrections else 0
    if PhasePolynomial.of(gate.length, wide).dyadic_level > allowed_level:
        return "needs a correction that is not allowed"
    if gf2.rank(tower.generators) < len(tower.generators):
        return "has dependent rows"
    code, physical = css_of(tower), gate_of(gate)
    if not code.is_preserved_by(physical) or code.logical_action(physical) != gate_of(target):
        return "does not have the target"
    return "" if has_distance(tower, distance) else f"does not have distance {distance}"


def proved_design(
    target: PhasePolynomial, distance: int, effort: float, seed: int, corrections: bool
) -> Finished:
    """Design a code for a target that ``as_target`` accepts, and prove its gate and distance."""
    k = target.length
    what, instead = f"designing a code for {counted(k, 'qubit')}", "lower effort"
    least_seconds = effort * race_seconds(distance**2 * k, k)  # few codes are shorter
    check_budget(what, seconds=least_seconds / limits.threads, instead=instead)
    with keeping_time(what, instead):
        with progress("designing", None, " walks") as advance, limits(progress=False):
            designer = Designer(random.Random(seed), Workers(advance))
            found = Finisher(target, distance, corrections, effort, designer).shortest()
        if flaw := _flaw(found, target, distance, corrections):
            raise RuntimeError(f"the designed code {flaw}, which is a bug; try another seed")
    return found


def _known_distance(tower: Tower, distance: int) -> tuple[int, bool]:
    """Raise a proved distance while that is cheap; also return whether it is exact."""
    while math.comb(tower.length, (distance + 1) // 2) <= CHEAP_SWEEP:
        if not has_distance(tower, distance + 1):
            return distance, True
        distance += 1
    return distance, False


def design_code(
    target: GateLike | RingElement,
    distance: IntegerLike = 3,
    *,
    effort: RealLike = 1,
    seed: IntegerLike = 0,
    corrections: bool = True,
) -> DesignedCode:
    """Return a short CSS code on which a phase on each qubit gives a diagonal gate.

    The logical gate is exactly the target, with its idle qubits and its lower terms. The gate and
    both distances are proved before the code is returned. The length is the least that a search
    found, and so an upper bound on the least possible; at distance 1 it bounds the T count.

    INPUT:

    - ``target`` -- a gate of level 2, 3 or 4 on at most 24 qubits: a ``DiagonalGate``, its text, or
      a polynomial of Sage's with a variable for each qubit. Rational coefficients are turns, and
      coefficients modulo N are multiples of 1/N of a turn, so ``x*y*z`` over GF(2) is CCZ.
    - ``distance`` -- the least X and Z distance, from 1 to 7
    - ``effort`` -- scales the search, which takes up to about ten seconds at 1
    - ``seed`` -- the same seed and effort give the same code, on any number of threads
    - ``corrections`` -- whether CZ gates may follow the phases; without them codes are longer

    OUTPUT: a ``DesignedCode``

    EXAMPLES::

        >>> found = design_code("CCZ[0,1,2] CCZ[0,3,4]", distance=3, effort=0.3)
        >>> found.parameters
        (47, 5, 3)
        >>> Q, U = found.code(), found.physical_gate()
        >>> print(Q.logical_action(U))
        CCZ[0,1,2] CCZ[0,3,4]
        >>> x, y = PolynomialRing(QQ, "x,y").gens()
        >>> design_code(x * y / 8, distance=2, effort=0.2).parameters
        (28, 2, 2)
    """
    gate = as_target(target)
    least = as_int(distance, "the distance", 1, MOST_DISTANCE)
    scale = positive_number(effort, "effort")
    if corrections not in (True, False):
        raise TypeError(f"corrections must be True or False, not {corrections!r}")
    found = proved_design(gate, least, scale, as_int(seed, "the seed"), bool(corrections))
    return DesignedCode(found, gate, *_known_distance(found.tower, least))
