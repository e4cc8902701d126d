"""Binary words that solve linear congruences modulo powers of two.

On a subspace, a congruence mod 2 is a linear equation and one mod 4 is a quadratic. The linear
ones are eliminated, the quadratics are tested on 2^16 words at a time, and the few words that
pass are tried on the rest.
"""

from __future__ import annotations

import functools
import random
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words

INNER = 16  # a batch has 2^INNER words
TABLE_SECONDS = 5e-6  # to test one quadratic on a batch


class Congruence(NamedTuple):
    """Σ b_q v_q = 0 mod 2^len(planes), where plane i holds bit i of each b_q."""

    planes: tuple[int, ...]

    @classmethod
    def of(cls, planes: Sequence[int]) -> Congruence:
        """Cancel the factors of two that all the b_q share."""
        first = next((i for i, plane in enumerate(planes) if plane), len(planes))
        return cls(tuple(planes[first:]))

    def value(self, word: int) -> int:
        """Return the sum at a word, reduced."""
        total = 0
        for i, plane in enumerate(self.planes):
            total += (word & plane).bit_count() << i
        return total & gf2.ones(len(self.planes))

    def doubled_on(self, word: int) -> Congruence:
        """Return the congruence of 2b, kept on the support of a word."""
        return Congruence.of([plane & word for plane in self.planes[:-1]])


def orthogonal_part(space: Sequence[int], checks: Iterable[int]) -> list[int]:
    """Return a basis of the words of a span that every check meets evenly."""
    rows = list(space)
    for check in checks:
        odd = [index for index, row in enumerate(rows) if (row & check).bit_count() & 1]
        if odd:
            for index in odd[1:]:
                rows[index] ^= rows[odd[0]]
            del rows[odd[0]]
    return rows


def mixed_basis(space: Sequence[int], rng: random.Random) -> list[int]:
    """Return a random basis of the same span. Stored recipes depend on the order of its draws."""
    rows = rng.sample(list(space), len(space))
    return [
        row ^ gf2.combine(rows[i + 1 :], rng.getrandbits(len(rows) - i) >> 1)
        for i, row in enumerate(rows)
    ]


def _quadratics(
    space: Sequence[int], congruences: Sequence[Congruence], length: int
) -> tuple[list[int], list[int]]:
    """Return independent equations mod 4 on a span: the true quadratics, and the linear ones.

    With D rows, bit Di + j is the coefficient of x_i x_j for j < i, and bit D^2 + i that of x_i.
    """
    size = len(space)
    bits = gf2.to_array(space, length)
    below, system = np.tri(size, k=-1, dtype=np.uint8), gf2.Basis()
    for congruence in congruences:
        part = bits & gf2.to_array(congruence.planes[:1], length)
        pairs = gf2.product(part, part.T) & below
        singles = sum((congruence.value(row) >> 1 & 1) << i for i, row in enumerate(space))
        system.add(gf2.from_array(pairs.reshape(1, -1))[0] | singles << size * size)
    return (
        [row for pivot, row in system.rows.items() if pivot < size * size],
        [row >> size * size for pivot, row in system.rows.items() if pivot >= size * size],
    )


class Solutions:
    """The nonzero words of a span that solve some congruences, in an order set by ``rng``.

    The span must solve them mod 2 already. What is left to list is the span of ``space``.
    """

    def __init__(
        self,
        space: Sequence[int],
        congruences: Sequence[Congruence],
        length: int,
        rng: random.Random,
    ) -> None:
        self.space, self._congruences = list(space), congruences
        self.quadratics: list[int] = []
        while self.space:
            self.quadratics, linear = _quadratics(self.space, congruences, length)
            if not linear:
                break
            self.space = [gf2.combine(self.space, x) for x in gf2.kernel(linear, len(self.space))]
        self._rng = rng

    def batch_seconds(self) -> float:
        """Estimate the time of one batch."""
        return TABLE_SECONDS * (1 + len(self.quadratics))

    def batches(self) -> Iterator[Iterator[int]]:
        """Yield the solutions among each 2^16 words, until all have been seen."""
        size = len(self.space)
        inner = min(size, INNER)
        x, everything = _coordinates(inner), gf2.ones(1 << inner)
        forms = [[q >> size * i & gf2.ones(size) for i in range(size + 1)] for q in self.quadratics]
        # Tables on the inner variables: each form, and what each outer variable adds to it.
        tables = [
            gf2.combine([x[i] & gf2.combine(x, form[i]) for i in range(inner)], gf2.ones(inner))
            ^ gf2.combine(x, form[size] & gf2.ones(inner))
            for form in forms
        ]
        symmetric = [
            [a | b for a, b in zip(form, gf2.transpose(form[:size], size))] for form in forms
        ]

        @functools.cache
        def slopes(variable: int) -> list[tuple[int, int]]:
            parts = [gf2.combine(x, rows[variable] & gf2.ones(inner)) for rows in symmetric]
            return [(part, part ^ everything) for part in parts]

        outer = 0
        for count in range(1 << (size - inner)):
            if count:
                variable = inner + gf2.lowest(count)
                for i, pair in enumerate(slopes(variable)):
                    flip = gf2.dot(symmetric[i][variable], outer) ^ forms[i][size] >> variable & 1
                    tables[i] ^= pair[flip]
                outer ^= 1 << variable
            failing = int(not count)
            for table in tables:
                failing |= table
                if failing == everything:
                    break
            yield self._passing(failing ^ everything, outer)

    def _passing(self, points: int, outer: int) -> Iterator[int]:
        listed = gf2.support(points)
        start = self._rng.randrange(len(listed)) if listed else 0
        for point in listed[start:] + listed[:start]:
            word = gf2.combine(self.space, outer | point)
            if not any(congruence.value(word) for congruence in self._congruences):
                yield word


_coordinates = functools.cache(coordinate_words)
