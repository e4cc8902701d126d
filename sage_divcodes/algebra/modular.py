"""Linear algebra over Z/2^l, on NumPy rows of unsigned integers that may wrap around."""

from __future__ import annotations

import numpy as np

from sage_divcodes._kernels import modular
from sage_divcodes.runtime.tasks import run_one

# modular.eliminate: to subtract one entry of a pivot row, by the type of the entries.
BYTE_SECONDS = 2e-11
WORD_SECONDS = 3e-10


def residues(bits: int) -> type[np.unsignedinteger]:
    """Return the type that holds residues mod 2^bits."""
    return np.uint8 if bits <= 8 else np.uint64


def elimination_seconds(rows: int, columns: int, width: int, bits: int) -> float:
    """Estimate the time to reduce ``columns`` columns of a ``rows`` by ``width`` matrix."""
    return rows * min(rows, columns) * width * (BYTE_SECONDS if bits <= 8 else WORD_SECONDS)


class Echelon:
    """The rows of ``matrix``, reduced on its first ``columns`` columns; the rest ride along.

    On those columns, the span is the direct sum of the cyclic groups of the pivot ``rows``.
    """

    def __init__(self, matrix: np.ndarray, columns: int, bits: int, reduced: bool = False) -> None:
        matrix = np.ascontiguousarray(matrix)
        self.columns, self.bits = columns, bits
        self._mask = matrix.dtype.type(2**bits - 1)
        self.pivots = run_one(
            lambda stop: modular.eliminate(matrix, columns, bits, reduced, stop),
            label="elimination",
            seconds=elimination_seconds(len(matrix), columns, matrix.shape[1], bits),
        )
        self.rows, self._rest = matrix[: len(self.pivots)], matrix[len(self.pivots) :]

    def exponents(self) -> list[int]:
        """Return log2 of the order of each pivot row on the reduced columns."""
        return [self.bits - valuation for _, valuation in self.pivots]

    def kernel(self) -> np.ndarray:
        """Return the other columns of rows that generate all that vanishes on the reduced ones."""
        orders = np.array([2**e % 2**self.bits for e in self.exponents()], dtype=self.rows.dtype)
        multiples = self.rows[:, self.columns :] * orders[:, None] & self._mask
        rows = np.concatenate([self._rest[:, self.columns :], multiples])
        return rows[rows.any(axis=1)]

    def clear(self, vector: np.ndarray) -> np.ndarray | None:
        """Subtract rows until the reduced columns vanish, and return the rest; or ``None``."""
        vector = vector & self._mask
        for row, (column, valuation) in zip(self.rows, self.pivots):
            if factor := int(vector[column]) >> valuation:
                vector = (vector - row * row.dtype.type(factor)) & self._mask
        return None if vector[: self.columns].any() else vector[self.columns :]
