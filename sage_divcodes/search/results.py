"""What a search gives back: the codes on its Pareto front."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import overload

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, to_vector
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.values import counted
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import CSSCode
from sage_divcodes.codes.results.distance_bounds import DistanceBounds
from sage_divcodes.display.table import Table
from sage_divcodes.gates import DiagonalGate, parity_rotation, transversal
from sage_divcodes.gates.diagonal import gate_of, polynomial_of
from sage_divcodes.optimize.phases import physical_gate
from sage_divcodes.search.gate_classes import turn
from sage_divcodes.search.recipes import Recipe, build_code
from sage_divcodes.search.records import (
    BLOCK_SIZES,
    CCZ,
    COLUMNS,
    CS,
    EACH,
    EXACT,
    OTHER,
    PARITY,
    SQRT_T,
    Record,
    as_gate,
    pareto_front,
)
from sage_divcodes.search.settings import SearchSettings
from sage_divcodes.search.store import Store


def class_gate(gate: str, k: int, level: int = 3) -> DiagonalGate | None:
    """Return the logical gate of a class, or ``None`` for the class that has no one gate."""
    if gate in (CCZ, CS):
        size = BLOCK_SIZES[gate]
        blocks = (f"{gate}{list(range(start, start + size))}" for start in range(0, k, size))
        return DiagonalGate.from_string(" ".join(blocks), k)
    if gate == OTHER:
        return None
    phase = Fraction(1, 2**level)
    return parity_rotation(k, phase) if gate == PARITY else transversal(phase, k)


class FoundCode:
    """A code that a search found.

    - ``parameters``: n, k and a proved lower bound on the distance.
    - ``gate``: the class, ``"parity"``, ``"T"`` (on each logical qubit), ``"CCZ"``, ``"CS"`` or
      ``"other"``; in the atlas also ``"sqrtT"``.
    - ``needs_correction``: whether the same rotation on every qubit needs a Clifford after it;
      for ``"sqrtT"``, that or T gates.
    - ``status``: ``"exact"``, ``"theorem"`` (exact, by the one that ``theorem`` names) or
      ``"bounds"`` (the lower one by ``theorem``, if that is set, and otherwise by a sweep).
    - ``recipe``: plain data from which ``build_code`` makes the code.

    EXAMPLES::

        >>> found = search_codes(15, workers=0, effort=0.01).best("T")
        >>> found
        [[15, 1, 3]]: T, no correction, exact distance
        >>> found.recipe
        {'construction': 'cyclic', 'length': 15, 'zeros': [1]}
    """

    def __init__(self, record: Record, level: int) -> None:
        self._record, self._level = record, level
        self.parameters = ZZ(record.length), ZZ(record.dimension), ZZ(record.distance)
        self.gate, self.needs_correction = record.gate, record.needs_correction
        self.status, self.theorem = record.status, record.theorem or None
        self.recipe: Recipe = copy.deepcopy(record.recipe)

    def code(self) -> CSSCode:
        """Return the code, rebuilt and checked against the stored length, dimension and witness.

        EXAMPLES::

            >>> search_codes(15, workers=0, effort=0.01).best("T").code()
            [[15, 1]] CSS code
        """
        record, code = self._record, build_code(self._record.recipe)
        tower, word = tower_of(code), gf2.from_support(record.witness)
        checks, detectors = tower.stabilizers, tower.logicals
        if record.witness_kind == "X":
            checks, detectors = tower.checks, tower.z_logicals
        if (
            (tower.length, len(tower.logicals)) != (record.length, record.dimension)
            or gf2.syndrome(checks, word)
            or not gf2.syndrome(detectors, word)
        ):
            raise ValueError(f"the recipe of {self._parameters()} does not give the stored code")
        return code

    def physical_gate(self) -> DiagonalGate:
        """Return a gate that induces exactly the gate of the class, with any correction included.

        For the class ``"other"``, return one that preserves the code.

        EXAMPLES::

            >>> search_codes(15, workers=0, effort=0.01).best("T").physical_gate()
            Diagonal gate on 15 qubits: Tdg on every qubit
        """
        code, k = self.code(), self._record.dimension
        power = turn(tower_of(code), self.gate, self._level)
        gate = transversal(Fraction(power, 2**self._level), code.length())
        if not self.needs_correction:
            return gate
        target = class_gate(self.gate, k, self._level)
        if self.gate == SQRT_T and target is not None:
            if phases := physical_gate(tower_of(code), polynomial_of(target), self._level):
                return gate_of(phases)
        elif (correction := code.clifford_correction(gate, target)) is not None:
            return gate * correction
        raise ValueError(f"the recipe of {self._parameters()} does not give the stored gate")

    def distance_bounds(self) -> DistanceBounds:
        """Return the stored bounds and witness, with no new work.

        EXAMPLES::

            >>> search_codes(15, workers=0, effort=0.01).best("T").distance_bounds()
            Distance 3, exact, with a Z witness
        """
        record = self._record
        witness = to_vector(gf2.from_support(record.witness), record.length)
        upper = ZZ(len(record.witness))
        return DistanceBounds(ZZ(record.distance), upper, witness, record.witness_kind)

    def _parameters(self) -> str:
        return self._record.name.replace(",", ", ")

    def _gate_words(self) -> str:
        rotation = f"1/{2**self._level} rotation"
        if self.gate == OTHER:
            return "other gate"
        if self.gate == PARITY:
            return "parity gate" if self._level == 3 else f"parity {rotation}"
        name = {2: "S", 3: "T"}.get(self._level, rotation) if self.gate == EACH else self.gate
        size = BLOCK_SIZES[self.gate]
        if self._record.dimension == size:
            return name
        return f"{name} on {('each', 'each two', 'each three')[size - 1]}"

    def _correction_words(self) -> str:
        if not self.needs_correction:
            return "no correction"
        return "phases that vary" if self.gate == SQRT_T else "Clifford correction"

    def __repr__(self) -> str:
        status = "exact distance" if self.status == EXACT else f"distance {self._record.how_known}"
        return f"{self._parameters()}: {self._gate_words()}, {self._correction_words()}, {status}"


def best_of(codes: Iterable[FoundCode], distance: int, longest: float) -> FoundCode | None:
    """Return the code with most logical qubits among those that fit, and then the shortest."""

    def rank(found: FoundCode) -> tuple[int, int, int, bool]:
        n, k, d = found.parameters
        return -k, n, -d, found.needs_correction

    fitting = (f for f in codes if f._record.distance >= distance and f._record.length <= longest)
    return min(fitting, key=rank, default=None)


class Front(Sequence[FoundCode]):
    """The codes of a search that no other of their class covers, by class, distance and length.

    ``tasks`` counts the finished tasks and ``cpu_seconds`` is their time. ``cut_short`` counts
    the lengths that had too many cyclic codes to list. ``settings`` are those of the search.

    EXAMPLES::

        >>> front = search_codes(31, gate="parity", workers=0, effort=0.01)
        >>> front
        Front of 1 code after 22 tasks
        >>> list(front)
        [[[31, 5, 3]]: parity gate, no correction, exact distance]
    """

    def __init__(self, store: Store) -> None:
        self.settings, tasks = store.settings(), store.tasks()
        level = as_int(self.settings.get("level"), "the stored level", 2)
        try:
            asked = SearchSettings(**self.settings).asks_for
            front = pareto_front(r for _, r in store.records() if asked(r.standing))
        except (TypeError, IndexError) as error:
            raise ValueError("the file is damaged: its settings cannot be read") from error
        self._codes = [FoundCode(record, level) for record in front]
        self.tasks = len(tasks)
        self.cpu_seconds = sum(task.seconds for task in tasks.values())
        self.cut_short = sum(task.cut_short for task in tasks.values())

    def best(
        self, gate: str, distance: IntegerLike = 1, length: IntegerLike | None = None
    ) -> FoundCode | None:
        """Return the code of a class with most logical qubits, and then the shortest, or ``None``.

        INPUT:

        - ``gate`` -- the class: ``"T"``, ``"parity"``, ``"CCZ"``, ``"CS"`` or ``"other"``
        - ``distance`` -- the least distance
        - ``length`` -- the greatest length; by default there is none

        EXAMPLES::

            >>> search_codes(63, gate="parity", workers=0, effort=0.01).best("parity", 3, 50)
            [[47, 9, 3]]: parity gate, no correction, exact distance
        """
        gate, least = as_gate(gate), as_int(distance, "the distance")
        longest = math.inf if length is None else as_int(length, "the length")
        return best_of([found for found in self if found.gate == gate], least, longest)

    def table(self) -> Table:
        """Return the front as a table, which prints as text, Markdown, LaTeX, CSV and HTML.

        EXAMPLES::

            >>> search_codes(31, gate="parity", workers=0, effort=0.01).table()
            Front of 1 code after 22 tasks
            gate    code        correction  distance  construction
            ------  ----------  ----------  --------  ------------
            parity  [[31,5,3]]  none        exact     completed
        """
        rows = [
            [found.gate, *found._record.cells, found.recipe.get("construction")] for found in self
        ]
        return Table("front", repr(self), ["gate", *COLUMNS, "construction"], rows, typeset=True)

    @overload
    def __getitem__(self, index: int) -> FoundCode: ...

    @overload
    def __getitem__(self, index: slice) -> list[FoundCode]: ...

    def __getitem__(self, index: int | slice) -> FoundCode | list[FoundCode]:
        return self._codes[index]

    def __len__(self) -> int:
        return len(self._codes)

    def __repr__(self) -> str:
        cut = f", {self.cut_short} cut short" if self.cut_short else ""
        return f"Front of {counted(len(self), 'code')} after {counted(self.tasks, 'task')}{cut}"
