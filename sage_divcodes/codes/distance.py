"""Distances: exact, or as bounds that are called bounds."""

from __future__ import annotations

import contextlib
import math
import time
from functools import cached_property
from typing import Any

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, to_vector
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, Vector
from sage_divcodes.analysis import distance
from sage_divcodes.analysis.distance import BinaryProblem, PauliProblem, Problem, Solver
from sage_divcodes.analysis.distance.mixed import Mixtures, is_own_dual
from sage_divcodes.analysis.distance.planning import GRACE
from sage_divcodes.analysis.distance.solver import check_listing
from sage_divcodes.analysis.stabilizers import present
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.codes.results.distance_bounds import DistanceBounds
from sage_divcodes.runtime.budget import BudgetError, duration, limits, positive_number
from sage_divcodes.runtime.spread import spread_over

INSTEAD = "call distance_bounds(kind, time_limit=...)"
MOST_MIXED = 10**5  # lightest logicals of one type, for mixing them one by one


def as_method(method: Any) -> str | None:
    """Return the name of a distance method, or ``None`` to choose by cost."""
    if method is not None and method not in tuple(distance.METHODS):
        raise ValueError(
            f"unknown method {method!r}; the methods are {', '.join(distance.METHODS)}"
        )
    return method


def _distinct(solvers: dict[str, Solver]) -> list[Solver]:
    return list(dict.fromkeys(solvers.values()))


