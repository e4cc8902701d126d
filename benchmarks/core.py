"""A large logical action, and the paper's tables."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import Any

from benchmarks.measure import measure, verdict
from sage_divcodes.display.table import Table


def action() -> Callable[[], Any]:
    from sage_divcodes import gates, qcodes

    return lambda: str(qcodes.QuadraticFormCode(12).logical_action(gates.transversal("Tdg", 4095)))


def tables() -> Callable[[], Any]:
    def call() -> int:
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "sage_divcodes", "tables", "--output", folder]
            return subprocess.run(command, check=True, capture_output=True).returncode

    return call


def run() -> list[Table]:
    """Return the table."""
    first, second = measure(action), measure(tables)
    met = first.answer == "Parity(1/8)[0..60]" and first.seconds < 2 and first.megabytes < 500
    rows = [
        [
            "Build [[4095,61]] and get T†'s action",
            f"{first}, {first.megabytes:.0f} MB",
            "2 s, 500 MB",
            verdict(met),
        ],
        ["All tables, with Sage's start", second, "60 s", verdict(second.seconds < 60)],
    ]
    return [
        Table("core", "Logical action and tables", ["work", "measured", "target", "verdict"], rows)
    ]
