"""Coloured graphs, and their automorphisms by bliss, which igraph carries.

igraph runs Python's signal handlers from inside bliss, and does not survive one that raises: it
gives a ``SystemError``, or before version 1.0 aborts the process. So bliss never runs in the main
thread. A small graph goes to another thread, and a large one to a child process, which can also be
stopped at a limit.
"""

from __future__ import annotations

import functools
import importlib
import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any, TypeVar

import numpy as np

from sage_divcodes._kernels import sparse
from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.forked import call_in_child, call_unsignalled
from sage_divcodes.runtime.tasks import check_time

# Entry i is the image of i.
Permutation = tuple[int, ...]
Answer = TypeVar("Answer")
SPLITTING = "flm"  # bliss's rule for the cell to split: the first largest, most connected one
# On a graph within both these sizes, bliss seldom takes as long as the start of a process.
SMALL_VERTICES, SMALL_EDGES = 3000, 12000
ENTRY_BYTES = 24  # for each image in a generator, while it is turned into a tuple
EDGE_SECONDS = 4e-6  # what bliss takes on a graph with many symmetries


@functools.cache
def _igraph() -> ModuleType:
    """Return igraph's compiled core. The package around it takes a second to load Matplotlib."""
    name, package = "igraph._igraph", importlib.util.find_spec("igraph")
    if package is None:
        raise ImportError("finding a code's symmetries needs igraph; run  pip install igraph")
    spec = importlib.machinery.PathFinder.find_spec(name, package.submodule_search_locations)
    if name not in sys.modules and spec and spec.loader:
        try:
            core = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(core)
            sys.modules[name] = core
        except ImportError:  # some builds find their libraries only through the package
            pass
    return sys.modules.get(name) or importlib.import_module(name)


def incidences(words: Sequence[int], length: int) -> np.ndarray:
    """Return a row (index of a word, position) for each set bit, in order."""
    starts, positions = gf2.supports(words, length)
    return np.column_stack([np.repeat(np.arange(len(words)), np.diff(starts)), positions])


def moved(words: Iterable[int], images: Sequence[int] | np.ndarray) -> list[int]:
    """Return the words, with bit i of each moved to ``images[i]``."""
    return sparse.moved(words, np.ascontiguousarray(images, dtype=np.int32))


def orbits(generators: Iterable[Sequence[int]], degree: int) -> list[list[int]]:
    """Return the orbits, each sorted, in the order of their least points."""
    generators, seen, found = list(generators), [False] * degree, []
    for start in range(degree):
        if not seen[start]:
            seen[start], orbit = True, [start]
            for point in orbit:
                for generator in generators:
                    if not seen[image := generator[point]]:
                        seen[image] = True
                        orbit.append(image)
            found.append(sorted(orbit))
    return found


def elements(
    generators: Sequence[Permutation | np.ndarray] | np.ndarray, degree: int, most: float
) -> np.ndarray | None:
    """Return the group's elements as rows, the identity first, or ``None`` past ``most``."""
    maps = np.array(generators, dtype=np.int32).reshape(len(generators), degree)
    layers = [np.arange(degree, dtype=np.int32)[None]]
    seen = {layers[0].tobytes()}
    while len(layers[-1]):
        fresh = []
        for images in maps:
            check_time()
            for row in images[layers[-1]]:
                if (key := row.tobytes()) not in seen:
                    seen.add(key)
                    fresh.append(key)
            if len(seen) > most:
                return None
        layers.append(np.frombuffer(b"".join(fresh), dtype=np.int32).reshape(-1, degree))
    return np.concatenate(layers)


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph, as a colour for each vertex and a row for each edge."""

    colours: np.ndarray
    edges: np.ndarray

    def fresh_colour(self) -> int:
        """Return a colour above all that are in use."""
        return int(self.colours.max(initial=-1)) + 1

    def joined(self, colours: Sequence[int] | np.ndarray, edges: np.ndarray) -> Graph:
        """Add vertices. Each edge is (a new vertex, counted from 0; any vertex)."""
        offsets = np.array([len(self.colours), 0])
        return Graph(
            np.concatenate([self.colours, np.asarray(colours, dtype=np.int64)]),
            np.concatenate([self.edges, edges.reshape(-1, 2) + offsets]),
        )

    def with_words(
        self, words: Sequence[int], vertices: np.ndarray, colour: int | Sequence[int]
    ) -> Graph:
        """Add a vertex for each word, joined to the ``vertices`` that its bits select."""
        edges = incidences(words, len(vertices))
        edges[:, 1] = vertices[edges[:, 1]]
        return self.joined(np.broadcast_to(colour, len(words)), edges)

    def fixing(self, vertices: Sequence[int]) -> Graph:
        """Give each of these vertices a colour of its own."""
        colours = self.colours.copy()
        colours[list(vertices)] = self.fresh_colour() + np.arange(len(vertices))
        return Graph(colours, self.edges)

    def pieces(self) -> int:
        """Return the number of connected components."""
        return len(
            np.unique(sparse.linked_by_edges(self.edges.astype(np.int64), len(self.colours)))
        )

    def _built(self) -> Any:
        edges = np.ascontiguousarray(self.edges, dtype=np.int64)
        return _igraph().GraphBase(len(self.colours), edges.data)

    def _safely(self, work: Callable[[], Answer]) -> Answer:
        """Run a call of bliss on this graph where no signal reaches it."""
        _igraph()  # loaded here, so that each child need not load it
        if len(self.colours) <= SMALL_VERTICES and len(self.edges) <= SMALL_EDGES:
            return call_unsignalled(work)
        return call_in_child(work, f"the group of a graph on {len(self.colours):,} vertices")

    def generators(self, degree: int) -> list[Permutation]:
        """Return generators of the automorphism group, on the first ``degree`` vertices."""

        def find() -> np.ndarray:
            found = self._built().automorphism_group(sh=SPLITTING, color=self.colours.tolist())
            return np.array([images[:degree] for images in found], dtype=np.int32)

        rows = self._safely(find)
        check_budget("listing the generators of this group", memory=ENTRY_BYTES * rows.size)
        vertices = np.arange(degree).astype(object)  # so that the tuples share their integers
        return [tuple(vertices[row].tolist()) for row in rows]

    def order(self) -> int:
        """Return the number of automorphisms."""

        def count() -> int:
            # igraph reads the count from decimal text, whose length Python may limit.
            digits = getattr(sys, "get_int_max_str_digits", int)()
            allow = getattr(sys, "set_int_max_str_digits", int)
            allow(0)
            try:
                return self._built().count_automorphisms(sh=SPLITTING, color=self.colours.tolist())
            finally:
                allow(digits)

        return self._safely(count)

    def isomorphism(self, other: Graph, degree: int) -> Permutation | None:
        """Return a map onto the other graph, on the first ``degree`` vertices, or ``None``."""
        if self.edges.shape != other.edges.shape or self.colours.shape != other.colours.shape:
            return None

        def match() -> Permutation | None:
            same, images, _ = self._built().isomorphic_bliss(
                other._built(),
                return_mapping_12=True,
                sh1=SPLITTING,
                color1=self.colours.tolist(),
                color2=other.colours.tolist(),
            )
            return tuple(images[:degree]) if same else None

        return self._safely(match)
