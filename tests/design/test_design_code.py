"""``design_code``: exact gates, true distances, published lengths, and clear refusals."""

import itertools
import json
import random
from fractions import Fraction

import pytest
from column_checks import has_light_error

from sage_divcodes import BudgetError, DiagonalGate, design_code, limits, read_code
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.sagemath import GF, QQ, ZZ, PolynomialRing
from sage_divcodes.cli import main
from sage_divcodes.codes.base import tower_of
from sage_divcodes.design import designed_code
from sage_divcodes.design.finishing import Finished, Finisher
from sage_divcodes.gates.diagonal import polynomial_of
from sage_divcodes.gates.polynomial import PhasePolynomial
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.report.design_tables import PUBLISHED, field_product, scrambled
from sage_divcodes.search import build_code


def assert_sound(found, target, distance, corrections=True):
    """Evaluate the phases on random code words, and look for light errors by brute force."""
    tower, gate = tower_of(found.code()), found.physical_gate()
    n, k, rng = tower.length, int(target.length()), random.Random(0)
    assert found.parameters[:2] == (n, k) and found.parameters[2] >= distance
    assert gf2.rank(tower.generators) == len(tower.generators)
    phase_of = polynomial_of(gate).at
    for label in range(2**k) if k <= 5 else rng.sample(range(2**k), 32):
        for _ in range(4):
            checks = gf2.combine(
                tower.stabilizers, rng.getrandbits(len(tower.stabilizers) + 1) >> 1
            )
            word = checks ^ gf2.combine(tower.logicals, label)
            assert phase_of(word) == polynomial_of(target).at(label)
            assert not label or word.bit_count() >= distance
    wide = {(len(qubits), phase) for qubits, phase in gate.terms().items() if len(qubits) > 1}
    assert wide <= ({(2, QQ(1) / 2)} if corrections else set())
    assert found.needs_correction == bool(wide)
    assert not has_light_error(ColumnCode.of(tower), distance)


def random_gate(k, level, rng):
    """Every term of every level gets a random phase, and the last qubit is often left idle."""
    active = range(k - (k > 2 and rng.random() < 0.4))
    while True:
        terms = {
            qubits: Fraction(rng.randrange(2 ** (level + 1 - size)), 2 ** (level + 1 - size))
            for size in range(1, level + 1)
            for qubits in itertools.combinations(active, size)
        }
        if (gate := DiagonalGate(k, terms)).level() == level:
            return gate


@pytest.mark.parametrize("corrections", [True, False])
@pytest.mark.parametrize(
    ("level", "k", "distance"),
    [(2, 5, 1), (2, 4, 3), (2, 3, 6), (3, 6, 1), (3, 5, 2), (3, 4, 3), (3, 3, 4), (3, 2, 5),
     (4, 4, 1), (4, 3, 2), (4, 2, 3)],
)  # fmt: skip
def test_random_targets(level, k, distance, corrections):
    target = random_gate(k, level, random.Random(f"{level} {k} {distance} {corrections}"))
    found = design_code(target, distance, effort=0.02, corrections=corrections)
    assert_sound(found, target, distance, corrections)


@pytest.mark.parametrize(
    ("text", "k", "distance"),
    [("T[0] S[1] Z[3]", 4, 3), ("Parity(1/8)[0..4]", 5, 3), ("sqrtT[0] T[1] CZ[1,2]", 3, 2),
     ("CCZ[1,2,4]", 5, 1), ("S[2]", 3, 4)],
)  # fmt: skip
@pytest.mark.parametrize("corrections", [True, False])
def test_idle_qubits_and_lower_terms_are_kept(text, k, distance, corrections):
    found = design_code(text, distance, effort=0.02, corrections=corrections)
    assert_sound(found, DiagonalGate.from_string(text, k), distance, corrections)


@pytest.mark.parametrize(
    ("text", "k", "distance", "length"),
    [("CS[0,1]", 2, 3, 35), ("CS[0,1]", 2, 4, 48), ("CCZ[0,1,2]", 3, 6, 72),
     ("CCZ[0,1,2] CCZ[0,3,4]", 5, 4, 48), ("CCZ[0,1,2] T[3]", 4, 2, 20), ("CCS[0,1,2]", 3, 2, 24)],
)  # fmt: skip
def test_published_lengths_in_a_scrambled_basis(text, k, distance, length):
    target = scrambled(DiagonalGate.from_string(text, k), seed=1)
    found = design_code(target, distance, effort=0.3 if k > 4 else 0.1)
    assert found.parameters[0] <= length
    assert_sound(found, target, distance)


def test_a_hidden_field_gives_an_outer_code():
    """Seven blocks of 30 qubits have distance 6; no other seed comes below 300."""
    target = scrambled(field_product(3), seed=2)
    found = design_code(target, 5, effort=0.05)
    assert found.parameters[0] < 7 * 32
    assert_sound(found, target, 5)


@pytest.mark.slow
@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry.name)
def test_every_published_length(entry):
    target = scrambled(entry.gate(), seed=3)
    for distance, length in entry.lengths.items():
        effort = 4 if target.length() > 9 else 1
        found = design_code(target, distance, effort=effort)
        assert found.parameters[0] <= length
        assert_sound(found, target, distance)


