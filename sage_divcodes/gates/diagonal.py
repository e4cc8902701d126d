"""The class ``DiagonalGate``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any, SupportsComplex, TypeAlias, TypeVar, overload

import numpy as np
import stim

from sage_divcodes.algebra.convert import as_int, as_length, as_qubits, as_word
from sage_divcodes.algebra.inputs import IntegerLike, PhaseLike, QubitsLike, WordLike
from sage_divcodes.algebra.sagemath import QQ, ZZ, Infinity
from sage_divcodes.algebra.types import Integer, PlusInfinity, Rational
from sage_divcodes.algebra.values import Immutable, counted, rational
from sage_divcodes.gates import phase_table, text
from sage_divcodes.gates.angles import as_gate_phase, as_turns, root_of_unity_turns
from sage_divcodes.gates.gate_cell import gate_cell
from sage_divcodes.gates.gathering import pivots_above
from sage_divcodes.gates.polynomial import Part, PhasePolynomial
from sage_divcodes.gates.stim_tableau import LogicalTableau
from sage_divcodes.runtime.budget import check_budget

Entry = TypeVar("Entry")
TermQubits = TypeVar("TermQubits", bound=QubitsLike)  # the keys of a mapping must match exactly
MAX_TABLE_QUBITS = 16
LONGEST_LISTED_GATE = 4  # on more qubits, one gate on each is said in words
SHOWN_FACTORS = 12


class DiagonalGate(Immutable):
    """A diagonal gate, exact and up to global phase.

    INPUT:

    - ``length`` -- the number of qubits
    - ``terms`` -- a dict from tuples of qubits to the phase that is applied when all of them are 1.
      A phase is a rational number of turns (T is 1/8), or a rational multiple of ``pi`` in radians.
      A float or a decimal is taken only if it is plainly a simple fraction, as 0.125 is and 0.333
      is not.

    EXAMPLES::

        >>> U = DiagonalGate(5, {(0,): 1/4, (3, 4): 1/2})
        >>> U
        Diagonal gate on 5 qubits: S[0] CZ[3,4]
        >>> print(U * U, U**-1, sep="; ")
        Z[0]; Sdg[0] CZ[3,4]
    """

    _polynomial: PhasePolynomial

    def __init__(
        self, length: IntegerLike, terms: Mapping[TermQubits, PhaseLike] | None = None
    ) -> None:
        n = as_length(length)
        if not isinstance(terms, Mapping | None):
            raise TypeError("terms must be a dict from qubits to phases, such as {(3, 4): 1/2}")
        monomials = [
            (as_qubits(qubits, n, f"the term {qubits}"), as_gate_phase(phase))
            for qubits, phase in (terms or {}).items()
        ]
        self._set(_polynomial=PhasePolynomial.of(n, monomials))

    @staticmethod
    def from_string(description: str, length: IntegerLike) -> DiagonalGate:
        """Return the gate of a text, such as ``str`` writes.

        The names are I, Z, S, Sdg, T, Tdg, sqrtT, sqrtTdg and P(phase), with a C in front for each
        control, and Parity(phase) for a phase on odd weight. Stim's names, such as ``S_DAG`` and
        ``SQRT_ZZ``, are taken too, and so are ``T†``, ``T^3``, ``Z^(1/4)``, ``sqrt(T)`` and
        ``Rz(pi/4)``. ``[2..5]`` is a run of qubits. The qubits may also follow as in Stim,
        ``T 0 3 CZ 1 2``. A bare name stands on every qubit, and a list such as ``T,Tdg,I`` or
        ``ZZI`` has one gate for each. Whatever the package prints in full is read, LaTeX included.

        INPUT:

        - ``description`` -- terms such as ``T[0] CZ[3,4]``
        - ``length`` -- the number of qubits

        EXAMPLES::

            >>> print(DiagonalGate.from_string("T[0] T[0] CP(1/3)[1,2]", 3))
            S[0] CP(1/3)[1,2]
            >>> print(DiagonalGate.from_string("T^-1[0..1] Rz(pi/2) 2", 3))
            Tdg[0] Tdg[1] S[2]
        """
        if not isinstance(description, str):
            raise TypeError(f"from_string takes the text and then the length, not {description!r}")
        return gate_of(text.parse_gate(description.strip() or "I", as_length(length)))

    @staticmethod
    def from_phases(phases: Iterable[PhaseLike]) -> DiagonalGate:
        """Return the gate with these 2^n phases, for n ≤ 16; qubit 0 is the most significant bit.

        INPUT:

        - ``phases`` -- the phase of each basis state, in turns or as a multiple of ``pi``

        EXAMPLES::

            >>> print(DiagonalGate.from_phases([0, 0, 1/8, 5/8]))
            T[0] CZ[0,1]
        """
        turns = np.array([as_turns(phase) for phase in _table(phases)], dtype=object)
        return gate_of(phase_table.interpolate(phase_table.kronecker_order(turns).tolist()))

    @staticmethod
    def from_diagonal(entries: Iterable[SupportsComplex | complex]) -> DiagonalGate:
        """Return the gate with these 2^n roots of unity on its diagonal, as in ``from_phases``.

        INPUT:

        - ``entries`` -- roots of unity, exact or as complex floats

        EXAMPLES::

            >>> print(DiagonalGate.from_diagonal([1, 1, 1, 1j]))
            CS[0,1]
        """
        return DiagonalGate.from_phases(
            root_of_unity_turns(entry, f"entry {index}")
            for index, entry in enumerate(_table(entries))
        )

    def length(self) -> Integer:
        """Return the number of qubits.

        EXAMPLES::

            >>> gates.transversal("T", 15).length()
            15
        """
        return ZZ(self._polynomial.length)

    def phase(self, word: WordLike) -> Rational:
        """Return the phase of a basis state, a rational in [0, 1) that is 0 at the zero word.

        INPUT:

        - ``word`` -- the basis state, as a vector, a list of bits or a bit string

        EXAMPLES::

            >>> gates.transversal("T", 5).phase([1, 0, 0, 1, 1])
            3/8
        """
        return rational(self._polynomial.at(as_word(word, self._polynomial.length, "the word")))

    def phases(self) -> list[Rational]:
        """Return all 2^n phases, in the order of ``from_phases``.

        EXAMPLES::

            >>> gates.parity_rotation(2).phases()
            [0, 1/8, 1/8, 0]
        """
        check_budget("the table of phases", terms=1 << self._polynomial.length, instead="use phase")
        values = phase_table.kronecker_order(phase_table.phase_table(self._polynomial))
        return [QQ(value) / self._polynomial.modulus for value in values.tolist()]

    def terms(self) -> dict[tuple[int, ...], Rational]:
        """Return the gate as controlled phases, in the form that the constructor takes.

        EXAMPLES::

            >>> gates.parity_rotation(2).terms()
            {(0,): 1/8, (1,): 1/8, (0, 1): 3/4}
        """
        return {key: rational(phase) for key, phase in self._polynomial.monomials().items()}

    def level(self) -> Integer | PlusInfinity:
        """Return the level in the Clifford hierarchy: 0 for I, and infinity outside the hierarchy.

        EXAMPLES::

            >>> [DiagonalGate.from_string(s, 2).level() for s in ("CZ[0,1]", "T[0]", "P(1/3)[0]")]
            [2, 3, +Infinity]
        """
        return Infinity if self._polynomial.odd.terms else ZZ(self._polynomial.dyadic_level)

    def non_clifford_qubits(self) -> Integer:
        """Return on how few qubits CNOTs can leave the non-Clifford part, for a finite level.

        EXAMPLES::

            >>> gates.parity_rotation(5).non_clifford_qubits()
            1
            >>> DiagonalGate.from_string("CCZ[0,1,2] CCZ[0,1,3] S[4]", 5).non_clifford_qubits()
            3
        """
        if self._polynomial.odd.terms:
            raise ValueError(
                "the gate is outside the Clifford hierarchy, where this is not defined"
            )
        return ZZ(len(pivots_above(self._polynomial)))

    def tensor(self, other: DiagonalGate) -> DiagonalGate:
        """Return this gate beside ``other``, whose qubits come second.

        INPUT:

        - ``other`` -- a ``DiagonalGate``

        EXAMPLES::

            >>> print(gates.transversal("T", 2).tensor(gates.transversal("S", 1)))
            T[0] T[1] S[2]
        """
        first, second = self._polynomial, polynomial_of(other)
        length = as_length(first.length + second.length)
        return gate_of(first + second.placed(range(first.length, length), length))

    @overload
    def __mul__(self, other: DiagonalGate) -> DiagonalGate: ...

    @overload
    def __mul__(self, other: stim.Tableau) -> stim.Tableau: ...

    def __mul__(self, other: DiagonalGate | stim.Tableau) -> DiagonalGate | stim.Tableau:
        if isinstance(other, stim.Tableau):
            return LogicalTableau.of(other).__rmul__(self)
        if not isinstance(other, DiagonalGate):
            return NotImplemented
        if self.length() != other.length():
            raise ValueError(
                f"cannot multiply gates on {self.length()} and {other.length()} qubits"
            )
        return gate_of(self._polynomial + other._polynomial)

    def __pow__(self, exponent: IntegerLike) -> DiagonalGate:
        return gate_of(self._polynomial.scaled(as_int(exponent, "the exponent")))

    def __invert__(self) -> DiagonalGate:
        return self**-1

    def _key(self) -> PhasePolynomial:
        return self._polynomial

    def __reduce__(self) -> tuple[Any, ...]:
        p = self._polynomial
        return _restore, (p.length, p.dyadic.modulus, p.dyadic.terms, p.odd.modulus, p.odd.terms)

    def __str__(self) -> str:
        return " ".join(text.factor_text(*f) for f in text.factors(self._polynomial)) or "I"

    def __repr__(self) -> str:
        return f"Diagonal gate on {counted(self._polynomial.length, 'qubit')}: {brief(self)}"

    def _cell_(self) -> str:
        return gate_cell(self._polynomial, brief(self), self)

    def _latex_(self) -> str:
        factors = text.factors(self._polynomial)
        shown = [text.factor_latex(*factor) for factor in factors[:SHOWN_FACTORS]]
        return r"\,".join(shown + [r"\cdots"] * (len(factors) > SHOWN_FACTORS)) or "I"


def _table(entries: Iterable[Entry]) -> list[Entry]:
    if isinstance(entries, Mapping | Set | str):
        raise TypeError(f"a diagonal is a list of 2^n entries, not a {type(entries).__name__}")
    listed = list(entries)
    if len(listed) > 1 << MAX_TABLE_QUBITS:
        raise ValueError(f"a table of entries is limited to {MAX_TABLE_QUBITS} qubits")
    if len(listed).bit_count() != 1:
        raise ValueError(f"a diagonal has 2^n entries, not {len(listed)}")
    return listed


# A diagonal gate, its text such as "T[0] CZ[1,2]", or a name such as "T" for that on every qubit.
GateLike: TypeAlias = DiagonalGate | str


def _restore(length: int, modulus: int, terms: Any, odd_modulus: int, odd: Any) -> DiagonalGate:
    """Rebuild a pickled gate. Stored pickles name this function, so it must stay as it is."""
    return gate_of(PhasePolynomial(length, Part(modulus, terms), Part(odd_modulus, odd)))


def gate_of(polynomial: PhasePolynomial) -> DiagonalGate:
    """Wrap a polynomial."""
    gate = DiagonalGate.__new__(DiagonalGate)
    gate._set(_polynomial=polynomial)
    return gate


def polynomial_of(
    gate: object, length: int | None = None, owner: str = "the code has"
) -> PhasePolynomial:
    """Unwrap a gate that must act on ``length`` qubits; a name means that gate on each of them."""
    if isinstance(gate, str) and length is not None:
        return text.parse_gate(gate, length)
    if not isinstance(gate, DiagonalGate):
        raise TypeError(
            f"expected a DiagonalGate{' or a name' * (length is not None)}, not "
            f"{type(gate).__name__}; make one with "
            "gates.transversal(name, n) or DiagonalGate.from_string(text, n)"
        )
    if length not in (None, gate._polynomial.length):
        size = counted(gate._polynomial.length, "qubit")
        raise ValueError(f"the gate acts on {size}, but {owner} {length}")
    return gate._polynomial


def as_gate(gate: object, length: int, owner: str = "the code has") -> DiagonalGate:
    """Return a gate, a name or a text form as a ``DiagonalGate`` on ``length`` qubits."""
    return gate_of(polynomial_of(gate, length, owner))


def brief(gate: DiagonalGate, width: int = 72) -> str:
    """Return the text form if it is short, and otherwise a description for people."""
    factors = text.factors(gate._polynomial)
    if len(factors) > LONGEST_LISTED_GATE and text.is_uniform(factors, gate._polynomial.length):
        return text.factor_text(*factors[0]).removesuffix("[0]") + " on every qubit"
    words = " ".join(text.factor_text(*factor) for factor in factors[:width]) or "I"
    if len(words) <= width:
        return words
    return f"{words[: width - 16].rsplit(' ', 1)[0]} ... ({counted(len(factors), 'term')})"
