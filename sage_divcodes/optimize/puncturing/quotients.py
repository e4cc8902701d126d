"""Puncture and contract a code while its Z distance holds.

Both moves spend one X-stabilizer on a linear condition. A *point* keeps the spent row as a new
logical, and loses its qubit. A *pair* discards the row, which makes two columns equal; equal
columns cancel in every overlap, so both go, and the logical gate stays up to a Clifford. A pair
of one position makes that column zero. A ``Quotient`` names all its moves on the first code, so
a walk can undo any of them, however long ago it was made.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import quotients as kernel
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.tasks import run_one

CHECK, LOGICAL, POINT, PAIR = range(4)
LONGEST, DISTANCES = 4096, range(3, 10)
OPERATION_SECONDS = 1e-9  # one of the operations that the kernels count
OPERATIONS = round(1 / OPERATION_SECONDS)  # in an estimated second
# The share of the buckets that misses about one light set in ten thousand.
SHARES = {6: 0.65, 7: 0.5, 8: 0.23, 9: 0.15}


class Quotient(NamedTuple):
    """The positions that are punctured, and those that are contracted."""

    points: tuple[int, ...] = ()
    pairs: tuple[tuple[int, ...], ...] = ()

    def shifted(self, offset: int) -> Quotient:
        """Return the same moves on a code that starts at ``offset`` in a direct sum."""
        pairs = tuple(tuple(place + offset for place in pair) for pair in self.pairs)
        return Quotient(tuple(point + offset for point in self.points), pairs)


class RowLabel(NamedTuple):
    """The role of a row, and the positions of the move that it was spent on, or -1."""

    role: int
    first: int = -1
    second: int = -1


def _tableau(tower: Tower, moves: Quotient) -> tuple[list[int], list[RowLabel]]:
    """Return the rows and their labels, as the kernel takes them."""
    rows = list(tower.generators)
    labels = [RowLabel(CHECK)] * len(tower.stabilizers) + [RowLabel(LOGICAL)] * len(tower.logicals)
    masks = [(POINT, (point,)) for point in moves.points] + [(PAIR, pair) for pair in moves.pairs]
    for role, places in masks:
        mask = gf2.from_support(places)
        odd = [index for index, row in enumerate(rows) if (row & mask).bit_count() & 1]
        pivot = next((index for index in odd if labels[index].role == CHECK), None)
        if pivot is None:
            raise ValueError(f"no X-stabilizer is left that is odd on the qubits {list(places)}")
        for index in odd:
            if index != pivot:
                rows[index] ^= rows[pivot]
        labels[pivot] = RowLabel(role, *places)
    return rows, labels


def quotient_tower(tower: Tower, moves: Quotient) -> Tower:
    """Make the moves. The old logicals come first, and then one for each point, in order."""
    rows, labels = _tableau(tower, moves)
    checks = [row for row, label in zip(rows, labels) if label.role == CHECK]
    logicals = [row for row, label in zip(rows, labels) if label.role == LOGICAL]
    at = {label.first: row for row, label in zip(rows, labels) if label.role == POINT}
    logicals += [at[point] for point in moves.points]
    unpaired: dict[int, int] = {}
    for place, column in enumerate(gf2.transpose(checks + logicals, tower.length)):
        if column and place not in at and unpaired.pop(column, None) is None:
            unpaired[column] = place
    kept = sorted(unpaired.values())
    rows = gf2.select_columns(checks + logicals, tower.length, kept) if kept else []
    checks, logicals_left = gf2.independent(rows[: len(checks)]), rows[len(checks) :]
    if not kept or len(gf2.independent(logicals_left, checks)) < len(logicals):
        raise ValueError("a logical operator lies within the qubits that go, and would be lost")
    return Tower(len(kept), tuple(checks), tuple(logicals_left))


def restored_tower(tower: Tower) -> Tower:
    """Return the parent that gives a triorthogonal code when punctured at its last k positions.

    Each logical gets a column of its own. The all-ones word joins the rows, after a zero column
    if the length would be odd: it is free, and is one more check to spend.
    """
    start = tower.length + (tower.length + len(tower.logicals)) % 2
    length = start + len(tower.logicals)
    rows = [*tower.stabilizers, *(row | 1 << start + i for i, row in enumerate(tower.logicals))]
    return Tower(length, tuple(gf2.independent([*rows, gf2.ones(length)])), ())


def move_seconds(length: int, distance: int) -> float:
    """Estimate the time to accept one move, which is the least that a walk can use."""
    tabled = math.comb(length, distance // 2) * (12 if distance < 8 else 30)
    return (tabled * SHARES.get(distance, 1) + 20 * math.comb(length, 2)) / OPERATIONS


def _share(distance: int, orbit: int) -> float:
    """Errors come in orbits too, but some in short ones, so orbits sample only if they must."""
    if orbit and distance < 8:
        return 1
    return SHARES.get(distance, 1) / math.sqrt(orbit or 1)


def walk(
    tower: Tower,
    start: Quotient,
    distance: int,
    points: int,
    seconds: float,
    seed: int,
    orbits: Sequence[Sequence[int]] = (),
    tries: int = 2**30,
    lone: bool = False,
) -> tuple[Quotient, int]:
    """Seek that many points, and then the least length; return the best moves and their length.

    ``start`` must have the distance. With ``orbits``, the points are a union of them, and nothing
    is contracted. A pair is *lone* if no other goes with it; ``tries`` caps how many of those are
    tested for one contraction, and with ``lone`` no others are. From distance 6 on the tests are
    sampled, so the caller must prove the distance of the result.
    """
    rows, labels = _tableau(tower, start)
    if not rows:
        return start, tower.length
    packed, table = gf2.pack(rows, tower.length), np.array(labels, dtype=np.int32)
    starts = np.array([0, *itertools.accumulate(map(len, orbits))], dtype=np.int32)
    members = np.array([place for orbit in orbits for place in orbit], dtype=np.int32)
    options = {
        "distance": distance,
        "target": points,
        "tries": tries,
        "lone": lone,
        "share": _share(distance, max(map(len, orbits), default=0)),
        "budget": seconds * OPERATIONS,
        "seed": seed % 2**64,
    }
    length = run_one(
        lambda stop: kernel.walk(packed, table, tower.length, options, starts, members, stop),
        label="puncturing and contracting",
        seconds=seconds,
    )
    found = sorted(table.tolist())
    pairs = (tuple(sorted(p for p in places if p >= 0)) for role, *places in found if role == PAIR)
    return Quotient(tuple(a for role, a, _ in found if role == POINT), tuple(sorted(pairs))), length
