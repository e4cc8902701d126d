"""The cells of a table: an object with its text, its LaTeX, and a short form for the screen."""

from __future__ import annotations

import numbers
import pickle
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Set
from typing import Any

_GREEK = {
    letter: unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA").capitalize()
    for letter in "ΓΔΘΛΞΠΣΦΨΩαβγδεζηθικλμνξπρστυφχψω"
}
_SYMBOLS = {c: "\\" + (name if c.isupper() else name.lower()) for c, name in _GREEK.items()} | {
    "±": r"\pm", "≥": r"\ge", "≤": r"\le", "≠": r"\ne", "≈": r"\approx", "×": r"\times",
    "·": r"\cdot", "⊗": r"\otimes", "⊕": r"\oplus", "⊂": r"\subset", "⊥": r"\perp", "→": r"\to",
    "⟩": r"\rangle", "⟨": r"\langle", "∞": r"\infty", "…": r"\dots", "†": r"^\dagger", "−": "-",
    "⌊": r"\lfloor", "⌋": r"\rfloor", "√": r"\surd",
}  # fmt: skip
_LETTERS = {
    "ß": "ss", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE",
    "ı": "i",
}  # fmt: skip
# LaTeX's default font lacks these, and takes them from the encoding T1 with no package.
_T1_LETTERS = {"đ": "dj", "Đ": "DJ", "ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH", "ŋ": "ng"}
_ESCAPES = (
    {c: "\\" + c for c in "&%$#_{}"}
    | {c: f"${command}$" for c, command in _SYMBOLS.items()}
    | {
        "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
        "[": "{[}", "]": "{]}", "<": "$<$", ">": "$>$", "|": "$|$", "*": "{*}", "–": "--",
        "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''", "°": r"$^\circ$",
    }
    | {letter: rf"\{name}{{}}" for letter, name in _LETTERS.items()}
    | {letter: rf"\UseTextSymbol{{T1}}{{\{name}}}" for letter, name in _T1_LETTERS.items()}
)  # fmt: skip
# The command for each of Unicode's combining marks, by the mark's name.
_ACCENTS = {
    unicodedata.lookup(f"COMBINING {name}"): command
    for name, command in {
        "GRAVE ACCENT": r"\`",
        "ACUTE ACCENT": r"\'",
        "CIRCUMFLEX ACCENT": r"\^",
        "TILDE": r"\~",
        "MACRON": r"\=",
        "BREVE": r"\u",
        "DOT ABOVE": r"\.",
        "DIAERESIS": r"\"",
        "RING ABOVE": r"\r",
        "DOUBLE ACUTE ACCENT": r"\H",
        "CARON": r"\v",
        "DOT BELOW": r"\d",
        "COMMA BELOW": r"\textcommabelow",
        "CEDILLA": r"\c",
        "OGONEK": r"\UseTextAccent{T1}{\k}",
        "MACRON BELOW": r"\b",
    }.items()
}
SPLIT_LENGTH = 8  # of the parts of a long word
LONGEST_WORD = 24  # a longer word, such as a bit string, may break between lines
NUMBER = re.compile(r"[+-]?\d+(?:[./]\d+)?(?:e[+-]?\d+)?")

# What ``prose`` sets as mathematics without being told to.
_GATE = r"(?:C*(?:[TS](?:dg|†)?|Z)|C+X|X|H)(?:\[[\d,]+\])?(?!\. [A-Z][a-z]+(?:,| and))"
_RELATION = r" (?:[=<>≤≥]) \d+"
_NOTATION = re.compile(
    r"\$([^$]+)\$|(\[\[\d+(?:, ?[≤≥]?\d+){1,2}\]\]|(?<![\w\\/'.-])(?:"
    rf"{_GATE}|d_[XZ](?:{_RELATION})?|C[12]|RM\(\d+, ?\w+\)|Z\d+(?:\^\d+)?(?: x Z\d+(?:\^\d+)?)*"
    rf"|(?:\d+ )?[\dp]+\^\d+|[dkmnpy](?:{_RELATION})?|[≤≥] ?\d+)(?![\w(]))"
)
_REWRITES = (
    (r"\[\[", r"[\\!["), (r"\]\]", r"]\\!]"), (r"(?<=[TS])dg", "†"),
    (r"([≤≥])(?=\d+\]\\!)", r"{\1}"),
    (r"(?<=[A-Z†])\[([\d,]+)\]", r"_{\1}"), (r"\^(-?\d+)", r"^{\1}"), (r"\bC([12])\b", r"C_\1"),
    (r"\bZ(\d+)", r"\\mathbb{Z}_{\1}"), (" x ", "×"), (r"\b(C+(?=[XZST])|RM)", r"\\mathrm{\1}"),
    (r"(?<=\d)\.\.(?=\d)", r"\\mbox{--}"),
    (r"\b(exp|log|min|max)\b", r"\\\1"), (r"(?<=\d) (?=[a-z])", r"\\,"),
)  # fmt: skip


def _escaped(character: str) -> str:
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    is_latin = letter.isascii() or letter in _LETTERS
    if not (marks and is_latin and set(marks) <= _ACCENTS.keys()):
        return f"U+{ord(character):04X}"  # anything else would stop pdflatex
    latex = _ESCAPES.get(letter, letter)
    for mark in marks:
        latex = f"{_ACCENTS[mark]}{{{latex}}}"
    return latex


