"""What programs write around a matrix. A known call is read, and nothing is ever evaluated."""

from __future__ import annotations

import itertools
import re

from sage_divcodes.formats.content import FormatError, check_field, shown
from sage_divcodes.formats.printed.pieces import Piece, Shape, is_entry, is_word, joined
from sage_divcodes.formats.printed.tokens import ASSIGNMENTS, JOINED, Comment, Group

ONE_OPERATOR = {"", "PauliString", "Pauli", "DensePauliString", "QubitOperator"}
KNOWN = ONE_OPERATOR | {
    *("array", "asarray", "matrix", "Matrix", "mat", "vector", "Vector", "list", "tuple", "tensor"),
    *("c", "rbind", "vstack", "GF", "GF2", "gf", "logical", "sparse", "double", "single", "mod"),
    *("csr_matrix", "csc_matrix", "coo_matrix", "csr_array", "ImmutableMatrix", "MatrixForm"),
    *("Bool", "BitMatrix", "Int", "Int8", "Int64", "UInt8", "uint8", "int8", "Float64", "Mod"),
    "print",
    *("PauliList", "SparsePauliOp", "Stabilizer", "StabilizerCode", "LinearCode", "AdditiveCode"),
}
_RING = r"(?:\w+\.)?(?:GF|FiniteField|Zmod|Integers|IntegerModRing)\( ?([\d^ ]+)[^()]*\)"
_KEYWORD = re.compile(r"dtype|order|sparse|immutable|byrow|nrows?|ncols?|shape|data|ring")
_RESHAPE = re.compile(r"\.? ?reshape ?\(\(? ?(- 1|\d{1,9}) , (- 1|\d{1,9}) ?\)?\)")
_HARMLESS = re.compile(r"\.? ?(?:astype|view|tolist|copy) ?\([^()]*\)|mod 2")
_SPACE = re.compile(r"MatrixSpace\(.*?, (\d{1,9}) , (\d{1,9})\)")
NOT_EVALUATED = "nothing is evaluated, so write the rows out"


def _shape(group: Group, sizes: list[int], named: dict[str, str], flat: bool) -> Shape | None:
    rows, columns = (
        int(value) if value.isdecimal() and len(value) < 10 else 0
        for value in (named.get(key, named.get(key + "s", "")) for key in ("nrow", "ncol"))
    )
    if group.call.endswith("Code") and sizes:
        return Shape(0, sizes[-1], group.line)
    if group.call.lower() != "matrix" or not (sizes or rows or columns):
        if set(sizes) - {1, 2}:  # the field of gf(H, 1), or the modulus of mod(H, 2)
            raise FormatError(f"cannot apply the argument {max(sizes)}", group.line)
        return None
    if len(sizes) == 1 and group.call == "Matrix" and flat:
        raise FormatError(
            f"{sizes[0]} counts the rows in Sage, but the columns in Magma; give both", group.line
        )
    rows, columns = [*sizes, columns][:2] if sizes else (rows, columns)
    in_r = any(isinstance(item, Group) and item.call == "c" for item in group.items)
    by_columns = in_r and named.get("byrow", "F")[:1] != "T"
    return Shape(rows, columns, group.line, "columns" if by_columns else "rows")


def unwrapped(group: Group, pieces: list[Piece]) -> list[Piece]:
    """Return the rows that a call is given, and what its other arguments say of them."""
    if group.call not in KNOWN:
        raise FormatError(f"cannot apply {shown(group.call)}: {NOT_EVALUATED}", group.line)
    if not any(isinstance(item, Group) for item in group.items):
        return pieces
    arguments = " ".join(
        "," if isinstance(item, Group) else item
        for item in group.items
        if not isinstance(item, Comment) and item != JOINED
    )
    notes = []
    if ring := re.search(_RING, arguments):
        check_field(ring[1], group.line, also="4")
        notes.append(Piece("comment", group.line, f"field: GF({ring[1]})"))
    if group.call.endswith("Code") and group.call != "StabilizerCode":
        notes.append(Piece("comment", group.line, group.call.replace("Code", " code")))
    sizes, named = [], {}
    for argument in re.split(r"[,|](?![^()]*\))", re.sub(_RING, "", arguments)[:4000]):
        key, equals, value = (part.strip() for part in argument.partition("="))
        if equals and _KEYWORD.fullmatch(key):
            named[key] = value
        elif key.isdecimal() and len(key) < 10:
            sizes.append(int(key))
        elif equals or not re.fullmatch(r"\s*|[A-Z]{1,2}\d?|k|(?:\w+\.)?(?:u?int\d*|bool)", key):
            raise FormatError(
                f"cannot apply {shown(argument.strip())}: {NOT_EVALUATED}", group.line
            )
    if named.get("order", "2") not in ("2", "C"):
        check_field(named["order"], group.line)
    kept = [piece for piece in pieces if piece.kind != "text" or piece.enclosed]
    for piece in kept:
        piece.label = piece.label if piece.block or piece.kind != "text" else ""
    lists = [item for item in group.items if isinstance(item, Group)]
    flat = not any(isinstance(inner, Group) for each in lists for inner in each.items)
    shape = _shape(group, sizes, named, flat)
    return notes + kept + ([Piece("shape", group.line, shape=shape)] if shape else [])


