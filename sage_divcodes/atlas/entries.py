"""The entries of an atlas list, and the list's file. Nothing here needs Sage."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterable, Sequence
from importlib import resources
from typing import NamedTuple

from sage_divcodes.search.records import JsonObject, Record

LIST_VERSION = 2
PAPER, CONSTRUCTION, SEARCH = "paper", "construction", "search"  # the origins of codes


class StoredCode(NamedTuple):
    """A code with the outcome of its proof, so that a look-up builds and proves nothing.

    ``turn`` is the power of the uniform rotation that gives the gate of the class.
    ``lightest_errors`` counts the Z-logicals of least weight, if they were counted.
    """

    record: Record
    origin: str
    turn: int
    lightest_errors: int | None = None

    @classmethod
    def from_json(cls, entry: JsonObject) -> StoredCode:
        """Read an entry as the file holds it."""
        try:
            record = Record._make([*entry["claim"], *entry["proof"], entry["recipe"]])
            return cls(record, entry["origin"], entry["turn"], entry.get("faults"))
        except KeyError as error:
            raise ValueError(f"an entry of the list lacks the key {error}") from None
        except TypeError:
            raise ValueError("an entry of the list is not a claim with its proof") from None

    def as_json(self) -> JsonObject:
        """Return the entry as the file holds it."""
        record = self.record
        entry: JsonObject = {
            "claim": list(record.standing),
            "origin": self.origin,
            "proof": [record.status, record.theorem, record.witness_kind, record.witness],
            "turn": self.turn,
        }
        if self.lightest_errors:
            entry["faults"] = self.lightest_errors
        return entry | {"recipe": record.recipe}


def stored_entries(text: str | None = None) -> list[JsonObject]:
    """Return the entries of the list that ships with the package, or of the text of such a file."""
    if text is None:
        text = resources.files("sage_divcodes.atlas").joinpath("atlas.json").read_text("utf-8")
    stored = json.loads(text)
    if not isinstance(stored, dict) or stored.get("version") != LIST_VERSION:
        raise ValueError(f"this is not a list of recipes of version {LIST_VERSION}")
    return stored["codes"]


def read_list(text: str | None = None) -> list[StoredCode]:
    """Return the codes of such a list."""
    return [StoredCode.from_json(entry) for entry in stored_entries(text)]


@functools.cache
def shipped() -> Sequence[StoredCode]:
    """Return the codes that ship with the package, read once."""
    return tuple(read_list())


def list_text(codes: Iterable[StoredCode]) -> str:
    """Return the text of a list, with a line for each code, so that changes can be read."""
    lines = ",\n".join(json.dumps(code.as_json(), separators=(",", ":")) for code in codes)
    return f'{{"version":{LIST_VERSION},"codes":[\n{lines}\n]}}\n'
