"""The race: walk from every seed for a while, and go on with ever fewer of the best."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from sage_divcodes.design.goals import Goal
from sage_divcodes.optimize.shortening import ExactGate, can_walk, walk_columns
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.runtime.budget import Deadline
from sage_divcodes.runtime.tasks import OutOfTime, run_tasks

Result = TypeVar("Result")
UNMENDABLE = 10**6  # the price, in qubits, of a code that is of no use


class Round(NamedTuple):
    """How many of the best go on, how many walks they share, and their share of the time."""

    runners: int
    walks: int
    share: float


FIRST_SHARE = 0.3  # of the time, for one walk from each seed
LATER_ROUNDS = (Round(6, 6, 0.2), Round(4, 4, 0.2), Round(2, 4, 0.15), Round(1, 4, 0.15))
# A seed is dropped if it is longer than both this length and this multiple of the shortest.
SHORT_SEED, SEED_RATIO = 200, 2.2


class Runner(NamedTuple):
    """A code, and its length together with the price of any misfit."""

    cost: int
    code: ColumnCode


class Workers(NamedTuple):
    """Threads under one deadline and one progress bar."""

    deadline: Deadline
    advance: Callable[[float], object]

    def run(
        self, task: Callable[[int, np.ndarray], Result], count: int, seconds: float
    ) -> list[Result]:
        """Return ``task(i, stop)`` for each i below ``count``; ``seconds`` is for all of them."""
        self.deadline.check()
        results = []
        try:
            for result in run_tasks(
                task, count, label="", seconds=seconds, deadline=self.deadline.at
            ):
                results.append(result)
                self.advance(1)
        except OutOfTime:
            raise self.deadline.error() from None
        return results


def misfit_prices(goal: Goal, distance: int) -> ExactGate | None:
    """Estimate the qubits that mend a misfit, by the lengths of designs one level down."""
    if not goal.exact:
        return None
    if goal.level == 3:
        logical = goal.k // 2 + 4 * (distance - 1) + 1
        return ExactGate(goal.parities, logical, logical + 2 * distance)
    return ExactGate(
        goal.parities, (goal.k + 6) * 2 ** (distance + 1 >> 1) * distance // 4, UNMENDABLE
    )


def race(
    seeds: Sequence[ColumnCode],
    goal: Goal,
    distance: int,
    seconds: float,
    rng: random.Random,
    workers: Workers,
) -> list[Runner]:
    """Return what became of the seeds, the best first, after walks of so many seconds in all."""
    exact = misfit_prices(goal, distance)

    def walked(codes: Sequence[ColumnCode], share: float) -> list[Runner]:
        starts = [rng.getrandbits(64) for _ in codes]
        each = seconds * share / len(codes)

        def walk(index: int, stop: np.ndarray) -> Runner:
            code = codes[index]
            if not can_walk(code):
                return Runner(code.length, code)
            result = walk_columns(code, goal.level, distance, each, starts[index], stop, exact)
            return Runner(result.cost, result.code)

        return workers.run(walk, len(codes), seconds * share)

    def ranked(runners: Sequence[Runner]) -> list[Runner]:
        return sorted(runners, key=lambda runner: runner.cost)

    priced = walked(list(dict.fromkeys(seeds)), 0)
    longest = max(SHORT_SEED, SEED_RATIO * ranked(priced)[0].cost)
    hopeful = [r.code for r in priced if r.code.length <= longest and r.cost < UNMENDABLE]
    field = ranked(walked(hopeful or seeds, FIRST_SHARE))
    for runners, walks, share in LATER_ROUNDS:
        going = field[:runners]
        results = walked([going[i % len(going)].code for i in range(walks)], share)
        best_of_each = [ranked(results[i :: len(going)])[0] for i in range(len(going))]
        field = ranked([*best_of_each, *field[runners:]])
    return field
