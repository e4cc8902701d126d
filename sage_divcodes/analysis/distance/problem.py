"""Distance problems, and what a method may do to one.

A problem is given twice. By columns: a logical is a set of columns that every *check* meets
evenly and some *detector* meets oddly. By rows: it is a sum of *trivial* rows and at least one
*logical* row. Each method reads the description that suits it, which is built on first use.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.products import weight_modulus
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry import Symmetry
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import BudgetError, limits

Rows = Callable[[], Sequence[int]]
FIND_ONE, COUNT_ALL, LIST_ALL = range(3)  # the modes of a search, as in kernels.h
MOST_DIVISIBLE = 128  # rows, whose weights are tested for a common divisor
DIVISOR_SECONDS = 0.05  # the most to spend on that
LARGEST_MODULUS = 16
MOST_CLASSES = 12  # logical rows, whose sums are listed for their residues


class Problem:
    """Find a lightest logical among words of ``length`` bits.

    There are ``rank`` checks, ``dimension`` logical rows, and ``size`` rows in all. A row's
    weight is ``scale`` times that of its operator.

    Where they are known, ``code`` has the symmetries, and the spare rows are light checks and
    trivial rows that depend on the others. ``structure.py`` fills in ``group`` and ``light``.
    """

    scale = 1
    code: Tower | Presentation | None = None
    spare_checks: Sequence[int] = ()
    spare_trivial: Sequence[int] = ()
    has_checks = has_trivial = True  # whether those rows are at hand, with no elimination
    group: Symmetry | None = None
    light: tuple[Sequence[int], Sequence[int]] | None = None

    def __init__(
        self,
        length: int,
        rank: int,
        size: int,
        checks: Rows,
        detectors: Rows,
        trivial: Rows,
        logicals: Sequence[int],
    ) -> None:
        self.length, self.rank, self.size, self.dimension = length, rank, size, len(logicals)
        self.checks, self.detectors, self.trivial = checks, detectors, trivial
        self.logicals = logicals

    def from_columns(self, word: int) -> int:
        """Return, as a sum of rows, the logical that a set of columns stands for."""
        return word

    def weight(self, word: int) -> int:
        """Return the weight of the operator that a sum of rows stands for."""
        return word.bit_count() // self.scale

    def congruence(self) -> tuple[int, set[int]]:
        """Return a modulus, and the residues that the weights of logicals can have."""
        return 1, {0}

    def as_columns(self, row: int) -> int:
        """Return a set of columns that stands for a sum of rows."""
        return row

    def operator(self, word: int, kind: str | None) -> Pauli:
        """Return the operator of a sum of rows, which is of this type if it is of one."""
        return Pauli(word, 0) if kind == "X" else Pauli(0, word)


class BinaryProblem(Problem):
    """The X or Z distance of a tower."""

    @classmethod
    def of(cls, tower: Tower, kind: str) -> BinaryProblem:
        """Return the problem for ``"X"`` or ``"Z"`` operators."""
        n, k1, k2 = tower.length, len(tower.generators), len(tower.stabilizers)
        x_side = (lambda: tower.stabilizers, lambda: tower.logicals)
        z_side = (lambda: tower.checks, lambda: tower.z_logicals)
        spare_x = [row for row in tower.spare_checks if not row >> n]
        spare_z = [row >> n for row in tower.spare_checks if not row & gf2.ones(n)]
        given = tower.known_checks is not None
        if kind == "Z":
            problem = cls(n, k2, n - k2, *x_side, z_side[0], tower.z_logicals)
            problem.spare_checks, problem.spare_trivial = spare_x, spare_z
            problem.has_trivial = given
        else:
            problem = cls(n, n - k1, k1, *z_side, x_side[0], tower.logicals)
            problem.spare_checks, problem.spare_trivial = spare_z, spare_x
            problem.has_checks = given
        problem.code = tower
        return problem

    def congruence(self) -> tuple[int, set[int]]:
        if self.size <= min(self.rank + 1, MOST_DIVISIBLE):
            try:
                with limits(seconds=DIVISOR_SECONDS):
                    return self._divisibility()
            except BudgetError:
                pass
        if self.has_trivial:
            even = not any(weight & 1 for weight in gf2.weights(self.trivial()))
        else:
            even = not gf2.independent([gf2.ones(self.length)], [*self.checks(), *self.detectors()])
        parities = {row.bit_count() & 1 for row in self.logicals}
        # With two logical rows, some logical is even.
        return (2, parities) if even and (self.dimension == 1 or parities == {0}) else (1, {0})

    def _divisibility(self) -> tuple[int, set[int]]:
        trivial = self.trivial()
        if self.dimension > MOST_CLASSES:
            return weight_modulus(
                [*trivial, *self.logicals], [], self.length, cap=LARGEST_MODULUS
            ), {0}
        modulus = weight_modulus(trivial, self.logicals, self.length, cap=LARGEST_MODULUS)
        return modulus, {word.bit_count() % modulus for word in gf2.span(self.logicals)[1:]}


class PauliProblem(Problem):
    """The distance of a stabilizer code, on three bits a qubit: one for each of X, Z and Y.

    An operator's row marks the one-qubit errors that anticommute with it, two for each qubit
    that it touches.
    """

    scale = 2

    def __init__(
        self, qubits: int, stabilizers: Sequence[Pauli], logicals: Sequence[Pauli]
    ) -> None:
        self.qubits = qubits
        checks, detectors = (
            [self._row(p.x, p.z) for p in group] for group in (stabilizers, logicals)
        )
        size = len(checks) + len(detectors)
        super().__init__(
            3 * qubits,
            len(checks),
            size,
            lambda: checks,
            lambda: detectors,
            lambda: checks,
            detectors,
        )

    @classmethod
    def of(cls, code: Presentation) -> PauliProblem:
        """Return the problem for all the operators of a code."""
        n = code.tower.length
        problem = cls(n, code.generators, code.x_logicals + code.z_logicals)
        spare = [problem._row(row & gf2.ones(n), row >> n) for row in code.spare_checks]
        problem.code, problem.spare_checks, problem.spare_trivial = code, spare, spare
        return problem

    def _row(self, x: int, z: int) -> int:
        return z | x << self.qubits | (x ^ z) << 2 * self.qubits

    def _thirds(self, word: int) -> list[int]:
        return [word >> part * self.qubits & gf2.ones(self.qubits) for part in range(3)]

    def from_columns(self, word: int) -> int:
        x, z, y = self._thirds(word)
        return self._row(x ^ y, z ^ y)

    def as_columns(self, row: int) -> int:
        z, x, _ = self._thirds(row)
        return x & ~z | (z & ~x) << self.qubits | (x & z) << 2 * self.qubits

    def operator(self, word: int, kind: str | None = None) -> Pauli:
        z, x, _ = self._thirds(word)
        return Pauli(x, z)

    def congruence(self) -> tuple[int, set[int]]:
        # Weight mod 2 is a quadratic form whose bilinear form is commutation. So if the
        # stabilizers are even, each logical class has one parity.
        if self.dimension > MOST_CLASSES or any(self.weight(row) & 1 for row in self.trivial()):
            return 1, {0}
        return 2, {self.weight(word) & 1 for word in gf2.span(self.logicals)[1:]}


class Outcome(NamedTuple):
    """What a step learned: a lower bound, and perhaps a logical, the distance, or a count."""

    lower: int
    word: int = 0
    distance: int | None = None
    logicals: int | None = None


class ProofStep(NamedTuple):
    """A piece of work: its estimated time, the bound it proves, and a call with a deadline."""

    seconds: float
    lower: int
    run: Callable[[float], Outcome]


class DistanceMethod(Protocol):
    """An exact method on one problem. Making one costs nothing.

    It may also have ``planning_seconds``, the estimated time of its next plan, and a method
    ``words(distance, deadline)`` that lists what ``count`` counts, in about the same time.
    """

    def steps(self, weights: Sequence[int], upper: int) -> Iterator[ProofStep]:
        """Plan to rule out ``weights``, all that are still possible below the bound ``upper``."""

    def count(self, distance: int) -> ProofStep | None:
        """Plan to count the logicals whose weight is the distance."""
