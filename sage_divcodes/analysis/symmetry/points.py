"""A stabilizer group as a binary code on *points*, which its symmetries permute.

Point q is the X bit of qubit q, and point n + q its Z bit. A *triple* qubit has a third point for
their sum, so that each one-qubit Clifford gate permutes its points; on other qubits only H does.
The graph's vertices are the points, then the qubits, then any hubs, and then words.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.summands import echelon_seconds, linked_classes
from sage_divcodes.analysis.symmetry.graphs import Graph, Permutation, moved
from sage_divcodes.runtime.tasks import check_time


class Component(NamedTuple):
    """A direct summand of the code: its points, and on those a basis and the given rows."""

    points: np.ndarray
    basis: list[int]
    given: list[int]


class Layout:
    """The code that ``rows``, which are words (x | z), span.

    ``colours`` has an entry for each point and then each qubit; symmetries keep them. ``hubs`` are
    sets of vertices that symmetries must permute among themselves.
    """

    def __init__(
        self,
        qubits: int,
        rows: Iterable[int],
        colours: Sequence[int] | None = None,
        triples: Sequence[int] = (),
        hubs: Sequence[Sequence[int]] = (),
    ) -> None:
        n = self.qubits = qubits
        self.triples, self.points = list(triples), 2 * n + len(triples)
        self.paulis = [row for row in dict.fromkeys(rows) if row]
        self.rows = self.on_points(self.paulis)
        self.owners = np.concatenate([np.arange(n), np.arange(n), triples]).astype(np.int64)
        self.degree = self.points + n + len(hubs)
        shades = [0] * self.points + [1] * n if colours is None else colours
        links = np.column_stack([self.owners + self.points, np.arange(self.points)])
        graph = Graph(np.array(shades, dtype=np.int64), links)
        spokes = [(i, vertex) for i, hub in enumerate(hubs) for vertex in hub]
        self.graph = graph.joined([graph.fresh_colour()] * len(hubs), np.array(spokes, dtype=int))

    @classmethod
    def of_permutations(cls, qubits: int, rows: Iterable[int]) -> Layout:
        """Return the layout whose symmetries keep every X bit and Z bit as it is."""
        return cls(qubits, rows, [0] * qubits + [1] * qubits + [2] * qubits)

    def on_points(self, paulis: Sequence[int]) -> list[int]:
        """Return the words on the points for words (x | z)."""
        n = self.qubits
        if not self.triples or not paulis:
            return list(paulis)
        sums = gf2.select_columns([(p ^ p >> n) & gf2.ones(n) for p in paulis], n, self.triples)
        return [p | extra << 2 * n for p, extra in zip(paulis, sums)]

    def on_qubits(self, symmetry: Sequence[int]) -> Permutation:
        """Return the permutation of the qubits that a permutation of the vertices makes."""
        return tuple(v - self.points for v in symmetry[self.points : self.points + self.qubits])

    def graph_of(self, words: Sequence[int]) -> Graph:
        """Return the graph with a vertex for each of these words on the points."""
        return self.graph.with_words(words, np.arange(self.points), self.graph.fresh_colour())

    def setup_seconds(self) -> float:
        """Estimate the time to find the components."""
        return echelon_seconds(len(self.rows), self.points)

    @cached_property
    def basis(self) -> gf2.Basis:
        """The code, in echelon form."""
        return gf2.Basis(self.rows)

    def is_kept_by(self, symmetry: Sequence[int] | np.ndarray) -> bool:
        """Return whether a permutation of the vertices maps the code to itself."""
        check_time()
        images = np.asarray(symmetry[: self.points])
        (moving,) = gf2.from_array((images != np.arange(self.points))[None])
        few = self.rows[:: len(self.rows) // 3 + 1]  # most failures show on these
        return all(
            image in self._given or image in self.basis
            for rows in (few, self.rows)
            for image in moved((row for row in rows if row & moving), images)
        )

    @cached_property
    def _given(self) -> set[int]:
        return set(self.rows)

    @cached_property
    def components(self) -> list[Component]:
        """The finest splitting of the code as a direct sum, which its echelon form shows."""
        classes = linked_classes(self.basis, self.points)
        owners, places = np.zeros((2, self.points), dtype=np.int32)
        for index, points in enumerate(classes):
            owners[points], places[points] = index, np.arange(len(points))
        parts = [Component(np.array(points), [], []) for points in classes]
        for row, local in zip(self.basis, moved(self.basis, places)):
            parts[owners[row.bit_length() - 1]].basis.append(local)
        masks = [gf2.from_support(points) for points in classes]
        given: dict[int, int] = {}  # each piece of a row, with the component that it lies in
        for row in self.rows:
            while row:
                index = owners[row.bit_length() - 1]
                given[row & masks[index]] = index
                row &= ~masks[index]
        for index, local in zip(given.values(), moved(given, places)):
            parts[index].given.append(local)
        # The order fixes the generators that bliss gives: by the last pivot, and idle points last.
        return sorted(parts, key=self._last_pivot)

    def _last_pivot(self, part: Component) -> int:
        if not part.basis:
            return self.points + int(part.points[0])
        return int(part.points[gf2.lowest(part.basis[-1])])
