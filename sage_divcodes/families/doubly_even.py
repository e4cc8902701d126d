"""Codes with one logical qubit and a transversal S, which doubling lifts to T."""

from __future__ import annotations

import itertools

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.cyclic import quadratic_residues
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.cyclic_codes import cyclic_tower


def ColorCode(distance: int) -> CSSCode:
    """Return the triangular colour code of odd distance d on the square-octagon lattice.

    It has ``(d^2 + 2d - 1) / 2`` qubits. Its X and Z checks are the faces, of weights 4 and 8.

    INPUT:

    - ``distance`` -- the odd distance d, at least 3

    EXAMPLES::

        >>> Q = qcodes.ColorCode(5)
        >>> Q, Q.minimum_distance(), sorted(row.hamming_weight() for row in Q.x_stabilizers())
        ([[17, 1, 5]] CSS code, 5, [4, 4, 4, 4, 4, 4, 4, 8])
    """
    d = as_int(distance, "the distance", 3)
    if d % 2 == 0:
        raise ValueError(f"the distance of a triangular colour code is odd, not {d}")
    length, side = as_length((d * d + 2 * d - 1) // 2), d - 1
    # Faces are points: squares at odd coordinates, and octagons at even ones. A qubit is the faces
    # that meet at it: four go round each square, and the rest follow the stepped third side.
    squares = [(x, y) for x in range(1, side, 2) for y in range(1, side - x + 1, 2)]
    around = list(itertools.pairwise([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]))
    qubits = [
        [(x, y), *((x + dx, y + dy) for dx, dy in corners)]
        for x, y in squares
        for corners in around
    ]
    steps = [(2 * ((i + 1) // 2), side - 2 * (i // 2)) for i in range(d)]
    qubits += [*map(list, itertools.pairwise(steps)), [steps[0], steps[-1]]]
    faces: dict[tuple[int, int], int] = {}
    for qubit, meeting in enumerate(qubits):
        for x, y in meeting:
            # Each straight side keeps the octagons of one colour, and the two colours differ.
            if (x and y) or x % 4 == 2 or (y and y % 4 == 0):
                faces[x, y] = faces.get((x, y), 0) | 1 << qubit
    checks = tuple(faces.values())
    return css_of(Tower(length, checks, (gf2.ones(length),), 0, checks))


def QuadraticResidueCode(length: int) -> CSSCode:
    """Return the [[p, 1]] code of a binary quadratic-residue code C1 and its even words C2.

    For p = -1 mod 8, C2 is doubly even and C1 is its dual.

    INPUT:

    - ``length`` -- a prime p that is 1 or -1 mod 8

    EXAMPLES::

        >>> Q = qcodes.QuadraticResidueCode(47)
        >>> Q, Q.minimum_distance(), Q.coset_divisor()
        ([[47, 1, 11]] CSS code, 11, 4)
    """
    p = as_length(length)
    if p % 8 not in (1, 7) or not ZZ(p).is_prime():
        raise ValueError(f"the length must be a prime that is 1 or 7 mod 8, not {p}")
    return css_of(cyclic_tower(p, quadratic_residues(p)))
