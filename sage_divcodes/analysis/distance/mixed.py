"""The lightest logicals of a CSS code, of any type, from those of X type and of Z type.

One part of such an operator is itself a lightest logical. The other is any undetected word on the
same qubits.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.tasks import check_time

MOST_PRODUCTS = 10**5  # pairs of rows that are tested one by one


def is_own_dual(tower: Tower) -> bool:
    """Return whether it is quickly seen that the X and Z logicals are the same words."""
    rows, generators = tower.stabilizers, tower.generators
    if len(rows) + len(generators) != tower.length:
        return False
    if len(rows) * len(generators) > MOST_PRODUCTS:
        return sorted(rows) == sorted(tower.known_checks or ())  # sets would hash every bit
    return not any(gf2.dot(a, b) for a in rows for b in generators)


def _undetected(checks: Sequence[int], length: int, words: Sequence[int]) -> Iterator[list[int]]:
    """Yield for each word a basis of the words inside it that the checks meet evenly."""
    columns, width = gf2.transpose(checks, length) if words else [], len(checks)
    for word in words:
        check_time()
        basis, found = gf2.Basis(width=width), []
        for position in gf2.support(word):
            if not basis.add(column := columns[position] | 1 << width + position):
                found.append(basis.reduce(column) >> width)
        yield found


class Mixtures:
    """The operators that have one of these lightest X or Z logicals as a part."""

    def __init__(self, tower: Tower, x_words: Sequence[int], z_words: Sequence[int]) -> None:
        n = tower.length
        self._x = list(zip(x_words, _undetected(tower.stabilizers, n, x_words)))
        self._z = list(zip(z_words, _undetected(tower.checks, n, z_words)))
        # Only Y on every qubit of a word can be met from both sides.
        self._twice = len(set(x_words).intersection(z_words))

    def count(self, method: str | None = None) -> int:
        """Return their number. A solver takes a ``method`` here, but these need none."""
        return sum(1 << len(basis) for _, basis in self._x + self._z) - self._twice

    def paulis(self) -> set[Pauli]:
        """Return them all."""
        from_x = {Pauli(x, z) for x, basis in self._x for z in gf2.span(basis)}
        return from_x | {Pauli(x, z) for z, basis in self._z for x in gf2.span(basis)}
