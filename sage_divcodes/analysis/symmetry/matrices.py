"""Groups of matrices over GF(2): small ones by listing, and the rest by GAP."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import require_gap
from sage_divcodes.analysis.symmetry.factorization import ElementStack, Word, keys, spell, undone
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.runtime.forked import interrupted_in_time
from sage_divcodes.runtime.tasks import check_time

MOST_ENTRIES = 2**26  # in all the matrices of a listing
MOST_LISTED = 30000  # elements; a larger group goes to GAP
ATTEMPTS = 6  # to find a word for an element
POINT_SECONDS, POINT_BYTES = 5e-4, 4000  # what GAP takes for each point of an action
FIRST_ORBIT, ORBIT_GROWTH = 64, 8  # orbits are tried up to this size, and then so many times more
SPLITTING_ORBIT = 4096  # once orbits this long are needed, the module is split into summands
MOST_SPLIT = 64  # the largest module worth splitting into summands


class ElementList:
    """The first ``most`` elements or so, those with the fewest of the ``dear`` generators first."""

    def __init__(self, generators: Sequence[np.ndarray], size: int, most: float, dear: int = 0):
        self._generators, most = (
            generators,
            min(most, min(MOST_ENTRIES, limits.memory / 4) / size**2),
        )
        self._blocks = [np.eye(size, dtype=np.uint8)[None]]
        self._parents: dict[bytes, tuple[bytes, int] | None] = {keys(self._blocks[0])[0]: None}
        cheap, done = len(generators) - dear, [0, 0]
        while done[1] < len(self._blocks) and len(self._parents) <= most:
            costly = done[0] == len(self._blocks)
            layer = np.concatenate(self._blocks[done[costly] :])
            done[costly] = len(self._blocks)
            for index in range(cheap, len(generators)) if costly else range(cheap):
                if len(self._parents) <= most:
                    self._extend(layer, index)
        self.whole = len(self._parents) <= most

    def _extend(self, layer: np.ndarray, index: int) -> None:
        check_time()
        size = layer.shape[1]
        images = gf2.product(layer.reshape(-1, size), self._generators[index]).reshape(layer.shape)
        fresh = []
        for place, (key, parent) in enumerate(zip(keys(images), keys(layer))):
            if key not in self._parents:
                self._parents[key] = parent, index
                fresh.append(place)
        if fresh:
            self._blocks.append(images[fresh])

    def __len__(self) -> int:
        return len(self._parents)

    def __iter__(self) -> Iterator[np.ndarray]:
        return itertools.chain.from_iterable(self._blocks)

    def _word(self, key: bytes) -> Word:
        word = []
        while step := self._parents[key]:
            key = step[0]
            word.append(step[1])
        return word[::-1]

    def word(self, matrix: np.ndarray) -> Word | None:
        """Return a word for a listed element, or for a quotient of two."""
        for block in self._blocks[: 1 if self.whole else None]:
            for place, key in enumerate(keys(gf2.product(matrix, block))):
                if key in self._parents:
                    return self._word(key) + undone(self._word(keys(block[place, None])[0]))
        return None

    def pool(self) -> ElementStack:
        """Return the listed elements, and the generators, with their words."""
        matrices, count = np.concatenate(self._blocks), len(self._generators)
        # Half the pool is generators, since a listing may end before it has used them all.
        copies = np.stack(self._generators)[np.arange(len(matrices)) % count]
        return ElementStack(
            np.concatenate([copies, matrices]),
            lambda i: (
                [i % count]
                if i < len(copies)
                else self._word(keys(matrices[i - len(copies), None])[0])
            ),
        )


class _Action:
    """Generators acting on vectors, which are packed in bytes, by a table for each byte."""

    def __init__(self, generators: Sequence[np.ndarray]) -> None:
        size = len(generators[0])
        self.width = (size + 7) // 8
        values = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
        self._tables = [
            [
                np.packbits(gf2.product(values[:, : len(rows)], rows), axis=1, bitorder="little")
                for rows in np.split(matrix, range(8, size, 8))
            ]
            for matrix in generators
        ]

    def images(self, vectors: Sequence[bytes]) -> Iterator[list[bytes]]:
        """Yield the images of the vectors under each generator."""
        array = np.frombuffer(b"".join(vectors), dtype=np.uint8).reshape(-1, self.width)
        for tables in self._tables:
            total = np.zeros_like(array)
            for place, table in enumerate(tables):
                total ^= table[array[:, place]]
            yield total.view(f"V{self.width}").ravel().tolist()

    def orbit(self, vector: int, most: float) -> list[bytes] | None:
        """Return the orbit of a vector, or ``None`` if it has more than ``most`` points."""
        layer = [vector.to_bytes(self.width, "little")]
        seen = dict.fromkeys(layer)
        while layer and len(seen) <= most:
            check_time()
            fresh = dict.fromkeys(itertools.chain.from_iterable(self.images(layer)))
            layer = [point for point in fresh if point not in seen]
            seen.update(fresh)
        return None if layer else list(seen)


def _seeds(generators: Sequence[np.ndarray]) -> list[int]:
    """Return vectors that many generators fix, whose orbits tend to be short, then unit vectors."""
    size, seeds = len(generators[0]), []
    moves = [gf2.from_array((g ^ np.eye(size, dtype=np.uint8)).T) for g in generators]
    for start in range(min(len(moves), 8)):
        conditions: list[int] = []
        for rows in moves[start:] + moves[:start]:
            if len(both := list(gf2.Basis(conditions + rows))) < size:
                conditions = both
        seeds += gf2.kernel(conditions, size)[:4]
    return list(dict.fromkeys(seeds + [1 << i for i in range(size)]))


_SUMMANDS = """rows -> Concatenation(List(
    MTX.Indecomposition(GModuleByMats(List(rows, m -> ImmutableMatrix(2, m * Z(2))), GF(2))),
    summand -> List(summand[1], vector -> List(vector, IntFFE))))"""


def _in_summands(gap: Any, generators: Sequence[np.ndarray]) -> list[int]:
    """Return a basis whose vectors each lie in an indecomposable summand, as its orbit must."""
    matrices = gap.eval(str([matrix.tolist() for matrix in generators]))
    return gf2.from_array(np.array(gap.eval(_SUMMANDS)(matrices).sage(), dtype=np.uint8))


class GapGroup:
    """A matrix group in GAP, as permutations of some orbits of vectors that span the space."""

    def __init__(
        self, generators: Sequence[np.ndarray], what: str, hints: Sequence[int] = ()
    ) -> None:
        self._gap, self._what = require_gap(what), what
        action, size = _Action(generators), len(generators[0])
        self._size = size
        room = min(limits.seconds / POINT_SECONDS, limits.memory / POINT_BYTES)
        points: list[bytes] = []
        span, seeds, most = gf2.Basis(), [*hints, *_seeds(generators)], FIRST_ORBIT
        while len(span) < size:
            if most > ORBIT_GROWTH * room:
                raise BudgetError(
                    f"{what} needs an action on more than {room:,.0f} Pauli operators; "
                    "raise limits.seconds"
                )
            if most == SPLITTING_ORBIT and size <= MOST_SPLIT:
                seeds = [*hints, *_in_summands(self._gap, generators), *seeds]
            failures = 0
            for seed in seeds:
                if seed not in span and failures * most < room:
                    orbit = action.orbit(seed, min(most, room - len(points)))
                    failures += orbit is None
                    points += orbit or []
                    span = gf2.Basis([*span, *(int.from_bytes(p, "little") for p in orbit or [])])
            most *= ORBIT_GROWTH
        self._points, self._index = points, {point: i for i, point in enumerate(points, 1)}
        self._group = self._gap.GroupWithGenerators(self._permutations(action))

    def _permutations(self, action: _Action) -> list[Any]:
        found = ([self._index.get(p, 0) for p in row] for row in action.images(self._points))
        return [self._gap.eval(f"PermList({row})") if all(row) else None for row in found]

    def order(self) -> int:
        """Return the number of elements."""
        with interrupted_in_time(self._what):
            return int(self._group.Size())

    def __contains__(self, matrix: np.ndarray) -> bool:
        (element,) = self._permutations(_Action([matrix]))
        with interrupted_in_time(self._what):
            return element is not None and element in self._group

    def base(self) -> list[tuple[np.ndarray, int]]:
        """Return the points of a base, each with the length of its basic orbit."""
        with interrupted_in_time(self._what):
            chain = self._group.StabChain()
        points = (self._points[int(i) - 1] for i in chain.BaseStabChain())
        vectors = gf2.to_array([int.from_bytes(point, "little") for point in points], self._size)
        return list(zip(vectors, map(int, chain.IndicesStabChain())))


class MatrixGroup:
    """The group of invertible matrices of one size. GAP starts only if it is too large to list.

    Words use few of the last ``dear`` generators. ``hints`` are vectors with short orbits.
    """

    def __init__(
        self, generators: Sequence[np.ndarray], what: str, dear: int = 0, hints: Sequence[int] = ()
    ) -> None:
        self._generators, self._what, self._dear, self._hints = generators, what, dear, hints

    @cached_property
    def _listing(self) -> ElementList:
        return ElementList(self._generators, len(self._generators[0]), MOST_LISTED, self._dear)

    @cached_property
    def _gap(self) -> GapGroup:
        return GapGroup(self._generators, self._what, self._hints)

    def order(self) -> int:
        """Return the number of elements."""
        if not self._generators:
            return 1
        return len(self._listing) if self._listing.whole else self._gap.order()

    def __contains__(self, matrix: np.ndarray) -> bool:
        return self._short_word(matrix) is not None or (self._is_large() and matrix in self._gap)

    def _is_large(self) -> bool:
        return bool(self._generators) and not self._listing.whole

    def _short_word(self, matrix: np.ndarray) -> Word | None:
        if (matrix == np.eye(len(matrix))).all():
            return []
        return self._listing.word(matrix) if self._generators else None

    def word(self, matrix: np.ndarray) -> Word | None:
        """Return a word for a matrix, or ``None`` if it is outside the group."""
        word = self._short_word(matrix)
        if word is not None or not self._is_large() or matrix not in self._gap:
            return word
        size = int(min(2**15, MOST_ENTRIES / 4 / matrix.size))
        for seed in range(ATTEMPTS):
            if word := spell(matrix, self._listing.pool(), self._gap.base(), size, seed):
                return word
        raise BudgetError("the target is in the group, but no product of generators was found")
