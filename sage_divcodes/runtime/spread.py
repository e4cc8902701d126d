"""Long kernel work in parts, which can be resumed, and spread over a Dask cluster."""

from __future__ import annotations

import contextlib
import contextvars
import itertools
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from types import SimpleNamespace
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

import numpy as np

from sage_divcodes.runtime.budget import limits
from sage_divcodes.runtime.tasks import POLL, OutOfTime, progress, run_tasks

Result = TypeVar("Result")
CONNECT_SECONDS = 10
REMOTE_SECONDS = 2  # of one core; shorter work stays in this process
SHORT_PART, LONG_PART = 0.004, 0.5  # seconds of one part, for short work and for long


class DaskClient(Protocol):
    """A ``distributed.Client``, named here so that Dask need not be imported."""

    def nthreads(self) -> object: ...


ClientLike: TypeAlias = DaskClient | str  # a client, or the address of a scheduler

_cluster: contextvars.ContextVar[tuple[Any, int] | None] = contextvars.ContextVar(
    "cluster", default=None
)


@contextlib.contextmanager
def connected(client: object) -> Iterator[Any]:
    """Give a Dask client, for a client or for the address of a scheduler."""
    try:
        import distributed
    except ImportError as error:
        raise ImportError("client= needs Dask: pip install distributed") from error
    if isinstance(client, str):
        with distributed.Client(client, timeout=CONNECT_SECONDS, set_as_default=False) as own:
            yield own
    elif isinstance(client, distributed.Client):
        if client.status != "running":
            raise ValueError(f"the Dask client is {client.status}")
        yield client
    else:
        raise TypeError(f"client must be a Dask client or an address, not {client!r}")


@contextlib.contextmanager
def spread_over(client: ClientLike | None) -> Iterator[None]:
    """In this block, send long work to a Dask cluster, unless ``client`` is ``None``."""
    if client is None:
        yield
        return
    with connected(client) as ready:
        # An adaptive cluster may have no workers until it is given tasks.
        token = _cluster.set((ready, sum(ready.nthreads().values()) or 1))
        try:
            yield
        finally:
            _cluster.reset(token)


def elapsed(seconds: float, parts: float = float("inf")) -> float:
    """Estimate the time on the clock of work that takes one core these ``seconds``."""
    cluster = _cluster.get()
    cores = cluster[1] if cluster and seconds > REMOTE_SECONDS else limits.threads
    return seconds / min(cores, parts)


def part_count(seconds: float) -> int:
    """Return how many parts to cut such work into. No result depends on the number of cores."""
    return int(min(1 + seconds / SHORT_PART, 128 + seconds / LONG_PART, 2**40))


def _plain(value: object) -> object:
    """Strip the classes from named tuples, so that a worker need not load Sage to read them."""
    if hasattr(value, "_asdict"):
        return SimpleNamespace(**{name: _plain(item) for name, item in value._asdict().items()})
    return value


def _perform(work: SimpleNamespace, arguments: tuple[object, ...]) -> object:
    return work.kernel(*work.shared, *arguments, np.zeros(1, dtype=np.intc))


class Parts(Generic[Result]):
    """The calls ``kernel(*shared, *arguments(i), stop)`` for i below ``count``.

    Together they take one core about ``seconds``.
    """

    def __init__(
        self,
        kernel: Callable[..., Result],
        shared: tuple[object, ...],
        arguments: Callable[[int], tuple[object, ...]],
        count: int,
        seconds: float,
        label: str,
    ) -> None:
        self._kernel, self._shared, self._arguments = kernel, shared, arguments
        self._count, self._seconds, self._label = count, seconds, label

    def results(self, deadline: float, first: int = 0) -> Iterator[Result]:
        """Yield the results in order from part ``first``, or raise ``OutOfTime``."""
        cluster = _cluster.get()
        if cluster and self._seconds > REMOTE_SECONDS:
            return self._remote(cluster[0], deadline, first)
        return run_tasks(
            lambda i, stop: self._kernel(*self._shared, *self._arguments(first + i), stop),
            self._count - first,
            label=self._label,
            seconds=self._seconds,
            deadline=deadline,
        )

    def _remote(self, client: Any, deadline: float, first: int) -> Iterator[Result]:
        # As the result of a task, and not scattered, the data outlives the loss of a worker.
        work = SimpleNamespace(kernel=self._kernel, shared=[*map(_plain, self._shared)])
        shared = client.submit(pickle.loads, pickle.dumps(work), pure=False)
        executor, waiting = client.get_executor(pure=False), iter(range(first, self._count))
        running: deque[Future[Result]] = deque()
        width, asked = 0, -float("inf")
        try:
            with progress(self._label, self._count - first) as advance:
                for _ in range(first, self._count):
                    if time.monotonic() > deadline:
                        raise OutOfTime
                    if time.monotonic() > asked + 1:
                        width, asked = 4 * sum(client.nthreads().values()) + 4, time.monotonic()
                    for index in itertools.islice(waiting, max(width - len(running), 0)):
                        running.append(executor.submit(_perform, shared, self._arguments(index)))
                    while not wait([running[0]], POLL).done:
                        if time.monotonic() > deadline:
                            raise OutOfTime
                    advance(1)
                    yield running.popleft().result()
        finally:
            if client.status == "running":
                executor.shutdown(wait=False)
                shared.cancel()
