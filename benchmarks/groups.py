"""The level-3 transversal group, beside CSSLO and qec-transversal where those can be imported."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from benchmarks.measure import (
    ABSENT,
    arrays,
    comparison,
    generators,
    measure,
    measure_peers,
    verdict,
)
from sage_divcodes.display.table import Table

CODES = ["quadratic-form-m8", "quadratic-form-m9", "rm-2-3-9"]
LEAD = 100


def ours(rows: Any) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    return lambda: int(CSSCode.from_generators(*rows).transversal_gates(3).order()).bit_length() - 1


def largest() -> Callable[[], Any]:
    from sage_divcodes import qcodes

    return lambda: int(qcodes.QuadraticFormCode(12).transversal_gates(3).order()).bit_length() - 1


# The peers return generators in forms of their own, so only their times are compared.
def csslo(hx: Any, hz: Any, lx: Any) -> Callable[[], Any]:
    import CSSLO

    def call() -> bool:
        SX, LX, SZ, _ = CSSLO.CSSCode(hx, lx)
        return CSSLO.comm_method(SX, LX, SZ, 3, compact=True, debug=False) is not None

    return call


def qec_transversal(hx: Any, hz: Any, lx: Any) -> Callable[[], Any]:
    from qec_transversal import CSSCode, diagonal_transversal_gates

    return lambda: diagonal_transversal_gates(CSSCode(hx, hz), level=3) is not None


def run() -> list[Table]:
    """Return the table."""
    rows = []
    for name in CODES:
        if code := generators(name):
            timing = measure(ours, code)
            work = {"CSSLO": csslo, "qec_transversal": qec_transversal}
            peers = measure_peers(work, *arrays(code), limit=max(60, 2 * LEAD * timing.seconds))
            *cells, met = comparison(timing._replace(answer=True), list(peers.values()), LEAD)
            rows.append([name, f"2^{timing.answer}", timing, *cells, f"{LEAD}×", met])
    timing = measure(largest)
    met, cost = (
        verdict(timing.seconds < 30 and timing.megabytes < 2048),
        f"{timing}, {timing.megabytes:.0f} MB",
    )
    rows.append(
        ["QuadraticFormCode(12)", f"2^{timing.answer}", cost, "", "", "", "30 s, 2 GB", met]
    )
    columns = ["code", "order", "ours", "CSSLO", "qec-transversal", "lead", "target", "verdict"]
    return [Table("groups", "The level-3 group with its order", columns, rows, [ABSENT])]
