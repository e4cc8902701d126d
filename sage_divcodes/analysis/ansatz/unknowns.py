"""The unknowns of an ansatz, and what every way of solving for them must give."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Protocol

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.modular import Echelon, residues
from sage_divcodes.algebra.products import Product, Products
from sage_divcodes.analysis.action import parity_column
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import Qubits, subset_count, subsets
from sage_divcodes.runtime.budget import check_budget

Terms = Mapping[Qubits, int]

# Listing one key of several qubits, with its parity.
KEY_SECONDS = 5e-5
KEY_BYTES = 2000
SMALL_ENTRIES = 2**16  # of a matrix that NumPy transposes sooner than the kernel does


@cache
def _scale_by_size(level: int) -> np.ndarray:
    """Return (-2)^(s - 1) mod 2^level at each size s from 1, up to the first at which it is 0."""
    scales = [(-2) ** (size - 1) % 2**level for size in range(1, level + 2)]
    return np.array([0, *scales], dtype=residues(level))


class Angles:
    """One angle for the parity of each of ``keys``: the single qubits, then wider sets.

    ``rows`` says which of those parities each generator flips, and ``signs`` is -1 for those
    that are odd at y.
    """

    def __init__(self, tower: Tower, level: int, blocks: Sequence[Qubits]) -> None:
        self.tower, self.level, self._blocks = tower, level, set(blocks)
        self.mask = residues(level)(2**level - 1)
        # Blocks may share keys, so this is a bound, which is known before any key is listed.
        self.most = tower.length + sum(subset_count(len(b), level) - len(b) for b in self._blocks)
        self.what = f"solving for {self.most:,} angles at level {level}"

    @cached_property
    def _wider(self) -> list[Qubits]:
        columns = len(self.tower.generators) / 4 if self._blocks else 0
        check_budget(
            self.what, seconds=KEY_SECONDS * self.most, memory=(KEY_BYTES + columns) * self.most
        )
        keys = {key for block in self._blocks for key in subsets(block, self.level) if key[1:]}
        return sorted(keys, key=lambda key: (len(key), key))

    @cached_property
    def keys(self) -> list[Qubits]:
        return [(q,) for q in range(self.tower.length)] + self._wider

    @cached_property
    def _parities(self) -> list[tuple[int, int]]:
        return [parity_column(self.tower, key) for key in self._wider]

    @cached_property
    def rows(self) -> Sequence[int]:
        generators, n = self.tower.generators, self.tower.length
        if not self._wider:
            return generators
        wide = gf2.transpose([column for column, _ in self._parities], len(generators))
        return [row | more << n for row, more in zip(generators, wide)]

    @cached_property
    def signs(self) -> np.ndarray:
        flips = gf2.to_array([self.tower.shift], self.tower.length)[0].tolist()
        flips += [flipped for _, flipped in self._parities]
        return np.where(flips, self.mask, self.mask.dtype.type(1))

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.array([len(key) for key in self.keys])

    def uniform_rows(self, matrix: np.ndarray) -> list[np.ndarray]:
        """Return, for each size of key, the sum of the rows of the keys of that size."""
        groups = [matrix]
        if self._wider:
            groups = [matrix[self.sizes == size] for size in np.unique(self.sizes)]
        return [rows.sum(axis=0, dtype=matrix.dtype) for rows in groups]

    def scales(self, sets: Iterable[Qubits]) -> np.ndarray:
        """Return the coefficient on each set of a unit rotation of a parity that contains it."""
        sizes = np.minimum(np.fromiter(map(len, sets), np.intp), self.level + 1)
        return _scale_by_size(self.level)[sizes]

    def columns(self, products: Sequence[Product], spare: int = 0) -> np.ndarray:
        """Return a row for each angle: its coefficient on each set, then ``spare`` zeros."""
        size, width = len(self.keys), len(products) + spare
        sets, words = [subset for subset, _ in products], [word for _, word in products]
        if size * width < SMALL_ENTRIES:
            bits = gf2.to_array(words + [0] * spare, size).T
        else:
            bits = gf2.to_array(gf2.transpose(words, size), width)
        matrix = np.ascontiguousarray(bits, dtype=self.mask.dtype)
        matrix[:, : len(products)] *= self.scales(sets)
        if self.tower.shift:
            matrix *= self.signs[:, None]
            matrix &= self.mask
        return matrix

    def degrees(self, products: Products, firsts: range, top: int) -> list[list[Product]]:
        """Return the distinct products of each degree up to ``top``, that start in ``firsts``."""
        degrees = [products.singles(firsts)]
        while len(degrees) < top:
            degrees.append(products.keep(products.extend(degrees[-1]), distinct=True))
        return degrees

    def _parts(self, keys: Iterable[Qubits]) -> Iterable[tuple[int, list[int], np.ndarray]]:
        index = {key: j for j, key in enumerate(self.keys)} if self._wider else {}
        for key in keys:
            parts = list(subsets(key))
            yield index[key], [index[part] for part in parts[:-1]], self.scales(parts)

    def to_phases(self, rows: np.ndarray) -> None:
        """Rewrite rows of angles as controlled phases, in place."""
        for own, parts, scales in self._parts(self._wider):
            rows[:, parts] += rows[:, own, None] * scales[:-1]
            rows[:, own] *= scales[-1]
        rows &= self.mask

    def from_phases(self, rows: np.ndarray) -> np.ndarray:
        """Return rows of controlled phases as angles."""
        angles = rows.copy()
        for own, parts, scales in self._parts(reversed(self._wider)):
            size = len(self.keys[own])
            angle = (angles[:, own] & self.mask) >> self.mask.dtype.type(size - 1)
            angle = angle if size % 2 else np.negative(angle)
            angles[:, parts] -= angle[:, None] * scales[:-1]
            angles[:, own] = angle
        return angles & self.mask


class System(Protocol):
    """The solved system. A *row* holds the constraints, the outputs and the physical gate.

    The rows of ``image`` generate the logical group, and lack the first of those parts. One gate
    in 2^``exponent`` meets the constraints.
    """

    outputs: list[Product]

    @property
    def image(self) -> Echelon: ...

    @property
    def exponent(self) -> int: ...

    @property
    def identities(self) -> np.ndarray:
        """Rows of controlled phases that generate the gates that induce the identity."""

    @property
    def uniform(self) -> list[np.ndarray]:
        """For each size of key, the row of the unit rotation on all of them."""

    def aimed_at(self, terms: Terms) -> System | None:
        """Return a system that can reach these terms, or ``None`` if it is clear that none can."""

    def wanted(self, terms: Terms) -> np.ndarray:
        """Return the row that has these terms, and no physical gate."""

    def clear(self, row: np.ndarray) -> np.ndarray | None:
        """Subtract a gate's row to clear the constraints, and return the rest; or ``None``."""
