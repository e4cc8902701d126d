"""Distances: exact, or as bounds that are called bounds."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import overload

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, to_vector
from sage_divcodes.algebra.inputs import IntegerLike, RealLike
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer, Vector
from sage_divcodes.analysis.distance import METHODS
from sage_divcodes.analysis.distance.code_search import INSTEAD, CodeSearch
from sage_divcodes.analysis.stabilizers import Presentation, present
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.codes.base import CodeBase
from sage_divcodes.codes.results.distance_bounds import DistanceBounds
from sage_divcodes.runtime.budget import BudgetError, duration, limits, positive_number
from sage_divcodes.runtime.spread import ClientLike, spread_over
from sage_divcodes.runtime.tasks import GRACE, OutOfTime, keeping_time, stopping_at

LOGICALS_SECONDS = 1e-11  # to find the Z logicals, for each pair of dense rows and each qubit
FORM_SHARE = 1 / 4  # of a ``time_limit``, the most that goes to looking for a CSS form


def as_method(method: object) -> str | None:
    """Return the name of a distance method, or ``None`` to choose by cost."""
    if method is None or (isinstance(method, str) and method in METHODS):
        return method
    raise ValueError(f"unknown method {method!r}; the methods are {', '.join(METHODS)}")


def as_kind(kind: object) -> str | None:
    """Return ``"X"``, ``"Z"``, or ``None`` for operators of every type."""
    if kind is None:
        return None
    if isinstance(kind, str) and kind.upper() in ("X", "Z"):
        return kind.upper()
    raise ValueError(f"kind must be 'X', 'Z' or None, not {kind!r}")


def _name(kind: str | None) -> str:
    return f"the {kind.upper()} distance" if kind else "the distance"


class Distances(CodeBase):
    """The lightest logical operators. What one call learns is kept for the next."""

    @cached_property
    def _searches(self) -> dict[str | None, CodeSearch]:
        """The search for all operators, and in a code that is not CSS those for one type."""
        return {}

    @cached_property
    def _is_css(self) -> bool:
        return self.is_css()

    def _searched(self, kind: str | None) -> tuple[Tower | Presentation, str | None]:
        """Return a code, and a kind of its logicals, that have the supports of ours of a kind."""
        if not self._tower.logicals:
            raise ValueError("the code has no logical qubits, so it has no distance" + self._hint)
        if self._is_css or kind == "Z":
            return self._tower, kind
        return (self._presentation, None) if kind is None else (self._exchanged, "Z")

    @cached_property
    def _exchanged(self) -> Tower:
        """The tower of this code after H on every qubit."""
        swapped = [Pauli(g.z, g.x) for g in self._presentation.generators]
        return present(swapped, self._tower.length).tower

    def _search(self, kind: object, method: object = None) -> tuple[CodeSearch, str | None]:
        """Return the search for a kind, and the kind to ask it for."""
        kind, method = as_kind(kind), as_method(method)
        code, asked = self._searched(kind)
        if method:  # it starts afresh, so that it can be checked against the others
            return CodeSearch(code, method), asked
        key = None if self._is_css else kind
        if key not in self._searches:
            self._searches[key] = CodeSearch(code)
        return self._searches[key], asked

    def _check_setup(self, kind: str | None, seconds: float, limit: str) -> None:
        """Refuse if the elimination that comes before any bound does not fit in the time."""
        tower = self._tower
        if as_kind(kind) != "X" and "z_logicals" not in vars(tower):
            needed = LOGICALS_SECONDS * len(tower.generators) ** 2 * tower.length
            if needed > seconds + GRACE and not tower.is_sparse:
                raise BudgetError(
                    f"finding the logical operators needs an estimated {duration(needed)}, "
                    f"past the limit of {seconds:g} s; raise {limit}"
                )

    @contextmanager
    def _proving(self, kind: str | None, client: ClientLike | None) -> Iterator[None]:
        """Hold the work of one exact answer to ``limits``, and share it with any cluster."""
        self._check_setup(kind, limits.seconds, "limits.seconds")
        with spread_over(client), keeping_time(f"the search for {_name(kind)}", INSTEAD):
            yield

    def _known_distance(self) -> int | None:
        if None not in self._searches:
            return None
        lower, upper = self._searches[None].interval(None)
        return lower if lower == upper else None

    def _shown(self, operator: Pauli, kind: str | None) -> Vector | str:
        """Return an operator of one type as a vector, and any other as a Pauli string."""
        n = self._tower.length
        return to_vector(operator.x | operator.z, n) if kind else operator.text(n)

    def _bounds(
        self, search: CodeSearch, asked: str | None, kind: str | None
    ) -> DistanceBounds | None:
        """Return the bounds so far, or ``None`` if their search has not begun."""
        if (found := search.witnessed(asked)) is None:
            return None
        kind = as_kind(kind) or (found.type_name if self._is_css else None)
        weight = (found.operator.x | found.operator.z).bit_count()
        witness = self._shown(found.operator, kind)
        return DistanceBounds(ZZ(found.lower), ZZ(weight), witness, kind or "Pauli")

    def minimum_distance(
        self,
        kind: str | None = None,
        *,
        method: str | None = None,
        client: ClientLike | None = None,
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
        search, asked = self._search(kind, method)
        if client is None and (weight := search.known_quickly(asked)):
            return ZZ(weight)
        with self._proving(kind, client):
            return ZZ(search.distance(asked, _name(kind)))

    def distance_bounds(
        self,
        kind: str | None = None,
        time_limit: RealLike = 5,
        *,
        target: IntegerLike | None = None,
        method: str | None = None,
        seed: IntegerLike = 0,
        client: ClientLike | None = None,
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
        search, asked = self._search(kind, method)
        with suppress(OutOfTime), spread_over(client), stopping_at(deadline + GRACE):
            search.narrow(asked, FORM_SHARE * seconds, deadline, seed, target)
        if found := self._bounds(search, asked, kind):
            return found
        raise BudgetError(f"setting up the search took longer than {seconds:g} s; raise time_limit")

    @overload
    def minimum_weight_logical(
        self, kind: str, *, method: str | None = None, client: ClientLike | None = None
    ) -> Vector: ...

    @overload
    def minimum_weight_logical(
        self, kind: None = None, *, method: str | None = None, client: ClientLike | None = None
    ) -> str: ...

    def minimum_weight_logical(
        self,
        kind: str | None = None,
        *,
        method: str | None = None,
        client: ClientLike | None = None,
    ) -> Vector | str:
        """Return a logical operator of least weight.

        INPUT:

        - ``kind``, ``method``, ``client`` -- as for :meth:`minimum_distance`

        OUTPUT: a vector over GF(2) if a ``kind`` is given, and otherwise a Pauli string

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).minimum_weight_logical("X").hamming_weight()
            7
        """
        search, asked = self._search(kind, method)
        with self._proving(kind, client):
            return self._shown(search.witness(asked, _name(kind)), kind)

    def minimum_weight_count(
        self,
        kind: str | None = None,
        *,
        method: str | None = None,
        client: ClientLike | None = None,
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
        search, asked = self._search(kind, method)
        with self._proving(kind, client):
            return ZZ(search.count(asked, _name(kind)))

    def minimum_weight_logicals(
        self,
        kind: str | None = None,
        *,
        method: str | None = None,
        client: ClientLike | None = None,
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
        search, asked = self._search(kind, method)
        with self._proving(kind, client):
            operators, n = search.operators(asked, _name(kind)), self._tower.length
        if not kind:
            return sorted(operator.text(n) for operator in operators)
        words = sorted((operator.x | operator.z for operator in operators), key=gf2.support)
        return [to_vector(word, n) for word in words]
