"""Codes of higher rate, from a C2 that is shrunk: alone, or after padding with blocks."""

from __future__ import annotations

from fractions import Fraction

from sage_divcodes.algebra.convert import as_int, as_length
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.pairs import CodeWithGate, is_pair, with_unit_gate
from sage_divcodes.families.punctured import Source, as_tower
from sage_divcodes.gates.diagonal import DiagonalGate, polynomial_of
from sage_divcodes.gates.named import as_level, transversal
from sage_divcodes.optimize.completion.from_above import shrunk_tower, widest_tower
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.completion.padding import padded_tower
from sage_divcodes.optimize.light import require_distance


def ShrunkCode(
    code: Source,
    distance: int,
    *,
    gate: DiagonalGate | str | None = None,
    k: int | None = None,
    seed: int = 0,
) -> CSSCode:
    """Return the code with X-stabilizers turned into logical qubits while the distance stays.

    C1 is unchanged, so every gate that preserved the code still does. If T† induced the parity
    gate, it still does. The choice is greedy, so another seed may do better.

    INPUT:

    - ``code`` -- a ``CSSCode``; or a classical code C1, which starts from the largest C2 that
      ``gate`` allows
    - ``distance`` -- the least X and Z distance
    - ``gate`` -- a diagonal gate, or its name, that must preserve the result
    - ``k`` -- stop early at this many logical qubits
    - ``seed`` -- fixes the random choices

    EXAMPLES::

        >>> C1 = qcodes.QuadraticFormCode(5).classical_codes()[1]
        >>> Q = qcodes.ShrunkCode(C1, 3, gate=gates.transversal("Tdg", 31))
        >>> Q, Q.minimum_distance()
        ([[31, 5, 3]] CSS code, 3)
    """
    code = code[0] if is_pair(code) else code
    tower, distance = as_tower(code), as_int(distance, "the distance", 1)
    if isinstance(code, CSSCode):
        if gate is not None and not code.is_preserved_by(gate):
            code.logical_action(gate)  # raises NotPreservedError, with its witness
    elif gate is not None:
        tower = with_odd_logicals(widest_tower(tower.generators, polynomial_of(gate, tower.length)))
    require_distance(tower, "ZX", distance)
    most = None if k is None else as_int(k, "k", len(tower.logicals))
    return css_of(shrunk_tower(tower, distance, as_int(seed, "the seed"), most))


def padding(
    base: CSSCode | CodeWithGate,
    length: int,
    distance: int,
    k: int | None = None,
    *,
    level: int = 3,
    seed: int = 0,
) -> CodeWithGate:
    """Return a code of at most ``length`` qubits, and a gate that induces the parity gate on it.

    Copies of RM(1, level + 1) beside the base enlarge C1 and C2 alike, and then C2 is shrunk as by
    ``ShrunkCode``. A uniform gate on the base stays uniform.

    INPUT:

    - ``base`` -- a parity-gate code of at least the distance, alone or paired with its gate
    - ``length`` -- the most qubits that the result may have
    - ``distance`` -- the least X and Z distance
    - ``k`` -- stop early at this many logical qubits
    - ``level`` -- at level l, the logical gate is the parity rotation by ``1/2^l``
    - ``seed`` -- fixes the random choices

    OUTPUT: a pair of a ``CSSCode`` and a ``DiagonalGate``

    EXAMPLES::

        >>> Q, U = qcodes.padding(qcodes.doubling_chain(5), 81, 5)
        >>> Q, Q.minimum_distance(), U
        ([[81, 10, 5]] CSS code, 5, Diagonal gate on 81 qubits: T on every qubit)
        >>> Q.logical_action(U) == gates.parity_rotation(10)
        True
    """
    level, distance = as_level(level), as_int(distance, "the distance", 1)
    code, gate = with_unit_gate(base, level, "base")
    start = tower_of(code)
    n = as_length(as_int(length, "the length", start.length))
    most = None if k is None else as_int(k, "k", len(start.logicals))
    require_distance(start, "ZX", distance)
    tower = padded_tower(start, n, distance, level, as_int(seed, "the seed"), most)
    # The blocks are blind to every multiple of 1/2^level, so they copy the first qubit's phase.
    first = gate.phase([1] + [0] * (start.length - 1))
    phase = first if (first * 2**level).is_integer() else Fraction(0)
    return CodeWithGate(css_of(tower), gate.tensor(transversal(phase, tower.length - start.length)))
