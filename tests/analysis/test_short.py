"""The kernel for codes of at most 64 qubits gives exactly what the general routines do."""

import random

import pytest

from sage_divcodes._kernels import short
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.action import Restriction, action_or_witness, preserves
from sage_divcodes.analysis.ansatz.dense_solver import _equations
from sage_divcodes.analysis.ansatz.unknowns import Angles
from sage_divcodes.analysis.divisors import one_qubit_phases
from sage_divcodes.analysis.operations import repeated, spanned
from sage_divcodes.analysis.tower import _split_checks


@pytest.mark.parametrize("n", [1, 2, 7, 30, 63, 64])
def test_the_same_logicals_are_chosen(n):
    rng = random.Random(n)
    for _ in range(30):
        x_rows = [rng.getrandbits(n) for _ in range(rng.randint(0, n // 2))]
        dual = gf2.kernel(x_rows + [gf2.ones(n)] * rng.randrange(2), n)
        z_rows = [gf2.combine(dual, rng.getrandbits(n) >> n - len(dual)) for _ in range(n // 2)]
        assert short.split_checks(n, x_rows * 2, z_rows) == _split_checks(n, x_rows * 2, z_rows)


def test_the_same_gates_are_induced():
    rng, preserved = random.Random(0), 0
    for _ in range(300):
        n, copies = rng.randint(1, 16), rng.choice([1, 2, 4])
        rows = [[rng.getrandbits(n) for _ in range(rng.randint(0, most))] for most in (2, 5)]
        tower = repeated(spanned(n, *rows, rng.getrandbits(n)), copies)
        angles = [rng.randrange(16) for _ in range(n)] * copies
        gate = one_qubit_phases(angles, rng.choice([2, 4, 8, 16]))
        general = Restriction(tower, gate)
        assert action_or_witness(tower, gate) == (general.witness() or general.logical())
        assert preserves(tower, gate) == (general.witness() is None)
        preserved += preserves(tower, gate)
    assert 100 < preserved < 250


@pytest.mark.parametrize("level", [1, 2, 3, 4])
def test_the_same_equations_are_listed(level):
    rng = random.Random(level)
    for n in [1, 5, 9, 20, 63, 64] * 5:
        rows = [[rng.getrandbits(n) for _ in range(rng.randint(0, most))] for most in (8, 4)]
        tower = spanned(n, *rows, 0)
        checks = len(tower.stabilizers)
        kinds = range(checks), range(checks, len(tower.generators))
        general = _equations(Angles(tower, level, []), *kinds)
        assert short.equations(tower.generators, kinds, level) == general
