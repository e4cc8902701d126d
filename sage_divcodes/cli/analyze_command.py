"""Report a code's parameters, divisibility, transversal gates and distillation."""

from __future__ import annotations

import argparse
import json
import time
from typing import TYPE_CHECKING

from sage_divcodes.cli import source

if TYPE_CHECKING:
    from sage_divcodes.gates.diagonal import DiagonalGate

EXIT_SECONDS = 1  # kept back for printing and for Sage to shut down
LONGEST_SECONDS = 10**6
LEAST_SECONDS = 1e-3  # given to the overview even if reading the code took all the time


def seconds(text: str) -> float:
    """Read a time limit."""
    if not 0 < float(text) <= LONGEST_SECONDS:
        raise argparse.ArgumentTypeError(
            f"must be above 0 and at most {LONGEST_SECONDS}, not {text}"
        )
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
        help="the highest level of the transversal gates (default: 3, or the code's own level)",
    )
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=30,
        metavar="SECONDS",
        help="stop by then, with bounds and a list of what was skipped (default: %(default)s)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, for scripts")


def _gate(text: str, length: int) -> DiagonalGate:
    """Read terms such as ``S[0] CZ[3,4]``, one gate for every qubit, or a list of one each."""
    from sage_divcodes.gates.diagonal import as_gate

    try:
        return as_gate(text, length)
    except ValueError as error:
        raise ValueError(f"--gate: {error}") from None


def run(options: argparse.Namespace) -> int:
    """Print the overview. A gate that does not preserve the code is an answer, not an error."""
    start, limit = time.monotonic(), options.time_limit
    import sage_divcodes.codes  # noqa: F401  (loads Sage and the codes, before any alarm is set)
    from sage_divcodes.gates.named import as_level
    from sage_divcodes.runtime.forked import alarm_after

    level = None if options.level is None else as_level(options.level)
    deadline = max(start + limit - EXIT_SECONDS, time.monotonic() + limit / 2)
    late = f"{options.source} was not read within {limit:g} s; raise --time-limit"
    with alarm_after(deadline - time.monotonic(), late):
        code = source.load(options)
        gate = None if options.gate is None else _gate(options.gate, int(code.length()))
    overview = code.analyze(gate, level, max(deadline - time.monotonic(), LEAST_SECONDS))
    print(json.dumps(overview.facts(), indent=2) if options.json else overview)
    return 0
