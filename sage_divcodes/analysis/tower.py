"""The tower C2 ⊂ C1 with its shift y: all that a diagonal gate sees of a code."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from sage_divcodes._kernels import short
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sparse import Sparse
from sage_divcodes.runtime.budget import check_budget

# To add one row to another, for each 64-bit word, in all the eliminations that build a tower.
ROW_SUM_SECONDS = 8e-10
SAMPLED_ROWS = 16
SHORT_LENGTH = 64  # qubits, up to which the kernel ``short`` serves


def _dropped(rows: list[int], kept: list[int]) -> set[int]:
    """Return ``{*rows} - {*kept}``, hashing few of the rows, since they may be long."""
    if len(rows) == len(kept):
        return set()
    known = set(map(id, kept))
    rest = {row for row in rows if id(row) not in known}
    lengths = set(map(int.bit_length, rest))
    return rest - {row for row in kept if row.bit_length() in lengths}


def _elimination_seconds(rows: list[int], length: int) -> float:
    """Estimate the elimination of dense rows, judged by a sample; sparse ones take far less."""
    sample = rows[:: len(rows) // SAMPLED_ROWS + 1]
    weight = sum(map(int.bit_count, sample)) / (len(sample) or 1)
    return ROW_SUM_SECONDS * len(rows) * min(weight, len(rows)) * gf2.word_count(length)


def _split_checks(
    length: int, x_rows: list[int], z_rows: list[int]
) -> tuple[list[int], list[int], list[int]]:
    """Return the independent X checks, the independent Z checks, and the X-logicals."""
    what = f"building a code on {length:,} qubits"
    check_budget(what, seconds=sum(_elimination_seconds(r, length) for r in (x_rows, z_rows)))
    stabilizers, checks = gf2.independent(x_rows), gf2.independent(z_rows)
    check_budget(what, memory=3 * (length - len(stabilizers) - len(checks)) * length / 8)
    logicals = []
    if not any(weight & 1 for weight in gf2.weights(checks)):
        logicals += gf2.independent([gf2.ones(length)], stabilizers)
    logicals += gf2.homology(checks, stabilizers + logicals, length)
    return stabilizers, checks, logicals


@dataclass(frozen=True)
class Tower:
    """A basis of C2, its completion to a basis of C1, and y.

    The rows are trusted to be independent. ``known_checks`` keeps a given basis of C1^⊥,
    whose sparseness the distance methods use. ``spare_checks`` are the given checks that were
    dropped as dependent, as words (x | z): only all the checks together show a code's symmetry.
    """

    length: int
    stabilizers: tuple[int, ...]
    logicals: tuple[int, ...]
    shift: int = 0
    known_checks: tuple[int, ...] | None = field(default=None, compare=False)
    spare_checks: tuple[int, ...] = field(default=(), compare=False)

    @classmethod
    def from_checks(
        cls, length: int, x_rows: list[int], z_rows: list[int], shift: int = 0
    ) -> Tower:
        """Choose logicals for commuting checks, the all-ones word first where it is one."""
        split = short.split_checks if 0 < length <= SHORT_LENGTH else _split_checks
        stabilizers, checks, logicals = split(length, x_rows, z_rows)
        spare = _dropped(x_rows, stabilizers) | {row << length for row in _dropped(z_rows, checks)}
        return cls(length, tuple(stabilizers), tuple(logicals), shift, tuple(checks), (*spare,))

    @cached_property
    def generators(self) -> tuple[int, ...]:
        """The basis of C1, stabilizers first. Variable i of a restricted gate is generator i."""
        return self.stabilizers + self.logicals

    @cached_property
    def is_sparse(self) -> bool:
        """Whether the X-stabilizers are many and light, so that work should follow their ones."""
        return Sparse.if_sparse(self.stabilizers, self.length) is not None

    @cached_property
    def columns(self) -> list[int]:
        """For each qubit, the generators that touch it."""
        return gf2.transpose(self.generators, self.length)

    @cached_property
    def duals(self) -> tuple[int, ...]:
        """For each generator, a Z operator that anticommutes with it alone."""
        return tuple(gf2.dual_basis(self.generators, self.length))

    @cached_property
    def z_logicals(self) -> tuple[int, ...]:
        """The basis of C2^⊥ / C1^⊥ paired with ``logicals``: the last of ``duals``."""
        return tuple(gf2.dual_basis(self.generators, self.length, len(self.stabilizers)))

    @cached_property
    def checks(self) -> tuple[int, ...]:
        """A basis of C1^⊥."""
        if self.known_checks is not None:
            return self.known_checks
        rows = self.length - len(self.generators)
        check_budget("listing the Z-stabilizers", memory=rows * self.length / 7)
        return tuple(gf2.kernel(self.generators, self.length))

    def word(self, selection: int) -> int:
        """Return y plus the selected generators."""
        return self.shift ^ gf2.combine(self.generators, selection)

    def coset(self, logical: int) -> int:
        """Return a word in the support of the logical basis state."""
        return self.word(logical << len(self.stabilizers))

    def direct_sum(self, other: Tower) -> Tower:
        """Return the two towers side by side."""
        n = self.length
        return Tower(
            n + other.length,
            self.stabilizers + tuple(row << n for row in other.stabilizers),
            self.logicals + tuple(row << n for row in other.logicals),
            self.shift | other.shift << n,
            None
            if self.known_checks is None or other.known_checks is None
            else self.known_checks + tuple(row << n for row in other.known_checks),
        )
