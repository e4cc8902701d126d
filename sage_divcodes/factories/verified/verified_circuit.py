"""The class ``VerifiedCircuit``."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TypeVar

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.circuits.steps import stim_line
from sage_divcodes.factories.verified import export
from sage_divcodes.factories.verified.judge import Judge
from sage_divcodes.factories.verified.kept_rates import KeptRates, sample
from sage_divcodes.factories.verified.proof import FaultProof, Place, places, prove
from sage_divcodes.factories.verified.protocol import Protocol, Timetable
from sage_divcodes.factories.verified.statistics import HIGHEST_RATE, RatesLike, as_rate, as_rates
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.runtime.tasks import keeping_time

V = TypeVar("V", bound="VerifiedCircuit")
QASM_HEADER = ["OPENQASM 3.0;", 'include "stdgates.inc";']


def as_order(order: IntegerLike) -> int:
    """Return the number of faults to be withstood."""
    return as_int(order, "the order", 1, 2)


def as_noise(rate: RealLike, waiting: RealLike) -> tuple[float, float]:
    """Return the probability of a fault at an operation, and that at a wait."""
    chance = 0.0 if rate == 0 else as_rate(rate)
    idle = 0.0 if waiting == 0 else chance * positive_number(waiting, "waiting")
    if not idle <= HIGHEST_RATE:
        raise ValueError(f"waiting times the rate must be at most {HIGHEST_RATE}, not {idle:g}")
    return chance, idle


class VerifiedCircuit(Result):
    """A circuit that prepares a state of a code, in the runs in which no detector fires.

    ``verified_state`` and ``design_factory`` make these. Any two qubits may interact.

    EXAMPLES::

        >>> verified_state(qcodes.SteaneCode(), "0")
        Logical |0> of the [[7, 1]] CSS code: 8 qubits, 11 two-qubit gates, depth ...
    """

    _table: Timetable
    _bare: Protocol
    _judge: Judge
    _name: str

    def __init__(self, protocol: Protocol, bare: Protocol, judge: Judge, name: str) -> None:
        self._set(_table=Timetable(protocol), _bare=bare, _judge=judge, _name=name)

    def _key(self) -> Hashable:
        return self._name, self._table.protocol

    @cached_property
    def _places(self) -> list[Place]:
        return places(self._judge, self._table)

    def _proved(self: V, order: int) -> V:
        """Return the circuit, if listing the faults of its timetable bears out its design."""
        for count in range(1, order + 1):
            if witness := self.faults(count).witness:
                raise RuntimeError(f"the circuit failed its proof, by {witness}; please report it")
        return self

    def length(self) -> Integer:
        """Return the number of qubits, ancillas included.

        EXAMPLES::

            >>> verified_state(qcodes.SteaneCode(), "0").length()
            8
        """
        return ZZ(self._table.length)

    def outputs(self) -> list[Integer]:
        """Return the qubits that hold the state at the end, in the order of the code's qubits.

        EXAMPLES::

            >>> design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).outputs()
            [15, 16, 17, 18, 19, 20, 21]
        """
        return [ZZ(qubit) for qubit in self._table.outputs()]

    def two_qubit_gates(self) -> Integer:
        """Return the number of CX, CY and CZ gates.

        EXAMPLES::

            >>> verified_state(qcodes.SteaneCode(), "+").two_qubit_gates()
            11
        """
        return ZZ(sum(len(step.qubits) - 1 for step in self._table.protocol.steps))

    def depth(self) -> Integer:
        """Return the number of ticks. A reset, a gate, a measurement or the correction takes one.

        EXAMPLES::

            >>> V = verified_state(qcodes.SteaneCode(), "0")
            >>> V.depth() == V.stim_text().count("TICK")
            True
        """
        return ZZ(len(self._table.ticks))

    def detectors(self) -> list[list[Integer]]:
        """Return the results that each detector adds up, by their places in the record.

        A run is kept when each of these sums is even.

        EXAMPLES::

            >>> verified_state(qcodes.SteaneCode(), "0").detectors()
            [[0]]
        """
        return [[ZZ(index) for index in reads] for reads in export.detector_records(self._table)]

    def stim_text(self, p: RealLike = 0, *, waiting: RealLike = 1) -> str:
        """Return the circuit in Stim's text, with ``T`` and ``T_DAG`` as Clifft and Tsim read them.

        It starts from any state, and includes the Pauli corrections. Without noise the results
        that a ``DETECTOR`` names have even parity, and a run is kept when they all do.

        INPUT:

        - ``p`` -- the probability of a flip after a reset or before a measurement, and of a
          depolarizing error after a gate or a correction
        - ``waiting`` -- the probability of a depolarizing error on a qubit that waits for one
          tick, as a multiple of ``p``

        EXAMPLES::

            >>> print(verified_state(qcodes.SteaneCode(), "0").stim_text(0.001))
            # outputs: 0 1 2 3 4 5 6
            ...
            X_ERROR(0.001) 7
            M 7
            DETECTOR rec[-1]
            TICK
        """
        lines = export.stim_lines(self._table, *as_noise(p, waiting))
        return "\n".join([stim_line("# outputs:", self._table.outputs()), *lines]) + "\n"

    def qasm(self) -> str:
        """Return the circuit in OpenQASM 3, with the detectors as comments at its end.

        EXAMPLES::

            >>> print(verified_state(qcodes.SteaneCode(), "0").qasm())
            OPENQASM 3.0;
            ...
            m[0] = measure q[7];
            // discard if m[0]
        """
        table, results = self._table, len(self._table.records())
        lines = [*QASM_HEADER, stim_line("// outputs:", table.outputs())]
        lines.append(f"qubit[{table.length}] q;")
        if results:
            lines.append(f"bit[{results}] m;")
        lines += export.qasm_lines(table)
        lines += [f"// discard if {export.qasm_parity(r)}" for r in export.detector_records(table)]
        return "\n".join(lines) + "\n"

    def faults(self, order: IntegerLike = 1) -> FaultProof:
        """Return what becomes of each fault that ``stim_text`` can have, by listing them all.

        INPUT:

        - ``order`` -- 1 for single faults, or 2 for all pairs of faults at different places

        EXAMPLES::

            >>> verified_state(qcodes.SteaneCode(), "0").faults()
            0 of ... single faults unrepaired, 0 heavy, ... discarded
        """
        with keeping_time("listing the faults"):
            return prove(self._judge, self._places, as_order(order))

    def unverified(self) -> VerifiedCircuit:
        """Return the circuit without its checks and flags, which is not fault-tolerant as a rule.

        EXAMPLES::

            >>> V = verified_state(qcodes.SteaneCode(), "0").unverified()
            >>> V.two_qubit_gates(), V.faults().unrepaired > 0
            (8, True)
        """
        name = self._name.removesuffix(", unverified") + ", unverified"
        bare = VerifiedCircuit(self._bare, self._bare, self._judge, name)
        return bare._made_by(self, "unverified")

    def error_rates(
        self,
        rates: RatesLike,
        shots: IntegerLike = 100000,
        *,
        waiting: RealLike = 1,
        seed: IntegerLike = 0,
    ) -> KeptRates:
        """Return the acceptance and the logical error, sampled under the noise of ``stim_text``.

        The gate is simulated exactly. The output gets perfect minimum-weight decoding.

        INPUT:

        - ``rates`` -- a physical error rate $p$, or a list of them
        - ``shots`` -- the number of runs at each rate, kept or not
        - ``waiting`` -- the error rate of a waiting qubit, as a multiple of $p$
        - ``seed`` -- the seed of the random faults

        EXAMPLES::

            >>> F = design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> round(F.error_rates([0.002, 0.004, 0.008]).exponent())
            2
        """
        physical, count = as_rates(rates), as_int(shots, "shots", 1)
        as_noise(max(physical), waiting)
        start = as_int(seed, "the seed")
        return sample(self._judge, self._places, physical, count, float(waiting), start)

    def __repr__(self) -> str:
        gates = counted(self.two_qubit_gates(), "two-qubit gate")
        return f"{self._name}: {counted(self.length(), 'qubit')}, {gates}, depth {self.depth()}"
