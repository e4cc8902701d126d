"""Meet in the middle: match the syndromes of the two halves of a logical.

1. Hash each syndrome linearly, and take the halves one bucket of the hash at a time, so that their
   table fits in the cache.
2. Store the halves of one size, and probe with those of the other.
3. Two with equal syndromes and different logical classes make a logical.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import FIND_ONE, Problem
from sage_divcodes.analysis.distance.rounds import Findings, Rounds
from sage_divcodes.runtime.budget import capped, limits
from sage_divcodes.runtime.spread import Parts, elapsed, part_count

MOST_PAIRED_COLUMNS = 2048
MOST_ROOTS = 8
FEWEST_A_BUCKET = 2048
# For each half that is stored, that probes, or that does both; and for each match and each prefix:
STORE_SECONDS, PROBE_SECONDS, TWIN_SECONDS = 16e-9, 3e-9, 10e-9
MATCH_SECONDS, PREFIX_SECONDS = 30e-9, 15e-9
ROUND_SECONDS = 1e-4
HASH_SECONDS = 4e-9  # for each entry of the checks
TAIL_SECONDS = 5e-8  # to sort each tail into its bucket
CACHED_BITS = 17  # a table of more than 2^17 entries is slower by half for each further bit
MOST_BUCKET_BITS = 16
ENTRY_BYTES = 100  # with its slot and filter, and room to grow
# Among m words of b bits, some h sum to zero. So where h of a logical's m columns make a half, one
# bucket in 2^b is enough to meet it. This maps (h, m - h) to b; the tests check each entry.
IDLE_BITS = {(2, 1): 1, (2, 2): 1, (2, 3): 2, (4, 3): 3, (4, 4): 3, (4, 5): 4}


class Tails(NamedTuple):
    """The ``tails`` of kernels.h."""

    size: int
    hashes: np.ndarray
    firsts: np.ndarray
    lasts: np.ndarray
    starts: np.ndarray


class Halves(NamedTuple):
    """The ``halves`` of kernels.h, but for the root."""

    hashes: np.ndarray
    stored_tails: Tails
    probing_tails: Tails
    stored_size: int
    probing_size: int
    bucket_bits: int
    most_entries: int


class Design(NamedTuple):
    """A way to run a round, and its time on one core. A root of -1 fixes no column."""

    seconds: float
    roots: list[int]
    sizes: tuple[int, int]
    bits: int
    buckets: int


def _tails(hashes: np.ndarray, size: int, bucket_bits: int) -> Tails:
    if size == 1:
        firsts = lasts = np.arange(len(hashes))[::-1]
        sums = hashes[firsts]
    else:
        firsts, lasts = (indices[::-1] for indices in np.triu_indices(len(hashes), 1))
        sums = hashes[firsts] ^ hashes[lasts]
    groups = (sums & np.uint64(gf2.ones(bucket_bits))).astype(np.uint16)
    order = np.argsort(groups, kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(groups, minlength=1 << bucket_bits)))
    least, greatest = (indices[order].astype(np.uint32) for indices in (firsts, lasts))
    return Tails(size, sums[order], least, greatest, starts.astype(np.int64))


class MeetInTheMiddle(Rounds):
    """The method for a small distance, whatever the checks are like."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._designs: dict[tuple[int, int, float], Design] = {}

    @cached_property
    def _width(self) -> int:
        # Merging columns is itself too dear to do for an estimate when the checks are many.
        small = self.problem.rank * self.problem.length < 2**22
        return self.columns.count if small else self.problem.length

    def _tail_size(self, half: int) -> int:
        return 2 if half > 2 and self._width <= MOST_PAIRED_COLUMNS else 1

    def _cheapest(self, roots: list[int], size: int, mode: int, most_entries: float) -> Design:
        """Choose the buckets for halves that have ``size`` columns between them."""
        n, sizes, rooted = self._width, (size // 2, size - size // 2), roots != [-1]
        best = Design(math.inf, roots, sizes, 0, 1)
        if sizes[0] * n.bit_length() > 64:
            return best
        # The half that sums to zero must be one without the root.
        idle = IDLE_BITS.get(sizes, 0 if rooted else IDLE_BITS.get(sizes[::-1], 0))
        twins = mode == FIND_ONE and not rooted and sizes[0] == sizes[1]
        stored, probes = (capped(sum(math.comb(n - 1 - r, h) for r in roots)) for h in sizes)
        prefixes = [capped(math.comb(n, h - self._tail_size(h))) * len(roots) for h in sizes]
        matches = capped(int(stored) * int(probes) // len(roots) >> self.problem.rank)
        if mode == FIND_ONE:
            matches = min(matches, probes)
        for bits in range(
            min(self.problem.rank, MOST_BUCKET_BITS, int(probes / FEWEST_A_BUCKET).bit_length()) + 1
        ):
            entries = capped(math.comb(n, sizes[0]) >> bits)
            if entries > most_entries:
                continue
            buckets = 1 << bits - min(bits, idle * (mode == FIND_ONE))
            cache = max(1, 1 + (math.log2(1 + entries) - CACHED_BITS) / 2)
            table = (
                TWIN_SECONDS * stored if twins else STORE_SECONDS * stored + PROBE_SECONDS * probes
            )
            listing = PREFIX_SECONDS * (prefixes[0] if twins else sum(prefixes))
            work = buckets * ((cache * table + MATCH_SECONDS * matches) / 2**bits + listing)
            # Few buckets leave cores idle, and lose much at a deadline.
            work *= 1 + 1 / (buckets * len(roots))
            if work < best.seconds:
                best = Design(work, roots, sizes, bits, buckets)
        return best

    def _design(self, weight: int, mode: int) -> Design:
        most = min(limits.memory / limits.threads / ENTRY_BYTES, 2**28)
        if (key := (weight, mode, most)) not in self._designs:
            designs = [self._cheapest([-1], weight, mode, most)]
            if self.problem.group and weight > 2 and len(self.columns.roots()) <= MOST_ROOTS:
                designs.append(self._cheapest(self.columns.roots(), weight - 1, mode, most))
            self._designs[key] = min(designs, key=lambda design: design.seconds)
        return self._designs[key]

    def seconds(self, weight: int, mode: int) -> float:
        setup = ROUND_SECONDS
        if "_hashes" not in vars(self):
            setup += HASH_SECONDS * self.problem.rank * self.problem.length
        if weight == 1 or weight > self._width:
            return setup
        design = self._design(weight, mode)
        setup += TAIL_SECONDS * math.comb(self._width, self._tail_size(design.sizes[1]))
        return setup + elapsed(design.seconds, design.buckets * len(design.roots))

    @cached_property
    def _hashes(self) -> np.ndarray:
        """A random linear hash of each syndrome, a byte at a time."""
        packed, count = self.columns.packed, (self.problem.rank + 7) // 8
        syndromes = np.ascontiguousarray(packed.data[:, : packed.words]).view(np.uint8)
        keys = np.random.PCG64(0).random_raw((8, count))
        images = np.zeros((1, count), dtype=np.uint64)
        for key in keys:
            images = np.concatenate([images, images ^ key])
        hashes = np.zeros(len(syndromes), dtype=np.uint64)
        for byte in range(count):
            hashes ^= images[syndromes[:, byte], byte]
        return hashes

    def _single_columns(self, weight: int, mode: int, stop: np.ndarray) -> Findings:
        packed = self.columns.packed
        silent = np.flatnonzero(~packed.data[:, : packed.words].any(axis=1) & (weight == 1))
        listed = silent[:1] if mode == FIND_ONE else silent
        return {1: int(packed.copies[silent].sum())}, listed.astype(np.intc).tobytes()

    def search(self, weight: int, mode: int) -> Parts[Findings]:
        label, hashes = f"weight {weight}", self._hashes
        if weight == 1 or weight > self.columns.count:
            return Parts(self._single_columns, (weight, mode), lambda i: (), 1, 0, label)
        seconds, roots, sizes, bits, buckets = self._design(weight, mode)
        tails = {size: _tails(hashes, size, bits) for size in set(map(self._tail_size, sizes))}
        stored, probing = (tails[self._tail_size(size)] for size in sizes)
        most = int(min(2 * limits.memory / limits.threads / ENTRY_BYTES, 2**29))
        halves = Halves(hashes, stored, probing, *sizes, bits, most)
        each = min(buckets, part_count(seconds / len(roots)))

        def arguments(index: int) -> tuple[int, ...]:
            root, part = roots[index // each], index % each
            return root, buckets * part // each, buckets * (part + 1) // each, mode

        shared = self.columns.packed, halves
        return Parts(native.collisions, shared, arguments, each * len(roots), seconds, label)
