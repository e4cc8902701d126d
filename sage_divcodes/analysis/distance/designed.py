"""Bounds that theorems give with no search, and the witnesses that the same structure suggests.

Nothing is taken on trust: the structure is read off the rows, wherever they came from. There are
four looks, the cheapest first, and the solver pays for each only if the proof would be far longer.

1. At length 2^m or 2^m - 1, the footprint bound with the qubits in their own order.
2. For a cyclic code or an extended one, the BCH bound, and later the rest of
   ``classical.cyclic_bounds``.
3. The footprint bound again, once the points of shuffled Reed-Muller codes are found.
4. For a cyclic code, a search for witnesses among the words that a symmetry fixes.

A cyclic code of low dimension that these leave open is offered to ``cyclic_listing``.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.block_words import (
    cyclic_blocks,
    lightest_on_blocks,
    translates,
)
from sage_divcodes.analysis.distance.coordinates import (
    natural_points,
    recovered_points,
    with_parity,
)
from sage_divcodes.analysis.distance.cyclic_listing import CyclicListing
from sage_divcodes.analysis.distance.footprint import Footprint
from sage_divcodes.analysis.distance.problem import Outcome, Problem, ProofStep
from sage_divcodes.classical import cyclic
from sage_divcodes.classical.cyclic_bounds import least_weights, longest_run
from sage_divcodes.runtime.budget import BudgetError

LONGEST_CYCLIC, MOST_VARIABLES = 2048, 13
MOST_LISTED_ROWS = 64
TWICE_SEARCHED = 200  # the length from which subcodes are large enough to need a second search

LOOK_SECONDS = 3e-4  # the part of a look that does not grow with the code
CHEAP_LOOK_SECONDS = 1e-3  # the planner lets a method spend this much without asking
FOOTPRINT_SECONDS = 6e-9  # for each pair of positions
CYCLIC_SECONDS = 1e-7  # for each pair of positions
FURTHER_SECONDS = 6e-5  # for each position: the other bounds on a cyclic code, and its blocks
RECOVERY_SECONDS = 4e-5  # for each position
SUBCODE_SECONDS = 5e-6  # to find the words on some blocks, for each position
BLOCK_WALK_SECONDS = (1e-3, 2e-2)  # of walking on each subcode, in a first search and in a second
LOOK_MARGIN = 50  # a look may spare a listing, but is worth trying only if that is so much longer
ANSWER_SECONDS = 1e-6  # to hand over what a look found


def bch_bound(length: int, zeros: Iterable[int]) -> int:
    """Return one more than the longest run of zeros, in steps prime to the length."""
    return longest_run(length, zeros).size + 1


def _on_points(problem: Problem, m: int, points: list[int]) -> Outcome:
    """Return the footprint bound, and a witness, when qubit i is ``points[i]``."""
    n, size = problem.length, 1 << m
    trivial, logicals = problem.trivial(), problem.logicals
    lost = int(n < size and any(row.bit_count() & 1 for row in (*trivial, *logicals)))

    def in_point_order(rows: Sequence[int]) -> Sequence[int]:
        if points == list(range(size - n, size)):
            return rows if n == size else [row << 1 | row.bit_count() & 1 for row in rows]
        qubits = sorted(range(size), key=[*points, 0].__getitem__)
        return gf2.select_columns(rows if n == size else with_parity(rows, n), size, qubits)

    footprint = Footprint(m, in_point_order(trivial), in_point_order(logicals))
    # The second cube may do better than the first, by holding the point that was left out.
    cubes = list(itertools.islice(footprint.light_logicals(), 2))
    witness = min(gf2.select_columns(cubes, size, points), key=int.bit_count, default=0)
    return Outcome(footprint.bound() - lost, witness)


class CyclicForm(NamedTuple):
    """A problem's code as a cyclic code, which may have a parity bit before or after it."""

    length: int
    zeros: list[int]
    first: int  # the position at which the cyclic part starts
    parity_bit: int  # as a word, or 0


