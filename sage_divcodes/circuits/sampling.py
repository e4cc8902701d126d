"""The logical error rate of switching in and out, sampled by Stim."""

from __future__ import annotations

import functools
import math
import random
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import is_iterable
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.sagemath import QQ, ZZ
from sage_divcodes.algebra.types import Integer, Rational
from sage_divcodes.algebra.values import counted
from sage_divcodes.circuits.steps import inverse, stim_line
from sage_divcodes.circuits.switch_faults import Switch, best_corrections
from sage_divcodes.runtime.budget import check_budget, positive_number
from sage_divcodes.runtime.tasks import progress

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

BATCH = 8192
SHARES = 15  # of p, so that each fault on one or two qubits has a whole number of them
HIGHEST_RATE = 0.75


def as_rate(value: Any) -> float:
    """Return a physical error rate."""
    rate = positive_number(value, "a physical error rate")
    if rate > HIGHEST_RATE:
        raise ValueError(f"a physical error rate must be at most {HIGHEST_RATE}, not {value}")
    return rate


def as_rates(rates: Any) -> list[float]:
    """Return one physical error rate, or several, as a list."""
    listed = list(rates) if is_iterable(rates) and not isinstance(rates, str) else [rates]
    if not listed:
        raise ValueError("give at least one physical error rate")
    return [as_rate(rate) for rate in listed]


def wilson(count: int, total: int) -> tuple[float, float]:
    """Return Wilson's 95% confidence interval for the probability behind a count."""
    if not total:
        return 0.0, 1.0
    rate, share = count / total, 1.96**2 / total
    centre, spread = rate + share / 2, math.sqrt(share * (rate * (1 - rate) + share / 4))
    low, high = (centre - spread) / (1 + share), (centre + spread) / (1 + share)
    return max(0.0, min(low, rate)), min(1.0, max(high, rate))


def fitted_exponent(
    physical: Sequence[float], logical: Sequence[float], failures: Sequence[int]
) -> tuple[float, float]:
    """Fit logical = c p^a by least squares on logarithms, and return a with its standard error.

    The variance of the logarithm of a count is about one over that count.
    """
    points = [(p, rate, int(count)) for p, rate, count in zip(physical, logical, failures) if count]
    if len({p for p, _, _ in points}) < 2:
        raise ValueError(
            "an exponent needs failures at two different rates; take more shots or higher rates"
        )
    ps, rates, weights = np.array(points).T
    centred = np.log(ps) - np.average(np.log(ps), weights=weights)
    spread = float(weights @ centred**2)
    return float(weights @ (centred * np.log(rates))) / spread, spread**-0.5


def _measurement(p: Pauli, qubits: Sequence[int]) -> str:
    letters = zip(Pauli(p.x, p.z).text(len(qubits)), qubits)
    return "MPP " + "*".join(f"{letter}{qubit}" for letter, qubit in letters if letter != "I")


def noisy_circuit(switch: Switch, rate: float) -> stim.Circuit:
    """Return the round trip, whose detectors and then observables are the bits of a signature.

    The inner operators are measured perfectly before and after. Each logical qubit is paired with
    a noiseless reference qubit, so that its X and its Z can both be measured.
    """
    inputs, ancillas, steps = switch.encoder.inputs, switch.ancillas, switch.encoder.steps
    count = switch.syndrome_bits - len(ancillas)
    k, operators = len(inputs) - count, list(switch.operators)
    for index in range(k):
        x, z, bit = operators[count + index], operators[count + k + index], 1 << len(inputs) + index
        operators[count + index] = x._replace(x=x.x | bit)
        operators[count + k + index] = z._replace(z=z.z | bit)
    qubits = [*inputs, *range(switch.length, switch.length + k)]
    measurements = [_measurement(p, qubits) for p in operators]
    lines = [*measurements, stim_line("R", ancillas), stim_line(f"X_ERROR({rate})", ancillas)]
    for step in (*steps, *inverse(steps)):
        lines.append(stim_line(step.name, step.qubits))
        lines.append(stim_line(f"DEPOLARIZE{len(step.qubits)}({rate})", step.qubits))
    for qubit in ancillas:
        lines += [f"M {qubit}", "DETECTOR rec[-1]"]
    for index, measurement in enumerate(measurements):
        kind = "DETECTOR" if index < count else f"OBSERVABLE_INCLUDE({index - count})"
        lines += [measurement, f"{kind} rec[-1] rec[-{len(operators) + len(ancillas) + 1}]"]
    return stim.Circuit("\n".join(lines))


