"""The cost and the error of fault-tolerant factories for T, layered and plain."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sage_divcodes.codes.classes import StabilizerCode
from sage_divcodes.display.table import Table
from sage_divcodes.factories.factory import Factory
from sage_divcodes.factories.verified.kept_rates import KeptRates
from sage_divcodes.families import qcodes
from sage_divcodes.layers import LayeredCode, design_factory, design_layers
from sage_divcodes.report.claims import parameters

RATE = 0.001
SHOTS = 400000
PLAIN = "no layers"


class FactoryRow(NamedTuple):
    """A factory, with its destination, its source or outer code, and how that was chosen."""

    destination: StabilizerCode
    source: StabilizerCode
    design: str
    factory: Factory


def entries() -> Iterator[FactoryRow]:
    """Yield the plain factory, the paper's layers and a designed pair, for two inner codes."""
    fifteen = qcodes.FifteenQubitCode()
    for inner, outer in (
        (qcodes.SteaneCode(), qcodes.QuadraticFormCode(6, k=7)),
        (qcodes.FiveQubitCode(), qcodes.QuadraticFormCode(5)),
    ):
        yield FactoryRow(inner, fifteen, PLAIN, design_factory(fifteen, "Tdg", inner))
        yield FactoryRow(inner, outer, "paper", LayeredCode(outer, inner).factory("Tdg"))
        layers, gate = design_layers(inner, "T")
        yield FactoryRow(inner, layers.outer(), "designed", layers.factory(gate))


def _row(entry: FactoryRow, rates: KeptRates) -> list[object]:
    factory = entry.factory
    (error,), ((low, high),) = rates.logical(), rates.intervals()
    proof = factory.faults()
    return [
        *(parameters(entry.destination), parameters(entry.source), entry.design),
        *(factory.length(), factory.two_qubit_gates(), factory.depth()),
        f"{proof.unrepaired} of {proof.total}",
        factory.unverified().faults().unrepaired,
        f"{rates.acceptance()[0]:.3f}",
        f"{1e4 * error:.1f} ({1e4 * low:.1f} to {1e4 * high:.1f})",
    ]


def _verdict(group: list[tuple[FactoryRow, KeptRates]]) -> str:
    """Say in what the plain factory beats every layered one with the same destination."""
    scores = {
        "qubits": lambda entry, _: entry.factory.length(),
        "gates": lambda entry, _: entry.factory.two_qubit_gates(),
        "acceptance": lambda _, rates: -rates.acceptance()[0],
    }
    plain, *layered = group
    first, _ = plain
    code = parameters(first.destination)
    wins = [name for name, f in scores.items() if all(f(*plain) < f(*other) for other in layered)]
    lows, highs = zip(*(rates.intervals()[0] for _, rates in group))
    errors = "agree within" if max(lows) <= min(highs) else "differ by more than"
    return (
        f"Into {code}, the factory with no layers wins in {', '.join(wins) or 'nothing'}; "
        f"the errors {errors} their intervals."
    )


def tables() -> list[Table]:
    """Return the table."""
    sampled = [(entry, entry.factory.error_rates(RATE, SHOTS)) for entry in entries()]
    columns = ["target", "source or outer code", "design", "qubits", "two-qubit gates", "depth"]
    columns += ["unrepaired faults", "without checks", "acceptance", "error × 10^4"]
    notes = [
        "Every reset, gate, measurement and tick of waiting fails with probability $p$. The error "
        f"is that of the kept runs among {SHOTS:,}, after perfect correction, with its 95% "
        "interval. Depth counts ticks, and any two qubits can interact.",
        *(_verdict(sampled[start : start + 3]) for start in range(0, len(sampled), 3)),
        "Layers buy generality: they give a source for any inner code, with a link by "
        "construction if it is CSS.",
    ]
    title = "Fault-tolerant factories for the magic state of T, at $p = 0.001$"
    return [Table("factories", title, columns, (_row(*p) for p in sampled), notes, typeset=True)]
