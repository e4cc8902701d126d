"""Shorten a code while its logical gate and its distance hold, at level 2, 3 or 4.

The code is a set of columns, as in ``tensors``. Write v(x) for the values at a column of all the
monomials of degree below the level. A *relation* is a set of columns whose v sum to zero; every
check is one. These moves all keep the tensor.

1. **Contract.** Take the sum z of two columns, and a check that is 1 on z. Add z wherever that
   check is 1: all pairs that differ by z cancel. The move is that of the magic-state factory
   catalogue of Jain and Singh. It is legal unless fewer than d columns have the syndrome of z and
   another logical part.
2. **Add a check.** Any relation may be a check, and can then be spent on a contraction.
3. **Fill a hole.** If a new point closes a relation, add it twice, and make the relation a check
   that holds one copy. This undoes a contraction, though seldom one that was made.
4. **Add a flat** of dimension level + 1 that meets many columns, which cancel.
5. **Shear**, below distance 3. Add z to any relation of the quotient by z. This is TODD, of Heyfron
   and Campbell, with the quick test of Vandaele (arXiv:2407.08695).

A step makes a few random moves that keep the distance, then shortens as far as it can, and is
taken or not as in simulated annealing. Work is counted in operations, so a seed fixes the result.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import quotients as kernel
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.puncturing.quotients import OPERATIONS
from sage_divcodes.optimize.tensors import ColumnCode, is_preserved
from sage_divcodes.runtime.tasks import run_one

LONGEST_WALK = 4096
MOST_ROWS = kernel.MOST_ROWS


class ExactGate(NamedTuple):
    """What the walk must know to prefer codes that need nothing but a phase on each qubit.

    The target is the top rotation of each of ``parities``, up to two levels below. Rotations of
    single qubits may fail to mend the level between: in the logical gate alone, or even in the
    terms that hold a check. Each kind of *misfit* is priced in qubits.
    """

    parities: Sequence[int]
    logical_misfit_cost: int
    check_misfit_cost: int


class Walked(NamedTuple):
    """The best code of a walk, its length with the cost of any misfit, and where the walk ended."""

    code: ColumnCode
    cost: int
    last: ColumnCode
    steps: int


def can_walk(code: ColumnCode) -> bool:
    """Return whether the kernel has room for a code."""
    return code.length <= LONGEST_WALK and code.height <= MOST_ROWS


def walk_columns(
    code: ColumnCode,
    level: int,
    distance: int,
    seconds: float,
    seed: int,
    stop: np.ndarray,
    exact: ExactGate | None = None,
) -> Walked:
    """Walk for an estimated time from a code that has the distance, and no idle logical row."""
    capacity = code.length + code.length // 4 + 3 * kernel.LEAST_SPARE_COLUMNS
    best = gf2.pack([*code.columns, *[0] * (capacity - code.length)], MOST_ROWS)
    last = np.zeros_like(best)
    parities, logical_misfit_cost, check_misfit_cost = exact or ((), 0, 0)
    reference = gf2.pack(gf2.transpose(parities, code.k), len(parities))
    options = {
        "level": level,
        "distance": distance,
        "logicals": code.k,
        "logical_misfit_cost": logical_misfit_cost,
        "check_misfit_cost": check_misfit_cost,
        "reference_count": len(parities),
        "budget": seconds * OPERATIONS,
        "seed": seed % 2**64,
    }
    result = kernel.shorten(best, last, code.length, reference, options, stop)
    return Walked(
        ColumnCode(code.k, tuple(gf2.unpack(best[: result["length"]]))),
        result["cost"],
        ColumnCode(code.k, tuple(gf2.unpack(last[: result["last_length"]]))),
        result["steps"],
    )


def walk_level(tower: Tower) -> int | None:
    """Return the level of the finest rotation that preserves a tower, if it is 3 or 4.

    A correction is allowed, and no logical qubit may be idle.
    """
    code = ColumnCode.of(tower)
    if not (code.k and can_walk(code) and is_preserved(tower, 3)):
        return None
    level = 4 if is_preserved(tower, 4) else 3
    too_fine = level == 4 and is_preserved(tower, 5)
    return None if too_fine or _has_idle_row(code, level) else level


def _has_idle_row(code: ColumnCode, level: int) -> bool:
    logical = ColumnCode(code.k, tuple(column & gf2.ones(code.k) for column in code.columns))
    return logical.tensor(level).essential()[0].k < code.k


def shortened_tower(
    tower: Tower, distance: int, seconds: float, seed: int, level: int = 3
) -> Tower:
    """Return the shortest tower with the same tensor that a walk of so many seconds finds.

    The tower must have the Z distance, from 1 to 9, and the rotation of that level must preserve it
    up to a correction. Both distances of the result are then at least ``distance``.
    """
    code = ColumnCode.of(tower)
    if not can_walk(code):
        raise ValueError(f"the walk takes at most {LONGEST_WALK} qubits and {MOST_ROWS} rows")
    if not code.k or _has_idle_row(code, level):
        raise ValueError("the gate leaves a logical qubit idle, which the walk could lose")
    walked = run_one(
        lambda stop: walk_columns(code, level, distance, seconds, seed, stop),
        label="shortening",
        seconds=seconds,
    )
    return walked.code.tower()
