"""The classes ``StabilizerCode`` and ``CSSCode``: their constructors, and what names both."""

from __future__ import annotations

import functools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol, TypeAlias, overload

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import (
    as_length,
    as_matrices,
    as_rows,
    as_word,
    is_iterable,
    to_linear_code,
    to_matrix,
)
from sage_divcodes.algebra.inputs import MatrixLike, WordLike
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.types import LinearCode, Matrix
from sage_divcodes.analysis import operations
from sage_divcodes.analysis.stabilizers import (
    Presentation,
    StabilizerError,
    canonical_form,
    present,
)
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.arguments import (
    RowError,
    as_generators,
    checked_tower,
    generated_tower,
    nested_tower,
)
from sage_divcodes.codes.enumerators import Enumerators
from sage_divcodes.codes.exchange import Exchange
from sage_divcodes.codes.fault_distance import FaultDistances
from sage_divcodes.codes.listed_logicals import presented
from sage_divcodes.codes.noise import Noise
from sage_divcodes.codes.summary import Summary
from sage_divcodes.codes.synthesis import Synthesis
from sage_divcodes.codes.tower_operations import Operations
from sage_divcodes.formats.content import Checks, Generators
from sage_divcodes.formats.content import Matrix as Rows
from sage_divcodes.runtime.budget import check_length

# Pauli operators as texts or Stim's objects, one text for all, or a matrix or code that holds them.
OperatorsLike: TypeAlias = str | Iterable[str | stim.PauliString] | MatrixLike


class QldpcCode(Protocol):
    """A quantum code of the qLDPC package, which is not imported."""

    def __getattr__(self, name: str) -> Any: ...


_ADVICE = (
    "C1 is inside C2, so swap the arguments: the smaller code comes first",
    "they commute, so if they are X and Z checks use CSSCode.from_checks(hx, hz)",
)


@contextmanager
def _plain_errors() -> Iterator[None]:
    """Raise a plain ``ValueError`` for those whose row numbers only the file readers need."""
    try:
        yield
    except (RowError, StabilizerError) as error:
        raise ValueError(str(error)) from None


def _shift(y: WordLike | None, length: int) -> int:
    return 0 if y is None else as_word(y, length, "y")


def _hint_for_equal_codes(tower: Tower) -> str:
    """Return a hint if C2 = C1 looks like one matrix of checks, given for both X and Z."""
    rows, n = tower.stabilizers, tower.length
    if 2 * len(rows) >= n or gf2.first_odd_overlap(rows, rows, n):
        return ""
    k = n - 2 * len(rows)
    return f" (C2 = C1; as X and Z checks, CSSCode.from_checks makes them [[{n}, {k}]])"


