"""The kinds of code that are bounded, and the dimensions that such a code can have."""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

# Rule 5: the even lengths below 32 of a set of distinct columns with even triple overlaps.
SHORT_TRIORTHOGONAL_LENGTHS = (16, 24, 28, 30)
LONG_BLOCK = 32


class CodeKind(NamedTuple):
    """Towers in which a word of weight w, with s ones in its logical part, has w = ``turn`` s.

    With a ``turn``, that holds modulo 2^``level``, and no correction is needed; for a ``parity``
    kind s is then taken modulo 2. With the turn 0, it holds modulo 2, and all overlaps of two to
    ``level`` rows are even: at level 3 these are the triorthogonal codes.
    """

    level: int
    turn: int = 0
    parity: bool = False

    @property
    def modulus(self) -> int:
        """The modulus of the weights."""
        return 2**self.level if self.turn else 2

    def residue(self, ones: int) -> int:
        """Return the residue of the weights of words with so many ones in their logical part."""
        return (self.turn or 1) * ones % self.modulus

    def restricted(self) -> CodeKind:
        """Return the kind of the code on the support of a logical word (rule 4)."""
        return CodeKind(self.level - 1, self.turn % 2 ** (self.level - 1))


class Supposed(NamedTuple):
    """A code that is supposed to exist, with a Z distance of at least ``distance``, 2 or more.

    It has no zero column, and if its kind has no turn, no two equal columns. If it ``is_full``, the
    all-ones word is a logical word with every logical bit set (rule 3).
    """

    kind: CodeKind
    length: int
    k: int
    distance: int

    @property
    def odd_logicals(self) -> int:
        """The number of logical bits that the weights depend on."""
        return 1 if self.kind.parity else self.k

    @property
    def missing(self) -> int:
        """The number of columns that rule 3 adds."""
        return (self.kind.residue(self.odd_logicals) - self.length) % self.kind.modulus

    @property
    def is_full(self) -> bool:
        """Whether rule 3 adds none."""
        return not self.missing

    def filled(self) -> Supposed:
        """Return the code that rule 3 makes. With k = 1 its Z-logicals all have odd weight."""
        distance = self.distance | 1 if self.k == 1 else self.distance
        return self._replace(length=self.length + self.missing, distance=distance)


def _most_triorthogonal(length: int) -> float:
    """Rule 5: bound the rank of distinct nonzero columns whose triple overlaps are all even."""
    even = length + length % 2
    if even < LONG_BLOCK and even not in SHORT_TRIORTHOGONAL_LENGTHS:
        return -math.inf
    return (even + even // LONG_BLOCK) // 3 - length % 2


def _fits_products(code: Supposed, dimension: int) -> bool:
    """Rule 5, with the limit of rule 6 on the number of different columns."""
    syndromes = 2 ** (dimension - code.k) - 1 if code.distance >= 3 else math.inf
    for pairs in range(code.length // 2 + 1) if code.kind.turn else [0]:
        unpaired = code.length - 2 * pairs
        on_pairs = min(pairs // 2, syndromes - unpaired)
        most = _most_triorthogonal(unpaired + code.odd_logicals) + on_pairs
        if unpaired <= syndromes and dimension <= most:
            return True
    return False


def _fits_classical_code(length: int, k: int, distance: int) -> bool:
    """Rule 6: return whether such a linear code passes the bounds of Griesmer and Hamming."""
    halved = (math.ceil(distance / 2**i) for i in range(min(k, distance)))
    if length < sum(halved) + max(k - distance, 0):
        return False
    punctured = length - 1 + distance % 2
    ball = sum(math.comb(punctured, weight) for weight in range((distance - 1) // 2 + 1))
    return ball <= 2 ** (punctured - k)


def dimensions(code: Supposed) -> list[int]:
    """Return the dimensions of C1 that must be refuted, for the code not to exist."""
    if code.kind.parity:
        least, most = code.k, (code.length + 1) // 2
    else:
        least, most = code.k, (code.length + code.k) // 2
    if code.kind.level == 2:  # rule 4 lets C2 be as large as it can be
        least = math.ceil((code.length + code.k - (3 if code.kind.turn else 1)) / 2)
    enough = itertools.dropwhile(
        lambda dimension: not _fits_classical_code(dimension, code.k, code.distance),
        range(max(least, code.k), most + 1),
    )
    return [size for size in enough if code.kind.level == 2 or _fits_products(code, size)]
