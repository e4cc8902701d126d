"""The constructions beyond the paper, with every parameter computed."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from sage_divcodes import gates
from sage_divcodes.codes import CSSCode
from sage_divcodes.codes.base import tower_of
from sage_divcodes.display.cells import code_cell
from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes
from sage_divcodes.gates import DiagonalGate
from sage_divcodes.optimize.overlaps import PATTERNS, disjoint_blocks
from sage_divcodes.report.claims import parameters

COLUMNS = ["construction", "code", "distance", "physical gate", "logical gate"]
SOLVED_DISTANCE = 9  # further up the chain, the solver takes longer than a table should


def _physical(gate: DiagonalGate) -> str:
    phases = [8 * phase for phase in gate.terms().values()]
    counts = {"T": phases.count(1), "T†": phases.count(7)}
    if sum(counts.values()) != gate.length():
        return "other"
    return ", ".join(f"{name} on {count}" for name, count in counts.items() if count)


def _logical(code: CSSCode, gate: DiagonalGate) -> str:
    k = code.dimension()
    names = {
        gates.parity_rotation(k): "parity gate",
        gates.transversal("T", k): "T on each" if k > 1 else "T",
    }
    return names.get(code.logical_action(gate), "other")


def _row(name: str, code: CSSCode, gate: DiagonalGate | None = None) -> list[object]:
    gate = gates.transversal("Tdg", code.length()) if gate is None else gate
    return [name, parameters(code), "exact", _physical(gate), _logical(code, gate)]


def _parity_rows() -> Iterator[list[object]]:
    for t in (3, 4, 6, 8):
        yield _row(f"BlockSumCode({t})", qcodes.BlockSumCode(t))
    yield _row("PuncturedReedMullerCode(1, 7)", qcodes.PuncturedReedMullerCode(1, 7))
    for m, t in ((7, 2), (7, 3), (8, 2), (8, 3)):
        yield _row(f"DualBCHCode({m}, {t})", qcodes.DualBCHCode(m, t))
    for n, d in ((65, 5), (127, 5), (95, 7), (127, 7)):
        name = f"padding(doubling_chain({d}), {n}, {d})"
        yield _row(name, *qcodes.padding(qcodes.doubling_chain(d), n, d))


def _chain_rows() -> Iterator[list[object]]:
    below = 1
    for d in range(3, 12, 2):
        name, (code, gate) = f"doubling_chain({d})", qcodes.doubling_chain(d)
        if d <= SOLVED_DISTANCE:
            yield _row(name, code, gate)
            below = code.minimum_distance("Z")
            continue
        component = qcodes.doubling_chain(d, level=2).code
        below = min(component.minimum_distance("Z"), below + 2)
        # On the two copies, an X-logical is a word and its complement, or a logical twice.
        x_bound = min(component.length(), 2 * component.minimum_distance("X"))
        distance = below if below <= x_bound else f"≥{x_bound}"
        shown = code_cell(code.length(), code.dimension(), distance, code)
        yield [name, shown, "doubling theorem", _physical(gate), _logical(code, gate)]


def _t_rows() -> Iterator[list[object]]:
    yield _row("CyclicCode(127, [1, 3, 5])", qcodes.CyclicCode(127, [1, 3, 5]))
    yield _row("TwoWeightCode(73)", qcodes.TwoWeightCode(73), gates.transversal("T", 73))
    for k in (2, 4, 6):
        gate = gates.transversal(["Tdg" if k % 4 else "T"] * 4 + ["Tdg"] * (3 * k + 4))
        yield _row(f"BravyiHaahCode({k})", qcodes.BravyiHaahCode(k), gate)


def _blocks(code: CSSCode) -> str:
    gate = disjoint_blocks(tower_of(code))
    return f"{code.dimension() // PATTERNS[gate][0]} {gate}" if gate else "other"


def _staged_rows() -> Iterator[list[object]]:
    pair = qcodes.doubling_chain(5).code
    solved = {
        "check_stage(doubling_chain(7), InnerCode(41, 1, 9))": qcodes.check_stage(
            qcodes.doubling_chain(7), qcodes.InnerCode(41, 1, 9)
        ),
        "check_stage(two of doubling_chain(5), InnerCode(22, 2, 6))": qcodes.check_stage(
            pair.direct_sum(pair), qcodes.InnerCode(22, 2, 6)
        ),
        "FrameCode(6)": qcodes.FrameCode(6),
    }
    for name, code in solved.items():
        yield [name, parameters(code), "exact", _blocks(code)]
    for family, d, p, gate in (
        (qcodes.ReedSolomonCode, 8, 2, "T"),
        (qcodes.ReedSolomonCode, 8, 2, "CS"),
        (qcodes.ReedSolomonCode, 8, 2, "CCZ"),
        (qcodes.EllipticCode, 13, 5, "T"),
    ):
        code = family(d, p, gate=gate)
        shown = code_cell(code.length(), code.dimension(), f"≥{d}", code)
        yield [f"{family.__name__}({d}, {p})", shown, "outer code", _blocks(code)]


def tables() -> list[Table]:
    """Return the tables."""
    parity = (
        "The parity gate is one T between CNOTs: k is room for an inner code, not more T gates."
    )
    theorem = (
        "The doubling theorem: the Z distance is the lesser of the doubled component's, computed "
        "exactly, and 2 more than the previous row's."
    )
    corrected = (
        "The physical gate is T on every qubit, with a Clifford correction. A bound is on the Z "
        "distance, and comes from the dual distance of the outer code."
    )
    table = functools.partial(Table, typeset=True)
    return [
        table("parity-codes", "Codes with the parity gate", COLUMNS, _parity_rows(), [parity]),
        table("doubling", "The doubling chain", COLUMNS, _chain_rows(), [theorem]),
        table("t-codes", "Other codes with T on each logical qubit", COLUMNS, _t_rows()),
        table(
            "staged-codes",
            "Codes from check stages, frames and concatenation",
            [*COLUMNS[:3], "logical gates"],
            _staged_rows(),
            [corrected],
        ),
    ]
