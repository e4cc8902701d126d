"""Physical error rates, and what counts of failures say about logical ones."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from sage_divcodes.algebra.convert import is_iterable
from sage_divcodes.algebra.inputs import RealLike
from sage_divcodes.runtime.budget import positive_number

RatesLike: TypeAlias = RealLike | Iterable[RealLike]

HIGHEST_RATE = 0.75
DEVIATIONS = 1.96  # standard deviations on each side of a 95% confidence interval


def as_rate(value: object) -> float:
    """Return a physical error rate."""
    rate = positive_number(value, "a physical error rate")
    if rate > HIGHEST_RATE:
        raise ValueError(f"a physical error rate must be at most {HIGHEST_RATE}, not {value}")
    return rate


def as_rates(rates: RatesLike) -> list[float]:
    """Return one physical error rate, or several, as a list."""
    listed = list(rates) if is_iterable(rates) and not isinstance(rates, str) else [rates]
    if not listed:
        raise ValueError("give at least one physical error rate")
    return [as_rate(rate) for rate in listed]


def wilson(count: int, total: int) -> tuple[float, float]:
    """Return Wilson's 95% confidence interval for the probability behind a count."""
    if not total:
        return 0.0, 1.0
    rate = count / total
    share = DEVIATIONS**2 / total
    centre = rate + share / 2
    spread = math.sqrt(share * (rate * (1 - rate) + share / 4))
    low, high = (centre - spread) / (1 + share), (centre + spread) / (1 + share)
    return max(0.0, min(low, rate)), min(1.0, max(high, rate))


def fitted_exponent(
    physical: Sequence[float], logical: Sequence[float], failures: Sequence[int]
) -> tuple[float, float]:
    """Fit logical = c p^a by least squares on logarithms, and return a with its standard error.

    The variance of the logarithm of a count is about one over that count.
    """
    points = [(p, rate, int(count)) for p, rate, count in zip(physical, logical, failures) if count]
    if len({p for p, _, _ in points}) < 2:
        raise ValueError(
            "an exponent needs failures at two different rates; take more shots or higher rates"
        )
    ps, rates, weights = np.array(points).T
    centred = np.log(ps) - np.average(np.log(ps), weights=weights)
    spread = float(weights @ centred**2)
    return float(weights @ (centred * np.log(rates))) / spread, spread**-0.5
