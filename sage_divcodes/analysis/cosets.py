"""Sort all the cosets of C2 in C1 + y by their weight distributions.

A coset's *label* is its logical word. There are three methods, which give the same classes, and
the cheapest by estimate is taken.

1. *Listing* weighs every coset.
2. *Orbits* weighs one coset from each orbit of the code's permutations, which act on the labels
   by affine maps. It serves when C2 is large and the group is too. A subgroup only costs time.
3. *The dual* weighs the cosets of C1^⊥ in C2^⊥. A Walsh transform over them gives, for each label
   at once, the signed counts whose MacWilliams transform is its coset's distribution. It serves
   when C2 has a high rate.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import cosets as kernel
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.walsh import walsh_transform
from sage_divcodes.analysis.label_orbits import LABEL_BYTES, AffineMap, label_orbits, orbit_seconds
from sage_divcodes.analysis.symmetry import permutation_symmetry
from sage_divcodes.analysis.symmetry.graphs import moved
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.weights import CosetCounter, macwilliams, macwilliams_seconds
from sage_divcodes.runtime.budget import BudgetError, Deadline, capped, check_budget, limits
from sage_divcodes.runtime.tasks import progress, run_tasks

METHODS = ("listing", "orbits", "dual")

# In the kernel, on one core: for each coset, each of its words, and each 64 bits of such a word.
COSET_SECONDS, CODEWORD_SECONDS, WORD_SECONDS = 2e-8, 4e-10, 1.5e-10
CALL_SECONDS = 1e-4  # to weigh one coset outside the kernel, beside the count itself
WALSH_SECONDS = 1e-9  # for each entry of the table, in each round of the transform
SORT_SECONDS = 1e-6  # for each label, to tell the transformed rows apart
GROUP_SECONDS = 1  # the most that goes to finding the code's permutations
GROUP_SHARE = 1 / 10  # and the most as a share of the time that they might save
LEAST_GROUP_SECONDS = 0.02  # less than this seldom finds any

MOST_KERNEL_ROWS = 24  # larger cosets are weighed one at a time, with every thread on each
TASK_WORDS = 1 << 23  # about how many codewords a task goes through
TASK_LABELS = 1 << 15  # and the most labels that it takes
MOST_MAPS = 4  # permutations whose orbits are followed
MOST_LABEL_BITS = 62  # so that a label, or a count of words, fits a signed machine word
ORBIT_BYTES = 32  # for the leader and the size of each orbit, while they are gathered
SIGNED_COUNT_BYTES = 32  # for each entry of the dual's table, with its copies in the transform
ENTRY_BYTES = 60  # for each weight of each class, once it is handed out

_WHAT = "sorting the cosets by weight"
_INSTEAD = "call coset_weight_distribution for one coset, or coset_divisor"

Distribution = tuple[tuple[int, int], ...]  # each weight that occurs, with its number of words


class WeightClass(NamedTuple):
    """How many cosets have one distribution, and the least of their labels."""

    size: int
    label: int
    distribution: Distribution


class Batch(NamedTuple):
    """Some cosets, from number ``start`` on: each one's place among the ``distributions``."""

    start: int
    places: np.ndarray
    distributions: list[Distribution]


def _sparse(counts: Sequence[int]) -> Distribution:
    return tuple((weight, count) for weight, count in enumerate(counts) if count)


class Weigher:
    """Weighs cosets of a tower: small ones in the kernel, and large ones one at a time."""

    def __init__(self, tower: Tower) -> None:
        self._tower, n, rows = tower, tower.length, len(tower.stabilizers)
        self._counter = CosetCounter(tower.stabilizers, n)
        alone = CALL_SECONDS + self._counter.plan.seconds
        word = CODEWORD_SECONDS + WORD_SECONDS * gf2.word_count(n)
        together = (COSET_SECONDS + capped(1 << rows) * word) / limits.threads
        self._in_kernel = rows <= MOST_KERNEL_ROWS and together <= alone
        self.seconds = together if self._in_kernel else alone  # for each coset
        self.memory = 0 if self._in_kernel else self._counter.plan.memory

    def batches(self, labels: np.ndarray | range) -> Iterator[Batch]:
        """Yield the distributions of the cosets with these labels, in order."""
        if self._in_kernel:
            yield from self._kernel_batches(labels)
            return
        with progress("cosets", len(labels)) as advance:
            for index, label in enumerate(labels):
                counts = self._counter.count(self._tower.coset(int(label)))
                yield Batch(index, np.zeros(1, dtype=np.int32), [_sparse(counts)])
                advance(1)

    def _kernel_batches(self, labels: np.ndarray | range) -> Iterator[Batch]:
        tower, n, stabilizers = self._tower, self._tower.length, len(self._tower.stabilizers)
        rows = gf2.pack([tower.shift, *tower.generators], n)
        size = max(1, min(TASK_LABELS, TASK_WORDS >> stabilizers))

        def task(index: int, stop: np.ndarray) -> tuple[np.ndarray, ...]:
            part = labels[index * size : (index + 1) * size]
            if isinstance(part, range):
                part = np.arange(part.start, part.stop, dtype=np.uint64)
            return kernel.classify(rows, stabilizers, n, part, stop)

        tasks, seconds = math.ceil(len(labels) / size), len(labels) * self.seconds
        for index, found in enumerate(run_tasks(task, tasks, label="cosets", seconds=seconds)):
            places, starts, weights, counts = found
            pairs = list(zip(weights.tolist(), counts.tolist()))
            ends = starts.tolist()
            yield Batch(
                index * size, places, [tuple(pairs[a:b]) for a, b in itertools.pairwise(ends)]
            )


