"""The fronts of the atlas as a figure. A point with a black edge passes the catalogue."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage_divcodes.atlas import literature
from sage_divcodes.atlas.lookup import passes
from sage_divcodes.display.figures import Plot, new_figure
from sage_divcodes.search.records import CCZ, CS, EACH, PARITY, Record, pareto_front

# A colour and a shape for each distance, so that the figure survives printing in grey.
STYLES = {3: "o", 4: "s", 5: "^", 6: "D", 7: "v", 8: "P", 9: "X"}
Height = Callable[[int, int], float]


def _style(distance: int) -> dict[str, Any]:
    return {"color": f"C{distance - 3}", "marker": STYLES[distance]}


def _is_marked(record: Record) -> bool:
    """The catalogue holds no parity codes, so there is nothing there for them to pass."""
    return record.gate != PARITY and passes(record)


def _panel(
    axes: Any, ours: Sequence[Record], theirs: Sequence[literature.Published], height: Height
) -> None:
    for distance in STYLES:
        mine = [record for record in ours if min(record.distance, max(STYLES)) == distance]
        published = [code for code in theirs if min(code.distance, max(STYLES)) == distance]
        groups: list[tuple[list[Any], dict[str, Any]]] = [
            ([code[:2] for code in published], {"s": 30, "facecolors": "none", "alpha": 0.55}),
            ([record[2:4] for record in mine if not _is_marked(record)], {"s": 9}),
            ([record[2:4] for record in mine if _is_marked(record)], {"s": 17, "edgecolors": "k"}),
        ]
        for points, look in groups:
            lengths, heights = [n for n, _ in points], [height(n, k) for n, k in points]
            axes.scatter(lengths, heights, linewidths=0.55, **_style(distance), **look)
        if mine or published:
            label = f"d {'≥' if distance == max(STYLES) else '='} {distance}"
            axes.scatter([], [], s=20, label=label, **_style(distance))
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
    published = literature.CATALOGUED | {PARITY: literature.FAMILY[:4] + literature.PARITY}
    titles = {EACH: "T on each logical qubit", CCZ: "CCZ", CS: "CS", PARITY: "The parity gate"}
    places = grid[0, :], grid[1, 0], grid[1, 1], grid[1, 2]
    for axes, place, (gate, title) in zip(panels, places, titles.items()):
        axes.set_subplotspec(place)
        ours = [record for record in front if record.gate == gate]
        theirs = [code for code in published[gate] if code.length <= longest]
        _panel(axes, ours, theirs, (lambda n, k: k / n) if gate == EACH else lambda n, k: k)
        axes.set(title=title, ylabel="rate k / n" if gate == EACH else "logical qubits k")
    if panels[0].get_legend_handles_labels()[0]:
        panels[0].legend(loc="upper left", fontsize="small", ncol=2, frameon=False)
    return figure
