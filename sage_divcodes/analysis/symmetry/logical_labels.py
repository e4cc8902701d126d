"""The logical group of a graph's symmetries, from the graph itself.

The light words of the dual of a layout's code are logical operators. Take a basis of their logical
classes, and join the operators of each class to the graph in a colour of its own. The automorphisms
that are left induce the identity, and a symmetry that induces a given gate is an isomorphism onto
the graph of the images of those classes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry.automorphisms import Symmetry
from sage_divcodes.analysis.symmetry.factorization import inverse
from sage_divcodes.analysis.symmetry.graphs import Graph, Permutation
from sage_divcodes.analysis.symmetry.invariants import Invariants, Source, lister
from sage_divcodes.analysis.symmetry.points import Component


class Labels(Invariants):
    """The labelled graph, for logical operators that are given as words (x | z).

    ``is_trivial`` says whether a symmetry induces the identity. ``graph`` is ``None`` if the
    logical operators could not be listed in an estimated ``seconds``.
    """

    def __init__(
        self,
        symmetry: Symmetry,
        logicals: Sequence[int],
        is_trivial: Callable[[Permutation], bool],
        seconds: float,
    ) -> None:
        layout = symmetry.layout
        self._columns = gf2.transpose(layout.on_points(logicals), layout.points)
        super().__init__(layout, seconds)
        self._bare, self._extra = symmetry.graph, []
        self.graph = self.refine(lambda g: all(map(is_trivial, g.generators(layout.degree))))

    def _sources(self, parts: Sequence[Component]) -> list[Source]:
        most = 4 * self._most  # few of the words enter the graph
        tags = ([self._columns[point] for point in part.points.tolist()] for part in parts)
        return [Source([(p.points, lister(p, True, most, t)) for p, t in zip(parts, tags)])]

    def _is_bare(self, graph: Graph) -> bool:
        return False

    def _graph(self, sources: Sequence[Source]) -> Graph:
        self._classes_met: dict[int, list[tuple[np.ndarray, list[int]]]] = {}
        for source in sources:
            for vertices, listed, words in source.words():
                grouped: dict[int, list[int]] = {}
                for word, tag in zip(words, listed.tags):
                    grouped.setdefault(tag, []).append(word)
                for tag, members in grouped.items():
                    self._classes_met.setdefault(tag, []).append((vertices, members))

        def size(tag: int) -> int:
            return sum(len(words) * words[0].bit_count() for _, words in self._classes_met[tag])

        self._basis = gf2.independent(sorted(self._classes_met, key=size))
        return self._labelled(self._basis)

    def _labelled(self, tags: Sequence[int]) -> Graph:
        """Return the graph with the operators of these classes, each class in its own colour."""
        blocks: dict[int, tuple[np.ndarray, list[int], list[int]]] = {}
        for colour, tag in enumerate(tags, self._bare.fresh_colour()):
            for vertices, members in self._classes_met[tag]:
                _, words, colours = blocks.setdefault(id(vertices), (vertices, [], []))
                words += members
                colours += [colour] * len(members)
        graph = self._bare
        for vertices, words, colours in blocks.values():
            graph = graph.with_words(words, vertices, colours)
        return graph

    def light_classes(self) -> list[int]:
        """Return the tags of some light logical operators, whose orbits are likely to be short."""
        listers = (listed for (source,) in self._sides for listed in source.listers)
        return [tag for listed in listers for tag in listed.tags_of(listed.glimpse())]

    @cached_property
    def kernel_order(self) -> int:
        """The number of symmetries that induce the identity."""
        assert self.graph is not None
        return self.graph.order()

    def candidate(self, matrix: np.ndarray) -> Permutation | None:
        """Return a symmetry that induces the matrix if any does; the caller must check it."""
        assert self.graph is not None
        # A class is a word's values on the logical operators, so it moves by the inverse matrix.
        columns = gf2.from_array(inverse(matrix).T)
        images = [gf2.combine(columns, tag) for tag in self._basis]
        if not all(tag in self._classes_met for tag in images):
            return None
        return self.graph.isomorphism(self._labelled(images), self._layout.degree)
