"""Finished tasks that wait beside a search's file while another program has it locked.

SQLite's write-ahead log would let readers and a writer work together, but it is unsafe on the
shared disks of a cluster. So each such task goes to a small file of its own, in a folder
``FILE-held``, until the database can take it.
"""

from __future__ import annotations

import contextlib
import json
import os
from pathlib import Path

from sage_divcodes.search.messages import TaskResult
from sage_divcodes.search.records import JsonObject


class Held:
    """The folder of one search; for a search in memory, which nothing can lock, there is none."""

    def __init__(self, file: Path | None) -> None:
        self._folder = file and file.with_name(f"{file.name}-held")

    def put(self, result: TaskResult, settings: JsonObject) -> None:
        """Write a task whole, or not at all."""
        assert self._folder
        self._folder.mkdir(exist_ok=True)
        draft = self._folder / f"{result['number']}.{os.getpid()}.part"
        draft.write_text(json.dumps({"settings": settings, "result": result}), "utf-8")
        draft.replace(self._folder / f"{result['number']}.json")

    def results(self, settings: JsonObject) -> list[TaskResult]:
        """Return the tasks that wait. Those of an earlier search of that name are passed over."""
        found = []
        for file in sorted(self._folder.glob("*.json")) if self._folder else ():
            # A task that cannot be read is simply done again.
            with contextlib.suppress(OSError, ValueError, TypeError, KeyError):
                stored = json.loads(file.read_text("utf-8"))
                if stored["settings"] == settings and f"{stored['result']['number']}" == file.stem:
                    found.append(stored["result"])
        return found

    def discard(self, results: list[TaskResult]) -> None:
        """Forget tasks that the database now has."""
        if self._folder and results:
            for result in results:
                (self._folder / f"{result['number']}.json").unlink(missing_ok=True)
            with contextlib.suppress(OSError):
                self._folder.rmdir()
