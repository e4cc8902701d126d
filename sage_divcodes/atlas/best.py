"""Look a code up in the atlas."""

from __future__ import annotations

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.atlas.atlas_tables import cost_table
from sage_divcodes.atlas.bounds.bounding import optimality
from sage_divcodes.atlas.costs import cheapest
from sage_divcodes.atlas.literature import published_length
from sage_divcodes.atlas.lookup import MOST_OUTPUTS, shortest
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.search.records import Record, level_of
from sage_divcodes.search.results import FoundCode


class AtlasCode(FoundCode):
    """A ``FoundCode`` from the atlas, with the length that the literature needs.

    ``published_length`` is the least length, among the published codes with their direct sums and
    restrictions, for the k and distance that were asked for. It is ``None`` if those that are
    listed give none: they have distance 3 or more, level 3, and at most 1024 qubits.

    EXAMPLES::

        >>> best_code(k=2, distance=3).published_length
        28
    """

    _optimality = ""  # which the pickles of version 0.2.0 lack

    def __init__(self, record: Record, k: int, distance: int) -> None:
        super().__init__(record, level_of(record.gate))
        published = published_length(k, distance, record.gate)
        self.published_length = None if published is None else ZZ(published)
        self._optimality = optimality(record, k, distance)

    def __repr__(self) -> str:
        published = f"published length {self.published_length}" if self.published_length else ""
        return "; ".join(filter(None, [super().__repr__(), published, self._optimality]))


def best_code(k: IntegerLike = 1, distance: IntegerLike = 3, gate: str = "T") -> AtlasCode | None:
    """Return the shortest code of the atlas with at least these logical qubits and distance.

    Stored codes may be set side by side, and the answer may have more logical qubits than were
    asked for: leave the spare ones unused. Nothing is built until you call ``code()``. For a gate
    outside these classes, or for distance 1, see :func:`design_code`.

    INPUT:

    - ``k`` -- the least number of logical qubits; a CCZ takes three, and a CS two
    - ``distance`` -- the least distance; the atlas starts at 2
    - ``gate`` -- ``"T"`` or ``"sqrtT"`` on each logical qubit, ``"CCZ"`` or ``"CS"`` on disjoint
      logical qubits, or ``"parity"``

    OUTPUT: a ``FoundCode``, which says how its distance is known, says so if its length is optimal,
    and has the attribute ``published_length``; or ``None`` if the atlas has no such code

    EXAMPLES::

        >>> found = best_code(k=12, distance=4)
        >>> found.parameters[0] <= found.published_length == 116
        True
        >>> Q = found.code()
        >>> Q.logical_action(found.physical_gate()) == gates.transversal("T", Q.dimension())
        True
        >>> best_code(k=1, distance=5)
        [[49, 1, 5]]: T, no correction, exact distance; published length 49; optimal
        >>> best_code(distance=100) is None
        True
    """
    outputs, least = as_int(k, "k", 1, MOST_OUTPUTS), as_int(distance, "the distance", 1)
    record = shortest(outputs, least, gate)
    return record and AtlasCode(record, outputs, least)


def cheapest_protocols(
    input_error: RealLike, target_error: RealLike, count: IntegerLike = 10, *, gate: str = "T"
) -> Table:
    """Rank ways to distil magic states with the atlas's codes, by the T states that one costs.

    A protocol has up to four rounds, and the table gives the cheapest for each last round. The
    output error is the leading term of the chance that any output of a block is wrong. Codes
    whose lightest undetected errors were too many to count take no part.

    INPUT:

    - ``input_error`` -- the chance that a noisy T state has an error
    - ``target_error`` -- the greatest error that an output may have
    - ``count`` -- the number of protocols to list
    - ``gate`` -- ``"T"``, ``"CCZ"`` or ``"CS"``, the states of the last round; the others give T

    OUTPUT: a ``Table``, cheapest first, which is empty if nothing reaches the target

    EXAMPLES::

        >>> from sage_divcodes import cheapest_protocols
        >>> cheapest_protocols(0.05, 0.01, count=1).rows
        [['[[15,1,3]]', '32.38', '0.0051']]
        >>> cheapest_protocols(0.001, 0.00005, count=1, gate="CCZ").rows
        [['[[8,3,2]]', '8.064', '2.8e-05']]
    """
    p = positive_number(input_error, "input_error")
    target = positive_number(target_error, "target_error")
    return cost_table(cheapest(p, target, as_int(count, "count", 1), gate), p, target, gate)
