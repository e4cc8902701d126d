"""The distance of a short code by one call of a kernel, before any solver is set up.

Planning takes milliseconds, and Brouwer-Zimmermann on a few dozen qubits takes microseconds. The
kernel counts the sums that it would need, and gives up early if the planner would be quicker.
It returns no witness, so that witnesses are the same whether or not it ran.
"""

from __future__ import annotations

from sage_divcodes._kernels import native
from sage_divcodes.analysis.distance.problem import PauliProblem
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.tower import Tower

MOST_TAGS = 64  # logical rows, which share one machine word
LONGEST_TOWER = 128  # past this, the kernel seldom ends in time
# About as many sums as take the time that the planner needs to start, on each kind of problem.
MOST_BINARY_SUMS, MOST_PAULI_SUMS = 2e6, 1e7


def tower_distance(tower: Tower, kind: str, goal: int) -> int | None:
    """Return the least of ``goal`` and the X or Z distance, or ``None`` if that is not quick."""
    if tower.length > LONGEST_TOWER or len(tower.logicals) > MOST_TAGS:
        return None
    # The X-stabilizers and X-logicals are the checks and detectors of the Z operators.
    rows = tower.stabilizers, tower.logicals
    return native.least_weight(*rows, tower.length, kind == "Z", goal, MOST_BINARY_SUMS) or None


def pauli_distance(code: Presentation) -> int | None:
    """Return the distance of a stabilizer code, or ``None`` if that is not quick."""
    if 3 * code.tower.length > native.SMALL_LENGTH or 2 * len(code.x_logicals) > MOST_TAGS:
        return None
    p = PauliProblem.of(code)
    modulus, residues = p.congruence()
    parity = min(residues) if modulus == 2 and len(residues) == 1 else -1
    found = native.least_weight(
        p.trivial(), p.logicals, p.length, False, p.qubits, MOST_PAULI_SUMS, p.scale, parity
    )
    return found or None
