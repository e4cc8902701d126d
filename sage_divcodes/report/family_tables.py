"""Lemma 9, the quadratic-form family of Theorem 10, and the Reed-Muller levels."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from fractions import Fraction

from sage_divcodes import gates
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.monomials import coordinate_words, monomial_words
from sage_divcodes.classical import quadratic_coset_weights
from sage_divcodes.classical.weights import enumerate_weights
from sage_divcodes.codes import CSSCode
from sage_divcodes.display.table import Table
from sage_divcodes.families import qcodes
from sage_divcodes.gates import DiagonalGate
from sage_divcodes.report.claims import Claim, ClaimTable, Erratum, parameters

MOST_COSET_VARIABLES = 8  # the next member of the family has 2^31 cosets


def _lemma_nine() -> Iterator[Claim]:
    for m in range(4, 9):
        x = coordinate_words(m)
        for h in range(1, m // 2 + 1):
            form = gf2.combine([x[2 * i] & x[2 * i + 1] for i in range(h)], gf2.ones(h))
            listed = enumerate_weights(monomial_words(m, 0, 1), 2**m, form)
            counts = {weight: count for weight, count in enumerate(listed) if count}
            middle, offset = 2 ** (m - 1), 2 ** (m - h - 1)
            # A form of full rank is bent: the lemma allows the middle weight, but none has it.
            allowed = {middle - offset, middle + offset} | ({middle} if 2 * h < m else set())
            yield Claim(f"m = {m}, rank {2 * h}", "weights", allowed, set(counts))
            yield Claim(
                "", "counts, against the closed form", quadratic_coset_weights(m, 2 * h), counts
            )


def _coset_tables(family: dict[int, CSSCode]) -> Iterator[Table]:
    for m, code in family.items():
        if m <= MOST_COSET_VARIABLES:
            table = code.coset_table()
            title = f"The cosets of the family's [[{code.length()},{code.dimension()}]], at m = {m}"
            yield Table(f"family-cosets-{m}", title, table.columns, table.rows, typeset=True)


def _members(family: dict[int, CSSCode]) -> Table:
    rows = []
    for m, code in family.items():
        induced = code.logical_action("Tdg")
        parity = induced == gates.parity_rotation(code.dimension())
        rows.append([
            m,
            code.parameters(),
            code.minimum_distance("X"),
            code.minimum_distance("Z"),
            code.minimum_weight_count("Z"),
            code.coset_divisor(),
            "the parity gate" if parity else induced,
        ])  # fmt: skip
    columns = ["m", "code", "d_X", "d_Z", "lightest Z-logicals", "coset divisor", "T† induces"]
    notes = [
        "The parity gate is $exp(-iπ/8 Z⊗…⊗Z)$ on the logical qubits; T† acts on every qubit.",
        "d_X meets the distance of the punctured $RM(2,m)$, which contains C1, when m > 4.",
    ]
    return Table("family-codes", "The quadratic-form family", columns, rows, notes, typeset=True)


def _theorem_ten(family: dict[int, CSSCode]) -> Iterator[Claim]:
    for m, code in family.items():
        subject = f"m = {m}"
        n, k = 2**m - 1, 1 + sum(m - i for i in range(1, m - 3))
        yield Claim(subject, "parameters", f"[[{n},{k},3]]", parameters(code))
        induced = code.logical_action(gates.transversal("Tdg", n))
        yield Claim(subject, "T† on every qubit induces", gates.parity_rotation(k), induced)


def _theorem_ten_text() -> Iterator[Claim]:
    code, parity = qcodes.QuadraticFormCode(5), gates.parity_rotation(5)
    induced = code.logical_action(gates.transversal(Fraction(1, 8), 31))
    yield Claim(
        "Theorem 10", "$exp(iπ w/4)$ at weight $w$ induces", parity, induced, Erratum(1, parity**-1)
    )
    # exp(iπ/8 Z...Z) has the phase 1/16 on even weight and -1/16 on odd weight.
    written = DiagonalGate.from_phases(Fraction((-1) ** i.bit_count(), 16) for i in range(32))
    yield Claim("Theorem 10", "$exp(iπ/8 Z…Z)$ is", parity, written, Erratum(2, parity**-1))
    without_ones = qcodes.QuadraticFormCode(5, rows=range(1, 5))
    yield Claim(
        "Section IV", "k of the displayed C1, m = 5", 5, without_ones.dimension(), Erratum(3, 4)
    )
    phases = {1: Fraction(1, 8), 2: Fraction(-1, 4), 3: Fraction(1, 2)}
    for k in range(1, 9):
        terms = {s: phases[size] for size in phases for s in itertools.combinations(range(k), size)}
        yield Claim(
            "Lemma 13",
            f"T, CS† and CCZ at k = {k}",
            gates.parity_rotation(k),
            DiagonalGate(k, terms),
        )
    rows = code.x_logicals()
    even = code.x_stabilizers().rows() + [rows[0] + row for row in rows[1:]]
    merged = CSSCode.from_generators(even, rows[:1])
    yield Claim("Section V", "even cosets as stabilizers", "[[31,1,3]]", parameters(merged))
    yield Claim("Section V", "that code is triorthogonal", True, merged.is_triorthogonal())


def _announced_level(r2: int, r1: int, m: int) -> int:
    if r2 == 0:
        return (m - 1) // r1 + 1
    return min((m - r2 - 1) // r1, (m - r1) // r2) + 1


def _reed_muller_levels() -> Iterator[Claim]:
    for m in range(2, 7):
        for r2, r1 in itertools.combinations(range(m + 1), 2):
            level = qcodes.ReedMullerTower(r2, r1, m).highest_uniform_level()
            subject = f"RM({r2},{m}) inside RM({r1},{m})"
            yield Claim(subject, "highest uniform level", _announced_level(r2, r1, m), level)


def tables() -> list[Table]:
    """Return the tables."""
    closed = (
        "The paper gives the weights alone; the counts are set against quadratic_coset_weights."
    )
    bent = "At rank m the middle weight, which the lemma allows, does not occur."
    formula = (
        "The introduction announces this result without a formula. The claim shown is "
        "$⌊(m-1)/r_1⌋ + 1$ for $r_2 = 0$, and else $min(⌊(m-r_2-1)/r_1⌋, ⌊(m-r_1)/r_2⌋) + 1$, "
        "for $RM(r_2,m)$ inside $RM(r_1,m)$."
    )
    family = {m: qcodes.QuadraticFormCode(m) for m in range(4, 11)}
    return [
        ClaimTable(
            "lemma-9", "Lemma 9: cosets of RM(1,m), enumerated", _lemma_nine(), [closed, bent]
        ),
        _members(family),
        *_coset_tables(family),
        ClaimTable("family", "Theorem 10: the claims for the family", _theorem_ten(family)),
        ClaimTable("parity-gate", "The parity gate in Sections IV and V", _theorem_ten_text()),
        ClaimTable(
            "reed-muller",
            "Uniform rotations on Reed-Muller towers",
            _reed_muller_levels(),
            [formula],
        ),
    ]
