"""The weight distribution of a random [128, 29] code, on each path and in Sage."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.measure import comparison, measure
from sage_divcodes._kernels import native
from sage_divcodes.display.table import Table

TARGETS = {"avx512": 30, "avx2": 10, "portable": 10}


def _generator_matrix() -> Any:
    from sage_divcodes.algebra.sagemath import F2, matrix

    return matrix(F2, np.random.default_rng(0).integers(2, size=(29, 128)).tolist())


def ours(path: str) -> Callable[[], Any]:
    from sage_divcodes.classical import weight_distribution, weights

    rows, weights.PATH = _generator_matrix(), path
    return lambda: [int(count) for count in weight_distribution(rows)]


def sage() -> Callable[[], Any]:
    rows = _generator_matrix()
    from sage.coding.linear_code import LinearCode

    return lambda: [int(count) for count in LinearCode(rows).weight_distribution()]


def run() -> list[Table]:
    """Return the table."""
    peer, rows = measure(sage), []
    for path in reversed(native.paths()):
        timing = measure(ours, path)
        *cells, met = comparison(timing, [peer], TARGETS[path])
        rows.append([path, timing, *cells, f"{TARGETS[path]}×", met])
    columns = ["path", "ours", "Sage", "lead", "target", "verdict"]
    return [Table("weights", "Weights of a random [128, 29] code", columns, rows)]
