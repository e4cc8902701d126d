"""Every single fault of the switch, and what error correction can do about it.

A Pauli error matters only through its *signature*, a word that is linear in it: the outer
syndrome, then the inner syndrome, then the inner logical operators that it anticommutes with.
Signatures are plain where the outer code is decoded, and are carried from there through the gates.
"""

from __future__ import annotations

import contextlib
import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.analysis.block_faults import connected_blocks
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.circuits.encoders import Encoder
from sage_divcodes.circuits.steps import Step, inverse, stim_line
from sage_divcodes.runtime.budget import BudgetError, check_budget


class Location(NamedTuple):
    """A place for a fault, with the signatures there of X and Z on each of its qubits in turn."""

    place: str
    signatures: tuple[int, ...]

    def faults(self) -> list[int]:
        """Return the signature of every error but the identity."""
        return gf2.span(self.signatures)[1:]

    def describe(self, fault: int) -> str:
        """Name one of ``faults``, by its index."""
        qubits = range(0, len(self.signatures), 2)
        return f"{''.join('IXZY'[fault + 1 >> bit & 3] for bit in qubits)} {self.place}"


class Switch:
    """The fault locations of an outer encoder, ``entering``, and of its inverse, ``leaving``."""

    def __init__(self, encoder: Encoder, length: int, inner: Presentation) -> None:
        data = set(encoder.inputs)
        self.encoder, self.length = encoder, length
        self.ancillas = [qubit for qubit in range(length) if qubit not in data]
        self.operators = inner.generators + inner.x_logicals + inner.z_logicals
        self.syndrome_bits = len(self.ancillas) + len(inner.generators)
        x, z = self._x, self._z = [0] * length, [0] * length
        for bit, qubit in enumerate(self.ancillas):
            x[qubit] = 1 << bit
        for signatures, part in ((x, 1), (z, 0)):
            columns = gf2.transpose([p[part] for p in self.operators], len(data))
            for qubit, column in zip(encoder.inputs, columns):
                signatures[qubit] = column << len(self.ancillas)
        self.inner_qubits = [self.at("", [qubit]) for qubit in encoder.inputs]
        self.entering = [Location(f"on the fresh qubit {q}", (x[q],)) for q in self.ancillas]
        self.leaving: list[Location] = []
        for index, (step, undo) in enumerate(zip(encoder.steps, inverse(encoder.steps)[::-1])):
            self.leaving.append(self._after(undo, len(encoder.steps) - 1 - index))
            self._advance(step)
            self.entering.append(self._after(step, index))
        self.leaving.reverse()

    def at(self, place: str, qubits: Iterable[int]) -> Location:
        """Return a location after the gates so far: once built, on the outer code."""
        return Location(place, tuple(s for q in qubits for s in (self._x[q], self._z[q])))

    def _after(self, step: Step, index: int) -> Location:
        return self.at(f"after gate {index}, {stim_line(step.name, step.qubits)}", step.qubits)

    def _advance(self, step: Step) -> None:
        x, z, a, b = self._x, self._z, step.qubits[0], step.qubits[-1]
        if step.name == "H":
            x[a], z[a] = z[a], x[a]
        elif step.name in ("S", "S_DAG"):
            x[a] ^= z[a]
        elif step.name == "CX":
            x[a], z[b] = x[a] ^ x[b], z[b] ^ z[a]
        elif step.name == "CZ":
            x[a], x[b] = x[a] ^ z[b], x[b] ^ z[a]


def best_corrections(weights: Mapping[int, int], syndrome_bits: int) -> dict[int, int]:
    """Return the heaviest signature of each syndrome; the trivial syndrome is left alone."""
    best, mask = {0: 0}, gf2.ones(syndrome_bits)
    for signature in sorted(weights, key=lambda s: -weights[s]):
        best.setdefault(signature & mask, signature)
    return best


def ball_decoder(
    qubits: Sequence[Location], radius: int, mask: int, calls: int
) -> Callable[[int], int]:
    """Return a function that removes an error on up to ``radius`` qubits, if one fits the syndrome.

    Half of the error is looked up, and the other half is tried in turn.
    """
    halves = radius - radius // 2, radius // 2
    stored, tried = (sum(3**w * math.comb(len(qubits), w) for w in range(h + 1)) for h in halves)
    check_budget("the decoder", terms=stored, seconds=2e-6 * stored + 1e-7 * tried * calls)
    errors = [qubit.faults() for qubit in qubits]

    def ball(size: int) -> dict[int, int]:
        found = {}
        for weight in range(size + 1):
            for chosen in itertools.combinations(errors, weight):
                for factors in itertools.product(*chosen):
                    signature = gf2.combine(factors, gf2.ones(weight))
                    found[signature & mask] = signature
        return found

    table, others = map(ball, halves)

    def decode(signature: int) -> int:
        syndrome = signature & mask
        for key in filter(table.__contains__, map(syndrome.__xor__, others)):
            return signature ^ table[key] ^ others[key ^ syndrome]
        return signature

    return decode


def heavy_signatures(switch: Switch, signatures: set[int], radii: Sequence[int]) -> set[int]:
    """Return those that are not a product of errors within the outer and the inner radius."""
    outer_qubits = [switch.at("", [qubit]) for qubit in range(switch.length)]
    outer_mask, calls = gf2.ones(len(switch.ancillas)), len(signatures)
    outer = ball_decoder(outer_qubits, radii[0], outer_mask, calls)
    inner = ball_decoder(switch.inner_qubits, radii[1], gf2.ones(switch.syndrome_bits), calls)
    return {signature for signature in signatures if inner(outer(signature))}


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
    locations: Sequence[Location], syndrome_bits: int, heavy: set[int] | None = None
) -> FaultCount:
    """Count the faults at some locations."""
    counts = Counter(signature for location in locations for signature in location.faults())
    repaired = set(best_corrections(counts, syndrome_bits).values())
    witnesses = (
        location.describe(index)
        for location in locations
        for index, signature in enumerate(location.faults())
        if signature not in repaired
    )
    return FaultCount(
        ZZ(counts.total()),
        ZZ(sum(count for signature, count in counts.items() if signature not in repaired)),
        None if heavy is None else ZZ(sum(counts[signature] for signature in heavy)),
        next(witnesses, None),
    )


def gate_locations(switch: Switch, supports: Iterable[tuple[int, ...]]) -> list[Location]:
    """Return a location for each block of qubits that the terms of a gate join."""
    blocks = connected_blocks(supports, switch.length)
    check_budget("listing the faults of this gate", terms=sum(4 ** len(b) for b in blocks))
    return [switch.at(stim_line("after the gate on", qubits), qubits) for qubits in blocks]


def single_faults(
    switch: Switch, supports: Iterable[tuple[int, ...]], radii: Sequence[int] | None
) -> Faults:
    """Count the faults of each stage, for a gate whose terms have these supports."""
    stages = [switch.entering, gate_locations(switch, supports), switch.leaving]
    heavy = None
    if radii is not None:
        signatures = {s for stage in stages for location in stage for s in location.faults()}
        with contextlib.suppress(BudgetError):
            heavy = heavy_signatures(switch, signatures, radii)
    stages.append(switch.entering + switch.leaving)
    return Faults(*(count_faults(stage, switch.syndrome_bits, heavy) for stage in stages))
