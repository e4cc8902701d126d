"""Give an outer code a good link, by repeating the qubits of a light logical Z.

A copy is tied to its qubit by the stabilizer ZZ, so either can control a gate of the link, and
each control can have a qubit of its own. The phases of the copies add up to nothing.
"""

from __future__ import annotations

import math
import random
from fractions import Fraction

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import css_of
from sage_divcodes.factories.assembly import Assembly
from sage_divcodes.factories.links import ANY_WEIGHT, Representatives
from sage_divcodes.factories.verified.states import VerificationSettings
from sage_divcodes.gates.diagonal import DiagonalGate, polynomial_of
from sage_divcodes.gates.named import transversal
from sage_divcodes.layers.code import LayeredCode

COPIES = (2, 4, 8)  # of each of those qubits, tried in turn
Design = tuple[LayeredCode, DiagonalGate]


def _has_good_link(layers: LayeredCode, gate: DiagonalGate) -> bool:
    request, _ = layers._requested(gate, VerificationSettings())
    found = Assembly(request).link()
    return found is not None and not found.checks


def _widened(design: Design, copies: int, uniform: bool, signed: bool) -> Design:
    layers, gate = design
    outer, whole = tower_of(layers.outer()), tower_of(layers.concatenated())
    finder, first = Representatives(whole, random.Random(0)), len(whole.stabilizers)
    words = (
        finder.lightest(1 << bit, 0, ANY_WEIGHT) or 0 for bit in range(first, len(whole.generators))
    )
    terms = polynomial_of(gate).monomials()
    phases = [terms.get((qubit,), Fraction(0)) for qubit in range(outer.length)]
    unit = phases[0] if uniform else Fraction(0)
    # A uniform phase cancels between a copy and an inverted copy, or after a whole turn.
    group = [0, 1] if unit and signed else [0] * unit.denominator
    sources, shift = list(range(outer.length)), outer.shift
    for qubit in (qubit for word in words for qubit in gf2.support(word)):
        for inverted in group * math.ceil(copies / len(group)):
            shift |= inverted << len(sources)
            sources.append(qubit)
    rows = gf2.select_columns(outer.generators, outer.length, sources)
    count = len(outer.stabilizers)
    wide = Tower(len(sources), tuple(rows[:count]), tuple(rows[count:]), shift)
    phases += [unit] * (len(sources) - outer.length)
    return LayeredCode(css_of(wide), layers.inner()), transversal(phases)


def with_good_link(layers: LayeredCode, gate: DiagonalGate, uniform: bool, signed: bool) -> Design:
    """Return the shortest widening whose link needs no checks; if none has one, the design itself.

    The link to a code that is not CSS always needs checks.
    """
    if not _has_good_link(layers, gate) and layers.inner().is_css():
        for copies in COPIES:
            wider = _widened((layers, gate), copies, uniform, signed)
            if _has_good_link(*wider):
                return wider
    return layers, gate
