"""The whole group of a layout, from sets of words that every symmetry must keep.

The graph of such words has a group that holds the code's. The two are equal once the words span
the code or its dual, and also as soon as each generator of the graph's group keeps the code.
"""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.symmetry.graphs import EDGE_SECONDS, Graph
from sage_divcodes.analysis.symmetry.points import Component, Layout
from sage_divcodes.analysis.symmetry.words import SMALL, LightWords
from sage_divcodes.runtime.tasks import check_time

MOST_EDGES = 3e6
FEW_EDGES = 20000  # a graph this small is not worth making smaller
FREE_EDGES, EDGES_A_SECOND = 5000, 2e5  # the size of graph that any time allows, and each second
SPARE_SAMPLES = 40  # random checks past the length, so that they all but surely span
MOST_COMMUTING = 40  # the largest dimension of the commuting sets that is worth listing
COMMUTATION_SECONDS = 2e-3  # to find those sets, and for each entry of the checks:
COMMUTATION_ENTRY_SECONDS = 4e-7
ATTEMPT_SECONDS = 2e-3  # to build a graph and test its generators, apart from bliss
SPARE_PIECES = 16  # of a graph, past the components of its code


class Source:
    """Codes that a symmetry may exchange. Words count up to a weight that all have reached."""

    def __init__(self, parts: Sequence[tuple[np.ndarray, LightWords]]) -> None:
        self._parts, self.listers = parts, list(dict.fromkeys(words for _, words in parts))
        self._counted: tuple[float, int] = (-1, 0)

    def _behind(self) -> LightWords:
        return min(self.listers, key=lambda lister: lister.reached)

    def spans(self) -> bool:
        """Return whether there is nothing left to list."""
        return self._behind().reached == math.inf

    @property
    def seconds(self) -> float:
        """The estimated time of the next step."""
        return self._behind().seconds()

    @property
    def edges(self) -> int:
        """The number of set bits in the words that count."""
        if self._counted[0] != (reached := self._behind().reached):
            self._counted = reached, sum(sum(map(int.bit_count, w)) for _, _, w in self.words())
        return self._counted[1]

    def step(self, seconds: float) -> float:
        """Advance the code that is furthest behind, and return the estimated time."""
        return self._behind().step(seconds)

    def words(self) -> Iterator[tuple[np.ndarray, LightWords, list[int]]]:
        """Yield the vertices of each code, its lister, and its words that count."""
        reached = self._behind().reached
        for vertices, lister in self._parts:
            if words := [word for word in lister.words if word.bit_count() <= reached]:
                yield vertices, lister, words


def most_edges(seconds: float) -> float:
    """Return the size of the largest graph that is worth building in this time."""
    return min(MOST_EDGES, FREE_EDGES + EDGES_A_SECOND * seconds)


def lister(
    part: Component, dual: bool, most_bits: float, tags: Sequence[int] | None = None
) -> LightWords:
    """Return the lister of a component or of its dual."""
    n, k = len(part.points), len(part.basis)
    kernel = functools.cache(lambda: gf2.kernel(part.basis, n))
    if dual:
        return LightWords(n, n - k, kernel, lambda: part.given, most_bits, tags)
    return LightWords(n, k, lambda: part.basis, kernel, most_bits, tags)


def alike(layout: Layout) -> list[list[Component]]:
    """Group the components that have the same dimension and the same colours of points."""
    classes: dict[tuple[int, bytes], list[Component]] = {}
    for part in layout.components:
        colours = np.sort(layout.graph.colours[part.points]).tobytes()
        classes.setdefault((len(part.basis), colours), []).append(part)
    return list(classes.values())


def _commutation(layout: Layout, most_bits: float) -> list[Source]:
    """List the sets of qubits on which all stabilizers commute.

    They are a code that no one-qubit gate changes, and a small one for Reed-Muller codes.
    """
    n, rows, rng = layout.qubits, layout.paulis, random.Random(0)
    xs, zs = [row & gf2.ones(n) for row in rows], [row >> n for row in rows]

    def sample() -> int:
        a, b = (gf2.combine(rows, rng.getrandbits(len(rows))) for _ in range(2))
        return (a & b >> n ^ a >> n & b) & gf2.ones(n)

    checks = gf2.Basis(sample() for _ in range(n + SPARE_SAMPLES))
    sets = gf2.kernel(checks, n)
    if not 1 < len(sets) <= MOST_COMMUTING:
        return []
    x_columns, z_columns = gf2.transpose(xs, n), gf2.transpose(zs, n)
    for chosen in sets:  # the checks were sampled, so prove that none is missing
        for x, z in zip(xs, zs):
            if gf2.combine(z_columns, x & chosen) != gf2.combine(x_columns, z & chosen):
                return []
    words = LightWords(n, len(sets), lambda: sets, lambda: list(checks), most_bits)
    return [Source([(layout.points + np.arange(n), words)])]


