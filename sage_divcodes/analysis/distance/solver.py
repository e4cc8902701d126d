"""Close the gap between a proved lower bound and a witness.

The work is one sequence of steps, which depends on the code and the seed but not on the time
allowed. A limit only cuts it short, so more time never gives a weaker bound.
"""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Iterator, Sequence

from sage_divcodes.analysis.distance.planning import Allowance, MethodPlan, Planner
from sage_divcodes.analysis.distance.problem import DistanceMethod, Outcome, Problem, ProofStep
from sage_divcodes.analysis.distance.structured_walks import Walks
from sage_divcodes.runtime.budget import BudgetError, check_budget, limits
from sage_divcodes.runtime.tasks import GRACE, OutOfTime, stopping_at, time_left

FIRST_WALK_SECONDS, STRETCH_SECONDS = 2e-4, 0.2  # of a walk, between two plans
CHEAP = 10  # a round this many times shorter than the whole proof is run before it
TRIAL_SECONDS = 0.4  # spent on a distance that looks out of reach, in case the witness is poor
PLANNING_SHARE = 1 / 30  # of ``limits.seconds``, for the estimate that a refusal rests on
# What the walk for a witness is owed, as shares of the work on the proof:
SHARE_OF_PROOF = 1 / 30  # of all that is left, since a lighter witness would shorten it
SHARE_OF_ROUNDS = 1 / 10  # of the rounds so far and the next
LEAD_ON_ROUND = 1 / 4  # of the next round, which is as far as it may run ahead of them
SHARE_OF_PREPARATION = 1 / 8
SHARE_WITH_TARGET = 10
LISTED_BYTES = 400  # for each logical in a list, besides one for each position


def planning_time() -> float:
    """Return the estimated seconds that a call may spend on preparing its methods."""
    return max(PLANNING_SHARE * limits.seconds, GRACE / 2)


