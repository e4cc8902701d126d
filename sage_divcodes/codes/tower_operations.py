"""The methods that make one CSS code from another. Each returns a new code."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import (
    as_int,
    as_length,
    as_qubits,
    as_rows,
    as_word,
    is_iterable,
    to_vector,
)
from sage_divcodes.algebra.inputs import IntegerLike, MatrixLike, QubitsLike, WordLike
from sage_divcodes.algebra.types import Vector
from sage_divcodes.algebra.values import counted
from sage_divcodes.analysis import operations
from sage_divcodes.analysis.action import Restriction
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.codes.logical_action import LONGEST_SHOWN, Action
from sage_divcodes.gates.diagonal import GateLike
from sage_divcodes.optimize.free_checks import with_free_checks
from sage_divcodes.optimize.remedies import CLIFFORD_LEVEL
from sage_divcodes.optimize.signs import sign_vector_for

Code = TypeVar("Code", bound="Operations")


def _is_one_word(words: object) -> bool:
    """Tell a bit string, a vector or a list of bits from a matrix or a list of words."""
    if isinstance(words, str) or hasattr(words, "dot_product"):
        return True
    if not isinstance(words, Sequence | np.ndarray) or not len(words):
        return False
    return not any(isinstance(entry, str) or is_iterable(entry) for entry in words)


class Operations(Action):
    """Sage's operations on C2 and C1 alike, and the moves of arXiv:2110.11923."""

    def _on(self: Code, tower: Tower) -> Code:
        code = object.__new__(type(self))
        code._set(_tower=tower)
        return code

    def _positions(self, positions: QubitsLike) -> tuple[int, ...]:
        qubits = as_qubits(positions, self._tower.length, "positions")
        if len(qubits) == self._tower.length:
            raise ValueError("positions names every qubit, which would leave none")
        return qubits

    def _words(self, words: MatrixLike | WordLike) -> list[int]:
        """Read a matrix, or one word."""
        rows, length = as_rows([words] if _is_one_word(words) else words, "words")
        if length not in (None, self._tower.length):
            size = counted(self._tower.length, "qubit")
            raise ValueError(f"row 0 of words has length {length}, but the code has {size}")
        return rows

    def _bad_word(self, rows: list[int], index: int, why: str) -> ValueError:
        n = self._tower.length
        shown = f", {gf2.bit_string(rows[index], n)}," if n <= LONGEST_SHOWN else ""
        return ValueError(f"row {index} of words{shown} {why}")

    def punctured(self: Code, positions: QubitsLike) -> Code:
        """Return the code with these positions deleted from C2, C1 and y.

        The logical X operators are the old ones, punctured. Any that has become a sum of
        stabilizers and earlier ones is dropped, and k falls.

        INPUT:

        - ``positions`` -- a qubit, or a list of them

        EXAMPLES::

            >>> qcodes.ReedMullerTower(1, 2, 5).punctured([0])
            [[31, 10]] CSS code
        """
        return self._on(operations.punctured(self._tower, self._positions(positions)))

    def shortened(self: Code, positions: QubitsLike) -> Code:
        """Return the code of the words that are 0 at these positions, with the positions deleted.

        That is what is left once those qubits are measured, in increasing order. Each reads 0,
        unless the signs and the earlier readings force a 1. Each logical X, and y, takes on the
        stabilizers that clear it there. Where stabilizers cannot, the last logical qubits that can
        are given up, and k falls.

        INPUT:

        - ``positions`` -- a qubit, or a list of them

        EXAMPLES::

            >>> Q = qcodes.ReedMullerTower(1, 2, 5).shortened([0, 1])
            >>> Q, Q.x_stabilizers().nrows()
            ([[30, 10]] CSS code, 4)
        """
        return self._on(operations.shortened(self._tower, self._positions(positions)))

    def extended_code(self: Code) -> Code:
        """Return the code with one more qubit at the end, which makes every word even.

        The logical X operators are the old ones, each with its parity bit, and so is y.

        EXAMPLES::

            >>> qcodes.SteaneCode().extended_code().x_logicals()
            [1 1 1 1 1 1 1 1]
        """
        as_length(self._tower.length + 1)
        return self._on(operations.extended(self._tower))

    def repeated(self: Code, times: IntegerLike = 2) -> Code:
        """Return the code in which every word is written several times, side by side.

        Qubit i has the copies i, n + i, and so on. The logical X operators and y are repeated too,
        so the logical basis stays. Every weight is multiplied, and with it the coset divisor and
        the X distance, while the Z distance stays.

        INPUT:

        - ``times`` -- the number of copies

        EXAMPLES::

            >>> qcodes.SteaneCode().repeated(2).logical_action("T")
            Diagonal gate on 1 qubit: Sdg[0]
        """
        copies = as_int(times, "times", 1)
        as_length(self._tower.length * copies)
        return self._on(operations.repeated(self._tower, copies))

    def concatenated(self: Code, inner: CodeBase) -> Code:
        """Return the code with each of its qubits encoded in a block of another.

        The blocks follow in the order of the qubits. The logical basis stays: a logical state is
        the old one, with each qubit then encoded.

        INPUT:

        - ``inner`` -- a ``CSSCode`` with one logical qubit

        EXAMPLES::

            >>> Q = qcodes.SteaneCode()
            >>> Q.concatenated(Q).parameters()
            (49, 1, 9)
        """
        if not isinstance(inner, Operations):
            raise TypeError(f"inner must be a CSSCode, not {type(inner).__name__}")
        if (k := len(inner._tower.logicals)) != 1:
            raise ValueError(f"inner must have one logical qubit, not {k}")
        as_length(self._tower.length * inner._tower.length)
        return self._on(operations.concatenated(self._tower, inner._tower))

    def with_logicals(self: Code, words: MatrixLike | WordLike) -> Code:
        """Return the same code space, with these words as its logical X operators.

        The logical zero state stays, and the logical Z operators change to pair with the words.

        INPUT:

        - ``words`` -- k words of C1 that are independent modulo C2

        EXAMPLES::

            >>> Q = CSSCode.from_generators(["1111"], ["1100", "1010"])
            >>> Q.with_logicals(["0110", "1100"]).logical_operators()[0][0]
            'IXXI'
            >>> Q.with_logicals(["0110", "1000"])
            Traceback (most recent call last):
            ValueError: row 1 of words, 1000, is not a word of C1
        """
        tower, rows = self._tower, self._words(words)
        if outside := gf2.independent(rows, tower.generators):
            raise self._bad_word(rows, rows.index(outside[0]), "is not a word of C1")
        if (index := gf2.first_dependent(rows, tower.stabilizers)) is not None:
            raise self._bad_word(rows, index, "is a sum of X-stabilizers and earlier words")
        if len(rows) != len(tower.logicals):
            size = counted(len(tower.logicals), "logical qubit")
            raise ValueError(f"the code has {size}, but words has {counted(len(rows), 'row')}")
        return self._on(replace(tower, logicals=tuple(rows)))

    def with_more_logicals(self: Code, words: MatrixLike | WordLike) -> Code:
        """Return the code in which these words join C1, so that it loses Z-stabilizers.

        The old logical qubits come first, and each word is the logical X of a new one. With the
        new qubits at zero, the logical states are the old ones.

        INPUT:

        - ``words`` -- a word, or several that are independent modulo C1. Of a Sage linear code,
          the rows that enlarge C1 are taken.

        EXAMPLES::

            >>> qcodes.SteaneCode().repeated(2).with_more_logicals(["11111110000000"])
            [[14, 2]] CSS code
        """
        tower, rows = self._tower, self._words(words)
        if hasattr(words, "generator_matrix"):
            rows = gf2.independent(rows, tower.generators)
        if (index := gf2.first_dependent(rows, tower.generators)) is not None:
            raise self._bad_word(rows, index, "is in C1 already, or is once earlier words join")
        return self._on(
            Tower(tower.length, tower.stabilizers, (*tower.logicals, *rows), tower.shift)
        )

    def with_more_stabilizers(self: Code, words: MatrixLike | WordLike) -> Code:
        """Return the code in which these words join C2, and so C1 too.

        A word outside C1 takes the place of a Z-stabilizer, and the logical X operators stay. A
        logical word costs a logical qubit: each logical X that has become a sum of stabilizers
        and earlier ones is dropped.

        INPUT:

        - ``words`` -- a word, or several that are independent modulo C2. Of a Sage linear code,
          the rows that enlarge C2 are taken.

        EXAMPLES::

            >>> Q = CSSCode.from_generators(["1111"], ["1100", "1010"])
            >>> Q.with_more_stabilizers(["0110"]).x_logicals()
            [1 1 0 0]
        """
        tower, rows = self._tower, self._words(words)
        if hasattr(words, "generator_matrix"):
            rows = gf2.independent(rows, tower.stabilizers)
        if (index := gf2.first_dependent(rows, tower.stabilizers)) is not None:
            raise self._bad_word(rows, index, "is in C2 already, or is once earlier words join")
        stabilizers = [*tower.stabilizers, *rows]
        return self._on(operations.spanned(tower.length, stabilizers, tower.logicals, tower.shift))

    def with_free_checks(
        self: Code, gate: GateLike = "T", *, tries: IntegerLike = 16, seed: IntegerLike = 0
    ) -> Code:
        """Return the code with X-stabilizers added until no more fit beside the gate.

        The qubits and the logical X operators stay. If the gate preserves this code, it preserves
        the new one, with the same logical action. If it needs a Clifford correction, the new code
        needs another, and the action is the same up to a Clifford gate. The Z distance cannot
        fall, but the X distance may.

        Which checks fit depends on the order, so the search keeps the best of several tries: that
        of the highest Z distance, with the fewest lightest Z-logicals. It need not be the best
        there is. If the distances would take long, the try with the most checks is kept.

        INPUT:

        - ``gate`` -- a diagonal gate in the Clifford hierarchy, or a name such as ``"T"``
        - ``tries`` -- the number of orders to try
        - ``seed`` -- the seed of the random choices

        EXAMPLES::

            >>> bare = CSSCode.from_generators([], ["1" * 15])
            >>> Q = bare.with_free_checks("T")
            >>> Q.x_stabilizers().nrows() > 0, Q.logical_action("T") == bare.logical_action("T")
            (True, True)
        """
        tower, polynomial = self._tower, self._physical(gate)
        count, seed = as_int(tries, "tries", 1), as_int(seed, "the seed")
        restriction = Restriction(tower, polynomial)
        pair = restriction.witness()
        if pair and (
            polynomial.dyadic_level <= CLIFFORD_LEVEL
            or restriction.obstructed_above(CLIFFORD_LEVEL)
        ):
            raise self._phases_differ(polynomial, pair)
        return self._on(with_free_checks(tower, polynomial, pair is not None, count, seed))

    def with_sign_vector(self: Code, y: WordLike | None) -> Code:
        """Return the same tower and logical basis with another y.

        INPUT:

        - ``y`` -- a word of the logical zero state, as a vector, a list of bits or a bit string

        EXAMPLES::

            >>> CSSCode(["11"], ["11"]).with_sign_vector("10").stabilizers()
            ['XX', '-ZZ']
        """
        shift = 0 if y is None else as_word(y, self._tower.length, "y")
        return self._on(replace(self._tower, shift=shift))

    def sign_vector_for(self, gate: GateLike = "T") -> Vector | None:
        """Return a y such that the gate preserves ``with_sign_vector(y)``, or ``None``.

        It is the code's own y if that serves, and ``None`` only if no y does. The question holds
        a system of quadratic equations, so a hard case raises ``BudgetError``.

        INPUT:

        - ``gate`` -- a diagonal gate, or a name such as ``"T"`` for that gate on every qubit

        EXAMPLES::

            >>> Q = CSSCode.from_generators(["111111"], ["110000", "001100"])
            >>> y = Q.sign_vector_for("T")
            >>> Q.is_preserved_by("T"), Q.with_sign_vector(y).is_preserved_by("T")
            (False, True)
            >>> print(qcodes.SteaneCode().sign_vector_for("T"))
            None
        """
        shift = sign_vector_for(self._tower, self._physical(gate))
        return None if shift is None else to_vector(shift, self._tower.length)
