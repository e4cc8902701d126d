"""The lightest logicals of a whole code, with all that has been learned of them so far.

1. A short code goes to one call of a kernel, which settles most distances.
2. A longer one is split into its connected parts. A lightest logical lies inside one of them.
3. A part that one-qubit gates turn into a CSS code is searched in that form.
4. What is left goes to solvers, one for each part and each type of operator.

A *kind* is ``"X"`` or ``"Z"`` for operators of that type, or ``None`` for all. A code is given as a
tower if it is CSS, and otherwise as a presentation, of which only the kind ``None`` may be asked.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.distance import small_codes, solver
from sage_divcodes.analysis.distance.mixed import Mixtures, is_own_dual
from sage_divcodes.analysis.distance.problem import BinaryProblem, PauliProblem
from sage_divcodes.analysis.distance.solver import Solver
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.summands import summands
from sage_divcodes.analysis.symmetry.graphs import moved
from sage_divcodes.analysis.symmetry.layered import Layered
from sage_divcodes.analysis.symmetry.stored import css_form
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.runtime.budget import BudgetError
from sage_divcodes.runtime.tasks import check_time

INSTEAD = "call distance_bounds(kind, time_limit=...)"
LONGEST_AS_GIVEN = 32  # qubits; a solver ends sooner than a search for parts or a CSS form
SPLITTING_SECONDS = 0.1  # the most to spend on finding parts that dense rows hide
MOST_MIXED = 10**5  # lightest logicals of one type, for mixing them one by one


class Interval(NamedTuple):
    """Bounds on a distance. They meet when it is known, with or without a witness."""

    lower: int = 1
    upper: float = math.inf


class PartLogical(NamedTuple):
    """A logical of one part, in the basis that the part was given in."""

    weight: float
    operator: Pauli
    type_name: str


class Witnessed(NamedTuple):
    """A lower bound, a logical, and the type of the search that found it."""

    lower: int
    operator: Pauli
    type_name: str


def _least(intervals: Iterable[Interval]) -> Interval:
    lowers, uppers = zip(*intervals)
    return Interval(min(lowers), min(uppers))


def _distinct(solvers: Iterable[Solver]) -> list[Solver]:
    return list(dict.fromkeys(solvers))


class PartSearch:
    """One code that is searched as a whole: its solvers by type, and its ``exact`` distances."""

    def __init__(self, code: Tower | Presentation) -> None:
        self.code = code
        self.tower = code if isinstance(code, Tower) else code.tower
        self.solvers: dict[str, Solver] = {}
        self.exact: dict[str | None, int | None] = {}  # by the kernel; None where it gave up
        self._from_form: Layered | None = None
        self._before_form: Solver | None = None  # whose bounds still hold in the CSS form

    def types(self, kind: str | None) -> tuple[str, ...]:
        """Return the types of operator that must be searched for a kind."""
        if isinstance(self.code, Presentation):
            return ("Pauli",)
        return (kind,) if kind else ("Z", "X")

    def seek_css_form(self, seconds: float) -> None:
        """Go over to a CSS form, if an estimated ``seconds`` find one."""
        if isinstance(self.code, Presentation) and (form := css_form(self.code, seconds)):
            self.code = self.tower = form.tower
            self._before_form = self.solvers.get("Pauli")
            self._from_form, self.solvers = form.basis.inverse(), {}
            self.exact = {kind: weight for kind, weight in self.exact.items() if weight}

    def quickly(self, kind: str | None) -> int | None:
        """Return the distance if the kernel for short codes can find it."""
        if kind not in self.exact:
            if isinstance(self.code, Presentation):
                found = small_codes.pauli_distance(self.code)
            elif kind:
                found = small_codes.tower_distance(self.code, kind, self.code.length)
            else:
                z_distance = self.quickly("Z")
                found = z_distance and small_codes.tower_distance(self.code, "X", z_distance)
            self.exact[kind] = found
        return self.exact[kind]

    def interval(self, kind: str | None) -> Interval:
        """Return what is known of a distance."""
        if weight := self.exact.get(kind):
            return Interval(weight, weight)
        found = []
        for name in self.types(kind):
            if weight := self.exact.get(name):
                found.append(Interval(weight, weight))
            elif known := self.solvers.get(name):
                found.append(Interval(known.lower, known.distance or known.upper))
            else:
                found.append(Interval())
        least = _least(found)
        if earlier := self._before_form:
            return Interval(max(least.lower, earlier.lower), min(least.upper, earlier.upper))
        return least

    def lightest_found(self, kind: str | None) -> PartLogical | None:
        """Return the lightest logical so far, or ``None`` if the search has not begun."""
        begun = {name: self.solvers[name] for name in self.types(kind) if name in self.solvers}
        if len(begun) < len(self.types(kind)) and not self._before_form:
            return None
        found = []
        for name, each in begun.items():
            (operator,) = self.restored([each.problem.operator(each.witness, name)])
            found.append(PartLogical(each.upper, operator, name))
        if earlier := self._before_form:
            operator = earlier.problem.operator(earlier.witness, "Pauli")
            found.append(PartLogical(earlier.upper, operator, "Pauli"))
        return min(found, key=lambda each: each.weight)

    def solving(self, kind: str | None) -> list[Solver]:
        """Return the solvers of a kind. One serves for X and Z if their logicals are the same."""
        for name in self.types(kind):
            if name in self.solvers:
                continue
            check_time()
            if isinstance(self.code, Presentation):
                self.solvers[name] = Solver(PauliProblem.of(self.code))
            elif self.solvers and is_own_dual(self.code):
                (self.solvers[name],) = self.solvers.values()
            else:
                self.solvers[name] = Solver(BinaryProblem.of(self.code, name))
        return _distinct(self.solvers[name] for name in self.types(kind))

    def restored(self, operators: Iterable[Pauli]) -> list[Pauli]:
        """Return operators of the code that is searched, in the basis that it was given in."""
        if self._from_form is None:
            return list(operators)
        n = self.tower.length
        words = self._from_form.on_words([p.x | p.z << n for p in operators])
        return [Pauli(word & gf2.ones(n), word >> n) for word in words]

    def lightest(self, kind: str | None, weight: int, method: str | None) -> Solver | Mixtures:
        """Return what counts and lists the logicals of this weight, which is the distance."""
        solvers = self.solving(kind)
        if len(self.types(kind)) == 1:
            return solvers[0]
        # Operators that mix X and Z count too, so the two types do not simply add.
        with contextlib.suppress(BudgetError):
            for each in solvers:
                solver.solve([each], "the other distance", INSTEAD, method, weight + 1)
            tight = [each for each in solvers if each.distance == weight]
            if all(each.count(method) <= MOST_MIXED for each in tight):
                words = {each: each.words(method) for each in tight}
                return Mixtures(self.tower, *(words.get(self.solvers[name], []) for name in "XZ"))
        every = Solver(PauliProblem.of(Presentation.of_css(self.tower)))
        every.know(weight)
        return every


class CodeSearch:
    """The search on one code. With a named ``method`` it skips steps 1 to 3."""

    def __init__(self, code: Tower | Presentation, method: str | None = None) -> None:
        self._whole, self._method = PartSearch(code), method
        self._as_given = method is not None or self._whole.tower.length <= LONGEST_AS_GIVEN
        # Each distinct part that has logical qubits, with the qubits of each of its copies.
        self._parts: dict[PartSearch, list[Sequence[int]]] = {}

    def _split(self) -> dict[PartSearch, list[Sequence[int]]]:
        code, tower = self._whole.code, self._whole.tower
        if not self._as_given:
            seconds = 0 if tower.is_sparse else SPLITTING_SECONDS
            parts = summands(code, seconds).parts  # type: ignore[type-var]
            if len(parts) > 1:
                searches = {id(part.code): PartSearch(part.code) for part in parts}
                found: dict[PartSearch, list[Sequence[int]]] = {}
                for part in parts:
                    if (search := searches[id(part.code)]).tower.logicals:
                        found.setdefault(search, []).append(part.qubits)
                return found
        return {self._whole: [range(tower.length)]}

    def _prepare(self, kind: str | None, seconds: float) -> None:
        """Find the parts and, in an estimated ``seconds`` each, their CSS forms."""
        self._parts = self._parts or self._split()
        for part in self._parts:
            check_time()
            if len(self._parts) > 1 and part.quickly(kind):
                continue
            if not self._as_given and part.tower.length > LONGEST_AS_GIVEN:
                part.seek_css_form(seconds)

    def _contenders(self, kind: str | None) -> list[PartSearch]:
        """Return the parts whose distance is open, and one whose known distance is least."""
        known = [part for part in self._parts if part.exact.get(kind)]
        least = sorted(known, key=lambda part: part.exact[kind] or 0)[:1]
        return least + [part for part in self._parts if not part.exact.get(kind)]

    def _solvers(self, kind: str | None) -> list[Solver]:
        return [each for part in self._contenders(kind) for each in part.solving(kind)]

    def interval(self, kind: str | None) -> Interval:
        """Return what is known of a distance, with no more work."""
        whole = self._whole.interval(kind)
        parts = _least(part.interval(kind) for part in self._parts) if self._parts else whole
        return Interval(max(whole.lower, parts.lower), min(whole.upper, parts.upper))

    def known_quickly(self, kind: str | None) -> int | None:
        """Return the distance if step 1 finds it."""
        return None if self._method else self._whole.quickly(kind)

    def distance(self, kind: str | None, what: str) -> int:
        """Return the distance, or refuse with bounds and an estimate; ``what`` names it."""
        self._prepare(kind, solver.planning_time())
        unknown = [part for part in self._parts if self._method or not part.quickly(kind)]
        if not unknown:
            return self.interval(kind).lower
        goal = min(part.exact.get(kind) or math.inf for part in self._parts)
        solvers = [each for part in unknown for each in part.solving(kind)]
        return solver.solve(solvers, what, INSTEAD, self._method, goal)

    def narrow(
        self, kind: str | None, seconds: float, deadline: float, seed: int, target: int
    ) -> None:
        """Improve the bounds until the deadline, with ``seconds`` at most for CSS forms."""
        self._prepare(kind, seconds)
        solvers = self._solvers(kind)
        solver.narrow(solvers, math.inf, deadline, self._method, seed, target=target)
        lower = solver.bounds(solvers)[0]
        for each in solvers:
            if each.distance == lower and min(s.upper for s in solvers) > max(lower, target):
                each.find_witness(math.inf, deadline, seed)

    def is_at_least(self, kind: str | None, weight: int, seconds: float) -> bool:
        """Return whether an estimated ``seconds`` prove that the distance is at least this."""
        if not self.known_quickly(kind):
            self._prepare(kind, seconds)
            solver.narrow(self._solvers(kind), seconds, math.inf, goal=weight)
        return self.interval(kind).lower >= weight

    def _placed(self, part: PartSearch, own: list[Pauli], qubits: Sequence[int]) -> list[Pauli]:
        """Return a part's operators on the qubits of one of its copies."""
        if part is self._whole:
            return own
        xs, zs = moved((p.x for p in own), qubits), moved((p.z for p in own), qubits)
        return [Pauli(x, z) for x, z in zip(xs, zs)]

    def witnessed(self, kind: str | None) -> Witnessed | None:
        """Return the bounds so far, or ``None`` if the search of this kind has not begun."""
        found: dict[PartSearch, PartLogical] = {}
        for part in self._contenders(kind):
            if (lightest := part.lightest_found(kind)) is None:
                return None
            found[part] = lightest
        if not found:
            return None
        part = min(found, key=lambda part: found[part].weight)
        (operator,) = self._placed(part, [found[part].operator], self._parts[part][0])
        return Witnessed(self.interval(kind).lower, operator, found[part].type_name)

    def witness(self, kind: str | None, what: str) -> Pauli:
        """Return a lightest logical."""
        self._prepare(kind, solver.planning_time())
        solvers = self._solvers(kind)
        weight = solver.solve(solvers, what, INSTEAD, self._method)
        min(solvers, key=lambda s: (s.distance != weight, s.upper)).insist_on_witness()
        found = self.witnessed(kind)
        assert found is not None
        return found.operator

    def _lightest(
        self, kind: str | None, what: str
    ) -> Iterator[tuple[PartSearch, Solver | Mixtures]]:
        """Yield each part that holds a lightest logical, with what counts and lists them."""
        weight = self.distance(kind, what)
        for part in self._parts:
            if part.interval(kind).lower > weight:
                continue
            if solver.solve(part.solving(kind), what, INSTEAD, self._method, weight + 1) == weight:
                yield part, part.lightest(kind, weight, self._method)

    def count(self, kind: str | None, what: str) -> int:
        """Return the number of lightest logicals."""
        lightest = self._lightest(kind, what)
        return sum(len(self._parts[part]) * found.count(self._method) for part, found in lightest)

    def operators(self, kind: str | None, what: str) -> list[Pauli]:
        """Return all the lightest logicals."""
        listed: list[Pauli] = []
        for part, found in self._lightest(kind, what):
            copies = self._parts[part]
            total = len(listed) + len(copies) * found.count(self._method)
            solver.check_listing(total, self._whole.tower.length)
            if isinstance(found, Mixtures):
                own = list(found.paulis())
            else:
                own = [found.problem.operator(word, kind) for word in found.words(self._method)]
            own = part.restored(own)
            for qubits in copies:
                listed += self._placed(part, own, qubits)
        return listed
