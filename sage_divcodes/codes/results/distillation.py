"""Magic-state distillation with a CSS code, under independent Z errors."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, to_matrix
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.sagemath import QQ, ZZ, Infinity, PolynomialRing
from sage_divcodes.algebra.types import (
    AlgebraicReal,
    Integer,
    Matrix,
    PlusInfinity,
    Polynomial,
    RationalFunction,
    RealNumber,
    RingElement,
)
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical.weights import coset_weights
from sage_divcodes.codes.results.error_rate import End, Rate, at_rate, rate_first
from sage_divcodes.codes.results.magic import Magic, input_name, magic_gate, magic_of, noisy_qubits
from sage_divcodes.display.cells import number
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import DiagonalGate, brief, gate_of
from sage_divcodes.gates.gathering import term_level
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import BudgetError, limits
from sage_divcodes.runtime.tasks import check_time, keeping_time

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

GLANCE_SECONDS = 2  # the budget of work that only words a message
LONGEST_GLANCED = 4096  # qubits; on more, the gate systems of several levels take seconds together


class DistillingCode(Hashable, Protocol):
    """What a protocol asks of its code."""

    @property
    def _tower(self) -> Tower: ...

    def is_css(self) -> bool: ...

    def tower(self) -> DistillingCode: ...

    def from_generators(self, stabilizers: Matrix, logicals: Matrix, /) -> DistillingCode: ...

    def minimum_distance(self, kind: str, /) -> Integer: ...

    def minimum_weight_count(self, kind: str, /) -> Integer: ...


def _distilled(tower: Tower, gate: PhasePolynomial) -> Magic:
    """Return the states of the highest level that a gate gives.

    A T state beside a √T state is left out: T gates are then perfect and free, so it would share
    the cost of the inputs without needing any.
    """
    magic = magic_of(tower, gate)
    terms = [
        ([magic.qubits[i] for i in key], phase) for key, phase in magic.gate.dyadic.fractions()
    ]
    level = magic.gate.dyadic_level
    highest = {key[0] for key, phase in terms if term_level(tuple(key), phase) == level}
    kept = sorted(qubit for state in magic.states() if highest & set(state) for qubit in state)
    if len(kept) == len(magic.qubits):
        return magic
    place = {qubit: index for index, qubit in enumerate(kept)}
    own = [(tuple(place[q] for q in key), phase) for key, phase in terms if key[0] in place]
    return Magic(tuple(kept), PhasePolynomial.of(len(kept), own))


class Distillation(Result):
    """A CSS code as a protocol that turns noisy states into fewer, better magic states.

    The protocol encodes ``|+...+>``, applies a phase to each qubit, applies a Clifford correction
    if the code needs one, and keeps the result when every X-stabilizer gives +1. Each phase of the
    gate's top level spends one input, which has a Z error with probability p. All else is perfect.
    :meth:`state` says what comes out. If that is no magic state, the figures describe only how the
    code detects Z errors, there is no yield and no cost, and :meth:`magic_gate` may do better.

    A method that takes ``p`` returns an exact function of p when it is left out, an exact number
    for a rational p, and a real number for a float. Get the object from ``Q.distillation()``.

    EXAMPLES::

        >>> D = qcodes.QuadraticFormCode(4).distillation()
        >>> D
        Distillation with the [[15, 1]] CSS code: 15 T states give 1 T state
        >>> D.output_error(0.001).n(digits=3)
        3.51e-8
        >>> qcodes.SteaneCode().distillation()
        Distillation with the [[7, 1]] CSS code: T gives no magic state, so the figures are for
        error detection alone
    """

    _code: DistillingCode
    _gate: PhasePolynomial
    _inputs: list[int]
    _silent_chances: dict[tuple[int, ...], Polynomial]

    def __init__(self, code: DistillingCode, gate: PhasePolynomial) -> None:
        if not code.is_css():
            raise ValueError("distillation under Z errors is defined for CSS codes only")
        if not code._tower.logicals:
            raise ValueError("the code has no logical qubits to distil into")
        self._set(_code=code, _gate=gate, _inputs=noisy_qubits(gate), _silent_chances={})

    def _key(self) -> Hashable:
        return self._code, self._gate

    @cached_property
    def _magic(self) -> Magic:
        return _distilled(self._code._tower, self._gate)

    @cached_property
    def _magic_gate(self) -> PhasePolynomial | None:
        return self._gate if self._magic.qubits else magic_gate(self._code._tower)

    def magic_gate(self) -> DiagonalGate | None:
        """Return a gate with which this code gives a magic state, or ``None`` if none is found.

        That is the protocol's own gate if it serves. Otherwise every uniform rotation is tried,
        with a Clifford correction, and then every phase on each qubit up to level 4, without one.

        EXAMPLES::

            >>> Q = qcodes.ReedMullerTower(0, 1, 4)
            >>> Q.distillation(Q.distillation().magic_gate())
            Distillation with the [[16, 4]] CSS code: 16 √T states give 1 CCCZ state
        """
        return None if self._magic_gate is None else gate_of(self._magic_gate)

    def _advice(self) -> str:
        """Return a clause on another gate that gives a magic state, if one is found quickly."""
        unsought = "magic_gate() looks for a gate that gives one"
        if self._gate.length > LONGEST_GLANCED:
            return unsought
        try:
            with limits(seconds=min(limits.seconds, GLANCE_SECONDS)):
                other = self._magic_gate
                if other is None:
                    return ""
                magic = _distilled(self._code._tower, other)
        except BudgetError:
            return unsought
        return f"{brief(gate_of(other), 40)} gives {magic}, and magic_gate() returns that gate"

    def _gate_name(self) -> str:
        level = self._gate.dyadic_level
        uniform = PhasePolynomial.uniform(self._gate.length, Fraction(1, 2**level))
        return input_name(level) if self._gate == uniform else "this gate"

    def outputs(self) -> tuple[Integer, ...]:
        """Return the logical qubits that hold the magic state; there may be none.

        Cliffords take the rest of the logical qubits back to ``|+>``, and they are discarded. So
        the parity gate has one output, however large k is. Where the states have several levels,
        only those of the highest are outputs, since gates of a lower level are free.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).distillation().outputs()
            (0,)
        """
        return tuple(map(ZZ, self._magic.qubits))

    def state(self) -> DiagonalGate | None:
        """Return the gate that makes the output from ``|+...+>``, or ``None`` if it is not magic.

        The gate acts on the :meth:`outputs`, numbered from 0, and its Clifford part is left out.

        EXAMPLES::

            >>> qcodes.ReedMullerTower(0, 1, 3).distillation().state()
            Diagonal gate on 3 qubits: CCZ[0,1,2]
        """
        return gate_of(self._magic.gate) if self._magic.qubits else None

    def _require_magic(self, what: str) -> Magic:
        if self._magic.qubits:
            return self._magic
        name = self._gate_name()
        subject = name if name == "this gate" else f"{name} on every qubit"
        message = f"{subject} gives no magic state here, so there is no {what}"
        raise ValueError("; ".join(filter(None, [message, self._advice()])))

    def _logicals(self, qubit: Rate | IntegerLike | None) -> Sequence[int]:
        logicals = self._code._tower.logicals
        if qubit is None:
            return logicals
        return [logicals[as_int(qubit, "the logical qubit", 0, len(logicals) - 1)]]

    def _on_inputs(self, logicals: Sequence[int]) -> Tower:
        """Return the stabilizers and these logicals, on the qubits that can have an error."""
        tower = self._code._tower
        if len(self._inputs) == tower.length:
            return Tower(tower.length, tower.stabilizers, tuple(logicals))
        checks = gf2.independent(gf2.select_columns(tower.stabilizers, tower.length, self._inputs))
        flips = gf2.independent(gf2.select_columns(logicals, tower.length, self._inputs), checks)
        return Tower(len(self._inputs), tuple(checks), tuple(flips))

    def _silent(self, logicals: Sequence[int]) -> Polynomial:
        """Return the chance that an error commutes with the stabilizers and these logicals."""
        check_time()
        rows = self._on_inputs(logicals).generators
        if rows not in self._silent_chances:
            counts = coset_weights(rows, len(self._inputs), instead="call leading_term")
            ring = PolynomialRing(QQ, "p")
            self._silent_chances[rows] = ring(counts)(1 - 2 * ring.gen()) / 2 ** len(rows)
        return self._silent_chances[rows]

    def acceptance(self, p: Rate | None = None) -> Polynomial | RingElement:
        """Return the probability that a run is kept.

        INPUT:

        - ``p`` -- the error rate of each input; without it, the result is a polynomial in p

        EXAMPLES::

            >>> qcodes.SteaneCode().distillation().acceptance()
            14*p^4 - 28*p^3 + 21*p^2 - 7*p + 1
        """
        return at_rate(self._silent(()), p)

    @rate_first
    def undetected_error(
        self, qubit: Rate | IntegerLike | None = None, p: Rate | None = None
    ) -> Polynomial | RingElement:
        """Return the probability that a run is kept and has an error.

        INPUT:

        - ``qubit``, ``p`` -- as for :meth:`output_error`

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).distillation().undetected_error().truncate(5)
            -420*p^4 + 35*p^3
        """
        return at_rate(-self._silent(self._logicals(qubit)) + self._silent(()), p)

    @rate_first
    def output_error(
        self, qubit: Rate | IntegerLike | None = None, p: Rate | None = None
    ) -> RationalFunction | RingElement:
        """Return the probability that a run which was kept has an error.

        INPUT:

        - ``qubit`` -- count an error on this logical qubit only; by default, on any of them
        - ``p`` -- the error rate of each input, such as ``0.001`` or ``1/1000``; it may also come
          first, unless it is an integer, which there means a qubit

        OUTPUT: a number, or without a rate a rational function of p

        EXAMPLES::

            >>> D = qcodes.BravyiHaahCode(4).distillation()
            >>> D.output_error(0.001).n(digits=3), D.output_error(0.001, qubit=0).n(digits=3)
            (0.0000222, 0.0000131)
        """
        return self._error_if_kept(self._logicals(qubit), p)

    def _error_if_kept(
        self, logicals: Sequence[int], p: Rate | None
    ) -> RationalFunction | RingElement:
        error = self._silent(()) - self._silent(logicals)
        if p is None:
            return error / self.acceptance()
        return at_rate(lambda rate: error(rate) / self._kept(rate), p)

    def _kept(self, p: RingElement) -> RingElement:
        if not (chance := self._silent(())(p)):
            raise ValueError(f"no run is kept at p = {p}")
        return chance

    @keeping_time("these errors", "call output_error for one qubit")
    def output_errors(self, p: Rate | None = None) -> list[RationalFunction | RingElement]:
        """Return the error of each of the :meth:`outputs`, in a run that was kept.

        INPUT:

        - ``p`` -- the error rate of each input; without it, each error is a function of p

        EXAMPLES::

            >>> [e.n(digits=2) for e in qcodes.BravyiHaahCode(2).distillation().output_errors(0.01)]
            [0.00074, 0.00074]
        """
        return [self.output_error(qubit=qubit, p=p) for qubit in self._magic.qubits]

    def inputs_per_output(self, p: Rate | None = None) -> RationalFunction | RingElement:
        """Return the mean number of inputs that each output qubit costs, failed runs included.

        A CCZ state is three outputs; :meth:`inputs_per_state` gives its whole cost. Without a
        magic output this raises ``ValueError``.

        INPUT:

        - ``p`` -- the error rate of each input; without it, the result is a function of p

        EXAMPLES::

            >>> D = qcodes.QuadraticFormCode(4).distillation()
            >>> D.inputs_per_output(0), D.inputs_per_output(0.01).n(digits=4)
            (15, 17.44)
        """
        return self._inputs_for_each(len(self._require_magic("cost for one").qubits), p)

    def inputs_per_state(self, p: Rate | None = None) -> RationalFunction | RingElement:
        """Return the mean number of inputs that each magic state costs, failed runs included.

        Outputs that the terms of :meth:`state` join count as one state, as the three of a CCZ do.

        INPUT:

        - ``p`` -- the error rate of each input; without it, the result is a function of p

        EXAMPLES::

            >>> qcodes.ReedMullerTower(0, 1, 3).distillation().inputs_per_state(0.001).n(digits=3)
            8.06
        """
        return self._inputs_for_each(len(self._require_magic("cost for one").states()), p)

    def _inputs_for_each(self, count: int, p: Rate | None) -> RationalFunction | RingElement:
        ideal = QQ(len(self._inputs)) / count
        if p is None:
            return ideal / self.acceptance()
        return at_rate(lambda rate: ideal / self._kept(rate), p)

    def _exposed(self, logicals: Sequence[int]) -> DistillingCode | None:
        """Return a code whose Z logicals are the undetected errors on these, if there are any."""
        tower = self._on_inputs(logicals)
        if tower.generators == self._code._tower.generators:
            return self._code  # which may know its distance already
        if not tower.logicals:
            return None
        parts = (to_matrix(rows, tower.length) for rows in (tower.stabilizers, tower.logicals))
        return self._code.tower().from_generators(*parts)

    def _leading_term(self, logicals: Sequence[int]) -> tuple[Integer, Integer | PlusInfinity]:
        code = self._exposed(logicals)
        if code is None:
            return ZZ(0), Infinity
        return code.minimum_weight_count("Z"), code.minimum_distance("Z")

    def leading_term(
        self, qubit: IntegerLike | None = None
    ) -> tuple[Integer, Integer | PlusInfinity]:
        """Return (c, d) for an output error of c p^d to leading order. It needs no enumerator.

        INPUT:

        - ``qubit`` -- count an error on this logical qubit only; by default, on any of them

        EXAMPLES::

            >>> D = qcodes.QuadraticFormCode(5).distillation()
            >>> D.leading_term(), qcodes.BravyiHaahCode(4).distillation().leading_term(qubit=0)
            ((155, 3), (13, 2))
        """
        return self._leading_term(self._logicals(qubit))

    def threshold(self, qubit: IntegerLike | None = None) -> AlgebraicReal:
        """Return the algebraic number up to which the output error stays below p; at most 1/2.

        INPUT:

        - ``qubit`` -- count an error on this logical qubit only; by default, on any of them

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).distillation().threshold().n(digits=4)
            0.1415
        """
        from sage.rings.qqbar import AA
        from sage.rings.real_mpfi import RIF

        error = self.undetected_error(qubit=qubit)
        gain = error.parent().gen() * self.acceptance() - error
        if not gain or gain[gain.valuation()] < 0:
            return AA(0)
        gain = gain.shift(-gain.valuation())
        gain //= gain.gcd(gain.derivative())
        from sage.rings.polynomial.real_roots import real_roots

        half = QQ(1) / 2
        roots = real_roots(gain, bounds=(QQ(0), half), retval="algebraic_real")
        return min([AA(half), *(root for root, _ in roots if 0 < RIF(root) < 1)])

    def yield_exponent(self, outputs: IntegerLike | None = None) -> RealNumber | PlusInfinity:
        r"""Return the exponent $γ$ for which an output of error $ε$ costs $O(\log^γ(1/ε))$ inputs.

        It is $\log(n / m) / \log d$ for n inputs, m outputs, and an output error of order $p^d$.
        Without a magic output there is no yield, and this raises ``ValueError``.

        INPUT:

        - ``outputs`` -- by default the number of :meth:`outputs`; give it for a protocol that
          distils some other state with this code

        EXAMPLES::

            >>> protocols = [qcodes.QuadraticFormCode(m).distillation() for m in (4, 5)]
            >>> [D.yield_exponent().n(digits=4) for D in protocols]
            [2.465, 3.126]
            >>> qcodes.SteaneCode().distillation().yield_exponent()
            Traceback (most recent call last):
            ValueError: T on every qubit gives no magic state here, so there is no yield
        """
        from sage.rings.real_mpfr import RR

        if outputs is None:
            count = len(self._require_magic("yield").qubits)
        else:
            count = as_int(outputs, "outputs", 1, len(self._code._tower.logicals))
        code = self._exposed(self._logicals(None))
        if code is None:
            return RR(0)
        distance = code.minimum_distance("Z")
        if distance == 1:
            return Infinity
        return RR(QQ(len(self._inputs)) / count).log() / RR(distance).log()

    @keeping_time("this table", "call output_error for one qubit")
    def table(self, p: RealLike = 0.001) -> Table:
        """Return a table of the error and the cost of each magic state, named by its outputs.

        INPUT:

        - ``p`` -- the error rate of each input

        EXAMPLES::

            >>> qcodes.BravyiHaahCode(2).distillation().table(0.01)
            Distillation with the [[14, 2]] CSS code: 14 T states give 2 T states
            output  leading term  error     inputs for each
            ------  ------------  --------  ---------------
            0       7 p^2         0.000743  8.05
            1       7 p^2         0.000743  8.05
            At p = 0.01, a run is kept with probability 0.869.
        """
        if p is None:
            raise TypeError("a table needs a number for p; output_error() gives a function of p")
        magic = self._require_magic("cost for one")
        cost = number(self.inputs_per_state(p), 3)
        rows = []
        for qubits in magic.states():
            logicals = [self._code._tower.logicals[qubit] for qubit in qubits]
            count, weight = self._leading_term(logicals)
            rows.append(
                [
                    qubits[0] if len(qubits) == 1 else ", ".join(map(str, qubits)),
                    f"{count} p^{weight}" if count else "0",
                    number(self._error_if_kept(logicals, p), 3),
                    cost,
                ]
            )
        kept = f"a run is kept with probability {float(self.acceptance(p)):.3g}."
        note = f"At $p = {float(p):g}$, {kept}"
        columns = ["output", "leading term", "error", "inputs for each"]
        return Table("distillation", repr(self), columns, rows, [note], typeset=True)

    def plot(self, xmin: End = None, xmax: End = None, **options: object) -> Plot:
        """Return a figure of the output error and the acceptance against p.

        Add the figures of several protocols to compare them.

        INPUT:

        - ``xmin``, ``xmax`` -- the range of p, by default from 0.001 to 0.5; or one pair
        - ``options`` -- those of :class:`~sage_divcodes.display.figures.Plot`

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).distillation().plot(1e-5, 0.1, legend_label="15 to 1")
            Figure with 2 axes
        """
        from sage_divcodes.codes.results.plots import distillation_figure

        curves = self.acceptance(), self.undetected_error(), float(self.threshold())
        return distillation_figure(*curves, self._parameters(), repr(self), (xmin, xmax), options)

    def _parameters(self) -> str:
        return f"[[{self._code._tower.length}, {len(self._code._tower.logicals)}]]"

    def __repr__(self) -> str:
        head = f"Distillation with the {self._parameters()} CSS code"
        noun, count = f"{input_name(self._gate.dyadic_level)} state", len(self._inputs)
        try:
            with limits(seconds=min(limits.seconds, GLANCE_SECONDS)):
                magic = self._magic
        except BudgetError:
            return f"{head}, for {noun}s; state() says what they give"
        if magic.qubits:
            return f"{head}: {counted(count, noun)} {'gives' if count == 1 else 'give'} {magic}"
        verdict = "gives no magic state, so the figures are for error detection alone"
        return "; ".join(filter(None, [f"{head}: {self._gate_name()} {verdict}", self._advice()]))
