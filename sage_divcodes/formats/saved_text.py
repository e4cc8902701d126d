"""Text as people save it: encodings, comments and numbers."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal

from sage_divcodes.formats.content import FormatError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark starts this one
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a"
_PLAIN = str.maketrans("−–—‐‑“”„‘’\f\v⋮⋱⋰⋅·\u3008\u3009│┃⨂", '-----"""\'\'  ⋯⋯⋯..⟨⟩||⊗', _INVISIBLE)
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹ᵀ]+")
_BARRED = re.compile("([XZωw])[\u0304\u0305]")
# A spreadsheet's error values start with # too, and must not take their row with them.
_ERRORS = r"(?:DIV/0|NAME|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)[!?]"
COMMENT = re.compile(rf"(?:\#(?!N/A\b|{_ERRORS}|\#{{1,20}}[,;\t][01])|%|//).*")
_DECORATION = re.compile(r"\x1b\[[\d;]{0,20}m|^```\w*$", re.MULTILINE)  # colours and code fences
_NUMBER = re.compile(r"[+-]?\d{1,40}(?:\.\d{0,40})?(?:[eE][+-]?\d{1,2})?", re.ASCII)
# Neither one row of bits, as [[1,1,0]] is, nor a list of bit strings.
PARAMETERS = re.compile(
    r"\[\[\ *(?![01]\ *,|(?:[01]{2}\ *,\ *[01]{2}|[01]{3,9}\ *,\ *[01]{3,9})\ *[,\]])"
    r"(\d{1,9})\ *,\ *(\d{1,9})\ *(?:,[^\[\]\n]{1,12})?\]\]"
)


def normalized(text: str) -> str:
    """Return the text with plain spaces, dashes, quotes, subscripts and superscripts."""
    if not text.isascii():
        text = text if "𝟘" in text else text.replace("𝟙", "I")
        text = _BARRED.sub(r"bar\1", _SUPERSCRIPTS.sub(r"^\g<0>", text)).replace("…", "⋯")
        text = unicodedata.normalize("NFKC", text).replace("⟦", "[[").replace("⟧", "]]")
    return text.translate(_PLAIN)


def decode(data: bytes) -> str:
    """Return the text of a file, with plain spaces, dashes, quotes and line ends."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        even, odd = data[::2].count(0), data[1::2].count(0)
        if abs(even - odd) > len(data) / 4:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise FormatError(f"the file is cut short or is not {encoding.upper()}") from None
        # Rows are ASCII in every code page, so the choice touches only titles and comments.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\0")
    if control := re.search(r"[\x00-\x08]", text):
        if line := text.count("\n", 0, control.start()):
            raise FormatError(f"the text has the control character {control[0]!r}", line + 1)
        raise FormatError(
            "the file is neither text nor NumPy's nor MATLAB's; pickles are never loaded"
        )
    if "\r" in text or not text.isascii():
        text = re.sub("\r\r\n|\r\n|[\r\x85\u2028\u2029]", "\n", text)
    text = normalized(text)
    return _DECORATION.sub("", text) if "`" in text or "\x1b" in text else text


def uncommented(text: str) -> str:
    """Return the text without what follows ``#``, ``%`` or ``//`` on each line."""
    return COMMENT.sub("", text)


def whole_number(cell: str) -> int | None:
    """Return the integer that ``7``, ``7.0`` or ``7e0`` spells, or ``None``."""
    if cell.isascii() and cell.isdigit() and len(cell) < 40:
        return int(cell)
    if not _NUMBER.fullmatch(cell):
        return None
    value = Decimal(cell)
    return int(value) if value == int(value) else None


def without_decimal_commas(line: str) -> str:
    """Return ``1,0;0,0`` as ``1;0``: a comma is decimal where something else parts the cells."""
    line = re.sub(r'"(-?\d+),0+"', r"\1", line) if '"' in line else line
    if "," not in line:
        return line
    cells = line.replace(";", " ").split()
    if len(cells) > 1 and all(re.fullmatch(r"-?\d+(?:,0+)?", cell) for cell in cells):
        return re.sub(",0+", "", line)
    return line


def number_lines(text: str, start: int = 1) -> Iterator[tuple[int, list[int]]]:
    """Yield the integers of each line from line ``start`` on, past titles at either end."""
    begun, stray = False, None
    for number, line in enumerate(uncommented(text).split("\n")[start - 1 :], start):
        if len(line) < 40 and line.isascii() and line.replace(" ", "").isdigit() and not stray:
            begun = True
            yield number, list(map(int, line.split()))
            continue
        cells = re.sub(r"[,;\"']", " ", without_decimal_commas(line)).split()
        values = [value for cell in cells if (value := whole_number(cell)) is not None]
        if len(values) < len(cells):
            bad = next(cell for cell in cells if whole_number(cell) is None)
            error = FormatError(f"expected whole numbers, but found {shown(bad)}", number)
            # These formats count their entries, so a line wrongly passed over is noticed.
            if begun and values and whole_number(cells[0]) is not None:
                raise error
            stray = stray or (error if begun else None)
        elif values:
            if stray:
                raise stray
            begun = True
            yield number, values
