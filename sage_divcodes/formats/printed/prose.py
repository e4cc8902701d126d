"""Set prose apart from labels. Only a label says anything about the rows.

A comment that is prose leaves the text before it is cut into tokens. A title that is prose keeps
its place, since it may stand between two codes, but nothing reads its words.
"""

from __future__ import annotations

import re
from collections import defaultdict

from sage_divcodes.formats.content import Trust, Wording, shown
from sage_divcodes.formats.names import heading, is_label, unknown_words
from sage_divcodes.formats.printed import titles
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.printed.rows import BITS, Row
from sage_divcodes.formats.printed.tokens import JOINED
from sage_divcodes.formats.saved_text import COMMENT
from sage_divcodes.runtime.notices import warn

_MODULUS = re.compile(r"(\([^#%\n]{0,200})%(?= ?2[^(#\n]*\))")  # as in (H @ H.T % 2)
_PERCENTAGE = re.compile(r"^(?:100|\d\d?)%(?= ?[a-z])", re.MULTILINE)
_WORD = re.compile(r"(?<!\S)[A-Za-z][a-z]+(?![\w(.])|\barXiv")
_TWO_ELEMENTS = ("Z_2", "Z2")  # the field, which is spelt like Z on qubit 2
_PLAIN_ROW = re.compile(r"[01\W]+|[IXYZ_\W]+")
_ENTRY = re.compile("[01IXYZ_]")
_NO_ENTRY = re.compile(r"[^\W01IXYZ_]")
_LONE_ENTRY = re.compile(r"\b[01IXYZ]\b")
_TWO_ENTRIES = re.compile(r"[01IXYZ]\W{0,3}[01IXYZ]")
_CELL = re.compile(r"[^\s,;&|]+")
_STRUCTURE = re.compile(r"[][{}()⟨⟩=\\⋯]|\.\.|^[\d\s,]+$")  # of a program, a gap or a shape
_EQUATION_NUMBER = re.compile(r"[(\[][A-Z]?\.?\d{1,3}(?:\.\d+)?[a-z]?[)\]]")


def _is_title(line: str, width: int) -> bool:
    """Return whether a line is made of words, or is far from a plain row of ``width`` entries."""
    if titles.ABRIDGES.search(line) or line.endswith(("[", "(")):
        return False
    if len(_WORD.findall(line)) >= max(2, len(_LONE_ENTRY.findall(line)) / 2):
        return bool(unknown_words(line)) or not titles.speaks(line)
    is_heading = titles.speaks(line) and line not in _TWO_ELEMENTS
    if not width or is_heading or _STRUCTURE.search(line) or titles.PRODUCT.search(line):
        return False
    entries, others = len(_ENTRY.findall(line)), len(_NO_ENTRY.findall(line))
    if width == len(_CELL.findall(line)) or (entries and line.isalnum()):
        return False
    if line.endswith(" code") or not entries:
        return others > 0
    is_one_slip = others == 1 and 2 * entries > width
    is_as_long = abs(entries - width) <= 1 or entries + others == width
    return others > 0 and not (is_one_slip or is_as_long)


def _without_titles(lines: list[str]) -> None:
    """Remove the titles that stand above all the rows, or below them."""
    plain = filter(_PLAIN_ROW.fullmatch, lines)
    width = max((len(_ENTRY.findall(line)) for line in plain), default=0)
    for order in range(len(lines)), reversed(range(len(lines))):
        for at in order:
            line = lines[at].strip(JOINED + " \t")
            if _is_title(line, width):
                warn(f"line {at + 1}: {shown(line)} is taken for a title")
                lines[at] = JOINED
            elif _TWO_ENTRIES.search(line):
                break


def without_prose(text: str, wording: Wording) -> str:
    """Return the text without the comments that ``wording`` does not trust, on the same lines."""
    if wording.trust is Trust.ROWS:
        text = _PERCENTAGE.sub("some percent", text)
    lines = (_MODULUS.sub(r"\1 mod", text) if "%" in text else text).split("\n")
    for at, line in enumerate(lines):
        comment = COMMENT.search(line)
        if not comment or wording.trust is Trust.SENTENCES:
            continue
        words = comment[0].strip("#%/ \t")
        if wording.trust is Trust.LABELS and is_label(words) and titles.speaks(words):
            wording.comments.append(words)
            continue
        wording.prose.append(words)
        rest = line[: comment.start()]
        lines[at] = rest.rstrip(" ") if rest.strip(' \t"') else JOINED
    if wording.trust is Trust.ROWS:
        _without_titles(lines)
    return "\n".join(lines)


def with_prose_marked(items: list[Piece | Row], wording: Wording) -> list[Piece | Row]:
    """Mark each line that has no row and has words of its own, and drop equation numbers."""
    rows = [item for item in items if isinstance(item, Row)]
    heeded = wording.trust is Trust.SENTENCES
    for piece in (row.piece for row in rows if row.piece.remark and not heeded):
        if heading(piece.remark.replace("(", " ")) and not is_label(piece.remark):
            wording.prose.append(piece.remark)
            piece.remark = ""
    lines, taken = defaultdict(list), {row.line for row in rows}
    for item in items:
        if isinstance(item, Piece) and item.kind == "text" and item.line not in taken:
            lines[item.line].append(item)
    for pieces in lines.values():
        text = " ".join(piece.whole for piece in pieces)
        if _EQUATION_NUMBER.fullmatch(text):
            pieces[0].kind = "number"
        elif unknown_words(text) and not any(titles.is_syntax(p, rows[0]) for p in pieces):
            wording.prose.append(text)
            for piece in pieces:
                piece.kind = "sentence" if heeded else "prose"
    _warn_of_doubts(wording.prose, rows)
    return [item for item in items if isinstance(item, Row) or item.kind != "number"]


def _warn_of_doubts(prose: list[str], rows: list[Row]) -> None:
    if rows[0].piece.whole in _TWO_ELEMENTS and not rows[-1].is_indexed:
        warn(f"line {rows[0].line} is read as Z on qubit 2; if it is a title, start it with #")
    for text in prose:
        field = titles.FIELD.search(text)
        if field and field[2] != "2" and rows[0].notation == BITS and not rows[0].bars:
            warn(f"the rows are read as bits, though {shown(text)} speaks of another field")
        if titles.ABRIDGES.search(text) or (len(rows) == 1 and titles.hints_more(text)):
            warn(f"only the rows that are written are read, though {shown(text)} hints at more")