def declared_space(lead: Piece) -> list[Piece]:
    """Return the shape of ``MatrixSpace(GF(2), 3, 7)``, if that stands before the entries."""
    if not (match := _SPACE.search(lead.whole[:400])):
        return []
    return [Piece("shape", lead.line, shape=Shape(int(match[1]), int(match[2]), lead.line, "rows"))]


def check_prefix(tokens: list[str], group: Group) -> None:
    """Refuse arithmetic before a bracket, as in ``1 - [...]``."""
    last = tokens[-1] if tokens else ""
    if last in ("+", "*", "⊗", "@", "^") or (last == "-" and len(tokens) > 1):
        raise FormatError(f"cannot apply {last!r} to the brackets: {NOT_EVALUATED}", group.line)
    if tokens == ["-"] and re.search("[XYZ]", "".join(map(str, group.items[:3]))):
        raise FormatError("put the sign inside the brackets, next to its operator", group.line)


def suffix(
    tokens: list[str], rows: list[Piece], line: int, around: Group, enclosed: bool
) -> list[Piece]:
    """Read what follows a closing bracket on its line."""
    remark = " ".join(token for token in tokens if isinstance(token, Comment))
    text = joined([token for token in tokens if not isinstance(token, Comment)])
    text, found = _HARMLESS.sub("", text), []
    if match := _RESHAPE.search(text):
        height, width = (int(size) if size.isdecimal() else 0 for size in match.groups())
        found.append(Piece("shape", line, shape=Shape(height, width, line, "rows")))
        text = text.replace(match[0], "")
    text = text.strip(" \t,;&|")
    text = "" if text == "." else text
    if text and not enclosed and not re.match(r"[\w(\\]|\[\[|\.+ |\.\.|⋯", text):
        if field := re.search(r"(?:Z|GF)\((\d+)\)", text):
            check_field(field[1], line)
        raise FormatError(f"cannot apply {shown(text)} to the matrix: {NOT_EVALUATED}", line)
    if len(rows) == 1 or not rows[0].block:
        rows[-1].remark = f"{rows[-1].remark} {remark}".strip()
    elif remark:
        for row in rows:
            row.remark = row.remark or remark
    if text.startswith("(") and len(rows) == 1:
        rows[0].text += " " + text
    elif text:
        found.append(Piece("text", line, text, enclosed=enclosed and not around.call))
    return found


def at_semicolons(tokens: list[str]) -> list[list[str]]:
    """Part a line at its semicolons where they end rows or statements, and not cells."""
    if ";" not in tokens:
        return [tokens]
    parts = [list(part) for mark, part in itertools.groupby(tokens, ";".__eq__) if not mark]

    def holds_row(part: list[str]) -> bool:
        text = "".join(filter(is_word, part))
        scalar = re.fullmatch(r"(?i)[01](?:\.\d*)?(?:e[-+]?\d+)?|true|false|[01],0+", "".join(part))
        entries = all(map(is_entry, filter(is_word, part)))
        return any(t in ASSIGNMENTS for t in part) or (entries and len(text) > 1 and not scalar)

    rows = [part for part in parts if not all(isinstance(token, Comment) for token in part)]
    spaced = any(len(part) > 1 for part in rows)
    return parts if spaced and all(map(holds_row, rows)) else [tokens]
