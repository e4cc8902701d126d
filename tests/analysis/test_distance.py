"""Each distance method against brute force, the others, and published values."""

import _thread
import math
import random
import signal
import threading

import numpy as np
import oracle
import pytest
from hypothesis import assume, given, settings
from shared import published_code, reference_code, reference_entries

from sage_divcodes import BudgetError, CSSCode, StabilizerCode, limits, qcodes, weight_distribution
from sage_divcodes.algebra.sagemath import GF, vector
from sage_divcodes.analysis.distance import METHODS, witness


@pytest.fixture(params=["with", "without"])
def witnesses(request, monkeypatch):
    """The random walk finds most answers first, and would hide a method that misses them."""
    if request.param == "without":
        monkeypatch.setattr(witness.Walk, "run", _idle_walk)


def _idle_walk(walk, seconds, goal, bound, deadline):
    walk.spent += seconds
    return 0


def is_logical(code, kind, word):
    checks, detectors = (
        (code.x_stabilizers(), code.x_logicals())
        if kind == "Z"
        else (code.z_stabilizers(), code.z_logicals())
    )
    return not checks * vector(GF(2), word) and bool(detectors * vector(GF(2), word))


@settings(max_examples=120)
@given(rng=oracle.seeds)
def test_css_methods_against_brute_force(witnesses, rng):
    n = rng.randint(2, 17)
    code = oracle.random_css(rng, n, rng.randint(n // 4, 3 * n // 4), rng.randint(1, 3))
    assume(code.dimension())
    for kind, trivial, logicals in (
        ("X", code.x_stabilizers(), code.x_logicals()),
        ("Z", code.z_stabilizers(), code.z_logicals()),
    ):
        weights = oracle.span([*trivial, *logicals], n)[2 ** trivial.nrows() :].sum(axis=1)
        for method in (*METHODS, None):
            assert code.minimum_distance(kind, method=method) == weights.min()
            assert (
                code.minimum_weight_count(kind, method=method) == (weights == weights.min()).sum()
            )
            found = code.minimum_weight_logical(kind, method=method)
            assert found.hamming_weight() == weights.min() and is_logical(code, kind, found)


@settings(max_examples=80)
@given(rng=oracle.seeds)
def test_pauli_methods_against_brute_force(witnesses, rng):
    n = rng.randint(2, 11)
    code = StabilizerCode(oracle.random_stabilizers(rng, n, n - rng.randint(1, 2)))
    x, z = oracle.pauli_logicals(code)
    weights = (x | z).sum(axis=1)
    lightest = {"".join("IXZY"[i] for i in row) for row in (x + 2 * z)[weights == weights.min()]}
    for method in (*METHODS, None):
        assert code.minimum_distance(method=method) == weights.min()
        assert code.minimum_weight_count(method=method) == len(lightest)
        assert code.minimum_weight_logical(method=method) in lightest
    assert code.minimum_distance("X") == weights[~z.any(axis=1)].min()
    assert code.minimum_distance("Z") == weights[~x.any(axis=1)].min()


@pytest.mark.parametrize(("n", "checks"), [(40, 24), (48, 24), (70, 22), (90, 68), (130, 20)])
def test_methods_agree_on_larger_codes(witnesses, n, checks):
    rows = np.random.default_rng(n).integers(2, size=(checks + 2, n))
    code, answers = CSSCode(rows[:checks], rows), set()
    for method in METHODS:
        try:
            with limits(seconds=1):
                answers.add(
                    (
                        method,
                        code.minimum_distance("Z", method=method),
                        code.minimum_weight_count("Z", method=method),
                    )
                )
        except BudgetError:
            continue
    assert len(answers) >= 2 and len({answer[1:] for answer in answers}) == 1


def toric_code(size):
    shift, eye = (
        np.roll(np.eye(size, dtype=int), 1, axis=1) + np.eye(size, dtype=int),
        np.eye(size, dtype=int),
    )
    hx = np.hstack([np.kron(shift, eye), np.kron(eye, shift.T)])
    return CSSCode.from_checks(hx, np.hstack([np.kron(eye, shift), np.kron(shift.T, eye)]))


@pytest.mark.parametrize(
    ("size", "method"), [(7, "meet-in-the-middle"), (9, "clusters"), (13, None)]
)
def test_light_stabilizers_are_not_logicals(witnesses, size, method):
    code = toric_code(size)
    assert code.minimum_distance(method=method) == size
    assert code.minimum_weight_count("Z", method=method) == 2 * size


@pytest.mark.parametrize("method", [None, *METHODS])
@pytest.mark.parametrize("n", [7, 64, 65, 128, 129])
def test_steane_padded_with_frozen_qubits(n, method):
    rows = [[int(b) for b in row] + [0] * (n - 7) for row in qcodes.SteaneCode().x_stabilizers()]
    code = CSSCode.from_generators(rows, [[1] * 7 + [0] * (n - 7)])
    assert [code.minimum_distance(kind, method=method) for kind in ("X", "Z", None)] == [3, 3, 3]


@pytest.mark.parametrize("entry", reference_entries("d_z"))
def test_reference_distances_and_counts(entry):
    code = reference_code(entry)
    for kind, field in (("Z", "d_z"), ("X", "d_x")):
        if field in entry:
            found = code.minimum_weight_logical(kind)
            assert code.minimum_distance(kind) == found.hamming_weight() == entry[field]
            assert is_logical(code, kind, found)
    if "d_z_count" in entry:
        assert code.minimum_weight_count("Z") == entry["d_z_count"]


@pytest.mark.parametrize(("length", "distance"), [(49, 5), (95, 7), (177, 9)])
def test_published_distances(length, distance):
    assert published_code(length).minimum_distance() == distance


def hard_code():
    rows = np.random.default_rng(0).integers(2, size=(151, 300))
    return CSSCode(rows[:150], rows)


def test_bounds_are_never_shown_as_a_distance():
    code = hard_code()
    bounds = code.distance_bounds("Z", time_limit=0.3)
    assert 1 <= bounds.lower < bounds.upper == bounds.witness.hamming_weight()
    assert is_logical(code, "Z", bounds.witness) and "between" in repr(bounds)
    with pytest.raises(BudgetError, match=r"between \d+ and \d+; .* estimated .*distance_bounds"):
        code.minimum_distance()
    assert repr(code) == "[[300, 1]] CSS code"


@pytest.mark.parametrize("seconds", [1e-4, 3e-3, 3e-2])
def test_bounds_enclose_the_distance_and_resume(seconds):
    code = qcodes.ReedMullerTower(2, 2, 7, punctured=True)
    for kind, distance in (("X", 31), ("Z", 7), (None, 7)):
        bounds = code.distance_bounds(
            kind, time_limit=seconds, seed=random.Random(seconds).randrange(9)
        )
        assert bounds.lower <= distance <= bounds.upper
        assert code.minimum_distance(kind) == distance


@pytest.fixture
def interrupts():
    """Background jobs start with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("work", ["weights", *METHODS])
def test_an_interrupt_stops_the_work_and_leaves_the_session_usable(interrupts, work):
    rows = np.random.default_rng(0).integers(2, size=(56, 200))
    code, threads = CSSCode(rows[:55], rows), set(threading.enumerate())
    timer = threading.Timer(0.3, _thread.interrupt_main)
    with limits(seconds=math.inf, memory=math.inf), pytest.raises(KeyboardInterrupt):
        timer.start()
        if work == "weights":
            weight_distribution(rows)
        code.minimum_distance("X" if work == "brouwer-zimmermann" else "Z", method=work)
    timer.join()
    # A pool does not wait for a thread whose start the interrupt broke into; that one must end too.
    for thread in set(threading.enumerate()) - threads:
        if not thread.daemon:  # as is the one that watches progress bars
            thread.join(60)
            assert not thread.is_alive()
    assert qcodes.QuadraticFormCode(4).minimum_distance("X") == 7


def test_progress_is_shown_on_request(capsys, monkeypatch):
    monkeypatch.setattr("sage_divcodes.runtime.tasks.BAR_DELAY", 0)
    with limits(progress=True):
        weight_distribution(np.random.default_rng(0).integers(2, size=(27, 64)))
    assert "weights" in capsys.readouterr().err


def test_bad_arguments_are_named():
    code = qcodes.SteaneCode()
    with pytest.raises(ValueError, match="kind must be"):
        code.minimum_distance("Y")
    with pytest.raises(ValueError, match="unknown method 'guess'"):
        code.minimum_distance(method="guess")
    with pytest.raises(ValueError, match="time_limit must be a positive"):
        code.distance_bounds(time_limit=-1)
