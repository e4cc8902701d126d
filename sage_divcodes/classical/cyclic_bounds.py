"""Lower bounds on the weights of a binary cyclic code, from its zeros alone.

The even words and the odd words are bounded apart, since the even ones have the further zero 0.

1. A run of δ - 1 zeros, in steps prime to the length, gives the weight δ (the BCH bound). Each
   further copy of the run, at a fixed offset, adds 1 (Hartmann and Tzeng).
2. At length 2^m - 1 a word is the trace of a polynomial. If its degree is low, as in the dual of a
   BCH code, the word has about as many ones as zeros (Carlitz and Uchiyama, in Serre's form).
3. A power of two divides the even weights (McEliece), and the odd words are their complements.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.classical import cyclic

MOST_IMPROVED = 32  # past this BCH bound the zeros are so many that spaced runs take long to try


class ZeroRun(NamedTuple):
    """The longest run of zeros: how many it has, and the step between them."""

    size: int
    step: int


def _in_steps(length: int, members: set[int], step: int) -> int:
    """Return the word whose bit i says whether i steps land on a member."""
    inverse = pow(step, -1, length)
    return gf2.from_support(member * inverse % length for member in members)


def _run_starts(length: int, word: int) -> list[int]:
    """Return, for each size from 1 up, the positions at which a run of that many ones starts."""
    found: list[int] = []
    starts = word
    while starts and len(found) < length - 1:
        found.append(starts)
        starts &= cyclic.rotated(starts, 1, length)
    return found


def longest_run(length: int, zeros: Iterable[int]) -> ZeroRun:
    """Return the longest run of zeros, in steps prime to the length."""
    members = cyclic.closure(length, zeros)
    runs = (
        ZeroRun(len(_run_starts(length, _in_steps(length, members, step))), step)
        for step in cyclic.multipliers(length)
    )
    return max(runs, key=lambda run: run.size)


def hartmann_tzeng_bound(length: int, zeros: Iterable[int]) -> int:
    """Return a bound from equally spaced runs of zeros. The code must not be zero."""
    members = cyclic.closure(length, zeros)
    best = longest_run(length, members).size + 1
    if best > MOST_IMPROVED:
        return best
    for step in cyclic.multipliers(length):
        word = _in_steps(length, members, step)
        for size, starts in enumerate(_run_starts(length, word), 1):
            # Single zeros that are equally spaced are a run themselves, in another step.
            if size == 1 or size + starts.bit_count() <= best:
                continue
            for offset in range(2, length // 2 + 1):
                copies, repeated = 0, starts if math.gcd(offset, length) <= size else 0
                while repeated and copies < length:
                    repeated &= cyclic.rotated(repeated, offset, length)
                    copies += 1
                best = max(best, size + copies)
    return best


def carlitz_uchiyama_bound(length: int, nonzeros: Iterable[int]) -> int:
    """Return a bound on the weight of a nonzero word once it is extended, or 0 if there is none."""
    leaders = [orbit[0] for orbit in cyclic.cosets(length, nonzeros) if orbit[0]]
    if length & (length + 1) or not leaders:
        return 0
    degree = min(
        max(cyclic.coset(length, leader * multiplier)[0] for leader in leaders)
        for multiplier in cyclic.multipliers(length)
    )
    genus, points = (degree - 1) // 2, length + 1
    return max(0, (points - genus * math.isqrt(4 * points) + 1) // 2)


def least_weights(length: int, zeros: Iterable[int]) -> tuple[int | None, int | None]:
    """Return bounds on the nonzero even words and on the odd words; ``None`` if there are none."""
    members = cyclic.closure(length, zeros)
    nonzeros = set(range(1, length)) - members
    level = cyclic.mceliece_level(length, nonzeros)
    if level is None:
        return None, None if 0 in members else length
    divisor, balanced = 1 << level, carlitz_uchiyama_bound(length, nonzeros)
    even = max(hartmann_tzeng_bound(length, members | {0}), balanced)
    even += -even % divisor
    if 0 in members:
        return even, None
    odd = max(hartmann_tzeng_bound(length, members), balanced - 1)
    return even, odd + (length - odd) % divisor
