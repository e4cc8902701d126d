"""What the lines around the rows say, and which of them cannot be passed over."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from sage_divcodes.formats.content import Claims, FormatError, check_field, shown
from sage_divcodes.formats.printed import rows
from sage_divcodes.formats.printed.pieces import Piece, Shape
from sage_divcodes.formats.saved_text import PARAMETERS

IF_TITLE = "; if the line is a title, start it with #"
LONGEST = 2000  # of a title, as far as it is searched for claims
_FIELD = re.compile(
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
_NAMES = re.compile(r"\b[XYZ]{2,4}(?= (?:\w+ )?code)|\b(?:19|20)\d\d(?: - \d\d){2}")
FACTOR = r"[XYZ](?:_?\{?|\^?\(|\[)\d{1,9}[)\]}]?"
_PRODUCT = re.compile(rf"{FACTOR}[ *⊗.]{{0,3}}{FACTOR}|[XYZ](?:\^⊗|⊗\^)\d")
_ENTRIES = {rows.BITS: "10", rows.PAULIS: "XIYZixyz_", rows.QUATERNARY: "wWωaα012"}
_DECIMAL = re.compile(r"\d+\.\d+$")
_MORE = re.compile(
    r"(?i)^\W*(?:etc\b|and so on|(?:and|plus|with|\+) (?:\w+ ){0,3}(?:cyclic|shifts|permutations))"
    r"|omitted|\d more rows|truncated\W*$"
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
    text, found = piece.whole[:LONGEST], []
    for match in PARAMETERS.finditer(text):
        found.append((int(match[1]), int(match[2])))
    numbers = numbers_of(piece)
    if not found and len(numbers) == 3 and text[0] != "[" and numbers[0] > max(numbers[1:]):
        found.append((numbers[0], numbers[1]))
    return found


@dataclass
class Titles:
    """What the titles and comments of one code say."""

    claims: Claims
    shapes: list[Shape] = field(default_factory=list)
    order: tuple[str, int] | None = None  # of the field, and the line that names it
    z_first: bool = False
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
        if (named := _FIELD.search(text)) and (firm or named[1].lower().startswith("field")):
            self.order = named[2], piece.line
        lower = text.lower()
        if re.search(r"logical(?:s| op| [xz]\b)", lower):
            self.claims = self.claims._replace(has_logicals=True)
        self.z_first |= bool(_Z_FIRST.search(lower))
        if re.search(r"additive|quantum code|stabili[sz]ed by", lower):
            self.linear = False
        if (
            "linear" in lower
            and "nonlinear" not in lower.replace("-", "")
            and "dditive" not in lower
        ):
            self.linear = "stabili" not in lower or self.linear
        if piece.shape:
            self.shapes.append(piece.shape)
        elif firm and (shape := _SHAPE.match(text.lstrip("[<"))):
            self.shapes.append(Shape(int(shape[1]), int(shape[2]), piece.line))


def is_header(piece: Piece, width: int) -> bool:
    """Return whether a line names that many columns, perhaps after a column of labels."""
    cells = [cell for cell in rows.split_cells(piece.text)[0] if cell]
    cells = cells[len(cells) == width + 1 :]
    named = all(cell[:1].isalpha() and not rows.bit(cell) for cell in cells)
    named = named and 2 * sum(not cell.strip("IXYZ") for cell in cells) <= len(cells)
    return len(cells) == width > 1 and (named or (is_counting(cells) and cells[0] in "01"))


def _without_names(text: str) -> str:
    """Remove what only looks like entries: parameters, dates, and names as in "XZZX code"."""
    return _NAMES.sub("", PARAMETERS.sub("", text))


def _is_spoilt_row(text: str, notation: str, width: int) -> bool:
    alphabet = "IXYZ_ixyz" if notation == rows.PAULIS else "01."
    text = _without_names(text)
    marks = bytes(c in alphabet for c in text if c.isalnum() or c in alphabet)
    count = sum(marks)
    if b"\1" * max(width, 4) in marks or (2 * count >= width and 2 * count >= len(marks) > 0):
        return True
    words = re.findall(r"[^\s,;&|\[\]()]+", text)
    entries = sum((len(w) == 1 and w in alphabet) or w.lower() in ("true", "false") for w in words)
    cells = 1 + max(map(text.count, "&,\t|"))
    if entries > 1 and 2 * entries >= len(words) and max(2 * entries, cells + 1) >= width:
        return True
    if notation != rows.PAULIS:
        numeric = all(re.fullmatch(r"[-+]|[\d.]+", word) for word in words) and len(words) > 0
        short = len(words) == width > 1 and max(map(len, words)) < 5 and "+" not in words
        return numeric or (short and any(map(rows.bit, words)))
    letters = len(re.findall("[IXYZ]", text))
    return len(words) == 1 and len(words[0]) == width and 3 * letters > width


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


def holds_rows(text: str, width: int) -> bool:
    """Return whether a label or a remark holds what may be a row, in any notation."""
    letters, bits = max(3, width), min(max(4, width), max(5, width // 2))
    text = _without_names(text)
    if _PRODUCT.search(text):
        return True
    return any(
        len(word) >= (bits if word[0] in "01" else min(letters, max(5, width // 2)))
        for word in re.findall(r"(?<![\d.-])[01]+(?![\d.-])|\b[IXYZ_]+\b", text)
        if word.strip("_")
    )


def check_title(piece: Piece, notation: str, width: int, above: bool) -> None:
    """Refuse a line that is no row but holds bits, Paulis or an ellipsis."""
    text = piece.whole
    if not piece.label and PARAMETERS.fullmatch(text.strip(" \t,;")):
        return
    dots = "⋯" in text or re.search(r"\.\.\.|\. \. \.", text)
    prose = re.search("[a-w]{3}" + r"\.\.\." * (not above), piece.text)  # as in "Done..."
    wordy = prose and not re.search(r"\b[01IXYZ]+\b|etc|more", text)
    if dots and not wordy:
        raise FormatError(rows.ABRIDGED, piece.line)
    if not above and _MORE.search(piece.text):
        raise FormatError(_unlisted(text), piece.line)
    other = rows.BITS if notation == rows.PAULIS else rows.PAULIS
    foreign = rows.as_row(piece, other)
    named = foreign and foreign.label and ("." in piece.text or foreign.bare or foreign.size < 3)
    labelled = piece.label and len(piece.text) >= width > 3 and not _DECIMAL.match(piece.text)
    body = labelled and re.search("[01IXYZ] ?[01IXYZ]", piece.text)
    if (
        piece.enclosed
        or holds_rows(text, width)
        or _is_spoilt_row(text, notation, width)
        or (body and _is_spoilt_row(piece.text, notation, width))
        or (foreign and foreign.size > 1 and not named)
    ):
        raise FormatError(rows.fault(piece, notation) + IF_TITLE * above, piece.line)


def hints_more(remark: str) -> bool:
    """Return whether a remark beside a row says that there are more rows than are listed."""
    return bool(re.search(r"(?i)cyclic|shifts|permut|etc\b|⋯|\.\.\.|^\(- 1", remark))


def _unlisted(text: str) -> str:
    return f"{shown(text)} shows that the list is abridged; write out every row"
