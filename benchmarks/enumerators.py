"""Shor-Laflamme enumerators of surface codes beside PlanqTN, and a distillation polynomial."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.measure import comparison, measure, measure_peers, verdict
from sage_divcodes.display.table import Table


def _checks(distance: int, shuffled: bool) -> list[np.ndarray]:
    from sage_divcodes import qcodes

    code, n = qcodes.SurfaceCode(distance), distance**2
    order = np.random.default_rng(0).permutation(n) if shuffled else np.arange(n)
    matrices = code.x_stabilizers(), code.z_stabilizers()
    return [np.array([[int(bit) for bit in row] for row in m])[:, order] for m in matrices]


def ours(distance: int, shuffled: bool) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    checks = _checks(distance, shuffled)
    return lambda: [int(count) for count in CSSCode.from_checks(*checks).shor_laflamme()[0]]


def planqtn(distance: int) -> Callable[[], Any]:
    from planqtn.networks.rotated_surface_code import RotatedSurfaceCodeTN

    def call() -> list[int]:
        counts = RotatedSurfaceCodeTN(distance).stabilizer_enumerator_polynomial(cotengra=False)
        return [int(counts.dict.get(weight, 0)) for weight in range(distance**2 + 1)]

    return call


def distillation(distance: int) -> Callable[[], Any]:
    from sage_divcodes import qcodes

    def call() -> int:
        return int(qcodes.ColorCode(distance).distillation().undetected_error().valuation())

    return call


def run() -> list[Table]:
    """Return the table."""
    rows: list[list[Any]] = []
    peers = list(measure_peers({"planqtn": planqtn}, 7, limit=60).values())
    for shuffled, order in ((False, "natural"), (True, "shuffled")):
        timing = measure(ours, 7, shuffled)
        *cells, met = comparison(timing, peers, 10)
        rows.append(["Surface, d = 7", order, timing, *cells, "10×", met])
    timings = [measure(ours, 11, shuffled) for shuffled in (False, True)]
    for timing, order in zip(timings, ("natural", "shuffled")):
        right = timing.answer == timings[0].answer and sum(timing.answer or ()) == 2**120
        met = verdict(right and timing.seconds < 60)
        rows.append(["Surface, d = 11", order, timing, "", "", "60 s", met])
    rows.append(["Surface, d = 15", "natural", measure(ours, 15, False), "", "", "", ""])
    timing = measure(distillation, 21)
    if timing.answer not in (None, 21):
        raise AssertionError(f"the colour code's output error has order {timing.answer}, not 21")
    rows.append(["Colour, d = 21, distillation", "natural", timing, "", "", "", ""])
    columns = ["code", "qubit order", "ours", "PlanqTN", "lead", "target", "verdict"]
    return [Table("enumerators", "Exact weight enumerators", columns, rows)]
