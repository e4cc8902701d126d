"""Matplotlib figures that show, save and add as Sage's plots do, without pyplot's global state."""

from __future__ import annotations

import copy
import io
import math
import os
import sys
import tempfile
from pathlib import Path
from typing import Any, SupportsFloat

try:
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError("plots need Matplotlib: pip install matplotlib") from error

from sage.structure.sage_object import SageObject  # Sage shows only these as pictures

from sage_divcodes.display import overlay

OPTIONS = ("xmin", "xmax", "ymin", "ymax", "title", "figsize", "legend_label", "color")


class Plot(SageObject, Figure):
    """A Matplotlib figure with the habits of a Sage plot.

    ``first + second`` is a new figure with the curves of both, in one colour for each; ``sum``
    works too. Panels with the same axes are merged, and others stand side by side. The second
    term may also be one of Sage's own plots, which is drawn on the first panel.

    The *options* of :meth:`show`, :meth:`save` and every ``plot`` method are ``xmin``, ``xmax``,
    ``ymin``, ``ymax``, ``title``, ``figsize``, ``color``, and ``legend_label``, which is the
    plot's name in the legend of a sum.

    EXAMPLES::

        >>> first, second = (qcodes.QuadraticFormCode(m).distillation() for m in (4, 5))
        >>> first.plot() + second.plot()
        Figure with 2 axes
    """

    __hash__ = object.__hash__  # Sage's would hash the repr
    _name = ""
    _colour: Any = None
    _terms: tuple[Any, ...] = ()
    _extra_kwds = ()  # Sage's function plot(D) reads this, and then calls the next method

    def _set_extra_kwds(self, options: dict[str, Any]) -> None:
        """Do nothing: the options that Sage offers here have been through ``plot`` already."""

    def _adjust(self, **options: Any) -> Plot:
        """Apply the options to this figure, and return it."""
        if unknown := sorted(options.keys() - set(OPTIONS)):
            raise TypeError(f"a plot has no option {unknown[0]!r}; it has {', '.join(OPTIONS)}")
        given = {name: value for name, value in options.items() if value is not None}
        for axes in self.axes:
            for letter, setter in (("x", axes.set_xlim), ("y", axes.set_ylim)):
                ends = [given.get(letter + end) for end in ("min", "max")]
                if ends != [None, None]:
                    setter(*(end if end is None else float(end) for end in ends))
            if "color" in given:
                overlay.recolour(axes, given["color"])
        if "title" in given:
            self.suptitle(given["title"])
        if "figsize" in given:
            size, (width, height) = given["figsize"], self.get_size_inches()
            size = size if isinstance(size, tuple | list) else (size, size * height / width)
            self.set_size_inches(*map(float, size))
        self._name = str(given.get("legend_label", self._name))
        self._colour = given.get("color", self._colour)
        return self

    def _with(self, options: dict[str, Any]) -> Plot:
        return copy.deepcopy(self)._adjust(**options) if options else self

    def save(
        self, filename: str | os.PathLike[str], dpi: SupportsFloat = 200, **options: object
    ) -> None:
        """Write the figure to a file.

        INPUT:

        - ``filename`` -- its ending gives the format, such as ``.pdf``, ``.png`` or ``.svg``
        - ``dpi`` -- dots per inch, for a format made of dots
        - ``options`` -- the options of :class:`Plot`, for this file alone

        EXAMPLES::

            >>> import tempfile
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     qcodes.SteaneCode().rotation_channel().plot().save(f"{folder}/steane.pdf")
        """
        path = Path(filename).expanduser()
        if not path.suffix:
            raise ValueError(f"end the name {path} with its format, such as .pdf, .png or .svg")
        if path.suffix == ".sobj":  # Sage's function save(figure, name) comes here
            from sage.misc.persist import dumps

            path.write_bytes(dumps(self, options.get("compress", True)))
        else:
            self._with(options).savefig(path, dpi=float(dpi))

    def show(self, warn: bool = True, **options: object) -> None:
        """Show the figure: in a notebook under the cell, and at Sage's prompt in its viewer.

        In plain Python it is written to a temporary file, whose name is printed.

        INPUT:

        - ``warn`` -- unused; Matplotlib's method has it
        - ``options`` -- the options of :class:`Plot`, for this showing alone

        EXAMPLES::

            >>> qcodes.SteaneCode().rotation_channel().plot().show(xmax=1)
            The figure is in ....png
        """
        figure = self._with(options)
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        sage = sys.modules.get("sage.repl.rich_output")
        if sage and figure._rich_repr_(manager := sage.get_display_manager()):
            manager.display_immediately(figure)
        elif hasattr(shell, "kernel"):
            from IPython.display import display

            display(figure)
        else:
            with tempfile.NamedTemporaryFile(prefix="plot-", suffix=".png", delete=False) as file:
                file.write(figure._repr_png_())
            print(f"The figure is in {file.name}")

    def __add__(self, other: object) -> Plot:
        if not (isinstance(other, Figure) or overlay.is_sage_graphics(other)):
            return NotImplemented
        terms = [t for plot in (self, other) for t in getattr(plot, "_terms", ()) or [plot]]
        groups = overlay.matching_panels(terms)
        width = max(4.5 * len(groups), 6.4)
        figure, panels = new_figure(len(groups), width, max(self.get_size_inches()[1], 4))
        overlay.draw_sum(terms, groups, panels)
        figure._terms = tuple(terms)
        return figure

    def __radd__(self, other: object) -> Plot:
        return self if other == 0 else NotImplemented  # sum() starts from 0

    def _repr_png_(self) -> bytes:
        # Notebooks show a figure by this hook, with no backend to choose first.
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=100, metadata={"Software": None})
        return image.getvalue()

    def _rich_repr_(self, manager: Any, **options: object) -> Any:
        # Sage's prompt and its show() ask by this hook.
        png = manager.types.OutputImagePng
        if png in manager.supported_output() and manager.preferences.graphics != "disable":
            return png(self._repr_png_())
        return None

    def __repr__(self) -> str:
        return f"Figure with {len(self.axes)} axes"


