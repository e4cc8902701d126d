"""Grow logical rows with a given tensor on the checks of a *host*, which give the distance.

1. Write columns that have the tensor beside the host's. A code is found when k rows, each a row on
   the host beside a sum of the tensor's rows, overlap evenly with one another and with the checks.
2. The rows on the host lie in its *room*: they are orthogonal to every product of fewer checks
   than the level, and to every set of fewer than d columns that no check sees.
3. Given the rows so far, the conditions on the next one are linear. Sample a few, take the one that
   leaves the largest space, and go back when the space no longer reaches all k rows.

With the logical rows of a known code as the room, this finds the tensor inside that code's.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import hosted as kernel
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.congruences import orthogonal_part
from sage_divcodes.optimize.tensors import ColumnCode, row_products

GROWTH_OPERATION_SECONDS = 1e-9  # one of the operations that the kernel counts
MOST_LISTED_DISTANCE = 5  # up to which the unseen sets come from sums of two columns
_NAME_BITS = 64  # a row starts with a word that names its sum of the tensor's rows


class Host(NamedTuple):
    """Checks on ``length`` qubits, and the rows, modulo the checks, that may be logical."""

    length: int
    checks: tuple[int, ...]
    room: tuple[int, ...]

    @classmethod
    def on_checks(cls, length: int, checks: Sequence[int], level: int, unseen_below: int) -> Host:
        """Return the host with all its room, in which no logical row meets an unseen set oddly.

        Those are the sets of fewer than ``unseen_below`` columns; pass 0 if there are none.
        """
        conditions = {word for _, word in row_products(checks, level - 1)}
        conditions.update(_unseen_sets(gf2.transpose(checks, length), unseen_below))
        room = gf2.independent(gf2.kernel(sorted(conditions), length), checks)
        return cls(length, tuple(checks), tuple(room))

    def by_degree(self, coordinates: Sequence[int]) -> Host:
        """Return the host with a basis of its room in order of degree in some coordinates.

        Growth favours the start of the basis, and rows of low degree clash least.
        """
        products = sorted(
            row_products(coordinates, len(coordinates)), key=lambda p: p[0].bit_count()
        )
        monomials = gf2.independent([gf2.ones(self.length), *(word for _, word in products)])
        conditions = gf2.kernel([*self.checks, *self.room], self.length)
        selections = gf2.kernel([gf2.syndrome(monomials, c) for c in conditions], len(monomials))
        room = gf2.independent((gf2.combine(monomials, s) for s in selections), self.checks)
        return self._replace(room=tuple(room))


def _unseen_sets(syndromes: Sequence[int], distance: int) -> Iterator[int]:
    """Yield words that span the sets of fewer than ``distance`` columns with no syndrome."""
    if distance > MOST_LISTED_DISTANCE:
        raise ValueError(f"unseen sets are listed up to distance {MOST_LISTED_DISTANCE}")
    singles = [(syndrome, 1 << place) for place, syndrome in enumerate(syndromes)]
    first_with = {0: 0}
    for syndrome, word in singles if distance > 1 else ():
        if syndrome in first_with:
            yield word ^ first_with[syndrome]
        elif distance > 2:
            first_with[syndrome] = word
    for (a, first), (b, second) in itertools.combinations(singles, 2) if distance > 3 else ():
        if a ^ b in first_with:
            yield first ^ second ^ first_with[a ^ b]
        elif distance > 4:
            first_with[a ^ b] = first ^ second


def grown_rows(
    host: Host, target: ColumnCode, level: int, seconds: float, seed: int, stop: np.ndarray
) -> list[int] | None:
    """Seek logical rows on the host with the tensor of ``target``, which has no checks."""
    k, width = target.k, host.length + target.length
    if k > _NAME_BITS:
        return None
    space = [1 << i | row << host.length + _NAME_BITS for i, row in enumerate(target.rows())]
    space += [row << _NAME_BITS for row in host.room]
    space = orthogonal_part(space, [gf2.ones(width) << _NAME_BITS])
    if len(space) < k:
        return None
    rows = gf2.pack([*(row << _NAME_BITS for row in host.checks), *[0] * k], _NAME_BITS + width)
    budget = seconds / GROWTH_OPERATION_SECONDS
    packed = gf2.pack(space, _NAME_BITS + width)
    if not kernel.grow(rows, packed, level, k, budget, seed % 2**64, stop):
        return None
    named = gf2.Basis(gf2.unpack(rows[-k:]), width=k)
    return [row >> _NAME_BITS & gf2.ones(host.length) for row in named]


def grown_code(
    host: Host, target: ColumnCode, level: int, seconds: float, seed: int, stop: np.ndarray
) -> ColumnCode | None:
    """Return the code of ``grown_rows``, without the qubits that it does not need."""
    if (logicals := grown_rows(host, target, level, seconds, seed, stop)) is None:
        return None
    return ColumnCode.of(Tower(host.length, host.checks, tuple(logicals))).tidied()