class Distances(CodeBase):
    """The lightest logical operators. What one call learns is kept for the next."""

    @cached_property
    def _solvers(self) -> dict[str, Solver]:
        return {}

    def _kinds(self, kind: Any) -> list[str]:
        if kind is not None and kind not in ("X", "Z", "x", "z"):
            raise ValueError(f"kind must be 'X', 'Z' or None, not {kind!r}")
        return [kind.upper()] if kind else ["Z", "X"] if self.is_css() else ["Pauli"]

    def _problem(self, kind: str) -> Problem:
        if not self._tower.logicals:
            raise ValueError("the code has no logical qubits, so it has no distance")
        if kind == "Pauli":
            return PauliProblem.of(self._presentation)
        if kind == "Z" or self.is_css():
            return BinaryProblem.of(self._tower, kind)
        swapped = [Pauli(g.z, g.x) for g in self._presentation.generators]
        return BinaryProblem.of(present(swapped, self._tower.length).tower, "Z")

    def _check_setup(self, kind: Any, seconds: float, limit: str) -> None:
        """Refuse if the elimination that comes before any bound does not fit in the time."""
        tower = self._tower
        if self._kinds(kind) != ["X"] and "z_logicals" not in vars(tower):
            needed = 1e-11 * len(tower.generators) ** 2 * tower.length
            if needed > seconds + GRACE and not tower.is_sparse:
                raise BudgetError(
                    f"finding the logical operators needs an estimated {duration(needed)}, "
                    f"past the limit of {seconds:g} s; raise {limit}"
                )

    def _solving(self, kind: Any, method: Any) -> dict[str, Solver]:
        # A named method starts afresh, so that it can be checked against the others.
        kept = self._solvers if as_method(method) is None else {}
        for name in self._kinds(kind):
            if name not in kept:
                twin = kept.get("X" if name == "Z" else "Z") if self.is_css() else None
                shared = twin and is_own_dual(self._tower)
                kept[name] = twin if twin and shared else Solver(self._problem(name))
        return {name: kept[name] for name in self._kinds(kind)}

    def _known_distance(self) -> int | None:
        if not self._solvers or not self._solvers.keys() >= set(self._kinds(None)):
            return None
        lower, upper = distance.bounds([self._solvers[name] for name in self._kinds(None)])
        return lower if lower == upper else None

    def _solve(self, kind: Any, method: Any) -> tuple[int, dict[str, Solver]]:
        self._check_setup(kind, limits.seconds, "limits.seconds")
        solvers = self._solving(kind, method)
        what = f"the {kind.upper()} distance" if kind else "the distance"
        return distance.solve(_distinct(solvers), what, INSTEAD, method), solvers

    def minimum_distance(
        self, kind: str | None = None, *, method: str | None = None, client: Any = None
    ) -> Integer:
        """Return the exact least weight of a logical operator.

        If the proof is estimated to pass ``limits``, raise a ``BudgetError`` that gives the
        bounds found and the estimate.

        INPUT:

        - ``kind`` -- ``"X"`` or ``"Z"`` for operators of that type alone, or ``None`` for all
        - ``method`` -- by default the quickest, by estimate; or ``"meet-in-the-middle"``,
          ``"macwilliams"``, ``"brouwer-zimmermann"``, ``"clusters"`` or ``"trellis"``, which
          starts afresh and so checks the others
        - ``client`` -- a Dask client or the address of a scheduler, to share out a long proof

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(4)
            >>> Q.minimum_distance("X"), Q.minimum_distance("Z"), Q.minimum_distance()
            (7, 3, 3)
            >>> Q
            [[15, 1, 3]] CSS code
        """
        with spread_over(client):
            return ZZ(self._solve(kind, method)[0])

    def _bounds(self, solvers: dict[str, Solver]) -> DistanceBounds:
        kind, best = min(solvers.items(), key=lambda item: item[1].upper)
        if isinstance(best.problem, PauliProblem):
            witness = best.problem.pauli(best.witness).text(self._tower.length)
        else:
            witness = to_vector(best.witness, self._tower.length)
        lower = distance.bounds(_distinct(solvers))[0]
        return DistanceBounds(ZZ(lower), ZZ(best.upper), witness, kind)

    def distance_bounds(
        self,
        kind: str | None = None,
        time_limit: Any = 5,
        *,
        target: Any = None,
        method: str | None = None,
        seed: Any = 0,
        client: Any = None,
    ) -> DistanceBounds:
        """Return a proved lower bound and a witnessed upper bound on the distance.

        More time never gives weaker bounds, and another call goes on from where this one stopped.

        INPUT:

        - ``kind``, ``method``, ``client`` -- as for :meth:`minimum_distance`
        - ``time_limit`` -- the seconds after which to stop, if the bounds have not met
        - ``target`` -- a weight; give most of the time to the witness, and stop once it is that
          light
        - ``seed`` -- the seed of the random search for a witness

        OUTPUT: a ``DistanceBounds``, with the fields ``lower``, ``upper``, ``witness`` and ``kind``

        EXAMPLES::

            >>> bounds = qcodes.FiveQubitCode().distance_bounds(time_limit=1)
            >>> bounds.lower, bounds.upper, 5 - bounds.witness.count("I")
            (3, 3, 3)
            >>> qcodes.QuadraticResidueCode(103).distance_bounds(time_limit=60, target=19).upper
            19
        """
        seconds = positive_number(time_limit, "time_limit")
        seed, deadline = as_int(seed, "the seed"), time.monotonic() + seconds
        target = 0 if target is None else as_int(target, "the target", 1)
        self._check_setup(kind, seconds, "time_limit")
        solvers = self._solving(kind, method)
        with spread_over(client):
            distance.narrow(_distinct(solvers), math.inf, deadline, method, seed, target=target)
            lower = distance.bounds(_distinct(solvers))[0]
            for solver in _distinct(solvers):
                lightest = min(s.upper for s in solvers.values())
                if solver.distance == lower and lightest > max(lower, target):
                    solver.find_witness(math.inf, deadline, seed)
        return self._bounds(solvers)

    def minimum_weight_logical(
        self, kind: str | None = None, *, method: str | None = None, client: Any = None
    ) -> Vector | str:
        """Return a logical operator of least weight.

        INPUT:

        - ``kind``, ``method``, ``client`` -- as for :meth:`minimum_distance`

        OUTPUT: a vector over GF(2) if a ``kind`` is given, and otherwise a Pauli string

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).minimum_weight_logical("X").hamming_weight()
            7
        """
        with spread_over(client):
            weight, solvers = self._solve(kind, method)
            min(solvers.values(), key=lambda s: (s.distance != weight, s.upper)).insist_on_witness()
        found = self._bounds(solvers)
        if kind or found.kind == "Pauli":
            return found.witness
        return "".join(found.kind if bit else "I" for bit in found.witness)

    def _lightest(self, kind: Any, method: Any) -> Solver | Mixtures:
        """Return what counts and lists the lightest logicals."""
        weight, solvers = self._solve(kind, method)
        if len(solvers) == 1:
            return _distinct(solvers)[0]
        # Operators that mix X and Z count too, so the two types do not simply add.
        with contextlib.suppress(BudgetError):
            for solver in solvers.values():
                distance.solve([solver], "the other distance", INSTEAD, method, weight + 1)
            tight = [s for s in _distinct(solvers) if s.distance == weight]
            if all(s.count(method) <= MOST_MIXED for s in tight):
                words = {s: s.words(method) for s in tight}
                return Mixtures(self._tower, *(words.get(solvers[name], []) for name in "XZ"))
        solver = Solver(self._problem("Pauli"))
        solver.know(weight)
        return solver

    def minimum_weight_count(
        self, kind: str | None = None, *, method: str | None = None, client: Any = None
    ) -> Integer:
        """Return the number of logical operators of least weight, up to phase.

        Operators that differ by a stabilizer are counted separately.

        INPUT:

        - ``kind``, ``method``, ``client`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).minimum_weight_count("Z")
            35
            >>> qcodes.FiveQubitCode().minimum_weight_count()
            30
        """
        with spread_over(client):
            found = self._lightest(kind, method)
            return ZZ(found.count if isinstance(found, Mixtures) else found.count(method))

    def minimum_weight_logicals(
        self, kind: str | None = None, *, method: str | None = None, client: Any = None
    ) -> list[Vector] | list[str]:
        """Return all the logical operators of least weight, up to phase.

        More than ``limits.terms`` of them are refused.

        INPUT:

        - ``kind``, ``method``, ``client`` -- as for :meth:`minimum_distance`; the method
          ``"macwilliams"`` can count but not list

        OUTPUT: vectors over GF(2) in the order of their supports if a ``kind`` is given, and
        otherwise Pauli strings in alphabetical order

        EXAMPLES::

            >>> [v.support() for v in qcodes.SteaneCode().minimum_weight_logicals("Z")]
            [[0, 1, 2], [0, 3, 4], [0, 5, 6], [1, 3, 5], [1, 4, 6], [2, 3, 6], [2, 4, 5]]
            >>> StabilizerCode(["XX"]).minimum_weight_logicals()
            ['IX', 'XI']
        """
        if as_method(method) == "macwilliams":
            raise ValueError("the method 'macwilliams' counts logicals, but cannot list them")
        n = self._tower.length
        with spread_over(client):
            found = self._lightest(kind, method)
            if isinstance(found, Mixtures):
                check_listing(found.count, n)
                return sorted(pauli.text(n) for pauli in found.paulis())
            words = found.words(method)
        if isinstance(found.problem, PauliProblem):
            return sorted(found.problem.pauli(word).text(n) for word in words)
        return [to_vector(word, n) for word in sorted(words, key=gf2.support)]
