"""Report a code's parameters, divisibility, transversal gates and distillation."""

from __future__ import annotations

import argparse
import json
import time
from typing import Any

from sage_divcodes.cli import source
from sage_divcodes.runtime.forked import alarm_after

EXIT_SECONDS = 1  # kept back for printing and for Sage to shut down
LONGEST = 10**6


def seconds(text: str) -> float:
    """Read a time limit."""
    if not 0 < float(text) <= LONGEST:
        raise argparse.ArgumentTypeError(f"must be above 0 and at most {LONGEST}, not {text}")
    return float(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    source.add_arguments(parser)
    parser.add_argument(
        "--gate",
        help="also give this gate's logical action, or a witness that it has none: T, 1/16 or "
        "pi/8 on every qubit, T,Tdg,... for each qubit, parity, or terms such as 'S[0] CZ[3,4]'",
    )
    parser.add_argument(
        "--level",
        type=int,
        default=3,
        help="the highest level of the transversal gates (default: %(default)s)",
    )
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=30,
        metavar="SECONDS",
        help="stop by then, with bounds and a list of what was skipped (default: %(default)s)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, for scripts")


def _gate(text: str, length: int) -> Any:
    """Read terms such as ``S[0] CZ[3,4]``, one gate for every qubit, or a list of one each."""
    from sage_divcodes.gates.diagonal import as_gate
    from sage_divcodes.gates.named import parity_rotation, transversal

    try:
        if text.strip().lower() == "parity":
            return parity_rotation(length)
        if "," in text and "[" not in text:
            return transversal([name.strip() for name in text.split(",")], length)
        return as_gate(text, length)
    except ValueError as error:
        raise ValueError(f"--gate: {error}") from None


def run(options: argparse.Namespace) -> int:
    """Print the overview. A gate that does not preserve the code is an answer, not an error."""
    start, limit = time.monotonic(), options.time_limit
    import sage_divcodes.codes  # noqa: F401  (loads Sage and the codes, before any alarm is set)
    from sage_divcodes.gates.named import as_level

    level = as_level(options.level)
    deadline = max(start + limit - EXIT_SECONDS, time.monotonic() + limit / 2)
    late = f"{options.source} was not read within {limit:g} s; raise --time-limit"
    with alarm_after(deadline - time.monotonic(), late):
        code = source.load(options)
        gate = None if options.gate is None else _gate(options.gate, int(code.length()))
    overview = code.analyze(gate, level, max(deadline - time.monotonic(), 1e-3))
    print(json.dumps(overview.facts(), indent=2) if options.json else overview)
    return 0
