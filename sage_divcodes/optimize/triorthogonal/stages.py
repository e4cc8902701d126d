"""Two ways to make errors dearer: protecting a qubit, and adding a check stage.

Both keep the parities of the overlaps, and so the logical gate of the rotation on every qubit.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.optimize.host_growth import Host, grown_rows
from sage_divcodes.optimize.overlaps import is_even
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.runtime.tasks import run_one

MATCHING_SECONDS = 0.5  # of the search for a basis of an inner code
FIFTEEN = Tower(15, tuple(word >> 1 for word in coordinate_words(4)), (gf2.ones(15),))


def protected_tower(tower: Tower, qubit: int, block: Tower = FIFTEEN) -> Tower:
    """Encode a qubit in a block with one logical; the block's qubit 0 takes its place."""
    n = tower.length

    def placed(word: int) -> int:
        return (word & 1) << qubit | word >> 1 << n

    change = 1 << qubit ^ placed(block.logicals[0])

    def encoded(word: int) -> int:
        return word ^ change if word >> qubit & 1 else word

    return Tower(
        n + block.length - 1,
        (*map(encoded, tower.stabilizers), *map(placed, block.stabilizers)),
        tuple(map(encoded, tower.logicals)),
        encoded(tower.shift) ^ placed(block.shift),
    )


def evened(tower: Tower) -> Tower:
    """Add all ones plus every logical as a check of a triorthogonal tower, where it can be one.

    Then an error's weight has the parity of the number of outputs that it flips.
    """
    word = gf2.combine(tower.logicals, gf2.ones(len(tower.logicals))) ^ gf2.ones(tower.length)
    if word.bit_count() & 1 or is_even(tower):
        return tower
    return Tower(tower.length, (*tower.stabilizers, word), tower.logicals, tower.shift)


def normal_basis(words: Sequence[int]) -> tuple[list[int], bool]:
    """Return a basis of the span modulo its radical, and whether the dot product is alternating.

    The basis is orthonormal. If every word is even, it lists pairs that meet oddly instead.
    """
    rest, odd = list(words), []
    while word := next((w for w in rest if w.bit_count() & 1), 0):
        odd.append(word)
        rest = gf2.eliminate(rest, word, word)
    pairs = []
    while rest:
        u = rest.pop(0)
        if v := next((w for w in rest if gf2.dot(u, w)), 0):
            rest = [w ^ u * gf2.dot(w, v) ^ v * gf2.dot(w, u) for w in rest]
            if odd:
                e = odd.pop()
                odd += [e ^ u, e ^ v, e ^ u ^ v]
            else:
                pairs += [u, v]
    return odd or pairs, not odd


def with_stage(tower: Tower, measured: int, inner: Tower) -> Tower:
    """Append two copies of an inner code, and a check that is ``measured`` on the old qubits.

    This is Haah's level lifting (arXiv:1709.08658), at any level. On the qubits of ``measured`` the
    tower's logical rows have a tensor one level down, and those of ``inner``, which may depend on
    one another, must have the same. The new check is all ones on the second copy, which cancels
    that tensor. If its weight would be odd, it gets one more qubit of its own.
    """
    n, m = tower.length, inner.length
    extra = (measured.bit_count() + m) % 2

    def twice(word: int) -> int:
        return (word | word << m) << n

    check = measured | gf2.ones(m + extra) << n + m
    return Tower(
        n + 2 * m + extra,
        (*tower.stabilizers, *map(twice, inner.stabilizers), check),
        tuple(row | twice(added) for row, added in zip(tower.logicals, inner.logicals)),
        tower.shift,
    )


def staged_tower(tower: Tower, inner: Tower, outputs: int) -> Tower:
    """Measure the sum of the logicals in the mask ``outputs`` through two copies of ``inner``.

    The stabilizers of ``inner`` must be orthogonal to all its rows, which span all ones. Raise
    ``ValueError`` unless its logicals meet one another as the tower's do within that sum.
    """
    measured = gf2.combine(tower.logicals, outputs)
    seen = [row & measured for row in tower.logicals]
    (old, paired), (new, inner_paired) = normal_basis(seen), normal_basis(inner.logicals)
    if not len(old) == len(new) == len(inner.logicals):
        raise ValueError(
            f"these outputs need an inner code with k = {len(old)}, not {len(inner.logicals)}"
            if len(old) != len(inner.logicals)
            else "an X-logical of the inner code commutes with Z on every one of its X-logicals"
        )
    if paired != inner_paired:
        need = "every X-logical of the inner code even" if paired else "an odd inner X-logical"
        raise ValueError(f"these outputs need {need}")
    duals = [old[i ^ paired] for i in range(len(old))]
    matched = tuple(gf2.combine(new, gf2.syndrome(duals, part)) for part in seen)
    return with_stage(tower, measured, Tower(inner.length, inner.stabilizers, matched))


def matched_rows(wanted: ColumnCode, inner: Tower, level: int) -> tuple[int, ...] | None:
    """Return sums of the inner logicals that have the tensor of the columns ``wanted``.

    Above level 1 they come from a search, so ``None`` does not prove that there are none.
    """
    tensor = wanted.tensor(level)
    if level == 1:
        odd = next((row for row in inner.logicals if row.bit_count() & 1), 0)
        rows = tuple(odd * (1 << i in tensor.odd_sets) for i in range(wanted.k))
        return rows if odd or not tensor.odd_sets else None
    core, images = tensor.essential()
    if not core.k:
        return (0,) * wanted.k
    host = Host(inner.length, inner.stabilizers, inner.logicals)
    found = run_one(
        lambda stop: grown_rows(host, core.expansion(), level, MATCHING_SECONDS, 0, stop),
        label="matching the inner code",
        seconds=MATCHING_SECONDS,
    )
    if found is None:
        return None
    return tuple(gf2.combine(found, chosen) for chosen in gf2.transpose(images, wanted.k))


def with_parity(weight: int, pattern: int) -> int:
    """Round a bound up to the parity of the number of outputs that an error flips."""
    return weight + (weight + pattern.bit_count()) % 2


def staged_costs(costs: Sequence[int], outputs: int, inner: int) -> list[int]:
    """Bound the weight of the errors with each pattern of flipped T outputs, after a stage.

    ``costs`` are the bounds before it, 0 for the empty pattern, and ``inner`` is the Z distance of
    the inner code, whose errors flip some of ``outputs``.
    """
    parts = gf2.span([1 << output for output in gf2.support(outputs)])[1:]
    return [
        min(
            cost + 2 * gf2.dot(pattern, outputs),
            *(costs[pattern ^ part] + with_parity(inner, part) for part in parts),
        )
        for pattern, cost in enumerate(costs)
    ]
