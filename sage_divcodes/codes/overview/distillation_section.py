"""The section on distillation."""

from __future__ import annotations

from sage_divcodes.codes.overview.section import (
    Facts,
    OverviewRequest,
    Rows,
    Section,
    finite,
    needs_logicals,
)
from sage_divcodes.display.cells import number
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.forked import Updates


def _find(request: OverviewRequest) -> Updates:
    """What T on every qubit gives, and how the code suppresses Z errors."""
    protocol, bounds = request.code.distillation(), request.facts["z_distance"]
    magic = len(protocol.outputs())
    yield {"magic_qubits": magic, "state": str(protocol._magic)}
    if not magic:
        yield {"other_gate": protocol._advice()}
    # A second search for the distance could end on other bounds than those in the overview.
    if not bounds or bounds["lower"] < bounds["upper"]:
        raise BudgetError("the output error needs the exact Z distance")
    coefficient, exponent = protocol.leading_term()
    yield {"leading_coefficient": int(coefficient), "leading_exponent": int(exponent)}
    if magic:
        yield {"yield_exponent": finite(protocol.yield_exponent(), float)}
        yield {"threshold": float(protocol.threshold())}


def _rows(found: Facts) -> Rows:
    magic = found["magic_qubits"]
    ending = "up to Cliffords" if magic else "even with a Clifford correction"
    yield "distillation", f"T on every qubit gives {found['state']}, {ending}"
    if found.get("other_gate"):
        yield (
            "  another gate",
            found["other_gate"].replace("magic_gate", "distillation().magic_gate"),
        )
    if "leading_coefficient" in found:
        term = f"{found['leading_coefficient']} p^{found['leading_exponent']}"
        label = "  output error" if magic else "  undetected error"
        yield label, f"{term} to leading order, under Z errors"
    for key in ("yield_exponent", "threshold"):
        if found.get(key) is not None:
            yield f"  {key.replace('_', ' ')}", number(found[key], 4)


def _absent(request: OverviewRequest) -> str:
    return needs_logicals(request) or ("" if request.facts["css"] else "the code is not CSS")


DISTILLATION = Section("distillation", 0.6, _find, _rows, _absent)
