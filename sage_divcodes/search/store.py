"""The SQLite file of a search. docs/search.md specifies the format."""

from __future__ import annotations

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from sage_divcodes.algebra.inputs import PathLike
from sage_divcodes.search.held import Held
from sage_divcodes.search.messages import JsonList, TaskResult
from sage_divcodes.search.records import GATES, JsonObject, Record

Value = TypeVar("Value")

APPLICATION_ID = 0x44495643  # "DIVC"
FORMAT_VERSION = 1
READ_SECONDS = 10  # to wait for another writer
WRITE_SECONDS = 0.1  # to wait for a reader, before a task is held beside the file
_TABLES = (
    "CREATE TABLE search (settings TEXT NOT NULL)",
    """CREATE TABLE tasks (
        number INTEGER PRIMARY KEY, method TEXT NOT NULL, seconds REAL NOT NULL,
        cut_short INTEGER NOT NULL)""",
    """CREATE TABLE codes (
        task INTEGER NOT NULL REFERENCES tasks, serial INTEGER NOT NULL,
        gate TEXT NOT NULL, needs_correction INTEGER NOT NULL,
        length INTEGER NOT NULL, dimension INTEGER NOT NULL, distance INTEGER NOT NULL,
        status TEXT NOT NULL, theorem TEXT NOT NULL, witness_kind TEXT NOT NULL,
        witness TEXT NOT NULL, recipe TEXT NOT NULL, PRIMARY KEY (task, serial))""",
)


class CodeColumns(NamedTuple):
    """A row of the table of codes: the ``fields`` of a record, with two of them as JSON text."""

    task: int
    serial: int
    fields: JsonList
    witness: str
    recipe: str


class TaskRecord(NamedTuple):
    """A code, and the number of the task that found it."""

    task: int
    record: Record


class FinishedTask(NamedTuple):
    """A task's CPU time, and whether it had too many codes to list."""

    seconds: float
    cut_short: bool


def _rows(result: TaskResult) -> list[CodeColumns]:
    return [
        CodeColumns(result["number"], serial, fields, json.dumps(witness), json.dumps(recipe))
        for serial, (*fields, witness, recipe) in enumerate(result["records"])
    ]


def _is_sound(record: Record) -> bool:
    counts = [record.length, record.dimension, record.distance, *record.witness]
    return (
        record.gate in GATES
        and all(isinstance(count, int) and count >= 0 for count in counts)
        and max(record.witness, default=record.length) < record.length
    )


