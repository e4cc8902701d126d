"""A gate on the outer qubits, followed down through both layers."""

from __future__ import annotations

from typing import cast

from sage_divcodes.algebra.values import Immutable
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.codes.logical_action import NotPreservedError, restated
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, brief, polynomial_of


def _through(code: StabilizerCode, gate: GateLike, failure: str) -> DiagonalGate:
    try:
        return cast(DiagonalGate, code.logical_action(gate))
    except NotPreservedError as error:
        raise restated(error, failure) from None


class LayeredAction(Immutable):
    """The two layers, and what a diagonal gate does to each."""

    _outer: StabilizerCode
    _inner: StabilizerCode

    def inner_action(self, gate: GateLike) -> DiagonalGate:
        """Return the gate induced on the inner qubits, or raise ``NotPreservedError``.

        INPUT:

        - ``gate`` -- a diagonal gate on the outer qubits, or a name for that gate on each of them

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> print(L.inner_action(gates.transversal("Tdg", 31)))
            Parity(1/8)[0,1,2,3,4]
        """
        polynomial_of(gate, tower_of(self._outer).length, "the outer code has")
        return _through(self._outer, gate, "the gate does not preserve the outer code")

    def logical_action(self, gate: GateLike) -> DiagonalGate:
        """Return the gate induced on the inner code's logical qubits.

        A ``NotPreservedError`` names the layer that fails, and its witness is words of that layer.

        INPUT:

        - ``gate`` -- a diagonal gate on the outer qubits, or a name for that gate on each of them

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
            >>> print(L.logical_action(gates.transversal("Tdg", 63)))
            T[0]
        """
        induced = self.inner_action(gate)
        failure = (
            f"the gate preserves the outer code, but induces {brief(induced, 40)}, "
            "which does not preserve the inner code"
        )
        return _through(self._inner, induced, failure)

    def is_preserved_by(self, gate: GateLike) -> bool:
        """Return whether a diagonal gate preserves both layers.

        INPUT:

        - ``gate`` -- a diagonal gate on the outer qubits, or a name for that gate on each of them

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> [L.is_preserved_by(gates.transversal(name, 31)) for name in ("T", "sqrtT")]
            [True, False]
        """
        try:
            return self._inner.is_preserved_by(self.inner_action(gate))
        except NotPreservedError:
            return False
