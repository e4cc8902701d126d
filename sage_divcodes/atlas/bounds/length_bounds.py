"""``length_bounds``, and the class of its answer."""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.atlas.bounds.bounding import lower_bound, upper_bound
from sage_divcodes.atlas.lookup import MOST_OUTPUTS, as_class
from sage_divcodes.runtime.budget import MAX_LENGTH
from sage_divcodes.search.records import PARITY


class LengthBounds(NamedTuple):
    """A ``lower`` bound on the length with its ``reason``, and the atlas's length as ``upper``.

    ``upper`` is ``None`` if the atlas has no such code. ``proved`` is the lower bound that is
    proved here; ``lower`` is greater only where it is cited.

    EXAMPLES::

        >>> bounds = length_bounds(2, 3)
        >>> bounds.proved, bounds.lower, bounds.upper
        (27, 28, 28)
    """

    lower: Integer
    upper: Integer | None
    reason: str
    proved: Integer

    def __repr__(self) -> str:
        if self.lower == self.upper:
            return f"Length {self.lower}, optimal. {self.reason}"
        known = "the atlas has no such code" if self.upper is None else f"at most {self.upper}"
        return f"Length at least {self.lower}, and {known}. {self.reason}"


def length_bounds(
    k: IntegerLike, distance: IntegerLike, gate: str = "T", corrections: bool | None = None
) -> LengthBounds:
    """Return bounds on the length of the shortest CSS code with a gate, k and a distance.

    The lower bound is a floor, and no promise that shorter codes than the atlas's exist. It uses
    the Z distance alone, and allows degenerate codes.

    INPUT:

    - ``k`` -- the least number of logical qubits
    - ``distance`` -- the least distance
    - ``gate`` -- ``"T"`` on each logical qubit, or ``"parity"``. The other classes of
      ``best_code`` are taken too, but have no certificates of their own.
    - ``corrections`` -- whether a Clifford correction may follow. If not, the gate is one power of
      T on every qubit, and the stabilizers have no signs. By default it may, except for the parity
      gate, whose codes are bounded as the paper has them.

    EXAMPLES::

        >>> length_bounds(1, 5)
        Length 49, optimal. ...
        >>> length_bounds(5, 3, "parity")[:2]
        (31, 31)
        >>> length_bounds(1, 7)
        Length at least 69, and at most 95. ...
    """
    gate = as_class(gate)
    k, distance = as_int(k, "k", 1, MOST_OUTPUTS), as_int(distance, "the distance", 1, MAX_LENGTH)
    if corrections not in (None, True, False):
        raise TypeError(f"corrections must be True or False, not {corrections!r}")
    allowed = gate != PARITY if corrections is None else bool(corrections)
    lower, upper = lower_bound(k, distance, gate, allowed), upper_bound(k, distance, gate, allowed)
    return LengthBounds(ZZ(lower.length), upper and ZZ(upper), lower.reason, ZZ(lower.proved))
