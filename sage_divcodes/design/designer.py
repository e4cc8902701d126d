"""Seeds for a goal at a distance, most of them made from designs for easier goals.

- **Circuits**, at distance 1: the parities of the goal's terms, in several bases.
- **Feeds**: send each rotation of the shortest circuit to one output of a code that has that
  rotation on every logical qubit.
- **Stages**: take a design of lower distance, and check it through a design one level down.
- **Growth** of the logical rows on a host.
- **Sums** of designs for the parts of a goal that splits, and outer codes over its **field**.

The seeds then race. All choices come from one generator, in an order that threads do not affect.
"""

from __future__ import annotations

import functools
import operator
import random
from collections.abc import Iterator

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.design import fields
from sage_divcodes.design.goals import Goal, random_basis
from sage_divcodes.design.hosts import hosts, root_t_code, t_code
from sage_divcodes.design.race import Runner, Workers, race
from sage_divcodes.optimize.host_growth import Host, grown_code
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.optimize.triorthogonal.stages import with_stage
from sage_divcodes.runtime.budget import MAX_LENGTH, check_length

# The estimated time of one race at effort 1 grows with the size of the shortest seed, to a limit.
ENTRY_SECONDS = 0.015  # for each entry of that seed's logical rows
RACE_SECONDS = 4.0
WIDE_RACE_SECONDS, WIDE_FROM = 8.0, 9  # the limit for so many logical qubits, or more

# The effort on the designs that seeds are made from, as a share of the effort on the seeds.
NEAR_EFFORT = 0.4  # the circuit and the next lower distance, on which much depends
STAGE_EFFORT = 0.05  # the stage codes
HELPER_EFFORT = 0.15  # all others

# How many seeds there are of each kind.
RANDOM_BASES = 2  # in which the terms are expanded
PRODUCT_CIRCUITS = 6
FEED_ORDERS = 2  # in which the rotations are sent to the outputs of one code
USED_CANDIDATES = 4  # of an easier design, for a stage of all ones or an outer code

GROWTH_SHARE = 0.6  # the time spent on hosts before a race, as a share of the race's
FIRST_GROWTH_SHARE = 0.4  # of that, for the first pass over all the hosts
RETRIED_HOSTS = 4  # that are shorter than any seed, in the second pass
GROWTH_REPEATS = 2  # on the best host that gave a code
RETRIED_EXACT_HOSTS = 16

LEAST_PUNCTURED_OUTPUTS = 6  # with fewer rotations of level 4, copies of one code are shorter
MOST_STAGED_ROWS = 4  # with more logical qubits, stages on single rows are only a last resort
LONGEST_TESTED = 600  # past this length a stage is added for every row, without asking if needed


def race_seconds(length: int, k: int) -> float:
    """Return the estimated time of a race at effort 1."""
    return min(ENTRY_SECONDS * length * k, WIDE_RACE_SECONDS if k >= WIDE_FROM else RACE_SECONDS)


def _repetition_code(goal: Goal, distance: int) -> ColumnCode:
    """At level 1 the goal is one parity, which a repetition code protects."""
    parity = functools.reduce(operator.xor, goal.parities, 0)
    if not parity:
        return ColumnCode(goal.k, ())
    checks = [1 << goal.k + i for i in range(distance - 1)]
    return ColumnCode(goal.k, tuple(map(operator.xor, [parity, *checks], [*checks, 0])))


def _side_by_side(k: int, codes: Iterator[ColumnCode]) -> ColumnCode:
    return functools.reduce(ColumnCode.beside, codes, ColumnCode(k, ()))


