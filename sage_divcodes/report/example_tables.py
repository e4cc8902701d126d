"""Table I and the paper's worked examples."""

from __future__ import annotations

from collections.abc import Iterator

from sage_divcodes import gates
from sage_divcodes.algebra import gf2
from sage_divcodes.classical import weight_distribution
from sage_divcodes.codes import CSSCode
from sage_divcodes.codes.base import tower_of
from sage_divcodes.display.cells import Cell
from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes
from sage_divcodes.gates import DiagonalGate
from sage_divcodes.report.claims import Claim, ClaimTable, Erratum, parameters


def _table_one() -> Iterator[Claim]:
    counts = weight_distribution(qcodes.QuadraticFormCode(4).classical_codes()[1])
    claimed = {0: 1, 7: 15, 8: 15, 15: 1}
    for weight in sorted({*claimed, *(w for w, count in enumerate(counts) if count)}):
        yield Claim("C1", f"words of weight {weight}", claimed.get(weight, 0), counts[weight])


def _example_one() -> Iterator[Claim]:
    code, gate = qcodes.QuadraticFormCode(4), gates.transversal("T", 15)
    yield Claim("code", "parameters", "[[15,1,3]]", parameters(code))
    yield Claim("code", "triorthogonal", True, code.is_triorthogonal())
    yield Claim(
        "T on every qubit", "induces", gates.transversal("Tdg", 1), code.logical_action(gate)
    )
    table = code.generator_coefficients(gate)
    root = table.base_ring().gen()
    for column, sign in enumerate((1, -1)):
        yield Claim(
            "T on every qubit",
            f"coefficient (0, {column})",
            (1 + sign / root) / 2,
            table[0, column],
        )
    yield Claim("Theorem 1", "sum of squares in row 0", 1, sum(a * a.conjugate() for a in table[0]))
    yield Claim("Theorem 1", "the other rows vanish", True, table[1:].is_zero())


def _remark_four() -> Iterator[Claim]:
    code = qcodes.ObliviousCode()
    yield Claim("code", "parameters", "[[6,1,2]]", parameters(code))
    counts = weight_distribution(code.classical_codes()[1], code.sign_vector())
    yield Claim(
        "$C1 + y$", "weights", {3}, {weight for weight, count in enumerate(counts) if count}
    )
    yield Claim("uniform rotations", "oblivious", True, code.is_oblivious_to())
    angles = ["a", "t - a", "t", "t", "b", "t - b"]
    yield Claim(
        f"angles ${', '.join(angles)}$",
        "oblivious",
        True,
        code.is_oblivious_to(gates.symbolic(angles)),
    )
    yield Claim("all such angles", "dimension", None, code.oblivious_angles().dimension())


def _mixed_gate(
    code: CSSCode, claimed: str, text: str, block: tuple[int, ...], name: str
) -> Iterator[Claim]:
    gate, target = DiagonalGate.from_string(text, code.length()), gates.transversal(name, 1)
    yield Claim("code", "parameters", claimed, parameters(code))
    yield Claim(gate, "induces", target, code.logical_action(gate))
    yield Claim("that gate", "one fault is detected", True, code.fault_distance(gate, "Z") > 1)
    yield Claim("that gate", "fault distance, any Pauli", None, code.fault_distance(gate))
    group = code.transversal_gates(target.level(), [block])
    yield Claim(f"block {block} alone", f"gives {name}", True, target in group)


def _example_two() -> Iterator[Claim]:
    code = qcodes.MorphedSteaneCode()
    yield from _mixed_gate(code, "[[5,1,2]]", "S[0] Sdg[1] S[2] CZ[3,4]", (3, 4), "S")
    tower = tower_of(code)
    errors = {gf2.bit_string(word, 5) for word in gf2.span(tower.checks, tower.z_logicals[0])}
    listed, right = {"11100", "00110", "10001", "01011"}, {"10010", "00101", "01011", "11100"}
    yield Claim("code", "undetectable Z errors", listed, errors, Erratum(4, right))


def _example_three() -> Iterator[Claim]:
    code = qcodes.FiveQubitCode()
    constraints = code.diagonal_constraints(gates.transversal("T", 1))
    yield Claim("code", "parameters", "[[5,1,3]]", parameters(code))
    yield Claim("logical T", "free diagonal entries", 0, constraints.free_entries())
    yield Claim("logical T", "physical gate", gates.parity_rotation(5), constraints.solution())


def _section_six() -> Iterator[Claim]:
    code, block = qcodes.MorphedReedMullerCode(), (7, 8, 9)
    text = "T[0] Tdg[1] T[2] Tdg[3] T[4] Tdg[5] T[6] CCZ[7,8,9]"
    yield from _mixed_gate(code, "[[10,1,2]]", text, block, "T")
    yield Claim(
        f"block {block}", "rank test, its columns kept", None, code.passes_rank_test([block])
    )
    # As written, the test deletes the block's columns. It then passes an unsafe block too.
    unsafe = tuple(q for q, bit in enumerate(code.minimum_weight_logical("Z")) if bit)
    rest = code.x_stabilizers().delete_columns(unsafe)
    written, safe = rest.rank() == rest.nrows(), code.fault_distance([unsafe], "Z") > 1
    yield Claim(f"block {unsafe}", "safe, by the test as written", written, safe, Erratum(5, False))


def tables() -> list[Table]:
    """Return the tables."""
    return [
        ClaimTable("table-1", "Table I: the weights of C1 for [[15,1,3]]", _table_one()),
        ClaimTable(
            "example-1",
            "Example 1: T on [[15,1,3]]",
            _example_one(),
            [Cell("zeta8 is exp(iπ/4).", r"$\zeta_8$ is $\exp(i\pi/4)$.")],
        ),
        ClaimTable("remark-4", "Lemma 3 and Remark 4: coherent noise", _remark_four()),
        ClaimTable("example-2", "Example 2: a mixed gate on [[5,1,2]]", _example_two()),
        ClaimTable("example-3", "Example 3: T on [[5,1,3]]", _example_three()),
        ClaimTable("section-6", "Section VI: a mixed gate on [[10,1,2]]", _section_six()),
    ]
