"""Whether two codes, each taken as a whole, are equivalent: whether a symmetry exchanges them."""

from __future__ import annotations

import functools

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.stabilizers import Presentation, stabilizer_rows
from sage_divcodes.analysis.symmetry.graphs import Graph, Permutation
from sage_divcodes.analysis.symmetry.guesses import subgroup_graph
from sage_divcodes.analysis.symmetry.invariants import Invariants
from sage_divcodes.analysis.symmetry.layered import Layered
from sage_divcodes.analysis.symmetry.stored import css_basis, frame_of, local_gates
from sage_divcodes.runtime.budget import BudgetError

GIVEN_ROWS_FACTOR = (
    4  # the graph of the given rows is the last resort, so it may be this much larger
)


def undecided(seconds: float) -> BudgetError:
    """Return the error for a question that the time did not settle."""
    return BudgetError(
        f"an estimated {seconds:g} s did not list enough light stabilizers to decide whether the "
        "codes are equivalent; raise time_limit"
    )


def is_same_group(first: Presentation, second: Presentation) -> bool:
    """Return whether two codes have the same stabilizers, up to signs."""
    if (first.tower.length, len(first.generators)) != (second.tower.length, len(second.generators)):
        return False
    return not gf2.independent(stabilizer_rows(second), stabilizer_rows(first))


def whole_equivalence(
    first: Presentation, second: Presentation, kind: str, seconds: float
) -> Layered | None:
    """Return a gate of a kind that takes the first stabilizers to the second, up to signs."""
    n, turning = first.tower.length, kind != "permutation"
    if (n, len(first.generators)) != (second.tower.length, len(second.generators)):
        return None
    own, others = stabilizer_rows(first), stabilizer_rows(second)
    if is_same_group(first, second):
        return Layered.uniform(n)
    if not turning and first.is_css() != second.is_css():
        return None
    frame = frame_of(first, turning, seconds).beside(frame_of(second, turning, seconds))
    rows = [
        (row & gf2.ones(n) | row >> n << 2 * n) << offset
        for offset, given in ((0, own), (n, others))
        for row in given
    ]
    places = [*range(n)] * 2 if kind == "transversal" else None
    layout = frame.layout(rows, turning, places, [range(n), range(n, 2 * n)])
    found: list[Permutation] = []

    @functools.cache
    def decides(graph: Graph) -> bool:
        hub = layout.degree - 1
        swaps = [images for images in graph.generators(layout.degree) if images[hub] != hub]
        found.extend(filter(layout.is_kept_by, swaps))
        return bool(found) or not swaps

    # Frames can be compared only if both split all that can be split.
    framed = all(
        code.is_css() or (turning and css_basis(code, 0)) or local_gates(code, seconds)
        for code in (first, second)
    )
    graph = None
    if layout.setup_seconds() < seconds:
        graph = Invariants(layout, seconds).refine(decides)
    if not found:
        decides(graph or subgroup_graph(layout, GIVEN_ROWS_FACTOR * seconds, guess=False))
    if found:
        gate = frame.gate(layout, found[0])
        return Layered((gate.turns[0][:n],), (), np.asarray(gate.images[:n]) - n)
    if graph and framed:
        return None
    raise undecided(seconds)
