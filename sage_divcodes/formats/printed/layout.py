"""Account for every piece of a text: as a row, a heading or a title of one of its codes."""

from __future__ import annotations

import functools
import itertools
import re
from dataclasses import dataclass, field

from sage_divcodes.formats.content import Claims, FormatError, Wording, shown
from sage_divcodes.formats.names import LOGICAL, heading, is_label
from sage_divcodes.formats.printed import titles
from sage_divcodes.formats.printed.aliases import with_aliases_written_out
from sage_divcodes.formats.printed.labels import check_labels, classified
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.prose import with_prose_marked
from sage_divcodes.formats.printed.rows import BITS, PAULIS, Row, is_numbered, why_no_row
from sage_divcodes.formats.printed.titles import Titles
from sage_divcodes.formats.printed.wide_matrices import stitched
from sage_divcodes.runtime.notices import warn

_LETTER = re.compile(r"\W*[XZ]\W*")
_LINES = ("text", "prose", "sentence")


@dataclass
class RowBlock:
    """The rows of one code. ``rules`` has the row that follows each rule, and the rule's line.

    A blank line counts as a rule on line 0.
    """

    titles: Titles
    rows: list[Row] = field(default_factory=list)
    rules: list[tuple[int, int]] = field(default_factory=list)
    above: list[Piece] = field(default_factory=list)


@dataclass
class _Run:
    """Rows with nothing between them, and the pieces before them."""

    before: list[Piece]
    rows: list[Row]

    @functools.cached_property
    def heading(self) -> tuple[str, Piece] | None:
        """The role that the last heading above gives, and that heading."""
        found: tuple[str, Piece] | None = None
        for piece in self.before:
            role = heading(piece.whole) if piece.kind != "prose" else None
            if not role or titles.holds_rows(piece.whole, min(self.sizes, default=4)):
                continue
            if found and found[0] in LOGICAL and _LETTER.fullmatch(piece.whole):
                role = "l" + role[1]
            typed = found is not None and found[0] in ("hx", "hz")
            outranked = found and found[1].kind == "text" != piece.kind
            if not (typed and (role == "stabilizers" or outranked)):
                found = role, piece
        return found

    @functools.cached_property
    def title(self) -> Piece | None:
        """The first line above that is neither a comment nor a heading."""
        lines = (p for p in self.before if p.kind in _LINES and not _is_aside(p, self.rows[0]))
        return next((p for p in lines if p.kind == "prose" or not heading(p.whole)), None)

    @functools.cached_property
    def parameters(self) -> list[tuple[int, int]]:
        """Each (n, k) above that the rows may have."""
        halves = 2 if self.rows[0].notation == BITS else 1
        pairs = (pair for piece in self.before for pair in titles.parameters_of(piece))
        return [(n, k) for n, k in pairs if not self.sizes or {n, halves * n} & self.sizes]

    @functools.cached_property
    def sizes(self) -> set[int]:
        """The numbers of qubits that the rows may have; none if they name their qubits."""
        if any(row.is_indexed or "^" in row.piece.text for row in self.rows[:1] + self.rows[-1:]):
            return {self.rows[0].size} if self.rows[0].notation != PAULIS else set()
        longest = max(map(len, self.rows[0].words))
        return {self.rows[0].size, longest} - {1} or {1}


def _is_aside(piece: Piece, row: Row) -> bool:
    """Return whether a line is one that a program prints with each matrix."""
    text = piece.whole
    return bool(re.match(r"\[?\d+ ?(?:[x×]|rows x) ?\d|ans$|=$", text)) or (
        titles.is_header(piece, row.size)
    )


def _runs(items: list[Piece | Row]) -> tuple[list[_Run], list[Piece]]:
    runs: list[_Run] = []
    before: list[Piece] = []
    for item in items:
        if isinstance(item, Piece):
            before.append(item)
        elif before or not runs or _starts_anew(runs[-1].rows[-1], item):
            runs.append(_Run(before, [item]))
            before = []
        else:
            runs[-1].rows.append(item)
    return runs, before


def _starts_anew(last: Row, row: Row) -> bool:
    return last.piece.block != row.piece.block or (_is_list(last) and _is_list(row))


