"""Guess which point of GF(2)^m each qubit stands for, in a tower of length 2^m or 2^m - 1.

A guess is only ever used to order the qubits for a bound that holds in every order. So a wrong
guess costs time, and never gives a wrong answer.

Shuffled Reed-Muller codes give their points back by the method of Chizhov and Borodin. The Schur
product of RM(a, m) and RM(b, m) is RM(a + b, m), and the dual of RM(a, m) is RM(m - 1 - a, m). So
Euclid's algorithm runs on the orders that are at hand. If it ends at RM(1, m), the columns of that
code are the points. If it ends at order 2 or 3, a step after Minder and Shokrollahi goes lower.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words
from sage_divcodes.analysis.distance.problem import BinaryProblem
from sage_divcodes.analysis.distance.witness import Walk
from sage_divcodes.analysis.tower import Tower

FACTORS = 128  # random words of each code, whose products stand for the Schur product
SPARE_PRODUCTS = 64  # past the dimension that is expected
FLAT_SEARCH_SECONDS = 0.25  # of walking, for one lightest word of a Reed-Muller code


def with_parity(rows: Sequence[int], length: int) -> list[int]:
    """Return the rows with a parity bit after their last position."""
    return [row | (row.bit_count() & 1) << length for row in rows]


def natural_points(m: int, code: Sequence[int], length: int) -> list[int]:
    """Return the points in order. For 2^m - 1 qubits, they are moved so that 0 is the one left out.

    The place of the gap shows in the word x_0, which alternates everywhere else.
    """
    if length == 1 << m:
        return list(range(length))
    basis = gf2.Basis([gf2.ones(length), *code])
    residue, gap = basis.reduce(coordinate_words(m)[0] >> 1), 0
    while residue and gap < length:
        residue ^= basis.reduce(1 << gap)
        gap += 1
    gap = 0 if residue else gap
    return [point ^ gap for point in range(1 << m) if point != gap]


def _dimension(order: int, m: int) -> int:
    return sum(math.comb(m, degree) for degree in range(order + 1))


def _product(first: Sequence[int], second: Sequence[int], most: int) -> list[int]:
    """Return a basis of random products, which very likely span a Schur product of this size."""
    rng = random.Random(0)
    lefts, rights = (
        [gf2.combine(rows, rng.getrandbits(len(rows))) for _ in range(FACTORS)]
        for rows in (first, second)
    )
    pairs = rng.sample(list(itertools.product(lefts, rights)), most + SPARE_PRODUCTS)
    return list(gf2.Basis(left & right for left, right in pairs))


def _lowest_order(m: int, known: dict[int, Sequence[int]]) -> tuple[int, Sequence[int]] | None:
    """Run Euclid's algorithm on codes by their order, or give up if they do not act as such."""
    while True:
        least = min(known)
        rests = [order for order in known if order % least]
        if not rests:
            return least, known[least]
        # Multiplying the dual raises its order, and so lowers that of the code.
        dual_order = m - 1 - min(rests)
        dual = known[dual_order]
        while m - 1 - dual_order > least:
            dual_order += least
            dual = _product(dual, known[least], _dimension(dual_order, m))
            if len(dual) != _dimension(dual_order, m):
                return None
        known[dual_order] = dual
        known[m - 1 - dual_order] = gf2.kernel(dual, 1 << m)


def _parallel_flats(m: int, order: int, code: Sequence[int], flat: int) -> list[int]:
    """Return the other cosets of the flat that is a lightest word of RM(order, m).

    Take the words that vanish on the flat. Their Schur power of this order is a direct sum, with
    one part on each coset, provided that m > order^2.
    """
    length = 1 << m
    tagged = gf2.Basis(row & flat | row << length for row in code)
    vanishing = power = [row >> length for row in tagged if not row & flat]
    for _ in range(order - 1):
        power = _product(power, vanishing, length)
    parts: list[int] = []
    for row in power:  # in echelon form, so each row lies in one part
        apart = [part for part in parts if not part & row]
        parts = [*apart, row | sum(part for part in parts if part & row)]
    return parts


def _random_flat(code: Sequence[int], length: int, size: int, seed: int) -> int:
    """Return a word of this weight, or 0. A new order of the positions leads to a new word."""
    order = random.Random(seed).sample(range(length), length)
    shuffled = Tower(length, (), tuple(gf2.select_columns(code, length, order)))
    walk = Walk(BinaryProblem.of(shuffled, "X"), seed)
    word = walk.run(FLAT_SEARCH_SECONDS, size, size + 1, math.inf)
    return gf2.from_support(order[position] for position in gf2.support(word))


def _next_order(m: int, order: int, code: Sequence[int]) -> list[int] | None:
    """Return RM(order - 1, m), which the unions of two parallel flats span."""
    length, size = 1 << m, 1 << (m - order)
    wanted, found = _dimension(order - 1, m), gf2.Basis()
    for seed in range(2 * wanted):
        flat = _random_flat(code, length, size, seed)
        others = _parallel_flats(m, order, code, flat) if flat else []
        if {other.bit_count() for other in others} != {size}:
            return None
        for other in others:
            found.add(flat | other)
        if len(found) >= wanted:
            break
    return list(found) if len(found) == wanted else None


def _affine_functions(m: int, codes: Sequence[Sequence[int]]) -> Sequence[int] | None:
    """Return what seems to be RM(1, m), from codes that may be Reed-Muller codes."""
    orders = {_dimension(order, m): order for order in range(1, m - 1)}
    known: dict[int, Sequence[int]] = {}
    for rows in codes:
        if order := orders.get(len(rows)):
            known[order], known[m - 1 - order] = rows, gf2.kernel(rows, 1 << m)
    while known and (lowest := _lowest_order(m, known)):
        order, code = lowest
        if order == 1:
            return code
        lower = _next_order(m, order, code) if m > order**2 else None
        if lower is None:
            break
        known[order - 1], known[m - order] = lower, gf2.kernel(lower, 1 << m)
    return None


def recovered_points(m: int, codes: Sequence[Sequence[int]], length: int) -> list[int] | None:
    """Return the point of each qubit, if the codes are shuffled Reed-Muller codes.

    For 2^m - 1 qubits the codes may be punctured or shortened, and 0 is the point left out.
    """
    size = 1 << m

    def whole_codes() -> Iterator[list[int]]:
        for rows in codes:
            extended = rows if length == size else with_parity(rows, length)
            yield gf2.independent([gf2.ones(size), *extended])

    affine = _affine_functions(m, list(whole_codes()))
    if affine is None:
        return None
    last = 1 << (size - 1)
    linear = gf2.independent(row ^ gf2.ones(size) if row & last else row for row in affine)
    points = gf2.transpose(linear, size)
    return points[:length] if sorted(points) == list(range(size)) else None
