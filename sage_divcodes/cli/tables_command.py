"""Recompute the paper's results, and write them as Markdown, LaTeX and CSV."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    parser.add_argument(
        "--output",
        type=Path,
        default=Path("build/tables"),
        metavar="FOLDER",
        help="where to write them (default: %(default)s)",
    )


def run(options: argparse.Namespace) -> int:
    """Print and write the tables; fail if one contradicts the paper beyond its known errors."""
    from sage_divcodes.display.document import write_tables
    from sage_divcodes.report.paper import paper_tables

    tables = paper_tables()
    write_tables(tables, options.output)  # first, so that a closed pipe loses nothing
    print(*tables, sep="\n\n")
    print(f"\nWrote {len(tables)} tables to {options.output}")
    wrong = [f"{table.name}: {' | '.join(row)}" for table in tables for row in table.mismatches()]
    if wrong:
        print(
            f"sage-divcodes: {len(wrong)} rows disagree with the paper, first {wrong[0]}",
            file=sys.stderr,
        )
    return int(bool(wrong))
