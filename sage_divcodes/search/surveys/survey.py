"""The function ``survey_towers``, and the sequence of codes that it returns."""

from __future__ import annotations

import functools
import itertools
import random
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import overload

from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.values import counted
from sage_divcodes.analysis.action import Restriction
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.display.cells import Cell, as_cell
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import gate_of
from sage_divcodes.gates.named import as_level
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import Deadline, check_budget, limits, positive_number
from sage_divcodes.runtime.tasks import progress
from sage_divcodes.search.surveys.cyclic_towers import BchTowers, CyclicTowers
from sage_divcodes.search.surveys.family import Bounds, Family, Pair, Wanted
from sage_divcodes.search.surveys.monomial_towers import MonomialTowers

ROW_SECONDS = 1e-3  # the least that a row of the table takes
DISTANCE_SHARE = 1 / 2  # of ``limits.seconds``, for the distances of a table
SAMPLE = 8  # of the codes C2, from which the size of a survey is estimated
BATCH = 64  # towers that are listed between two looks at the limits
TRIAL_SECONDS = 1  # of a survey, after which its pace shows how long the rest will take
WARMING_SECONDS = 0.5  # of those, which may go to filling caches and so do not count
SLOWEST_MARGIN = 100  # the slowest step may be one of a kind, so it counts this many times less

FAMILIES: dict[str, Callable[[int, int], Family]] = {
    "cyclic": CyclicTowers,
    "extended-cyclic": CyclicTowers,
    "bch": BchTowers,
    "monomial": MonomialTowers,
}


def _distance_cell(bounds: Bounds) -> int | Cell:
    lower, upper = bounds
    return lower if lower == upper else Cell(f"{lower}..{upper}", f"{lower}--{upper}", value=bounds)


@functools.lru_cache(maxsize=256)
def _gate_cell(gate: PhasePolynomial) -> Cell:
    """Many towers have the same gate, and one of thousands of terms takes long to write."""
    return as_cell(gate_of(gate))