class ErrorRates(NamedTuple):
    """The ``failures`` among ``shots`` at each ``physical`` rate $p$, for the unitary switch.

    The logical rate is exactly ``slope`` times $p$, plus $O(p^2)$. The slope is computed, not
    sampled.

    EXAMPLES::

        >>> L = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
        >>> rates = L.switch_error_rates([0.001], shots=1000)
        >>> rates.physical, rates.shots, rates.slope > 1
        ([0.001], 1000, True)
    """

    physical: list[float]
    failures: list[Integer]
    shots: Integer
    slope: Rational

    def logical(self) -> list[float]:
        """Return the sampled logical error rates.

        EXAMPLES::

            >>> from sage_divcodes.circuits.sampling import ErrorRates
            >>> ErrorRates([0.001], [20], 1000, 15).logical()
            [0.02]
        """
        return [int(count) / int(self.shots) for count in self.failures]

    def intervals(self) -> list[tuple[float, float]]:
        """Return Wilson's 95% confidence interval for each rate.

        EXAMPLES::

            >>> from sage_divcodes.circuits.sampling import ErrorRates
            >>> ErrorRates([0.001], [20], 1000, 15).intervals()
            [(0.0129..., 0.0306...)]
        """
        return [wilson(int(count), int(self.shots)) for count in self.failures]

    def exponent(self) -> float:
        """Return the $a$ of the power law $c p^a$ that fits the sampled rates best.

        EXAMPLES::

            >>> from sage_divcodes.circuits.sampling import ErrorRates
            >>> round(ErrorRates([0.001, 0.002], [20, 40], 1000, 15).exponent(), 2)
            1.0
        """
        return fitted_exponent(self.physical, self.logical(), self.failures)[0]

    def plot(self, **options: Any) -> Plot:
        """Return a figure of the logical rate against the physical one.

        INPUT:

        - ``options`` -- those of :class:`~sage_divcodes.display.figures.Plot`, such as ``title``

        EXAMPLES::

            >>> from sage_divcodes.circuits.sampling import ErrorRates
            >>> ErrorRates([0.001, 0.002], [20, 45], 1000, 15).plot()
            Figure with 1 axes
        """
        from sage_divcodes.circuits.drawing import draw_rates

        curve = self.logical(), self.intervals()
        return draw_rates(self.physical, curve, None, float(self.slope), "unitary switch", options)

    def __repr__(self) -> str:
        return (
            f"Logical error rate {float(self.slope):.3g} p + O(p^2), sampled at "
            f"{counted(len(self.physical), 'rate')} with {counted(self.shots, 'shot')} each"
        )


def error_rates(switch: Switch, rates: Sequence[float], shots: int, seed: int) -> ErrorRates:
    """Sample, and decode by the likeliest single fault, or failing that the likeliest pair."""
    locations, mask = switch.entering + switch.leaving, gf2.ones(switch.syndrome_bits)
    weights: Counter[int] = Counter()
    for location in locations:
        faults = location.faults()
        for signature in faults:
            weights[signature] += SHARES // len(faults)
    best = best_corrections(weights, switch.syndrome_bits)
    slope = QQ(weights.total() - sum(weights[s] for s in best.values())) / SHARES
    doubles = sum(min(1, (rate * len(locations)) ** 2 / 2) for rate in rates)
    seconds = shots * (len(rates) * (1e-6 + 3e-9 * len(locations)) + 8e-8 * doubles * len(best))
    check_budget("sampling", seconds=seconds, instead="take fewer shots")

    @functools.lru_cache(maxsize=1 << 18)
    def correction(syndrome: int) -> int:
        if syndrome in best:
            return best[syndrome]
        halves = filter(best.__contains__, map(syndrome.__xor__, best))
        pairs = [(best[half], best[half ^ syndrome]) for half in halves]
        first, second = max(pairs, key=lambda p: weights[p[0]] * weights[p[1]], default=(0, 0))
        return first ^ second

    failures, rng = [0] * len(rates), random.Random(seed)
    with progress("sampling", shots * len(rates), "shot") as advance:
        for index, rate in enumerate(rates):
            circuit = noisy_circuit(switch, rate)
            sampler = circuit.compile_detector_sampler(seed=rng.getrandbits(63))
            for start in range(0, shots, BATCH):
                bits = sampler.sample(min(BATCH, shots - start), append_observables=True)
                for signature in gf2.from_array(bits[np.any(bits, axis=1)]):
                    failures[index] += correction(signature & mask) != signature
                advance(len(bits))
    return ErrorRates(list(rates), [ZZ(count) for count in failures], ZZ(shots), slope)
