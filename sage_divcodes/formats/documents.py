"""JSON: this package's own format, the qldpc-challenge's, and the layouts of other programs."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.formats import json_values
from sage_divcodes.formats.content import (
    Checks,
    Content,
    FormatError,
    Generators,
    Matrix,
    Wording,
    check_field,
    check_shape,
    shown,
    with_claims,
)
from sage_divcodes.formats.json_values import Document, field, sizes, stated, supports, typed, word
from sage_divcodes.formats.names import (
    by_role,
    check_no_signs,
    heading,
    named_content,
    role,
    warn_of_unread,
    with_plain_keys,
)
from sage_divcodes.formats.printed.text_codes import read_listed

FORMAT, VERSION = "sage-divcodes", 1
OPENING = re.compile(
    r'^[ \t]*(?:\[\s{0,99})?\{\s{0,999}(?:"[^"\n]{0,200}(?:"\s{0,99}(?::|\Z)|\Z)|[}#%]|//|\Z)',
    re.MULTILINE,
)
_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*")|(?:#|%|//).*')
_STABILIZERS = re.compile(
    r"stabili[sz]ers|(?:stabili[sz]er_|isotropic_)?generators|stabs|paulis", re.IGNORECASE
)
_BOTH = "X and Z stabilizers"
_ROWS = re.compile(r"generator_matrix(?:_rows)?")


def _object(pairs: list[tuple[str, object]]) -> Document:
    result = {}
    for key, value in pairs:
        if key in result:
            raise FormatError(f"the key {shown(key)} appears twice")
        result[key] = value
    return result


def _read_own(document: Document) -> Content:
    if (version := field(document, "version", int)) != VERSION:
        raise FormatError(
            f"the file has format version {shown(version)}, but this release reads {VERSION}; "
            "upgrade sage-divcodes"
        )
    (n, k), kind = sizes(document), field(document, "type", str)
    shift = word(field(document, "y", list), n, '"y"')
    if kind == "css":
        hx, lx = (supports(document, key, n) for key in ("x_stabilizers", "x_logicals"))
        hz = supports(document, "z_stabilizers", n) if "z_stabilizers" in document else None
        return Checks(hx, hz, lx, shift, k)
    if kind != "stabilizer":
        raise FormatError(f'"type" must be "css" or "stabilizer", not {shown(kind)}')
    lists = {f'"{key}", entry': _strings(document, key) for key in ("stabilizers", "x_logicals")}
    (paulis, logicals), _ = read_listed(lists, n)
    return Generators(paulis, n, (), logicals, shift, k, general=True)


def _read_challenge(document: Document) -> Content:
    (n, k), checks = sizes(document), field(document, "checks", dict)
    if "S" not in checks:
        return Checks(supports(checks, "X", n), supports(checks, "Z", n), k=k)
    paulis = []
    check_shape(len(field(checks, "S", list)), n)
    for index, check in enumerate(checks["S"]):
        what = f'entry {index} of "S"'
        x, z = (word(field(typed(check, dict, what), key, list), n, what) for key in "XZ")
        paulis.append(Pauli(x, z))
    return Generators(paulis, n, k=k, signless=True)


def _strings(document: Document, key: str) -> list[str]:
    if isinstance(document[key], str):
        return [text for text in re.split("[,;\n]", document[key]) if text.strip()]
    entries = enumerate(field(document, key, list))
    return [typed(text, str, f'entry {index} of "{key}"') for index, text in entries]


def _read_stabilizers(document: Document, key: str, n: int | None) -> Content:
    names = by_role(document)
    if isinstance(document[key], str) and " " in document[key].strip():
        raise FormatError(f'"{key}" must be a list of strings, one for each operator')
    untyped = [
        name
        for name in ("logicals", "logical_operators", "logical_ops")
        if isinstance(document.get(name), list | str) and not names.keys() & {"lx", "lz"}
        if all(isinstance(text, str) for text in document[name])
    ]
    keys = [key, names.get("lx"), names.get("lz"), next(iter(untyped), None)]
    lists = {
        f'"{name}", entry' if name else str(at): _strings(document, name) if name else []
        for at, name in enumerate(keys)
    }
    (paulis, lx, lz, logicals), n = read_listed(lists, n)
    y = json_values.matrix(document, names["y"], None, None) if "y" in names else None
    if y and (len(y.rows), y.width) != (1, n):
        raise FormatError(f"y must be one row of {n} bits")
    shift = y.rows[0] if y else None
    general = "x_logicals" in document and key != _BOTH
    return Generators(
        paulis, n, (), lx or None, shift, z_logicals=lz, logicals=logicals, general=general
    )


def _logicals_first(rows: Matrix, document: Document, key: str) -> Content:
    """Return the code of rows whose first ones are logical; ``key`` says how many."""
    if (k := stated(document, key)) is None:
        return rows
    if not 0 <= k <= len(rows.rows):
        raise FormatError(f'"{key}" is {shown(k)}, but the matrix has {len(rows.rows)} rows')
    return Checks(Matrix(rows.rows[k:], rows.width), lx=Matrix(rows.rows[:k], rows.width))


def _read_columns(document: Document) -> Content:
    columns = field(document, "columns", list)
    listed = [typed(column, list, f"column {index}") for index, column in enumerate(columns)]
    last = max((typed(row, int, "a row of a column") for c in listed for row in c), default=0)
    check_shape(height := max(last + 1, 1), len(columns))
    rows = [0] * height
    for index, column in enumerate(listed):
        if len(set(column)) < len(column) or min(map(int, column), default=0) < 0:
            raise FormatError(f"column {index} must list its rows from 0, each once")
        for row in column:
            rows[int(row)] |= 1 << index
    if not rows[0] and last:
        raise FormatError("no column has row 0; the rows must be counted from 0")
    return _logicals_first(Matrix(rows, len(columns)), document, "k")


def _key(document: Document, pattern: re.Pattern[str]) -> str | None:
    return next(filter(pattern.fullmatch, document), None)


def _is_code(document: Document) -> bool:
    roles = {role(key) for key in document}
    marked = document.keys() & {"checks", "columns"} or document.get("format") == FORMAT
    named = ("hx" in roles and bool(roles & {"hz", "lx"})) or "symplectic" in roles
    return bool(marked or named or _key(document, _STABILIZERS) or _key(document, _ROWS))


def _flattened(document: Document, wording: Wording) -> Document:
    """Return the entries with plain keys: ``"logicals": {"x": ...}`` becomes ``"lx"``."""
    flat: Document = {}
    for key, value in document.items():
        sided = isinstance(value, dict) and {side.lower() for side in value} <= {"x", "z"}
        if sided and key != "checks" and heading(key) in ("logicals", "stabilizers"):
            noun = "logical operators" if heading(key) == "logicals" else "checks"
            flat |= {f"{side} {noun}": rows for side, rows in value.items()}
        else:
            flat[key] = value
    return with_plain_keys(flat, wording)


def _read_code(document: Document) -> Content:
    if document.get("format") == FORMAT:
        return _read_own(document)
    check_no_signs(document)
    if order := re.search(r"\d[\d^]*", str(document.get("field", ""))[:80]):
        check_field(order[0], None)
    if "checks" in document:
        return _read_challenge(document)
    if "version" in document and "type" in document:
        raise FormatError(f'the key "format" must be "{FORMAT}"')
    n, k = stated(document, "n"), stated(document, "k")
    checks = [key for key in document if role(key) in ("hx", "hz")]
    if checks and re.match(r"\W*[IXYZ_]", str(document[checks[0]])[:9]):  # Paulis, and not bits
        both = [text for key in checks for text in _strings(document, key)]
        return with_claims(_read_stabilizers(document | {_BOTH: both}, _BOTH, n), n, k)
    named = len(checks) > 1 and not isinstance(document.get("stabilizers"), list | str)
    if (key := _key(document, _STABILIZERS)) and not named:
        return with_claims(_read_stabilizers(document, key, n), n, k)
    if "hx" not in by_role(document) and "columns" in document:
        return with_claims(_read_columns(document), n, k)
    if "hx" not in by_role(document) and (key := _key(document, _ROWS)):
        rows = json_values.matrix(document, key, None, None)
        counter = "q" if "q" in document or key == "generator_matrix" else "k"
        return with_claims(
            _logicals_first(rows, document, counter) if "rows" in key else rows, n, k
        )
    first = json_values.first_qubit([document[key] for key in by_role(document).values()], n)
    return with_claims(
        named_content(document, lambda key: json_values.matrix(document, key, n, first)), n, k
    )


def _codes(value: object, depth: int = 0) -> list[Document]:
    """Return the objects that are codes, wherever a list or a table of them stands."""
    if isinstance(value, dict) and _is_code(value):
        return [value]
    entries = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(entries, list) or depth > 4:
        return []
    found = [_codes(entry, depth + 1) for entry in entries if isinstance(entry, dict | list)]
    if isinstance(value, list) and any(found) and not all(found):
        raise FormatError(f"entry {found.index([])} of a list of codes holds no code")
    return [code for codes in found for code in codes]


def read_json(text: str, start: int, wording: Wording) -> list[Content]:
    """Read the JSON that begins at ``start``, below any title: one value, or one a line."""
    text = _COMMENT.sub(r"\1", "\n" * text.count("\n", 0, start) + text[start:]).rstrip()
    decoder, documents, at = json.JSONDecoder(object_pairs_hook=_object), [], 0
    try:
        while match := re.compile(r"\S").search(text, at):
            document, at = decoder.raw_decode(text, match.start())
            documents.append(document)
        codes = [code for document in documents for code in _codes(document) or [document]]
    except json.JSONDecodeError as error:
        cause = f"invalid JSON at column {error.colno}: {error.msg.removesuffix(' at')}"
        raise FormatError(cause, error.lineno) from None
    except RecursionError:
        raise FormatError("the JSON is nested too deeply") from None
    contents = []
    for index, code in enumerate(codes or [{}]):
        try:
            entries = _flattened(typed(code, dict, "a code"), wording)
            contents.append(_read_code(entries))
            warn_of_unread(entries, contents[-1])
        except FormatError as error:
            raise FormatError(f"code {index + 1}: " * (len(codes) > 1) + str(error)) from None
    return contents


def _dump(value: object, indent: str = "") -> str:
    """Return JSON with one key or row a line."""
    inner = indent + "  "
    if isinstance(value, dict) and len(indent) < 4:
        items, ends = [f'"{key}": {_dump(entry, inner)}' for key, entry in value.items()], "{}"
    elif isinstance(value, list) and value and not isinstance(value[0], int):
        items, ends = [json.dumps(entry) for entry in value], "[]"
    else:
        return json.dumps(value)
    return f"{ends[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{ends[1]}"


def _listed(rows: Iterable[int]) -> list[list[int]]:
    return [gf2.support(row) for row in rows if row]


def write_own(code: Checks | Generators) -> str:
    """Return the format that keeps a code's class, signs and logical basis."""
    document: Document = {"format": FORMAT, "version": VERSION}
    if isinstance(code, Checks):
        document |= {"type": "css", "n": code.hx.width, "k": code.k}
        parts = {"x_stabilizers": code.hx, "z_stabilizers": code.hz, "x_logicals": code.lx}
        document |= {key: _listed(part.rows) for key, part in parts.items() if part is not None}
    else:
        document |= {"type": "stabilizer", "n": code.length, "k": code.k}
        for key, paulis in (("stabilizers", code.paulis), ("x_logicals", code.x_logicals or ())):
            document[key] = [p.text(code.length) for p in paulis]
    return _dump(document | {"y": gf2.support(code.shift or 0)}) + "\n"


def write_challenge(hx: Matrix, hz: Matrix, k: int) -> str:
    """Return a CSS code in the challenge's schema, less the distance and provenance."""
    name, checks = f"[[{hx.width},{k}]] CSS code", {"X": _listed(hx.rows), "Z": _listed(hz.rows)}
    head = {"schema_version": "0.1", "name": name, "code_type": "CSS", "n": hx.width, "k": k}
    return _dump(head | {"checks": checks}) + "\n"


def write_columns(logicals: Sequence[int], stabilizers: Sequence[int], length: int) -> str:
    """Return the X-logicals and then the X-stabilizers, column by column."""
    rows = [*logicals, *stabilizers]
    head = {"n": length, "k": len(logicals), "N": len(rows)}
    columns = [gf2.support(column) for column in gf2.transpose(rows, length)]
    return _dump(head | {"columns": columns}) + "\n"
