"""What is found once for a code and then kept with it: its operators, algebra and frames."""

from __future__ import annotations

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry.automorphisms import (
    QUICK_SECONDS,
    Symmetry,
    kept,
    stabilizer_rows,
    store_of,
    symmetry_of,
)
from sage_divcodes.analysis.symmetry.clifford_action import Operators
from sage_divcodes.analysis.symmetry.local import LocalGates, algebra_seconds
from sage_divcodes.analysis.symmetry.local_bases import LocalBasis


def operators_of(code: Presentation) -> Operators:
    """Return the operators of a code, which are kept with it."""
    store = store_of(code)
    return store.get("operators") or store.setdefault("operators", Operators(code))


def local_gates(code: Presentation, seconds: float) -> LocalGates | None:
    """Return the one-qubit gates, which are kept with the code; ``None`` past ``seconds``."""
    store = store_of(code)
    if "local" not in store and algebra_seconds(operators_of(code)) < seconds:
        store["local"] = LocalGates(operators_of(code))
    return store.get("local")


def is_css(code: Presentation) -> bool:
    """Return whether the Z part of each stabilizer is a stabilizer too, up to its sign."""
    return not any(p.z and gf2.syndrome(code.tower.generators, p.z) for p in code.flips)


def frame_of(code: Presentation, turning: bool, seconds: float) -> LocalBasis:
    """Return the frame for symmetries with one-qubit gates if ``turning``, or else without."""
    css = is_css(code)
    return LocalBasis.of(
        code.tower.length, css, None if css else local_gates(code, seconds), turning
    )


def framed_symmetry(
    code: Presentation, turning: bool, seconds: float
) -> tuple[LocalBasis, Symmetry]:
    """Return the symmetries that respect a frame, with the frame; both are kept with the code."""

    def find() -> Symmetry:
        frame = store_of(code)[f"frame {turning}"] = frame_of(code, turning, seconds)
        return symmetry_of(frame.layout(stabilizer_rows(code), turning), seconds)

    symmetry = kept(code, f"framed {turning}", seconds, find)
    return store_of(code)[f"frame {turning}"], symmetry


def clifford_symmetry(code: Presentation, seconds: float = QUICK_SECONDS) -> Symmetry:
    """Return the permutations of the qubits that one-qubit Clifford gates make into symmetries.

    Its ``generators``, ``orbits`` and ``stabilizer`` serve as those of ``permutation_symmetry``.
    Its ``order`` may count several gates for one permutation.
    """
    return framed_symmetry(code, True, seconds)[1]
