"""The sweep over cyclic towers of one length, by McEliece's theorem on their exponents.

The rotation by 1/2^l preserves a tower when no l exponents of C1 or fewer, one of them from C2,
sum to zero. It induces a parity rotation when that holds for all of C1 but the exponent 0, and a
rotation of each logical qubit when the other exponents of C1 are a subgroup of Z/n: the
logicals are then the residue classes modulo its order.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence

from sage_divcodes.search.recipes import Recipe, recipe
from sage_divcodes.search.records import EACH, OTHER, PARITY
from sage_divcodes.search.surveys.exponents import Exponents
from sage_divcodes.search.surveys.hereditary import Allowed, maximal_supersets, supersets

Growth = Callable[[int, Sequence[int], Allowed], Iterator[int]]

# Past these a length is cut short; at level 3 none up to 255 is.
MOST_TESTS, MOST_TOWERS = 400_000, 4096


def towers(length: int, level: int, gate: str | None) -> tuple[list[Recipe], bool]:
    """List, up to multipliers, each C2 with its maximal C1, and each subgroup with its maximal C2.

    Say too whether the list is complete. The largest k come first, since a code that another
    covers needs no distance.
    """
    exponents = Exponents(length, level)
    found: set[tuple[int, int]] = set()

    def within_budget(_: object) -> bool:
        return exponents.allows.cache_info().misses < MOST_TESTS and len(found) < MOST_TOWERS

    def listed(grow: Growth, start: int, allowed: Allowed) -> Iterator[int]:
        # The exponent 0 adds nothing to a sum, so it is left out here and joins every C1 below.
        sets = grow(start, exponents.singles[1:], lambda s: within_budget(s) and allowed(s))
        return itertools.takewhile(within_budget, sets)

    def beside(rest: int) -> Allowed:
        return lambda members: exponents.allows(members, members | rest)

    for group in exponents.subgroups() if gate in (None, EACH) else ():
        inners = filter(None, listed(maximal_supersets, 0, beside(group)))
        found |= {(inner, inner | group) for inner in inners if exponents.is_least(inner)}
    for inner in listed(supersets, 0, beside(0)) if gate != EACH else ():
        if not inner or not exponents.is_least(inner):
            continue
        tests: dict[str, Allowed] = {
            PARITY: beside(0),
            OTHER: functools.partial(exponents.allows, inner),
        }
        for name, test in tests.items():
            if gate in (None, name):
                found |= {(inner, outer) for outer in listed(maximal_supersets, inner, test)}
    recipes = [
        recipe(
            "cyclic",
            length=length,
            zeros=exponents.leaders(inner),
            logical_zeros=exponents.leaders(inner ^ outer | 1),
        )
        for inner, outer in sorted(found, key=lambda t: (-exponents.size(t[0] ^ t[1]), t))
    ]
    return recipes, within_budget(None)