_Figure = Plot  # the name in stored pickles


def new_figure(
    panels: int = 1, width: float = 6.4, height: float = 4.0, name: str = ""
) -> tuple[Plot, list[Any]]:
    """Return a figure and its axes, side by side. Import this module only when plotting.

    ``name`` stands for the figure in the legend of a sum.
    """
    figure = Plot(figsize=(width, height), layout="constrained")
    figure._name = name
    axes = list(figure.subplots(1, panels, squeeze=False)[0])
    for panel in axes:
        panel.grid(True, color="0.9")
        panel.set_axisbelow(True)
        panel.spines[["top", "right"]].set_visible(False)
    return figure, axes


def finished(figure: Plot, options: dict[str, Any]) -> Plot:
    """Return the figure, after applying the options that a ``plot`` method was given."""
    return figure._adjust(**options)


def plot_range(xmin: object, xmax: object, default: tuple[float, float]) -> tuple[float, float]:
    """Read a range as Sage's ``plot`` does: two ends, ``(low, high)`` or ``(x, low, high)``."""
    if isinstance(xmin, tuple | list) and xmax is None and len(xmin) in (2, 3):
        xmin, xmax = xmin[-2:]
    ends: list[Any] = [usual if end is None else end for end, usual in zip((xmin, xmax), default)]
    try:
        low, high = map(float, ends)
    except (TypeError, ValueError):
        raise TypeError(f"a range is two numbers, not {xmin!r} and {xmax!r}") from None
    if not -math.inf < low < high < math.inf:
        raise ValueError(f"a range goes from one number up to another, not {low:g} to {high:g}")
    return low, high
