"""The stored atlas, and the shortest code in it for a purpose. Nothing here needs Sage.

Each entry holds its own proof's outcome, so a look-up builds and proves nothing.
"""

from __future__ import annotations

import functools
import json
from collections.abc import Sequence
from importlib import resources
from typing import Any

from sage_divcodes.atlas.literature import published_length
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.search.records import OTHER, PARITY, Record, as_gate

LIST_VERSION = 2
MOST_OUTPUTS = 10_000
PAPER = "paper"
Stored = dict[str, Any]


def stored_entries(text: str | None = None) -> list[Stored]:
    """Return the list that ships with the package, or that in the text of such a file."""
    if text is None:
        text = resources.files("sage_divcodes.atlas").joinpath("atlas.json").read_text("utf-8")
    stored = json.loads(text)
    if not isinstance(stored, dict) or stored.get("version") != LIST_VERSION:
        raise ValueError(f"this is not a list of recipes of version {LIST_VERSION}")
    return stored["codes"]


def record_of(entry: Stored) -> Record:
    """Return what an entry says of its code."""
    return Record._make([*entry["claim"], *entry["proof"], entry["recipe"]])


@functools.cache
def shipped() -> list[Stored]:
    """Return the shipped entries, read once; the caller must not change them."""
    return stored_entries()


def _side_by_side(entries: Sequence[Stored]) -> Record:
    """Return the record of a direct sum, whose distance is the least of its parts'."""
    parts = [record_of(entry) for entry in entries]
    distance = min(part.distance for part in parts)
    place = min(range(len(parts)), key=lambda i: len(parts[i].witness))
    offset, witness = sum(part.length for part in parts[:place]), parts[place].witness
    theorem = next((part.theorem for part in parts if part.theorem), "")
    return Record(
        parts[0].gate,
        # Parts that need different powers of T differ by a Clifford gate.
        any(part.needs_correction for part in parts) or len({e["turn"] for e in entries}) > 1,
        sum(part.length for part in parts),
        sum(part.dimension for part in parts),
        distance,
        "bounds" if len(witness) > distance else "theorem" if theorem else "exact",
        theorem,
        parts[place].witness_kind,
        [offset + qubit for qubit in witness],
        {"construction": "sum", "codes": [part.recipe for part in parts]},
    )


def shortest(
    k: int, distance: int, gate: str, entries: Sequence[Stored] | None = None
) -> Record | None:
    """Return the shortest stored code, or sum of them, with at least these k and distance."""
    if as_gate(gate) == OTHER:
        raise ValueError("the gates of the class 'other' differ, so k does not rank its codes")
    if not (1 <= k <= MOST_OUTPUTS and distance >= 1):
        raise ValueError(f"k must be from 1 to {MOST_OUTPUTS}, and the distance at least 1")
    fitting = [
        entry
        for entry in (shipped() if entries is None else entries)
        if entry["claim"][0] == gate and entry["claim"][4] >= distance
    ]
    # Of codes that tie in length and k, the one with more distance, and then no correction, wins.
    fitting.sort(key=lambda e: (e["claim"][2], -e["claim"][3], -e["claim"][4], e["claim"][1]))
    if gate == PARITY:  # side by side, they would give two gates
        chosen = [entry for entry in fitting if entry["claim"][3] >= k][:1]
    else:
        chosen = [fitting[place] for place in Sums(e["claim"][2:4] for e in fitting).parts(k)]
    if len(chosen) > 1:
        return _side_by_side(chosen)
    return record_of(chosen[0]) if chosen else None


def passes(record: Record) -> bool:
    """Return whether a code is shorter than any published one, or sum of them, that is as good."""
    published = published_length(record.dimension, record.distance, record.gate)
    return published is None or record.length < published
