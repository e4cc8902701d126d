"""Build the minimal trellis of a coset, one section for each position."""

from __future__ import annotations

import bisect
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2


class TrellisSection(NamedTuple):
    """The branches across one position, as the kernels take them.

    A branch is a number of ``bits`` bits, one for each row that is in play. It leads to the state
    in its low ``kept`` bits, from the state that is left when the bits in ``fresh`` are deleted.
    Bit j of its symbol is the parity of its overlap with mask j, plus bit j of ``shift``.
    """

    bits: int
    kept: int
    fresh: int
    first_mask: int
    second_mask: int
    shift: int

    def origins(self, branches: np.ndarray) -> np.ndarray:
        """Return the state that each branch leaves."""
        for bit in reversed(gf2.support(self.fresh)):
            branches = branches & gf2.ones(bit) | branches >> bit + 1 << bit
        return branches

    def symbol(self, branch: int) -> int:
        """Return the bits that a branch writes at this position."""
        return gf2.syndrome((self.first_mask, self.second_mask), branch) ^ self.shift


def _shortest_spans(rows: Sequence[int]) -> list[int]:
    """Return a basis in which no two rows start, and no two end, at the same bit.

    Such a basis has the fewest rows in play at every cut (Kschischang and Sorokine, *On the
    trellis structure of block codes*, IEEE Trans. Inf. Theory 41, 1995).
    """
    by_end: dict[int, int] = {}
    for row in reversed(list(gf2.Basis(rows))):  # adding a row that starts later keeps the start
        while (end := row.bit_length()) in by_end:
            row ^= by_end[end]
        by_end[end] = row
    return list(by_end.values())


def sections(
    rows: Sequence[int], shift: int, order: np.ndarray, parts: int
) -> list[TrellisSection]:
    """Return the trellis of ``shift`` + span of the independent rows, positions in that order."""
    length = len(order)
    columns = [part * length + position for position in order.tolist() for part in range(parts)]
    shift, *rows = gf2.select_columns([shift, *rows], length * parts, columns)
    starting: list[list[int]] = [[] for _ in range(length)]
    for row in _shortest_spans(rows):
        starting[gf2.lowest(row) // parts].append(row)
    result: list[TrellisSection] = []
    live: list[int] = []  # those that end soonest come last, so merging drops the top bits
    for position, fresh in enumerate(starting):
        for row in fresh:
            bisect.insort(live, row, key=lambda row: -row.bit_length())
        low = position * parts
        masks = [gf2.syndrome(live, 1 << low + part) for part in range(parts)] + [0] * (2 - parts)
        marks, bits = gf2.from_support(map(live.index, fresh)), len(live)
        while live and live[-1].bit_length() <= low + parts:
            live.pop()
        symbol = shift >> low & gf2.ones(parts)
        result.append(TrellisSection(bits, len(live), marks, masks[0], masks[1], symbol))
    return result
