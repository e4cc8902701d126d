"""Codes whose C1 is grown until a gate allows no further word."""

from __future__ import annotations

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.pairs import parity_phase
from sage_divcodes.families.punctured import Source, as_tower
from sage_divcodes.gates.diagonal import DiagonalGate, polynomial_of
from sage_divcodes.optimize.completion.from_below import completed_tower
from sage_divcodes.optimize.light import require_distance
from sage_divcodes.runtime.budget import BudgetError, limits


def _with_parity_action(code: CSSCode, gate: DiagonalGate | str) -> Tower:
    tower = tower_of(code)
    if not tower.logicals and gf2.ones(tower.length) not in gf2.Basis(tower.stabilizers):
        tower = Tower(tower.length, tower.stabilizers, (gf2.ones(tower.length),), tower.shift)
        if not css_of(tower).is_preserved_by(gate):
            raise ValueError("the gate does not allow all ones as the first logical; give one")
    if parity_phase(css_of(tower), gate) is None:
        raise ValueError("the gate does not induce a parity rotation of all the logical qubits")
    return tower


def CompletedCode(
    code: Source,
    gate: DiagonalGate | str,
    *,
    parity: bool = False,
    z_distance: int = 1,
    k: int | None = None,
    seed: int = 0,
) -> CSSCode:
    """Return the code with C1 grown until the gate allows no further word.

    The result is maximal, but another seed may give a larger one.

    INPUT:

    - ``code`` -- a ``CSSCode``, whose logical qubits stay first, or a classical code C2
    - ``gate`` -- a diagonal gate of the Clifford hierarchy that preserves the code, or its name
    - ``parity`` -- whether the gate must go on inducing its parity rotation on all the logical
      qubits; a code with none then starts from the all-ones word
    - ``z_distance`` -- no Z-logical may be lighter than this
    - ``k`` -- stop early at this many logical qubits
    - ``seed`` -- fixes the random choices

    EXAMPLES::

        >>> U = gates.transversal("Tdg", 31)
        >>> Q = qcodes.CompletedCode(qcodes.QuadraticFormCode(5, k=1), U, parity=True)
        >>> Q, Q.logical_action(U) == gates.parity_rotation(5)
        ([[31, 5]] CSS code, True)
    """
    start = css_of(as_tower(code))
    if not start.is_preserved_by(gate):
        start.logical_action(gate)  # raises NotPreservedError, with its witness
    tower = _with_parity_action(start, gate) if parity else tower_of(start)
    distance, seed = as_int(z_distance, "z_distance", 1), as_int(seed, "the seed")
    most = None if k is None else as_int(k, "k", len(tower.logicals))
    require_distance(tower, "Z", distance)
    grown, maximal = completed_tower(
        tower,
        polynomial_of(gate, tower.length),
        parity=parity,
        z_distance=distance,
        seed=seed,
        effort=limits.seconds,
        most=most,
    )
    if not maximal and len(grown.logicals) != most:
        raise BudgetError(
            f"{len(grown.logicals)} logical qubits were reached, but not whether one more can be "
            f"added; pass k={len(grown.logicals)}, or raise limits.seconds"
        )
    return css_of(grown)
