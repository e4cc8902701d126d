"""Tell which pieces are rows, in which notation, and take off their labels."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass

from sage_divcodes.formats.content import shown
from sage_divcodes.formats.names import heading
from sage_divcodes.formats.printed.pieces import Piece
from sage_divcodes.formats.saved_text import whole_number, without_decimal_commas

BITS, PAULIS, QUATERNARY = "bits", "Pauli operators", "GF(4)"
ABRIDGED = "the print-out is abridged with an ellipsis; write out every row in full"
LABEL_WORDS = 4
_NAMED = {"0": "0", "1": "1", ".": ".", "": " ", "false": "0", "true": "1"}
_PAULI = re.compile(r"[IXYZixyz_.]+|[-+⊗*]|[IXYZxyz][IXYZxyz_.\d^⊗(){}\[\]/]*")
_ROOT = re.compile(r"(bar)?([wWωaα]|z_?2|[A-Z]\.1)(\^2|\+1)?")
_ITEM = re.compile(r"((?![01]{5})\d{1,5}(?:\.| \))|\(\d{1,9}\)) (?![,;&|\t])")
_REMARK = re.compile(r" (\([^()]*\))[ .,]*$")
_NUMBERED = re.compile(
    r"(?!(?i:table|fig|eq|example|code))(?:[^\W\d]{1,12}[ _^]{0,2}){0,3}[(\[]?\d{1,9}[ ,.)\]]{0,3}"
)


def is_numbered(label: str) -> bool:
    """Return whether a label is one of a series, as ``g1``, ``S_2`` and ``(3)`` are."""
    return len(label) < 60 and bool(_NUMBERED.fullmatch(label))


@dataclass
class Row:
    """The cells of a row. A ``bare`` label is one that no ``:`` or ``=`` marks as such."""

    piece: Piece
    notation: str
    cells: list[str]
    delimiter: str
    bars: tuple[int, ...]
    label: str
    bare: bool = False
    role: str = ""

    @property
    def line(self) -> int:
        """The line where it starts."""
        return self.piece.line

    @property
    def words(self) -> list[str]:
        """The words of all its cells."""
        return " ".join(self.cells).split()

    @functools.cached_property
    def is_indexed(self) -> bool:
        """Whether it names its qubits, as in ``X1 X2``."""
        return self.notation == PAULIS and bool(
            re.search(r"[IXYZxyz][_^]?[(\[{]?\d", self.piece.text)
        )

    @property
    def size(self) -> int:
        """How many entries it has."""
        if self.notation == PAULIS:
            if "" in self.cells and self.delimiter in "&|" and max(map(len, self.cells)) == 1:
                return len(self.cells)
            return len(re.sub(r"[^IXYZixyz_.]|_(?=[\d{])", "", "".join(self.cells)))
        distinct = set(self.cells)
        if self.notation == QUATERNARY or all(bit(cell) for cell in distinct):
            padded = "" in distinct and self.delimiter in ",;\t" and distinct - {"", "1"}
            return ",".join(self.cells).strip(",").count(",") + 1 if padded else len(self.cells)
        return sum(1 if bit(word) else len(word) for word in self.words)

    def drop_first(self) -> None:
        """Take the first cell for a label."""
        self.label = f"{self.label} {self.cells.pop(0)}".strip()
        self.bars = tuple(bar - 1 for bar in self.bars if bar > 1)


@functools.lru_cache(maxsize=64)
def _spelled_bit(cell: str) -> str | None:
    value = None if cell.isdigit() else whole_number(cell)
    return _NAMED.get(cell.lower()) or (str(value) if value in (0, 1) else None)


def bit(cell: str) -> str | None:
    """Return ``0``, ``1``, ``.``, or a space for an empty cell, for any spelling of one bit."""
    return _spelled_bit(cell) if len(cell) < 48 else None


def root(cell: str) -> re.Match[str] | None:
    """Match a spelling of an element of GF(4) other than 0 and 1."""
    return _ROOT.fullmatch(cell)


def _is_bits(word: str) -> bool:
    return not word.strip("01.") or bool(bit(word))


_TESTS: dict[str, Callable[[str], object]] = {
    BITS: _is_bits,
    PAULIS: _PAULI.fullmatch,
    QUATERNARY: lambda word: word in ("0", "1", ".") or root(word),
}


def _tidied(text: str) -> str:
    """Close up what the tokens parted: signs, decimal commas and ``a + 1``."""
    if "+" in text or "-" in text:
        text = re.sub(r"\b([wωaα]|z_?2) \+ 1\b", r"\1+1", text)
        text = re.sub(r"([-+]) (?:1(?:\.0*)? )?(?:[*,&|\t] )?(?=[IXYZ])", r"\1 ", text)
        text = re.sub(r"^- (?=[01]{2})|(?<=[a-zA-Z]\d) - (?=[01] ?[01])", " ", text)  # dashes
        text = re.sub(r"(?<![\w.] )([-+]) (?=\d)|(-) (?=\d)", r"\1\2", text)
    if "_{" in text:
        text = re.sub(r"_\{[\d, ]+\}", lambda match: re.sub("[, ]+", "/", match[0]), text)
    if " , 0" in text:
        closed = text.replace(" , ", ",")
        # Beside a bare 1, as in "1 0 1, 0 1 1", a comma parts rows and is not decimal.
        if (";" in text or "\t" in text or "1" not in closed.split()) and (
            plain := without_decimal_commas(closed)
        ) != closed:
            text = plain
    return text


def split_cells(text: str) -> tuple[list[str], str, tuple[int, ...]]:
    """Return the cells, an empty one as ``""``, their delimiter, and the places of the bars."""
    text = text.strip(" ")
    if "|" in text:
        text = text.strip(" \t")
        text = text[1:].removesuffix("|") if text[0] == "|" else text.removesuffix("|")
    delimiter = next((mark for mark in "&;,\t" if mark in text), "")
    if delimiter == "\t" and " " in text.strip(" \t") and "\t" not in text.strip(" \t"):
        delimiter = ""  # the tabs only indent
    if not delimiter and text.count("|") > 1:
        return [cell.strip() for cell in text.split("|")], "|", ()
    cells: list[str] = []
    bars = []
    for part in (parts := text.split("|")):
        if len(parts) > 1:
            part = part.strip(" \t,;") if delimiter != "&" else part
        if delimiter == "&":
            part = part.replace(",", " ")
        cells += map(str.strip, part.split(delimiter)) if delimiter else part.split()
        bars.append(len(cells))
    bar_has_a_column = len(parts) == 2 and cells[bars[0] - 1 : bars[0] + 1] == ["", ""]
    if delimiter == "&" and bar_has_a_column:
        cells[bars[0] - 1 : bars[0] + 1] = []
        bars[0] -= 1
    return cells, delimiter, tuple(bars[:-1])


def _label_size(cells: list[str], delimiter: str, notation: str) -> int:
    """Return how many cells at the start may be a label, given that not all are entries."""
    test = _TESTS[notation]
    if delimiter and " " in cells[0]:
        name, _, last = cells[0].rpartition(" ")
        if test(last) and (is_numbered(name) or not (last.isdigit() or heading(cells[0]))):
            cells[:1] = name, last  # only a space parts the label from the first cell
        return 1
    head = cells[: LABEL_WORDS if not delimiter or not cells[0] else 1]
    size = max((at + 1 for at, c in enumerate(head) if not all(map(test, c.split()))), default=0)
    name, rest = " ".join(cells[:size]), cells[size:]
    strings = len(rest) > 1 and len(rest[1]) > 1 == len(rest[0]) and notation != QUATERNARY
    if size and strings and not delimiter and not is_numbered(name):
        size += rest[0] in "XZ01"  # as in "logical X XXXXX" and "row 1 0110"
    return size


def _fits(cells: list[str], notation: str) -> bool:
    words = set(" ".join(set(cells)).split())
    if not words or not all(map(_TESTS[notation], words)):
        return False
    if notation == PAULIS:
        return any(word.strip("+-⊗*_.") for word in words) or (
            len(words) == 2 and bool(words & {"+", "-"}) and "__" in max(words)
        )
    return notation == BITS or any(map(root, words))


def as_row(piece: Piece, notation: str) -> Row | None:
    """Return a piece as a row in this notation, or ``None``."""
    text, label = piece.text, piece.label
    if re.fullmatch(r"\[[01]\]|\([01]{2,3}\)", text):
        text = text[1:-1]
    if (item := _ITEM.match(text)) and (notation == PAULIS or "." not in text[item.end() : -1]):
        text, label = text[item.end() :], f"{label} {item[1]}".strip()
    if text.endswith((")", ") .", ") ,")) and (remark := _REMARK.search(text[-200:])):
        text = text[: -len(remark[0])]
        piece.remark = piece.remark if remark[1] in piece.remark else remark[1] + piece.remark
    cells, delimiter, bars = split_cells(_tidied(text))
    row = Row(piece, notation, cells, delimiter, bars or piece.bars, label)
    if not cells or _fits(cells, notation):
        return row if cells else None
    size = _label_size(cells, delimiter, notation)
    if not size or not _fits(cells[size:], notation):
        return None
    for _ in range(size):
        row.drop_first()
    row.bare = not re.fullmatch(r"\d+ ?[.)]|\(\w+\)|\[\d+(?: ,)?\]", row.label)
    return row


def why_no_row(piece: Piece, notation: str) -> str:
    """Return why a piece is no row, in the terms of the notation that the file is in."""
    text = piece.text or piece.label
    words = re.findall(r"[^\s,;&|\[\](){}]+", _tidied(text))
    if "⋯" in text or "..." in words:
        return ABRIDGED
    if len(words) > 2 and re.fullmatch(r"[A-Za-z]{1,3}_?\d{1,4}", words[0]) and notation != BITS:
        words = words[not _TESTS[notation](words[0]) and not re.search(r"\d", words[1]) :]
    at = next((i for i, word in enumerate(words) if not _TESTS[notation](word)), None)
    if at is None:
        return f"cannot tell what {shown(piece.whole)} is"
    before, word = words[:at], words[at]
    if notation == PAULIS:
        rest = word.lstrip("IXYZixyz_.") or word
        qubit = len("".join(before).strip("+-")) + len(word) - len(rest)
        place = "" if re.search(r"\d", "".join(before)) else f" at qubit {qubit}"
        return f"{shown(text)} has {rest[0]!r}{place}; a Pauli operator has I, X, Y, Z, _ or ."
    if notation == QUATERNARY:
        return f"entry {at + 1} is {shown(word)}, but entries over GF(4) must be 0, 1, w or w^2"
    if len(words) == 1 and whole_number(word) not in (-1, 2) and word.count(".") != 1:
        at = len(word) - len(word.lstrip("01."))
        word = word[at]
    hint = "; write Paulis as letters, and not as digits or lists of qubits" * word.isdecimal()
    return f"entry {at + 1} is {shown(word)}, but entries must be 0 or 1{hint}"