class Solver:
    """What is known of one distance: ``lower`` is proved, and ``witness`` has weight ``upper``.

    ``distance`` is set once it is exact, which an enumerator can show before a witness is found.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.planner = problem, Planner(problem)
        self.witness = min(problem.logicals, key=int.bit_count)
        self.lower, self.upper = 1, problem.weight(self.witness)
        self.distance: int | None = None
        self._count: int | None = None
        self._modulus, self._residues = problem.congruence()
        self._walks: dict[int, Walks] = {}
        self._learn(Outcome(1))

    def _learn(self, outcome: Outcome) -> None:
        if outcome.word and self.problem.weight(outcome.word) < self.upper:
            self.witness, self.upper = outcome.word, self.problem.weight(outcome.word)
        lower = min(max(self.lower, outcome.lower), self.upper)
        while lower % self._modulus not in self._residues:
            lower += 1
        self.lower = lower
        self.distance = lower if lower == self.upper else outcome.distance or self.distance
        self._count = outcome.logicals or self._count

    def know(self, distance: int) -> None:
        """Take a distance that was proved on another description of the same code."""
        self._learn(Outcome(distance, distance=distance))

    def walker(self, seed: int) -> Walks:
        """Return the walk of a seed."""
        if seed not in self._walks:
            self._walks[seed] = Walks(self.problem, seed)
        return self._walks[seed]

    def walk(self, until: float, goal: int, deadline: float, seed: int = 0) -> bool:
        """Walk until that much has been spent on it, and return whether the witness improved."""
        walk, before = self.walker(seed), self.upper
        if walk.spent < until and before > goal:
            self._learn(Outcome(0, walk.run(until - walk.spent, goal, before, deadline)))
        return self.upper < before

    def plan(self, goal: int, method: str | None, most: float = math.inf) -> MethodPlan:
        """Return the next step towards the bound ``goal``, and the time to reach that."""
        weights = [w for w in range(self.lower, goal) if w % self._modulus in self._residues]
        plans = [MethodPlan(), *self.planner.plans(weights, goal, method, most)]
        whole = min(plans, key=lambda plan: plan.seconds)
        soonest = min(plans, key=lambda plan: plan.gain)
        if CHEAP * soonest.gain < whole.seconds:
            return soonest._replace(seconds=whole.seconds)
        return whole

    def take(self, plan: MethodPlan, allowance: Allowance) -> None:
        """Run the first step of a plan."""
        assert plan.step
        allowance.spend(plan.step.seconds, plan.prepares)
        self._learn(plan.step.run(allowance.deadline))
        self.planner.spent += 0 if plan.prepares else plan.step.seconds

    def needed(self, goal: float, method: str | None) -> float:
        """Estimate the time to reach the distance, or the bound ``goal``."""
        if self.distance is not None or self.lower >= goal:
            return 0
        allowance, goal = Allowance(0, planning_time(), math.inf), int(min(self.upper, goal))
        while (plan := self.plan(goal, method, allowance.planning)).prepares:
            self.take(plan, allowance)
        return plan.seconds

    def find_witness(self, seconds: float, deadline: float, seed: int = 0) -> None:
        """Look for a witness of a distance that an enumerator gave."""
        allowance = Allowance(seconds, seconds, deadline)
        with contextlib.suppress(OutOfTime), stopping_at(deadline + GRACE):
            while self.lower < self.upper:
                plan = self.plan(self.lower + 1, None)
                if not _walk([self], plan.gain, 0, seed, allowance):
                    self.take(plan, allowance)

    def insist_on_witness(self) -> None:
        """Find a witness of the distance within the budget, or refuse."""
        self.find_witness(limits.seconds, time.monotonic() + limits.seconds)
        if self.upper > self.lower:
            raise BudgetError(
                f"the distance is {self.lower}, but no witness turned up; raise limits.seconds"
            )

    @contextlib.contextmanager
    def _counter(
        self, name: str | None, listing: bool
    ) -> Iterator[tuple[DistanceMethod, ProofStep, float]]:
        """Give the quickest way to go through the lightest logicals and a deadline, or refuse."""
        assert self.distance is not None
        what = f"{'listing' if listing else 'counting'} the logicals of weight {self.distance}"
        deadline = time.monotonic() + limits.seconds + GRACE
        best = self.planner.counter(self.distance, name, listing, planning_time())
        if best is None:
            raise BudgetError(f"{what} is out of the reach of {name or 'every method'}")
        check_budget(what, seconds=best[1].seconds)
        try:
            yield *best, deadline
        except OutOfTime:
            raise BudgetError(f"{what} took longer than estimated; raise limits.seconds") from None

    def count(self, method: str | None = None) -> int:
        """Return the number of logicals of least weight, once the distance is known."""
        if self._count is None:
            with self._counter(method, False) as (_, step, deadline):
                self._learn(step.run(deadline))
        assert self._count is not None
        return self._count

    def words(self, method: str | None = None) -> list[int]:
        """Return the logicals of least weight, once the distance is known."""
        with self._counter(method, True) as (lister, _, deadline):
            check_listing(self.count(method), self.problem.length)
            words = lister.words(self.distance, deadline)  # type: ignore[attr-defined]
        assert len(words) == self._count
        return words


def check_listing(count: int, length: int) -> None:
    """Refuse a list of logicals that is too long."""
    check_budget(
        "listing the lightest logicals",
        terms=count,
        memory=count * (LISTED_BYTES + length),
        instead="call minimum_weight_count",
    )


def bounds(solvers: Sequence[Solver]) -> tuple[int, int]:
    """Return bounds on the least of the distances; they meet when it is known."""
    return min(s.lower for s in solvers), min(s.distance or s.upper for s in solvers)


def _walk(
    solvers: Sequence[Solver], due: float, target: int, seed: int, allowance: Allowance
) -> bool:
    """Walk in turns until ``due`` has been spent in all, or until a witness improves."""
    walkers = [s for s in solvers if s.walker(seed).setup_seconds <= due]
    while walkers and (spent := sum(s.walker(seed).spent for s in walkers)) < due:
        solver = min(walkers, key=lambda s: s.walker(seed).spent)
        walk = solver.walker(seed)
        stretch = min(
            max(walk.spent, FIRST_WALK_SECONDS),
            STRETCH_SECONDS,
            max(due - spent, FIRST_WALK_SECONDS),
        )
        allowance.spend(walk.setup_seconds, planning=True)
        allowance.spend(stretch)
        if solver.walk(walk.spent + stretch, max(solver.lower, target), allowance.deadline, seed):
            return True
    return False


def _owed_to_walk(plan: MethodPlan, spent: float, whole: float, has_target: bool) -> float:
    """Return how long the walk should have run before a plan's next step is taken.

    The rounds have taken ``spent`` so far, and the rest of the proof needs ``whole``. So the walk
    gets a tenth of the time while the end is in sight, about half when it is not, and nearly all
    when a target is sought.
    """
    coming = plan.step.seconds if plan.step else math.inf
    if plan.prepares:
        return SHARE_OF_PREPARATION * coming
    if has_target:
        return min(whole, SHARE_WITH_TARGET * (spent + coming))
    deserved = max(SHARE_OF_PROOF * whole, SHARE_OF_ROUNDS * (spent + coming))
    return min(deserved, spent + LEAD_ON_ROUND * coming)


def narrow(
    solvers: Sequence[Solver],
    seconds: float,
    deadline: float,
    method: str | None = None,
    seed: int = 0,
    goal: float = math.inf,
    target: int = 0,
    planning: float = 0,
) -> None:
    """Work on the least of the distances, for an estimated ``seconds`` and until the deadline.

    Stop sooner once it is proved to be at least ``goal``, or a witness is as light as ``target``.
    The larger distances are only bounded, by the lightest witness of any of them. Planning may take
    as long again, or ``planning`` seconds.
    """
    allowance = Allowance(seconds, max(seconds, planning), deadline)
    plans: dict[Solver, MethodPlan] = {}  # kept until their solver takes a step, or the cap falls
    planned_cap = 0
    with contextlib.suppress(OutOfTime), stopping_at(deadline + GRACE):
        for solver in solvers:
            if solver.walker(seed).setup_seconds < 5 * FIRST_WALK_SECONDS:
                solver.walk(FIRST_WALK_SECONDS, max(solver.lower, target), deadline, seed)
        while min(s.upper for s in solvers) > target:
            lower, upper = bounds(solvers)
            if lower >= (cap := int(min(upper, goal))):
                return
            kept = plans if cap == planned_cap else {}
            plans = {s: kept.get(s) or s.plan(cap, method) for s in solvers if s.lower < cap}
            planned_cap = cap
            # The cheapest round comes first, with a lead for those that hold the bound down.
            solver = min(plans, key=lambda s: plans[s].gain * (1 if s.lower == lower else CHEAP))
            whole = sum(plan.seconds for plan in plans.values())
            spent = sum(s.planner.spent for s in solvers)
            due = _owed_to_walk(plans[solver], spent, whole, target >= lower)
            if not _walk(list(plans), due, target, seed, allowance):
                solver.take(plans.pop(solver), allowance)


def solve(
    solvers: Sequence[Solver],
    what: str,
    instead: str,
    method: str | None = None,
    goal: float = math.inf,
) -> int:
    """Return the least of the distances and ``goal``, or refuse with an estimate and bounds."""
    deadline = time.monotonic() + min(limits.seconds + GRACE, time_left())
    seconds, retried = min(TRIAL_SECONDS, limits.seconds), False
    while True:
        narrow(solvers, seconds, deadline, method, goal=goal, planning=planning_time())
        lower, upper = bounds(solvers)
        if lower >= (cap := int(min(upper, goal))):
            return cap
        known = f"{what} is between {lower} and {cap}; settling it"
        needed = math.inf
        with contextlib.suppress(OutOfTime), stopping_at(deadline):
            needed = sum(solver.needed(cap, method) for solver in solvers)
        if time.monotonic() > deadline:
            raise BudgetError(
                f"{known} took longer than estimated; {instead}, or raise limits.seconds"
            )
        if needed <= limits.seconds:
            # An estimate may rest on a hope, so it is made again if that much is not enough.
            seconds = 2 * max(needed, seconds)
        elif retried or sum(s.needed(cap - 2, method) for s in solvers) > limits.seconds:
            check_budget(known, seconds=needed, instead=instead)
        else:  # a slightly lighter witness would bring the end in reach
            seconds, retried = planning_time() / 2, True
