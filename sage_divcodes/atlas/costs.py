"""Rank rounds of distillation by the noisy inputs that one output costs. Nothing here needs Sage.

A code [[n, k, d]] with A faults of weight d turns the input error p into about A (p/(1-p))^d.
That is the leading term of the chance that any output of an accepted block is wrong, which
overstates the error of each. A block is accepted at least when no input is faulty, so an output
costs at most n / (k (1-p)^n) inputs. The outputs of a block must go to different blocks of the
next round, since their errors are correlated.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.atlas.lookup import Stored, record_of, shipped
from sage_divcodes.search.records import EACH, Record

MOST_ROUNDS = 4
MOST_FAULTS = 1  # expected in a block; beyond it the leading term says little


class DistillationRounds(NamedTuple):
    """Rounds of distillation, first to last, with their cost and their estimated output error."""

    inputs_per_output: float
    error: float
    rounds: tuple[Record, ...]


def _after(before: DistillationRounds, code: Record, faults: int) -> DistillationRounds:
    p = before.error
    cost = code.length / code.dimension / (1 - p) ** code.length
    error = faults * math.exp(code.distance * math.log(p / (1 - p)))
    return DistillationRounds(before.inputs_per_output * cost, error, (*before.rounds, code))


def _unbeaten(protocols: list[DistillationRounds]) -> list[DistillationRounds]:
    kept: list[DistillationRounds] = []
    for protocol in sorted(protocols, key=lambda protocol: protocol[:2]):
        if not kept or protocol.error < kept[-1].error:
            kept.append(protocol)
    return kept


def cheapest(
    input_error: float, target_error: float, count: int, entries: Sequence[Stored] | None = None
) -> list[DistillationRounds]:
    """Return the cheapest protocols that reach the target: the best for each last round."""
    if not 0 < target_error < input_error < 0.5:
        raise ValueError("the errors must satisfy 0 < target error < input error < 0.5")
    codes = [
        (record_of(entry), entry["faults"])
        for entry in (shipped() if entries is None else entries)
        if entry["claim"][0] == EACH and entry.get("faults")
    ]
    best: dict[int, DistillationRounds] = {}
    going = [DistillationRounds(1, input_error, ())]
    for _ in range(MOST_ROUNDS):
        short = []
        for place, (code, faults) in enumerate(codes):
            for before in going:
                if code.length * before.error > MOST_FAULTS:
                    continue
                after = _after(before, code, faults)
                if after.error <= target_error:
                    best[place] = min(best.get(place, after), after, key=lambda p: p[:2])
                elif after.error < before.error:
                    short.append(after)
        going = _unbeaten(short)
    return sorted(best.values(), key=lambda protocol: protocol[:2])[:count]
