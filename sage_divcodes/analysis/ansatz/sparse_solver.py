"""Solve the ansatz of a long code with light stabilizers, in time and memory near its length."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.modular import Echelon
from sage_divcodes.algebra.products import Product, Products
from sage_divcodes.algebra.sparse import Sparse
from sage_divcodes.algebra.substitution import Substitutions, Unsolvable
from sage_divcodes.analysis.ansatz.unknowns import Angles, Terms
from sage_divcodes.gates.polynomial import Qubits
from sage_divcodes.runtime.budget import check_budget

MOST_SETS = 150  # of generators for each angle, on average
PINNING_PASSES = 4
STRIP = 1024  # identities that are worked out together

# For each angle, the stabilizers and the logicals that flip its parity.
Columns = list[tuple[Qubits, Qubits]]


class Constraint(NamedTuple):
    """The angles that enter a set of ``degree`` generators, and the coefficient that it needs."""

    holders: tuple[int, ...]
    degree: int
    value: int


class NotSparse(Exception):
    """So many generators meet at a qubit that the dense system is the better one."""


class SparseSystem:
    """A ``System`` whose constraints are made to equal ``terms``, and not zero.

    Most angles of a sparse code are pinned at once. Where d stabilizers overlap in one qubit
    alone, 2^(d-1) times its angle is zero, so that qubit drops out of every set of d or more
    generators. The ``depth`` of an angle is the size of the largest sets that it still enters.
    """

    def __init__(self, angles: Angles, logical: bool, terms: Terms) -> None:
        self._angles, self._logical, self._size = angles, logical, len(angles.keys)
        self._k2 = len(angles.tower.stabilizers)
        self._terms = {subset: c for subset, c in terms.items() if subset[0] < self._k2}
        self._depths = [angles.level] * self._size
        self._constraints = self._find_constraints()
        self.outputs = self._find_outputs() if logical else []
        self._steps = Substitutions(self._size, angles.level, angles.what)
        self._steps.check_dense(len(self.outputs), self._size)
        self._steps.impose([self._equation(constraint) for constraint in self._constraints])
        self.exponent = self._steps.exponent
        self._solve_outputs()

    def _holders(self, columns: Columns, degree: int) -> dict[Qubits, list[int]]:
        """Return the angles that enter each set of that size with a stabilizer in it."""
        deep = [(j, *columns[j]) for j, depth in enumerate(self._depths) if depth >= degree]
        count = sum(math.comb(len(a + b), degree) - math.comb(len(b), degree) for _, a, b in deep)
        if count > MOST_SETS * self._size:
            raise NotSparse
        holders: dict[Qubits, list[int]] = {}
        for j, stabilizers, logicals in deep:
            for subset in itertools.combinations(stabilizers + logicals, degree):
                if subset[0] >= self._k2:
                    break
                holders.setdefault(subset, []).append(j)
        return holders

    def _pin(self, columns: Columns) -> None:
        """Lower the depth of each angle that is alone in a set, which may leave others alone."""
        for degree in range(2, self._angles.level + 1):
            sets = self._holders(columns, degree).items()
            waiting = [holders for subset, holders in sets if subset not in self._terms]
            for _ in range(PINNING_PASSES):
                waiting, earlier = [], waiting
                for holders in earlier:
                    left = [j for j in holders if self._depths[j] >= degree]
                    if len(left) == 1:
                        self._depths[left[0]] = degree - 1
                    elif left:
                        waiting.append(left)
                if len(waiting) == len(earlier):
                    break

    def _reaching(self, degree: int) -> int:
        return gf2.from_array(np.array([self._depths]) >= degree)[0]

    def _find_constraints(self) -> list[Constraint]:
        rows, level = self._angles.rows, self._angles.level
        stabilizers = Sparse.of(rows[: self._k2], self._size).transpose().tuples()
        self._pin([(column, ()) for column in stabilizers])
        # The logicals may be heavy, so they are read only where they can still matter.
        deep = self._reaching(2)
        logicals = [0] * self._k2 + [row & deep for row in rows[self._k2 :]]
        columns = list(zip(stabilizers, Sparse.of(logicals, self._size).transpose().tuples()))
        self._pin(columns)
        found = [
            Constraint((j,), depth + 1, 0) for j, depth in enumerate(self._depths) if depth < level
        ]
        for degree in range(1, level + 1):
            for subset, holders in self._holders(columns, degree).items():
                found.append(Constraint(tuple(holders), degree, self._terms.get(subset, 0)))
        return list(dict.fromkeys(found))

    def _find_outputs(self) -> list[Product]:
        """Return the distinct products of the logicals, highest degree first."""
        rows = [0] * self._k2 + list(self._angles.rows[self._k2 :])
        products = Products(rows, self._size, self._angles.what)
        degrees = [products.singles(range(self._k2, len(rows)))]
        for degree in range(2, self._angles.level + 1):
            deep = self._reaching(degree)
            lefts = [(subset, word & deep) for subset, word in degrees[-1] if word & deep]
            degrees.append(products.keep(products.extend(lefts), distinct=True) if lefts else [])
            if len(degrees[-1]) > self._size:
                raise NotSparse
        return [product for degree in reversed(degrees) for product in degree]

    @cached_property
    def _signs(self) -> list[int]:
        return self._angles.signs.tolist()

    def _equation(self, constraint: Constraint) -> dict[int, int]:
        (holders, degree, value), modulus = constraint, 2**self._angles.level
        scale = (-2) ** (degree - 1)
        equation = {j: scale * self._signs[j] % modulus for j in holders}
        return equation | {self._size: modulus - value} if value else equation

    def _zeros(self, count: int) -> np.ndarray:
        """Return room for that many values of each variable, and of the constant."""
        dtype = self._angles.mask.dtype
        check_budget(self._angles.what, memory=3 * dtype.itemsize * self._size * count)
        return np.zeros((self._size + 1, count), dtype=dtype)

    def _solve_outputs(self) -> None:
        """Find generators of the image, and go on to the gates whose outputs are zero."""
        steps, forms = self._steps, self._zeros(len(self.outputs))
        forms[:-1] = self._angles.columns(self.outputs)
        steps.replay(forms, dual=True)
        offset, forms[-1] = forms[-1].copy(), 0
        first = steps.count
        solved = steps.impose_dense(forms.T.copy(), np.arange(self._size + 1))
        # The parameter that an output was solved for moves it, and leaves the earlier ones zero.
        # The last column is the solution whose parameters are all zero.
        values = self._zeros(len(solved) + 1)
        for index in reversed(range(len(solved))):
            steps.replay(values, steps=slice(first + index, first + index + 1))
            values[solved[index], index] = 1
        values[-1, -1] = 1
        outputs = self._outputs_at(values, forms)
        outputs[-1] = offset
        steps.replay(values, steps=slice(first))
        rows = np.hstack([outputs, self._gates(values)])
        self._particular = rows[-1].copy()
        self.image = Echelon(rows[:-1], len(self.outputs), self._angles.level, reduced=True)

    def _outputs_at(self, values: np.ndarray, forms: np.ndarray) -> np.ndarray:
        outputs = np.zeros((values.shape[1], forms.shape[1]), dtype=forms.dtype)
        for j in np.flatnonzero(values.any(axis=1)):
            used = np.flatnonzero(values[j])
            outputs[used] += values[j, used, None] * forms[j]
        return outputs & self._angles.mask

    def _gates(self, values: np.ndarray) -> np.ndarray:
        rows = values[:-1].T.copy()
        self._angles.to_phases(rows)
        return rows

    def _identity_strips(self) -> Iterator[np.ndarray]:
        for start in range(0, self._size, STRIP):
            values = self._zeros(min(STRIP, self._size - start))
            np.fill_diagonal(values[start:], 1)
            self._steps.replay(values)
            rows = self._gates(values)
            yield rows[rows.any(axis=1)]

    @cached_property
    def identities(self) -> np.ndarray:
        memory = 2 * self._angles.mask.itemsize * self._size**2
        check_budget("listing the gates that induce the identity", memory=memory)
        return np.concatenate(list(self._identity_strips()))

    @cached_property
    def uniform(self) -> list[np.ndarray]:
        angles, rows = self._angles, []
        columns, sizes = angles.columns(self.outputs), angles.sizes.tolist()
        for size in sorted(set(sizes)):
            sums = [
                (-2) ** (degree - 1) * sum(self._signs[j] for j in holders if sizes[j] == size)
                for holders, degree, _ in self._constraints
            ]
            chosen = angles.sizes == size
            gate = chosen[None].astype(columns.dtype)
            angles.to_phases(gate)
            left = np.array([value % 2**angles.level for value in sums], dtype=columns.dtype)
            rows.append(np.hstack([left, columns[chosen].sum(axis=0, dtype=left.dtype), gate[0]]))
        return rows

    def aimed_at(self, terms: Terms) -> SparseSystem | None:
        if not any(subset[0] < self._k2 for subset in terms):
            return self
        try:
            return SparseSystem(self._angles, self._logical, terms)
        except Unsolvable:
            return None

    def wanted(self, terms: Terms) -> np.ndarray:
        values = [constraint.value for constraint in self._constraints]
        values += [terms.get(subset, 0) for subset, _ in self.outputs]
        return np.array(values + [0] * self._size, dtype=self._angles.mask.dtype)

    def clear(self, row: np.ndarray) -> np.ndarray:
        return (row[len(self._constraints) :] - self._particular) & self._angles.mask
