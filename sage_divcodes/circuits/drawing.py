"""Pictures of circuits and of error rates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from sage_divcodes.circuits.steps import Step
from sage_divcodes.display.figures import Plot, finished, new_figure
from sage_divcodes.gates.text import factor_latex

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_QUBITS = 64
MOST_COLUMNS = 200
INCHES = 0.3  # between wires

Curve = tuple[Sequence[float], Sequence[tuple[float, float]]]  # values, and their intervals


def _columns(steps: Sequence[Step], length: int) -> list[int]:
    """Place each gate as far left as it goes without covering another."""
    reached, columns = [0] * length, []
    for step in steps:
        low, high = min(step.qubits), max(step.qubits) + 1
        columns.append(max(reached[low:high]) + 1)
        reached[low:high] = [columns[-1]] * (high - low)
    # Phases on separate qubits are one step of the protocol, so they share a column.
    phases = [index for index, step in enumerate(steps) if step.name == "P"]
    if phases and phases[-1] > phases[0] and len(steps) > phases[-1] - phases[0] + 1:
        parts = steps[: phases[0]], steps[phases[0] : phases[-1] + 1], steps[phases[-1] + 1 :]
        columns = []
        for part in parts:
            start = max(columns, default=0)
            columns += [start + column for column in _columns(part, length)]
    return columns


def _label(step: Step) -> str:
    if step.name == "P":
        return factor_latex(False, (0,), step.phase).replace("_{0}", "").removeprefix("P")
    return step.name.replace("_DAG", r"^\dagger")


def draw_circuit(steps: Sequence[Step], length: int, inputs: Sequence[int]) -> Plot:
    """Return a figure with qubit 0 on top."""
    columns = _columns(steps, length)
    width = max(columns, default=0) + 1
    if length > MOST_QUBITS or width > MOST_COLUMNS:
        raise ValueError(
            f"a drawing is limited to {MOST_QUBITS} qubits and {MOST_COLUMNS} columns, "
            f"and this needs {length} and {width}; use qasm() or stim()"
        )
    figure, (axes,) = new_figure(1, INCHES * (width + 3), INCHES * (length + 1))
    axes.set(xlim=(-2, width), ylim=(length - 0.4, -0.6))
    axes.set_axis_off()
    colors = ["black" if qubit in inputs else "0.6" for qubit in range(length)]
    axes.hlines(range(length), 0, width, colors=colors, linewidth=0.8, zorder=0)
    for qubit in range(length):
        start = rf"\psi_{{{inputs.index(qubit)}}}" if qubit in inputs else r"|0\rangle"
        axes.text(-0.15, qubit, f"${start}$", ha="right", va="center", fontsize=9)
        axes.text(-2, qubit, str(qubit), va="center", fontsize=7, color="0.4")
    for column, step in zip(columns, steps):
        if len(step.qubits) == 1:
            fill = "moccasin" if step.name == "P" else "white"
            box = {"boxstyle": "square,pad=0.2", "facecolor": fill, "linewidth": 0.8}
            label = f"${_label(step)}$"
            axes.text(column, *step.qubits, label, ha="center", va="center", size=8, bbox=box)
            continue
        dots = [0] if step.name == "CX" else [0, 1]
        style = "C0-x" if step.name == "SWAP" else "C0-o"
        axes.plot([column] * 2, step.qubits, style, linewidth=1, markersize=5, markevery=dots)
        if step.name == "CX":
            axes.plot(column, step.qubits[1], "C0o", markersize=10, markerfacecolor="white")
            axes.plot(column, step.qubits[1], "C0+", markersize=10)
    return figure


class SampledPoint(NamedTuple):
    """A sampled ``value`` at a physical error rate, with its confidence interval."""

    rate: float
    value: float
    interval: tuple[float, float]


def _error_bars(axes: Axes, points: Sequence[SampledPoint]) -> None:
    ps, values, _ = zip(*points)
    bars = list(zip(*((value - low, high - value) for _, value, (low, high) in points)))
    axes.errorbar(ps, values, bars, fmt="C0o", capsize=3, label="sampled, 95% interval")


def draw_rates(
    physical: Sequence[float],
    errors: Curve,
    acceptance: Curve | None,
    slope: float,
    name: str,
    options: dict[str, object],
) -> Plot:
    """Return sampled rates on log scales, beside the first-order term and an unencoded qubit."""
    figure, panels = new_figure(2, 9, 4, name) if acceptance else new_figure(name=name)
    axes, ends = panels[0], [min(physical) / 1.3, max(physical) * 1.3]
    axes.loglog(ends, ends, ":", color="0.4", label="$p$")
    if slope:
        label = f"single faults: ${slope:.3g}\\,p$"
        axes.plot(ends, [slope * p for p in ends], "C1--", label=label)
    points = list(map(SampledPoint, physical, *errors))
    if seen := [point for point in points if point.value > 0]:
        _error_bars(axes, seen)
    if unseen := [(p, high) for p, rate, (_, high) in points if not rate > 0]:
        axes.plot(*zip(*unseen), "C0v", label="no failure seen: upper bound")
    axes.set(xlabel="physical error rate $p$", ylabel="logical error rate")
    axes.set_ylim(top=min(axes.get_ylim()[1], 1.5))
    axes.legend()
    if acceptance:
        _error_bars(panels[1], list(map(SampledPoint, physical, *acceptance)))
        panels[1].set(xscale="log", xlabel=axes.get_xlabel(), ylabel="acceptance", ylim=(0, 1))
    for panel in panels if ends[1] > 5 * ends[0] else ():
        panel.tick_params(axis="x", which="minor", labelbottom=False)
    return finished(figure, options)
