"""The class ``Overview``."""

from __future__ import annotations

import json
from typing import Any

from sage_divcodes.codes.overview import distance_section
from sage_divcodes.codes.overview.schedule import SECTIONS
from sage_divcodes.codes.overview.section import Facts, Rows
from sage_divcodes.display.cells import Cell, as_cell
from sage_divcodes.display.table import Table

LABEL_WIDTH = 20


def _rows(facts: Facts) -> Rows:
    yield from distance_section.rows(facts)
    for section in SECTIONS:
        if facts.get(section.key):
            yield from section.rows(facts[section.key])
    for key, reason in facts["skipped"].items():
        yield "unfinished" if facts[key] else "skipped", Cell(f"{key.replace('_', ' ')}: {reason}")


def _label(text: str) -> Cell:
    cell = as_cell(text, typeset=True)
    return Cell(cell, r"\quad " * text.startswith(" ") + cell.latex, text)


class Overview(Table):
    """What is known of a code, one fact a row; ``Q.analyze()`` makes it.

    It is a :class:`~sage_divcodes.display.table.Table`, so it shows as one in a notebook and has
    ``latex``, ``markdown``, ``csv`` and ``save``. Square brackets give an entry of :meth:`facts`.

    INPUT:

    - ``facts`` -- a dictionary such as :meth:`facts` returns

    EXAMPLES::

        >>> overview = qcodes.SteaneCode().analyze()
        >>> overview["d"], overview["divisibility"]["coset_divisor"]
        (3, 4)
    """

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        parameters = ", ".join(str(facts[key]) for key in "nkd" if facts[key] is not None)
        title = f"[[{parameters}]] {'CSS' if facts['css'] else 'stabilizer'} code"
        rows = [[_label(label), value] for label, value in _rows(facts)]
        super().__init__("overview", title, ["property", "value"], rows, typeset=True)

    def facts(self) -> Facts:
        """Return the facts as plain Python values, as ``sage-divcodes analyze --json`` does.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().analyze().facts()["skipped"]
            {'distillation': 'the code is not CSS'}
        """
        return json.loads(json.dumps(self._facts))

    def __getitem__(self, key: str) -> Any:
        if key not in self._facts:
            raise KeyError(f"an overview has no {key!r}; it has {', '.join(self._facts)}")
        return json.loads(json.dumps(self._facts[key]))

    def __reduce__(self) -> tuple[object, ...]:
        return Overview, (self._facts,)

    def _text(self, abridged: bool) -> str:
        rows = self._texts(abridged)[1:]
        return "\n".join([self.title, *(f"{a:<{LABEL_WIDTH - 1}} {b}" for a, b in rows)])
