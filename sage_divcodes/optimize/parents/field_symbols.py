"""Writing a symbol of GF(2^m) in bits, so that triple overlaps sum to Tr(abc(a + b + c)).

A symbol is the word of its coefficients, modulo an irreducible polynomial that is given likewise.
Stored recipes depend on the choices made here.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import F2, GF, PolynomialRing
from sage_divcodes.algebra.types import RingElement
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.congruences import orthogonal_part
from sage_divcodes.optimize.overlaps import PATTERNS, wanted_sets
from sage_divcodes.optimize.random_order import RandomOrder

INFORMATION_SETS = 100


def as_bits(symbol: RingElement) -> int:
    """Return the word of an element of a Sage field of characteristic 2."""
    return gf2.from_support(map(int, symbol.polynomial().exponents()))


def lightest_solution(rows: Sequence[int], values: int, length: int) -> int:
    """Return a light word with this syndrome, by Lee and Brickell's information-set decoding."""
    rng, best = random.Random(0), gf2.ones(length + 1)
    for _ in range(INFORMATION_SETS):
        order = RandomOrder(length, rng)
        moved = order.moved(rows)
        word = gf2.solve(moved, values, length)
        assert word is not None
        steps = itertools.combinations([0, 0, *gf2.kernel(moved, length)], 2)
        word = min((word ^ a ^ b for a, b in steps), key=int.bit_count)
        best = min(best, *order.restored([word]), key=int.bit_count)
    return best


@functools.cache
def inner_map(modulus: int) -> tuple[tuple[int, ...], int]:
    """Return the words of 1, x, ..., x^(m-1), and their length, which is as short as was found.

    Each nonzero linear functional is an unknown, which says whether it is a column. Each set of
    at most three basis elements gives one equation.
    """
    m = modulus.bit_length() - 1
    if m == 1:
        return (1,), 1
    polynomial = PolynomialRing(F2, "x")([modulus >> i & 1 for i in range(m + 1)])
    x, size = GF(2**m, "a", modulus=polynomial).gen(), 2**m - 1
    digits, values = gf2.transpose(range(1, size + 1), m), 0
    rows: list[int] = []
    for i, j, k in itertools.combinations_with_replacement(range(m), 3):
        if i == j or j != k:
            values |= int((x ** (i + j + k) * (x**i + x**j + x**k)).trace()) << len(rows)
            rows.append(digits[i] & digits[j] & digits[k])
    chosen = gf2.support(lightest_solution(rows, values, size))
    return tuple(gf2.select_columns(digits, size, chosen)), len(chosen)


def packed_blocks(space: Sequence[int], gate: str) -> list[int]:
    """Return the rows of as many blocks as a small space holds, by trying every choice."""
    size, words = PATTERNS[gate][0], gf2.span(space)[1:]
    wanted = wanted_sets(gate, len(space) + size)

    def fits(word: int, rows: list[int], first: int) -> bool:
        """Check the overlaps with the pairs whose later row is number ``first`` or more."""
        place = len(rows)
        return all(
            gf2.dot(word, rows[i] & rows[j]) == (tuple(sorted({i, j, place})) in wanted)
            for j in range(first, place)
            for i in range(j + 1)
        )

    # The rows of CCZ gates are orthogonal to one another, and the others have a regular form.
    rank = len(space) - len(orthogonal_part(space, space))
    most = len(space) - (rank + 1) // 2 if gate == "CCZ" else rank

    def extend(rows: list[int], candidates: list[int]) -> list[int]:
        """Words rise within a block, and so do the first words of the blocks."""
        start = len(rows) - len(rows) % size
        if start == len(rows) and rows:  # what is left must ignore the block that is complete
            candidates = [word for word in candidates if fits(word, rows, start - size)]
        best, reach = rows[:start], min(most, start + gf2.rank(rows[start:] + candidates))
        for index, word in enumerate(candidates):
            if len(best) + size > reach:
                break
            if start == len(rows):
                best = max(best, extend([*rows, word], candidates[index + 1 :]), key=len)
            elif word > rows[-1] and fits(word, rows, start):
                best = max(best, extend([*rows, word], candidates), key=len)
        return best

    return extend([], sorted(word for word in words if word.bit_count() % 2 == (gate == "T")))


@functools.cache
def output_set(modulus: int, gate: str) -> tuple[int, ...]:
    """Return as many symbols as there can be whose words overlap as blocks of the gate do."""
    words, length = inner_map(modulus)
    return tuple(gf2.express(words, row, length) or 0 for row in packed_blocks(words, gate))


def concatenated_tower(
    rows: Sequence[Sequence[int]], punctures: int, modulus: int, gate: str
) -> Tower:
    """Return the binary code of an outer code whose first rows were the identity on the punctures.

    ``rows`` lack those columns, and hold symbols.
    """
    (words, size), m = inner_map(modulus), modulus.bit_length() - 1
    image, step = gf2.span(words), [s << 1 ^ modulus * (s >> m - 1) for s in range(1 << m)]

    def multiples(row: Sequence[int]) -> list[int]:
        """Return the words of the row times 1, x, ..., x^(m-1)."""
        found = []
        for _ in range(m):
            found.append(sum(image[symbol] << size * i for i, symbol in enumerate(row)))
            row = [step[symbol] for symbol in row]
        return found

    spans = [multiples(row) for row in rows]
    outputs = output_set(modulus, gate) if punctures else ()
    logicals = [gf2.combine(span, u) for span in spans[:punctures] for u in outputs]
    checks = [word for span in spans[punctures:] for word in span]
    return Tower(size * len(rows[0]), tuple(checks), tuple(logicals))
