"""Hand out the tasks that a store lacks, and write each result as it comes."""

from __future__ import annotations

import asyncio
import bisect
import contextlib
import functools
import itertools
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from sage_divcodes.runtime.spread import ClientLike, connected
from sage_divcodes.runtime.tasks import progress
from sage_divcodes.search import plan, worker
from sage_divcodes.search.messages import TaskRequest, TaskResult
from sage_divcodes.search.records import Record
from sage_divcodes.search.results import Front
from sage_divcodes.search.store import Store, TaskRecord

POLL_SECONDS = 0.25
FLUSH_SECONDS = 2  # between attempts on a locked file
MOST_BLOCKED = 256  # tasks that wait for their feed, before no later one is started


class SearchStopped(OSError):
    """A task could not be done. ``front`` holds the codes of the tasks that were."""

    front: Front | None = None


class Backend(NamedTuple):
    """A way to start a task, and how many to have started at once."""

    submit: Callable[[TaskRequest], Future[TaskResult]]
    width: Callable[[], int]
    failures: tuple[type[BaseException], ...] = ()


@contextlib.contextmanager
def local_backend(workers: int) -> Iterator[Backend]:
    """Run tasks on so many processes; for none, in this one."""

    def here(request: TaskRequest) -> Future[TaskResult]:
        future: Future[TaskResult] = Future()
        future.set_result(plan.perform(request))
        return future

    if not workers:
        yield Backend(here, lambda: 1)
        return
    with ThreadPoolExecutor(workers) as pool, contextlib.closing(worker.Children()) as children:
        yield Backend(lambda task: pool.submit(children.perform, task), lambda: workers, (OSError,))


@contextlib.contextmanager
def dask_backend(address: ClientLike) -> Iterator[Backend]:
    """Run tasks on a Dask cluster, given its client or the address of its scheduler."""
    with connected(address) as client:
        search, executor = uuid.uuid4().hex, client.get_executor(pure=False)
        try:
            # Some tasks wait even with no workers, so that an adaptive cluster asks for them.
            yield Backend(
                functools.partial(executor.submit, worker.perform, search),
                lambda: 2 * sum(client.nthreads().values()) + 2,
                # Dask's errors share no base class, and a closed client raises plain ones.
                (Exception, asyncio.CancelledError),
            )
        finally:
            if client.status == "running":
                with contextlib.suppress(Exception):  # which would hide why the search ended
                    executor.shutdown(wait=False)
                    client.run(worker.release, search, on_error="ignore")


def _reason(error: BaseException) -> str:
    if type(error).__name__ == "KilledWorker":
        return "Dask gave up a task, since the workers that ran it kept dying"
    if isinstance(error, CancelledError | asyncio.CancelledError):
        return "Dask cancelled a task, as it does when the cluster is restarted or closed"
    return str(error) if type(error) is OSError else f"{type(error).__name__}: {error}"


def _stopped(error: BaseException, store: Store, count: int) -> SearchStopped:
    saved = f"{count} finished task{' is' if count == 1 else 's are'}"
    if store.path is None:
        advice = f"{saved} in this error's attribute front; give a path to be able to resume"
    else:
        advice = f"{saved} saved in {store.path}; repeat the same call to resume"
    return SearchStopped(f"the search stopped: {_reason(error)}. {advice}")


class Run:
    """The tasks of one call: those that are done, running, or waiting for earlier ones."""

    def __init__(
        self, store: Store, tasks: plan.SearchPlan, count: int | None, backend: Backend
    ) -> None:
        self._store, self._plan, self._backend = store, tasks, backend
        self.done, self._records = set(store.tasks()), store.records()
        numbers = itertools.count() if count is None else range(count)
        self._unstarted = (number for number in numbers if number not in self.done)
        self._blocked: list[int] = []
        self._complete = 0  # every task below this is done
        self.running: set[Future[TaskResult]] = set()

    def _next(self) -> int | None:
        while self._complete in self.done:
            self._complete += 1
        for place, number in enumerate(self._blocked):
            if self._plan.needs(number) <= self._complete:
                return self._blocked.pop(place)
        for number in itertools.islice(self._unstarted, MOST_BLOCKED - len(self._blocked)):
            if self._plan.needs(number) <= self._complete:
                return number
            self._blocked.append(number)
        return None

    def start(self) -> None:
        """Start as many tasks as are ready, and as there is room for."""
        for _ in range(self._backend.width() - len(self.running)):
            if (number := self._next()) is None:
                return
            # Only earlier tasks may cover a code, or the order of arrival would break ties.
            earlier = {record.standing for task, record in self._records if task < number}
            needed = self._plan.needs(number)
            feed = (record for task, record in self._records if task < needed)
            self.running.add(self._backend.submit(self._plan.request(number, earlier, feed)))

    def _save(self, result: TaskResult) -> None:
        number = result["number"]
        self._store.add(result)
        self.done.add(number)
        for fields in result["records"]:
            found = TaskRecord(number, Record(*fields))
            bisect.insort(self._records, found, key=lambda entry: entry.task)

    def collect(self) -> BaseException | None:
        """Save every task that has finished, and return the error of one that failed."""
        failure = None
        for future in [future for future in self.running if future.done()]:
            if error := CancelledError() if future.cancelled() else future.exception():
                failure = error
            else:
                self._save(future.result())
            self.running.remove(future)
        return failure


def run(
    store: Store, tasks: plan.SearchPlan, count: int | None, deadline: float, backend: Backend
) -> None:
    """Finish the first ``count`` tasks, or as many as the deadline allows."""
    work, flushed = Run(store, tasks, count, backend), time.monotonic()
    total = None if count is None else count - sum(number < count for number in work.done)
    failure: BaseException | None = None
    try:
        with progress("search", total, " tasks") as advance:
            while not failure and deadline > time.monotonic():
                try:
                    work.start()
                except backend.failures as error:
                    failure = error
                if failure or not work.running:
                    break
                wait(
                    work.running,
                    max(min(POLL_SECONDS, deadline - time.monotonic()), 0),
                    FIRST_COMPLETED,
                )
                before, failure = len(work.done), work.collect()
                advance(len(work.done) - before)
                if time.monotonic() > flushed + FLUSH_SECONDS:
                    store.flush()
                    flushed = time.monotonic()
    finally:  # at Ctrl-C too
        work.collect()
        store.flush()
    if failure:
        raise _stopped(failure, store, len(work.done)) from failure
