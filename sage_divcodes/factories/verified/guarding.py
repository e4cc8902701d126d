"""Add checks at one point of a protocol until no fault does harm.

The harmful faults are listed, a cheap set of stabilizers is chosen to catch them, and each is
given an order of gates, or failing that a flag, that makes its own faults harmless. This repeats
until the list is empty.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.verified.checks import Check, CheckPool
from sage_divcodes.factories.verified.export import letters
from sage_divcodes.factories.verified.judge import PROBE, Judge, PauliFrame
from sage_divcodes.factories.verified.protocol import Protocol
from sage_divcodes.runtime.tasks import check_time

ORDERS = 6  # tried for the gates of a check, before it gets a flag
ROUNDS = 4  # for each unit of the order


class Guarded(NamedTuple):
    """Steps, and the checks that follow them."""

    steps: tuple[Step, ...]
    checks: tuple[Check, ...] = ()

    def cost(self) -> int:
        """Return the number of two-qubit gates plus that of the ancillas."""
        gates = sum(len(step.qubits) - 1 for step in self.steps)
        return gates + sum(check.gates() + 1 + check.flags for check in self.checks)

    def before(self, rest: Protocol, between: Sequence[Step] = ()) -> Protocol:
        """Return the protocol that starts with these and goes on with ``rest``."""
        first = ancilla = rest._replace(steps=self.steps + rest.steps).fresh()
        steps = list(self.steps)
        for check in self.checks:
            steps += check.steps(ancilla)
            ancilla += 1 + check.flags
        detectors = (*rest.detectors, *((qubit,) for qubit in range(first, ancilla)))
        return rest._replace(steps=(*steps, *between, *rest.steps), detectors=detectors)


def _signatures(spans: Iterable[tuple[int, ...]]) -> list[int]:
    return list(dict.fromkeys(s for span in dict.fromkeys(spans) for s in gf2.span(span)))


class Guard:
    """Protects against ``order`` faults, by checks from ``pool`` on ``block`` before ``rest``.

    Heavy checks need ``staggered`` flags, and more of them, to withstand two faults.
    """

    def __init__(
        self,
        judge: Judge,
        rest: Protocol,
        block: Sequence[int],
        pool: CheckPool,
        order: int,
        rng: random.Random,
        staggered: bool = False,
    ) -> None:
        self._staggered = staggered
        self._judge, self._rest, self._block = judge, rest, tuple(block)
        self._pool, self._order, self._rng = pool, order, rng
        self._frame: PauliFrame = judge.frame(rest)
        self._later = _signatures(self._frame.rewind(rest.steps))
        self._frame.rewind([Step(PROBE, self._block)])
        self._verdicts: list[dict[int, bool]] = [{} for _ in range(order)]

    def _harms(self, signature: int, faults: int) -> bool:
        known, key = self._verdicts[faults - 1], signature & self._judge.unprobed
        if key not in known:
            known[key] = self._judge.harms(key, faults)
        return known[key]

    def _harmful(self, signatures: Sequence[int], others: Sequence[int] = ()) -> list[int]:
        """Return the harmful single faults, or if there are none the harmful pairs."""
        check_time()
        judge = self._judge
        found = [s for s in signatures if not s >> judge.hard and self._harms(s, 1)]
        if found or self._order == 1:
            return found
        old = {s & judge.unprobed: s for s in others}
        both = old | {s & judge.unprobed: s for s in signatures}
        return [
            a ^ b
            for a, partners in judge.partners(both.values())
            if a & judge.unprobed not in old
            for b in sorted(partners)
            if self._harms(a ^ b, 2)
        ]

    def _faults(self, found: Guarded) -> list[int]:
        """Return the signatures of the faults in these steps and checks."""
        whole, frame = found.before(self._rest), self._frame.copy()
        top = self._judge.hard + len(self._rest.detectors)
        for bit, (qubit,) in enumerate(whole.detectors[len(self._rest.detectors) :], top):
            frame.results[qubit] = 1 << bit
        return _signatures(frame.rewind(whole.steps[: len(whole.steps) - len(self._rest.steps)]))

    def harmful(self, found: Guarded) -> list[int]:
        """Return the errors that harmful faults leave on the block, as x | z << length."""
        signatures = self._harmful(self._later + self._faults(found))
        mask = gf2.ones(2 * len(self._block))
        return sorted({signature >> self._judge.probe & mask for signature in signatures})

    def _variants(self, p: Pauli, clock: dict[int, int], flags: int) -> Iterator[Check]:
        """Yield orders of the gates, first the one in which the qubits become free."""
        order = sorted(letters(p, self._block), key=lambda pair: clock[pair[1]])
        if self._staggered and flags:
            flags = max(flags, (len(order) - 1) // 2)
        for count in range(flags + 1 if len(order) > 2 else 1):
            check = Check(tuple(order), p.sign, count, self._staggered)
            yield check
            for _ in range(ORDERS if len(order) > 2 else 0):
                yield check._replace(letters=tuple(self._rng.sample(order, len(order))))

    def _extended(self, found: Guarded, chosen: Sequence[Pauli], flags: int) -> Guarded:
        clock: dict[int, int] = defaultdict(int)
        for step in found.before(self._rest._replace(steps=())).steps:
            clock.update(dict.fromkeys(step.qubits, 1 + max(clock[q] for q in step.qubits)))
        quiet: list[int] = []
        if self._order > 1:
            unseen = (s for s in self._later + self._faults(found) if not s >> self._judge.hard)
            quiet = [s for s in unseen if not self._harms(s, 1)]
        for p in chosen:
            word = (p.z | p.x << len(self._block)) << self._judge.probe
            passing = [s for s in quiet if not gf2.dot(s, word)]
            scored = []
            for check in self._variants(p, clock, flags):
                harm = self._harmful(self._faults(Guarded((), (check,))), passing)
                scored.append((len(harm), check))
                if not harm:
                    break
            check = min(scored, key=lambda pair: pair[0])[1]
            time = 0
            for _, qubit in check.letters:
                clock[qubit] = time = max(time, clock[qubit]) + 1
            found = found._replace(checks=(*found.checks, check))
        return found

    def protect(self, steps: Sequence[Step], most: float, patient: bool = False) -> Guarded | None:
        """Return the steps with checks, if a cost below ``most`` makes every fault harmless.

        If ``patient``, the first checks get no flags, and later checks catch their faults.
        """
        found = Guarded(tuple(steps))
        for turn in range(ROUNDS * self._order**2):
            if found.cost() >= most:
                break
            if not (errors := self.harmful(found)):
                return found
            if not (chosen := self._pool.cover(errors, most - found.cost(), self._rng)):
                break
            found = self._extended(found, chosen, 0 if patient and not turn else self._order)
        return None

    def pruned(self, found: Guarded) -> Guarded:
        """Remove each check, and each flag, that the others have made needless."""
        for index, check in reversed(list(enumerate(found.checks))):
            before, after = found.checks[:index], found.checks[index + 1 :]
            for middle in [(), *((check._replace(flags=fewer),) for fewer in range(check.flags))]:
                if not self.harmful(trial := found._replace(checks=before + middle + after)):
                    found = trial
                    break
        return found
