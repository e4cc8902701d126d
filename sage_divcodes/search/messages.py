"""A task and its result, as the plain data that passes between processes. No Sage is needed."""

from __future__ import annotations

from typing import Any, TypeAlias, TypedDict

from sage_divcodes.search.records import JsonObject

# The fields of a named tuple, or the arguments of a method, as JSON holds them.
JsonList: TypeAlias = list[Any]


class TaskRequest(TypedDict):
    """``known`` holds standings that need not be found again, and ``pool`` codes to start from."""

    number: int
    settings: JsonObject
    method: str
    arguments: JsonList
    effort: float
    known: list[JsonList]
    pool: list[JsonList]


class TaskResult(TypedDict):
    """The ``records`` of the codes that a task found, and its CPU time in ``seconds``."""

    number: int
    method: str
    seconds: float
    cut_short: bool
    records: list[JsonList]
