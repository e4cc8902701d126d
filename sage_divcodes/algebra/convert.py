"""Read what users pass as matrices, words and integers, and hand back Sage objects."""

from __future__ import annotations

import itertools
import numbers
import operator
import random
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TypeGuard

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.monomials import monomial_words
from sage_divcodes.algebra.sagemath import F2, matrix, vector
from sage_divcodes.algebra.types import LinearCode, Matrix, Ring, Vector
from sage_divcodes.runtime.budget import check_budget, check_length

ROW_BYTES = 40  # of a Python integer in a list, besides its bits


def is_iterable(value: object) -> TypeGuard[Iterable[Any]]:
    """Return whether a value has entries. Sage's vectors do, though they are no ``Iterable``."""
    return isinstance(value, Iterable) or hasattr(value, "dot_product") or hasattr(value, "ncols")


def as_int(value: object, what: str, least: int | None = None, most: int | None = None) -> int:
    """Return a Python or Sage integer as an ``int``, within the closed range."""
    try:
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise TypeError
        number = operator.index(value)
    except (TypeError, ValueError):
        raise TypeError(f"{what} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{what} must be at most {most}, not {number}")
    return number


def as_random(seed: IntegerLike | None) -> random.Random:
    """Return a generator with this seed, or without one the generator that Sage seeds."""
    if seed is None:
        from sage.misc.randstate import current_randstate

        return current_randstate().python_random()
    return random.Random(as_int(seed, "the seed"))


def as_length(value: object) -> int:
    """Return a number of qubits."""
    length = as_int(value, "the number of qubits", 0)
    check_length(length)
    return length


def as_qubits(qubits: object, length: int, what: str) -> tuple[int, ...]:
    """Return distinct qubits below ``length``, sorted; one qubit may come bare."""
    listed = list(qubits) if is_iterable(qubits) else [qubits]
    indices = sorted(as_int(qubit, f"a qubit of {what}") for qubit in listed)
    for index in indices[:1] + indices[-1:]:
        if not 0 <= index < length:
            raise ValueError(f"{what} names qubit {index}, but the qubits are 0 to {length - 1}")
    for first, second in itertools.pairwise(indices):
        if first == second:
            raise ValueError(f"{what} names qubit {first} twice")
    return tuple(indices)


def as_blocks(blocks: object, length: int, what: str) -> list[tuple[int, ...]]:
    """Return a list of sets of qubits, each sorted."""
    listed = list(blocks) if is_iterable(blocks) else [blocks]
    if not all(is_iterable(block) and not isinstance(block, str) for block in listed):
        raise TypeError(f"{what} must be a list of blocks of qubits, such as [(3, 4)]")
    read = (as_qubits(block, length, f"block {index}") for index, block in enumerate(listed))
    return [block for block in read if block]


def _check_ring(ring: Ring, what: str) -> None:
    if ring.characteristic() and ring.cardinality() != 2:
        name = f"GF({ring.cardinality()})" if ring.is_field() and ring.is_finite() else ring
        raise ValueError(f"{what} is over {name}, but only binary codes, over GF(2), are supported")


def _bad_entry(what: str, entry: object, column: int) -> ValueError:
    return ValueError(f"{what} has the entry {entry!r} in column {column}; entries must be 0 or 1")


def read_word(word: object, what: str) -> tuple[int, int]:
    """Return a vector, list of bits or bit string as a word, with its length."""
    if isinstance(word, str):
        bits = "".join(word.split())
        if rest := bits.lstrip("01"):
            raise _bad_entry(what, rest[0], len(bits) - len(rest))
    else:
        if isinstance(word, dict | set | frozenset) or not is_iterable(word):
            raise TypeError(f"{what} must be a list of bits or a bit string, not {word!r}")
        if isinstance(word, Matrix):
            if 1 not in word.dimensions():
                raise TypeError(f"{what} must be one row of bits, not a matrix")
            entries = word.list()
        else:
            entries = word.tolist() if isinstance(word, np.ndarray) else list(word)
        check_length(len(entries))
        sage_entries = {type(e): e for e in entries if hasattr(e, "parent")}
        for entry in sage_entries.values():
            if is_iterable(entry):
                raise TypeError(f"{what} must be a list of bits, not of rows")
            _check_ring(entry.parent(), what)
        digits = []
        for column, entry in enumerate(entries):
            if isinstance(entry, np.ndarray) or entry not in (0, 1, "0", "1"):
                raise _bad_entry(what, entry, column)
            digits.append("1" if entry in (1, "1") else "0")
        bits = "".join(digits)
    check_length(len(bits))
    return int(bits[::-1] or "0", 2), len(bits)


def as_word(word: object, length: int, what: str) -> int:
    """Return a vector, list of bits or bit string of the given length."""
    value, found = read_word(word, what)
    if found != length:
        raise ValueError(f"{what} has length {found}, not {length}")
    return value


