"""What every code has: parameters, Pauli operators, basis states and printing."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import TypeGuard

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_word, to_matrix, to_vector
from sage_divcodes.algebra.inputs import WordLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, Matrix, NumberFieldElement, Vector
from sage_divcodes.algebra.values import Immutable
from sage_divcodes.analysis.stabilizers import Presentation, basis_state
from sage_divcodes.analysis.tower import SHORT_LENGTH, Tower
from sage_divcodes.display.cells import code_cell
from sage_divcodes.gates.diagonal import GateLike, polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import check_budget

ENTRY_BYTES = 200  # of a dictionary from bit strings to amplitudes, beside the string itself
# Reading "T" takes longer than applying it to a small code, and searches ask it of thousands.
KEPT_TEXTS, LONGEST_KEPT_TEXT = 256, 200

_read_gate = lru_cache(maxsize=KEPT_TEXTS)(polynomial_of)


def is_short_text(gate: object) -> TypeGuard[str]:
    """Return whether a gate is a text whose meaning is worth keeping."""
    return isinstance(gate, str) and len(gate) <= LONGEST_KEPT_TEXT


class CodeBase(Immutable):
    """The data of a code. A CSS code builds its presentation only when one is asked for."""

    _tower: Tower
    _noun = "stabilizer code"
    _hint = ""  # shown after the name of a code that is likely not the one that was meant

    @cached_property
    def _presentation(self) -> Presentation:
        return Presentation.of_css(self._tower)

    def _physical(self, gate: object) -> PhasePolynomial:
        n = self._tower.length
        read = _read_gate if is_short_text(gate) and n <= SHORT_LENGTH else polynomial_of
        return read(gate, n, "the code has")

    def _logical(self, gate: GateLike) -> PhasePolynomial:
        return polynomial_of(gate, len(self._tower.logicals), "the code's logical qubits number")

    def _label(self, logical: WordLike) -> int:
        return as_word(logical, len(self._tower.logicals), "the logical word")

    def _known_distance(self) -> int | None:
        raise NotImplementedError

    def length(self) -> Integer:
        """Return n, the number of physical qubits.

        EXAMPLES::

            >>> qcodes.SteaneCode().length()
            7
        """
        return ZZ(self._tower.length)

    def dimension(self) -> Integer:
        """Return k, the number of logical qubits.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(6).dimension()
            10
        """
        return ZZ(len(self._tower.logicals))

    def sign_vector(self) -> Vector:
        """Return y, a word of the logical zero state. A Z-stabilizer z has the sign (-1)^(z.y).

        EXAMPLES::

            >>> StabilizerCode(["XX", "-ZZ"]).sign_vector()
            (1, 0)
        """
        return to_vector(self._tower.shift, self._tower.length)

    def is_css(self) -> bool:
        """Return whether operators of X type and of Z type generate the stabilizer group.

        EXAMPLES::

            >>> StabilizerCode(["XXXX", "YYYY"]).is_css(), qcodes.FiveQubitCode().is_css()
            (True, False)
        """
        flips = self._presentation.flips if "_presentation" in self.__dict__ else ()
        return not any(p.z and gf2.syndrome(self._tower.generators, p.z) for p in flips)

    def stabilizers(self) -> list[str]:
        """Return independent generators of the stabilizer group, as signed Pauli strings.

        EXAMPLES::

            >>> CSSCode.from_checks(["1111"], ["1111"], y="1000").stabilizers()
            ['XXXX', '-ZZZZ']
        """
        return [p.text(self._tower.length) for p in self._presentation.generators]

    def stabilizer_matrix(self) -> Matrix:
        """Return ``stabilizers``, without signs, as the rows ``(x | z)`` of a matrix over GF(2).

        EXAMPLES::

            >>> StabilizerCode(["XZ"]).stabilizer_matrix()
            [1 0 0 1]
        """
        n = self._tower.length
        return to_matrix([p.x | p.z << n for p in self._presentation.generators], 2 * n)

    def logical_operators(self) -> list[tuple[str, str]]:
        """Return the logical X and Z of each logical qubit, as signed Pauli strings.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().logical_operators()
            [('XXXXX', 'ZZZZZ')]
        """
        n, presentation = self._tower.length, self._presentation
        pairs = zip(presentation.x_logicals, presentation.z_logicals)
        return [(x.text(n), z.text(n)) for x, z in pairs]

    def basis_state(self, logical: WordLike) -> dict[str, Integer | NumberFieldElement]:
        """Return an encoded basis state, not normalised.

        INPUT:

        - ``logical`` -- k bits, one for each logical qubit

        OUTPUT: a dictionary from the bit strings in the state, qubit 0 first, to their amplitudes,
        which are ±1 or ±i.

        EXAMPLES::

            >>> StabilizerCode(["XXI", "ZZZ"]).basis_state([0])
            {'000': 1, '110': 1}
        """
        from sage.rings.number_field.number_field import QuadraticField

        tower, label = self._tower, self._label(logical)
        size = 1 << len(tower.stabilizers)
        check_budget("this basis state", terms=size, memory=size * (ENTRY_BYTES + tower.length))
        presentation = self._presentation
        state = basis_state(tower, presentation.flips, presentation.x_logicals, label)
        i = QuadraticField(-1, "I").gen()
        amplitudes = (ZZ(1), i, ZZ(-1), -i)
        return dict(
            sorted((gf2.bit_string(w, tower.length), amplitudes[a]) for w, a in state.items())
        )

    def _parameters(self) -> str:
        known = (self._tower.length, len(self._tower.logicals), self._known_distance())
        return ", ".join(str(number) for number in known if number is not None)

    def __repr__(self) -> str:
        return f"[[{self._parameters()}]] {self._noun}{self._hint}"

    def _cell_(self) -> str:
        return code_cell(
            self._tower.length, len(self._tower.logicals), self._known_distance(), self
        )

    def _latex_(self) -> str:
        return rf"[\![{self._parameters()}]\!]\text{{ {self._noun}}}"


def tower_of(code: CodeBase) -> Tower:
    """Return the plain tower of a code. Other packages reach it by this function alone."""
    return code._tower


def presentation_of(code: CodeBase) -> Presentation:
    """Return a code in plain Pauli operators."""
    return code._presentation
