"""Verified states beside mqt-qecc, factories beside Clifft's true T gates, and sampling speed.

Clifft needs Python 3.12. Set PEERS_PYTHON to an interpreter that has ``clifft`` and ``mqt.qecc``.
"""

from __future__ import annotations

import itertools
import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import stim

from benchmarks.measure import verdict
from sage_divcodes import CSSCode, design_factory, qcodes, verified_state
from sage_divcodes.algebra import gf2
from sage_divcodes.circuits.steps import stim_line
from sage_divcodes.codes.base import tower_of
from sage_divcodes.display.table import Table
from sage_divcodes.report.factory_tables import entries

RATE, SHOTS = 0.005, 20000
FITTED = [0.0005, 0.001, 0.002]


def peer(name: str, *arguments: Any) -> Any:
    """Return a peer's answer and its CPU seconds, or ``None`` if it is not installed."""
    script = Path(__file__).with_name("factories_peers.py")
    command = [os.environ.get("PEERS_PYTHON", sys.executable), "-I", str(script)]
    done = subprocess.run(
        command, input=json.dumps([name, arguments]), capture_output=True, text=True
    )
    if "ModuleNotFoundError" in done.stderr:
        return None
    done.check_returncode()
    return json.loads(done.stdout)


def states() -> Table:
    hamming = ["".join(str(j >> i & 1) for j in range(1, 16)) for i in range(4)]
    codes = [qcodes.SteaneCode(), qcodes.ShorCode(), qcodes.SurfaceCode(3)]
    names, rows = ["Steane", "Shor", "surface", "[[15,1,3]]", "[[15,7,3]]"], []
    codes += [qcodes.FifteenQubitCode(), CSSCode.from_checks(hamming, hamming)]
    for (name, code), state in itertools.product(zip(names, codes), "0+"):
        start, tower = time.process_time(), tower_of(code)
        ours = verified_state(code, state)
        size, spent = [ours.two_qubit_gates(), ours.length()], time.process_time() - start
        checks = (gf2.to_array(r, tower.length).tolist() for r in (tower.stabilizers, tower.checks))
        other = peer("mqt", *checks, state)
        cells = [*other[0], f"{other[1]:.1f} s"] if other else ["absent"] * 3
        rows.append([name, state, *size, f"{spent:.1f} s", *cells])
    columns = ["code", "state", "CNOTs", "qubits", "CPU", "mqt-qecc CNOTs", "qubits", "CPU"]
    return Table("verified-states", "Verified states of distance 3", columns, rows)


def true_gates(circuit: Any, code: Any, text: str, faults: int | None) -> tuple[int, int] | None:
    """Return Clifft's kept runs and failures, with noise as written or exactly ``faults`` faults.

    The output is unencoded perfectly. Whether its correction holds a logical X decides the basis
    of the last measurement, so both bases are run, and each counts the syndromes that are its own.
    """
    encoder, n, block = code.encoder(), int(code.length()), circuit.outputs()
    undo, data = encoder.inverse().stim(), int(encoder.inputs()[0])
    others, radius = [q for q in range(n) if q != data], int(code.minimum_distance()) // 2

    def ball(letters: str) -> list[Any]:
        singles = [stim.PauliString(f"{p}{q}") for p in letters for q in range(n)]
        sets = (c for size in range(radius + 1) for c in itertools.combinations(singles, size))
        return [math.prod(chosen, start=stim.PauliString(n)).after(undo) for chosen in sets]

    errors = [x * z for x in ball("X") for z in ball("Z")] if code.is_css() else ball("XYZ")
    table = {tuple(int(e[q] in (1, 2)) for q in others): e[data] for e in errors}
    text += "".join(
        stim_line(step.name, (block[t.value] for t in step.targets_copy())) + "\n" for step in undo
    )
    text += "".join(f"M {block[q]}\nDETECTOR rec[-1]\n" for q in others)
    kept, failures = 0, 0
    for flipped, name in enumerate(["T_DAG", "T"]):
        ending = f"{name} {block[data]}\nMX {block[data]}\nDETECTOR rec[-1]\n"
        if not (answer := peer("clifft", text + ending, len(circuit.detectors()), SHOTS, faults)):
            return None
        for (*syndrome, result), count in zip(*answer[0]):
            letter = table.get(tuple(syndrome))
            kept += count * flipped
            if letter is None:
                failures += count * flipped
            elif (letter in (1, 2)) == flipped:
                failures += count * (result != (letter in (2, 3)))
    return kept, failures


def _agrees(ours: float, other: int) -> bool:
    return abs(ours - other) <= 5 * math.sqrt(ours + other)


def _checked(name: str, factory: Any, code: Any, order: int) -> list[Any]:
    bare, rates = factory.unverified(), factory.error_rates(RATE, SHOTS)
    if not (few := true_gates(factory, code, factory.stim_text(RATE), order)):
        return [name, *["absent"] * 4, "not measured"]
    means = [sum(map(bare._judge.wrong, p.faults())) / len(p.faults()) for p in bare._places]
    expected = SHOTS * sum(means) / len(means)
    _, single = true_gates(bare, code, bare.stim_text(RATE), 1)
    kept, failures = true_gates(factory, code, factory.stim_text(RATE), None)
    pairs = [(round(expected), single), (rates.kept[0], kept), (rates.failures[0], failures)]
    met = not few[1] and all(_agrees(int(a), b) for a, b in pairs[: 2 if order > 1 else 3])
    return [name, f"{few[1]} with {order}", *(f"{a} / {b}" for a, b in pairs), verdict(met)]


def run() -> list[Table]:
    """Return the tables."""
    listed = [(f"{e.source.length()} into {e.destination.length()}", e) for e in entries()]
    speeds = []
    for name, entry in listed[:2] + listed[4:5]:
        start = time.perf_counter()
        rates = entry.factory.error_rates(FITTED, 10**6)
        each, (low, high) = (time.perf_counter() - start) / len(FITTED), rates.exponent_interval()
        fit = f"{rates.exponent():.2f} ({low:.2f} to {high:.2f})"
        speeds.append([name, f"{each:.2g} s", fit, verdict(each < 60 and high >= 2)])
    checks = [_checked(name, e.factory, e.destination, 1) for name, e in listed[:2] + listed[4:5]]
    source, gate = qcodes.doubling_chain(5)
    colour = qcodes.ColorCode(5)
    gate = gate if str(source.logical_action(gate)) == "T[0]" else ~gate
    checks.append(_checked("49 into 17", design_factory(source, gate, colour, order=2), colour, 2))
    columns = ["factory", "failures with so many faults", "failures with 1 fault, no checks"]
    columns += [f"kept at p = {RATE}", "failures", "verdict"]
    return [
        states(),
        Table(
            "factory-sampling", "Sampling", ["factory", "10^6 shots", "exponent", "verdict"], speeds
        ),
        Table("factory-true-gates", f"Ours / Clifft, in {SHOTS:,} runs", columns, checks),
    ]
