"""A user's program, for mypy to check in ``make lint``.

Each line that ignores an error must have that error, or mypy reports the comment as unused.
"""

from fractions import Fraction
from pathlib import Path

import numpy as np

from sage_divcodes import (
    CSSCode,
    DiagonalGate,
    StabilizerCode,
    Table,
    best_code,
    design_code,
    design_layers,
    gates,
    length_bounds,
    limits,
    qcodes,
    read_code,
    search_codes,
)


def right_calls(path: Path) -> tuple[CSSCode, StabilizerCode, DiagonalGate, Table, bool]:
    code = CSSCode.from_checks(["1111"], np.ones((1, 4), dtype=int), y=[1, 0, 0, 0])
    with limits(seconds=10):
        code.distance_bounds("Z", time_limit=0.5)
    code.minimum_weight_logical("X").support()
    found = design_code("CCZ[0,1,2]", distance=2)
    layers, gate = design_layers(qcodes.SteaneCode(), "T")
    gate *= gates.transversal(Fraction(1, 8), layers.outer().length())
    table = found.code().distillation(found.physical_gate()).table(0.001)
    return code, read_code(path), gate, table, code.is_preserved_by("S")


def wrong_calls(code: CSSCode) -> None:
    CSSCode(3, 4)  # type: ignore[arg-type]
    gates.across_blocks(3, 7)  # type: ignore[arg-type]
    code.minimum_distnace()  # type: ignore[attr-defined]
    code.transversal_gates("three")  # type: ignore[arg-type]
    best_code(1, 3).code()  # type: ignore[union-attr]
    length_bounds(1.5, 3)  # type: ignore[arg-type]
    qcodes.SteaneCode(7)  # type: ignore[call-arg]
    search_codes(15, seconds="1")  # type: ignore[arg-type]
