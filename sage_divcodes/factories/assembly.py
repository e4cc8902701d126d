"""Put a factory together, from its end backwards, so that each part knows what it must catch."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.steps import Step
from sage_divcodes.factories.links import links
from sage_divcodes.factories.verified.branches import branches_of
from sage_divcodes.factories.verified.checks import CheckPool
from sage_divcodes.factories.verified.decoding import Decoder
from sage_divcodes.factories.verified.guarding import Guard, Guarded
from sage_divcodes.factories.verified.judge import Judge
from sage_divcodes.factories.verified.protocol import WAIT, Correction, Protocol, on_each
from sage_divcodes.factories.verified.states import VerificationSettings, guarded_state, unsigned


class FactoryRequest(NamedTuple):
    """A source with a phase for each qubit, a target, and the outer Z-logicals of any layers."""

    source: Tower
    phases: tuple[Fraction, ...]
    target: Presentation
    layered: tuple[int, ...]
    settings: VerificationSettings


class FactoryStages(NamedTuple):
    """The stages of a factory in the order of time, and the judge of its faults."""

    source: Guarded
    target: Guarded
    gate: tuple[Step, ...]
    link: Guarded
    readout: Protocol
    judge: Judge

    def protocol(self, checked: bool = True) -> Protocol:
        """Return the factory, or what is left of it without the checks."""
        source, target, link = (
            part if checked else Guarded(part.steps)
            for part in (self.source, self.target, self.link)
        )
        rest = link.before(self.readout)
        return source.before(target.before(rest._replace(steps=self.gate + rest.steps)))


class Assembly:
    """Designs a factory. The source is on the lowest qubits, and the target follows it.

    Both blocks are prepared without signs. X gates on y bring the source into its code for the
    transversal gate and out again, and the last correction gives a CSS target its signs.
    """

    def __init__(self, request: FactoryRequest) -> None:
        source, phases, target, self._layered, self._settings = request
        n, m = source.length, target.tower.length
        stabilizers = tuple(gf2.lighten(source.stabilizers))
        logicals = tuple(gf2.lighten([row], stabilizers)[0] for row in source.logicals)
        self._source = tower = Tower(n, stabilizers, logicals)
        code, signs = unsigned(target)
        self._target = code
        self._shift, self._phases, self._order = source.shift, phases, request.settings.order
        self._block, self._rng = tuple(range(n, n + m)), random.Random(request.settings.seed)
        seen = [-phase % 1 if source.shift >> q & 1 else phase for q, phase in enumerate(phases)]
        decoder = Decoder(code.generators, code.x_logicals + code.z_logicals, m)
        self._judge = Judge(decoder, branches_of(tower, seen), max(n, m))
        corrections = [
            Correction(tuple(gf2.support(x)), Pauli(0, gf2.lighten([z], code.tower.checks)[0]))
            for x, z in zip(logicals, code.tower.z_logicals)
        ]
        if any(signs):
            corrections.append(Correction((), signs))
        self._readout = Protocol(
            steps=tuple(on_each("MX", range(n))),
            outputs=self._block,
            detectors=tuple(tuple(gf2.support(row)) for row in stabilizers),
            corrections=tuple(corrections),
        )

    def _gate(self, link: Sequence[Step]) -> tuple[Step, ...]:
        inverted, used = gf2.support(self._shift), {step.qubits[0] for step in link}
        layer = [Step("P", (qubit,), phase) for qubit, phase in enumerate(self._phases)]
        return (*on_each("X", inverted), *layer, *on_each("X", filter(used.__contains__, inverted)))

    def link(self) -> Guarded | None:
        """Return the cheapest link found, with the checks on the target that must follow it."""
        pool = CheckPool(self._target.generators, len(self._block), self._rng)
        guard = Guard(self._judge, self._readout, self._block, pool, self._order, self._rng)
        start = (*on_each(WAIT, range(self._block[-1] + 1)), *self._gate(()))
        best, most = None, math.inf
        for gates in links(self._source, self._target, self._layered, self._rng):
            if len(gates) < most and (found := guard.protect([*start, *gates], most)):
                best = Guarded(tuple(gates), guard.pruned(found).checks)
                most = best.cost()
        return best

    def parts(self, link: Guarded) -> FactoryStages | None:
        """Return the factory around a link, or ``None`` if a state could not be verified."""
        code, n, gate = self._target, self._source.length, self._gate(link.steps)
        rest = link.before(self._readout)
        rest = rest._replace(steps=gate + rest.steps)
        settings = self._judge, self._settings, self._rng
        target = guarded_state(code.generators + code.z_logicals, self._block, rest, *settings)
        if target is None:
            return None
        tower = Presentation.of_css(self._source)
        plus = tower.generators + tower.x_logicals
        source = guarded_state(plus, range(n), target.before(rest), *settings)
        return (
            FactoryStages(source, target, gate, link, self._readout, self._judge)
            if source
            else None
        )


@functools.lru_cache(maxsize=16)
def _assembled(request: FactoryRequest, checks: tuple[int, ...]) -> FactoryStages:
    # Equal towers may hold different checks, and these steer the search.
    assembly = Assembly(request)
    if (link := assembly.link()) is None:
        raise ValueError("found no link between the two codes that can be made fault-tolerant")
    if (parts := assembly.parts(link)) is None:
        raise ValueError("found no checks that verify the states; try more effort, or another seed")
    return parts


def assemble(request: FactoryRequest) -> FactoryStages:
    """Return the parts of a factory, or say which could not be found."""
    return _assembled(request, request.target.tower.checks)
