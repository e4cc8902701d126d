"""The constructions that search or solve: the time to build a code and to prove its Z distance."""

from __future__ import annotations

from collections.abc import Callable

from benchmarks.measure import measure
from sage_divcodes import CSSCode, qcodes
from sage_divcodes.codes.base import tower_of
from sage_divcodes.display.table import Table
from sage_divcodes.optimize.overlaps import disjoint_blocks

SIMPLEX = [[point >> digit & 1 for point in range(1, 64)] for digit in range(6)]
PROVED = 600  # the greatest length whose distance is computed here

CASES: dict[str, Callable[[], CSSCode]] = {
    "GrownCode on the simplex code": lambda: qcodes.GrownCode(SIMPLEX, k=11),
    "InnerCode(41, 1, 9)": lambda: qcodes.InnerCode(41, 1, 9),
    "InnerCode(65, 1, 13)": lambda: qcodes.InnerCode(65, 1, 13),
    "InnerCode(52, 16, 6)": lambda: qcodes.InnerCode(52, 16, 6),
    "doubling_chain(9, shortest=True)": lambda: qcodes.doubling_chain(9, shortest=True).code,
    "doubling_chain(11, shortest=True)": lambda: qcodes.doubling_chain(11, shortest=True).code,
    "one stage on the punctured [224, 38]": lambda: qcodes.check_stage(
        qcodes.PuncturedCode(qcodes.GroupParent(223, [1]), [0, 1]), qcodes.InnerCode(41, 1, 9), 0
    ),
    "EllipticCode(13, 5)": lambda: qcodes.EllipticCode(13, 5),
    "FrameCode(6)": lambda: qcodes.FrameCode(6),
    "FrameCode(9)": lambda: qcodes.FrameCode(9),
}


def built(name: str) -> Callable[[], str]:
    def call() -> str:
        code = CASES[name]()
        distance = f",{code.minimum_distance('Z')}" if code.length() <= PROVED else ""
        gate = disjoint_blocks(tower_of(code)) or ""
        return f"[[{code.length()},{code.dimension()}{distance}]] {gate}"

    return call


def run() -> list[Table]:
    timings = {name: measure(built, name) for name in CASES}
    rows = [[name, timing.answer, str(timing)] for name, timing in timings.items()]
    note = "Repeated runs reuse the cached inner maps, outer codes and inner codes of the chain."
    return [Table("constructions", "Constructions", ["call", "code", "time"], rows, [note])]
