"""Find a sign vector y under which a diagonal gate preserves a tower, or show that there is none.

A gate is a sum of angles a_q/2^l on parities of qubits, and y turns a_q into a_q (1 - 2 y_q). The
gate preserves the tower when those sum to 0 mod 2^(l - j + 1) on each product of j rows, one of
them a stabilizer. So:

1. The products of l rows do not see y, and rule most towers out at once.
2. A tower that falls into blocks is solved a block at a time, and likely vectors are tried first.
3. Every other product gives a congruence in y. Modulo 2 they are linear, which leaves a space of
   vectors. Only their classes modulo C1 matter.
4. ``congruences.Solutions`` goes through that space, and eliminates what else is linear. The rest
   is quadratic at level 3, so the search takes exponential time in general and may be refused.

Angles with odd denominators must cancel among the parities that the generators flip together.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.products import Products
from sage_divcodes.analysis.action import Restriction, preserves
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.gates.polynomial import Part, PhasePolynomial, Qubits
from sage_divcodes.optimize.completion.conditions import GateCongruence
from sage_divcodes.optimize.congruences import INNER, Congruence, Solutions, mixed_basis
from sage_divcodes.runtime.budget import Deadline, capped, check_budget

_WHAT = "the search for a sign vector"
_INSTEAD = "call odd_coefficients or clifford_correction"


def _preserves(tower: Tower, gate: PhasePolynomial, shift: int) -> bool:
    return preserves(replace(tower, shift=shift), gate)


def _is_hopeless(tower: Tower, gate: PhasePolynomial) -> bool:
    """Return whether the gate fails at its highest level, where signs change nothing."""
    dyadic = PhasePolynomial(tower.length, gate.dyadic)
    return bool(dyadic) and Restriction(tower, dyadic).obstructed_above(gate.dyadic_level - 1)


def _blocks(tower: Tower, gate: PhasePolynomial) -> Iterator[tuple[Qubits, Tower, PhasePolynomial]]:
    """Yield the qubits of each direct summand that has a stabilizer, with its tower and gate."""
    stabilizers = gf2.Basis(tower.stabilizers)
    logicals = gf2.Basis(map(stabilizers.reduce, tower.logicals))
    supports = [tuple(gf2.support(row)) for row in (*stabilizers, *logicals)]
    blocks = connected_blocks([*supports, *gate.supports()], tower.length)
    if len(blocks) == 1:
        yield blocks[0], tower, gate
        return
    for qubits in blocks:
        mask, place = gf2.from_support(qubits), {qubit: i for i, qubit in enumerate(qubits)}
        if not any(row & mask for row in stabilizers):
            continue
        own_stabilizers, own_logicals = (
            tuple(gf2.select_columns([row for row in rows if row & mask], tower.length, qubits))
            for rows in (stabilizers, logicals)
        )
        (shift,) = gf2.select_columns([tower.shift], tower.length, qubits)
        dyadic, odd = (
            Part.of({key: c for key, c in part.terms if key[0] in place}, part.modulus)
            for part in (gate.dyadic, gate.odd)
        )
        own_gate = PhasePolynomial(tower.length, dyadic, odd).placed(place, len(qubits))
        yield qubits, Tower(len(qubits), own_stabilizers, own_logicals, shift), own_gate


def _cancelling(tower: Tower, gate: PhasePolynomial) -> int | None:
    """Return a y for a gate of one-qubit phases that cancels what it can among equal columns.

    Return ``None`` if no y cancels the odd parts, since then the gate fails under every y.
    """
    modulus = gate.modulus
    angles = [0] * tower.length
    for part in (gate.dyadic, gate.odd):
        for (qubit,), c in part.terms:
            angles[qubit] += c * (modulus // part.modulus)
    # For each column, the signed sums that its qubits can have, and signs that give each.
    reachable: dict[int, dict[int, int]] = {}
    for qubit, column in enumerate(tower.columns):
        if column & gf2.ones(len(tower.stabilizers)):
            sums = reachable.get(column, {0: 0})
            check_budget(_WHAT, terms=2 * len(sums), instead=_INSTEAD)
            flipped = {
                (total - angles[qubit]) % modulus: y | 1 << qubit for total, y in sums.items()
            }
            kept = {(total + angles[qubit]) % modulus: y for total, y in sums.items()}
            reachable[column] = flipped | kept
    shift = 0
    for sums in reachable.values():
        fitting = [total for total in sums if total % gate.odd.modulus == 0]
        if not fitting:
            return None
        shift |= sums[min(fitting)]
    return shift


def _congruences(tower: Tower, angles: GateCongruence) -> list[Congruence]:
    """Return the conditions on y with its parities, followed by one bit that is always 1."""
    planes, size = angles.congruence.planes, angles.length
    products = Products([angles.extended(row) for row in tower.generators], size, _WHAT)
    level = products.singles(range(len(tower.stabilizers)))
    found: dict[Congruence, None] = {}
    for bits in range(len(planes), 1, -1):
        for _, word in level:
            # The sum of a_q (1 - 2 y_q) vanishes, so that of 2 a_q y_q less the constant does.
            constant = -angles.congruence.value(word)
            doubled = [0, *(plane & word for plane in planes)]
            own = [doubled[i] | (constant >> i & 1) << size for i in range(bits)]
            found[Congruence.of(own)] = None
        if bits > 2:
            level = products.keep(products.extend(level), distinct=True)
    return [congruence for congruence in found if congruence.planes]


def _affine_basis(space: Sequence[int], one: int, rng: random.Random) -> list[int]:
    """Return a random basis in which the first word alone has the bit ``one``; or no words."""
    character = gf2.syndrome(space, one)
    if not character:
        return []
    directions, start = gf2.kernel_of_character(space, character)
    return [start, *mixed_basis(directions, rng)]


def _linear_solutions(
    tower: Tower, gate: PhasePolynomial, angles: GateCongruence, congruences: list[Congruence]
) -> list[int]:
    """Return a basis of the solutions mod 2, leaving out the changes of y that do not matter."""
    n = tower.length
    units = [angles.extended(1 << qubit) for qubit in range(n)]
    linear = gf2.Basis(congruence.planes[0] for congruence in congruences)
    if angles.length == n:
        space = gf2.kernel(linear, n + 1)
    else:
        unknowns = [*units, 1 << angles.length]
        equations = [gf2.syndrome(unknowns, row) for row in linear]
        space = [gf2.combine(unknowns, choice) for choice in gf2.kernel(equations, n + 1)]
    # Adding a word of C1 changes nothing, nor does flipping a qubit that no condition sees.
    seen = gf2.from_support({qubit for qubits, _ in gate.odd.terms for qubit in qubits})
    for congruence in congruences:
        for plane in congruence.planes:
            seen |= plane
    idle = [unit for unit in units if not unit & seen]
    return gf2.independent(space, [*map(angles.extended, tower.generators), *idle])


def _dyadic_solutions(tower: Tower, gate: PhasePolynomial, deadline: Deadline) -> Iterator[int]:
    """Yield a y from each class under which the dyadic part of the gate preserves the tower."""
    n, rng = tower.length, random.Random(0)
    angles = GateCongruence(PhasePolynomial(n, gate.dyadic), 0)
    congruences = _congruences(tower, angles)
    one = 1 << angles.length  # the bit that multiplies the constants, and so is 1 in a solution
    space = _linear_solutions(tower, gate, angles, congruences)
    higher = [congruence for congruence in congruences if len(congruence.planes) > 1]
    space = _affine_basis(Solutions(space, higher, angles.length + 1, rng).space, one, rng)
    if not space:
        return
    solutions = Solutions(space, higher, angles.length + 1, rng)
    # Each quadratic halves the chance of a word, so this many words hold a solution or are all.
    needed = min(len(space), len(solutions.quadratics) + 1)
    batches = capped(1 << max(needed - INNER, 0))
    check_budget(_WHAT, seconds=batches * solutions.batch_seconds(), instead=_INSTEAD)
    for batch in solutions.batches():
        deadline.check()
        yield from (word & gf2.ones(n) for word in batch if word & one)


def _block_signs(tower: Tower, gate: PhasePolynomial, deadline: Deadline) -> int | None:
    if _is_hopeless(tower, gate):
        return None
    likely = [tower.shift, 0]
    if all(len(qubits) == 1 for qubits in gate.supports()):
        if (cancelling := _cancelling(tower, gate)) is None:
            return None
        likely.append(cancelling)
    for shifts in (dict.fromkeys(likely), _dyadic_solutions(tower, gate, deadline)):
        for shift in shifts:
            if _preserves(tower, gate, shift):
                return shift
            deadline.check()
    return None


def sign_vector_for(tower: Tower, gate: PhasePolynomial) -> int | None:
    """Return a y under which the gate preserves the tower, its own if that serves, or ``None``."""
    if _preserves(tower, gate, tower.shift):
        return tower.shift
    if _is_hopeless(tower, gate):
        return None
    deadline, shift = Deadline(_WHAT, _INSTEAD), tower.shift
    for qubits, block, own_gate in _blocks(tower, gate):
        found = _block_signs(block, own_gate, deadline)
        if found is None:
            return None
        shift ^= gf2.from_support(qubits[i] for i in gf2.support(found ^ block.shift))
    return shift
