"""The Clifford gates of any code, and the equivalence of two, from those of their parts.

A symmetry permutes the connected parts of a code, and can only exchange parts that are equivalent.

1. Sort the parts into classes of equivalent ones, each with a gate from the first of its class.
2. Those gates carry the *standard* code, which is copies of the first parts side by side, onto the
   code. So two codes are equivalent just when their classes have equal sizes.
3. The group of m copies of a part is the wreath product of the part's group with the symmetric
   group on m letters, and the whole group is the product of these.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.summands import Summand, summands
from sage_divcodes.analysis.symmetry.automorphisms import kept
from sage_divcodes.analysis.symmetry.clifford_symmetries import FoldGates, Gates, connected_gates
from sage_divcodes.analysis.symmetry.equivalence import is_same_group, undecided, whole_equivalence
from sage_divcodes.analysis.symmetry.factorization import inverse
from sage_divcodes.analysis.symmetry.layered import IDENTITY, Layered, letters_of
from sage_divcodes.classical.weights import enumerate_weights
from sage_divcodes.runtime.budget import BudgetError, check_budget
from sage_divcodes.runtime.tasks import OutOfTime, check_time

MOST_ENUMERATED = 20  # generators of a part whose weights are counted, to tell it from others
GATE_BYTES = 9  # for each qubit of a gate: its turn and its image


class Copy(NamedTuple):
    """A part, by its ``place`` in a list, and the gate onto it from the first of its class."""

    place: int
    carrier: Layered


class LikeParts(NamedTuple):
    """A class of equivalent parts."""

    first: Presentation
    copies: list[Copy]


def _invariant(code: Presentation) -> Hashable:
    """Return something that equivalent codes share."""
    n, rank = code.tower.length, len(code.generators)
    if rank > MOST_ENUMERATED:
        return n, rank
    rows = [p.x | p.z << n | (p.x ^ p.z) << 2 * n for p in code.generators]
    return n, tuple(enumerate_weights(rows, 3 * n))


def _classes(
    parts: Sequence[Summand[Presentation]], kind: str, seconds: float
) -> tuple[list[LikeParts], bool]:
    """Return the classes, and whether it was proved that no two of them are equivalent."""
    alike: dict[Hashable, list[LikeParts]] = {}
    placed: dict[int, tuple[LikeParts, Layered]] = {}  # by the identity of a part's code
    proved = True

    def classify(code: Presentation) -> tuple[LikeParts, Layered]:
        nonlocal proved
        rivals = alike.setdefault(_invariant(code), [])
        try:
            for rival in rivals:
                check_time()
                if carrier := whole_equivalence(rival.first, code, kind, seconds):
                    return rival, carrier
        except (BudgetError, OutOfTime):
            proved = False
        rivals.append(LikeParts(code, []))
        return rivals[-1], Layered.uniform(code.tower.length)

    for index, part in enumerate(parts):
        if id(part.code) not in placed:
            placed[id(part.code)] = classify(part.code)
        like, carrier = placed[id(part.code)]
        like.copies.append(Copy(index, carrier))
    return [like for rivals in alike.values() for like in rivals], proved


def _from_standard(parts: Sequence[Summand[Presentation]], copies: Iterable[Copy]) -> Layered:
    """Return the gate onto a code from these copies of first parts, side by side in this order."""
    turns, images = [], []
    for index, carrier in copies:
        turns.append(carrier.turns[0])
        images.append(np.asarray(parts[index].qubits)[carrier.images])
    return Layered((np.concatenate(turns),), (), np.concatenate(images))


class _Block(NamedTuple):
    """A copy in the standard code: its gates, class and qubits, and its logical X's and Z's."""

    gates: Gates
    family: int
    qubits: np.ndarray
    logicals: np.ndarray


class SumGates(Gates):
    """The gates of a direct sum, given the ``gates`` of the first part of each class."""

    def __init__(
        self,
        code: Presentation,
        parts: Sequence[Summand[Presentation]],
        classes: Sequence[LikeParts],
        gates: Sequence[Gates],
    ) -> None:
        self._carrier = _from_standard(parts, (copy for like in classes for copy in like.copies))
        self._families: list[list[_Block]] = []
        qubit, logical = 0, 0
        for family, (like, own) in enumerate(zip(classes, gates)):
            self._families.append([])
            for _ in like.copies:
                xs = logical + np.arange(own.code.k)
                logicals = np.concatenate([xs, len(code.x_logicals) + xs])
                block = _Block(own, family, qubit + np.arange(own.code.n), logicals)
                self._families[-1].append(block)
                qubit, logical = qubit + own.code.n, logical + own.code.k
        count = sum(len(own.generators) + 2 for own in gates)
        check_budget("the generators of this group", memory=GATE_BYTES * count * qubit)
        super().__init__(code, [*self._generated(lambda own: own.generators)])
        self.complete = all(own.complete for own in gates)

    def _assembled(self, moves: Iterable[tuple[_Block, Layered, _Block]]) -> Layered:
        """Return the gate that acts on some blocks and puts each in the place of another."""
        n = len(self._carrier.images)
        turns, images = np.full(n, IDENTITY, dtype=np.uint8), np.arange(n)
        for source, gate, destination in moves:
            turns[source.qubits] = gate.turns[0]
            images[source.qubits] = destination.qubits[gate.images]
        return self._carrier.inverse().then(Layered((turns,), (), images)).then(self._carrier)

    def _generated(self, of_part: Callable[[Gates], Iterable[Layered]]) -> Iterator[Layered]:
        """Yield gates on the first block of each class, an exchange of two, and a cycle of all."""
        for blocks in self._families:
            first = blocks[0]
            yield from (self._assembled([(first, gate, first)]) for gate in of_part(first.gates))
            idle = Layered.uniform(len(first.qubits))
            for size in sorted({min(2, len(blocks)), len(blocks)} - {1}):
                yield self._assembled(
                    (blocks[i], idle, blocks[(i + 1) % size]) for i in range(size)
                )

    def _acting(self) -> Iterable[Layered]:
        return self._generated(lambda own: [gate for _, gate in own.logical_generators])

    def physical_order(self) -> int:
        return math.prod(
            blocks[0].gates.physical_order() ** len(blocks) * math.factorial(len(blocks))
            for blocks in self._families
        )

    def order(self) -> int:
        return math.prod(
            blocks[0].gates.order() ** len(blocks) * math.factorial(len(blocks))
            for blocks in self._families
            if blocks[0].gates.code.k
        )

    @cached_property
    def _encoding(self) -> list[_Block]:
        return [block for blocks in self._families for block in blocks if len(block.logicals)]

    @cached_property
    def _standard_basis(self) -> np.ndarray:
        """The logical operators of the standard code, as rows in the code's own logical basis."""
        self.code.check_memory()
        letters = np.zeros((2 * self.code.k, self.code.n), dtype=np.uint8)
        for block in self._encoding:
            part = block.gates.code
            letters[np.ix_(block.logicals, block.qubits)] = letters_of(
                part.words[part.count :], part.n
            )
        return self.code.classes(self._carrier.on_letters(letters))

    def find(self, matrix: np.ndarray) -> Layered | None:
        basis, moves = self._standard_basis, []
        standard = gf2.product(gf2.product(basis, matrix), inverse(basis))
        owners = {index: block for block in self._encoding for index in block.logicals.tolist()}
        for source in self._encoding:
            check_time()
            rows = standard[source.logicals]
            destination = owners[int(rows[0].argmax())]
            action = rows[:, destination.logicals]
            if destination.family != source.family or action.sum() != rows.sum():
                return None
            if (gate := source.gates.find(action)) is None:
                return None
            moves.append((source, gate, destination))
        return self._assembled(moves)


