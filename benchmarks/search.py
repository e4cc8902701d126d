"""Seeded searches for known codes, each with the start of its worker processes."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable
from typing import Any

from benchmarks.measure import measure, verdict
from sage_divcodes.atlas.literature import published_length
from sage_divcodes.display.table import Table

COLUMNS = ["work", "found", "measured", "target", "verdict"]
PUNCTURING = {"lengths": (100, 127), "methods": "puncturing"}
COMPLETION = {"lengths": 127, "gate": "parity", "corrections": False, "methods": "completion"}
# The work, its arguments, the codes that it must match or beat, and its time in seconds.
SEARCHES = [
    ("Puncturing, d = 3", PUNCTURING, [("T", 109, 19, 3)], 60),
    ("Puncturing, d = 4", PUNCTURING | {"distance": 4}, [("T", 116, 12, 4)], 60),
    (
        "Cyclic sweep of all odd lengths to 255",
        {"lengths": 255, "methods": "cyclic"},
        [("T", 85, 1, 5), ("T", 127, 1, 7)],
        600,
    ),
    (
        "Puncturing to length 1024",
        {"lengths": (750, 1024), "methods": "puncturing", "effort": 0.3},
        [("T", 863, 161, 3)],
        3600,
    ),
    (
        "Completion, d = 5 and 7",
        COMPLETION | {"distance": [5, 7]},
        [("parity", 127, 16, 5), ("parity", 127, 9, 7)],
        3600,
    ),
]


def search(index: int) -> Callable[[], Any]:
    from sage_divcodes import search_codes

    _, options, wanted, _ = SEARCHES[index]

    def call() -> list[tuple[int, ...] | None]:
        front = search_codes(**options, seed=0, workers=2)
        best = (front.best(gate, d, n) for gate, n, _, d in wanted)
        return [found and tuple(map(int, found.parameters)) for found in best]

    return call


def passing(seed: int, seconds: float) -> Callable[[], Any]:
    from sage_divcodes import search_codes

    def call() -> tuple[int, ...]:
        front = search_codes((400, 512), 5, gate="T", seconds=seconds, seed=seed, workers=2)
        return tuple(map(int, front.best("T", 5).parameters))

    return call


def look_up() -> Callable[[], Any]:
    command = [sys.executable, "-m", "sage_divcodes", "atlas", "--k", "16", "--distance", "5"]
    return lambda: subprocess.run(command, capture_output=True, check=True).returncode


def catalogue_table(seeds: int = 3, seconds: float = 15) -> Table:
    """The target allows 120 s, and a longer search only adds tasks to a shorter one."""
    rows = []
    for seed in range(seeds):
        timing = measure(passing, seed, seconds, limit=4 * seconds)
        n, k, d = timing.answer
        theirs = published_length(k, d, "T")
        work, target = f"Lengths 400 to 512, d = 5, seed {seed}", f"n < {theirs} in 120 s"
        rows.append([work, _names([timing.answer]), timing, target, verdict(n < theirs)])
    timing = measure(look_up)
    rows.append(["A look-up from the shell", "", timing, "1 s", verdict(timing.seconds < 1)])
    return Table("search-catalogue", "Passing the catalogue from nothing", COLUMNS, rows)


def _names(codes: Any) -> str:
    return ", ".join("[[{},{},{}]]".format(*code[-3:]) if code else "none" for code in codes)


def run() -> list[Table]:
    """Return the tables."""
    rows = []
    for index, (work, _, wanted, seconds) in enumerate(SEARCHES):
        timing = measure(search, index, limit=seconds)
        found = timing.answer or [None]
        met = all(code and code[1] >= target[2] for code, target in zip(found, wanted))
        rows.append([work, _names(found), timing, f"{_names(wanted)} in {seconds} s", verdict(met)])
    title = "Searches with seed 0, on two processes"
    return [Table("search", title, COLUMNS, rows), catalogue_table()]


if __name__ == "__main__":
    print(catalogue_table())
