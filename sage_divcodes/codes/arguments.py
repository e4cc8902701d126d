"""What the constructors of codes are given, as plain rows and towers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_rows, is_iterable
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes import kinds
from sage_divcodes.codes.listed_logicals import presented
from sage_divcodes.codes.settling import ListedGroup, settled
from sage_divcodes.formats.content import Claims, Generators, Matrix, Trust, Wording
from sage_divcodes.formats.detection import located
from sage_divcodes.formats.printed.factors import has_indices
from sage_divcodes.formats.printed.quaternary import is_linear, with_multiples
from sage_divcodes.formats.printed.text_codes import read_listed, read_text
from sage_divcodes.formats.saved_text import normalized


class NamedRow(NamedTuple):
    """A row of a matrix that an error names."""

    matrix: str
    number: int

    def __str__(self) -> str:
        return f"row {self.number} of {self.matrix}"


class RowError(ValueError):
    """An error about some rows. ``template`` has a pair of braces in the place of each."""

    def __init__(self, template: str, *rows: NamedRow) -> None:
        super().__init__(template, *rows)
        self.template, self.rows = template, rows

    def __str__(self) -> str:
        return self.template.format(*self.rows)


def checked_tower(n: int, hx: Sequence[int], hz: Sequence[int], shift: int) -> Tower:
    """Return the tower of X and Z checks, which must commute."""
    if clash := gf2.first_odd_overlap(hx, hz, n):
        raise RowError(
            "{} and {} anticommute: they overlap on an odd number of qubits",
            NamedRow("hx", clash[0]),
            NamedRow("hz", clash[1]),
        )
    return Tower.from_checks(n, list(hx), list(hz), shift)


def generated_tower(n: int, rows: Sequence[int], logicals: Sequence[int], shift: int) -> Tower:
    """Return the tower of X-stabilizers and X-logicals, which must be independent of them."""
    stabilizers = tuple(gf2.independent(rows))
    if (index := gf2.first_dependent(logicals, stabilizers)) is not None:
        raise RowError(
            "{} is a sum of X-stabilizers and earlier logicals", NamedRow("x_logicals", index)
        )
    return Tower(n, stabilizers, tuple(logicals), shift)


def nested_tower(
    n: int, inner: Sequence[int], outer: Sequence[int], shift: int, advice: tuple[str, str]
) -> Tower:
    """Return the tower C2 ⊂ C1. ``advice`` is for codes in the wrong order, and for checks."""
    if outside := gf2.independent(inner, outer):
        hints = [advice[0]] * (not gf2.independent(outer, inner))
        if not gf2.first_odd_overlap(inner, outer, n):
            hints.append(advice[1])
        raise RowError(
            "; ".join(["C2 is not inside C1: {} is not a word of C1", *hints]),
            NamedRow("C2", inner.index(outside[0])),
        )
    stabilizers = tuple(gf2.independent(inner))
    return Tower(n, stabilizers, tuple(gf2.independent(outer, stabilizers)), shift)


def _of_text(text: str) -> Generators:
    def read(wording: Wording) -> list[Generators]:
        with located(""):
            first, *others = read_text(normalized(text).replace("\r", ""), Claims(), wording)
            if others:
                count = len(others) + 1
                raise ValueError(f"the text holds {count} codes, or strings of different lengths")
            group = _of_printed(first) if isinstance(first, Matrix) else first
            assert isinstance(group, Generators)
            if wording.prose or wording.comments or wording.trust is not Trust.LABELS:
                presented(group)  # if this fails, the words may be meant in another way
            return [group]

    return settled(read, lambda group: ListedGroup(group.paulis, group.length))[0]


def _of_printed(matrix: Matrix) -> Generators:
    if {"hx", "hz"} <= set(matrix.roles) and not matrix.split:
        raise ValueError("these are X and Z checks; use CSSCode.from_checks or read_code")
    return kinds.symplectic(matrix)


def _over_gf4(source: Any) -> Generators | None:
    """Return the stabilizers of a Sage code or matrix over GF(4), where x + wz is (x | z)."""
    is_code = hasattr(source, "generator_matrix") and hasattr(source, "base_field")
    if not (is_code or hasattr(source, "ncols")) or source.base_ring().cardinality() != 4:
        return None
    if not source.base_ring().is_field():
        return None
    matrix, w = source.generator_matrix() if is_code else source, source.base_ring().gen()
    n = int(matrix.ncols())
    paulis = [
        Pauli(*(gf2.from_support(i for i, e in enumerate(row) if e in (a, w + 1)) for a in (1, w)))
        for row in matrix.rows()
    ]
    if is_code or is_linear(paulis, n, Claims(), True, "give a LinearCode, or the rows (x | z)"):
        paulis = with_multiples(paulis)
    return Generators(paulis, n, signless=True)


def _listed(source: Any) -> tuple[Any, list[str] | None]:
    """Return the source, no longer an iterator, and its strings if it lists operators."""
    if isinstance(source, np.ndarray) and source.dtype.kind in "UO":
        source = source.tolist()
    if not is_iterable(source) or hasattr(source, "shape") or hasattr(source, "ncols"):
        return source, None
    if hasattr(source, "generator_matrix"):
        return source, None
    source = [str(p) if type(p).__name__ == "PauliString" else p for p in source]
    strings = source and all(isinstance(p, str) for p in source)
    return source, source if strings and source[0].strip()[:1] not in ("0", "1") else None


def _group(source: Any, noun: str) -> Generators:
    """Read a text, Pauli strings, or a matrix."""
    if isinstance(source, str) and not source.strip("01, \t\n"):
        words = source.replace(",", " ").split()
        source = words if min(map(len, words), default=2) > 1 else source  # rows as bit strings
    if isinstance(source, str):
        return _of_text(source)
    if found := _over_gf4(source):
        return found
    source, strings = _listed(source)
    if strings:
        (paulis,), n = read_listed({noun: strings})
        return Generators(paulis, n)
    if isinstance(source, list):
        source = [row.replace("|", "") if isinstance(row, str) else row for row in source]
    rows, width = as_rows(source, f"the {noun} matrix")
    if width and width % 2:
        raise ValueError(f"a symplectic matrix (x | z) has an even number of columns, not {width}")
    return kinds.symplectic(Matrix(rows, width or 0))


def as_generators(stabilizers: Any, x_logicals: Any) -> Generators:
    """Return the arguments of ``StabilizerCode``."""
    if x_logicals is None:
        group = _group(stabilizers, "stabilizer")
    else:
        (stabilizers, first), (x_logicals, second) = (
            (source, None) if isinstance(source, str) else _listed(source)
            for source in (stabilizers, x_logicals)
        )
        if isinstance(x_logicals, str) and has_indices(x_logicals):
            second = x_logicals.split(",")
        if isinstance(stabilizers, str) and has_indices(stabilizers) and second:
            first = re.split("[,;\n]", stabilizers.strip(" \n<>⟨⟩"))
        if first and second and any(map(has_indices, first + second)):
            # Together, since either list may show where the qubits start and end.
            (paulis, logicals), n = read_listed({"stabilizer": first, "X-logical": second})
            return Generators(paulis, n, x_logicals=logicals, general=True)
        group, given = _group(stabilizers, "stabilizer"), _group(x_logicals, "X-logical")
        if group.length and given.length not in (0, group.length):
            raise ValueError(
                f"the X-logicals have length {given.length}, "
                f"but the stabilizers have {group.length}"
            )
        length = group.length or given.length
        group = group._replace(length=length, x_logicals=given.paulis, general=True)
    if not group.length:
        raise ValueError(
            "the length is unknown; for no stabilizers give the identity, as in ['III']"
        )
    return group
