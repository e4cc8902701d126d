"""The two channels: of an exact gate, and of a uniform rotation by a free angle."""

from __future__ import annotations

import functools
from collections.abc import Hashable, Sized
from typing import TYPE_CHECKING, cast

import numpy as np

from sage_divcodes.algebra.sagemath import QQ, PolynomialRing
from sage_divcodes.algebra.types import Polynomial, RingElement
from sage_divcodes.analysis import coefficients
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.results.channel import (
    FIELD_CALL_SECONDS,
    LARGEST_FIELD,
    Channel,
    StateLike,
    SyndromeDecoder,
    product_seconds,
)
from sage_divcodes.codes.results.error_rate import End
from sage_divcodes.gates.diagonal import GateLike, brief, gate_of
from sage_divcodes.gates.polynomial import PhasePolynomial

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

LAURENT_TERM_SECONDS = 1e-6  # in a product of two amplitudes, for each qubit


@functools.lru_cache(maxsize=LARGEST_FIELD)
def _algebraic_root(order: int, power: int) -> RingElement:
    """Return a root of unity as an algebraic number, which Sage is slow to make."""
    from sage.rings.qqbar import QQbar

    return QQbar.zeta(order) if power == 1 else _algebraic_root(order, 1) ** power


class GateChannel(Channel):
    """The channel of a ``DiagonalGate``, exact in a cyclotomic field.

    The gate is applied, the X-stabilizers are measured, and a Z error corrects the syndrome. A
    syndrome has a bit for each row of ``Q.tower().x_stabilizers()``.

    Probabilities and fidelities are rationals, or else exact real algebraic numbers.

    EXAMPLES::

        >>> qcodes.SteaneCode().logical_channel(gates.transversal("T", 7))
        Logical channel of T on every qubit
    """

    _gate: PhasePolynomial
    _powers: dict[int, RingElement]

    def __init__(
        self, tower: Tower, gate: PhasePolynomial, decoder: SyndromeDecoder | None
    ) -> None:
        from sage.rings.number_field.number_field import CyclotomicField

        if gate.modulus > LARGEST_FIELD:
            raise ValueError(
                f"the phases have the denominator {gate.modulus}, past the limit of "
                f"{LARGEST_FIELD} for cyclotomic fields; for a uniform gate use rotation_channel"
            )
        field = CyclotomicField(gate.modulus if gate.modulus > 2 else 4)
        self._set(_tower=tower, _gate=gate, _decoder=decoder, _ring=field, _powers={})
        self._set(_product_seconds=product_seconds(int(field.degree())))

    def _power(self, exponent: int) -> RingElement:
        if exponent not in self._powers:
            self._powers[exponent] = self._root() ** exponent
        return self._powers[exponent]

    def _root(self) -> RingElement:
        """Return the root of unity of order lcm(2, modulus), which the field always holds."""
        order = self._gate.modulus
        if order <= 2:
            return self._ring(-1)
        return -(self._ring.gen() ** ((order + 1) // 2)) if order % 2 else self._ring.gen()

    def _key(self) -> Hashable:
        return super()._key(), self._gate

    def _conjugate(self, value: RingElement) -> RingElement:
        return value.conjugate()

    def _real(self, value: RingElement) -> RingElement:
        from sage.misc.misc_c import balanced_sum
        from sage.rings.number_field.number_field import CyclotomicField, NumberField_cyclotomic
        from sage.rings.qqbar import AA

        # A cyclotomic field is not ordered by size, even on its real elements.
        if value in QQ:
            return QQ(value)
        if not isinstance(value.parent(), NumberField_cyclotomic):
            return AA(value)
        # AA(value) would first prove the value real, which takes minutes in a large field.
        order = value.parent().gen().multiplicative_order()
        terms = enumerate(CyclotomicField(order)(value).list())
        return balanced_sum([c * _algebraic_root(order, j) for j, c in terms if c]).real()

    def _exponents(self) -> np.ndarray:
        return coefficients.gate_exponents(self._tower, self._gate) * (1 + self._gate.modulus % 2)

    def _single(self, tower: Tower, character: int) -> RingElement:
        return self._element(coefficients.gate_sum(tower, self._gate, character))

    def __repr__(self) -> str:
        return f"Logical channel of {brief(gate_of(self._gate))}"


class RotationChannel(Channel):
    """The channel of diag(1, z) on every qubit, z = exp(iθ).

    Its methods are those of :class:`GateChannel`, for every angle at once. Amplitudes are Laurent
    polynomials in z. Probabilities and the fidelity are polynomials in c = cos θ.

    EXAMPLES::

        >>> channel = qcodes.SteaneCode().rotation_channel()
        >>> channel.probability()
        7/4*c^4 - 7/4*c^2 + 1
    """

    def __init__(self, tower: Tower, decoder: SyndromeDecoder | None) -> None:
        from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

        self._set(_tower=tower, _decoder=decoder, _ring=LaurentPolynomialRing(QQ, "z"))
        self._set(_product_seconds=FIELD_CALL_SECONDS + LAURENT_TERM_SECONDS * tower.length)

    def _power(self, exponent: int) -> RingElement:
        return self._ring.gen() ** exponent

    def _conjugate(self, value: RingElement) -> RingElement:
        return value.parent()({-e: c for e, c in value.dict().items()}) if value else value

    def _real(self, value: RingElement) -> RingElement:
        c = PolynomialRing(value.base_ring(), "c").gen()
        # z^j + z^-j is twice the Chebyshev polynomial of degree j.
        total, before, now = value[0] + 0 * c, 1 + 0 * c, c
        for degree in range(1, max(value.dict(), default=0) + 1):
            total += 2 * value[degree] * now
            before, now = now, 2 * c * now - before
        return total

    def _exponents(self) -> np.ndarray:
        return coefficients.weight_exponents(self._tower)

    def _single(self, tower: Tower, character: int) -> RingElement:
        return self._element(coefficients.weight_sum(tower, character))

    def fidelity(self, target: GateLike | None = None) -> Polynomial:
        """Return the entanglement fidelity of the channel to the identity, a polynomial in c.

        INPUT:

        - ``target`` -- must be left out, since a free angle aims at no gate

        EXAMPLES::

            >>> qcodes.ObliviousCode().rotation_channel().fidelity()
            1
        """
        if target is not None:
            raise ValueError("a free angle has no target; fix the angle and use logical_channel")
        return super().fidelity()

    def plot(
        self, state: StateLike | End = None, xmin: End = None, xmax: End = None, **options: object
    ) -> Plot:
        """Return a figure of the trivial syndrome's probability and the fidelity, against θ.

        Add the figures of several codes to compare them.

        INPUT:

        - ``state`` -- the logical state, as for :meth:`probability`; it can be left out before a
          range, as in ``plot(0, pi/2)``. A pair of exact numbers, such as ``(0, 1)``, is a state.
        - ``xmin``, ``xmax`` -- the range of θ in radians, by default from 0 to π
        - ``options`` -- those of :class:`~sage_divcodes.display.figures.Plot`

        EXAMPLES::

            >>> qcodes.SteaneCode().rotation_channel().plot(0, 0.5)
            Figure with 1 axes
        """
        from sage_divcodes.codes.results.plots import rotation_figure

        if xmax is None and xmin is not None and not isinstance(state, Sized | None):
            state, xmin, xmax = None, cast(End, state), xmin
        try:
            populations = self._populations(cast(StateLike, state))
        except (TypeError, ValueError):
            # A pair of exact numbers is a state, but one such as (0, pi/2) can only be a range.
            if not (isinstance(state, tuple) and len(state) in (2, 3) and xmin is xmax is None):
                raise
            populations, xmin = self._populations(None), state
        curves = {
            "trivial syndrome": self._probability(0, populations),
            "fidelity after correction": self._fidelity(None),
        }
        name = f"[[{self._tower.length}, {len(self._tower.logicals)}]]"
        if isinstance(state, tuple) and not isinstance(xmin, tuple):
            options = {"title": f"For the logical state {state}"} | options  # not a range
        return rotation_figure(curves, name, (xmin, xmax), options)

    def __repr__(self) -> str:
        return "Logical channel of diag(1, z) on every qubit"
