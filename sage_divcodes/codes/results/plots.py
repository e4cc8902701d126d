"""The figures of distillation and of coherent noise. Import this module only when plotting."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from sage_divcodes.algebra.types import Polynomial, RingElement
from sage_divcodes.algebra.values import rational
from sage_divcodes.codes.results.error_rate import End
from sage_divcodes.display.figures import Plot, finished, new_figure, plot_range

Ends = tuple[End, End]
LEAST_RATE = 1e-3  # where a logarithmic scale starts, unless the range ends too near it
RATES_DRAWN = 55
ANGLES_DRAWN = 721
ROUNDING = 1e-9  # so that a tick at an end of the range is kept


def distillation_figure(
    acceptance: Polynomial,
    undetected: Polynomial,
    threshold: float,
    name: str,
    title: str,
    ends: Ends,
    options: dict[str, object],
) -> Plot:
    """Draw the output error and the acceptance, from their polynomials in p."""
    low, high = plot_range(*ends, (0, 0.5))
    low = low or min(LEAST_RATE, high / 100)
    if low < 0 or high > 1:
        raise ValueError(f"an error rate is between 0 and 1, but the range is {low:g} to {high:g}")
    # Exact points, since the polynomials' terms cancel in floating point.
    points = [rational(Fraction(f"{p:.5g}")) for p in np.geomspace(low, high, RATES_DRAWN)]
    accepted = [acceptance(p) for p in points]
    errors = [float(undetected(p) / a) if a else math.nan for p, a in zip(points, accepted)]
    x = [float(p) for p in points]
    figure, (left, right) = new_figure(2, 9, 3.6, name)
    left.loglog(x, errors, label="output")
    left.loglog(x, x, "--", color="0.5", label="input")
    if low <= threshold <= high:
        left.plot([threshold], [threshold], "C0o", label=f"threshold {threshold:.4f}")
    left.set(xlabel="input error $p$", ylabel="error", xlim=(low, high))
    left.legend(frameon=False)
    right.semilogx(x, [float(a) for a in accepted])
    right.set(xlabel="input error $p$", ylabel="acceptance", xlim=(low, high), ylim=(0, 1.02))
    figure.suptitle(title, fontsize="medium", wrap=True)
    return finished(figure, options)


def _in_pi(multiple: Fraction) -> str:
    top = {0: "0", 1: "π", -1: "-π"}.get(multiple.numerator, f"{multiple.numerator}π")
    return top + f"/{multiple.denominator}" * (multiple.denominator > 1)


def rotation_figure(
    curves: Mapping[str, RingElement], name: str, ends: Ends, options: dict[str, object]
) -> Plot:
    """Draw real Laurent polynomials in exp(iθ) against θ."""
    low, high = plot_range(*ends, (0, math.pi))
    angles = np.linspace(low, high, ANGLES_DRAWN)
    figure, (axes,) = new_figure(name=name)
    for label, value in curves.items():
        terms = (complex(c).real * np.cos(int(e) * angles) for e, c in value.dict().items())
        axes.plot(angles, sum(terms, 0 * angles), label=label)
    step = Fraction(2) ** round(math.log2((high - low) / math.pi / 4))
    first, last = (end / math.pi / step for end in (low, high))
    ticks = [step * i for i in range(math.ceil(first - ROUNDING), math.floor(last + ROUNDING) + 1)]
    axes.set_xticks([math.pi * tick for tick in ticks], map(_in_pi, ticks))
    axes.set(xlabel="rotation angle θ", ylabel="probability", xlim=(low, high), ylim=(-0.02, 1.02))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=2, frameon=False)
    return finished(figure, options)
