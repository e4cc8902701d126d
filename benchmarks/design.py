"""``design_code``: lengths and times, beside the published lengths and CSSLO's construction."""

from __future__ import annotations

import functools
import gzip
import itertools
import json
import random
import time
from collections.abc import Callable
from fractions import Fraction

from benchmarks.measure import ABSENT, SHARED, measure_peers, verdict
from sage_divcodes import CSSCode, DiagonalGate, design_code
from sage_divcodes.algebra import gf2
from sage_divcodes.display.table import Table
from sage_divcodes.report import design_tables
from sage_divcodes.report.design_tables import scrambled

SMALL_TARGET, TARGET_SECONDS = 8, 10  # a target of so many qubits may take so long
TORIC_SIZES = (2, 3, 4, 5, 6)  # of the codes on which CSSLO builds
PEER_LIMIT = 60  # seconds
# Our name for each gate, and CSSLO's.
PEER_TARGETS = {
    "CZ": "CZ[0,1]",
    "T": "T[0]",
    "CS": "CS[0,1]",
    "CCZ": "CCZ[0,1,2]",
    "sqrtT": "U[0]",
    "CT": "CT[0,1]",
}
UNSEEN = [(3, 4), (3, 7), (3, 12), (3, 16), (4, 3), (4, 5)]  # levels and numbers of qubits


def timed(target: DiagonalGate | str, distance: int, **options: object) -> tuple[int, float]:
    start = time.perf_counter()
    length = int(design_code(target, distance, **options).parameters[0])
    return length, time.perf_counter() - start


def reference_cases() -> list[tuple[str, DiagonalGate, int, int | None, int | None]]:
    """Return each target's name, gate, distance, published length and reference length."""
    path = SHARED / "reference" / "designs.json.gz"
    if not path.exists():
        return [
            (entry.name, entry.gate(), distance, length, None)
            for entry in design_tables.PUBLISHED
            for distance, length in entry.lengths.items()
        ]
    return [
        (e["name"], DiagonalGate.from_string(e["target"], e["k"]), e["d"], e["published"], e["n"])
        for e in json.loads(gzip.decompress(path.read_bytes()))
    ]


def reference_table() -> Table:
    rows = []
    for name, gate, distance, published, reference in reference_cases():
        plain, seconds = timed(gate, distance)
        hidden, hidden_seconds = timed(scrambled(gate, seed=1), distance)
        slowest = max(seconds, hidden_seconds)
        quick = gate.length() > SMALL_TARGET or slowest <= TARGET_SECONDS
        short = published is None or max(plain, hidden) <= published
        lengths = [plain, hidden, published or "", reference or ""]
        rows.append([name, distance, *lengths, f"{slowest:.1f} s", verdict(quick and short)])
    columns = ["target", "d", "ours", "scrambled", "published", "reference", "time", "verdict"]
    notes = [
        f"The aim is the published length, within {TARGET_SECONDS} s for up to {SMALL_TARGET} "
        "qubits. The time is that of the slower basis. The reference codes for CCS at distances 3 "
        "to 5 and for CCCZ at 3 and 4 need corrections that are not Clifford gates.",
        design_tables.SOURCES,
        ABSENT,
    ]
    return Table("design", "Designs for the reference targets", columns, rows, notes)


def csslo(target: str, distance: int) -> Callable[[], tuple[list, list]]:
    import numpy as np

    setattr(np, "product", np.prod)  # noqa: B010  (CSSLO predates NumPy 2)
    import CSSLO

    def call() -> tuple[list, list]:
        checks, logicals, _ = CSSLO.CSSwithLO(target, distance)
        return checks.tolist(), logicals.tolist()

    return call


def peer_table() -> Table:
    ours = functools.cache(lambda name, distance: timed(name, distance, corrections=False))
    rows = []
    for (name, spelled), size in itertools.product(PEER_TARGETS.items(), TORIC_SIZES):
        peer = measure_peers({"CSSLO": csslo}, spelled, size, limit=PEER_LIMIT)["CSSLO"]
        if peer is None or peer.answer is None:
            rows.append([name, size, "", "", str(peer or "absent"), "", ""])
            continue
        checks, logicals = peer.answer
        words = [gf2.from_support(i for i, bit in enumerate(row) if bit) for row in checks]
        kept = [checks[words.index(word)] for word in gf2.independent(words)]
        code = CSSCode.from_generators(kept, logicals)
        distance = int(code.minimum_distance())
        length, seconds = ours(name, distance)
        rows.append([name, size, distance, code.length(), str(peer), length, f"{seconds:.1f} s"])
    columns = ["target", "toric size", "d", "CSSLO", "its time", "ours", "our time"]
    note = (
        "Both give a phase on each qubit, with no correction. CSSLO builds on a toric code and "
        "makes no search. We compute the distance d of its result, and design for the same."
    )
    return Table("design-csslo", "Designs beside CSSLO's construction", columns, rows, [note])


def random_gate(level: int, k: int) -> DiagonalGate:
    rng, sizes = random.Random(k), range(1, level + 1)
    sets = (qubits for size in sizes for qubits in itertools.combinations(range(k), size))
    return DiagonalGate(k, {s: Fraction(rng.randrange(2), 2 ** (level + 1 - len(s))) for s in sets})


def unseen_table() -> Table:
    rows = []
    for level, k in UNSEEN:
        results = (timed(random_gate(level, k), distance) for distance in (1, 2, 3, 4))
        rows.append([level, k, *(f"{length} in {seconds:.1f} s" for length, seconds in results)])
    columns = ["level", "qubits", "d = 1", "d = 2", "d = 3", "d = 4"]
    return Table("design-random", "Designs for random gates", columns, rows)


def run() -> list[Table]:
    return [reference_table(), peer_table(), unseen_table()]