class Survey(Sequence[CSSCode]):
    """The towers that ``survey_towers`` found: a sequence of ``CSSCode``, with a table.

    A code is built when it is asked for, and a slice is a survey again.

    EXAMPLES::

        >>> S = survey_towers("cyclic", 63)
        >>> S, S[0], len(S[:5])
        (Survey of 34 cyclic towers of length 63 at level 3, [[63, 1]] CSS code, 5)
    """

    def __init__(
        self, family: str, length: int, level: int, pairs: Sequence[Sequence[int]]
    ) -> None:
        self._name, self._length, self._level = family, length, level
        self._pairs = [Pair(*pair) for pair in pairs]

    @functools.cached_property
    def _family(self) -> Family:
        return FAMILIES[self._name](self._length, self._level)

    def __len__(self) -> int:
        return len(self._pairs)

    @overload
    def __getitem__(self, index: IntegerLike) -> CSSCode: ...

    @overload
    def __getitem__(self, index: slice) -> Survey: ...

    def __getitem__(self, index: IntegerLike | slice) -> CSSCode | Survey:
        if isinstance(index, slice):
            return Survey(self._name, self._length, self._level, self._pairs[index])
        number = as_int(index, "the index")
        if not -len(self) <= number < len(self):
            raise IndexError(f"there is no tower {number} in a survey of {len(self)}")
        return css_of(self._family.tower(self._pairs[number]))

    def __iter__(self) -> Iterator[CSSCode]:
        return (css_of(self._family.tower(pair)) for pair in self._pairs)

    def __reduce__(self) -> tuple[object, ...]:
        return Survey, (self._name, self._length, self._level, [*map(tuple, self._pairs)])

    def _subject(self) -> str:
        noun = f"{self._name.replace('-', ' ').replace('bch', 'BCH')} tower"
        return f"{counted(len(self), noun)} of length {self._length} at level {self._level}"

    def __repr__(self) -> str:
        return f"Survey of {self._subject()}"

    def _row(self, pair: Pair, distances: Sequence[Bounds]) -> list[object]:
        code = css_of(self._family.tower(pair))
        # The divisor says that this rotation preserves the code, so only its action is needed.
        phase = Fraction(1, 2 ** int(code.highest_uniform_level()))
        action = Restriction(tower_of(code), PhasePolynomial.uniform(self._length, phase))
        return [
            *self._family.definition(pair),
            code.length(),
            code.dimension(),
            *map(_distance_cell, distances),
            code.coset_divisor(),
            _gate_cell(action.logical()),
        ]

    def _distances(self, seconds: float, deadline: Deadline) -> dict[Pair, Sequence[Bounds]]:
        """Give each tower a share of half the time, and those left open the other half."""
        found: dict[Pair, Sequence[Bounds]] = {}
        waiting, share = self._pairs, 0.0
        for _ in range(2):
            # A second round is worth its time only if it gives each tower twice as much.
            if not waiting or seconds / 2 / len(waiting) < 2 * share:
                break
            share = seconds / 2 / len(waiting)
            with progress("distances", len(waiting)) as advance:
                for pair in waiting:
                    found[pair] = self._family.distances(pair, share)
                    deadline.check()
                    advance(1)
            waiting = [pair for pair in waiting if any(b.lower < b.upper for b in found[pair])]
        return found

    def table(self, time_limit: RealLike | None = None) -> Table:
        """Return a row for each tower: what defines it, n, k, its distances, divisor and gate.

        The gate is the logical action of the phase 1/2^l on every qubit, at the tower's own level
        l, which its divisor shows. Row i is that of ``self[i]``.

        INPUT:

        - ``time_limit`` -- estimated seconds for all the distances, which the rows share;
          by default half of ``limits.seconds``. A distance that is not settled by then is
          given as proved bounds, such as ``28..32``.

        EXAMPLES::

            >>> survey_towers("cyclic", 15).table().rows
            [['0, 1, 3, 5', '1, 3, 5', '15', '1', '7', '3', '8', 'Tdg[0]']]
        """
        seconds = DISTANCE_SHARE * limits.seconds
        if time_limit is not None:
            seconds = positive_number(time_limit, "time_limit")
        what, instead = f"the table of {len(self):,} towers", "take a slice of the survey"
        check_budget(what, seconds=ROW_SECONDS * len(self), instead=instead)
        with limits(seconds=limits.seconds + seconds):
            deadline = Deadline(what, instead)
        distances, rows = self._distances(seconds, deadline), []
        with progress("table", len(self)) as advance:
            for pair in self._pairs:
                rows.append(self._row(pair, distances[pair]))
                deadline.check()
                advance(1)
        columns = [*self._family.columns, "n", "k", "d_X", "d_Z", "divisor", "logical gate"]
        notes = [
            "The gate is induced by the phase $1/2^l$ on every qubit, where $2^l$ is the largest "
            "power of two in the divisor.",
            Cell(self._family.note),
        ]
        if any(isinstance(getattr(cell, "value", 0), Bounds) for row in rows for cell in row):
            notes.append("A range gives proved bounds on a distance that was not settled in time.")
        name, title = f"{self._name}-towers-{self._length}", f"The {self._subject()}"
        return Table(name, title, columns, rows, notes, typeset=True)


def _as_family(family: str, length: int) -> str:
    name = family.strip().lower().replace("_", "-").replace(" ", "-")
    if name not in FAMILIES:
        raise ValueError(f"unknown family {family!r}; the families are {', '.join(FAMILIES)}")
    if name == "cyclic" and length % 2 == 0:
        raise ValueError(f"a cyclic tower has odd length; for {length} ask for 'extended-cyclic'")
    if name == "extended-cyclic" and length % 2:
        raise ValueError(
            f"an extended cyclic tower has an even number of qubits; for cyclic codes of length "
            f"{length} ask for {length + 1}"
        )
    return name


