"""Start, resume and read a search."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Iterable
from typing import TypeAlias

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike, PathLike, RealLike
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.families.pairs import CodeWithGate
from sage_divcodes.runtime.budget import limits, positive_number
from sage_divcodes.runtime.spread import ClientLike
from sage_divcodes.search import runner
from sage_divcodes.search.certify import fixed_limits
from sage_divcodes.search.plan import SearchPlan
from sage_divcodes.search.recipes import Recipe
from sage_divcodes.search.results import Front
from sage_divcodes.search.settings import FIRST_PLAN, PLAN_VERSION, read_settings
from sage_divcodes.search.store import open_store

Start: TypeAlias = CSSCode | CodeWithGate | Recipe


def _plan_of(path: PathLike | None) -> int:
    """Return the plan that a file was begun with: it resumes as it would have then."""
    if path is None or not os.path.isfile(os.path.expanduser(path)):
        return PLAN_VERSION
    with open_store(path, create=False) as store:
        is_first = not store.is_empty() and store.settings().get("plan") == FIRST_PLAN
    return FIRST_PLAN if is_first else PLAN_VERSION


def search_codes(
    lengths: IntegerLike | Iterable[IntegerLike],
    distance: IntegerLike | Iterable[IntegerLike] = 3,
    *,
    level: IntegerLike = 3,
    gate: str | None = None,
    corrections: bool = True,
    methods: str | Iterable[str] | None = None,
    starts: Start | Iterable[Start] = (),
    seed: IntegerLike = 0,
    effort: RealLike = 1,
    tasks: IntegerLike | None = None,
    seconds: RealLike | None = None,
    path: PathLike | None = None,
    workers: IntegerLike | None = None,
    client: ClientLike | None = None,
) -> Front:
    """Search for codes on which one rotation on every qubit induces a gate of its own level.

    INPUT:

    - ``lengths`` -- the longest length, or a pair (shortest, longest); at most 2048
    - ``distance`` -- the least distance, at which the local searches aim; or a list to aim at
    - ``level`` -- the rotation is by 1/2^level, so 3 is T
    - ``gate`` -- the logical gate: ``"T"`` (on each logical qubit), ``"parity"`` or ``"other"``,
      or ``None`` for those three, each with its own front; or ``"CCZ"`` or ``"CS"``, on disjoint
      logical qubits
    - ``corrections`` -- whether to keep codes that need a Clifford correction
    - ``methods`` -- some of ``"puncturing"``, ``"parents"``, ``"contraction"``, ``"stages"``,
      ``"concatenation"``, ``"growth"``, ``"frames"``, ``"restriction"``, ``"completion"``,
      ``"cyclic"`` and ``"gluing"``; by default all but the last, which contraction improves on
    - ``starts`` -- your own codes, parents or recipes, for the methods to start from too
    - ``seed`` -- the same seed and ``tasks`` give the same front
    - ``effort`` -- about the seconds that a first local search takes
    - ``tasks``, ``seconds`` -- stop after so many tasks in all, or so long in this call. With
      neither, the search makes one round.
    - ``path`` -- an SQLite file, written as tasks finish. The same call resumes from it.
    - ``workers`` -- local processes, by default ``limits.threads``; 0 works in this process
    - ``client`` -- a Dask client or scheduler address, to run there instead

    OUTPUT: a ``Front``, the sequence of the codes that no other of their class betters

    EXAMPLES::

        >>> front = search_codes((100, 128), 4, gate="T", methods="puncturing", effort=0.1)
        >>> list(front)
        [[[116, 12, 4]]: T on each, no correction, exact distance]
        >>> Q, U = front[0].code(), front[0].physical_gate()
        >>> Q.logical_action(U)
        Diagonal gate on 12 qubits: T on every qubit
    """
    started = time.monotonic()
    settings = read_settings(
        lengths, distance, level, gate, corrections, methods, starts, seed, effort, _plan_of(path)
    )
    deadline = math.inf if seconds is None else started + positive_number(seconds, "seconds")
    count = None if tasks is None else as_int(tasks, "tasks", 0)
    if client is not None and workers is not None:
        raise ValueError("give workers or client, not both")
    processes = limits.threads if workers is None else as_int(workers, "workers", 0)
    with fixed_limits():
        plan = SearchPlan(settings)
    if not plan.first_round:
        raise ValueError(
            "the chosen methods have no work at these lengths, distance, level and gate; "
            "only completion and the cyclic sweep give the gates 'parity' and 'other', and "
            "contraction and restriction need another method, or starts, to feed them"
        )
    if count is None and seconds is None:
        count = plan.first_round
    if plan.total is not None:
        count = plan.total if count is None else min(count, plan.total)
    backend = runner.local_backend(processes) if client is None else runner.dask_backend(client)
    with backend as pool, open_store(path, create=True) as store:
        store.begin(settings._asdict())
        try:
            runner.run(store, plan, count, deadline, pool)
        except runner.SearchStopped as error:
            error.front = Front(store)
            raise
        return Front(store)


def read_search(path: PathLike) -> Front:
    """Return the front in the file of a search, which may still be running.

    INPUT:

    - ``path`` -- the file that was given to ``search_codes``

    EXAMPLES::

        >>> import tempfile
        >>> from sage_divcodes.search import read_search
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     _ = search_codes(15, methods="cyclic", path=f"{folder}/small.db", workers=0)
        ...     read_search(f"{folder}/small.db")
        Front of 1 code after 7 tasks
    """
    with open_store(os.fspath(path), create=False) as store:
        return Front(store)
