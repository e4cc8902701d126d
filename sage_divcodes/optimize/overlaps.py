"""The parities of triple overlaps, which decide what T on every qubit does up to a Clifford.

Write <a, b, c> for the parity of the positions at which three words are all 1. A *parent* is a
classical code on which this vanishes. A tower has a gate of T's when it vanishes whenever one of
the words is a stabilizer, and its values on the logical rows then name the logical gate.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import check_budget

# For each gate, its number of qubits and the sets of them on which the overlap is odd.
PATTERNS: dict[str, tuple[int, set[tuple[int, ...]]]] = {
    "T": (1, {(0,)}),
    "CS": (2, {(0, 1)}),
    "CCZ": (3, {(0, 1, 2)}),
}
BIT_SECONDS = 4e-12  # for each qubit of each triple of rows
_BYTE_WEIGHTS = np.array([byte.bit_count() for byte in range(256)], dtype=np.uint8)


def as_block_gate(gate: object) -> str:
    """Return the name of a gate that acts on disjoint blocks of logical qubits."""
    if not isinstance(gate, str) or gate not in PATTERNS:
        raise ValueError(f"the gate must be 'T', 'CS' or 'CCZ', not {gate!r}")
    return gate


def odd_sets(rows: Sequence[int], length: int, firsts: int) -> Iterator[tuple[int, ...]]:
    """Yield the sets of one to three rows that overlap oddly, and start below row ``firsts``."""
    check_budget("checking triple overlaps", seconds=BIT_SECONDS * firsts * len(rows) ** 2 * length)
    bits = gf2.to_array(rows, length)
    for first in range(firsts):
        part = bits[first:, bits[first] == 1]
        for j, k in np.argwhere(np.triu(gf2.product(part, part.T))).tolist():
            if j != k or not j:  # <a, b, b> is <a, a, b> again
                yield tuple(sorted({first, first + j, first + k}))


def require_blind(tower: Tower, what: str) -> None:
    """Refuse a tower that T on every qubit does not preserve, even with a Clifford correction."""
    count = len(tower.stabilizers)
    for odd in odd_sets(tower.generators, tower.length, count):
        names = [f"X-stabilizer {i}" if i < count else f"X-logical {i - count}" for i in odd]
        flaw = "has odd weight" if len(odd) == 1 else "overlap on an odd number of qubits"
        raise ValueError(
            f"T on every qubit does not preserve {what}, whatever the Clifford correction: "
            f"{' and '.join(names)} {flaw}"
        )


def wanted_sets(gate: str, k: int) -> set[tuple[int, ...]]:
    """Return the odd sets of logical rows for the gate on each block of consecutive qubits."""
    size, pattern = PATTERNS[gate]
    return {tuple(start + i for i in odd) for start in range(0, k, size) for odd in pattern}


def disjoint_blocks(tower: Tower) -> str | None:
    """Return "T", "CS" or "CCZ" if T on every qubit gives that on each block of logical qubits.

    The blocks are consecutive in the tower's own basis, and Clifford corrections are free.
    """
    count, k = len(tower.stabilizers), len(tower.logicals)
    odd = set(itertools.islice(odd_sets(tower.generators, tower.length, count + k), k + 1))
    odd = {tuple(i - count for i in rows) for rows in odd}
    return next((gate for gate in PATTERNS if k and odd == wanted_sets(gate, k)), None)


def products(first: Sequence[int], second: Sequence[int] | None = None) -> list[int]:
    """Return a basis of the products of a row from each list, or of two rows from one."""
    pairs = (
        itertools.combinations_with_replacement(first, 2)
        if second is None
        else itertools.product(first, second)
    )
    return gf2.independent(dict.fromkeys(a & b for a, b in pairs))


def weights(packed: np.ndarray) -> np.ndarray:
    """Return the weight of each row of 64-bit words."""
    count = getattr(np, "bitwise_count", None)  # NumPy 2 has it
    parts = count(packed) if count else _BYTE_WEIGHTS[packed.view(np.uint8)]
    return sum(parts.T, np.zeros(len(packed), dtype=np.int16))


def is_even(tower: Tower) -> bool:
    """Return whether each error's weight has the parity of the number of outputs that it flips."""
    total = gf2.combine(tower.logicals, gf2.ones(len(tower.logicals)))
    return total ^ gf2.ones(tower.length) in gf2.Basis(tower.stabilizers)
