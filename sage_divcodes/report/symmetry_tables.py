"""The symmetry groups of the paper's family, and the Clifford gates that they give."""

from __future__ import annotations

from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes


def _order(order: int) -> str:
    """Return a long order as a power of 2 times an odd number."""
    twos = (order & -order).bit_length() - 1
    if order < 10**9:
        return str(order)
    return f"$2^{twos}" + f" × {order >> twos}" * (order >> twos > 1) + "$"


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
