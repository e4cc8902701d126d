"""The limits past which work is refused before it starts."""

from __future__ import annotations

import math
import numbers
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import SupportsFloat

MAX_LENGTH = 65536


class BudgetError(ValueError, RuntimeError):
    """The work was estimated to pass ``limits`` and was not started, or it ran out of time.

    The message names the limit to raise, and a cheaper call where there is one.

    EXAMPLES::

        >>> with limits(terms=4):
        ...     gates.transversal("T", 3).phases()
        Traceback (most recent call last):
        sage_divcodes.runtime.budget.BudgetError: the table of phases needs 8 terms, ...
    """


_FIELDS = ("memory", "progress", "seconds", "terms", "threads")


class Limits:
    """The budget of one call, and how it runs. The one instance is ``limits``.

    - ``seconds`` -- the longest estimated running time; 120
    - ``memory`` -- the most estimated bytes; 4 GiB
    - ``terms`` -- the most terms in a gate, or entries in an exact table; 2^21
    - ``threads`` -- threads for the compiled kernels; one for each core
    - ``progress`` -- ``True``, ``False``, or ``None`` for bars in terminals and notebooks only

    Assign to a field to change it for the whole process, or call the object to change it in a
    ``with`` block. A block belongs to the thread or ``asyncio`` task that opened it, and to the
    threads that this package starts from it. An assignment inside a block ends with the block.

    EXAMPLES::

        >>> with limits(seconds=3600):
        ...     limits.seconds
        3600.0
        >>> limits.seconds
        120.0
    """

    __slots__ = ("_block", "_shared")
    _block: ContextVar[dict[str, object] | None]
    _shared: dict[str, object]
    seconds: float
    memory: float
    terms: float
    threads: int
    progress: bool | None

    def __init__(self) -> None:
        object.__setattr__(self, "_block", ContextVar("limits", default=None))
        object.__setattr__(self, "_shared", {})
        affinity = getattr(os, "sched_getaffinity", None)
        self.seconds, self.memory, self.terms, self.progress = 120, 2**32, 2**21, None
        self.threads = len(affinity(0)) if affinity else os.cpu_count() or 1

    def __getattr__(self, name: str) -> object:
        if name not in _FIELDS:
            raise _unknown(name)
        return (self._block.get() or {}).get(name, self._shared[name])

    def __setattr__(self, name: str, value: object) -> None:
        value, block = _checked(name, value), self._block.get()
        if block is None:
            self._shared[name] = value
        else:  # a new dict, since the tasks started from this block share the old one
            self._block.set(block | {name: value})

    def __dir__(self) -> list[str]:
        return list(_FIELDS)

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        return None, {name: getattr(self, name) for name in _FIELDS}

    def __setstate__(self, state: tuple[None, dict[str, object]]) -> None:
        Limits.__init__(self)
        self._shared.update(state[1])

    @contextmanager
    def __call__(self, **changes: SupportsFloat | None) -> Iterator[Limits]:
        outer = self._block.get()
        self._block.set((outer or {}) | {name: _checked(name, v) for name, v in changes.items()})
        try:
            yield self
        finally:
            self._block.set(outer)

    def __repr__(self) -> str:
        return (
            f"Limits: {self.seconds:g} s, {self.memory / 2**30:g} GiB, "
            f"{self.terms:.0f} terms, {self.threads} threads"
        )


def _unknown(name: str) -> AttributeError:
    return AttributeError(f"no limit {name!r}; there are {', '.join(_FIELDS)}")


def _checked(name: str, value: object) -> object:
    if name not in _FIELDS:
        raise _unknown(name)
    if name == "threads":
        if not isinstance(value, numbers.Integral) or int(value) < 1:
            raise ValueError(f"limits.threads must be a positive integer, not {value!r}")
        return int(value)
    if name == "progress":
        if value not in (None, True, False):
            raise ValueError(f"limits.progress must be True, False or None, not {value!r}")
        return value
    number = positive_number(value, f"limits.{name}")
    if name == "terms" and not (number == math.inf or number.is_integer()):
        raise ValueError(f"limits.terms must be a whole number, not {value!r}")
    return number


def positive_number(value: object, what: str) -> float:
    """Return ``value`` as a float, or say that ``what`` must be positive."""
    try:
        number = float(value) if isinstance(value, SupportsFloat) else math.nan
    except (TypeError, ValueError):
        number = math.nan
    if not number > 0:
        raise ValueError(f"{what} must be a positive number, not {value!r}")
    return number


limits = Limits()


def capped(count: float) -> float:
    """Return a count as a float for use in an estimate, however large it is."""
    return float(min(count, 1e200))


def duration(seconds: float) -> str:
    """Return an estimated time in its natural unit."""
    if seconds >= 1e15:
        return "30 million years or more"
    for unit, size in (("years", 31557600), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 3 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def check_budget(
    what: str, *, seconds: float = 0, memory: float = 0, terms: int = 0, instead: str = ""
) -> None:
    """Raise ``BudgetError`` if an estimate passes its limit; ``instead`` names another call."""
    if terms and terms > limits.terms:
        size = f"{terms:,}" if terms < 2**40 else f"about 2^{terms.bit_length() - 1}"
        need, field = f"{size} terms, past the limit of {limits.terms:,.0f}", "terms"
    elif seconds and seconds > limits.seconds:
        need = f"an estimated {duration(capped(seconds))}, past the limit of {limits.seconds:g} s"
        field = "seconds"
    elif memory and memory > limits.memory:
        need = f"an estimated {capped(memory) / 2**30:.3g} GiB, past the limit of "
        need, field = need + f"{limits.memory / 2**30:.3g} GiB", "memory"
    else:
        return
    raise BudgetError(f"{what} needs {need}; {_advice(instead, field)}")


def _advice(instead: str, field: str) -> str:
    return f"{instead}, or raise limits.{field}" if instead else f"raise limits.{field}"


class Deadline:
    """The end of ``limits.seconds``, for work whose steps are too uneven to estimate.

    ``what`` names the work, and ``instead`` a cheaper call, as for ``check_budget``.
    """

    def __init__(self, what: str, instead: str = "") -> None:
        self._what, self._instead = what, instead
        self._seconds = limits.seconds
        self.at = time.monotonic() + self._seconds  # on the monotonic clock

    def passed(self) -> bool:
        """Return whether the time is up."""
        return time.monotonic() > self.at

    def error(self) -> BudgetError:
        """Return the error that says so."""
        advice = _advice(self._instead, "seconds")
        return BudgetError(f"{self._what} took longer than {self._seconds:g} s; {advice}")

    def check(self) -> None:
        """Raise ``BudgetError`` if the time is up."""
        if self.passed():
            raise self.error()


def check_length(length: int) -> None:
    """Refuse a code or gate longer than the stated limit."""
    if length > MAX_LENGTH:
        size = f"{length:,}" if length < 2**64 else f"about 2^{length.bit_length()}"
        raise ValueError(f"length {size} is past the limit of {MAX_LENGTH:,}")
