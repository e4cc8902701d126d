"""Logical qubits grown on fixed checks, which give the distance for free."""

from __future__ import annotations

import math
import warnings

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.analysis.symmetry import permutation_symmetry
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.punctured import Source, as_tower
from sage_divcodes.optimize.overlaps import PATTERNS, as_block_gate, disjoint_blocks, require_blind
from sage_divcodes.optimize.triorthogonal import radical
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time

SYMMETRY_SECONDS = 0.5  # that are spent on finding the symmetries of the checks
RADICAL_SECONDS = 1e-9  # times the cube of the length


@keeping_time("this search")
def GrownCode(
    checks: Source,
    gate: str = "T",
    *,
    k: int | None = None,
    tries: int = 2000,
    seed: int = 0,
) -> CSSCode:
    """Return a code on given X-stabilizers, with as many T, CS or CCZ gates as can be found.

    T on every qubit gives the gate on each block of consecutive logical qubits, after a Clifford
    correction. The Z distance is at least the dual distance of the checks. The rows are added in
    orbits of the checks' symmetries, by a random search whose result need not be the largest.
    If no gate is found, that is a ``ValueError``, and fewer than ``k`` qubits give a warning.

    INPUT:

    - ``checks`` -- a parent, as a classical code or matrix; or a ``CSSCode`` that has the gate
      already, whose logical qubits stay first
    - ``gate`` -- ``"T"``, ``"CS"`` or ``"CCZ"``
    - ``k`` -- stop early at this many logical qubits, which must be a whole number of blocks
    - ``tries`` -- how often to start again
    - ``seed`` -- fixes the random choices

    EXAMPLES::

        >>> simplex = codes.HammingCode(GF(2), 6).dual_code()
        >>> Q = qcodes.GrownCode(simplex, k=9)
        >>> Q.minimum_distance(), Q, Q.is_triorthogonal()
        (3, [[63, 9, 3]] CSS code, True)
    """
    tower, gate = as_tower(checks, "checks"), as_block_gate(gate)
    most = None if k is None else as_int(k, "k", len(tower.logicals))
    tries, seed = as_int(tries, "tries", 1), as_int(seed, "the seed")
    size = PATTERNS[gate][0]
    if most and most % size:
        raise ValueError(f"a {gate} gate takes {size} qubits, so k cannot be {most}")
    require_blind(tower, "the checks")
    if tower.logicals and disjoint_blocks(tower) != gate:
        raise ValueError(f"the logical qubits that checks has already do not carry {gate} gates")
    check_budget("finding the radical", seconds=RADICAL_SECONDS * tower.length**3)
    start = radical.GrownRows.start(tower.length, tower.stabilizers, tower.logicals)
    check_budget("this search", seconds=tries * radical.estimate(start), instead="take fewer tries")
    group = permutation_symmetry(tower, seconds=SYMMETRY_SECONDS)
    goal = math.inf if most is None else most
    found = radical.best_growth(start, gate, group.generators, tries, goal, seed)
    if not found.logicals and most != 0:
        reason = (
            f"none turned up in {tries} tries" if start.reach(gate) >= size else "there is none"
        )
        raise ValueError(f"no logical qubits with a {gate} gate grew on these checks: {reason}")
    if most is not None and len(found.logicals) < most:
        warnings.warn(
            f"only {len(found.logicals)} of the {most} logical qubits were found", stacklevel=3
        )
    return css_of(Tower(tower.length, tower.stabilizers, found.logicals[:most], tower.shift))
