"""The types of what users may pass, for annotations. ``convert`` reads values of these types.

They are protocols, so that Sage's, NumPy's and SciPy's objects fit them without being imported.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Protocol, SupportsFloat, SupportsIndex, TypeAlias

IntegerLike: TypeAlias = SupportsIndex
RealLike: TypeAlias = SupportsFloat
PathLike: TypeAlias = str | os.PathLike[str]


class HasGeneratorMatrix(Protocol):
    """A linear code of Sage's."""

    def generator_matrix(self) -> object: ...


class HasBasisMatrix(Protocol):
    """A vector space of Sage's."""

    def basis_matrix(self) -> object: ...


class HasRows(Protocol):
    """A matrix of Sage's."""

    def nrows(self) -> SupportsIndex: ...


class HasShape(Protocol):
    """An array of NumPy's, or a sparse matrix of SciPy's."""

    @property
    def shape(self) -> tuple[int, ...]: ...


# A bit string such as "0110", a list of bits, or a vector.
WordLike: TypeAlias = str | Iterable[IntegerLike]
# A list of words, a matrix, or a linear code or vector space, which stands for its basis.
MatrixLike: TypeAlias = (
    Iterable[WordLike] | HasRows | HasShape | HasGeneratorMatrix | HasBasisMatrix
)
# Several qubits, or one.
QubitsLike: TypeAlias = IntegerLike | Iterable[IntegerLike]
# A phase in turns: a rational number, its text such as "1/8", or a gate's name.
PhaseLike: TypeAlias = str | RealLike
