"""The codes of a text, and operators that are given one by one."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from sage_divcodes.algebra.pauli import Pauli, parse_pauli
from sage_divcodes.formats.content import Claims, Content, Wording, check_field, check_shape
from sage_divcodes.formats.printed import factors
from sage_divcodes.formats.printed.bits import read_bits
from sage_divcodes.formats.printed.columns import take_columns
from sage_divcodes.formats.printed.factors import Indexed
from sage_divcodes.formats.printed.layout import RowBlock, tables
from sage_divcodes.formats.printed.pauli_tables import placed, read_operators
from sage_divcodes.formats.printed.prose import without_prose
from sage_divcodes.formats.printed.quaternary import read_quaternary
from sage_divcodes.formats.printed.rows import BITS, PAULIS
from sage_divcodes.formats.printed.spelling import respelled
from sage_divcodes.formats.printed.tokens import parse
from sage_divcodes.formats.printed.wrappers import unwrap
from sage_divcodes.formats.saved_text import normalized


def _content(table: RowBlock, source: list[str]) -> Content:
    row, order = table.rows[0], table.titles.order
    if row.notation == PAULIS:
        return read_operators(table, source)
    if order:
        check_field(*order, also="4")
    if row.notation != BITS:
        return read_quaternary(table)
    matrix = read_bits(table, source)
    if not order or order[0].strip() not in ("4", "2^2") or matrix.split:
        return matrix
    lengths = table.titles.claims.lengths
    if matrix.width / 2 in lengths:  # Magma's extended format
        return matrix._replace(split=True)
    if matrix.width not in lengths and not table.titles.linear:
        check_field(*order)
    return read_quaternary(table)


def read_text(text: str, claims: Claims, wording: Wording, apart: bool = False) -> list[Content]:
    """Return each code of a text. With ``apart``, a blank line always parts two."""
    text = without_prose(text, wording)
    source, pieces = text.split("\n"), unwrap(parse(text))
    take_columns(pieces)
    return [_content(table, source) for table in tables(pieces, claims, wording, apart)]


def _operator(text: str, what: str) -> tuple[Pauli | Indexed, int]:
    if text.strip("+-IXYZ_"):
        text = re.sub(r"\s+", " ", respelled(normalized(text))).strip()
        if factors.has_indices(text):
            return factors.indexed(text, what), 0
        if "⋯" in text or ("..." in text and "I" in text):
            raise ValueError(f"{what} is abridged with an ellipsis; write it out")
        text = factors.closed_up(text, what).replace(".", "_")
    return parse_pauli(text, what)


def read_listed(
    lists: Mapping[str, Sequence[str]], length: int | None = None
) -> tuple[list[list[Pauli]], int]:
    """Read lists of operators on the same qubits. The keys are nouns, the stabilizers' first."""
    names = [f"{noun} {at}" for noun, texts in lists.items() for at in range(len(texts))]
    texts = [text for listed in lists.values() for text in listed]
    check_shape(len(texts), max(map(factors.expanded_length, texts), default=0) // 4)
    found = list(map(_operator, texts, names))
    sized = [(name, size) for name, (_, size) in zip(names, found) if size]
    for name, size in sized:
        if size != (length or sized[0][1]):
            other = f"not {length}" if length else f"but {sized[0][0]} has {sized[0][1]}"
            raise ValueError(f"{name} has length {size}, {other}")
    n = sized[0][1] if sized else 0
    operators = [operator for operator, _ in found]
    if len(sized) < len(found):
        given = [at < len(next(iter(lists.values()))) for at in range(len(found))]
        paulis, n = placed(operators, given, n, Claims(lengths=(length,) if length else ()))
    else:
        paulis = [operator for operator in operators if isinstance(operator, Pauli)]
    rest = iter(paulis)
    return [[next(rest) for _ in listed] for listed in lists.values()], n or length or 0