def _check_table(classes: int, length: int) -> None:
    check_budget(
        "the table of cosets", memory=ENTRY_BYTES * classes * (length + 1), instead=_INSTEAD
    )


def _weighed(
    tower: Tower, weigher: Weigher, labels: np.ndarray | range, sizes: np.ndarray | None = None
) -> list[WeightClass]:
    """Return the classes of increasing labels, each of which stands for ``sizes`` cosets or one."""
    classes: dict[Distribution, WeightClass] = {}
    deadline = Deadline(_WHAT, _INSTEAD)
    for start, places, distributions in weigher.batches(labels):
        shares = None if sizes is None else sizes[start : start + len(places)]
        totals = np.bincount(places, shares).astype(np.int64).tolist()  # exact, below 2^53
        for place, distribution in enumerate(distributions):
            if known := classes.get(distribution):
                classes[distribution] = known._replace(size=known.size + totals[place])
            else:
                label = int(labels[start + int(np.argmax(places == place))])
                classes[distribution] = WeightClass(totals[place], label, distribution)
        _check_table(len(classes), tower.length)
        deadline.check()
    return list(classes.values())


class Listing:
    """Weigh every coset."""

    def __init__(self, tower: Tower) -> None:
        self._tower, self.weigher = tower, Weigher(tower)
        self.seconds = capped(1 << len(tower.logicals)) * self.weigher.seconds
        self.memory = self.weigher.memory

    def classes(self) -> list[WeightClass]:
        """Return the classes."""
        return _weighed(self._tower, self.weigher, range(1 << len(self._tower.logicals)))


class ByDual:
    """Weigh the cosets of the dual tower, and transform."""

    def __init__(self, tower: Tower) -> None:
        self._tower, n, k = tower, tower.length, len(tower.logicals)
        # If y gives signs to the Z-stabilizers, a negative one acts as one more logical.
        checks, negative = list(tower.checks), []
        if signs := gf2.syndrome(checks, tower.shift):
            checks, odd = gf2.kernel_of_character(checks, signs)
            negative = [odd]
        self._dual = Tower(n, tuple(checks), (*tower.z_logicals, *negative))
        self._weigher = Weigher(self._dual)
        labels = capped(1 << len(self._dual.logicals))
        each = self._weigher.seconds + SORT_SECONDS + WALSH_SECONDS * k * (n + 1)
        self.seconds = labels * each + macwilliams_seconds(n, n)
        self.memory = SIGNED_COUNT_BYTES * labels * (n + 1) + self._weigher.memory

    def _signed_counts(self) -> np.ndarray:
        """Return, for each label, the words of C2^⊥ by weight, signed by that coset's character."""
        dual, k = self._dual, len(self._tower.logicals)
        fits = len(dual.generators) <= MOST_LABEL_BITS
        table = np.zeros((1 << len(dual.logicals), dual.length + 1), np.int64 if fits else object)
        for start, places, distributions in self._weigher.batches(range(len(table))):
            rows = np.zeros((len(distributions), dual.length + 1), table.dtype)
            for row, distribution in zip(rows, distributions):
                for weight, count in distribution:
                    row[weight] = count
            table[start : start + len(places)] = rows[places]
        flipped = gf2.syndrome(dual.logicals, self._tower.shift)
        return walsh_transform(table)[np.arange(1 << k) ^ flipped]

    def classes(self) -> list[WeightClass]:
        """Return the classes."""
        n, table = self._tower.length, self._signed_counts()
        labels: dict[bytes | tuple[int, ...], list[int]] = {}
        for label, row in enumerate(table):
            key = tuple(row) if table.dtype == object else row.tobytes()
            labels.setdefault(key, []).append(label)
        _check_table(len(labels), n)
        check_budget(_WHAT, seconds=len(labels) * macwilliams_seconds(n, n), instead=_INSTEAD)
        words = 1 << len(self._dual.generators)
        return [
            WeightClass(len(same), same[0], _sparse([*macwilliams(table[same[0]].tolist(), words)]))
            for same in labels.values()
        ]


