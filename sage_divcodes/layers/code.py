"""The class ``LayeredCode``."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.values import counted
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import StabilizerCode, as_code
from sage_divcodes.factories.assembly import FactoryRequest
from sage_divcodes.factories.factory import Factory, requested
from sage_divcodes.factories.gadget import Gadget
from sage_divcodes.factories.preparation import as_settings, code_name
from sage_divcodes.factories.verified.states import VerificationSettings
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, polynomial_of
from sage_divcodes.layers.concatenation import concatenate, inner_layer
from sage_divcodes.layers.factoring import outer_layer
from sage_divcodes.layers.switching import Switching
from sage_divcodes.layers.universality import Universality
from sage_divcodes.runtime.tasks import keeping_time


class LayeredCode(Switching):
    """An ``inner`` code whose qubit i is logical qubit i of an ``outer`` code (Section V).

    Either may be any stabilizer code. A gate on the outer qubits induces one on the inner qubits,
    and that one induces a gate on the inner code's logical qubits.

    INPUT:

    - ``outer`` -- a code with one logical qubit for each qubit of the inner code
    - ``inner`` -- a code with at least one logical qubit

    EXAMPLES::

        >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
        >>> L
        [[5, 1]] stabilizer code inside [[31, 5]] CSS code
        >>> print(L.logical_action(gates.transversal("Tdg", 31)))
        T[0]
    """

    def __init__(self, outer: StabilizerCode, inner: StabilizerCode) -> None:
        outer, inner = as_code(outer, "the outer code"), as_code(inner, "the inner code")
        if outer.dimension() != inner.length():
            raise ValueError(
                f"the outer code has {counted(outer.dimension(), 'logical qubit')}, "
                f"but the inner code has length {inner.length()}"
            )
        if not inner.dimension():
            raise ValueError("the inner code has no logical qubits")
        self._set(_outer=outer, _inner=inner)

    @staticmethod
    def factor(
        code: StabilizerCode,
        outer: StabilizerCode | None = None,
        *,
        distance: IntegerLike | None = None,
        seed: IntegerLike = 0,
    ) -> LayeredCode:
        """Return layers whose concatenation is ``code``.

        Without ``outer``, a search gives up as many X-type stabilizers as it can while the outer
        code keeps its distance. Each diagonal gate that preserves the code then preserves both
        layers.

        INPUT:

        - ``code`` -- the code to be split
        - ``outer`` -- a code with some of its stabilizers, if the outer code is known
        - ``distance`` -- the distance that the search must keep, by default that of the code
        - ``seed`` -- the seed of the search

        EXAMPLES::

            >>> pair = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> triorthogonal = pair.concatenated().tower()
            >>> L = LayeredCode.factor(triorthogonal)
            >>> L.outer().dimension(), L.outer().minimum_distance()
            (5, 3)
            >>> L.concatenated() == triorthogonal
            True
            >>> LayeredCode.factor(pair.concatenated(), pair.outer()) == pair
            True
        """
        code = as_code(code, "the code")
        if not code.dimension():
            raise ValueError("the code has no logical qubits")
        if outer is not None and distance is not None:
            raise ValueError("give outer or distance, not both")
        if outer is None:
            least = as_int(code.minimum_distance() if distance is None else distance, "distance", 1)
            with keeping_time("the search for an outer code", "give the outer code"):
                outer = outer_layer(code, least, as_int(seed, "the seed"))
        return LayeredCode(outer, inner_layer(code, as_code(outer, "the outer code")))

    def outer(self) -> StabilizerCode:
        """Return the outer code.

        EXAMPLES::

            >>> LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode()).outer()
            [[31, 5]] CSS code
        """
        return self._outer

    def inner(self) -> StabilizerCode:
        """Return the inner code.

        EXAMPLES::

            >>> LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode()).inner()
            [[5, 1]] stabilizer code
        """
        return self._inner

    @cached_property
    def _concatenated(self) -> StabilizerCode:
        return concatenate(self._outer, self._inner)

    def concatenated(self) -> StabilizerCode:
        """Return both layers as one code: a ``CSSCode`` if they both are.

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
            >>> Q = L.concatenated()
            >>> Q, Q.minimum_distance("Z"), Q.minimum_distance("X")
            ([[63, 1, 3]] CSS code, 3, 15)
        """
        return self._concatenated

    def _requested(
        self, gate: GateLike, settings: VerificationSettings
    ) -> tuple[FactoryRequest, DiagonalGate]:
        self.logical_action(gate)
        layered = tower_of(self._outer).z_logicals
        return requested(self._concatenated, gate, self._inner, settings, layered)

    def factory(
        self,
        gate: GateLike,
        *,
        order: IntegerLike = 1,
        effort: IntegerLike = 1,
        seed: IntegerLike = 0,
    ) -> Factory:
        """Return a fault-tolerant circuit that makes the gate's magic state in the inner code.

        This is :func:`~sage_divcodes.design_factory` from the concatenated code to the inner one.
        The outer code's logical Z operators give it a link, and it looks for a cheaper one too.

        INPUT:

        - ``gate`` -- a phase on each outer qubit, or a name, that preserves both layers
        - ``order``, ``effort``, ``seed`` -- as for :func:`~sage_divcodes.design_factory`

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> F = L.factory("Tdg")
            >>> F.outputs(), F.faults().unrepaired, F.unverified().faults().unrepaired > 0
            ([31, 32, 33, 34, 35], 0, True)
        """
        settings = as_settings(order, effort, seed)
        factory = Factory(*self._requested(gate, settings), code_name(self._inner))
        return factory._made_by(self, "factory", gate, **settings._asdict())

    def gadget(
        self,
        gate: GateLike,
        *,
        order: IntegerLike = 1,
        effort: IntegerLike = 1,
        seed: IntegerLike = 0,
    ) -> Gadget:
        """Return a fault-tolerant gadget that applies the logical gate to a block of inner code.

        This is :func:`~sage_divcodes.design_gadget` for the layers. The inner code must have one
        logical qubit.

        INPUT:

        - ``gate`` -- a phase on each outer qubit, or a name, that preserves both layers
        - ``order``, ``effort``, ``seed`` -- as for :func:`~sage_divcodes.design_factory`

        EXAMPLES::

            >>> L, U = design_layers(qcodes.SteaneCode(), "T")
            >>> L.gadget(U)
            Gadget for T[0] on the [[7, 1]] CSS code: ... qubits
        """
        settings = as_settings(order, effort, seed)
        with keeping_time("designing this gadget"):
            gadget = Gadget(*self._requested(gate, settings), self._inner)
        return gadget._made_by(self, "gadget", gate, **settings._asdict())

    def universality(self, *outer_gates: GateLike) -> Universality:
        """Return the inner code's transversal Clifford gates, and what they make with these gates.

        INPUT:

        - ``outer_gates`` -- diagonal gates on the outer qubits that preserve both layers

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> L.universality(gates.transversal("Tdg", 31))
            Clifford + T on one block; no entangling CNOT or CZ is transversal
        """
        logical = [polynomial_of(self.logical_action(gate)) for gate in outer_gates]
        return Universality(self._inner, logical)._made_by(self, "universality", *outer_gates)

    def _key(self) -> Hashable:
        return self._outer, self._inner

    def __reduce__(self) -> tuple[object, ...]:
        return LayeredCode, (self._outer, self._inner)

    def __repr__(self) -> str:
        return f"{self._inner!r} inside {self._outer!r}"

    def _latex_(self) -> str:
        return rf"{self._inner._latex_()}\text{{ inside }}{self._outer._latex_()}"
