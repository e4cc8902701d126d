"""Every single fault of the switch, and what error correction can do about it.

A Pauli error matters only through its *signature*, a word that is linear in it: the outer
syndrome, then the inner syndrome, then the inner logical operators that it anticommutes with.
Signatures are plain where the outer code is decoded, and are carried back from there through the
gates by the frame that the factories use.
"""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.circuits.encoders import Encoder
from sage_divcodes.circuits.steps import Step, inverse, stim_line
from sage_divcodes.factories.verified.decoding import BoundedDecoder, Decoder
from sage_divcodes.factories.verified.judge import PauliFrame
from sage_divcodes.factories.verified.proof import GATE, PREPARATION, Place
from sage_divcodes.runtime.budget import BudgetError, check_budget


def _gate_places(frame: PauliFrame, steps: Sequence[Step]) -> list[Place]:
    """Move the frame to before the steps, and return the place after each."""
    return [
        Place(GATE, f"after gate {index}, {stim_line(step.name, step.qubits)}", signatures)
        for index, (step, signatures) in enumerate(zip(steps, frame.rewind(steps)))
    ]


class Switch:
    """The places of an outer encoder, ``entering``, and of its inverse, ``leaving``."""

    def __init__(self, encoder: Encoder, length: int, inner: Presentation) -> None:
        self.encoder, self.length = encoder, length
        self.ancillas = sorted(set(range(length)).difference(encoder.inputs))
        self.operators = inner.generators + inner.x_logicals + inner.z_logicals
        self.syndrome_bits = len(self.ancillas) + len(inner.generators)
        self.signature_bits = len(self.ancillas) + len(self.operators)

        frame = PauliFrame()
        for bit, qubit in enumerate(self.ancillas):
            frame.x[qubit] = 1 << bit
        effects = Decoder(self.operators, (), len(encoder.inputs))
        for qubit, x, z in zip(encoder.inputs, effects.x, effects.z):
            frame.x[qubit], frame.z[qubit] = x << len(self.ancillas), z << len(self.ancillas)
        self.decoded = frame.copy()
        self.leaving = _gate_places(frame, inverse(encoder.steps))
        self.encoded = frame.copy()
        gates = _gate_places(frame, encoder.steps)
        fresh = [
            Place(PREPARATION, f"on the fresh qubit {qubit}", (frame.x[qubit],))
            for qubit in self.ancillas
        ]
        self.entering = fresh + gates
        self.round_trip = self.entering + self.leaving


def best_corrections(chances: Mapping[int, int], syndrome_bits: int) -> dict[int, int]:
    """Return the likeliest signature of each syndrome; the trivial syndrome is left alone."""
    best, mask = {0: 0}, gf2.ones(syndrome_bits)
    for signature in sorted(chances, key=lambda signature: -chances[signature]):
        best.setdefault(signature & mask, signature)
    return best


class Radii(NamedTuple):
    """How many errors each layer corrects."""

    outer: int
    inner: int


def heavy_signatures(switch: Switch, signatures: set[int], radii: Radii) -> set[int]:
    """Return those that are not a product of errors within the outer and the inner radius."""
    outer_errors = [switch.encoded.spanning([qubit]) for qubit in range(switch.length)]
    inner_errors = [switch.decoded.spanning([qubit]) for qubit in switch.encoder.inputs]
    calls = len(signatures)
    outer = BoundedDecoder(outer_errors, radii.outer, gf2.ones(len(switch.ancillas)), calls)
    inner = BoundedDecoder(inner_errors, radii.inner, gf2.ones(switch.syndrome_bits), calls)
    return {signature for signature in signatures if inner.corrected(outer.corrected(signature))}


class FaultCount(NamedTuple):
    """The single faults of one stage, when perfect error correction follows it.

    ``unrepaired`` end in a logical error under the decoder that makes this count least, and
    ``witness`` names one. ``heavy`` leave more errors than the distances of the two layers promise
    to correct; it is ``None`` when that is past ``limits``.

    EXAMPLES::

        >>> LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode()).faults().gate
        0 of 93 faults unrepaired, 0 heavy
    """

    total: Integer
    unrepaired: Integer
    heavy: Integer | None
    witness: str | None

    def __repr__(self) -> str:
        heavy = "" if self.heavy is None else f", {self.heavy} heavy"
        return f"{self.unrepaired} of {self.total} faults unrepaired{heavy}"


class Faults(NamedTuple):
    """A ``FaultCount`` for each stage. ``round_trip`` is both switches, corrected only at the end.

    EXAMPLES::

        >>> F = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode()).faults()
        >>> F.round_trip.total == F.switch_in.total + F.switch_out.total
        True
    """

    switch_in: FaultCount
    gate: FaultCount
    switch_out: FaultCount
    round_trip: FaultCount

    def __repr__(self) -> str:
        stages = zip(("switching in", "at the gate", "switching out"), self)
        counts = ", ".join(f"{c.unrepaired} of {c.total} {name}" for name, c in stages)
        return f"Single faults left unrepaired: {counts}"


def count_faults(
    places: Sequence[Place], syndrome_bits: int, heavy: set[int] | None = None
) -> FaultCount:
    """Count the faults at some places."""
    counts = Counter(signature for place in places for signature in place.faults())
    repaired = set(best_corrections(counts, syndrome_bits).values())
    witnesses = (
        f"{place.letters(signature)} {place.name}"
        for place in places
        for signature in place.faults()
        if signature not in repaired
    )
    return FaultCount(
        total=ZZ(counts.total()),
        unrepaired=ZZ(sum(counts[signature] for signature in counts.keys() - repaired)),
        heavy=None if heavy is None else ZZ(sum(counts[signature] for signature in heavy)),
        witness=next(witnesses, None),
    )


def _block_places(switch: Switch, supports: Iterable[tuple[int, ...]]) -> list[Place]:
    """Return a place for each block of qubits that the terms of a gate join."""
    blocks = connected_blocks(supports, switch.length)
    check_budget("listing the faults of this gate", terms=sum(4 ** len(b) for b in blocks))
    return [
        Place(GATE, stim_line("after the gate on", block), switch.encoded.spanning(block))
        for block in blocks
    ]


def single_faults(
    switch: Switch, supports: Iterable[tuple[int, ...]], radii: Radii | None
) -> Faults:
    """Count the faults of each stage, for a gate whose terms have these supports."""
    gate = _block_places(switch, supports)
    heavy = None
    if radii is not None:
        signatures = {fault for place in switch.round_trip + gate for fault in place.faults()}
        with contextlib.suppress(BudgetError):
            heavy = heavy_signatures(switch, signatures, radii)
    stages = switch.entering, gate, switch.leaving, switch.round_trip
    return Faults(*(count_faults(stage, switch.syndrome_bits, heavy) for stage in stages))