def _is_list(row: Row) -> bool:
    """Return whether a row lists several Pauli strings, so that it may be a code of its own."""
    return row.notation == PAULIS and row.delimiter == "," and min(map(len, row.cells)) > 1


def _unnumbered(title: Piece) -> str:
    return re.sub(r"\d+|\b[A-Z]\b", "", title.whole)


def _parts_codes(runs: list[_Run], run: _Run, roles: set[str], apart: bool) -> bool:
    """Return whether a run starts another code than the one that ``runs`` hold."""
    first, last, title, head = runs[0], runs[-1], run.title, run.heading
    firm = head is not None and head[1].kind != "comment"
    gap = any(piece.kind in ("gap", "rule") for piece in run.before)
    fresh = head is None or head[0] in roles or head[0] == "stabilizers"
    if run.parameters and first.parameters and fresh:
        return True
    sizes = last.sizes, run.sizes
    blocks = last.rows[-1].piece.block, run.rows[0].piece.block
    if all(sizes) and sizes[0].isdisjoint(sizes[1]) and fresh:
        several = all(len(r.rows) > 1 or _is_list(r.rows[0]) for r in (last, run))
        return bool(title or run.parameters or (several and (gap or head or not run.before)))
    if firm and head and head[0] in roles and len(roles) > 1:
        return True
    if head and not title:
        return False
    if title and first.title and _unnumbered(title) == _unnumbered(first.title):
        return True
    named = heading(run.rows[0].label) or is_numbered(run.rows[0].label)
    if run.rows[0].notation == BITS and all(blocks) and blocks[0] != blocks[1]:
        return not head and not named
    return apart and not head and {piece.kind for piece in run.before} & {"gap", "rule"} == {"gap"}


def _take_rows(table: RowBlock, runs: list[_Run]) -> None:
    """Give each row its role, and note the rules that stand between rows of one role."""
    section, seen, rows = "", set(), table.rows
    for run in runs:
        if rows and (title := run.title):
            if title.kind == "text":
                titles.check_title(title, run.rows[0].notation, run.rows[0].size, False)
                raise _between(title)
            warn(f"line {title.line}: {shown(title.whole)} stands between rows, and is passed over")
        if head := run.heading:
            if head[0] in seen and head[1].kind == "text" and run.rows[0].notation == BITS:
                raise _between(head[1])
            within = section in LOGICAL and _LETTER.fullmatch(head[1].whole)
            if head[0] != "stabilizers" or section not in ("hx", "hz") or head[1].kind == "text":
                section = "l" + head[0][1] if within else head[0]
            seen.add(section)
        elif marks := [piece for piece in run.before if rows and piece.kind != "shape"]:
            table.rules.append((len(rows), max(p.line * (p.kind == "rule") for p in marks)))
        for row in run.rows:
            # A logical in the first row labels no more than itself.
            follows = rows and not head and not (len(rows) == 1 and rows[0].role in LOGICAL)
            row.role, head = _role(row, section, rows[-1] if follows else None), None
            letter = re.fullmatch(r"[XZ](?:_?\d)?", row.label) and row.role not in LOGICAL
            if rows and letter and re.fullmatch(r"[^XZ]+\d", rows[-1].label):
                table.rules.append((len(rows), row.line))  # g1 to g4, and then Z
            rows.append(row)
    head, roles = runs[0].heading, {row.role for row in rows}
    name = head[1].whole if head else rows[0].label
    # A name over all the rows sets none apart, unless it plainly says that they are no checks.
    is_plain = is_label(name) and re.search("(?i)logical|gauge|destab", name)
    if len(roles) == 1 and roles & {*LOGICAL, "other", "y"} and not is_plain:
        for row in rows:
            row.role = ""


