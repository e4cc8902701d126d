"""Split a code into its connected parts, of which it is the direct sum.

1. Qubits that a given row touches together are linked, which takes one pass over the rows.
2. Rows may be products that span several parts. The reduced echelon form has no such rows, so it
   cuts each piece of step 1 as finely as can be. That splitting is unique, and so every symmetry
   of the code permutes its parts.

Distances, symmetries and encoders are found on each part, and only once for equal parts.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from sage_divcodes._kernels import sparse
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, length_of, present, stabilizer_rows
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import check_time

ROW_SUM_SECONDS = 4e-11  # in an echelon form, for each pair of rows and each machine word of a row
ECHELON_COPIES = 4  # of the packed matrix, that are held at once

Code = TypeVar("Code", Tower, Presentation)


@dataclass(frozen=True)
class Summand(Generic[Code]):
    """A part of a code: its qubits in order, and the code on them.

    That code has no signs, and a logical basis of its own. Equal parts share one ``code``.
    """

    qubits: Sequence[int]
    code: Code


@dataclass(frozen=True)
class Splitting(Generic[Code]):
    """The parts of a code, and whether they were proved to be the finest."""

    parts: list[Summand[Code]]
    finest: bool


class _Piece(NamedTuple):
    """Some qubits, and words (x | z) on them alone."""

    qubits: Sequence[int]
    rows: tuple[int, ...]


def echelon_seconds(rows: int, length: int) -> float:
    """Estimate a reduced echelon form; it is infinite if the matrix does not fit in memory."""
    words = gf2.word_count(length)
    if ECHELON_COPIES * 8 * rows * words > limits.memory:
        return math.inf
    return ROW_SUM_SECONDS * rows**2 * words


def linked_classes(words: Iterable[int], count: int) -> list[list[int]]:
    """Return the classes of the points that the words link, in the order of their least points.

    Bit i is the point i mod ``count``, so a word (x | z) links the qubits that it touches.
    """
    labels = sparse.linked_by_words(words, count)
    if not labels.any():
        return [list(range(count))] if count else []
    classes: dict[int, list[int]] = {}
    for point, label in enumerate(labels.tolist()):
        classes.setdefault(label, []).append(point)
    return list(classes.values())


def _cut(rows: Sequence[int], length: int, classes: Sequence[Sequence[int]]) -> list[_Piece]:
    """Deal out rows that each lie inside one class of qubits."""
    if len(classes) == 1:
        return [_Piece(classes[0], tuple(rows))]
    owners, places = np.zeros((2, 2 * length), dtype=np.int32)
    for index, qubits in enumerate(classes):
        bits = [*qubits, *(length + qubit for qubit in qubits)]
        owners[bits], places[bits] = index, np.arange(len(bits))
    dealt: list[list[int]] = [[] for _ in classes]
    for row, local in zip(rows, sparse.moved(rows, places)):
        dealt[owners[row.bit_length() - 1]].append(local)
    return [_Piece(qubits, tuple(own)) for qubits, own in zip(classes, dealt)]


def _finest(rows: Sequence[int], length: int) -> list[_Piece]:
    """Cut by the echelon form, keeping the given rows that lie inside one part."""
    echelon = list(gf2.Basis(rows))
    classes = linked_classes(echelon, length)
    if len(classes) > 1:
        masks = {}
        for qubits in classes:
            masks.update(dict.fromkeys(qubits, gf2.from_support(qubits) * (1 | 1 << length)))
        inside = [row for row in rows if not row & ~masks[(row.bit_length() - 1) % length]]
        rows = inside + gf2.independent(echelon, inside)
    return _cut(rows, length, classes)


def _pieces(rows: Sequence[int], length: int, seconds: float) -> tuple[list[_Piece], bool]:
    """Return the pieces, and whether an estimated ``seconds`` made them the finest."""
    rows = [row for row in rows if row]
    pieces, finest = [], True
    known: dict[tuple[int, tuple[int, ...]], list[_Piece]] = {}
    coarse = _cut(rows, length, linked_classes(rows, length))
    for qubits, own in coarse:
        check_time()
        key = len(qubits), own if len(coarse) > 1 else ()  # long rows are slow to hash
        if key not in known:
            needed = echelon_seconds(len(own), 2 * len(qubits))
            if needed <= seconds and needed < math.inf:
                known[key], seconds = _finest(own, len(qubits)), seconds - needed
            else:
                known[key], finest = [_Piece(range(len(qubits)), own)], False
        pieces += [_Piece([qubits[q] for q in part.qubits], part.rows) for part in known[key]]
    return pieces, finest


def _checked_tower(length: int, rows: Sequence[int]) -> Tower:
    x_rows = [row for row in rows if not row >> length]
    return Tower.from_checks(length, x_rows, [row >> length for row in rows if row >> length])


def _generator_rows(tower: Tower) -> list[int]:
    """Return the bases of C2 and of C1, as the two halves of words (x | z)."""
    return [*tower.stabilizers, *(row << tower.length for row in tower.generators)]


def _generated_tower(length: int, rows: Sequence[int]) -> Tower:
    stabilizers = gf2.independent(row for row in rows if not row >> length)
    logicals = gf2.independent((row >> length for row in rows), stabilizers)
    return Tower(length, tuple(stabilizers), tuple(logicals))


def _presented(length: int, rows: Sequence[int]) -> Presentation:
    kept = gf2.independent(rows)
    code = present([Pauli(row & gf2.ones(length), row >> length) for row in kept], length)
    return replace(code, spare_checks=tuple({*rows} - {*kept}))


def summands(code: Code, seconds: float = math.inf) -> Splitting[Code]:
    """Return the parts of a code, with an estimated ``seconds`` at most spent on echelon forms.

    A connected code is its own one part, with its signs and its logical basis.
    """
    length = length_of(code)
    if isinstance(code, Presentation):
        rows, build = stabilizer_rows(code), _presented
    elif code.known_checks is not None:
        rows, build = stabilizer_rows(code), _checked_tower
    else:  # C1 splits just where its dual does, and that may be far larger
        rows, build = _generator_rows(code), _generated_tower
    pieces, finest = _pieces(rows, length, seconds)
    if len(pieces) <= 1:
        return Splitting([Summand(range(length), code)], finest)
    shared = functools.cache(build)
    parts = []
    for qubits, own in pieces:
        check_time()
        parts.append(Summand(qubits, shared(len(qubits), own)))
    return Splitting(parts, finest)
