"""The sections on diagonal gates: divisibility, the transversal group, and one given gate."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from sage_divcodes.algebra.values import counted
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
from sage_divcodes.display.cells import Cell, group_cell, joined
from sage_divcodes.gates.named import transversal
from sage_divcodes.runtime.forked import Updates

MOST_GENERATORS, SHOWN_GENERATORS = 24, 6
SHOWN_BITS = 72


def _divisibility(request: OverviewRequest) -> Updates:
    """The coset divisor, and what the finest uniform rotation that it allows does."""
    code = request.code
    level = finite(code.highest_uniform_level())
    yield {"coset_divisor": int(code.coset_divisor()), "highest_uniform_level": level}
    if level and code.dimension():
        gate = transversal(Fraction(1, 2**level), code.length())
        yield {"uniform_logical": written(code.logical_action(gate))}
    yield {"triorthogonal": code.is_triorthogonal()}


def _divisibility_rows(found: Facts) -> Rows:
    divisor, level = found["coset_divisor"], found["highest_uniform_level"]
    yield "coset divisor", str(divisor or "0 (each coset has one weight)")
    if "uniform_logical" in found:
        name = {1: "Z", 2: "S", 3: "T"}.get(level, f"$P(1/{2**level})$")
        action = joined(f"{level}: {name} on every qubit induces", found["uniform_logical"])
        yield "uniform level", action
    else:
        yield "uniform level", "every level" if level is None else level
    if "triorthogonal" in found:
        yield "triorthogonal", found["triorthogonal"]


def _group(request: OverviewRequest) -> Updates:
    """The group's shape, then its generators of highest level with gates that induce them."""
    group = request.code.transversal_gates(request.level)
    orders = [int(order) for order in group.invariants()]
    yield {
        "level": request.level,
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
    shown = found.get("generators", [])[:SHOWN_GENERATORS]
    for entry in shown:
        yield f"  level {entry['level']}", joined(entry["logical"], "from", entry["physical"])
    if shown and (rest := sum(found["invariants"].values()) - len(shown)):
        yield "", f"and {counted(rest, 'more generator')}"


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
        fix = code.clifford_correction(gate)
        if fix is not None:
            fix = {"physical": written(fix), "logical": written(code.logical_action(gate * fix))}
        yield {"clifford_correction": fix}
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
            short = f"a word of weight {word.count('1')}" if len(word) > SHOWN_BITS else word
            yield "", Cell(f"{word} {phase}", brief=f"{short}  {phase}")
    if fix := found.get("clifford_correction"):
        yield "  with a Clifford", joined(fix["physical"], "corrects it, to give", fix["logical"])
    elif "clifford_correction" in found:
        yield "  with a Clifford", "no diagonal Clifford correction exists"


DIVISIBILITY = Section("divisibility", 0.35, _divisibility, _divisibility_rows)
TRANSVERSAL_GATES = Section("transversal_gates", 0.5, _group, _group_rows, needs_logicals)
GATE = Section("gate", 0.5, _gate, _gate_rows)
