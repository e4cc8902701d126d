"""Recipes: plain data that name a construction and its arguments. None is ever evaluated."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_length, as_qubits
from sage_divcodes.analysis.corrections import triorthogonal_logicals
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode, css_of
from sage_divcodes.families import qcodes
from sage_divcodes.families.contracted import as_pairs
from sage_divcodes.families.pairs import CodeWithGate
from sage_divcodes.gates.named import as_level
from sage_divcodes.optimize.completion.logicals import with_odd_logicals
from sage_divcodes.optimize.completion.padding import filler
from sage_divcodes.optimize.parents.pin_codes import pin_code, pin_code_length
from sage_divcodes.optimize.parents.weighted import Weighted
from sage_divcodes.optimize.puncturing.quotients import Quotient, quotient_tower, restored_tower
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.search.records import JsonObject

Recipe = JsonObject
DEEPEST = 32
MOST_VARIABLES = 12


def recipe(construction: str, **arguments: object) -> Recipe:
    """Return the recipe of a construction."""
    return {"construction": construction, **arguments}


def hexadecimal(words: Iterable[int]) -> list[str]:
    """Return words as a recipe holds them: JSON readers lose the digits of long numbers."""
    return [format(word, "x") for word in words]


def _words(texts: Sequence[str], length: int, what: str) -> list[int]:
    if not all(isinstance(text, str) and re.fullmatch("[0-9a-f]+", text) for text in texts):
        raise ValueError(f"{what} must be hexadecimal strings")
    words = [int(text, 16) for text in texts]
    if any(word >> length for word in words):
        raise ValueError(f"{what} must have at most {length} bits")
    return words


def _rows(length: int, stabilizers: Sequence[str], logicals: Sequence[str]) -> CSSCode:
    n = as_length(length)
    inner, outer = _words(stabilizers, n, "stabilizers"), _words(logicals, n, "logicals")
    if gf2.rank(inner + outer) < len(inner + outer):
        raise ValueError("the rows are dependent")
    return css_of(Tower(n, tuple(inner), tuple(outer)))


def _reed_muller(order: int, weights: Sequence[int]) -> CSSCode:
    as_int(len(weights), "the number of variables", 1, MOST_VARIABLES)
    parent = Weighted(as_int(order, "order", 0), [as_int(w, "a weight", 1) for w in weights])
    return css_of(Tower(parent.length, tuple(parent.rows()), ()))


def rows_recipe(tower: Tower) -> Recipe:
    """Return the recipe that lists the rows of a tower."""
    stabilizers, logicals = hexadecimal(tower.stabilizers), hexadecimal(tower.logicals)
    return recipe("rows", length=tower.length, stabilizers=stabilizers, logicals=logicals)


def _pin_code(parts: Sequence[int]) -> CSSCode:
    places = [as_int(part, "a part", 1, MOST_VARIABLES) for part in parts]
    as_int(sum(places), "the number of places", 4, MOST_VARIABLES)
    as_length(pin_code_length(places))
    return css_of(pin_code(places))


def _cube_chain(count: int) -> CSSCode:
    """Campbell and Howard's [[6t + 2, 3t, 2]] code for t CCZ gates, arXiv:1606.01904."""
    as_length(6 * as_int(count, "count", 1) + 2)
    # Each cube starts at the corner where the last ends, so that the two corners there cancel.
    corners = [gf2.ones(3 * i) | corner << 3 * i for i in range(count) for corner in range(1, 7)]
    columns = [0, *corners, gf2.ones(3 * count)]
    logicals = tuple(gf2.transpose(columns, 3 * count))
    return css_of(Tower(len(columns), (gf2.ones(len(columns)),), logicals))


def _extended(code: CSSCode) -> CSSCode:
    """Add all ones as a check, after an idle qubit if the length is odd."""
    tower = tower_of(code)
    length = tower.length + tower.length % 2
    checks = gf2.independent([*tower.stabilizers, gf2.ones(length)], tower.logicals)
    return css_of(Tower(length, tuple(checks), tower.logicals))


def _sum(codes: Sequence[CSSCode]) -> CSSCode:
    if not codes:
        raise ValueError("codes is empty")
    return codes[0].direct_sum(*codes[1:])


def _glued(code: CSSCode, pairs: Sequence[Sequence[int]]) -> CSSCode:
    """Keep the words that agree on each pair, and drop the pairs: their overlaps are even."""
    tower = tower_of(code)
    gone = set(as_qubits([qubit for pair in pairs for qubit in pair], tower.length, "pairs"))
    stabilizers, logicals = list(tower.stabilizers), list(tower.logicals)
    for pair in pairs:
        mask = gf2.from_support(pair)
        pivot = next((row for row in stabilizers if gf2.dot(row, mask)), 0)
        if len(pair) != 2 or not pivot:
            raise ValueError(f"{pair} is not two qubits that an X-stabilizer tells apart")
        stabilizers.remove(pivot)
        stabilizers = gf2.eliminate(stabilizers, pivot, mask)
        logicals = gf2.eliminate(logicals, pivot, mask)
    kept = [qubit for qubit in range(tower.length) if qubit not in gone]
    rows = hexadecimal(gf2.select_columns([*stabilizers, *logicals], tower.length, kept))
    return _rows(len(kept), rows[: len(stabilizers)], rows[len(stabilizers) :])


def _contracted(code: CSSCode, points: Sequence[int], pairs: Sequence[Sequence[int]]) -> CSSCode:
    tower = tower_of(code)
    ordered = [as_int(point, "a point", 0, tower.length - 1) for point in points]
    return css_of(quotient_tower(tower, Quotient(tuple(ordered), as_pairs(pairs, tower.length))))


def _restored(code: CSSCode) -> CSSCode:
    return css_of(restored_tower(tower_of(code)))


def _completed(
    code: CSSCode, words: Sequence[str], padding: int, level: int, stabilizers: Sequence[str]
) -> CSSCode:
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
CONSTRUCTIONS: dict[str, Callable[..., CSSCode | CodeWithGate]] = {
    "block-sum": qcodes.BlockSumCode,
    "bravyi-haah": qcodes.BravyiHaahCode,
    "color": qcodes.ColorCode,
    "completed": _completed,
    "contracted": _contracted,
    "cube-chain": _cube_chain,
    "cyclic": qcodes.CyclicCode,
    "doubled": qcodes.doubling,
    "doubling-chain": qcodes.doubling_chain,
    "dual-bch": qcodes.DualBCHCode,
    "elliptic": qcodes.EllipticCode,
    "extended": _extended,
    "four-blocks": lambda code=None, t=None: qcodes.FourBlockParent(t if code is None else code),
    "frames": qcodes.FrameCode,
    "glued": _glued,
    "group-parent": qcodes.GroupParent,
    "inner": qcodes.InnerCode,
    "pin-code": _pin_code,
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


def _build(source: object, depth: int) -> CSSCode:
    if depth > DEEPEST:
        raise ValueError(f"the recipe is nested more than {DEEPEST} deep")
    name = source.get("construction") if isinstance(source, dict) else None
    if not isinstance(source, dict) or not isinstance(name, str) or name not in CONSTRUCTIONS:
        raise ValueError(
            f"a recipe is a dictionary whose 'construction' is one of {', '.join(CONSTRUCTIONS)}; "
            f"got {name if isinstance(source, dict) else type(source).__name__!r}"
        )
    arguments: dict[str, object] = {}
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


def build_code(recipe: Recipe) -> CSSCode:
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