def _sum_gates(
    code: Presentation, parts: Sequence[Summand[Presentation]], kind: str, seconds: float
) -> Gates:
    proved = True
    if kind == "transversal":  # no part moves, so each is a class of its own
        classes = [
            LikeParts(part.code, [Copy(index, Layered.uniform(len(part.qubits)))])
            for index, part in enumerate(parts)
        ]
    else:
        classes, proved = _classes(parts, kind, seconds)
    gates = [connected_gates(like.first, kind, seconds) for like in classes]
    found = SumGates(code, parts, classes, gates)
    found.complete = found.complete and proved
    return found


def clifford_gates(code: Presentation, kind: str, seconds: float) -> Gates:
    """Return the gates of a kind, or a subgroup if an estimated ``seconds`` cannot prove more."""

    def find() -> Gates:
        if kind == "fold":  # a fold may couple two parts
            return FoldGates(code, clifford_gates(code, "swap-transversal", seconds), seconds)
        splitting = summands(code, seconds)
        if len(splitting.parts) == 1:
            return connected_gates(code, kind, seconds)
        found = _sum_gates(code, splitting.parts, kind, seconds)
        found.complete = found.complete and (splitting.finest or kind == "transversal")
        return found

    return kept(code, f"{kind} gates of the sum", seconds, find)


def _equivalence_in_place(
    own: Sequence[Summand[Presentation]], others: Sequence[Summand[Presentation]], seconds: float
) -> Layered | None:
    """Match each part with the one on the same qubits, by one-qubit gates."""
    partners = {tuple(part.qubits): part.code for part in others}
    turns = np.zeros(sum(len(part.qubits) for part in own), dtype=np.uint8)
    for part in own:
        check_time()
        partner = partners.get(tuple(part.qubits))
        gate = partner and whole_equivalence(part.code, partner, "transversal", seconds)
        if not gate:
            return None
        turns[list(part.qubits)] = gate.turns[0]
    return Layered.local(turns)


def equivalence(
    first: Presentation, second: Presentation, kind: str, seconds: float
) -> Layered | None:
    """Return a gate of a kind that takes the first stabilizers to the second, up to signs."""
    if is_same_group(first, second):
        return Layered.uniform(first.tower.length)
    own, others = summands(first, seconds / 2), summands(second, seconds / 2)
    if not (own.finest and others.finest) or len(own.parts) == len(others.parts) == 1:
        return whole_equivalence(first, second, kind, seconds)
    sizes = [sorted(len(part.qubits) for part in side.parts) for side in (own, others)]
    if sizes[0] != sizes[1]:
        return None
    if kind == "transversal":
        return _equivalence_in_place(own.parts, others.parts, seconds)
    parts = own.parts + others.parts
    classes, proved = _classes(parts, kind, seconds)
    sources, destinations = list[Copy](), list[Copy]()
    for like in classes:
        sources += [copy for copy in like.copies if copy.place < len(own.parts)]
        destinations += [copy for copy in like.copies if copy.place >= len(own.parts)]
        if len(sources) != len(destinations):
            if proved:
                return None
            raise undecided(seconds)
    return _from_standard(parts, sources).inverse().then(_from_standard(parts, destinations))
