"""Weigh the readings of some operators by commutation and by what the file states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.formats.content import Claims, FormatError, Generators
from sage_divcodes.formats.names import LOGICAL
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


class Reading(NamedTuple):
    """One way to read the stabilizers, in words and as operators."""

    description: str
    paulis: Sequence[Pauli]
    length: int

    def commutes(self) -> bool:
        """Return whether the operators commute."""
        return commute(self.paulis, self.length)

    def dimension(self) -> int:
        """Return k."""
        return dimension(self.paulis, self.length)

    def detects_errors(self) -> bool:
        """Return whether each error on one qubit anticommutes with some operator."""
        x = z = y = 0
        for p in self.paulis:
            x, z, y = x | p.x, z | p.z, y | p.x ^ p.z
        return x == z == y == gf2.ones(self.length)

    def __str__(self) -> str:
        code = f"[[{self.length},{self.dimension()}]]" if self.commutes() else "no code"
        return f"{self.description}, which gives {code}"


def stated(readings: Sequence[Reading], claims: Claims) -> int | None:
    """Return which reading alone has the n or k that the file or the caller states."""
    fitting = [at for at, reading in enumerate(readings) if reading.length in claims.lengths]
    if len(fitting) != 1:
        valid = ((at, reading) for at, reading in enumerate(readings) if reading.commutes())
        fitting = [at for at, each in valid if each.dimension() in claims.expects(each.length)]
    return fitting[0] if len(fitting) == 1 else None


def undecided(readings: Sequence[Reading], advice: str, line: int | None) -> FormatError:
    """Return the refusal that shows both readings, and how to choose."""
    return FormatError(f"this may be {readings[0]}, or {readings[1]}; {advice}", line)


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
        where = f"the rule or change of label on line {line}" if line else "the blank line or title"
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
