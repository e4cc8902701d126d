"""Acceptance and logical error, sampled by adding up the signatures of random faults."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.algebra.types import Integer
from sage_divcodes.algebra.values import counted
from sage_divcodes.factories.verified.proof import WAITING, Place
from sage_divcodes.factories.verified.statistics import DEVIATIONS, fitted_exponent, wilson
from sage_divcodes.runtime.budget import check_budget
from sage_divcodes.runtime.tasks import check_time, keeping_time, progress

if TYPE_CHECKING:
    from sage_divcodes.display.figures import Plot

BATCH_FAULTS = 1 << 18  # expected in one batch of shots
SHARES = 15  # of p, so that each fault on one or two qubits has a whole number of them
DRAW_SECONDS = 4e-8  # for each shot, and for each fault in it
VERDICT_SECONDS = 5e-7  # for each shot with two faults or more


class Verdicts(Protocol):
    """What sampling asks of a judge. A signature with a bit from ``hard`` up is discarded."""

    hard: int

    def kept(self, signature: int) -> float: ...

    def wrong(self, signature: int) -> float: ...


class KeptRates(NamedTuple):
    """At each ``physical`` rate, how many of the ``shots`` were ``kept``, and their ``failures``.

    A failure is a kept run whose output, after perfect correction, fails a test for the ideal
    state.

    EXAMPLES::

        >>> F = design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
        >>> rates = F.error_rates([0.002, 0.008], shots=20000)
        >>> rates.kept[0] > rates.kept[1]
        True
    """

    physical: list[float]
    kept: list[Integer]
    failures: list[Integer]
    shots: Integer

    def acceptance(self) -> list[float]:
        """Return the share of the runs that were kept, at each rate.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01], [500], [10], 1000).acceptance()
            [0.5]
        """
        return [int(count) / int(self.shots) for count in self.kept]

    def acceptance_intervals(self) -> list[tuple[float, float]]:
        """Return Wilson's 95% confidence interval for each acceptance.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01], [500], [10], 1000).acceptance_intervals()
            [(0.469..., 0.530...)]
        """
        return [wilson(int(count), int(self.shots)) for count in self.kept]

    def logical(self) -> list[float]:
        """Return the share of the kept runs that failed; it is ``nan`` where none was kept.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01], [500], [10], 1000).logical()
            [0.02]
        """
        pairs = zip(self.failures, self.kept)
        return [int(count) / int(kept) if kept else math.nan for count, kept in pairs]

    def intervals(self) -> list[tuple[float, float]]:
        """Return Wilson's 95% confidence interval for each logical error rate.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01], [500], [10], 1000).intervals()
            [(0.0108..., 0.0364...)]
        """
        return [wilson(int(count), int(kept)) for count, kept in zip(self.failures, self.kept)]

    def exponent(self) -> float:
        """Return the $a$ of the power law $c p^a$ that fits the logical error rates best.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> round(KeptRates([0.01, 0.02], [800, 400], [10, 20], 1000).exponent(), 2)
            2.0
        """
        return fitted_exponent(self.physical, self.logical(), self.failures)[0]

    def exponent_interval(self) -> tuple[float, float]:
        """Return a 95% confidence interval for that exponent, from the sampling error alone.

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01, 0.02], [800, 400], [10, 20], 1000).exponent_interval()
            (0.90..., 3.09...)
        """
        exponent, error = fitted_exponent(self.physical, self.logical(), self.failures)
        return exponent - DEVIATIONS * error, exponent + DEVIATIONS * error

    def plot(self, **options: object) -> Plot:
        """Return a figure of the logical error rate and the acceptance against $p$.

        Add figures with ``+`` to compare circuits, or a factory with the unitary switch.

        INPUT:

        - ``options`` -- those of :class:`~sage_divcodes.display.figures.Plot`, such as ``title``

        EXAMPLES::

            >>> from sage_divcodes.factories.verified.kept_rates import KeptRates
            >>> KeptRates([0.01, 0.02], [800, 400], [10, 20], 1000).plot()
            Figure with 2 axes
        """
        from sage_divcodes.circuits.drawing import draw_rates

        errors = self.logical(), self.intervals()
        acceptance = self.acceptance(), self.acceptance_intervals()
        return draw_rates(self.physical, errors, acceptance, 0, "kept runs", options)

    def __repr__(self) -> str:
        lines = [f"Sampled with {counted(self.shots, 'shot')} at each rate"]
        for p, kept, rate, (low, high) in zip(
            self.physical, self.acceptance(), self.logical(), self.intervals()
        ):
            lines.append(f"p = {p:g}: {kept:.1%} kept, error {rate:.2e} ({low:.2e} to {high:.2e})")
        return "\n".join(lines)


def _struck(rng: np.random.RandomState, trials: int, chance: float) -> np.ndarray:
    """Return which of some independent trials succeed, by drawing the gaps between them."""
    found, last = [], -1.0
    while last < trials:
        # A little more than the expected number, so that one round is nearly always enough.
        uniform = rng.random_sample(int(1.02 * (trials - last) * chance) + 64)
        gaps = np.floor(np.log1p(-uniform) / math.log1p(-chance)) + 1
        found.append(last + np.cumsum(gaps))
        last = found[-1][-1]
    places = np.concatenate(found)
    return places[places < trials].astype(np.int64)


class Sampler:
    """Draws runs in which each place fails independently, with all its faults equally likely."""

    def __init__(self, judge: Verdicts, where: Sequence[Place], waiting: float) -> None:
        self._judge = judge
        width = max(s for place in where for s in (1 << judge.hard, *place.signatures)).bit_length()
        self._hard = gf2.pack([gf2.ones(width) >> judge.hard << judge.hard], width)
        self._classes = []
        for waits, scale in ((False, 1.0), (True, waiting)):
            faults = [place.faults() for place in where if (place.kind == WAITING) == waits]
            rows = [s for listed in faults for s in listed * (SHARES // len(listed))]
            if rows and scale:
                self._classes.append((gf2.pack(rows, width), len(faults), scale))
        self.places = sum(count * scale for _, count, scale in self._classes)

    def run(self, rate: float, shots: int, rng: np.random.RandomState) -> tuple[int, int]:
        """Return how many runs are kept, and how many of those fail."""
        sums = np.zeros((shots, self._hard.size), dtype=np.uint64)
        for rows, count, scale in self._classes:
            shot, place = np.divmod(_struck(rng, shots * count, rate * scale), count)
            if len(shot):
                faults = rows[SHARES * place + rng.randint(SHARES, size=len(place))]
                starts = np.flatnonzero(np.diff(shot, prepend=-1))
                sums[shot[starts]] ^= np.bitwise_xor.reduceat(faults, starts)
        clean = ~sums.any(axis=1)
        doubtful = sums[~clean & ~(sums & self._hard).any(axis=1)]
        keys, counts = np.unique(doubtful.view(f"V{8 * self._hard.size}"), return_counts=True)
        signatures = [int.from_bytes(key, "little") for key in keys.tolist()]
        chances = np.array([self._judge.kept(signature) for signature in signatures])
        kept = rng.binomial(counts, np.minimum(chances, 1))
        seen = np.flatnonzero(kept)
        wrong = np.array([self._judge.wrong(signatures[index]) for index in seen])
        failures = rng.binomial(kept[seen], np.minimum(wrong / chances[seen], 1))
        return int(clean.sum() + kept.sum()), int(failures.sum())


def sample(
    judge: Verdicts,
    where: Sequence[Place],
    rates: Sequence[float],
    shots: int,
    waiting: float,
    seed: int,
) -> KeptRates:
    """Sample each rate. NumPy keeps the streams of ``RandomState`` the same in every version."""
    sampler = Sampler(judge, where, waiting)
    loads = [rate * sampler.places for rate in rates]
    each = sum(DRAW_SECONDS * (1 + load) + VERDICT_SECONDS * min(load, 1) ** 2 for load in loads)
    check_budget("sampling", seconds=shots * each, instead="take fewer shots")
    rng = np.random.RandomState(random.Random(seed).getrandbits(32))
    kept, failures = [], []
    with (
        keeping_time("sampling", "take fewer shots"),
        progress("sampling", shots * len(rates), "shot") as advance,
    ):
        for rate, load in zip(rates, loads):
            batch, counts = math.ceil(BATCH_FAULTS / max(load, 1)), []
            for start in range(0, shots, batch):
                check_time()
                counts.append(sampler.run(rate, min(batch, shots - start), rng))
                advance(min(batch, shots - start))
            kept.append(ZZ(sum(count for count, _ in counts)))
            failures.append(ZZ(sum(count for _, count in counts)))
    return KeptRates(list(rates), kept, failures, ZZ(shots))
