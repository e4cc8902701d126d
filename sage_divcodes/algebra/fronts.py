"""Pareto fronts."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def uncovered(items: Iterable[Item], covers: Callable[[Item, Item], bool]) -> list[Item]:
    """Keep, in order, the items that no other covers, and of equal ones the first.

    ``covers(a, b)`` says that a is in no respect worse than b.
    """
    front: list[Item] = []
    for item in items:
        if not any(covers(kept, item) for kept in front):
            front = [kept for kept in front if not covers(item, kept)]
            front.append(item)
    return front
