"""What the public value classes share."""

from __future__ import annotations

import functools
import inspect
import operator
from abc import ABCMeta
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import TypeVar

from sage_divcodes import _legacy
from sage_divcodes.algebra.sagemath import QQ
from sage_divcodes.algebra.types import Rational

R = TypeVar("R", bound="Result")


class Signed(ABCMeta):
    """Makes ``CSSCode?`` show the constructor's arguments, which Sage seeks in ``__call__``."""

    def __getattribute__(cls, name: str) -> object:
        if name != "__call__" or any(name in vars(base) for base in cls.__mro__):
            return super().__getattribute__(name)
        call = functools.partial(cls)
        arguments = inspect.getfullargspec(super().__getattribute__("__init__"))
        shown = arguments._replace(args=arguments.args[1:], annotations={})
        vars(call)["_sage_argspec_"] = lambda: shown
        return call


class Immutable(metaclass=Signed):
    """An object that refuses assignment, and compares and hashes by ``_key``."""

    def _set(self, **fields: object) -> None:
        self.__dict__.update(fields)

    def _key(self) -> Hashable:
        return id(self)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Immutable):
            return NotImplemented
        return self is other or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class Result(Immutable):
    """An answer that pickles as the call that made it, so that its insides are free to change."""

    _call: tuple[Callable[..., object], tuple[object, ...]]

    def _made_by(self: R, owner: object, method: str, *arguments: object, **options: object) -> R:
        """Note that this is ``owner.method(*arguments, **options)``, and return it."""
        self._set(_call=(operator.methodcaller(method, *arguments, **options), (owner,)))
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return self._call

    def __setstate__(self, state: dict[str, object]) -> None:
        self._set(**vars(_legacy.remade(type(self).__name__, state)))


def rational(value: Fraction) -> Rational:
    """Return a fraction as a Sage rational."""
    return QQ(value.numerator) / value.denominator


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as ``1 qubit`` or ``5 qubits``."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
