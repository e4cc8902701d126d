"""A local basis in which a code's symmetries permute points, and the way back to gates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.analysis.symmetry.layered import IMAGE, INVERSE, Layered
from sage_divcodes.analysis.symmetry.local import UNITS, LocalGates
from sage_divcodes.analysis.symmetry.points import Layout

# A point reads the bit x, z or x + z of a letter: its *reading* is 1, 2 or 3.
# _READINGS[turn] is what the bits x and z of the turned letter read of the first letter.
_READINGS = np.stack([IMAGE[:, 1] >> i & 1 | (IMAGE[:, 2] >> i & 1) << 1 for i in (0, 1)], axis=1)
_UNDOING = np.zeros((4, 4), dtype=np.uint8)
for _turn in UNITS:
    _UNDOING[tuple(_READINGS[_turn])] = _turn


class LocalBasis(NamedTuple):
    """The change of ``basis``, the qubits that it leaves whole, and whether it makes a CSS code."""

    basis: Layered
    triples: list[int]
    css: bool

    @classmethod
    def of(cls, qubits: int, css: bool, local: LocalGates | None, turning: bool) -> LocalBasis:
        """Return the frame for symmetries with one-qubit gates if ``turning``, or else without."""
        if css or local is None:
            whole = list(range(qubits)) if turning and not css else []
            return cls(Layered.uniform(qubits), whole, css)
        return cls(*local.split()) if turning else cls(local.forced_split(), [], False)

    def beside(self, other: LocalBasis) -> LocalBasis:
        """Return the frame of two codes side by side."""
        n, turns = len(self.basis.images), np.hstack([*self.basis.turns, *other.basis.turns])
        triples = self.triples + [n + qubit for qubit in other.triples]
        return LocalBasis(Layered.local(turns), triples, self.css and other.css)

    def layout(
        self,
        rows: Sequence[int],
        turning: bool,
        places: Sequence[int] | None = None,
        hubs: Sequence[range] = (),
    ) -> Layout:
        """Return the layout of stabilizers (x | z). Only qubits with equal ``places`` may swap."""
        n = len(self.basis.images)
        points = 2 * n + len(self.triples)
        shades = [0] * points if turning else _READINGS[self.basis.turns[0]].T.ravel().tolist()
        colours = shades + [4 + place for place in places or [0] * n]
        spokes = [[points + qubit for qubit in hub] for hub in hubs]
        return Layout(n, self.basis.on_words(rows), colours, self.triples, spokes)

    def restored(self, gate: Layered) -> Layered:
        """Return, in the code's own basis, a gate that is given in the frame."""
        if self.basis.is_permutation():
            return gate
        return self.basis.then(gate).then(self.basis.inverse())

    def gate(self, layout: Layout, symmetry: Sequence[int]) -> Layered:
        """Return the gate of a permutation of a layout's vertices."""
        n, images = layout.qubits, np.asarray(symmetry[: 2 * layout.qubits])
        readings = np.minimum(images // n, 2) + 1
        # Reading the new letter at those two points gives back the old letter.
        turns = INVERSE[_UNDOING[readings[:n], readings[n:]]]
        return self.restored(Layered((turns,), (), layout.owners[images[:n]]))
