"""A code's symmetries: its automorphism group, its Clifford gates, and its equivalent codes."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

from sage_divcodes.algebra.inputs import RealLike
from sage_divcodes.algebra.sagemath import require_gap
from sage_divcodes.algebra.types import PermutationGroup
from sage_divcodes.analysis.symmetry.automorphisms import RESERVE
from sage_divcodes.analysis.symmetry.by_parts import clifford_gates, equivalence
from sage_divcodes.analysis.symmetry.clifford_symmetries import Gates
from sage_divcodes.analysis.symmetry.layered import Layered
from sage_divcodes.analysis.symmetry.stored import operators_of
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.codes.fault_distance import FaultDistances
from sage_divcodes.codes.results.clifford_group import (
    CliffordGroup,
    circuit_of,
    number_text,
    sage_group,
)
from sage_divcodes.runtime.budget import BudgetError, limits, positive_number
from sage_divcodes.runtime.tasks import GRACE, OutOfTime, keeping_time, stopping_at

KINDS = ("transversal", "permutation", "swap-transversal", "fold")
DEFAULT_SHARE = 1 / 4  # of ``limits.seconds``, when there is no ``time_limit``


def _as_kind(kind: object, kinds: tuple[str, ...]) -> str:
    name = kind.strip().lower().replace("_", "-") if isinstance(kind, str) else None
    if name not in kinds:
        raise ValueError(f"kind must be one of {', '.join(map(repr, kinds))}, not {kind!r}")
    return str(name)


def _seconds(time_limit: RealLike | None) -> float:
    if time_limit is None:
        return DEFAULT_SHARE * limits.seconds
    return positive_number(time_limit, "time_limit")


@contextmanager
def _within(seconds: float, what: str) -> Iterator[None]:
    """Stop work by the clock, should it take much longer than the ``seconds`` of its estimate."""
    try:
        # A time_limit above limits.seconds is the caller's wish, so bliss may have it too.
        with (
            limits(seconds=max(seconds, limits.seconds)),
            stopping_at(time.monotonic() + seconds + GRACE + RESERVE),
        ):
            yield
    except OutOfTime:
        raise BudgetError(f"{what} took longer than {seconds:g} s; raise time_limit") from None


class Symmetries(FaultDistances):
    """A symmetry maps the stabilizers to themselves up to signs, which a Pauli gate then mends."""

    def _gates(self, kind: str, seconds: float) -> Gates:
        # The transversal group needs no proof, so it has all the time there is.
        what = f"finding the {kind} gates"
        with keeping_time(what) if kind == "transversal" else _within(seconds, what):
            return clifford_gates(self._presentation, kind, seconds)

    def permutation_automorphism_group(
        self, time_limit: RealLike | None = None
    ) -> PermutationGroup:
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
        gates = self._gates("permutation", seconds)
        if not gates.complete:
            order = number_text(gates.physical_order())
            raise BudgetError(
                f"an estimated {seconds:g} s did not prove the whole automorphism group; raise "
                f"time_limit, or take the subgroup of order {order} from "
                "clifford_gates('permutation').permutations()"
            )
        return sage_group(gates)

    def clifford_gates(
        self, kind: str = "swap-transversal", time_limit: RealLike | None = None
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
        name, seconds = _as_kind(kind, KINDS), _seconds(time_limit)
        gates = self._gates(name, seconds)
        return CliffordGroup(self, name, gates)._made_by(self, "clifford_gates", name, seconds)

    def _map_onto(self, other: object, kind: str, time_limit: RealLike | None) -> Layered | None:
        if not isinstance(other, CodeBase):
            raise TypeError(
                f"other must be a CSSCode or a StabilizerCode, not {type(other).__name__}"
            )
        name, seconds = _as_kind(kind, KINDS[:3]), _seconds(time_limit)
        with _within(seconds, "deciding whether the codes are equivalent"):
            return equivalence(self._presentation, other._presentation, name, seconds)

    def equivalence(
        self, other: CodeBase, kind: str = "swap-transversal", time_limit: RealLike | None = None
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
        if (gate := self._map_onto(other, kind, time_limit)) is None:
            return None
        source, target = self._presentation, other._presentation
        with keeping_time("finding the Pauli gates that match the signs"):
            moves, fix, _ = operators_of(source).corrected(gate, onto=operators_of(target))
        return circuit_of(moves + fix, self._tower.length)

    def is_equivalent(
        self, other: CodeBase, kind: str = "swap-transversal", time_limit: RealLike | None = None
    ) -> bool:
        """Return whether gates of one kind, with Pauli gates, map this code onto another.

        INPUT:

        - ``other``, ``kind``, ``time_limit`` -- as for :meth:`equivalence`, which returns the map

        EXAMPLES::

            >>> qcodes.ShorCode().is_equivalent(qcodes.SurfaceCode(3))
            False
        """
        return self._map_onto(other, kind, time_limit) is not None
