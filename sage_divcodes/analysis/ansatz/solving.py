"""Read gates off a solved ansatz: generators of the logical group, and gates for a target."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from functools import cached_property, partial

import numpy as np

from sage_divcodes._kernels import modular
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.modular import Echelon
from sage_divcodes.algebra.products import Products
from sage_divcodes.analysis.action import Restriction
from sage_divcodes.analysis.ansatz.dense_solver import DenseSystem
from sage_divcodes.analysis.ansatz.sparse_solver import NotSparse, SparseSystem
from sage_divcodes.analysis.ansatz.unknowns import Angles, System, Terms
from sage_divcodes.analysis.lightening import lighten
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import Part, PhasePolynomial, Qubits
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time, run_one

SPARSE_FROM = 1024  # angles; below this the dense system is at least as fast
MOST_LIGHTENED = 4096  # angles of a sparse system, past which its identities are not listed
BATCH_PRODUCTS = 2**20
TERM_BYTES = 250
TERM_SECONDS = 1e-6  # to make one term of a generator, in Python
TERMS_COUNTED_AS_ONE = 8  # against limits.terms, which is meant for one gate and not a list of them

# modular.weigh_products: for a product, each 64-bit word of it, and each further bit of an angle.
PRODUCT_SECONDS = 3e-9
WORD_SECONDS = 5e-10
PLANE_SECONDS = 2e-9


class Ansatz:
    """The system for one tower. Without ``logical``, the logical gate is left free."""

    def __init__(
        self, tower: Tower, level: int, blocks: Sequence[Qubits] = (), logical: bool = True
    ) -> None:
        self.tower, self.level, self._logical = tower, level, logical
        self._angles = Angles(tower, level, blocks)

    @property
    def keys(self) -> list[Qubits]:
        """The qubits of each controlled phase that a physical gate may have."""
        return self._angles.keys

    @cached_property
    def _dense(self) -> DenseSystem:
        return DenseSystem(self._angles, self._logical)

    @cached_property
    def _system(self) -> System:
        if self._angles.most >= SPARSE_FROM and self.tower.is_sparse:
            with contextlib.suppress(NotSparse):
                return SparseSystem(self._angles, self._logical, {})
        return self._dense

    def exponents(self) -> list[int]:
        """Return log2 of the order of each generator of the logical group."""
        return self._system.image.exponents()

    def physical_exponent(self) -> int:
        """Return log2 of the number of physical gates that preserve the code."""
        return sum(self.level + 1 - len(key) for key in self.keys) - self._system.exponent

    def polynomial(self, coefficients: np.ndarray) -> PhasePolynomial:
        """Return the physical gate with these controlled phases, one for each key."""
        used = np.flatnonzero(coefficients)
        terms = dict(zip((self.keys[j] for j in used.tolist()), coefficients[used].tolist()))
        return PhasePolynomial(self.tower.length, Part.of(terms, 2**self.level))

    def physical_generators(self) -> np.ndarray:
        """Return the physical gates of the generators of the logical group."""
        return self._system.image.rows[:, len(self._system.outputs) :]

    def non_clifford_generators(self) -> np.ndarray:
        """Return those of the physical generators whose logical gate is not a Clifford gate."""
        outputs = self._system.outputs
        values = self._system.image.rows[:, : len(outputs)]
        # A Clifford gate has quarter turns on one qubit, half turns on two, and nothing on more.
        parts = {1: 4, 2: 2}
        steps = [max(2**self.level // parts.get(len(subset), 1), 1) for subset, _ in outputs]
        return self.physical_generators()[(values % np.array(steps, dtype=np.uint64)).any(axis=1)]

    @property
    def identities(self) -> np.ndarray:
        """Rows that generate the physical gates that induce the identity."""
        return self._system.identities

    def logical_generators(self) -> list[PhasePolynomial]:
        """Return the generators of the logical group."""
        outputs, k = self._system.outputs, len(self.tower.logicals)
        values = self._system.image.rows[:, : len(outputs)]
        angles = self._angles.from_phases(self.physical_generators()) * self._angles.signs
        angles &= self._angles.mask
        terms: list[dict[Qubits, int]] = [{} for _ in angles]
        degrees, count = np.array([len(subset) for subset, _ in outputs]), 0
        k2 = len(self.tower.stabilizers)
        for i, j in np.argwhere(values * (degrees == 1)).tolist():
            (generator,), _ = outputs[j]
            terms[i][generator - k2,] = int(values[i, j])
        # The outputs of a degree stand for all its sets, so a gate that is zero on them has no
        # term of that degree. Most generators are Paulis, and need no products at all.
        for degree in range(2, self.level + 1):
            chosen = np.flatnonzero(values[:, degrees == degree].any(axis=1))
            for index, found in self._terms(angles[chosen], degree) if len(chosen) else ():
                terms[chosen[index]] |= found
                count += len(found)
                check_time()
                check_budget(
                    "listing the generators",
                    terms=count // TERMS_COUNTED_AS_ONE,
                    memory=TERM_BYTES * count,
                    seconds=TERM_SECONDS * count,
                )
        return [PhasePolynomial(k, Part.of(found, 2**self.level)) for found in terms]

    def _terms(self, angles: np.ndarray, degree: int) -> Iterator[tuple[int, dict[Qubits, int]]]:
        """Yield, in batches, the logical terms of one degree for each row of signed angles."""
        size, bits = len(self.keys), self.level + 1 - degree
        kind = angles.dtype.type
        planes = [
            gf2.from_array(np.array([row >> kind(b) & kind(1) for b in range(bits)]))
            for row in angles
        ]
        (used,) = gf2.from_array((angles & kind(2**bits - 1)).any(axis=0)[None])
        rows = [row & used for row in self._angles.rows[len(self.tower.stabilizers) :]]
        products = Products(rows, size, "listing the generators")
        lefts = products.singles(range(len(rows)))
        for _ in range(degree - 2):
            lefts = products.keep(products.extend(lefts), distinct=False)
        packed, scale = gf2.pack(rows, size), (-2) ** (degree - 1)
        each = PRODUCT_SECONDS + packed.shape[1] * (WORD_SECONDS + PLANE_SECONDS * (bits - 1))
        batch = BATCH_PRODUCTS // len(rows) + 1
        check_budget(
            "listing the generators", seconds=each * len(angles) * len(lefts) * len(rows) / 2
        )
        for start in range(0, len(lefts), batch):
            sets, words = zip(*lefts[start : start + batch])
            starts = np.array([subset[-1] + 1 for subset in sets], dtype=np.int32)
            weigh = partial(modular.weigh_products, gf2.pack(words, size), starts, packed)
            for index, own in enumerate(planes):
                seconds = each * len(sets) * len(rows)
                sums = run_one(
                    partial(weigh, gf2.pack(own, size)), label="products", seconds=seconds
                )
                left, last = np.nonzero(sums)
                found = zip(left.tolist(), last.tolist(), sums[left, last].tolist())
                yield index, {(*sets[i], j): scale * c for i, j, c in found}

    def _aimed_at(self, terms: Terms) -> System | None:
        try:
            return self._system.aimed_at(terms)
        except NotSparse:
            return self._dense

    def _lighter(self, system: System, wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
        mask, equations = self._angles.mask, len(wanted) - len(self.keys)
        for rows in (system.uniform[:1], system.uniform):
            rest = Echelon(np.array(rows) & mask, equations, self.level).clear(wanted)
            if rest is not None and len(set(rest[: self.tower.length].tolist())) == 1:
                return np.negative(rest) & mask
        if isinstance(self._system, SparseSystem) and len(self.keys) > MOST_LIGHTENED:
            return found
        return lighten(found, self.identities, [*map(len, self.keys)], self.level)

    def solve(self, restricted: PhasePolynomial, light: bool = True) -> PhasePolynomial | None:
        """Return a gate that restricts to a polynomial in all the generators, if there is one.

        Prefer the same gate on every qubit, then on every block, and then a gate of few terms.
        """
        if restricted.odd.terms or restricted.dyadic_level > self.level:
            return None
        scale = 2**self.level // restricted.dyadic.modulus
        terms = {subset: c * scale for subset, c in restricted.dyadic.terms}
        if (system := self._aimed_at(terms)) is None:
            return None
        wanted = system.wanted(terms)
        rest = system.clear(wanted)
        if rest is None or (rest := system.image.clear(rest)) is None:
            return None
        found = np.negative(rest) & self._angles.mask
        gate = self.polynomial(self._lighter(system, wanted, found) if light else found)
        # The equations that were left out hold for every solution or for none.
        restriction = Restriction(self.tower, gate)
        achieved = restriction.whole() if self._logical else restriction.obstruction()
        return gate if achieved == restricted else None
