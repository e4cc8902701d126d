"""A table of Pauli operators, as a stabilizer group with its logicals."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from sage_divcodes.algebra.pauli import Pauli, parse_pauli
from sage_divcodes.formats.content import Claims, FormatError, Generators, check_shape, shown
from sage_divcodes.formats.evidence import Reading, by_roles, commute, stated, undecided
from sage_divcodes.formats.names import LOGICAL
from sage_divcodes.formats.printed import factors, grid
from sage_divcodes.formats.printed.bits import check_header
from sage_divcodes.formats.printed.factors import Indexed
from sage_divcodes.formats.printed.layout import RowBlock
from sage_divcodes.formats.printed.rows import ABRIDGED, Row, is_numbered
from sage_divcodes.runtime.budget import check_length
from sage_divcodes.runtime.notices import warn

Result = TypeVar("Result")


class Phrase(NamedTuple):
    """The words between two separators: one operator, or several."""

    row: Row
    sign: str
    words: list[str]

    def alone(self) -> list[Phrase]:
        """Return each word as an operator; the sign is the first one's."""
        return [Phrase(self.row, self.sign * (not at), [w]) for at, w in enumerate(self.words)]

    @property
    def what(self) -> str:
        """Its name in an error."""
        return f"the operator {shown(self.sign + ' '.join(self.words))}"


def _fields(row: Row, in_lists: bool) -> list[str]:
    """Return the stretches of a row that commas part into operators."""
    cells = row.cells
    if len(cells) > 1 and re.fullmatch(r"[XYZ]_?\d+", cells[0]):
        rest = " ".join(cells[1:])
        boxed = len(cells) == 2 and row.delimiter not in (",", ";") and (row.delimiter or row.bars)
        if not factors.has_indices(rest) or (boxed and len(re.findall("[XYZ]", rest)) > 1):
            row.drop_first()  # a label such as X1
    if all(len(cell.lstrip("+- ")) < 2 for cell in set(cells)) and "^" not in row.piece.text:
        return ["".join(cell or "□" for cell in cells).replace(" ", "")]
    has_commas = row.delimiter in (",", ";")
    if "" in cells and not (has_commas or factors.has_indices(" ".join(cells))):
        raise FormatError(f"entry {cells.index('') + 1} is empty; write I for each qubit", row.line)
    return list(filter(None, cells)) if has_commas and in_lists else [" ".join(cells)]


def _are_lists(rows: list[Row]) -> bool:
    """Return whether commas part operators, and not the blocks or the factors of one."""
    listed = [row for row in rows if row.delimiter in (",", ";")]
    cells = [cell.lstrip("+- ") for row in listed for cell in row.cells if cell]
    if len(listed) > 1 and any(len(cell) > 1 and not cell.strip("I_") for cell in cells):
        return False  # nobody lists the identity as a generator
    if len(rows) < 2 or len(listed) < len(rows):
        return True
    if all(re.fullmatch(r"[IXYZ]_?\d+", cell) for cell in cells):
        return all(len(list(filter(None, row.cells))) == 1 for row in rows)
    regular = len({tuple(map(len, row.cells[1:])) for row in rows}) == 1 and len(rows[0].cells) > 1
    return not (regular and all(is_numbered(row.label) for row in rows))


