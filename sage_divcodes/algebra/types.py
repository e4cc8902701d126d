"""The names of Sage's types, for annotations.

Those that the light install lacks, or that are slow to load, are imported for type checkers only.
"""

from typing import TYPE_CHECKING

import sage_divcodes.algebra.sagemath  # noqa: F401  (starts Sage)

# isort: split
from sage.rings.infinity import PlusInfinity
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.structure.element import Matrix, RingElement, Vector
from sage.structure.parent import Parent as Ring

if TYPE_CHECKING:
    from sage.coding.linear_code import AbstractLinearCode as LinearCode
    from sage.groups.perm_gps.permgroup import PermutationGroup_generic as PermutationGroup
    from sage.modules.free_module import FreeModule_generic as FreeModule
    from sage.rings.fraction_field_element import FractionFieldElement as RationalFunction
    from sage.rings.number_field.number_field_element import NumberFieldElement
    from sage.rings.qqbar import AlgebraicReal
    from sage.rings.real_mpfr import RealNumber
else:
    LinearCode, PermutationGroup, RationalFunction, NumberFieldElement = (
        type(name, (), {"__module__": "sage"})
        for name in ("LinearCode", "PermutationGroup", "RationalFunction", "NumberFieldElement")
    )
    AlgebraicReal, FreeModule, RealNumber = (
        type(name, (), {"__module__": "sage"})
        for name in ("AlgebraicReal", "FreeModule", "RealNumber")
    )

__all__ = [
    "AlgebraicReal",
    "FreeModule",
    "Integer",
    "LinearCode",
    "MPolynomial",
    "Matrix",
    "NumberFieldElement",
    "PermutationGroup",
    "PlusInfinity",
    "Polynomial",
    "Rational",
    "RationalFunction",
    "RealNumber",
    "Ring",
    "RingElement",
    "Vector",
]
