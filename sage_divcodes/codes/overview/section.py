"""What a topic of the overview provides."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeAlias, overload

from sage_divcodes.algebra.sagemath import Infinity
from sage_divcodes.display.cells import Cell, as_cell
from sage_divcodes.gates.diagonal import DiagonalGate
from sage_divcodes.runtime.forked import Updates

# A ``StabilizerCode``. That class is built on the overview, so it cannot be imported here.
AnalyzedCode: TypeAlias = Any
Facts = dict[str, Any]  # a JSON object
Rows = Iterator[tuple[str, object]]  # a label, indented if it is a detail, and any cell


class OverviewRequest(NamedTuple):
    """What was asked, and the ``facts`` that are known so far."""

    code: AnalyzedCode
    gate: DiagonalGate | None
    level: int | None  # of the transversal gates; ``None`` leaves it to the code
    facts: Facts


class Section(NamedTuple):
    """A topic, whose facts stand under ``key`` in the JSON.

    ``find`` runs in a child process for ``share`` of the time that is left, and yields values
    that JSON can hold, the cheapest first. ``rows`` must cope with later ones being absent.
    ``absent`` returns why the topic does not apply, or an empty string.
    """

    key: str
    share: float
    find: Callable[[OverviewRequest], Updates]
    rows: Callable[[Facts], Rows]
    absent: Callable[[OverviewRequest], str] = lambda request: ""


def needs_logicals(request: OverviewRequest) -> str:
    """Return why a topic about logical qubits does not apply."""
    return "" if request.facts["k"] else "the code has no logical qubits" + request.code._hint


def written(gate: DiagonalGate) -> Cell:
    """Return a gate's text, which JSON takes as a string and a table as mathematics."""
    cell = as_cell(gate)
    return Cell(cell, cell.latex, cell.brief)


@overload
def finite(value: object) -> int | None: ...


@overload
def finite(value: object, kind: type[float]) -> float | None: ...


def finite(value: object, kind: type = int) -> float | None:
    """Return a number as JSON holds it, with ``None`` for infinity."""
    return None if value is None or value == Infinity else kind(value)
