"""Look a code up in the atlas."""

from __future__ import annotations

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.atlas.atlas_tables import cost_table
from sage_divcodes.atlas.costs import cheapest
from sage_divcodes.atlas.literature import LEAST_DISTANCE, is_compared, published_length
from sage_divcodes.atlas.lookup import MOST_OUTPUTS, shortest
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.search.records import Record, level_of
from sage_divcodes.search.results import FoundCode


class AtlasCode(FoundCode):
    """A ``FoundCode`` from the atlas, with the length that the literature needs.

    ``published_length`` is the least length, among the published codes and their direct sums,
    for the k and distance that were asked for. It is ``None`` if no published code has them.
    The lists start at distance 3, so below that it is ``None`` too: nothing is compared.

    EXAMPLES::

        >>> best_code(k=2, distance=3).published_length
        28
    """

    def __init__(self, record: Record, k: int, distance: int) -> None:
        super().__init__(record, level_of(record.gate))
        self._compared = is_compared(record.gate, distance)
        published = published_length(k, distance, record.gate) if self._compared else None
        self.published_length = None if published is None else ZZ(published)

    def __repr__(self) -> str:
        if not self._compared:
            return f"{super().__repr__()}; the atlas starts at distance {LEAST_DISTANCE}"
        return f"{super().__repr__()}; published length {self.published_length or 'none'}"


def best_code(k: IntegerLike = 1, distance: IntegerLike = 3, gate: str = "T") -> AtlasCode | None:
    """Return the shortest code of the atlas with at least these logical qubits and distance.

    Stored codes may be set side by side, and the answer may have more logical qubits than were
    asked for: leave the spare ones unused. Nothing is built until you call ``code()``.

    INPUT:

    - ``k`` -- the least number of logical qubits; a CCZ takes three, and a CS two
    - ``distance`` -- the least distance. The atlas starts at 3, so it is no guide below that.
    - ``gate`` -- ``"T"`` on each logical qubit, ``"CCZ"`` or ``"CS"`` on disjoint logical qubits,
      or ``"parity"``

    OUTPUT: a ``FoundCode``, which says how its distance is known and has the attribute
    ``published_length``; or ``None`` if the atlas has no such code

    EXAMPLES::

        >>> found = best_code(k=12, distance=4)
        >>> found.parameters[0] <= found.published_length == 116
        True
        >>> Q = found.code()
        >>> Q.logical_action(found.physical_gate()) == gates.transversal("T", Q.dimension())
        True
        >>> best_code(k=1, distance=5)
        [[49, 1, 5]]: T, no correction, exact distance; published length 49
        >>> best_code(distance=100) is None
        True
    """
    outputs, least = as_int(k, "k", 1, MOST_OUTPUTS), as_int(distance, "the distance", 1)
    record = shortest(outputs, least, gate)
    return record and AtlasCode(record, outputs, least)


def cheapest_protocols(
    input_error: RealLike, target_error: RealLike, count: IntegerLike = 10, *, gate: str = "T"
) -> Table:
    """Rank ways to distil T states with the atlas's codes, by the inputs that an output costs.

    A protocol has up to four rounds, and the table gives the cheapest for each last round. The
    output error is the leading term of the chance that any output of a block is wrong. Codes
    whose lightest faults were too many to count take no part.

    INPUT:

    - ``input_error`` -- the chance that a noisy T state is faulty
    - ``target_error`` -- the greatest error that an output may have
    - ``count`` -- the number of protocols to list

    OUTPUT: a ``Table``, cheapest first, which is empty if nothing reaches the target

    EXAMPLES::

        >>> from sage_divcodes import cheapest_protocols
        >>> cheapest_protocols(0.05, 0.01, count=1).rows
        [['[[15,1,3]]', '32.38', '0.0051']]
    """
    p = positive_number(input_error, "input_error")
    target = positive_number(target_error, "target_error")
    return cost_table(cheapest(p, target, as_int(count, "count", 1), gate), p, target, gate)
