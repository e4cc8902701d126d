"""For each class, a table of k by d with both bounds on the length. Nothing here needs Sage."""

from __future__ import annotations

from sage_divcodes.atlas.bounds.bounding import lower_bound, upper_bound
from sage_divcodes.atlas.literature import passes
from sage_divcodes.display.table import Table
from sage_divcodes.search.records import CCZ, CS, EACH, PARITY, SQRT_T

DISTANCES = range(2, 8)
GRIDS = {
    EACH: ("T on each logical qubit", [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16]),
    CCZ: ("CCZ on each three logical qubits", [3, 6, 9, 12, 15]),
    CS: ("CS on each two logical qubits", [2, 4, 6, 8, 12, 16]),
    SQRT_T: ("√T on each logical qubit", [1, 2, 4, 8, 16]),
    PARITY: ("The parity gate, with no correction", [2, 5, 9, 14, 16]),
}
NOTE = (
    "A cell has the lower bound and the atlas's length, or one number where they meet. † marks a "
    "lower bound that is cited, and * a code that passes the catalogue."
)


def _cell(gate: str, k: int, distance: int) -> str:
    corrections = gate != PARITY
    lower = lower_bound(k, distance, gate, corrections)
    upper = upper_bound(k, distance, gate, corrections)
    floor = f"{lower.length}†" if lower.length > lower.proved else str(lower.length)
    if upper == lower.length:
        return floor
    if upper is None:
        return f"≥ {floor}"
    return f"{floor}–{upper}*" if passes(gate, upper, k, distance) else f"{floor}–{upper}"


def grid_tables() -> list[Table]:
    """Return the tables, for the codes that ship with the package."""
    columns = ["k", *(f"d = {distance}" for distance in DISTANCES)]
    tables = []
    for gate, (title, dimensions) in GRIDS.items():
        rows = [[k, *(_cell(gate, k, distance) for distance in DISTANCES)] for k in dimensions]
        tables.append(Table(f"bounds-{gate.lower()}", title, columns, rows, [NOTE]))
    return tables