class ByOrbits:
    """Weigh one coset from each orbit of the permutations that turn up in ``group_seconds``."""

    def __init__(self, tower: Tower, weigher: Weigher, group_seconds: float) -> None:
        self._tower, self._weigher = tower, weigher
        self._group = permutation_symmetry(tower, group_seconds)
        # The orbits are not known yet, and there are at least this many.
        fewest = max(1, (1 << len(tower.logicals)) // (self._group.order if self._maps else 1))
        self.seconds = self.search_seconds(tower) + fewest * weigher.seconds

    @staticmethod
    def search_seconds(tower: Tower) -> float:
        """Estimate the search for the orbits."""
        return orbit_seconds(len(tower.logicals), MOST_MAPS)

    @cached_property
    def _maps(self) -> list[AffineMap]:
        """The maps on labels, of a few permutations that keep C1 + y."""
        tower, n = self._tower, self._tower.length
        basis = gf2.tagged(tower.generators, n)

        def selections(images: np.ndarray) -> list[int]:
            """Return the generators that sum to y + its image, and to each logical's image."""
            shift, *logicals = moved([tower.shift, *tower.logicals], images)
            return [basis.reduce(word) for word in (shift ^ tower.shift, *logicals)]

        generators = [np.array(images) for images in self._group.generators]
        kept = [images for images in generators if not selections(images)[0] & gf2.ones(n)]
        maps = []
        for images in _few_elements(kept):
            offset, *columns = (word >> n + len(tower.stabilizers) for word in selections(images))
            maps.append(AffineMap(columns, offset))
        return maps

    def classes(self, most_seconds: float) -> list[WeightClass] | None:
        """Return the classes, or ``None`` if the orbits are too many to weigh in the time."""
        k = len(self._tower.logicals)
        room = int(min(1 << k, most_seconds / self._weigher.seconds, limits.memory / ORBIT_BYTES))
        if not self._maps:
            return _weighed(self._tower, self._weigher, range(1 << k)) if room == 1 << k else None
        found = label_orbits(self._maps, k, room)
        return None if found is None else _weighed(self._tower, self._weigher, *found)


def _few_elements(generators: list[np.ndarray]) -> list[np.ndarray]:
    """Return a few random products, which most likely generate nearly all of the group."""
    if len(generators) <= MOST_MAPS:
        return generators
    rng, elements = random.Random(0), []
    for _ in range(MOST_MAPS):
        product = generators[0]
        for factor in rng.choices(generators, k=4 * len(generators) + rng.randrange(2)):
            product = factor[product]
        elements.append(product)
    return elements


def _by_orbits(tower: Tower, weigher: Weigher, rival: float) -> list[WeightClass] | None:
    """Return the classes by orbits, if that beats ``rival`` seconds and keeps to the limits."""
    allowed = min(rival, limits.seconds)
    least = ByOrbits.search_seconds(tower) + weigher.seconds
    group_seconds = min(GROUP_SECONDS, GROUP_SHARE * allowed)
    if least > allowed or (rival < limits.seconds and group_seconds < LEAST_GROUP_SECONDS):
        return None
    if LABEL_BYTES * 2 ** len(tower.logicals) + weigher.memory > limits.memory:
        return None
    method = ByOrbits(tower, weigher, group_seconds)
    return None if method.seconds > allowed else method.classes(allowed)


def _classes(tower: Tower, name: str | None) -> list[WeightClass]:
    k = len(tower.logicals)
    if k > MOST_LABEL_BITS:
        raise BudgetError(f"{_WHAT} is out of reach for 2^{k} cosets; {_INSTEAD}")
    listing = Listing(tower)
    methods: list[Listing | ByDual] = [] if name == "dual" else [listing]
    dual_is_smaller = tower.length - len(tower.stabilizers) < len(tower.generators)
    if name == "dual" or (name is None and dual_is_smaller):
        methods.append(ByDual(tower))
    best = min(methods, key=lambda method: (method.memory > limits.memory, method.seconds))
    if name in (None, "orbits"):
        rival = math.inf if name or best.memory > limits.memory else best.seconds
        if found := _by_orbits(tower, listing.weigher, rival):
            return found
    check_budget(_WHAT, seconds=best.seconds, memory=best.memory, instead=_INSTEAD)
    return best.classes()


def weight_classes(tower: Tower, method: str | None = None) -> list[WeightClass]:
    """Return the classes, the one with the lightest words first, or the most of them."""

    def order(found: WeightClass) -> list[tuple[int, int]]:
        return [(weight, -count) for weight, count in found.distribution]

    return sorted(_classes(tower, method), key=order)
