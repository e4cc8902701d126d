"""Hold work to a time limit, whatever it is doing: by an alarm, or in a child process."""

from __future__ import annotations

import os
import resource
import signal
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, TypeVar

from sage_divcodes.runtime.budget import BudgetError, Deadline, limits
from sage_divcodes.runtime.tasks import GRACE, check_time, time_left

Updates = Iterator[dict[str, Any]]
Result = TypeVar("Result")
OUT_OF_TIME = "out of time"
INTERRUPTS = (signal.SIGINT, signal.SIGALRM)
LONGEST_WAIT = 1e6  # seconds; the system's timers take no more than a few times this


def reason_for(error: BudgetError) -> str:
    """Return a refusal without the advice at its end, which is about another call."""
    return str(error).rsplit("; ", 1)[0]


@contextmanager
def alarm_after(seconds: float, message: str) -> Iterator[None]:
    """Interrupt work in this process as Ctrl-C would, and raise ``BudgetError``.

    Only the main thread can be interrupted, and a timer that the caller has set is left alone.
    """
    from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

    main = threading.current_thread() is threading.main_thread()
    if not main or signal.getitimer(signal.ITIMER_REAL)[0]:
        yield
        return
    try:
        alarm(min(max(seconds, 1e-3), LONGEST_WAIT))
        try:
            yield
        finally:
            cancel_alarm()
    except AlarmInterrupt:
        raise BudgetError(message) from None


@contextmanager
def interrupted_in_time(what: str) -> Iterator[None]:
    """Stop a library that answers Ctrl-C, such as GAP, at the deadline or ``limits.seconds``."""
    check_time()
    deadline = Deadline(what)
    try:
        with alarm_after(min(limits.seconds + GRACE, time_left()), str(deadline.error())):
            yield
    except BudgetError:
        check_time()
        raise


def _work(updates: Updates, seconds: float, pipe: Connection) -> None:
    # By default these signals end the process silently, even inside compiled code. The timer
    # also means that the child cannot run on if its parent is killed.
    for number in (*INTERRUPTS, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, INTERRUPTS)
    signal.setitimer(signal.ITIMER_REAL, seconds + 1)
    limits.seconds, limits.progress = seconds, False
    try:
        for update in updates:
            pipe.send(update)
        pipe.send(None)
    except BudgetError as error:
        pipe.send(reason_for(error))
    except MemoryError:
        pipe.send("out of memory")
    except Exception as error:
        pipe.send((f"{type(error).__name__}: {error}", traceback.format_exc()))


def _fork(work: Callable[[], None]) -> int:
    """Start a child that does the work and ends, and return its process number."""
    # Not a multiprocessing.Process, which the workers of a pool or of Dask may not start.
    with warnings.catch_warnings():
        # A notebook's kernel has threads. Should the child meet a lock of theirs, it times out.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        try:
            work()
        finally:
            os._exit(0)
    return child


def run_for(seconds: float, updates: Updates, receive: Callable[[Any], None]) -> str | None:
    """Run a generator in a child process, and return why it stopped short, if it did.

    What it has yielded by then is kept. A process, unlike a thread, can be stopped at any point.
    """
    if seconds <= 0:
        return OUT_OF_TIME
    deadline = time.monotonic() + seconds
    reader, writer = Pipe(duplex=False)
    child = 0
    # Python drops an interrupt that arrives in the hooks around a fork, so it is made to wait.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, INTERRUPTS)
    try:
        try:
            child = _fork(lambda: _work(updates, seconds, writer))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        writer.close()
        while reader.poll(max(deadline - time.monotonic(), 0)):
            message = reader.recv()
            if isinstance(message, tuple):
                raise RuntimeError(message[0]) from Exception(message[1])
            if not isinstance(message, dict):
                return message
            receive(message)
        return OUT_OF_TIME
    except (EOFError, OSError):
        return OUT_OF_TIME if time.monotonic() > deadline else "its process was killed"
    finally:
        if child:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
        reader.close()


def _cap_memory() -> None:
    """Let this process grow by ``limits.memory`` at most, where the system says what it holds."""
    # A library that aborts for want of memory should not set off Sage's crash report.
    for number in (signal.SIGABRT, signal.SIGSEGV):
        signal.signal(number, signal.SIG_DFL)
    with suppress(OSError, ValueError, OverflowError):
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        most = pages * resource.getpagesize() + int(limits.memory)
        resource.setrlimit(resource.RLIMIT_AS, (most, most))


def call_in_child(work: Callable[[], Result], what: str) -> Result:
    """Return ``work()`` from a child process, which keeps ``limits`` and ends on Ctrl-C.

    This is for a library that cannot be stopped safely in any other way.
    """

    def updates() -> Updates:
        _cap_memory()
        yield {"result": work()}

    found: dict[str, Result] = {}
    reason = run_for(min(limits.seconds, time_left(), LONGEST_WAIT), updates(), found.update)
    if found:
        return found["result"]
    check_time()
    limit = "seconds" if reason == OUT_OF_TIME else "memory"
    raise BudgetError(f"{what} was stopped: {reason}; raise limits.{limit}")


def call_unsignalled(work: Callable[[], Result]) -> Result:
    """Return ``work()`` from another thread, where Python runs no signal handlers.

    Ctrl-C takes effect when the work has ended, so the work must be short.
    """
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run).start()
    return outcome.result()