def _zeros(checks: Sequence[int], length: int) -> list[int] | None:
    """Return a zero from each cyclotomic coset of the code with these checks, if it is cyclic."""
    basis = gf2.Basis(checks)
    if length < 3 or any(cyclic.rotated(row, 1, length) not in basis for row in checks):
        return None
    # The checks of one coset are a minimal cyclic code, so any one of them speaks for all.
    leaders = [orbit[0] for orbit in cyclic.cosets(length)]
    return [leader for leader in leaders if cyclic.check_rows(length, [leader])[0] in basis]


def _cyclic_form(problem: Problem) -> CyclicForm | None:
    n, checks = problem.length, problem.checks()
    if n % 2:
        zeros = _zeros(checks, n)
        return None if zeros is None else CyclicForm(n, zeros, 0, 0)
    for extra, first in ((1 << (n - 1), 0), (1, 1)):
        # Puncture the last or the first position, where no word is on that position alone.
        if pivot := next((row for row in checks if row & extra), 0):
            rows = [row >> first for row in gf2.eliminate(checks, pivot, extra)]
            if (zeros := _zeros(rows, n - 1)) is not None:
                return CyclicForm(n - 1, zeros, first, extra)
    return None


def _cyclic_bound(problem: Problem, form: CyclicForm) -> int:
    even, odd = least_weights(form.length, form.zeros)
    if odd and form.parity_bit:
        odd += gf2.ones(problem.length) in gf2.Basis(problem.checks())
    # One logical class is odd throughout if all ones, on the cyclic part, is what detects it.
    if odd and problem.dimension == 1:
        parity = gf2.ones(form.length) << form.first
        if gf2.dot(parity, problem.logicals[0]) and not gf2.syndrome(problem.trivial(), parity):
            return odd
    return min(weight for weight in (even, odd) if weight)


def _cyclic_listing(problem: Problem, form: CyclicForm) -> CyclicListing | None:
    """Return the listing, if the code is small, and its trivial words are a cyclic code too."""
    if problem.size > MOST_LISTED_ROWS:
        return None
    trivial = problem.trivial()
    if form.parity_bit and any(row.bit_count() & 1 for row in (*trivial, *problem.logicals)):
        return None
    inner = _zeros([row >> form.first & gf2.ones(form.length) for row in trivial], form.length)
    if inner is None:
        return None
    # The checks of the exponent i span the part of the code whose nonzeros are -i.
    zeros = cyclic.closure(form.length, form.zeros)
    outer = [part for part, *_ in cyclic.cosets(form.length) if -part % form.length not in zeros]
    return CyclicListing(form.length, inner, [part for part in outer if part not in inner])


class BlockSearch(NamedTuple):
    """A search for witnesses in a cyclic code whose longest run of zeros has this step."""

    problem: Problem
    form: CyclicForm
    step: int
    partitions: list[list[int]]

    def _lightened(self, word: int) -> int:
        """Return a translate that is a logical of one less weight, or else the word."""
        p, n = self.problem, self.form.length
        if n & (n + 1) or self.form.parity_bit or word.bit_count() & 1:
            return word
        for moved in translates(word, n, self.step):
            if any(gf2.dot(check, moved) for check in p.checks()):
                break
            if gf2.syndrome(p.detectors(), moved):
                return moved
        return word

    def run(self, seconds: float, seed: int, lower: int) -> Outcome:
        """Walk for so long on each partition, or until a witness meets the lower bound."""
        found = []
        for partition in self.partitions:
            blocks = [block << self.form.first for block in partition] + [self.form.parity_bit]
            if word := lightest_on_blocks(self.problem, blocks, seconds, lower, seed):
                found.append(self._lightened(word))
                if found[-1].bit_count() <= lower:
                    break
        return Outcome(0, min(found, key=int.bit_count, default=0))


class Look(NamedTuple):
    """A piece of work that is not done yet, with its estimated time."""

    seconds: float
    run: Callable[[int], Outcome]  # given the bound that is proved so far


