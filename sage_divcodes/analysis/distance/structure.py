"""What a code's rows may hide: its symmetries, and checks that are sparse."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import Problem, Rows
from sage_divcodes.analysis.symmetry import Symmetry, permutation_symmetry
from sage_divcodes.analysis.symmetry.graphs import moved
from sage_divcodes.analysis.symmetry.guesses import GIVEN_WEIGHT
from sage_divcodes.analysis.symmetry.words import LightWords
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.tasks import check_time

LOOKS = (0, 0.02, 0.2)  # the effort of each look in turn; the first takes the rows as they come
SPARSE = 12  # rows of at most this mean weight are taken as they come
MOST_LIGHTENED = 128  # rows, that are added to each other to make them lighter
HEAVIEST_GIVEN = 64  # ones for each qubit, in rows whose own symmetries are worth a look
LOOK_SECONDS, LOOK_POSITION_SECONDS = 2e-3, 2e-5  # for a look, and for each position
FIRST_PAIR_SECONDS, LATER_PAIR_SECONDS = 1e-8, 5e-7  # for each pair of positions, by its effort
LIGHTENING_SECONDS = 4e-5  # allowed for each position, to list the light words of sparse rows
EFFORTS_A_LOOK = 4  # a look spends its effort on the group, on a subgroup, and on light words
HEAVIEST_STABILIZER = 24  # a heavier one helps too little to pay for its upkeep


def on_positions(group: Symmetry, problem: Problem) -> list[list[int]]:
    """Return the generators as permutations of a problem's positions."""
    qubits = group.layout.qubits
    blocks = np.arange(0, problem.length, qubits)[:, None]
    return [(blocks + images).ravel().tolist() for images in group.generators]


def sparse_checks(problem: Problem) -> Sequence[int]:
    """Return the lightest checks that are known. They may be dependent."""
    if problem.light:
        return problem.light[0]
    checks = problem.checks()
    if not _is_sparse(checks, problem) and len(checks) <= MOST_LIGHTENED:
        checks = gf2.lighten(checks)
    return [*checks, *problem.spare_checks]


def _trivial_rows(problem: Problem) -> Sequence[int]:
    if problem.light:
        return problem.light[1]
    return [*(problem.trivial() if problem.has_trivial else ()), *problem.spare_trivial]


def light_stabilizers(problem: Problem) -> list[int]:
    """Return the light sets of columns that are known to sum to zero."""
    p, n = problem, problem.length // 3
    rows = [p.as_columns(row) for row in _trivial_rows(p) if p.weight(row) <= HEAVIEST_STABILIZER]
    if p.scale > 1:  # the errors X, Z and Y on one qubit
        rows += [(1 | 1 << n | 1 << 2 * n) << qubit for qubit in range(n)]
    return rows