def _array_rows(array: np.ndarray, what: str) -> tuple[list[int], int | None]:
    if array.ndim != 2:
        if not array.size:
            return [], None
        raise ValueError(f"{what} must have two dimensions, not shape {array.shape}")
    check_length(array.shape[1])
    order = getattr(type(array), "order", 2)  # the arrays of galois, which qLDPC uses
    if order != 2:
        raise ValueError(f"{what} is over GF({order}), but only binary codes are supported")
    array = np.asarray(array)
    bits = array != 0
    if (wrong := array != bits).any():
        row, column = np.argwhere(wrong)[0]
        raise _bad_entry(f"row {row} of {what}", array[row, column].item(), column)
    return gf2.from_array(bits), array.shape[1]


def _entry_rows(
    entries: Iterable[tuple[int, int, object]], shape: tuple[int, int], what: str
) -> tuple[list[int], int]:
    check_length(shape[1])
    check_budget(f"reading {what}", memory=shape[0] * (ROW_BYTES + shape[1] / 8))
    rows = [0] * shape[0]
    for row, column, entry in entries:
        if entry == 1:
            rows[row] |= 1 << column
        elif entry != 0:
            raise _bad_entry(f"row {row} of {what}", entry, column)
    return rows, shape[1]


def _code_rows(code: LinearCode, what: str) -> tuple[list[int], int | None]:
    _check_ring(code.base_field(), what)
    check_length(int(code.length()))
    # Sage takes seconds to evaluate a long Reed-Muller code. These are the same rows as its own.
    kind = type(code).__name__.removesuffix("_with_category")
    if kind == "BinaryReedMullerCode":
        m = int(code.number_of_variables())
        return monomial_words(m, 0, int(code.order())), 1 << m
    if kind == "PuncturedCode":
        whole = code.original_code()
        rows, length = _code_rows(whole, what)[0], int(whole.length())
        kept = sorted(set(range(length)) - set(map(int, code.punctured_positions())))
        return list(gf2.Basis(gf2.select_columns(rows, length, kept))), len(kept)
    return as_rows(code.generator_matrix(), what)


def as_rows(source: Any, what: str) -> tuple[list[int], int | None]:
    """Return the rows of any accepted matrix and their length, which ``[]`` leaves open."""
    if hasattr(source, "generator_matrix") and hasattr(source, "base_field"):
        return _code_rows(source, what)
    if hasattr(source, "basis_matrix"):
        source = source.basis_matrix()
    if hasattr(source, "nonzero_positions") and hasattr(source, "ncols"):
        _check_ring(source.base_ring(), what)
        check_length(source.ncols())
        binary = source.base_ring().characteristic() == 2
        entries = ((i, j, 1 if binary else source[i, j]) for i, j in source.nonzero_positions())
        return _entry_rows(entries, source.dimensions(), what)
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(source):
        table = source.tocoo(copy=True)
        table.sum_duplicates()
        triples = zip(table.row.tolist(), table.col.tolist(), table.data.tolist())
        return _entry_rows(triples, table.shape, what)
    if isinstance(source, np.ndarray) and source.dtype.kind in "biuf":
        return _array_rows(source, what)
    if isinstance(source, str | bytes | dict | numbers.Number) or not is_iterable(source):
        raise TypeError(
            f"{what} must be a matrix, a linear code or a list of rows, not {type(source).__name__}"
        )
    rows, length = [], None
    for index, row in enumerate(source):
        word, found = read_word(row, f"row {index} of {what}")
        if length not in (None, found):
            raise ValueError(f"row {index} of {what} has length {found}, but row 0 has {length}")
        rows.append(word)
        length = found
    return rows, length


def as_matrices(**sources: object) -> tuple[list[list[int]], int]:
    """Return the rows of each named matrix, and the length that they share."""
    read = {name: as_rows(source, name) for name, source in sources.items()}
    lengths = {name: length for name, (_, length) in read.items() if length is not None}
    if len(set(lengths.values())) > 1:
        raise ValueError(" but ".join(f"{name} has length {n}" for name, n in lengths.items()))
    if not any(lengths.values()):
        raise ValueError(f"the length is unknown, as {' and '.join(sources)} gave no columns")
    return [rows for rows, _ in read.values()], max(lengths.values())


def to_vector(word: int, length: int) -> Vector:
    """Return an immutable Sage vector over GF(2)."""
    result = vector(F2, length)
    for position in gf2.support(word):
        result[position] = 1
    result.set_immutable()
    return result


def to_matrix(rows: Sequence[int], length: int) -> Matrix:
    """Return a new Sage matrix over GF(2)."""
    result, one = matrix(F2, len(rows), length), F2.one()
    for index, row in enumerate(rows):
        for position in gf2.support(row):
            result[index, position] = one
    return result


def to_linear_code(rows: Sequence[int], length: int) -> LinearCode:
    """Return the span as a Sage linear code."""
    from sage.coding import linear_code

    return linear_code.LinearCode(to_matrix(rows, length))
