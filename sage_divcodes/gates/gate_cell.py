"""A gate in a table: all of its terms, as text and as mathematics."""

from __future__ import annotations

from sage_divcodes.display.cells import Cell
from sage_divcodes.gates import text
from sage_divcodes.gates.polynomial import PhasePolynomial


def gate_cell(polynomial: PhasePolynomial, brief: str, value: object) -> Cell:
    """Return the cell. Each factor is a formula of its own, so that a line may break after it."""
    factors, n = text.factors(polynomial), polynomial.length
    formulas = [text.factor_latex(*factor) for factor in factors]
    if text.is_uniform(factors, n):
        one = formulas[0].replace("_{0}", "")
        formulas = [one if n == 1 else rf"{f'({one})' if '^' in one else one}^{{\otimes{n}}}"]
    full = " ".join(text.factor_text(*factor) for factor in factors) or "I"
    return Cell(full, " ".join(f"${formula}$" for formula in formulas or ["I"]), brief, value)
