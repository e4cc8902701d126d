"""A table of objects, which prints as text, Markdown, LaTeX, CSV and HTML."""

from __future__ import annotations

import csv
import html
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, SupportsFloat

from sage_divcodes.display import latex
from sage_divcodes.display.cells import NUMBER, Cell, as_cell
from sage_divcodes.runtime.budget import positive_number

# At the start of a line these would open a heading, a list, a rule, a fence or a link's definition.
_BLOCK_MARK = re.compile(r"^(|\d+(?=[.)](?: |$)))([#+=~-]|(?<=\d)[.)]|\[(?=.*\]:))")


def _markdown(text: str) -> str:
    return re.sub(r"([\\|*`<>$&]|(?<![^\W_])_|_(?![^\W_])|\](?=\())", r"\\\1", text)


def _spreadsheet(text: str) -> str:
    """Keep a spreadsheet from running a cell as a formula."""
    risky = text.startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
    return "'" + text if risky else text


class Table:
    """Rows of objects under named columns, with a title and notes.

    In LaTeX, codes, gates, groups, numbers and Sage's objects are set as mathematics, and strings
    are escaped. The screen may shorten a long gate, but the exports never do. The attribute
    ``rows`` holds the text of the cells, and :meth:`values` gives the objects.

    INPUT:

    - ``name`` -- the stem of the table's files and of its LaTeX label
    - ``title`` -- the heading, which is also the caption
    - ``columns`` -- the name of each column
    - ``rows`` -- lists of objects, one for each column
    - ``notes`` -- sentences that go under the table, or in its caption
    - ``typeset`` -- whether notation inside strings, such as ``[[7,1,3]]``, ``Tdg``, ``d_Z`` or
      anything between dollar signs, is set as mathematics too

    EXAMPLES::

        >>> Q = qcodes.SteaneCode()
        >>> action = Q.logical_action(gates.transversal("S", 7))
        >>> Table("demo", "A demo", ["n", "S induces"], [[Q.length(), action]])
        A demo
        n  S induces
        -  ---------
        7  Sdg[0]
    """

    _typeset = False  # for a table that was stored without it

    def __init__(
        self,
        name: str,
        title: str,
        columns: Sequence[str],
        rows: Iterable[Sequence[object]],
        notes: Sequence[str] = (),
        *,
        typeset: bool = False,
    ) -> None:
        def cells(values: Iterable[object]) -> list[str]:
            return [as_cell(value, typeset) for value in values]

        self.name, self.title, self.columns = name, cells([title])[0], cells(columns)
        self._typeset = typeset
        self.notes = cells([notes] if isinstance(notes, str) else notes)
        self.rows = [cells(row) for row in rows]
        if not self.columns:
            raise ValueError("a table needs at least one column")
        for index, row in enumerate(self.rows):
            if len(row) != len(self.columns):
                raise ValueError(
                    f"row {index} has {len(row)} cells for {len(self.columns)} columns"
                )

    def _cells(self) -> list[list[Cell]]:
        """The heading and the rows. A user or an old pickle may have put plain text in them."""
        return [[as_cell(cell) for cell in row] for row in (self.columns, *self.rows)]

    def values(self) -> list[list[object]]:
        """Return the rows as the objects that they were made from.

        EXAMPLES::

            >>> Table("demo", "A demo", ["gate"], [[gates.transversal("T", 1)]]).values()
            [[Diagonal gate on 1 qubit: T[0]]]
        """
        return [[cell.value for cell in row] for row in self._cells()[1:]]

    def mismatches(self) -> list[list[str]]:
        """Return the rows that contradict a claim of the paper; a plain table has none.

        EXAMPLES::

            >>> Table("demo", "A demo", ["n"], [[7]]).mismatches()
            []
        """
        return []

    def markdown(self) -> str:
        """Return the title, the table and its notes in Markdown.

        EXAMPLES::

            >>> print(Table("demo", "A demo", ["code", "d_Z"], [["[[7,1,3]]", 3]]).markdown())
            ## A demo
            <BLANKLINE>
            | code | d_Z |
            |---|---|
            | [[7,1,3]] | 3 |
        """
        lines = ["| " + " | ".join(map(_markdown, row)) + " |" for row in self._cells()]
        lines.insert(1, "|---" * len(self.columns) + "|")
        notes = ["\n" + _BLOCK_MARK.sub(r"\1\\\2", _markdown(note)) for note in self.notes]
        title = re.sub("#$", r"\\#", _markdown(self.title))  # which would close the heading
        return "\n".join([f"## {title}\n", *lines, *notes]) + "\n"

    def latex(
        self,
        caption: str | None = None,
        label: str | None = None,
        width: SupportsFloat = latex.ARTICLE_WIDTH,
    ) -> str:
        r"""Return a ``table`` environment, or one for each page of a long table.

        It needs no package. Wide columns wrap and the type shrinks until the table fits ``width``.
        If the document loads ``graphicx``, a table that is still too wide is scaled to the line.

        INPUT:

        - ``caption`` -- text in place of the title; it is escaped or typeset as the title is, and
          the notes follow it
        - ``label`` -- the key for ``\ref``; by default ``tab:`` and the table's name
        - ``width`` -- the width of the text in points: 345 in the ``article`` class, and 246 in a
          column of REVTeX

        EXAMPLES::

            >>> print(Table("demo", "A demo", ["gate"], [[gates.transversal("Tdg", 7)]]).latex())
            \begin{table}[htbp]
            ...
            \caption{A demo.}\label{tab:demo}
            ...
            $(T^\dagger)^{\otimes7}$ \\
            ...
            \end{table}
        """
        if label is None:
            label = "tab:" + re.sub(r"[^A-Za-z0-9:._-]+", "-", str(self.name))
        elif not re.fullmatch(r"[A-Za-z0-9:._/+ -]*", label):
            raise ValueError(f"a label is made of letters, digits and : . _ / + -, not {label!r}")
        title = (as_cell(self.title) if caption is None else as_cell(caption, self._typeset)).latex
        title += "." * (title[-1:] not in ".?!")
        notes = " ".join(as_cell(note).latex for note in self.notes)
        heads, *rows = self._cells()
        return latex.floats(heads, rows, title, notes, label, positive_number(width, "the width"))

    def csv(self) -> str:
        """Return the header and the rows as CSV. A quote goes before text that reads as a formula.

        EXAMPLES::

            >>> print(Table("demo", "A demo", ["code", "d_Z"], [["[[7,1,3]]", 3]]).csv())
            code,d_Z
            "[[7,1,3]]",3
        """
        text = io.StringIO()
        rows = (map(_spreadsheet, row) for row in self._cells())
        csv.writer(text, lineterminator="\n").writerows(rows)
        return text.getvalue()

    def save(self, path: str | os.PathLike[str], **options: str | SupportsFloat) -> None:
        """Write the table to a file.

        INPUT:

        - ``path`` -- a file name that ends in ``.tex``, ``.md``, ``.csv``, ``.html`` or ``.txt``
        - ``options`` -- for a ``.tex`` file, the arguments of :meth:`latex`

        EXAMPLES::

            >>> import pathlib, tempfile
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     Table("demo", "A demo", ["n"], [[7]]).save(f"{folder}/demo.csv")
            ...     pathlib.Path(folder, "demo.csv").read_text().split()
            ['n', '7']
        """
        writers: dict[str, Any] = {
            ".tex": self.latex,
            ".md": self.markdown,
            ".csv": self.csv,
            ".html": lambda: '<meta charset="utf-8">' + self._html(abridged=False),
            ".txt": lambda: self._text(abridged=False) + "\n",
        }
        suffix = Path(path).suffix.lower()
        if suffix not in writers:
            raise ValueError(f"a table's file ends in one of {', '.join(writers)}; {path} does not")
        if options and suffix != ".tex":
            raise ValueError(f"{', '.join(options)}: only a .tex file takes options")
        Path(path).expanduser().write_text(writers[suffix](**options), encoding="utf-8")

    def _texts(self, abridged: bool) -> list[list[str]]:
        return [[cell.brief if abridged else cell for cell in row] for row in self._cells()]

    def _text(self, abridged: bool) -> str:
        rows = self._texts(abridged)
        widths = [max(map(len, column)) for column in zip(*rows)]
        rows.insert(1, ["-" * width for width in widths])
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([self.title, *lines, *self.notes])

    def _html(self, abridged: bool) -> str:
        columns = list(zip(*self._cells()))
        sides = ["right" if latex.is_numeric(column[1:]) else "left" for column in columns]

        def line(tag: str, cells: Sequence[str]) -> str:
            return "".join(
                f'<{tag} style="text-align:{side}">{html.escape(cell)}</{tag}>'.replace(
                    ">  ", ">&emsp;", 1
                )
                for side, cell in zip(sides, cells)
            )

        heads, *rows = self._texts(abridged)
        body = "".join(f"<tr>{r}</tr>" for r in [line("th", heads), *(line("td", r) for r in rows)])
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        content = f"<p><b>{html.escape(self.title)}</b></p><table>{body}</table>{notes}"
        # MathJax finds no formula whose dollar signs stand in elements of their own.
        return content.replace("$", "<span>$</span>")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        return (self.name, self._text(abridged=False)) == (other.name, other._text(abridged=False))

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self._text(abridged=True)

    def _repr_html_(self) -> str:
        return self._html(abridged=True)

    def _html_(self) -> str:
        # Sage's show() and html() ask by this hook. Else they send _latex_ to MathJax, which has
        # no tabular.
        return self._repr_html_()

    def _latex_(self) -> str:
        heads, *rows = self._cells()
        return latex.tabular(heads, rows)