class Designer:
    """Designs codes for goals, and remembers them, since many seeds ask for the same ones."""

    def __init__(self, rng: random.Random, workers: Workers) -> None:
        self._rng, self._workers = rng, workers
        self._known: dict[tuple[Goal, int], list[Runner]] = {}

    def design(self, goal: Goal, distance: int, effort: float) -> ColumnCode:
        """Return a short code of at least this Z distance. Idle qubits get no logical row."""
        return self.candidates(goal, distance, effort)[0]

    def candidates(self, goal: Goal, distance: int, effort: float) -> list[ColumnCode]:
        """Return all the codes that the race left, the best first."""
        if goal.level == 1:
            return [_repetition_code(goal, distance)]
        core, images = goal.essential()
        if not core.k:
            return [ColumnCode(goal.k, ())]
        if (core, distance) not in self._known:
            self._known[core, distance] = self._raced(core, distance, effort)
        return [runner.code.mapped(images, goal.k) for runner in self._known[core, distance]]

    def _raced(self, goal: Goal, distance: int, effort: float) -> list[Runner]:
        if goal.is_alternating and distance % 2 == 0:
            # A check of all ones costs one qubit, and the step back from there saves one.
            odd = self.candidates(goal, distance - 1, effort)
            seeds = [self._staged(code, goal, None, distance, effort) for code in odd]
            return race(seeds, goal, distance, 0, self._rng, self._workers)
        if distance == 1:
            seeds = list(self._circuits(goal))
        else:
            seeds = list(self._feeds(goal, distance, effort))
            seeds += self._stages(goal, distance, effort, needed=not seeds)
        seeds += self._from_algebra(goal, distance, effort)
        shortest = min(seed.length for seed in seeds)
        check_length(shortest)
        seconds = effort * race_seconds(shortest, goal.k)
        if distance > 2:
            seeds += self._growths(goal, distance, shortest, GROWTH_SHARE * seconds)
        return race(seeds, goal, distance, seconds, self._rng, self._workers)

    def _circuits(self, goal: Goal) -> Iterator[ColumnCode]:
        yield goal.circuit
        for _ in range(RANDOM_BASES):
            basis = random_basis(goal.k, self._rng)
            inverse = gf2.transpose(gf2.dual_basis(basis, goal.k), goal.k)
            expansion = goal.circuit.mapped(basis, goal.k).tensor(goal.level).expansion()
            yield expansion.mapped(inverse, goal.k)

    def _feeds(self, goal: Goal, distance: int, effort: float) -> Iterator[ColumnCode]:
        """Yield the circuit sent through codes with a rotation on each of their outputs."""
        # Every seed grows with the circuit, which is hard to shorten on many qubits.
        circuit = self.design(goal, 1, effort * (1 if goal.k >= WIDE_FROM else NEAR_EFFORT)).columns
        sources = []
        if goal.level == 3:
            for reached in (distance, distance + 1):
                sources.append(t_code(len(circuit), reached, False))
            sources.append(t_code(len(circuit), distance, True) if goal.exact else None)
        elif goal.level == 4 and len(circuit) >= LEAST_PUNCTURED_OUTPUTS:
            sources.append(root_t_code(len(circuit), distance))
        for source in filter(None, dict.fromkeys(sources)):
            for _ in range(FEED_ORDERS):
                outputs = [*circuit, *[0] * (source.k - len(circuit))]
                yield source.mapped(self._rng.sample(outputs, source.k), goal.k).tidied()
        if goal.k > 1 and (goal.exact or not any(sources)):
            single = Goal.of(goal.level, 1, [1], goal.exact)
            block = self.design(single, distance, HELPER_EFFORT * effort)
            if block.length * len(circuit) <= MAX_LENGTH:
                yield _side_by_side(goal.k, (block.mapped([parity], goal.k) for parity in circuit))

    def _staged(
        self, code: ColumnCode, goal: Goal, outputs: int | None, distance: int, effort: float
    ) -> ColumnCode:
        """Add a stage that sees the sum of some outputs, or else the number of errors modulo 2."""
        tower = code.tower()
        inner = self.design(goal.within(outputs), distance, STAGE_EFFORT * effort)
        if outputs is None:
            measured = gf2.ones(code.length)
        else:
            measured = gf2.combine(tower.logicals, outputs)
            if (measured.bit_count() + inner.length) % 2:
                # The stage's extra qubit would make an error on it cost 1, and not 2.
                check = 1 << inner.height
                columns = (x if gf2.dot(x, outputs) else x | check for x in (*inner.columns, 0))
                inner = ColumnCode(goal.k, tuple(columns))
        return ColumnCode.of(with_stage(tower, measured, inner.tower()))

    def _stages(
        self, goal: Goal, distance: int, effort: float, needed: bool
    ) -> Iterator[ColumnCode]:
        """Yield lower distances with a stage of all ones, or one on each row in turn."""
        if distance % 2 == 0:
            lower = self.candidates(goal, distance - 1, NEAR_EFFORT * effort)
            for code in lower[:USED_CANDIDATES]:
                yield self._staged(code, goal, None, distance, effort)
        if not (needed or goal.k <= MOST_STAGED_ROWS or goal.level == 4):
            return
        for start in range(max(1, distance - 2), distance):
            code = self.design(goal, start, HELPER_EFFORT * effort)
            for outputs in random_basis(goal.k, self._rng):
                code = self._staged(code, goal, outputs, distance, effort)
                if code.length <= LONGEST_TESTED and has_distance(code.tower(), distance, "Z"):
                    break
            yield code.tidied()

    def _from_algebra(self, goal: Goal, distance: int, effort: float) -> Iterator[ColumnCode]:
        """Yield the sum of designs for the goal's parts, or else the seeds of its field."""
        if goal.level == 2:
            return
        algebra = fields.centroid(goal.tensor)
        parts = [goal.mapped(part, goal.k) for part in fields.projections(algebra)]
        if len(parts) > 1:
            each = 2 * HELPER_EFFORT * effort / len(parts)
            yield _side_by_side(goal.k, (self.design(part, distance, each) for part in parts))
        elif goal.level == 3 and (field := fields.MatrixField.within(algebra)):
            if distance == 1:
                yield from fields.product_circuits(goal.tensor, field, PRODUCT_CIRCUITS, self._rng)
            degree = (distance - 1) // 2  # blocks of distance 2 double the outer code's degree + 1
            if degree and (outer := fields.polynomial_outer_code(field, degree)):
                for block in self.candidates(goal, 2, HELPER_EFFORT * effort)[:USED_CANDIDATES]:
                    yield fields.with_outer_code(block, field, outer)

    def _growths(self, goal: Goal, distance: int, rival: int, seconds: float) -> list[ColumnCode]:
        """Try each host that may beat a seed of length ``rival``, and then those that still may."""
        circuit = self.design(goal, 1, 0)
        tried = hosts(goal.level, distance, goal.k, goal.is_alternating, rival)

        def grown(chosen: list[Host], share: float) -> list[ColumnCode]:
            starts = [self._rng.getrandbits(64) for _ in chosen]

            def grow(index: int, stop: np.ndarray) -> ColumnCode | None:
                each = share * seconds / len(chosen)
                return grown_code(chosen[index], circuit, goal.level, each, starts[index], stop)

            return list(filter(None, self._workers.run(grow, len(chosen), share * seconds)))

        found = grown(tried, FIRST_GROWTH_SHARE)
        shortest = min([rival, *(code.length for code in found)])
        # Each row but the last takes about half a dimension for each check; favour what is left.
        shorter = [host for host in tried if host.length < shortest]
        shorter.sort(key=lambda host: (goal.k - 1) * len(host.checks) - 2 * len(host.room))
        again = shorter[:RETRIED_HOSTS]
        # More codes on the best hosts give the walk, and any stage, other places to start from.
        again += [host for host in tried if host.length == shortest][:1] * GROWTH_REPEATS
        if goal.exact:  # most codes are misfits, so even the hosts that gave one are tried again
            again += tried[:RETRIED_EXACT_HOSTS]
        return found + grown(again, 1 - FIRST_GROWTH_SHARE)
