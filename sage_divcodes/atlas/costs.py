"""Rank rounds of distillation by the noisy inputs that one state costs. Nothing here needs Sage.

A code [[n, k, d]] with A undetected errors of weight d turns the input error p into about
A (p/(1-p))^d. That is the leading term of the chance that any output of an accepted block is
wrong, which overstates the error of each. A block is accepted at least when no input has an error,
so each of its m states costs at most n / (m (1-p)^n) inputs. The states of a block must go to
different blocks of the next round, since their errors are correlated.

Every round takes T states. The last one gives the states that were asked for.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.atlas.entries import StoredCode, shipped
from sage_divcodes.search.records import BLOCK_SIZES, CCZ, CS, EACH, Record

DISTILLED = (EACH, CCZ, CS)
MOST_ROUNDS = 4
MOST_EXPECTED_ERRORS = 1  # in a block; beyond it the leading term says little


class DistillationRounds(NamedTuple):
    """Rounds of distillation, first to last, with their cost and their estimated output error."""

    inputs_per_state: float
    error: float
    rounds: tuple[Record, ...]

    def merit(self) -> tuple[float, float]:
        """Return a key by which the cheapest comes first."""
        return self.inputs_per_state, self.error


def _ending_with(
    code: StoredCode, earlier: list[DistillationRounds]
) -> Iterator[DistillationRounds]:
    """Yield each protocol followed by a round of this code, where the round is of use."""
    record = code.record
    inputs = record.length * BLOCK_SIZES[record.gate] / record.dimension
    for before in earlier:
        p = before.error
        if code.lightest_errors and record.length * p <= MOST_EXPECTED_ERRORS:
            cost = before.inputs_per_state * inputs / (1 - p) ** record.length
            error = code.lightest_errors * math.exp(record.distance * math.log(p / (1 - p)))
            yield DistillationRounds(cost, error, (*before.rounds, record))


def _unbeaten(protocols: list[DistillationRounds]) -> list[DistillationRounds]:
    """Keep those that no cheaper one matches in error, cheapest first."""
    kept: list[DistillationRounds] = []
    for protocol in sorted(protocols, key=DistillationRounds.merit):
        if not kept or 0 < protocol.error < kept[-1].error:
            kept.append(protocol)
    return kept


def cheapest(
    input_error: float,
    target_error: float,
    count: int,
    gate: str = EACH,
    codes: Sequence[StoredCode] | None = None,
) -> list[DistillationRounds]:
    """Return the cheapest protocols that reach the target error: the best for each last round."""
    if not 0 < target_error < input_error < 0.5:
        raise ValueError("the errors must satisfy 0 < target error < input error < 0.5")
    if not isinstance(gate, str) or gate not in DISTILLED:
        raise ValueError(f"gate must be 'T', 'CCZ' or 'CS', not {gate!r}")
    codes = shipped() if codes is None else codes
    supplies = [DistillationRounds(1, input_error, ())]  # of T states, for the last round
    newest = supplies
    for _ in range(MOST_ROUNDS - 1):
        longer = [p for c in codes if c.record.gate == EACH for p in _ending_with(c, newest)]
        if gate == EACH:  # then one that reaches the target needs no further round
            longer = [protocol for protocol in longer if protocol.error > target_error]
        rounds = len(newest[0].rounds) + 1 if newest else 0
        supplies = _unbeaten(supplies + longer)
        newest = [protocol for protocol in supplies if len(protocol.rounds) == rounds]
    found = []
    for code in codes:
        if code.record.gate == gate:
            reaching = (p for p in _ending_with(code, supplies) if p.error <= target_error)
            if best := min(reaching, key=DistillationRounds.merit, default=None):
                found.append(best)
    return sorted(found, key=DistillationRounds.merit)[:count]
