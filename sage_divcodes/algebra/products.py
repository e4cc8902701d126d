"""Coordinatewise products of generators, which carry every weight congruence of a code.

By inclusion-exclusion, the weight of a sum of rows is the sum over subsets S of
(-2)^(|S|-1) times the weight of their product (Ward's polarization formula).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.budget import check_budget

Product = tuple[tuple[int, ...], int]

# To form and weigh one product in Python: once, and for each bit.
PRODUCT_SECONDS = 3e-7
BIT_SECONDS = 3e-10
PRODUCT_BYTES = 400  # to store one, besides its bits
CHECKED_EVERY = 4096  # products
# Rows count as sparse when there are more than so many, with a one in fewer than this share.
SPARSE_ROWS = 128
SPARSE_DENSITY = 1 / 16
MOST_LIGHTENED_ROWS = 1000


def valuation(number: int) -> int:
    """Return the exponent of 2 in a nonzero integer."""
    return gf2.lowest(number)


def odd_part(number: int) -> int:
    """Return a nonzero integer without its factors of 2."""
    return number >> valuation(number)


class Products:
    """The nonzero products of ``rows``, a degree at a time, as (subset, product) pairs."""

    def __init__(self, rows: Sequence[int], length: int, what: str) -> None:
        self._rows, self._length, self._what = rows, length, what

    @cached_property
    def _is_sparse(self) -> bool:
        """Whether the columns are the quicker way to the rows that meet a product."""
        rows = self._rows
        entries = len(rows) * self._length
        return len(rows) > SPARSE_ROWS and sum(gf2.weights(rows)) < SPARSE_DENSITY * entries

    @cached_property
    def _columns(self) -> list[int]:
        return gf2.transpose(self._rows, self._length)

    def singles(self, indices: Iterable[int]) -> list[Product]:
        """Return the products of degree one on the given rows."""
        return [((index,), self._rows[index]) for index in indices if self._rows[index]]

    def extend(self, products: Sequence[Product]) -> Iterator[Product]:
        """Yield the products of each subset with one later row."""
        rows = self._rows
        if not self._is_sparse:
            steps = sum(len(rows) - 1 - subset[-1] for subset, _ in products)
        else:
            steps = sum(product.bit_count() for _, product in products)
        check_budget(self._what, seconds=steps * (PRODUCT_SECONDS + BIT_SECONDS * self._length))
        for subset, product in products:
            for index in self._later_rows(subset[-1] + 1, product):
                if word := product & rows[index]:
                    yield (*subset, index), word

    def odd_extensions(self, products: Sequence[Product], within: int) -> Iterator[tuple[int, ...]]:
        """Yield each subset with one later row whose product has an odd weight on ``within``."""
        rows = self._rows
        steps = sum(min(word.bit_count(), len(rows) - subset[-1]) for subset, word in products)
        check_budget(self._what, seconds=steps * (PRODUCT_SECONDS + BIT_SECONDS * self._length))
        for subset, product in products:
            word, start = product & within, subset[-1] + 1
            if word.bit_count() < len(rows) - start:
                # The sum of the word's columns has a 1 for each row that meets it oddly.
                odd = gf2.support(gf2.combine(self._columns, word) >> start << start)
            else:
                odd = [row for row in range(start, len(rows)) if (word & rows[row]).bit_count() & 1]
            for row in odd:
                yield (*subset, row)

    def _later_rows(self, start: int, product: int) -> Iterable[int]:
        if not self._is_sparse:
            return range(start, len(self._rows))
        meeting = 0
        for position in gf2.support(product):
            meeting |= self._columns[position]
        return gf2.support(meeting >> start << start)

    def keep(self, products: Iterable[Product], *, distinct: bool) -> list[Product]:
        """Store one degree. Of equal products, the one that ends first extends to all the rest."""
        kept: dict[object, Product] = {}
        for count, (subset, word) in enumerate(products, 1):
            # Python hashes words with few ones to few values, so the length goes in as well.
            key = (word.bit_length(), word) if distinct else count
            if key not in kept or subset[-1] < kept[key][0][-1]:
                kept[key] = subset, word
            if not count % CHECKED_EVERY:
                check_budget(self._what, memory=len(kept) * (PRODUCT_BYTES + self._length / 4))
        return list(kept.values())


def signed_columns(rows: Sequence[int], length: int, shift: int = 0) -> dict[int, int]:
    """Count the copies of each nonzero column, those under a 1 of ``shift`` negatively."""
    counts: dict[int, int] = {}
    for column, bit in zip(gf2.transpose(rows, length), gf2.bit_string(shift, length)):
        if column:
            counts[column] = counts.get(column, 0) + (-1 if bit == "1" else 1)
    return counts


def weight_modulus(
    stabilizers: Sequence[int], others: Sequence[int], length: int, shift: int = 0, cap: int = 0
) -> int:
    """Return the gcd of the weight differences within the cosets of ``stabilizers``.

    The cosets are those inside ``shift`` + span of all the rows, which must be independent.
    A power of two as ``cap`` joins the gcd, which ends the work early.
    """
    # The answer does not depend on the basis, and light rows have far fewer distinct products.
    if len(stabilizers) + len(others) <= MOST_LIGHTENED_ROWS:
        stabilizers = gf2.lighten(stabilizers)
        # Complementing a coset keeps its differences, so the all-ones word is free to use.
        free = [gf2.ones(length), *stabilizers]
        others = gf2.lighten(gf2.independent(others, free), free)
    rows = [*stabilizers, *others]
    touched = gf2.ones(len(stabilizers))
    counts = [c for column, c in signed_columns(rows, length, shift).items() if column & touched]
    if not any(counts):
        return cap
    # Characters are independent once 2 is invertible, so an odd factor divides every count.
    odd = odd_part(math.gcd(cap, *counts))
    products = Products(rows, length, "the divisor")
    level: Iterable[Product] = products.singles(range(len(stabilizers)))
    modulus, scale = cap, 1
    while True:
        # A degree that cannot be followed by another is not stored.
        last = bool(modulus) and modulus & -modulus <= 2 * scale
        if not last:
            level = stored = products.keep(level, distinct=True)
        for _, word in level:
            modulus = math.gcd(modulus, scale * (word.bit_count() - 2 * (word & shift).bit_count()))
            if modulus and modulus & -modulus <= scale:
                break
        scale *= 2
        if last or not stored or (modulus and modulus & -modulus <= scale):
            return odd * (modulus & -modulus)
        level = products.extend(stored)
