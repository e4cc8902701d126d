"""What a family of towers provides to a survey."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.display.cells import Cell
from sage_divcodes.runtime.budget import Deadline


class Pair(NamedTuple):
    """A tower by the cyclotomic cosets or monomials that span each code. A set is a word."""

    c2: int
    c1: int


class Bounds(NamedTuple):
    """Proved bounds on a distance."""

    lower: int
    upper: int


class Wanted(NamedTuple):
    """Which towers to list, and by when."""

    distance: int
    maximal: bool
    deadline: Deadline
    instead: str  # what to ask for if they are too many


class Family(Protocol):
    """The towers of one length whose coset divisor a power of two divides."""

    columns: list[str]  # of the table, for what defines a tower
    note: str  # under the table, on how to rebuild a row
    set_seconds: float  # to list one set, with its tests

    def c2_sets(self, wanted: Wanted) -> list[int]:
        """Return each C2 that may have a tower."""

    def estimated_towers(self, c2: int, distance: int) -> float:
        """Estimate the number of towers over this C2, or return 0 if that takes a search."""

    def c1_sets(self, c2: int, wanted: Wanted) -> Iterator[int]:
        """Yield each C1 that is wanted over this C2."""

    def tower(self, pair: Pair) -> Tower:
        """Return the rows."""

    def definition(self, pair: Pair) -> list[Cell]:
        """Return the cells under ``columns``."""

    def distances(self, pair: Pair, seconds: float) -> tuple[Bounds, Bounds]:
        """Return what an estimated time shows of the X distance, and of the Z distance."""
