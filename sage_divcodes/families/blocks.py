"""Block sums of first-order Reed-Muller codes."""

from __future__ import annotations

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families.parity import first_logicals
from sage_divcodes.gates.named import as_level
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.completion.padding import block_rows


def block_sum_tower(blocks: int, level: int = 3) -> Tower:
    """Return the tower of ``BlockSumCode``."""
    rows, length = [row >> 1 for row in block_rows(blocks, level)], blocks * (2 << level) - 1
    digits = gf2.transpose(range(1, length + 1), length.bit_length())
    return with_odd_logicals(Tower(length, tuple(digits), tuple(gf2.independent(rows, digits))))


def BlockSumCode(t: int, k: int | None = None, *, level: int = 3) -> CSSCode:
    """Return the [[16t - 1, 5t - ⌈log2 16t⌉, 3]] code on which T† induces the parity gate.

    C1 is t copies of RM(1, 4) side by side on the points 1, ..., 16t - 1, and C2 is the binary
    digits of the points.

    INPUT:

    - ``t`` -- the number of blocks
    - ``k`` -- keep only the first k logical qubits; by default all
    - ``level`` -- at level l, the phase ``-1/2^l`` on every qubit induces the parity rotation by
      ``1/2^l``, and the blocks are RM(1, l + 1)

    EXAMPLES::

        >>> Q = qcodes.BlockSumCode(3)
        >>> Q, Q.minimum_distance()
        ([[47, 9, 3]] CSS code, 3)
        >>> Q.logical_action(gates.transversal("Tdg", 47)) == gates.parity_rotation(9)
        True
    """
    return first_logicals(block_sum_tower(as_int(t, "t", 1), as_level(level)), k)
