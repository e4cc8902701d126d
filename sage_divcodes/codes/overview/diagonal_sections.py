"""The sections on diagonal gates: divisibility, the transversal group, and one given gate."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import partial

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.values import counted
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.logical_action import NotPreservedError
from sage_divcodes.codes.overview.section import (
    Facts,
    OverviewRequest,
    Rows,
    Section,
    finite,
    needs_logicals,
    written,
)
from sage_divcodes.codes.results.transversal_group import TransversalGroup
from sage_divcodes.display.cells import Cell, group_cell, joined
from sage_divcodes.gates.diagonal import DiagonalGate, polynomial_of
from sage_divcodes.gates.named import MAX_LEVEL, transversal
from sage_divcodes.optimize.remedies import if_quick, rotation_level
from sage_divcodes.runtime.forked import Updates

MOST_GENERATORS, SHOWN_GENERATORS = 24, 6
SHOWN_BITS = 72
T_LEVEL = 3


def _rotation_name(level: int) -> str:
    return {1: "Z", 2: "S", 3: "T"}.get(level, f"$P(1/{2**level})$")


def _remedies(request: OverviewRequest, gate: DiagonalGate) -> Updates:
    """What would mend a gate that fails, and the logical gate that would then result.

    A search for signs that would take long is left out, since ``None`` says that there are none.
    """
    code = request.code
    fix = code.clifford_correction(gate)
    if fix is not None:
        fix = {"physical": written(fix), "logical": written(code.logical_action(gate * fix))}
    yield {"clifford_correction": fix}
    if level := rotation_level(polynomial_of(gate)):
        powers = None
        if (coefficients := code.odd_coefficients(level)) is not None:
            odd = transversal(coefficients / 2**level)
            powers = {"physical": written(odd), "logical": written(code.logical_action(odd))}
        yield {"odd_powers": powers}
    if hasattr(code, "sign_vector_for") and (
        found := if_quick(lambda: [code.sign_vector_for(gate)])
    ):
        (y,), signs = found, None
        if y is not None:
            logical = code.with_sign_vector(y).logical_action(gate)
            signs = {"y": "".join(map(str, y)), "logical": written(logical)}
        yield {"signs": signs}


def _word_cell(word: str) -> Cell:
    short = f"a word of weight {word.count('1')}"
    return Cell(word, brief=short if len(word) > SHOWN_BITS else word)


def _remedy_rows(found: Facts) -> Rows:
    if signs := found.get("signs"):
        yield "  with signs", joined("y =", _word_cell(signs["y"]), "gives", signs["logical"])
    if powers := found.get("odd_powers"):
        yield "  with odd powers", joined(powers["physical"], "gives", powers["logical"])
    if fix := found.get("clifford_correction"):
        yield "  with a Clifford", joined(fix["physical"], "corrects it, to give", fix["logical"])


def _next_rotation(request: OverviewRequest, level: int) -> Facts | None:
    """The remedies for the rotation of this level on every qubit, if there are any."""
    found: Facts = {}
    for update in _remedies(request, transversal(Fraction(1, 2**level), request.code.length())):
        found |= update
    return {"level": level} | found if any(found.values()) else None


def _divisibility(request: OverviewRequest) -> Updates:
    """The coset divisor, and what the finest uniform rotation that it allows does."""
    code = request.code
    level = finite(code.highest_uniform_level())
    yield {"coset_divisor": int(code.coset_divisor()), "highest_uniform_level": level}
    if level and code.dimension():
        gate = transversal(Fraction(1, 2**level), code.length())
        yield {"uniform_logical": written(code.logical_action(gate))}
    yield {"triorthogonal": code.is_triorthogonal()}
    if level is not None and code.dimension() and request.gate is None:
        yield {"next_rotation": if_quick(lambda: _next_rotation(request, max(level + 1, T_LEVEL)))}


def _divisibility_rows(found: Facts) -> Rows:
    divisor, level = found["coset_divisor"], found["highest_uniform_level"]
    yield "coset divisor", str(divisor or "0 (each coset has one weight)")
    if "uniform_logical" in found:
        name = _rotation_name(level)
        action = joined(f"{level}: {name} on every qubit induces", found["uniform_logical"])
        yield "uniform level", action
    else:
        yield "uniform level", "every level" if level is None else level
    if almost := found.get("next_rotation"):
        name = _rotation_name(almost["level"])
        yield f"level {almost['level']}", joined(f"{name} on every qubit fails as it is, but works")
        yield from _remedy_rows(almost)
    if "triorthogonal" in found:
        yield "triorthogonal", found["triorthogonal"]


def _own_group(request: OverviewRequest) -> tuple[int, TransversalGroup]:
    """Return the code's own level, which is at least 3, and the group of that level.

    It is the uniform level, and higher for as long as each level brings new logical gates. A
    level that would take long is not tried.
    """
    code, tower = request.code, tower_of(request.code)
    level, group = T_LEVEL, code.transversal_gates(T_LEVEL)
    uniform = finite(if_quick(code.highest_uniform_level)) or 0
    if uniform > level and (own := if_quick(partial(code.transversal_gates, uniform))) is not None:
        level, group = uniform, own
    # A logical qubit that a bare Z reaches has gates of every level.
    checked = gf2.ones(len(tower.stabilizers))
    if any(column and not column & checked for column in tower.columns):
        return level, group
    # A gate of the next level has commutators of this one.
    while level < MAX_LEVEL and any(gate.level() == level for gate in group.gens()):
        higher = if_quick(partial(code.transversal_gates, level + 1))
        if higher is None or higher.order() == group.order():
            break
        level, group = level + 1, higher
    return level, group


def _group(request: OverviewRequest) -> Updates:
    """The group's shape, then its generators of highest level with gates that induce them."""
    if request.level is None:
        level, group = _own_group(request)
    else:
        level, group = request.level, request.code.transversal_gates(request.level)
    orders = [int(order) for order in group.invariants()]
    yield {
        "level": level,
        "log2_order": sum(order.bit_length() - 1 for order in orders),
        "invariants": {str(order): count for order, count in Counter(orders[::-1]).items()},
    }
    ranked = sorted(zip(group.gens(), orders), key=lambda pair: (-pair[0].level(), -pair[1]))
    generators = []
    for gate, order in ranked[:MOST_GENERATORS]:
        entry = {"level": int(gate.level()), "order": order, "logical": written(gate)}
        generators.append(entry | {"physical": written(group.realize(gate))})
        yield {"generators": generators}


