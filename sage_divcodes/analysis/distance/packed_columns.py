"""A problem's columns, packed for the kernels that search sets of them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import Problem
from sage_divcodes.analysis.distance.structure import on_positions
from sage_divcodes.analysis.symmetry import Symmetry
from sage_divcodes.analysis.symmetry.graphs import orbits


class Lists(NamedTuple):
    """The ``lists`` of kernels.h: list i is ``members[starts[i] : starts[i + 1]]``."""

    starts: np.ndarray
    members: np.ndarray

    @classmethod
    def of_pairs(cls, owners: np.ndarray, members: np.ndarray, count: int) -> Lists:
        """Return the lists in which each member belongs to its owner."""
        order = np.argsort(owners, kind="stable")
        starts = np.searchsorted(owners[order], np.arange(count + 1))
        return cls(starts.astype(np.int32), np.append(members[order], 0).astype(np.int32))

    @classmethod
    def of(cls, lists: Sequence[Sequence[int]]) -> Lists:
        """Pack some lists."""
        starts = np.cumsum([0, *map(len, lists)], dtype=np.int32)
        return cls(starts, np.array([*itertools.chain(*lists), 0], dtype=np.int32))

    def row(self, index: int) -> list[int]:
        """Return one list."""
        return self.members[self.starts[index] : self.starts[index + 1]].tolist()


def both_ways(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> tuple[Lists, Lists]:
    """Return the lists of each row and of each column, for a matrix with ones at these places."""
    return Lists.of_pairs(rows, columns, shape[0]), Lists.of_pairs(columns, rows, shape[1])


def ones_of(rows: Sequence[int], length: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the row and the position of each set bit."""
    starts, positions = gf2.supports(rows, length)
    return np.repeat(np.arange(len(rows)), np.diff(starts)), positions


class Packed(NamedTuple):
    """The ``columns`` of kernels.h."""

    data: np.ndarray
    words: int
    copies: np.ndarray
    orbit_ends: np.ndarray


class Columns:
    """The distinct nonzero columns of some checks and the detectors, orbit by orbit.

    A lightest logical holds at most one of any equal columns. ``positions`` lists those of each
    column.
    """

    def __init__(self, problem: Problem, checks: Sequence[int]) -> None:
        self._problem, words = problem, gf2.word_count(len(checks))
        rows = [*checks, *[0] * (64 * words - len(checks)), *problem.detectors()]
        kinds: dict[int, list[int]] = {}
        for position, column in enumerate(gf2.transpose(rows, problem.length)):
            if column:
                kinds.setdefault(column, []).append(position)
        self.count, self.positions, values = len(kinds), list(kinds.values()), list(kinds)
        ends = np.arange(1, self.count + 1, dtype=np.int32)
        if problem.group:
            found = sorted(self.orbits(problem.group), key=len, reverse=True)
            values = [values[j] for orbit in found for j in orbit]
            self.positions, sizes = [kinds[value] for value in values], list(map(len, found))
            ends = np.repeat(np.cumsum(sizes), sizes).astype(np.int32)
        copies = np.array(list(map(len, self.positions)), dtype=np.uint64)
        self.packed = Packed(gf2.pack(values, len(rows)), words, copies, ends)

    def index(self) -> np.ndarray:
        """Return the column at each position, or -1 where it is zero."""
        index = np.full(self._problem.length, -1)
        sizes = list(map(len, self.positions))
        index[list(itertools.chain(*self.positions))] = np.repeat(np.arange(self.count), sizes)
        return index

    def roots(self) -> list[int]:
        """Return the first column of each orbit."""
        return [0, *np.unique(self.packed.orbit_ends)[:-1].tolist()]

    def moves(self, group: Symmetry) -> list[np.ndarray]:
        """Return the generators of a group as permutations of the columns."""
        index, firsts = self.index(), [positions[0] for positions in self.positions]
        return [index[images][firsts] for images in on_positions(group, self._problem)]

    def orbits(self, group: Symmetry) -> list[list[int]]:
        """Return the orbits of a group on the columns."""
        return orbits([move.tolist() for move in self.moves(group)], self.count)

    def word(self, members: Sequence[int]) -> int:
        """Return a logical on these columns, as a sum of rows."""
        return self._problem.from_columns(gf2.from_support(self.positions[j][0] for j in members))

    def words(self, found: np.ndarray) -> Iterator[int]:
        """Yield every logical on the images of some sets of columns, which are an array's rows."""
        moves = self.moves(self._problem.group) if self._problem.group else []
        seen = layer = set(map(tuple, np.sort(found).tolist()))
        while layer and moves:
            sets = np.array(list(layer))
            layer = {tuple(row) for move in moves for row in np.sort(move[sets]).tolist()} - seen
            seen |= layer
        for members in seen:
            for positions in itertools.product(*(self.positions[j] for j in members)):
                yield self._problem.from_columns(gf2.from_support(positions))
