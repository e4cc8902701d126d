"""The towers of cyclic codes, of extended cyclic codes, and of BCH codes and their duals.

Exponents here are those of Sage's root of unity. A multiplier only permutes the qubits, so each
class of towers is listed by its least member.

A Z operator is a logical when the rows of some logical coset detect it. So the Z distance of a
tower is the least of those of its C2 with one more coset, and the cosets that keep a wanted
distance are found once for each C2.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from functools import cached_property

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis import distance, operations
from sage_divcodes.analysis.distance.cyclic_listing import CyclicListing
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic
from sage_divcodes.classical.cyclic_bounds import longest_run
from sage_divcodes.display.cells import Cell
from sage_divcodes.families.cyclic_codes import cyclic_tower
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.search.surveys.exponents import Exponents
from sage_divcodes.search.surveys.family import Bounds, Pair, Wanted
from sage_divcodes.search.surveys.hereditary import estimated_count, maximal_supersets, supersets

SET_SECONDS = 3e-5  # to list one set of cosets, with its tests
SUM_SECONDS = 3e-7  # for each coset and each exponent, in the table of their sums
LONGEST_LISTING_SECONDS = 0.5  # past this the solver is likely to be quicker
FREE_DISTANCE = 2  # asking for this distance leaves nearly all the towers
ALL_ONES = 1  # the set that holds the exponent 0 alone


def _solver(tower: Tower, kind: str) -> distance.Solver:
    return distance.Solver(distance.BinaryProblem.of(tower, kind))


class CyclicTowers:
    """A ``Family``. At an even length the codes are extended, with the parity bit last."""

    set_seconds = SET_SECONDS

    def __init__(self, length: int, level: int) -> None:
        self._extended = length % 2 == 0
        n = self._n = length - self._extended
        check_budget(
            "adding the cyclotomic cosets", seconds=SUM_SECONDS * n * len(cyclic.cosets(n))
        )
        self._exponents = Exponents(n, level)
        self._everything = gf2.ones(len(self._exponents.cosets))
        self._bch_bound = functools.cache(self._designed_distance)
        self.columns = ["defining set of C2", "defining set of C1"]
        self.note = (
            f"A defining set D gives codes.CyclicCode(field=GF(2), length={n}, D=D)"
            f"{'.extended_code()' * self._extended} in Sage."
        )

    def _allows(self, c2: int, c1: int) -> bool:
        exponents, level = self._exponents, self._exponents.level
        if not c2 & ALL_ONES:
            return exponents.allows(c2, c1 & ~ALL_ONES)
        # With all ones as a stabilizer, the weights w and n - w must agree.
        rest = c1 ^ ALL_ONES
        return (
            self._extended
            and (self._n + 1) % 2**level == 0
            and not exponents.has_zero_sum(rest, rest, level - 1)
            and exponents.allows(c2 ^ ALL_ONES, rest)
        )

    def _defining_set(self, members: int) -> list[int]:
        """Return the zeros of the code that the checks of these zeros span."""
        exponents = self._exponents
        nonzeros = exponents.of(-leader for leader in exponents.leaders(members))
        return exponents.leaders(self._everything ^ nonzeros)

    def _designed_distance(self, zeros: int) -> int:
        return longest_run(self._n, self._exponents.leaders(zeros)).size + 1

    def _light_logical(self, pair: Pair, kind: str, goal: int) -> int:
        """Return a logical that is lighter than the goal, or 0 if there is none."""
        if goal == 1 or pair.c2 == pair.c1:
            return 0
        if kind == "X" and self._bch_bound(self._everything ^ pair.c1) >= goal:
            return 0
        if kind == "Z" and not self._extended and self._bch_bound(pair.c2) >= goal:
            return 0
        return light_logical(self.tower(pair), kind, goal)

    def _reaches(self, pair: Pair, kind: str, goal: int) -> bool:
        return not self._light_logical(pair, kind, goal)

    def _rows(self, members: int) -> tuple[int, ...]:
        return self.tower(Pair(members, members)).stabilizers

    def c2_sets(self, wanted: Wanted) -> list[int]:
        singles = self._exponents.singles
        count = estimated_count(0, singles, lambda both: self._allows(both, both))
        check_budget("this survey", seconds=SET_SECONDS * count, instead="ask for a higher level")
        found = []
        for c2 in supersets(0, singles, lambda both: self._allows(both, both)):
            if c2 and self._exponents.is_least(c2):
                found.append(c2)
            wanted.deadline.check()
        return found

    def _logical_cosets(self, c2: int, goal: int) -> list[int]:
        """Return the cosets that may join C1, each by itself, and keep the Z distance."""
        outside = (coset for coset in self._exponents.singles if not coset & c2)
        cosets = [coset for coset in outside if self._allows(c2, c2 | coset)]
        while cosets and (light := self._light_logical(Pair(c2, c2 | sum(cosets)), "Z", goal)):
            cosets = [coset for coset in cosets if not gf2.syndrome(self._rows(coset), light)]
        return cosets

    def estimated_towers(self, c2: int, distance: int) -> float:
        if distance > FREE_DISTANCE:
            return 0
        cosets = self._logical_cosets(c2, 1)
        return estimated_count(c2, cosets, functools.partial(self._allows, c2))

    def c1_sets(self, c2: int, wanted: Wanted) -> Iterator[int]:
        def allowed(c1: int) -> bool:
            wanted.deadline.check()
            pair = Pair(c2, c1)
            return self._allows(c2, c1) and self._reaches(pair, "X", wanted.distance)

        images = self._exponents.images
        fixing = [index for index, image in enumerate(images(c2)) if image == c2]
        grow = maximal_supersets if wanted.maximal else supersets
        for c1 in grow(c2, self._logical_cosets(c2, wanted.distance), allowed):
            if c1 != c2 and (len(fixing) == 1 or _is_least(c1, images(c1), fixing)):
                yield c1

    def tower(self, pair: Pair) -> Tower:
        unit = cyclic.sage_exponent(self._n)
        zeros, logical_zeros = (
            [unit * leader for leader in self._exponents.leaders(members)]
            for members in (pair.c2, pair.c1 ^ pair.c2)
        )
        tower = cyclic_tower(self._n, zeros, logical_zeros)
        return operations.extended(tower) if self._extended else tower

    def definition(self, pair: Pair) -> list[Cell]:
        sets = map(self._defining_set, pair)
        return [Cell(", ".join(map(str, zeros)) or "empty", value=zeros) for zeros in sets]

    def _x_distance(self, pair: Pair, seconds: float) -> Bounds:
        """Go straight to the listing where it is quick, since the solver takes longer to choose."""
        parts = map(self._exponents.leaders, (pair.c2, pair.c1 ^ pair.c2))
        listing = CyclicListing(self._n, *parts)
        if listing.seconds > min(seconds, LONGEST_LISTING_SECONDS):
            return self._solved(pair, "X", seconds)
        weight = listing.least_weight(self._extended)
        return Bounds(weight, weight)

    def _solved(self, pair: Pair, kind: str, seconds: float) -> Bounds:
        solver = _solver(self.tower(pair), kind)
        distance.narrow([solver], seconds, math.inf)
        return Bounds(*distance.bounds([solver]))

    def distances(self, pair: Pair, seconds: float) -> tuple[Bounds, Bounds]:
        return self._x_distance(pair, seconds / 2), self._solved(pair, "Z", seconds / 2)


def _is_least(members: int, images: list[int], multipliers: list[int]) -> bool:
    return all(images[index] >= members for index in multipliers)


class BchTowers(CyclicTowers):
    """The cyclic towers in which each code is one of Sage's BCH codes or the dual of one.

    The offset is 1, which is the narrow sense, or 0, which gives the even words of such a code.
    """

    def __init__(self, length: int, level: int) -> None:
        super().__init__(length, level)
        self.columns = ["C2", "C1", *self.columns]
        self.note = (
            f"BCH(δ, b) is codes.BCHCode(GF(2), {self._n}, δ, offset=b), and b is 1 if it is not "
            f"given{'; each code is then extended' * self._extended}. {self.note}"
        )

    @cached_property
    def _names(self) -> dict[int, str]:
        """Each code with a name for it, by the largest designed distance that gives it."""
        exponents, names = self._exponents, {}
        for is_dual, offset in ((False, 0), (True, 0), (False, 1), (True, 1)):
            zeros = negated = 0
            for designed in range(2, self._n + 1):
                zeros |= exponents.of([offset + designed - 2])
                negated |= exponents.of([2 - offset - designed])
                members = zeros if is_dual else self._everything ^ negated
                names[members] = f"{'dual ' * is_dual}BCH({designed}{', 0' * (offset == 0)})"
        return names

    def c2_sets(self, wanted: Wanted) -> list[int]:
        return [members for members in self._names if members and self._allows(members, members)]

    def estimated_towers(self, c2: int, distance: int) -> float:
        return len(self._names)

    def _is_first(self, pair: Pair) -> bool:
        """Return whether no multiplier gives a smaller pair of BCH codes."""
        images = zip(*map(self._exponents.images, pair))
        return all(image >= pair for image in images if self._names.keys() >= set(image))

    def c1_sets(self, c2: int, wanted: Wanted) -> Iterator[int]:
        found = []
        for c1 in self._names:
            pair = Pair(c2, c1)
            if c1 & c2 == c2 != c1 and self._allows(c2, c1):
                if all(self._reaches(pair, kind, wanted.distance) for kind in "ZX"):
                    found.append(c1)
                wanted.deadline.check()
        for c1 in found:
            covered = any(other & c1 == c1 != other for other in found)
            if not (wanted.maximal and covered) and self._is_first(Pair(c2, c1)):
                yield c1

    def definition(self, pair: Pair) -> list[Cell]:
        return [*(Cell(self._names[members]) for members in pair), *super().definition(pair)]
