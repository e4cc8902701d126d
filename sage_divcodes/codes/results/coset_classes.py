"""The cosets of a code by weight distribution, and their table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_divcodes.algebra.types import Integer, Vector
from sage_divcodes.classical.functions import enumerator
from sage_divcodes.display.cells import Cell
from sage_divcodes.display.table import Table

SHOWN_TERMS = 6  # of an enumerator on the screen; the exports have them all


class CosetClass(NamedTuple):
    """The cosets that share one weight distribution.

    - ``count`` -- how many there are
    - ``logical`` -- the logical word of one: the least, if bit i is worth 2^i
    - ``distribution`` -- n + 1 counts, the one at index w for the words of weight w in each coset
    """

    count: Integer
    logical: Vector
    distribution: list[Integer]


def _term(weight: int, count: Integer, power: str) -> str:
    """Return a term of an enumerator; ``power`` is the pattern for a power of x."""
    if not weight:
        return str(count)
    return ("" if count == 1 else f"{count} ") + ("x" if weight == 1 else power.format(weight))


def _enumerator_cell(distribution: Sequence[Integer]) -> Cell:
    """Return the enumerator, lightest term first. Each is a formula, so that a line may break."""
    terms = [(weight, count) for weight, count in enumerate(distribution) if count]
    texts = [_term(*term, "x^{}").replace(" ", "*") for term in terms]
    latex = " $+$ ".join("$" + _term(*term, "x^{{{}}}") + "$" for term in terms)
    shown = texts if len(texts) <= SHOWN_TERMS else [*texts[: SHOWN_TERMS - 2], "...", texts[-1]]
    return Cell(" + ".join(texts), latex, " + ".join(shown), enumerator(distribution, False))


def table_of_cosets(name: str, classes: Sequence[CosetClass], divisor: Integer) -> Table:
    """Return a row for each class of the code with this name and coset divisor."""
    rows = []
    for count, logical, distribution in classes:
        least = next(weight for weight, words in enumerate(distribution) if words)
        word = Cell("".join(map(str, logical)), value=logical)
        residue = least % divisor if divisor else least
        rows.append([count, word, residue, least, _enumerator_cell(distribution)])
    residues = f"weight mod {divisor}" if divisor else "weight"
    columns = ["cosets", "logical word", residues, "least weight", "weight enumerator"]
    return Table("cosets", f"The cosets of the {name} code", columns, rows, typeset=True)
