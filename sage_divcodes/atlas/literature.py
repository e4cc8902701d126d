"""Published parameters, which the atlas is set against. They are claims, and are not recomputed."""

from __future__ import annotations

import functools
from typing import NamedTuple

from sage_divcodes.atlas.catalogue import BLOCKS, FRONT
from sage_divcodes.atlas.sums import Sums

CATALOGUE = "catalogue"
LEAST_DISTANCE = 3  # of the atlas and of these lists; shorter codes of distance 2 are known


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

PARITY = [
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
    *_codes(CATALOGUE, 3, (63, 11), (127, 23), (880, 176)),
]

_FRONT = [code for distance, pairs in FRONT.items() for code in _codes(CATALOGUE, distance, *pairs)]
CATALOGUED = {"T": _FRONT} | {
    gate: [Published(*code, CATALOGUE) for code in codes] for gate, codes in BLOCKS.items()
}


@functools.cache
def _sums(gate: str, distance: int) -> Sums:
    return Sums(code[:2] for code in CATALOGUED[gate] if code.distance >= distance)


def published_length(k: int, distance: int, gate: str) -> int | None:
    """Return the least published length for at least these, or ``None`` if there is none.

    The catalogue's codes may be set side by side. Parity codes may not: that gives two gates.
    """
    if gate in CATALOGUED:
        return _sums(gate, distance).length(k)
    fitting = (
        code for code in PARITY + FAMILY if code.dimension >= k and code.distance >= distance
    )
    return min((code.length for code in fitting), default=None)
