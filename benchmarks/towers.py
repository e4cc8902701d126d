"""Coset tables, surveys, and the distances that follow from structure."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

from benchmarks.measure import Work, measure, verdict
from sage_divcodes.display.table import Table


def _code(name: str, *arguments: int) -> Any:
    from sage_divcodes import qcodes

    return getattr(qcodes, name)(*arguments)


def coset_table(name: str, *arguments: int) -> Callable[[], Any]:
    _code("SteaneCode").coset_table()
    return lambda: [int(row[0]) for row in _code(name, *arguments).coset_table().rows]


def refusal(name: str, *arguments: int) -> Callable[[], Any]:
    from sage_divcodes import BudgetError

    def call() -> str:
        try:
            _code(name, *arguments).coset_table()
        except BudgetError:
            return "refused"
        return "answered"

    _code("SteaneCode")
    return call


def survey(family: str, length: int, options: dict[str, Any]) -> Callable[[], Any]:
    from sage_divcodes.search.surveys.survey import survey_towers

    return lambda: len(survey_towers(family, length, **options))


def survey_table(length: int) -> Callable[[], Any]:
    """Count the rows whose distances are both exact."""
    from sage_divcodes.search.surveys.survey import _gate_cell, survey_towers

    def call() -> int:
        _gate_cell.cache_clear()
        rows = survey_towers("cyclic", length).table().rows
        return sum(row[4].isdigit() and row[5].isdigit() for row in rows)

    return call


def _distances(code: Any, kinds: str = "XZ") -> list[int]:
    return [int(code.minimum_distance(kind)) for kind in kinds]


def reed_muller(r2: int, r1: int, m: int, source: str) -> Callable[[], Any]:
    from sage_divcodes import CSSCode, qcodes

    # isort: split
    from sage.coding.reed_muller_code import BinaryReedMullerCode

    from sage_divcodes.algebra import gf2
    from sage_divcodes.codes.base import tower_of

    if source == "Sage's":
        codes = BinaryReedMullerCode(r2, m), BinaryReedMullerCode(r1, m)
        return lambda: _distances(CSSCode(*codes))
    if source == "shuffled":
        tower = tower_of(qcodes.ReedMullerTower(r2, r1, m))
        order = random.Random(0).sample(range(2**m), 2**m)
        rows = [gf2.to_array(part, 2**m)[:, order] for part in (tower.stabilizers, tower.logicals)]
        return lambda: _distances(CSSCode.from_generators(*rows))
    return lambda: _distances(qcodes.ReedMullerTower(r2, r1, m, punctured=source == "punctured"))


def monomial() -> Callable[[], Any]:
    from sage_divcodes import qcodes

    tops = [(0, 1, 2, 3, 4, 5, 6), (9, 10, 11)], [(2, 4, 7, 9, 11)]
    return lambda: _distances(qcodes.MonomialCode(12, *tops, decreasing=True))


def bch(length: int, inner: int, outer: int) -> Callable[[], Any]:
    from sage_divcodes import CSSCode
    from sage_divcodes.algebra.sagemath import F2

    # isort: split
    from sage.coding.bch_code import BCHCode

    rows = [BCHCode(F2, length, designed).generator_matrix() for designed in (inner, outer)]
    return lambda: _distances(CSSCode(*rows), "X")


def _row(label: str, target: float | None, right: object, work: Work, *arguments: Any) -> list[Any]:
    timing = measure(work, *arguments)
    if timing.answer not in (None, right):
        raise AssertionError(f"{label}: the answer is {timing.answer}, not {right}")
    if target is None:
        return [label, timing, "", ""]
    return [label, timing, f"{target} s", verdict(timing.seconds < target)]


def run() -> list[Table]:
    """Return the tables."""
    family = [1, 1835, 1835, 247828, 247828, 2654400, 2654400, 1290240, 1290240, 1]
    cubics, quadratics = [1, 1395, 54684, 357120, 468720, 166656], [1, 651, 18228, 13888]
    tower = "ReedMullerTower"
    cosets = [
        _row("[[255,23]]", 3, family, coset_table, "QuadraticFormCode", 8),
        _row("RM(2,6) in RM(3,6)", 20, cubics, coset_table, tower, 2, 3, 6),
        _row("RM(3,6) in RM(4,6)", None, quadratics, coset_table, tower, 3, 4, 6),
        _row("Refusing [[511,31]]", 1, "refused", refusal, "QuadraticFormCode", 9),
        _row("Refusing RM(2,7) in RM(3,7)", 1, "refused", refusal, tower, 2, 3, 7),
    ]
    surveys = [
        _row("Cyclic, 127, with the table", 3, 175, survey_table, 127),
        _row("Cyclic, 255", None, 80299, survey, "cyclic", 255, {}),
        _row("Cyclic, 255, maximal", None, 1572, survey, "cyclic", 255, {"maximal": True}),
        _row("Cyclic, 255, distance 7", None, 932, survey, "cyclic", 255, {"distance": 7}),
        _row("Monomial, 64", None, 8784, survey, "monomial", 64, {}),
        _row("Monomial, 128, maximal", None, 10407, survey, "monomial", 128, {"maximal": True}),
        _row("Monomial, 128, distance 4", None, 378422, survey, "monomial", 128, {"distance": 4}),
    ]
    distances = []
    for r2, r1, m, source in [
        (3, 4, 8, "whole"),
        (4, 5, 10, "Sage's"),
        (3, 3, 10, "punctured"),
        (5, 6, 12, "Sage's"),
        (3, 3, 12, "punctured"),
        (5, 6, 12, "shuffled"),
    ]:
        right = [weight - (source == "punctured") for weight in (2 ** (m - r1), 2 ** (r2 + 1))]
        label, target = (
            f"RM({r2},{m}) in RM({r1},{m}), {source}",
            None if source == "shuffled" else 2,
        )
        distances.append(_row(label, target, right, reed_muller, r2, r1, m, source))
    distances += [
        _row("A decreasing monomial tower, m = 12", 2, [128, 16], monomial),
        _row("BCH(47) in BCH(45) at length 255, d_X", None, [45], bch, 255, 47, 45),
        _row("BCH(37) in BCH(35) at length 511, d_X", None, [35], bch, 511, 37, 35),
    ]
    columns = ["work", "time", "target", "verdict"]
    return [
        Table("coset-tables", "Coset tables", columns, cosets),
        Table("surveys", "Surveys at level 3", columns, surveys),
        Table("structured-distances", "Exact distances from structure", columns, distances),
    ]
