"""Magic-state distillation with a CSS code, under independent Z errors."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage_divcodes.algebra.convert import as_int, to_matrix
from sage_divcodes.algebra.sagemath import QQ, ZZ, Infinity, PolynomialRing
from sage_divcodes.algebra.types import (
    AlgebraicReal,
    Integer,
    PlusInfinity,
    Polynomial,
    RationalFunction,
    RealNumber,
    RingElement,
)
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.classical.weights import coset_weights
from sage_divcodes.codes.results.error_rate import at_rate, rate_first
from sage_divcodes.codes.results.magic import Magic, magic_of
from sage_divcodes.display.cells import number
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import DiagonalGate
from sage_divcodes.runtime.budget import BudgetError, limits

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

REPR_SECONDS = 2


class Distillation(Result):
    """A CSS code as a protocol that turns n noisy T states into fewer, better magic states.

    The protocol encodes ``|+...+>``, spends one input on a T gate for each qubit, applies a
    Clifford correction if the code needs one, and keeps the result when every X-stabilizer
    gives +1. Each input has a Z error with probability p, and all else is perfect.
    :meth:`state` says what comes out. If that is no magic state, the figures describe only how the
    code detects Z errors, and there is no yield and no cost.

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

    _code: Any

    def __init__(self, code: Any) -> None:
        if not code.is_css():
            raise ValueError("distillation under Z errors is defined for CSS codes only")
        if not code.dimension():
            raise ValueError("the code has no logical qubits to distil into")
        self._set(_code=code, _unflagged={})

    @cached_property
    def _magic(self) -> Magic:
        return magic_of(self._code)

    def outputs(self) -> tuple[Integer, ...]:
        """Return the logical qubits that hold the magic state; there are none if T gives none.

        Cliffords take the rest of the logical qubits back to ``|+>``, and they are discarded. So
        the parity gate has one output, however large k is.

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
        return self._magic.gate

    def _output_count(self, what: str) -> int:
        if not self._magic.qubits:
            raise ValueError(f"T on every qubit gives no magic state here, so there is no {what}")
        return len(self._magic.qubits)

    def _logicals(self, qubit: Any) -> Sequence[int]:
        logicals = self._code._tower.logicals
        if qubit is None:
            return logicals
        return [logicals[as_int(qubit, "the logical qubit", 0, len(logicals) - 1)]]

    def _silent(self, logicals: Sequence[int]) -> Polynomial:
        """Return the chance that an error commutes with the stabilizers and these logicals."""
        tower, known = self._code._tower, self.__dict__["_unflagged"]
        rows = (*tower.stabilizers, *logicals)
        if rows not in known:
            counts = coset_weights(rows, tower.length, instead="call leading_term")
            ring = PolynomialRing(QQ, "p")
            known[rows] = ring(counts)(1 - 2 * ring.gen()) / 2 ** len(rows)
        return known[rows]

    def acceptance(self, p: Any = None) -> Polynomial | RingElement:
        """Return the probability that a run is kept.

        INPUT:

        - ``p`` -- the error rate of each input; without it, the result is a polynomial in p

        EXAMPLES::

            >>> qcodes.SteaneCode().distillation().acceptance()
            14*p^4 - 28*p^3 + 21*p^2 - 7*p + 1
        """
        return at_rate(self._silent(()), p)

    @rate_first
    def undetected_error(self, qubit: Any = None, p: Any = None) -> Polynomial | RingElement:
        """Return the probability that a run is kept and has an error.

        INPUT:

        - ``qubit``, ``p`` -- as for :meth:`output_error`

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).distillation().undetected_error().truncate(5)
            -420*p^4 + 35*p^3
        """
        return at_rate(-self._silent(self._logicals(qubit)) + self._silent(()), p)

    @rate_first
    def output_error(self, qubit: Any = None, p: Any = None) -> RationalFunction | RingElement:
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
        error = self.undetected_error(qubit=qubit)
        if p is None:
            return error / self.acceptance()
        return at_rate(lambda x: error(x) / self._kept(x), p)

    def _kept(self, p: Any) -> Any:
        if not (chance := self._silent(())(p)):
            raise ValueError(f"no run is kept at p = {p}")
        return chance

    def output_errors(self, p: Any = None) -> list[RationalFunction | RingElement]:
        """Return the error of each of the :meth:`outputs`, in a run that was kept.

        INPUT:

        - ``p`` -- the error rate of each input; without it, each error is a function of p

        EXAMPLES::

            >>> [e.n(digits=2) for e in qcodes.BravyiHaahCode(2).distillation().output_errors(0.01)]
            [0.00074, 0.00074]
        """
        return [self.output_error(qubit=qubit, p=p) for qubit in self._magic.qubits]

    def inputs_per_output(self, p: Any = None) -> RationalFunction | RingElement:
        """Return the mean number of inputs that each output qubit costs, failed runs included.

        A CCZ state is three outputs, and so costs three times this. Without a magic output this
        raises ``ValueError``.

        INPUT:

        - ``p`` -- the error rate of each input; without it, the result is a function of p

        EXAMPLES::

            >>> D = qcodes.QuadraticFormCode(4).distillation()
            >>> D.inputs_per_output(0), D.inputs_per_output(0.01).n(digits=4)
            (15, 17.44)
        """
        ideal = self._code.length() / self._output_count("cost for one")
        return (
            ideal / self.acceptance() if p is None else at_rate(lambda x: ideal / self._kept(x), p)
        )

    def leading_term(self, qubit: Any = None) -> tuple[Integer, Integer]:
        """Return (c, d) for an output error of c p^d to leading order. It needs no enumerator.

        INPUT:

        - ``qubit`` -- count an error on this logical qubit only; by default, on any of them

        EXAMPLES::

            >>> D = qcodes.QuadraticFormCode(5).distillation()
            >>> D.leading_term(), qcodes.BravyiHaahCode(4).distillation().leading_term(qubit=0)
            ((155, 3), (13, 2))
        """
        code = self._code
        if qubit is not None:
            # With the other logical qubits left out, an error on them alone is harmless.
            tower, rows = code.tower(), to_matrix(self._logicals(qubit), int(code.length()))
            code = tower.from_generators(tower.x_stabilizers(), rows)
        return code.minimum_weight_count("Z"), code.minimum_distance("Z")

    def threshold(self, qubit: Any = None) -> AlgebraicReal:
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

    def yield_exponent(self, outputs: Any = None) -> RealNumber | PlusInfinity:
        r"""Return the exponent $γ$ for which an output of error $ε$ costs $O(\log^γ(1/ε))$ inputs.

        It is $\log(n / m) / \log d_Z$ for m outputs.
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

        count = self._output_count("yield") if outputs is None else as_int(outputs, "outputs", 1)
        d = self._code.minimum_distance("Z")
        return Infinity if d == 1 else RR(self._code.length() / ZZ(count)).log() / RR(d).log()

    def table(self, p: Any = 0.001) -> Table:
        """Return a table of the error and the cost of each output.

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
        cost = number(self.inputs_per_output(p), 3)
        rows = [
            [qubit, "{} p^{}".format(*self.leading_term(qubit)), number(error, 3), cost]
            for qubit, error in zip(self._magic.qubits, self.output_errors(p))
        ]
        kept = f"a run is kept with probability {float(self.acceptance(p)):.3g}."
        note = f"At $p = {float(p):g}$, {kept}"
        columns = ["output", "leading term", "error", "inputs for each"]
        return Table("distillation", repr(self), columns, rows, [note], typeset=True)

    def plot(self, xmin: Any = None, xmax: Any = None, **options: Any) -> Plot:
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

        name = f"[[{self._code.length()}, {self._code.dimension()}]]"
        curves = self.acceptance(), self.undetected_error(), float(self.threshold())
        return distillation_figure(*curves, name, repr(self), (xmin, xmax), options)

    def __repr__(self) -> str:
        n, k = self._code.length(), self._code.dimension()
        head = f"Distillation with the [[{n}, {k}]] CSS code"
        try:
            with limits(seconds=min(limits.seconds, REPR_SECONDS)):
                magic = self._magic
        except BudgetError:
            return f"{head}, for T states; state() says what they give"
        if not magic.qubits:
            return f"{head}: T gives no magic state, so the figures are for error detection alone"
        return f"{head}: {counted(n, 'T state')} give{'s' * (n == 1)} {magic}"