class StabilizerCode(Enumerators, Synthesis, Noise, FaultDistances, Summary, Exchange):
    """The code fixed by commuting Pauli operators.

    The logical Z operators are always diagonal. Two codes are equal when they encode alike, so that
    their logical bases agree as well as their stabilizers.

    INPUT:

    - ``generators`` -- the stabilizers: a list of operators such as ``"-XZZXI"``, ``"X0 Z1"`` or
      ``stim.PauliString``; a text in any notation that ``read_code`` takes; a binary matrix with
      rows ``(x | z)``; or a linear code over GF(4). Indices start at 1 when none is 0.
    - ``x_logicals`` -- the logical X operators, in the same forms; by default they are chosen
    - ``y`` -- a word of the logical zero state; by default it is chosen

    EXAMPLES::

        >>> StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
        [[5, 1]] stabilizer code
        >>> StabilizerCode(["YY", "YX"])
        Traceback (most recent call last):
        ValueError: stabilizers 0 and 1 anticommute: YY and YX
    """

    def __init__(
        self,
        generators: OperatorsLike,
        x_logicals: OperatorsLike | None = None,
        y: WordLike | None = None,
    ) -> None:
        group = as_generators(generators, x_logicals)
        shift = None if y is None else as_word(y, group.length, "y")
        with _plain_errors():
            presentation = presented(group._replace(shift=shift))
        self._set(_presentation=presentation, _tower=presentation.tower)

    def tower(self) -> CSSCode:
        """Return the CSS code on the tower <A, C> ⊂ B^⊥, on which diagonal gates act alike.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().tower().x_stabilizers().rank()
            4
        """
        return css_of(self._tower)

    def direct_sum(self, *others: StabilizerCode) -> StabilizerCode:
        """Return this code with the others beside it, their qubits following in order.

        INPUT:

        - ``others`` -- any number of codes

        EXAMPLES::

            >>> Q = qcodes.SteaneCode()
            >>> Q.direct_sum(Q, Q), Q.direct_sum(qcodes.FiveQubitCode())
            ([[21, 3]] CSS code, [[12, 2]] stabilizer code)
        """
        self._check_summands(others)
        presentation = self._presentation
        for other in others:
            presentation = presentation.direct_sum(other._presentation)
        return code_of(presentation)

    def _check_summands(self, others: Sequence[StabilizerCode]) -> None:
        as_length(self._tower.length + sum(as_code(other)._tower.length for other in others))

    def dual_code(self) -> StabilizerCode:
        """Return the code with X and Z exchanged, as H on every qubit makes it.

        The tower C2 ⊂ C1 becomes C1^⊥ ⊂ C2^⊥, and the logical X and Z of each qubit change places.
        A code with operators that mix X and Z gets a new logical basis.

        OUTPUT: a ``CSSCode`` if that class can hold it. A sign vector outside C2 puts minus signs
        on X operators, and the result is then a ``StabilizerCode``.

        EXAMPLES::

            >>> Q = qcodes.FifteenQubitCode().dual_code()
            >>> Q.minimum_distance("X"), Q.minimum_distance("Z")
            (3, 7)
            >>> CSSCode(["1111"], ["1111", "1100", "1010"], y="1000").dual_code().stabilizers()
            ['ZZZZ', '-XXXX']
        """
        if isinstance(self, CSSCode) and not self._tower.shift:
            return css_of(operations.dual(self._tower))
        dual = operations.conjugated_by_hadamards(self._presentation)
        code = code_of(dual)
        return code if any(p.sign or p.z for p in dual.x_logicals) else code._narrowed()

    def has_same_space(self, other: StabilizerCode) -> bool:
        """Return whether the two codes have the same stabilizer group, whatever their logicals.

        INPUT:

        - ``other`` -- a code

        EXAMPLES::

            >>> StabilizerCode(["XX", "ZZ"]).has_same_space(StabilizerCode(["XX", "-YY"]))
            True
        """
        first, second = (
            (
                code._tower.length,
                canonical_form(code._presentation.generators, (), code._tower.length),
            )
            for code in (self, as_code(other))
        )
        return first == second

    def _narrowed(self) -> StabilizerCode:
        """Return the same code as a ``CSSCode`` if that class can hold it, and else itself."""
        return (
            css_of(self._tower) if self.is_css() and not self._presentation.has_x_minus() else self
        )

    @classmethod
    def _converted(cls, code: StabilizerCode) -> StabilizerCode:
        code = code._narrowed()
        if not isinstance(code, cls):
            raise ValueError("a CSSCode cannot hold these stabilizers; use StabilizerCode")
        return code

    @classmethod
    def from_stim(cls, stabilizers: Iterable[stim.PauliString]) -> StabilizerCode:
        """Return the code fixed by ``stim.PauliString`` objects: a ``CSSCode`` if it can be.

        As in Stim, a shorter string is the identity on the remaining qubits.

        INPUT:

        - ``stabilizers`` -- a list of commuting ``stim.PauliString`` objects

        EXAMPLES::

            >>> import stim
            >>> StabilizerCode.from_stim([stim.PauliString("XXX"), stim.PauliString("-ZZ")])
            [[3, 1]] CSS code
        """
        listed: list[stim.PauliString] = (
            [*stabilizers] if is_iterable(stabilizers) else [stabilizers]
        )
        if not all(isinstance(p, stim.PauliString) for p in listed):
            raise TypeError("the stabilizers must be a list of stim.PauliString objects")
        n, texts = max(map(len, listed), default=0), []
        check_length(n)
        for index, p in enumerate(listed):
            if p.sign.imag:
                raise ValueError(f"stabilizer {index} has the phase i, so it is not Hermitian")
            texts.append(str(p) + "_" * (n - len(p)))
        return cls._converted(StabilizerCode(texts))

    @classmethod
    def from_qldpc(cls, code: QldpcCode) -> StabilizerCode:
        """Return a qubit stabilizer code of the qLDPC package: a ``CSSCode`` if it can be.

        A qLDPC ``CSSCode`` keeps its logical basis.

        INPUT:

        - ``code`` -- a ``QuditCode`` or ``CSSCode`` of qLDPC over GF(2), and no subsystem code

        EXAMPLES::

            >>> import qldpc  # doctest: +SKIP
            >>> CSSCode.from_qldpc(qldpc.codes.SteaneCode())  # doctest: +SKIP
            [[7, 1]] CSS code
            >>> CSSCode.from_qldpc([[1, 1]])
            Traceback (most recent call last):
            TypeError: expected a quantum code of the qLDPC package, not list
        """
        if not hasattr(code, "get_logical_ops"):
            raise TypeError(
                f"expected a quantum code of the qLDPC package, not {type(code).__name__}"
            )
        if code.field.order != 2:
            raise ValueError(
                f"the code is over GF({code.field.order}), but only qubits are supported"
            )
        if code.is_subsystem_code:
            raise ValueError("the code is a subsystem code: its checks do not all commute")
        if not hasattr(code, "matrix_x"):
            return cls._converted(StabilizerCode(code.matrix))
        tower = CSSCode.from_checks(code.matrix_x, code.matrix_z)._tower
        if k := len(tower.logicals):
            logicals, _ = as_rows(code.get_logical_ops()[:k, : tower.length], "the X-logicals")
            tower = replace(tower, logicals=tuple(logicals))
        return css_of(tower)

    def _exact(self) -> Checks | Generators:
        p, t = self._presentation, self._tower
        return Generators(p.generators, t.length, (), p.x_logicals, t.shift, len(t.logicals))

    @cached_property
    def _canonical(self) -> Hashable:
        p, n = self._presentation, self._tower.length
        shift = gf2.Basis(self._tower.stabilizers).reduce(self._tower.shift)
        return n, shift, tuple(canonical_form(p.generators, p.x_logicals, n))

    def _key(self) -> Hashable:
        return self._noun, self._canonical

    def __reduce__(self) -> tuple[object, ...]:
        p = self._presentation
        operators = ([tuple(pauli) for pauli in group] for group in (p.generators, p.x_logicals))
        return _restore, (self._tower.length, *operators, self._tower.shift)


