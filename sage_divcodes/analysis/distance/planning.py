"""Weigh the methods against each other, spending no more on a plan than it is likely to save."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from sage_divcodes.analysis.distance import structure
from sage_divcodes.analysis.distance.clusters import Clusters
from sage_divcodes.analysis.distance.collisions import MeetInTheMiddle
from sage_divcodes.analysis.distance.cycles import Cycles
from sage_divcodes.analysis.distance.designed import DesignedDistance
from sage_divcodes.analysis.distance.doubled_graph import DoubledGraph
from sage_divcodes.analysis.distance.from_weights import MacWilliams
from sage_divcodes.analysis.distance.information import BrouwerZimmermann, OneInformationSet
from sage_divcodes.analysis.distance.problem import DistanceMethod, Outcome, Problem, ProofStep
from sage_divcodes.analysis.distance.trellis import Trellis
from sage_divcodes.runtime.tasks import GRACE, OutOfTime, check_time

Kind = Callable[[Problem], DistanceMethod]
# These apply to every code, so a user may name one.
METHODS: dict[str, Kind] = {
    "meet-in-the-middle": MeetInTheMiddle,
    "macwilliams": MacWilliams,
    "brouwer-zimmermann": BrouwerZimmermann,
    "clusters": Clusters,
    "trellis": Trellis,
}
EVERY: tuple[Kind, ...] = (
    Cycles,
    DoubledGraph,
    *METHODS.values(),
    DesignedDistance,
    OneInformationSet,
)
STRUCTURED: tuple[Kind, ...] = (Cycles, MeetInTheMiddle, Clusters, OneInformationSet)

QUICK_SECONDS = 2e-3  # a plan this short is taken without a look at the others
MARGIN = 4  # the work that planning may save is at least this many times its cost
LONG_PROOF_SECONDS = 0.5  # checks that are sparse are only made lighter for a longer one
PROOFS_A_LIGHTENING = 8
HOPELESS = 1e15  # seconds; no plan is followed further
# A look that seldom finds more waits for a proof, and for rounds, so many times as long as itself.
PROOFS_A_LOOK, ROUNDS_A_LOOK = 20, 10


class Allowance:
    """What a call may still spend: ``seconds`` of work and ``planning`` by estimate, and the time
    until its deadline.
    """

    def __init__(self, seconds: float, planning: float, deadline: float) -> None:
        self.seconds, self.planning, self.deadline = seconds, planning, deadline

    def spend(self, seconds: float, planning: bool = False) -> None:
        """Pay for work, or raise ``OutOfTime``. Planning cannot be stopped, so it needs room."""
        end = time.monotonic() + (max(0, MARGIN * seconds - GRACE) if planning else 0)
        if seconds > (self.planning if planning else self.seconds) or end > self.deadline:
            raise OutOfTime
        if planning:
            self.planning -= seconds
        else:
            self.seconds -= seconds


class MethodPlan(NamedTuple):
    """A method's next step, with its time to reach the goal, and to raise the bound at all.

    A step that ``prepares`` proves nothing, but may lead to a better plan.
    """

    seconds: float = math.inf
    gain: float = math.inf
    step: ProofStep | None = None
    prepares: bool = False


def _plan(steps: Iterable[ProofStep], lower: int, goal: int, enough: float) -> MethodPlan:
    seconds, gain, first = 0.0, math.inf, None
    for step in steps:
        first, seconds = first or step, seconds + step.seconds
        gain = min(gain, seconds) if step.lower > lower else gain
        if step.lower >= goal:
            return MethodPlan(seconds, gain, first)
        if seconds > enough:
            break
    return MethodPlan(math.inf, gain, first)


def _planning_seconds(method: DistanceMethod) -> float:
    return getattr(method, "planning_seconds", 0)


class Planner:
    """The methods on one problem. ``spent`` is the estimated time of their steps so far."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._looks = problem, list(structure.LOOKS)
        self._methods = {kind: kind(problem) for kind in EVERY}
        self._dropped: set[DistanceMethod] = set()
        self.spent = 0.0

    def _candidates(self, name: str | None) -> list[DistanceMethod]:
        kinds: Sequence[Kind] = EVERY if name is None else [METHODS[name]]
        if name == "brouwer-zimmermann":
            kinds = [*kinds, OneInformationSet]
        methods = [
            self._methods[kind] for kind in kinds if self._methods[kind] not in self._dropped
        ]
        return sorted(methods, key=lambda method: max(_planning_seconds(method), QUICK_SECONDS / 2))

    def _preparing(self, method: DistanceMethod, weights: Sequence[int], goal: int) -> ProofStep:
        """Return the step that makes a method's first plan."""

        def run(deadline: float) -> Outcome:
            next(method.steps(weights, goal), None)
            if (
                _planning_seconds(method) > QUICK_SECONDS / 2
            ):  # it had nothing to plan at these weights
                self._dropped.add(method)
            return Outcome(0)

        return ProofStep(_planning_seconds(method), 0, run)

    def _look(self, deadline: float) -> Outcome:
        return self._replan(structure.look(self._problem, self._looks.pop(0)))

    def _lighten(self, deadline: float) -> Outcome:
        self._lightening = math.inf
        return self._replan(structure.lighten(self._problem))

    def _replan(self, found_more: bool) -> Outcome:
        if found_more:
            self._methods.update({kind: kind(self._problem) for kind in STRUCTURED})
        return Outcome(0)

    @cached_property
    def _lightening(self) -> float:
        return structure.lightening_seconds(self._problem)

    def _preparation(
        self, name: str | None, waiting: list[ProofStep], seconds: float, gain: float, most: float
    ) -> ProofStep | None:
        """Return the cheapest that may shorten much longer work, and holds up no cheaper round."""
        # A long preparation waits for longer rounds, since a call that has no room for it ends.
        rounds = self.spent + gain if most == math.inf else math.inf
        worth = min(
            MARGIN * rounds, max(GRACE / MARGIN, rounds / 2), most, seconds / MARGIN, HOPELESS
        )
        steps = [step for step in waiting if step.seconds <= worth]
        uses_structure = name not in ("macwilliams", "trellis")
        is_long = uses_structure and seconds > LONG_PROOF_SECONDS
        if is_long and self._lightening <= min(worth, seconds / PROOFS_A_LIGHTENING):
            steps.append(ProofStep(self._lightening, 0, self._lighten))
        if uses_structure and self._looks and self._looks[0] < worth:
            cost = structure.look_seconds(self._problem, self._looks[0])
            # Some looks seldom find more, so they wait for work that is far longer.
            if self._problem.group or len(self._looks) == 1:
                worth = min(worth, seconds / PROOFS_A_LOOK, rounds / ROUNDS_A_LOOK)
            steps += [ProofStep(cost, 0, self._look)] * (cost <= worth)
        return min(steps, key=lambda step: step.seconds, default=None)

    def plans(
        self, weights: Sequence[int], goal: int, name: str | None, most: float = math.inf
    ) -> list[MethodPlan]:
        """Return plans to rule out ``weights``, or a preparation.

        With ``most``, any preparation that pays and takes at most so long comes first.
        """
        seconds = gain = math.inf
        plans, waiting = list[MethodPlan](), list[ProofStep]()
        for method in self._candidates(name):
            if seconds < QUICK_SECONDS:
                return plans
            check_time()
            if _planning_seconds(method) > QUICK_SECONDS / 2:
                waiting.append(self._preparing(method, weights, goal))
                continue
            steps = method.steps(weights, goal)
            plans.append(_plan(steps, weights[0], goal, min(seconds, HOPELESS)))
            seconds, gain = min(seconds, plans[-1].seconds), min(gain, plans[-1].gain)
        step = self._preparation(name, waiting, seconds, gain, most)
        return [MethodPlan(seconds, step.seconds, step, True)] if step else plans

    def counter(
        self, distance: int, name: str | None, listing: bool, most: float
    ) -> tuple[DistanceMethod, ProofStep] | None:
        """Return the method that counts or lists the lightest logicals soonest, and its step."""
        while True:
            best, seconds, waiting = None, math.inf, []
            for method in self._candidates(name):
                if seconds < QUICK_SECONDS or (listing and not hasattr(method, "words")):
                    continue
                if _planning_seconds(method) > QUICK_SECONDS / 2:
                    waiting.append(self._preparing(method, [distance], distance + 1))
                elif (step := method.count(distance)) and step.seconds < seconds:
                    best, seconds = (method, step), step.seconds
            if not (step := self._preparation(name, waiting, seconds, seconds, most)):
                return best
            step.run(math.inf)
            most -= step.seconds
