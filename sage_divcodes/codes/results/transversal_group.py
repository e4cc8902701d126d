"""The group of logical gates that transversal diagonal gates induce."""

from __future__ import annotations

import builtins
import itertools
from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra.convert import as_int, as_random
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.modular import Echelon, elimination_seconds
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.analysis.ansatz import Ansatz
from sage_divcodes.analysis.corrections import on_generators
from sage_divcodes.display.cells import group_cell
from sage_divcodes.display.table import Table
from sage_divcodes.gates.diagonal import (
    DiagonalGate,
    GateLike,
    as_gate,
    brief,
    gate_of,
    polynomial_of,
)
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time, keeping_time

TERM_BYTES = 150  # of one term of a gate


class Generator(NamedTuple):
    """A logical gate that generates one cyclic factor, with its ``place`` in the ansatz."""

    place: int
    order: int
    gate: PhasePolynomial


class TransversalGroup(Result):
    """The logical gates that physical gates of one level, on given blocks, induce.

    Iteration is lazy, and ``target in G`` tests membership.

    EXAMPLES::

        >>> G = qcodes.SteaneCode().transversal_gates(3)
        >>> G
        Group of 4 logical gates from level-3 transversal gates: Z4
        >>> [str(gate) for gate in G], gates.transversal("T", 1) in G
        (['I', 'S[0]', 'Z[0]', 'Sdg[0]'], False)
    """

    _ansatz: Ansatz
    _exponents: builtins.list[int]

    def __init__(self, ansatz: Ansatz) -> None:
        self._set(_ansatz=ansatz, _exponents=ansatz.exponents())

    def order(self) -> Integer:
        """Return the number of logical gates, Paulis included, up to global phase.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).transversal_gates().order()
            128
        """
        return ZZ(2) ** sum(self._exponents)

    def cardinality(self) -> Integer:
        """Return the :meth:`order`, by the name that Sage gives it for every set.

        EXAMPLES::

            >>> qcodes.SteaneCode().transversal_gates().cardinality()
            4
        """
        return self.order()

    def list(self) -> builtins.list[DiagonalGate]:
        """Return all the logical gates. Iterate over the group if there are too many.

        EXAMPLES::

            >>> [str(gate) for gate in qcodes.SteaneCode().transversal_gates().list()]
            ['I', 'S[0]', 'Z[0]', 'Sdg[0]']
        """
        what, instead = "listing the group", "iterate over it"
        check_budget(what, terms=int(self.order()), instead=instead)
        terms = {qubits for g in self._generators for qubits in g.gate.supports()}
        check_budget(what, terms=int(self.order()) * len(terms), instead=instead)
        return [*self]

    def random_element(self, seed: IntegerLike | None = None) -> DiagonalGate:
        """Return a logical gate of the group, each with the same chance.

        INPUT:

        - ``seed`` -- an integer; without it, Sage's ``set_random_seed`` decides

        EXAMPLES::

            >>> G = qcodes.QuadraticFormCode(5).transversal_gates()
            >>> G.random_element(seed=1) in G
            True
        """
        rng = as_random(seed)
        element = PhasePolynomial(len(self._ansatz.tower.logicals))
        for generator in self._generators:
            element += generator.gate.scaled(rng.randrange(generator.order))
        return gate_of(element)

    def physical_order(self) -> Integer:
        """Return the number of physical gates of the ansatz that preserve the code.

        EXAMPLES::

            >>> qcodes.SteaneCode().transversal_gates(1).physical_order()
            16
        """
        return ZZ(2) ** self._ansatz.physical_exponent()

    def invariants(self) -> tuple[Integer, ...]:
        """Return the orders of the cyclic factors, in increasing order as Sage gives them.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).transversal_gates().invariants()
            (2, 2, 2, 2, 8)
        """
        return tuple(ZZ(2) ** exponent for exponent in sorted(self._exponents))

    @cached_property
    @keeping_time("listing the generators")
    def _generators(self) -> builtins.list[Generator]:
        """The generators, in the order of ``invariants``."""
        gates = self._ansatz.logical_generators()
        found = [Generator(i, 2 ** self._exponents[i], gate) for i, gate in enumerate(gates)]
        return sorted(found, key=lambda g: (g.order, g.gate.dyadic_level, g.gate.dyadic.terms))

    def gens(self) -> tuple[DiagonalGate, ...]:
        """Return independent logical gates that generate the group, one for each invariant.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).transversal_gates().gens()
            (Diagonal gate on 1 qubit: T[0],)
        """
        return tuple(gate_of(generator.gate) for generator in self._generators)

    def pairs(self) -> builtins.list[tuple[DiagonalGate, DiagonalGate]]:
        """Return each generator with a physical gate for it; ``realize`` finds lighter ones.

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(5)
            >>> all(Q.logical_action(U) == gate for gate, U in Q.transversal_gates().pairs())
            True
        """
        rows = self._ansatz.physical_generators()
        return [
            (gate_of(g.gate), gate_of(self._ansatz.polynomial(rows[g.place])))
            for g in self._generators
        ]

    def identities(self) -> builtins.list[DiagonalGate]:
        """Return independent generators of the physical gates that induce the identity.

        EXAMPLES::

            >>> [str(U) for U in CSSCode([], ["11"]).transversal_gates(3).identities()]
            ['T[0] Tdg[1]']
        """
        ansatz, size = self._ansatz, len(self._ansatz.keys)
        what, count = "listing the gates that induce the identity", len(ansatz.identities)
        check_budget(what, seconds=elimination_seconds(count, size, size, ansatz.level))
        rows = Echelon(ansatz.identities.copy(), size, ansatz.level, reduced=True).rows
        check_budget(what, memory=TERM_BYTES * int(np.count_nonzero(rows)))
        return [gate_of(ansatz.polynomial(row)) for row in rows]

    def _solve(self, target: GateLike, light: bool) -> PhasePolynomial | None:
        check_time()
        tower = self._ansatz.tower
        logical = polynomial_of(target, len(tower.logicals), "the code has k =")
        return self._ansatz.solve(on_generators(tower, logical), light)

    def __contains__(self, target: GateLike) -> bool:
        return self._solve(target, False) is not None

    def _key(self) -> Hashable:
        return self._ansatz.tower, self._ansatz.level, tuple(self._ansatz.keys)

    @keeping_time("finding a light gate")
    def realize(self, target: GateLike) -> DiagonalGate:
        """Return a physical gate that induces the target, or raise ``ValueError`` if none does.

        It is the same gate on every qubit where one serves. Otherwise a seeded local search
        makes it light, though not always lightest; sparse codes of over 4,096 qubits skip that.

        INPUT:

        - ``target`` -- a diagonal gate on the logical qubits, or a name such as ``"T"`` for that
          gate on each of them

        EXAMPLES::

            >>> G = qcodes.QuadraticFormCode(5).transversal_gates()
            >>> G.realize(gates.parity_rotation(5))
            Diagonal gate on 31 qubits: Tdg on every qubit
            >>> G.realize(gates.transversal("T", 5))
            Traceback (most recent call last):
            ValueError: no gate of level 3 on single qubits induces T on every qubit; ...
        """
        found = self._solve(target, True)
        if found is None:
            ansatz = self._ansatz
            where = "single qubits" if len(ansatz.keys) == ansatz.tower.length else "these blocks"
            wanted = brief(as_gate(target, len(ansatz.tower.logicals)))
            raise ValueError(
                f"no gate of level {ansatz.level} on {where} induces {wanted}; "
                "raise the level, widen the supports, or see diagonal_constraints"
            )
        return gate_of(found)

    def __iter__(self) -> Iterator[DiagonalGate]:
        element = PhasePolynomial(len(self._ansatz.tower.logicals))
        for count in itertools.count(1):
            yield gate_of(element)
            # An odometer: a generator that has come full circle carries to the next.
            for generator in self._generators:
                element += generator.gate
                count, digit = divmod(count, generator.order)
                if digit:
                    break
            else:
                return

    @keeping_time("this table", "pass a smaller limit")
    def table(self, limit: IntegerLike | None = 24) -> Table:
        """Return a table of the generators, those of highest level first, with physical gates.

        INPUT:

        - ``limit`` -- the most generators to list, or ``None`` for all of them

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).transversal_gates().table()
            Group of 8 logical gates from level-3 transversal gates: Z8
            level  order  logical gate  physical gate
            -----  -----  ------------  ------------------
            3      8      T[0]          Tdg on every qubit
        """
        ranked = sorted(self._generators, key=lambda g: (-g.gate.dyadic_level, -g.order))
        shown = ranked if limit is None else ranked[: as_int(limit, "limit", 0)]
        rows = [
            [g.gate.dyadic_level, g.order, gate_of(g.gate), self.realize(gate_of(g.gate))]
            for g in shown
        ]
        rest = len(ranked) - len(shown)
        notes = [f"{counted(rest, 'more generator')}; limit=None shows all."] if rest else []
        columns = ["level", "order", "logical gate", "physical gate"]
        return Table("gates", repr(self), columns, rows, notes, typeset=True)

    def _cell_(self) -> str:
        return group_cell(self._factors(), self)

    def _factors(self) -> builtins.list[tuple[int, int]]:
        return sorted(Counter(2**exponent for exponent in self._exponents).items(), reverse=True)

    def __repr__(self) -> str:
        bits = sum(self._exponents)
        size = counted(2**bits, "logical gate") if bits < 20 else f"2^{bits} logical gates"
        shape = " x ".join(
            f"Z{order}" + f"^{copies}" * (copies > 1) for order, copies in self._factors()
        )
        level = self._ansatz.level
        return f"Group of {size} from level-{level} transversal gates: {shape or 'trivial'}"

    def _latex_(self) -> str:
        factors = (rf"\mathbb{{Z}}_{{{n}}}" + f"^{{{c}}}" * (c > 1) for n, c in self._factors())
        return r" \times ".join(factors) or "1"
