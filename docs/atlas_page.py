"""Write the computed tables into the atlas's page: ``python docs/atlas_page.py``."""

import re
from pathlib import Path

from sage_divcodes.atlas.atlas_tables import tally
from sage_divcodes.atlas.entries import shipped
from sage_divcodes.atlas.grids import grid_tables
from sage_divcodes.display.table import Table

PAGE = Path(__file__).with_name("atlas.md")
COMPUTED = re.compile(r"(<!-- computed: (\S+) -->\n\n).*?(\n<!-- end -->)", re.DOTALL)


def _rows(table: Table) -> str:
    lines = table.markdown().splitlines(keepends=True)
    return "".join(line for line in lines if line.startswith("|"))


def current_text() -> str:
    """Return the page as it should be."""
    tables = {table.name: table for table in (*grid_tables(), tally(shipped()))}
    text = PAGE.read_text("utf-8")
    return COMPUTED.sub(lambda found: found[1] + _rows(tables[found[2]]) + found[3], text)


if __name__ == "__main__":
    PAGE.write_text(current_text(), "utf-8")
