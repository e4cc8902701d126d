"""What a method is given, and what it gives back."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from sage_divcodes.search.messages import JsonList
from sage_divcodes.search.recipes import Recipe
from sage_divcodes.search.records import CCZ, CS, EACH, Record
from sage_divcodes.search.settings import SearchSettings

Arguments: TypeAlias = JsonList  # of one task; each method knows its own


class Known(NamedTuple):
    """A code that an earlier task found, with a proved bound on its distance."""

    length: int
    dimension: int
    distance: int
    recipe: Recipe
    gate: str = EACH

    @classmethod
    def of(cls, record: Record) -> Known:
        """Return what a method needs of a record."""
        return cls(record.length, record.dimension, record.distance, record.recipe, record.gate)


class Task(NamedTuple):
    """The search, the effort in estimated seconds, and the codes to start from."""

    settings: SearchSettings
    effort: float
    rng: random.Random
    pool: list[Known]

    def codes(self, gate: str, distance: int) -> list[Known]:
        """Return the known codes of a class that have the distance."""
        return [code for code in self.pool if code.gate == gate and code.distance >= distance]


class Candidate(NamedTuple):
    """A recipe and the distance to prove of it; for 0, whatever a short proof reaches."""

    recipe: Recipe
    distance: int = 0


class SearchMethod(NamedTuple):
    """``units`` lists the arguments of its tasks, and ``codes(task, *arguments)`` does one.

    A method that is ``fed`` starts from the front, and one that is ``repeated`` uses its seed.
    """

    units: Callable[[SearchSettings], Iterable[Arguments]]
    codes: Callable[..., Iterable[Candidate]]
    fed: bool = False
    repeated: bool = True


def aims(s: SearchSettings) -> list[int]:
    """Return the distances at which codes with T on each qubit are sought, or needed on the way."""
    if s.gate not in (None, EACH, CCZ, CS):
        return []
    staged = {d - 1 for d in s.distances if d > 4 and d % 2 == 0 and s.uses("stages")}
    return sorted({*s.distances, *staged})


def least_length(s: SearchSettings) -> int:
    """Return the length from which codes are of use: shorter ones go into sums and stages."""
    return 1 if s.is_fed else s.shortest
