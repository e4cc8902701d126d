"""The swap-transversal group, beside autqec and qLDPC where those can be imported.

Each tool starts from the checks, and returns generators with their circuits, Pauli corrections and
logical actions. The peers' orders are found afterwards, so ours are timed in a column of their own.
"""

from __future__ import annotations

import contextlib
import importlib.util
import io
import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.measure import Timing, verdict
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.forked import run_for

LEAD, PEER_SECONDS = 10, 8


def _codes() -> dict[str, np.ndarray]:
    """Return the checks (x | z) of each code, with the dependent ones that its definition has."""
    from sage_divcodes import qcodes

    def css(hx: Any, hz: Any) -> np.ndarray:
        return np.block([[hx, np.zeros_like(hx)], [np.zeros_like(hz), hz]])

    def bicycle(size: int) -> np.ndarray:
        x = np.kron(np.roll(np.eye(size, dtype=int), 1, 1), np.eye(6, dtype=int))
        y = np.kron(np.eye(size, dtype=int), np.roll(np.eye(6, dtype=int), 1, 1))
        a, b = x @ x @ x + y + y @ y, y @ y @ y + x + x @ x
        return css(np.hstack([a, b]), np.hstack([b.T, a.T]))

    bits, ones = np.arange(16) >> np.arange(4)[:, None] & 1, np.ones((1, 16), dtype=int)
    return {
        "[[4,2,2]]": css(ones[:, :4], ones[:, :4]),
        "[[5,1,3]]": np.array(qcodes.FiveQubitCode().stabilizer_matrix(), dtype=int),
        "[[7,1,3]]": css(bits[:3, 1:8], bits[:3, 1:8]),
        "[[15,7,3]]": css(bits[:, 1:], bits[:, 1:]),
        "[[16,6,4]]": css(np.vstack([ones, bits]), np.vstack([ones, bits])),
        "[[31,5,3]]": np.array(qcodes.QuadraticFormCode(5).stabilizer_matrix(), dtype=int),
        "[[72,12,6]]": bicycle(6),
        "[[144,12,12]]": bicycle(12),
    }


def generators(checks: np.ndarray) -> Callable[[], Any]:
    from sage_divcodes import StabilizerCode

    return lambda: len(StabilizerCode(checks).clifford_gates().pairs())


def with_orders(checks: np.ndarray) -> Callable[[], Any]:
    from sage_divcodes import StabilizerCode

    def call() -> tuple[int, int, bool]:
        group = StabilizerCode(checks).clifford_gates()
        group.pairs()
        return int(group.physical_order()), int(group.order()), group.is_complete()

    return call


def _spanning_set(checks: np.ndarray) -> np.ndarray:
    """Return the lightest stabilizers that span, if there are few; with less, autqec finds less."""
    from sage_divcodes.algebra import gf2

    n, basis = checks.shape[1] // 2, gf2.independent(gf2.from_array(checks))
    if len(basis) > 10:
        return checks
    words = gf2.span(basis)[1:]
    for weight in range(n + 1):
        light = [word for word in words if ((word | word >> n) & gf2.ones(n)).bit_count() <= weight]
        if gf2.rank(light) == len(basis):
            break
    return gf2.to_array(light, 2 * n).astype(int)


def autqec(checks: np.ndarray) -> Callable[[], Any]:
    from autqec.automorphisms import circ_from_aut, logical_circ_and_pauli_correct
    from autqec.graph_auts import valid_clifford_auts_B_rows

    from sage_divcodes.algebra import gf2

    n, words = checks.shape[1] // 2, _spanning_set(checks)
    basis = gf2.to_array(gf2.independent(gf2.from_array(checks)), 2 * n).astype(int)
    three = np.hstack([words[:, n:], words[:, :n], words[:, :n] ^ words[:, n:]])

    def call() -> list[Any]:
        with contextlib.redirect_stdout(io.StringIO()):
            found = valid_clifford_auts_B_rows(three, return_order=False)
        circuits = [circ_from_aut(basis, [*map(tuple, cycles)]).circ()[0] for cycles in found]
        return [logical_circ_and_pauli_correct(basis, circuit).run()[0] for circuit in circuits]

    return call


