"""Tables that set the paper's claims beside computed values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.display.cells import code_cell
from sage_divcodes.display.table import Table

MISMATCH = "MISMATCH"


class Erratum(NamedTuple):
    """A known error in the paper: its number in docs/mathematics.md, and the right value."""

    number: int
    corrected: object


class Claim(NamedTuple):
    """What the paper says, or ``None`` where it is silent, and what was computed."""

    subject: object
    quantity: str
    claimed: object
    computed: object
    erratum: Erratum | None = None

    def verdict(self) -> str:
        """Compare the two. An erratum excuses only the value that it corrects the claim to."""
        if self.erratum:
            as_known = self.computed == self.erratum.corrected != self.claimed
            return f"no: known error {self.erratum.number}" if as_known else MISMATCH
        if self.claimed is None:
            return "no claim"
        return "yes" if self.computed == self.claimed else MISMATCH


class ClaimTable(Table):
    """One row for each claim, with its verdict last."""

    def __init__(
        self, name: str, title: str, claims: Iterable[Claim], notes: Sequence[str] = ()
    ) -> None:
        rows = [[c.subject, c.quantity, c.claimed, c.computed, c.verdict()] for c in claims]
        columns = ["subject", "quantity", "paper", "computed", "agree"]
        super().__init__(name, title, columns, rows, notes, typeset=True)

    def mismatches(self) -> list[list[str]]:
        """Return the rows that disagree with the paper, other than by its known errors."""
        return [row for row in self.rows if row[-1] == MISMATCH]


def parameters(code: StabilizerCode) -> str:
    """Return ``[[n,k,d]]``, with the distance computed exactly."""
    return code_cell(code.length(), code.dimension(), code.minimum_distance(), code)
