"""Every main call on a toric code of 2,048 and of 20,000 qubits, and the generators of a group."""

from __future__ import annotations

import math
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import Timing, measure, verdict
from sage_divcodes.display.table import Table

SIDES = 32, 100
MOST_GROWTH, MOST_MEGABYTES = 30, 400
TARGETS = {
    "from_checks": 1,
    "read_code": 2,
    "logical_action": 0.3,
    "minimum_distance": 2,
    "transversal_gates": 10,
    "analyze": 30,
}


def toric_checks(side: int, shuffled: bool) -> list[Any]:
    """Return the X and Z checks as SciPy matrices; if shuffled, both qubits and checks are."""
    from scipy import sparse

    one = sparse.identity(side, dtype=int, format="csr")
    ring = one + one[np.roll(np.arange(side), 1)]
    hx = sparse.hstack([sparse.kron(ring, one, "csr"), sparse.kron(one, ring.T, "csr")], "csr")
    hz = sparse.hstack([sparse.kron(one, ring, "csr"), sparse.kron(ring.T, one, "csr")], "csr")
    if not shuffled:
        return [hx, hz]
    rng = np.random.default_rng(0)
    qubits = rng.permutation(2 * side**2)
    return [checks[rng.permutation(side**2)][:, qubits] for checks in (hx, hz)]


def _first_call(call: Callable[[Any], Any], make: Callable[[], Any], expected: Any) -> float:
    """Return the median time of a call on a new object, which has nothing cached.

    It is infinite if the call gives ``None``, for work that it left unfinished.
    """
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        subject, start = make(), time.perf_counter()
        answer = call(subject)
        times.append(time.perf_counter() - start)
        if answer is None:
            return math.inf
        if answer != expected:
            raise AssertionError(f"expected {expected}, but got {answer}")
        del subject
    return statistics.median(times)


def toric(side: int, shuffled: bool) -> Callable[[], Any]:
    from scipy.io import mmwrite

    from sage_divcodes import CSSCode, qcodes, read_code

    checks = toric_checks(side, shuffled)
    qcodes.SteaneCode().analyze()  # loads the parts of Sage that come on first use

    def build() -> Any:
        return CSSCode.from_checks(*checks)

    def overview(code: Any) -> Any:
        facts = code.analyze().facts()
        if facts["skipped"]:
            return None
        return facts["d"], facts["distillation"]["leading_coefficient"]

    def call() -> tuple[dict[str, float], float]:
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, name) for name in ("hx.mtx", "hz.mtx")]
            for path, matrix in zip(paths, checks):
                mmwrite(path, matrix)
            cases: list[tuple[Callable[[Any], Any], Callable[[], Any], Any]] = [
                (lambda _: build().dimension(), tuple, 2),
                (lambda _: read_code(*paths).dimension(), tuple, 2),
                (lambda code: code.logical_action("Z").length(), build, 2),
                (lambda code: code.minimum_distance(), build, side),
                (lambda code: code.transversal_gates(3).order(), build, 4),
                (overview, build, (side, 2 * side)),
            ]
            times = {name: _first_call(*case) for name, case in zip(TARGETS, cases)}
        children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss  # analyze forks
        return times, children / 2 ** (20 if sys.platform == "darwin" else 10)

    return call


def generators(listed: bool) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    rows = np.random.default_rng(0).integers(2, size=(390, 600))

    def call() -> int:
        group = CSSCode(rows[:210], rows).transversal_gates(3)
        return len(group.gens() if listed else group.invariants())

    return call


def _toric_rows(shuffled: bool) -> list[list[Any]]:
    order = "shuffled" if shuffled else "natural"
    runs = [measure(toric, side, shuffled, limit=300) for side in SIDES]
    if any(run.answer is None for run in runs):
        return [["all", order, *runs, "", "", verdict(False)]]
    rows: list[list[Any]] = []
    for name, target in TARGETS.items():
        small, large = (run.answer[0][name] for run in runs)
        met = large <= target and large <= MOST_GROWTH * small
        shown = [Timing(t, 0, True) if t < math.inf else "unfinished" for t in (small, large)]
        rows.append([name, order, *shown, f"{large / small:.0f}×", f"{target} s", verdict(met)])
    peaks = [max(run.megabytes, run.answer[1]) for run in runs]
    sizes = [f"{peak:.0f} MB" for peak in peaks]
    met = peaks[1] <= MOST_MEGABYTES
    return [*rows, ["peak memory", order, *sizes, "", f"{MOST_MEGABYTES} MB", verdict(met)]]


def run() -> list[Table]:
    """Return the tables."""
    columns = ["call", "qubit order", "n = 2,048", "n = 20,000", "growth", "target", "verdict"]
    notes = [
        f"Each call is the first on its code, and may grow {MOST_GROWTH}× at most.",
        "The memory is that of one process that makes all the calls, Sage included.",
    ]
    rows = _toric_rows(False) + _toric_rows(True)
    group, both = measure(generators, False), measure(generators, True)
    pair = [[group, both, "twice the group", verdict(both.seconds <= 2 * group.seconds)]]
    return [
        Table("sparse", "The toric code", columns, rows, notes),
        Table(
            "generators",
            "transversal_gates(3) on a random [[600,180]] code",
            ["the group", "with gens()", "target", "verdict"],
            pair,
        ),
    ]
