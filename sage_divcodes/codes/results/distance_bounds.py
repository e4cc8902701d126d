"""The class ``DistanceBounds``."""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.algebra.types import Integer, Vector


class DistanceBounds(NamedTuple):
    """A proved ``lower`` bound, and a logical operator ``witness`` of weight ``upper``.

    The witness is a vector when ``kind`` is ``"X"`` or ``"Z"``, and otherwise a Pauli string.

    EXAMPLES::

        >>> qcodes.SteaneCode().distance_bounds("Z")
        Distance 3, exact, with a Z witness
    """

    lower: Integer
    upper: Integer
    witness: Vector | str
    kind: str

    def __repr__(self) -> str:
        exact = self.lower == self.upper
        value = f"{self.lower}, exact" if exact else f"between {self.lower} and {self.upper}"
        return f"Distance {value}, with {'an' if self.kind == 'X' else 'a'} {self.kind} witness"
