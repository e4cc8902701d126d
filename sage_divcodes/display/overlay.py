"""Draw the curves of several figures on shared panels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import collections, colors, lines, patches, ticker

DASHES = ("-", "--", ":", "-.")
Group = list[tuple[int, Any]]  # panels to merge, each with the number of its figure


def is_sage_graphics(value: Any) -> bool:
    """Return whether this is a 2D plot of Sage's, without loading Sage's plotting."""
    return any(kind.__module__ == "sage.plot.graphics" for kind in type(value).__mro__)


def _is_grey(colour: Any) -> bool:
    return len(set(colors.to_rgb(colour))) == 1


def _colour(artist: Any) -> tuple[float, ...]:
    if isinstance(artist, lines.Line2D):
        return colors.to_rgb(artist.get_color())
    found = [*np.atleast_2d(artist.get_edgecolor()), *np.atleast_2d(artist.get_facecolor())]
    return next((tuple(c[:3]) for c in found if len(c) and c[3]), (0, 0, 0))


def _paint(artists: Sequence[Any], colour: Any) -> None:
    """Give one colour to what is not grey. Dashes then tell apart the curves that colour did."""
    before: list[Any] = []
    for artist in (a for a in artists if not _is_grey(_colour(a))):
        if isinstance(artist, lines.Line2D) and artist.get_linestyle() == "-":
            before += [_colour(artist)] * (_colour(artist) not in before)
            artist.set_linestyle(DASHES[before.index(_colour(artist)) % len(DASHES)])
        artist.set_color(colour)


def _artists(axes: Any) -> list[Any]:
    return [*axes.lines, *axes.collections, *axes.patches]


def recolour(axes: Any, colour: Any) -> None:
    """Draw a panel's curves, and their samples in the legends, in one colour."""
    _paint(_artists(axes), colour)
    for legend in filter(None, [axes.get_legend(), *axes.figure.legends]):
        _paint(legend.get_lines(), colour)


def _copy(artist: Any, source: Any, target: Any) -> Any:
    if isinstance(artist, lines.Line2D):
        twin = lines.Line2D(*artist.get_data(), markevery=artist.get_markevery())
        add = target.add_line
    elif isinstance(artist, collections.PathCollection):
        twin = target.scatter(*artist.get_offsets().T, artist.get_sizes(), artist.get_facecolor())
        twin.set(paths=artist.get_paths(), edgecolor=artist.get_edgecolor())
        return twin
    elif isinstance(artist, collections.LineCollection):
        twin, add = collections.LineCollection(artist.get_segments()), target.add_collection
    elif isinstance(artist, collections.Collection):
        twin = collections.PolyCollection([path.vertices for path in artist.get_paths()])
        add = target.add_collection
    else:
        twin = patches.PathPatch(artist.get_patch_transform().transform_path(artist.get_path()))
        add = target.add_patch
    twin.update_from(artist)
    frame = getattr(artist, "get_data_transform", artist.get_transform)()
    if frame is source.get_xaxis_transform():  # as axvline draws
        twin.set_transform(target.get_xaxis_transform())
    elif frame is source.get_yaxis_transform():
        twin.set_transform(target.get_yaxis_transform())
    else:
        twin.set_transform(target.transData)
    twin.set_clip_path(target.patch)
    add(twin)
    return twin


def matching_panels(figures: Sequence[Any]) -> list[Group]:
    """Group the panels that have the same quantities on their axes."""
    groups: dict[Any, Group] = {}
    for index, figure in enumerate(figures):
        for axes in () if is_sage_graphics(figure) else figure.axes:
            if not axes.axison:
                raise ValueError(
                    "a drawing has no axes to share; only plots of curves can be added"
                )
            key = axes.get_xlabel(), axes.get_ylabel(), axes.get_xscale(), axes.get_yscale()
            groups.setdefault((*key, axes.get_title().strip()), []).append((index, axes))
    return list(groups.values())


def _is_repeated(line: Any, axes: Any) -> bool:
    """Return whether a grey guide, such as the diagonal, has its entry in the legend already."""
    return any(line.get_label() == other.get_label() for other in axes.lines if other is not line)


def _frame(sources: Sequence[Any], target: Any) -> None:
    first = sources[0]
    target.set(xscale=first.get_xscale(), yscale=first.get_yscale(), title=first.get_title())
    target.set(xlabel=first.get_xlabel(), ylabel=first.get_ylabel())
    for letter in "xy":
        ends = [getattr(axes, f"get_{letter}lim")() for axes in sources]
        widest = getattr(sources[int(np.ptp(ends, axis=1).argmax())], f"{letter}axis")
        if isinstance(widest.get_major_locator(), ticker.FixedLocator):
            ticks = widest.get_majorticklocs()
            labels = widest.get_major_formatter().format_ticks(ticks)
            getattr(target, f"set_{letter}ticks")(ticks, labels)
        getattr(target, f"set_{letter}lim")(np.min(ends), np.max(ends))


def draw_sum(figures: Sequence[Any], groups: Sequence[Group], panels: Sequence[Any]) -> None:
    """Copy each group's curves to its panel, and name their figure in the legend."""
    names = [getattr(figure, "_name", "") for figure in figures]
    for group, target in zip(groups, panels):
        _frame([axes for _, axes in group], target)
        for index, source in group:
            labels = {artist: artist.get_label() for artist in _artists(source)}
            labels |= {c[0]: c.get_label() for c in source.containers if len(c)}  # error bars
            twins = [_copy(artist, source, target) for artist in _artists(source)]
            name = names[index]
            if len(group) > 1 and (not name or names.count(name) > 1):
                name = f"{name} ({index + 1})".strip()
            for twin, label in zip(twins, map(labels.get, _artists(source))):
                if _is_grey(_colour(twin)):
                    twin.set_label("_guide" if _is_repeated(twin, target) else label)
                elif label and not label.startswith("_"):
                    twin.set_label(f"{name}: {label}" if name else label)
                elif len(twins) == 1:
                    twin.set_label(name)
            if len(group) > 1:
                _paint(twins, getattr(figures[index], "_colour", None) or f"C{index}")
    for graphics in filter(is_sage_graphics, figures):
        for primitive in graphics:
            primitive._render_on_subplot(panels[0])
    above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncol": 2}
    for target in panels:
        place = above if len(panels) == 1 and not target.get_title() else {}
        if target.get_legend_handles_labels()[0]:
            target.legend(edgecolor="none", fontsize="small", **place)
