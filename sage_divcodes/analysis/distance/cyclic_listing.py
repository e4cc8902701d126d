"""The distance of a tower of cyclic codes of low dimension, by listing words up to symmetry.

A cyclic code is a direct sum, with one part for each cyclotomic coset. Shifts and doublings of the
positions keep each part, and each weight.

1. A logical has a first logical part in which it is not zero. Take those cases in turn.
2. Call that part the *head*, together with one more if the code is large. Find the orbits of the
   head's words, which number about 1/(n m) of them, for m doublings.
3. List one word of each orbit, plus every word of the later parts.
"""

from __future__ import annotations

import functools
import math
import time
from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.label_orbits import AffineMap, label_orbits, orbit_seconds
from sage_divcodes.analysis.symmetry.graphs import moved
from sage_divcodes.classical import cyclic
from sage_divcodes.classical.weights import enumerate_weights, enumeration_seconds
from sage_divcodes.runtime.budget import capped
from sage_divcodes.runtime.tasks import OutOfTime, progress

MOST_HEAD_BITS = 24
LEAST_REST_BITS = 17  # a second part joins the head only if this much is still left to list
START_SECONDS = 1e-4  # to start on the words over one orbit


class Case(NamedTuple):
    """The words that are not zero in the first part of the head. Parts go by their exponents."""

    head: tuple[int, ...]
    rest: list[int]


@functools.lru_cache(maxsize=256)
def _head_words(length: int, head: tuple[int, ...]) -> tuple[int, ...]:
    """Return a word from each orbit of the head that is not zero in its first part."""
    rows = cyclic.check_rows(length, head)
    basis, first_part = gf2.tagged(rows, length), gf2.ones(len(cyclic.coset(length, head[0])))
    shift = [(position + 1) % length for position in range(length)]
    doubling = [2 * position % length for position in range(length)]
    maps = [
        AffineMap([basis.reduce(image) >> length for image in moved(rows, images)])
        for images in (shift, doubling)
    ]
    orbits = label_orbits(maps, len(rows), 1 << len(rows))
    assert orbits is not None
    return tuple(
        gf2.combine(rows, label) for label in orbits.leaders.tolist() if label & first_part
    )


class CyclicListing:
    """The words that the checks of all these exponents span, less those of ``trivial`` alone."""

    def __init__(self, length: int, trivial: Sequence[int], logical: Sequence[int]) -> None:
        self._length = length
        self._sizes = {part: len(cyclic.coset(length, part)) for part in (*trivial, *logical)}
        self._cases: list[Case] = []
        later = sorted(self._sizes, key=lambda part: math.gcd(part, length))
        for first in [part for part in later if part in logical]:
            later.remove(first)
            head = (first, *later[:1])
            if self._bits(head) <= MOST_HEAD_BITS and self._bits(later[1:]) >= LEAST_REST_BITS:
                self._cases.append(Case(head, later[1:]))
            else:
                self._cases.append(Case((first,), later[:]))
        self.seconds = sum(map(self._case_seconds, self._cases))

    def _bits(self, parts: Sequence[int]) -> int:
        return sum(self._sizes[part] for part in parts)

    def _case_seconds(self, case: Case) -> float:
        n, bits = self._length, self._bits(case.head)
        if bits > MOST_HEAD_BITS:
            return math.inf
        shifts = n // math.gcd(n, *case.head)
        orbits = max(1, capped(1 << bits) / (shifts * len(cyclic.coset(shifts, 1))))
        listing = START_SECONDS + enumeration_seconds(self._bits(case.rest), n)
        return orbit_seconds(bits, 2) + orbits * listing

    def least_weight(self, extended: bool, deadline: float = math.inf) -> int:
        """Return the least weight of a word, with its parity bit if the code is ``extended``."""
        n, least = self._length, self._length
        starts = [(case, word) for case in self._cases for word in _head_words(n, case.head)]
        with progress("weights", len(starts)) as advance:
            for case, word in starts:
                if time.monotonic() > deadline:
                    raise OutOfTime
                counts = enumerate_weights(cyclic.check_rows(n, case.rest), n, word, deadline)
                least = min(least, next(weight for weight, count in enumerate(counts) if count))
                advance(1)
        return least + (extended and least % 2)
