"""Time a piece of work in its own process, which gives it a peak memory and a time limit."""

from __future__ import annotations

import importlib.util
import json
import multiprocessing
import platform
import resource
import statistics
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

SHARED = Path(__file__).resolve().parents[2] / "shared"
ABSENT = "Rows that need the reference codes in ../shared are left out where it is absent."

# Does the imports and other preparation, and returns the call to be timed.
Work = Callable[..., Callable[[], Any]]


class Timing(NamedTuple):
    """The median time, the peak memory, and the answer, which is ``None`` if it was stopped."""

    seconds: float
    megabytes: float
    answer: Any

    def __str__(self) -> str:
        shown = (
            f"{1000 * self.seconds:.3g} ms" if self.seconds < 0.9995 else f"{self.seconds:.3g} s"
        )
        return shown if self.answer is not None else f"over {shown}"


def _child(pipe: Connection, work: Work, arguments: tuple[Any, ...]) -> None:
    call, times = work(*arguments), []
    pipe.send("ready")
    while len(times) < 7 and sum(times) < 3:
        start = time.perf_counter()
        answer = call()
        times.append(time.perf_counter() - start)
        if len(times) == 1:
            pipe.send("ran once")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    pipe.send(
        (statistics.median(times), peak / 2 ** (20 if sys.platform == "darwin" else 10), answer)
    )


def measure(work: Work, *arguments: Any, limit: float = 120) -> Timing:
    """Return the median of up to seven runs, fewer once they have taken three seconds."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_child, args=(theirs, work, arguments))
    process.start()
    theirs.close()
    try:
        ours.recv()
        if not ours.poll(limit):  # which is the limit of one run
            return Timing(limit, 0, None)
        ours.recv()
        return Timing(*ours.recv())
    finally:
        process.kill()
        process.join()


def measure_peers(
    peers: dict[str, Work], *arguments: Any, limit: float
) -> dict[str, Timing | None]:
    """Time each peer, keyed by its module, that can be imported."""
    return {
        module: measure(work, *arguments, limit=limit) if importlib.util.find_spec(module) else None
        for module, work in peers.items()
    }


def comparison(ours: Timing, peers: list[Timing | None], factor: float | None) -> list[str]:
    """Return the peers' times, our lead over the fastest, and whether it reaches ``factor``."""
    cells = ["absent" if peer is None else str(peer) for peer in peers]
    timed = [peer for peer in peers if peer is not None]
    if not timed:
        return [*cells, "", "not measured"]
    if any(peer.answer not in (None, ours.answer) for peer in timed):
        raise AssertionError(f"the answers differ: {ours.answer} and {[p.answer for p in timed]}")
    best = min(timed, key=lambda peer: peer.seconds)
    lead = best.seconds / ours.seconds
    shown = f"{'over ' * (best.answer is None)}{float(f'{lead:.2g}'):g}×"
    return [*cells, shown, verdict(lead >= (factor or 0))]


def verdict(met: bool) -> str:
    """Say whether a target is met."""
    return "met" if met else "MISSED"


def generators(name: str) -> tuple[list[str], list[str]] | None:
    """Return the X-stabilizers and X-logicals of a shared code, if it is there."""
    if not SHARED.exists():
        return None
    if name.endswith(".txt"):
        rows = (SHARED / "formats" / name).read_text().split()
        return rows, ["1" * len(rows[0])]
    entries = json.loads((SHARED / "reference" / "codes.json").read_text())
    return next((e["x_stabilizers"], e["x_logicals"]) for e in entries if e["name"] == name)


def arrays(rows: tuple[list[str], list[str]]) -> tuple[Any, Any, Any]:
    """Return the X checks, Z checks and X-logicals as the peers take them."""
    from sage_divcodes import CSSCode
    from sage_divcodes.algebra import gf2
    from sage_divcodes.codes.base import tower_of

    tower = tower_of(CSSCode.from_generators(*rows))
    hx, hz, lx = (
        gf2.to_array(r, tower.length) for r in (tower.stabilizers, tower.checks, tower.logicals)
    )
    return hx, hz, lx


def hardware() -> str:
    """Describe the machine."""
    from sage_divcodes import limits
    from sage_divcodes.classical.weights import PATH

    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next(
        (line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine()
    )
    return f"{model}, {limits.threads} threads, {PATH} path, Python {platform.python_version()}"
