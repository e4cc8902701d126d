"""The values of a JSON document: numbers, words and matrices in their several layouts."""

from __future__ import annotations

import itertools
from typing import Any, TypeVar

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_rows
from sage_divcodes.formats.content import FormatError, Matrix, check_shape, shown
from sage_divcodes.formats.names import role
from sage_divcodes.formats.saved_text import whole_number
from sage_divcodes.runtime.budget import check_length

Document = dict[str, Any]  # an object of JSON, whose values are checked as they are taken
Value = TypeVar("Value")
_TYPES = {list: "a list", dict: "an object", str: "a string", int: "a whole number"}


def typed(value: object, kind: type[Value], what: str) -> Value:
    """Return a value of this type; a whole number may be written as a float or a string."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    elif kind is int and isinstance(value, str) and whole_number(value) is not None:
        value = whole_number(value)
    if not isinstance(value, kind) or isinstance(value, bool):
        raise FormatError(f"{what} must be {_TYPES[kind]}, not {shown(value)}")
    return value


def field(document: Document, key: str, kind: type[Value]) -> Value:
    """Return the value of a key that must be there."""
    if key not in document:
        raise FormatError(f'the key "{key}" is missing')
    return typed(document[key], kind, f'"{key}"')


def stated(document: Document, key: str) -> int | None:
    """Return a whole number that may be absent."""
    return None if document.get(key) is None else field(document, key, int)


def sizes(document: Document) -> tuple[int, int | None]:
    """Return n, and k if it is stated."""
    n = field(document, "n", int)
    if n < 1:
        raise FormatError(f'"n" must be at least 1, not {shown(n)}')
    check_length(n)
    return n, stated(document, "k")


def word(support: object, n: int, what: str) -> int:
    """Return the word of a list of qubits, counted from 0."""
    qubits = [typed(q, int, f"a qubit of {what}") for q in typed(support, list, what)]
    if outside := [qubit for qubit in qubits if not 0 <= qubit < n]:
        raise FormatError(
            f"{what} names qubit {shown(outside[0])}, but the qubits are 0 to {n - 1}"
        )
    word = gf2.from_support(qubits)
    if word.bit_count() < len(qubits):
        raise FormatError(f"{what} names a qubit twice; it must list qubits, not bits")
    return word


def supports(document: Document, key: str, n: int) -> Matrix:
    """Return the matrix whose rows are lists of qubits."""
    rows = field(document, key, list)
    check_shape(len(rows), n)
    return Matrix([word(row, n, f'row {i} of "{key}"') for i, row in enumerate(rows)], n)


def _integers(document: Document, key: str) -> list[int]:
    return [typed(entry, int, f'an entry of "{key}"') for entry in field(document, key, list)]


def _sparse(layout: Document, name: str) -> Matrix:
    """Read the arrays of SciPy's CSR, CSC or COO form. Entries at the same place add."""
    shape = _integers(layout, "shape")
    if len(shape) != 2:
        raise FormatError(f'the "shape" of {shown(name)} must have two sizes')
    check_shape(*shape)
    if "indptr" in layout:
        ends, columns = _integers(layout, "indptr"), _integers(layout, "indices")
        by_columns = layout.get("format", "csr" if len(ends) == shape[0] + 1 else "csc") == "csc"
        limits = [0, len(columns)] == ends[:1] + ends[-1:]
        if len(ends) != shape[by_columns] + 1 or not limits or ends != sorted(ends):
            raise FormatError(f'the "indptr" of {shown(name)} does not fit its shape and indices')
        rows = [i for i, (a, b) in enumerate(itertools.pairwise(ends)) for _ in range(a, b)]
        rows, columns = (columns, rows) if by_columns else (rows, columns)
    else:
        rows, columns = (
            _integers(layout, key + "s" * (key not in layout)) for key in ("row", "col")
        )
    key = next((key for key in ("data", "values") if key in layout), None)
    data = [1] * len(rows) if key is None else field(layout, key, list)
    if not len(rows) == len(columns) == len(data):
        raise FormatError(f"the arrays of {shown(name)} differ in length")
    words = [0] * shape[0]
    for row, column, entry in zip(rows, columns, data):
        if not (0 <= row < shape[0] and 0 <= column < shape[1]):
            raise FormatError(f"entry ({row}, {column}) is outside the shape of {shown(name)}")
        if entry not in (0, 1):
            raise FormatError(f"{shown(name)} has the entry {shown(entry)}, not 0 or 1")
        words[row] ^= int(entry) << column
    return Matrix(words, shape[1])


def _lists_qubits(rows: object) -> bool:
    """Return whether rows list their qubits: they repeat no number, and cannot be bits."""
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        return False
    if not all(type(entry) in (int, float) for row in rows for entry in row):
        return False
    return all(len(set(row)) == len(row) for row in rows) and any(rows)


def first_qubit(matrices: list[Any], n: int | None) -> int | None:
    """Return the number of the first qubit if the matrices list qubits, and ``None`` for bits."""
    listed = [rows for rows in matrices if _lists_qubits(rows)]
    qubits = {qubit for rows in listed for row in rows for qubit in row}
    widths = {len(row) for rows in listed for row in rows}
    if not qubits or (max(qubits) < 2 and len(widths) == 1 and n in (None, *widths)):
        return None
    if n is None:
        raise FormatError('the rows list their qubits, so the key "n" must give the length')
    return int(min(qubits) > 0 and max(qubits) == n)


def matrix(document: Document, key: str, n: int | None, first: int | None) -> Matrix:
    """Return a matrix of bits, of bit strings, of lists of qubits, or in a sparse layout."""
    value = document[key]
    if isinstance(value, dict):
        return _sparse(value, key)
    if n and first is not None and _lists_qubits(value):
        check_length(n)
        return supports({key: [[qubit - first for qubit in row] for row in value]}, key, n)
    if (side := role(key)) and isinstance(value, list) and value and isinstance(value[0], str):
        as_bits = str.maketrans(f"I_{side[-1].upper()}", "001")  # Paulis of the key's own type
        value = [str(row).translate(as_bits) for row in value]
    flat = isinstance(value, list) and value and not isinstance(value[0], list | str)
    try:
        rows, width = as_rows([value] if flat or isinstance(value, str) else value, shown(key))
    except TypeError as error:
        raise FormatError(str(error)[:200]) from None
    return Matrix(rows, width or 0)
