"""The race: walk from every seed for a while, and go on with ever fewer of the best."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from sage_divcodes.design.goals import Goal
from sage_divcodes.optimize.shortening import ExactGate, can_walk, walk_columns
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.runtime.tasks import check_time, run_tasks

Result = TypeVar("Result")
T_CODE_LENGTHS = {1: 1, 2: 14, 3: 15, 4: 48, 5: 49, 6: 94, 7: 95}  # by distance, to price a misfit
UNMENDABLE = 10**6  # the price, in qubits, of a code that is of no use


class Round(NamedTuple):
    """How many of the best go on, how many walks they share, and their share of the time.

    With ``afresh`` they start from their seeds again: the first descent decides much, by chance.
    """

    runners: int
    walks: int
    share: float
    afresh: bool = False


FIRST_SHARE = 0.25  # of the time, for one walk from each seed
LATER_ROUNDS = (
    Round(6, 6, 0.15),
    Round(2, 12, 0.3, afresh=True),
    Round(4, 4, 0.15),
    Round(1, 4, 0.15),
)
# A seed is dropped if it is longer than both this length and this multiple of the shortest.
SHORT_SEED, SEED_RATIO = 130, 1.7


class Runner(NamedTuple):
    """A code, its length together with the price of any misfit, and the seed that it came from."""

    cost: int
    code: ColumnCode
    seed: ColumnCode


class Workers(NamedTuple):
    """Threads under one progress bar."""

    advance: Callable[[float], object]

    def run(
        self, task: Callable[[int, np.ndarray], Result], count: int, seconds: float
    ) -> list[Result]:
        """Return ``task(i, stop)`` for each i below ``count``; ``seconds`` is for all of them."""
        check_time()
        results = []
        for result in run_tasks(task, count, label="", seconds=seconds):
            results.append(result)
            self.advance(1)
        return results


def misfit_prices(goal: Goal, distance: int) -> ExactGate | None:
    """Estimate the qubits that mend a misfit, by the lengths of designs one level down."""
    if not goal.exact:
        return None
    if goal.level == 3:
        logical = goal.k // 2 + 4 * (distance - 1) + 1
        return ExactGate(goal.parities, logical, logical + 2 * distance)
    return ExactGate(goal.parities, T_CODE_LENGTHS[distance] * (2 + goal.k) // 3, UNMENDABLE)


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

    def walked(runners: Sequence[Runner], share: float, afresh: bool = False) -> list[Runner]:
        starts = [rng.getrandbits(64) for _ in runners]
        each = seconds * share / len(runners)

        def walk(index: int, stop: np.ndarray) -> Runner:
            runner = runners[index]
            code = runner.seed if afresh else runner.code
            if not can_walk(code):
                return runner
            result = walk_columns(code, goal.level, distance, each, starts[index], stop, exact)
            return Runner(result.cost, result.code, runner.seed)

        return workers.run(walk, len(runners), seconds * share)

    def ranked(runners: Sequence[Runner]) -> list[Runner]:
        return sorted(runners, key=lambda runner: runner.cost)

    field = ranked(walked([Runner(seed.length, seed, seed) for seed in dict.fromkeys(seeds)], 0))
    if not seconds:
        return field
    longest = max(SHORT_SEED, SEED_RATIO * field[0].cost)
    field = ranked(walked([runner for runner in field if runner.cost <= longest], FIRST_SHARE))
    for runners, walks, share, afresh in LATER_ROUNDS:
        # A seed that has not moved has no other way down to try.
        going = [r for r in field if not afresh or r.code.length < r.seed.length][:runners]
        going = going or field[:runners]
        results = walked([going[i % len(going)] for i in range(walks)], share, afresh)
        best_by_seed: dict[ColumnCode, Runner] = {}
        for runner in ranked([*results, *field]):
            best_by_seed.setdefault(runner.seed, runner)
        field = list(best_by_seed.values())
    return field
