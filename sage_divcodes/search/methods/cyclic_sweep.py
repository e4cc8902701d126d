"""The sweep over cyclic towers of one length, by McEliece's theorem on their exponents.

The rotation by 1/2^l preserves a tower when no l exponents of C1 or fewer, one of them from C2,
sum to zero. It induces a parity rotation when that holds for all of C1 but the exponent 0, and a
rotation of each logical qubit when the other exponents of C1 are a subgroup of Z/n: the
logicals are then the residue classes modulo its order.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.classical import cyclic
from sage_divcodes.search.recipes import Recipe, recipe
from sage_divcodes.search.records import EACH, OTHER, PARITY

# Past these a length is cut short; at level 3 none up to 255 is.
MOST_TESTS, MOST_TOWERS = 400_000, 4096


class Exponents:
    """The cyclotomic cosets of a length. A set of them is a word, and bit 0 is the coset {0}."""

    def __init__(self, length: int, level: int) -> None:
        self.cosets, self._level = cyclic.cosets(length), level
        place = {e: index for index, coset in enumerate(self.cosets) for e in coset}
        self._sums = [
            [gf2.from_support({place[(a[0] + e) % length] for e in b}) for b in self.cosets]
            for a in self.cosets
        ]
        units = [coset[0] for coset in self.cosets if math.gcd(coset[0], length) == 1]
        self._multipliers = [
            [1 << place[unit * coset[0] % length] for coset in self.cosets] for unit in units
        ]
        self.allows = functools.cache(self._allows)

    def _allows(self, inner: int, outer: int) -> bool:
        """Return whether no short sum from ``outer``, with a term from ``inner``, is zero."""
        steps, sums = gf2.support(outer), inner
        for _ in range(self._level - 1):
            for row in map(self._sums.__getitem__, gf2.support(sums)):
                for step in steps:
                    sums |= row[step]
        return not sums & 1

    def is_least(self, members: int) -> bool:
        """Return whether no multiplier, which only permutes the qubits, gives a smaller set."""
        return all(gf2.combine(images, members) >= members for images in self._multipliers)

    def extensions(self, start: int, allowed: Callable[[int], bool]) -> Iterator[tuple[int, bool]]:
        """Yield each allowed superset of ``start``, and whether it is maximal."""

        def extend(
            members: int, later: list[int], earlier: list[int]
        ) -> Iterator[tuple[int, bool]]:
            later, earlier = (
                [c for c in part if allowed(members | c)] for part in (later, earlier)
            )
            yield members, not later and not earlier
            for index, coset in enumerate(later):
                yield from extend(members | coset, later[index + 1 :], earlier + later[:index])

        return extend(start, [1 << i for i in range(1, len(self.cosets)) if not start >> i & 1], [])

    def subgroups(self) -> Iterator[int]:
        """Yield the subgroups of Z/n without 0, the largest first: they leave least to list."""
        length = sum(map(len, self.cosets))
        for step in range(2, length + 1):
            if length % step == 0:
                members = (i for i, coset in enumerate(self.cosets) if i and coset[0] % step == 0)
                yield gf2.from_support(members)

    def leaders(self, members: int) -> list[int]:
        """Return the least exponent of each coset."""
        return [self.cosets[index][0] for index in gf2.support(members)]

    def size(self, members: int) -> int:
        """Return the dimension of the code with these exponents."""
        return sum(len(self.cosets[index]) for index in gf2.support(members))


def towers(length: int, level: int, gate: str | None) -> tuple[list[Recipe], bool]:
    """List, up to multipliers, each C2 with its maximal C1, and each subgroup with its maximal C2.

    Say too whether the list is complete. The largest k come first, since a code that another
    covers needs no distance.
    """
    exponents = Exponents(length, level)
    found: set[tuple[int, int]] = set()

    def within_budget(_: object) -> bool:
        return exponents.allows.cache_info().misses < MOST_TESTS and len(found) < MOST_TOWERS

    def listed(start: int, allowed: Callable[[int], bool]) -> Iterator[tuple[int, bool]]:
        return itertools.takewhile(within_budget, exponents.extensions(start, allowed))

    def beside(rest: int) -> Callable[[int], bool]:
        return lambda members: exponents.allows(members, members | rest)

    for group in exponents.subgroups() if gate in (None, EACH) else ():
        inners = (inner for inner, maximal in listed(0, beside(group)) if maximal and inner)
        found |= {(inner, inner | group) for inner in inners if exponents.is_least(inner)}
    for inner, _ in listed(0, beside(0)) if gate != EACH else ():
        tests: dict[str, Callable[[int], bool]] = {
            PARITY: beside(0),
            OTHER: functools.partial(exponents.allows, inner),
        }
        for name, test in tests.items() if inner and exponents.is_least(inner) else ():
            if gate in (None, name):
                found |= {(inner, outer) for outer, maximal in listed(inner, test) if maximal}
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
