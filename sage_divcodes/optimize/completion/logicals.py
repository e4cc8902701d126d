"""The choice of a tower's logical basis."""

from __future__ import annotations

from sage_divcodes.analysis.tower import Tower


def with_odd_logicals(tower: Tower) -> Tower:
    """Add the first odd logical to each even one, so that logical parity is weight parity.

    If every weight in C1 is 0 or -1 mod 2^l and C2 is even, the phase -1/2^l on every qubit
    then induces the parity rotation by 1/2^l on all the logical qubits.
    """
    odd = next((row for row in tower.logicals if row.bit_count() & 1), 0)
    logicals = tuple(row if row.bit_count() & 1 else row ^ odd for row in tower.logicals)
    return Tower(tower.length, tower.stabilizers, logicals, tower.shift)
