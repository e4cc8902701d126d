"""A code's symmetries: its automorphism group, its Clifford gates, and its equivalent codes."""

from __future__ import annotations

from typing import Any

from sage_divcodes.algebra.sagemath import require_gap
from sage_divcodes.algebra.types import PermutationGroup
from sage_divcodes.analysis.symmetry.clifford_symmetries import clifford_gates
from sage_divcodes.analysis.symmetry.equivalence import equivalence
from sage_divcodes.analysis.symmetry.stored import framed_symmetry, operators_of
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.codes.fault_distance import FaultDistances
from sage_divcodes.codes.results.clifford_group import CliffordGroup, circuit_of, sage_group
from sage_divcodes.runtime.budget import BudgetError, limits, positive_number

KINDS = ("transversal", "permutation", "swap-transversal", "fold")


def _as_kind(kind: Any, kinds: tuple[str, ...]) -> str:
    name = kind.strip().lower().replace("_", "-") if isinstance(kind, str) else None
    if name not in kinds:
        raise ValueError(f"kind must be one of {', '.join(map(repr, kinds))}, not {kind!r}")
    return str(name)


def _seconds(time_limit: Any) -> float:
    return limits.seconds / 4 if time_limit is None else positive_number(time_limit, "time_limit")


class Symmetries(FaultDistances):
    """A symmetry maps the stabilizers to themselves up to signs, which a Pauli gate then mends."""

    def permutation_automorphism_group(self, time_limit: Any = None) -> PermutationGroup:
        """Return the group of the permutations of the qubits that preserve the code.

        A permutation counts if it keeps the stabilizers up to signs, so the group does not depend
        on the signs. ``clifford_gates("permutation")`` has the Pauli corrections and the logical
        gates.

        INPUT:

        - ``time_limit`` -- the most work to spend on proving that the group is whole, in
          estimated seconds; by default a quarter of ``limits.seconds``

        OUTPUT: a Sage ``PermutationGroup`` on 0, ..., n - 1, which needs GAP. It is always the
        whole group; if that is out of reach, ``BudgetError`` is raised.

        EXAMPLES::

            >>> G = qcodes.SteaneCode().permutation_automorphism_group()
            >>> G.order(), G.is_simple(), sorted(G.orbit(0))
            (168, True, [0, 1, 2, 3, 4, 5, 6])
        """
        seconds = _seconds(time_limit)
        require_gap("a Sage permutation group")
        _, symmetry = framed_symmetry(self._presentation, False, seconds)
        if not symmetry.complete:
            raise BudgetError(
                f"an estimated {seconds:g} s did not prove the whole automorphism group; raise "
                f"time_limit, or take the subgroup of order {symmetry.order:,} from "
                "clifford_gates('permutation').permutations()"
            )
        return sage_group(symmetry.generators, self._tower.length)

    def clifford_gates(
        self, kind: str = "swap-transversal", time_limit: Any = None
    ) -> CliffordGroup:
        """Return the group of logical Clifford gates that physical gates of one kind induce.

        INPUT:

        - ``kind`` -- one of

          - ``"transversal"``: a Clifford gate on each qubit, not necessarily the same one
          - ``"permutation"``: a permutation of the qubits
          - ``"swap-transversal"``: both together
          - ``"fold"``: all that those and the fold-transversal gates generate. A fold is an
            involution of the qubits that exchanges the X and Z stabilizers, and its gates are
            made of S gates and of CZ gates on its pairs. They couple qubits, so see the group's
            ``fault_distance``.

        - ``time_limit`` -- the most work to spend on proving that the group is whole, in
          estimated seconds; by default a quarter of ``limits.seconds``

        OUTPUT: a ``CliffordGroup``. If the time did not suffice, it is a subgroup, and says so
        when it prints and through ``is_complete``.

        EXAMPLES::

            >>> Q = CSSCode.from_checks(["1111"], ["1111"])
            >>> kinds = ["transversal", "permutation", "swap-transversal", "fold"]
            >>> [Q.clifford_gates(kind).order() for kind in kinds]
            [6, 6, 36, 720]
            >>> qcodes.FiveQubitCode().clifford_gates()
            Group of 6 logical Clifford gates from 360 swap-transversal gates
        """
        name = _as_kind(kind, KINDS)
        gates = clifford_gates(self._presentation, name, seconds := _seconds(time_limit))
        return CliffordGroup(self, name, gates)._made_by(self, "clifford_gates", name, seconds)

    def equivalence(
        self, other: CodeBase, kind: str = "swap-transversal", time_limit: Any = None
    ) -> Circuit | None:
        """Return a circuit that maps this code's space onto another's, or ``None`` if none does.

        The circuit is one-qubit gates, then SWAP gates, and then the Pauli gates that match the
        signs. It need not match the logical bases. If the question cannot be decided in time,
        ``BudgetError`` is raised.

        INPUT:

        - ``other`` -- a code
        - ``kind`` -- the gates allowed: ``"permutation"``, ``"transversal"`` (one-qubit Clifford
          gates), or ``"swap-transversal"`` (both)
        - ``time_limit`` -- as for :meth:`clifford_gates`

        EXAMPLES::

            >>> first, second = StabilizerCode(["ZZI"]), StabilizerCode(["-IXX"])
            >>> import stim
            >>> stim.PauliString("ZZI").after(first.equivalence(second).stim())
            stim.PauliString("-_XX")
            >>> print(first.equivalence(second, "permutation"))
            None
        """
        if not isinstance(other, CodeBase):
            raise TypeError(
                f"other must be a CSSCode or a StabilizerCode, not {type(other).__name__}"
            )
        source, target = self._presentation, other._presentation
        gate = equivalence(source, target, _as_kind(kind, KINDS[:3]), _seconds(time_limit))
        if gate is None:
            return None
        moves, fix, _ = operators_of(source).corrected(gate, onto=operators_of(target))
        return circuit_of(moves + fix, self._tower.length)

    def is_equivalent(
        self, other: CodeBase, kind: str = "swap-transversal", time_limit: Any = None
    ) -> bool:
        """Return whether gates of one kind, with Pauli gates, map this code onto another.

        INPUT:

        - ``other``, ``kind``, ``time_limit`` -- as for :meth:`equivalence`, which returns the map

        EXAMPLES::

            >>> qcodes.ShorCode().is_equivalent(qcodes.SurfaceCode(3))
            False
        """
        return self.equivalence(other, kind, time_limit) is not None
