"""Recipes: plain data that name a construction and its arguments. None is ever evaluated."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from typing import Any

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length, as_qubits
from sage_divcodes.analysis.corrections import triorthogonal_logicals
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families import qcodes
from sage_divcodes.families.contracted import as_pairs
from sage_divcodes.gates.named import as_level
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.completion.padding import filler
from sage_divcodes.optimize.puncturing.quotients import Quotient, quotient_tower, restored_tower
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.search.weighted_parents import Parent

Recipe = dict[str, Any]
DEEPEST = 32


def recipe(construction: str, **arguments: Any) -> Recipe:
    """Return the recipe of a construction."""
    return {"construction": construction, **arguments}


def hexadecimal(words: Any) -> list[str]:
    """Return words as a recipe holds them: JSON readers lose the digits of long numbers."""
    return [format(word, "x") for word in words]


def _words(texts: Any, length: int, what: str) -> list[int]:
    if not all(isinstance(text, str) and re.fullmatch("[0-9a-f]+", text) for text in texts):
        raise ValueError(f"{what} must be hexadecimal strings")
    words = [int(text, 16) for text in texts]
    if any(word >> length for word in words):
        raise ValueError(f"{what} must have at most {length} bits")
    return words


def _rows(length: Any, stabilizers: Any, logicals: Any) -> CSSCode:
    n = as_length(length)
    inner, outer = _words(stabilizers, n, "stabilizers"), _words(logicals, n, "logicals")
    if gf2.rank(inner + outer) < len(inner + outer):
        raise ValueError("the rows are dependent")
    return css_of(Tower(n, tuple(inner), tuple(outer)))


def _reed_muller(order: Any, weights: Any) -> CSSCode:
    as_int(len(weights), "the number of variables", 1, 12)
    parent = Parent(as_int(order, "order", 0), [as_int(w, "a weight", 1) for w in weights])
    return css_of(Tower(parent.length, tuple(parent.rows()), ()))


def _sum(codes: Any) -> CSSCode:
    if not codes:
        raise ValueError("codes is empty")
    return codes[0].direct_sum(*codes[1:])


def _glued(code: CSSCode, pairs: Any) -> CSSCode:
    """Keep the words that agree on each pair, and drop the pairs: their overlaps are even."""
    tower = tower_of(code)
    gone = set(as_qubits([qubit for pair in pairs for qubit in pair], tower.length, "pairs"))
    stabilizers, logicals = list(tower.stabilizers), list(tower.logicals)
    for pair in pairs:
        mask = gf2.from_support(pair)
        pivot = next((row for row in stabilizers if gf2.dot(row, mask)), 0)
        if len(pair) != 2 or not pivot:
            raise ValueError(f"{pair} is not two qubits that an X-stabilizer tells apart")
        stabilizers = [row ^ pivot * gf2.dot(row, mask) for row in stabilizers if row != pivot]
        logicals = [row ^ pivot * gf2.dot(row, mask) for row in logicals]
    kept = [qubit for qubit in range(tower.length) if qubit not in gone]
    rows = hexadecimal(gf2.select_columns([*stabilizers, *logicals], tower.length, kept))
    return _rows(len(kept), rows[: len(stabilizers)], rows[len(stabilizers) :])


def _contracted(code: CSSCode, points: Any, pairs: Any) -> CSSCode:
    tower = tower_of(code)
    ordered = [as_int(point, "a point", 0, tower.length - 1) for point in points]
    return css_of(quotient_tower(tower, Quotient(tuple(ordered), as_pairs(pairs, tower.length))))


def _restored(code: CSSCode) -> CSSCode:
    return css_of(restored_tower(tower_of(code)))


def _completed(code: CSSCode, words: Any, padding: Any, level: Any, stabilizers: Any) -> CSSCode:
    """Grow C1 by words and blocks; the new C2 selects rows of its reduced echelon basis."""
    whole = tower_of(code).direct_sum(filler(as_int(padding, "padding", 0), as_level(level)))
    length = as_length(whole.length)
    basis = list(gf2.Basis([*whole.generators, *_words(words, length, "words")]))
    inner = gf2.independent(
        gf2.combine(basis, selection)
        for selection in _words(stabilizers, len(basis), "stabilizers")
    )
    outer = gf2.independent(basis, inner)
    return css_of(with_odd_logicals(Tower(length, tuple(inner), tuple(outer))))


def completion_recipe(core: Recipe, words: list[int], level: int, tower: Tower) -> Recipe:
    """Return the recipe of a tower whose C1 is that of ``core``, with the words and any padding."""
    pivots = sorted(gf2.Basis(tower.generators).rows)
    selections = gf2.Basis(gf2.select_columns(tower.stabilizers, tower.length, pivots))
    return recipe(
        "completed",
        code=core,
        words=hexadecimal(words),
        padding=tower.length - build_tower(core).length,
        level=level,
        stabilizers=hexadecimal(selections),
    )


def _triorthogonal(code: CSSCode) -> CSSCode:
    tower = tower_of(code)
    if (logicals := triorthogonal_logicals(tower)) is None:
        raise ValueError("the code has no triorthogonal basis")
    return css_of(Tower(tower.length, tower.stabilizers, tuple(logicals)))


# Stored files name these, so an entry may be added but never changed.
CONSTRUCTIONS: dict[str, Callable[..., Any]] = {
    "block-sum": qcodes.BlockSumCode,
    "bravyi-haah": qcodes.BravyiHaahCode,
    "color": qcodes.ColorCode,
    "completed": _completed,
    "contracted": _contracted,
    "cyclic": qcodes.CyclicCode,
    "doubled": qcodes.doubling,
    "doubling-chain": qcodes.doubling_chain,
    "dual-bch": qcodes.DualBCHCode,
    "elliptic": qcodes.EllipticCode,
    "four-blocks": lambda code=None, t=None: qcodes.FourBlockParent(t if code is None else code),
    "frames": qcodes.FrameCode,
    "glued": _glued,
    "group-parent": qcodes.GroupParent,
    "inner": qcodes.InnerCode,
    "protected": qcodes.protect,
    "punctured": qcodes.PuncturedCode,
    "quadratic-form": qcodes.QuadraticFormCode,
    "quadratic-residue": qcodes.QuadraticResidueCode,
    "reed-muller": _reed_muller,
    "reed-solomon": qcodes.ReedSolomonCode,
    "restored": _restored,
    "restricted": qcodes.restriction,
    "rows": _rows,
    "staged": qcodes.check_stage,
    "sum": _sum,
    "triorthogonal": _triorthogonal,
}


def _build(source: Any, depth: int) -> CSSCode:
    if depth > DEEPEST:
        raise ValueError(f"the recipe is nested more than {DEEPEST} deep")
    name = source.get("construction") if isinstance(source, dict) else None
    if not isinstance(name, str) or name not in CONSTRUCTIONS:
        raise ValueError(
            f"a recipe is a dictionary whose 'construction' is one of {', '.join(CONSTRUCTIONS)}; "
            f"got {name if isinstance(source, dict) else type(source).__name__!r}"
        )
    arguments: dict[str, Any] = {}
    for key, value in source.items():
        if key in ("code", "base", "inner"):
            arguments[key] = _build(value, depth + 1)
        elif key == "codes":
            parts = value if isinstance(value, list) else [value]
            arguments[key] = [_build(part, depth + 1) for part in parts]
        elif key != "construction":
            arguments[key] = value
    try:
        inspect.signature(CONSTRUCTIONS[name]).bind(**arguments)
        built = CONSTRUCTIONS[name](**arguments)
    except BudgetError:
        raise
    except (TypeError, ValueError) as error:
        raise ValueError(f"in the {name} recipe: {error}") from error
    return built if isinstance(built, CSSCode) else built.code


def build_code(recipe: Any) -> CSSCode:
    """Return the code of a recipe, as the search stores it.

    INPUT:

    - ``recipe`` -- a dictionary with the name of a ``"construction"`` and its arguments

    EXAMPLES::

        >>> from sage_divcodes.search import build_code
        >>> build_code({"construction": "cyclic", "length": 85, "zeros": [1, 3]})
        [[85, 1]] CSS code
    """
    return _build(recipe, 0)


def build_tower(source: Recipe) -> Tower:
    """Return the tower of a recipe."""
    return tower_of(build_code(source))
