"""The symmetry groups of the paper's family, and the Clifford gates that they give."""

from __future__ import annotations

from sage_divcodes.algebra.products import odd_part, valuation
from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes

LONG_ORDER = 10**9


def _order(order: int) -> str:
    """Return a long order as a power of 2 times an odd number."""
    if order < LONG_ORDER:
        return str(order)
    twos, odd = valuation(order), odd_part(order)
    return f"$2^{twos} × {odd}$" if odd > 1 else f"$2^{twos}$"


def tables() -> list[Table]:
    """Return the table of the family's Clifford groups."""
    rows = []
    for m in range(4, 8):
        code = qcodes.QuadraticFormCode(m)
        for kind in ("transversal", "permutation", "swap-transversal"):
            group = code.clifford_gates(kind)
            orders = (_order(int(order)) for order in (group.physical_order(), group.order()))
            rows.append([m, code.parameters(), kind, *orders, group.is_complete()])
    columns = ["m", "code", "kind", "physical gates", "logical gates", "complete"]
    notes = [
        "Both counts are modulo Pauli gates. A transversal gate has a Clifford gate on each qubit, "
        "and a swap-transversal gate also permutes the qubits."
    ]
    title = "The Clifford gates of the quadratic-form family"
    return [Table("family-cliffords", title, columns, rows, notes, typeset=True)]
