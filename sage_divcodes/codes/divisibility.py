"""What the weights in a code's cosets have in common, found without enumeration."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from sage_divcodes.algebra.convert import as_int, is_iterable
from sage_divcodes.algebra.inputs import IntegerLike, WordLike
from sage_divcodes.algebra.products import valuation, weight_modulus
from sage_divcodes.algebra.sagemath import ZZ, Infinity, vector
from sage_divcodes.algebra.types import Integer, PlusInfinity, Vector
from sage_divcodes.analysis import divisors
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.gates.named import as_level


class Divisibility(CodeBase):
    """The *coset* of a logical word is C2 + y + the X-logicals that the word selects."""

    @cached_property
    def _coset_divisor(self) -> int:
        tower = self._tower
        return weight_modulus(tower.stabilizers, tower.logicals, tower.length, tower.shift)

    def coset_divisor(self, coefficients: Iterable[IntegerLike] | None = None) -> Integer:
        """Return the largest Δ such that, within each coset, all weights are congruent modulo Δ.

        INPUT:

        - ``coefficients`` -- n integers, so that qubit i counts ``coefficients[i]`` times in a
          weight; by default each counts once. The phase ``coefficients[i] / Δ`` on each qubit
          then preserves the code.

        OUTPUT: a positive integer, or 0 if the weight is constant on each coset.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).coset_divisor()
            8
            >>> CSSCode.from_generators(["111111"], ["110000"]).coset_divisor([1, 3, 1, 1, 1, 1])
            8
        """
        if coefficients is None:
            return ZZ(self._coset_divisor)
        if isinstance(coefficients, str | dict | set) or not is_iterable(coefficients):
            raise TypeError(f"coefficients must be a list of integers, not {coefficients!r}")
        listed = [as_int(t, f"coefficient {i}") for i, t in enumerate(coefficients)]
        if len(listed) != self._tower.length:
            raise ValueError(
                f"there are {len(listed)} coefficients for {self._tower.length} qubits"
            )
        return ZZ(divisors.weighted_divisor(self._tower, listed))

    def odd_coefficients(self, level: IntegerLike = 3) -> Vector | None:
        """Return odd coefficients under which 2^level divides the coset divisor, or ``None``.

        This is Haah's generalized divisibility (arXiv:1709.08658). At level 3 it says that an odd
        power of T on each qubit preserves the code, with no Clifford correction.

        INPUT:

        - ``level`` -- l, for the phase ``t[i] / 2^l`` on qubit i

        OUTPUT: a vector t of odd integers below 2^l, which is all ones if that serves. It is
        ``None`` only if there is none.

        EXAMPLES::

            >>> Q = qcodes.BravyiHaahCode(4)
            >>> t = Q.odd_coefficients()
            >>> Q.coset_divisor(), Q.coset_divisor(t), Q.is_preserved_by(gates.transversal(t / 8))
            (4, 8, True)
        """
        found = divisors.odd_coefficients(self._tower, as_level(level))
        return None if found is None else vector(ZZ, found)

    def is_css_t(self) -> bool:
        """Return whether C2 is orthogonal to the Schur square of C1, which makes a CSS-T pair.

        That is the condition of Camps-Moreno and others (arXiv:2312.17518). It holds just when T
        on every qubit preserves the code after a Clifford correction. Signs alone may not do;
        ``sign_vector_for`` answers that question.

        EXAMPLES::

            >>> qcodes.ReedMullerTower(1, 2, 6).is_css_t(), qcodes.SteaneCode().is_css_t()
            (True, False)
        """
        return divisors.is_css_t(self._tower)

    def coset_residue(self, logical: WordLike) -> Integer:
        """Return the weight that the words of one coset share, modulo ``coset_divisor``.

        INPUT:

        - ``logical`` -- k bits; the coset is C2 + y + the X-logicals that they select

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(5)
            >>> Q.coset_residue("10000"), Q.coset_residue("11000")
            (7, 0)
        """
        weight = self._tower.coset(self._label(logical)).bit_count()
        return ZZ(weight % self._coset_divisor if self._coset_divisor else weight)

    def highest_uniform_level(self) -> Integer | PlusInfinity:
        """Return the largest l such that the phase 1/2^l on every qubit preserves the code.

        OUTPUT: an integer, so 2 for S and 3 for T, or infinity if every phase preserves the code.

        EXAMPLES::

            >>> qcodes.SteaneCode().highest_uniform_level()
            2
            >>> qcodes.ObliviousCode().highest_uniform_level()
            +Infinity
        """
        return ZZ(valuation(self._coset_divisor)) if self._coset_divisor else Infinity
