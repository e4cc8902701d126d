"""Limits, by a clock that runs fast, and signals that arrive inside bliss."""

import contextlib
import itertools
import math
import os
import signal
import subprocess
import time

import numpy as np
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

from sage_divcodes import BudgetError, CSSCode, DiagonalGate, limits, qcodes, verified_state
from sage_divcodes.analysis.distance.planning import Planner
from sage_divcodes.analysis.distance.problem import BinaryProblem
from sage_divcodes.analysis.symmetry import graphs
from sage_divcodes.analysis.symmetry.graphs import Graph
from sage_divcodes.codes.base import tower_of
from sage_divcodes.runtime.forked import call_in_child
from sage_divcodes.runtime.tasks import OutOfTime, stopping_at


@pytest.fixture
def readings(monkeypatch):
    """Make each reading of the clock take a second, and count them."""
    ticks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: float(next(ticks)))
    return ticks


def many_symmetries(count=4000):
    """Return separate edges, on which bliss takes minutes and gigabytes."""
    return Graph(np.zeros(2 * count, dtype=np.int64), np.arange(2 * count).reshape(-1, 2))


def dense_code():
    rows = np.random.default_rng(0).integers(2, size=(102, 200))
    return CSSCode(rows[:100], rows)


@pytest.mark.parametrize(
    ("build", "call"),
    [
        (dense_code, CSSCode.minimum_distance),
        (dense_code, CSSCode.minimum_weight_logical),
        (dense_code, CSSCode.minimum_weight_count),
        (dense_code, CSSCode.encoder),
        (dense_code, lambda code: code.fault_distance([(0, 1), (2, 3)])),
        (lambda: qcodes.SurfaceCode(7), verified_state),
        (qcodes.GolayCode, lambda code: verified_state(code, order=2)),
        (lambda: qcodes.QuadraticFormCode(5).clifford_gates(), lambda group: group.list()),
    ],
)
def test_long_calls_stop_at_the_limit(build, call, request):
    subject = build()
    readings = request.getfixturevalue("readings")
    with limits(seconds=30), pytest.raises(BudgetError, match=r"limits\.seconds"):
        call(subject)
    assert next(readings) < 100


def test_a_group_that_meets_its_deadline_is_a_subgroup_until_there_is_time(request, monkeypatch):
    code = qcodes.QuadraticFormCode(5)
    readings = request.getfixturevalue("readings")
    assert not code.clifford_gates(time_limit=5).is_complete() and next(readings) < 30
    monkeypatch.undo()
    assert code.clifford_gates(time_limit=5).is_complete()


def test_bliss_keeps_the_limits():
    with limits(seconds=0.1), pytest.raises(BudgetError, match=r"limits\.seconds"):
        many_symmetries().order()
    with stopping_at(time.monotonic() + 0.1), pytest.raises(OutOfTime):
        many_symmetries().generators(1)


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs the size of a process")
def test_a_child_keeps_the_memory_limit():
    def work():
        return len(bytearray(2**27))

    assert call_in_child(work, "this") == 2**27
    with limits(memory=2**26), pytest.raises(BudgetError, match=r"limits\.memory"):
        call_in_child(work, "this")


@pytest.mark.parametrize("count", [500, 4000])
@limits(seconds=10)
def test_signals_inside_bliss(count):
    """The smaller graph goes to a thread, and the larger to a process."""
    graph = many_symmetries(count)
    assert (2 * count <= graphs.SMALL_VERTICES) == (count == 500)
    with pytest.raises(AlarmInterrupt), contextlib.ExitStack() as stack:
        stack.callback(cancel_alarm)
        alarm(0.25)
        for _ in range(1000):
            graph.order()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sender = subprocess.Popen(["sh", "-c", f"sleep 0.25; kill -INT {os.getpid()}"])
            for _ in range(1000):
                graph.order()
        sender.wait()
    finally:
        signal.signal(signal.SIGINT, before)
    assert many_symmetries(5).order() == 2**5 * math.factorial(5)


def test_a_method_with_nothing_to_plan_is_prepared_once():
    planner, weights = Planner(BinaryProblem.of(tower_of(dense_code()), "Z")), range(70, 80)
    for _ in range(2):
        plans = planner.plans(weights, 80, "clusters", most=0.05)
        for plan in plans:
            if plan.prepares:
                plan.step.run(math.inf)
    assert not any(plan.prepares for plan in planner.plans(weights, 80, "clusters", most=0.05))


def test_overlapping_terms_are_never_merged_in_silence():
    code, pairs = qcodes.SteaneCode(), [(0, 1), (1, 2)]
    with pytest.warns(UserWarning, match="merged into blocks of up to 3 qubits"):
        assert code.fault_distance(DiagonalGate.from_string("CZ[0,1] CZ[1,2]", 7)) == 1
    assert code.fault_distance(pairs) == 2
    assert code.fault_distance("Z") == 3  # a rotation of the parity, but made of separate gates
