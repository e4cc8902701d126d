"""Published parameters, which the atlas is set against. They are claims, and are not recomputed."""

from __future__ import annotations

import functools
from typing import NamedTuple

from sage_divcodes.atlas.catalogue import BLOCKS, FRONT, LONGEST_LISTED
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.search.records import BLOCK_SIZES, CS, EACH, PARITY

CATALOGUE = "catalogue"
LEAST_DISTANCE = 2  # of the atlas
LEAST_COMPARED_DISTANCE = 3  # of these lists


class Published(NamedTuple):
    """The parameters of a code, and where they come from."""

    length: int
    dimension: int
    distance: int
    source: str


def _codes(source: str, distance: int, *pairs: tuple[int, int]) -> list[Published]:
    return [Published(length, dimension, distance, source) for length, dimension in pairs]


ONE_QUBIT = [
    Published(15, 1, 3, "Bravyi-Kitaev"),
    Published(49, 1, 5, "Bravyi-Haah"),
    Published(95, 1, 7, "Sullivan"),
    Published(177, 1, 9, "A. Gong"),
    Published(271, 1, 11, "A. Gong"),
]

PARITY_CODES = [
    Published(127, 15, 5, "Camps-Moreno et al."),
    Published(127, 8, 7, "Camps-Moreno et al."),
]

# The largest member of the paper's family for each m.
FAMILY = [
    Published(2**m - 1, 1 + sum(m - i for i in range(1, m - 3)), 3, "Hu-Liang-Calderbank")
    for m in range(5, 12)
]

# The codes with T on each logical qubit that are usually quoted.
QUOTED = [
    *_codes("Nezami-Haah", 3, (28, 2), (35, 3)),
    *_codes("Haah-Hastings", 3, (109, 19), (863, 161)),
    *_codes("Haah-Hastings", 4, (116, 12)),
    *_codes("Haah-Hastings", 6, (912, 112)),
    *_codes("Haah-Hastings", 7, (937, 87)),
    *_codes(CATALOGUE, 3, (63, 11), (127, 23), (880, 176)),
]

_FRONT = [code for distance, pairs in FRONT.items() for code in _codes(CATALOGUE, distance, *pairs)]
CATALOGUED = {EACH: _FRONT} | {
    gate: [Published(*code, CATALOGUE) for code in codes] for gate, codes in BLOCKS.items()
}


def _restricted(gate: str) -> list[Published]:
    """Return the CS or CCZ codes that follow from the catalogue's codes with T on each qubit."""
    found = []
    for code in _FRONT:
        # A CS gate takes three T gates, and t CCZ gates take 6t + 1.
        count = code.dimension // 3 if gate == CS else (code.dimension - 1) // 6
        if count:
            found.append(code._replace(dimension=count * BLOCK_SIZES[gate]))
    return found


@functools.cache
def _sums(gate: str, distance: int) -> Sums:
    codes = CATALOGUED[gate] + ([] if gate == EACH else _restricted(gate))
    return Sums(code for code in codes if code.distance >= distance)


def is_compared(gate: str, distance: int) -> bool:
    """Return whether the lists cover this class and distance."""
    return distance >= LEAST_COMPARED_DISTANCE and (gate in CATALOGUED or gate == PARITY)


def published_length(k: int, distance: int, gate: str) -> int | None:
    """Return the least published length for at least these, or ``None`` if the lists give none.

    The catalogue's codes may be set side by side, and its T codes restricted. A sum that is longer
    than the codes that are listed is no answer, since one that is not listed may be shorter.
    Parity codes may not be summed: that gives two gates.
    """
    if not is_compared(gate, distance):
        return None
    if gate == PARITY:
        fitting = (c for c in PARITY_CODES + FAMILY if c.dimension >= k and c.distance >= distance)
        return min((code.length for code in fitting), default=None)
    length = _sums(gate, distance).length(k)
    return length if length and length <= LONGEST_LISTED else None


def passes(gate: str, length: int, k: int, distance: int) -> bool:
    """Return whether such a code is shorter than all that the catalogue gives for its k and d."""
    if gate not in CATALOGUED or not is_compared(gate, distance):
        return False
    return length < (published_length(k, distance, gate) or LONGEST_LISTED + 1)
