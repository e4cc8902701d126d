"""Distances where a fixed cost, a disguise or a hidden structure decides, and Golay's circuits."""

from __future__ import annotations

import importlib.util
import itertools
import os
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from benchmarks import distance_codes as codes
from benchmarks.distance_codes import Checks
from benchmarks.measure import Timing, Work, comparison, measure, verdict
from sage_divcodes.display.table import Table

PEER_LIMIT = float(os.environ.get("PEER_LIMIT", 3))
PEER_FACTOR = 10
STOPPED = (
    f"A peer is stopped after {PEER_FACTOR} times our time, or {PEER_LIMIT:g} s if that is longer; "
    "PEER_LIMIT changes the latter."
)
SEARCH_LOOP = 2000
# Generalised bicycle codes of the Unitary Foundation's qLDPC Challenge: for each length, the
# weight on its board, the weight that we aim for, and the exponents of the two circulants.
BICYCLES = {
    666: (77, 48, "0 7 9 60 73 168 181 184 186 197 226 240 275 296 316 332",
          "6 35 53 55 107 141 150 166 188 231 242 249 260 330"),
    502: (50, 50, "0 28 40 54 148 167 179 205 210 228 246 250",
          "5 7 10 12 14 57 75 94 95 96 98 179"),
    514: (29, 29, "17 44 46 94 142 190 192 219 242 245 248 251",
          "5 18 26 83 97 134 148 205 213 226 238 250"),
    482: (36, 36, "0 5 14 22 31 41 78 108 145 155 164 172 181 186",
          "0 1 9 10 40 51 78 94 117 134 157 173 200 211"),
}  # fmt: skip


def peer_limit(ours: Timing) -> float:
    """Return how long a peer may take."""
    return max(PEER_LIMIT, PEER_FACTOR * ours.seconds)


def timed_peer(module: str, limit: float, work: Work, *arguments: Any) -> Timing | None:
    """Time a peer if it is there."""
    return measure(work, *arguments, limit=limit) if importlib.util.find_spec(module) else None


def _on_fresh(
    build: Callable[[], Any], work: Callable[[Any], Any], runs: int = 7
) -> Callable[[], Any]:
    """Return a call that works on a new object each time, since a code remembers its distance."""
    waiting = [build() for _ in range(runs)]
    return lambda: work(waiting.pop())


def _stabilizer_code(rows: np.ndarray) -> Any:
    from sage_divcodes import StabilizerCode

    return StabilizerCode(rows)


def ours_css(many: Sequence[Checks]) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    return _on_fresh(
        lambda: [CSSCode.from_checks(*checks) for checks in many],
        lambda built: sum(int(code.minimum_distance()) for code in built),
    )


def ours_pauli(rows: np.ndarray) -> Callable[[], Any]:
    return _on_fresh(lambda: _stabilizer_code(rows), lambda code: int(code.minimum_distance()))


def ours_bounds(rows: np.ndarray, seconds: float) -> Callable[[], Any]:
    return lambda: tuple(map(int, _stabilizer_code(rows).distance_bounds(time_limit=seconds)[:2]))


def ours_witness(checks: Checks, target: int | None) -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    return lambda: int(CSSCode.from_checks(*checks).distance_bounds("Z", 5, target=target).upper)


def _logicals(rows: np.ndarray) -> np.ndarray:
    texts = itertools.chain(*_stabilizer_code(rows).logical_operators())
    letters = np.array([list(text.lstrip("-")) for text in texts])
    return np.hstack([np.isin(letters, ["X", "Y"]), np.isin(letters, ["Z", "Y"])]).astype(np.uint8)


def _qldpc() -> Callable[..., int]:
    """Return qldpc's distance, after some first calls that have Numba compile it."""
    from qldpc.codes.distance import get_distance_quantum

    random = np.random.default_rng(0)
    for length, homogeneous in itertools.product((48, 140), (True, False)):
        rows = random.integers(2, size=(20, length), dtype=np.uint8)
        get_distance_quantum(rows[:2], rows[2:], homogeneous=homogeneous)
    return get_distance_quantum


def qldpc_css(many: Sequence[Checks], kinds: str = "XZ") -> Callable[[], Any]:
    from sage_divcodes import CSSCode

    get_distance_quantum = _qldpc()

    def sides(hx: np.ndarray, hz: np.ndarray) -> list[Checks]:
        code = CSSCode.from_checks(hx, hz)
        both = {"X": (code.x_logicals(), hx), "Z": (code.z_logicals(), hz)}
        return [(np.array(both[kind][0], dtype=np.uint8), both[kind][1]) for kind in kinds]

    problems = [sides(*checks) for checks in many]
    return lambda: sum(
        min(get_distance_quantum(*side, homogeneous=True) for side in code) for code in problems
    )


def qldpc_pauli(rows: np.ndarray) -> Callable[[], Any]:
    get_distance_quantum, logicals = _qldpc(), _logicals(rows)
    return lambda: int(get_distance_quantum(logicals, rows))


def qubitserf_css(many: Sequence[Checks], method: str) -> Callable[[], Any]:
    from qubitserf import distfind

    return lambda: sum(int(distfind.css_distance(*checks, method=method)) for checks in many)


