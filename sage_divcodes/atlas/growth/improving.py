"""Spend time on a list, most of it on the catalogue's codes that the list nearly reaches."""

from __future__ import annotations

import contextlib
import math
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from sage_divcodes.atlas import literature
from sage_divcodes.atlas.atlas_tables import tally
from sage_divcodes.atlas.entries import StoredCode, list_text
from sage_divcodes.atlas.growth import walks
from sage_divcodes.atlas.growth.growing_list import LONGEST, GrowingList, Offer
from sage_divcodes.atlas.growth.named_families import named_offers
from sage_divcodes.atlas.growth.neighbours import neighbours
from sage_divcodes.atlas.growth.walks import Request
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.runtime.saving import write_files
from sage_divcodes.runtime.tasks import OutOfTime, stopping_at
from sage_divcodes.search.certify import fixed_limits
from sage_divcodes.search.entry_points import read_search
from sage_divcodes.search.recipes import Recipe
from sage_divcodes.search.records import BLOCK_SIZES, CCZ, CS, EACH, SQRT_T

SPELL_SECONDS = 300  # between two writings of the list
FARTHEST = 8  # the greatest distance that is walked at
TABULATED_K = 16
EFFORTS = (0.1, 0.2, 0.4, 0.8)  # estimated seconds of a cell's first walk
NEIGHBOUR_SHARE = 0.3  # of the walks, which go to a cell that may give a summand
# A cell's weight is 1 / (NEAR + STEEP * gap), for the share by which it misses the catalogue.
NEAR, STEEP = 3, 100
REACHED = 0.02  # the weight of a cell that misses nothing
EXHAUSTED_DISTANCES = (7, 8)  # at which the sets of punctures are few enough to try them all
DESIGN_SHARE = 0.2  # of the walks at a cell with few logical qubits, which start from nothing
FARTHEST_DESIGNED = 7

# From a cell, an effort and a seed to a recipe. ``design_code`` is one, but lies above the atlas.
Designer = Callable[[Request, float, int], Recipe]

WALKS = {
    EACH: (walks.by_shortening, walks.by_contraction, walks.by_puncturing),
    CCZ: (walks.by_shortening,),
    CS: (walks.by_shortening,),
    SQRT_T: (walks.by_puncturing_at_level_four,),
}


def take_in(codes: GrowingList, offers: Iterable[Offer]) -> None:
    """Offer some codes, and the neighbours of each that joins the list."""
    for offer in offers:
        if record := codes.offer(offer):
            take_in(codes, neighbours(record))


def _cells() -> dict[Request, int | None]:
    """Return the cells of the manual's tables, and the catalogue's with their lengths."""
    cells: dict[Request, int | None] = {
        Request(gate, k, distance): None
        for gate in (EACH, CCZ, CS, SQRT_T)
        for k in range(BLOCK_SIZES[gate], TABULATED_K + 1, BLOCK_SIZES[gate])
        for distance in range(literature.LEAST_DISTANCE, FARTHEST)
    }
    for gate, published in literature.CATALOGUED.items():
        for code in published:
            if code.distance <= FARTHEST:
                cells[Request(gate, code.dimension, code.distance)] = code.length
    return cells


class Improver:
    """Picks a cell and a walk at random. A cell that has had many walks gets fewer, but longer."""

    def __init__(self, codes: GrowingList, seed: int, designer: Designer) -> None:
        self.codes, self._rng, self._designer = codes, random.Random(seed), designer
        self.cells = _cells()
        self._tries: Counter[Request] = Counter()

    def _weight(self, cell: Request) -> float:
        ours = self.codes.column(cell.gate, cell.distance).length(cell.dimension) or 2 * LONGEST
        gap = ours / (self.cells[cell] or ours) - 1
        return (1 / (NEAR + STEEP * gap) if gap > 0 else REACHED) / (1 + self._tries[cell])

    def _near(self, cell: Request) -> Request:
        size = BLOCK_SIZES[cell.gate]
        count = cell.dimension // size
        fewer = self._rng.choice([-1, 1, 2, count // 2, self._rng.randrange(count)])
        return cell._replace(dimension=size * max(1, count - fewer))

    def step(self) -> None:
        """Make one walk, and take in what it gives."""
        rng = self._rng
        (cell,) = rng.choices(list(self.cells), list(map(self._weight, self.cells)))
        self._tries[cell] += 1
        effort = rng.choice(EFFORTS) * math.sqrt(self._tries[cell])
        if rng.random() < NEIGHBOUR_SHARE:
            cell = self._near(cell)
        is_small = cell.dimension <= TABULATED_K and cell.distance <= FARTHEST_DESIGNED
        with fixed_limits():
            if is_small and rng.random() < DESIGN_SHARE:
                designed = self._designer(cell, effort, rng.getrandbits(32))
                take_in(self.codes, [Offer(designed, cell.gate, cell.distance)])
            else:
                take_in(self.codes, rng.choice(WALKS[cell.gate])(self.codes, cell, effort, rng))


def add_families(codes: GrowingList) -> None:
    """Take in all that needs no random search."""
    take_in(codes, named_offers())
    take_in(codes, walks.farthest_punctures())
    for distance in EXHAUSTED_DISTANCES:
        take_in(codes, walks.by_trying_every_set(distance))
    for code in list(codes.codes):
        take_in(codes, neighbours(code.record))


def grow_list(
    path: Path,
    stored: Sequence[StoredCode],
    searches: Sequence[Path],
    families: bool,
    seconds: float | None,
    seed: int,
    designer: Designer,
) -> Table:
    """Merge the searches, add the families, walk on, write the list, and return its standing."""
    seconds = 0 if seconds is None else positive_number(seconds, "--improve")
    if not path.absolute().parent.is_dir():
        raise FileNotFoundError(f"there is no folder for {path}")
    codes = GrowingList(stored)
    for search in searches:
        if (front := read_search(search)).settings["level"] != 3:
            raise ValueError(f"{search} is not a search at level 3, as the atlas is")
        records = (found._record for found in front)
        codes.merge(record for record in records if record.distance >= literature.LEAST_DISTANCE)
    if families:
        add_families(codes)
    improver, end = Improver(codes, seed, designer), time.monotonic() + seconds
    while True:
        # In spells, so that an interruption loses little.
        spell_end = min(end, time.monotonic() + SPELL_SECONDS)
        while time.monotonic() < spell_end:
            with contextlib.suppress(OutOfTime), stopping_at(end):
                improver.step()
        codes.merge()
        write_files({path: list_text(codes.codes).encode()})
        if time.monotonic() >= end:
            return tally(codes.codes)
