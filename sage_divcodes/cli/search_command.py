"""Search for codes with a transversal rotation, or show the front in a search's file."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from sage_divcodes.search.records import GATES

# Left out when not given, so that the defaults stand in one place, in ``search_codes``.
_PASSED = (
    "distance", "level", "gate", "corrections", "methods", "seed", "effort", "tasks", "seconds",
    "workers", "client",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add = parser.add_argument
    add("path", type=Path, metavar="FILE", help="the SQLite file to write, resume or show")
    add("--longest", type=int, metavar="N", help="the longest length; without it, show FILE")
    add("--shortest", type=int, metavar="N", help="the shortest length")
    add("--distance", type=int, nargs="+", metavar="D", help="the distances to aim at (default: 3)")
    add("--level", type=int, metavar="L", help="the rotation is by 1/2^L (default: 3)")
    add("--gate", choices=GATES, help="the logical gate (default: parity, T and other)")
    add(
        "--no-corrections",
        dest="corrections",
        action="store_false",
        default=None,
        help="leave out codes that need a Clifford correction",
    )
    add("--methods", nargs="+", metavar="METHOD", help="such as puncturing contraction stages")
    add("--seed", type=int, help="(default: 0)")
    add("--effort", type=float, metavar="SECONDS", help="of a first local search (default: 1)")
    add("--tasks", type=int, metavar="COUNT", help="stop after so many tasks in all")
    add("--seconds", type=float, help="stop after so long")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--workers", type=int, metavar="COUNT", help="local processes (default: one a core)")
    where("--scheduler", dest="client", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--json", action="store_true", help="print the front with its recipes, as JSON")


def run(options: argparse.Namespace) -> int:
    """Run or read a search, and print its front."""
    from sage_divcodes.search import read_search, search_codes

    given = {name: value for name in _PASSED if (value := getattr(options, name)) is not None}
    if options.longest is not None:
        lengths = 1 if options.shortest is None else options.shortest, options.longest
        front = search_codes(lengths, path=options.path, **given)
    elif given or options.shortest is not None:
        raise ValueError("a search needs --longest; to show a file, give its name alone")
    else:
        front = read_search(options.path)
    if not options.json:
        print(front.table())
        return 0
    codes = [found._record._asdict() for found in front]
    print(json.dumps({"settings": front.settings, "tasks": front.tasks, "codes": codes}))
    return 0
