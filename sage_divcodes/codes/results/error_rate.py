"""Take an error rate as a number of any kind, or leave it a variable."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from sage_divcodes.algebra.sagemath import QQ, ZZ
from sage_divcodes.algebra.types import RingElement

Method = TypeVar("Method", bound=Callable[..., Any])


def at_rate(function: Callable[[Any], Any], p: Any) -> Any:
    """Evaluate exactly and round last, since the terms of these polynomials cancel."""
    from sage.rings.real_mpfr import RR

    if p is None:
        return function
    if isinstance(p, RingElement) and not isinstance(p, numbers.Number):
        return function(p)  # a variable, or an expression
    real = isinstance(p, numbers.Real) and not isinstance(p, bool)
    if not (real and 0 <= p <= 1):
        raise ValueError(f"the error rate p must be a number from 0 to 1, not {p!r}")
    if isinstance(p, numbers.Rational):
        return function(QQ(str(p)))
    field = p.parent() if hasattr(p, "exact_rational") else RR
    return field(function(field(p if hasattr(p, "parent") else float(p)).exact_rational()))


def rate_first(method: Method) -> Method:
    """Let the error rate stand before the qubit, as in ``output_error(0.001, qubit=0)``."""

    @wraps(method)
    def call(self: Any, *given: Any, **named: Any) -> Any:
        if given and given[0] is not None:
            whole = isinstance(given[0], numbers.Rational) and given[0] in ZZ
            if not whole or "qubit" in named:
                return method(self, *given[1:], p=given[0], **named)
        return method(self, *given, **named)

    return cast(Method, call)
