"""What every use of Brouwer and Zimmermann's method shares: its sets, its bound and its costs.

1. Bring the generator matrix to systematic form on several information sets, as disjoint as can be.
2. A word with r ones on a set is a sum of r rows of that form. So once all sums of at most r rows
   are listed, any other word has more than r ones there.
3. Less the pivots that an earlier set has, those bounds add up over the sets.

See Grassl, *Searching for linear codes with large minimum distance* (2006).
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import light
from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.budget import capped
from sage_divcodes.runtime.tasks import run_one

PIVOT_SECONDS, PIVOT_WORD_SECONDS = 2e-9, 3e-10  # for each pair of rows, and each machine word
SUM_SECONDS, SUM_WORD_SECONDS = 4e-10, 2.5e-10  # for each sum that is listed, and each machine word
PREFIX_SECONDS = 3e-9  # for each sum of one row fewer


class InformationSet(NamedTuple):
    """Packed rows in systematic form, their pivots, and how many of those no earlier set has."""

    rows: np.ndarray
    pivots: int
    fresh: int


def systematic_seconds(dimension: int, length: int) -> float:
    """Estimate the time to find one information set."""
    return dimension**2 * (PIVOT_SECONDS + PIVOT_WORD_SECONDS * gf2.word_count(length))


def sums_seconds(dimension: int, size: int, length: int) -> float:
    """Estimate the time on one core to list the sums of ``size`` rows."""
    each = (
        SUM_SECONDS + SUM_WORD_SECONDS * gf2.word_count(length) + PREFIX_SECONDS * size / dimension
    )
    return capped(math.comb(dimension, size)) * each


def next_set(rows: np.ndarray, length: int, earlier: Sequence[InformationSet]) -> InformationSet:
    """Return the set with the most pivots outside the earlier ones.

    ``rows`` are packed and independent. Any machine words past ``length`` ride along as tags.
    """
    used = functools.reduce(int.__or__, (found.pivots for found in earlier), 0)
    unused, pivots = gf2.pack([gf2.ones(length) & ~used, 0], length)
    reduced = (earlier[-1].rows if earlier else rows).copy()
    task = functools.partial(light.systematic, reduced, unused, pivots)
    fresh = run_one(task, label="information set", seconds=systematic_seconds(len(rows), length))
    return InformationSet(reduced, gf2.unpack([pivots])[0], fresh)


def unmet_weight(dimension: int, listed: Iterable[int], fresh: Iterable[int]) -> int:
    """Return a bound on any word not yet met, when each set is ``listed`` up to some size."""
    return sum(max(0, size + 1 - (dimension - new)) for size, new in zip(listed, fresh))
