"""``design_layers``: the shortest outer code that the known constructions give."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, PhaseLike
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.steps import parity_angles
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import StabilizerCode, as_code, css_of
from sage_divcodes.design.designed_code import MOST_DISTANCE, proved_design
from sage_divcodes.design.goals import LEVELS
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike, as_gate, polynomial_of
from sage_divcodes.gates.named import transversal
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.layers.code import LayeredCode
from sage_divcodes.layers.cores import Core, short_cores, wide_cores
from sage_divcodes.layers.widening import with_good_link
from sage_divcodes.optimize.completion.padding import has_distance, padded
from sage_divcodes.runtime.budget import MAX_LENGTH, BudgetError
from sage_divcodes.runtime.tasks import check_time, keeping_time

LISTED_CHECKS = 14  # up to which the lightest form of a Z-logical is found by listing
DESIGN_EFFORT = 0.25  # of ``design_code``, for a target of several rotations
MOST_DESIGNED_QUBITS = 12
EVENING_STEPS = 400  # of the search for angles that need few copies of their qubits


class Need(NamedTuple):
    """A rotation by ``phase`` of the parity of the inner qubits in ``word``.

    On the inner code that word reads the parity ``logical`` of the logical qubits, plus a sign.
    """

    word: int
    phase: Fraction
    logical: int


def _needs(inner: Tower, target: PhasePolynomial) -> list[Need]:
    """Return rotations of light Z-logicals that together induce the target."""
    needs = []
    for qubits, phase in parity_angles(target).items():
        word = gf2.combine(inner.z_logicals, logical := gf2.from_support(qubits))
        if len(inner.checks) <= LISTED_CHECKS:
            word = min(gf2.span(inner.checks, word), key=lambda w: (w.bit_count(), w))
        else:
            (word,) = gf2.lighten([word], inner.checks)
        needs.append(Need(word, -phase % 1 if gf2.dot(word, inner.shift) else phase, logical))
    return needs


class Spreading(NamedTuple):
    """Makes a gate uniform, by repeating each qubit until the phases ``unit`` sum to its angle.

    With ``signed``, a copy may be inverted, by a 1 in y, so that its phase counts backwards. An
    idle qubit is then a pair that cancels. With ``unit`` None, qubits stay as they are.
    """

    unit: Fraction | None
    signed: bool

    def copies(self, angle: Fraction) -> tuple[int, int]:
        """Return how many plain copies, and how many inverted ones, stand for a qubit."""
        if self.unit is None:
            return 1, 0
        order = self.unit.denominator
        count = int(angle * order) * pow(self.unit.numerator, -1, order) % order
        if not self.signed or order == 2:
            return count or order, 0
        return (1, 1) if not count else (count, 0) if 2 * count <= order else (0, order - count)

    def length(self, angles: Sequence[Fraction]) -> int:
        """Return the number of qubits afterwards."""
        return sum(sum(self.copies(angle)) for angle in angles)

    def apply(self, tower: Tower, angles: Sequence[Fraction]) -> tuple[Tower, DiagonalGate]:
        """Return the longer tower and its gate."""
        if self.unit is None:
            return tower, transversal(list(angles))
        sources: list[int] = []
        shift = 0
        for qubit, (plain, inverted) in enumerate(map(self.copies, angles)):
            shift |= gf2.ones(inverted) << len(sources) + plain
            sources += [qubit] * (plain + inverted)
        rows, count = (
            gf2.select_columns(tower.generators, tower.length, sources),
            len(tower.stabilizers),
        )
        spread = Tower(len(sources), tuple(rows[:count]), tuple(rows[count:]), shift)
        return spread, transversal(self.unit, len(sources))


class LayerPlan(NamedTuple):
    """Cores side by side with their angles, which still lack ``missing`` idle logical qubits.

    ``rows`` has, for each inner qubit, the part of its logical X that the gate sees. The first
    logicals of the tower span these, and the gate leaves the rest alone.
    """

    tower: Tower
    angles: list[Fraction]
    rows: list[int]
    spreading: Spreading

    @property
    def missing(self) -> int:
        """The inner qubits that have no logical qubit yet."""
        return len(self.rows) - len(self.tower.logicals)

    def least_length(self) -> int:
        """Return a lower bound on the length of the outer code."""
        return self.spreading.length(self.angles + [Fraction(0)] * max(self.missing, 0))


def _best_spreading(angles: Sequence[Fraction], uniform: bool, signed: bool) -> Spreading:
    finest = max((angle.denominator for angle in angles), default=1)
    units = [angle for angle in dict.fromkeys(angles) if angle.denominator == finest]
    options = [Spreading(unit, signed) for unit in units if uniform] or [Spreading(None, signed)]
    return min(options, key=lambda option: option.length(angles))


def _plan(
    needs: Sequence[Need], chosen: Sequence[Core], size: int, uniform: bool, signed: bool
) -> LayerPlan:
    """Set one core for each need side by side, and choose how to make their gate uniform."""
    tower = Tower(0, (), ())
    angles: list[Fraction] = []
    odd: list[int] = []
    idle: list[int] = []
    for need, core in zip(needs, chosen):
        part, turns = core.fitted(need.phase)
        tower, angles = tower.direct_sum(part), angles + turns
        first, *others = tower.logicals[-len(part.logicals) :]
        odd, idle = [*odd, first], idle + others
    rows = [gf2.combine(odd, column) for column in gf2.transpose([n.word for n in needs], size)]
    logicals = (*gf2.independent(rows), *idle)[:size]
    spreading = _best_spreading(angles, uniform, signed)
    return LayerPlan(Tower(tower.length, tower.stabilizers, logicals), angles, rows, spreading)


def _evened_angles(
    tower: Tower, gate: PhasePolynomial, uniform: bool, signed: bool, seed: int
) -> list[Fraction]:
    """Return an angle for each qubit with the effect of the gate, chosen to need few copies.

    This is a local search among the gates that differ from it by a logical identity.
    """
    level, phases = gate.dyadic_level, gate.monomials()
    order, rng = 2**level, random.Random(seed)
    units = np.array([int(phases.get((qubit,), 0) * order) for qubit in range(tower.length)])
    identities = np.array(Ansatz(tower, level).identities, dtype=int)
    if uniform and len(identities):
        options = [Spreading(Fraction(unit, order), signed) for unit in range(1, order, 2)]
        copies = np.array([[o.length([Fraction(u, order)]) for u in range(order)] for o in options])
        steps = np.concatenate([identities, -identities])

        def length(angles: np.ndarray) -> np.ndarray:
            return copies[:, angles % order].sum(axis=-1).min(axis=0)

        trial = units
        for _ in range(EVENING_STEPS):
            neighbours = trial + steps
            lengths = length(neighbours)
            if lengths.min() < length(trial):
                trial = neighbours[lengths.argmin()]
                continue
            units = min(trial, units, key=lambda angles: int(length(angles)))
            trial = units + steps[rng.choices(range(len(steps)), k=rng.randint(2, 4))].sum(axis=0)
    return [Fraction(unit % order, order) for unit in units.tolist()]


def _joint_plan(
    needs: Sequence[Need], inner: Tower, distance: int, uniform: bool, signed: bool, seed: int
) -> LayerPlan | None:
    """Design one code for all the needs, if there are several and ``design_code`` takes them."""
    parities = gf2.independent(need.logical for need in needs)
    words = [next(need.word for need in needs if need.logical == parity) for parity in parities]
    if len(needs) < 2 or len(words) > MOST_DESIGNED_QUBITS or distance > MOST_DISTANCE:
        return None
    rotations = []
    for need in needs:
        chosen = gf2.express(parities, need.logical, len(inner.logicals)) or 0
        # Another word for the same parity may have the other sign.
        flipped = gf2.dot(need.word ^ gf2.combine(words, chosen), inner.shift)
        rotations.append((tuple(gf2.support(chosen)), -need.phase if flipped else need.phase))
    target = PhasePolynomial.of(len(words), parities=rotations)
    if target.dyadic_level not in LEVELS:
        return None
    try:
        tower, gate = proved_design(target, distance, DESIGN_EFFORT, seed, corrections=False)
    except BudgetError:  # a core for each need still does
        return None
    angles = _evened_angles(tower, gate, uniform, signed, seed)
    rows = [gf2.combine(tower.logicals, column) for column in gf2.transpose(words, inner.length)]
    tower = Tower(tower.length, tower.stabilizers, tuple(gf2.independent(rows)))
    return LayerPlan(tower, angles, rows, _best_spreading(angles, uniform, signed))


def _built(
    plan: LayerPlan, distance: int, most: float, seed: int
) -> tuple[Tower, DiagonalGate] | None:
    """Return the outer code of a plan, with its gate, if it has fewer than ``most`` qubits."""
    copies = plan.spreading.length([Fraction(0)])
    room = (most - plan.spreading.length(plan.angles)) / copies
    tower = padded(plan.tower, plan.missing, distance, math.ceil(distance / copies), room, seed)
    if tower is None:
        return None
    seen, spare = gf2.Basis(), tower.logicals[gf2.rank(plan.rows) :]
    idle = iter(gf2.lighten(spare, tower.stabilizers))
    logicals = tuple(row if seen.add(row) else row ^ next(idle) for row in plan.rows)
    angles = plan.angles + [Fraction(0)] * (tower.length - plan.tower.length)
    return plan.spreading.apply(Tower(tower.length, tower.stabilizers, logicals), angles)


def _shortest(
    needs: Sequence[Need],
    inner: Tower,
    distance: int,
    uniform: bool,
    signed: bool,
    seed: int,
) -> tuple[Tower, DiagonalGate]:
    """Try one design for all needs, and every core for the first beside short ones for the rest."""
    size = inner.length
    levels = [need.phase.denominator.bit_length() - 1 for need in needs]
    short = {level: short_cores(level, distance) for level in set(levels)}
    others = [core for level in levels[1:] for core in short[level][:1]]
    joint = _joint_plan(needs, inner, distance, uniform, signed, seed)
    best = joint and _built(joint, distance, MAX_LENGTH + 1, seed)
    most = best[0].length if best else MAX_LENGTH + 1

    def consider(firsts: Iterable[list[Core]]) -> None:
        nonlocal best, most
        plans = [_plan(needs, [*first, *others], size, uniform, signed) for first in firsts]
        for plan in sorted(plans, key=LayerPlan.least_length):
            check_time()
            if plan.least_length() < most and (found := _built(plan, distance, most, seed)):
                best, most = found, found[0].length

    if not needs:
        consider([[]])
    elif all(short.values()) and sum(core.tower.length for core in others) < MAX_LENGTH:
        consider([core] for core in short[levels[0]])
        consider([core] for core in wide_cores(levels[0], distance, size - len(others), most, seed))
    if best is None:
        raise ValueError(
            f"no outer code is known of distance {distance} at level {max(levels, default=0)} "
            f"for {size} inner qubits, within the limit of {MAX_LENGTH:,} qubits"
        )
    return best


def _summands(tower: Tower) -> Iterator[Tower]:
    """Split a tower into codes on separate qubits; its distance is the least of theirs."""
    inner, outer = list(gf2.Basis(tower.stabilizers)), list(gf2.Basis(tower.generators))
    for block in connected_blocks((tuple(gf2.support(row)) for row in inner + outer), tower.length):
        first, second = (
            [row for row in gf2.select_columns(rows, tower.length, block) if row]
            for rows in (inner, outer)
        )
        yield Tower(len(block), tuple(first), tuple(gf2.independent(second, first)))


def _as_target(target: GateLike | PhaseLike, k: int) -> DiagonalGate:
    if isinstance(target, str | DiagonalGate):
        return as_gate(target, k, "the inner logical qubits number")
    return transversal(target, k)


@keeping_time("designing these layers")
def design_layers(
    inner: StabilizerCode,
    target: GateLike | PhaseLike,
    distance: IntegerLike = 3,
    *,
    uniform: bool = True,
    signed: bool = True,
    link: bool = False,
    seed: IntegerLike = 0,
) -> tuple[LayeredCode, DiagonalGate]:
    """Return layers, and a transversal gate on the outer code that induces ``target``.

    The outer code is the shortest of at least this ``distance`` that the known constructions
    give; the gate and the distance are both verified. A target of several rotations, such as CCZ,
    goes through ``design_code``.

    INPUT:

    - ``inner`` -- any stabilizer code
    - ``target`` -- a diagonal gate on its logical qubits, the text of one, or a name or a phase
      for that gate on each of them
    - ``distance`` -- the least distance of the outer code
    - ``uniform`` -- whether every outer qubit must get the same phase
    - ``signed`` -- whether stabilizers of the outer code may have minus signs
    - ``link`` -- whether to add a few qubits to the outer code, where that gives a
      :meth:`~sage_divcodes.LayeredCode.factory` a link that needs no checks after it
    - ``seed`` -- the seed of the searches

    EXAMPLES::

        >>> L, U = design_layers(qcodes.SteaneCode(), "T")
        >>> L.outer().length(), U
        (31, Diagonal gate on 31 qubits: Tdg on every qubit)
        >>> print(L.logical_action(U))
        T[0]
        >>> design_layers(qcodes.SteaneCode(), "T", signed=False)[0].outer().length()
        47
        >>> design_layers(qcodes.SteaneCode(), "T", uniform=False)[0].outer().length()
        26
        >>> design_layers(StabilizerCode(["III"]), "CCZ", distance=2)[0].outer()
        [[8, 3]] CSS code
    """
    code = as_code(inner, "the inner code")
    distance, seed = as_int(distance, "the distance", 1, MAX_LENGTH), as_int(seed, "the seed")
    target = _as_target(target, len(tower_of(code).logicals))
    wanted = polynomial_of(target)
    if wanted.odd.terms:
        raise ValueError(
            "no outer code is known: the target is outside the Clifford hierarchy, as the "
            f"denominator of a phase has the odd factor {wanted.odd.modulus}"
        )
    needs = _needs(tower_of(code), wanted)
    outer, gate = _shortest(needs, tower_of(code), distance, uniform, signed, seed)
    layers = LayeredCode(css_of(outer), code)
    if link:
        layers, gate = with_good_link(layers, gate, uniform, signed)
    reached = all(has_distance(part, distance) for part in _summands(tower_of(layers.outer())))
    if not reached or layers.logical_action(gate) != target:
        raise RuntimeError("the design failed its check; please report the inner code and target")
    return layers, gate
