"""Logical qubits from puncturing a divisible code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_matrices, as_qubits, is_iterable
from sage_divcodes.algebra.types import LinearCode, Matrix
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, StabilizerCode, css_of
from sage_divcodes.families.pairs import CodeWithGate, is_pair
from sage_divcodes.optimize.puncturing.local_search import punctured_tower

# What a construction starts from: a code, perhaps with its gate, or a classical code or its rows.
Source: TypeAlias = (
    CSSCode | CodeWithGate | LinearCode | Matrix | Sequence[str] | Sequence[Sequence[int]]
)


def as_tower(code: object, what: str = "code") -> Tower:
    """Return the tower of a CSS code, or a classical code as both C2 and C1."""
    if is_pair(code):
        code = code[0]
    if isinstance(code, CSSCode):
        return tower_of(code)
    if isinstance(code, StabilizerCode):
        raise TypeError(f"{what} must be a CSSCode or a classical code, not a StabilizerCode")
    (rows,), length = as_matrices(**{what: code})
    return Tower(length, tuple(gf2.independent(rows)), ())


def as_list(value: object) -> list[Any]:
    """Return the entries of a value, or the value alone if it has none."""
    return list(value) if is_iterable(value) else [value]


def PuncturedCode(code: Source, points: int | Iterable[int]) -> CSSCode:
    """Return the code whose C1 is a classical code punctured on ``points``, and C2 shortened.

    Logical qubit i is the value that a word had at point i; a point whose value follows from the
    earlier ones gives no qubit. Suppose that every point gives a qubit. If the weights are
    multiples of ``2^l``, the phase ``-1/2^l`` on every qubit induces ``1/2^l`` on each logical
    qubit. For any other parent, T on every qubit induces T on each after a Clifford correction.

    INPUT:

    - ``code`` -- a classical code or its generator matrix; or a ``CSSCode``, which is punctured on
      its X-stabilizers and keeps its logical qubits first
    - ``points`` -- the coordinates to remove, in the order of the new logical qubits

    EXAMPLES::

        >>> Q = qcodes.PuncturedCode(codes.BinaryReedMullerCode(2, 7), [0, 1, 2])
        >>> Q, Q.minimum_distance()
        ([[125, 3, 5]] CSS code, 5)
        >>> print(Q.logical_action(gates.transversal("Tdg", 125)))
        T[0] T[1] T[2]
    """
    tower = as_tower(code)
    listed = as_list(points)
    ordered = as_qubits(listed, tower.length, "points")
    if len(ordered) == tower.length:
        raise ValueError("points names every coordinate, which leaves no qubits")
    unordered = isinstance(points, set | frozenset)
    return css_of(punctured_tower(tower, ordered if unordered else [int(p) for p in listed]))
