"""Light logicals of a cyclic code, sought among the words that a symmetry fixes.

A long cyclic code has too many words for a random walk to meet a lightest one. But one of those is
often constant on the orbits of a symmetry, and such words make a far smaller code. Augot and
Sendrier found the distances of BCH codes in this way, from the words that doubling fixes.

The blocks that are tried are the orbits of a power of doubling, of a shift, and of both. At length
2^m - 1 the positions are the nonzero elements of a field, and the cosets of a subspace serve too.
Any blocks give a subcode, so nothing rests on their being orbits.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance.problem import BinaryProblem, Problem
from sage_divcodes.analysis.distance.witness import Walk
from sage_divcodes.analysis.symmetry.graphs import orbits
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic

SUBSPACES = 2  # random ones of each dimension, beside the subfield
Blocks = list[int]  # each block is the word of its positions


def _proper_divisors(number: int) -> list[int]:
    return [divisor for divisor in range(1, number) if number % divisor == 0]


def _orbit_blocks(length: int) -> Iterator[Blocks]:
    degree = len(cyclic.coset(length, 1))
    for step in [*_proper_divisors(length)[1:], length]:
        shift = [(i + step) % length for i in range(length)]
        for doublings in [*_proper_divisors(degree), degree]:
            scaling = [(i << doublings) % length for i in range(length)]
            if (step, doublings) != (length, degree):
                yield [gf2.from_support(orbit) for orbit in orbits([shift, scaling], length)]


def _subspace_blocks(length: int, multiplier: int) -> Iterator[Blocks]:
    powers, m, rng = cyclic.root_powers(length), length.bit_length(), random.Random(0)
    elements = [powers[i * multiplier % length] for i in range(length)]
    for dimension in range(1, m):
        spans = [rng.sample(powers, dimension) for _ in range(SUBSPACES)]
        if m % dimension == 0:
            spans.append(list(powers[:: length // gf2.ones(dimension)]))
        for subspace in map(gf2.Basis, spans):
            cosets: dict[int, int] = {}
            for position, element in enumerate(elements):
                leader = subspace.reduce(element)
                cosets[leader] = cosets.get(leader, 0) | 1 << position
            yield list(cosets.values())


def cyclic_blocks(length: int, multiplier: int) -> list[Blocks]:
    """Return ways to part the positions, the coarsest first. Position i is α^(i multiplier)."""
    found = list(_orbit_blocks(length))
    if length & (length + 1) == 0:
        found += _subspace_blocks(length, multiplier)
    return sorted(found, key=len)


def translates(word: int, length: int, multiplier: int) -> Iterator[int]:
    """Yield the translates of an even word of length 2^m - 1 that lose a position to the point 0.

    An extended BCH code holds the translates of its words (Kasami, Lin and Peterson).
    """
    powers = cyclic.root_powers(length)
    position_of = {powers[i * multiplier % length]: i for i in range(length)}
    elements = [powers[i * multiplier % length] for i in gf2.support(word)]
    for origin in elements:
        yield gf2.from_support(position_of[x ^ origin] for x in elements if x != origin)


def lightest_on_blocks(
    problem: Problem, blocks: Sequence[int], seconds: float, goal: int, seed: int
) -> int:
    """Return the lightest logical that is a union of blocks and turns up in the time, or 0."""
    n = problem.length
    columns = gf2.transpose(blocks, n)
    equations = [gf2.combine(columns, check) for check in problem.checks()]
    selections = gf2.kernel(equations, len(blocks))
    words = [gf2.combine(blocks, selection) for selection in selections]
    # With the detected pattern in the low bits, elimination parts logicals from trivial words.
    detectors, k = problem.detectors(), problem.dimension
    rows = gf2.Basis(gf2.syndrome(detectors, word) | word << k for word in words)
    logicals = tuple(row >> k for row in rows if row & gf2.ones(k))
    trivial = tuple(row >> k for row in rows if not row & gf2.ones(k))
    if not logicals:
        return 0
    lightest = min(logicals, key=int.bit_count)
    walk = Walk(BinaryProblem.of(Tower(n, trivial, logicals), "X"), seed)
    return walk.run(seconds, goal, lightest.bit_count(), math.inf) or lightest
