"""The distances. They are found in this process, so that the code keeps what is learned."""

from __future__ import annotations

import time

from sage_divcodes.codes.overview.section import Facts, OverviewRequest, Rows
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.forked import OUT_OF_TIME, alarm_after, reason_for
from sage_divcodes.runtime.tasks import GRACE

KINDS = {"distance": None, "x_distance": "X", "z_distance": "Z"}


def is_exact(found: Facts) -> bool:
    """Return whether there are bounds, and they meet."""
    return bool(found) and found["lower"] == found["upper"]


def _read(request: OverviewRequest, keys: list[str]) -> None:
    """Take every range from the same solvers at the same moment, so that no two disagree."""
    code, facts = request.code, request.facts
    for key in keys:
        if (bounds := code._bounds(*code._search(KINDS[key]), KINDS[key])) is None:
            continue  # there was no time to start on it
        lower, upper, witness, kind = bounds
        if kind != "Pauli":
            witness = "".join(kind if bit else "I" for bit in witness)
        facts[key].update(lower=int(lower), upper=int(upper), witness=witness)
        facts["skipped"].pop(key, None)
    facts["d"] = facts["distance"]["lower"] if is_exact(facts["distance"]) else None


def narrow(request: OverviewRequest, key: str, share: float, deadline: float) -> None:
    """Spend a share of the time that is left on one distance, unless it is known."""
    facts, seconds = request.facts, share * (deadline - time.monotonic())
    keys = list(KINDS) if facts["css"] else ["distance"]
    if not facts["k"] or key not in keys or is_exact(facts[key]):
        return
    reason = OUT_OF_TIME
    try:
        if seconds > 0:
            with alarm_after(seconds + GRACE, OUT_OF_TIME):
                request.code.distance_bounds(KINDS[key], time_limit=seconds)
    except BudgetError as error:
        reason = reason_for(error)
    _read(request, keys)
    if not facts[key]:
        facts["skipped"][key] = reason


def rows(facts: Facts) -> Rows:
    """Yield each distance that has bounds."""
    for key, kind in KINDS.items():
        if found := facts[key]:
            lower, upper = found["lower"], found["upper"]
            text = f"{lower}, exact" if lower == upper else f"between {lower} and {upper} (bounds)"
            yield f"{kind} distance" if kind else "distance", text
