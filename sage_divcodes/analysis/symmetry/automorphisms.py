"""The symmetry group of a layout, and the group of qubit permutations of a code."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Protocol, TypeVar

import numpy as np

from sage_divcodes.analysis.stabilizers import Presentation, length_of, stabilizer_rows
from sage_divcodes.analysis.symmetry import graphs
from sage_divcodes.analysis.symmetry.graphs import Graph, Permutation
from sage_divcodes.analysis.symmetry.guesses import subgroup_graph
from sage_divcodes.analysis.symmetry.invariants import Invariants
from sage_divcodes.analysis.symmetry.points import Layout
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.tasks import OutOfTime, stopping_at, time_left

QUICK_SECONDS = 0.05  # the default allowance for a group
RESERVE = 0.4  # the last seconds before a deadline, which are kept for finding a subgroup


class Symmetry:
    """A group of symmetries of a layout, held as the automorphisms of a graph.

    ``complete`` says that it was proved to be all of them; otherwise it is a subgroup.
    """

    def __init__(self, layout: Layout, graph: Graph, complete: bool) -> None:
        self.layout, self.graph, self.complete = layout, graph, complete

    @classmethod
    def trivial(cls, layout: Layout) -> Symmetry:
        """Return the subgroup that moves nothing, which takes no run of bliss."""
        group = cls(layout, layout.graph.fixing(range(layout.degree)), False)
        group.on_vertices = []
        return group

    @cached_property
    def on_vertices(self) -> list[Permutation]:
        """Generators, on the points, qubits and hubs of the layout."""
        return self.graph.generators(self.layout.degree)

    def with_generators(self) -> Symmetry:
        """Run bliss now, under the present limits, and return this group."""
        _ = self.on_vertices
        return self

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
    """Return the whole group if an estimated ``seconds`` of work prove it, and else a subgroup.

    It is a subgroup too if the work meets a deadline, or ``limits``, that the estimate missed.
    """
    supergroup: Symmetry | None = None

    def accept(graph: Graph) -> bool:
        nonlocal supergroup
        candidate = Symmetry(layout, graph, True)
        keeps = all(map(layout.is_kept_by, candidate.on_vertices))
        supergroup = candidate
        return keeps

    affordable = layout.setup_seconds() < seconds
    proof_ends = time.monotonic() + time_left() - RESERVE
    with contextlib.suppress(OutOfTime, BudgetError), stopping_at(proof_ends):
        if affordable and (graph := Invariants(layout, seconds).refine(accept)):
            known = supergroup if supergroup and supergroup.graph is graph else None
            return (known or Symmetry(layout, graph, True)).with_generators()
    found = Symmetry.trivial(layout)
    with contextlib.suppress(OutOfTime, BudgetError):
        graph = subgroup_graph(layout, seconds, affordable)
        found = Symmetry(layout, graph, False).with_generators()
        # A subgroup that is as large as a supergroup is the whole group.
        found.complete = supergroup is not None and found.order == supergroup.order
    return found


class MaybeComplete(Protocol):
    """A group that says whether it was proved to be all."""

    complete: bool


Found = TypeVar("Found", bound=MaybeComplete)


def kept(code: Tower | Presentation, name: str, seconds: float, find: Callable[[], Found]) -> Found:
    """Return a group that is stored with the code, unless more time might now give a larger one."""
    store = store_of(code)
    allowed, group = store.get(name, (0, None))
    if group is None or (not group.complete and allowed < seconds):
        group = find()
        cut_short = time_left() < RESERVE
        store[name] = 0 if cut_short else seconds, group
    return group


class _Store(dict[str, Any]):
    """A cache that a pickle leaves behind."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _Store, ()


def store_of(code: Tower | Presentation) -> dict[str, Any]:
    """Return the place where what is known of a code's symmetries is kept."""
    return vars(code).setdefault("_symmetries", _Store())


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
    n = length_of(code)

    def find() -> Symmetry:
        return symmetry_of(Layout.of_permutations(n, stabilizer_rows(code)), seconds)

    return kept(code, "permutation", seconds, find)
