"""A block of limits belongs to its own thread or task, and reaches the threads that it starts."""

import asyncio
import itertools
import pickle
import threading
import time

import pytest

from sage_divcodes import BudgetError, design_factory, limits, qcodes
from sage_divcodes.runtime.budget import Deadline
from sage_divcodes.runtime.tasks import run_tasks


def test_blocks_that_overlap_on_threads_keep_apart():
    before, seen, together = limits.seconds, {}, threading.Barrier(4, timeout=60)

    def work(seconds):
        with limits(seconds=seconds):
            together.wait()
            seen[seconds] = limits.seconds
            together.wait()

    threads = [threading.Thread(target=work, args=(seconds,)) for seconds in (1, 2, 3)]
    for thread in threads:
        thread.start()
    together.wait()
    outside = limits.seconds
    together.wait()
    for thread in threads:
        thread.join()
    assert seen == {1: 1, 2: 2, 3: 3}
    assert outside == limits.seconds == before


def test_blocks_that_overlap_in_tasks_keep_apart():
    async def work(terms):
        with limits(terms=terms):
            await asyncio.sleep(0)
            limits.memory = terms
            await asyncio.sleep(0)
            return limits.seconds, limits.terms, limits.memory

    async def main():
        with limits(seconds=9):
            return await asyncio.gather(work(1), work(2))

    before = repr(limits)
    assert asyncio.run(main()) == [(9, 1, 1), (9, 2, 2)]
    assert repr(limits) == before


def test_a_block_reaches_the_worker_threads():
    def task(index, stop):
        return threading.current_thread() is threading.main_thread(), limits.seconds

    with limits(seconds=7, threads=2):
        assert list(run_tasks(task, 3, label="", seconds=1)) == [(False, 7)] * 3


def test_an_assignment_outside_a_block_reaches_every_thread(monkeypatch):
    monkeypatch.setattr(limits, "terms", 77)
    seen = []
    thread = threading.Thread(target=lambda: seen.append(limits.terms))
    thread.start()
    thread.join()
    assert seen == [77]


def test_a_refused_block_changes_nothing():
    before = repr(limits)
    with pytest.raises(AttributeError, match="no limit 'time'"), limits(seconds=1, time=1):
        pass
    assert repr(limits) == before == repr(pickle.loads(pickle.dumps(limits)))


@pytest.mark.parametrize("change", [{"terms": 2.5}, {"progress": "no"}, {"seconds": "1"}])
def test_a_limit_of_the_wrong_kind_is_refused(change):
    with pytest.raises(ValueError, match=f"limits.{next(iter(change))}"), limits(**change):
        pass


def test_a_deadline_passes_with_the_clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("sage_divcodes.runtime.budget.time.monotonic", lambda: now[0])
    with limits(seconds=5):
        deadline = Deadline("this work", "ask for less")
    deadline.check()
    now[0] = 5.1
    with pytest.raises(BudgetError, match="this work took longer than 5 s; ask for less, or raise"):
        deadline.check()


@pytest.mark.parametrize(
    "call",
    [
        lambda: qcodes.QuadraticFormCode(6).transversal_gates().table(),
        lambda: qcodes.BravyiHaahCode(20).distillation().table(),
        lambda: qcodes.BravyiHaahCode(20).distillation().output_errors(0.1),
        lambda: qcodes.FifteenQubitCode().rotation_channel().probabilities(),
        lambda: qcodes.FifteenQubitCode().logical_channel("sqrtT").fidelity(),
        lambda: design_factory(qcodes.FifteenQubitCode(), "T", qcodes.SteaneCode(), seed=99),
    ],
)
def test_a_call_of_many_short_steps_keeps_its_time(call, monkeypatch):
    """Each look at the clock takes twenty seconds here, though every step's estimate is tiny."""
    ticks = itertools.count(time.monotonic(), 20)
    monkeypatch.setattr(time, "monotonic", lambda: next(ticks))
    with pytest.raises(BudgetError, match="took longer than 120 s"):
        call()
