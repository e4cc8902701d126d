"""The section on Clifford gates: the group of the swap-transversal ones."""

from __future__ import annotations

from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.values import counted
from sage_divcodes.codes.overview.section import (
    Facts,
    OverviewRequest,
    Rows,
    Section,
    needs_logicals,
)
from sage_divcodes.codes.results.clifford_group import abridged, count_text
from sage_divcodes.display.cells import Cell, joined
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.runtime.forked import Updates

MOST_GENERATORS, SHOWN_GENERATORS = 24, 3
PROOF_SECONDS = 2  # the most that an overview spends on proving the group whole
MOST_BITS = 14000  # of an integer that JSON takes
# The circuits of a longer code take longer to list than an overview should.
LONGEST_WITH_GENERATORS = 2000


def _held(order: IntegerLike) -> int | None:
    """Return an order, unless it has more digits than Python's JSON takes."""
    return int(order) if int(order).bit_length() < MOST_BITS else None


def _group(request: OverviewRequest) -> Updates:
    """The physical order, the logical order, and then generators."""
    code = request.code
    group = code.clifford_gates(time_limit=min(PROOF_SECONDS, limits.seconds / 4))
    yield {
        "kind": "swap-transversal",
        "complete": group.is_complete(),
        "physical_order": _held(group.physical_order()),
    }
    try:
        with limits(seconds=min(limits.seconds, 5 * PROOF_SECONDS)):
            order = _held(group.order())
    except (BudgetError, ImportError):
        order = None
    yield {"order": order}
    if code.length() <= LONGEST_WITH_GENERATORS:
        rows = group.table(MOST_GENERATORS).rows
        yield {"generators": [{"logical": gate, "physical": made} for _, gate, made in rows]}


def _rows(found: Facts) -> Rows:
    least = "" if found["complete"] else "at least "
    text = least + count_text(
        found["physical_order"] or 2 ** (MOST_BITS - 1) + 1, "swap-transversal gate"
    )
    if found.get("order"):
        text = f"{least}{count_text(found['order'], 'logical gate')} modulo Paulis, from {text}"
    yield "Clifford gates", Cell(text)
    generators = found.get("generators", [])
    for entry in generators[:SHOWN_GENERATORS]:
        yield "  generator", joined(abridged(entry["logical"]), "from", abridged(entry["physical"]))
    if (rest := len(generators) - SHOWN_GENERATORS) > 0:
        more = "at least " * (len(generators) == MOST_GENERATORS)
        yield "", f"and {more}{counted(rest, 'more generator')}"


CLIFFORD_GATES = Section("clifford_gates", 0.4, _group, _rows, needs_logicals)
