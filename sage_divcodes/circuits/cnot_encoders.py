"""Encoders of CSS codes: CX gates that reduce the X generators to single qubits.

A CX adds one column of the generator matrix to another. Adding a stabilizer to another row is
free. Read backwards, the gates spread the single qubits out again.
"""

from __future__ import annotations

import functools
import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sage_divcodes._kernels import native
from sage_divcodes.algebra import gf2
from sage_divcodes.runtime.tasks import check_time, run_one

LONGEST_SEARCHED = 64  # qubits, so that a row fits a machine word of networks.c
PAIR_SECONDS = 6e-10  # in one trial there, for each gate and each pair of columns or of rows


class Network(NamedTuple):
    """Pairs (control, target) that reduce the rows, and the qubit that each row is left on."""

    pairs: list[tuple[int, int]]
    pivots: list[int]


def _cleared(rows: Sequence[int], order: Iterable[int]) -> Network:
    """Clear each row in turn from a pivot that no earlier one has taken."""
    pairs, pivots, taken = list[tuple[int, int]](), [0] * len(rows), 0
    for index in order:
        check_time()
        pivot = pivots[index] = gf2.lowest(rows[index] & ~taken)
        rest = rows[index] ^ 1 << pivot
        pairs += [(pivot, q) for q in gf2.support(rest)]
        rows = gf2.eliminate(rows, rest, 1 << pivot)
        taken |= 1 << pivot
    return Network(pairs, pivots)


def gaussian_network(stabilizers: Sequence[int], logicals: Sequence[int]) -> Network:
    """Bring the stabilizers to reduced echelon form, and clear each row from its pivot."""
    basis = gf2.Basis(stabilizers)
    pivots = sorted(basis.rows)
    pairs = [(pivot, q) for pivot, row in zip(pivots, basis) for q in gf2.support(row)[1:]]
    rest = _cleared([basis.reduce(row) for row in logicals], range(len(logicals)))
    return Network(pairs + rest.pairs, pivots + rest.pivots)


def basis_network(rows: Sequence[int]) -> Network:
    """Clear the rows of an invertible matrix, lightest first, so that heavy ones do not spread."""
    return _cleared(rows, sorted(range(len(rows)), key=lambda index: rows[index].bit_count()))


def shorter_network(
    stabilizers: Sequence[int], logicals: Sequence[int], length: int, gates: int, seconds: float
) -> Network | None:
    """Search for an estimated time for a network with fewer than so many gates."""
    rows = np.array([*stabilizers, *logicals], dtype=np.uint64)
    if not gates or not len(rows):
        return None
    trials = int(seconds / (PAIR_SECONDS * gates * (length**2 + len(rows) ** 2)))
    task = functools.partial(
        native.shorter_network, rows, len(stabilizers), length, trials, 0, gates - 1
    )
    pairs = run_one(task, label="encoder", seconds=seconds)
    return None if pairs is None else Network(pairs, [gf2.lowest(row) for row in rows.tolist()])


def pick(scores: np.ndarray, rng: random.Random) -> tuple[int, int]:
    """Return the place of a largest entry, at random."""
    best = np.flatnonzero(scores == scores.max())
    return divmod(int(best[rng.randrange(len(best))]), scores.shape[1])


def _gains(rows: np.ndarray, count: int) -> np.ndarray:
    """Return how many ones it removes to add each of the first ``count`` rows to each row."""
    shared = gf2.overlaps(rows[:count], rows)
    return (2 * shared - shared.diagonal()[:, None]).astype(np.float32)  # small, so exact


def _lighten_rows(bits: np.ndarray, count: int, rng: random.Random) -> bool:
    """Add the first ``count`` rows to others while that removes ones; say whether it did."""
    changed = False
    while count:
        check_time()
        gains = _gains(bits, count)
        np.fill_diagonal(gains, 0)
        if gains.max() <= 0:
            break
        source, row = pick(gains, rng)
        bits[row], changed = bits[row] != bits[source], True
    return changed


def greedy_network(
    rows: Sequence[int], count: int, length: int, rng: random.Random, haste: float, eager: bool
) -> Network:
    """Take the CX that removes the most ones, less ``haste`` for each layer that it must wait.

    The first ``count`` rows are stabilizers. They are added to other rows before each gate if
    ``eager``, and otherwise only when no gate helps. If nothing helps, a lightest row is cleared
    by force and its qubit is never a control again, so that the reduction ends.
    """
    bits = gf2.to_array(rows, length)
    free, clock = np.ones(length, dtype=bool), np.zeros(length, dtype=np.float32)
    pairs: list[tuple[int, int]] = []
    forced = None
    while bits.sum() > len(rows):
        check_time()
        if eager and forced is None:
            _lighten_rows(bits, count, rng)
        gains = _gains(bits.T.copy(), length)
        if forced is None:
            allowed = (gains > 0) & free[:, None]
        else:
            allowed = np.outer((bits[forced] > 0) & free, bits[forced] > 0)
        np.fill_diagonal(allowed, False)
        if allowed.any():
            scores = gains - haste * np.maximum.outer(clock, clock)
            control, target = pick(np.where(allowed, scores, -np.inf), rng)
            bits[:, target] = bits[:, target] != bits[:, control]
            clock[[control, target]] = max(clock[control], clock[target]) + 1
            pairs.append((control, target))
        elif forced is not None:
            free[bits[forced] > 0], forced = False, None
        elif not _lighten_rows(bits, count, rng):
            weights = bits.sum(axis=1)
            forced = int(np.where(weights > 1, weights, np.inf).argmin())
    return Network(pairs, bits.argmax(axis=1).tolist())