class CSSCode(StabilizerCode, Operations):
    """The code CSS(X, C2; Z, C1^⊥, y) of a tower C2 ⊂ C1 of binary codes.

    The X-logicals are the rows of C1 that enlarge C2, in order. The logical basis state of a
    word is the uniform sum over its coset, C2 + y + the X-logicals that it selects.

    INPUT:

    - ``C2``, ``C1`` -- the smaller and the larger code, as Sage linear codes or generator matrices;
      for X and Z checks use ``from_checks``
    - ``y`` -- a word of the logical zero state, which fixes the signs of the Z-stabilizers; by
      default zero

    EXAMPLES::

        >>> CSSCode(codes.BinaryReedMullerCode(1, 6), codes.BinaryReedMullerCode(2, 6))
        [[64, 15]] CSS code
        >>> CSSCode(["1100"], ["1111"])
        Traceback (most recent call last):
        ValueError: C2 is not inside C1: row 0 of C2 is not a word of C1; they commute, so if they
        are X and Z checks use CSSCode.from_checks(hx, hz)
    """

    _noun = "CSS code"

    def __init__(self, C2: MatrixLike, C1: MatrixLike, y: WordLike | None = None) -> None:
        (inner, outer), n = as_matrices(C2=C2, C1=C1)
        with _plain_errors():
            tower = nested_tower(n, inner, outer, _shift(y, n), _ADVICE)
        if inner and not tower.logicals:
            self._set(_hint=_hint_for_equal_codes(tower))
        self._set(_tower=tower)

    @staticmethod
    def from_generators(
        x_stabilizers: MatrixLike, x_logicals: MatrixLike, y: WordLike | None = None
    ) -> CSSCode:
        """Return the code with these X-stabilizers, and exactly this logical basis.

        INPUT:

        - ``x_stabilizers``, ``x_logicals`` -- matrices over GF(2), as Sage, NumPy or SciPy objects,
          lists of rows or lists of bit strings; only the stabilizers may be dependent
        - ``y`` -- a word of the logical zero state, which fixes the signs of the Z-stabilizers; by
          default zero

        EXAMPLES::

            >>> CSSCode.from_generators(["1111"], ["1100", "1010"]).x_logicals()
            [1 1 0 0]
            [1 0 1 0]
        """
        (rows, logicals), n = as_matrices(x_stabilizers=x_stabilizers, x_logicals=x_logicals)
        with _plain_errors():
            return css_of(generated_tower(n, rows, logicals, _shift(y, n)))

    @staticmethod
    def from_checks(hx: MatrixLike, hz: MatrixLike, y: WordLike | None = None) -> CSSCode:
        """Return the code with these X and Z checks; all ones is its first X-logical if it can be.

        INPUT:

        - ``hx``, ``hz`` -- matrices over GF(2), as Sage, NumPy or SciPy objects, lists of rows or
          lists of bit strings; their rows must commute, and may be dependent
        - ``y`` -- a word of the logical zero state, which fixes the signs of the Z-stabilizers; by
          default zero

        EXAMPLES::

            >>> H = codes.HammingCode(GF(2), 3).parity_check_matrix()
            >>> CSSCode.from_checks(H, H).x_logicals()
            [1 1 1 1 1 1 1]
        """
        (x_rows, z_rows), n = as_matrices(hx=hx, hz=hz)
        with _plain_errors():
            return css_of(checked_tower(n, x_rows, z_rows, _shift(y, n)))

    def x_stabilizers(self) -> Matrix:
        """Return a basis of C2, as a matrix over GF(2).

        EXAMPLES::

            >>> qcodes.MorphedSteaneCode().x_stabilizers()
            [1 1 0 1 0]
            [0 1 1 0 1]
        """
        return to_matrix(self._tower.stabilizers, self._tower.length)

    def z_stabilizers(self) -> Matrix:
        """Return a basis of C1^⊥, as a matrix over GF(2).

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).z_stabilizers().dimensions()
            (10, 15)
        """
        return to_matrix(self._tower.checks, self._tower.length)

    def x_logicals(self) -> Matrix:
        """Return the logical X operators, a basis of C1 / C2, as a matrix over GF(2).

        EXAMPLES::

            >>> qcodes.MorphedSteaneCode().x_logicals()
            [1 1 1 0 0]
        """
        return to_matrix(self._tower.logicals, self._tower.length)

    def z_logicals(self) -> Matrix:
        """Return the logical Z operators, paired row by row with ``x_logicals``.

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(5)
            >>> Q.x_logicals() * Q.z_logicals().T == 1
            True
        """
        return to_matrix(self._tower.z_logicals, self._tower.length)

    def classical_codes(self) -> tuple[LinearCode, LinearCode]:
        """Return C2 and C1 as Sage linear codes. Sage 9.5 refuses a zero code.

        EXAMPLES::

            >>> qcodes.SteaneCode().classical_codes()
            ([7, 3] linear code over GF(2), [7, 4] linear code over GF(2))
        """
        tower = self._tower
        return to_linear_code(tower.stabilizers, tower.length), to_linear_code(
            tower.generators, tower.length
        )

    @overload
    def direct_sum(self, *others: CSSCode) -> CSSCode: ...

    @overload
    def direct_sum(self, *others: StabilizerCode) -> StabilizerCode: ...

    def direct_sum(self, *others: StabilizerCode) -> StabilizerCode:
        """Return this code with the others beside it: a ``CSSCode`` if they all are.

        INPUT:

        - ``others`` -- any number of codes

        EXAMPLES::

            >>> qcodes.SteaneCode().direct_sum(qcodes.SteaneCode())
            [[14, 2]] CSS code
        """
        if not all(isinstance(other, CSSCode) for other in others):
            return super().direct_sum(*others)
        self._check_summands(others)
        return css_of(functools.reduce(Tower.direct_sum, (q._tower for q in others), self._tower))

    def _exact(self) -> Checks | Generators:
        t, n = self._tower, self._tower.length
        # Given Z checks are kept, since the distance methods use their sparseness.
        hz = None if t.known_checks is None else Rows(t.known_checks, n)
        return Checks(Rows(t.stabilizers, n), hz, Rows(t.logicals, n), t.shift, len(t.logicals))

    @cached_property
    def _canonical(self) -> Hashable:
        tower, basis = self._tower, gf2.Basis(self._tower.stabilizers)
        return tower.length, tuple(basis), tuple(map(basis.reduce, (tower.shift, *tower.logicals)))

    def __reduce__(self) -> tuple[object, ...]:
        t = self._tower
        return _restore_css, (t.length, t.stabilizers, t.logicals, t.shift, t.known_checks)


