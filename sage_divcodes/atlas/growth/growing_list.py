"""A list that takes in a code only when the code is proved, and shorter than what it has."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from typing import NamedTuple

from sage_divcodes.atlas.entries import PAPER, SEARCH, StoredCode
from sage_divcodes.atlas.lookup import Column
from sage_divcodes.atlas.proofs import count_lightest_errors
from sage_divcodes.search.certify import certify, fixed_limits
from sage_divcodes.search.gate_classes import turn
from sage_divcodes.search.recipes import Recipe, build_tower
from sage_divcodes.search.records import (
    CLASSES,
    EACH,
    OTHER,
    PARITY,
    SQRT_T,
    Record,
    level_of,
    pareto_front,
)
from sage_divcodes.search.results import FoundCode

COUNT_SECONDS = 2  # estimated, for the lightest undetected errors of one code
LONGEST_SWEEP_SECONDS = 60  # estimated, for the distance of one code
LONGEST = 1024


class Offer(NamedTuple):
    """A recipe, with the class and the distance that it is thought to have."""

    recipe: Recipe
    gate: str
    distance: int
    origin: str = SEARCH


def _stored(record: Record, origin: str) -> StoredCode:
    with fixed_limits():
        tower = build_tower(record.recipe)
        errors = count_lightest_errors(tower, record, COUNT_SECONDS)
    return StoredCode(record, origin, turn(tower, record.gate, level_of(record.gate)), errors)


def _proved(offer: Offer) -> Record | None:
    """Return the record of a code that has the gate; its distance may not be the one offered."""
    level = level_of(offer.gate)
    record = certify(
        offer.recipe, level, aim=offer.distance, blocks=True, sweep=LONGEST_SWEEP_SECONDS
    )
    if record is None or offer.gate != SQRT_T:
        return record
    with contextlib.suppress(ValueError):  # its correction would not be a Clifford gate
        if record.gate == EACH:
            record = record._replace(gate=SQRT_T)
            FoundCode(record, level).physical_gate()
            return record
    return None


def _place(code: StoredCode) -> tuple[int, int, int, int]:
    record = code.record
    return CLASSES.index(record.gate), record.distance, record.length, record.dimension


class GrowingList:
    """The codes that no other covers and no direct sum beats. The paper's codes always stay."""

    def __init__(self, codes: Iterable[StoredCode]) -> None:
        self.codes = list(codes)
        self._columns: dict[tuple[str, int], Column] = {}

    def column(self, gate: str, distance: int) -> Column:
        """Return the codes of a class that have the distance."""
        if (gate, distance) not in self._columns:
            self._columns[gate, distance] = Column(self.codes, gate, distance)
        return self._columns[gate, distance]

    def gains(self, gate: str, length: int, dimension: int, distance: int) -> bool:
        """Return whether such a code would be shorter than any that a look-up gives."""
        known = self.column(gate, distance).length(dimension)
        return length <= LONGEST and (known is None or length < known)

    def offer(self, offer: Offer) -> Record | None:
        """Prove a code that would be a gain, and return its record if it joined the list."""
        with fixed_limits():
            tower = build_tower(offer.recipe)
            if not self.gains(offer.gate, tower.length, len(tower.logicals), offer.distance):
                return None
            record = _proved(offer)
        if record is None or record.gate != offer.gate or record.distance < offer.distance:
            return None
        self.codes.append(_stored(record, offer.origin))
        for distance in range(record.distance + 1):
            self._columns.pop((record.gate, distance), None)
        return record

    def merge(self, records: Iterable[Record] = ()) -> None:
        """Take in the proved codes of a search, and drop those that are now beaten."""
        by_standing = {code.record.standing: code for code in reversed(self.codes)}
        front = pareto_front([*(code.record for code in self.codes), *records])
        papers = [code for code in self.codes if code.origin == PAPER]
        others = [by_standing.get(record.standing) or _stored(record, SEARCH) for record in front]
        self.codes = papers + [code for code in others if code.origin != PAPER]
        self._columns.clear()
        self.codes = sorted(filter(self._is_kept, self.codes), key=_place)
        self._columns.clear()

    def _is_kept(self, code: StoredCode) -> bool:
        record = code.record
        if code.origin == PAPER or record.gate in (PARITY, OTHER) or not record.needs_correction:
            return True
        return self.column(record.gate, record.distance).length(record.dimension) == record.length
