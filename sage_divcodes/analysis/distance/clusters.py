"""Grow connected sets of columns along violated checks. The cuts are explained in clusters.c.

1. Start from one column of each orbit of the symmetries.
2. Add a column of a violated check, and branch on which. No proper part of a lightest logical is
   undetected, so every one is reached.
3. Estimate a round by random descents of its tree.

The method is that of Dumer, Kovalev and Pryadko, arXiv:1611.07164.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.packed_columns import Columns, Lists, both_ways, ones_of
from sage_divcodes.analysis.distance.problem import FIND_ONE, Problem
from sage_divcodes.analysis.distance.rounds import Findings, Rounds
from sage_divcodes.analysis.distance.structure import (
    MOST_LIGHTENED,
    SPARSE,
    light_stabilizers,
    sparse_checks,
)
from sage_divcodes.analysis.symmetry import Symmetry
from sage_divcodes.runtime.spread import Parts, elapsed, part_count

MOST_SUBGROUPS = 12  # each takes a run of bliss
SAMPLES = 12  # random descents of a tree
NODES_A_PART = 200  # at the size where the tree is dealt out
TOP_SHARE = 0.03  # of a part's nodes, above that size
SAMPLED_NODE_SECONDS = 1e-5  # a tree with slower nodes is not sampled
FAR_SECONDS = 1e7  # beyond this, an estimate is not worth its samples
ROUND_SECONDS = 5e-5
NODE_SECONDS, NODE_WORD_SECONDS = 6e-8, 4e-9  # for each column of a check, and each machine word
# To build the graph: once; for each column, entry and one of the checks; and each one and check.
SETUP_SECONDS, COLUMN_SECONDS, ENTRY_SECONDS = 6e-4, 5e-6, 3e-9
ONE_SECONDS, ONE_CHECK_SECONDS = 1.5e-7, 2e-11
PAIR_SECONDS = 5e-7  # for each pair of dense checks, to make them lighter


class TannerGraph(NamedTuple):
    """The ``tanner_graph`` of kernels.h."""

    check_columns: Lists
    column_checks: Lists
    stabilizer_columns: Lists
    column_stabilizers: Lists
    openings: Lists
    apart: np.ndarray


class Clusters(Rounds):
    """The method for sparse checks."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._widths: dict[tuple[int, bool], np.ndarray] = {}
        self._subgroups = 0

    @property
    def planning_seconds(self) -> float:
        """Estimate the time to build the Tanner graph and to sample its trees."""
        return 0 if self._widths else self._setup_seconds

    @cached_property
    def _setup_seconds(self) -> float:
        p, ones = self.problem, self.problem.rank * min(self.problem.length / 2, self.problem.size)
        if p.has_checks or p.light:
            ones = sum(gf2.weights(p.light[0] if p.light else p.checks()))
        lightening = (
            PAIR_SECONDS * p.rank**2 * (ones > SPARSE * p.rank and p.rank <= MOST_LIGHTENED)
        )
        layout = p.length * (COLUMN_SECONDS + ENTRY_SECONDS * p.rank)
        lists = ones * (ONE_SECONDS + ONE_CHECK_SECONDS * p.rank)
        return SETUP_SECONDS + lightening + layout + lists

    @cached_property
    def _checks(self) -> Sequence[int]:
        return sparse_checks(self.problem)

    @cached_property
    def columns(self) -> Columns:
        return Columns(self.problem, sorted(self._checks, key=int.bit_count))

    def _stabilizers(self) -> tuple[Lists, Lists]:
        """Return the light sets of columns that sum to zero."""
        p, count = self.problem, self.columns.count
        rows = light_stabilizers(p)
        owners, positions = ones_of(rows, p.length)
        members = self.columns.index()[positions]
        pairs, times = np.unique((owners * count + members)[members >= 0], return_counts=True)
        odd = pairs[times % 2 == 1]
        return both_ways(odd // count, odd % count, (len(rows), count))

    @cached_property
    def _graph(self) -> TannerGraph:
        """The graph with one opening for each orbit, which is all that a count can use."""
        packed, checks = self.columns.packed, max(len(self._checks), 1)
        syndromes = packed.data[:, : packed.words]
        members, owners = ones_of(gf2.unpack(syndromes), checks)
        by_check, by_column = both_ways(owners, members, (checks, self.columns.count))
        near = np.zeros((checks, packed.words), dtype=np.uint64)
        for check in range(checks):
            near[check] = np.bitwise_or.reduce(syndromes[by_check.row(check)], axis=0)
        openings = Lists.of([[root] for root in self.columns.roots()])
        return TannerGraph(by_check, by_column, *self._stabilizers(), openings, ~near)

    def _openings(self, opening: list[int], group: Symmetry) -> Iterator[list[int]]:
        """Refine an opening by the subgroup that fixes its last column, as well as the rest."""
        qubit = self.columns.positions[opening[-1]][0] % group.layout.qubits
        members, syndrome = [j for j in opening if j >= 0], set[int]()
        for j in members:
            syndrome ^= set(self._graph.column_checks.row(j))
        moved = next(len(orbit) for orbit in group.orbits() if qubit in orbit)
        if not syndrome or group.order == moved or self._subgroups == MOST_SUBGROUPS:
            yield opening
            return
        self._subgroups += 1
        subgroup = group.stabilizer([qubit])
        found = self.columns.orbits(subgroup)
        orbit_of = {j: tuple(orbit) for orbit in found for j in orbit}
        closed = {*members, *(~j for j in opening if j < 0)}
        choices = (
            {
                orbit_of[j]: j
                for j in self._graph.check_columns.row(check)
                if j > opening[0] and j not in closed
            }
            for check in sorted(syndrome)
        )
        for orbit, j in sorted(min(choices, key=len).items(), key=lambda item: -len(item[0])):
            yield from self._openings([*opening, j], subgroup)
            opening = [*opening, *(~j for j in orbit)]

    @cached_property
    def _refined(self) -> TannerGraph:
        """The graph with openings that go on while some symmetry fixes their columns."""
        group, roots = self.problem.group, self.columns.roots()
        if not group or len(roots) > 4 * MOST_SUBGROUPS:
            return self._graph
        openings = [opening for root in roots for opening in self._openings([root], group)]
        return self._graph._replace(openings=Lists.of(openings))

    def _shared(self, mode: int) -> tuple[object, TannerGraph]:
        return self.columns.packed, self._refined if mode == FIND_ONE else self._graph

    def _sampled(self, weight: int, mode: int) -> tuple[float, np.ndarray]:
        """Estimate the time on one core, and the nodes of each size."""
        starts = self._graph.check_columns.starts
        check_weight = starts[-1] / (len(starts) - 1)
        each = (NODE_SECONDS + NODE_WORD_SECONDS * self.columns.packed.words) * check_weight
        each *= max(1, starts[-1] / self.columns.count / 3)
        if (key := (weight, mode == FIND_ONE)) not in self._widths:
            below = [self._widths.get((weight - less, key[1])) for less in (1, 2)]
            if far := [w for w in below if w is not None and w.sum() * each > FAR_SECONDS]:
                self._widths[key] = np.append(3 * far[0], np.zeros(weight + 1 - len(far[0])))
            elif each > SAMPLED_NODE_SECONDS:  # the cuts do little on such checks
                sizes = np.arange(weight + 1)
                growth = np.cumprod(starts[-1] / len(starts) / np.maximum(sizes, 1))
                self._widths[key] = growth * (sizes < weight)
            else:
                self._widths[key] = native.cluster_widths(
                    *self._shared(mode), weight, mode, SAMPLES
                )
        return float(each * (self._widths[key].sum() + self.columns.count)), self._widths[key]

    def seconds(self, weight: int, mode: int) -> float:
        return ROUND_SECONDS + elapsed(self._sampled(weight, mode)[0])

    def search(self, weight: int, mode: int) -> Parts[Findings]:
        seconds, widths = self._sampled(weight, mode)
        # Every part walks the top of the tree, so that has to stay small beside one part.
        parts = min(part_count(seconds), 1 + int((TOP_SHARE * widths.sum() / NODES_A_PART) ** 0.5))
        parts = parts if weight > 2 else 1
        wide = np.flatnonzero(widths[:weight] >= NODES_A_PART * parts)
        size = int(wide[0] if len(wide) else widths[:weight].argmax())
        shared = *self._shared(mode), weight, size
        return Parts(
            native.clusters, shared, lambda i: (i, parts, mode), parts, seconds, f"weight {weight}"
        )