def _autqec_matrices(circuits: list[Any], k: int) -> list[np.ndarray]:
    from autqec.utils.symplectic import symp_mat_prods

    return [symp_mat_prods(circuit, k) % 2 for circuit in circuits]


def qldpc(checks: np.ndarray) -> Callable[[], Any]:
    from qldpc import circuits, codes

    def call() -> list[Any]:
        with tempfile.TemporaryDirectory() as empty:  # it would read its answer from a disk cache
            os.environ["XDG_CACHE_HOME"] = empty
            found = circuits.get_transversal_ops(codes.QuditCode(checks))
        return [tableau for tableau, _ in found]

    small = codes.QuditCode([[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]])
    circuits.get_transversal_ops(small)  # compiles its kernels
    return call


def _qldpc_matrices(tableaus: list[Any], k: int) -> list[np.ndarray]:
    from sage_divcodes.analysis.symmetry.clifford_action import matrix_of

    return [matrix_of(tableau)[0] for tableau in tableaus]


def _is_there(module: str) -> bool:
    from sage_divcodes.algebra.sagemath import require_gap

    if not importlib.util.find_spec(module):
        return False
    return module != "qldpc" or require_gap("qLDPC").LoadPackage("guava") == True  # noqa: E712


def _logical_order(matrices: list[np.ndarray]) -> int:
    from sage_divcodes.algebra.sagemath import F2, matrix, require_gap

    gap = require_gap("the peers' orders")
    return int(gap.Group([matrix(F2, m.tolist()) for m in matrices]).Size()) if matrices else 1


def _timed(work: Callable[..., Any], checks: np.ndarray) -> Timing:
    """Time up to seven runs in a fork, so that each tool's slow start is paid only once."""
    call, times, found = work(checks), list[float](), dict[str, Any]()

    def runs() -> Iterator[dict[str, Any]]:
        while len(times) < 7 and sum(times) < 1:
            start = time.perf_counter()
            answer = call()
            times.append(time.perf_counter() - start)
            yield {"seconds": statistics.median(times), "answer": answer}

    run_for(PEER_SECONDS, runs(), found.update)
    return Timing(found.get("seconds", PEER_SECONDS), 0, found.get("answer"))


def run() -> list[Table]:
    """Return the table."""
    from sage_divcodes import StabilizerCode

    peers = {"autqec": (autqec, _autqec_matrices), "qldpc": (qldpc, _qldpc_matrices)}
    rows, stalled = [], set()
    StabilizerCode(["XXXX", "ZZZZ"]).clifford_gates().pairs()  # loads what the forks share
    for index, (name, checks) in enumerate(_codes().items()):
        timing, whole = _timed(generators, checks), _timed(with_orders, checks)
        (physical, logical, complete), k = whole.answer, int(StabilizerCode(checks).dimension())
        cells: list[Any] = []
        timed: list[Timing] = []
        for module, (work, read) in peers.items():
            if module in stalled or not _is_there(module):
                cells += ["not run" if module in stalled else "absent", ""]
                continue
            peer = _timed(work, checks)
            order = None if peer.answer is None else _logical_order(read(peer.answer, k))
            if order and logical % order:
                raise AssertionError(
                    f"{module} finds {order} logical gates on {name}, not {logical}"
                )
            cells += [peer, order]
            timed.append(peer)
            stalled |= {module} if order is None else set()
        wanted = LEAD if index >= 3 else 1
        lead = min((peer.seconds / timing.seconds for peer in timed), default=None)
        met = complete and whole.seconds < 1 and (lead or 0) >= wanted
        result = (
            [f"{lead:.1f}×", f"{wanted}×, 1 s", verdict(met)] if lead else ["", "", "not measured"]
        )
        rows.append([name, physical, logical, timing, whole, *cells, *result])
    columns = [
        "code",
        "physical",
        "logical",
        "ours",
        "with orders",
        "autqec",
        "its logical",
        "qLDPC",
    ]
    columns += ["its logical", "lead", "target", "verdict"]
    notes = [f"A peer that passes {PEER_SECONDS} s is not run on the longer codes."]
    notes += ["The lead is over the fastest peer, even one that finds only a subgroup."]
    return [Table("symmetry", "The swap-transversal group", columns, rows, notes)]
