"""Logical rows grown on fixed checks, singly or in whole orbits of a symmetry of the checks.

Give each new block of logical rows a few extra columns, on which they overlap as their gate asks.
The task is then to enlarge a parent by a word with a given tail. The word must be orthogonal to
every product of two earlier rows, which is a linear condition.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.optimize.congruences import orthogonal_part
from sage_divcodes.optimize.overlaps import products
from sage_divcodes.optimize.triorthogonal.shifts import Shift, factors, random_shifts
from sage_divcodes.runtime.tasks import check_time

# The rows of one block on its extra columns, and the number of those columns.
TAILS = {"T": ((1,), 1), "CS": ((0b011, 0b110), 3), "CCZ": ((0x55, 0x66, 0x78), 7)}
LONGEST_ORBIT = 31
TRY_SECONDS, ENTRY_SECONDS = 5e-4, 7e-8  # for a try, and each entry of its space against each row
GUESSES = 200  # at a word whose images also overlap one another evenly


def solutions(
    space: Sequence[int], signs: Sequence[int], target: int
) -> tuple[int, list[int]] | None:
    """Solve within a space for a linear map, given by its ``signs`` on the basis.

    Return a word that maps to ``target`` and a basis of the kernel, or ``None``.
    """
    pivots: dict[int, tuple[int, int]] = {}
    kernel = []
    for sign, word in (*zip(signs, space), (target, 0)):
        while pivot := pivots.get(sign.bit_length()):
            sign, word = sign ^ pivot[0], word ^ pivot[1]
        if sign:
            pivots[sign.bit_length()] = sign, word
        else:
            kernel.append(word)
    return None if sign else (kernel.pop(), kernel)


class GrownRows(NamedTuple):
    """Checks, the logical rows so far, and the words, modulo checks, that may still join them."""

    length: int
    checks: tuple[int, ...]
    logicals: tuple[int, ...]
    free: list[int]

    @classmethod
    def start(cls, length: int, checks: Sequence[int], logicals: Sequence[int] = ()) -> GrownRows:
        """Return the state of rows that T on every qubit preserves."""
        radical = gf2.kernel(products([*checks, *logicals]), length)
        return cls(length, tuple(checks), tuple(logicals), gf2.independent(radical, checks))

    def reach(self, gate: str) -> int:
        """Return an upper bound on the number of logical rows in the end."""
        if gate == "CCZ":
            return len(self.logicals) + len(self.free)
        # The rows of T and of CS are independent under the dot product.
        return len(self.logicals) + len(self.free) - len(orthogonal_part(self.free, self.free))

    def with_rows(self, rows: Sequence[int]) -> GrownRows:
        """Return the state with more logical rows."""
        old = [*self.checks, *self.logicals]
        words = [row & other for i, row in enumerate(rows) for other in (*old, *rows[: i + 1])]
        free = orthogonal_part(self.free, words)
        return GrownRows(self.length, self.checks, (*self.logicals, *rows), free)

    def orbit_of_blocks(self, gate: str, shift: Shift, size: int, rng: random.Random) -> list[int]:
        """Return the rows of ``size`` blocks that the shift permutes in a cycle; none on failure.

        The orbit of a row spans a cyclic module. It is built up one irreducible factor of
        x^size - 1 at a time, so that few conditions are left to chance at each step.
        """
        n, (tails, width) = self.length, TAILS[gate]
        head, checks = gf2.ones(n), gf2.Basis(self.checks)
        whole = Shift(
            [*shift.images, *(n + (j + width) % (size * width) for j in range(size * width))]
        )
        old, rows = [*self.checks, *self.logicals], []
        new: list[int] = []
        words: list[int] = []  # the products that hold a new row

        for tail in tails:
            chain, word = rng.sample(factors(size), len(factors(size))), 0
            for step, factor in enumerate(chain):
                end = functools.reduce(lambda w, f: whole.times(f, w), chain[step + 1 :], tail << n)
                count = factor.bit_length() - 1
                signs = [
                    checks.reduce(whole.times(factor, row)) | gf2.syndrome(words, row) << n
                    for row in self.free
                ]
                # <w, w, v> = <w, v, v> is among these, which leaves the word's own parity.
                target = checks.reduce(word & head) | gf2.syndrome(words, end) << n
                if not (found := solutions(self.free, signs, target)):
                    return []
                for guess in _guesses(found[0] | end, found[1], rng):
                    images = whole.orbit(guess, count)
                    if _compatible(images, [*old, *new]):
                        break
                else:
                    return []
                word = guess
                for image in images:
                    new.append(image)
                    words += [image & other for other in (*old, *new)]
                words = list(dict.fromkeys(words))
            rows.append(whole.orbit(word, size))
        return [row & head for block in zip(*rows) for row in block]


def _guesses(word: int, kernel: Sequence[int], rng: random.Random) -> Iterator[int]:
    word ^= gf2.combine(kernel, rng.getrandbits(len(kernel)))
    yield word
    for _ in range(min(GUESSES, 2 * 2 ** len(kernel) - 2)):
        word ^= rng.choice(kernel)
        yield word


def _compatible(images: Sequence[int], rows: Sequence[int]) -> bool:
    """Return whether a word and its images overlap evenly with one another and with the rows."""
    first = images[0]
    if first.bit_count() & 1:
        return False
    others = [*rows, *images]
    for image in images[1:]:
        product = first & image
        if any((product & row).bit_count() & 1 for row in others):
            return False
    return True


def descent(
    state: GrownRows, gate: str, shift: Shift, rng: random.Random, beat: int
) -> Iterator[tuple[GrownRows, int, Shift]]:
    """Add orbits of blocks while any fits, and then go on with a power of the shift.

    Yield each state with its reach and a shift that keeps it. Give up once no more than ``beat``
    logical rows can be reached.
    """
    reach = state.reach(gate)
    while reach > max(beat, len(state.logicals)):
        sizes = [s for s in range(1, min(shift.order, LONGEST_ORBIT) + 1) if shift.order % s == 0]
        room = (reach - len(state.logicals)) // len(TAILS[gate][0])
        for size in sorted((s for s in sizes if s <= room), key=lambda s: -s * rng.random()):
            if rows := state.orbit_of_blocks(gate, shift, size, rng):
                state = state.with_rows(rows)
                yield state, (reach := state.reach(gate)), shift
                break
        else:
            if shift.order == 1:
                return
            shift = shift.power(rng.choice(sizes[1:] or [shift.order]))


def growths(
    start: GrownRows, gate: str, generators: Sequence[Sequence[int]], rng: random.Random
) -> Iterator[GrownRows]:
    """Yield the best growth so far after each try, without end.

    For each kind of shift and number of rows, the state with the most room is kept. Most tries go
    on from one of those that compare well with the others of as many rows.
    """
    best, shifts = start, random_shifts(generators, start.length, rng)
    kept: dict[int, dict[tuple[int, int], tuple[GrownRows, int, Shift]]] = {}
    kinds: dict[tuple[int, int], Shift] = {}
    while True:
        check_time()
        beat = len(best.logicals)
        levels = [[e for e in level.values() if e[1] > beat] for level in kept.values()]
        if (levels := [level for level in levels if level]) and rng.random() < 0.5:
            state, _, shift = max(rng.choices(rng.choice(levels), k=3), key=lambda entry: entry[1])
            if rng.random() < 0.5:
                shift = shift.power(rng.choice((2, 3, 5, 7)))
        else:  # every kind of shift gets its turn, however rare it is in the group
            shift = next(shifts)
            kinds[shift.order, len(shift.cycles)] = shift
            state, shift = start, rng.choice(list(kinds.values()))
        for entry in descent(state, gate, shift, rng, beat):
            state, reach, shift = entry
            level, kind = kept.setdefault(len(state.logicals), {}), (shift.order, len(shift.cycles))
            if kind not in level or reach >= level[kind][1]:
                level[kind] = entry
        best = max(best, state, key=lambda growth: len(growth.logicals))
        yield best


def best_growth(
    start: GrownRows,
    gate: str,
    generators: Sequence[Sequence[int]],
    tries: int,
    most: float,
    seed: int,
) -> GrownRows:
    """Return the best of some tries, stopping once there are ``most`` logical rows."""
    best, goal = start, min(most, start.reach(gate))
    for best in itertools.islice(growths(start, gate, generators, random.Random(seed)), tries):
        if len(best.logicals) >= goal:
            break
    return best


def estimate(start: GrownRows) -> float:
    """Return the estimated seconds of one try."""
    return TRY_SECONDS + ENTRY_SECONDS * len(start.free) * (start.length + 10) * (
        len(start.checks) + 20
    )
