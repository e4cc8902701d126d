"""Links: gates from a CSS source to a block of any code that together are a logical CNOT.

Qubit i of a CSS target is flipped by the parity of some source qubits, its *representative*. On
C1 that parity is a linear function, which is written as the word of its values on the
generators. The gates are a logical CNOT when the functions sum to zero on each Z-stabilizer of
the target, and to the source's logical on each of its Z-logicals. Layers give such functions.

Links are tried in this order, and the caller keeps the cheapest that checks can protect.

1. Backtracking for disjoint representatives of weight 1, then 2, then 3.
2. Functions that take few values, from one light Z-logical of the source.
3. The functions that layers give, if there are layers.
4. A fan, in which the source's logical controls a logical X. This alone serves any code.
"""

from __future__ import annotations

import functools
import itertools
import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, canonical_form
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.encoders import is_plain_css
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.verified.checks import light_words
from sage_divcodes.factories.verified.export import letters
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time

NODES = 300  # of one backtracking search
RESTARTS = (200, 30, 10)  # of that search, for representatives of weight up to 1, 2 and 3
TRIES = 4  # of each kind of link
LISTED_WEIGHT = 4  # up to which every representative of a function is listed
ANY_WEIGHT = LISTED_WEIGHT + 1  # as a limit on the weight, this lets in a light one of any weight
WORDS_FOR_EACH_QUBIT = 4  # light stabilizers of the target that a search may use
MOST_LIGHT_LOGICALS = 1 << 14
PAIR_BYTES = 200  # to store the sum of two columns


class Representatives:
    """Finds light sets of source qubits whose parity is a given function."""

    def __init__(self, source: Tower, rng: random.Random) -> None:
        check_budget("the search for a link", memory=PAIR_BYTES * math.comb(source.length, 2))
        self._source, self._rng = source, rng
        self._of_weight = functools.lru_cache(maxsize=None)(self._listed)
        self.singles: dict[int, list[int]] = defaultdict(list)
        self._pairs: dict[int, list[int]] = defaultdict(list)
        columns = [(column, 1 << q) for q, column in enumerate(source.columns)]
        for column, word in columns:
            self.singles[column].append(word)
        for (first, a), (second, b) in itertools.combinations(columns, 2):
            self._pairs[first ^ second].append(a | b)
        self.reached = {0, *self.singles}, {0, *self.singles, *self._pairs}

    def _listed(self, function: int, weight: int) -> list[int]:
        if weight <= 2:
            return ({0: [0]}, self.singles, self._pairs)[weight].get(function, [])
        return [
            a | b
            for value, words in (self.singles if weight == 3 else self._pairs).items()
            for b in self._pairs.get(function ^ value, ())
            for a in words
            if not a & b
        ]

    def lightest(self, function: int, used: int, most: int) -> int | None:
        """Return a set that avoids ``used``: a lightest up to weight 4, and else a light one."""
        check_time()
        for weight in range(min(most, LISTED_WEIGHT) + 1):
            if found := [word for word in self._of_weight(function, weight) if not word & used]:
                return self._rng.choice(found)
        free = gf2.support(gf2.ones(self._source.length) & ~used)
        found = []
        for _ in range(4 * TRIES if most > LISTED_WEIGHT else 0):
            self._rng.shuffle(free)
            columns = [self._source.columns[q] for q in free]
            chosen = gf2.express(columns, function, len(self._source.generators))
            if chosen is None:
                return None
            found.append(gf2.from_support(free[i] for i in gf2.support(chosen)))
        return min(found, key=int.bit_count, default=None)


class Equation(NamedTuple):
    """The function of ``qubit`` is ``constant`` plus those of the qubits in ``others``."""

    qubit: int
    others: int
    constant: int


class Level(NamedTuple):
    """A qubit whose function is ``free``, or -1 at the start, and the equations that it closes."""

    free: int
    closed: list[Equation]


