"""Permutations of 0, ..., n - 1, each given as the list of its images."""

from __future__ import annotations

from collections.abc import Sequence


def cycles(images: Sequence[int]) -> list[list[int]]:
    """Return the cycles, fixed points included, each in its order from its least point."""
    seen: set[int] = set()
    found = []
    for start in range(len(images)):
        if start in seen:
            continue
        cycle = [start]
        while images[cycle[-1]] != start:
            cycle.append(images[cycle[-1]])
        seen.update(cycle)
        found.append(cycle)
    return found