def escape(text: str) -> str:
    """Return LaTeX that prints the text as it stands."""
    words = []
    for word in unicodedata.normalize("NFC", text).split(" "):
        step = SPLIT_LENGTH if len(word) > LONGEST_WORD else LONGEST_WORD
        parts = (word[start : start + step] for start in range(0, len(word), step))
        words.append(r"\allowbreak{}".join("".join(map(_escaped, part)) for part in parts))
    return " ".join(words)


class Cell(str):
    """The full text of a cell, which also knows its other forms.

    ``latex`` is for text mode, so mathematics stands between dollar signs. ``brief`` is what
    the screen shows, and ``value`` is the object that the cell was made from.
    """

    latex: str
    brief: str
    value: Any

    def __new__(
        cls, text: str, latex: str | None = None, brief: str | None = None, value: object = None
    ) -> Cell:
        cell = super().__new__(cls, " ".join(text.split()))
        plain = str(cell)
        cell.latex = escape(plain) if latex is None else " ".join(latex.split())
        cell.brief = plain if brief is None else brief
        cell.value = plain if value is None else value
        return cell

    def __reduce__(self) -> tuple[object, ...]:
        try:
            pickle.dumps(value := self.value)
        except Exception:  # a table can be saved whatever its cells were made from
            value = None
        return Cell, (str(self), self.latex, self.brief, value)


def _formula(text: str) -> str:
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    spaced = "".join(f"{_SYMBOLS[c]} " if c in _SYMBOLS else c for c in text)
    return "$" + re.sub(r" (?![A-Za-z])|(?<![A-Za-z]) ", "", " ".join(spaced.split())) + "$"


def prose(text: str) -> Cell:
    r"""Return the project's own text, with its notation set as mathematics in LaTeX.

    Codes, gates, groups, powers and the usual letters are recognised. Put anything else between
    dollar signs, in the notation of the screen; the signs themselves are not shown.

    EXAMPLES::

        >>> from sage_divcodes.display.cells import prose
        >>> cell = prose("Tdg on [[15,1,3]] is $exp(iπ/8)$")
        >>> print(cell, cell.latex, sep="\n")
        Tdg on [[15,1,3]] is exp(iπ/8)
        $T^\dagger$ on $[\![15,1,3]\!]$ is $\exp(i\pi/8)$
    """
    parts = _NOTATION.split(text)
    latex = escape(parts[0])
    for marked, found, rest in zip(parts[1::3], parts[2::3], parts[3::3]):
        latex += _formula(marked or found) + escape(rest)
    return Cell("".join(filter(None, parts)), latex)


def number(value: Any, digits: int | None = None) -> Cell:
    """Return a number, rounded to ``digits`` significant figures if they are given."""
    text = str(value) if digits is None else f"{float(value):.{digits}g}"
    if digits is None and getattr(value, "precision", int)() == sys.float_info.mant_dig:
        text = str(float(value))  # Sage pads its usual reals with zeros
    latex = re.sub(r"e\+?(-?)0*(\d+)$", r"\\times10^{\1\2}", text)
    return Cell(text, f"${latex}$" if NUMBER.fullmatch(text) else None, value=value)


def code_cell(n: object, k: object, d: object = None, value: object = None) -> Cell:
    """Return ``[[n,k,d]]``. The distance may be ``None``, or bounds: ``"≥5"``, ``"5..7"``."""
    text = "[[" + ",".join(str(part) for part in (n, k, d) if part is not None) + "]]"
    return Cell(text, _formula(text), value=value)


def group_cell(factors: Iterable[tuple[int, int]], value: object = None) -> Cell:
    """Return a product of cyclic groups, from each order and its number of copies."""
    text = " x ".join(f"Z{order}" + f"^{copies}" * (copies > 1) for order, copies in factors)
    return Cell(text or "trivial", _formula(text) if text else None, value=value)


def joined(*parts: object, separator: str = " ", value: object = None) -> Cell:
    """Return one cell made of several objects; a string among them is the project's prose."""
    cells = [as_cell(part, typeset=True) for part in parts]
    return Cell(
        separator.join(cells),
        escape(separator).join(cell.latex for cell in cells),
        separator.join(cell.brief for cell in cells),
        value,
    )


def _listed(items: Iterable[object], typeset: bool, value: object) -> Cell:
    return joined(*(as_cell(item, typeset) for item in items), separator=", ", value=value)


def as_cell(value: Any, typeset: bool = False) -> Cell:
    """Return the cell of any object. A string is escaped, unless ``typeset`` marks it as ours.

    An object chooses its own forms by a method ``_cell_``, and otherwise by Sage's ``_latex_``.
    """
    if isinstance(value, Cell):
        return value
    if isinstance(value, str):
        if typeset and NUMBER.fullmatch(value):
            return number(value)
        return prose(value) if typeset else Cell(value)
    if value is None or isinstance(value, bool):
        return Cell({None: "", True: "yes", False: "no"}[value], value=value)
    if hasattr(type(value), "_cell_"):
        return value._cell_()
    if isinstance(value, numbers.Real) and NUMBER.fullmatch(str(value)):
        return number(value)
    if hasattr(type(value), "_latex_"):
        return Cell(str(value), f"${value._latex_()}$", value=value)
    if isinstance(value, Mapping):
        pairs = (
            joined(*(as_cell(v, typeset) for v in pair), separator=": ") for pair in value.items()
        )
        return _listed(pairs, typeset, value)
    if isinstance(value, Set):
        return _listed(sorted(value, key=lambda item: (len(str(item)), str(item))), typeset, value)
    if type(value) is list:
        return _listed(value, typeset, value)
    return Cell(str(value), value=value)
