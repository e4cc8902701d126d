"""Large matrices over GF(2) with few ones, on which the work follows the ones and not the area.

``gf2`` turns to these by itself, and its answers are the same either way.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sage_divcodes._kernels import sparse
from sage_divcodes.runtime.tasks import run_one

# A matrix is kept sparse if both its sides are this long, and few of its entries are ones.
SHORTEST_SIDE = 200
ENTRIES_PER_ONE = 48
ELIMINATION_SECONDS = 1e-13  # sparse.Echelon, for each pair of rows and each column
STRIP = 2048  # words of a kernel that are worked out together, to keep the tables small


@dataclass(frozen=True, eq=False)
class Sparse:
    """Row i has its ones at ``positions[starts[i] : starts[i + 1]]``, in increasing order."""

    starts: np.ndarray
    positions: np.ndarray
    length: int

    @classmethod
    def of(cls, rows: Sequence[int], length: int) -> Sparse:
        """Return the matrix of the rows, however many ones they have."""
        most = 16 * len(rows) + length
        while (found := sparse.supports(rows, most)) is None:
            most *= 8
        return cls._checked(*found, length)

    @classmethod
    def if_sparse(cls, rows: Sequence[int], length: int) -> Sparse | None:
        """Return the matrix of the rows, or ``None`` if it is better kept dense."""
        if min(len(rows), length) < SHORTEST_SIDE:
            return None
        found = sparse.supports(rows, len(rows) * length // ENTRIES_PER_ONE)
        return None if found is None else cls._checked(*found, length)

    @classmethod
    def _checked(cls, starts: np.ndarray, positions: np.ndarray, length: int) -> Sparse:
        if len(positions) and positions.max() >= length:
            raise ValueError(f"a row is longer than {length} bits")
        return cls(starts, positions, length)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def words(self) -> list[int]:
        """Return the rows as words."""
        return sparse.words(self.starts, self.positions)

    def tuples(self) -> list[tuple[int, ...]]:
        """Return the positions of each row."""
        positions = tuple(self.positions.tolist())
        return [positions[a:b] for a, b in itertools.pairwise(self.starts.tolist())]

    def transpose(self) -> Sparse:
        """Return the transposed matrix."""
        owners = np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.starts))
        sizes = np.bincount(self.positions + 1, minlength=self.length + 1)
        by_column = np.argsort(self.positions, kind="stable")
        return Sparse(np.cumsum(sizes, dtype=np.int64), owners[by_column], len(self))

    def take(self, rows: np.ndarray) -> Sparse:
        """Return the rows with these indices, in that order."""
        sizes = np.diff(self.starts)[rows]
        starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)
        sources = np.arange(starts[-1]) + np.repeat(self.starts[rows] - starts[:-1], sizes)
        return Sparse(starts, self.positions[sources], self.length)

    def first_odd_overlap(self, other: Sparse) -> tuple[int, int] | None:
        """Return the first row of each matrix such that the two overlap oddly, or ``None``."""
        columns = other.transpose()
        return sparse.first_odd_product(
            self.starts, self.positions, columns.starts, columns.positions, len(other)
        )

    def independent(self) -> np.ndarray:
        """Return the indices of the rows that are outside the span of the earlier rows."""
        return np.flatnonzero(Elimination(self.transpose()).pivots)


class Elimination:
    """A sparse matrix in echelon form. ``pivots`` marks its first independent columns."""

    def __init__(self, matrix: Sparse) -> None:
        # Fill is hard to foresee. This is the dense time, which only decides on a thread.
        self._seconds = ELIMINATION_SECONDS * len(matrix) ** 2 * matrix.length
        self._form = run_one(
            lambda stop: sparse.Echelon(matrix.starts, matrix.positions, matrix.length, stop),
            label="elimination",
            seconds=self._seconds,
        )
        self.pivots = self._form.pivots()

    def kernel(self, free: np.ndarray) -> list[int]:
        """For each of these non-pivots, return the kernel's word that has no other non-pivot."""
        words: list[int] = []
        for start in range(0, len(free), STRIP):
            columns = free[start : start + STRIP]
            index = np.arange(len(columns), dtype=np.uint64)
            values = np.zeros((len(self.pivots), (len(index) + 63) // 64), dtype=np.uint64)
            values[columns, index // np.uint64(64)] = np.uint64(1) << index % np.uint64(64)
            run_one(partial(self._form.complete, values), label="kernel", seconds=self._seconds)
            rows = sparse.transpose(values)[: len(index)]
            words += [int.from_bytes(row.tobytes(), "little") for row in rows]
        return words
