"""List every fault of a timetable, or every pair of faults, and count what becomes of them."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.circuits.steps import Step, stim_line
from sage_divcodes.factories.verified.export import gate_names, is_waiting
from sage_divcodes.factories.verified.judge import Judge
from sage_divcodes.factories.verified.protocol import FRAME, MEASUREMENTS, RESETS, Timetable
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time

KINDS = ("preparation", "gate", "transversal gate", "measurement", "waiting")
PREPARATION, GATE, TRANSVERSAL_GATE, MEASUREMENT, WAITING = KINDS
PAIR_SECONDS = 2e-6  # for each ordered pair of signatures that flip the same detectors


class Place(NamedTuple):
    """Where a fault can happen, with the signatures that span its faults."""

    kind: str
    name: str
    signatures: tuple[int, ...]

    def faults(self) -> list[int]:
        """Return the signature of every error but the identity."""
        return gf2.span(self.signatures)[1:]

    def letters(self, signature: int) -> str:
        """Return the Pauli letters of a fault here that has this signature."""
        index = self.faults().index(signature) + 1
        return "".join("IXZY"[index >> bit & 3] for bit in range(0, len(self.signatures), 2))

    def describe(self, signature: int) -> str:
        """Name such a fault."""
        error = self.letters(signature) if len(self.signatures) > 1 else "a flip"
        return f"{error} at {self.name}"


def _kind(step: Step) -> str:
    if is_waiting(step):
        return WAITING
    if step.name in RESETS:
        return PREPARATION
    if step.name in MEASUREMENTS:
        return MEASUREMENT
    return TRANSVERSAL_GATE if step.name == "P" else GATE


def _name(step: Step, table: Timetable) -> str:
    name = "the correction of" if step.name == FRAME else " ".join(gate_names(step))
    return stim_line(name or "I", (table.wires[qubit] for qubit in step.qubits))


def places(judge: Judge, *tables: Timetable) -> list[Place]:
    """Return every place of timetables that follow one another."""
    steps, names = [], []
    times = itertools.count()
    for table in tables:
        for tick, time in zip(table.ticks, times):
            steps += tick
            names += [f"{_name(step, table)} in tick {time}" for step in tick]
    spans = judge.frame(tables[-1].protocol).rewind(steps)
    return [Place(_kind(step), name, span) for step, name, span in zip(steps, names, spans)]


class FaultProof(NamedTuple):
    """What becomes of each single fault, or of each pair of faults if ``order`` is 2.

    - ``total`` -- all of them
    - ``discarded`` -- those that always fire a detector
    - ``unrepaired`` -- those after which a run can be kept, and perfect minimum-weight decoding
      of the output then leaves a wrong state
    - ``heavy`` -- the unrepaired ones, and those that can leave errors on more qubits of the
      output than there were faults; a circuit is fault-tolerant when there are none
    - ``witness`` -- a heavy one, or ``None``
    - ``kinds`` -- the number of single faults in preparation, gates, measurement and so on

    EXAMPLES::

        >>> F = design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
        >>> proof = F.faults()
        >>> proof.unrepaired, proof.heavy, proof.witness, proof.kinds["transversal gate"]
        (0, 0, None, 45)
    """

    order: Integer
    total: Integer
    discarded: Integer
    unrepaired: Integer
    heavy: Integer
    witness: str | None
    kinds: dict[str, Integer]

    def __repr__(self) -> str:
        noun = "single faults" if self.order == 1 else "pairs of faults"
        return (
            f"{self.unrepaired} of {self.total} {noun} unrepaired, {self.heavy} heavy, "
            f"{self.discarded} discarded"
        )


def joined(proofs: Sequence[FaultProof]) -> FaultProof:
    """Add up the counts of separate circuits."""
    return FaultProof(
        order=proofs[0].order,
        total=sum(proof.total for proof in proofs),
        discarded=sum(proof.discarded for proof in proofs),
        unrepaired=sum(proof.unrepaired for proof in proofs),
        heavy=sum(proof.heavy for proof in proofs),
        witness=next((proof.witness for proof in proofs if proof.witness), None),
        kinds={kind: sum(proof.kinds[kind] for proof in proofs) for kind in KINDS},
    )


def _pairs(
    judge: Judge, where: Sequence[Place], counts: Counter[int]
) -> Iterator[tuple[int, int, int]]:
    """Yield pairs of signatures that include all that can be kept, with their multiplicities."""
    same = Counter(
        (min(pair), max(pair))
        for place in where
        for pair in itertools.combinations(place.faults(), 2)
    )
    for a, partners in judge.partners(counts):
        check_time()
        yield a, a, math.comb(counts[a], 2) - same[a, a]
        for b in sorted(partners):
            yield a, b, counts[a] * counts[b] - same[min(a, b), max(a, b)]


def prove(judge: Judge, where: Sequence[Place], order: int) -> FaultProof:
    """Count the single faults, or the pairs of faults at two different places."""
    counts = Counter(signature for place in where for signature in place.faults())
    homes = {signature: place for place in reversed(where) for signature in place.faults()}
    total = counts.total()
    events: Iterator[tuple[int, int, int]]  # two signatures, and how often they occur together
    events = ((signature, 0, count) for signature, count in counts.items())
    if order == 2:
        sizes = Counter(signature >> judge.hard for signature in counts).values()
        check_budget(
            "listing the pairs of faults", seconds=PAIR_SECONDS * sum(size**2 for size in sizes)
        )
        total = math.comb(total, 2) - sum(math.comb(len(place.faults()), 2) for place in where)
        events = _pairs(judge, where, counts)
    kept = unrepaired = heavy = 0
    witness = None
    for a, b, count in events:
        if count and judge.kept(a ^ b):
            kept += count
            if judge.harms(a ^ b, order):
                heavy += count
                unrepaired += count * (judge.wrong(a ^ b) > 0)
                witness = witness or " and ".join(homes[s].describe(s) for s in (a, b)[:order])
    kinds = {kind: ZZ(sum(len(p.faults()) for p in where if p.kind == kind)) for kind in KINDS}
    return FaultProof(
        ZZ(order), ZZ(total), ZZ(total - kept), ZZ(unrepaired), ZZ(heavy), witness, kinds
    )
