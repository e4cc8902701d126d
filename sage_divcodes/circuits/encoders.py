"""The best encoder that a fixed number of seeded attempts finds, with its signs put right.

1. Each attempt reduces the code's operators to single qubits, greedily, and is read backwards.
2. On a short CSS code, a local search in a kernel then looks for a network with fewer gates.
3. A long direct sum has an encoder for each part, after gates that change the logical basis.
4. Stim checks the result against the code, and gives the Pauli gates that mend its signs.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.stabilizers import Presentation
from sage_divcodes.analysis.summands import Summand, summands
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.circuits.clifford_encoders import Reduction
from sage_divcodes.circuits.cnot_encoders import (
    LONGEST_SEARCHED,
    Network,
    basis_network,
    gaussian_network,
    greedy_network,
    shorter_network,
)
from sage_divcodes.circuits.steps import Step, conjugated, cost, inverse, scheduled, stim_circuit
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import keeping_time

HASTES = (0.125, 0.5, 2.0)  # powers of two keep the scores exact, and so alike on every machine
INSTEAD = "pass method='gaussian'"
MOST_ATTEMPTS = 96
FEWEST_ATTEMPTS = 3
SEARCH_SECONDS = 0.4  # for all the attempts on one code
LONGEST_AS_GIVEN = 32  # qubits; a code this short is searched as a whole even if it is a direct sum
SHORTEST_SHORTENED = 17  # qubits; on fewer, the greedy attempts are seldom beaten
# For each greedy step on a CSS code, and each pair of its qubits:
CSS_STEP_SECONDS, CSS_PAIR_SECONDS = 6e-5, 8e-9
# For each on any other code, and each pair and triple:
STEP_SECONDS, PAIR_SECONDS, TRIPLE_SECONDS = 1e-4, 1e-7, 4e-9
ENTRY_SECONDS, ENTRY_BYTES = 1e-5, 100  # for each entry that plain elimination clears
TABLEAU_SECONDS = 2e-11  # for each triple of qubits, in the check by Stim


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
        return (n + gates / 4) * (CSS_STEP_SECONDS + CSS_PAIR_SECONDS * n * n)
    return (n + gates / 4) * (STEP_SECONDS + PAIR_SECONDS * n * n + TRIPLE_SECONDS * n**3)


def _decoding(steps: Sequence[Step], length: int) -> stim.Tableau:
    return stim.Tableau.from_circuit(stim_circuit(inverse(steps), length))


def signed(code: Presentation, encoder: Encoder) -> Encoder:
    """Check an encoder, and start it with the Pauli gates that give every operator its sign."""
    n, inputs = code.tower.length, encoder.inputs
    tableau = _decoding(encoder.steps, n)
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


def _shortened(tower: Tower, gates: int, seconds: float) -> Iterator[Encoder]:
    """Yield ever shorter encoders of a CSS code, with fewer than so many gates."""
    sides = [(tower.stabilizers, tower.logicals), (tower.checks, tower.z_logicals)]
    for dual, (stabilizers, logicals) in enumerate(sides):
        if network := shorter_network(stabilizers, logicals, tower.length, gates, seconds / 2):
            gates = len(network.pairs)
            yield _css_encoder(tower, network, bool(dual))


@functools.lru_cache(maxsize=32)
def _candidates(code: Presentation, checks: tuple[int, ...], shorten: bool) -> list[Encoder]:
    # Equal towers may hold different checks, and these steer the search.
    found = [_gaussian(code)]
    each = attempt_seconds(code, cost(found[0].steps)[0])
    check_budget("reducing this encoder", seconds=FEWEST_ATTEMPTS * each, instead=INSTEAD)
    count = max(FEWEST_ATTEMPTS, min(MOST_ATTEMPTS, int(SEARCH_SECONDS / each)))
    found += itertools.islice(attempts(code, random.Random(0)), count)
    if (
        shorten
        and is_plain_css(code)
        and SHORTEST_SHORTENED <= code.tower.length <= LONGEST_SEARCHED
    ):
        fewest = min(cost(attempt.steps)[0] for attempt in found)
        found += _shortened(code.tower, fewest, count * each)
    return found


def _on(qubits: Sequence[int], steps: Iterable[Step]) -> list[Step]:
    return [Step(step.name, tuple(qubits[q] for q in step.qubits)) for step in steps]


def _basis_change(xs: Sequence[Pauli], zs: Sequence[Pauli]) -> Encoder:
    """Return a circuit that takes X and Z on its inputs to these operators, up to signs."""
    k = len(xs)
    if not any(p.z for p in xs) and not any(p.x for p in zs):
        rows = tuple(p.x for p in xs)
        return _css_encoder(Tower(k, (), rows), basis_network(rows))
    reduction = Reduction([*xs, *zs], 0, k)
    for row in sorted(range(k), key=lambda row: (xs[row].x | xs[row].z).bit_count()):
        reduction.eliminate(row)
    inputs = reduction.finish()
    return Encoder(tuple(_without_pairs(reduction.steps[::-1])), tuple(inputs))


def _joined(
    code: Presentation,
    parts: Sequence[Summand[Presentation]],
    choose: Callable[[Presentation], Encoder],
) -> Encoder:
    """Put the encoders of the parts side by side, in the logical basis of the whole code."""
    own = {id(part.code): part.code for part in parts}
    chosen = {key: choose(part) for key, part in own.items()}
    steps, inputs, n = list[Step](), list[int](), code.tower.length
    for part in parts:
        steps += _on(part.qubits, chosen[id(part.code)].steps)
        inputs += [part.qubits[q] for q in chosen[id(part.code)].inputs]
    if not inputs:
        return Encoder(tuple(scheduled(steps)), ())
    tableau = _decoding(steps, n)

    def on_inputs(operators: Sequence[Pauli]) -> list[Pauli]:
        decoded = [conjugated(tableau, p) for p in operators]
        xs = gf2.select_columns([p.x for p in decoded], n, inputs)
        return [*map(Pauli, xs, gf2.select_columns([p.z for p in decoded], n, inputs))]

    change = _basis_change(on_inputs(code.x_logicals), on_inputs(code.z_logicals))
    steps = _on(inputs, change.steps) + steps
    return Encoder(tuple(scheduled(steps)), tuple(inputs[q] for q in change.inputs))


def _check_elimination(parts: Sequence[Summand[Presentation]], length: int) -> None:
    """Refuse a code on which even plain elimination, and the check of it, would pass ``limits``."""
    entries = sum(
        len(part.qubits)
        * len(part.code.tower.generators if is_plain_css(part.code) else part.qubits)
        for part in parts
    )
    seconds = ENTRY_SECONDS * entries + TABLEAU_SECONDS * length**3
    check_budget("this encoder", seconds=seconds, memory=ENTRY_BYTES * entries + length**2)


def encoder(
    code: Presentation, method: str, faults: Callable[[Encoder], int] | None = None
) -> Encoder:
    """Return a verified encoder: the plain one, or the best by gates, depth or ``faults``.

    A caller that can count faults gets no local search: it saves a few gates by longer chains of
    them, through which one fault spreads further.
    """
    keys: dict[str, Callable[[Encoder], tuple[int, ...]]] = {
        "gates": lambda found: cost(found.steps),
        "depth": lambda found: cost(found.steps)[::-1],
    }
    if faults:
        keys["faults"] = lambda found: (faults(found), *cost(found.steps))
    if method not in (*keys, "gaussian"):
        raise ValueError(f"unknown method {method!r}; the methods are {', '.join(keys)}, gaussian")
    n = code.tower.length

    def best(part: Presentation, by: str) -> Encoder:
        if by == "gaussian":
            return _gaussian(part)
        return min(_candidates(part, part.tower.checks, faults is None), key=keys[by])

    with keeping_time("the search for an encoder", INSTEAD * (method != "gaussian")):
        _check_elimination([], n)
        parts = summands(code).parts if n > LONGEST_AS_GIVEN else [Summand(range(n), code)]
        _check_elimination(parts, n)
        if len(parts) == 1:
            return signed(code, best(code, method))
        # Faults are counted on the whole circuit, so each part offers its best by the other costs.
        ways = ("gates", "depth") if method == "faults" else (method,)
        found = [_joined(code, parts, functools.partial(best, by=way)) for way in ways]
        return signed(code, min(found, key=keys["faults"]) if method == "faults" else found[0])
