"""The signature of each fault of a protocol, and what becomes of a run with that signature.

A signature is a word that is linear in the error. From its lowest bit it holds:

- the effect on the outputs after their correction: syndrome, then Z and X logical errors;
- the qubits on which an X error reaches the transversal gate;
- the flips of the *soft* detectors, the X-stabilizers that are measured after that gate;
- the error that passes a ``PROBE`` step, which only the search for checks reads;
- the flips of all other detectors, any one of which discards the run for certain.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.verified.branches import Branches
from sage_divcodes.factories.verified.decoding import Decoder
from sage_divcodes.factories.verified.protocol import Protocol

PROBE = "PROBE"
MOST_BRANCHES = 6  # X errors on more qubits than this are paired with every fault, unfiltered


class PauliFrame:
    """The signatures of X and of Z on each qubit, at a time that moves backwards."""

    def __init__(self, crossing: int = 0, probe: int = 0) -> None:
        self.x: dict[int, int] = defaultdict(int)
        self.z: dict[int, int] = defaultdict(int)
        self.results: dict[int, int] = defaultdict(int)
        self._crossing, self._probe = crossing, probe

    def copy(self) -> PauliFrame:
        """Return a frame that moves on its own."""
        other = PauliFrame(self._crossing, self._probe)
        other.x, other.z, other.results = self.x.copy(), self.z.copy(), self.results.copy()
        return other

    def spanning(self, qubits: Iterable[int]) -> tuple[int, ...]:
        """Return the signatures of X and of Z on each of these qubits in turn."""
        return tuple(side[qubit] for qubit in qubits for side in (self.x, self.z))

    def rewind(self, steps: Sequence[Step]) -> list[tuple[int, ...]]:
        """Move to before the steps, and return for each the signatures that span its faults."""
        x, z = self.x, self.z
        found: list[tuple[int, ...]] = []
        for name, qubits, _ in reversed(steps):
            a, b = qubits[0], qubits[-1]
            if name == "M":
                x[a], z[a] = self.results[a], 0
                found.append((x[a],))
            elif name == "MX":
                x[a], z[a] = 0, self.results[a]
                found.append((z[a],))
            elif name == "R":
                found.append((x[a],))
            elif name == "RX":
                found.append((z[a],))
            elif name == PROBE:
                found.append(())
                for bit, qubit in enumerate(qubits, self._probe):
                    x[qubit] ^= 1 << bit
                    z[qubit] ^= 1 << bit + len(qubits)
            elif a != b:  # CX, CY or CZ
                found.append((x[a], z[a], x[b], z[b]))
                if name != "CZ":
                    x[a] ^= x[b]
                if name != "CX":
                    x[a] ^= z[b]
                    x[b] ^= z[a]
                if name != "CZ":
                    z[b] ^= z[a]
            else:
                found.append((x[a], z[a]))
                if name == "H":
                    x[a], z[a] = z[a], x[a]
                elif name in ("S", "S_DAG"):
                    x[a] ^= z[a]
                elif name == "P":
                    x[a] ^= 1 << self._crossing + a
        return found[::-1]


class Judge:
    """Decides runs by their signatures. Without ``branches``, any logical effect is an error."""

    def __init__(self, decoder: Decoder, branches: Branches | None = None, probed: int = 0) -> None:
        self.decoder, self.branches = decoder, branches
        self._length = branches.tower.length if branches else 0
        self._soft_bits = len(branches.tower.stabilizers) if branches else 0
        self._soft = decoder.bits + self._length
        self.probe = self._soft + self._soft_bits
        self.hard = self.probe + 2 * probed
        self.unprobed = ~(gf2.ones(2 * probed) << self.probe)

    def frame(self, protocol: Protocol) -> PauliFrame:
        """Return the frame at the end of a protocol, whose first detectors are the soft ones."""
        frame = PauliFrame(self.decoder.bits, self.probe)
        frame.x.update(zip(protocol.outputs, self.decoder.x))
        frame.z.update(zip(protocol.outputs, self.decoder.z))
        for index, reads in enumerate(protocol.detectors):
            bit = index + (self._soft if index < self._soft_bits else self.hard - self._soft_bits)
            for qubit in reads:
                frame.results[qubit] ^= 1 << bit
        for reads, pauli in protocol.corrections:
            for qubit in reads:
                frame.results[qubit] ^= self.decoder.effect(pauli)
        return frame

    def _parts(self, signature: int) -> tuple[int, int]:
        """Return the X error at the transversal gate, and the flips of the soft detectors."""
        error = signature >> self.decoder.bits & gf2.ones(self._length)
        flips = signature >> self._soft & gf2.ones(self._soft_bits)
        return error, flips

    def kept(self, signature: int) -> float:
        """Return the probability that the run is kept."""
        if signature >> self.hard:
            return 0.0
        return self.branches.chances(*self._parts(signature)).kept if self.branches else 1.0

    def wrong(self, signature: int) -> float:
        """Return the probability that it is kept, times the infidelity after perfect correction."""
        if not (kept := self.kept(signature)):
            return 0.0
        rest = self.decoder.corrected(signature & gf2.ones(self.decoder.bits))
        if not self.branches or rest & self.decoder.mask:
            return kept if rest else 0.0
        # A logical X before the gate changes nothing, and cancels the one on the output.
        error, flips = self._parts(signature)
        logicals = self.branches.tower.logicals
        x, z = divmod(rest >> self.decoder.syndrome_bits, 1 << len(logicals))
        error ^= gf2.combine(logicals, x)
        kept, right = self.branches.chances(error, flips | z << self._soft_bits)
        return kept - right

    def harms(self, signature: int, faults: int) -> bool:
        """Return whether a kept run can be left with more errors than it had ``faults``."""
        if not self.kept(signature):
            return False
        return not self.decoder.is_light(signature, faults) or self.wrong(signature) > 0

    def _outcomes(self, signature: int) -> list[int] | None:
        """Return flips of the soft detectors that include all that this fault can bring about."""
        error, flips = self._parts(signature)
        if not self.branches:
            return [flips]
        tower = self.branches.tower
        if error.bit_count() > 2:
            (error,) = gf2.lighten([error], tower.generators)
        if error.bit_count() > MOST_BRANCHES:
            return None
        mask = gf2.ones(self._soft_bits)
        return gf2.span([tower.columns[q] & mask for q in gf2.support(error)], flips)

    def partners(self, signatures: Iterable[int]) -> Iterator[tuple[int, set[int]]]:
        """Yield each signature with those before it that it might escape the detectors with."""
        groups: dict[int, list[int]] = defaultdict(list)
        index: dict[tuple[int, int | None], list[int]] = defaultdict(list)
        for signature in signatures:
            hard, outcomes = signature >> self.hard, self._outcomes(signature)
            lists = [groups[hard]]
            if outcomes is not None:
                lists = [index[hard, flips] for flips in (None, *outcomes)]
            yield signature, set().union(*lists)
            groups[hard].append(signature)
            for flips in (None,) if outcomes is None else outcomes:
                index[hard, flips].append(signature)
