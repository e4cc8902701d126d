"""The code of some listed stabilizers, in the logical basis that is listed beside them."""

from __future__ import annotations

import functools
from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, StabilizerError, present
from sage_divcodes.formats.content import Generators
from sage_divcodes.formats.evidence import commute, dimension
from sage_divcodes.runtime.budget import check_length
from sage_divcodes.runtime.notices import warn


def _signed(paulis: Sequence[Pauli], n: int) -> list[Pauli]:
    """Give rows without signs the signs that agree: +, unless a row is a product of others."""
    if not any(p.x and p.z for p in paulis) or dimension(paulis, n) == n - len(paulis):
        return list(paulis)
    if not commute(paulis, n):
        return list(paulis)
    # Rows of X or Z type come first, so that a CSS code gets no minus sign.
    order = sorted(range(len(paulis)), key=lambda at: bool(paulis[at].x and paulis[at].z))
    pivots: dict[int, Pauli] = {}
    signed = list(paulis)
    for at in order:
        p = paulis[at]
        while (word := p.x | p.z << n) and (found := pivots.get(gf2.lowest(word))):
            p = p.times(found)
        if word:
            pivots[gf2.lowest(word)] = p
        else:
            signed[at] = paulis[at]._replace(sign=p.sign)
    return signed


def _diagonal(code: Presentation, logicals: Sequence[Pauli]) -> list[Pauli | None]:
    """Return each logical times the stabilizers that leave it diagonal, if some do."""
    n, found = code.tower.length, list[Pauli | None]()
    basis = gf2.tagged(code.tower.stabilizers, n)
    for p in logicals:
        rest = basis.reduce(p.x)
        flips = (code.flips[at] for at in gf2.support(rest >> n))
        found.append(None if rest & gf2.ones(n) else functools.reduce(Pauli.times, flips, p))
    return found


def _check_logicals(
    code: Presentation, listed: Sequence[Pauli], noun: str, counts: set[int]
) -> None:
    n, k = code.tower.length, len(code.tower.logicals)
    if listed and not commute(code.generators, n, listed):
        index = next(i for i, p in enumerate(listed) if not all(map(p.commutes, code.generators)))
        raise ValueError(f"{noun} {index} anticommutes with a stabilizer")
    if len(listed) not in counts:
        raise ValueError(f"the stabilizers give k = {k}, but the file lists {len(listed)} {noun}s")
    if dimension([*code.generators, *listed], n) != k - len(listed):
        raise ValueError(f"the {noun}s are not independent of the stabilizers and of one another")


def _in_listed_basis(code: Presentation, group: Generators) -> Presentation | None:
    """Return the code in the basis of its listed logicals, if their Z operators are diagonal."""
    n, k = code.tower.length, len(code.tower.logicals)
    lx, lz = list(group.x_logicals or ()), list(group.z_logicals)
    _check_logicals(code, lx, "X-logical", {0, k})
    _check_logicals(code, lz, "Z-logical", {0, k})
    _check_logicals(code, [*lx, *lz, *group.logicals], "logical", {k, 2 * k})
    for p, diagonal in zip(group.logicals, _diagonal(code, group.logicals)):
        (lz if diagonal else lx).append(p)
    diagonals = [p for p in _diagonal(code, lz) if p]
    if len(diagonals) < len(lz) or {len(lx), len(lz)} - {0, k}:
        return None
    z_rows = [p.z for p in diagonals]
    if not lx:
        pairings = [gf2.syndrome(code.tower.logicals, row) for row in z_rows]
        xs, zs = [p.x for p in code.x_logicals], [p.z for p in code.x_logicals]
        lx = [Pauli(gf2.combine(xs, s), gf2.combine(zs, s)) for s in gf2.dual_basis(pairings, k)]
    paired = not lz or all(gf2.syndrome(z_rows, p.x) == 1 << at for at, p in enumerate(lx))
    free = len(gf2.independent([p.x for p in lx], code.tower.stabilizers)) == k
    if not (paired and free and commute(lx, n)):
        return None
    shift = code.tower.shift
    for x, z in zip(lx, diagonals):
        shift ^= x.x * (gf2.dot(z.z, shift) != z.sign and group.shift is None)
    return present(group.paulis, n, lx, shift)


def claim_of(group: Generators) -> int | None:
    """Return the k that the file states."""
    return group.claims.claimed(group.length) if group.k is None else group.k


def check_claim(claimed: int | None, k: int) -> None:
    """Refuse a code whose file states another k: a row may have been lost."""
    if claimed not in (None, k):
        raise ValueError(f"the file says k = {claimed}, but its stabilizers give k = {k}")


def _with_lines(error: StabilizerError, lines: Sequence[int]) -> ValueError:
    if not (error.rows and lines):
        return error
    places = sorted({lines[row] for row in error.rows})
    return ValueError(f"{error} (line{'s' * (len(places) > 1)} {', '.join(map(str, places))})")


def presented(group: Generators) -> Presentation:
    """Return the code of a group, in the logical basis that is listed with it."""
    n = group.length
    if not n:
        raise ValueError("there are no stabilizers, so the length is unknown")
    check_length(n)
    listed = group.z_logicals or group.logicals or (group.x_logicals and not group.general)
    try:
        code = present(group.paulis, n, None if listed else group.x_logicals, group.shift)
    except StabilizerError as error:
        if not group.signless or (signed := _signed(group.paulis, n)) == list(group.paulis):
            raise _with_lines(error, group.lines) from None
        return presented(group._replace(paulis=signed, signless=False))
    check_claim(claim_of(group), len(code.tower.logicals))
    if not listed:
        return code
    if chosen := _in_listed_basis(code, group):
        return chosen
    warn(
        "the listed logicals are sound, but another logical basis is used: a code here has "
        "diagonal logical Z operators, each paired with its own logical X"
    )
    return code
