"""Stabilizers as files list them: without signs, or with logicals beside them."""

from __future__ import annotations

import functools
from collections.abc import Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, StabilizerError, present
from sage_divcodes.formats.content import FormatError, Generators
from sage_divcodes.formats.names import LOGICAL
from sage_divcodes.runtime.budget import check_length
from sage_divcodes.runtime.notices import warn

Rules = Sequence[tuple[int, int]]


def _swapped(paulis: Sequence[Pauli], n: int) -> list[int]:
    return [p.z | p.x << n for p in paulis]


def commute(paulis: Sequence[Pauli], n: int, others: Sequence[Pauli] | None = None) -> bool:
    """Return whether the operators commute with ``others``, or else with one another."""
    words = [p.x | p.z << n for p in others or paulis]
    return not gf2.first_odd_overlap(words, _swapped(paulis, n), 2 * n)


def dimension(paulis: Sequence[Pauli], n: int) -> int:
    """Return k, for operators that commute."""
    return n - gf2.rank(_swapped(paulis, n))


def _are_parted_by_type(above: Sequence[Pauli], below: Sequence[Pauli]) -> bool:
    types = [{(bool(p.x), bool(p.z)) for p in side} for side in (above, below)]
    return types[0].isdisjoint(types[1]) and not any((True, True) in side for side in types)


def _below_rule(group: Generators, rules: Rules) -> int:
    """Return where the logicals start, in a list that marks them by a rule at most."""
    paulis, n, count = group.paulis, group.length, len(group.paulis)
    rules = [(at, line) for at, line in rules if 0 < at < count]
    if not rules or len(rules) == count - 1 > 2:
        return count
    expected, whole = group.claims.expects(n), commute(paulis, n)
    k = dimension(paulis, n)
    if whole and k in expected:
        return count
    for at, line in rules[-2:]:
        if not commute(paulis[:at], n, paulis):
            break
        above = dimension(paulis[:at], n)
        if above - k != count - at:
            continue
        if (not whole and count - at == 2 * above) or (above in expected and whole):
            return at
        where = f"the rule or change of label on line {line}" if line else "the blank line"
        both = (
            f"the rows below {where} may be stabilizers, which gives [[{n},{k}]], or logicals, "
            f"which gives [[{n},{above}]]; head them 'Logicals', add a title with [[n,k]], "
            "or pass k"
        )
        typed = _are_parted_by_type(paulis[:at], paulis[at:])
        if whole and line and not k:
            raise FormatError(both, line)
        if whole and (not k or (line and not typed)):
            warn(f"every row is read as a stabilizer, but {both}")
            break
    return count


def by_roles(group: Generators, roles: Sequence[str], rules: Rules) -> Generators:
    """Return the rows of ``group`` parted into stabilizers and logicals."""
    roles = list(roles) or [""] * len(group.paulis)
    for at, role in enumerate(roles):
        if role in ("other", "y"):
            raise FormatError(
                "cannot use these rows: list stabilizers and logicals only, and no gauge "
                "operators, destabilizers or signs",
                group.lines[at],
            )
    if all(role in LOGICAL for role in roles):
        raise FormatError(
            "these are marked as logicals, and there are no stabilizers", group.lines[0]
        )
    if not any(role in LOGICAL for role in roles):
        start = _below_rule(group, rules)
        roles[start:] = ["logicals"] * (len(roles) - start)
    lx, lz, logicals = ([p for p, r in zip(group.paulis, roles) if r == key] for key in LOGICAL)
    return group._replace(
        paulis=[p for p, role in zip(group.paulis, roles) if role not in LOGICAL],
        lines=[line for line, role in zip(group.lines, roles) if role not in LOGICAL],
        x_logicals=lx or None,
        z_logicals=lz,
        logicals=logicals,
    )


def _signed(paulis: Sequence[Pauli], n: int) -> list[Pauli]:
    """Give rows without signs the signs that agree: +, unless a row is a product of others."""
    words = _swapped(paulis, n)
    if not any(p.x and p.z for p in paulis) or gf2.rank(words) == len(words):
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
