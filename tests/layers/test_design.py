"""Designed outer codes: their lengths, and that they do what was asked."""

import itertools
import random
from fractions import Fraction

import pytest
from layer_tools import assert_induces, random_code, random_css

from sage_divcodes import CSSCode, DiagonalGate, StabilizerCode, design_layers, gates, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import QQ, ZZ
from sage_divcodes.codes.classes import css_of
from sage_divcodes.layers import design, widening
from sage_divcodes.optimize.completion import padding

STYLES = [{}, {"signed": False}, {"uniform": False}]


def assert_designed(inner, target, distance=3, **style):
    layers, gate = design_layers(inner, target, distance, **style)
    outer, terms = layers.outer(), gate.terms()
    assert layers.inner() == inner and layers.concatenated().logical_action(gate) == target
    assert outer.minimum_distance() >= distance
    assert all(len(qubits) == 1 for qubits in terms)
    if style.get("uniform", True) and terms:
        assert gate == gates.transversal(terms[0,], outer.length())
    if style:
        assert not outer.sign_vector()
    return layers, gate


@pytest.mark.parametrize(
    ("inner", "lengths"),
    [
        (qcodes.FiveQubitCode(), [27, 31, 24]),
        (qcodes.SteaneCode(), [31, 47, 26]),
        (qcodes.QuadraticResidueCode(23), [65, 95, 44]),
    ],
    ids=["five-qubit", "steane", "golay"],
)
def test_the_lengths_for_t(inner, lengths):
    found = [assert_designed(inner, gates.transversal("T", 1), **style) for style in STYLES]
    assert [layers.outer().length() for layers, _ in found] == lengths


@pytest.mark.parametrize("style", STYLES, ids=str)
def test_the_outer_code_by_brute_force(style):
    layers, gate = design_layers(qcodes.FiveQubitCode(), "T", **style)
    tower, n = layers.outer()._tower, int(layers.outer().length())
    for label in range(32):
        words = gf2.span(tower.stabilizers, tower.coset(label))
        phases = {gate.phase(gf2.bit_string(word, n)) for word in words}
        start = gate.phase(gf2.bit_string(tower.shift, n))
        assert {(8 * (phase - start)) % 8 for phase in phases} == {label.bit_count() % 2}
        assert not label or min((word ^ tower.shift).bit_count() for word in words) >= 3
    for pair in itertools.combinations_with_replacement(range(n), 2):
        error = 1 << pair[0] | 1 << pair[1]
        assert gf2.syndrome(tower.stabilizers, error) or not gf2.syndrome(tower.logicals, error)


@pytest.mark.parametrize("seed", range(36))
def test_signed_codes_products_and_angles(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 6)
    k = rng.randint(1, min(n, 3))
    inner = (random_css if seed % 2 else random_code)(rng, n, k)
    phase = Fraction(rng.randrange(-31, 32, 2), 2 ** rng.choice([1, 2, 3, 3, 4, 5]))
    target = gates.parity_rotation(k, phase, rng.sample(range(k), rng.randint(1, k)))
    layers, gate = assert_designed(inner, target, rng.choice([1, 2, 3, 3]), **STYLES[seed % 3])
    if len(layers.concatenated()._tower.generators) <= 9:  # the state has 2^this many terms
        assert_induces(layers.circuit(gate, "gaussian", encode=True), target, rng)


@pytest.mark.parametrize("style", STYLES, ids=str)
@pytest.mark.parametrize(
    "text", ["I", "T[0] Tdg[2]", "CCZ[0,1,2]", "sqrtT[0] S[1] Z[2]", "CS[1,2]"]
)
def test_targets_of_several_rotations(text, style):
    inner = random_code(random.Random(text), 5, 3)
    assert_designed(inner, DiagonalGate.from_string(text, 3), **style)


