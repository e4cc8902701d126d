"""List the sets that have a property which passes to subsets, by growing them an element at a time.

A set is a word. An element may need others to come with it, so each is given as its *closure*: the
word of itself and all that it needs. The closures are in an order in which needs come first.
"""

from __future__ import annotations

import functools
import operator
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

SAMPLES = 12  # of each size, from which the number of sets is estimated
ENOUGH = 1e9  # an estimate stops here, since so many sets cannot be listed

Allowed = Callable[[int], bool]
State = TypeVar("State")


def _is_ready(closure: int, members: int) -> bool:
    """Return whether an element is outside the set, and all that it needs is inside."""
    return (closure & ~members).bit_count() == 1


def _may_join(members: int, closures: Sequence[int], barred: int, allowed: Allowed) -> list[int]:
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
    later = _may_join(members, closures, barred, allowed)
    for index, closure in enumerate(later):
        if _is_ready(closure, members):
            yield from supersets(members | closure, later[index + 1 :], allowed, barred)
            barred |= closure & ~members


def maximal_supersets(start: int, closures: Sequence[int], allowed: Allowed) -> Iterator[int]:
    """Yield the allowed supersets to which nothing can be added."""

    def grow(members: int, waiting: Sequence[int], passed: list[int], barred: int) -> Iterator[int]:
        """None of the elements that were ``passed`` over may fit in the end."""
        later = _may_join(members, waiting, barred, allowed)
        everything = functools.reduce(operator.or_, later, members)
        if not later or allowed(everything):
            if not any(allowed(everything | closure) for closure in passed):
                yield everything
            return
        passed = [closure for closure in passed if allowed(members | closure)]
        for index, closure in enumerate(later):
            if _is_ready(closure, members):
                yield from grow(members | closure, later[index + 1 :], passed, barred)
                passed = [*passed, closure]
                barred |= closure & ~members

    return grow(start, closures, [], 0)


class Sample(NamedTuple):
    """A set, the elements that may yet join it, and those of its own that no other needs."""

    members: int
    later: list[int]
    unneeded: list[int]


def estimated_by_sizes(
    start: State, larger: Callable[[State], Iterable[tuple[State, int]]], width: int = SAMPLES
) -> float:
    """Estimate how many sets grow from one, a size at a time, from ``width`` of each size.

    ``larger`` gives the sets of one more element, each with the number of smaller sets that lead
    to it. Each way to grow a sample counts as that fraction of a set, and is drawn by that weight.
    """
    rng, samples = random.Random(0), [start]
    total = of_this_size = 1.0
    while total < ENOUGH and (ways := [way for sample in samples for way in larger(sample)]):
        shares = [1 / parents for _, parents in ways]
        of_this_size *= sum(shares) / len(samples)
        total += of_this_size
        samples = rng.choices([state for state, _ in ways], shares, k=width)
    return total


def estimated_count(start: int, closures: Sequence[int], allowed: Allowed) -> float:
    """Estimate the number of allowed supersets."""

    def larger(sample: Sample) -> Iterator[tuple[Sample, int]]:
        later = _may_join(sample.members, sample.later, 0, allowed)
        for closure in later:
            if _is_ready(closure, sample.members):
                unneeded = [*(other for other in sample.unneeded if other & ~closure), closure]
                yield Sample(sample.members | closure, later, unneeded), len(unneeded)

    return estimated_by_sizes(Sample(start, list(closures), []), larger)
