"""Diagonal gates, against their tables of phases."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import oracle
import pytest
from hypothesis import given

from sage_divcodes import DiagonalGate, gates, qcodes
from sage_divcodes.algebra.sagemath import QQ, Infinity


def table(gate):
    return [Fraction(str(phase)) for phase in gate.phases()]


@given(oracle.seeds)
def test_gates_are_their_tables(rng):
    n = rng.randint(1, 5)
    terms, others = oracle.random_terms(rng, n), oracle.random_terms(rng, n)
    gate, other = DiagonalGate(n, terms), DiagonalGate(n, others)
    phases = [oracle.phase(terms, word) for word in oracle.words(n)]
    assert table(gate) == phases == [Fraction(str(gate.phase(word))) for word in oracle.words(n)]
    assert table(gate * other**-2) == [(a - 2 * b) % 1 for a, b in zip(phases, table(other))]
    assert table(gate.tensor(other)) == [(a + b) % 1 for a in phases for b in table(other)]
    copies = [
        DiagonalGate.from_string(str(gate), n),
        DiagonalGate.from_phases(phase + Fraction(1, 7) for phase in phases),
        DiagonalGate.from_diagonal(oracle.diagonal(terms, n)),
        DiagonalGate(n, gate.terms()),
        pickle.loads(pickle.dumps(gate)),
    ]
    assert {*copies} == {gate}
    assert "\n" not in repr(gate) and gate._latex_()


def level_by_commutators(phases, n):
    """Conjugating X by a diagonal gate gives a derivative of its phases."""
    if not any((phase - phases[0]) % 1 for phase in phases):
        return 0
    derivatives = ([phases[u ^ 1 << q] - phases[u] for u in range(2**n)] for q in range(n))
    return 1 + max(level_by_commutators(derivative, n) for derivative in derivatives)


@given(oracle.seeds)
def test_level_is_the_depth_of_commutators(rng):
    gate = DiagonalGate(3, oracle.random_terms(rng, 3, denominators=(2, 4, 8)))
    assert gate.level() == level_by_commutators(table(gate), 3)
    assert (gate * gates.transversal(Fraction(1, 3), 3)).level() == Infinity


@given(oracle.seeds)
def test_non_clifford_qubits_count_the_flips_that_stay_pauli(rng):
    finest = rng.choice([16, 32])  # levels 3 and 4
    keys = [key for size in (1, 2, 3) for key in itertools.combinations(range(4), size)]
    terms = {key: Fraction(rng.randrange(16) << len(key), finest) for key in rng.sample(keys, 3)}
    phases = table(gate := DiagonalGate(4, terms))
    derivatives = ([phases[u ^ v] - phases[u] for u in range(16)] for v in range(16))
    quiet = sum(level_by_commutators(derivative, 4) <= 1 for derivative in derivatives)
    assert 2 ** (4 - gate.non_clifford_qubits()) == quiet


@given(oracle.seeds)
def test_named_gates_against_their_formulas(rng):
    n, level, phase = rng.randint(1, 5), rng.randint(1, 4), Fraction(rng.randrange(24), 24)
    half = np.array([[rng.randint(-5, 5) for _ in range(n)] for _ in range(n)])
    form, words = np.triu(half) + np.triu(half, 1).T, np.array(oracle.words(n))
    expected = [Fraction(int(v @ form @ v), 2**level) % 1 for v in words]
    assert table(gates.quadratic_form(form, level)) == expected
    assert table(gates.parity_rotation(n, phase)) == [phase * int(v.sum() % 2) for v in words]
    assert table(gates.transversal(phase, n)) == [phase * int(v.sum()) % 1 for v in words]


@pytest.mark.parametrize(
    "phase", [1 / 8, QQ(1) / 8, "1/8", "pi/4", "1/4*pi", "T", np.float32(0.125), -7 / 8]
)
def test_ways_to_write_t(phase):
    assert str(gates.transversal(phase, 1)) == "T[0]"


def test_sage_expressions():
    ring = pytest.importorskip("sage.symbolic.ring").SR
    pi, t = ring.pi(), ring.var("t")
    assert gates.transversal(pi / 4, 2) == gates.transversal("T", 2)
    assert gates.symbolic([t / 2 + pi, -t]) == gates.symbolic(["t/2 + 1/2", "-t"])
    with pytest.raises(ValueError, match="rational multiple of pi"):
        gates.transversal(pi**2, 2)
    assert gates.symbolic([t + 3 * pi / 4]) == gates.symbolic(["t + S + T"])
    for angle in (t**2, t + ring(1).exp(), t + ring(-1).sqrt()):
        with pytest.raises(ValueError, match="linear angle"):
            gates.symbolic([angle])
    channel = qcodes.MorphedSteaneCode().logical_channel(gates.transversal("T", 5))
    zero, one = (channel.probability(None, word) for word in "01")
    assert channel.probability(None, [1, ring(2).sqrt()]) == (zero + 2 * one) / 3


def test_names_and_tables_are_not_misread():
    assert gates.symbolic(["T", "-S", "I"]) == gates.transversal(["T", "Sdg", "I"])
    with pytest.raises(TypeError, match="not a dict"):
        DiagonalGate.from_phases({0: 0, 1: 1 / 8})


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: gates.transversal("H", 3), "unknown gate name 'H'"),
        (lambda: gates.transversal(math.pi / 4, 3), "not plainly a simple fraction"),
        (lambda: gates.transversal(0.333, 3), "not plainly a simple fraction"),
        (lambda: gates.transversal(math.nan, 3), "not plainly a simple fraction"),
        (lambda: gates.transversal("T", 10**9), "limit of 65,536"),
        (lambda: gates.transversal(["T"], 2), "1 gates for 2 qubits"),
        (lambda: DiagonalGate(2, {(0, 2): 1 / 2}), "qubit 2"),
        (lambda: DiagonalGate(2, {(1, 1): 1 / 2}), "qubit 1 twice"),
        (lambda: DiagonalGate.from_string("CZ[0]", 2), "CZ acts on 2"),
        (lambda: DiagonalGate.from_string("T[0] T1", 2), "'T1'"),
        (lambda: DiagonalGate.from_phases([0, 0, 0]), r"2\^n entries"),
        (lambda: DiagonalGate.from_diagonal([1, 2]), "entry 1"),
        (lambda: gates.quadratic_form([[0, 1], [0, 0]], 2), "not symmetric"),
        (lambda: gates.transversal("T", 2) * gates.transversal("T", 3), "2 and 3 qubits"),
        (lambda: gates.symbolic(["s*t"]), "linear angle"),
        (lambda: gates.symbolic(["s", "t"]).subs(s=0), "no value was given for t"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(ValueError, match=message):
        build()
