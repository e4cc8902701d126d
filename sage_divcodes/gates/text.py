"""The text form of a gate, such as ``S[0] Sdg[1] CZ[3,4] P(1/16)[2] Parity(1/8)[0..4]``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra.convert import as_length, as_qubits
from sage_divcodes.algebra.inputs import PhaseLike
from sage_divcodes.gates.angles import as_gate_phase
from sage_divcodes.gates.clauses import Clause, clauses_of, entries_of, plain
from sage_divcodes.gates.polynomial import PhasePolynomial, Qubits
from sage_divcodes.gates.spellings import (
    HALF,
    PHASES,
    is_angle,
    named_gate,
    parse_name,
    single_qubit_phase,
)
from sage_divcodes.runtime.budget import limits

_NAMES = {phase: name for name, phase in PHASES.items()}
_LATEX = {
    "Sdg": r"S^\dagger",
    "Tdg": r"T^\dagger",
    "sqrtT": r"\sqrt{T}",
    "sqrtTdg": r"\sqrt{T}^\dagger",
}
_PARITY = re.compile(r"[Pp]arity(?:\((.*)\))?")
WIDEST_EXPANDED_PARITY = 10
MOST_EXPANDED_TERMS = 2**18
LONGEST_LISTED_RUN = 7  # more consecutive qubits than this are written by their ends


class Factor(NamedTuple):
    """A phase that is applied when all of its qubits are 1, or when their parity is odd."""

    on_parity: bool
    qubits: Qubits
    phase: Fraction


def of_factors(length: int, listed: list[Factor]) -> PhasePolynomial:
    """Return the product of controlled phases and parity rotations."""
    monomials = [(factor.qubits, factor.phase) for factor in listed if not factor.on_parity]
    parities = [(factor.qubits, factor.phase) for factor in listed if factor.on_parity]
    return PhasePolynomial.of(length, monomials, parities)


def is_diagonal(name: str) -> bool:
    """Return whether a clause with this name, or an entry of a list, is a diagonal gate."""
    return is_angle(name) or bool(_PARITY.fullmatch(name) or named_gate(name))


def factors_of(clause: Clause, length: int) -> list[Factor]:
    """Return the factors that a clause stands for."""
    size: int | None
    if parity := _PARITY.fullmatch(clause.name):
        on_parity, size, phase = True, None, as_gate_phase(parity[1] or PHASES["T"])
    else:
        on_parity, size, phase = parse_name(clause.name)
    return [
        Factor(on_parity, as_qubits(qubits, length, clause.name), phase)
        for qubits in clause.groups(size, length)
    ]


def of_entries(entries: Sequence[PhaseLike], length: int) -> PhasePolynomial:
    """Return the gate with one name or phase for each qubit."""
    phases = list(map(single_qubit_phase, entries))
    if length != len(phases):
        raise ValueError(f"the list has {len(phases)} gates for {length} qubits")
    return PhasePolynomial.of(length, [((qubit,), phase) for qubit, phase in enumerate(phases)])


def parse_gate(text: str, length: int) -> PhasePolynomial:
    """Read any text of a diagonal gate. A bare name or phase stands on every qubit."""
    text = plain(text, length)
    if (entries := entries_of(text)) is not None:
        return of_entries(entries, length)
    if is_angle(text):
        phase = re.sub(r" on (?:every|each) qubit$", "", text)
        return PhasePolynomial.uniform(length, as_gate_phase(phase))
    clauses = clauses_of(text)
    if len(clauses) == 1 and clauses[0].qubits is None:
        named = named_gate(clauses[0].name)
        if named and named.size == 1:  # the usual case, which needs no factor for each qubit
            return PhasePolynomial.uniform(length, named.phase)
    return of_factors(length, [f for clause in clauses for f in factors_of(clause, length)])


def parse_unsized(text: str) -> PhasePolynomial:
    """Read a gate on the qubits up to the last that it names. A bare name is one such gate."""
    text = plain(text)
    if (entries := entries_of(text)) is not None:
        return of_entries(entries, len(entries))
    if is_angle(text):
        return parse_gate(text, 1)
    clauses = clauses_of(text)
    named = [int(qubit) for clause in clauses for qubit in re.findall(r"\d+", clause.qubits or "")]
    return parse_gate(
        text, as_length(max(named) + 1 if named else parse_name(clauses[0].name).size)
    )


def factors(polynomial: PhasePolynomial) -> list[Factor]:
    """Return controlled phases, or parity rotations where those are the shorter way to say it."""
    if polynomial.parity_rotation:
        qubits, phase = polynomial.parity_rotation
        if len(qubits) > 1 and phase != HALF:
            return [Factor(True, qubits, phase)]
    mixed = [Factor(False, key, phase) for key, phase in polynomial.dyadic.fractions()]
    mixed += [Factor(len(key) > 1, key, phase) for key, phase in polynomial.odd.fractions()]
    widths = [len(key) for key, _ in polynomial.odd.terms]
    narrow = widths and max(widths) <= WIDEST_EXPANDED_PARITY
    if narrow and sum(2**width for width in widths) <= min(MOST_EXPANDED_TERMS, limits.terms):
        monomials = [Factor(False, key, phase) for key, phase in polynomial.monomials().items()]
        return monomials if len(monomials) <= len(mixed) else mixed
    return mixed


def is_uniform(listed: list[Factor], length: int) -> bool:
    """Return whether the factors are one and the same gate on every qubit."""
    kinds = {(len(factor.qubits), factor.phase) for factor in listed}
    return len(listed) == length > 0 and kinds == {(1, listed[0].phase)}


def qubit_list(qubits: Qubits, dots: str = "..") -> str:
    """Return qubits separated by commas, or a long run by its ends."""
    if len(qubits) > LONGEST_LISTED_RUN and qubits[-1] - qubits[0] == len(qubits) - 1:
        return f"{qubits[0]}{dots}{qubits[-1]}"
    return ",".join(map(str, qubits))


def factor_text(parity: bool, qubits: Qubits, phase: Fraction) -> str:
    """Return one factor of the text form."""
    if parity:
        return f"Parity({phase})[{qubit_list(qubits)}]"
    return f"{'C' * (len(qubits) - 1)}{_NAMES.get(phase, f'P({phase})')}[{qubit_list(qubits)}]"


def factor_latex(parity: bool, qubits: Qubits, phase: Fraction) -> str:
    """Return one factor in LaTeX."""
    index = "_{" + qubit_list(qubits, r",\dots,") + "}"
    if parity:
        return rf"\mathrm{{Parity}}{index}({phase})"
    controls = rf"\mathrm{{{'C' * (len(qubits) - 1)}}}" if len(qubits) > 1 else ""
    if phase in _NAMES:
        return controls + _LATEX.get(_NAMES[phase], _NAMES[phase]) + index
    return f"{controls}P{index}({phase})"
