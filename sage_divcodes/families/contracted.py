"""Shorter codes with the same logical gate, by contracting pairs of qubits."""

from __future__ import annotations

from collections.abc import Iterable

from sage_divcodes.algebra.convert import as_int, as_qubits, is_iterable
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.pairs import CodeWithGate, is_pair
from sage_divcodes.optimize.light import require_distance
from sage_divcodes.optimize.puncturing.contraction import proved_contraction
from sage_divcodes.optimize.puncturing.quotients import (
    LONGEST,
    Quotient,
    move_seconds,
    quotient_tower,
)
from sage_divcodes.optimize.shortening import shortened_tower, walk_level
from sage_divcodes.runtime.budget import check_budget, positive_number
from sage_divcodes.runtime.tasks import keeping_time

LEAST_MOVES = 4  # whose time a search gets, whatever the effort
# The search by pairs samples its tests from the first distance on, which makes its first descent
# quicker than the walk's. Above the second, nothing else is quick enough.
LEAST_SAMPLED_DISTANCE, MOST_WALKED_DISTANCE = 6, 7


def as_pairs(pairs: object, length: int) -> tuple[tuple[int, ...], ...]:
    """Return the pairs to contract; one qubit alone stands for shortening there."""
    if not is_iterable(pairs) or not all(map(is_iterable, listed := list(pairs))):
        raise TypeError("pairs must be a list of pairs of qubits, such as [(0, 15), (1, 16)]")
    checked = tuple(tuple(as_qubits(list(pair), length, "a pair")) for pair in listed)
    if any(len(pair) not in (1, 2) for pair in checked):
        raise ValueError("each of pairs must hold two qubits, or one")
    return checked


def _tower(code: object) -> Tower:
    code = code[0] if is_pair(code) else code
    if not isinstance(code, CSSCode):
        raise TypeError(f"code must be a CSSCode, not {type(code).__name__}")
    if (tower := tower_of(code)).shift:
        raise ValueError("contraction needs a code with y = 0, whose stabilizers have no signs")
    return tower


def _contracted_tower(tower: Tower, distance: int, seconds: float, seed: int) -> Tower:
    if tower.length > LONGEST:
        raise ValueError(f"contraction takes at most {LONGEST} qubits, not {tower.length}")
    seconds = max(seconds, LEAST_MOVES * move_seconds(tower.length, distance))
    check_budget(f"contracting at distance {distance}", seconds=seconds)
    require_distance(tower, "ZX", distance)
    level = walk_level(tower) if distance <= MOST_WALKED_DISTANCE else None
    if level is None or distance >= LEAST_SAMPLED_DISTANCE:
        seconds /= 1 if level is None else 2
        moves = proved_contraction(tower, distance, seconds, seed)
        tower = quotient_tower(tower, moves) if moves.pairs else tower
    if level is None:
        return tower
    short = shortened_tower(tower, distance, seconds, seed, level)
    require_distance(short, "ZX", distance)
    return short if short.length < tower.length else tower


@keeping_time("this contraction")
def contraction(
    code: CSSCode | CodeWithGate,
    distance: IntegerLike | None = None,
    *,
    pairs: Iterable[Iterable[IntegerLike]] | None = None,
    effort: RealLike = 1,
    seed: IntegerLike = 0,
) -> CSSCode:
    """Return a shorter code with the same logical qubits, by contracting pairs of qubits.

    A contraction keeps the words of C1 that agree on two qubits, which costs one X-stabilizer,
    and then removes every two qubits that have become equal. No overlap changes its parity, so T
    on every qubit induces the same logical gate, after a Clifford correction. Direct sums gain
    most, since they have more X-stabilizers than their distance needs. The move is that of the
    magic-state factory catalogue (shubhamj810/magic-state-factory-repo).

    Where that gate leaves no logical qubit idle, the search is the walk of ``design_code``, which
    also adds checks and qubits on its way, up to distance 7.

    INPUT:

    - ``code`` -- a CSS code with y = 0
    - ``distance`` -- the distance to keep, from 3 to 9; by default the code's own. It is proved
      for the result.
    - ``pairs`` -- the pairs of qubits to contract, in place of a search. No distance is kept then.
    - ``effort`` -- the estimated seconds of search
    - ``seed`` -- the same seed and effort give the same code

    OUTPUT: a ``CSSCode``, which is ``code`` itself if no pair can go

    EXAMPLES::

        >>> Q = qcodes.FifteenQubitCode()
        >>> R = qcodes.contraction(Q.direct_sum(Q), effort=0.01)
        >>> R, R.minimum_distance()
        ([[28, 2, 3]] CSS code, 3)
        >>> qcodes.contraction(Q.direct_sum(Q), pairs=[(0, 15)])
        [[28, 2]] CSS code
    """
    tower = _tower(code)
    if pairs is not None:
        if distance is not None:
            raise ValueError("give distance or pairs, not both")
        return css_of(quotient_tower(tower, Quotient(pairs=as_pairs(pairs, tower.length))))
    if not tower.logicals:
        raise ValueError("the code has no logical qubits, and so no distance to keep")
    seconds, start = positive_number(effort, "effort"), as_int(seed, "the seed")
    kept = css_of(tower).minimum_distance() if distance is None else distance
    return css_of(_contracted_tower(tower, as_int(kept, "the distance", 3, 9), seconds, start))
