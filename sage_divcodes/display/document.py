"""Write tables to files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from sage_divcodes.display.table import Table

WIDTH = 480  # points across the text of all.tex
PREAMBLE = rf"""\documentclass{{article}}
\usepackage{{amssymb,graphicx}}
\usepackage[textwidth={WIDTH}pt,vmargin=2cm]{{geometry}}
\extrafloats{{200}}
\setcounter{{totalnumber}}{{9}}
\renewcommand{{\textfraction}}{{0}}
"""


def write_tables(tables: Sequence[Table], folder: Path) -> None:
    """Write each table as Markdown, LaTeX and CSV, and ``all.tex``, a document of them all."""
    folder.mkdir(parents=True, exist_ok=True)
    for table in tables:
        for suffix in ("md", "tex", "csv"):
            table.save(folder / f"{table.name}.{suffix}")
    body = "".join(f"{table.latex(width=WIDTH)}\n" for table in tables)
    document = f"{PREAMBLE}\\begin{{document}}\n{body}\\end{{document}}\n"
    (folder / "all.tex").write_text(document, encoding="utf-8")