def survey_towers(
    family: str,
    length: IntegerLike,
    level: IntegerLike = 3,
    *,
    distance: IntegerLike | None = None,
    maximal: bool = False,
) -> Survey:
    """Return every tower 0 ≠ C2 ⊊ C1 of a family whose coset divisor 2^level divides.

    Towers of cyclic codes that differ by a multiplier, which only permutes the qubits, count once.

    INPUT:

    - ``family`` -- one of

      - ``"cyclic"``, at an odd length, or ``"extended-cyclic"``, at an even one
      - ``"bch"``: each code is a BCH code of Sage's with offset 1 or 0, or the dual of one. At an
        even length the codes are extended.
      - ``"monomial"``: decreasing monomial codes, such as Reed-Muller codes, at length 2^m. At
        length 2^m - 1 they are punctured, and the constant is a logical.

    - ``length`` -- the number of qubits
    - ``level`` -- l, so that the phase 1/2^l on every qubit preserves each code; 3 is for T
    - ``distance`` -- keep only the towers whose X and Z distances are both at least this
    - ``maximal`` -- keep only those whose C1 cannot grow over the same C2, within the family and at
      that level and distance. Every other tower is one of these with logical qubits left out.

    OUTPUT: a ``Survey``, which is a sequence of ``CSSCode`` and has a ``table``.

    EXAMPLES::

        >>> len(survey_towers("cyclic", 127))
        175
        >>> [Q.parameters() for Q in survey_towers("bch", 127, distance=7)]
        [(127, 1, 7), (127, 1, 7)]
    """
    if not isinstance(family, str):
        raise TypeError(f"the family comes first, as a name such as 'cyclic', not {family!r}")
    n, power = as_length(as_int(length, "the length", 2)), as_level(level)
    name = _as_family(family, n)
    least = 1 if distance is None else as_int(distance, "the distance", 1)
    instead = f"pass {'' if maximal else 'maximal=True, '}a higher distance or a higher level"
    wanted = Wanted(least, bool(maximal), Deadline("this survey", instead), instead)
    return Survey(name, n, power, _listed(FAMILIES[name](n, power), wanted))


def _by_size(members: int) -> tuple[int, int]:
    return members.bit_count(), members


def _check_count(family: Family, c2_sets: list[int], wanted: Wanted) -> None:
    """Refuse a survey of too many towers. The codes C2 come smallest first."""
    # The smallest codes have by far the most towers, so none of them stands for others.
    smallest, rest = c2_sets[:SAMPLE], c2_sets[SAMPLE:]
    stride = len(rest) // SAMPLE + 1
    count = sum(family.estimated_towers(c2, wanted.distance) for c2 in smallest)
    count += stride * sum(family.estimated_towers(c2, wanted.distance) for c2 in rest[::stride])
    seconds = family.set_seconds * count
    check_budget("this survey", seconds=seconds, terms=int(count), instead=wanted.instead)


class Pace:
    """Foretells the time of some steps, which come in a random order, from those so far."""

    def __init__(self, steps: int) -> None:
        self._steps, self._done, self._slowest = steps, 0, 0.0
        self._start = self._step_start = time.monotonic()

    def end_step(self) -> None:
        """Count a step as done."""
        now = time.monotonic()
        self._slowest = max(self._slowest, now - self._step_start)
        self._done, self._step_start = self._done + 1, now

    def least_seconds(self) -> float:
        """Return a low estimate for all the steps, or 0 if it is too early to tell."""
        now = time.monotonic()
        spent, slowest = now - self._start, max(self._slowest, now - self._step_start)
        if spent < TRIAL_SECONDS:
            return 0
        counted = max(spent - slowest - WARMING_SECONDS, 0) + slowest / SLOWEST_MARGIN
        return counted * self._steps / (self._done + 1)


def _listed(family: Family, wanted: Wanted) -> list[Pair]:
    """Return the wanted towers, by the size of C2 and then of C1."""
    c2_sets = sorted(family.c2_sets(wanted), key=_by_size)
    if not wanted.maximal:
        _check_count(family, c2_sets, wanted)
    found: dict[int, list[int]] = {c2: [] for c2 in c2_sets}
    # Nothing tells in advance how many towers are maximal, so the pace of the work has to.
    count, pace = 0, Pace(len(c2_sets))

    def check_limits() -> None:
        seconds = pace.least_seconds()
        check_budget("this survey", seconds=seconds, terms=count, instead=wanted.instead)
        wanted.deadline.check()

    with progress("survey", len(c2_sets)) as advance:
        for c2 in random.Random(0).sample(c2_sets, len(c2_sets)):
            c1_sets = family.c1_sets(c2, wanted)
            while batch := list(itertools.islice(c1_sets, BATCH)):
                found[c2] += batch
                count += len(batch)
                check_limits()
            check_limits()
            pace.end_step()
            advance(1)
    return [Pair(c2, c1) for c2 in c2_sets for c1 in sorted(found[c2], key=_by_size)]
