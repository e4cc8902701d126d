"""Verified preparation of a stabilizer state: the cheapest of several encoders with its checks."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation, present, signed_z
from sage_divcodes.circuits import encoders
from sage_divcodes.circuits.steps import Step, cost
from sage_divcodes.factories.verified.checks import CheckPool
from sage_divcodes.factories.verified.decoding import Decoder
from sage_divcodes.factories.verified.guarding import Guard, Guarded
from sage_divcodes.factories.verified.judge import Judge
from sage_divcodes.factories.verified.protocol import Correction, Protocol, placed
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time

ENCODED_QUBITS = 600  # summed over the encoders that one unit of effort tries
FEWEST_ENCODERS = 12
ALONE = 3  # searches for each unit of effort, when the state is the whole circuit
GUARDED_SHARE = 3  # one encoder in this many, the cheapest, is given checks
HEAVIEST_NESTED = 6  # nested flags on a heavier check let two faults spread to three qubits
GATES_A_QUBIT = 8  # assumed of the plain encoder, for an estimate
GUARD_SECONDS = 2e-4  # to give one encoder its checks, for each qubit
PAIRS_SECONDS = 5e-7  # and against two faults, for each triple of qubits


class VerificationSettings(NamedTuple):
    """How many faults a design must withstand, how hard it searches, and from which seed."""

    order: int = 1
    effort: int = 1
    seed: int = 0

    def encoders(self, length: int) -> int:
        """Return how many encoders are tried for a state of this length."""
        return self.effort * max(FEWEST_ENCODERS, ENCODED_QUBITS // length)


def check_search(codes: Sequence[Presentation], settings: VerificationSettings) -> None:
    """Refuse to search for states of these codes if that would pass the budget."""
    seconds = 0.0
    for code in codes:
        n = code.tower.length
        each = encoders.attempt_seconds(code, GATES_A_QUBIT * n) + GUARD_SECONDS * n
        each += PAIRS_SECONDS * n**3 * (settings.order - 1)
        seconds += settings.encoders(n) * each
    check_budget("the search for verified circuits", seconds=seconds)


def plainest(code: Presentation) -> Presentation:
    """Return the same code and logical basis, with generators of X and of Z type if it has any."""
    tower, flipping = code.tower, code.flips + code.x_logicals
    if any(gf2.syndrome(tower.generators, p.z) for p in flipping if p.z):
        return code
    plain = tuple(p.times(signed_z(tower, p.z)) for p in flipping)
    flips, checks = plain[: len(code.flips)], tuple(signed_z(tower, row) for row in tower.checks)
    return Presentation(tower, flips + checks, flips, plain[len(flips) :])


def unsigned(code: Presentation) -> tuple[Presentation, Pauli]:
    """Return a CSS code without its signs, and the operator that restores them; else the code."""
    tower = code.tower
    if not encoders.is_plain_css(code):
        return code, Pauli(0, 0)
    signs = gf2.from_support(i for i, p in enumerate(code.flips + code.x_logicals) if p.sign)
    plain = replace(tower, shift=0)
    return Presentation.of_css(plain), Pauli(tower.shift, gf2.combine(tower.duals, signs))


def _from_resets(steps: Sequence[Step], length: int) -> list[Step]:
    """Start each qubit with a reset, in the X basis where its first gate is H."""
    first = {q: index for index, step in reversed(list(enumerate(steps))) for q in step.qubits}
    merged = {index for index in first.values() if steps[index].name == "H"}
    resets = [Step("RX" if first.get(q) in merged else "R", (q,)) for q in range(length)]
    return resets + [step for index, step in enumerate(steps) if index not in merged]


def guarded_state(
    generators: Sequence[Pauli],
    block: Sequence[int],
    rest: Protocol,
    judge: Judge,
    settings: VerificationSettings,
    rng: random.Random,
) -> Guarded | None:
    """Prepare the state that ``generators`` fix on ``block``, so that ``rest`` comes to no harm."""
    n, order = len(block), settings.order
    state = present(generators, n)
    count = settings.encoders(n)
    tried = dict.fromkeys(itertools.islice(encoders.attempts(state, rng), count))
    ranked = sorted(tried, key=lambda found: cost(found.steps))
    pool = CheckPool(generators, n, rng)

    def cheapest(staggered: bool) -> Guarded | None:
        guard = Guard(judge, rest, block, pool, order, rng, staggered)
        best, most = None, math.inf
        for rank, encoder in enumerate(ranked):
            if best and rank >= count // GUARDED_SHARE // order**2:
                break
            steps = placed(_from_resets(encoders.signed(state, encoder).steps, n), block)
            for patient in (False, True):
                if found := guard.protect(steps, most, patient):
                    best = guard.pruned(found)
                    most = best.cost()
                if order > 1 or (found and not any(check.flags for check in found.checks)):
                    break
        return best

    if order == 1:
        return cheapest(staggered=False)
    nested = cheapest(staggered=False) if pool.lightest() <= HEAVIEST_NESTED else None
    return nested or cheapest(staggered=True)


def logical_state(
    code: Presentation, plus: bool, settings: VerificationSettings
) -> tuple[Protocol, Protocol, Judge] | None:
    """Return logical zero or plus with and without its checks, and the judge of both."""
    (code, signs), block = unsigned(plainest(code)), tuple(range(code.tower.length))
    logicals = code.x_logicals if plus else code.z_logicals
    judge = Judge(Decoder(code.generators, logicals, len(block), separate=True), None, len(block))
    rest = Protocol((), block, (), (Correction((), signs),) if any(signs) else ())
    rng, once = random.Random(settings.seed), settings._replace(effort=1)
    tries = (
        guarded_state(code.generators + logicals, block, rest, judge, once, rng)
        for _ in range(ALONE * settings.effort)
    )
    with keeping_time("the search for a verified state"):
        found = min(filter(None, tries), key=Guarded.cost, default=None)
    return (found.before(rest), Guarded(found.steps).before(rest), judge) if found else None
