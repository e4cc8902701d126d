"""Take off the syntax around the rows: brackets, calls and LaTeX environments.

Brackets and row separators outrank line breaks. Whatever is not known syntax stays in some
piece, so that it is accounted for later.
"""

from __future__ import annotations

import itertools
import re

from sage_divcodes.formats.content import FormatError
from sage_divcodes.formats.printed import calls
from sage_divcodes.formats.printed.pieces import Piece, is_entry, is_word, joined, pieces_of
from sage_divcodes.formats.printed.tokens import (
    ASSIGNMENTS,
    BREAK,
    JOINED,
    ROW_END,
    RULE,
    Comment,
    Group,
)

WRAPPED_LINE = 45  # no program wraps a row in a line shorter than this
_TABLE = re.compile(r"array|tabular|matrix|cases", re.IGNORECASE)
_ALIGNED = re.compile(r"align|gather|split|multline|eqnarray|equation")
_EQUATION = re.compile(r"\d{1,3}(?:\.\d+)?")
_INDEXED = re.compile(r"[XYZ]_?\d")
_COLUMN_FORMAT = re.compile(r"\*\{(\d{1,5})\}\{([^{}]{1,20})\}|[@!<>]?\{[^{}]*\}")
Item = str | Group


def _simplified(group: Group) -> list[Item]:
    """Return the items that replace a group: itself if it holds rows, and else plain tokens."""
    items = group.items = [
        part
        for item in group.items
        for part in (_simplified(item) if isinstance(item, Group) else [item])
    ]
    if name := group.environment:
        return [group] if _TABLE.search(name) or _ALIGNED.search(name) else items
    tokens = [item for item in items if isinstance(item, str) and not isinstance(item, Comment)]
    if not group.opener or any(isinstance(item, Group) for item in items):
        return [group]
    if group.opener == "[" and tokens[1:] == [","] and tokens[0].isdecimal():
        return [f"({tokens[0]})"]  # R's label of a row
    if group.opener == "(" and len(items) == 1 and _EQUATION.fullmatch("".join(tokens)):
        return [f"({tokens[0]})"]
    words = list(filter(is_word, tokens))
    entries = list(filter(is_entry, words))
    letters = "".join(entries)
    is_pair = letters.upper() in ("XX", "ZZ", "XZ", "ZX")
    if 2 * len(entries) > len(words) and len(letters) > 1 and not is_pair:
        single = {",", ";", BREAK}.isdisjoint(tokens) and re.search("[IXYZ]", letters)
        if not (single and group.opener[-1] == "(" and group.call in calls.ONE_OPERATOR):
            return [group]
        return items
    if is_pair and letters.isupper() and words == [letters] and group.call in calls.KNOWN:
        return items
    if BREAK in tokens or len(tokens) < len(items):
        return [group] if entries else [group.opener, *items, group.closer]
    return [group.opener + joined(tokens) + group.closer]


def _split(items: list[Item], marks: tuple[str, ...]) -> list[list[str]]:
    """Return the entries between the marks, leaving out stretches that have none."""
    tokens = (i for i in items if isinstance(i, str) and not isinstance(i, Comment))
    parts = itertools.groupby(tokens, marks.__contains__)
    found = (re.findall(r"[\w.^]+", " ".join(part)) for mark, part in parts if not mark)
    return list(filter(None, found))


def _breaks_at_lines(group: Group, is_row: bool) -> bool:
    """Return whether a line break inside the brackets ends a row, or only wraps it."""
    items = group.items
    if BREAK not in items:
        return False
    if group.environment or ROW_END in items:
        return ROW_END not in items
    lines, rows = _split(items, (BREAK, ";")), _split(items, (";",))
    sizes = {sum(map(len, line)) for line in lines}
    if len(rows) > 1:
        if len({sum(map(len, row)) for row in rows}) > 1 and not _INDEXED.match(rows[0][0]):
            return True
        if len(sizes) == 1 and len(lines) > len(rows) and not _INDEXED.match(rows[0][0]):
            raise FormatError(
                f"this may be {len(rows)} rows, each ended by ';', or {len(lines)}, one a line; "
                "write each row on one line",
                group.line,
            )
        return False
    if not lines or (_INDEXED.match(lines[0][0]) and "," in items):
        return False
    if all(len(line) == 1 and not re.fullmatch(r"[01IXYZ_.]{2,}", line[0]) for line in lines):
        return bool(_INDEXED.match(lines[0][0]))
    if all(len(line) == 1 and re.fullmatch(r"[01]\.0*", line[0]) for line in lines):
        return False
    wrapped = len(lines[-1]) < len(lines[0]) and len(" ".join(lines[0])) >= WRAPPED_LINE
    return not is_row and not (wrapped and len(lines[0][0]) < 6 and len(lines) == 2)


def _column_bars(opener: str) -> tuple[int, ...]:
    """Return after which columns a format such as ``{cc|cc}`` draws a bar."""
    layout = opener[opener.index("}") + 1 :].partition("{")[2][:-1]
    layout = _COLUMN_FORMAT.sub(lambda match: (match[2] or "") * int(match[1] or 0), layout[:400])
    widths = [sum(map(str.isalpha, part)) for part in re.split("[|:]", layout)]
    return tuple(itertools.accumulate(filter(None, widths)))[:-1]