class Store:
    """An open file. A task and its codes are written in one transaction, or not at all."""

    def __init__(self, connection: sqlite3.Connection, name: str, file: Path | None) -> None:
        self._connection, self._name, self._held = connection, name, Held(file)
        self.path = None if file is None else name
        self._settings: JsonObject = {}
        self._waiting: list[TaskResult] = []

    def _value(self, query: str) -> object:
        return (self._connection.execute(query).fetchone() or [None])[0]

    def _json(self, text: object, kind: type[Value], what: str) -> Value:
        try:
            value = json.loads(text) if isinstance(text, str | bytes) else None
        except (ValueError, RecursionError):
            value = None
        if not isinstance(value, kind):
            raise ValueError(f"{self._name} is damaged: {what} cannot be read")
        return value

    def settings(self) -> JsonObject:
        """Return the settings of the search, having checked that this is its file."""
        if self._value("PRAGMA application_id") != APPLICATION_ID:
            raise ValueError(f"{self._name} is not the file of a search")
        if (version := self._value("PRAGMA user_version")) != FORMAT_VERSION:
            raise ValueError(
                f"{self._name} has format version {version}, and this release reads "
                f"{FORMAT_VERSION}; upgrade sage_divcodes"
            )
        return self._json(self._value("SELECT settings FROM search"), dict, "its settings")

    def is_empty(self) -> bool:
        """Return whether the file holds nothing yet."""
        return not self._value("SELECT count(*) FROM sqlite_master")

    def begin(self, settings: JsonObject) -> None:
        """Start a search in an empty file, or check that the file holds this same search."""
        with self._connection as file:
            if self.is_empty():
                file.execute("BEGIN IMMEDIATE")
            if self.is_empty():  # still, now that no other process can fill it
                for table in _TABLES:
                    file.execute(table)
                file.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                file.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
                file.execute("INSERT INTO search VALUES (?)", [json.dumps(settings)])
        stored = self.settings()
        for name, value in settings.items():
            if stored.get(name) != value:
                change = "other starts" if name == "starts" else f"{name} {stored.get(name)!r}"
                raise ValueError(
                    f"{self._name} holds a search with {change}, so this one cannot resume it; "
                    "give the same arguments, or another path"
                )
        self._settings, self._waiting = stored, self._held.results(stored)
        self.flush()

    def _write(self, results: list[TaskResult]) -> bool:
        """Write the tasks that no other process has; return False if the file is locked."""
        file = self._connection
        file.execute(f"PRAGMA busy_timeout = {int(1000 * WRITE_SECONDS)}")
        try:
            file.execute("BEGIN IMMEDIATE")
            for result in results:
                task = result["number"], result["method"], result["seconds"], result["cut_short"]
                if file.execute("INSERT OR IGNORE INTO tasks VALUES (?, ?, ?, ?)", task).rowcount:
                    for row in _rows(result):
                        values = row.task, row.serial, *row.fields, row.witness, row.recipe
                        marks = ", ".join("?" * len(values))
                        file.execute(f"INSERT INTO codes VALUES ({marks})", values)
            file.commit()
        except sqlite3.OperationalError as error:
            if "locked" not in str(error):
                raise
            return False
        finally:
            file.rollback()
            file.execute(f"PRAGMA busy_timeout = {1000 * READ_SECONDS}")
        return True

    def add(self, result: TaskResult) -> None:
        """Save a finished task: in the file, or beside it while the file is locked."""
        if self._waiting or not self._write([result]):
            self._held.put(result, self._settings)
            self._waiting.append(result)

    def flush(self) -> None:
        """Move the tasks that wait into the file, if it is free now."""
        if self._waiting and self._write(self._waiting):
            self._held.discard(self._waiting)
            self._waiting = []

    def tasks(self) -> dict[int, FinishedTask]:
        """Return the finished tasks by their numbers."""
        # The folder is read first, since tasks move only from there to the file.
        held = self._held.results(self.settings())
        rows = [(result["number"], result["seconds"], result["cut_short"]) for result in held]
        rows += self._connection.execute("SELECT number, seconds, cut_short FROM tasks")
        return {number: FinishedTask(seconds, bool(cut)) for number, seconds, cut in rows}

    def _record(self, row: CodeColumns) -> TaskRecord:
        what = f"a code of task {row.task}"
        gate, needed, *fields = row.fields
        witness, recipe = self._json(row.witness, list, what), self._json(row.recipe, dict, what)
        record = Record._make([gate, bool(needed), *fields, witness, recipe])
        if not _is_sound(record):
            raise ValueError(f"{self._name} is damaged: {what} cannot be read")
        return TaskRecord(row.task, record)

    def records(self) -> list[TaskRecord]:
        """Return the codes with their tasks, in the order of the tasks."""
        held = [row for result in self._held.results(self.settings()) for row in _rows(result)]
        query = f"SELECT task, serial, {', '.join(Record._fields)} FROM codes"
        rows = [
            CodeColumns(task, serial, fields, witness, recipe)
            for task, serial, *fields, witness, recipe in self._connection.execute(query)
        ]
        written = {row.task for row in rows}
        rows += [row for row in held if row.task not in written]
        return [self._record(row) for row in sorted(rows, key=lambda row: (row.task, row.serial))]


@contextmanager
def open_store(path: PathLike | None, *, create: bool) -> Iterator[Store]:
    """Open a file, or for ``None`` a store in memory. SQLite's errors come out as ``OSError``."""
    file = None
    if path is None:
        name = address = ":memory:"
    else:
        file = Path(name := os.fspath(path)).expanduser().absolute()
        if not (file.parent.is_dir() if create else file.exists()):
            raise FileNotFoundError(f"there is no {f'folder for {name}' if create else name}")
        # Reading needs leave to write too, to roll back what a killed search left half done.
        address = f"{file.as_uri()}?mode={'rwc' if create else 'rw'}"
    try:
        connection = sqlite3.connect(address, timeout=READ_SECONDS, isolation_level=None, uri=True)
        try:
            yield Store(connection, name, file)
        finally:
            connection.close()
    except sqlite3.Error as error:
        raise OSError(f"{name}: {error}") from error
