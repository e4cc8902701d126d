"""The Clifford gates of each kind that keep a code, and the logical group that they induce."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.symmetry.automorphisms import kept, store_of
from sage_divcodes.analysis.symmetry.factorization import inverse
from sage_divcodes.analysis.symmetry.folds import fold_gates, folds
from sage_divcodes.analysis.symmetry.layered import KEEP_X, Layered, bits_of, letters_of
from sage_divcodes.analysis.symmetry.local import ALGEBRA_BYTES, LocalGates, algebra_seconds
from sage_divcodes.analysis.symmetry.logical_labels import Labels
from sage_divcodes.analysis.symmetry.matrices import ElementList, MatrixGroup
from sage_divcodes.analysis.symmetry.stored import framed_symmetry, local_gates, operators_of
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import OutOfTime, check_time

# Up to this many physical gates, listing the logical group is the quickest way to know it.
FEW_GATES = 5000
MOST_COSETS = 256  # logical transversal gates that are tried one by one
LABEL_SHARE = 1 / 8  # of the time for a group, that may go to labelling its graph


class Gates:
    """A group of gates that keep a code, given by generators. Orders are modulo Pauli gates."""

    complete = True

    def __init__(self, code: Presentation, generators: Sequence[Layered]) -> None:
        self.code, self.generators = operators_of(code), list(generators)
        self.hints: list[int] = store_of(code).setdefault("light classes", [])

    def _acting(self) -> Iterable[Layered]:
        return self.generators

    @cached_property
    def logical_generators(self) -> list[tuple[np.ndarray, Layered]]:
        """Gates whose actions generate the logical group, each after its action."""
        found = {np.eye(2 * self.code.k, dtype=np.uint8).tobytes()}
        pairs = []
        for gate in self._acting():
            if (matrix := self.code.matrix(gate)).tobytes() not in found:
                check_budget("listing the logical generators", memory=2 * matrix.size * len(found))
                found.add(matrix.tobytes())
                pairs.append((matrix, gate))
        return pairs

    @cached_property
    def _group(self) -> MatrixGroup:
        dear = sum(bool(gate.couplings) for _, gate in self.logical_generators)
        matrices = [matrix for matrix, _ in self.logical_generators]
        return MatrixGroup(matrices, "this logical group", dear, self.hints)

    def physical_order(self) -> int:
        """Return the number of physical gates."""
        if not self.generators:
            return 1
        n = self.code.n
        check_budget("this physical group", memory=16 * n * n * len(self.generators))
        units = letters_of([1 << i for i in range(2 * n)], n)
        matrices = [bits_of(gate.on_letters(units)) for gate in self.generators]
        return MatrixGroup(matrices, "this physical group").order()

    def order(self) -> int:
        """Return the number of logical gates."""
        return self._group.order()

    def __contains__(self, matrix: np.ndarray) -> bool:
        return self.find(matrix) is not None

    def find(self, matrix: np.ndarray) -> Layered | None:
        """Return a gate with this logical action, or ``None``."""
        if (word := self._group.word(matrix)) is None:
            return None
        gates = [gate for _, gate in self.logical_generators]
        factors = (gates[index] if index >= 0 else gates[~index].inverse() for index in word)
        return functools.reduce(Layered.then, factors, Layered.uniform(self.code.n))


class TransversalGates(Gates):
    """A Clifford gate on each qubit."""

    def __init__(self, code: Presentation) -> None:
        what, memory = "the transversal Clifford gates", ALGEBRA_BYTES * code.tower.length**2
        check_budget(what, memory=memory)
        check_budget(what, seconds=algebra_seconds(operators_of(code)))
        local = local_gates(code, np.inf)
        assert local is not None
        super().__init__(code, local.generators())
        self.local = local

    def _acting(self) -> Iterable[Layered]:
        return self.local.logical_generators

    def physical_order(self) -> int:
        return self.local.order()

    def order(self) -> int:
        return self.local.logical_order()

    def find(self, matrix: np.ndarray) -> Layered | None:
        return self.local.find(matrix)


class GraphGates(Gates):
    """The symmetries of the graph: permutations, with some one-qubit gates if ``turning``."""

    def __init__(self, code: Presentation, turning: bool, seconds: float) -> None:
        self.frame, self.symmetry = framed_symmetry(code, turning, seconds)
        self.complete, self._seconds = self.symmetry.complete, seconds
        super().__init__(code, [*map(self._gate, self.symmetry.on_vertices)])

    def _gate(self, symmetry: Sequence[int]) -> Layered:
        return self.frame.gate(self.symmetry.layout, symmetry)

    def physical_order(self) -> int:
        return self.symmetry.order

    @cached_property
    def _labels(self) -> Labels | None:
        """The labelled graph, where that is the best way to the logical group."""
        code = self.code
        if code.k <= 2 or self.symmetry.order <= FEW_GATES or not self.logical_generators:
            return None
        one, logicals = np.eye(2 * code.k), self.frame.basis.on_words(code.words[code.count :])
        labels = Labels(
            self.symmetry,
            logicals,
            lambda images: bool((code.matrix(self._gate(images)) == one).all()),
            LABEL_SHARE * self._seconds,
        )
        if labels.graph:
            return labels
        swapped = (
            tag >> code.k | (tag & gf2.ones(code.k)) << code.k for tag in labels.light_classes()
        )
        self.hints.extend(swapped)
        return None

    def order(self) -> int:
        labels = self._labels
        return self.symmetry.order // labels.kernel_order if labels else super().order()

    def find(self, matrix: np.ndarray) -> Layered | None:
        if (matrix == np.eye(len(matrix))).all() or not self._labels:
            return super().find(matrix)
        images = self._labels.candidate(matrix)
        gate = None if images is None else self._gate(images)
        return gate if gate and (self.code.matrix(gate) == matrix).all() else None


class SwapGates(Gates):
    """The swap-transversal gates. Each is a transversal gate and then a symmetry of the graph."""

    def __init__(self, code: Presentation, moves: GraphGates, local: LocalGates) -> None:
        super().__init__(code, local.generators() + moves.generators)
        self._moves, self._local, self.complete = moves, local, moves.complete

    @cached_property
    def _new_moves(self) -> list[Layered]:
        return [gate for m, gate in self._moves.logical_generators if not self._local.find(m)]

    def _acting(self) -> Iterable[Layered]:
        return self._local.logical_generators + self._new_moves

    @cached_property
    def _physical_order(self) -> int:
        shared = self._moves.symmetry.stabilizer(range(self.code.n)).order
        return self._local.order() * self._moves.physical_order() // shared

    def physical_order(self) -> int:
        return self._physical_order

    @cached_property
    def _parts(self) -> Callable[[np.ndarray], Iterable[np.ndarray]] | None:
        """A function that lists what the graph's part of a logical gate could be."""
        code, local, moves = self.code, self._local, self._moves
        if not self._new_moves:
            return lambda matrix: [np.eye(len(matrix), dtype=np.uint8)]
        sides = (np.array(images[: code.n]) < code.n for images in moves.symmetry.on_vertices)
        if moves.frame.css and local.logical_order() % 3 and all(np.ptp(s * 1) == 0 for s in sides):
            # The transversal gates only add X to Z or Z to X, and the graph keeps or swaps the two.
            x = code.matrix(moves.frame.restored(Layered.uniform(code.n, KEEP_X)))

            def halves(matrix: np.ndarray) -> list[np.ndarray]:
                swapping = gf2.product(x, matrix) ^ gf2.product(matrix, x)
                return [matrix ^ swapping, swapping]

            return halves
        if local.logical_order() <= MOST_COSETS:
            gates = local.logical_generators
            cosets = list(ElementList([*map(code.matrix, gates)], 2 * code.k, MOST_COSETS))
            return lambda matrix: (gf2.product(coset, matrix) for coset in cosets)
        listing = ElementList([m for m, _ in moves.logical_generators], 2 * code.k, FEW_GATES)
        return (lambda matrix: listing) if listing.whole else None

    def _ways(self, matrix: np.ndarray) -> Iterator[Layered]:
        """Yield one gate for each way to write a logical gate as a product of the two kinds."""
        for part in self._parts(matrix) if self._parts else ():
            if (gf2.product(part, inverse(part)) != np.eye(len(part))).any():  # not symplectic
                continue
            first = self._local.find(gf2.product(matrix, inverse(part)))
            if first and (move := self._moves.find(part)):
                yield first.then(move)

    @cached_property
    def _order(self) -> int:
        if self._parts is None:
            return super().order()
        if not self._new_moves:
            return self._local.logical_order()
        shared = sum(1 for _ in self._ways(np.eye(2 * self.code.k, dtype=np.uint8)))
        return self._local.logical_order() * self._moves.order() // shared

    def order(self) -> int:
        return self._order

    def find(self, matrix: np.ndarray) -> Layered | None:
        if gate := self._local.find(matrix):
            return gate
        return next(self._ways(matrix), None) if self._parts else super().find(matrix)


