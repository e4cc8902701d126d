"""The Walsh-Hadamard transform, in exact integers."""

from __future__ import annotations

import numpy as np


def walsh_transform(values: np.ndarray) -> np.ndarray:
    """Return the table whose entry s is the sum over x of (-1)^(s.x) times ``values[x]``.

    It acts along the first axis, whose length is a power of two. The result has the type of the
    values, which must be wide enough for it.
    """
    table, spare = values.copy(), np.empty_like(values)
    half = len(table) // 2
    # Each round transforms the lowest bit of the index, and moves that bit to the top.
    for _ in range(half.bit_length()):
        np.add(table[0::2], table[1::2], out=spare[:half])
        np.subtract(table[0::2], table[1::2], out=spare[half:])
        table, spare = spare, table
    return table
