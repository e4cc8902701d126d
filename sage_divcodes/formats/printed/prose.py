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
_WORD = r"(?<!\S)[A-Za-z][a-z]+(?![\w(.])|\barXiv"
_EQUATION_NUMBER = re.compile(r"[(\[][A-Z]?\.?\d{1,3}(?:\.\d+)?[a-z]?[)\]]")


def _without_titles(lines: list[str]) -> None:
    """Remove the lines of several words that stand above all the rows, or below them."""
    for order in range(len(lines)), reversed(range(len(lines))):
        for at in order:
            line = lines[at].strip(JOINED + " \t")
            words, entries = (len(re.findall(p, line)) for p in (_WORD, r"\b[01IXYZ]\b"))
            wordy = words >= max(2, entries / 2) and (
                unknown_words(line) or not titles.speaks(line)
            )
            if wordy and not titles.ABRIDGES.search(line) and not line.endswith(("[", "(")):
                lines[at] = JOINED
            elif re.search(r"[01IXYZ]\W{0,3}[01IXYZ]", line):
                break


def without_prose(text: str, wording: Wording) -> str:
    """Return the text without the comments that ``wording`` does not trust, on the same lines."""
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
    for text in prose:
        field = titles.FIELD.search(text)
        if field and field[2] != "2" and rows[0].notation == BITS and not rows[0].bars:
            warn(f"the rows are read as bits, though {shown(text)} speaks of another field")
        if titles.ABRIDGES.search(text) or (len(rows) == 1 and titles.hints_more(text)):
            warn(f"only the rows that are written are read, though {shown(text)} hints at more")
