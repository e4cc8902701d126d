"""The members of the named families that belong in the atlas."""

from __future__ import annotations

from collections.abc import Iterator

from sage_divcodes.atlas.entries import CONSTRUCTION
from sage_divcodes.atlas.growth.growing_list import LONGEST, Offer
from sage_divcodes.search.recipes import Recipe, build_tower, recipe
from sage_divcodes.search.records import CCZ, EACH, PARITY, SQRT_T, level_of

SQRT_T_DISTANCES = (3, 5, 7)  # of the doubling chains


def _while_short(gate: str, distance: int, recipes: Iterator[Recipe]) -> Iterator[Offer]:
    for source in recipes:
        if build_tower(source).length > LONGEST:
            return
        yield Offer(source, gate, distance, CONSTRUCTION)


def named_offers() -> Iterator[Offer]:
    """Yield the members up to the atlas's greatest length."""
    counts = range(1, LONGEST)
    for gate in (EACH, SQRT_T):
        family = (recipe("bravyi-haah", k=2 * pairs, level=level_of(gate)) for pairs in counts)
        yield from _while_short(gate, 2, family)
    yield from _while_short(CCZ, 2, (recipe("cube-chain", count=count) for count in counts))
    yield from _while_short(PARITY, 3, (recipe("block-sum", t=t) for t in counts[1:]))
    for distance in SQRT_T_DISTANCES:
        chain = recipe("doubling-chain", distance=distance, level=level_of(SQRT_T))
        yield Offer(chain, SQRT_T, distance, CONSTRUCTION)
