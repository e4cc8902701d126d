"""Exact Z distances of many families, beside Stim, qldpc, Qubitserf and dist-m4ri where present.

qldpc and Qubitserf are looked for as modules, and dist-m4ri as the program ``dist_m4ri`` on the
path. The tables of ``distance_cases`` follow.
"""

from __future__ import annotations

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks import distance_cases
from benchmarks.distance_cases import STOPPED, peer_limit, qldpc_css, timed_peer
from benchmarks.distance_codes import CODES, CYCLIC, Checks, shuffled
from benchmarks.measure import ABSENT, Timing, comparison, measure, verdict
from sage_divcodes.display.table import Table

STIM_LEAD = 5


class Case(NamedTuple):
    """A code's title, its published distance, our target in seconds, and Qubitserf's method."""

    title: str
    distance: int
    seconds: float | None
    method: str


CASES = {
    "toric-20": Case("Toric, L = 20", 20, None, "cc"),
    "toric-3d": Case("3D toric, n = 5184", 12, None, "cc"),
    "bicycle-72": Case("Bicycle [[72,12,6]]", 6, None, "cc"),
    "colour-9": Case("Colour [[49,1,9]]", 9, None, "cc"),
    "residue-47": Case("Quadratic residue [[47,1,11]]", 11, None, "bz"),
    "bicycle-144": Case("Bicycle [[144,12,12]]", 12, None, "cc"),
    "bicycle-288": Case("Bicycle [[288,12,18]]", 18, 0.5, "cc"),
    "lifted-714": Case("Lifted product [[714,100,16]]", 16, 3, "cc"),
    "colour-21": Case("Colour [[241,1,21]]", 21, 2, "cc"),
    "bch-11": Case("BCH [[127,57,11]]", 11, 1, "bz"),
    "bch-15": Case("BCH [[127,29,15]]", 15, 1, "bz"),
    "residue-103": Case("Quadratic residue [[103,1,19]]", 19, 1, "bz"),
    "punctured-rm": Case("Punctured Reed-Muller [[127,1,7]]", 7, None, "mitm"),
    "doubled-283": Case("Doubled [[283,1,11]]", 11, 10, "cc"),
    "record-304": Case("Triorthogonal [[304,2,9]]", 9, 10, "mitm"),
    "record-510": Case("Triorthogonal [[510,16,9]]", 9, 60, "mitm"),
}


def ours(hx: np.ndarray, hz: np.ndarray) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    return lambda: int(CSSCode.from_checks(hx, hz).minimum_distance("Z"))


def witness(hx: np.ndarray, hz: np.ndarray, target: int) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    return lambda: int(CSSCode.from_checks(hx, hz).distance_bounds("Z", 60, target=target).upper)


def stim(hx: np.ndarray, hz: np.ndarray) -> Callable[[], Any]:
    import stim

    from sage_divcodes import CSSCode

    logicals = np.array(CSSCode.from_checks(hx, hz).x_logicals(), dtype=np.uint8)
    lines = [
        " ".join(["error(0.01)", *(f"D{i}" for i in np.flatnonzero(checks))])
        + "".join(f" L{i}" for i in np.flatnonzero(flips))
        for checks, flips in zip(hx.T, logicals.T)
    ]
    model = stim.DetectorErrorModel("\n".join(lines))
    return lambda: len(model.shortest_graphlike_error())


def qubitserf(hx: np.ndarray, hz: np.ndarray, method: str) -> Callable[[], Any]:
    from qubitserf import distfind

    return lambda: int(distfind.css_distance(hx, hz, which="z", method=method))


def dist_m4ri(checks: Checks, distance: int, limit: float) -> Timing:
    """Time its cluster search, which prints a lower and an upper bound."""
    from scipy.io import mmwrite
    from scipy.sparse import coo_matrix

    with tempfile.TemporaryDirectory() as folder:
        for name, rows in zip("HG", checks):
            mmwrite(f"{folder}/{name}.mtx", coo_matrix(rows.astype(int)), symmetry="general")
        command = [
            "dist_m4ri",
            "method=2",
            "finH=H.mtx",
            "finG=G.mtx",
            f"wmax={distance}",
            "debug=0",
        ]
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, check=True, timeout=limit
            )
        except subprocess.TimeoutExpired:
            return Timing(limit, 0, None)
        return Timing(time.perf_counter() - start, 0, int(done.stdout.split()[0]))


def _row(name: str, checks: Checks) -> list[Any]:
    title, distance, seconds, method = CASES[name]
    timing, is_graph = measure(ours, *checks), checks[0].sum(axis=0).max() <= 2
    if timing.answer != distance:
        raise AssertionError(f"{title} has distance {distance}, not {timing.answer}")
    limit = peer_limit(timing)
    peers = [
        timed_peer("stim", 30, stim, *checks) if is_graph else None,
        timed_peer("qldpc", limit, qldpc_css, [checks], "Z"),
        timed_peer("qubitserf", limit, qubitserf, *checks, method),
        dist_m4ri(checks, distance, limit) if shutil.which("dist_m4ri") else None,
    ]
    *cells, _ = comparison(timing, peers, None)
    target = met = ""
    if is_graph:
        target, met = f"{STIM_LEAD}× Stim", comparison(timing, peers[:1], STIM_LEAD)[-1]
    else:
        cells[0] = ""
    if seconds:
        target, met = f"{seconds} s", verdict(timing.seconds <= seconds)
    return [title, timing.answer, str(timing), *cells, target, met]


def run() -> list[Table]:
    """Return the tables."""
    rows = [
        _row(name, checks if name in CYCLIC else shuffled(checks))
        for name in CASES
        if (checks := CODES[name]())
    ]
    columns = [
        "code",
        "d_Z",
        "ours",
        "Stim",
        "qldpc",
        "Qubitserf",
        "dist-m4ri",
        "lead",
        "target",
        "verdict",
    ]
    notes = [
        "The qubits and checks are shuffled, except in the cyclic codes.",
        "Our time includes building the code and finding its group; Stim is given its model.",
        "Stim applies only where the checks are a graph. Qubitserf runs its clusters on sparse "
        "checks, Brouwer-Zimmermann on cyclic codes, and otherwise meet in the middle.",
        "qldpc runs its compiled Brouwer-Zimmermann, and is given the logical operators.",
        STOPPED,
        ABSENT,
    ]
    checks = CODES["bicycle-756"]()
    assert checks
    timing = measure(witness, *shuffled(checks), 34)
    found = [["Bicycle [[756,16]]", timing.answer, str(timing), verdict(timing.seconds <= 10)]]
    return [
        Table("distance", "Exact Z distance", columns, rows, notes),
        Table("witness", "A witness, with target=34", ["code", "weight", "ours", "verdict"], found),
        *distance_cases.run(),
    ]