def _levels(source: Tower, target: Tower, light: Sequence[int], rng: random.Random) -> list[Level]:
    """Order the target's qubits so that its ``light`` Z operators are closed early."""
    n, first = target.length, len(source.stabilizers)
    order: list[int] = []
    while len(order) < n:
        rest = gf2.ones(n) & ~gf2.from_support(order)
        left = [word & rest for word in rng.sample(light, len(light)) if word & rest]
        order += gf2.support(min(left or [rest], key=int.bit_count))
    order.reverse()  # a pivot is the lowest bit of its row, and must be the last to be chosen
    rows = gf2.select_columns(target.checks + target.z_logicals, n, order)
    constants = [0] * len(target.checks) + [1 << first + j for j in range(len(target.logicals))]
    basis = gf2.Basis((row | constant << n for row, constant in zip(rows, constants)), n)
    levels = [Level(-1, [])]
    for place, qubit in reversed(list(enumerate(order))):
        if row := basis.rows.get(place):
            others = gf2.from_support(order[i] for i in gf2.support(row & gf2.ones(n))[1:])
            levels[-1].closed.append(Equation(qubit, others, row >> n))
        else:
            levels.append(Level(qubit, []))
    return levels


def _searched(
    source: Tower, levels: Sequence[Level], finder: Representatives, most: int, rng: random.Random
) -> list[int] | None:
    """Backtrack for disjoint representatives: of weight 1 if free, and up to ``most`` if forced."""
    size = sum(1 + len(closed) for _, closed in levels) - 1
    functions, words, nodes = [0] * (size + 1), [0] * size, 0
    options, soft = [0, *finder.singles], gf2.ones(len(source.stabilizers))

    def extend(depth: int, used: int) -> bool:
        nonlocal nodes
        if depth == len(levels):
            return True
        free, closed = levels[depth]
        functions[free] = 0
        choices = options if depth else [0]
        nodes += 1
        sums = [e.constant ^ gf2.combine(functions, e.others) for e in closed]
        if most <= 2:
            reached = finder.reached[most - 1]
            for equation, rest in zip(closed if depth else (), sums):
                if equation.others >> free & 1:
                    choices = [choice for choice in choices if choice ^ rest in reached]
        for choice in rng.sample(choices, len(choices)):
            wanted = [(free, choice, 1)] if depth else []
            for equation, rest in zip(closed, sums):
                uses_choice = depth and equation.others >> free & 1
                wanted.append((equation.qubit, rest ^ choice if uses_choice else rest, most))
            taken = used
            if most > 2:  # such a choice was not screened above, and is dear to try
                nodes += 1
            for qubit, function, weight in wanted:
                # Z on a qubit whose function is a bare logical would return unseen to the source.
                bare = function and not function & soft
                if bare or (word := finder.lightest(function, taken, weight)) is None:
                    break
                functions[qubit], words[qubit], taken = function, word, taken | word
            else:
                if extend(depth + 1, taken):
                    return True
            if nodes > NODES:
                break
        return False

    return words if extend(0, 0) else None


def _realized(functions: Sequence[int], finder: Representatives, rng: random.Random) -> list[int]:
    """Return a representative of each function, disjoint from the others while there is room."""
    words, used = [0] * len(functions), 0
    for index in rng.sample(range(len(functions)), len(functions)):
        word = finder.lightest(functions[index], used, ANY_WEIGHT)
        if word is None:
            word, used = finder.lightest(functions[index], 0, ANY_WEIGHT) or 0, 0
        words[index], used = word, used | word
    return words