def _neighbours(items: list[Item]) -> set[int]:
    """Return the places of brackets that stand next to others, as the rows of a print-out do."""
    marked = [
        at
        for at, item in enumerate(items)
        if isinstance(item, Group)
        or not (isinstance(item, Comment) or item in (BREAK, JOINED, ",", "\t") or RULE in item)
    ]
    pairs = itertools.pairwise(marked)
    return {at for pair in pairs if all(isinstance(items[i], Group) for i in pair) for at in pair}


def _without_continuations(items: list[Item]) -> list[Item]:
    """Read MATLAB's ``...`` at the end of a line, where only semicolons end the rows."""
    ends = {at for at, pair in enumerate(itertools.pairwise(items)) if pair == ("...", BREAK)}
    ends = {at for at in ends if at and items[at - 1] != BREAK}
    if not ends or ";" not in items:
        return items
    return [item for at, item in enumerate(items) if at not in ends]


class _Cutter:
    """Cut the items of one group into pieces."""

    def __init__(self, group: Group, is_row: bool, blocks: itertools.count[int]) -> None:
        self.group, self.blocks = group, blocks
        self.line = self.start = group.line
        self.pieces: list[Piece] = []
        self.held: list[str] = []
        self.last: list[Piece] = []  # the rows of the brackets that the held tokens follow
        self.table = bool(_TABLE.search(group.environment))
        self.enclosed = bool(group.opener) and (self.table or not group.environment)
        self.children = sum(isinstance(item, Group) for item in group.items)
        if group.opener == "[":
            group.items = _without_continuations(group.items)
        self.by_lines = not group.opener or bool(self.children) or _breaks_at_lines(group, is_row)
        self._run()

    def _run(self) -> None:
        group, blank = self.group, False
        rows = _neighbours(group.items) if self.children else set()
        listed = group.opener in ("[", "{")
        for at, item in enumerate(group.items):
            if isinstance(item, Group):
                self._enter(item, listed or at in rows)
            elif isinstance(item, Comment):
                self._hold(item)
            elif item == BREAK:
                if self.by_lines or all(isinstance(token, Comment) for token in self.held):
                    self._flush()
                if blank:
                    self.pieces.append(Piece("gap", self.line))
                self.line += 1
            elif item == ROW_END or (item == ";" and self.enclosed):
                if listed and len(rows) > 1 and item == ";":
                    raise FormatError("blocks in brackets are not joined; write it out", self.line)
                self._flush()
            elif item == RULE and group.environment and not any(map(is_word, self.held)):
                self.pieces.append(Piece("rule", self.line))
            elif not (item == JOINED or (group.opener and item == "\t")) and (
                item != "&" or self.table or not group.environment
            ):
                self._hold(item)
            blank = item == BREAK or (blank and item == "\t")
        self._flush()

    def _hold(self, token: str) -> None:
        if not self.held:
            self.start = self.line
        self.held.append(token)

    def _flush(self) -> None:
        held, last, self.held, self.last = self.held, self.last, [], []
        if last and not any(token in ASSIGNMENTS for token in held):
            self.pieces += calls.suffix(held, last, self.start, self.group, self.enclosed)
        elif held:
            start = next(at for at, token in enumerate([*held, ""]) if token not in (",", ";", "."))
            parts = [held[start:] if last else held]
            for part in parts if self.group.opener else calls.at_semicolons(parts[0]):
                self.pieces += pieces_of(part, self.start, self.enclosed and not self.children)

    def _enter(self, group: Group, is_row: bool) -> None:
        inner = _Cutter(group, is_row, self.blocks)
        self.line, found = inner.line, inner.finished()
        rows = [piece for piece in found if piece.kind == "text"]
        between = [token for token in self.held if token != "\t"]
        if self.last and between in (["|"], ["&"]) and (self.table or between == ["|"]):
            if len(rows) != len(self.last):
                raise FormatError("the blocks side by side differ in their rows", group.line)
            for left, right in zip(self.last, rows):
                left.text += " | " + right.text
            self.held = []
            return
        if self.table and self.last and between:
            raise FormatError("blocks in a table are not joined; write it out", group.line)
        calls.check_prefix(self.held, group)
        mark, follows = len(self.pieces), bool(self.last) or self.enclosed
        self._flush()
        lead = self.pieces[-1] if len(self.pieces) > mark else None
        if lead and lead.kind == "text" and rows:
            single = len(found) == 1 and not rows[0].label and not inner.children
            if single and not (lead.text and (lead.label or follows)):
                rows[0].label = self.pieces.pop().whole
            found += calls.declared_space(lead)
        self.pieces += found
        self.last = rows

    def finished(self) -> list[Piece]:
        """Return the pieces, marked with what their brackets say of them."""
        group = self.group
        pieces = calls.unwrapped(group, self.pieces) if group.call else self.pieces
        rows = [piece for piece in pieces if piece.kind == "text" and not piece.block]
        is_matrix = len(rows) > 1 or (self.children and group.opener in ("[", "{"))
        block = next(self.blocks) if is_matrix and self.enclosed else 0
        bars = _column_bars(group.opener) if self.table else ()
        for piece in rows:
            piece.block, piece.bars = block, bars
            piece.enclosed |= self.enclosed and bool(piece.text)
        return pieces


def unwrap(root: Group) -> list[Piece]:
    """Return the pieces of a text, in order."""
    _simplified(root)
    return _Cutter(root, False, itertools.count(1)).pieces
