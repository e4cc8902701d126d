"""Search by contraction, from the codes that any method has found so far.

A puncture or a plain contraction leaves n - k - 2r as it was, for r X-stabilizers, and a walk
ends at an r that depends on little but n and d. So that number, which adds over direct sums,
tells beforehand which start will end shortest.
"""

from __future__ import annotations

import contextlib
import functools
import itertools
import json
import math
import random
from collections.abc import Iterator, Sequence
from typing import Any

from sage_divcodes.optimize.completion.from_above import widened
from sage_divcodes.optimize.puncturing.contraction import proved_contraction
from sage_divcodes.optimize.puncturing.quotients import (
    DISTANCES,
    LONGEST,
    Quotient,
    move_seconds,
    walk,
)
from sage_divcodes.search.methods.task import Candidate, Known, SearchMethod, Task, aims
from sage_divcodes.search.recipes import build_tower, completion_recipe, recipe
from sage_divcodes.search.records import CCZ, CS, EACH, PARITY
from sage_divcodes.search.settings import SearchSettings
from sage_divcodes.search.stock import Stock

SLOWEST_MOVE = 3  # times the effort
OVERSHOOT = 1.25  # of the longest length, by a sum that has yet to be contracted
TASKS = 4  # for each distance and class, in each wave

MOST_RESTORED = 12  # outputs given up by a summand; a code alone may give up any number
SHARES = (2, 3, 4)  # of the starts with too few outputs, with enough, and of two codes
SPARE = 2  # of distance; a start that has more is far too long
FAR = 40  # in excess
TRIES = (200, 2000, 20000, 2**30)  # pairs tested for a move: many quick steps, or a few deep ones


@functools.lru_cache(maxsize=4096)
def _checks(text: str) -> int:
    return len(Stock.of(json.loads(text)).tower().stabilizers)


def _excess(code: Known) -> int:
    return code.length - code.dimension - 2 * _checks(json.dumps(code.recipe))


