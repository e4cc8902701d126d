"""Check that a certificate refutes a supposed code. Only integers are used."""

from __future__ import annotations

import functools
import operator
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage_divcodes.atlas.bounds.programmes import (
    ZERO,
    Floor,
    LinearForm,
    Programme,
    Sizes,
    allowed_cells,
    split_programme,
    whole_programme,
)
from sage_divcodes.atlas.bounds.suppositions import Supposed, dimensions
from sage_divcodes.search.messages import JsonList

Multipliers = Sequence[tuple[LinearForm, int]]


class Strike(NamedTuple):
    """The proof that no odd logical word has this weight."""

    weight: int
    multipliers: Multipliers


class Branch(NamedTuple):
    """The proof for a range of dimensions: weights are struck out in turn, and then all fails."""

    sizes: Sizes
    strikes: Sequence[Strike]
    multipliers: Multipliers

    @classmethod
    def from_json(cls, stored: JsonList) -> Branch:
        """Read a branch whose tuples have become lists."""

        def read(multipliers: JsonList) -> Multipliers:
            return [(LinearForm(*row), operator.index(factor)) for row, factor in multipliers]

        sizes, strikes, multipliers = stored
        struck = [Strike(weight, read(own)) for weight, own in strikes]
        return cls(Sizes(*sizes), struck, read(multipliers))


def is_contradiction(programme: Programme, multipliers: Multipliers) -> bool:
    """Return whether a sum of rows, which cannot be negative, is negative on every word."""
    if not any(ZERO in orbit for orbit in programme.orbits):
        return True
    if not multipliers:
        return False
    if any(factor < 0 and not programme.is_equation(row) for row, factor in multipliers):
        return False
    terms = [factor * programme.coefficients(row) for row, factor in multipliers]
    return max(functools.reduce(operator.add, terms)) < 0


def _holds(code: Supposed, floor: Floor, branch: Branch) -> bool:
    struck: set[int] = set()
    for weight, multipliers in branch.strikes:
        cells = allowed_cells(code, floor, struck)
        if not is_contradiction(split_programme(code, cells, branch.sizes, weight), multipliers):
            return False
        struck.add(weight)
    whole = whole_programme(code, allowed_cells(code, floor, struck), branch.sizes)
    return is_contradiction(whole, branch.multipliers)


def refutes(code: Supposed, floor: Floor, branches: Iterable[Branch]) -> bool:
    """Return whether the branches hold, and cover every dimension that the code could have.

    ``floor`` is asked only about codes of a lower level.
    """
    left = set(dimensions(code))
    for branch in branches:
        if not _holds(code, floor, branch):
            return False
        left -= set(range(branch.sizes.least, branch.sizes.most + 1))
    return not left
