"""A piece is what stands between two row breaks: a row with its label, or anything else."""

from __future__ import annotations

import itertools
import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sage_divcodes.formats.printed.tokens import ASSIGNMENTS, RULE, Comment

_ENTRY = re.compile(
    r"[01.]+|[01]\.\d*(?:[eE][-+]?\d+)?|[01][eE][-+]?0+|(?i:true|false)|⋯"
    r"|[IXYZ_.]+|[ixyz_]+|[IXYZ][IXYZ_.\d^⊗(){}\[\], ]*|[01IXYZ][01IXYZ ,;&\t]+"
    r"|(?:bar)?(?:[wWωaα]|z_?2|[A-Z]\.1)(?:\^2)?"
)
_DELIMITERS = (",", ";", "&", "|", "\t", "and")
_PUNCTUATION = " \t,;&|+:*."


class Shape(NamedTuple):
    """A declared shape, with 0 for a size that is left open.

    ``order`` says that the entries come in one list, by ``"rows"`` or by ``"columns"``.
    """

    rows: int
    columns: int
    line: int
    order: str = ""


@dataclass(slots=True)
class Piece:
    """Tokens joined by spaces. A gap is a blank line, and a number is that of an equation.

    Text that proves to be prose gets the kind prose, or sentence if its words are heeded.
    ``block`` numbers the bracketed matrix that it is in, and ``bars`` says after which cells a
    LaTeX column format draws a bar.
    """

    kind: Literal["text", "comment", "prose", "sentence", "number", "rule", "gap", "shape"]
    line: int
    text: str = ""
    label: str = ""
    remark: str = ""
    enclosed: bool = False
    block: int = 0
    bars: tuple[int, ...] = ()
    shape: Shape | None = None

    @property
    def whole(self) -> str:
        """The label and the text."""
        return f"{self.label} {self.text}".strip()


def is_entry(token: str) -> bool:
    """Return whether a token could be entries of a row, in any notation."""
    return bool(_ENTRY.fullmatch(token))


def is_word(token: str) -> bool:
    """Return whether a token is more than punctuation."""
    return token[:1].isalnum() or token[:1] in "_.⋯" or len(token) > 3


def joined(tokens: list[str]) -> str:
    """Return the tokens as text."""
    return " ".join(tokens).strip(" ")


def _last_label(tokens: list[str]) -> int | None:
    """Return where the next label starts, in what stands between two ``=`` or ``:``."""
    end = len(tokens)
    while end and not is_word(tokens[end - 1]):
        end -= 1
    marks = [at + 1 for at in range(end) if tokens[at] in _DELIMITERS]
    if marks and any(map(is_word, tokens[: marks[-1]])):
        return marks[-1]
    words = [at for at in range(end) if is_word(tokens[at])]
    if not words or len(joined(tokens[words[0] : end])) <= 3 or not is_entry(tokens[words[0]]):
        return 0
    return next((at for at in words if not is_entry(tokens[at])), None)


def _statements(tokens: list[str]) -> list[tuple[str, list[str]]]:
    """Return each label with what it labels, as in ``g1 = XX, g2 = ZZ``."""
    marks = [at for at, token in enumerate(tokens) if token in ASSIGNMENTS]
    if not marks:
        return [("", tokens)]
    found, label = [], tokens[: marks[0]]
    for start, end in itertools.pairwise(marks):
        between = tokens[start + 1 : end]
        if (cut := _last_label(between)) is None:
            return [("", tokens)]
        if cut:
            found.append((label, between[:cut]))
            label = []
        label += between[cut:]
    found.append((label, tokens[marks[-1] + 1 :]))
    return [(joined(name).strip(" \t,;&|-") or "=", _bare(body)) for name, body in found]


def _bare(tokens: list[str]) -> list[str]:
    """Remove the delimiters that part a body from its label and from the next one."""
    start = 1 if tokens[:1] in (["&"], ["|"], ["\t"]) else 0
    return tokens[start : len(tokens) - (tokens[-1:] == ["and"])]


def pieces_of(items: list[str], line: int, enclosed: bool) -> list[Piece]:
    """Return the pieces of the tokens between two row breaks."""
    remark = " ".join(item for item in items if isinstance(item, Comment))
    tokens = [item for item in items if not isinstance(item, Comment)]
    text = joined(tokens)
    if not text.replace(RULE, "").strip(_PUNCTUATION.replace(".", "") + "-[]"):
        ruled = [Piece("rule", line)] * (RULE in tokens or "-" in tokens)
        return ruled + [Piece("comment", line, remark)] * bool(remark)
    found = [
        Piece("text", line, joined(body), label, enclosed=enclosed)
        for label, body in _statements(tokens)
    ]
    found[-1].remark = remark
    return found
