"""What the lines around the rows say, and which of them cannot be passed over."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from sage_divcodes.formats.content import Claims, FormatError, check_field, shown
from sage_divcodes.formats.names import heading
from sage_divcodes.formats.printed import rows
from sage_divcodes.formats.printed.pieces import Piece, Shape
from sage_divcodes.formats.saved_text import PARAMETERS
from sage_divcodes.runtime.notices import warn

IF_TITLE = "; if the line is a title, start it with #"
LONGEST = 2000  # of a title, as far as it is searched for claims
FIELD = re.compile(
    r"(?i)(over|field ?:?|space\() *(?:(?:GF|Z|F)[(_]|(?:Finite|Galois) Field (?:in \w+ )?of "
    r"(?:size|order) )([\d^]+)"
)
_SHAPE = re.compile(
    r"(\d{1,9}) ?(?:[x×]|rows x) ?(\d{1,9}) (?:(?:dense|sparse|binary|logical) )?"
    r"(?:\w*[Mm]atrix|[Aa]rray|double|columns)"
)
_SIDE = r"(?<![a-z])(?:[hgsm]_?)?{}(?![a-z])"
_Z_FIRST = re.compile(
    rf"{_SIDE.format('z')}[^|&,;]{{0,24}}?(?:[|&]|\bthen\b|, then|followed by) *(?:the )?"
    rf"{_SIDE.format('x')}|^\W*z(?:[ _-]*(?:part|half|bits|block))? *[,;\t ] *"
    r"x(?:[ _-]*(?:part|half|bits|block))?\W*$|\bz\W+(?:part|half|bits|block)s? (?:comes? )?first"
    r"|\(z , x\)"
)
FACTOR = r"[XYZ](?:_?\{?|\^?\(|\[)\d{1,9}[)\]}]?"
PRODUCT = re.compile(rf"{FACTOR}[ *⊗.]{{0,3}}{FACTOR}|[XYZ](?:\^⊗|⊗\^)\d")
_ROW_NOUN = re.compile(r"z[ -]*(?:type )?(?:check|stabili[sz]er|generator|row)")
_ENTRIES = {rows.BITS: "10", rows.PAULIS: "XIYZixyz_", rows.QUATERNARY: "wWωaα012"}
_SPELT_BIT = re.compile(r"(?i)\b(?:true|false)\b")
_WORD = re.compile(r"[^\s,;&|\[\]()]+")
_NUMERAL = re.compile(r"[-+]|[\d.]+")
ABRIDGES = re.compile(
    r"(?i)^\W*(?:etc\b|and so on|(?:and|plus|with|\+) (?:\w+ ){0,3}(?:cyclic|shifts|permutations))"
    r"|rows omitted|\d more rows|truncated\W*$|^(?:\.\.\.|⋯)$"
)


def is_counting(words: list[str]) -> bool:
    """Return whether the words are consecutive numbers."""
    first = words[0] if words else ""
    if not (first.isdecimal() and len(first) < 9):
        return False
    return words == [str(int(first) + step) for step in range(len(words))]


def numbers_of(piece: Piece) -> list[int]:
    """Return the numbers of a line that holds just two or three, and else nothing."""
    words = re.findall(r"[^\s,;\[\]()]+", piece.whole[:80])
    plain = len(words) in (2, 3) and all(w.isdecimal() and len(w) < 10 for w in words)
    return list(map(int, words)) if plain else []


def parameters_of(piece: Piece) -> list[tuple[int, int]]:
    """Return each (n, k) that a line states, as ``[[5,1,3]]`` or ``5,1,3`` does."""
    text = piece.whole[:LONGEST]
    found = [(int(n), int(k)) for n, k in PARAMETERS.findall(text)]
    numbers = numbers_of(piece)
    if not found and len(numbers) == 3 and text[0] != "[" and numbers[0] > max(numbers[1:]):
        found.append((numbers[0], numbers[1]))
    return found


@dataclass
class Titles:
    """What the labels of one code say. ``z_rows_first`` is said of rows, and not of halves."""

    claims: Claims
    shapes: list[Shape] = field(default_factory=list)
    order: tuple[str, int] | None = None  # of the field, and the line that names it
    z_first: bool = False
    z_rows_first: bool = False
    linear: bool | None = None

    def note(self, piece: Piece) -> None:
        """Take in one title or comment. A comment is evidence, but no claim to be checked."""
        text, claims = piece.whole[:LONGEST], self.claims
        pairs, firm = tuple(parameters_of(piece)), piece.kind == "text"
        lengths = [n for n, _ in pairs] + list(map(int, re.findall(r"\bn =? ?(\d{1,6})\b", text)))
        self.claims = claims._replace(
            stated=(claims.stated + pairs * firm)[:16],
            hinted=(claims.hinted + pairs)[:16],
            lengths=(claims.lengths + tuple(lengths))[:16],
        )
        if qudits := re.search(r"\]\] ?_\{?(\d+)", text):
            check_field(qudits[1], piece.line, also="4")
        if (named := FIELD.search(text)) and (piece.kind != "comment" or "ield" in named[1]):
            self.order = named[2], piece.line
        lower = text.lower()
        if order := _Z_FIRST.search(lower):
            self.z_rows_first = bool(_ROW_NOUN.match(order[0])) and "|" not in order[0]
            self.z_first = not self.z_rows_first
        if re.search(r"additive|quantum code|stabili[sz]ed by", lower):
            self.linear = False
        if re.search(r"(?<!non)(?<!non-)linear", lower) and "additive" not in lower:
            self.linear = "stabili" not in lower or self.linear
        if piece.shape:
            self.shapes.append(piece.shape)
        elif firm and (shape := _SHAPE.match(text.lstrip("[<"))):
            self.shapes.append(Shape(int(shape[1]), int(shape[2]), piece.line))


def speaks(text: str) -> bool:
    """Return whether some words would say anything of the code, if they were heeded."""
    said = Titles(Claims())
    said.note(Piece("sentence", 0, re.sub(r"\]\] ?_", "]]", text)))
    return bool(heading(text)) or said != Titles(Claims())


def is_header(piece: Piece, width: int) -> bool:
    """Return whether a line names that many columns, perhaps after a column of labels."""
    cells = [cell for cell in rows.split_cells(piece.text)[0] if cell]
    cells = cells[len(cells) == width + 1 :]
    named = all(cell[:1].isalpha() and not rows.bit(cell) for cell in cells)
    named = named and 2 * sum(not cell.strip("IXYZ") for cell in cells) <= len(cells)
    counts = is_counting(cells) and cells[0] in "01"
    return len(cells) == width > 1 and not piece.label and (named or counts)


def _is_spoilt_row(text: str, notation: str, width: int) -> bool:
    """Return whether half a line's characters or words are entries, or a third at a row's size."""
    text = _SPELT_BIT.sub("0", PARAMETERS.sub("", text))
    words = _WORD.findall(text)
    for parts in re.findall(r"[\w.]", text), words:
        entries = sum(map(set(_ENTRIES[notation] + ".").__contains__, parts))
        as_long = len(parts) == width and len(words) in (1, width)
        if 2 * entries >= max(width, len(parts)) or (as_long and 3 * entries > width):
            return True
    return notation != rows.PAULIS and bool(words) and all(map(_NUMERAL.fullmatch, words))


def is_one_slip_from(piece: Piece, row: rows.Row) -> bool:
    """Return whether a line would be a row like this one, but for one character."""
    entries = _ENTRIES[row.notation] + "0123456789" * row.is_indexed
    slips = re.findall(rf"[^{entries}\s.,;&|()\[\]{{}}*⊗+^-]", piece.text[:LONGEST])
    if len(slips) != 1 or (row.is_indexed and not re.search(FACTOR, piece.text)):
        return False
    text = piece.text.replace(slips[0], entries[0])
    text = text[1:-1] if text[0] + text[-1] in ("[]", "()", "{}") else text
    mended = rows.as_row(replace(piece, text=text), row.notation)
    sizes = row.size, row.size + (row.label[:1].isdecimal())  # its number may still be a cell
    return mended is not None and (row.is_indexed or (mended.size in sizes and row.size > 1))


def is_in_series(piece: Piece, row: rows.Row) -> bool:
    """Return whether a line starts with a label like the rows' own, as ``g3`` is like ``g1``."""
    pattern = re.sub(r"\d+", r"\\d+", re.escape(row.label)) + r"(?![\w.])"
    return rows.is_numbered(row.label) and bool(re.match(pattern, piece.whole.lstrip("| \t&")))


