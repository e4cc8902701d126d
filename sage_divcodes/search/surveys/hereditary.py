"""List the sets that have a property which passes to subsets, by growing them an element at a time.

A set is a word. An element may need others to come with it, so each is given as its *closure*: the
word of itself and all that it needs. The closures are in an order in which needs come first.
"""

from __future__ import annotations

import functools
import operator
import random
from collections.abc import Callable, Iterator, Sequence

PATHS = 8  # random ways of growing a set, from which the number of sets is estimated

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


def estimated_count(start: int, closures: Sequence[int], allowed: Allowed) -> float:
    """Estimate the number of allowed supersets, by Knuth's method of random paths.

    A set of j more elements is reached in at most j! orders, so the estimate errs on the low side.
    """
    rng, total = random.Random(0), 0.0
    for _ in range(PATHS):
        members, later, sets, size = start, list(closures), 1.0, 0
        while later := _open(members, later, 0, allowed):
            ready = [closure for closure in later if _is_ready(closure, members)]
            size += 1
            sets *= len(ready) / size
            total += sets
            members |= rng.choice(ready)
    return 1 + total / PATHS