class DesignedDistance:
    """A lower bound that takes no search. With a witness, it is often the whole proof."""

    def __init__(self, problem: Problem) -> None:
        self._problem, n = problem, problem.length
        self._variables = (n - 1).bit_length()
        self._news: Outcome | None = None
        self._looks: list[Look] = []
        self._listing: ProofStep | None = None
        if problem.scale > 1:
            return
        if 2 <= self._variables <= MOST_VARIABLES and (1 << self._variables) - n <= 1:
            self._add(FOOTPRINT_SECONDS * n**2, self._in_own_order)
            self._add(FOOTPRINT_SECONDS * n**2 + RECOVERY_SECONDS * n, self._unshuffled)
        if n <= LONGEST_CYCLIC:
            self._add(CYCLIC_SECONDS * n**2, self._as_cyclic)

    def _add(self, seconds: float, run: Callable[[int], Outcome]) -> None:
        self._looks.append(Look(LOOK_SECONDS + seconds, run))
        self._looks.sort(key=lambda look: look.seconds)

    def _in_own_order(self, lower: int) -> Outcome:
        p, m = self._problem, self._variables
        smaller = [*p.trivial(), *p.logicals] if p.size <= p.rank else [*p.checks(), *p.detectors()]
        return _on_points(p, m, natural_points(m, smaller, p.length))

    def _unshuffled(self, lower: int) -> Outcome:
        p, m = self._problem, self._variables
        points = recovered_points(m, [p.trivial(), [*p.trivial(), *p.logicals]], p.length)
        return Outcome(0) if points is None else _on_points(p, m, points)

    def _as_cyclic(self, lower: int) -> Outcome:
        try:
            form = _cyclic_form(self._problem)
        except BudgetError:
            form = None
        if form is None:
            return Outcome(0)
        # The BCH bound often ends the proof, so all the rest waits for another look.
        run = longest_run(form.length, form.zeros)
        self._add(FURTHER_SECONDS * form.length, partial(self._further, form, run.step))
        return Outcome(run.size + 1)

    def _further(self, form: CyclicForm, step: int, lower: int) -> Outcome:
        search = BlockSearch(self._problem, form, step, cyclic_blocks(form.length, step))
        walks = BLOCK_WALK_SECONDS if form.length >= TWICE_SEARCHED else BLOCK_WALK_SECONDS[:1]
        for seed, seconds in enumerate(walks):
            total = len(search.partitions) * (seconds + SUBCODE_SECONDS * form.length)
            self._add(total, partial(search.run, seconds, seed))
        if listing := _cyclic_listing(self._problem, form):
            run = partial(self._listed, listing, bool(form.parity_bit))
            self._listing = ProofStep(listing.seconds, self._problem.length, run)
        return Outcome(_cyclic_bound(self._problem, form))

    def _listed(self, listing: CyclicListing, extended: bool, deadline: float) -> Outcome:
        weight = listing.least_weight(extended, deadline)
        self._listing = None
        return Outcome(weight, distance=weight)

    @property
    def _lists_next(self) -> bool:
        """Whether the listing, which settles the distance, should not wait for another look."""
        look_seconds = self._looks[0].seconds if self._looks else math.inf
        return self._listing is not None and self._listing.seconds < LOOK_MARGIN * look_seconds

    @property
    def planning_seconds(self) -> float:
        """Estimate the next look, which waits until the solver has what the last one found."""
        if self._news is not None or self._lists_next:
            return 0
        return self._looks[0].seconds if self._looks else math.inf

    def _hand_over(self, lower: int, deadline: float) -> Outcome:
        news, self._news = self._news or Outcome(0), None
        return Outcome(max(lower, news.lower), news.word)

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Take the next look, and any after it that are cheap, and offer what is news."""
        while self._news is not None or (self._looks and not self._lists_next):
            # The planner gives up on a method that has no plan after it paid for one. So a look
            # that was paid for is reported even if it found nothing.
            was_paid_for = self.planning_seconds > CHEAP_LOOK_SECONDS
            if self._news is None:
                self._news = self._looks.pop(0).run(weights[0])
            bound = self._news.lower
            if bound > weights[0] or self._news.word or was_paid_for:
                lower = next((weight for weight in weights if weight >= bound), upper)
                # The step costs nothing, so it poses as a whole proof in order to be taken first.
                yield ProofStep(ANSWER_SECONDS, upper, partial(self._hand_over, lower))
            self._news = None
            if self.planning_seconds > CHEAP_LOOK_SECONDS:
                return
        if self._listing is not None:
            yield self._listing

    def count(self, distance: int) -> ProofStep | None:
        """Offer nothing."""
        return None
