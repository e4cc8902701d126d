"""Layered codes: the gate through both layers, concatenation and factoring."""

import itertools
import pickle
import random

import numpy as np
import pytest
from layer_tools import basis_vector, paper_pairs, random_code, random_css

from sage_divcodes import (
    CSSCode,
    DiagonalGate,
    LayeredCode,
    NotPreservedError,
    StabilizerCode,
    gates,
    qcodes,
)
from sage_divcodes.report.layer_tables import tables

T = gates.transversal("T", 1)


@pytest.mark.parametrize("layers", paper_pairs(), ids=["five-qubit", "steane"])
def test_the_papers_pairs_give_logical_t(layers):
    gate = gates.transversal("Tdg", layers.outer().length())
    assert layers.inner_action(gate) == gates.parity_rotation(layers.inner().length())
    assert layers.logical_action(gate) == T == layers.concatenated().logical_action(gate)
    assert layers.logical_action(~gate) == ~T
    assert layers.concatenated().minimum_distance() == 3


def test_the_steane_concatenation_has_the_checked_distances():
    code = paper_pairs()[1].concatenated()
    assert isinstance(code, CSSCode)
    assert (code.minimum_distance("Z"), code.minimum_distance("X")) == (3, 15)


@pytest.mark.parametrize("seed", range(40))
def test_concatenation_encodes_twice_and_factoring_undoes_it(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 4)
    outer = rng.choice([random_code, random_css])(rng, size + rng.randint(0, 3), size)
    inner = rng.choice([random_code, random_css])(rng, size, rng.randint(1, size))
    layers = LayeredCode(outer, inner)
    code = layers.concatenated()
    ratios = []
    for label in itertools.product((0, 1), repeat=int(inner.dimension())):
        terms = inner.basis_state(label).items()
        twice = sum(complex(a) * basis_vector(outer, word) for word, a in terms)
        once = basis_vector(code, label)
        ratios.append(np.vdot(once, twice) / np.linalg.norm(once) / np.linalg.norm(twice))
    assert np.allclose(ratios, ratios[0]) and np.isclose(abs(ratios[0]), 1)
    assert LayeredCode.factor(code, outer).concatenated() == code
    if type(code) is type(inner):
        assert LayeredCode.factor(code, outer).inner() == inner


def test_two_five_qubit_codes_make_distance_nine_and_factor_again():
    five = qcodes.FiveQubitCode()
    layers = LayeredCode(five.direct_sum(*[five] * 4), five)
    assert layers.concatenated().minimum_distance() == 9
    found = LayeredCode.factor(layers.concatenated(), distance=3)
    assert found.outer().has_same_space(layers.outer())
    assert found.concatenated() == layers.concatenated()


@pytest.mark.parametrize("seed", range(4))
def test_the_triorthogonal_code_factors_from_a_scrambled_basis(seed):
    rng = random.Random(seed)
    tower = paper_pairs()[0].concatenated().tower()
    rows, order = list(tower.x_stabilizers()), rng.sample(range(31), 31)
    for _ in range(60):
        i, j = rng.sample(range(9), 2)
        rows[i] = rows[i] + rows[j]
    code = CSSCode.from_generators([[row[q] for q in order] for row in rows], ["1" * 31])
    layers, gate = LayeredCode.factor(code, seed=seed), gates.transversal("Tdg", 31)
    assert (layers.outer().dimension(), layers.outer().minimum_distance()) == (5, 3)
    assert layers.concatenated() == code
    assert layers.inner_action(gate) == gates.parity_rotation(5)
    assert layers.logical_action(gate) == T


def test_a_gate_that_fails_names_the_layer():
    layers = paper_pairs()[0]
    fine = gates.transversal("sqrtT", 31)
    with pytest.raises(NotPreservedError, match="does not preserve the outer code") as outer:
        layers.logical_action(fine)
    assert len({fine.phase(word) for word in outer.value.witness}) == 2
    one_z = gates.transversal(["Z" if bit else "I" for bit in layers.outer().z_logicals()[0]])
    induced = layers.inner_action(one_z)
    assert induced == DiagonalGate.from_string("Z[0]", 5)
    for call in (layers.logical_action, layers.circuit, layers.faults, layers.universality):
        with pytest.raises(NotPreservedError, match=r"Z\[0\], which does not .* inner") as inner:
            call(one_z)
    assert len({induced.phase(word) for word in inner.value.witness}) == 2
    assert not layers.is_preserved_by(one_z) and not layers.is_preserved_by(fine)


def test_bad_layers_are_refused():
    big, steane = qcodes.QuadraticFormCode(5), qcodes.SteaneCode()
    with pytest.raises(ValueError, match=r"outer code has 5 logical .* inner code has length 7"):
        LayeredCode(big, steane)
    with pytest.raises(TypeError, match="the inner code must be"):
        LayeredCode(big, ["XZZXI"])
    with pytest.raises(ValueError, match="inner code has no logical"):
        LayeredCode(steane, StabilizerCode(["Z"]))
    with pytest.raises(ValueError, match="acts on 5 qubits, but the outer code has 31"):
        paper_pairs()[0].logical_action(gates.parity_rotation(5))


def test_bad_factorings_are_refused():
    steane = qcodes.SteaneCode()
    with pytest.raises(ValueError, match="other than the code itself"):
        LayeredCode.factor(steane)
    with pytest.raises(ValueError, match="no outer code has 4"):
        LayeredCode.factor(steane, distance=4)
    with pytest.raises(ValueError, match="stabilizer 0 of the outer code does not"):
        LayeredCode.factor(steane, StabilizerCode(["-" + steane.stabilizers()[0]]))
    with pytest.raises(ValueError, match="outer code has length 5"):
        LayeredCode.factor(steane, qcodes.FiveQubitCode())
    with pytest.raises(ValueError, match="not both"):
        LayeredCode.factor(steane, steane, distance=2)


def test_layers_and_circuits_are_values():
    first, second = paper_pairs()
    assert pickle.loads(pickle.dumps(first)) == first != second
    assert len({first, paper_pairs()[0], second}) == 2
    assert pickle.loads(pickle.dumps(first.switch_in())) == first.switch_in()
    with pytest.raises(AttributeError):
        first._inner = None


@pytest.mark.slow
def test_the_tables_agree_with_the_paper_and_hold_every_pair():
    claims, overhead, faults = tables()
    assert not claims.mismatches() and sum(row[-1] == "yes" for row in claims.rows) > 10
    assert [row[:3] for row in overhead.rows] == [row[:3] for row in faults.rows]
    assert {row[3] for row in overhead.rows} == {"T[0]"}
    assert [row[1] for row in overhead.rows if row[2] == "paper"] == ["[[31,5,3]]", "[[63,7,3]]"]
