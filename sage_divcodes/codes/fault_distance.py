"""How many faulty gates make a logical error."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from typing import TypeAlias

from sage_divcodes.algebra.convert import as_blocks
from sage_divcodes.algebra.inputs import QubitsLike
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.analysis import block_faults
from sage_divcodes.analysis.distance import BinaryProblem, PauliProblem, Problem
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.codes.distance import Distances, as_kind
from sage_divcodes.codes.tableaus import coupled_qubits
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike
from sage_divcodes.gates.polynomial import Qubits
from sage_divcodes.runtime.tasks import keeping_time

QUICK_SECONDS = 0.3  # for a bound on a distance, which may spare the search of one type
BlocksLike: TypeAlias = GateLike | Circuit | Iterable[QubitsLike]


def _warn_if_merged(terms: Iterable[Qubits], blocks: list[Qubits]) -> None:
    """Warn if some block is larger than any one term, so that it counts several gates as one."""
    whole = {tuple(sorted(term)) for term in terms}
    if merged := [block for block in blocks if len(block) > 1 and block not in whole]:
        warnings.warn(
            "terms of this gate overlap, and were merged into blocks of up to "
            f"{max(map(len, merged))} qubits that each count as one fault, so this is a lower "
            "bound on the number of faulty gates; to count by gates, pass a list of the qubits "
            "of each gate",
            stacklevel=4,
        )


class FaultDistances(Distances):
    """The *blocks* of a gate are the sets of qubits that its terms connect.

    A fault is any error on one block, and an idle qubit is a block too. In place of the gate,
    these methods also take a list of blocks.
    """

    def _blocks(self, gate: BlocksLike) -> list[Qubits]:
        n = self._tower.length
        if isinstance(gate, DiagonalGate | str):
            polynomial = self._physical(gate)
            terms = polynomial.supports()
            if polynomial.parity_rotation:  # that is one gate, however many terms it has
                return block_faults.connected_blocks(terms, n)
        elif isinstance(gate, Circuit):
            terms = [*coupled_qubits(gate, n)]
        else:
            blocks = as_blocks(gate, n, "the gate or blocks")
            return blocks + [(q,) for q in sorted(set(range(n)).difference(*blocks))]
        blocks = block_faults.connected_blocks(terms, n)
        _warn_if_merged(terms, blocks)
        return blocks

    def _problem(self, kind: str | None) -> Problem:
        code, asked = self._searched(kind)
        if isinstance(code, Presentation):
            return PauliProblem.of(code)
        return BinaryProblem.of(code, asked or "Z")

    def _fewest_blocks(self, blocks: list[Qubits], kind: str | None) -> tuple[list[Qubits], str]:
        n, kind = self._tower.length, as_kind(kind)
        if all(len(block) == 1 for block in blocks):
            found = self.minimum_weight_logical(kind)
            error = "".join(kind if bit else "I" for bit in found) if kind else found
            return [(q,) for q, letter in enumerate(error) if letter != "I"], error
        sizes = sorted(map(len, blocks), reverse=True)
        fewest, error = list[Qubits](), ""
        with keeping_time("the search for the fault distance", block_faults.INSTEAD):
            for name in ("Z", "X") if kind is None and self._is_css else (kind,):
                search, asked = self._search(name)
                room = sum(sizes[: len(fewest) - 1])  # the qubits of any fewer blocks
                if fewest and search.is_at_least(asked, room + 1, QUICK_SECONDS):
                    continue
                problem = self._problem(name)
                if hit := block_faults.fewest_blocks(problem, n, blocks, len(fewest) or math.inf):
                    chosen, word = hit
                    fewest = [blocks[index] for index in chosen]
                    error = problem.operator(word, name).text(n)
        return fewest, error

    def fault_witness(self, gate: BlocksLike, kind: str | None = None) -> tuple[list[Qubits], str]:
        """Return the fewest blocks that hold a logical error, and that error as a Pauli string.

        INPUT:

        - ``gate``, ``kind`` -- as for :meth:`fault_distance`

        EXAMPLES::

            >>> qcodes.FiveQubitCode().fault_witness(gates.parity_rotation(5), "Z")
            ([(0, 1, 2, 3, 4)], 'ZZZZZ')
        """
        return self._fewest_blocks(self._blocks(gate), kind)

    def fault_distance(self, gate: BlocksLike, kind: str | None = None) -> Integer:
        """Return the fewest blocks of a gate whose qubits hold a logical error.

        A fault is any error on one block, so this many faulty gates can go undetected and do harm.
        The paper counts Z errors alone.

        Terms that overlap make one block, since a fault in one can spread through the next. A
        warning then says so, for that may count many gates as one. To count each gate by itself,
        pass the list of their qubits; those blocks may overlap.

        INPUT:

        - ``gate`` -- a diagonal gate or its name, whose *blocks* are the sets of qubits that its
          terms connect; a Clifford ``Circuit``, in which a SWAP only renames qubits; or a list of
          blocks. An idle qubit is a block too.
        - ``kind`` -- ``"X"`` or ``"Z"`` for errors of that type alone; by default any Pauli error

        EXAMPLES::

            >>> U = DiagonalGate.from_string("S[0] Sdg[1] S[2] CZ[3,4]", 5)
            >>> Q = qcodes.MorphedSteaneCode()
            >>> Q.fault_distance(U, "Z"), Q.fault_distance(U), Q.fault_distance([(0, 3)])
            (2, 2, 1)
        """
        return ZZ(len(self._fewest_blocks(self._blocks(gate), kind)[0]))

    def passes_rank_test(self, gate: BlocksLike) -> bool:
        """Return whether the X-stabilizers have independent columns on each block (Section VI).

        This is enough for a Z fault distance of at least 2, but it is not necessary.

        INPUT:

        - ``gate`` -- a gate or a list of blocks, as for :meth:`fault_distance`

        EXAMPLES::

            >>> qcodes.MorphedReedMullerCode().passes_rank_test([(7, 8, 9)])
            True
        """
        return block_faults.passes_rank_test(self._tower, self._blocks(gate))
