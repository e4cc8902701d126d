"""Fold-transversal gates: S and CZ gates along an involution that exchanges X and Z checks.

Conjugate involutions give conjugate gates, so one from each class is enough.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import require_gap
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.symmetry import graphs
from sage_divcodes.analysis.symmetry.automorphisms import Symmetry
from sage_divcodes.analysis.symmetry.layered import IDENTITY, Layered, S
from sage_divcodes.analysis.symmetry.random_elements import order_of, power_of, random_permutations
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.forked import interrupted_in_time
from sage_divcodes.runtime.tasks import check_time

MOST_LISTED = 50000
MOST_ENTRIES = 2**25
# Past these, GAP may take very long over conjugacy classes.
MOST_ORDER, MOST_RADICAL = 10**13, 2**10
SAMPLES = 200


def _one_of_each_class(folds: np.ndarray, generators: np.ndarray) -> list[np.ndarray]:
    index = {fold.tobytes(): i for i, fold in enumerate(folds)}
    conjugations = [
        [index[row.tobytes()] for row in g[folds[:, np.argsort(g)]]] for g in generators
    ]
    return [folds[orbit[0]] for orbit in graphs.orbits(conjugations, len(folds))]


def _by_gap(generators: np.ndarray) -> list[np.ndarray] | None:
    gap = require_gap("finding the folds of a code with so many symmetries")
    group = gap.Group([gap.PermList((images + 1).tolist()) for images in generators])
    degree, quotient = generators.shape[1], group.MaximalAbelianQuotient()
    # There is no fold when no involution of the abelian quotient exchanges X and Z.
    cyclic = quotient.Image().IndependentGeneratorsOfAbelianGroup()
    lifts = (quotient.PreImagesRepresentative(g) for g in cyclic if g.Order() == 2)
    if all(int(gap.OnPoints(1, lift)) <= degree // 2 for lift in lifts):
        return []
    # GAP 4.12 renamed this function, and Sage 9.5 has GAP 4.11.
    renamed = gap.IsBoundGlobal("SolvableRadical")
    radical = gap.eval("SolvableRadical" if renamed else "RadicalGroup")
    if int(group.Size()) > MOST_ORDER or int(radical(group).Size()) > MOST_RADICAL:
        return None
    members = (conjugates.Representative() for conjugates in group.ConjugacyClasses())
    return [np.array(g.ListPerm(degree).sage(), dtype=int) - 1 for g in members if g.Order() == 2]


def _sampled(generators: np.ndarray) -> Iterator[np.ndarray]:
    """Yield the involution among the powers of each of some random elements."""
    elements = random_permutations(list(generators), generators.shape[1], random.Random(0))
    for element in itertools.islice(elements, SAMPLES):
        if (order := order_of(element)) % 2 == 0:
            yield power_of(element, order // 2)


def folds(symmetry: Symmetry) -> tuple[list[np.ndarray], bool]:
    """Return folds of a CSS layout on its qubits, and whether every class of folds has one."""
    n, graph = symmetry.layout.qubits, symmetry.graph
    sides = np.column_stack([np.arange(2 * n) // n, np.arange(2 * n)])
    graph = graph.joined([graph.fresh_colour()] * 2, sides)
    generators = np.array(graph.generators(2 * n), dtype=np.int32).reshape(-1, 2 * n)
    if (generators[:, 0] < n).all():
        return [], True
    most = min(MOST_LISTED, MOST_ENTRIES / n)
    if graph.order() <= most and (rows := graphs.elements(generators, 2 * n, most)) is not None:
        twice = np.take_along_axis(rows, rows[:, :n], axis=1)
        rows = rows[(rows[:, 0] >= n) & (twice == np.arange(n)).all(axis=1)]
        return [row[:n] - n for row in _one_of_each_class(rows, generators)], True
    with interrupted_in_time("finding the folds"):
        classes = _by_gap(generators)
    involutions = _sampled(generators) if classes is None else classes
    found = [row[:n] - n for row in involutions if row[0] >= n]
    if classes is None:  # keep one for each number of fixed qubits
        found = list({np.count_nonzero(row == np.arange(n)): row for row in found}.values())
    return found, classes is not None


def fold_gates(symmetry: Symmetry, involutions: list[np.ndarray]) -> Iterator[Layered]:
    """Yield generators of the diagonal Clifford gates on the pairs of each fold."""
    n, rows = symmetry.layout.qubits, symmetry.layout.paulis
    if not involutions:
        return
    tower = Tower.from_checks(n, [row & gf2.ones(n) for row in rows], [row >> n for row in rows])
    for involution in involutions:
        ansatz = Ansatz(tower, 2, [(q, r) for q, r in enumerate(involution.tolist()) if q < r])
        for row in (*ansatz.physical_generators(), *ansatz.identities):
            check_time()
            terms = list(ansatz.polynomial(row).dyadic.fractions())
            if pairs := [key for key, _ in terms if len(key) == 2]:
                turns, idle = np.full((2, n), IDENTITY, dtype=np.uint8)
                turns[[key[0] for key, phase in terms if phase.denominator == 4]] = S
                yield Layered((turns, idle), (np.array(pairs),), np.arange(n))
