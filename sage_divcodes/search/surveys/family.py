"""What a family of towers provides to a survey."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.display.cells import Cell
from sage_divcodes.runtime.budget import Deadline

INSTEAD = "pass maximal=True, a distance or a higher level"
SET_SECONDS = 3e-5  # to list one set, with its tests


class Pair(NamedTuple):
    """A tower by the sets, as words, of the family's parts that span C2 and that span C1."""

    inner: int
    outer: int


class Bounds(NamedTuple):
    """Proved bounds on a distance."""

    lower: int
    upper: int


class Wanted(NamedTuple):
    """Which towers to list, and by when."""

    distance: int
    maximal: bool
    deadline: Deadline


class Family(Protocol):
    """The towers of one length whose coset divisor a power of two divides."""

    columns: list[str]  # of the table, for what defines a tower
    note: str  # under the table, on how to rebuild a row

    def inners(self, wanted: Wanted) -> list[int]:
        """Return each C2 that may have a tower."""

    def estimated_towers(self, inner: int) -> float:
        """Estimate the number of towers over this C2, whatever their distance."""

    def outers(self, inner: int, wanted: Wanted) -> Iterator[int]:
        """Yield each C1 that is wanted over this C2."""

    def tower(self, pair: Pair) -> Tower:
        """Return the rows."""

    def definition(self, pair: Pair) -> list[Cell]:
        """Return the cells under ``columns``."""

    def distances(self, pair: Pair, seconds: float) -> tuple[Bounds, Bounds]:
        """Return what an estimated time shows of the X distance, and of the Z distance."""
