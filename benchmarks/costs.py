"""Set each estimate of time beside the time that its work takes, on one thread.

Each case is a call that one estimated step dominates. The estimate is the most seconds that the
step gives to ``check_budget`` or ``run_tasks``, where it is known by a part of its label.
"""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple
from unittest import mock

import numpy as np

from sage_divcodes import (
    CSSCode,
    LayeredCode,
    Table,
    design_code,
    design_factory,
    limits,
    qcodes,
    verified_state,
    weight_distribution,
)
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.modular import Echelon
from sage_divcodes.codes.base import tower_of
from sage_divcodes.optimize.overlaps import odd_sets
from sage_divcodes.optimize.shortening import shortened_tower
from sage_divcodes.runtime import budget, tasks

TOLERANCE = 3  # the factor by which an estimate may be off
Call = Callable[[], object]


class Case(NamedTuple):
    """A step, the ``label`` of its estimate, and a function that prepares a call of it."""

    step: str
    label: str
    prepare: Callable[[], Call]


def _bits(rows: int, columns: int, modulus: int = 2) -> np.ndarray:
    return np.random.default_rng(0).integers(modulus, size=(rows, columns), dtype=np.uint8)


def _random_code(length: int, checks: int, k: int) -> CSSCode:
    rows = _bits(checks + k, length)
    return CSSCode.from_generators(rows[:checks], rows[checks:])


def _dense_checks() -> Call:
    x_rows, z_rows = _bits(2500, 8000), _bits(2500, 8000)
    x_rows[:, 4000:], z_rows[:, 4000:] = x_rows[:, :4000], z_rows[:, :4000]
    return partial(CSSCode.from_checks, x_rows, z_rows)


def _triple_overlaps() -> Call:
    tower = tower_of(qcodes.ReedMullerTower(3, 3, 11))
    return lambda: list(odd_sets(tower.generators, tower.length, len(tower.generators)))


def _factory() -> object:
    return design_factory(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())


def _switch() -> Call:
    layers = LayeredCode(qcodes.QuadraticFormCode(5), qcodes.FiveQubitCode())
    return partial(layers.switch_error_rates, [0.01], 30000)


def _pair() -> CSSCode:
    code = qcodes.doubling_chain(5).code
    return code.direct_sum(code)


CASES = [
    Case(
        "Row reduction over GF(2)",
        "elimination",
        lambda: partial(gf2.Basis, gf2.from_array(_bits(6000, 9000))),
    ),
    Case(
        "Elimination modulo 8",
        "elimination",
        lambda: partial(Echelon, _bits(3000, 3000, 8), 3000, 3),
    ),
    Case("Building a dense code", "building a code", _dense_checks),
    Case(
        "Products of rows",
        "the logical action",
        lambda: partial(qcodes.ReedMullerTower(3, 3, 10).logical_action, "T"),
    ),
    Case("Triple overlaps", "triple overlaps", _triple_overlaps),
    Case("Group of gates", "solving for", lambda: qcodes.QuadraticFormCode(11).transversal_gates),
    Case(
        "Generators of the group",
        "listing the generators",
        lambda: _random_code(120, 0, 40).transversal_gates().gens,
    ),
    Case(
        "Weights by listing",
        "weight distribution",
        lambda: partial(weight_distribution, _bits(30, 128)),
    ),
    Case("Weights by a trellis", "Shor-Laflamme", lambda: qcodes.SurfaceCode(13).shor_laflamme),
    Case("Coset classes", "cosets", lambda: _random_code(128, 18, 11).coset_classes),
    Case(
        "Probabilities of syndromes",
        "every syndrome",
        lambda: _random_code(24, 9, 2).logical_channel("T").probabilities,
    ),
    Case(
        "Space of angles",
        "space of angles",
        lambda: CSSCode.from_generators(["1" * 1500], []).oblivious_angles,
    ),
    Case("Encoder", "reducing this encoder", lambda: _random_code(120, 50, 10).encoder),
    Case(
        "Verified state",
        "verified circuits",
        lambda: partial(verified_state, qcodes.SurfaceCode(5)),
    ),
    Case("Pairs of faults", "pairs of faults", lambda: partial(_factory().faults, 2)),
    Case("Sampling a factory", "sampling", lambda: partial(_factory().error_rates, 0.002, 10**6)),
    Case("Sampling a switch", "sampling", _switch),
    Case(
        "Bicycle code",
        "bicycle",
        lambda: partial(qcodes.BivariateBicycleCode, 60, 60, "x^3+y+y^2", "y^3+x+x^2"),
    ),
    Case("Block sum", "block sum", lambda: partial(qcodes.BlockSumCode, 3000)),
    Case(
        "Completion",
        "growing a code",
        lambda: partial(qcodes.CompletedCode, qcodes.QuadraticFormCode(8, k=1), "T", parity=True),
    ),
    Case(
        "Growth on checks",
        "this search",
        lambda: partial(qcodes.GrownCode, qcodes.CyclicCode(63, [1]).x_stabilizers()),
    ),
    Case("Contraction", "contracting at", lambda: partial(qcodes.contraction, _pair(), 5)),
    Case(
        "Walk on columns",
        "shortening",
        lambda: partial(shortened_tower, tower_of(_pair()), 5, 1, 0),
    ),
    Case("Design", "designing a code", lambda: partial(design_code, "CS[0,1] T[2]", 3, effort=0.3)),
]


@contextlib.contextmanager
def _estimates() -> Iterator[list[tuple[str, float]]]:
    """Collect the label and the seconds of every estimate, by whichever module it is made."""
    made: list[tuple[str, float]] = []

    def noting(original: Callable[..., object]) -> Callable[..., object]:
        def call(first: object, *arguments: object, **options: object) -> object:
            made.append((str(options.get("label", first)), options.get("seconds", 0)))
            return original(first, *arguments, **options)

        return call

    modules = [module for name, module in sys.modules.items() if name.startswith("sage_divcodes.")]
    with contextlib.ExitStack() as stack:
        for original in (budget.check_budget, tasks.run_tasks):
            for module in modules:
                if vars(module).get(original.__name__) is original:
                    stack.enter_context(
                        mock.patch.object(module, original.__name__, noting(original))
                    )
        yield made


def _row(case: Case) -> list[str]:
    with limits(threads=1, seconds=600, terms=2**24, progress=False):
        call = case.prepare()
        with _estimates() as made:
            start = time.process_time()
            call()
            measured = time.process_time() - start
    estimate = max(seconds for label, seconds in made if case.label in label)
    ratio = estimate / measured
    verdict = "within" if 1 / TOLERANCE <= ratio <= TOLERANCE else "OUTSIDE"
    return [case.step, f"{estimate:.2g} s", f"{measured:.2g} s", f"{ratio:.2g}", verdict]


def run() -> list[Table]:
    """Return the table."""
    columns = ["step", "estimate", "measured", "ratio", f"a factor of {TOLERANCE}"]
    return [Table("costs", "Estimates beside measured times", columns, map(_row, CASES))]
