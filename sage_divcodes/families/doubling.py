"""Doubling: two copies of a code lift its gate one level, beside a code that has that level."""

from __future__ import annotations

import functools
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.steps import signed_phase
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.doubly_even import ColorCode, QuadraticResidueCode
from sage_divcodes.families.pairs import CodeWithGate, is_pair, with_unit_gate
from sage_divcodes.families.punctured import Source, as_tower
from sage_divcodes.families.staged import InnerCode
from sage_divcodes.gates.diagonal import polynomial_of
from sage_divcodes.gates.named import MAX_LEVEL, transversal
from sage_divcodes.optimize.puncturing.local_search import punctured_tower

# The quadratic-residue length that serves each distance; the tests check that it does.
_RESIDUE_LENGTHS = {7: 23, 9: 47, 11: 47, 13: 79, 15: 79, 17: 103, 19: 103}
# The length of a shorter inner code, and a seed with which the search finds it at once.
_SEARCHED = {9: (41, 0), 13: (65, 16), 17: (89, 11)}


def doubled_tower(twice: Tower, base: Tower) -> Tower:
    """Return the doubling of two towers with one logical each; that of ``twice`` is all ones."""
    n, ones, tail = twice.length, gf2.ones(twice.length), base.logicals[0] << 2 * twice.length
    stabilizers = (
        *(row | row << n for row in twice.stabilizers),
        ones << n | tail,
        *(row << 2 * n for row in base.stabilizers),
    )
    logical = ones | ones << n | tail
    return Tower(as_length(2 * n + base.length), stabilizers, (logical,), base.shift << 2 * n)


def _component(source: Source) -> CSSCode:
    """Read the code to be taken twice, and give a classical code its logical."""
    tower = as_tower(source)
    ones = gf2.ones(tower.length)
    if not isinstance(source, CSSCode):
        if ones in gf2.Basis(tower.stabilizers):
            tower = punctured_tower(tower, [tower.length - 1])
            ones >>= 1
        else:
            tower = Tower(tower.length, tower.stabilizers, (ones,))
    if len(tower.logicals) != 1 or ones ^ tower.logicals[0] not in gf2.Basis(tower.stabilizers):
        raise ValueError("code must have one logical qubit, with X on every qubit as its logical X")
    if tower.shift:
        raise ValueError("code must have y = 0")
    return css_of(tower)


def _halved(code: CodeWithGate, level: int) -> list[Fraction]:
    """Return phases of level l that sum to 1/2^l, and whose doubles are a power of the gate."""
    terms = polynomial_of(code.gate).monomials()
    if any(len(qubits) > 1 or (phase * 2 ** (level - 1)) % 1 for qubits, phase in terms.items()):
        raise ValueError(f"the gate of code must be one-qubit gates of level at most {level - 1}")
    phases = [terms.get((qubit,), Fraction(0)) for qubit in range(code.code.length())]
    # Halving the phase nearest to zero turns S† into T†, and not into T^3.
    halves = [signed_phase(phase) / 2 for phase in phases]
    factor = pow(int(sum(halves) * 2**level), -1, 2**level)
    return [factor * half for half in halves]


def doubling(
    code: Source, base: CSSCode | CodeWithGate | None = None, *, level: int = 3
) -> CodeWithGate:
    """Return a code on two copies of ``code`` and one of ``base``, and a gate that induces T.

    The Z distance is the lesser of that of ``code`` and 2 more than that of ``base``. For several
    logical qubits, see ``check_stage``.

    INPUT:

    - ``code`` -- a code with one logical qubit, which S on every qubit rotates; or a pair of a code
      and another gate. It may be a classical doubly even code: of odd length, or holding all ones,
      when its last point is removed.
    - ``base`` -- a code with one logical qubit, which T on every qubit rotates; or a pair of a code
      and another gate. By default it is a bare qubit.
    - ``level`` -- at level l, read the phase ``1/2^(l-1)`` for S and ``1/2^l`` for T

    OUTPUT: a pair of a ``CSSCode`` and a ``DiagonalGate``

    EXAMPLES::

        >>> Q, U = qcodes.doubling(codes.GolayCode(GF(2)), qcodes.doubling_chain(5))
        >>> Q, Q.minimum_distance(), Q.logical_action(U)
        ([[95, 1, 7]] CSS code, 7, Diagonal gate on 1 qubit: T[0])
    """
    level = as_int(level, "the level", 2, MAX_LEVEL)
    read = (_component(code[0]), code[1]) if is_pair(code) else _component(code)
    twice = with_unit_gate(read, level - 1, "code")
    tail = with_unit_gate(css_of(Tower(1, (), (1,))) if base is None else base, level, "base")
    if tail.code.dimension() != 1:
        raise ValueError(f"base must have one logical qubit, not {tail.code.dimension()}")
    # The new stabilizer covers one copy and the base's logical, so their phases must cancel.
    tower = doubled_tower(tower_of(twice.code), tower_of(tail.code))
    return CodeWithGate(css_of(tower), transversal(_halved(twice, level) * 2).tensor(~tail.gate))


@functools.cache
def _searched_code(length: int, distance: int, seed: int) -> CSSCode:
    return InnerCode(length, 1, distance, doubly_even=True, seed=seed)


def _doubled_code(distance: int, shortest: bool) -> CSSCode:
    if shortest and distance in _SEARCHED:
        length, seed = _SEARCHED[distance]
        return _searched_code(length, distance, seed)
    return ColorCode(distance) if distance < 7 else QuadraticResidueCode(_RESIDUE_LENGTHS[distance])


def doubling_chain(distance: int, *, level: int = 3, shortest: bool = False) -> CodeWithGate:
    """Return a code of odd distance, up to 19, by repeated doubling, and a gate that induces T.

    Distances 3, 5, 7, 9 and 11 have the lengths 15, 49, 95, 189 and 283.

    INPUT:

    - ``distance`` -- the distance
    - ``level`` -- read ``1/2^level`` for T. Level 2 gives the code that level 3 doubles, and each
      higher level doubles the one below.
    - ``shortest`` -- where an ``InnerCode`` is shorter than the quadratic-residue code, double
      that instead. Distances 9 to 19 then have the lengths 177, 271, 401, 559, 737 and 943.

    OUTPUT: a pair of a ``CSSCode`` and a ``DiagonalGate``

    EXAMPLES::

        >>> Q, U = qcodes.doubling_chain(9)
        >>> Q, Q.logical_action(U), U == gates.transversal(["Tdg"] * 94 + ["T"] * 95)
        ([[189, 1]] CSS code, Diagonal gate on 1 qubit: T[0], True)
        >>> qcodes.doubling_chain(11, shortest=True).code
        [[271, 1]] CSS code
    """
    d = as_int(distance, "the distance", 3, max(_RESIDUE_LENGTHS))
    level = as_int(level, "the level", 2, MAX_LEVEL)
    if d % 2 == 0:
        raise ValueError(f"the chain has odd distances only, not {d}")
    codes = [_doubled_code(e, shortest) for e in range(3, d + 1, 2)]
    lengths = [int(code.length()) for code in codes]
    for _ in range(2, level):
        lengths = [as_length(1 + 2 * sum(lengths[: i + 1])) for i in range(len(lengths))]
    chain = [with_unit_gate(code, 2, "code") for code in codes]
    for current in range(3, level + 1):
        for index, code in enumerate(chain):
            chain[index] = doubling(code, chain[index - 1] if index else None, level=current)
    return chain[-1]
