"""The orbits of a group of affine maps on *labels*, which are words of at most 32 bits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import cosets as kernel
from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.tasks import run_one

MOST_BITS = 32
IMAGE_SECONDS = 4e-9  # for each label and each map
LABEL_BYTES = 4.2  # a place in the queue of the search, and a bit


class AffineMap(NamedTuple):
    """The map from a label to ``offset`` plus the ``columns`` that the label selects."""

    columns: Sequence[int]
    offset: int = 0

    def tables(self) -> list[list[int]]:
        """Return, for each of a label's four bytes, what each of its values adds to the image."""
        columns = [*self.columns, *[0] * (MOST_BITS - len(self.columns))]
        return [gf2.span(columns[8 * b : 8 * b + 8], 0 if b else self.offset) for b in range(4)]


class LabelOrbits(NamedTuple):
    """The least label of each orbit, in increasing order, and the size of each."""

    leaders: np.ndarray
    sizes: np.ndarray


def orbit_seconds(bits: int, maps: int) -> float:
    """Estimate the search for the orbits."""
    return IMAGE_SECONDS * maps * 2**bits if bits <= MOST_BITS else math.inf


def label_orbits(maps: Sequence[AffineMap], bits: int, most: int) -> LabelOrbits | None:
    """Return the orbits of one or more invertible maps, or ``None`` if they pass ``most``."""
    tables = np.array([affine.tables() for affine in maps], dtype=np.uint32)
    found = run_one(
        lambda stop: kernel.orbits(tables, bits, max(most, 1), stop),
        label="orbits",
        seconds=orbit_seconds(bits, len(maps)),
    )
    return None if found is None else LabelOrbits(*found)
