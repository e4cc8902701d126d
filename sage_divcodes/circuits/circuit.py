"""The class ``Circuit``."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

import stim

from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import Immutable, counted
from sage_divcodes.circuits import steps as step_lists
from sage_divcodes.circuits.steps import Step

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

_QASM_PHASES = {Fraction(1, 8): "t", Fraction(7, 8): "tdg"}


def _qasm_line(step: Step) -> str:
    if step.name == "SWAP":  # the first qelib1.inc has none, and some readers know only that
        pairs = step.qubits, step.qubits[::-1], step.qubits
        return "\n".join(_qasm_line(Step("CX", pair)) for pair in pairs)
    name = step.name.lower().replace("_dag", "dg")
    if step.name == "P":
        angle = 2 * step_lists.signed_phase(step.phase)
        name = _QASM_PHASES.get(step.phase, f"u1({angle.numerator}*pi/{angle.denominator})")
    return f"{name} {','.join(f'q[{qubit}]' for qubit in step.qubits)};"


class Circuit(Immutable):
    """A unitary circuit. Its data enter on ``inputs``, and every other qubit starts in ``|0>``.

    Encoders, the switches of a ``LayeredCode`` and logical Clifford gates come as these.

    EXAMPLES::

        >>> qcodes.SteaneCode().encoder()
        Circuit on 7 qubits: 9 two-qubit gates in depth 3
    """

    _length: int
    _steps: tuple[Step, ...]
    _inputs: tuple[int, ...]
    _outputs: tuple[int, ...]

    def __init__(
        self, length: int, steps: Iterable[Step], inputs: Iterable[int], outputs: Iterable[int]
    ) -> None:
        self._set(
            _length=length, _steps=tuple(steps), _inputs=tuple(inputs), _outputs=tuple(outputs)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self._length, list(map(tuple, self._steps)), self._inputs, self._outputs)

    def length(self) -> Integer:
        """Return the number of qubits.

        EXAMPLES::

            >>> qcodes.SteaneCode().encoder().length()
            7
        """
        return ZZ(self._length)

    def inputs(self) -> list[Integer]:
        """Return the qubit on which each qubit of the data enters.

        EXAMPLES::

            >>> LayeredCode.encoder(StabilizerCode(["ZZI", "IZZ"]), "gaussian").inputs()
            [0]
        """
        return [ZZ(qubit) for qubit in self._inputs]

    def outputs(self) -> list[Integer]:
        """Return the qubit on which each qubit of the result leaves; the others end in ``|0>``.

        EXAMPLES::

            >>> LayeredCode.encoder(StabilizerCode(["ZZI", "IZZ"])).outputs()
            [0, 1, 2]
        """
        return [ZZ(qubit) for qubit in self._outputs]

    def two_qubit_gates(self) -> Integer:
        """Return the number of CX, CZ and SWAP gates.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().encoder().two_qubit_gates()
            6
        """
        return ZZ(step_lists.cost(self._steps)[0])

    def depth(self) -> Integer:
        """Return the number of layers of two-qubit gates, when any two qubits can interact.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().encoder().depth()
            3
        """
        return ZZ(step_lists.cost(self._steps)[1])

    def inverse(self) -> Circuit:
        """Return the circuit that undoes this one.

        EXAMPLES::

            >>> E = qcodes.SteaneCode().encoder()
            >>> E.inverse().outputs() == E.inputs()
            True
        """
        return Circuit(self._length, step_lists.inverse(self._steps), self._outputs, self._inputs)

    def stim(self) -> stim.Circuit:
        """Return a ``stim.Circuit``, which can hold Clifford gates only.

        EXAMPLES::

            >>> print(LayeredCode.encoder(StabilizerCode(["XX", "-ZZ"]), "gaussian").stim())
            X 1
            H 0
            CX 0 1
        """
        for step in self._steps:
            if step.name == "P":
                raise ValueError(
                    f"the phase {step.phase} on qubit {step.qubits[0]} is not Clifford, so Stim "
                    "cannot hold it; use qasm()"
                )
        return step_lists.stim_circuit(self._steps, self._length)

    def qasm(self) -> str:
        """Return the circuit in OpenQASM 2.0, in the gates of ``qelib1.inc``.

        EXAMPLES::

            >>> print(LayeredCode.encoder(StabilizerCode(["ZZ"]), "gaussian").qasm())
            OPENQASM 2.0;
            include "qelib1.inc";
            // inputs: 0
            // outputs: 0 1
            qreg q[2];
            cx q[0],q[1];
        """
        lines = ["OPENQASM 2.0;", 'include "qelib1.inc";']
        lines += [step_lists.stim_line("// inputs:", self._inputs)]
        lines += [step_lists.stim_line("// outputs:", self._outputs), f"qreg q[{self._length}];"]
        return "\n".join([*lines, *map(_qasm_line, self._steps)]) + "\n"

    def draw(self) -> Plot:
        """Return a Matplotlib figure of a circuit on up to 64 qubits.

        EXAMPLES::

            >>> qcodes.SteaneCode().encoder().draw()
            Figure with 1 axes
        """
        from sage_divcodes.circuits.drawing import draw_circuit

        return draw_circuit(self._steps, self._length, self._inputs)

    def _key(self) -> Hashable:
        return self._length, self._steps, self._inputs, self._outputs

    def __repr__(self) -> str:
        gates, depth = step_lists.cost(self._steps)
        phases = sum(step.name == "P" for step in self._steps)
        rest = f", and {counted(phases, 'non-Clifford phase')}" if phases else ""
        size = counted(self._length, "qubit")
        return f"Circuit on {size}: {counted(gates, 'two-qubit gate')} in depth {depth}{rest}"


def _restore(
    length: int,
    steps: Iterable[tuple[str, tuple[int, ...], Fraction]],
    inputs: Iterable[int],
    outputs: Iterable[int],
) -> Circuit:
    """Rebuild a pickled circuit. Stored pickles name this function, so it must stay as it is."""
    return Circuit(length, (Step(*step) for step in steps), inputs, outputs)
