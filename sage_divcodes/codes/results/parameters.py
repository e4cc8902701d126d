"""The class ``Parameters``."""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.algebra.types import Integer
from sage_divcodes.display.cells import code_cell


class Parameters(NamedTuple):
    """The tuple of a code's length ``n``, logical qubits ``k`` and exact distance ``d``.

    EXAMPLES::

        >>> n, k, d = qcodes.SteaneCode().parameters()
        >>> d
        3
    """

    n: Integer
    k: Integer
    d: Integer | None

    def __repr__(self) -> str:
        return repr(tuple(self))

    def _cell_(self) -> str:
        return code_cell(self.n, self.k, self.d, self)

    def _latex_(self) -> str:
        return code_cell(self.n, self.k, self.d).latex.strip("$")
