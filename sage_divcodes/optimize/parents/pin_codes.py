"""Parents from glued cubes, which are pin codes (Vuillot and Breuckmann, arXiv:1906.11394).

1. A *part* of one place has the words 0 and 1. A longer one has the nonzero words of two cubes,
   on the symbols {0, 1} and {0, 2}, which share their zero corner.
2. The positions are the words of a product of parts.
3. A row is the indicator of the words that show given symbols at some places, the *pins*.

Three rows pin at most three times as many places. If one place is still free, it pairs off the
positions that they share, so every triple overlap is even.
"""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower

LEVEL = 3


def _part(places: int) -> list[tuple[int, ...]]:
    if places == 1:
        return [(0,), (1,)]
    cubes = (itertools.product((0, symbol), repeat=places) for symbol in (1, 2))
    return [word for cube in cubes for word in cube if any(word)]


def pin_code_length(parts: Sequence[int]) -> int:
    """Return the length of the parent whose parts have these numbers of places."""
    return math.prod(2 ** (places + 1) - 2 for places in parts)


def pin_code(parts: Sequence[int]) -> Tower:
    """Return that parent, with as many pins as its places allow."""
    places = sum(parts)
    pins = (places - 1) // LEVEL
    words = [sum(pieces, ()) for pieces in itertools.product(*map(_part, parts))]
    rows: list[int] = []
    for pinned in itertools.combinations(range(places), pins):
        showing: dict[tuple[int, ...], int] = defaultdict(int)
        for position, word in enumerate(words):
            showing[tuple(word[place] for place in pinned)] |= 1 << position
        rows += showing.values()
    return Tower(len(words), tuple(gf2.independent(rows)), ())


def splits(places: int, largest: int | None = None) -> Iterator[list[int]]:
    """Yield the ways to split some places into parts, largest part first."""
    if not places:
        yield []
    for first in range(1, min(places, largest or places) + 1):
        for rest in splits(places - first, first):
            yield [first, *rest]
