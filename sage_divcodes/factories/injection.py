"""The part of a gadget that touches the data: a transversal readout, its decoder, and corrections.

On a CSS code the resource is U|+>. A CNOT from the data and a measurement of the resource leave U
or its inverse on the data. On any other code the resource is a logical Bell pair with U on its
second half, and the data are teleported through it by a transversal Bell measurement.

The data are on the lowest qubits. Outcome bit 0 asks for the square of U, and for a teleportation
also for a logical X before it; outcome bit 1 asks for a logical Z.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, present
from sage_divcodes.circuits.encoders import is_plain_css
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.verified.decoding import Decoder
from sage_divcodes.factories.verified.export import letters
from sage_divcodes.factories.verified.judge import Judge, PauliFrame
from sage_divcodes.factories.verified.protocol import Protocol, Timetable, on_each, placed
from sage_divcodes.factories.verified.states import unsigned


class Clifford(NamedTuple):
    """One-qubit gates on a block, after which qubit i moves to ``images[i]``."""

    steps: tuple[Step, ...]
    images: tuple[int, ...]


def resource_code(code: Presentation) -> Presentation:
    """Return the code of the resource: one block, or two blocks that agree in Z.

    One block has no signs, since the CNOT would carry those of its X-stabilizers to the data.
    """
    if is_plain_css(code):
        return unsigned(code)[0]
    both = code.direct_sum(code)
    agree, flip = (pair[0].times(pair[1]) for pair in (both.z_logicals, both.x_logicals))
    return present([*both.generators, agree], both.tower.length, [flip], both.tower.shift)


class Injection:
    """The use of a resource on the given qubits. ``square`` is U squared, if that is at hand."""

    def __init__(
        self, code: Presentation, resource: Sequence[int], square: Clifford | None
    ) -> None:
        m, self._code, self._square = code.tower.length, code, square
        self._data = data = tuple(range(m))
        first, self._second = tuple(resource[:m]), tuple(resource[m:])
        steps = [Step("CX", pair) for pair in zip(data, first)] + on_each("M", first)
        if self._second:
            stabilizers, logicals = code.generators, code.z_logicals + code.x_logicals
            steps += on_each("MX", data)
        else:
            stabilizers, logicals = Presentation.of_css(code.tower).generators, code.z_logicals
            stabilizers = tuple(p for p in stabilizers if p.z)
        self.readout = Timetable(
            Protocol(tuple(steps), self._second or data, inputs=data + tuple(resource))
        )
        # The product of an operator with its copy has the sign -1 for each Y.
        operators = stabilizers + logicals
        signs = (gf2.dot(p.x, p.z) if self._second else p.sign for p in operators)
        self.constant = gf2.from_support(index for index, sign in enumerate(signs) if sign)
        self.decoder = Decoder(stabilizers, logicals, m)
        self.effects = dict(zip(first, self.decoder.x))
        if self._second:
            self.effects.update(zip(data, self.decoder.z))
        self.outcomes = range(1 << len(logicals))

    def columns(self) -> list[int]:
        """Return the syndrome bits and raw outcome bits that each result in the record flips."""
        return [self.effects[qubit] for qubit in self.readout.records()]

    def outcome(self, results: int) -> int:
        """Decode the results of the readout."""
        raw = self.constant ^ gf2.combine(self.columns(), results)
        return self.decoder.corrected(raw) >> self.decoder.syndrome_bits

    def correction(self, outcome: int) -> Timetable:
        """Return the circuit for an outcome, which leaves the data on the qubits they came on."""
        block, code, images = self._second or self._data, self._code, self._data
        paulis = [code.x_logicals[0], code.z_logicals[0]] if self._second else []
        x = z = 0
        for bit, pauli in enumerate(paulis):
            if outcome >> bit & 1:
                x, z = x ^ pauli.x, z ^ pauli.z
        steps = [Step(letter, (qubit,)) for letter, qubit in letters(Pauli(x, z), block)]
        if outcome & 1 and self._square:
            steps, images = steps + placed(self._square.steps, block), self._square.images
        # A move to a fresh qubit touches one qubit of the code, where a swap would touch two.
        for old, new in zip(self._second, images):
            steps += [Step("R", (new,)), Step("CX", (old, new)), Step("CX", (new, old))]
        return Timetable(Protocol(tuple(steps), self._data, inputs=block))


class InjectionJudge(Judge):
    """Keeps every run. A signature holds the effect on the data, and then that on the readout."""

    def __init__(self, code: Presentation, injection: Injection) -> None:
        logicals = code.x_logicals + code.z_logicals
        super().__init__(Decoder(code.generators, logicals, code.tower.length))
        self._injection = injection
        self.hard = self.decoder.bits + injection.decoder.bits

    def frame(self, protocol: Protocol) -> PauliFrame:
        """Return the frame at the end of a correction."""
        frame = super().frame(protocol)
        frame.results.update(
            (qubit, effect << self.decoder.bits)
            for qubit, effect in self._injection.effects.items()
        )
        return frame

    def wrong(self, signature: int) -> float:
        """Return 1 if the outcome is misread or the data cannot be corrected, and otherwise 0."""
        misread = self._injection.decoder.corrected(signature >> self.decoder.bits)
        return 1.0 if misread else super().wrong(signature)
