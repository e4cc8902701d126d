"""From refuted codes to least lengths, by the rules between cells (rule 8)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sage_divcodes.atlas.bounds.suppositions import CodeKind, Supposed, dimensions

# The table that certificates were sought for. Past it, only the rules are used.
MOST_K = 16
FARTHEST = 7
FARTHEST_FOR_ONE = 11


class LeastLength(NamedTuple):
    """A proved least ``length``, and the cell whose own argument it comes from."""

    length: int
    kind: CodeKind
    k: int
    distance: int
    is_certified: bool = False


def is_tabulated(k: int, distance: int) -> bool:
    """Return whether a cell is in the table."""
    return k <= MOST_K and distance <= (FARTHEST_FOR_ONE if k == 1 else FARTHEST)


class Floors:
    """The least lengths that follow from some refuted codes."""

    def __init__(self, refuted: Iterable[Supposed] = ()) -> None:
        self._refuted = set(refuted)
        self._known: dict[tuple[CodeKind, int, int], LeastLength] = {}

    def add(self, code: Supposed) -> None:
        """Take one more code as refuted."""
        self._refuted.add(code)
        self._known = {
            (kind, k, distance): floor
            for (kind, k, distance), floor in self._known.items()
            if kind.level != code.kind.level or k < code.k
        }

    def _inherited(self, kind: CodeKind, k: int, distance: int) -> Iterator[LeastLength]:
        yield LeastLength(k + distance - 1, kind, k, distance)  # Singleton's bound, by rule 6
        if is_tabulated(k, distance):
            lesser = [(k - 1, distance), (k, distance - 1)]
        else:
            lesser = [
                (min(k, MOST_K), min(distance, FARTHEST)),
                (1, min(distance, FARTHEST_FOR_ONE)),
            ]
        for fewer, nearer in lesser:
            if fewer >= 1 and nearer >= 2:
                floor = self.least(kind, fewer, nearer)
                yield floor._replace(length=floor.length + distance - nearer)
        if kind.turn:
            yield self.least(CodeKind(kind.level), 1 if kind.parity else k, distance)

    def least(self, kind: CodeKind, k: int, distance: int) -> LeastLength:
        """Return the least length of a code of this kind, with a distance of 2 or more."""
        if kind.parity and k == 1:
            kind = kind._replace(parity=False)
        if (kind, k, distance) not in self._known:
            floor = max(self._inherited(kind, k, distance), key=lambda floor: floor.length)
            while is_tabulated(k, distance):
                code = Supposed(kind, floor.length, k, distance)
                is_certified = not self._refuted.isdisjoint([code, code.filled()])
                if not is_certified and dimensions(code) and dimensions(code.filled()):
                    break
                floor = LeastLength(floor.length + 1, kind, k, distance, is_certified)
            self._known[kind, k, distance] = floor
        return self._known[kind, k, distance]

    def length(self, kind: CodeKind, k: int, distance: int) -> int:
        """Return that length alone."""
        return self.least(kind, k, distance).length
