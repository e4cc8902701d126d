"""The numbered tasks of a search, and the work of one.

The first round has a task for each unit of work, then some waves of the methods that start from
the front, and then the cyclic sweep. The later rounds repeat the local searches with new seeds,
and with efforts 2, 1, 4, 1, 2, 1, 8, ... times the first, since nobody knows beforehand whether
many short walks or one long walk will do better.

A task that is fed sees the front of exactly the tasks below a number that the plan fixes, and
waits for them. So what it finds does not depend on how many workers there are.
"""

from __future__ import annotations

import math
import random
import time
from collections.abc import Iterable
from typing import NamedTuple

from sage_divcodes.algebra.products import valuation
from sage_divcodes.search.certify import certify, fixed_limits
from sage_divcodes.search.messages import TaskRequest, TaskResult
from sage_divcodes.search.methods import by_construction, by_gluing, by_puncturing, cyclic_sweep
from sage_divcodes.search.methods.by_completion import COMPLETION
from sage_divcodes.search.methods.by_contraction import CONTRACTION
from sage_divcodes.search.methods.task import Arguments, Candidate, Known, SearchMethod, Task, aims
from sage_divcodes.search.records import CCZ, CS, EACH, Record, Standing, pareto_front
from sage_divcodes.search.settings import FIRST_PLAN, SearchSettings

MOST_DOUBLINGS = 5  # of the effort
WAVES = 3  # of the methods that are fed, in each round
LAG = 4  # round r starts from the front of r / LAG rounds before, so that a cluster stays busy

# In the order of their tasks; the sweep comes last, since one length can hold a worker for long.
METHODS: dict[str, SearchMethod] = {
    "starts": by_construction.STARTS,
    "completion": COMPLETION,
    "puncturing": by_puncturing.PUNCTURING,
    "gluing": by_gluing.GLUING,
    "frames": by_construction.FRAMES,
    "growth": by_construction.GROWTH,
    "chains": by_construction.CHAINS,
    "concatenation": by_construction.CONCATENATION,
    "parents": by_puncturing.PARENTS,
    "stages": by_construction.STAGES,
    "contraction": CONTRACTION,
    "restriction": by_construction.RESTRICTION,
}


class Unit(NamedTuple):
    """A method, and the arguments that set this work apart from the method's other work."""

    method: str
    arguments: Arguments


class Slot(NamedTuple):
    """A task's unit, the ``scale`` of its effort, and how many tasks would feed it."""

    unit: Unit
    scale: int
    feeding: int


def _units(s: SearchSettings) -> list[Unit]:
    if s.plan == FIRST_PLAN:
        completion = [Unit("completion", arguments) for arguments in COMPLETION.units(s)]
        units = completion + [Unit(*unit) for unit in by_gluing.reed_muller_units(s)]
        return [unit for unit in units if unit.method in s.methods]
    # These two are not chosen by name; they supply codes to the methods that are.
    suppliers = {"starts": s.is_fed, "chains": s.uses("stages")}
    chosen = (name for name in METHODS if suppliers.get(name, s.uses(name)))
    return [Unit(name, arguments) for name in chosen for arguments in METHODS[name].units(s)]


class SearchPlan:
    """``first_round`` tasks cover every unit; ``total`` is ``None`` if the tasks never end."""

    def __init__(self, settings: SearchSettings) -> None:
        self._settings, units = settings, _units(settings)
        fresh = [unit for unit in units if not METHODS[unit.method].fed]
        shortest, longest = settings.lengths
        swept = "cyclic" in settings.methods and settings.gate not in (CCZ, CS)
        sweep = [Unit("cyclic", [n]) for n in range(max(shortest | 1, 3), longest + 1, 2) if swept]
        wave = [unit for unit in units if METHODS[unit.method].fed and (fresh or sweep)]
        self._fresh, self._wave = len(fresh), len(wave)
        self._units = fresh + wave * WAVES + sweep
        self._later = [unit for unit in fresh if METHODS[unit.method].repeated] + wave * WAVES
        self.first_round = len(self._units)
        self.total = None if self._later else self.first_round

    def _slot(self, number: int) -> Slot:
        if number < self.first_round:
            start_of_wave = number - (number - self._fresh) % max(self._wave, 1)
            return Slot(self._units[number], 1, start_of_wave)
        later, place = divmod(number - self.first_round, len(self._later))
        feeding = self.first_round + (later - later // LAG) * len(self._later)
        doublings = min(valuation(later + 2), MOST_DOUBLINGS)
        return Slot(self._later[place], 1 << doublings, feeding)

    def needs(self, number: int) -> int:
        """Return the number below which all tasks must be done before this one starts."""
        unit, _, feeding = self._slot(number)
        return feeding if unit.method in METHODS and METHODS[unit.method].fed else 0

    def request(
        self, number: int, known: Iterable[Standing], feed: Iterable[Record] = ()
    ) -> TaskRequest:
        """Return a task as plain data.

        ``known`` may hold any codes of lower-numbered tasks. ``feed`` holds, in order, all the
        codes of the tasks that this one ``needs``.
        """
        unit, scale, _ = self._slot(number)
        return {
            "number": number,
            "settings": self._settings._asdict(),
            "method": unit.method,
            "arguments": unit.arguments,
            "effort": scale * self._settings.effort,
            "known": [list(standing) for standing in known],
            "pool": [list(Known.of(record)) for record in pareto_front(feed)],
        }


def _candidates(request: TaskRequest, s: SearchSettings) -> tuple[Iterable[Candidate], bool]:
    """Return a task's recipes, and whether it was cut short."""
    method, arguments = request["method"], request["arguments"]
    if method == "cyclic":
        recipes, complete = cyclic_sweep.towers(arguments[0], s.level, s.gate)
        return map(Candidate, recipes), not complete
    rng = random.Random(f"{s.seed} {request['number']}")
    task = Task(s, request["effort"], rng, [Known(*code) for code in request["pool"]])
    return METHODS[method].codes(task, *arguments), False


def perform(request: TaskRequest) -> TaskResult:
    """Do a task. Of its codes, leave out only those that an earlier code covers."""
    s, started = SearchSettings(**request["settings"]), time.process_time()
    known, records = [Standing(*entry) for entry in request["known"]], []

    def is_step(code: Standing) -> bool:
        """Return whether a fed method can use a code that was not asked for."""
        if not s.is_fed or code.length > s.longest or code.gate not in (s.gate or EACH, EACH):
            return False
        return code.distance >= min(aims(s) if code.gate == EACH else s.distances, default=math.inf)

    def wanted(code: Standing) -> bool:
        asked = s.asks_for(code)
        return (asked or is_step(code)) and not any(
            other.covers(code) and asked <= s.asks_for(other) for other in known
        )

    with fixed_limits():
        candidates, cut_short = _candidates(request, s)
        for source, aim in candidates:
            if record := certify(source, s.level, wanted, aim=aim, blocks=s.gate in (CCZ, CS)):
                records.append(list(record))
                known.append(record.standing)
    return {
        "number": request["number"],
        "method": request["method"],
        "seconds": time.process_time() - started,
        "cut_short": cut_short,
        "records": records,
    }
