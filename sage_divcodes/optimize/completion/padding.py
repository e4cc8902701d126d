"""More logical qubits for a CSS code, from extra qubits on which its gate does nothing.

C1 becomes the old C1 beside a classical code D, whose distance guards the extra qubits from X
errors. D is made of Reed-Muller blocks where the gate acts on every qubit (``filler`` and
``with_block``), and may be any code where it leaves the extra qubits alone (``padded``).
Against Z errors they share the old X-stabilizers: each extra qubit is given a syndrome that is
not yet in use, and new stabilizers are added only when there is no room.
"""

from __future__ import annotations

import functools
import itertools
import math
import random
from collections.abc import Iterator, Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words, monomial_words
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.cyclic import check_rows
from sage_divcodes.optimize.completion import syndromes
from sage_divcodes.optimize.completion.from_above import shrunk_tower
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.runtime.budget import check_budget, check_length

LEXICODE_CHECKS = 18
PROPOSED_QUBITS = 100000  # over all the proposals for one number of new stabilizers
TRIALS = 40  # proposals among them whose distance is computed
MOST_NEAR = 200000
ROW_PAIR_SECONDS = 2e-9  # to reduce the rows of a block sum, for each pair of them
PROPOSALS_FOR_EACH_CODE = 16
LEAST_PROPOSALS = 64
LEAST_COUNTED_QUBITS = 24  # of one proposal


def block_rows(blocks: int, level: int) -> list[int]:
    """Return a basis of copies of RM(1, level + 1) side by side, whose divisor is 2^level."""
    size = 2 << level
    check_length(blocks * size - 1)
    check_budget("this block sum", seconds=ROW_PAIR_SECONDS * (blocks * (level + 2)) ** 2)
    block = monomial_words(level + 1, 0, 1)
    return [row << (size * index) for index in range(blocks) for row in block]


def filler(room: int, level: int) -> Tower:
    """Return as stabilizers the blocks RM(1, level + 1) that fit, and then a shortened one."""
    size = 2 << level
    blocks, rest = divmod(room, size)
    rows, length = block_rows(blocks, level) if blocks else [], blocks * size
    if 2 * rest >= size:
        # The linear forms that vanish on the first 2^j points, which are then left out.
        j = (size - rest - 1).bit_length()
        rows += [word >> (1 << j) << length for word in coordinate_words(level + 1)[j:]]
        length += size - (1 << j)
    return Tower(length, tuple(rows), ())


def padded_tower(
    base: Tower, length: int, distance: int, level: int = 3, seed: int = 0, most: int | None = None
) -> Tower:
    """Fill a tower that has the distance with blocks, up to a length, and shrink its C2."""
    return shrunk_tower(base.direct_sum(filler(length - base.length, level)), distance, seed, most)


def with_block(tower: Tower, variables: int, distance: int, rng: random.Random) -> Tower:
    """Add RM(1, ``variables``) beside C1, with as few new stabilizers as can be found.

    The block's syndromes must be an affine flat. Up to Z-stabilizers an error on the block has
    weight 1, with a syndrome on the flat, or weight 2, with one of its directions.
    """
    generator, rank = np.random.default_rng(rng.getrandbits(64)), len(tower.stabilizers)
    singles, pairs = (
        syndromes.unreached(tower, max(distance - 1 - weight, 0)) for weight in (1, 2)
    )
    directions = []
    for _ in range(variables):
        if direction := syndromes.best_shift(pairs, singles if singles.any() else pairs, generator):
            pairs &= syndromes.translates(pairs, [direction])
            singles &= syndromes.translates(singles, [direction])
        else:
            direction, rank = 1 << rank, rank + 1
        directions.append(direction)
    origin = syndromes.best_shift(singles, singles, generator)
    if not origin:
        origin, rank = 1 << rank, rank + 1
    n, size = tower.length, 1 << variables
    columns = gf2.transpose(tower.stabilizers, n) + gf2.span(directions, origin)
    stabilizers = gf2.transpose(columns, rank)
    block = gf2.transpose([point | size for point in range(size)], variables + 1)
    words = [*tower.logicals, *(row << n for row in block), *tower.stabilizers]
    logicals = gf2.independent(words, stabilizers)
    return with_odd_logicals(Tower(n + size, tuple(stabilizers), tuple(logicals)))


def _lexicode(dimension: int, distance: int) -> list[int] | None:
    """Choose check columns greedily, or give up when they need too many bits."""
    columns: list[int] = []
    weights = np.zeros(1, dtype=np.uint8)  # the fewest columns that sum to each syndrome
    while len(columns) < dimension + len(weights).bit_length() - 1:
        far = np.flatnonzero(weights >= distance - 1)
        if len(far):
            columns.append(int(far[0]))
            weights = np.minimum(weights, weights[np.arange(len(weights)) ^ far[0]] + 1)
        elif len(weights) >> LEXICODE_CHECKS:
            return None
        else:
            columns.append(len(weights))
            weights = np.concatenate([weights, weights + 1])
    return columns


