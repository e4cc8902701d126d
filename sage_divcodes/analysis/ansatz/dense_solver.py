"""Solve an ansatz by reducing one matrix, with a row for each angle."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from sage_divcodes._kernels import modular, short
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.modular import Echelon, elimination_seconds
from sage_divcodes.algebra.products import Product, Products
from sage_divcodes.analysis.ansatz.unknowns import Angles, Terms
from sage_divcodes.analysis.tower import SHORT_LENGTH
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import run_one

# modular.independent_products, for each 64-bit word of a product: to form it, and to add a pivot.
WORD_SECONDS = 1e-9
PIVOT_SECONDS = 1.5e-10
SHORT_LEVEL = 4  # the highest that the kernel for short codes takes


def _equations(angles: Angles, stabilizers: range, logicals: range) -> list[list[Product]]:
    """Return enough of the sets S of each kind, with their products, highest degree first."""
    rows, size = angles.rows, len(angles.keys)
    products = Products(rows, size, angles.what)
    kinds = [angles.degrees(products, part, angles.level - 1) for part in (stabilizers, logicals)]
    if angles.level > 1:
        # The top degree matters only mod 2, where independent products are enough.
        lefts = kinds[0][-1] + kinds[1][-1]
        starts = np.array([subset[-1] + 1 for subset, _ in lefts], dtype=np.int32)
        count = int((len(rows) - starts).sum(dtype=np.int64))
        weight = sum(word.bit_count() for _, word in lefts) / (len(lefts) or 1)
        pivots_met = min(count, weight) / 2
        seconds = count * gf2.word_count(size) * (WORD_SECONDS + PIVOT_SECONDS * pivots_met)
        check_budget(angles.what, seconds=seconds)
        packed = gf2.pack([word for _, word in lefts], size), starts, gf2.pack(rows, size)
        pairs = run_one(
            lambda stop: modular.independent_products(*packed, size, stop),
            label="products",
            seconds=seconds,
        )
        top = [((*lefts[i][0], j), lefts[i][1] & rows[j]) for i, j in pairs]
        for kind, firsts in zip(kinds, (stabilizers, logicals)):
            kind.append([(subset, word) for subset, word in top if subset[0] in firsts])
    return [[product for degree in reversed(kind) for product in degree] for kind in kinds]


class DenseSystem:
    """A ``System`` for any code. Without ``logical`` there are no outputs."""

    def __init__(self, angles: Angles, logical: bool) -> None:
        self._angles = angles
        self._check(angles.most, 0)
        size = len(angles.keys)
        k2, k1 = len(angles.tower.stabilizers), len(angles.tower.generators)
        kinds = range(k2), range(k2, k1 if logical else k2)
        if size <= SHORT_LENGTH and angles.level <= SHORT_LEVEL:
            self._constraints, self.outputs = short.equations(angles.rows, kinds, angles.level)
        else:
            self._constraints, self.outputs = _equations(angles, *kinds)
        equations = self._constraints + self.outputs
        self._check(size, len(equations))
        matrix = angles.columns(equations, spare=size)
        np.fill_diagonal(matrix[:, len(equations) :], 1)
        angles.to_phases(matrix[:, len(equations) :])
        self.uniform = angles.uniform_rows(matrix)
        self._first = Echelon(matrix, len(self._constraints), angles.level)
        self.exponent = sum(self._first.exponents())
        self.image = Echelon(self._first.kernel(), len(self.outputs), angles.level, reduced=True)

    def _check(self, size: int, equations: int) -> None:
        angles = self._angles
        check_budget(
            angles.what,
            seconds=elimination_seconds(size, equations, equations + size, angles.level),
            memory=4 * angles.mask.itemsize * size * (equations + size),
        )

    @cached_property
    def identities(self) -> np.ndarray:
        return self.image.kernel()

    def aimed_at(self, terms: Terms) -> DenseSystem:
        return self

    def wanted(self, terms: Terms) -> np.ndarray:
        values = [terms.get(subset, 0) for subset, _ in self._constraints + self.outputs]
        return np.array(values + [0] * len(self._angles.keys), dtype=self._angles.mask.dtype)

    def clear(self, row: np.ndarray) -> np.ndarray | None:
        return self._first.clear(row)
