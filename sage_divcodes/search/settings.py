"""What a search is asked to do. Together with a task's number, it fixes the task's result."""

from __future__ import annotations

from typing import NamedTuple

from sage_divcodes.algebra.convert import as_int, is_iterable
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families.pairs import without_gate
from sage_divcodes.optimize.overlaps import require_blind
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.search.gate_classes import gate_class
from sage_divcodes.search.recipes import Recipe, build_tower, rows_recipe
from sage_divcodes.search.records import CCZ, CS, Standing, as_gate

FIRST_METHODS = ("cyclic", "puncturing", "gluing", "completion")
FED_METHODS = ("contraction", "stages", "restriction")
METHODS = (*FIRST_METHODS, "parents", "concatenation", "growth", "frames", *FED_METHODS)
LONGEST = 2048
HIGHEST_LEVEL = 6
MOST_EFFORT = 1e6
# Raise this when a task of a given number would do other work, and keep the older plan for files.
FIRST_PLAN, PLAN_VERSION = 1, 2


class SearchSettings(NamedTuple):
    """The arguments of ``search_codes`` that bear on what it finds, as JSON would hold them."""

    lengths: list[int]
    distances: list[int]
    level: int
    gate: str | None
    corrections: bool
    methods: list[str]
    starts: list[Recipe]
    seed: int
    effort: float
    plan: int = PLAN_VERSION

    @property
    def shortest(self) -> int:
        """The least length that is asked for."""
        return min(self.lengths)

    @property
    def longest(self) -> int:
        """The greatest length that is asked for."""
        return max(self.lengths)

    def uses(self, method: str) -> bool:
        """Return whether a method is chosen, and can give codes of this level and correction."""
        if method not in self.methods or method in FIRST_METHODS:
            return method in self.methods
        if method == "restriction" and self.gate not in (CCZ, CS):
            return False
        return self.level == 3 and (self.corrections or method not in ("contraction", "stages"))

    @property
    def is_fed(self) -> bool:
        """Whether some method starts from the codes of the others."""
        return any(map(self.uses, FED_METHODS))

    def asks_for(self, code: Standing) -> bool:
        """Return whether a code belongs on the front, and is not only a step towards it."""
        return (
            self.shortest <= code.length <= self.longest
            and code.distance >= self.distances[0]
            and self.gate in (None, code.gate)
            and code.needs_correction <= self.corrections
        )


def _lengths(lengths: object) -> list[int]:
    if isinstance(lengths, range):
        if lengths.step != 1:
            raise ValueError("a range of lengths must have the step 1")
        lengths = lengths.start, lengths.stop - 1
    ends = list(lengths) if is_iterable(lengths) else [1, lengths]
    if len(ends) != 2:
        raise ValueError("lengths must be the longest length, or the pair (shortest, longest)")
    shortest = as_int(ends[0], "the shortest length", 1)
    return [shortest, as_int(ends[1], "the longest length", shortest, LONGEST)]


def _listed(value: object) -> list[object]:
    return list(value) if is_iterable(value) and not isinstance(value, str | dict) else [value]


def _start(source: object, level: int) -> Recipe:
    source = without_gate(source)
    if isinstance(source, CSSCode):
        tower = tower_of(source)
        if tower.shift:
            raise ValueError("a code in starts must have y = 0")
        source = rows_recipe(tower)
    elif not isinstance(source, dict):
        raise TypeError(f"starts must hold CSS codes or recipes, not {type(source).__name__}")
    tower = build_tower(source)
    if not tower.logicals and level == 3:
        require_blind(tower, "a parent in starts")
    elif not gate_class(tower, level):
        raise ValueError(
            f"on a code in starts, the phase 1/{2**level} on every qubit induces no gate of level "
            f"{level}, even with a correction"
        )
    return source


def read_settings(
    lengths: object,
    distance: object,
    level: object,
    gate: object,
    corrections: object,
    methods: object,
    starts: object,
    seed: object,
    effort: object,
    plan: int = PLAN_VERSION,
) -> SearchSettings:
    """Check the arguments, and put them in one form."""
    level = as_int(level, "the level", 2, HIGHEST_LEVEL)
    distances = sorted({as_int(d, "the distance", 2, LONGEST) for d in _listed(distance)})
    if not distances:
        raise ValueError("distance is an empty list")
    if gate in (CCZ, CS) and level != 3:
        raise ValueError(f"{gate} is a gate of level 3, not {level}")
    usual = FIRST_METHODS if plan == FIRST_PLAN else [m for m in METHODS if m != "gluing"]
    chosen = usual if methods is None else _listed(methods)
    for method in chosen:
        if method not in METHODS:
            raise ValueError(f"unknown method {method!r}; the methods are {', '.join(METHODS)}")
    return SearchSettings(
        lengths=_lengths(lengths),
        distances=distances,
        level=level,
        gate=None if gate is None else as_gate(gate),
        # Above level 3 a correction is no longer a Clifford gate.
        corrections=bool(corrections) and level <= 3,
        methods=[method for method in METHODS if method in chosen],
        starts=[_start(source, level) for source in _listed(without_gate(starts))],
        seed=as_int(seed, "the seed"),
        effort=min(positive_number(effort, "effort"), MOST_EFFORT),
        plan=plan,
    )
