"""The first things to ask of a code: its parameters, an overview, and an encoder."""

from __future__ import annotations

from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.circuits import encoders
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.codes.distance import Distances
from sage_divcodes.codes.overview.result import Overview
from sage_divcodes.codes.overview.schedule import find_facts
from sage_divcodes.codes.results.parameters import Parameters
from sage_divcodes.gates.diagonal import GateLike, as_gate
from sage_divcodes.gates.named import as_level
from sage_divcodes.runtime.budget import positive_number

LONGEST_SECONDS = 10**6  # a longer time limit would overflow the timers


class Summary(Distances):
    """Methods that gather what the others find."""

    def parameters(self) -> Parameters:
        """Return the tuple (n, k, d), which tables and LaTeX set as ``[[n,k,d]]``.

        The distance is exact, and is ``None`` for a code with k = 0. If it is out of reach, this
        raises ``BudgetError``; :meth:`distance_bounds` and :meth:`analyze` then give bounds.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).parameters()
            (31, 5, 3)
        """
        k = self.dimension()
        return Parameters(self.length(), k, self.minimum_distance() if k else None)

    def analyze(
        self,
        gate: GateLike | None = None,
        level: IntegerLike | None = None,
        time_limit: RealLike = 30,
    ) -> Overview:
        """Return an overview: distances, divisibility, logical gates and distillation.

        The topics share the time. A distance that is not settled by then is given as proved
        bounds, and any other topic that was cut short is listed with the reason.

        INPUT:

        - ``gate`` -- a diagonal gate, or a name such as ``"T"`` for that gate on every qubit; the
          overview then gives its logical action, or shows why it has none and what would mend that
        - ``level`` -- the highest level of the Clifford hierarchy for the transversal gates; by
          default 3, or the code's own level if that is higher
        - ``time_limit`` -- seconds for the whole overview

        OUTPUT: an :class:`~sage_divcodes.codes.overview.result.Overview`, which is a table

        EXAMPLES::

            >>> qcodes.FifteenQubitCode().analyze()
            [[15, 1, 3]] CSS code
            distance            3, exact
            X distance          7, exact
            Z distance          3, exact
            coset divisor       8
            uniform level       3: T on every qubit induces Tdg[0]
            ...
              output error      35 p^3 to leading order, under Z errors
              yield exponent    2.465
              threshold         0.1415
        """
        given = None if gate is None else as_gate(gate, self._tower.length)
        seconds = min(positive_number(time_limit, "time_limit"), LONGEST_SECONDS)
        highest = None if level is None else as_level(level)
        return Overview(find_facts(self, given, highest, seconds))

    def encoder(self, method: str = "gates") -> Circuit:
        """Return a Clifford circuit that encodes this code, with its signs and its logical basis.

        The logical qubits enter on the circuit's ``inputs()``, and the others start in ``|0>``.
        The circuit is checked against the code. It is not fault-tolerant.

        INPUT:

        - ``method`` -- ``"gates"`` for the fewest two-qubit gates that a seeded search finds,
          ``"depth"`` for the least depth, or ``"gaussian"`` for plain elimination, which is quick

        EXAMPLES::

            >>> qcodes.FiveQubitCode().encoder()
            Circuit on 5 qubits: 6 two-qubit gates in depth 3
        """
        found, n = encoders.encoder(self._presentation, method), self._tower.length
        return Circuit(n, found.steps, found.inputs, range(n))
