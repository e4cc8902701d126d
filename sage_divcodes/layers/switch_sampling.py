"""The logical error rate of switching in and out: sampled, and as a noisy circuit for Stim."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import stim

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.algebra.sagemath import QQ, ZZ
from sage_divcodes.algebra.types import Integer, Rational
from sage_divcodes.algebra.values import counted
from sage_divcodes.circuits.steps import inverse, stim_line
from sage_divcodes.factories.verified.export import letters
from sage_divcodes.factories.verified.kept_rates import SHARES, sample
from sage_divcodes.factories.verified.statistics import fitted_exponent, wilson
from sage_divcodes.layers.switch_faults import Switch, best_corrections
from sage_divcodes.runtime.budget import check_budget

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

CACHED_CORRECTIONS = 1 << 18
PAIR_SECONDS = 8e-8  # to try one single fault as half of a pair


def _measurement(pauli: Pauli, qubits: Sequence[int]) -> str:
    return "MPP " + "*".join(f"{letter}{qubit}" for letter, qubit in letters(pauli, qubits))


def noisy_circuit(switch: Switch, rate: float) -> stim.Circuit:
    """Return the round trip, whose detectors and then observables are the bits of a signature.

    The inner operators are measured perfectly before and after. Each logical qubit is paired with
    a noiseless reference qubit, so that its X and its Z can both be measured.
    """
    inputs, ancillas, steps = switch.encoder.inputs, switch.ancillas, switch.encoder.steps
    count = switch.syndrome_bits - len(ancillas)
    k, operators = len(inputs) - count, list(switch.operators)
    for index in range(k):
        x, z = operators[count + index], operators[count + k + index]
        bit = 1 << len(inputs) + index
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

            >>> from sage_divcodes.layers.switch_sampling import ErrorRates
            >>> ErrorRates([0.001], [20], 1000, 15).logical()
            [0.02]
        """
        return [int(count) / int(self.shots) for count in self.failures]

    def intervals(self) -> list[tuple[float, float]]:
        """Return Wilson's 95% confidence interval for each rate.

        EXAMPLES::

            >>> from sage_divcodes.layers.switch_sampling import ErrorRates
            >>> ErrorRates([0.001], [20], 1000, 15).intervals()
            [(0.0129..., 0.0306...)]
        """
        return [wilson(int(count), int(self.shots)) for count in self.failures]

    def exponent(self) -> float:
        """Return the $a$ of the power law $c p^a$ that fits the sampled rates best.

        EXAMPLES::

            >>> from sage_divcodes.layers.switch_sampling import ErrorRates
            >>> round(ErrorRates([0.001, 0.002], [20, 40], 1000, 15).exponent(), 2)
            1.0
        """
        return fitted_exponent(self.physical, self.logical(), self.failures)[0]

    def plot(self, **options: object) -> Plot:
        """Return a figure of the logical rate against the physical one.

        INPUT:

        - ``options`` -- those of :class:`~sage_divcodes.display.figures.Plot`, such as ``title``

        EXAMPLES::

            >>> from sage_divcodes.layers.switch_sampling import ErrorRates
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


class LikeliestFaults:
    """Keeps every run, and decodes by the likeliest single fault, or else the likeliest pair."""

    def __init__(self, switch: Switch) -> None:
        self.hard = switch.signature_bits
        self._mask = gf2.ones(switch.syndrome_bits)
        self._shares: Counter[int] = Counter()
        for place in switch.round_trip:
            faults = place.faults()
            for signature in faults:
                self._shares[signature] += SHARES // len(faults)
        self.singles = best_corrections(self._shares, switch.syndrome_bits)
        self._correction = functools.lru_cache(CACHED_CORRECTIONS)(self._likeliest)

    def slope(self) -> Rational:
        """Return the chance of a single fault that is wrongly decoded, in units of p."""
        repaired = sum(self._shares[signature] for signature in self.singles.values())
        return QQ(self._shares.total() - repaired) / SHARES

    def _likeliest(self, syndrome: int) -> int:
        singles = self.singles
        if syndrome in singles:
            return singles[syndrome]
        halves = filter(singles.__contains__, map(syndrome.__xor__, singles))
        pairs = [(singles[half], singles[half ^ syndrome]) for half in halves]
        first, second = max(pairs, key=self._chance, default=(0, 0))
        return first ^ second

    def _chance(self, pair: tuple[int, int]) -> int:
        first, second = pair
        return self._shares[first] * self._shares[second]

    def kept(self, signature: int) -> float:
        """Return 1, since the switch discards nothing."""
        return 1.0

    def wrong(self, signature: int) -> float:
        """Return 1 if the correction leaves an error, and otherwise 0."""
        return float(self._correction(signature & self._mask) != signature)


def error_rates(switch: Switch, rates: Sequence[float], shots: int, seed: int) -> ErrorRates:
    """Sample the round trip at each rate."""
    judge = LikeliestFaults(switch)
    two_faults = sum(min(1, (rate * len(switch.round_trip)) ** 2 / 2) for rate in rates)
    seconds = shots * two_faults * len(judge.singles) * PAIR_SECONDS
    check_budget("sampling", seconds=seconds, instead="take fewer shots")
    sampled = sample(judge, switch.round_trip, rates, shots, 0, seed)
    return ErrorRates(list(rates), sampled.failures, ZZ(shots), judge.slope())
