"""The symmetry group of a layout, and the group of qubit permutations of a code."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry import graphs
from sage_divcodes.analysis.symmetry.graphs import Graph, Permutation
from sage_divcodes.analysis.symmetry.guesses import subgroup_graph
from sage_divcodes.analysis.symmetry.invariants import Invariants
from sage_divcodes.analysis.symmetry.points import Layout
from sage_divcodes.analysis.tower import Tower

QUICK_SECONDS = 0.05


class Symmetry:
    """A group of symmetries of a layout, held as the automorphisms of a graph.

    ``complete`` says that it was proved to be all of them; otherwise it is a subgroup.
    """

    def __init__(self, layout: Layout, graph: Graph, complete: bool) -> None:
        self.layout, self.graph, self.complete = layout, graph, complete

    @cached_property
    def on_vertices(self) -> list[Permutation]:
        """Generators, on the points, qubits and hubs of the layout."""
        return self.graph.generators(self.layout.degree)

    @cached_property
    def generators(self) -> list[Permutation]:
        """Generators, on the qubits: entry q is where qubit q goes."""
        found = dict.fromkeys(map(self.layout.on_qubits, self.on_vertices))
        return [images for images in found if images != tuple(range(len(images)))]

    @cached_property
    def order(self) -> int:
        """The number of elements."""
        return self.graph.order() if vars(self).get("on_vertices", True) else 1

    def orbits(self) -> list[list[int]]:
        """Return the orbits on the qubits, each sorted, in the order of their least qubits."""
        return graphs.orbits(self.generators, self.layout.qubits)

    def stabilizer(self, qubits: Iterable[int]) -> Symmetry:
        """Return the subgroup that fixes each of these qubits. It takes one more run of bliss."""
        vertices = [self.layout.points + qubit for qubit in qubits]
        if all(images[v] == v for images in self.on_vertices for v in vertices):
            return self
        return Symmetry(self.layout, self.graph.fixing(vertices), self.complete)

    def elements(self, most: int) -> np.ndarray | None:
        """Return every permutation of the qubits as a row, or ``None`` past ``most`` of them."""
        return graphs.elements(self.generators, self.layout.qubits, most)


def symmetry_of(layout: Layout, seconds: float) -> Symmetry:
    """Return the whole group if an estimated ``seconds`` of work prove it, and else a subgroup."""
    tried: list[Symmetry] = []

    def accept(graph: Graph) -> bool:
        tried[:] = [Symmetry(layout, graph, True)]
        return all(map(layout.is_kept_by, tried[0].on_vertices))

    affordable = layout.setup_seconds() < seconds
    if affordable and (graph := Invariants(layout, seconds).refine(accept)):
        return tried[0] if tried and tried[0].graph is graph else Symmetry(layout, graph, True)
    found = Symmetry(layout, subgroup_graph(layout, seconds, affordable), False)
    # A subgroup that is as large as a supergroup is the whole group.
    found.complete = bool(tried) and found.order == tried[0].order
    return found


Found = TypeVar("Found", bound=Any)


def kept(code: Tower | Presentation, name: str, seconds: float, find: Callable[[], Found]) -> Found:
    """Return a group that is stored with the code, unless more time might now give a larger one."""
    store = store_of(code)
    if name not in store or (not store[name][1].complete and store[name][0] < seconds):
        store[name] = seconds, find()
    return store[name][1]


class _Store(dict[str, Any]):
    """A cache that a pickle leaves behind."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _Store, ()


def store_of(code: Tower | Presentation) -> dict[str, Any]:
    """Return the place where what is known of a code's symmetries is kept."""
    return vars(code).setdefault("_symmetries", _Store())


def stabilizer_rows(code: Tower | Presentation) -> Sequence[int]:
    """Return the checks as words (x | z), with any dependent ones that the code was given."""
    if isinstance(code, Tower):
        rows = [*code.stabilizers, *(row << code.length for row in code.checks)]
        return rows + list(code.spare_checks)
    n = code.tower.length
    return [p.x | p.z << n for p in code.generators] + list(code.spare_checks)


def permutation_symmetry(code: Tower | Presentation, seconds: float = QUICK_SECONDS) -> Symmetry:
    """Return qubit permutations that keep C2 and C1, or a presentation's stabilizers up to signs.

    ``seconds`` bounds the work, by an estimate that does not read the clock. The answer is kept
    with the code, so a later call is free.

    EXAMPLES::

        >>> from sage_divcodes.analysis.symmetry import permutation_symmetry
        >>> from sage_divcodes.analysis.tower import Tower
        >>> group = permutation_symmetry(Tower(4, (0b1111,), (0b0011,)))
        >>> group.order, group.complete, group.stabilizer([0]).orbits()
        (8, True, [[0], [1], [2, 3]])
    """
    n = code.length if isinstance(code, Tower) else code.tower.length

    def find() -> Symmetry:
        return symmetry_of(Layout.of_permutations(n, stabilizer_rows(code)), seconds)

    return kept(code, "permutation", seconds, find)
