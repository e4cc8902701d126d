"""How many faulty gates make a logical error."""

from __future__ import annotations

import math
from typing import Any

from sage_divcodes.algebra.convert import as_blocks
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.analysis import block_faults, distance
from sage_divcodes.analysis.distance import PauliProblem
from sage_divcodes.circuits.circuit import Circuit
from sage_divcodes.codes.distance import Distances
from sage_divcodes.codes.tableaus import coupled_qubits
from sage_divcodes.gates.diagonal import DiagonalGate
from sage_divcodes.gates.polynomial import Qubits

QUICK_SECONDS = 0.3


class FaultDistances(Distances):
    """The *blocks* of a gate are the sets of qubits that its terms connect.

    A fault is any error on one block, and an idle qubit is a block too. In place of the gate,
    these methods also take a list of blocks.
    """

    def _blocks(self, gate: Any) -> list[Qubits]:
        n = self._tower.length
        if isinstance(gate, DiagonalGate | str):
            return block_faults.connected_blocks(self._physical(gate).supports(), n)
        if isinstance(gate, Circuit):
            return block_faults.connected_blocks(coupled_qubits(gate, n), n)
        blocks = as_blocks(gate, n, "the gate or blocks")
        return blocks + [(q,) for q in sorted(set(range(n)).difference(*blocks))]

    def _too_heavy(self, kind: str, sizes: list[int]) -> bool:
        """Return whether a quick bound shows that no logical fits on blocks of these sizes."""
        solvers = list(self._solving(kind, None).values())
        distance.narrow(solvers, QUICK_SECONDS, math.inf, goal=sum(sizes) + 1)
        return solvers[0].lower > sum(sizes)

    def fault_witness(self, gate: Any, kind: str | None = None) -> tuple[list[Qubits], str]:
        """Return the fewest blocks that hold a logical error, and that error as a Pauli string.

        INPUT:

        - ``gate``, ``kind`` -- as for :meth:`fault_distance`

        EXAMPLES::

            >>> qcodes.FiveQubitCode().fault_witness(gates.parity_rotation(5), "Z")
            ([(0, 1, 2, 3, 4)], 'ZZZZZ')
        """
        n, blocks = self._tower.length, self._blocks(gate)
        if all(len(block) == 1 for block in blocks):
            found = self.minimum_weight_logical(kind)
            error = "".join(kind.upper() if bit else "I" for bit in found) if kind else found
            return [(q,) for q, letter in enumerate(error) if letter != "I"], error
        best: tuple[list[Qubits], str] = [], ""
        for name in self._kinds(kind):
            if best[0] and self._too_heavy(
                name, sorted(map(len, blocks))[::-1][: len(best[0]) - 1]
            ):
                continue
            problem = self._problem(name)
            if found := block_faults.fewest_blocks(problem, n, blocks, len(best[0]) or math.inf):
                chosen, word = found
                if isinstance(problem, PauliProblem):
                    pauli = problem.pauli(word)
                else:
                    pauli = Pauli(word, 0) if name == "X" else Pauli(0, word)
                best = [blocks[index] for index in chosen], pauli.text(n)
        return best

    def fault_distance(self, gate: Any, kind: str | None = None) -> Integer:
        """Return the fewest blocks of a gate whose qubits hold a logical error.

        A fault is any error on one block, so this many faulty gates can go undetected and do harm.
        The paper counts Z errors alone.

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
        return ZZ(len(self.fault_witness(gate, kind)[0]))

    def passes_rank_test(self, gate: Any) -> bool:
        """Return whether the X-stabilizers have independent columns on each block (Section VI).

        This is enough for a Z fault distance of at least 2, but it is not necessary.

        INPUT:

        - ``gate`` -- a gate or a list of blocks, as for :meth:`fault_distance`

        EXAMPLES::

            >>> qcodes.MorphedReedMullerCode().passes_rank_test([(7, 8, 9)])
            True
        """
        return block_faults.passes_rank_test(self._tower, self._blocks(gate))
