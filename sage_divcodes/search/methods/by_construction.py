"""The methods that are a construction and a choice of its arguments, which ``proposals`` makes."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

from sage_divcodes.search import proposals
from sage_divcodes.search.methods.task import (
    Arguments,
    Candidate,
    SearchMethod,
    Task,
    aims,
    least_length,
)
from sage_divcodes.search.recipes import Recipe
from sage_divcodes.search.records import CCZ, CS, EACH
from sage_divcodes.search.settings import SearchSettings
from sage_divcodes.search.stock import cached_tower

BLOCKS = (CCZ, CS)
FARTHEST_GROWN = 7  # the distance of the longest BCH checks on which logicals are grown


def _candidates(proposed: Iterable[proposals.Proposal]) -> Iterator[Candidate]:
    return itertools.starmap(Candidate, proposed)


def _range(task: Task) -> tuple[int, int]:
    return least_length(task.settings), task.settings.longest


def _once(s: SearchSettings) -> list[Arguments]:
    """Return one unit for all distances, which is the least of them."""
    return [[distance] for distance in aims(s)[:1]]


def _start_units(s: SearchSettings) -> Iterator[Arguments]:
    return ([source] for source in s.starts if cached_tower(source).logicals)


def _start(task: Task, source: Recipe) -> list[Candidate]:
    return [Candidate(source, task.settings.distances[0])]


def _chains(task: Task, distance: int) -> Iterator[Candidate]:
    return _candidates(proposals.chains(task.settings.longest, distance))


def _concatenation_units(s: SearchSettings) -> list[Arguments]:
    return [[s.distances[0], s.gate or EACH]] if aims(s) else []


def _concatenated(task: Task, distance: int, gate: str) -> Iterator[Candidate]:
    shortest, longest = task.settings.lengths
    return _candidates(proposals.concatenated(shortest, longest, distance, gate))


def _growth_units(s: SearchSettings) -> list[Arguments]:
    gates = [EACH, s.gate] if s.gate in BLOCKS else [EACH]
    return [
        [distance, gate] for distance in aims(s) if distance <= FARTHEST_GROWN for gate in gates
    ]


def _grown(task: Task, distance: int, gate: str) -> Iterator[Candidate]:
    return _candidates(proposals.grown(*_range(task), distance, task.effort, task.rng, gate))


def _frame_units(s: SearchSettings) -> list[Arguments]:
    return [[s.distances[0]]] if s.gate == CCZ else []


def _frames(task: Task, distance: int) -> Iterator[Candidate]:
    return _candidates(proposals.frames(*_range(task), distance))


def _stage_units(s: SearchSettings) -> list[Arguments]:
    return [[distance] for distance in s.distances if distance > 4] if aims(s) else []


def _staged(task: Task, distance: int) -> Iterator[Candidate]:
    """Raise a code that is one or two short of the distance, the more likely if it is short."""
    near = [code for code in task.codes(EACH, distance - 2) if code.distance < distance]
    longest = task.settings.longest
    for code in task.rng.choices(near, [1 / code.length for code in near], k=3) if near else ():
        staged = proposals.staged(code.recipe, code.distance, longest, task.effort / 3, task.rng)
        yield from _candidates(proposal for proposal in staged if proposal.distance >= distance)


def _restriction_units(s: SearchSettings) -> list[Arguments]:
    return [[distance] for distance in s.distances]


def _restricted(task: Task, distance: int) -> Iterator[Candidate]:
    for code in task.codes(EACH, distance - 1):
        if source := proposals.restricted(code.recipe, str(task.settings.gate)):
            yield Candidate(source, max(code.distance, distance))


STARTS = SearchMethod(_start_units, _start, repeated=False)
CHAINS = SearchMethod(_once, _chains, repeated=False)
CONCATENATION = SearchMethod(_concatenation_units, _concatenated, repeated=False)
FRAMES = SearchMethod(_frame_units, _frames, repeated=False)
GROWTH = SearchMethod(_growth_units, _grown)
STAGES = SearchMethod(_stage_units, _staged, fed=True)
RESTRICTION = SearchMethod(_restriction_units, _restricted, fed=True)