def _phrases(rows: list[Row]) -> list[Phrase]:
    phrases, in_lists = [], _are_lists(rows)
    for row in rows:
        for text in _fields(row, in_lists):
            for sign, body in re.findall(r"([-+]?) ?([^-+]*)", text)[:-1]:
                if not body.strip():
                    raise FormatError(f"{shown(text)} has a sign with no operator", row.line)
                check_shape(len(rows), factors.expanded_length(body) // 4, row.line)
                if factors.has_indices(body):
                    words = re.sub(r" ?([*⊗.]) ?", r"\1", body).split()
                else:
                    words = _located(row, factors.closed_up, body, shown(text)).split()
                    words = ["".join(words)] if max(map(len, words), default=0) < 2 else words
                phrases.append(Phrase(row, sign, words))
    return phrases


def _located(row: Row, read: Callable[[str, str], Result], text: str, what: str) -> Result:
    try:
        return read(text, what)
    except ValueError as error:
        raise FormatError(str(error), row.line) from None


def _dense(phrases: list[Phrase], source: list[str]) -> tuple[list[Pauli], int]:
    rows = [phrase.row for phrase in phrases]
    texts = ["".join(phrase.words).replace("□", " ") for phrase in phrases]
    check_shape(len(texts), len(texts[0]), rows[0].line)
    lower = not any(map(str.isupper, texts))
    texts = grid.filled(texts, rows, "i" if lower and "i" in "".join(texts) else "I", source)
    found = [
        _located(phrase.row, parse_pauli, phrase.sign + text, phrase.what)
        for phrase, text in zip(phrases, texts)
    ]
    grid.check_widths([length for _, length in found], [row.line for row in rows], "qubits")
    return [pauli for pauli, _ in found], found[0][1]


def _in_blocks(phrases: list[Phrase], claims: Claims, source: list[str]) -> bool:
    """Return whether spaces part the blocks of one operator, and not whole operators."""
    spaced = [phrase for phrase in phrases if len(phrase.words) > 1]
    words = [word.rstrip(".") if "I" in word else word for p in phrases for word in p.words]
    totals = {len("".join(phrase.words).rstrip(".")) for phrase in phrases}
    first = spaced[0]
    each, whole = len(first.words[0]), len("".join(first.words))
    if (each in claims.lengths) != (whole in claims.lengths):
        return whole in claims.lengths
    if all(is_numbered(phrase.row.label) for phrase in spaced):
        return True
    if len(phrases) == 1:
        return False
    if any(not word.strip("I_i.") for phrase in spaced for word in phrase.words):
        return True  # nobody lists the identity as a generator
    if len(set(map(len, words))) > 1:
        return len({tuple(map(len, phrase.words)) for phrase in spaced}) == 1
    distinct = len(set(words)) == len(words)
    if len(totals) > 1:
        return not distinct
    given = [phrase for phrase in phrases if phrase.row.role not in LOGICAL] or phrases
    alone = [word for phrase in given for word in phrase.alone()]
    readings = (
        Reading("one operator a line, in blocks", *_dense(given, source)),
        Reading("several operators a line", *_dense(alone, source)),
    )
    if (choice := stated(readings, claims)) is not None:
        return not choice
    if not readings[1].commutes():
        if len(alone) > each:  # too many for a list of generators with a slip in it
            return True
        if not readings[0].commutes():
            return False
    elif distinct and readings[1].detects_errors() and not readings[0].detects_errors():
        return False
    advice = "close up the blocks, part the operators with commas, or add a title with [[n,k]]"
    raise undecided(readings, advice, first.row.line)


def _products(phrases: list[Phrase]) -> list[Phrase]:
    """Part ``X1X2 Z1Z2`` into two operators, and keep ``X1 X2`` as one."""
    listed = [
        phrase
        for phrase in phrases
        if len(phrase.words) > 1 and not is_numbered(phrase.row.label)
        if all(len(re.findall("[IXYZixyz]", word)) > 1 for word in phrase.words)
    ]
    qubits = [re.findall(r"\d+", " ".join(phrase.words)) for phrase in listed]
    if listed and all(len(set(named)) == len(named) for named in qubits):
        raise FormatError(
            f"{shown(' '.join(listed[0].words))} may be one operator or {len(listed[0].words)}; "
            "close up the product, or part the operators with commas",
            listed[0].row.line,
        )
    apart = set(map(id, listed))
    return [part for p in phrases for part in (p.alone() if id(p) in apart else [p])]


def placed(
    operators: Sequence[Pauli | Indexed], given: Sequence[bool], length: int, claims: Claims
) -> tuple[list[Pauli], int]:
    """Number the qubits: from 1 when none is 0.

    ``length`` is that of the operators that are written out, if any are, and ``given`` marks
    the stabilizers.
    """
    qubits = {qubit for p in operators if isinstance(p, Indexed) for qubit in p.letters}
    first, last = min(min(qubits), 1), max(qubits)
    n = length or last + 1 - first
    check_shape(len(operators), n)

    def counted_from(start: int) -> list[Pauli]:
        return [p.placed(start) if isinstance(p, Indexed) else p for p in operators]

    if last - first >= n:
        raise FormatError(f"qubit {last} is named, but the other operators have {n} qubits")
    if length and first and last < n:
        readings, valid = [], []
        for start in 1, 0:
            stabilizers = list(itertools.compress(counted_from(start), given))
            readings.append(Reading(f"numbered from {start}", stabilizers, n))
            if commute(stabilizers, n, counted_from(start)):
                valid.append(start)
        if len(valid) == 2:
            raise undecided(readings, "write every operator in the same way", None)
        first = min(valid, default=1)
    paulis = counted_from(first)
    if not length and n not in claims.lengths:
        n = min((stated for stated in claims.lengths if stated > n), default=n)
    check_length(n)
    return paulis, n


def _drop_dashes(rows: list[Row], source: list[str]) -> None:
    """Take a dash before every stabilizer for a bullet, or for the mark that ends a label."""
    dash = re.compile(r"\s*(?:-\s|[^\s:=,;|&\[(-][^:=,;|&-]*(?:\s-+\s|(?<=\d)-))")
    dashed = [row for row in rows if row.cells[0][:1] == "-" and dash.match(source[row.line - 1])]
    stabilizers = {id(row) for row in rows if row.role not in LOGICAL}
    is_list = len(dashed) > 1 or source[rows[0].line - 1].startswith("  - ")
    if is_list and dashed and stabilizers <= set(map(id, dashed)):
        warn("the dash before each row is read as a bullet; write a minus sign as in -XZ")
        for row in dashed:
            row.cells[:1] = filter(None, [row.cells[0][1:].strip()])


def read_operators(table: RowBlock, source: list[str]) -> Generators:
    """Return the operators of a table, each in its role."""
    rows, claims = table.rows, table.titles.claims
    _drop_dashes(rows, source)
    grid.trim(rows)
    phrases = _phrases(rows)
    named = [phrase for phrase in phrases if factors.has_indices(" ".join(phrase.words))]
    if named:
        if dots := [p for p in phrases if not "".join(p.words).strip(".")]:
            raise FormatError(ABRIDGED, dots[0].row.line)
        phrases = [p for p in _products(phrases) if p.words != ["I"]]
    dense = [phrase for phrase in phrases if not factors.has_indices(" ".join(phrase.words))]
    spaced = not named and any(len(phrase.words) > 1 for phrase in dense)
    if spaced and not _in_blocks(dense, claims, source):
        phrases = dense = [word for phrase in dense for word in phrase.alone()]
    paulis, n = _dense(dense, source) if dense else ([], 0)
    if named:
        written = dict(zip(map(id, dense), paulis))
        operators = [
            written.get(id(p))
            or _located(p.row, factors.indexed, p.sign + " ".join(p.words), p.what)
            for p in phrases
        ]
        try:
            paulis, n = placed(operators, [p.row.role not in LOGICAL for p in phrases], n, claims)
        except FormatError as error:
            raise FormatError(str(error), error.line or named[0].row.line) from None
    if (k := check_header(table, len(paulis), n, dimension=True)) is not None:
        claims = claims._replace(stated=((n, k),))
    starts = {id(phrase.row): at for at, phrase in reversed(list(enumerate(phrases)))}
    rules = [(starts.get(id(rows[at]), 0), line) for at, line in table.rules]
    lines, roles = zip(*((phrase.row.line, phrase.row.role) for phrase in phrases))
    return by_roles(Generators(paulis, n, lines, claims=claims), roles, rules)
