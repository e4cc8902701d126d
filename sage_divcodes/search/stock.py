"""Codes with T on each qubit, seen as moves on parents set side by side.

In that form a sum of two codes is again one list of moves, so a recipe never grows deeper, and a
later walk can undo what an earlier one did inside a summand.
"""

from __future__ import annotations

import functools
import json
from typing import NamedTuple

from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.puncturing.quotients import Quotient, quotient_tower, restored_tower
from sage_divcodes.search.recipes import Recipe, build_tower, recipe


@functools.lru_cache(maxsize=512)
def _built(text: str) -> Tower:
    return build_tower(json.loads(text))


def cached_tower(source: Recipe) -> Tower:
    """Return the tower of a recipe that is likely to be asked for again."""
    return _built(json.dumps(source))


class Stock(NamedTuple):
    """The recipes of some parents, and the moves on their direct sum."""

    parents: tuple[Recipe, ...]
    moves: Quotient = Quotient()

    @classmethod
    def of(cls, source: Recipe) -> Stock:
        """Read the recipe of a parent, or of a code with T on each qubit."""
        name = source["construction"]
        if name == "sum":
            return functools.reduce(cls.beside, map(cls.of, source["codes"]))
        if name in ("contracted", "punctured", "glued"):
            inner = cls.of(source["code"])
            # A sum of parents keeps its positions, and a code with logicals does not.
            if inner.moves == Quotient() and isinstance(source.get("points", []), list):
                pairs = tuple(map(tuple, source.get("pairs", ())))
                return inner._replace(moves=Quotient(tuple(source.get("points", ())), pairs))
        tower = cached_tower(source)
        if not tower.logicals:
            return cls((source,))
        end = restored_tower(tower).length
        points = tuple(range(end - len(tower.logicals), end))
        return cls((recipe("restored", code=source),), Quotient(points))

    @property
    def size(self) -> int:
        """The length of the parents together."""
        return sum(cached_tower(parent).length for parent in self.parents)

    def beside(self, other: Stock) -> Stock:
        """Return the direct sum."""
        points, pairs = other.moves.shifted(self.size)
        moves = Quotient(self.moves.points + points, self.moves.pairs + pairs)
        return Stock(self.parents + other.parents, moves)

    def base(self) -> Tower:
        """Return the direct sum of the parents."""
        return functools.reduce(Tower.direct_sum, map(cached_tower, self.parents))

    def tower(self) -> Tower:
        """Return the code."""
        return quotient_tower(self.base(), self.moves)

    def recipe(self) -> Recipe:
        """Return the recipe, from which ``of`` gives this back."""
        code = self.parents[0] if len(self.parents) == 1 else recipe("sum", codes=[*self.parents])
        points, pairs = sorted(self.moves.points), [list(pair) for pair in self.moves.pairs]
        return recipe("contracted", code=code, points=points, pairs=pairs)
