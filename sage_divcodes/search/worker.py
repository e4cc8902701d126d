"""Tasks run in child processes, which speak one line of JSON each way.

Sage's libraries are not safe on the threads where Dask runs functions, and ``multiprocessing``
would import the user's script again. A child can also be stopped at once, and leaves when its
parent dies. This module must import without Sage, since Dask workers load it.
"""

from __future__ import annotations

import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
import traceback
from pathlib import Path

from sage_divcodes.search.messages import TaskRequest, TaskResult

_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
# The child takes the parent's path, so that it imports the same package.
_START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from sage_divcodes.search.worker import serve; serve()"
)


class Children:
    """The processes of one search on this machine: as many as there are threads that ask."""

    def __init__(self) -> None:
        self._all: list[subprocess.Popen[str]] = []
        self._idle: list[subprocess.Popen[str]] = []
        self._lock, self._closed = threading.Lock(), False

    def _take(self) -> subprocess.Popen[str]:
        with self._lock:
            if self._closed:
                raise OSError("the search was stopped")
            if self._idle:
                return self._idle.pop()
            home, path = str(Path(__file__).parents[2]), [str(entry) for entry in sys.path]
            child = subprocess.Popen(
                [sys.executable, "-c", _START, json.dumps(path if home in path else [home, *path])],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                env=os.environ | dict.fromkeys(_THREAD_SETTINGS, "1"),
            )
            self._all.append(child)
            return child

    def perform(self, request: TaskRequest) -> TaskResult:
        """Do a task; if its process dies, do it once more in another."""
        for _ in range(2):
            child = self._take()
            assert child.stdin and child.stdout
            with contextlib.suppress(OSError, ValueError):  # a broken pipe, or half a line
                print(json.dumps(request), file=child.stdin, flush=True)
                result = json.loads(child.stdout.readline())
                self._idle.append(child)
                return result
            child.kill()
        raise OSError(
            f"task {request['number']} ended its process twice, with status {child.wait()}"
        )

    def close(self) -> None:
        """End every process, busy or not."""
        with self._lock:
            self._closed = True
        for child in self._all:
            child.kill()
            child.wait()
            for pipe in filter(None, (child.stdin, child.stdout)):
                with contextlib.suppress(OSError):
                    pipe.close()


_searches: dict[str, Children] = {}


def perform(search: str, request: TaskRequest) -> TaskResult:
    """Do a task in a process that belongs to the named search."""
    return _searches.setdefault(search, Children()).perform(request)


def release(search: str) -> None:
    """End the processes of a search. Its entry stays, to turn away tasks that come late."""
    _searches.setdefault(search, Children()).close()


def serve() -> None:
    """Be a child: answer requests until the parent closes the pipe or dies."""
    os.setpgrp()  # so that Ctrl-C reaches the parent alone
    requests: queue.SimpleQueue[str] = queue.SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    # Whatever a library prints must not land among the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    try:
        from sage_divcodes.search import plan

        while True:
            print(json.dumps(plan.perform(json.loads(requests.get()))), file=answers, flush=True)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)  # an orderly exit would wait for the thread that holds the input
