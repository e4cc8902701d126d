"""Raising the Z distance of a code with a gate of T's: protected qubits, and check stages."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length, as_qubits
from sage_divcodes.algebra.inputs import IntegerLike, QubitsLike
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.pairs import CodeWithGate, is_pair
from sage_divcodes.families.punctured import Source, as_tower
from sage_divcodes.gates.diagonal import DiagonalGate, brief
from sage_divcodes.optimize.overlaps import disjoint_blocks, require_blind
from sage_divcodes.optimize.puncturing.local_search import punctured_tower
from sage_divcodes.optimize.tensors import ColumnCode, is_preserved
from sage_divcodes.optimize.triorthogonal import inner_codes
from sage_divcodes.optimize.triorthogonal.stages import (
    FIFTEEN,
    evened,
    matched_rows,
    protected_tower,
    staged_tower,
    with_stage,
)
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time

OVERLAP_SECONDS = 5e-7  # for one set of rows
INNER_LENGTHS_TRIED = 10  # roughly, when the shortest inner code is sought


def protect(
    code: Source,
    qubits: int | Iterable[int],
    base: CSSCode | CodeWithGate | None = None,
) -> CSSCode:
    """Return the code with some qubits encoded in a block, so that an error on one costs more.

    T on every qubit does what it did before, up to a Clifford correction, so a parent stays a
    parent. Each chosen qubit becomes qubit 0 of its block. The blocks' other qubits follow the
    old ones, in the order of the chosen qubits, so that no old qubit changes its number.

    INPUT:

    - ``code`` -- a ``CSSCode``, or a classical code taken as its X-stabilizers
    - ``qubits`` -- the qubit, or qubits, to protect
    - ``base`` -- the block, a triorthogonal code with one logical qubit; by default
      ``FifteenQubitCode()``. A Z error on a protected qubit costs its Z distance.

    EXAMPLES::

        >>> Q = qcodes.protect(qcodes.FifteenQubitCode(), range(15))
        >>> Q, Q.minimum_distance("Z"), Q.is_triorthogonal()
        ([[225, 1]] CSS code, 9, True)
    """
    tower = as_tower(code)
    block = FIFTEEN if base is None else as_tower(base, "base")
    if len(block.logicals) != 1:
        raise ValueError(f"base must have one logical qubit, not {len(block.logicals)}")
    require_blind(block, "base")
    if disjoint_blocks(block) != "T":
        raise ValueError("the X-logical of base has even weight, so its T gates give no logical T")
    chosen = as_qubits(qubits, tower.length, "qubits")
    as_length(tower.length + len(chosen) * (block.length - 1))
    for qubit in chosen:
        tower = protected_tower(tower, qubit, block)
    return css_of(tower)


def _inner_tower(source: Source, k: int) -> Tower:
    """Read an inner code; a classical one is punctured on its last k independent points."""
    source = source[0] if is_pair(source) else source
    tower = as_tower(source, "inner")
    for i, row in enumerate(tower.stabilizers):
        if gf2.syndrome(tower.generators, row):
            raise ValueError(
                f"X-stabilizer {i} of inner overlaps one of its rows oddly, but Z on the same "
                "qubits must be a stabilizer too"
            )
    ones = gf2.ones(tower.length)
    if not isinstance(source, CSSCode):
        if ones in gf2.Basis(tower.stabilizers):
            basis = gf2.Basis()
            free = [j for j in reversed(range(tower.length)) if basis.add(tower.columns[j])]
            tower = punctured_tower(tower, free[:k])
        else:
            tower = Tower(tower.length, tower.stabilizers, (ones,))
    if gf2.ones(tower.length) not in gf2.Basis(tower.generators):
        raise ValueError("X on every qubit must be a logical or a stabilizer of inner")
    return tower


def _require_preserved(tower: Tower, level: int, what: str) -> None:
    """Refuse a tower that the rotation of a level does not preserve, even with a correction."""
    rows = len(tower.generators)
    check_budget("checking the overlaps", seconds=OVERLAP_SECONDS * math.comb(rows + level, level))
    if not is_preserved(tower, level):
        raise ValueError(
            f"the phase 1/{2**level} on every qubit does not preserve {what}, whatever the "
            "correction of a lower level"
        )


def _lifted(tower: Tower, inner: Source | None, measured: int, level: int) -> Tower:
    """Return the stage whose check is ``measured`` on the old qubits, at any level."""
    block = Tower(0, (), ()) if inner is None else as_tower(inner, "inner")
    _require_preserved(tower, level, "code")
    _require_preserved(block, level - 1, "inner")
    as_length(tower.length + 2 * block.length + 1)
    seen = gf2.transpose([row & measured for row in tower.logicals], tower.length)
    rows = matched_rows(wanted := ColumnCode(len(tower.logicals), tuple(seen)), block, level - 1)
    if rows is None:
        odd_sets = sorted(map(gf2.support, wanted.tensor(level - 1).odd_sets))
        terms = {tuple(odd): Fraction(1, 2 ** (level - len(odd))) for odd in odd_sets}
        raise ValueError(
            f"this stage needs a stage code with the gate {brief(DiagonalGate(wanted.k, terms))} "
            "on some of its logical qubits, up to CNOTs and a lower level; none was found in inner"
        )
    return with_stage(tower, measured, Tower(block.length, block.stabilizers, rows))


def check_stage(
    code: CSSCode | CodeWithGate,
    inner: Source | None,
    outputs: QubitsLike | Literal["parity"] | None = None,
    *,
    level: IntegerLike = 3,
) -> CSSCode:
    """Return the code with two copies of a stage code, and a check that sees some outputs.

    The logical gate of T on every qubit stays the same, up to a Clifford correction. An undetected
    error that flips an odd number of ``outputs`` costs 2 more than before, any other old one costs
    the same, and a new one costs at least the Z distance of ``inner``, the stage code. For one
    logical qubit this is ``doubling``, with the old qubits first.

    When all of several T outputs are checked and n + k is even, a further free check gives each
    error the parity of the outputs that it flips. An odd Z distance then rises by at least one,
    if that of ``inner`` allows.

    At any level this is Haah's level lifting (arXiv:1709.08658). The rotation of the level on every
    qubit keeps its logical gate, up to a correction one level down. Where the new check would have
    odd weight it gets one more qubit, and the errors that it sees then cost only 1 more.

    INPUT:

    - ``code`` -- a ``CSSCode`` that T on every qubit preserves, up to a Clifford correction
    - ``inner`` -- a code with the same X and Z checks, such as an ``InnerCode``, or a classical
      self-dual code, which is punctured at its end. With T on each logical qubit of ``code``, it
      has one logical qubit for each output, and an odd X-logical. At another level, or for
      ``"parity"``, it is a CSS code for a gate one level down, which an error message names if it
      does not fit; or ``None`` where that gate is the identity.
    - ``outputs`` -- the logical qubits of ``code`` to check; by default all. With ``"parity"`` the
      check sees every odd number of errors on the old qubits, which raises an odd distance.
    - ``level`` -- from 2 to 4; read the phase ``1/2^level`` for T

    OUTPUT: a ``CSSCode``, longer by twice the length of the inner code

    EXAMPLES::

        >>> Q = qcodes.PuncturedCode(codes.BinaryReedMullerCode(2, 7), [0, 1, 2])
        >>> Q.minimum_distance("Z")
        5
        >>> Q = qcodes.check_stage(Q, qcodes.GolayCode(), outputs=[0])
        >>> Q, Q.minimum_distance("Z"), Q.is_triorthogonal()
        ([[171, 3]] CSS code, 6, True)
        >>> Q = qcodes.ReedMullerTower(1, 1, 5, punctured=True)
        >>> Q = qcodes.check_stage(Q, qcodes.doubling_chain(5), level=4)
        >>> Q, Q.minimum_distance("Z")
        ([[129, 1]] CSS code, 5)
        >>> qcodes.check_stage(design_code("CCZ", distance=1).code(), None, "parity")
        [[8, 3]] CSS code
    """
    tower, level = as_tower(code), as_int(level, "the level", 2, 4)
    k = len(tower.logicals)
    if not k:
        raise ValueError("code has no logical qubits to check")
    if isinstance(outputs, str) and outputs == "parity":
        return css_of(_lifted(tower, inner, gf2.ones(tower.length), level))
    chosen = range(k) if outputs is None else as_qubits(outputs, k, "outputs")
    if not chosen:
        raise ValueError("outputs is empty, so there is nothing to check")
    mask = gf2.from_support(chosen)
    if level != 3 or inner is None:
        return css_of(_lifted(tower, inner, gf2.combine(tower.logicals, mask), level))
    require_blind(tower, "code")
    if len(chosen) == k > 1 and disjoint_blocks(tower) == "T":
        tower = evened(tower)
    seen = [row & gf2.combine(tower.logicals, mask) for row in tower.logicals]
    block = _inner_tower(inner, gf2.rank(gf2.syndrome(seen, row) for row in seen))
    as_length(tower.length + 2 * block.length)
    return css_of(staged_tower(tower, block, mask))


@keeping_time("this search")
def InnerCode(
    n: int | None,
    k: int,
    distance: int,
    *,
    odd: bool = True,
    doubly_even: bool = False,
    steps: int = 1000,
    seed: int = 0,
) -> CSSCode:
    """Return an ``[[n, k]]`` code of at least this distance whose X and Z checks are the same.

    These stage codes for ``check_stage`` come from a search, and their distance is proved. A
    failure raises ``ValueError``, and does not show that no such code exists.

    INPUT:

    - ``n`` -- the length, of the same parity as ``k``; or ``None`` for the shortest that is found
    - ``k`` -- the number of logical qubits
    - ``distance`` -- the least distance
    - ``odd`` -- whether the X-logicals are odd and meet one another evenly, as a stage on T
      outputs needs. With ``False`` they are even and meet in pairs, as one on a CCZ needs.
    - ``doubly_even`` -- require that 4 divide every stabilizer's weight, as ``doubling`` does. For
      k = 1 the search does so by itself where that helps.
    - ``steps`` -- how many codes to try, at each length
    - ``seed`` -- fixes the random choices

    EXAMPLES::

        >>> B = qcodes.InnerCode(41, 1, 9)
        >>> B.minimum_distance(), B
        (9, [[41, 1, 9]] CSS code)
        >>> qcodes.check_stage(qcodes.doubling_chain(7), B)
        [[177, 1]] CSS code
        >>> qcodes.InnerCode(None, 2, 4, steps=50)
        [[18, 2]] CSS code
    """
    longest = inner_codes.LONGEST
    k, d = as_int(k, "k", 1, longest), as_int(distance, "the distance", 1, longest)
    steps, seed = as_int(steps, "steps", 1), as_int(seed, "the seed")
    if not odd and k % 2:
        raise ValueError(f"even logicals come in pairs, so k cannot be {k}")
    check_budget(
        "this search",
        seconds=inner_codes.STEP_SECONDS * steps * (INNER_LENGTHS_TRIED if n is None else 1),
    )
    if n is None:
        tower = inner_codes.shortest_inner(k, d, steps, seed, odd, doubly_even)
    else:
        request = inner_codes.InnerCodeRequest.natural(
            as_int(n, "n", k, longest), k, d, odd, doubly_even
        )
        if (n - k) % 2:
            raise ValueError(f"n - k is twice the number of X checks, so it cannot be {n - k}")
        if not request.possible():
            raise ValueError(
                f"there is no such {'doubly even ' * doubly_even}[[{n}, {k}, {d}]] code"
            )
        tower = inner_codes.inner_tower(request, steps, seed)
    if tower is None:
        raise ValueError(
            f"no [[{n or 'n'}, {k}, {d}]] inner code turned up in {steps} steps; "
            + ("take a greater length, or more steps" if n else f"lengths to {longest} were tried")
        )
    return css_of(tower)