def _shortened_bch(dimension: int, distance: int) -> list[int]:
    for m in itertools.count(distance.bit_length()):
        checks = check_rows(2**m - 1, range(1, distance))
        if dimension + len(checks) < 2**m:
            break
    return gf2.transpose(checks, 2**m - 1)[: dimension + len(checks)]


@functools.lru_cache(maxsize=256)
def _check_columns(dimension: int, distance: int) -> Sequence[int]:
    """Return the columns of a check matrix of a short code with these parameters."""
    return _lexicode(dimension, distance) or _shortened_bch(dimension, distance)


def _classical_codes(dimension: int, distance: int, rng: random.Random) -> Iterator[list[int]]:
    """Yield generator matrices without end, each with the identity on its rows' highest bits."""
    columns = _check_columns(dimension, distance)
    bits = len(columns) - dimension
    while True:
        rows = gf2.kernel(gf2.transpose(columns, bits), len(columns))
        if len(rows) == dimension:
            yield from [rows] * PROPOSALS_FOR_EACH_CODE
        if distance == 3:  # any distinct columns will do, and some fit where others do not
            columns = rng.sample(range(1, 1 << bits), len(columns))


def _near_syndromes(tower: Tower, distance: int) -> set[int]:
    """Return syndromes that an extra qubit cannot have: those of light errors on the old ones."""
    columns = set(gf2.transpose(tower.stabilizers, tower.length))
    near = {0} if distance > 1 else set()
    for weight in range(1, distance - 1):
        if weight > 1 and math.comb(len(columns), weight) > MOST_NEAR:
            break
        near |= {syndrome ^ column for syndrome in near for column in columns}
    return near


def _proposals(
    codes: Iterator[list[int]], bits: int, hidden: int, near: set[int], distance: int, seed: int
) -> Iterator[tuple[list[int], list[int]]]:
    """Yield D, with a syndrome for each qubit that is linear in the qubit's column of D.

    The syndromes have ``bits`` bits, and the lowest ``hidden`` of them are zero.
    """
    rng, rows = random.Random(seed), next(codes)
    taken = {syndrome for syndrome in near if not syndrome & gf2.ones(hidden)}
    if 1 << (bits - hidden) < len(taken) + (len(rows) if distance > 2 else 1):
        return
    length = max(rows).bit_length()
    count = max(LEAST_PROPOSALS, PROPOSED_QUBITS // max(length, LEAST_COUNTED_QUBITS))
    for rows in itertools.islice(codes, count):
        images: list[int] = []
        while len(images) < len(rows):
            image = rng.getrandbits(bits - hidden) << hidden
            if image not in taken and (distance < 3 or image not in images):
                images.append(image)
        columns = _columns_of(tuple(rows))
        shared = {column: gf2.combine(images, column) for column in columns if column}
        distinct = distance < 3 or len(set(shared.values())) == len(shared)
        if distinct and taken.isdisjoint(shared.values()):
            yield rows, [shared.get(column, 0) for column in columns]


@functools.lru_cache(maxsize=1)
def _columns_of(rows: tuple[int, ...]) -> list[int]:
    return gf2.transpose(rows, max(rows).bit_length())


def _joined(tower: Tower, rows: Sequence[int], columns: Sequence[int], bits: int) -> Tower:
    n, tails = tower.length, gf2.transpose(columns, bits)
    pairs = itertools.zip_longest(tower.stabilizers, tails, fillvalue=0)
    stabilizers = gf2.independent(head | tail << n for head, tail in pairs)
    gained = gf2.independent([*(row << n for row in rows), *tower.stabilizers], stabilizers)
    return Tower(n + len(columns), tuple(stabilizers), (*tower.logicals, *gained))


def padded(
    tower: Tower, count: int, distance: int, x_distance: int, most: float, seed: int
) -> Tower | None:
    """Add ``count`` logicals or more, last, on fewer than ``most`` extra qubits; else ``None``.

    The tower has the distance already, and keeps it against Z errors. X errors on the extra
    qubits need ``x_distance`` only. On the old qubits the new logicals are stabilizers.
    """
    if count <= 0:
        return tower
    # Old stabilizers may become logicals when they are shared, so none may be light.
    shared = has_distance(Tower(tower.length, (), tower.stabilizers), distance, "X")
    old = len(tower.stabilizers)
    near = _near_syndromes(tower if shared else Tower(1, (), ()), distance)
    for new in itertools.count():
        if len(_check_columns(count + new, x_distance)) >= most:
            break
        codes = _classical_codes(count + new, x_distance, random.Random(seed))
        proposals = _proposals(codes, old + new, 0 if shared else old, near, distance, seed)
        for rows, columns in itertools.islice(proposals, TRIALS):
            found = _joined(tower, rows, columns, old + new)
            alone = Tower(0, (), ()), rows, [syndrome >> old for syndrome in columns], new
            if has_distance(found if shared else _joined(*alone), distance, "Z"):
                return found
    return None
