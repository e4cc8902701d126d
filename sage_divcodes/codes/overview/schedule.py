"""The sections of an overview, and how they share its time."""

from __future__ import annotations

import time

from sage_divcodes.codes.overview import (
    clifford_section,
    diagonal_sections,
    distance_section,
    distillation_section,
)
from sage_divcodes.codes.overview.section import AnalyzedCode, Facts, OverviewRequest, Section
from sage_divcodes.gates.diagonal import DiagonalGate
from sage_divcodes.runtime.forked import run_for

SCHEMA = 1
# In the order in which they are shown. A new section needs only a place here.
SECTIONS = (
    diagonal_sections.DIVISIBILITY,
    diagonal_sections.TRANSVERSAL_GATES,
    clifford_section.CLIFFORD_GATES,
    distillation_section.DISTILLATION,
    diagonal_sections.GATE,
)
# The share of the time left for each distance: a first look, and then the search itself.
FIRST_LOOK = {"distance": 0.1}
SEARCH = {"distance": 0.5, "z_distance": 0.3, "x_distance": 0.2}
LAST_SHARE = 0.8  # of what is left at the end, so that distillation can still follow


def _attempt(section: Section, request: OverviewRequest, seconds: float) -> None:
    facts = request.facts
    facts["skipped"].pop(section.key, None)
    if reason := run_for(seconds, section.find(request), facts[section.key].update):
        facts["skipped"][section.key] = reason


def find_facts(
    code: AnalyzedCode, gate: DiagonalGate | None, level: int | None, seconds: float
) -> Facts:
    """Return the facts in the layout of the JSON, with the reason for each that is missing."""
    deadline = time.monotonic() + seconds
    keys = [*distance_section.KINDS, *(section.key for section in SECTIONS)]
    facts: Facts = {"n": int(code.length()), "k": int(code.dimension()), "d": None}
    facts |= {"css": code.is_css(), "schema": SCHEMA} | {key: {} for key in (*keys, "skipped")}
    request = OverviewRequest(code, gate, level, facts)
    had: dict[Section, float] = {}

    def first_try(section: Section, least: float = 0) -> None:
        # Each may take only its share of the time that is left, so none starves the others.
        if reason := section.absent(request):
            facts["skipped"][section.key] = reason
        else:
            had[section] = max(section.share, least) * (deadline - time.monotonic())
            _attempt(section, request, had[section])

    if gate is not None:
        first_try(diagonal_sections.GATE)
    for key, share in FIRST_LOOK.items():
        distance_section.narrow(request, key, share, deadline)
    for section in SECTIONS:
        if section not in (diagonal_sections.GATE, distillation_section.DISTILLATION):
            first_try(section)
    for key, share in SEARCH.items():
        distance_section.narrow(request, key, share, deadline)
    # Distillation starts from the Z distance, so it is last, and may have all if nothing waits.
    waiting = facts["d"] is None or any(section.key in facts["skipped"] for section in had)
    first_try(distillation_section.DISTILLATION, 0 if waiting else 1)
    # Time that the others left goes to a second try, and then to the distance.
    for section, before in had.items():
        left = deadline - time.monotonic()
        if section.key in facts["skipped"] and left > 2 * before:
            _attempt(section, request, left)
    unknown = not distance_section.is_exact(facts["z_distance"])
    distance_section.narrow(request, "distance", LAST_SHARE, deadline)
    if unknown and distance_section.is_exact(facts["z_distance"]):
        _attempt(distillation_section.DISTILLATION, request, deadline - time.monotonic())
    return facts | {key: facts[key] or None for key in keys}
