"""Read exact phases, in turns."""

from __future__ import annotations

import cmath
import math
import numbers
import re
from fractions import Fraction
from typing import Any

import numpy as np

from sage_divcodes.runtime.notices import warn

DOUBLE_BITS = 53
SIMPLE_DENOMINATOR = 1024
PLAIN_DENOMINATOR = 128
FINEST_FLOAT = 2**30
LARGEST_FLOAT = 2**12
MOST_TURNS = 8  # a phase of more turns than this, such as 22.5, was meant in degrees
_NUMBER = r"\d+(?:/\d+|\.\d+)?"
_PI_MULTIPLE = re.compile(
    rf"(?P<sign>[+-]?)(?:\(?(?P<before>{_NUMBER})\)?\*?)?(?:(?:np|numpy|math)\.|\\)?(?:[Pp][Ii]|π)"
    rf"(?:\*(?P<after>{_NUMBER}))?(?:/(?P<divisor>\d+))?"
)
_DEGREES = re.compile(rf"([+-]?{_NUMBER})(?:°|deg|degrees)")
_FRACTION = re.compile(r"[+-]?\d+(?:/\d+|\.\d+)?")


def _precision(value: object) -> int:
    """Return how many bits a floating-point number of Python, NumPy or Sage carries."""
    if isinstance(value, np.floating):
        return int(np.finfo(type(value)).nmant) + 1
    return int(value.prec()) if hasattr(value, "prec") else DOUBLE_BITS


def _from_float(value: float, bits: int = DOUBLE_BITS) -> Fraction:
    if math.isfinite(value) and abs(value) < LARGEST_FLOAT:
        exact = Fraction(value)
        # Every float is dyadic. A short one that fills its bits is a rounding of something else.
        unrounded = bits >= DOUBLE_BITS or 2 * exact.numerator.bit_length() <= bits
        if exact.denominator <= FINEST_FLOAT and unrounded:
            return exact
        simple = exact.limit_denominator(SIMPLE_DENOMINATOR)
        # 0.333 and 0.785 are roundings of something else, though they are fractions too.
        plain = simple.denominator <= PLAIN_DENOMINATOR or abs(simple.numerator) == 1
        if plain and bits >= DOUBLE_BITS and math.isclose(simple, value, rel_tol=1e-13):
            return simple
    raise ValueError(
        f"the float {value!r} is not plainly a simple fraction; give the phase exactly, "
        "in turns (T is 1/8), as a rational, a string such as '1/8', or a multiple of pi"
    )


def _from_decimal(text: str) -> Fraction:
    """Read a decimal as the float is read, but keep one that is exactly dyadic, however fine."""
    exact = Fraction(text)
    return exact if exact.denominator.bit_count() == 1 else _from_float(float(text))


def _from_text(text: str) -> Fraction:
    body = "".join(text.split())
    try:
        if match := _PI_MULTIPLE.fullmatch(body):
            multiple = _from_text(match["before"] or "1") * _from_text(match["after"] or "1")
            return multiple / (2 * int(match["sign"] + (match["divisor"] or "1")))
        if match := _DEGREES.fullmatch(body):
            return Fraction(match[1]) / 360
        if _FRACTION.fullmatch(body):
            return _from_decimal(body) if "." in body else Fraction(body)
    except ZeroDivisionError:
        raise ValueError(f"the phase {text!r} divides by zero") from None
    raise ValueError(f"cannot read the phase {text!r}; write turns as 1/8, or radians as pi/4")


def _from_expression(value: Any) -> Fraction:
    if value.is_numeric():
        return as_turns(value.pyobject())
    turns = (value / (2 * value.parent().pi())).expand()
    if turns.is_numeric():
        return as_turns(turns.pyobject())
    hint = "; for free angles use gates.symbolic" if value.variables() else ""
    raise ValueError(f"the angle {value} is not a rational multiple of pi{hint}")


def as_turns(value: object) -> Fraction:
    """Return a phase in turns: numbers are turns already, and multiples of pi are radians."""
    if isinstance(value, Fraction):  # whose parts may be NumPy integers
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str):
        return _from_text(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return Fraction(int(value))
    if isinstance(value, numbers.Rational) and callable(value.numerator):
        exact: Any = value  # Sage has methods where Python has properties
        return Fraction(int(exact.numerator()), int(exact.denominator()))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return _from_float(float(value), _precision(value))
    if hasattr(value, "pyobject"):
        return _from_expression(value)
    raise TypeError(
        f"a phase must be a rational number of turns or a multiple of pi, not {value!r}"
    )


def is_in_radians(value: object) -> bool:
    """Return whether a phase is written as an angle, with pi or in degrees, and not in turns."""
    return bool(re.search(r"(?i)pi|π|°|deg", str(value)))


def as_gate_phase(value: object) -> Fraction:
    """Return the phase that a user gives a gate, and warn if it seems not to be meant in turns."""
    turns = as_turns(value)
    is_whole = turns != 0 and turns.denominator == 1
    if (is_whole or abs(turns) > MOST_TURNS) and not is_in_radians(value):
        warn(
            "a phase is counted in turns, so a whole number gives the identity; write the 7th "
            "power of T as 'T^7' or 7/8, and an angle as 'pi/4' or '45deg'"
        )
    return turns


def root_of_unity_turns(value: Any, what: str) -> Fraction:
    """Return t for the root of unity exp(2 pi i t), given exactly or as a complex float."""
    try:
        number = complex(value)
    except (TypeError, ValueError):
        raise TypeError(f"{what} must be a complex number, not {value!r}") from None
    if cmath.isfinite(number):
        turns = Fraction(cmath.phase(number) / math.tau).limit_denominator(SIMPLE_DENOMINATOR)
        if abs(number - cmath.rect(1, math.tau * turns)) < 1e-12:
            exact = hasattr(value, "minpoly") and value.parent().is_exact()
            if not exact or value**turns.denominator == 1:
                return turns
    raise ValueError(
        f"{what} is {value}, not a root of unity of order at most {SIMPLE_DENOMINATOR}; "
        "DiagonalGate.from_phases takes phases in turns"
    )