def _restore(
    length: int,
    generators: Iterable[Sequence[int]],
    x_logicals: Iterable[Sequence[int]],
    shift: int,
) -> StabilizerCode:
    """Rebuild a pickled code. Stored pickles name this function, so it must stay as it is."""
    return code_of(
        present([Pauli(*p) for p in generators], length, [Pauli(*p) for p in x_logicals], shift)
    )


def _restore_css(
    length: int,
    stabilizers: tuple[int, ...],
    logicals: tuple[int, ...],
    shift: int,
    checks: tuple[int, ...] | None,
) -> CSSCode:
    """Rebuild a pickled code. Stored pickles name this function, so it must stay as it is."""
    return css_of(Tower(length, stabilizers, logicals, shift, checks))


def css_of(tower: Tower) -> CSSCode:
    """Wrap a tower whose rows are known to be independent."""
    code = CSSCode.__new__(CSSCode)
    code._set(_tower=tower)
    return code


def code_of(presentation: Presentation) -> StabilizerCode:
    """Wrap a presentation that is known to be sound."""
    code = StabilizerCode.__new__(StabilizerCode)
    code._set(_presentation=presentation, _tower=presentation.tower)
    return code


def as_code(code: object, what: str = "the other code") -> StabilizerCode:
    """Return a code, or say that ``what`` must be one."""
    if not isinstance(code, StabilizerCode):
        given = type(code).__name__ + "; take its .code" * hasattr(code, "code")
        raise TypeError(f"{what} must be a CSSCode or a StabilizerCode, not {given}")
    return code
