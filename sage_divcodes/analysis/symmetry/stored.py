"""What is found once and then kept with a code: its operators, algebra, CSS form and frames."""

from __future__ import annotations

from sage_divcodes.analysis.stabilizers import Presentation, stabilizer_rows
from sage_divcodes.analysis.symmetry.automorphisms import (
    Symmetry,
    kept,
    store_of,
    symmetry_of,
)
from sage_divcodes.analysis.symmetry.clifford_action import Operators
from sage_divcodes.analysis.symmetry.css_forms import CSSForm, two_colouring
from sage_divcodes.analysis.symmetry.layered import Layered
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


def css_basis(code: Presentation, seconds: float) -> Layered | None:
    """Return one-qubit gates that make a code CSS, if an estimated ``seconds`` find any."""
    store = store_of(code)
    if "colouring" not in store:
        store["colouring"] = two_colouring(code)
    if store["colouring"] or not seconds:
        return store["colouring"]
    if "split" not in store and (local := local_gates(code, seconds)):
        basis, _, is_css = local.split()
        store["split"] = basis if is_css else None
    return store.get("split")


def css_form(code: Presentation, seconds: float) -> CSSForm | None:
    """Return the code in a basis of ``css_basis``, which is kept with it."""
    store = store_of(code)
    if "CSS form" not in store and (basis := css_basis(code, seconds)):
        store["CSS form"] = CSSForm.of(code, basis)
    return store.get("CSS form")


def frame_of(code: Presentation, turning: bool, seconds: float) -> LocalBasis:
    """Return the frame for symmetries with one-qubit gates if ``turning``, or else without."""
    css = code.is_css()
    if turning and not css and (basis := css_basis(code, 0)):
        return LocalBasis(basis, [], True)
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
