"""The best encoder that a fixed number of seeded attempts finds, with its signs put right."""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.clifford_encoders import Reduction
from sage_divcodes.circuits.cnot_encoders import Network, gaussian_network, greedy_network
from sage_divcodes.circuits.steps import Step, conjugated, cost, inverse, scheduled, stim_circuit
from sage_divcodes.runtime.budget import check_budget

HASTES = (0.125, 0.5, 2.0)  # powers of two keep the scores exact, and so alike on every machine
MOST_ATTEMPTS = 96
SEARCH_SECONDS = 0.4


class Encoder(NamedTuple):
    """Steps that encode the qubits ``inputs``, when all the others start in |0>."""

    steps: tuple[Step, ...]
    inputs: tuple[int, ...]


def is_plain_css(code: Presentation) -> bool:
    """Return whether the X-stabilizers and X-logicals, as presented, have X letters only."""
    return not any(p.z for p in code.flips + code.x_logicals)


def _css_encoder(tower: Tower, network: Network, dual: bool = False) -> Encoder:
    """Reverse a reduction of the X operators, or if ``dual`` one of the Z operators."""
    count = len(network.pivots) - len(tower.logicals)
    plus = set(range(tower.length)) - set(network.pivots) if dual else network.pivots[:count]
    steps = [Step("H", (qubit,)) for qubit in sorted(plus)]
    steps += [Step("CX", pair[::-1] if dual else pair) for pair in reversed(network.pairs)]
    return Encoder(tuple(scheduled(steps)), tuple(network.pivots[count:]))


def _reduced(code: Presentation, rng: random.Random | None = None, haste: float = 0) -> Encoder:
    operators = code.generators + code.x_logicals + code.z_logicals
    reduction = Reduction(operators, len(code.generators), code.tower.length)
    if rng:
        reduction.greedy(rng, haste)
    else:
        reduction.gaussian()
    inputs = reduction.finish()
    return Encoder(tuple(scheduled(_without_pairs(reduction.steps[::-1]))), tuple(inputs))


def _without_pairs(steps: Sequence[Step]) -> list[Step]:
    """Cancel a one-qubit gate that follows itself, which leaves at most a Pauli operator."""
    kept: dict[int, Step] = {}
    history: dict[int, list[int]] = {}
    for index, step in enumerate(steps):
        earlier = history.get(step.qubits[0])
        if len(step.qubits) == 1 and earlier and kept[earlier[-1]] == step:
            del kept[earlier.pop()]
            continue
        kept[index] = step
        for qubit in step.qubits:
            history.setdefault(qubit, []).append(index)
    return list(kept.values())


def _gaussian(code: Presentation) -> Encoder:
    if is_plain_css(code):
        return _css_encoder(
            code.tower, gaussian_network(code.tower.stabilizers, code.tower.logicals)
        )
    return _reduced(code)


def attempts(code: Presentation, rng: random.Random) -> Iterator[Encoder]:
    """Yield encoders without end, each right up to the signs of its operators."""
    tower = code.tower
    if not is_plain_css(code):
        yield from (_reduced(code, rng, haste) for haste in itertools.cycle(HASTES))
    sides = [(tower.stabilizers, tower.logicals), (tower.checks, tower.z_logicals)]
    for dual, eager, haste in itertools.cycle(itertools.product((0, 1), (True, False), HASTES)):
        stabilizers, logicals = sides[dual]
        network = greedy_network(
            stabilizers + logicals, len(stabilizers), tower.length, rng, haste, eager
        )
        yield _css_encoder(tower, network, bool(dual))


def attempt_seconds(code: Presentation, gates: int) -> float:
    """Estimate one attempt, from the size of the plain encoder."""
    n = code.tower.length
    if is_plain_css(code):
        return (n + gates / 4) * (6e-5 + 8e-9 * n * n)
    return (n + gates / 4) * (1e-4 + 1e-7 * n * n + 4e-9 * n**3)


def signed(code: Presentation, encoder: Encoder) -> Encoder:
    """Check an encoder, and start it with the Pauli gates that give every operator its sign."""
    n, inputs = code.tower.length, encoder.inputs
    tableau = stim.Tableau.from_circuit(stim_circuit(inverse(encoder.steps), n))
    stabilizers, xs, zs = (
        [conjugated(tableau, p) for p in group]
        for group in (code.generators, code.x_logicals, code.z_logicals)
    )
    data = gf2.from_support(inputs)
    wanted = [(0, 0)] * len(stabilizers) + [(1 << q, 0) for q in inputs]
    wanted += [(0, 1 << q) for q in inputs]
    if [(p.x, p.z & data) for p in stabilizers + xs + zs] != wanted:
        raise RuntimeError("the encoder failed its check; please report this code")
    diagonal = stabilizers + zs
    signs = gf2.from_support(i for i, p in enumerate(diagonal) if p.sign)
    x = gf2.solve([p.z for p in diagonal], signs, n) or 0
    fix = Pauli(x, gf2.from_support(q for q, p in zip(inputs, xs) if p.sign ^ gf2.dot(p.z, x)))
    first = [Step(letter, (q,)) for q, letter in enumerate(fix.text(n)) if letter != "I"]
    return Encoder((*first, *encoder.steps), inputs)


@functools.lru_cache(maxsize=32)
def _candidates(code: Presentation, checks: tuple[int, ...]) -> list[Encoder]:
    # Equal towers may hold different checks, and these steer the search.
    plain = _gaussian(code)
    seconds = attempt_seconds(code, cost(plain.steps)[0])
    check_budget("reducing this encoder", seconds=3 * seconds, instead="pass method='gaussian'")
    count = max(3, min(MOST_ATTEMPTS, int(SEARCH_SECONDS / seconds)))
    return [plain, *itertools.islice(attempts(code, random.Random(0)), count)]


def encoder(
    code: Presentation, method: str, faults: Callable[[Encoder], int] | None = None
) -> Encoder:
    """Return a verified encoder: the plain one, or the best by gates, depth or ``faults``."""
    keys: dict[str, Callable[[Encoder], Any]] = {
        "gates": lambda found: cost(found.steps),
        "depth": lambda found: cost(found.steps)[::-1],
    }
    if faults:
        keys["faults"] = lambda found: (faults(found), cost(found.steps))
    if method not in (*keys, "gaussian"):
        raise ValueError(f"unknown method {method!r}; the methods are {', '.join(keys)}, gaussian")
    n = code.tower.length
    size = n * (len(code.tower.generators) if is_plain_css(code) else n)
    check_budget("this encoder", seconds=1e-5 * size + 2e-11 * n**3, memory=100 * size + n * n)
    if method == "gaussian":
        return signed(code, _gaussian(code))
    return signed(code, min(_candidates(code, code.tower.checks), key=keys[method]))
