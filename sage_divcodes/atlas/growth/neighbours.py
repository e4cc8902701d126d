"""The codes that follow from one code in a single step, without a search."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.atlas.growth.growing_list import Offer
from sage_divcodes.atlas.literature import LEAST_DISTANCE
from sage_divcodes.search.recipes import build_tower, recipe
from sage_divcodes.search.records import CCZ, CS, EACH, OTHER, PARITY, Record

LONGEST_RESTRICTED = 512  # longer codes are of little use for CS and CCZ, and would crowd the list
FARTHEST = 9  # past this distance a neighbour would take too long to prove


def _restrictions(record: Record) -> Iterator[Offer]:
    for gate in (CCZ, CS) if record.gate == EACH else (CCZ, CS, EACH):
        source = recipe("restricted", code=record.recipe, gate=gate)
        with contextlib.suppress(ValueError):  # it has too few logical qubits
            build_tower(source)
            yield Offer(source, gate, record.distance)


def neighbours(record: Record) -> Iterator[Offer]:
    """Yield the restrictions of a code, and the codes one qubit longer and shorter."""
    distance = record.distance
    if not LEAST_DISTANCE < distance <= FARTHEST or record.gate == PARITY:
        return
    if record.gate in (EACH, OTHER) and record.length <= LONGEST_RESTRICTED:
        yield from _restrictions(record)
    if record.gate == CCZ and distance % 2:
        yield Offer(recipe("extended", code=record.recipe), CCZ, distance + 1)
    if record.gate != OTHER and distance - 1 > LEAST_DISTANCE:
        qubit = gf2.lowest(build_tower(record.recipe).stabilizers[0])
        shortened = recipe("contracted", code=record.recipe, points=[], pairs=[[qubit]])
        yield Offer(shortened, record.gate, distance - 1)
