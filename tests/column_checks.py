"""Brute-force checks of a code given by its columns."""

import itertools


def odd_sets(code, level):
    """The tensor, from the columns one at a time."""
    odd = set()
    for column in code.columns:
        rows = [row for row in range(column.bit_length()) if column >> row & 1]
        for size in range(1, level + 1):
            odd ^= set(itertools.combinations(rows, size))
    return odd


def has_light_error(code, distance):
    """Whether two sets with one syndrome and different logical parts hold fewer than d columns."""

    def sums(most):
        found = {0}
        for _ in range(most):
            found |= {total ^ column for total in found for column in code.columns}
        return found

    logical_parts = {}
    for total in sums(distance // 2):
        logical_parts.setdefault(total >> code.k, set()).add(total)
    return any(logical_parts.get(t >> code.k, {t}) != {t} for t in sums((distance - 1) // 2))
