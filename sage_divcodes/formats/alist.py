"""The alist format, which lists a sparse matrix twice and does not say which list is the rows."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from sage_divcodes.algebra import gf2
from sage_divcodes.formats.content import FormatError, Matrix, check_shape
from sage_divcodes.formats.saved_text import number_lines

HEAD = 2**21  # characters, which hold the first four lines of the largest alist
Lines = Iterator[tuple[int, list[int]]]


def is_alist(text: str) -> bool:
    """Return whether a text starts as an alist does and as no 0/1 matrix can."""
    try:
        head = [numbers for _, numbers in itertools.islice(number_lines(text[:HEAD]), 4)]
    except FormatError:
        return False
    return len(head) == 4 and list(map(len, head)) == [2, 2, *head[0]] and max(head[0]) > 1


def _take(lines: Lines, count: int, what: str) -> tuple[int, list[int]]:
    """Return the next ``count`` numbers, which may run over several lines."""
    taken: list[int] = []
    for line, numbers in lines:
        taken += numbers
        if len(taken) > count:
            raise FormatError(f"expected {count} {what}, but found {len(taken)}", line)
        if min(numbers) < 0:
            raise FormatError(f"the {what} cannot be negative", line)
        if len(taken) == count:
            return line, taken
    raise FormatError(f"the file ends before its {count} {what}")


def _lists(lines: Lines, weights: list[int], size: int) -> tuple[list[list[int]], list[int]]:
    """Return each list, counted from 0, and its line. Zeros are padding."""
    lists, places = [], []
    for index, weight in enumerate(weights, 1):
        line, entries = 0, list[int]()
        while weight and not entries:
            line, numbers = next(lines, (0, []))
            if not line:
                raise FormatError(f"the file ends before list {index} of {len(weights)}")
            entries = [number for number in numbers if number]
        if len(entries) != weight:
            raise FormatError(f"the list has {len(entries)} entries, but weight {weight}", line)
        if outside := [entry for entry in entries if not 1 <= entry <= size]:
            raise FormatError(f"the entry {outside[0]} is outside 1 to {size}", line)
        if len(set(entries)) < weight:
            raise FormatError("the list repeats an entry", line)
        lists.append([entry - 1 for entry in entries])
        places.append(line)
    return lists, places


def read_alist(text: str) -> Matrix:
    """Return the first lists as rows, having checked them against the second."""
    lines = number_lines(text)
    line, (height, width) = _take(lines, 2, "sizes")
    check_shape(max(height, width), min(height, width), line)
    if not height or not width:
        raise FormatError("the matrix has no entries", line)
    _take(lines, 2, "largest weights")
    weights = [_take(lines, count, "weights")[1] for count in (height, width)]
    rows, places = _lists(lines, weights[0], width)
    columns, others = _lists(lines, weights[1], height)
    by_rows = {(column, row) for row, entries in enumerate(rows) for column in entries}
    by_columns = {(column, row) for column, entries in enumerate(columns) for row in entries}
    if by_rows != by_columns:
        column, row = min(by_rows ^ by_columns)
        raise FormatError(
            f"the two halves of the file disagree on entry ({row + 1}, {column + 1})",
            others[column] or places[row],
        )
    for line, numbers in lines:
        if any(numbers):
            raise FormatError(
                "more lists than the first line declares; values over GF(4) are not read", line
            )
    return Matrix(list(map(gf2.from_support, rows)), width, either_way=True)


def write_alist(matrix: Matrix) -> str:
    """Return MacKay's form: columns first, each list padded with zeros."""
    halves = [
        [[position + 1 for position in gf2.support(word)] for word in words]
        for words in (matrix.transposed().rows, matrix.rows)
    ]
    weights = [list(map(len, lists)) for lists in halves]
    lines = [list(map(len, halves)), list(map(max, weights)), *weights]
    for lists, most in zip(halves, lines[1]):
        lines += [entries + [0] * (max(most, 1) - len(entries)) for entries in lists]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