class Invariants:
    """The listing for one layout, within an estimated ``seconds``."""

    def __init__(self, layout: Layout, seconds: float) -> None:
        self._layout, self._seconds = layout, seconds - layout.setup_seconds()
        self._most, self._classes = most_edges(seconds), alike(layout)
        self._known: dict[tuple[int, ...], LightWords] = {}
        self._sides = [self._sources(parts) for parts in self._classes]
        self._extra: list[Source] | None = None
        colours, first = layout.graph.colours.copy(), layout.graph.fresh_colour()
        for index, parts in enumerate(self._classes):
            colours[np.concatenate([part.points for part in parts])] += first * (index + 1)
        self._bare = Graph(colours, layout.graph.edges)

    def _sources(self, parts: Sequence[Component]) -> list[Source]:
        """Return the sides worth listing of like components; equal ones share a lister."""
        n, k, sources = len(parts[0].points), len(parts[0].basis), []
        for dual in [2 * k > n] if min(k, n - k) <= SMALL else [False, True]:
            keys = [(n, dual, *part.basis) for part in parts]
            for key, part in zip(keys, parts):
                self._known[key] = self._known.get(key) or lister(part, dual, self._most)
            sources.append(Source([(p.points, self._known[key]) for key, p in zip(keys, parts)]))
        return sources

    def _lightest_whole(self) -> list[Source | None]:
        """Return, for each class of components, the smaller of its sides that span."""
        return [
            min((side for side in sides if side.spans()), key=lambda s: s.edges, default=None)
            for sides in self._sides
        ]

    def _partial(self, most: float) -> list[Source]:
        """Return the sources worth a try, none of them with more than ``most`` edges."""
        chosen = list(self._extra or [])
        for sides, whole in zip(self._sides, self._lightest_whole()):
            chosen += [whole] if whole and whole.edges <= most else sides
        return [side for side in chosen if 0 < side.edges <= most]

    def _graph(self, sources: Sequence[Source]) -> Graph:
        graph = self._bare
        for source in sources:
            colour = graph.fresh_colour()
            for vertices, _, words in source.words():
                check_time()
                graph = graph.with_words(words, vertices, colour)
        return graph

    def _next(self) -> Source | None:
        waiting, wanted = [], 0.0
        for sides, whole in zip(self._sides, self._lightest_whole()):
            # When one side spans, a smaller graph is worth a part of what bliss would take on it.
            worth = EDGE_SECONDS * whole.edges / 8 if whole else math.inf
            waiting += [side for side in sides if side.seconds < min(worth, self._seconds)]
            wanted = max(wanted, min(worth, self._seconds))
        n = self._layout.qubits
        cost = COMMUTATION_SECONDS + COMMUTATION_ENTRY_SECONDS * n * len(self._layout.rows) * (
            1 + n / 1000
        )
        if self._extra is None and cost < min([wanted, *(side.seconds for side in waiting)]):
            self._extra = _commutation(self._layout, self._most)
            self._seconds -= cost
        waiting += [side for side in self._extra or [] if side.seconds < wanted]
        return min(waiting, key=lambda side: side.seconds, default=None)

    def _is_bare(self, graph: Graph) -> bool:
        """Return whether the words leave the graph in many more pieces than the code has.

        The group of such a graph is seldom the code's, and is so large that bliss is slow.
        """
        layout = self._layout
        edges = np.delete(graph.edges, slice(layout.points, len(layout.graph.edges)), axis=0)
        return Graph(graph.colours, edges).pieces() > len(layout.components) + SPARE_PIECES

    def refine(self, accept: Callable[[Graph], bool]) -> Graph | None:
        """Return a graph whose words span, or which is accepted; ``None`` if time runs out."""
        tried = {0}

        def attempt(sources: Sequence[Source]) -> Graph | None:
            if (edges := sum(side.edges for side in sources)) in tried:
                return None
            tried.add(edges)
            if self._is_bare(graph := self._graph(sources)):
                return None
            self._seconds -= EDGE_SECONDS * edges
            return graph if accept(graph) else None

        while True:
            check_time()
            source, whole = self._next(), [side for side in self._lightest_whole() if side]
            spanned = len(whole) == len(self._sides)
            sizes = sorted({side.edges for side in self._partial(math.inf)})
            due = math.inf if source is None else source.seconds - ATTEMPT_SECONDS
            if spanned and sum(side.edges for side in whole) <= FEW_EDGES:
                sizes = []
            # Try without the largest sources first, where that makes the graph far smaller.
            for most, larger in zip(sizes, [*sizes[1:], 0 if spanned else math.inf]):
                cheap = larger > max(4 * most, FEW_EDGES / 4) and EDGE_SECONDS * most < due
                if cheap and (graph := attempt(self._partial(most))):
                    return graph
            if source is None:
                return self._graph(whole) if spanned else None
            self._seconds -= source.step(self._seconds)
