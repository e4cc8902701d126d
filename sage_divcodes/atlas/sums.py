"""The shortest direct sum of some codes that has a given number of logical qubits."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from sage_divcodes.algebra.fronts import uncovered


class HasSize(Protocol):
    """A code, or its parameters."""

    @property
    def length(self) -> int: ...

    @property
    def dimension(self) -> int: ...


class BestSum(NamedTuple):
    """A sum, ordered so that the best is least: short, then of few parts, then of large k."""

    length: int
    parts: int
    minus_dimension: int
    last_part: int


class Sums:
    """A knapsack over codes, which grows as larger k are asked for."""

    def __init__(self, codes: Iterable[HasSize]) -> None:
        self._codes = list(codes)
        self._useful = uncovered(range(len(self._codes)), self._covers)
        self._best = [BestSum(0, 0, 0, -1)]  # for each k

    def _covers(self, place: int, other_place: int) -> bool:
        code, other = self._codes[place], self._codes[other_place]
        return code.length <= other.length and code.dimension >= other.dimension

    def _ending_with(self, place: int, k: int) -> BestSum:
        code = self._codes[place]
        rest = self._best[max(k - code.dimension, 0)]
        dimension = code.dimension - rest.minus_dimension
        return BestSum(rest.length + code.length, rest.parts + 1, -dimension, place)

    def parts(self, k: int) -> list[int]:
        """Return the places of the summands, or none if there are no codes."""
        if not self._codes:
            return []
        for size in range(len(self._best), k + 1):
            self._best.append(min(self._ending_with(place, size) for place in self._useful))
        places = []
        while k > 0:
            places.append(self._best[k].last_part)
            k -= self._codes[places[-1]].dimension
        return sorted(places)

    def length(self, k: int) -> int | None:
        """Return the length of that sum, or ``None`` if there are no codes."""
        return sum(self._codes[place].length for place in self.parts(k)) or None
