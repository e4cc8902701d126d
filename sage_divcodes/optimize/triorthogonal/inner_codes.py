"""The search for stage codes: self-orthogonal checks A with no light error in A^⊥ outside A.

It walks from a code to a neighbour, the words orthogonal to some v together with v. That removes
each error that v meets oddly. A code that a shift of prime order q keeps has its errors in orbits
of q, so that having none is far likelier; the walk then takes the whole orbit of v at each step.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.congruences import orthogonal_part
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.optimize.overlaps import weights
from sage_divcodes.optimize.puncturing.local_search import punctured_tower
from sage_divcodes.optimize.random_order import RandomOrder
from sage_divcodes.optimize.triorthogonal.shifts import Shift, factors
from sage_divcodes.optimize.triorthogonal.stages import normal_basis
from sage_divcodes.runtime.tasks import check_time

# Stored recipes hold seeds, so a change to any of these breaks them.
MOST_SUMS = 30_000  # of rows, in one information set
STEPS = 16  # with one shift, before another is tried
GUESSES = 200
HOPELESS = 200  # light errors to be expected of a random code
LONGEST = 200
STEP_SECONDS = 4e-3  # for one neighbour, and the sampling of its light errors


def light_errors(
    checks: Sequence[int], length: int, distance: int, rng: random.Random
) -> list[int]:
    """Return the errors below the distance that are sums of few rows in one information set."""
    order = RandomOrder(length, rng)
    rows = gf2.pack(order.restored(gf2.kernel(gf2.Basis(order.moved(checks)), length)), length)
    level, light, span = np.zeros_like(rows[:1]), [], gf2.Basis(checks)
    for size in range(1, min(distance, len(rows) + 1)):
        if size > 1 and math.comb(len(rows), size) > MOST_SUMS:
            break
        level = np.concatenate([level[: math.comb(j, size - 1)] ^ r for j, r in enumerate(rows)])
        light += gf2.unpack(level[weights(level) < distance][: 4 * length])
    return [word for word in light if word not in span]


@dataclass(frozen=True)
class InnerCodeRequest:
    """The inner code that is sought. ``odd`` asks for an odd logical, and its negation for none."""

    length: int
    k: int
    distance: int
    odd: bool = True
    doubly_even: bool = False

    @classmethod
    def natural(
        cls, length: int, k: int, distance: int, odd: bool = True, doubly_even: bool = False
    ) -> InnerCodeRequest:
        """Return the request, doubly even also where that leaves fewer weights to rule out."""
        helps = k == 1 and length % 8 in (1, 7) and (length - distance) % 4 < 2
        return cls(length, k, distance, odd, doubly_even or helps)

    def possible(self) -> bool:
        """Return whether the quantum Singleton bound, and the length modulo 8, allow the code."""
        n = self.length
        # No doubly even code of length n leaves fewer logicals than this.
        fewest = min(n % 8, -n % 8, 2 + n % 2)
        divisible = self.k >= fewest and (self.odd or n % 4 == 0)
        return n - self.k >= 2 * self.distance - 2 and (divisible or not self.doubly_even)

    def from_puncturing(self) -> InnerCodeRequest | None:
        """Return a hopeful longer code with one logical, whose punctures may do."""
        longer = InnerCodeRequest.natural(self.length + self.k - 1, 1, self.distance + self.k - 1)
        plain = self.k > 1 and self.odd and not self.doubly_even
        return longer if plain and longer.expected_errors() <= HOPELESS / 2 else None

    @property
    def rank(self) -> int:
        """The number of checks."""
        return (self.length - self.k) // 2

    def expected_errors(self) -> float:
        """Return the mean number of light errors in a random code."""
        n, step = self.length, 1 if self.odd and self.k > 1 else 4 if self.doubly_even else 2
        if self.k > 1:
            step = min(step, 2)
        light = sum(math.comb(n, w) for w in range(1, self.distance) if (n - w) % step == 0)
        return min(light * max(1, step // (1 + self.odd)), 10**30 << self.rank) / 2**self.rank

    def shapes(self) -> list[tuple[int, int]]:
        """Return the order and the number of cycles of each shift to try; few points are fixed."""
        primes = [q for q in range(3, self.length + 1, 2) if all(q % p for p in range(3, q, 2))]
        return [(1, 0)] + [
            (q, cycles)
            for q in primes
            if (degree := factors(q)[-1].bit_length() - 1) % 2 or degree <= 12
            for cycles in range(1, self.length // q + 1)
            if self.length - q * cycles <= max(3, self.length // 6)
        ]

    def tower(self, checks: Sequence[int]) -> Tower:
        """Return the code of the checks, with a normal basis of logicals."""
        n, ones = self.length, gf2.ones(self.length)
        words = [ones] if self.k == 1 else gf2.independent(gf2.kernel(checks, n), checks)
        light = tuple(gf2.lighten(checks))
        return Tower(n, light, tuple(normal_basis(words)[0]), 0, light)


class _ShiftWalk:
    """A walk among the codes that one shift keeps."""

    def __init__(
        self, request: InnerCodeRequest, order: int, cycles: int, rng: random.Random
    ) -> None:
        n, moved = request.length, order * cycles
        self.request, self.rng, self.order = request, rng, order
        self.shift = Shift([j - j % order + (j + 1) % order if j < moved else j for j in range(n)])
        self.parts: dict[int, list[int]] = {}  # for each factor, the even words that it annuls
        for factor in factors(order):
            words = [1 << j for j in range(n)]
            for other in set(factors(order)) - {factor}:
                words = [self.shift.times(other, word) for word in words]
            self.parts[factor] = orthogonal_part(gf2.independent(words), [gf2.ones(n)])

    def _module(self, factor: int, space: Sequence[int], base: int = 0) -> list[int]:
        """Return a basis of a self-orthogonal orbit of a word in a coset; none on failure."""
        for _ in range(min(GUESSES, 2 << len(space))):
            word = base ^ gf2.combine(space, self.rng.getrandbits(len(space)))
            if word and not (self.request.doubly_even and word.bit_count() % 4):
                images = self.shift.orbit(word, factor.bit_length() - 1)
                if not gf2.syndrome(images, word):
                    return images
        return []

    def _fits(self, checks: Sequence[int]) -> bool:
        return (gf2.ones(self.request.length) in gf2.Basis(checks)) != self.request.odd

    def start(self) -> list[int] | None:
        """Return random invariant checks, or ``None`` if the modules did not add up."""
        checks = [] if self.request.odd else [gf2.ones(self.request.length)]
        spaces, failures = dict(self.parts), 0
        while failures < 8 and (room := self.request.rank - len(checks)):
            fitting = [factor for factor in spaces if factor.bit_length() - 1 <= room]
            # Large modules go first, since the small ones can fill any gap.
            if not fitting:
                break
            factor = self.rng.choice([factor for factor in fitting if factor > 3] or fitting)
            if module := self._module(factor, gf2.independent(spaces[factor], checks)):
                if self._fits([*checks, *module]):
                    checks += module
                    spaces = {f: orthogonal_part(space, module) for f, space in spaces.items()}
                else:
                    failures += 1
            else:
                del spaces[factor]
        return checks if len(checks) == self.request.rank else None

    def step(self, checks: list[int], errors: list[int]) -> list[int]:
        """Return a neighbour that lacks as many of the errors as can be arranged."""
        factor = self.rng.choice(list(self.parts))
        space, base = self.parts[factor], 0
        for error in errors[: len(space) - 8] if factor == 3 else ():
            if pivot := next((word for word in space if gf2.dot(word, error)), 0):
                base ^= pivot * (1 - gf2.dot(base, error))
                space = orthogonal_part(space, [error])
        module = self._module(factor, space, base)
        following = orthogonal_part(checks, module) + module
        return following if len(following) == len(checks) and self._fits(following) else checks

    def errors(self, checks: list[int]) -> list[int]:
        """Return light errors; none only when it is proved that there are none."""
        n, distance, found = self.request.length, self.request.distance, []
        for index in range(12):
            found += light_errors(checks, n, distance, self.rng)
            if found and (self.order > 1 or len(found) > n or index >= 3):
                return list(dict.fromkeys(found))
        # The solver's witness is not used, so that the walk does not depend on its methods.
        return [0] if light_logical(self.request.tower(checks), "Z", distance) else []


def _attempts(request: InnerCodeRequest, rng: random.Random) -> Iterator[Tower | None]:
    """Yield ``None`` after each step that fails, and at last the inner code."""
    shapes = request.shapes()
    walks: dict[tuple[int, int], _ShiftWalk] = {}
    while True:
        for shape in rng.sample(shapes, len(shapes)):
            check_time()
            if shape not in walks:
                walks[shape] = _ShiftWalk(request, *shape, rng)
            if (checks := walks[shape].start()) is None:
                yield None
                continue
            for _ in range(STEPS):
                if not (errors := walks[shape].errors(checks)):
                    yield request.tower(checks)
                    return
                checks = walks[shape].step(checks, errors)
                yield None


def _punctured_attempts(request: InnerCodeRequest, rng: random.Random) -> Iterator[Tower | None]:
    """Yield the same from the punctures of a longer code."""
    if not (longer := request.from_puncturing()):
        return
    extra = request.k - 1
    while True:
        for tower in _attempts(longer, rng):
            if tower:
                points = sorted(gf2.Basis(tower.stabilizers).rows)[:extra]
                tower = request.tower(punctured_tower(tower, points).stabilizers)
            # A light check through a puncture becomes a light error, so the proof starts anew.
            yield None if not tower or light_logical(tower, "Z", request.distance) else tower


def inner_tower(request: InnerCodeRequest, steps: int, seed: int = 0) -> Tower | None:
    """Return an inner code, or ``None`` if none turned up in that many steps."""
    rng = random.Random(seed)
    both = itertools.zip_longest(_attempts(request, rng), _punctured_attempts(request, rng))
    return next((a or b for a, b in itertools.islice(both, steps) if a or b), None)


def shortest_inner(
    k: int, distance: int, steps: int, seed: int = 0, odd: bool = True, doubly_even: bool = False
) -> Tower | None:
    """Return the first code found as the length rises, with that many steps at each length."""
    for length in range(k, LONGEST + 1, 2):
        request = InnerCodeRequest.natural(length, k, distance, odd, doubly_even)
        hopeful = request.expected_errors() <= HOPELESS or request.from_puncturing()
        if hopeful and request.possible() and (tower := inner_tower(request, steps, seed)):
            return tower
    return None
