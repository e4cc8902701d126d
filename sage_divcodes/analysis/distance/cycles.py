"""When each column meets at most two checks, they are a graph's edges, and a logical is a cycle.

The checks are its vertices, with one more for the boundary. An edge's *tag* says which detectors
meet it, and a cycle is a logical when its tags do not sum to zero.
"""

from __future__ import annotations

import functools
import itertools
import math
import time
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native, sparse
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.packed_columns import Lists, ones_of
from sage_divcodes.analysis.distance.problem import Outcome, Problem, ProofStep
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.spread import part_count
from sage_divcodes.runtime.tasks import OutOfTime, run_tasks

CALL_SECONDS = 2e-5
ENTRY_SECONDS, DERIVED_ENTRY_SECONDS = 3e-10, 3e-9  # to read checks that are at hand, or are not
EDGE_SECONDS = 2e-9  # in the search from one root, for each edge and each machine word of its tag
COUNT_SECONDS, COUNT_ROOT_SECONDS = 3e-6, 1e-7  # in a count, for each edge, and each edge and root


class TaggedGraph(NamedTuple):
    """The ``tagged_graph`` of kernels.h."""

    edges_at: Lists
    ends: np.ndarray
    tags: np.ndarray


class Paths:
    """The shortest paths from a root to one vertex that have one tag."""

    def __init__(self, count: int = 0) -> None:
        self.count = count
        self.last_steps: list[tuple[Paths, int]] = []

    def words(self) -> list[int]:
        """Return the edges of each path."""
        words, waiting = [], [(self, 0)]
        while waiting:
            paths, word = waiting.pop()
            waiting += [(shorter, word | 1 << edge) for shorter, edge in paths.last_steps]
            words += [word] * (not paths.last_steps)
        return words


class Cycles:
    """Breadth-first search, from each of a few vertices that between them meet every logical."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @property
    def planning_seconds(self) -> float:
        """Estimate the time to read the checks as a graph."""
        p = self._problem
        if p.scale > 1:
            return math.inf
        each = ENTRY_SECONDS if p.has_checks or p.light else DERIVED_ENTRY_SECONDS
        return 0 if "_graph" in vars(self) else CALL_SECONDS + each * p.rank * p.length

    @cached_property
    def _graph(self) -> TaggedGraph | None:
        p = self._problem
        checks = p.light[0] if p.light else p.checks()
        if sum(gf2.weights(checks)) > 2 * p.length:
            return None
        vertices, edges = ones_of(checks, p.length)
        if np.bincount(edges, minlength=1).max() > 2:
            return None
        order = np.argsort(edges, kind="stable")
        vertices, edges = vertices[order], edges[order]
        ends = np.full((p.length, 2), len(checks), dtype=np.int32)
        ends[edges, (np.diff(edges, prepend=-1) == 0).astype(int)] = vertices
        edges_at = Lists.of_pairs(ends.ravel(), np.arange(2 * p.length) // 2, len(checks) + 1)
        tags = sparse.transpose(gf2.pack(p.detectors(), p.length))[: p.length]
        return TaggedGraph(edges_at, ends, tags)

    @cached_property
    def _roots(self) -> np.ndarray:
        return native.roots_of_cycles(self._graph)

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan the one step, if the checks are a graph."""
        if self._graph:
            words = 1 + self._graph.tags.shape[1]
            seconds = EDGE_SECONDS * len(self._roots) * self._problem.length * words
            run = functools.partial(self._run, upper, seconds)
            yield ProofStep(CALL_SECONDS + seconds / limits.threads, upper, run)

    def _run(self, bound: int, seconds: float, deadline: float) -> Outcome:
        count = len(self._roots)
        parts = min(count, part_count(seconds))

        def task(i: int, stop: np.ndarray) -> list[int]:
            first, end = count * i // parts, count * (i + 1) // parts
            return native.cycle(self._graph, self._roots, first, end, bound, stop)

        found = run_tasks(task, parts, label="cycles", seconds=seconds, deadline=deadline)
        edges: list[int] = min(filter(None, found), key=len, default=[])
        return Outcome(len(edges) or bound, gf2.from_support(edges))

    def _halves(self, distance: int, deadline: float) -> Iterator[tuple[Paths, Paths, int]]:
        """Yield each lightest logical once, as two paths from its first root, and any edge between.

        A shortcut would split it into two lighter cycles, so both paths are shortest ones.
        """
        assert self._graph
        tags = gf2.unpack(self._graph.tags)
        around: list[list[tuple[int, int]]] = [[] for _ in self._graph.edges_at.starts]
        for edge, (a, b) in enumerate(self._graph.ends.tolist()):
            around[a].append((b, edge))
            around[b] += [(a, edge)] * (a != b)
        for index, root in enumerate(self._roots.tolist()):
            if time.monotonic() > deadline:
                raise OutOfTime
            unseen = set(native.cycle_vertices(self._graph, self._roots, index, distance)) - {root}
            layer = {root: {0: Paths(1)}}
            for _ in range(distance // 2):
                following: dict[int, dict[int, Paths]] = {}
                for a, by_tag in layer.items():
                    for (tag, paths), (b, edge) in itertools.product(by_tag.items(), around[a]):
                        if b in unseen:
                            longer = following.setdefault(b, {}).setdefault(
                                tag ^ tags[edge], Paths()
                            )
                            longer.count += paths.count
                            longer.last_steps.append((paths, edge))
                layer = following
                unseen.difference_update(layer)
            for a, by_tag in layer.items():
                if distance % 2 == 0:
                    yield from ((*pair, 0) for pair in itertools.combinations(by_tag.values(), 2))
                    continue
                for (tag, paths), (b, edge) in itertools.product(by_tag.items(), around[a]):
                    for other_tag, others in layer[b].items() if a <= b and b in layer else ():
                        if tag ^ other_tag != tags[edge]:
                            yield paths, others, 1 << edge

    def count(self, distance: int) -> ProofStep | None:
        """Plan to count the lightest logicals by counting paths."""
        if not self._graph:
            return None

        def run(deadline: float) -> Outcome:
            total = sum(a.count * b.count for a, b, _ in self._halves(distance, deadline))
            return Outcome(distance, logicals=total)

        each = COUNT_SECONDS + COUNT_ROOT_SECONDS * len(self._roots)
        return ProofStep(self._problem.length * each, distance, run)

    def words(self, distance: int, deadline: float) -> list[int]:
        """List the logicals whose weight is the distance."""
        return [
            one | other | edge
            for a, b, edge in self._halves(distance, deadline)
            for one, other in itertools.product(a.words(), b.words())
        ]
