"""``verified_state``, and the settings that every fault-tolerant design takes."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TypeVar

from sage_divcodes.algebra.convert import as_int
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.values import Result
from sage_divcodes.codes.base import presentation_of, tower_of
from sage_divcodes.codes.classes import StabilizerCode, as_code
from sage_divcodes.factories.verified.states import (
    VerificationSettings,
    check_search,
    logical_state,
)
from sage_divcodes.factories.verified.verified_circuit import VerifiedCircuit, as_order
from sage_divcodes.optimize.light import has_distance
from sage_divcodes.runtime.tasks import keeping_time

R = TypeVar("R", bound=Result)
STATES = {"0": False, "zero": False, "+": True, "plus": True}


def as_settings(order: IntegerLike, effort: IntegerLike, seed: IntegerLike) -> VerificationSettings:
    """Check the options of a design."""
    return VerificationSettings(
        as_order(order), as_int(effort, "the effort", 1), as_int(seed, "the seed")
    )


def made_by(
    result: R, function: Callable[..., R], settings: VerificationSettings, *arguments: object
) -> R:
    """Note the call that a result is to be pickled as, and return the result."""
    result._set(_call=(functools.partial(function, **settings._asdict()), arguments))
    return result


def code_name(code: StabilizerCode) -> str:
    """Name a code, in a way that does not depend on whether its distance has been computed."""
    return (
        f"[[{code.length()}, {code.dimension()}]] {'CSS' if code.is_css() else 'stabilizer'} code"
    )


def require_distance(code: StabilizerCode, what: str, order: int) -> None:
    """Refuse a code that does not correct ``order`` errors."""
    if not code.dimension():
        raise ValueError(f"{what} has no logical qubits")
    needed = 2 * order + 1
    if has_distance(tower_of(code), needed) if code.is_css() else code.minimum_distance() >= needed:
        return
    raise ValueError(
        f"{what} has distance {code.minimum_distance()}, which is too small: withstanding "
        f"{('one fault', 'two faults')[order - 1]} needs distance {needed}"
    )


def verified_state(
    code: StabilizerCode,
    state: str | IntegerLike = "0",
    *,
    order: IntegerLike = 1,
    effort: IntegerLike = 1,
    seed: IntegerLike = 0,
) -> VerifiedCircuit:
    """Return a fault-tolerant circuit that prepares logical zero or plus of any stabilizer code.

    An encoder is followed by a few measured stabilizers, with flags where they are needed. Each
    single fault is then discarded, or leaves an error of weight 1. On a CSS code that means at
    most one X error and one Z error.

    INPUT:

    - ``code`` -- a code of distance 3 or more
    - ``state`` -- ``"0"`` or ``"+"``, for that state on every logical qubit
    - ``order`` -- the number of faults to withstand, 1 or 2; for 2 the distance must be 5 or more
    - ``effort`` -- a multiple of the number of encoders that the search tries
    - ``seed`` -- the seed of the search

    EXAMPLES::

        >>> V = verified_state(qcodes.SteaneCode(), "0")
        >>> V.length(), V.two_qubit_gates(), V.faults().unrepaired
        (8, 11, 0)
    """
    code, settings = as_code(code, "the code"), as_settings(order, effort, seed)
    if (plus := STATES.get(str(state).strip("|>⟩").lower())) is None:
        raise ValueError(f"the state must be '0' or '+', not {state!r}")
    check_search([presentation_of(code)], settings)
    letter = "+" if plus else "0"
    with keeping_time("designing this verified state"):
        require_distance(code, "the code", settings.order)
        if not (found := logical_state(presentation_of(code), plus, settings)):
            raise ValueError(
                "found no checks that verify this state; try more effort, or another seed"
            )
        name = f"Logical |{letter}> of the {code_name(code)}"
        circuit = VerifiedCircuit(*found, name)._proved(settings.order)
    return made_by(circuit, verified_state, settings, code, letter)
