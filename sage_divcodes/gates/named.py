"""The constructors that ``gates`` offers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeGuard, cast

import numpy as np

from sage_divcodes.algebra.convert import as_int, as_length, as_qubits
from sage_divcodes.algebra.inputs import IntegerLike, MatrixLike, PhaseLike, QubitsLike
from sage_divcodes.gates.clauses import entries_of, plain
from sage_divcodes.gates.diagonal import DiagonalGate, gate_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.gates.spellings import parse_name, single_qubit_phase
from sage_divcodes.gates.text import Factor, of_entries, of_factors

MAX_LEVEL = 62


def as_level(level: IntegerLike) -> int:
    """Return a level of the Clifford hierarchy."""
    return as_int(level, "the level", 1, MAX_LEVEL)


def is_listing(value: object) -> TypeGuard[Sequence[Any]]:
    """Return whether ``value`` gives one entry for each qubit."""
    return isinstance(value, list | tuple | range | np.ndarray) or hasattr(value, "dot_product")


def transversal(
    gate: PhaseLike | Iterable[PhaseLike], length: IntegerLike | None = None
) -> DiagonalGate:
    """Return one gate on each qubit: the same name or phase on all, or a list of them.

    INPUT:

    - ``gate`` -- a name such as ``"T"`` or Stim's ``"S_DAG"``, a phase, or a list with one for each
      qubit. A phase is in turns, so the 7th power of T is ``"T^7"`` or 7/8; a whole number gives
      the identity, with a warning.
    - ``length`` -- the number of qubits; not needed with a list

    EXAMPLES::

        >>> gates.transversal("Tdg", 31)
        Diagonal gate on 31 qubits: Tdg on every qubit
        >>> print(gates.transversal(["T", 1/3, "I", "pi/2"]))
        T[0] P(1/3)[1] S[3]
    """
    entries = entries_of(plain(gate)) if isinstance(gate, str) else gate
    if is_listing(entries):
        return gate_of(of_entries(entries, as_length(len(entries) if length is None else length)))
    phase = single_qubit_phase(cast(PhaseLike, gate))
    if length is None:
        raise TypeError("give the number of qubits, as in gates.transversal('T', 15)")
    return gate_of(PhasePolynomial.uniform(as_length(length), phase))


def across_blocks(name: str, length: IntegerLike) -> DiagonalGate:
    """Return a controlled gate on the matching qubits of consecutive blocks of ``length``.

    INPUT:

    - ``name`` -- a gate on several qubits, such as ``"CCZ"``; it takes one block for each
    - ``length`` -- the number of qubits in a block

    EXAMPLES::

        >>> print(gates.across_blocks("CCZ", 2))
        CCZ[0,2,4] CCZ[1,3,5]
    """
    parity, blocks, phase = parse_name(name)
    n = as_length(length)
    total = as_length(blocks * n)
    return gate_of(
        of_factors(total, [Factor(parity, tuple(range(i, total, n)), phase) for i in range(n)])
    )


def parity_rotation(
    length: IntegerLike, phase: PhaseLike = Fraction(1, 8), qubits: QubitsLike | None = None
) -> DiagonalGate:
    """Return the gate that applies ``phase`` when ``qubits`` (by default all) have odd weight.

    With the default phase it is exp(-iπ/8 Z...Z), the *parity gate* of Theorem 10.

    INPUT:

    - ``length`` -- the number of qubits
    - ``phase`` -- a phase in turns, or the name of a one-qubit gate
    - ``qubits`` -- the qubits whose parity counts

    EXAMPLES::

        >>> gates.parity_rotation(5).phase("10011")
        1/8
        >>> print(gates.parity_rotation(4, "S", qubits=[0, 3]))
        Parity(1/4)[0,3]
    """
    n = as_length(length)
    chosen = tuple(range(n)) if qubits is None else as_qubits(qubits, n, "the rotation")
    return gate_of(PhasePolynomial.of(n, parities=[(chosen, single_qubit_phase(phase))]))


def quadratic_form(form: MatrixLike, level: IntegerLike) -> DiagonalGate:
    """Return the gate exp(2πi v R v^T / 2^level) of a symmetric integer matrix R.

    INPUT:

    - ``form`` -- the matrix R
    - ``level`` -- a positive integer; 3 puts powers of T on the diagonal of R

    EXAMPLES::

        >>> print(gates.quadratic_form([[1, 1], [1, 0]], 3))
        T[0] CS[0,1]
    """
    modulus = 2 ** as_level(level)
    try:
        given: Any = form.tolist() if isinstance(form, np.ndarray) else form
        rows = [list(row) for row in given]
    except TypeError:
        raise TypeError("the form must be a square matrix of integers") from None
    n = as_length(len(rows))
    for i, row in enumerate(rows):
        if len(row) != n:
            raise ValueError(f"the form must be square, but row {i} of {n} has length {len(row)}")
        rows[i] = [as_int(entry, f"entry ({i}, {j})") for j, entry in enumerate(row)]
    terms: list[tuple[tuple[int, ...], Fraction]] = []
    for i, row in enumerate(rows):
        terms.append(((i,), Fraction(row[i], modulus)))
        for j in range(i + 1, n):
            if row[j] != rows[j][i]:
                raise ValueError(
                    f"the form is not symmetric: entries ({i}, {j}), ({j}, {i}) differ"
                )
            if row[j]:
                terms.append(((i, j), Fraction(2 * row[j], modulus)))
    return gate_of(PhasePolynomial.of(n, terms))