def qubitserf_pauli(rows: np.ndarray) -> Callable[[], Any]:
    from qubitserf import distfind

    z_first = np.roll(rows, rows.shape[1] // 2, axis=1)
    return lambda: int(distfind.stabilizer_distance(z_first))


def stim_pauli(rows: np.ndarray) -> Callable[[], Any]:
    """Stim leaves out the errors that violate more than two checks, so it gives an upper bound."""
    import stim

    def by_error(matrix: np.ndarray) -> np.ndarray:
        x, z = np.split(matrix.T, 2)
        return np.vstack([x, z, x ^ z])

    lines = [
        " ".join(["error(0.01)", *(f"D{i}" for i in np.flatnonzero(checks))])
        + "".join(f" L{i}" for i in np.flatnonzero(flips))
        for checks, flips in zip(by_error(rows), by_error(_logicals(rows)))
    ]
    model = stim.DetectorErrorModel("\n".join(lines))
    return lambda: len(model.shortest_graphlike_error(ignore_ungraphlike_errors=True))


def golay_circuit(verified: bool) -> Callable[[], Any]:
    from sage_divcodes import CSSCode, verified_state

    seeds, checks = itertools.count(), codes.named("GolayCode")

    def gates() -> int:
        code = CSSCode.from_checks(*codes.shuffled(checks, next(seeds)))  # encoders are cached
        circuit = verified_state(code, "0", order=2) if verified else code.encoder()
        return int(circuit.two_qubit_gates())

    return gates


def _css_row(title: str, many: Sequence[Checks], methods: Sequence[str]) -> list[Any]:
    ours = measure(ours_css, many)
    limit = peer_limit(ours)
    tries = [timed_peer("qubitserf", limit, qubitserf_css, many, method) for method in methods]
    best = min(filter(None, tries), key=lambda timing: timing.seconds, default=None)
    *cells, lead, met = comparison(ours, [timed_peer("qldpc", limit, qldpc_css, many), best], 1)
    return [title, ours.answer, str(ours), "", *cells, lead, met]


def _pauli_row(
    title: str, rows: np.ndarray, is_graph: bool = False, factor: float = 1
) -> list[Any]:
    ours = measure(ours_pauli, rows)
    limit = peer_limit(ours)
    peers = [
        timed_peer("stim", 30, stim_pauli, rows) if is_graph else None,
        timed_peer("qldpc", limit, qldpc_pauli, rows),
        timed_peer("qubitserf", limit, qubitserf_pauli, rows),
    ]
    stim_cell, *cells = comparison(ours, peers, factor)
    return [title, ours.answer, str(ours), stim_cell * is_graph, *cells]


def _exact_table() -> Table:
    sizes = np.random.default_rng(0).integers([7, 1], [31, 4], size=(SEARCH_LOOP, 2)).tolist()
    loop = [codes.random_css(n, k, seed) for seed, (n, k) in enumerate(sizes)]
    gross = codes.bicycle(12, 6, "x3 y1 y2", "y3 x1 x2")
    rows = [
        _css_row(f"{SEARCH_LOOP:,} random CSS codes, n = 7 to 30", loop, ["bz", "mitm"]),
        _css_row("Random CSS [[30,2]]", [codes.random_css(30, 2, 1)], ["bz", "mitm"]),
        _css_row("Random CSS [[50,2]]", [codes.random_css(50, 2, 1)], ["bz", "mitm"]),
        _css_row("Product, n = 400", [codes.shuffled(codes.random_product(16))], ["cc"]),
        _css_row("Product, n = 1600", [codes.shuffled(codes.random_product(32))], ["cc"]),
        _pauli_row("Random stabilizer [[30,1]]", codes.random_stabilizer(30, 1, 1)),
        _pauli_row("GF(4) residue [[29,1,11]]", codes.quaternary_residue(29)),
        _pauli_row("Deformed toric [[800,2,20]]", codes.deformed(codes.toric(20)), True, 10),
        _pauli_row("Deformed bicycle [[144,12,12]]", codes.deformed(gross)),
        _pauli_row("Twisted XZZX [[145,1,17]]", codes.twisted_xzzx(8), True),
    ]
    notes = [
        "The distance is over all Pauli operators, and summed in the first row.",
        "No time includes building the code. Stim is given its model, and qldpc the logicals.",
        "A deformed code has a random Clifford gate on each qubit.",
        "On the XZZX code Stim gives only an upper bound, where we give a proof.",
        STOPPED,
    ]
    columns = ["code", "d", "ours", "Stim", "qldpc", "Qubitserf", "lead", "verdict"]
    return Table("distance-cases", "Small and disguised codes", columns, rows, notes)


def _bounds_table() -> Table:
    rows = []
    for length, (board, aim, *exponents) in BICYCLES.items():
        left, right = ([*map(int, text.split())] for text in exponents)
        checks = codes.shuffled(codes.generalised_bicycle(length // 2, left, right))
        plain, aimed = measure(ours_witness, checks, None), measure(ours_witness, checks, aim)
        reached = f"{aimed.answer} in {aimed}"
        met = verdict(plain.answer <= aim)
        rows.append([f"Generalised bicycle, n = {length}", board, plain.answer, reached, met])
    lower, upper = measure(ours_bounds, codes.twisted_xzzx(15), 5).answer
    rows.append(["Twisted XZZX [[481,1,31]]", 31, upper, "", f"lower bound {lower}"])
    columns = ["code", "published", "ours in 5 s", "with a target", "verdict"]
    return Table("upper-bounds", "Upper bounds on distances", columns, rows)


def _golay_table() -> Table:
    rows = []
    for title, verified, published, aim in (
        ("Encoder", False, "47 (QECirc)", 48),
        ("Logical zero, against two faults", True, "237, against three (SpiderCSS)", 237),
    ):
        timing = measure(golay_circuit, verified)
        met = verdict(timing.answer <= aim and timing.seconds <= 30)
        rows.append([title, timing.answer, str(timing), published, met])
    columns = ["circuit", "two-qubit gates", "time", "published", "verdict"]
    return Table("golay", "Circuits for the Golay code, its qubits shuffled", columns, rows)


def run() -> list[Table]:
    """Return the tables."""
    return [_exact_table(), _bounds_table(), _golay_table()]
