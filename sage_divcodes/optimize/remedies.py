"""The small changes under which a diagonal gate that fails on a tower would preserve it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sage_divcodes.analysis.corrections import clifford_correction
from sage_divcodes.analysis.divisors import odd_coefficients
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.signs import sign_vector_for
from sage_divcodes.runtime.budget import BudgetError, limits

Found = TypeVar("Found")

HINT_SECONDS = 1  # the most, by estimate, for one question that the user did not ask
CLIFFORD_LEVEL = 2


def if_quick(question: Callable[[], Found]) -> Found | None:
    """Return the answer to a question that nobody asked, or ``None`` if it would take long."""
    try:
        with limits(seconds=min(limits.seconds, HINT_SECONDS), progress=False):
            return question()
    except BudgetError:
        return None


def rotation_level(gate: PhasePolynomial) -> int | None:
    """Return l if the gate is an odd multiple of the phase 1/2^l on each qubit, with l > 1."""
    terms = gate.dyadic.terms
    if gate.odd.terms or len(terms) != gate.length or gate.dyadic_level < CLIFFORD_LEVEL:
        return None
    return gate.dyadic_level if all(len(key) == 1 and c & 1 for key, c in terms) else None


def advice(tower: Tower, gate: PhasePolynomial, has_signs: bool) -> str:
    """Return a sentence on what would mend the gate, with the calls that find it; or nothing."""
    remedies = []
    if has_signs and if_quick(lambda: sign_vector_for(tower, gate)) is not None:
        remedies.append("with other signs (see sign_vector_for)")
    level = rotation_level(gate)
    if level and if_quick(lambda: odd_coefficients(tower, level)):
        remedies.append(f"with an odd power on each qubit (see odd_coefficients({level}))")
    # A Clifford gate is always corrected by its own inverse, which is no news.
    is_clifford = gate.dyadic_level <= CLIFFORD_LEVEL
    if not is_clifford and if_quick(lambda: clifford_correction(tower, gate, None)) is not None:
        remedies.append("after a Clifford correction (see clifford_correction)")
    return "the gate would work " + ", or ".join(remedies) if remedies else ""