def _covering(
    source: Tower, target: Tower, finder: Representatives, rng: random.Random
) -> list[int]:
    """Return functions that take few values: sums of the qubits of a light Z-logical.

    The source's logical controls a light X-logical of the target. So that it is nowhere bare,
    single qubits of that Z-logical control X-stabilizers that cover the X-logical.
    """
    functions = [0] * target.length
    light = light_words(
        target.stabilizers, target.length, rng, WORDS_FOR_EACH_QUBIT * target.length
    )
    for index, row in enumerate(target.logicals):
        logical = 1 << len(source.stabilizers) + index
        line = [
            source.columns[q] for q in gf2.support(finder.lightest(logical, 0, ANY_WEIGHT) or 0)
        ]
        left = gf2.lighten([row], rng.sample(light, len(light)))[0]
        terms = [(left, logical)]
        for column in itertools.cycle(rng.sample(line, len(line))):
            if not (useful := [word for word in rng.sample(light, len(light)) if word & left]):
                break
            word = max(useful, key=lambda word: (word & left).bit_count() / word.bit_count())
            left, terms = left & ~word, [*terms, (word, column)]
        for word, function in terms:
            for qubit in gf2.support(word):
                functions[qubit] ^= function
    return functions


def _gates(pairs: Sequence[tuple[str, int]], words: Sequence[int]) -> list[Step]:
    return [
        Step(f"C{letter}", (control, qubit))
        for (letter, qubit), word in zip(pairs, words)
        for control in gf2.support(word)
    ]


def _fanned(
    source: Tower, target: Presentation, finder: Representatives, rng: random.Random
) -> list[Step]:
    """Control each letter of the target's logical X by a Z-logical of the source of its own."""
    n, m, steps = source.length, target.tower.length, []
    rows = [p.x | p.z << m for p in target.generators]
    for index, logical in enumerate(target.x_logicals):
        light = light_words([logical.x | logical.z << m, *rows], m, rng, MOST_LIGHT_LOGICALS)
        z = target.z_logicals[index]
        operators = (Pauli(word & gf2.ones(m), word >> m) for word in light)
        paulis = [p for p in operators if not p.commutes(z)]
        weights = [(p.x | p.z).bit_count() for p in paulis]
        chosen = rng.choice([p for p, weight in zip(paulis, weights) if weight == weights[0]])
        pairs = letters(chosen, range(n, n + m))
        function = 1 << len(source.stabilizers) + index
        gates = _gates(pairs, _realized([function] * len(pairs), finder, rng))
        steps += rng.sample(gates, len(gates))
        if canonical_form(target.generators, [chosen.times(logical)], m)[-1].sign:
            steps += [
                Step("Z", (q,)) for q in gf2.support(finder.lightest(function, 0, ANY_WEIGHT) or 0)
            ]
    return steps


def links(
    source: Tower, target: Presentation, layered: Sequence[int], rng: random.Random
) -> Iterator[list[Step]]:
    """Yield links to a target that lies just above the source, the most promising first.

    ``layered`` is a Z-logical of the outer code for each inner qubit, if there are layers.
    """
    n, finder = source.length, Representatives(source, rng)
    pairs = [("X", n + qubit) for qubit in range(target.tower.length)]

    def shuffled(words: Sequence[int]) -> Iterator[list[Step]]:
        gates = _gates(pairs, words)
        for _ in range(TRIES if len(gates) > sum(map(bool, words)) else 1):
            yield rng.sample(gates, len(gates))

    if is_plain_css(target):
        tower = target.tower
        light = light_words(tower.checks, tower.length, rng, WORDS_FOR_EACH_QUBIT * tower.length)
        light += [gf2.lighten([row], light)[0] for row in tower.z_logicals]
        least = math.inf
        for most, restarts in enumerate(RESTARTS, 1):
            if least < most - 1:
                break
            orders = (_levels(source, tower, light, rng) for _ in range(restarts))
            tries = (_searched(source, levels, finder, most, rng) for levels in orders)
            for words in itertools.islice(filter(None, tries), TRIES):
                yield from shuffled(words)
                least = min(least, most)
                if most == 1 and all(words):
                    return
        for _ in range(2 * TRIES):
            yield from shuffled(_realized(_covering(source, tower, finder, rng), finder, rng))
        functions = [gf2.syndrome(source.generators, word) for word in layered]
        for _ in range(TRIES if layered else 0):
            yield from shuffled(_realized(functions, finder, rng))
    for _ in range(2 * TRIES):
        yield _fanned(source, target, finder, rng)
