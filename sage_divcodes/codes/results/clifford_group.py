"""The group of logical Clifford gates that a code's symmetries give."""

from __future__ import annotations

import builtins
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Protocol

import numpy as np
import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import as_int, as_random
from sage_divcodes.algebra.inputs import IntegerLike
from sage_divcodes.algebra.permutations import cycles
from sage_divcodes.algebra.sagemath import ZZ, require_gap
from sage_divcodes.algebra.types import Integer, PermutationGroup
from sage_divcodes.algebra.values import Result, counted
from sage_divcodes.analysis.symmetry.clifford_action import Instructions, matrix_of
from sage_divcodes.analysis.symmetry.clifford_symmetries import Gates
from sage_divcodes.analysis.symmetry.layered import IDENTITY, SPELLING, Layered
from sage_divcodes.analysis.symmetry.random_elements import random_elements
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.circuits.steps import Step
from sage_divcodes.codes.tableaus import CliffordLike, NotCliffordError, as_tableau, describe
from sage_divcodes.display.cells import Cell
from sage_divcodes.display.table import Table
from sage_divcodes.runtime.budget import BudgetError, check_budget
from sage_divcodes.runtime.tasks import check_time, keeping_time

COUPLING = "Fold gates couple qubits in pairs, so one fault can put errors on two qubits."
LARGEST_IN_DIGITS = 10**15
BRIEF_WIDTH = 44  # characters of a cell that show on the screen
MOST_POWERS = 10000  # tried for the order of a generator
ELEMENT_SECONDS, ELEMENT_BYTES = 4e-5, 2000  # to list a gate, for each generator; and to hold it


def circuit_of(instructions: Instructions, length: int) -> Circuit:
    """Return Stim's instructions as a circuit on all the qubits."""
    steps = []
    for name, targets in instructions:
        groups = zip(targets[::2], targets[1::2]) if name in ("CZ", "SWAP") else zip(targets)
        steps += [Step(name, qubits) for qubits in groups]
    return Circuit(length, steps, range(length), range(length))


def sage_group(gates: Gates) -> PermutationGroup:
    """Return the Sage group of the permutations that some gates make of the qubits."""
    require_gap("a Sage permutation group")
    from sage.groups.perm_gps.permgroup import PermutationGroup as constructor

    generators = dict.fromkeys(_cycles(gate) for gate in gates.generators)
    moving = [list(found) for found in generators if found]
    return constructor(moving or [[]], domain=list(range(gates.code.n)))


def _cycles(gate: Layered) -> tuple[tuple[int, ...], ...]:
    """Return the cycles of the qubits that a gate moves."""
    return tuple(tuple(cycle) for cycle in cycles(gate.images.tolist()) if len(cycle) > 1)


def _in_words(gate: Layered) -> str:
    """Describe a gate, without its Pauli correction."""
    parts = []
    for index, turns in enumerate(gate.turns):
        for turn, names in SPELLING.items():
            if turn != IDENTITY and (qubits := np.flatnonzero(turns == turn).tolist()):
                where = "every qubit" if len(qubits) == len(turns) else " ".join(map(str, qubits))
                parts.append(f"{' then '.join(names)} on {where}")
        for pairs in gate.couplings[index:][:1]:
            parts.append("CZ on " + " ".join(f"{a}-{b}" for a, b in pairs.tolist()))
    if moved := _cycles(gate):
        parts.append("permute " + "".join(f"({' '.join(map(str, c))})" for c in moved))
    return "; ".join(parts)


def abridged(text: str) -> Cell:
    """Return a cell that shows only its start on the screen."""
    if len(text) <= BRIEF_WIDTH:
        return Cell(text, brief=text)
    return Cell(text, brief=text[: BRIEF_WIDTH - len("...")].rsplit(" ", 1)[0] + " ...")


def number_text(count: int) -> str:
    """Return a count in digits; a very large one is rounded down to a power of 2."""
    if count < LARGEST_IN_DIGITS:
        return f"{count:,}"
    return "over " * (count.bit_count() > 1) + f"2^{count.bit_length() - 1}"


