"""The class ``Factory``, and ``design_factory``."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import counted
from sage_divcodes.codes.base import presentation_of, tower_of
from sage_divcodes.codes.classes import StabilizerCode, as_code, css_of
from sage_divcodes.factories.assembly import FactoryRequest, FactoryStages, assemble
from sage_divcodes.factories.preparation import as_settings, code_name, made_by, require_distance
from sage_divcodes.factories.verified.guarding import Guarded
from sage_divcodes.factories.verified.states import VerificationSettings, check_search, plainest
from sage_divcodes.factories.verified.verified_circuit import VerifiedCircuit
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, as_gate, brief, polynomial_of
from sage_divcodes.runtime.tasks import keeping_time


class Factory(VerifiedCircuit):
    """A fault-tolerant circuit that makes a logical gate's magic state, such as ``T|+>``.

    It prepares logical plus in a *source* code and logical zero in a *target* code, applies the
    transversal gate to the source, links the two by a logical CNOT, and measures the source in
    the X basis. The source is on the lowest qubits, then comes the target, and then the ancillas.

    EXAMPLES::

        >>> L = LayeredCode(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
        >>> F = L.factory("Tdg")
        >>> F.length() < 80, F.two_qubit_gates() < 160, F.faults().unrepaired
        (True, True, 0)
    """

    _parts: FactoryStages
    _gate: DiagonalGate

    def __init__(self, request: FactoryRequest, gate: DiagonalGate, target: str) -> None:
        name = f"Factory for {brief(gate, 40)} on the {target}"
        with keeping_time("designing this factory"):
            parts = assemble(request)
            super().__init__(parts.protocol(), parts.protocol(checked=False), parts.judge, name)
            self._set(_parts=parts, _gate=gate)
            self._proved(request.settings.order)

    def logical_gate(self) -> DiagonalGate:
        """Return the logical gate U for which the outputs hold ``U|+>``.

        EXAMPLES::

            >>> design_factory(qcodes.FifteenQubitCode(), "T", qcodes.SteaneCode()).logical_gate()
            Diagonal gate on 1 qubit: Tdg[0]
        """
        return self._gate

    def link(self) -> list[tuple[str, Integer, Integer]]:
        """Return the gates of the link in order: a name, a qubit of the source, one of the target.

        Each qubit is numbered within its own code.

        EXAMPLES::

            >>> F = design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
            >>> sorted((name, target) for name, _, target in F.link())
            [('CX', 0), ('CX', 1), ('CX', 2), ('CX', 3), ('CX', 4), ('CX', 5), ('CX', 6)]
        """
        first = self._parts.readout.outputs[0]
        gates = (step for step in self._parts.link.steps if len(step.qubits) == 2)
        return [(name, ZZ(control), ZZ(qubit - first)) for name, (control, qubit), _ in gates]

    def costs(self) -> dict[str, tuple[Integer, Integer]]:
        """Return the two-qubit gates of each stage, and those of the checks that follow it.

        EXAMPLES::

            >>> design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode()).costs()
            {'source': (2..., ...), 'target': (8, 3), 'link': (7, 0)}
        """
        parts = self._parts
        stages = {"source": parts.source, "target": parts.target, "link": parts.link}
        return {
            name: (ZZ(Guarded(part.steps).cost()), ZZ(sum(check.gates() for check in part.checks)))
            for name, part in stages.items()
        }


def requested(
    source: StabilizerCode,
    gate: GateLike,
    target: StabilizerCode,
    settings: VerificationSettings,
    layered: Sequence[int] = (),
) -> tuple[FactoryRequest, DiagonalGate]:
    """Check the codes and the gate of a factory, and return them with the logical gate."""
    source, target = as_code(source, "the source"), as_code(target, "the target")
    tower = tower_of(source)
    physical = as_gate(gate, tower.length, "the source has")
    if source.dimension() != target.dimension():
        raise ValueError(
            f"the codes have no link: the source has {counted(source.dimension(), 'logical qubit')}"
            f", and the target has {target.dimension()}"
        )
    if wide := [key for key in polynomial_of(physical).supports() if len(key) > 1]:
        raise ValueError(
            f"a factory needs a phase on each qubit, but the gate joins the qubits {list(wide[0])}"
        )
    if polynomial_of(physical).odd.terms:
        raise ValueError("a factory needs phases whose denominators are powers of two")
    logical, plain = source.logical_action(physical), css_of(tower)
    check_search([presentation_of(plain), presentation_of(target)], settings)
    require_distance(target, "the target", settings.order)
    what = "the source" if source.is_css() else "the CSS tower of the source"
    require_distance(plain, what, settings.order)
    terms = polynomial_of(physical).monomials()
    phases = tuple(terms.get((qubit,), Fraction(0)) for qubit in range(tower.length))
    code = plainest(presentation_of(target))
    return FactoryRequest(tower, phases, code, tuple(layered), settings), logical


def design_factory(
    source: StabilizerCode,
    gate: GateLike,
    target: StabilizerCode,
    *,
    order: IntegerLike = 1,
    effort: IntegerLike = 1,
    seed: IntegerLike = 0,
) -> Factory:
    """Return a fault-tolerant circuit that makes the magic state of a gate in another code.

    Every fault of the circuit is listed before it is returned. Each is discarded, or leaves an
    error on one qubit of the target.

    INPUT:

    - ``source`` -- a code that the gate preserves; if it is not CSS, its tower stands in for it
    - ``gate`` -- a phase on each qubit of the source, or a name such as ``"Tdg"``
    - ``target`` -- any stabilizer code with as many logical qubits
    - ``order`` -- the number of faults to withstand: 1 needs distance 3, and 2 needs distance 5
    - ``effort`` -- a multiple of the number of encoders that the search tries
    - ``seed`` -- the seed of the search

    OUTPUT: a :class:`Factory`. A ``ValueError`` says that a distance is too small, or that the
    codes have no link that the search could make fault-tolerant.

    EXAMPLES::

        >>> design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
        Factory for T[0] on the [[7, 1]] CSS code: 24 qubits, ...
        >>> design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SurfaceCode(2))
        Traceback (most recent call last):
        ValueError: the target has distance 2, which is too small: withstanding one fault needs
        distance 3
    """
    settings = as_settings(order, effort, seed)
    factory = Factory(*requested(source, gate, target, settings), code_name(target))
    return made_by(factory, design_factory, settings, source, gate, target)
