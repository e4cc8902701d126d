"""The file of certificates: a first line that lists the refuted codes, and then a line for each."""

from __future__ import annotations

import functools
import gzip
import json
from collections.abc import Iterator, Mapping, Sequence
from importlib import resources

from sage_divcodes.atlas.bounds.floors import Floors
from sage_divcodes.atlas.bounds.suppositions import CodeKind, Supposed
from sage_divcodes.search.messages import JsonList

FILE_NAME = "certificates.jsonl.gz"


def _lines() -> Iterator[str]:
    with (
        resources.files(__package__).joinpath(FILE_NAME).open("rb") as file,
        gzip.open(file, "rt") as lines,
    ):
        yield from lines


def _codes(line: str) -> list[Supposed]:
    return [Supposed(CodeKind(*kind), *parameters) for kind, *parameters in json.loads(line)]


@functools.cache
def shipped_floors() -> Floors:
    """Return the bounds that the certificates give. The tests check those, and this does not."""
    return Floors(_codes(next(_lines())))


def shipped_certificates() -> Iterator[tuple[Supposed, JsonList]]:
    """Yield each refuted code with its certificate, as JSON holds it."""
    lines = _lines()
    yield from zip(_codes(next(lines)), map(json.loads, lines), strict=True)


def file_bytes(certificates: Mapping[Supposed, Sequence[object]]) -> bytes:
    """Return the contents of such a file."""
    values = [list(certificates), *certificates.values()]
    text = "".join(json.dumps(value, separators=(",", ":")) + "\n" for value in values)
    return gzip.compress(text.encode(), mtime=0)