def _group_rows(found: Facts) -> Rows:
    size = f"2^{found['log2_order']} logical gates up to level {found['level']}:"
    yield "transversal gates", joined(size, group_cell(found["invariants"].items()))
    generators = found.get("generators", [])
    shown = [entry for entry in generators if entry["level"] > 1][:SHOWN_GENERATORS]
    for entry in shown:
        yield f"  level {entry['level']}", joined(entry["logical"], "from", entry["physical"])
    if rest := generators[len(shown) :]:
        count = sum(found["invariants"].values()) - len(shown)
        noun = "Pauli generator" if rest[0]["level"] == 1 else "more generator"
        yield "", f"and {counted(count, noun)}" if shown else "all of them are Pauli gates"


def _gate(request: OverviewRequest) -> Updates:
    """The logical gate; or two words of a coset with different phases, and any way round that."""
    code, gate = request.code, request.gate
    if gate is None:
        return
    yield {"physical": written(gate)}
    try:
        logical = code.logical_action(gate)
    except NotPreservedError as error:
        words = error.witness or ()
        witness = {
            "words": ["".join(map(str, word)) for word in words],
            "phases": [str(gate.phase(word)) for word in words],
        }
        yield {"preserves": False, "logical": None, "witness": witness}
        yield from _remedies(request, gate)
    else:
        yield {"preserves": True, "logical": written(logical), "witness": None}
        yield {"logical_level": finite(logical.level())}


def _gate_rows(found: Facts) -> Rows:
    yield "gate", found["physical"]
    if found.get("preserves"):
        level = found.get("logical_level")
        yield "  logical action", joined(found["logical"], *[f"(level {level})"] * bool(level))
    elif "preserves" in found:
        yield "  not preserved", "these words of one coset get different phases, in turns"
        for word, phase in zip(found["witness"]["words"], found["witness"]["phases"]):
            yield "", Cell(f"{word} {phase}", brief=f"{_word_cell(word).brief}  {phase}")
    yield from _remedy_rows(found)
    if "clifford_correction" in found and not found["clifford_correction"]:
        yield "  with a Clifford", "no diagonal Clifford correction exists"


DIVISIBILITY = Section("divisibility", 0.35, _divisibility, _divisibility_rows)
TRANSVERSAL_GATES = Section("transversal_gates", 0.5, _group, _group_rows, needs_logicals)
GATE = Section("gate", 0.5, _gate, _gate_rows)
