"""What a file can hold, and the error for a file that holds none of it."""

from __future__ import annotations

import enum
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.runtime.budget import MAX_LENGTH, check_budget

MAX_ROWS = 4 * MAX_LENGTH
MAX_COLUMNS = 2 * MAX_LENGTH  # a symplectic matrix has two for each qubit


class FormatError(ValueError):
    """An error in a file, at a line counted from 1 where the format has lines."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class ConflictError(ValueError):
    """The caller's arguments contradict labels that give a whole code."""


class Trust(enum.Enum):
    """Which words around the rows are taken to mean something."""

    LABELS = "headings, the names of rows, and comments that are nothing but a label"
    SENTENCES = "those, and prose too"
    ROWS = "only the headings and the names of rows"


@dataclass
class Wording:
    """The trust of one reading, and what it met: ``prose``, and ``comments`` that are labels."""

    trust: Trust = Trust.LABELS
    prose: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)


class Claims(NamedTuple):
    """What labels say of a code apart from its rows.

    ``stated`` has each (n, k) of a heading, which is checked. ``hinted`` adds those of comments,
    and ``lengths`` every n; with the caller's ``k``, these only choose between readings.
    ``gaps`` says that blank lines part the rows into what may be several codes.
    """

    stated: tuple[tuple[int, int], ...] = ()
    hinted: tuple[tuple[int, int], ...] = ()
    lengths: tuple[int, ...] = ()
    k: int | None = None
    gaps: bool = False

    def claimed(self, length: int) -> int | None:
        """Return k, if the titles name just one code of this length."""
        named = {k for n, k in self.stated if n == length}
        return named.pop() if len(named) == 1 and length > 1 else None

    def expects(self, length: int) -> set[int]:
        """Return the values of k that there is evidence for."""
        return {k for n, k in self.hinted if n == length} if self.k is None else {self.k}


class Matrix(NamedTuple):
    """Rows whose meaning is open, with the line and the role of each if the file gives them.

    ``split`` says that the file marks two halves, ``z_first`` that they are (z | x), and
    ``either_way`` that it does not say whether these are the rows or the columns. ``rules`` has
    the row that follows each rule, and the rule's line. ``k`` is the file's claim.
    """

    rows: Sequence[int]
    width: int
    lines: Sequence[int] = ()
    split: bool = False
    either_way: bool = False
    k: int | None = None
    claims: Claims = Claims()
    roles: Sequence[str] = ()
    rules: Sequence[tuple[int, int]] = ()
    z_first: bool = False

    def chosen(self, flags: Iterable[bool]) -> Matrix:
        """Return the rows that are flagged."""
        kept = [at for at, flag in enumerate(flags) if flag]
        lines = [self.lines[at] for at in kept] if self.lines else ()
        return Matrix([self.rows[at] for at in kept], self.width, lines)

    def transposed(self) -> Matrix:
        """Return the matrix of the columns."""
        return Matrix(gf2.transpose(self.rows, self.width), len(self.rows))


class Checks(NamedTuple):
    """A CSS code, by ``hx`` and one or both of ``hz`` and ``lx``. ``k`` is the file's claim.

    ``lz`` fixes the logical basis where there is no ``lx``.
    """

    hx: Matrix
    hz: Matrix | None = None
    lx: Matrix | None = None
    shift: int = 0
    k: int | None = None
    lz: Matrix | None = None


class Generators(NamedTuple):
    """A stabilizer group; with ``x_logicals`` and ``shift``, a whole ``StabilizerCode``.

    ``logicals`` are those that the file lists without their type. ``signless`` says that the
    notation has no signs, and ``general`` that the class is not to be narrowed to ``CSSCode``.
    """

    paulis: Sequence[Pauli]
    length: int
    lines: Sequence[int] = ()
    x_logicals: Sequence[Pauli] | None = None
    shift: int | None = None
    k: int | None = None
    z_logicals: Sequence[Pauli] = ()
    logicals: Sequence[Pauli] = ()
    claims: Claims = Claims()
    signless: bool = False
    general: bool = False


Content = Matrix | Checks | Generators


def length_of(content: Content) -> int:
    """Return the number of qubits."""
    if isinstance(content, Matrix):
        return content.width // (1 + content.split)
    return content.hx.width if isinstance(content, Checks) else content.length


def with_claims(content: Content, n: int | None, k: int | None) -> Content:
    """Check the n that a file states, and keep its k to be checked against the code."""
    if n not in (None, length_of(content)):
        raise FormatError(f"the file says n = {n}, but its rows have {length_of(content)} qubits")
    return content._replace(k=k)


def shown(value: object) -> str:
    """Return a piece of a file for an error message: short, quoted and on one line."""
    text = repr(value)
    return text if len(text) <= 32 else text[:29] + "..."


def check_shape(rows: int, columns: int, line: int | None = None) -> None:
    """Refuse a declared shape before anything of that size is made."""
    if not (0 <= rows <= MAX_ROWS and 0 <= columns <= MAX_COLUMNS):
        raise FormatError(
            f"a {shown(rows)} x {shown(columns)} matrix is past the limit of "
            f"{MAX_ROWS:,} rows on {MAX_LENGTH:,} qubits",
            line,
        )
    where = f" on line {line}" if line else ""
    check_budget(f"the {rows} x {columns} matrix{where}", memory=rows * columns / 2)


def check_field(order: str, line: int | None, also: str = "") -> None:
    """Refuse a declared field other than GF(2), and GF(4) if ``also`` is ``"4"``."""
    if order.replace(" ", "") not in ("2", "2^1", *(("4", "2^2") if also else ())):
        raise FormatError(
            f"the matrix is over GF({order}), but only binary codes, over GF(2), are supported",
            line,
        )