@pytest.mark.parametrize(
    ("name", "distance", "style", "most"),
    [
        ("T", 4, {}, 62),
        ("T", 5, {}, 71),
        pytest.param("T", 5, {"signed": False}, 81, marks=pytest.mark.slow),
        ("T", 5, {"uniform": False}, 64),
        pytest.param("S", 5, {}, 43, marks=pytest.mark.slow),
        pytest.param("T", 7, {}, 111, marks=pytest.mark.slow),
        pytest.param("T", 7, {"signed": False}, 111, marks=pytest.mark.slow),
        pytest.param("sqrtT", 5, {}, 143, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_higher_distances(name, distance, style, most):
    layers, _ = assert_designed(qcodes.SteaneCode(), gates.transversal(name, 1), distance, **style)
    assert layers.outer().length() <= most


@pytest.mark.parametrize(("dimension", "distance"), [(4, 1), (5, 2), (11, 3), (12, 7), (4, 13)])
def test_the_classical_codes_have_their_distance(dimension, distance):
    rows = next(padding._classical_codes(dimension, distance, random.Random(0)))
    assert len(rows) == dimension
    assert min(word.bit_count() for word in gf2.span(rows)[1:]) >= distance


@pytest.mark.slow
def test_distance_nine_comes_from_a_core_with_t_and_its_inverse():
    layers, gate = design_layers(qcodes.SteaneCode(), "T", 9)
    assert gate == gates.transversal("Tdg", 275)
    assert layers.concatenated().logical_action(gate) == gates.transversal("T", 1)
    assert layers.outer().distance_bounds(time_limit=1).upper >= 9


def test_a_direct_sum_splits_whatever_its_logical_basis():
    whole = qcodes.SteaneCode().direct_sum(qcodes.MorphedSteaneCode())
    first, second = whole.x_logicals()
    mixed = CSSCode.from_generators(whole.x_stabilizers(), [first + second, second])
    parts = design._summands(mixed._tower)
    assert [css_of(part).minimum_distance() for part in parts] == [3, 2]


def test_a_wrong_design_is_never_returned(monkeypatch):
    steane, shortest = qcodes.SteaneCode(), design._shortest
    monkeypatch.setattr(design, "_shortest", lambda *given: shortest(*given[:2], 2, *given[3:]))
    with pytest.raises(RuntimeError, match="failed its check"):
        design_layers(steane, "T")
    monkeypatch.setattr(design, "_shortest", lambda needs, *rest: shortest([], *rest))
    with pytest.raises(RuntimeError, match="failed its check"):
        design_layers(steane, "T")


def test_the_gate_acts_on_a_lightest_logical_only():
    for inner, weight in ((qcodes.SteaneCode(), 3), (qcodes.QuadraticResidueCode(23), 7)):
        layers, gate = design_layers(inner, "T")
        assert sum(len(qubits) == 1 for qubits in layers.inner_action(gate).terms()) == weight


def test_every_way_to_say_the_target():
    inner, wanted = qcodes.SteaneCode(), design_layers(qcodes.SteaneCode(), "Tdg")
    for target in ("Tdg[0]", "-pi/4", -1 / 8, QQ(7) / 8, gates.transversal("Tdg", 1)):
        assert design_layers(inner, target, ZZ(3), seed=ZZ(0)) == wanted


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((Fraction(1, 3),), "no outer code is known: the target is outside the Clifford"),
        ((Fraction(1, 2**20),), "no outer code is known of distance 3 at level 20"),
        (("T", 1000), "no outer code is known of distance 1000"),
        (("T", 0), "the distance must be at least 1"),
        ((gates.transversal("T", 7),), "acts on 7 qubits, but the inner logical qubits number 1"),
        (("H",), "unknown gate name"),
    ],
)
def test_what_cannot_be_designed_is_said(arguments, message):
    with pytest.raises(ValueError, match=message):
        design_layers(qcodes.SteaneCode(), *arguments)


def test_a_bare_name_is_that_gate_on_every_logical_qubit():
    layers, gate = design_layers(StabilizerCode(["XXXX", "ZZZZ"]), "T")
    assert layers.logical_action(gate) == gates.transversal("T", 2)


def test_a_design_with_a_link_has_no_checks_after_it():
    layers, gate = design_layers(qcodes.ShorCode(), "T", link=True)
    assert layers.factory(gate).costs()["link"][1] == 0
    with pytest.raises(ValueError, match="distance 2, which is too small"):
        design_layers(StabilizerCode(["XXXX", "ZZZZ"]), "T[0]", link=True)


@pytest.mark.parametrize(("uniform", "signed"), [(True, True), (True, False), (False, False)])
def test_widening_keeps_the_gate_and_the_style(uniform, signed):
    short = design_layers(qcodes.SteaneCode(), "T", uniform=uniform, signed=signed)
    layers, gate = widening._widened(short, 2, uniform, signed)
    assert layers.outer().length() - short[0].outer().length() == (6 if signed == uniform else 24)
    assert layers.logical_action(gate) == gates.transversal("T", 1)
    assert layers.outer().minimum_distance() == 3
    assert (len(set(gate.terms().values())) == 1 and len(gate.terms()) == gate.length()) == uniform
    assert any(layers.outer().sign_vector()) == signed


def test_ccz_at_distance_two_takes_the_cube():
    inner = StabilizerCode(["III"])
    layers, _ = assert_designed(inner, DiagonalGate.from_string("CCZ[0,1,2]", 3), 2)
    assert layers.outer().length() == 8
