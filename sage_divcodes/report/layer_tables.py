"""Section V: the paper's two pairs, and designed outer codes with their overhead and faults."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes import gates
from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes
from sage_divcodes.gates import DiagonalGate
from sage_divcodes.layers import LayeredCode, design_layers
from sage_divcodes.report.claims import Claim, ClaimTable, parameters

STYLES: dict[str, dict[str, bool]] = {
    "uniform, y = 0": {"uniform": True, "signed": False},
    "uniform": {"uniform": True, "signed": True},
    "non-uniform": {"uniform": False, "signed": True},
}


class LayersWithGate(NamedTuple):
    """Layers with their gate, and how the outer code was chosen."""

    source: str
    layers: LayeredCode
    gate: DiagonalGate

    def names(self) -> list[str]:
        """Return the cells that start its rows."""
        return [parameters(self.layers.inner()), parameters(self.layers.outer()), self.source]


def _paper(outer: StabilizerCode, inner: StabilizerCode) -> LayersWithGate:
    return LayersWithGate(
        "paper", LayeredCode(outer, inner), gates.transversal("Tdg", outer.length())
    )


def _designed(inner: StabilizerCode) -> list[LayersWithGate]:
    return [
        LayersWithGate(
            name, *design_layers(inner, "T", uniform=style["uniform"], signed=style["signed"])
        )
        for name, style in STYLES.items()
    ]


def _claims(five: LayersWithGate, steane: LayersWithGate) -> Iterator[Claim]:
    for pair, outer, d in ((five, "[[31,5,3]]", 3), (steane, "[[63,7,3]]", None)):
        layers, subject = pair.layers, f"{outer} over {parameters(pair.layers.inner())}"
        parity = gates.parity_rotation(layers.inner().length())
        yield Claim(subject, "outer code", outer, parameters(layers.outer()))
        yield Claim(subject, "T† on the inner qubits", parity, layers.inner_action(pair.gate))
        yield Claim(
            subject, "T† on the logical qubit", "T[0]", str(layers.logical_action(pair.gate))
        )
        whole = d and f"[[{layers.outer().length()},1,{d}]]"
        yield Claim(subject, "concatenation", whole, parameters(layers.concatenated()))
        faults = layers.faults(pair.gate)
        yield Claim(subject, "T† is fault-tolerant", True, not faults.gate.unrepaired)
        safe = not (faults.switch_in.unrepaired or faults.switch_out.unrepaired)
        yield Claim(subject, "the unitary switch is fault-tolerant", None, safe)
        yield Claim(subject, "gates reached", None, layers.universality(pair.gate))
    tower = five.layers.concatenated().tower()
    subject = f"{parameters(tower)}, the tower of the first pair"
    yield Claim(subject, "triorthogonal", True, tower.is_triorthogonal())
    found = LayeredCode.factor(tower).outer()
    yield Claim(subject, "outer code found by factoring", "[[31,5,3]]", parameters(found))


def _overhead(pair: LayersWithGate) -> list[object]:
    layers = pair.layers
    circuits = [
        layers.encoder(layers.inner()),
        *map(layers.switch_in, ("gaussian", "gates", "depth")),
    ]
    return [
        *pair.names(),
        layers.logical_action(pair.gate),
        len(pair.gate.terms()),
        *(f"{circuit.two_qubit_gates()} ({circuit.depth()})" for circuit in circuits),
    ]


def _faults(pair: LayersWithGate) -> list[object]:
    faults, best = (pair.layers.faults(pair.gate, method) for method in ("gates", "faults"))
    stages = faults.switch_in, faults.gate, faults.switch_out, best.switch_in
    counts = (f"{stage.unrepaired} of {stage.total}" for stage in stages)
    return [*pair.names(), *counts, faults.switch_in.heavy]


def tables() -> list[Table]:
    """Return the tables."""
    five = _paper(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
    steane = _paper(qcodes.QuadraticFormCode(6, k=7), qcodes.SteaneCode())
    pairs = [five, *_designed(five.layers.inner()), steane, *_designed(steane.layers.inner())]
    pairs += _designed(qcodes.QuadraticResidueCode(23))
    names = ["inner", "outer", "design"]
    return [
        ClaimTable(
            "layers",
            "Section V: the paper's codes in layers",
            _claims(five, steane),
            ["The first concatenation is not a CSS code. The triorthogonal code is its tower, on "
             "which diagonal gates act alike."],
        ),
        Table(
            "layers-overhead",
            "Outer codes for logical T, and the cost of one switch",
            [*names, "logical gate", "T gates", "inner encoder", "Gaussian", "fewest gates",
             "least depth"],
            map(_overhead, pairs),
            ["Circuits are given as two-qubit gates (two-qubit depth), with any two qubits able to "
             "interact. A logical T takes two switches. The last two columns are the best that a "
             "seeded search found, and so are upper bounds."],
            typeset=True,
        ),
        Table(
            "layers-faults",
            "Single faults of the unitary switch that end in a logical error",
            [*names, "switch in", "transversal gate", "switch out", "safest switch in", "heavy"],
            map(_faults, pairs),
            ["Perfect error correction follows each stage, with the decoder that makes the count "
             "least. The switches are those with the fewest gates; the safest is the best that the "
             "same search found. Heavy faults of switching in leave more errors than the two "
             "distances promise to correct."],
            typeset=True,
        ),
    ]  # fmt: skip
