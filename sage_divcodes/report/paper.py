"""The list of tables that ``make tables`` recomputes."""

from __future__ import annotations

from sage_divcodes.display.table import Table
from sage_divcodes.report import (
    construction_tables,
    design_tables,
    example_tables,
    factory_tables,
    family_tables,
    layer_tables,
    symmetry_tables,
)


def paper_tables() -> list[Table]:
    """Return tables that recompute the paper's results, each beside what the paper claims.

    The paper is Hu, Liang and Calderbank, *Divisible Codes for Quantum Computation*,
    arXiv:2204.13176. A table's ``mismatches()`` are its rows that disagree with it, other than by
    its known errors. Further tables give its family, and the constructions that go past it.

    EXAMPLES::

        >>> tables = {table.name: table for table in paper_tables()}
        >>> tables["table-1"].rows[1]
        ['C1', 'words of weight 7', '15', '15', 'yes']
    """
    parts = (
        example_tables,
        family_tables,
        symmetry_tables,
        layer_tables,
        factory_tables,
        construction_tables,
        design_tables,
    )
    return [table for part in parts for table in part.tables()]
