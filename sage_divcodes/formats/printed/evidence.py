"""Choose between two readings of a text, or refuse and show both."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.formats.content import Claims, FormatError
from sage_divcodes.formats.listed_stabilizers import commute, dimension


class Reading(NamedTuple):
    """One way to read the stabilizers, in words and as operators."""

    description: str
    paulis: Sequence[Pauli]
    length: int

    def commutes(self) -> bool:
        """Return whether the operators commute."""
        return commute(self.paulis, self.length)

    def dimension(self) -> int:
        """Return k."""
        return dimension(self.paulis, self.length)

    def detects_errors(self) -> bool:
        """Return whether each error on one qubit anticommutes with some operator."""
        x = z = y = 0
        for p in self.paulis:
            x, z, y = x | p.x, z | p.z, y | p.x ^ p.z
        return x == z == y == gf2.ones(self.length)

    def __str__(self) -> str:
        code = f"[[{self.length},{self.dimension()}]]" if self.commutes() else "no code"
        return f"{self.description}, which gives {code}"


def stated(readings: Sequence[Reading], claims: Claims) -> int | None:
    """Return which reading alone has the n or k that the file or the caller states."""
    fitting = [at for at, reading in enumerate(readings) if reading.length in claims.lengths]
    if len(fitting) != 1:
        fitting = [
            at
            for at, reading in enumerate(readings)
            if claims.expects(reading.length) and reading.commutes()
            if reading.dimension() in claims.expects(reading.length)
        ]
    return fitting[0] if len(fitting) == 1 else None


def undecided(readings: Sequence[Reading], advice: str, line: int | None) -> FormatError:
    """Return the refusal that shows both readings, and how to choose."""
    return FormatError(f"this may be {readings[0]}, or {readings[1]}; {advice}", line)