def _starts(pool: Sequence[Known], k: int, distance: int) -> list[list[tuple[int, list[Known]]]]:
    """List, each with its excess, the codes with too few outputs, with enough, and the pairs."""
    fewer, enough, sums = [], [], []
    scored = [(_excess(code), code) for code in pool if 0 <= code.distance - distance <= SPARE]
    by_dimension: dict[int, list[tuple[int, Known]]] = {}
    for excess, code in scored:
        by_dimension.setdefault(code.dimension, []).append((excess, code))
        spare = code.distance - distance  # which leaves room for more punctures
        if k <= code.dimension:
            enough.append((excess, [code]))
        elif k <= code.dimension + 1 + spare * (1 + code.dimension // 3):
            fewer.append((excess, [code]))
    for excess, code in scored:
        least = k - code.dimension
        most = min(least + MOST_RESTORED, code.dimension) if least > 0 else least - 1
        for dimension in range(least, most + 1):
            sums += [(excess + more, [code, b]) for more, b in by_dimension.get(dimension, ())]
    return [fewer, enough, sums]


def choose_start(pool: Sequence[Known], k: int, distance: int, rng: random.Random) -> list[Known]:
    """Pick a promising start for k outputs, or none if there is none.

    The excess misjudges punctures that fail and contractions that remove many pairs at once. So
    each kind of start has its turn, unless it is far behind, and its ranking is blurred.
    """
    kinds = _starts(pool, k, distance)
    least = [min((excess for excess, _ in kind), default=math.inf) for kind in kinds]
    shares = [share * (low <= min(least[1:]) + FAR < math.inf) for share, low in zip(SHARES, least)]
    (kind,) = rng.choices(kinds, shares) if any(shares) else kinds[:1]
    noise = rng.choice((1, 3, 8))
    return min(kind, key=lambda s: s[0] - noise * rng.expovariate(1), default=(0, []))[1]


def contracted(
    start: Sequence[Known], k: int, distance: int, effort: float, rng: random.Random
) -> Stock | None:
    """Set the codes side by side, bring them to k outputs, and shorten them."""
    parts = [Stock.of(code.recipe) for code in start]
    stock = parts[0].beside(parts[1]) if len(parts) > 1 else parts[0]
    if stock.size > LONGEST:
        return None
    points = stock.moves.points
    moves = Quotient(tuple(rng.sample(points, min(k, len(points)))), stock.moves.pairs)
    length = sum(code.length for code in start)
    # Enough for the first descent, which makes about one move for each spare X-stabilizer.
    checks = sum(_checks(json.dumps(code.recipe)) for code in start)
    spare = checks + len(points) - len(moves.points) - math.log2(math.comb(length, distance - 1))
    seconds = effort + (max(spare, 0) + 4) * move_seconds(length, distance)
    with contextlib.suppress(ValueError):  # a stored puncture that gave no output
        moves, _ = walk(
            stock.base(), moves, distance, k, seconds, rng.getrandbits(64), tries=rng.choice(TRIES)
        )
        return stock._replace(moves=moves)
    return None


def _outputs(task: Task, pool: Sequence[Known]) -> int:
    """Pick a number of outputs that is within reach, mostly for one of the lengths asked for."""
    shortest, longest = task.settings.lengths
    reach: dict[int, int] = {}
    for a, b in itertools.combinations_with_replacement([(0, 0), *(c[:2] for c in pool)], 2):
        if (length := a[0] + b[0]) <= OVERSHOOT * longest:
            reach[a[1] + b[1]] = min(length, reach.get(a[1] + b[1], length))
    most = max(reach)
    least = min((k for k, length in reach.items() if length >= shortest), default=most)
    return task.rng.randint(max(least, 1) if task.rng.random() < 0.7 else 1, most + 1)


def _each(task: Task, pool: list[Known], distance: int) -> Iterator[Candidate]:
    k = _outputs(task, pool)
    start = choose_start(pool, k, distance, task.rng)
    length = sum(code.length for code in start)
    if start and move_seconds(length, distance) <= SLOWEST_MOVE * max(task.effort, 1):
        stock = contracted(start, k, distance, task.effort, task.rng)
        if stock and stock.moves.points:
            yield Candidate(stock.recipe(), distance)


def fixed_logicals(
    start: Sequence[Known], distance: int, effort: float, rng: random.Random
) -> Iterator[Candidate]:
    """Contract a sum whose logicals are not punctures, and so stay as they are.

    A parity code has no X-stabilizer to spare, so it first hands some logicals back to C2.
    """
    source = start[0].recipe if len(start) == 1 else recipe("sum", codes=[c.recipe for c in start])
    tower = build_tower(source)
    if start[0].gate == PARITY and (count := rng.randint(0, min(len(tower.logicals) - 2, 8))):
        source = completion_recipe(source, [], 3, widened(tower, count, rng))
        tower = build_tower(source)
    if (move := move_seconds(tower.length, distance)) <= SLOWEST_MOVE * max(effort, 1):
        seconds = effort + move * len(tower.stabilizers) / 2
        moves = proved_contraction(tower, distance, seconds, rng.getrandbits(64))
        if pairs := [list(pair) for pair in moves.pairs]:
            yield Candidate(recipe("contracted", code=source, points=[], pairs=pairs), distance)


def _units(s: SearchSettings) -> Iterator[list[Any]]:
    wanted = [(EACH, distance) for distance in aims(s)]
    if s.gate in (None, PARITY, CCZ, CS):
        wanted += [(s.gate or PARITY, distance) for distance in s.distances]
    for gate, distance in wanted:
        if distance in DISTANCES:
            yield from [[gate, distance]] * (TASKS if gate == EACH else TASKS // 2)


def _codes(task: Task, gate: str, distance: int) -> Iterator[Candidate]:
    pool = task.codes(gate, distance)
    if gate == EACH:
        yield from _each(task, pool, distance) if pool else ()
    # Only codes that were not contracted, or recipes would grow deeper with every round.
    elif pool := [code for code in pool if code.recipe["construction"] != "contracted"]:
        start = task.rng.choices(pool, k=1 if gate == PARITY else task.rng.randint(1, 2))
        if sum(code.length for code in start) > OVERSHOOT * task.settings.lengths[1]:
            del start[1:]
        yield from fixed_logicals(start, distance, task.effort, task.rng)


CONTRACTION = SearchMethod(_units, _codes, fed=True)
