"""Design a short code on which a phase on each qubit gives a diagonal gate."""

from __future__ import annotations

import argparse
import json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    add = parser.add_argument
    add("target", metavar="GATE", help="the logical gate, such as 'CCZ[0,1,2] CCZ[0,3,4]'")
    add("-d", "--distance", type=int, default=3, metavar="D", help="from 1 to 7 (default: 3)")
    add("--effort", type=float, default=1, help="scales the search (default: 1)")
    add("--seed", type=int, default=0, help="(default: 0)")
    add(
        "--no-corrections",
        dest="corrections",
        action="store_false",
        help="allow nothing but a phase on each qubit",
    )
    add("--seconds", type=float, help="give up after so long (default: 120)")
    add(
        "-o",
        "--output",
        metavar="OUT",
        help="write the code to a file, in the format of its suffix; .json keeps the logical basis",
    )
    add("--format", help="of that file, as for convert (default: by its suffix)")
    add("--json", action="store_true", help="print the code and its physical gate as JSON")


def run(options: argparse.Namespace) -> int:
    """Design the code, print it, and then write it, so that a bad path does not lose it."""
    from sage_divcodes.algebra.gf2 import bit_string
    from sage_divcodes.codes.base import tower_of
    from sage_divcodes.design import design_code
    from sage_divcodes.runtime.budget import limits, positive_number

    if options.format and not options.output:
        raise ValueError("--format needs -o OUT")
    seconds = limits.seconds if options.seconds is None else options.seconds
    with limits(seconds=positive_number(seconds, "--seconds")):
        found = design_code(
            options.target,
            options.distance,
            effort=options.effort,
            seed=options.seed,
            corrections=options.corrections,
        )
    tower = tower_of(found.code())
    stabilizers = [bit_string(row, tower.length) for row in tower.stabilizers]
    logicals = [bit_string(row, tower.length) for row in tower.logicals]
    if options.json:
        answer = {
            "target": str(found.target),
            "parameters": [int(value) for value in found.parameters],
            "status": found.status,
            "needs_correction": found.needs_correction,
            "physical_gate": str(found.physical_gate()),
            "x_stabilizers": stabilizers,
            "x_logicals": logicals,
        }
        print(json.dumps(answer))
    else:
        print(found, "X-stabilizers", *stabilizers, "X-logicals", *logicals, sep="\n")
        print("physical gate", found.physical_gate(), sep="\n")
    if options.output:
        found.code().write(options.output, format=options.format)
    return 0
