"""Gates that may not preserve the code: coefficients, channels, coherent noise, distillation."""

from __future__ import annotations

from collections.abc import Mapping
from typing import cast

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import to_vector
from sage_divcodes.algebra.sagemath import QQ
from sage_divcodes.algebra.types import FreeModule, Matrix, Vector
from sage_divcodes.codes.logical_action import Action
from sage_divcodes.codes.results.channel import SyndromeDecoder
from sage_divcodes.codes.results.distillation import Distillation, DistillingCode
from sage_divcodes.codes.results.rotations import GateChannel, RotationChannel
from sage_divcodes.gates.diagonal import DiagonalGate, GateLike
from sage_divcodes.gates.symbols import SymbolicGate, symbolic
from sage_divcodes.runtime.budget import check_budget

# For each entry of the basis of a vector space that Sage builds.
ENTRY_BYTES = 20
ENTRY_SECONDS = 5e-7


def _as_decoder(decoder: SyndromeDecoder | None) -> SyndromeDecoder | None:
    if not (decoder is None or callable(decoder) or isinstance(decoder, Mapping)):
        raise TypeError("the decoder must be a dict or a function, from syndromes to Z errors")
    return decoder


class Noise(Action):
    """Section III of the paper, and distillation."""

    def generator_coefficients(self, gate: GateLike) -> Matrix:
        """Return the exact matrix of coefficients, syndromes by Z-logicals, the trivial ones first.

        For single entries and rows of a large code, see ``logical_channel``.

        INPUT:

        - ``gate`` -- a diagonal gate, or a name such as ``"T"`` for that gate on every qubit

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).generator_coefficients(gates.transversal("T", 15))[:2]
            [-1/2*zeta8^3 + 1/2  1/2*zeta8^3 + 1/2]
            [                 0                  0]
        """
        return self.logical_channel(gate).coefficients()

    def logical_channel(
        self, gate: GateLike, decoder: SyndromeDecoder | None = None
    ) -> GateChannel:
        """Return what happens when a gate is followed by measurement and correction.

        INPUT:

        - ``gate`` -- a diagonal gate, or a name such as ``"T"`` for that gate on every qubit
        - ``decoder`` -- a dictionary or function from a syndrome, as a bit string, to the Z error
          that corrects it; by default a lightest one

        EXAMPLES::

            >>> qcodes.SteaneCode().logical_channel(gates.transversal("T", 7)).probability()
            9/16
        """
        channel = GateChannel(self._tower, self._physical(gate), _as_decoder(decoder))
        return channel._made_by(self, "logical_channel", gate, decoder)

    def rotation_channel(self, decoder: SyndromeDecoder | None = None) -> RotationChannel:
        """Return the logical channel of one rotation on every qubit, as a function of its angle.

        INPUT:

        - ``decoder`` -- a dictionary or function from a syndrome, as a bit string, to the Z error
          that corrects it; by default a lightest one

        EXAMPLES::

            >>> qcodes.SteaneCode().rotation_channel().probability("001")
            -1/4*c^4 + 1/4*c^2
        """
        channel = RotationChannel(self._tower, _as_decoder(decoder))
        return channel._made_by(self, "rotation_channel", decoder)

    def is_oblivious_to(self, gate: GateLike | SymbolicGate | None = None) -> bool:
        """Return whether a gate induces the identity; by default, every uniform rotation.

        INPUT:

        - ``gate`` -- a diagonal gate, its name, or one with free angles from ``gates.symbolic``

        EXAMPLES::

            >>> Q = qcodes.ObliviousCode()
            >>> U = gates.symbolic(["a", "t - a", "t", "t", "b", "t - b"])
            >>> Q.is_oblivious_to(), Q.is_oblivious_to(U)
            (True, True)
        """
        gate = symbolic("t", self._tower.length) if gate is None else gate
        identity = DiagonalGate(len(self._tower.logicals))
        return self.is_preserved_by(gate) and self.logical_action(gate) == identity

    def _column_classes(self) -> dict[int, list[int]]:
        classes: dict[int, list[int]] = {}
        for qubit, column in enumerate(self._tower.columns):
            classes.setdefault(column, []).append(qubit)
        return classes

    def oblivious_angles(self) -> FreeModule:
        """Return the space of vectors θ such that every rotation by a multiple of θ does nothing.

        The real solutions are the real span of this space over QQ.

        EXAMPLES::

            >>> qcodes.ObliviousCode().oblivious_angles().basis()[2]
            (0, 0, 1, 1, 0, 0)
        """
        from sage.modules.free_module import VectorSpace

        n, y = self._tower.length, self._tower.shift
        rows = []
        # Qubits that share a column flip together, so their signed angles must cancel.
        for column, (*others, last) in self._column_classes().items():
            if column:
                for qubit in others:
                    same_sign = (y >> qubit & 1) == (y >> last & 1)
                    rows.append({qubit: 1, last: -1 if same_sign else 1})
            else:
                rows += [{q: 1} for q in (*others, last)]
        entries = len(rows) * n
        check_budget(
            "the space of angles", memory=ENTRY_BYTES * entries, seconds=ENTRY_SECONDS * entries
        )
        ambient = VectorSpace(QQ, n, sparse=True)
        basis = [ambient(row) for row in sorted(rows, key=min)]
        return ambient.subspace(basis, check=False, already_echelonized=True)

    def oblivious_sign_vector(self) -> Vector | None:
        """Return a y that makes this tower oblivious to every uniform rotation, or ``None``.

        The answer is exact: one exists just when each nonzero column of C1's generator matrix
        occurs an even number of times (Remark 4).

        EXAMPLES::

            >>> Q = CSSCode.from_generators(["111111"], ["001100"])
            >>> Q.is_oblivious_to(), Q.with_sign_vector(Q.oblivious_sign_vector()).is_oblivious_to()
            (False, True)
        """
        classes = [qubits for column, qubits in self._column_classes().items() if column]
        if any(len(qubits) % 2 for qubits in classes):
            return None
        y = gf2.from_support(q for qubits in classes for q in qubits[: len(qubits) // 2])
        return to_vector(y, self._tower.length)

    def distillation(self, gate: GateLike = "T") -> Distillation:
        """Return the exact performance of a CSS code as a distillation protocol.

        INPUT:

        - ``gate`` -- a phase on each qubit, or its name. Each phase of the gate's top level spends
          a noisy input. Lower terms, such as a Clifford correction, are taken to be perfect.

        EXAMPLES::

            >>> qcodes.QuadraticFormCode(4).distillation().leading_term()
            (35, 3)
            >>> D = qcodes.ReedMullerTower(1, 1, 5, punctured=True).distillation("sqrtT")
            >>> D, D.leading_term()
            (Distillation with the [[31, 1]] CSS code: 31 √T states give 1 √T state, (155, 3))
        """
        return Distillation(cast(DistillingCode, self), self._physical(gate))._made_by(
            self, "distillation", gate
        )