def _table(runs: list[_Run], after: list[Piece], claims: Claims) -> RowBlock:
    above = [piece for piece in runs[0].before if piece.kind in ("text", "sentence")]
    table = RowBlock(Titles(claims), above=above)
    _take_rows(table, runs)
    first = table.rows[0]
    for run, pieces in [*((run, run.before) for run in runs), (runs[-1], after)]:
        for piece in pieces:
            if piece.kind != "prose":
                table.titles.note(piece)
            if piece.kind == "text":
                _account(piece, run, pieces is runs[0].before, pieces is after)
    for label in {row.label for row in table.rows if not is_numbered(row.label)} - {""}:
        table.titles.note(Piece("text", first.line, label))
    gaps = [0, *(at for at, line in table.rules if not line), len(table.rows)]
    if len(gaps) > 2 and all(b - a > 1 for a, b in itertools.pairwise(gaps)):
        table.titles.claims = table.titles.claims._replace(gaps=True)
    check_labels(table.rows)
    return table


def _between(piece: Piece) -> FormatError:
    return FormatError(
        f"{shown(piece.whole)} stands between the rows; start a remark with #, use a heading "
        "such as Hx, Hz or 'Logical X', or give each code a title with its [[n,k]]",
        piece.line,
    )


def _role(row: Row, section: str, previous: Row | None) -> str:
    """Return the role of a row: its label's or remark's, or else that of the rows above."""
    own = heading(row.label) if row.label else None
    remarked = heading(row.piece.remark.replace("(", " ")) if row.piece.remark else None
    if remarked in LOGICAL or (remarked and not own and remarked not in ("other", "y")):
        own = remarked if own not in ("lx", "lz") else own
    if own in ("hx", "hz") and section in LOGICAL and not re.search("[a-w]", row.label.lower()):
        return "l" + own[1]
    if own and not (own == "stabilizers" and section):
        return own
    inherits = previous and not (row.label or previous.bare or previous.piece.remark)
    return previous.role if previous and inherits else section


def _account(piece: Piece, run: _Run, above: bool, below: bool) -> None:
    """Refuse a line that is no row, unless it is plainly a header, a heading or a title."""
    row, text = run.rows[0], piece.whole
    width = min(run.sizes, default=4) if row.notation == PAULIS else row.size
    numbers = titles.numbers_of(piece)
    # A row with a slip in it, such as l__Z, may look like a name. Short ones, as L_Z, are names.
    if (below or row.size > 3 or row.is_indexed) and titles.is_one_slip_from(piece, row):
        raise FormatError(why_no_row(piece, row.notation) + titles.IF_TITLE * above, piece.line)
    # Two numbers are a shape, which is checked against the rows, and three are n, k and d.
    are_sizes = numbers and (width > len(numbers) or titles.parameters_of(piece))
    if above and (are_sizes or titles.is_header(piece, row.size)):
        return
    named = heading(text) or re.fullmatch(r"(?i)\W*[xz]\W+[xz]\W*", text)
    has_factor = row.is_indexed and not named and re.search(titles.FACTOR, text)
    if has_factor or any(titles.is_in_series(piece, end) for end in (row, run.rows[-1])):
        raise FormatError(why_no_row(piece, row.notation), piece.line)
    symbols = len(re.findall(r"\b[01IXYZ]\b|ω", piece.text))
    has_entries = symbols > 2 or re.search(r"[01IXYZ]{2}|⋯|\.\.", text)
    if not named or has_entries or (piece.text and (piece.label or piece.enclosed)):
        titles.check_title(piece, row.notation, width, above)


def tables(pieces: list[Piece], claims: Claims, wording: Wording, apart: bool) -> list[RowBlock]:
    """Return the codes of a text. With ``apart``, a blank line always parts two."""
    items = with_aliases_written_out(stitched(classified(pieces)))
    runs, after = _runs(with_prose_marked(items, wording))
    groups: list[list[_Run]] = []
    roles: set[str] = set()
    for run in runs:
        if not groups or _parts_codes(groups[-1], run, roles, apart):
            groups.append([])
            roles = set()
        groups[-1].append(run)
        roles |= {head[0]} if (head := run.heading) else set()
    for earlier, later in itertools.pairwise(groups):
        shapes = [piece for piece in later[0].before if piece.kind == "shape"]
        later[0].before = [piece for piece in later[0].before if piece.kind != "shape"]
        earlier[-1].before += shapes
    return [_table(group, after if group is groups[-1] else [], claims) for group in groups]
