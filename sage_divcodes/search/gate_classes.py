"""Which logical gate the rotation by 1/2^l on every qubit induces, up to a lower level.

The term on a set S of generators is the weight of their product, modulo 2^(l + 1 - |S|). Gates
of level l - 1 supply every even weight, so the odd ones decide the class.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import Product, Products
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.overlaps import disjoint_blocks
from sage_divcodes.search.records import CCZ, CS, EACH, OTHER, PARITY, SQRT_T


class GateClass(NamedTuple):
    """The class, and whether every power of the uniform rotation needs a correction to give it."""

    gate: str
    needs_correction: bool


def _terms(
    rows: Sequence[int], firsts: range, length: int, level: int, distinct: bool
) -> Iterator[tuple[int, int]]:
    """Yield the degree and weight of each nonzero term whose first row is among ``firsts``."""
    products = Products(rows, length, "the class of the logical gate")
    current: Iterable[Product] = products.singles(firsts)
    for degree in range(1, level + 1):
        if degree < level:
            current = products.keep(current, distinct=distinct)
        for _, word in current:
            if weight := word.bit_count() % (2 << level - degree):
                yield degree, weight
        if degree < level:
            current = products.extend(list(current))


def _blindness(inner: Sequence[int], outer: Sequence[int], length: int, level: int) -> bool | None:
    """Return whether the gate needs a correction to be blind to ``inner``; None if none will do."""
    inner = gf2.lighten(inner)
    rows, needed = [*inner, *gf2.lighten(outer, inner)], False
    for _, weight in _terms(rows, range(len(inner)), length, level, True):
        if weight % 2:
            return None
        needed = True
    return needed


def _is_inexact(tower: Tower, gate: str) -> bool:
    """Return whether a gate on blocks needs a correction, which single rows and pairs decide."""
    rows = tower.generators
    weights = {(1, row.bit_count() % 8) for row in rows}
    weights |= {(2, (a & b).bit_count() % 4) for a, b in itertools.combinations(rows, 2)}
    # The odd ones are the gate's own, and one power of T must serve them all.
    return sum(weight > 0 for _, weight in weights) > (gate != CCZ)


def gate_class(tower: Tower, level: int, blocks: bool = False) -> GateClass | None:
    """Classify a tower in its own logical basis. One logical qubit counts as T on each.

    Return ``None`` when no correction preserves the code, or the logical gate has a lower level.
    With ``blocks``, CCZ and CS on consecutive blocks of logical qubits are classes of their own.
    """
    n, logicals = tower.length, tower.logicals
    if level == 3 and (gate := disjoint_blocks(tower)) and (blocks or gate == EACH):
        return GateClass(gate, _is_inexact(tower, gate))
    all_odd = all(row.bit_count() & 1 for row in logicals)
    if all_odd and len(logicals) > 1:
        even = [*tower.stabilizers, *(row ^ logicals[0] for row in logicals[1:])]
        if (needed := _blindness(even, logicals[:1], n, level)) is not None:
            return GateClass(PARITY, needed)
    if not logicals or (needed := _blindness(tower.stabilizers, logicals, n, level)) is None:
        return None
    terms = set(_terms(logicals, range(len(logicals)), n, level, False))
    odd_degrees = {degree for degree, weight in terms if weight % 2}
    if all_odd and odd_degrees == {1}:
        return GateClass(EACH, needed or len(terms) > 1)
    return GateClass(OTHER, needed) if odd_degrees else None


def turn(tower: Tower, gate: str, level: int) -> int:
    """Return the power of the rotation that gives the gate of the class, and not its inverse."""
    modulus, first = 2**level, tower.logicals[0]
    if gate == CS:
        return -(first & tower.logicals[1]).bit_count() % 4
    return pow(first.bit_count(), -1, modulus) if gate in (EACH, PARITY, SQRT_T) else 1
