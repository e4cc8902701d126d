"""Passing between the layers: the circuits, and what their faults do."""

from __future__ import annotations

import stim

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.circuits import encoders
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.circuits.steps import diagonal_steps, inverse
from sage_divcodes.codes.base import presentation_of, tower_of
from sage_divcodes.codes.classes import StabilizerCode, as_code
from sage_divcodes.factories.verified.statistics import RatesLike, as_rate, as_rates
from sage_divcodes.gates.diagonal import GateLike, polynomial_of
from sage_divcodes.layers.layered_action import LayeredAction
from sage_divcodes.layers.switch_faults import Faults, Radii, Switch, count_faults, single_faults
from sage_divcodes.layers.switch_sampling import (
    ErrorRates,
    error_rates,
    noisy_circuit,
)
from sage_divcodes.runtime.budget import BudgetError


def _radius(code: StabilizerCode) -> int:
    return int(code.minimum_distance() - 1) // 2


class Switching(LayeredAction):
    """The unitary switch, which encodes and decodes the outer layer. It is not fault-tolerant."""

    @staticmethod
    def encoder(code: StabilizerCode, method: str = "gates") -> Circuit:
        """Return a circuit that encodes any code, with its signs and its logical basis.

        This is ``code.encoder(method)``.

        INPUT:

        - ``code`` -- any stabilizer code
        - ``method`` -- ``"gates"``, ``"depth"`` or ``"gaussian"``, as for :meth:`switch_in`

        EXAMPLES::

            >>> LayeredCode.encoder(qcodes.FiveQubitCode(), "gaussian")
            Circuit on 5 qubits: 9 two-qubit gates in depth 5
            >>> LayeredCode.encoder(qcodes.FiveQubitCode())
            Circuit on 5 qubits: 6 two-qubit gates in depth 3
        """
        return as_code(code, "the code").encoder(method)

    def switch_in(self, method: str = "gates") -> Circuit:
        """Return the outer encoder, which takes the inner code on its ``inputs`` into both layers.

        INPUT:

        - ``method`` -- ``"gaussian"`` for plain elimination; or, among the circuits that a seeded
          search finds, ``"gates"`` for the fewest two-qubit gates, ``"depth"`` for the least depth,
          and ``"faults"`` for the fewest unrepaired faults

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> L.switch_in().two_qubit_gates() < L.switch_in("gaussian").two_qubit_gates() / 2
            True
        """
        found, n = self._outer_encoder(method), tower_of(self._outer).length
        return Circuit(n, found.steps, found.inputs, range(n))

    def switch_out(self, method: str = "gates") -> Circuit:
        """Return the inverse of :meth:`switch_in`. The freed qubits hold the outer syndrome.

        INPUT:

        - ``method`` -- the choice of circuit, as for :meth:`switch_in`

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> L.switch_out().outputs() == L.switch_in().inputs()
            True
        """
        return self.switch_in(method).inverse()

    def circuit(self, gate: GateLike, method: str = "gates", *, encode: bool = False) -> Circuit:
        """Return the sequence: switch in, apply a gate that preserves both layers, switch out.

        INPUT:

        - ``gate`` -- a diagonal gate on the outer qubits, or a name for that gate on each of them
        - ``method`` -- the choice of circuit, as for :meth:`switch_in`
        - ``encode`` -- whether the inner encoder comes first and its inverse last, so that the
          circuit is the logical gate on bare qubits

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> L.circuit(gates.transversal("Tdg", 31)).qasm().count("tdg")
            31
        """
        self.logical_action(gate)
        switch = self.switch_in(method)
        before, data = switch._steps, switch._inputs
        if encode:
            inner = self.encoder(self._inner, "gates" if method == "faults" else method)
            placed = (s._replace(qubits=tuple(data[q] for q in s.qubits)) for s in inner._steps)
            before, data = (*placed, *before), tuple(data[q] for q in inner._inputs)
        steps = [*before, *diagonal_steps(polynomial_of(gate, switch._length)), *inverse(before)]
        return Circuit(switch._length, steps, data, data)

    def _outer_encoder(self, method: str) -> encoders.Encoder:
        def unrepaired(found: encoders.Encoder) -> int:
            switch = Switch(found, tower_of(self._outer).length, presentation_of(self._inner))
            return count_faults(switch.round_trip, switch.syndrome_bits).unrepaired

        return encoders.encoder(presentation_of(self._outer), method, unrepaired)

    def _switch(self, method: str) -> Switch:
        found = self._outer_encoder(method)
        return Switch(found, tower_of(self._outer).length, presentation_of(self._inner))

    def faults(self, gate: GateLike | None = None, method: str = "gates") -> Faults:
        """Return the count of the single faults of the switch that correction cannot repair.

        A fault is a flip of a fresh qubit, or a Pauli error on the qubits of a gate just after it.
        At the outer gate it lies on one block of the qubits that the gate's terms join.

        INPUT:

        - ``gate`` -- the outer gate; by default any gate on each qubit separately
        - ``method`` -- the choice of circuit, as for :meth:`switch_in`

        EXAMPLES::

            >>> F = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode()).faults()
            >>> F.gate.unrepaired, F.switch_in.unrepaired > 0
            (0, True)
        """
        supports = []
        if gate is not None:
            self.logical_action(gate)
            supports = polynomial_of(gate, tower_of(self._outer).length).supports()
        switch = self._switch(method)
        try:
            radii = Radii(outer=_radius(self._outer), inner=_radius(self._inner))
        except BudgetError:
            radii = None
        return single_faults(switch, supports, radii)

    def noisy_switch(self, rate: RealLike, method: str = "gates") -> stim.Circuit:
        """Return a ``stim.Circuit`` that switches in and out, with each fault location at ``rate``.

        Its detectors are the outer and then the inner syndrome, measured perfectly at the end. Its
        observables are the logical X's and then the logical Z's.

        INPUT:

        - ``rate`` -- the probability of a fault after each gate and on each fresh qubit
        - ``method`` -- the choice of circuit, as for :meth:`switch_in`

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> noisy = L.noisy_switch(0.001)
            >>> noisy.num_detectors, noisy.num_observables
            (30, 2)
        """
        return noisy_circuit(self._switch(method), as_rate(rate))

    def switch_error_rates(
        self,
        rates: RatesLike,
        shots: IntegerLike = 100000,
        method: str = "gates",
        *,
        seed: IntegerLike = 0,
    ) -> ErrorRates:
        """Return the logical error rates of :meth:`noisy_switch`, by sampling.

        The decoder assumes the likeliest single fault with the syndrome, or else the likeliest
        pair.

        INPUT:

        - ``rates`` -- a physical error rate, or a list of them
        - ``shots`` -- the number of runs at each rate
        - ``method`` -- the choice of circuit, as for :meth:`switch_in`
        - ``seed`` -- the seed of the samples

        EXAMPLES::

            >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
            >>> low, high = L.switch_error_rates([0.0001, 0.003], shots=5000).logical()
            >>> low < high
            True
        """
        physical, count = as_rates(rates), as_int(shots, "shots", 1)
        return error_rates(self._switch(method), physical, count, as_int(seed, "the seed"))
