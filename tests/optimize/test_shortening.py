"""The walk's moves, fuzzed against checks that share no code with them."""

import random

import numpy as np
import pytest
from column_checks import has_light_error, odd_sets

from sage_divcodes import qcodes
from sage_divcodes.codes.base import tower_of
from sage_divcodes.optimize.shortening import shortened_tower, walk_columns
from sage_divcodes.optimize.tensors import ColumnCode

NEVER = np.zeros(1, dtype=np.intc)


def one_rotation(level, distance):
    """A code for the top rotation of one qubit."""
    if distance <= 3:
        return ColumnCode(1, tuple(1 | s << 1 for s in range(1, 2 << level)))
    built = qcodes.ColorCode(5) if level == 2 else qcodes.doubling_chain(5)
    return ColumnCode.of(tower_of(built if level == 2 else built.code))


def random_start(level, distance, rng):
    block, k = one_rotation(level, distance), rng.randint(2, 4)
    while True:
        parities = rng.sample(range(1, 2**k), rng.randint(2, 3))
        tensor = ColumnCode(k, tuple(parities)).tensor(level)
        if tensor.essential()[0].k == k:
            break
        k = max(2, k - 1)
    code = ColumnCode(k, ())
    for parity in parities:
        code = code.beside(block.mapped([parity], k))
    return code


CASES = [(level, d) for level in (2, 3, 4) for d in range(1, 6) if (level, d) < (4, 4)]


@pytest.mark.parametrize(("level", "distance"), CASES)
def test_every_state_keeps_the_tensor_and_the_distance(level, distance):
    """A move that broke the tensor would leave it broken, so the last state speaks for all.

    Each walk starts where the last ended. Rows are freed and reused all the time, which is where a
    remembered column with a stale bit, or a zero column that was moved, would show.
    """
    rng = random.Random(10 * level + distance)
    for _ in range(3):
        code = start = random_start(level, distance, rng)
        wanted = odd_sets(start, level)
        for _ in range(4):
            walked = walk_columns(code, level, distance, 0.01, rng.getrandbits(64), NEVER)
            for state in (walked.code, walked.last):
                assert odd_sets(state, level) == wanted
                assert not has_light_error(state, distance)
            code = walked.last
        assert walked.code.length < start.length


def test_a_relation_goes_stale_when_another_becomes_a_check():
    """On all the points of GF(2)^5, each quadric may be a check, but not any two at once."""
    points, axes = list(range(1, 32)), [1 << i for i in range(5)]
    first, second = (lambda x: (x & 3 == 3) << 5), (lambda x: (x & 12 == 12) << 6)
    for check in (first, second):
        assert not odd_sets(ColumnCode(5, [x | check(x) for x in points]), 3)
    assert odd_sets(ColumnCode(5, [x | first(x) | second(x) for x in points]), 3)
    start = ColumnCode(5, (*points, *axes)).tidied()
    for seed in range(20):
        walked = walk_columns(start, 3, 1, 0.001, seed, NEVER)
        assert odd_sets(walked.last, 3) == {(row,) for row in range(5)}
        assert walked.code.length == 5


def test_the_checker_sees_a_light_error():
    assert has_light_error(one_rotation(3, 3), 4)
    assert not has_light_error(one_rotation(3, 3), 3)


def test_more_than_64_rows():
    tower = fifteen = tower_of(qcodes.FifteenQubitCode())
    for _ in range(15):
        tower = tower.direct_sum(fifteen)
    short = ColumnCode.of(shortened_tower(tower, 3, 0.2, seed=0))
    assert short.length <= 240 - 2 * 30
    assert odd_sets(short, 3) == {(row,) for row in range(16)}
    assert not has_light_error(short, 3)


def test_an_idle_logical_qubit_is_refused():
    with pytest.raises(ValueError, match="idle"):
        shortened_tower(tower_of(qcodes.QuadraticFormCode(5)), 3, 0.01, seed=0)
