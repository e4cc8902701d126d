"""A circuit with resets, measurements, detectors and Pauli corrections, and its timetable."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.circuits.steps import Step

RESETS = ("R", "RX")
MEASUREMENTS = ("M", "MX")
WAIT = "I"
FRAME = "FRAME"  # the place of the Pauli correction of an output qubit


class Correction(NamedTuple):
    """A Pauli operator on the outputs, applied when the results of ``reads`` have odd parity.

    With nothing to read, it is always applied.
    """

    reads: tuple[int, ...]
    pauli: Pauli


class Protocol(NamedTuple):
    """Steps on qubits that are each measured at most once, so that a qubit names its result.

    A detector lists results whose parity is even in a run without faults. A step ``P`` may have
    any phase here, and together these steps are one transversal gate on the lowest qubits.
    The ``inputs`` hold a state at the start, and every other qubit starts with a reset.
    """

    steps: tuple[Step, ...]
    outputs: tuple[int, ...]
    detectors: tuple[tuple[int, ...], ...] = ()
    corrections: tuple[Correction, ...] = ()
    inputs: tuple[int, ...] = ()

    def fresh(self) -> int:
        """Return the first qubit above all that are in use."""
        return 1 + max(itertools.chain(self.outputs, *(step.qubits for step in self.steps)))


def on_each(name: str, qubits: Iterable[int]) -> list[Step]:
    """Return the same one-qubit step on each qubit."""
    return [Step(name, (qubit,)) for qubit in qubits]


def placed(steps: Iterable[Step], qubits: Sequence[int]) -> list[Step]:
    """Move qubit i to ``qubits[i]``."""
    return [step._replace(qubits=tuple(qubits[q] for q in step.qubits)) for step in steps]


def _times(steps: Sequence[Step]) -> list[int]:
    """Give each step a time that keeps the order on every qubit, and leaves little waiting.

    Resets, and all that is listed before the transversal gate, come as late as they can.
    """
    layer = [index for index, step in enumerate(steps) if step.name == "P"]
    clock: dict[int, int] = defaultdict(int)
    times = []
    for index, step in enumerate(steps):
        if layer and index == layer[0]:
            qubits = [steps[i].qubits[0] for i in layer]
            clock.update(dict.fromkeys(qubits, max(clock[q] for q in qubits)))
        times.append(max(clock[q] for q in step.qubits))
        clock.update(dict.fromkeys(step.qubits, times[-1] + 1))
    end = max(times, default=0) + 1
    limit: dict[int, int] = defaultdict(lambda: end)
    for index, step in reversed(list(enumerate(steps))):
        if not layer or index < layer[0] or step.name in RESETS:
            times[index] = min(limit[q] for q in step.qubits) - 1
        limit.update(dict.fromkeys(step.qubits, times[index]))
    clock.clear()
    for index, step in enumerate(steps):
        if step.name in MEASUREMENTS:
            times[index] = clock[step.qubits[0]]
        clock.update(dict.fromkeys(step.qubits, times[index] + 1))
    return times


class Timetable:
    """A protocol in ``ticks``, in each of which every live qubit has one step, if only to wait.

    ``wires`` gives each qubit its physical place, counted from ``offset``. Those up to the last
    input or output keep their numbers, and each of the others takes the first place that is free
    for as long as it lives.
    """

    def __init__(self, protocol: Protocol, offset: int = 0) -> None:
        self.protocol, times = protocol, _times(protocol.steps)
        self.ticks: list[list[Step]] = [[] for _ in range(max(times, default=0) + 1)]
        busy: dict[int, list[int]] = defaultdict(list)
        for time, step in zip(times, protocol.steps):
            self.ticks[time].append(step)
            for qubit in step.qubits:
                busy[qubit].append(time)
        inputs, outputs, lives = set(protocol.inputs), set(protocol.outputs), {}
        for qubit in sorted(inputs.union(busy)):
            end = len(self.ticks) if qubit in outputs else busy[qubit][-1] + 1
            lives[qubit] = range(0 if qubit in inputs else busy[qubit][0], end)
        for qubit, life in lives.items():
            for time in sorted(set(life).difference(busy[qubit])):
                self.ticks[time].append(Step(WAIT, (qubit,)))
        if protocol.corrections:
            self.ticks.append(on_each(FRAME, protocol.outputs))
        self.wires: dict[int, int] = {}
        taken: dict[int, set[int]] = defaultdict(set)
        for qubit, life in lives.items():
            free = (w for w in itertools.count() if w not in outputs and taken[w].isdisjoint(life))
            wire = qubit if qubit <= max(inputs | outputs) else next(free)
            self.wires[qubit] = offset + wire
            taken[wire].update(life)
        self.length = max(self.wires.values()) + 1

    def steps(self) -> list[Step]:
        """Return every step in the order of time, waiting included."""
        return [step for tick in self.ticks for step in tick]

    def outputs(self) -> list[int]:
        """Return the wires of the outputs."""
        return [self.wires[qubit] for qubit in self.protocol.outputs]

    def records(self) -> dict[int, int]:
        """Return the place of each measured qubit's result among all the results."""
        measured = (
            step.qubits[0]
            for tick in self.ticks
            for name in MEASUREMENTS
            for step in tick
            if step.name == name
        )
        return {qubit: index for index, qubit in enumerate(measured)}
