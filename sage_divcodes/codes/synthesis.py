"""From a code to its gates: the transversal group, Theorem 5, and Clifford corrections."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from sage_divcodes.algebra.convert import as_blocks, as_int, as_length, to_matrix
from sage_divcodes.algebra.inputs import IntegerLike, QubitsLike
from sage_divcodes.algebra.types import Matrix
from sage_divcodes.analysis import corrections
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.results.constraints import DiagonalConstraints
from sage_divcodes.codes.results.transversal_group import TransversalGroup
from sage_divcodes.codes.symmetry import Symmetries
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, gate_of
from sage_divcodes.gates.named import as_level


class Synthesis(Symmetries):
    """The paper's backward direction: fix the code, and find the gates."""

    def transversal_gates(
        self,
        level: IntegerLike = 3,
        supports: Iterable[QubitsLike] | None = None,
        *,
        blocks: IntegerLike = 1,
    ) -> TransversalGroup:
        """Return the group of logical gates that diagonal gates of at most this level induce.

        INPUT:

        - ``level`` -- the level in the Clifford hierarchy: 2 allows S and CZ, and 3 also T, CS
          and CCZ
        - ``supports`` -- sets of qubits. A physical gate is a phase on each qubit, times any
          controlled phases inside each of these sets.
        - ``blocks`` -- a number of copies of the code, laid out as by :meth:`direct_sum`. The
          copies of a qubit may then interact, and so may all the copies of a set in ``supports``.

        OUTPUT: a ``TransversalGroup``. With several blocks, logical qubit ``i`` of copy ``c`` has
        the number ``c * k + i``.

        EXAMPLES::

            >>> Q = qcodes.MorphedSteaneCode()
            >>> Q.transversal_gates(2)
            Group of 2 logical gates from level-2 transversal gates: Z2
            >>> G = Q.transversal_gates(2, supports=[(3, 4)])
            >>> Q.logical_action(G.realize("S"))
            Diagonal gate on 1 qubit: S[0]
            >>> "CCZ" in qcodes.QuadraticFormCode(4).transversal_gates(3, blocks=3)
            True
        """
        n, copies = self._tower.length, as_int(blocks, "blocks, the number of copies,", 1)
        as_length(n * copies)
        given = [] if supports is None else as_blocks(supports, n, "supports")
        tower = functools.reduce(Tower.direct_sum, [self._tower] * copies)
        sets = given if copies == 1 else given + [(q,) for q in range(n)]
        joined = [tuple(q + c * n for c in range(copies) for q in qubits) for qubits in sets]
        group = TransversalGroup(Ansatz(tower, as_level(level), joined))
        return group._made_by(self, "transversal_gates", level, given, blocks=copies)

    def diagonal_constraints(self, target: GateLike) -> DiagonalConstraints:
        """Return what Theorem 5 requires of any diagonal gate that induces the target.

        INPUT:

        - ``target`` -- a diagonal gate on the logical qubits

        EXAMPLES::

            >>> qcodes.FiveQubitCode().diagonal_constraints("T")
            Diagonal gates that induce T[0]: 32 entries fixed, 0 free
        """
        constraints = DiagonalConstraints(self._tower, self._logical(target))
        return constraints._made_by(self, "diagonal_constraints", target)

    def clifford_correction(
        self, gate: GateLike, target: GateLike | None = None
    ) -> DiagonalGate | None:
        """Return a diagonal Clifford V such that ``gate * V`` preserves the code, or ``None``.

        V is made of powers of S where those suffice, and has CZ gates otherwise.

        INPUT:

        - ``gate`` -- a diagonal gate on the physical qubits
        - ``target`` -- if given, the logical gate that the product must induce exactly

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).clifford_correction("T", target="T")
            Diagonal gate on 15 qubits: Sdg on every qubit
            >>> print(qcodes.SteaneCode().clifford_correction("T"))
            None
        """
        wanted = None if target is None else self._logical(target)
        found = corrections.clifford_correction(self._tower, self._physical(gate), wanted)
        return None if found is None else gate_of(found)

    def triorthogonal_logicals(self) -> Matrix | None:
        """Return X-logicals that make the generator matrix triorthogonal, or ``None``.

        That is: the logicals have odd weight, and the stabilizers and all overlaps of two or
        three rows are even. In this basis, T on every qubit is T on every logical qubit, up to
        Cliffords (Bravyi and Haah).

        EXAMPLES::

            >>> CSSCode.from_generators([], ["11", "01"]).triorthogonal_logicals()
            [0 1]
            [1 0]
        """
        rows = corrections.triorthogonal_logicals(self._tower)
        return None if rows is None else to_matrix(rows, self._tower.length)

    def is_triorthogonal(self) -> bool:
        """Return whether some logical basis makes the generator matrix triorthogonal.

        EXAMPLES::

            >>> [qcodes.QuadraticFormCode(m).is_triorthogonal() for m in (4, 5)]
            [True, False]
        """
        return corrections.triorthogonal_logicals(self._tower) is not None