def test_the_code_does_not_depend_on_the_threads():
    recipes = []
    for threads, seed in [(1, 5), (3, 5), (3, 6)]:
        with limits(threads=threads):
            recipes.append(design_code("CS[0,1] T[2]", 3, effort=0.05, seed=seed).recipe)
    assert recipes[0] == recipes[1] != recipes[2]


def test_the_recipe_rebuilds_the_code():
    found = design_code("CS", 2, effort=0.05)
    assert tower_of(build_code(json.loads(json.dumps(found.recipe)))) == tower_of(found.code())


def test_polynomials():
    x, y, z = PolynomialRing(GF(2), "x,y,z").gens()
    a, b = PolynomialRing(QQ, "a,b").gens()
    u, v = PolynomialRing(ZZ.quotient(ZZ(8)), "u,v").gens()
    t = PolynomialRing(QQ, "t").gen()
    for polynomial, text in [
        (x * y * z + x**2 + 1, "Z[0] CCZ[0,1,2]"),
        (a * b / 4 + a**2 / 8 + a / 8, "S[0] CS[0,1]"),
        (7 * u + 4 * u * v, "Tdg[0] CZ[0,1]"),
        (t / 16, "sqrtT[0]"),
    ]:
        assert str(design_code(polynomial, 1, effort=0.01).target) == text


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"target": "Z[0]"}, ValueError, "Pauli"),
        ({"target": "T[0] Tdg[0]"}, ValueError, "identity"),
        ({"target": "P(1/32)[0]"}, ValueError, "level 5"),
        ({"target": "P(1/3)[0]"}, ValueError, "outside the Clifford hierarchy"),
        ({"target": "H"}, ValueError, "not diagonal"),
        ({"target": "T[40]"}, ValueError, "41 qubits"),
        ({"target": [1, 2]}, TypeError, "not list"),
        ({"target": PolynomialRing(GF(4, "w"), "x,y").gen()}, ValueError, "modulo N"),
        ({"target": PolynomialRing(QQ["s"], "x").gen() / 8}, ValueError, "modulo N"),
        ({"target": PolynomialRing(QQ, "x,y").gen()}, ValueError, "coefficients are turns"),
        ({"target": "I"}, ValueError, "identity, which every code has"),
        ({"target": " "}, ValueError, "empty"),
        ({"distance": 0}, ValueError, "distance"),
        ({"distance": 8}, ValueError, "distance"),
        ({"effort": 0}, ValueError, "effort"),
        ({"corrections": "no"}, TypeError, "True or False"),
        ({"effort": 1e9}, BudgetError, "lower effort"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        design_code(**{"target": "T", **arguments})


def test_the_deadline_is_kept():
    with limits(seconds=0.3, threads=64), pytest.raises(BudgetError, match="took longer"):
        design_code("CCZ[0,1,2] T[3]", 5, effort=4)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda tower, gate: Finished(tower, gate.scaled(3)), "target"),
        (lambda tower, gate: Finished(tower, gate), "distance 3"),
        (
            lambda tower, gate: Finished(
                tower, gate + PhasePolynomial.of(tower.length, [((0, 1), Fraction(1, 4))])
            ),
            "correction",
        ),
    ],
)
def test_a_wrong_answer_is_never_returned(monkeypatch, spoil, message):
    target = polynomial_of(DiagonalGate.from_string("T[0]", 1))
    weak = designed_code.proved_design(target, 2, 0.05, 0, True)
    monkeypatch.setattr(Finisher, "shortest", lambda self: spoil(*weak))
    with pytest.raises(RuntimeError, match=message):
        design_code("T", 3)


@pytest.mark.parametrize("target", ["T[0] sqrtT[1]", "CS[0,2] sqrtT[1]"])
def test_a_state_of_free_gates_does_not_share_the_cost(target):
    found = design_code(target, 2, effort=0.02)
    protocol = found.code().distillation(found.physical_gate())
    assert protocol.outputs() == (1,) and str(protocol.state()) == "sqrtT[0]"
    assert protocol.inputs_per_state(0) == found.rotations
    with pytest.raises(TypeError, match="needs a number"):
        protocol.table(None)


def test_the_options_that_errors_name(capsys, tmp_path):
    path = tmp_path / "ccz.code"
    assert main(["design", "CCZ", "-d", "2", "-o", str(path), "--format", "json"]) == 0
    assert read_code(path.rename(tmp_path / "ccz.json")).parameters() == (8, 3, 2)
    assert main(["design", "CCZ", "--seconds", "0"]) == 1
    assert "--seconds must be" in capsys.readouterr().err
    assert main(["atlas", "-k", "2", "-d", "3"]) == 0
    assert "[[28,2,3]]" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main(["atlas", "--gate", "CCCZ"])
    assert "the command design" in capsys.readouterr().err


def test_the_command(capsys, tmp_path):
    path = tmp_path / "ccz.json"
    assert main(["design", "CCZ", "-d", "2", "--json", "-o", str(path)]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["parameters"] == [8, 3, 2]
    assert str(read_code(path).logical_action(answer["physical_gate"])) == "CCZ[0,1,2]"
    assert main(["design", "Z"]) == 1
    assert "Pauli" in capsys.readouterr().err