class FoldGates(Gates):
    """All that the swap-transversal and the fold-transversal gates generate."""

    def __init__(self, code: Presentation, plain: Gates, seconds: float) -> None:
        self._folded: list[Layered] = []
        whole = False
        with contextlib.suppress(OutOfTime):
            frame, symmetry = framed_symmetry(code, True, seconds)
            involutions, every = folds(symmetry) if frame.css else ([], True)
            for gate in fold_gates(symmetry, involutions):
                self._folded.append(frame.restored(gate))
            whole = every and symmetry.complete
        super().__init__(code, plain.generators + self._folded)
        self._plain, self.complete = plain, plain.complete and whole

    def _acting(self) -> Iterable[Layered]:
        # The gates of one fold commute and square to the identity, so a basis of them will do.
        span, one = gf2.Basis(), np.eye(2 * self.code.k, dtype=np.uint8)
        yield from (gate for _, gate in self._plain.logical_generators)
        for gate in self._folded:
            if span.add(gf2.from_array((self.code.matrix(gate) ^ one).reshape(1, -1))[0]):
                yield gate

    @cached_property
    def _is_plain(self) -> bool:
        return all(m in self._plain for m, gate in self.logical_generators if gate.couplings)

    def physical_order(self) -> int:
        return super().physical_order() if self._folded else self._plain.physical_order()

    def order(self) -> int:
        return self._plain.order() if self._is_plain else super().order()

    def __contains__(self, matrix: np.ndarray) -> bool:
        return matrix in self._plain or (not self._is_plain and matrix in self._group)

    def find(self, matrix: np.ndarray) -> Layered | None:
        gate = self._plain.find(matrix)
        return gate if gate or self._is_plain else super().find(matrix)


def connected_gates(code: Presentation, kind: str, seconds: float) -> Gates:
    """Return the gates of a kind other than folds, found on the code as a whole."""

    def find() -> Gates:
        if kind == "transversal":
            return TransversalGates(code)
        found = Gates(code, [])
        with contextlib.suppress(OutOfTime):
            check_time()
            found = moves = GraphGates(code, kind != "permutation", seconds)
            if kind == "permutation":
                return moves
            if local := local_gates(code, seconds):
                return SwapGates(code, moves, local)
        found.complete = False
        return found

    return kept(code, f"{kind} gates", seconds, find)
