"""Run kernel calls on threads, with a progress bar, a deadline and prompt interruption.

A public call sets its deadline once, by ``stopping_at`` or ``keeping_time``. Every long kernel
below it then stops there, and so does every loop that calls ``check_time``.
"""

from __future__ import annotations

import contextvars
import itertools
import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

import numpy as np

from sage_divcodes.runtime.budget import Deadline, limits

Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")
POLL = 0.02  # seconds between looks at the clock
BAR_DELAY = 1  # seconds before a progress bar shows
INLINE_SECONDS = 0.002  # shorter work is not worth a thread
GRACE = 0.5  # seconds by which work that cannot be stopped may pass a limit

_deadline = contextvars.ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    """The deadline passed before the tasks were done."""


@contextmanager
def stopping_at(deadline: float) -> Iterator[float]:
    """In this block, raise ``OutOfTime`` at a time on the monotonic clock.

    An earlier deadline that is already set still holds. Give the one that holds.
    """
    token = _deadline.set(min(deadline, _deadline.get()))
    try:
        yield _deadline.get()
    finally:
        _deadline.reset(token)


def time_left() -> float:
    """Return the seconds until the deadline, which are infinite if none is set."""
    return _deadline.get() - time.monotonic()


def check_time() -> None:
    """Raise ``OutOfTime`` if the deadline has passed."""
    if time_left() < 0:
        raise OutOfTime


@contextmanager
def keeping_time(what: str, instead: str = "") -> Iterator[None]:
    """In this block, raise ``BudgetError`` once the work has run past ``limits.seconds``."""
    deadline = Deadline(what, instead)
    try:
        with stopping_at(deadline.at + GRACE):
            yield
    except OutOfTime:
        if time_left() < 0:  # an earlier deadline, for whoever set it to report
            raise
        raise deadline.error() from None


class ThreadPool(ThreadPoolExecutor):
    """A pool whose tasks run under the ``limits`` of the thread that submits them."""

    def submit(
        self,
        task: Callable[Arguments, Result],
        /,
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Future[Result]:
        """Schedule the task in a copy of the caller's context."""
        context = contextvars.copy_context()
        return super().submit(lambda: context.run(task, *args, **kwargs))


@contextmanager
def progress(
    label: str, total: float | None, unit: str = ""
) -> Iterator[Callable[[float], object]]:
    """Give a function that advances a bar, which shows once the work has run for a second."""
    shown = limits.progress
    if shown is None:
        shown = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    if not shown:
        yield lambda amount: None
        return
    # The text bar works in notebooks too, and needs no widget extension.
    from tqdm import tqdm

    layout = None if unit else "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(
        desc=label,
        total=total,
        unit=unit,
        bar_format=layout,
        delay=BAR_DELAY,
        leave=False,
        miniters=0,
    ) as bar:
        yield bar.update


def run_tasks(
    task: Callable[[int, np.ndarray], Result],
    count: int,
    *,
    label: str,
    seconds: float,
    deadline: float = math.inf,
) -> Iterator[Result]:
    """Yield ``task(i, stop)`` for i below ``count``, in order whatever the threads do.

    ``seconds`` is the estimate for all of them. A task must return soon after ``stop[0]`` is
    set; its result is then dropped. That happens on Ctrl-C, at the deadline (a time on the
    monotonic clock), and when the caller leaves its loop.
    """
    stop = np.zeros(1, dtype=np.intc)
    if seconds < INLINE_SECONDS:
        yield from (task(index, stop) for index in range(count))
        return
    deadline = min(deadline, _deadline.get())
    waiting: Iterable[int] = iter(range(count))
    running: deque[Future[Result]] = deque()
    with progress(label, count) as advance, ThreadPool(limits.threads) as pool:
        try:
            for _ in range(count):
                if time.monotonic() > deadline:
                    raise OutOfTime
                for index in itertools.islice(waiting, 4 * limits.threads - len(running)):
                    running.append(pool.submit(task, index, stop))
                while not running[0].done():
                    if time.monotonic() > deadline:
                        raise OutOfTime
                    wait([running[0]], POLL)
                    advance(0)
                advance(1)
                yield running.popleft().result()
        finally:
            stop[0] = 1
            for future in running:
                future.cancel()


def run_one(task: Callable[[np.ndarray], Result], *, label: str, seconds: float) -> Result:
    """Return ``task(stop)``, run so that Ctrl-C reaches it."""
    if seconds < INLINE_SECONDS:
        return task(np.zeros(1, dtype=np.intc))
    (result,) = run_tasks(lambda index, stop: task(stop), 1, label=label, seconds=seconds)
    return result
