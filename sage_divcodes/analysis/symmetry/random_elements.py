"""Random elements of a group that is given by generators, and powers of permutations.

The walk is product replacement (Celler, Leedham-Green, Murray, Niemeyer and O'Brien): a few slots
hold generators, and each step multiplies one slot by another. A running product of the slots soon
comes close to uniform.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from sage_divcodes.algebra.permutations import cycles
from sage_divcodes.runtime.tasks import check_time

Element = TypeVar("Element")
SPARE_SLOTS = 10  # these start as the identity
MIXING_STEPS = 20  # for each slot, before the first element is given


def random_elements(
    generators: Sequence[Element],
    one: Element,
    times: Callable[[Element, Element], Element],
    rng: random.Random,
) -> Iterator[Element]:
    """Yield elements of the group without end."""
    slots, product = [*generators, *[one] * SPARE_SLOTS], one
    for step in itertools.count():
        check_time()
        i, j = rng.sample(range(len(slots)), 2)
        slots[i] = times(slots[i], slots[j])
        product = times(product, slots[i])
        if step >= MIXING_STEPS * len(slots):
            yield product


def random_permutations(
    generators: Sequence[np.ndarray], degree: int, rng: random.Random
) -> Iterator[np.ndarray]:
    """Yield elements of a group of permutations, each the array of its images."""
    return random_elements(generators, np.arange(degree), lambda first, then: then[first], rng)


def order_of(images: np.ndarray) -> int:
    """Return the order of a permutation."""
    return math.lcm(*map(len, cycles(images.tolist())))


def power_of(images: np.ndarray, exponent: int) -> np.ndarray:
    """Return a power of a permutation."""
    power = np.empty_like(images)
    for cycle in cycles(images.tolist()):
        shift = exponent % len(cycle)
        power[cycle] = cycle[shift:] + cycle[:shift]
    return power
