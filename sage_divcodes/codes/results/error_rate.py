"""Take an error rate as a number of any kind, or leave it a variable."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from functools import wraps
from typing import TypeAlias, TypeVar, cast

from sage_divcodes.algebra.inputs import RealLike
from sage_divcodes.algebra.sagemath import QQ, ZZ
from sage_divcodes.algebra.types import RingElement

Method = TypeVar("Method", bound=Callable[..., object])
Rate: TypeAlias = RealLike  # a number, or a variable of Sage's
End: TypeAlias = RealLike | tuple[RealLike, ...] | None  # of a plot's range, or the whole range


def at_rate(function: Callable[[RingElement], RingElement], p: Rate | None) -> RingElement:
    """Evaluate exactly and round last, since the terms of these polynomials cancel."""
    from sage.rings.real_mpfr import RR, RealNumber

    if p is None:
        return function
    if isinstance(p, RingElement) and not isinstance(p, numbers.Number):
        return function(p)  # a variable, or an expression
    if isinstance(p, bool) or not isinstance(p, numbers.Real) or not 0 <= float(p) <= 1:
        raise ValueError(f"the error rate p must be a number from 0 to 1, not {p!r}")
    if isinstance(p, numbers.Rational):
        return function(QQ(str(p)))
    rounded: RingElement = p if isinstance(p, RealNumber) else RR(float(p))
    return rounded.parent()(function(rounded.exact_rational()))


def rate_first(method: Method) -> Method:
    """Let the error rate stand before the qubit, as in ``output_error(0.001, qubit=0)``."""

    @wraps(method)
    def call(self: object, *given: object, **named: object) -> object:
        if given and given[0] is not None:
            first, *rest = given
            is_integer = isinstance(first, numbers.Rational) and first in ZZ
            if not is_integer or "qubit" in named:
                return method(self, *rest, p=first, **named)
        return method(self, *given, **named)

    return cast(Method, call)
