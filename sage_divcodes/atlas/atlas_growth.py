"""Improve a list of recipes: merge in what searches found, and search on from the list itself."""

from __future__ import annotations

import json
import math
import random
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from sage_divcodes.atlas import literature
from sage_divcodes.atlas.atlas_tables import tally
from sage_divcodes.atlas.lookup import LIST_VERSION, PAPER, Stored, record_of
from sage_divcodes.atlas.proofs import fault_count
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.display.table import Table
from sage_divcodes.formats.disk import write_files
from sage_divcodes.optimize.light import light_logical
from sage_divcodes.optimize.puncturing.quotients import move_seconds
from sage_divcodes.runtime.budget import positive_number
from sage_divcodes.search.certify import certify, fixed_limits
from sage_divcodes.search.entry_points import read_search
from sage_divcodes.search.gate_classes import turn
from sage_divcodes.search.methods.by_contraction import choose_start, contracted
from sage_divcodes.search.methods.task import Known
from sage_divcodes.search.recipes import build_tower
from sage_divcodes.search.records import EACH, GATES, OTHER, PARITY, Record, pareto_front

SPELL = 300  # seconds between two writings of the list
COUNT_SECONDS = 2  # estimated, for the lightest faults of one code
LONGEST, FARTHEST = 1024, 7  # the lengths and distances that the walks go to
SLOWEST_MOVE = 1 / 300  # of the whole time
REACHED = 0.02  # the weight of a published code that is matched already


def entry_of(record: Record, origin: str, count_seconds: float = COUNT_SECONDS) -> Stored:
    """Return a certified code as the list holds it."""
    with fixed_limits():
        tower = build_tower(record.recipe)
        faults = fault_count(tower, record, count_seconds)
    entry: Stored = {"claim": list(record[:5]), "origin": origin, "proof": list(record[5:9])}
    entry |= {"turn": turn(tower, record.gate, 3)} | ({"faults": faults} if faults else {})
    return entry | {"recipe": record.recipe}


def merged(entries: Sequence[Stored], records: Iterable[Record], origin: str) -> list[Stored]:
    """Return the front of both, without the codes that a direct sum beats; the paper's stay."""
    old = {record_of(entry).standing: entry for entry in reversed(entries)}
    front = pareto_front([*map(record_of, entries), *records])
    sums: dict[tuple[str, int], Sums] = {}
    kept = [entry for entry in entries if entry["origin"] == PAPER]
    for record in front:
        gate, distance = record.gate, record.distance
        if record.needs_correction and gate not in (PARITY, OTHER):
            parts = (r[2:4] for r in front if r.gate == gate and r.distance >= distance)
            least = sums.setdefault((gate, distance), Sums(parts)).length(record.dimension)
            if least != record.length:
                continue
        entry = old.get(record.standing) or entry_of(record, origin)
        kept += [entry] * (entry["origin"] != PAPER)
    return sorted(kept, key=lambda e: (GATES.index(e["claim"][0]), e["claim"][4], e["claim"][2:]))


def list_text(entries: Sequence[Stored]) -> str:
    """Return the text of a list, with a line for each code, so that changes can be read."""
    lines = ",\n".join(json.dumps(entry, separators=(",", ":")) for entry in entries)
    return f'{{"version":{LIST_VERSION},"codes":[\n{lines}\n]}}\n'


class AtlasGrowth:
    """Contraction from a pool of codes with T on each qubit, aimed at the catalogue's codes.

    Time goes to those that are nearly matched, and to those that have had little of it.
    """

    def __init__(self, pool: Iterable[Known], slowest_move: float, seed: int | str) -> None:
        self.pool, self._slowest, self._rng = list(pool), slowest_move, random.Random(seed)
        self._targets = [c for c in literature.CATALOGUED[EACH] if c.distance <= FARTHEST]
        self._tries: Counter[literature.Published] = Counter()

    def is_new(self, n: int, k: int, d: int) -> bool:
        """Return whether no code of the pool is as good."""
        return not any(c.length <= n and c.dimension >= k and c.distance >= d for c in self.pool)

    def _weight(self, target: literature.Published) -> float:
        fitting = (c for c in self.pool if c.distance >= target.distance)
        ours = min((c.length for c in fitting if c.dimension >= target.dimension), default=2048)
        gap = (ours - target.length) / target.length
        return (1 / (3 + 300 * gap) if gap > 0 else REACHED) / (1 + self._tries[target])

    def step(self) -> Known | None:
        """Make one walk; if its code is new and passes the sweep, add it to the pool."""
        rng = self._rng
        (target,) = rng.choices(self._targets, list(map(self._weight, self._targets)))
        _, k, distance, _ = target
        if rng.random() < 0.4:  # a neighbour, or a code that may become a summand
            k = max(1, k - rng.choice([-1, 1, 2, k // 2, rng.randrange(k)]))
        self._tries[target] += 1
        start = choose_start(self.pool, k, distance, rng)
        if not start or move_seconds(sum(c.length for c in start), distance) > self._slowest:
            return None
        effort = rng.choice([0.05, 0.1, 0.2, 0.4]) * self._tries[target] ** 0.5
        if not (stock := contracted(start, k, distance, effort, rng)):
            return None
        tower = stock.tower()
        code = Known(tower.length, len(tower.logicals), distance, stock.recipe())
        if code.length > LONGEST or not self.is_new(*code[:3]):
            return None
        if light_logical(tower, "Z", distance):
            return None
        self.pool = [
            c
            for c in self.pool
            if c.length < code.length or c.dimension > code.dimension or c.distance > distance
        ] + [code]
        return code


def improved(entries: Sequence[Stored], seconds: float, seed: int | str) -> list[Stored]:
    """Search for so many seconds of the clock, then certify what is new, and merge it."""
    records = [record for record in map(record_of, entries) if record.gate == EACH]
    old = [Known(*record[2:5], record.recipe) for record in records]
    growth = AtlasGrowth(old, max(seconds * SLOWEST_MOVE, 0.05), seed)
    deadline = time.monotonic() + seconds
    with fixed_limits():
        while time.monotonic() < deadline:
            growth.step()
        new = [certify(c.recipe, 3, aim=c.distance) for c in growth.pool if c not in old]
    return merged(entries, filter(None, new), "search")


def grow_list(
    path: Path, entries: list[Stored], searches: Sequence[Path], seconds: float | None, seed: int
) -> Table:
    """Merge the searches, search on, write the list, and return its standing."""
    if seconds is not None:
        seconds = positive_number(seconds, "--improve")
    if not path.absolute().parent.is_dir():
        raise FileNotFoundError(f"there is no folder for {path}")
    for search in searches:
        if (front := read_search(search)).settings["level"] != 3:
            raise ValueError(f"{search} is not a search at level 3, as the atlas is")
        fitting = (found._record for found in front if found.parameters[2] >= 3)
        entries = merged(entries, fitting, "search")
    # In spells, so that an interruption loses little.
    spells = math.ceil((seconds or 0) / SPELL)
    for spell in range(spells or 1):
        if seconds:
            entries = improved(entries, seconds / spells, f"{seed} {spell}")
        write_files({path: list_text(entries).encode()})
    ours = [record for record in map(record_of, entries) if record.gate == EACH]
    return tally(ours, literature.CATALOGUED[EACH])
