"""Signed stabilizer groups, their towers and their logical operators."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.tower import Tower

LONGEST_SHOWN = 32  # qubits of an operator that an error spells out
TWO_STABILIZERS = "stabilizers {} and {}"


class StabilizerError(ValueError):
    """Some stabilizers fix no state together. ``rows`` has their places in the list."""

    def __init__(self, message: str, rows: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.rows = rows


@dataclass(frozen=True)
class Presentation:
    """A stabilizer code in Pauli operators.

    ``flips`` are the stabilizers whose X parts are ``tower.stabilizers``, and the X parts of
    ``x_logicals`` are ``tower.logicals``. The logical Z operators are diagonal.
    """

    tower: Tower
    generators: tuple[Pauli, ...]
    flips: tuple[Pauli, ...]
    x_logicals: tuple[Pauli, ...]
    spare_checks: tuple[int, ...] = field(default=(), compare=False)  # as for a tower

    @classmethod
    def of_css(cls, tower: Tower) -> Presentation:
        """Return the presentation of the CSS code on a tower."""
        flips = tuple(Pauli(row, 0) for row in tower.stabilizers)
        checks = tuple(signed_z(tower, row) for row in tower.checks)
        logicals = tuple(Pauli(row, 0) for row in tower.logicals)
        return cls(tower, flips + checks, flips, logicals, tower.spare_checks)

    @property
    def z_logicals(self) -> tuple[Pauli, ...]:
        """The logical Z operators, signed to fix the logical zero state."""
        return tuple(signed_z(self.tower, row) for row in self.tower.z_logicals)

    def is_css(self) -> bool:
        """Return whether the Z part of each stabilizer is a stabilizer too, up to its sign."""
        return not any(p.z and gf2.syndrome(self.tower.generators, p.z) for p in self.flips)

    def has_x_minus(self) -> bool:
        """Return whether a stabilizer of X type has the sign -1, in a code that is CSS."""
        return any(p.times(signed_z(self.tower, p.z)).sign for p in self.flips)

    def direct_sum(self, other: Presentation) -> Presentation:
        """Return the two codes side by side."""
        n = self.tower.length
        return Presentation(
            self.tower.direct_sum(other.tower),
            self.generators + tuple(p.shifted(n) for p in other.generators),
            self.flips + tuple(p.shifted(n) for p in other.flips),
            self.x_logicals + tuple(p.shifted(n) for p in other.x_logicals),
        )


def length_of(code: Tower | Presentation) -> int:
    """Return the number of qubits."""
    return code.length if isinstance(code, Tower) else code.tower.length


def stabilizer_rows(code: Tower | Presentation) -> list[int]:
    """Return the checks as words (x | z), with any dependent ones that the code was given."""
    if isinstance(code, Tower):
        rows = [*code.stabilizers, *(row << code.length for row in code.checks)]
        return rows + list(code.spare_checks)
    n = code.tower.length
    return [p.x | p.z << n for p in code.generators] + list(code.spare_checks)


def signed_z(tower: Tower, row: int) -> Pauli:
    """Return the Z operator on ``row`` with the sign that fixes the basis state y."""
    return Pauli(0, row, gf2.dot(row, tower.shift))


def _check_commuting(paulis: Sequence[Pauli], others: Sequence[Pauli], n: int, pair: str) -> None:
    x_columns = gf2.transpose([p.x for p in others], n)
    z_columns = gf2.transpose([p.z for p in others], n)
    for i, p in enumerate(paulis):
        if clash := gf2.combine(z_columns, p.x) ^ gf2.combine(x_columns, p.z):
            j = gf2.lowest(clash)
            shown = f": {p.text(n)} and {others[j].text(n)}" if n <= LONGEST_SHOWN else ""
            message = f"{pair.format(i, j)} anticommute{shown}"
            raise (
                StabilizerError(message, (i, j)) if pair == TWO_STABILIZERS else ValueError(message)
            )


def _reduce(paulis: Sequence[Pauli], n: int) -> tuple[list[Pauli], list[Pauli], list[Pauli]]:
    """Return independent generators, those with independent X parts, and a basis of Z type."""
    pivots: dict[int, tuple[Pauli, int]] = {}
    kept, flips, checks = [], [], []
    for index, given in enumerate(paulis):
        p, used = given, 1 << index
        while (word := p.x | p.z << n) and (found := pivots.get(gf2.lowest(word))):
            p, used = p.times(found[0]), used ^ found[1]
        if word:
            pivots[gf2.lowest(word)] = p, used
            kept.append(given)
            if p.x:
                flips.append(given)
            else:
                checks.append(p if given.x else given)
        elif p.sign:
            rows = gf2.support(used)
            message = (
                f"the group contains -I, the product of stabilizers {rows}, so it fixes no state"
            )
            raise StabilizerError(message, rows)
    return kept, flips, checks


def _chosen_logicals(tower: Tower, paulis: Sequence[Pauli], logicals: Sequence[Pauli]) -> Tower:
    if len(logicals) != len(tower.logicals):
        raise ValueError(
            f"the code has {len(tower.logicals)} logical qubits, but x_logicals has {len(logicals)}"
        )
    _check_commuting(logicals, paulis, tower.length, "X-logical {} and stabilizer {}")
    _check_commuting(logicals, logicals, tower.length, "X-logicals {} and {}")
    if (index := gf2.first_dependent([p.x for p in logicals], tower.stabilizers)) is not None:
        raise ValueError(
            f"X-logical {index} is diagonal up to the stabilizers and earlier X-logicals; "
            "the logical Z operators must be the diagonal ones"
        )
    return replace(tower, logicals=tuple(p.x for p in logicals))


def present(
    paulis: Sequence[Pauli],
    length: int,
    x_logicals: Sequence[Pauli] | None = None,
    shift: int | None = None,
) -> Presentation:
    """Validate a stabilizer group and reduce it to the tower <A, C> ⊂ B^⊥ of the paper."""
    _check_commuting(paulis, paulis, length, TWO_STABILIZERS)
    kept, flips, checks = _reduce(paulis, length)
    z_rows = [p.z for p in checks]
    signs = gf2.from_support(index for index, p in enumerate(checks) if p.sign)
    if shift is None:
        shift = gf2.solve(z_rows, signs, length) or 0
    elif wrong := gf2.syndrome(z_rows, shift) ^ signs:
        raise ValueError(
            f"y is not fixed by the stabilizer {checks[gf2.lowest(wrong)].text(length)}"
        )
    tower = Tower.from_checks(length, [p.x for p in flips], z_rows, shift)
    if x_logicals is None:
        z_parts = [p.z for p in flips]
        # Each logical takes the Z part that makes it commute with the stabilizers.
        clashes = [gf2.syndrome(z_parts, row) for row in tower.logicals]
        fixes = gf2.with_syndromes(tower.generators, clashes, length)
        x_logicals = [Pauli(row, fix) for row, fix in zip(tower.logicals, fixes)]
    else:
        tower = _chosen_logicals(tower, paulis, x_logicals)
    spare = tuple(p.x | p.z << length for p in {*paulis} - {*kept})
    return Presentation(tower, tuple(kept), tuple(flips), tuple(x_logicals), spare)


def canonical_form(generators: Sequence[Pauli], others: Sequence[Pauli], n: int) -> list[Pauli]:
    """Return the group's reduced echelon basis, then each of ``others`` reduced by it."""
    basis = gf2.tagged((p.x | p.z << n for p in generators), 2 * n)

    def times_selected(p: Pauli, row: int) -> Pauli:
        for index in gf2.support(row >> 2 * n):
            p = p.times(generators[index])
        return p

    rows = [times_selected(Pauli(0, 0), row) for row in basis]
    return rows + [times_selected(p, basis.reduce(p.x | p.z << n)) for p in others]


def basis_state(
    tower: Tower, flips: Sequence[Pauli], x_logicals: Sequence[Pauli], logical: int
) -> dict[int, int]:
    """Return the words of an encoded basis state, each with its amplitude as a power of i."""

    def apply(p: Pauli, state: dict[int, int]) -> dict[int, int]:
        turns = 2 * p.sign + (p.x & p.z).bit_count()
        return {w ^ p.x: (a + turns + 2 * gf2.dot(p.z, w)) % 4 for w, a in state.items()}

    state = {tower.shift: 0}
    for index in gf2.support(logical):
        state = apply(x_logicals[index], state)
    for p in flips:
        state |= apply(p, state)
    return state
