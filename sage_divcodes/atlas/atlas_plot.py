"""The fronts of the atlas as a figure. A point with a black edge passes the catalogue."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sage_divcodes.atlas import literature
from sage_divcodes.atlas.sums import HasSize
from sage_divcodes.display.figures import Plot, new_figure
from sage_divcodes.search.records import CCZ, CS, EACH, PARITY, Record, pareto_front

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A colour and a shape for each distance, so that the figure survives printing in grey.
MARKERS = {3: "o", 4: "s", 5: "^", 6: "D", 7: "v", 8: "P", 9: "X"}
LUMPED = max(MARKERS)  # distances from here on share a marker
LONGEST_PARITY = 255


def _scatter(
    axes: Axes, gate: str, codes: Sequence[HasSize], distance: int, **look: object
) -> None:
    lengths = [code.length for code in codes]
    heights = [code.dimension / (code.length if gate == EACH else 1) for code in codes]
    style = {"color": f"C{distance - min(MARKERS)}", "marker": MARKERS[distance]}
    axes.scatter(lengths, heights, linewidths=0.55, **style, **look)


def _passes(record: Record) -> bool:
    return literature.passes(record.gate, record.length, record.dimension, record.distance)


def _panel(
    axes: Axes, gate: str, ours: Sequence[Record], theirs: Sequence[literature.Published]
) -> None:
    for distance in MARKERS:
        mine = [record for record in ours if min(record.distance, LUMPED) == distance]
        published = [code for code in theirs if min(code.distance, LUMPED) == distance]
        _scatter(axes, gate, published, distance, s=30, facecolors="none", alpha=0.55)
        _scatter(axes, gate, [record for record in mine if not _passes(record)], distance, s=9)
        _scatter(
            axes,
            gate,
            [record for record in mine if _passes(record)],
            distance,
            s=17,
            edgecolors="k",
        )
        if mine or published:
            label = f"d {'≥' if distance == LUMPED else '='} {distance}"
            _scatter(axes, gate, [], distance, s=20, label=label)
    axes.set_xlabel("length n")


def atlas_figure(records: Sequence[Record], longest: float) -> Plot:
    """Draw the front of T on each logical qubit, and below it those of CCZ, CS and parity."""
    front = pareto_front(record._replace(needs_correction=False) for record in records)
    figure, panels = new_figure(4, width=11, height=9)
    grid = figure.add_gridspec(2, 3, height_ratios=(2, 1))
    figure.suptitle(
        "Hollow: published.  Filled: built and verified here.  Black edge: passes the catalogue.",
        fontsize="medium",
    )
    published = literature.CATALOGUED | {PARITY: literature.FAMILY + literature.PARITY_CODES}
    titles = {EACH: "T on each logical qubit", CCZ: "CCZ", CS: "CS", PARITY: "The parity gate"}
    places = grid[0, :], grid[1, 0], grid[1, 1], grid[1, 2]
    for axes, place, (gate, title) in zip(panels, places, titles.items()):
        axes.set_subplotspec(place)
        most = min(longest, LONGEST_PARITY) if gate == PARITY else longest
        ours = [record for record in front if record.gate == gate and record.length <= most]
        _panel(axes, gate, ours, [code for code in published[gate] if code.length <= most])
        axes.set(title=title, ylabel="rate k / n" if gate == EACH else "logical qubits k")
    if panels[0].get_legend_handles_labels()[0]:
        panels[0].legend(loc="upper left", fontsize="small", ncol=2, frameon=False)
    return figure
