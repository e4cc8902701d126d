"""Weight enumerators of a code: of its cosets, and of its Pauli operators."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, MPolynomial, Polynomial
from sage_divcodes.classical.functions import enumerator
from sage_divcodes.classical.weights import coset_weights, pauli_weights
from sage_divcodes.codes.base import CodeBase


class Enumerators(CodeBase):
    """Exact counts by weight, from a trellis or by enumeration, whichever is estimated faster."""

    @cached_property
    def _shor_laflamme(self) -> tuple[list[int], list[int]]:
        return pauli_weights(self._presentation.generators, self._tower.length)

    def shor_laflamme(self) -> tuple[list[Integer], list[Integer]]:
        """Return the Shor-Laflamme weight distributions ``A`` and ``B``.

        OUTPUT: two lists of n + 1 counts. ``A[w]`` is the number of stabilizers of weight w, and
        ``B[w]`` that of the Pauli operators of weight w, up to phase, that commute with every
        stabilizer. So ``A[0] == B[0] == 1``, and the lists first differ at the distance. When
        k = 0 they are equal, and tables of codes take the least positive weight in ``A`` as the
        distance.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().shor_laflamme()
            ([1, 0, 0, 0, 15, 0], [1, 0, 0, 30, 15, 18])
            >>> A, B = qcodes.SurfaceCode(7).shor_laflamme()
            >>> sum(A) == 2**48, next(w for w in range(50) if A[w] != B[w])
            (True, 7)
        """
        stabilizers, normalizer = self._shor_laflamme
        return [ZZ(count) for count in stabilizers], [ZZ(count) for count in normalizer]

    def coset_weight_distribution(self, logical: Any) -> list[Integer]:
        """Count by weight the words that make up one logical basis state.

        INPUT:

        - ``logical`` -- k bits; the coset is C2 + y + the X-logicals that they select

        OUTPUT: a list of n + 1 counts, the one at index w for the words of weight w.

        EXAMPLES::

            >>> qcodes.SteaneCode().coset_weight_distribution([1])
            [0, 0, 0, 7, 0, 0, 0, 1]
        """
        tower = self._tower
        shift = tower.coset(self._label(logical))
        instead = "call coset_divisor and coset_residue, which need no enumeration"
        return [ZZ(c) for c in coset_weights(tower.stabilizers, tower.length, shift, instead)]

    def coset_weight_enumerator(
        self, logical: Any, *, bivariate: bool = True
    ) -> MPolynomial | Polynomial:
        """Return ``coset_weight_distribution`` as a polynomial over the rationals.

        INPUT:

        - ``logical`` -- k bits, which select the coset
        - ``bivariate`` -- whether a word of weight w gives ``x^w y^(n-w)``, or just ``x^w``

        EXAMPLES::

            >>> qcodes.SteaneCode().coset_weight_enumerator([1])
            x^7 + 7*x^3*y^4
        """
        return enumerator(self.coset_weight_distribution(logical), bivariate)
