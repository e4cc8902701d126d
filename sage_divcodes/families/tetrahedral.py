"""Bombín's tetrahedral colour codes, cut from the body-centred cubic lattice.

The points of that lattice, with coordinates all even or all odd, are the corners of tetrahedra
that fill space. The sum of a point's coordinates, mod 4, is its colour, and each tetrahedron has
one corner of each colour.

1. Keep the points inside a large tetrahedron. Each is a cell of the code, and so an X check.
2. The points on one of its faces all have one colour. Merge them into a single boundary.
3. A qubit is a lattice tetrahedron within the large one, known by its cells and boundaries.
4. An edge of the lattice is a face of the code, and so a Z check, unless both ends are boundaries.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of

Point = tuple[int, ...]
COLOURS = 4


def _depth(point: Point, size: int) -> int:
    """Return how many layers a point is from the nearest face, which is negative outside.

    The four faces are at heights that differ mod 4, so that they get different colours.
    """
    x, y, z = point
    return min(4 * size - (x + y + z), 1 - (x - y - z), 2 - (y - x - z), 3 - (z - x - y))


def _colour(point: Point) -> int:
    return sum(point) % COLOURS


def _tetrahedra_at(point: Point) -> Iterator[list[Point]]:
    """Yield the 24 tetrahedra at a point. Each has two long edges, which cross at right angles."""
    for along, across, third in itertools.permutations(range(3)):
        for forward, side in itertools.product((1, -1), repeat=2):
            steps = [{along: 2 * forward}]
            steps += [{along: forward, across: end, third: side} for end in (1, -1)]
            others = [tuple(x + step.get(i, 0) for i, x in enumerate(point)) for step in steps]
            yield [point, *others]


def TetrahedralCode(d: IntegerLike) -> CSSCode:
    """Return the tetrahedral colour code of odd distance d, on ``(d^3 + d) / 2`` qubits.

    Its X checks are the cells of a lattice in three dimensions, and its Z checks the faces. T on
    some qubits and T† on the rest is a logical T or T†; ``odd_coefficients`` finds such a gate.

    INPUT:

    - ``d`` -- the odd distance, at least 3

    EXAMPLES::

        >>> [qcodes.TetrahedralCode(d).parameters() for d in (3, 5, 7)]
        [(15, 1, 3), (65, 1, 5), (175, 1, 7)]
        >>> Q = qcodes.TetrahedralCode(5)
        >>> Q.logical_action(gates.transversal(Q.odd_coefficients() / 8)).level()
        3
    """
    distance = as_int(d, "the distance", 3)
    if distance % 2 == 0:
        raise ValueError(f"the distance of a tetrahedral colour code is odd, not {distance}")
    length, size = as_length((distance**3 + distance) // 2), (distance - 1) // 2
    box = itertools.product(range(-2, 2 * size + 2), repeat=3)
    cells = [p for p in box if p[0] % 2 == p[1] % 2 == p[2] % 2 and _depth(p, size) > 0]
    inside = set(cells)

    def corner(point: Point) -> Point:
        return point if point in inside else (_colour(point),)

    qubits = {
        tuple(sorted(map(corner, tetrahedron)))
        for cell in cells
        for tetrahedron in _tetrahedra_at(cell)
        if all(_depth(point, size) >= 0 for point in tetrahedron)
    }
    x_checks = dict.fromkeys(cells, 0)
    z_checks: dict[tuple[Point, Point], int] = {}
    for qubit, corners in enumerate(sorted(qubits)):
        for cell in inside.intersection(corners):
            x_checks[cell] |= 1 << qubit
        for edge in itertools.combinations(corners, 2):
            if inside.intersection(edge):
                z_checks[edge] = z_checks.get(edge, 0) | 1 << qubit
    return css_of(Tower.from_checks(length, [*x_checks.values()], [*z_checks.values()]))
