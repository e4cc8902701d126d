"""The CSS code behind a code that a Clifford gate on each qubit has disguised.

1. If the generators are those of the CSS code, each has one of two colours, and on any qubit two
   generators have the same letter just when they have the same colour. That takes one pass.
2. Other generators need the algebra of ``local.py``. The code has a CSS form just when some element
   of the algebra projects on a line at every qubit.

Such gates keep the weight of every operator, so the form has the code's distance and enumerators.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import sparse
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.stabilizers import Presentation, stabilizer_rows
from sage_divcodes.analysis.symmetry.layered import INVERSE, Layered
from sage_divcodes.analysis.tower import Tower


class CSSForm(NamedTuple):
    """The one-qubit gates of a ``basis``, and the CSS code that they give, without its signs."""

    basis: Layered
    tower: Tower

    @classmethod
    def of(cls, code: Presentation, basis: Layered) -> CSSForm:
        """Return the form in a basis that makes the code CSS. Its checks are as sparse as given."""
        n, rows = code.tower.length, basis.on_words(stabilizer_rows(code))
        everywhere = gf2.ones(n)
        x_rows = sorted(filter(None, (row & everywhere for row in rows)), key=int.bit_count)
        z_rows = sorted(filter(None, (row >> n for row in rows)), key=int.bit_count)
        return cls(basis, Tower.from_checks(n, x_rows, z_rows))


def two_colouring(code: Presentation) -> Layered | None:
    """Return one-qubit gates that make each generator of X type or of Z type, if any do."""
    n, anywhere = code.tower.length, 0
    # Point (letter - 1) * n + q is a letter on qubit q, and a generator links its points.
    words = [p.x & ~p.z | (p.z & ~p.x) << n | (p.x & p.z) << 2 * n for p in code.generators]
    for word in words:
        anywhere |= word
    used = gf2.to_array([anywhere], 3 * n).reshape(3, n)
    if used.all(axis=0).any():
        return None
    # Take two letters on each qubit, among them those in use. They must get different colours.
    letters = np.argsort(1 - used, axis=0, kind="stable")[:2]
    first, second = sparse.linked_by_words(words, 3 * n)[letters * n + np.arange(n)].astype(
        np.int64
    )
    # Vertex 2c stands for class c with one colour, and 2c + 1 for it with the other.
    edges = np.column_stack(
        [np.append(2 * first, 2 * first + 1), np.append(2 * second + 1, 2 * second)]
    )
    labels = sparse.linked_by_edges(edges, 6 * n)
    if (labels[2 * first] == labels[2 * first + 1]).any():
        return None
    to_x, to_z = np.where(labels[2 * first] < labels[2 * first + 1], letters, letters[::-1]) + 1
    return Layered.local(INVERSE[to_x | to_z << 2])
