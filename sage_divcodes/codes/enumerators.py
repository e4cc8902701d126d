"""Weight enumerators of a code: of its cosets, and of its Pauli operators."""

from __future__ import annotations

from functools import cached_property

from sage_divcodes.algebra.convert import to_vector
from sage_divcodes.algebra.inputs import WordLike
from sage_divcodes.algebra.sagemath import ZZ, PolynomialRing
from sage_divcodes.algebra.types import Integer, MPolynomial, Polynomial
from sage_divcodes.analysis import cosets
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.summands import summands
from sage_divcodes.analysis.symmetry.stored import css_form
from sage_divcodes.classical.functions import enumerator
from sage_divcodes.classical.weights import coset_weights, pauli_weights
from sage_divcodes.codes.divisibility import Divisibility
from sage_divcodes.codes.results.coset_classes import CosetClass, table_of_cosets
from sage_divcodes.display.table import Table

SPLITTING_SECONDS = 0.1  # the most for finding a code's direct summands
CSS_FORM_SECONDS = 1  # and for finding one-qubit gates that make it CSS


def _pauli_weights(code: Presentation) -> tuple[list[int], list[int]]:
    """Count in the code's CSS form if it has one, whose rows give a narrower trellis."""
    if not code.is_css() and (form := css_form(code, CSS_FORM_SECONDS)):
        code = Presentation.of_css(form.tower)
    return pauli_weights(code.generators, code.tower.length)


class Enumerators(Divisibility):
    """Exact counts by weight, from a trellis or by enumeration, whichever is estimated faster."""

    @cached_property
    def _shor_laflamme(self) -> tuple[list[int], list[int]]:
        parts = summands(self._presentation, SPLITTING_SECONDS).parts
        if len(parts) == 1:
            return _pauli_weights(self._presentation)
        # The enumerators of a direct sum are the products of those of its parts.
        distinct = {id(part.code): part.code for part in parts}
        counts = {key: _pauli_weights(code) for key, code in distinct.items()}
        ring, size = PolynomialRing(ZZ, "x"), self._tower.length + 1
        stabilizers, normalizer = (
            ring.prod(map(ring, factors)).padded_list(size)
            for factors in zip(*(counts[id(part.code)] for part in parts))
        )
        return stabilizers, normalizer

    @cached_property
    def _weight_classes(self) -> list[cosets.WeightClass]:
        return cosets.weight_classes(self._tower)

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

    def coset_weight_distribution(self, logical: WordLike) -> list[Integer]:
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
        self, logical: WordLike, *, bivariate: bool = True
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

    def coset_classes(self, *, method: str | None = None) -> list[CosetClass]:
        """Return the distinct weight distributions of the 2^k cosets, with how many have each.

        If the work is estimated to pass ``limits``, a ``BudgetError`` is raised.

        INPUT:

        - ``method`` -- by default the quickest, by estimate; or ``"listing"``, ``"orbits"`` or
          ``"dual"``, which starts afresh and so checks the others

        OUTPUT: a list of named tuples ``(count, logical, distribution)``, the class with the
        lightest words first. ``logical`` is the logical word of one coset of the class.

        EXAMPLES::

            >>> qcodes.SteaneCode().coset_classes()[1]
            CosetClass(count=1, logical=(1), distribution=[0, 0, 0, 7, 0, 0, 0, 1])
            >>> [c.count for c in qcodes.ReedMullerTower(1, 2, 6).coset_classes()]
            [1, 651, 18228, 13888]
        """
        if method is not None and method not in cosets.METHODS:
            raise ValueError(
                f"unknown method {method!r}; the methods are {', '.join(cosets.METHODS)}"
            )
        tower, zero = self._tower, ZZ(0)
        classes = []
        for found in cosets.weight_classes(tower, method) if method else self._weight_classes:
            distribution = [zero] * (tower.length + 1)
            for weight, count in found.distribution:
                distribution[weight] = ZZ(count)
            logical = to_vector(found.label, len(tower.logicals))
            classes.append(CosetClass(ZZ(found.size), logical, distribution))
        return classes

    def coset_table(self, *, method: str | None = None) -> Table:
        """Return ``coset_classes`` as a table, with residues, least weights and enumerators.

        The screen shortens a long enumerator, but ``latex``, ``save`` and the other exports do not.

        INPUT:

        - ``method`` -- as for :meth:`coset_classes`

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).coset_table()
            The cosets of the [[31,5]] code
            cosets  logical word  weight mod 8  least weight  weight enumerator
            ------  ------------  ------------  ------------  ----------------------
            1       00000         0             0             1 + 31*x^16
            15      01000         7             7             x^7 + 28*x^15 + 3*x^23
            15      11000         0             8             3*x^8 + 28*x^16 + x^24
            1       10000         7             15            31*x^15 + x^31
        """
        name = f"[[{self.length()},{self.dimension()}]]"
        return table_of_cosets(name, self.coset_classes(method=method), self.coset_divisor())