def count_text(count: int, noun: str) -> str:
    """Return a count with its noun."""
    return f"{number_text(count)} {noun}{'s' * (count > 1)}"


def _element_order(matrix: np.ndarray) -> int | None:
    """Return the order of a matrix, or ``None`` if that takes too many products to find."""
    power, one = matrix, np.eye(len(matrix), dtype=np.uint8)
    for order in range(1, MOST_POWERS):
        if (power == one).all():
            return order
        check_time()
        power = gf2.product(power, matrix)
    return None


class CodeWithFaults(Hashable, Protocol):
    """What a group asks of its code."""

    def fault_distance(self, gate: Sequence[Sequence[int]]) -> Integer: ...


class CliffordGroup(Result):
    """The logical Clifford gates that physical gates of one kind induce, modulo Pauli gates.

    ``Q.clifford_gates`` makes these. ``target in G`` tests membership, for any target that
    :meth:`realize` takes, and iteration yields one ``stim.Tableau`` for each logical gate.

    EXAMPLES::

        >>> G = CSSCode.from_checks(["1111"], ["1111"]).clifford_gates()
        >>> G
        Group of 36 logical Clifford gates from 144 swap-transversal gates
        >>> "CX 0 1" in G, "H 0" in G, len(list(G))
        (True, False, 36)
    """

    _code: CodeWithFaults
    _kind: str
    _gates: Gates

    def __init__(self, code: CodeWithFaults, kind: str, gates: Gates) -> None:
        self._set(_code=code, _kind=kind, _gates=gates)

    def is_complete(self) -> bool:
        """Return whether these were proved to be all the gates of their kind.

        If not, every gate here is still right, but the orders are only lower bounds, and a target
        that is not in the group may yet have a gate of this kind.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(6).clifford_gates().is_complete()
            True
        """
        return self._gates.complete

    def order(self) -> Integer:
        """Return the number of logical gates, modulo Pauli gates.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(5).clifford_gates("permutation").order()
            20160
        """
        with keeping_time("finding the order of this group"):
            return ZZ(self._gates.order())

    def cardinality(self) -> Integer:
        """Return :meth:`order`, under Sage's other name for it.

        EXAMPLES::

            >>> qcodes.SteaneCode().clifford_gates().cardinality()
            6
        """
        return self.order()

    def list(self) -> builtins.list[stim.Tableau]:
        """Return one ``stim.Tableau`` for each logical gate, if ``limits`` allow so many.

        EXAMPLES::

            >>> len(qcodes.FiveQubitCode().clifford_gates("transversal").list())
            3
        """
        what, instead, order = "listing this group", "iterate over it", int(self.order())
        check_budget(what, terms=order, instead=instead)
        seconds = ELEMENT_SECONDS * order * len(self.gens())
        check_budget(what, seconds=seconds, memory=ELEMENT_BYTES * order, instead=instead)
        with keeping_time(what, instead):
            return [*self]

    def random_element(self, seed: IntegerLike | None = None) -> stim.Tableau:
        """Return a random logical gate of the group.

        It comes from a product replacement walk, so it is close to uniform but not exactly so.

        INPUT:

        - ``seed`` -- the seed; by default it is drawn from Sage's random state

        EXAMPLES::

            >>> G = qcodes.QuadraticFormCode(5).clifford_gates()
            >>> G.random_element(seed=1) in G, G.random_element(1) == G.random_element(1)
            (True, True)
        """
        one = stim.Tableau(self._gates.code.k)
        with keeping_time("drawing a random gate"):
            elements = random_elements(self.gens(), one, stim.Tableau.then, as_random(seed))
            return next(elements)

    def physical_order(self) -> Integer:
        """Return the number of physical gates that preserve the code, modulo Pauli gates.

        EXAMPLES::

            >>> qcodes.SteaneCode().clifford_gates().physical_order()
            1008
        """
        with keeping_time("finding the order of this group"):
            return ZZ(self._gates.physical_order())

    def permutations(self) -> PermutationGroup:
        """Return the Sage group of the permutations that the physical gates make of the qubits.

        EXAMPLES::

            >>> qcodes.FiveQubitCode().clifford_gates().permutations().order()
            120
        """
        return sage_group(self._gates)

    @cached_property
    def _pairs(self) -> builtins.list[tuple[stim.Tableau, Circuit]]:
        code = self._gates.code
        found = (code.corrected(gate) for _, gate in self._gates.logical_generators)
        return [(tableau, circuit_of(gate + fix, code.n)) for gate, fix, tableau in found]

    def pairs(self) -> builtins.list[tuple[stim.Tableau, Circuit]]:
        """Return generators of the logical group, each with a circuit that induces exactly it.

        EXAMPLES::

            >>> Q = qcodes.QuadraticFormCode(5)
            >>> all(Q.logical_action(C) == gate for gate, C in Q.clifford_gates().pairs())
            True
        """
        with keeping_time("writing the circuits of the generators"):
            return [(tableau.copy(), circuit) for tableau, circuit in self._pairs]

    def gens(self) -> tuple[stim.Tableau, ...]:
        """Return logical gates that, with the Pauli gates, generate the group.

        EXAMPLES::

            >>> [len(gate) for gate in qcodes.SteaneCode().clifford_gates().gens()]
            [1, 1]
        """
        return tuple(tableau for tableau, _ in self.pairs())

    def _target(self, target: CliffordLike) -> tuple[np.ndarray, int]:
        return matrix_of(as_tableau(target, self._gates.code.k, "the code encodes"))

    def __contains__(self, target: CliffordLike) -> bool:
        try:
            with keeping_time("the test of membership"):
                return self._target(target)[0] in self._gates
        except NotCliffordError:
            return False

    def _found(self, target: CliffordLike) -> tuple[Layered, int]:
        matrix, signs = self._target(target)
        with keeping_time("the search for this gate"):
            gate = self._gates.find(matrix)
        if gate is None:
            name = describe(as_tableau(target, self._gates.code.k, ""))
            wider = "swap-transversal" if self._kind in ("transversal", "permutation") else "fold"
            advice = f"; try clifford_gates('{wider}')" * (self._kind != "fold")
            found = "" if self.is_complete() else " that was found"
            raise ValueError(f"no {self._kind} gate{found} induces {abridged(name).brief}{advice}")
        return gate, signs

    def realize(self, target: CliffordLike) -> Circuit:
        """Return a circuit that induces the target exactly, its Pauli correction included.

        INPUT:

        - ``target`` -- a gate on the logical qubits: a ``stim.Tableau``, a circuit, Stim's text
          such as ``"CX 0 1"``, or a diagonal Clifford gate. A bare name, such as ``"H"``, means
          that gate on every logical qubit.

        OUTPUT: a ``Circuit`` of one-qubit gates, with layers of CZ gates between them if it needs
        folds; then the permutation, as two layers of SWAP gates; and then Pauli gates.

        EXAMPLES::

            >>> Q = qcodes.SteaneCode()
            >>> print(Q.clifford_gates().realize("H").stim())
            H 0 1 2 3 4 5 6
            >>> Q.clifford_gates("permutation").realize("H")
            Traceback (most recent call last):
            ValueError: no permutation gate induces H; try clifford_gates('swap-transversal')
        """
        code = self._gates.code
        gate, fix, _ = code.corrected(*self._found(target))
        return circuit_of(gate + fix, code.n)

    def _fault_distance(self, gate: Layered) -> Integer:
        layers = {tuple(map(tuple, pairs.tolist())) for pairs in gate.couplings} or {()}
        return min(map(self._code.fault_distance, layers))

    def fault_distance(self, target: CliffordLike | None = None) -> Integer:
        """Return the fewest faults, during one layer of a gate, that make a logical error.

        A faulty CZ gate may put any error on its two qubits, so a fold gate can halve the code's
        distance. A permutation counts as a renaming of the qubits, with no faults of its own. The
        figure for a product of several folds assumes error correction between them.

        INPUT:

        - ``target`` -- a logical gate, for the circuit that :meth:`realize` gives; by default the
          worst of the generators

        EXAMPLES::

            >>> G = CSSCode.from_checks(["1111"], ["1111"]).clifford_gates("fold")
            >>> G.fault_distance("CX 0 1"), G.fault_distance("S 0")
            (2, 1)
        """
        if target is not None:
            return self._fault_distance(self._found(target)[0])
        coupled = [gate for _, gate in self._gates.logical_generators if gate.couplings]
        return min(map(self._fault_distance, coupled or [Layered.uniform(self._gates.code.n)]))

    def __iter__(self) -> Iterator[stim.Tableau]:
        elements, generators = [stim.Tableau(self._gates.code.k)], self.gens()
        seen = {matrix_of(elements[0])[0].tobytes()}
        for element in elements:
            check_time()
            yield element.copy()
            for image in map(element.then, generators):
                if (key := matrix_of(image)[0].tobytes()) not in seen:
                    seen.add(key)
                    elements.append(image)

    def _safety(self, gate: Layered) -> Integer | str:
        try:
            return self._fault_distance(gate)
        except BudgetError:
            return "unknown"

    def table(self, limit: IntegerLike | None = 24) -> Table:
        """Return a table of the generators, each with its order and its physical gate.

        For fold gates the table also has each generator's fault distance.

        INPUT:

        - ``limit`` -- the most generators to show, or ``None`` for all

        EXAMPLES::

            >>> qcodes.SteaneCode().clifford_gates().table()
            Group of 6 logical Clifford gates from 1,008 swap-transversal gates
            order  logical gate  physical gate
            -----  ------------  ----------------
            2      H             H on every qubit
            2      S_DAG         S on every qubit
            Pauli corrections are left out; pairs() has the whole circuits.
        """
        with keeping_time("the table of generators", "pass a lower limit"):
            return self._table(limit)

    def _table(self, limit: IntegerLike | None) -> Table:
        generators, folded = self._gates.logical_generators, self._kind == "fold"
        shown = generators[: None if limit is None else as_int(limit, "limit", 0)]
        rows = [
            [
                _element_order(matrix),
                abridged(describe(self._gates.code.corrected(gate)[2])),
                abridged(_in_words(gate)),
                *([self._safety(gate)] if folded else []),
            ]
            for matrix, gate in shown
        ]
        notes = ["Pauli corrections are left out; pairs() has the whole circuits."] * bool(rows)
        notes += [COUPLING] * any(gate.couplings for _, gate in generators)
        if rest := len(generators) - len(shown):
            notes.append(f"{counted(rest, 'more generator')}; limit=None shows all.")
        columns = ["order", "logical gate", "physical gate"] + ["fault distance"] * folded
        return Table("cliffords", repr(self), columns, rows, notes)

    def _key(self) -> Hashable:
        return self._code, self._kind, self.is_complete() or self._gates.physical_order()

    def _latex_(self) -> str:
        least = "" if self.is_complete() else r"\ge "
        return rf"{least}{self.order()}\text{{ logical Clifford gates ({self._kind})}}"

    def __repr__(self) -> str:
        try:
            size = count_text(int(self.order()), "logical Clifford gate")
        except (BudgetError, ImportError):  # order() says why
            size = "logical Clifford gates"
        if self._kind == "fold":
            coupled = any(gate.couplings for gate in self._gates.generators)
            source = "swap-transversal gates and folds" + ", which couple qubits" * coupled
        else:
            noun = "permutation" if self._kind == "permutation" else f"{self._kind} gate"
            source = count_text(int(self.physical_order()), noun)
        if self.is_complete():
            return f"Group of {size} from {source}"
        return f"Subgroup of {size} from {source}; not proved to be all"
