"""CS and CCZ gates on disjoint logical qubits, by restriction and by frames."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable
from dataclasses import replace

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_blocks, as_int, is_iterable
from sage_divcodes.analysis.corrections import triorthogonal_logicals
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families.pairs import CodeWithGate
from sage_divcodes.families.punctured import as_tower
from sage_divcodes.optimize.overlaps import PATTERNS, as_block_gate, disjoint_blocks, require_blind
from sage_divcodes.optimize.triorthogonal import radical
from sage_divcodes.optimize.triorthogonal import restriction as packing
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time

TRIES = 200  # at a subspace, when the code has no triorthogonal basis


@keeping_time("this restriction")
def restriction(
    code: CSSCode | CodeWithGate, gate: str, count: int | None = None, *, seed: int = 0
) -> CSSCode:
    """Return the code on a subspace of the X-logicals that carries disjoint gates of one kind.

    The Z distance does not fall, and a Clifford correction may be needed. A code with T on each of
    k qubits gives ``k // 3`` CS gates, or ``(k - 1) // 6`` CCZ gates. If t CCZ gates leave a
    logical to spare, the sum of the first 6t + 2 becomes a check. In any other code the subspace
    is found by a random search.

    INPUT:

    - ``code`` -- a ``CSSCode`` that T on every qubit preserves, up to a Clifford correction
    - ``gate`` -- ``"T"``, ``"CS"`` or ``"CCZ"``, wanted on each block of consecutive logical qubits
    - ``count`` -- how many gates; by default as many as can be found
    - ``seed`` -- fixes the choices of the random search

    EXAMPLES::

        >>> Q = qcodes.restriction(qcodes.BravyiHaahCode(6), "CS")
        >>> T, target = gates.transversal("T", 26), DiagonalGate.from_string("CS[0,1] CS[2,3]", 4)
        >>> Q, Q.logical_action(T * Q.clifford_correction(T, target))
        ([[26, 4]] CSS code, Diagonal gate on 4 qubits: CS[0,1] CS[2,3])
    """
    tower, gate = as_tower(code), as_block_gate(gate)
    size, seed = PATTERNS[gate][0], as_int(seed, "the seed")
    wanted = None if count is None else as_int(count, "count", 1)
    require_blind(tower, "code")
    rows = list(tower.logicals)
    if disjoint_blocks(tower) != gate and (atoms := triorthogonal_logicals(tower)):
        rows = atoms
        if gate != "T":
            most = packing.capacity(len(rows), gate)
            _require(most, wanted, gate, f"{len(rows)} T gates give")
            return css_of(
                packing.restricted_tower(replace(tower, logicals=tuple(rows)), gate, wanted)
            )
    elif disjoint_blocks(tower) != gate:
        start = radical.GrownRows(tower.length, tower.stabilizers, (), rows)
        check_budget("this search", seconds=TRIES * radical.estimate(start))
        goal = size * wanted if wanted else math.inf
        rows = list(radical.best_growth(start, gate, [], TRIES, goal, seed).logicals)
    _require(len(rows) // size, wanted, gate, "the search found")
    kept = tuple(rows[: wanted and size * wanted])
    return css_of(Tower(tower.length, tower.stabilizers, kept, tower.shift))


def _require(found: int, wanted: int | None, gate: str, how: str) -> None:
    if found < (wanted or 1):
        raise ValueError(
            f"{how} {found or 'no'} {gate} gate{'s' * (found != 1)}, not {wanted or 1}"
        )


def _read_frames(frames: Iterable[Iterable[Iterable[int]]], m: int) -> list[packing.Frame]:
    read = []
    for index, frame in enumerate(frames if is_iterable(frames) else [frames]):
        parts = as_blocks(frame, m, f"frame {index}")
        if len(parts) != 3 or sorted(sum(parts, ())) != list(range(m)):
            raise ValueError(f"frame {index} must split the variables 0 to {m - 1} into three sets")
        a, b, c = map(gf2.from_support, parts)
        read.append((a, b, c))
    if not read:
        raise ValueError("frames is empty")
    return read


@keeping_time("packing these frames")
def FrameCode(
    m: int, frames: Iterable[Iterable[Iterable[int]]] | None = None, *, seed: int = 0
) -> CSSCode:
    """Return a code on ``2^m`` qubits on which T on every qubit gives disjoint CCZ gates.

    A frame splits m variables into three sets, and the monomials of those sets are the X-logicals
    of one CCZ. If the smallest set has q variables, the X-stabilizers are the monomials of degree
    below q, and the Z distance is ``2^q``.

    INPUT:

    - ``m`` -- the number of variables, from 3 to 12
    - ``frames`` -- a list of frames, such as ``[[[0, 1], [2, 3], [4, 5]]]``. No three of all
      their sets may cover every variable, unless they are a frame. By default a search packs
      frames with ``q = m // 3``.
    - ``seed`` -- fixes the choices of that search

    EXAMPLES::

        >>> Q = qcodes.FrameCode(6)
        >>> Q.minimum_distance(), Q, Q.logical_action("T")
        (4, [[64, 6, 4]] CSS code, Diagonal gate on 6 qubits: CCZ[0,1,2] CCZ[3,4,5])
    """
    m, rng = as_int(m, "m", 3, 12), random.Random(as_int(seed, "the seed"))
    if frames is None:
        return css_of(
            packing.frame_tower(m, m // 3, packing.packed_frames(m, m // 3, packing.STEPS, rng))
        )
    read = _read_frames(frames, m)
    least = min(part.bit_count() for frame in read for part in frame)
    for count in range(2, len(read) + 1):
        if stray := packing.stray_cover(read[:count], m, least):
            sets = ", ".join(str(gf2.support(part)) for part in stray)
            flaw = "cover every variable" if len(stray) == 3 else f"leave fewer than {least} out"
            raise ValueError(f"the sets {sets} of different frames {flaw}")
    return css_of(packing.frame_tower(m, least, read))
