"""List the sets that have a property which passes to subsets, by growing them an element at a time.

A set is a word. An element may need others to come with it, so each is given as its *closure*: the
word of itself and all that it needs. The closures are in an order in which needs come first.
"""

from __future__ import annotations

import functools
import operator
import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

SAMPLES = 12  # of each size, from which the number of sets is estimated
ENOUGH = 1e9  # an estimate stops here, since so many sets cannot be listed

Allowed = Callable[[int], bool]


def _is_ready(closure: int, members: int) -> bool:
    return (closure & ~members).bit_count() == 1


def _open(members: int, closures: Sequence[int], barred: int, allowed: Allowed) -> list[int]:
    """Return the elements that may yet join: all but those that fail, or need one that does."""
    kept = []
    for closure in closures:
        if closure & barred or not closure & ~members:
            continue
        if _is_ready(closure, members) and not allowed(members | closure):
            barred |= closure & ~members
        else:
            kept.append(closure)
    return kept


def supersets(
    members: int, closures: Sequence[int], allowed: Allowed, barred: int = 0
) -> Iterator[int]:
    """Yield the set, and then each allowed superset that avoids ``barred``, once."""
    yield members
    later = _open(members, closures, barred, allowed)
    for index, closure in enumerate(later):
        if _is_ready(closure, members):
            yield from supersets(members | closure, later[index + 1 :], allowed, barred)
            barred |= closure & ~members


def maximal_supersets(start: int, closures: Sequence[int], allowed: Allowed) -> Iterator[int]:
    """Yield the allowed supersets to which nothing can be added."""

    def grow(members: int, waiting: Sequence[int], passed: list[int], barred: int) -> Iterator[int]:
        later = _open(members, waiting, barred, allowed)
        everything = functools.reduce(operator.or_, later, members)
        if not later or allowed(everything):
            if not any(allowed(everything | closure) for closure in passed):
                yield everything
            return
        passed = [closure for closure in passed if allowed(members | closure)]
        for index, closure in enumerate(later):
            if _is_ready(closure, members):
                yield from grow(members | closure, later[index + 1 :], passed, barred)
                passed, barred = [*passed, closure], barred | closure & ~members

    return grow(start, closures, [], 0)


class Sample(NamedTuple):
    """A set, the elements that may yet join it, and those of its own that no other needs."""

    members: int
    later: list[int]
    unneeded: list[int]


def estimated_count(start: int, closures: Sequence[int], allowed: Allowed) -> float:
    """Estimate the number of allowed supersets, a size at a time, from a few sets of each size.

    A set is reached from as many smaller ones as it has elements that none of the rest need. So
    each way to grow a sample counts as that fraction of a set, and is drawn with that weight.
    """
    rng, samples = random.Random(0), [Sample(start, list(closures), [])]
    total = sets = 1.0
    while total < ENOUGH:
        larger = []
        for members, waiting, unneeded in samples:
            later = _open(members, waiting, 0, allowed)
            for closure in later:
                if _is_ready(closure, members):
                    still = [other for other in unneeded if other & ~closure]
                    larger.append(Sample(members | closure, later, [*still, closure]))
        if not larger:
            break
        shares = [1 / len(sample.unneeded) for sample in larger]
        sets *= sum(shares) / len(samples)
        total += sets
        samples = rng.choices(larger, shares, k=SAMPLES)
    return total