def is_syntax(piece: Piece, row: rows.Row) -> bool:
    """Return whether a line of words belongs to the rows: as a header, a shape or a spoilt row."""
    text = PARAMETERS.sub("", piece.whole).lstrip("| \t&[<")
    words = re.findall(r"\w+", text)
    alphabet = _ENTRIES[row.notation].replace("ixyz", "")  # those letters are common in prose
    entries = sum(len(w) for w in words if 2 * sum(c in alphabet for c in w) > len(w))
    return bool(
        is_in_series(piece, row)
        or (is_header(piece, row.size) and re.search(r"[a-z]_?\d", text))
        or _SHAPE.match(text)
        or ABRIDGES.search(text)
        or (piece.enclosed and piece.block)
        or entries >= (row.size / 2 if len(words) >= row.size else max(4, row.size - 1))
    )


def holds_rows(text: str, width: int) -> bool:
    """Return whether a label or a remark holds what may be a row, in any notation."""
    letters, bits = max(3, width), min(max(4, width), max(5, width // 2))
    text = PARAMETERS.sub("", text)
    return bool(PRODUCT.search(text)) or any(
        len(word) >= (bits if word[0] in "01" else min(letters, max(5, width // 2)))
        for word in re.findall(r"(?<![\d.-])[01]+(?![\d.-])|\b[IXYZ_]+\b", text)
        if word.strip("_")
    )


def check_title(piece: Piece, notation: str, width: int, above: bool) -> None:
    """Refuse a line that is neither a row nor prose, but holds bits, Paulis or an ellipsis."""
    text = piece.whole
    if re.search(r"⋯|\.\.\.|\. \. \.", text) or (not above and ABRIDGES.search(piece.text)):
        raise FormatError(rows.ABRIDGED, piece.line)
    foreign = rows.as_row(piece, rows.BITS if notation == rows.PAULIS else rows.PAULIS)
    if foreign and foreign.label and foreign.size > 2 and not rows.is_numbered(foreign.label):
        warn(f"line {piece.line}: {shown(text)} is not read, since the rows are {notation}")
    elif (
        (piece.enclosed and not (above and re.search("[a-z]{3}", text)))
        or holds_rows(text, width)
        or _is_spoilt_row(text, notation, width)
        or (foreign and foreign.size > 1 and not foreign.label)
    ):
        raise FormatError(rows.why_no_row(piece, notation) + IF_TITLE * above, piece.line)


def hints_more(remark: str) -> bool:
    """Return whether a remark beside a row says that there are more rows than are listed."""
    return bool(re.search(r"(?i)cyclic|shifts|permut|etc\b|⋯|\.\.\.|^\(- 1", remark))
