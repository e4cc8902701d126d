"""The class ``Gadget``, and ``design_gadget``."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction

import stim

from sage_divcodes.algebra.convert import read_word
from sage_divcodes.algebra.inputs import IntegerLike, RealLike, WordLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.circuits.steps import CLIFFORD_PHASES, one_qubit_steps, stim_line
from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.factories import program
from sage_divcodes.factories.assembly import FactoryRequest
from sage_divcodes.factories.factory import Factory, requested
from sage_divcodes.factories.injection import Clifford, Injection, InjectionJudge, resource_code
from sage_divcodes.factories.preparation import as_settings, code_name, made_by
from sage_divcodes.factories.verified import export
from sage_divcodes.factories.verified.proof import FaultProof, joined, places, prove
from sage_divcodes.factories.verified.protocol import Timetable
from sage_divcodes.factories.verified.verified_circuit import QASM_HEADER, as_noise, as_order
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, brief, gate_of, polynomial_of
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.tasks import keeping_time


def _clifford(code: StabilizerCode, phase: Fraction, permuting: bool) -> Clifford | None:
    """Return one-qubit gates, and a permutation if allowed, that make a logical phase gate."""
    images = list(range(code.length()))
    if not phase:
        return Clifford((), tuple(images))
    if phase not in CLIFFORD_PHASES:
        return None
    try:
        group = code.clifford_gates("swap-transversal" if permuting else "transversal")
    except BudgetError:
        return None
    if (target := f"{CLIFFORD_PHASES[phase]} 0") not in group:
        return None
    tableau = stim.Tableau.from_circuit(group.realize(target).stim())
    steps = []
    for qubit in range(len(images)):
        outputs = tableau.x_output(qubit), tableau.z_output(qubit)
        (images[qubit],) = outputs[0].pauli_indices()
        xs, zs = ([p.sign * stim.PauliString([p[images[qubit]]])] for p in outputs)
        steps += one_qubit_steps(stim.Tableau.from_conjugated_generators(xs=xs, zs=zs), qubit)
    return Clifford(tuple(steps), tuple(images))


class Gadget(Result):
    """A fault-tolerant logical gate on a block of data, which is never discarded.

    The data are on the qubits 0 to $n - 1$ before and after. These steps make the gate:

    1. Run the ``factory`` on other qubits until a run is kept.
    2. Couple the data to its output, and measure. ``stim_text`` ends here.
    3. ``decode`` the results of step 2, and apply the ``correction``.
    4. If the first bit of the outcome is 1 and there is a ``follow_up``, apply that gadget too.

    EXAMPLES::

        >>> L, U = design_layers(qcodes.SteaneCode(), "T")
        >>> G = L.gadget(U)
        >>> G.decode([0, 0, 1, 0, 0, 0, 0]), G.faults().unrepaired
        ((0,), 0)
    """

    _factory: Factory
    _supply: Timetable
    _injection: Injection
    _judge: InjectionJudge
    _next: Gadget | None
    _name: str

    def __init__(self, request: FactoryRequest, gate: DiagonalGate, code: StabilizerCode) -> None:
        if code.dimension() != 1:
            raise ValueError(f"a gadget needs a code with 1 logical qubit, not {code.dimension()}")
        plain, resource = request.target, resource_code(request.target)
        paired = resource.tower.length > plain.tower.length
        twice = polynomial_of(gate).scaled(2)
        square = _clifford(code, twice.at(1), paired)
        following = None
        if square is None:
            phases = tuple(2 * phase % 1 for phase in request.phases)
            following = Gadget(request._replace(phases=phases), gate_of(twice), code)
            following._made_by(self, "follow_up")
        request = request._replace(target=resource, layered=() if paired else request.layered)
        name = f"Bell pair of the {code_name(code)}" if paired else code_name(code)
        factory = Factory(request, gate, name)._made_by(self, "factory")
        supply = Timetable(factory._table.protocol, plain.tower.length)
        injection = Injection(plain, supply.outputs(), square)
        self._set(_factory=factory, _supply=supply, _injection=injection, _next=following)
        self._set(_judge=InjectionJudge(plain, injection))
        self._set(_name=f"Gadget for {brief(gate, 40)} on the {code_name(code)}")
        for order in range(1, request.settings.order + 1):
            if witness := joined(self._proofs(order)).witness:
                raise RuntimeError(f"the gadget failed its proof, by {witness}; please report it")

    def _key(self) -> Hashable:
        return self._name, self._factory, self._injection.readout.protocol

    def _chain(self) -> list[Gadget]:
        return [self, *(self._next._chain() if self._next else [])]

    def _proofs(self, order: int) -> list[FaultProof]:
        judge, injection = self._judge, self._injection
        branches = (injection.correction(outcome) for outcome in injection.outcomes)
        return [prove(judge, places(judge, injection.readout, last), order) for last in branches]

    def factory(self) -> Factory:
        """Return the factory of step 1. In the gadget its qubits follow those of the data.

        For a CSS code it makes the magic state in the same code without signs. For any other it
        makes a logical Bell pair of two blocks, with the gate on one of them.

        EXAMPLES::

            >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).factory()
            Factory for T[0] on the [[7, 1]] CSS code: 24 qubits, ...
        """
        return self._factory

    def follow_up(self) -> Gadget | None:
        """Return the gadget for the square of the gate, or ``None`` if ``correction`` includes it.

        EXAMPLES::

            >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SurfaceCode(3)).follow_up()
            Gadget for S[0] on the [[9, 1]] CSS code: ...
        """
        return self._next

    def length(self) -> Integer:
        """Return the number of qubits, with those of the data and of any follow-up.

        EXAMPLES::

            >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).length()
            31
        """
        return ZZ(max(gadget._supply.length for gadget in self._chain()))

    def outputs(self) -> list[Integer]:
        """Return the qubits that hold the data, both before the gadget and after its correction.

        EXAMPLES::

            >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).outputs()
            [0, 1, 2, 3, 4, 5, 6]
        """
        return [ZZ(qubit) for qubit in self._injection.correction(0).outputs()]

    inputs = outputs

    def stim_text(self, p: RealLike = 0, *, waiting: RealLike = 1) -> str:
        """Return one run of the factory, and then step 2, in Stim's text with ``T`` and ``T_DAG``.

        Every ``DETECTOR`` belongs to the factory, and comes before the data are touched. Stim's
        text cannot hold a decoder or a conditional S, so ``correction`` gives the rest.

        INPUT:

        - ``p``, ``waiting`` -- the noise, as for :meth:`Factory.stim_text`

        EXAMPLES::

            >>> G = design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> print(G.stim_text())
            # data: 0 1 2 3 4 5 6
            ...
            CX 0 22 1 23 2 24 3 25 4 26 5 27 6 28
            TICK
            M 22 23 24 25 26 27 28
            TICK
        """
        noise, tables = as_noise(p, waiting), (self._supply, self._injection.readout)
        lines = [line for table in tables for line in export.stim_lines(table, *noise)]
        return "\n".join([stim_line("# data:", self.outputs()), *lines]) + "\n"

    def _outcome(self, results: WordLike) -> int:
        count, before = len(self._injection.effects), len(self._supply.records())
        word, length = read_word(results, "the list of results")
        if length not in (count, before + count):
            raise ValueError(
                f"the list of results has length {length}, not {count} for step 2 alone, "
                f"or {before + count} with the factory"
            )
        return self._injection.outcome(word >> length - count)

    def decode(self, results: WordLike) -> tuple[Integer, ...]:
        """Return the logical outcome of step 2, by minimum-weight decoding.

        INPUT:

        - ``results`` -- the bits that ``stim_text`` measures: all, or only those of step 2

        OUTPUT: one bit for a CSS code. For any other, the outcomes of logical ZZ and XX.

        EXAMPLES::

            >>> G = design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> G.decode("1111111"), G.decode("1111011")
            ((1,), (1,))
        """
        outcome, bits = self._outcome(results), self._injection.outcomes[-1].bit_length()
        return tuple(ZZ(outcome >> bit & 1) for bit in range(bits))

    def correction(
        self, results: WordLike, p: RealLike = 0, *, waiting: RealLike = 1
    ) -> stim.Circuit:
        """Return the Clifford circuit that must follow ``stim_text``, given its results.

        INPUT:

        - ``results`` -- as for :meth:`decode`
        - ``p``, ``waiting`` -- the noise, as for :meth:`Factory.stim_text`

        EXAMPLES::

            >>> G = design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> print(G.correction("1111111"))
            S...
        """
        table = self._injection.correction(self._outcome(results))
        return stim.Circuit("\n".join(export.stim_lines(table, *as_noise(p, waiting))))

    def faults(self, order: IntegerLike = 1) -> FaultProof:
        """Return the count of the faults of the factory, and for each outcome of steps 2 and 3.

        An error of weight 1 that comes in with the data or the factory's state is among them.
        Only faults of a factory are discarded.

        INPUT:

        - ``order`` -- 1 for single faults, or 2 for the pairs within each of those parts

        EXAMPLES::

            >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).faults()
            0 of ... single faults unrepaired, 0 heavy, ... discarded
        """
        count = as_order(order)
        return joined(
            [p for g in self._chain() for p in (g._factory.faults(count), *g._proofs(count))]
        )

    def _statements(self) -> Iterator[str]:
        yield from program.statements(self._supply, self._injection)
        if self._next:
            yield from program.block("if (outcome0)", self._next._statements())

    def qasm(self) -> str:
        """Return the whole gadget in OpenQASM 3: the repeated factory, the decoder and all.

        EXAMPLES::

            >>> G = design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> print(G.qasm())
            OPENQASM 3.0;
            ...
            while (discard) {
            ...
        """
        tables = [t for g in self._chain() for t in (g._supply, g._injection.readout)]
        lines = [*QASM_HEADER, stim_line("// data:", self.outputs()), f"qubit[{self.length()}] q;"]
        lines += program.declarations(
            max(len(table.records()) for table in tables), self._injection
        )
        return "\n".join([*lines, *self._statements()]) + "\n"

    def __repr__(self) -> str:
        rest = ", with a follow-up" if self._next else ""
        return f"{self._name}: {counted(self.length(), 'qubit')}{rest}"


def design_gadget(
    source: StabilizerCode,
    gate: GateLike,
    target: StabilizerCode,
    *,
    order: IntegerLike = 1,
    effort: IntegerLike = 1,
    seed: IntegerLike = 0,
) -> Gadget:
    """Return a fault-tolerant gadget that applies the source's logical gate to a target block.

    INPUT:

    - ``source`` -- a code with one logical qubit, which the gate preserves
    - ``gate`` -- a phase on each qubit of the source, or a name such as ``"Tdg"``
    - ``target`` -- the code of the data: any stabilizer code with one logical qubit
    - ``order`` -- the number of faults to withstand: 1 needs distance 3, and 2 needs distance 5
    - ``effort`` -- a multiple of the number of encoders that the search tries
    - ``seed`` -- the seed of the search

    EXAMPLES::

        >>> design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
        Gadget for T[0] on the [[7, 1]] CSS code: 31 qubits
    """
    settings = as_settings(order, effort, seed)
    with keeping_time("designing this gadget"):
        gadget = Gadget(*requested(source, gate, target, settings), target)
    return made_by(gadget, design_gadget, settings, source, gate, target)
