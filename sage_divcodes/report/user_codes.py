"""A table of the user's own codes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from sage_divcodes.algebra.inputs import RealLike
from sage_divcodes.codes.classes import StabilizerCode, as_code
from sage_divcodes.display.cells import Cell, code_cell, joined, number, prose
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, as_gate
from sage_divcodes.runtime.budget import BudgetError, positive_number

DEFAULT_COLUMNS = ("code", "d_X", "d_Z", "coset divisor", "transversal gates")
REFUSED = Cell("?")
SIGNIFICANT_DIGITS = 4
# What fills a column: one of the names on offer, or a function of the code.
HowLike: TypeAlias = str | Callable[[Any], object]
ColumnLike: TypeAlias = str | tuple[str, HowLike]


class CodeRow(NamedTuple):
    """A code, the gate to try on it, and the seconds for each of its distances."""

    code: StabilizerCode
    gate: GateLike | None
    seconds: float

    def distance(self, kind: str | None) -> object:
        """Return the distance, its two bounds, or ``None`` if the code has none of this kind."""
        if not self.code.dimension() or (kind and not self.code.is_css()):
            return None
        lower, upper = self.code.distance_bounds(kind, time_limit=self.seconds)[:2]
        return lower if lower == upper else Cell(f"{lower}..{upper}", f"${lower}$--${upper}$")

    def parameters(self) -> Cell:
        """Return ``[[n,k,d]]``."""
        code = self.code
        return code_cell(code.length(), code.dimension(), self.distance(None), code)

    def physical(self) -> DiagonalGate:
        """Return the gate; T on every qubit if none was given."""
        return as_gate("T" if self.gate is None else self.gate, int(self.code.length()))

    def logical(self) -> object:
        """Return what the gate induces, after a Clifford correction if it needs one."""
        code, gate = self.code, self.physical()
        if code.is_preserved_by(gate):
            return code.logical_action(gate)
        if (fix := code.clifford_correction(gate)) is None:
            return "not preserved"
        return joined(code.logical_action(gate * fix), "after a Clifford correction")

    def distilled(self, figure: Callable[[Any], object]) -> object:
        """Return a figure of distillation, or ``None`` if T gives no magic state."""
        if not (self.code.is_css() and self.code.dimension()):
            return None
        protocol = self.code.distillation()
        return figure(protocol) if protocol.outputs() else None


def _rounded(value: RealLike) -> object:
    return value if value == float("inf") else number(value, SIGNIFICANT_DIGITS)


def _leading_term(protocol: Any) -> Cell:
    return prose("{} p^{}".format(*protocol.leading_term()))


COLUMNS: dict[str, Callable[[CodeRow], object]] = {
    "code": CodeRow.parameters,
    "n": lambda entry: entry.code.length(),
    "k": lambda entry: entry.code.dimension(),
    "d": lambda entry: entry.distance(None),
    "d_X": lambda entry: entry.distance("X"),
    "d_Z": lambda entry: entry.distance("Z"),
    "coset divisor": lambda entry: entry.code.coset_divisor(),
    "uniform level": lambda entry: entry.code.highest_uniform_level(),
    "triorthogonal": lambda entry: entry.code.is_triorthogonal(),
    "transversal gates": lambda entry: entry.code.transversal_gates(3),
    "physical gate": CodeRow.physical,
    "logical gate": CodeRow.logical,
    "outputs": lambda entry: entry.distilled(lambda D: len(D.outputs())),
    "output error": lambda entry: entry.distilled(_leading_term),
    "threshold": lambda entry: entry.distilled(lambda D: _rounded(D.threshold())),
    "yield exponent": lambda entry: entry.distilled(lambda D: _rounded(D.yield_exponent())),
}


def _entry(item: Any, gate: GateLike | None, seconds: float) -> CodeRow:
    if callable(getattr(item, "physical_gate", None)):  # a code that a search found
        item = item.code(), item.physical_gate()
    code, own = item if isinstance(item, tuple) and len(item) == 2 else (item, None)
    return CodeRow(as_code(code, "each row of the table"), own if gate is None else gate, seconds)


def _columns(given: Any) -> list[tuple[Any, Callable[[CodeRow], object]]]:
    if isinstance(given, str | Mapping):
        given = [given] if isinstance(given, str) else list(given.items())
    found = []
    for column in given:
        heading, how = column if isinstance(column, tuple) else (prose(str(column)), column)
        if callable(how) and isinstance(column, tuple):
            found.append((heading, lambda entry, how=how: how(entry.code)))
        elif isinstance(how, str) and how in COLUMNS:
            found.append((heading, COLUMNS[how]))  # type: ignore[arg-type]
        else:
            raise ValueError(
                f"unknown column {how!r}; give a pair (heading, function of the code), "
                f"or one of: {', '.join(COLUMNS)}"
            )
    return found  # type: ignore[return-value]


def _cell(column: Callable[[CodeRow], object], entry: CodeRow) -> object:
    try:
        return column(entry)
    except BudgetError:
        return REFUSED


def code_table(
    codes: Iterable[object] | StabilizerCode,
    columns: ColumnLike | Iterable[ColumnLike] | Mapping[str, HowLike] | None = None,
    *,
    gate: GateLike | None = None,
    title: str = "Codes",
    name: str = "codes",
    time_limit: RealLike = 5,
    typeset: bool = False,
) -> Table:
    """Return a table with one row for each code, ready for ``latex``, ``markdown`` or ``csv``.

    The columns on offer are ``"code"`` for ``[[n,k,d]]``, ``"n"``, ``"k"``, ``"d"``, ``"d_X"``,
    ``"d_Z"``, ``"coset divisor"``, ``"uniform level"``, ``"triorthogonal"``,
    ``"transversal gates"`` (their group, at level 3), ``"physical gate"``, ``"logical gate"``, and
    for distillation ``"outputs"``, ``"output error"``, ``"threshold"`` and ``"yield exponent"``.
    A cell is blank where its column does not apply.

    INPUT:

    - ``codes`` -- codes, pairs of a code and its gate, or codes found by a search; or a dictionary
      from names to these, whose keys become the first column
    - ``columns`` -- a list, each entry one of the names above or a pair of a heading and a function
      of the code; by default the code, its distances, its divisor and its gates
    - ``gate`` -- the gate, or its name, for the column ``"logical gate"``; by default a code's own
      gate, or else T on every qubit
    - ``title`` -- the heading, which is also the caption
    - ``name`` -- the stem of the LaTeX label
    - ``time_limit`` -- seconds for each distance; one that needs more is given as ``lower..upper``
    - ``typeset`` -- whether notation in your names, headings, title and caption, such as ``$T$`` or
      ``[[7,1,3]]``, is set as mathematics in LaTeX; otherwise they print as typed

    EXAMPLES::

        >>> mine = {"Steane": qcodes.SteaneCode(), "RM": qcodes.FifteenQubitCode()}
        >>> code_table(mine, ["code", "logical gate", ("rate", lambda Q: 1 / Q.length())])
        Codes
        name    code        logical gate   rate
        ------  ----------  -------------  ----
        Steane  [[7,1,3]]   not preserved  1/7
        RM      [[15,1,3]]  Tdg[0]         1/15
    """
    seconds = positive_number(time_limit, "time_limit")
    if isinstance(codes, StabilizerCode) or hasattr(codes, "code"):
        codes = [codes]
    items = codes.values() if isinstance(codes, Mapping) else codes
    entries = [_entry(item, gate, seconds) for item in items]
    if columns is None:
        columns = [*DEFAULT_COLUMNS, *["logical gate"] * any(e.gate is not None for e in entries)]
    chosen = _columns(columns)
    headings = [heading for heading, _ in chosen]
    rows = [[_cell(column, entry) for _, column in chosen] for entry in entries]
    notes = []
    cells = [cell for row in rows for cell in row if isinstance(cell, Cell)]
    if any(".." in cell and "--" in cell.latex for cell in cells):
        notes.append("A range gives a proved lower bound and the weight of a logical operator.")
    if any(cell is REFUSED for cell in cells):
        notes.append("A question mark stands for work past the limits.")
    if isinstance(codes, Mapping):
        headings, rows = ["name", *headings], [[key, *row] for key, row in zip(codes, rows)]
    return Table(name, title, headings, rows, notes, typeset=typeset)
