"""A timetable as Stim's text, with ``T`` and ``T_DAG`` added, and as OpenQASM 3."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.circuits.steps import Step, signed_phase, stim_line
from sage_divcodes.factories.verified.protocol import FRAME, MEASUREMENTS, WAIT, Timetable

_EIGHTHS = ((), ("T",), ("S",), ("S", "T"), ("Z",), ("Z", "T"), ("S_DAG",), ("T_DAG",))
_FLIPS = {"R": "X_ERROR", "M": "X_ERROR", "RX": "Z_ERROR", "MX": "Z_ERROR"}


def gate_names(step: Step) -> tuple[str, ...]:
    """Return the instructions of a step. Other phases are ``R_Z``, in half turns."""
    if step.name != "P":
        return () if step.name in (WAIT, FRAME) else (step.name,)
    if 8 % step.phase.denominator:
        return (f"R_Z({float(2 * signed_phase(step.phase))!r})",)
    return _EIGHTHS[int(8 * step.phase)]


def is_waiting(step: Step) -> bool:
    """Return whether a step leaves its qubit alone."""
    return step.name == WAIT or (step.name == "P" and not step.phase)


def letters(pauli: Pauli, qubits: Sequence[int]) -> list[tuple[str, int]]:
    """Return each letter of an operator on these qubits, with its qubit."""
    text = Pauli(pauli.x, pauli.z).text(len(qubits))
    return [(letter, qubit) for letter, qubit in zip(text, qubits) if letter != "I"]


def _stim_corrections(table: Timetable) -> Iterator[str]:
    records = table.records()
    for reads, pauli in table.protocol.corrections:
        for letter, qubit in letters(pauli, table.outputs()):
            pairs = " ".join(f"rec[{records[read] - len(records)}] {qubit}" for read in reads)
            yield f"C{letter} {pairs}" if reads else f"{letter} {qubit}"


def stim_lines(table: Timetable, rate: float, waiting: float) -> Iterator[str]:
    """Yield the text, with a fault of probability ``rate`` at each step; ``waiting`` at a wait."""
    records, pending, done = table.records(), list(table.protocol.detectors), 0
    for tick in table.ticks:
        groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
        noise: dict[str, list[int]] = defaultdict(list)
        for step in tick:
            wires = [table.wires[qubit] for qubit in step.qubits]
            groups[gate_names(step)] += wires
            chance = waiting if is_waiting(step) else rate
            if chance and step.name not in MEASUREMENTS:
                channel = _FLIPS.get(step.name, f"DEPOLARIZE{len(wires)}")
                noise[f"{channel}({chance!r})"] += wires
        measured = [(name, groups.pop((name,), [])) for name in MEASUREMENTS]
        if tick[0].name == FRAME:
            yield from _stim_corrections(table)
        yield from (stim_line(name, wires) for names, wires in groups.items() for name in names)
        yield from (stim_line(channel, wires) for channel, wires in noise.items())
        for name, wires in measured:
            if wires and rate:
                yield stim_line(f"{_FLIPS[name]}({rate!r})", wires)
            if wires:
                yield stim_line(name, wires)
            done += len(wires)
        for reads in [reads for reads in pending if all(records[q] < done for q in reads)]:
            yield " ".join(["DETECTOR", *(f"rec[{records[q] - done}]" for q in reads)])
            pending.remove(reads)
        yield "TICK"


def _qasm_gates(step: Step, wires: Iterable[str]) -> list[str]:
    """Return the statements of a gate or a reset."""
    targets = ", ".join(wires)
    if step.name == "P" and 8 % step.phase.denominator:
        return [f"p({2 * step.phase.numerator}*pi/{step.phase.denominator}) {targets};"]
    names = {"R": ["reset"], "RX": ["reset", "H"]}.get(step.name, gate_names(step))
    return [f"{name.lower().replace('_dag', 'dg')} {targets};" for name in names]


def qasm_parity(bits: Iterable[int]) -> str:
    """Return the expression for the parity of some results."""
    return " ^ ".join(f"m[{bit}]" for bit in bits)


def qasm_lines(table: Timetable) -> Iterator[str]:
    """Yield the statements, on the qubits ``q`` and the results ``m``."""
    records = table.records()
    for step in table.steps():
        wires = [f"q[{table.wires[qubit]}]" for qubit in step.qubits]
        if step.name in MEASUREMENTS:
            if step.name == "MX":
                yield f"h {wires[0]};"
            yield f"m[{records[step.qubits[0]]}] = measure {wires[0]};"
        else:
            yield from _qasm_gates(step, wires)
    for reads, pauli in table.protocol.corrections:
        for letter, qubit in letters(pauli, table.outputs()):
            for condition in [f"if (m[{records[read]}]) " for read in reads] or [""]:
                yield f"{condition}{letter.lower()} q[{qubit}];"


def detector_records(table: Timetable) -> list[list[int]]:
    """Return the results that each detector reads, by their places in the record."""
    records = table.records()
    return [sorted(records[qubit] for qubit in reads) for reads in table.protocol.detectors]
