"""Find the certificates, for maintainers: ``make bounds``.

For each cell in turn, the least length that is not yet refuted is attacked.

1. HiGHS, through SciPy, seeks multipliers that make every cell negative by the widest margin.
   They are rounded to integers and given to the checker, so its rounding can only weaken a bound.
2. If that fails for a range of dimensions, the range is halved.
3. If it fails for one dimension, and there is one odd logical, the weights of logical words are
   struck out from the lightest up.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from sage_divcodes.atlas.bounds.certificates import FILE_NAME, file_bytes
from sage_divcodes.atlas.bounds.checker import Branch, Multipliers, Strike, is_contradiction
from sage_divcodes.atlas.bounds.floors import FARTHEST_FOR_ONE, MOST_K, Floors, is_tabulated
from sage_divcodes.atlas.bounds.programmes import (
    Floor,
    Programme,
    Sizes,
    allowed_cells,
    split_programme,
    whole_programme,
)
from sage_divcodes.atlas.bounds.suppositions import CodeKind, Supposed, dimensions

SOLVER_OPTIONS = {
    "presolve": False,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "time_limit": 20,
}
LEAST_MARGIN = 1e-13
PRECISIONS = (16, 28, 44, 60)  # bits of a multiplier; the fewest that pass are kept


def _multipliers(programme: Programme, degree: int) -> Multipliers | None:
    """Return a contradiction among the rows up to a degree, if one is found."""
    rows = list(programme.rows(degree))
    matrix = np.array([programme.coefficients(row) for row in rows]).astype(float)
    used = np.flatnonzero(matrix.any(axis=1))
    rows, matrix = [rows[index] for index in used], matrix[used]
    # Each unknown is measured in the spread of its count in a random code.
    left, right = (table[:, 0].astype(float) for table in programme.tables)
    cells = np.array([left[first] * right[second] for (first, second), *_ in programme.orbits])
    matrix *= np.sqrt(1 + cells * 2.0**programme.sizes.least / (left.sum() * right.sum()))
    row_scales = abs(matrix).max(axis=1)
    matrix /= row_scales[:, None]
    matrix /= abs(matrix).max(axis=0)
    lowest = [-1 if programme.is_equation(row) else 0 for row in rows]
    solved = linprog(
        c=[0] * len(rows) + [-1],
        A_ub=np.vstack([matrix, np.ones(len(cells))]).T,
        b_ub=np.zeros(len(cells)),
        bounds=[(low, 1) for low in (*lowest, 0)],
        method="highs-ds",
        options=SOLVER_OPTIONS,
    )
    if solved.x is None or solved.x[-1] < LEAST_MARGIN:
        return None
    factors = np.maximum(solved.x[:-1], lowest) / row_scales
    for bits in PRECISIONS:
        rounded = np.round(factors * row_scales[factors != 0].max() * 2.0**bits)
        found = [(row, int(factor)) for row, factor in zip(rows, rounded) if factor]
        if is_contradiction(programme, found):
            return found
    return None


def _contradiction(programme: Programme, distance: int) -> Multipliers | None:
    """Try the rows of low degree, and for one dimension more of them."""
    if is_contradiction(programme, []):
        return []
    found = _multipliers(programme, distance + 4)
    if found is None and programme.sizes.least == programme.sizes.most:
        return _multipliers(programme, 3 * distance + 8)
    return found


def _branch(code: Supposed, floor: Floor, sizes: Sizes) -> Branch | None:
    can_split = sizes.least == sizes.most and code.odd_logicals == 1 and code.kind.level == 3
    strikes: list[Strike] = []
    while True:
        cells = allowed_cells(code, floor, {strike.weight for strike in strikes})
        whole = _contradiction(whole_programme(code, cells, sizes), code.distance)
        if whole is not None:
            return Branch(sizes, strikes, whole)
        lightest = min((weight for block, weight in cells if block % 2), default=None)
        if not can_split or lightest is None:
            return None
        split = _contradiction(split_programme(code, cells, sizes, lightest), code.distance)
        if split is None:
            return None
        strikes.append(Strike(lightest, split))


def _branches(code: Supposed, floor: Floor, sizes: list[int]) -> list[Branch] | None:
    if branch := _branch(code, floor, Sizes(sizes[0], sizes[-1])):
        return [branch]
    if len(sizes) == 1:
        return None
    half = len(sizes) // 2
    upper = _branches(code, floor, sizes[half:])
    lower = upper and _branches(code, floor, sizes[:half])
    return lower + upper if lower and upper else None


class Refuter:
    """Raises the floor of one cell after another, and keeps the certificates."""

    def __init__(self) -> None:
        self.floors = Floors()
        self.certificates: dict[Supposed, list[Branch]] = {}
        self._refuted = functools.cache(self._refute)

    def _refute(self, code: Supposed) -> bool:
        if branches := _branches(code, self.floors.length, dimensions(code)):
            self.certificates[code] = branches
            self.floors.add(code)
        return bool(branches)

    def raise_floor(self, kinds: list[CodeKind], k: int, distance: int) -> int:
        """Raise the least of the floors of some kinds as far as it goes, and return it."""
        while True:
            codes = (
                Supposed(kind, self.floors.length(kind, k, distance), k, distance) for kind in kinds
            )
            code = min(codes, key=lambda code: code.length)
            # At level 2 only the full codes are ever asked about.
            if not (self._refuted(code.filled()) or (code.kind.level == 3 and self._refuted(code))):
                return code.length


def _classes() -> Iterator[list[CodeKind]]:
    """Yield the kinds whose least floor is wanted, each after those that it depends on."""
    yield from ([CodeKind(2, turn)] for turn in (0, 1, 3))
    yield [CodeKind(3)]
    for parity in (False, True):
        yield [CodeKind(3, turn, parity) for turn in (1, 3, 5, 7)]


def main() -> None:
    """Fill the table, print it, and write the file."""
    refuter = Refuter()
    for kinds in _classes():
        for k in range(2 if kinds[0].parity else 1, MOST_K + 1):
            distances = [d for d in range(2, FARTHEST_FOR_ONE + 1) if is_tabulated(k, d)]
            floors = [refuter.raise_floor(kinds, k, distance) for distance in distances]
            print(kinds[0], f"k = {k}:", *floors, flush=True)
        Path(__file__).with_name(FILE_NAME).write_bytes(file_bytes(refuter.certificates))


if __name__ == "__main__":
    main()
