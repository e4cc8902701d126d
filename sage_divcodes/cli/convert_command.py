"""Write a code in another format."""

from __future__ import annotations

import argparse

from sage_divcodes.cli import source


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    source.add_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        nargs="+",
        required=True,
        metavar=("OUT", "ZOUT"),
        help="one file for the whole code, or two for its X and Z checks",
    )
    parser.add_argument(
        "--format",
        help="json, paulis, mtx, alist, text, csv, npy, npz, codetables, magma, sage, gap, "
        "challenge or columns (default: from the suffix)",
    )
    parser.add_argument(
        "--drop-signs",
        action="store_true",
        help="write a code with minus signs to a format that has no signs",
    )


def run(options: argparse.Namespace) -> int:
    """Read the code and write it; nothing is written if either step fails."""
    if len(options.output) > 2:
        raise ValueError(f"--output takes one or two files, not {len(options.output)}")
    code = source.load(options)
    code.write(*options.output, format=options.format, signs=not options.drop_signs)
    return 0