def _is_sparse(rows: Sequence[int], problem: Problem) -> bool:
    """Return whether rows are light, with none so far above the others as to be a sum of them."""
    weights = sorted(problem.weight(row) for row in rows)
    return not rows or (
        sum(weights) <= SPARSE * len(rows) and weights[-1] <= 2 * weights[len(rows) // 2]
    )


def _light_words(rows: Sequence[int], dual: Rows, length: int, seconds: float) -> list[int]:
    """Return the lightest words of a code that turn up in the time, and rows to complete them."""
    search = LightWords(length, len(rows), lambda: rows, dual, 4 * SPARSE * length)
    while search.seconds() < seconds:
        seconds -= search.step(seconds)
    return [*search.words, *gf2.independent(sorted(rows, key=int.bit_count), search.words)]


def _with_images(rows: Sequence[int], generators: list[list[int]]) -> list[int]:
    """Add the images of light rows, such as the dependent checks that a file left out."""
    found = dict.fromkeys(rows)
    layer = [row for row in rows if row.bit_count() <= 4 * SPARSE]
    while layer:
        check_time()
        images = (word for images in generators for word in moved(layer, images))
        layer = [word for word in dict.fromkeys(images) if word not in found]
        found.update(dict.fromkeys(layer))
        if len(found) > 2 * len(rows):
            return list(rows)
    return list(found)


def _of_given_rows(trivial: Symmetry) -> Symmetry:
    """Return the symmetries of the rows as they were given, unless they are dense."""
    layout = trivial.layout
    mean = sum(gf2.weights(layout.rows)) / layout.qubits  # lighter rows have been tried
    if GIVEN_WEIGHT <= mean <= min(HEAVIEST_GIVEN, layout.qubits / 8):
        with contextlib.suppress(BudgetError):
            return Symmetry(layout, layout.graph_of(layout.rows), False).with_generators()
    return trivial


def look_seconds(problem: Problem, effort: float) -> float:
    """Estimate a look, or return infinity if it has nothing to find."""
    group, n = problem.group, problem.length
    if not problem.code or (
        group and group.complete and _is_sparse(sparse_checks(problem), problem)
    ):
        return math.inf
    pairs = (LATER_PAIR_SECONDS if effort else FIRST_PAIR_SECONDS) * n**2
    return LOOK_SECONDS + EFFORTS_A_LOOK * effort + LOOK_POSITION_SECONDS * n + pairs


def _lighter(
    known: Sequence[int], rows: Sequence[int], dual: Rows, length: int, seconds: float
) -> Sequence[int]:
    """Return light words that span these rows, or the ``known`` ones if they are as light."""
    found = _light_words(rows, dual, length, seconds)
    if known and sum(gf2.weights(found)) * len(known) >= sum(gf2.weights(known)) * len(found):
        return known
    return found


def _lighter_checks(p: Problem, checks: Sequence[int], seconds: float) -> Sequence[int]:
    return _lighter(checks, p.checks(), lambda: [*p.trivial(), *p.logicals], p.length, seconds)


def _lighter_trivial(
    p: Problem, trivial: Sequence[int], checks: Sequence[int], seconds: float
) -> Sequence[int]:
    return _lighter(trivial, p.trivial(), lambda: [*checks, *p.detectors()], p.length, seconds)


def lightening_seconds(problem: Problem) -> float:
    """Estimate ``lighten``, or return infinity if the rows are not sparse enough for it."""
    p = problem
    if p.scale > 1 or not (p.has_checks and p.has_trivial and p.code):
        return math.inf
    if sum(gf2.weights(p.checks())) > 2 * SPARSE * p.rank:
        return math.inf
    return 2 * LIGHTENING_SECONDS * p.length


def lighten(problem: Problem) -> bool:
    """Look for lighter checks behind sparse ones, which may be products of a few of them."""
    p, seconds = problem, LIGHTENING_SECONDS * problem.length
    known = sparse_checks(p)
    if (checks := _lighter_checks(p, known, seconds)) is known:
        return False
    p.light = checks, _lighter_trivial(p, _trivial_rows(p), checks, seconds)
    return True


def look(problem: Problem, seconds: float) -> bool:
    """Look for more structure for an estimated time, and return whether any was found."""
    p, before = problem, problem.group.order if problem.group else 1
    if p.code is None:
        return False
    group = permutation_symmetry(p.code, seconds)
    if not (seconds or group.generators or group.complete):
        group = _of_given_rows(group)
    is_larger = False
    with contextlib.suppress(BudgetError):  # bliss counts a group in a second run
        if is_larger := bool(group.generators) and group.order > before:
            p.group = group
    known = sparse_checks(p), _trivial_rows(p)
    checks, trivial = known
    if p.scale == 1 and not _is_sparse(checks, p):
        checks = _lighter_checks(p, checks, seconds / 2)
    if p.scale == 1 and _is_sparse(checks, p) and not (trivial and _is_sparse(trivial, p)):
        trivial = _lighter_trivial(p, trivial, checks, seconds / 2)
    generators = on_positions(p.group, p) if p.group else []
    p.light = _with_images(checks, generators), _with_images(trivial, generators)
    return is_larger or [*map(set, p.light)] != [*map(set, known)]
