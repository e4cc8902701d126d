"""The constructions that seeds come from, each checked by brute force before any walk."""

import random

import numpy as np
import pytest
from column_checks import has_light_error, odd_sets

from sage_divcodes import BudgetError, limits, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.codes.base import tower_of
from sage_divcodes.design import design_code, fields
from sage_divcodes.design.goals import Goal, disjoint_gates
from sage_divcodes.design.hosts import hosts, root_t_code
from sage_divcodes.gates.diagonal import polynomial_of
from sage_divcodes.optimize.host_growth import grown_code
from sage_divcodes.optimize.phases import parity_angles
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.report.design_tables import field_product, scrambled


def goal_of(gate):
    polynomial = polynomial_of(gate)
    level = polynomial.dyadic_level
    return Goal.of_angles(level, polynomial.length, parity_angles(polynomial, level), False)


@pytest.mark.parametrize("level", [2, 3, 4])
def test_the_essential_goal_maps_back(level):
    rng = random.Random(level)
    for _ in range(30):
        goal = Goal.of(level, 6, [rng.getrandbits(6) for _ in range(rng.randint(1, 8))], False)
        core, images = goal.essential()
        assert odd_sets(core.circuit.mapped(images, 6), level) == odd_sets(goal.circuit, level)
        assert core.essential()[0].k == core.k == gf2.rank(images)


@pytest.mark.parametrize(("level", "distance"), [(2, 3), (2, 5), (3, 3), (3, 4), (3, 5), (4, 3)])
def test_growth_on_every_host_has_the_tensor_and_the_distance(level, distance):
    target, stop = disjoint_gates(level, level, 1).circuit, np.zeros(1, dtype=np.intc)
    codes = [
        grown_code(host, target, level, 0.002, 0, stop)
        for host in hosts(level, distance, level, True, 50 * (level - 1) + 10 * distance)
    ]
    assert any(codes)
    for code in filter(None, codes):
        assert odd_sets(code, level) == {tuple(range(level))}
        assert not has_light_error(code, distance)


@pytest.mark.parametrize(("level", "count", "length"), [(3, 1, 72), (4, 1, 272)])
def test_hyperoval_codes(level, count, length):
    code = fields.hyperoval_code(level, count)
    assert code.length == length
    assert odd_sets(code, level) == odd_sets(disjoint_gates(level, level, count).circuit, level)
    assert not has_light_error(code, 6 if level == 3 else 5)


@pytest.mark.parametrize(("degree", "outer_degree"), [(2, 1), (3, 1), (3, 2), (4, 2)])
def test_outer_codes_over_a_hidden_field(degree, outer_degree):
    goal = goal_of(scrambled(field_product(degree), seed=degree))
    field = fields.MatrixField.within(fields.centroid(goal.tensor))
    assert field.degree == degree
    block = fields.product_circuits(goal.tensor, field, 1, random.Random(0))[0]
    code = fields.with_outer_code(block, field, fields.polynomial_outer_code(field, outer_degree))
    assert odd_sets(code, 3) == odd_sets(block, 3) == odd_sets(goal.circuit, 3)
    assert not has_light_error(code, outer_degree + 1)


def test_a_hidden_sum_splits():
    gate = field_product(2).tensor(design_code("CS[0,1] T[2]", 1, effort=0.01).target)
    goal = goal_of(scrambled(gate, seed=0))
    parts = fields.projections(fields.centroid(goal.tensor))
    assert sorted(map(gf2.rank, parts)) == [1, 2, 6]


def test_root_t_on_many_qubits():
    code = root_t_code(7, 4)
    assert odd_sets(code, 1) == {(row,) for row in range(7)} and code.length == 505
    assert not has_light_error(code, 4)


@pytest.mark.parametrize(
    ("level", "gate", "start", "inner", "outputs", "distance"),
    [(2, "S", 3, None, None, 5), (3, "T", 3, "S", "parity", 4),
     (3, "CS", 1, "CZ", "parity", 2),
     (4, "sqrtT", 1, "T", None, 3), (4, "CT", 1, "CS", "parity", 2)],
)  # fmt: skip
def test_check_stage_at_any_level(level, gate, start, inner, outputs, distance):
    code = design_code(gate, start, effort=0.02).code()
    if inner is None:  # a repetition code, which has Z on each qubit
        checks = [[int(j in (i, i + 1)) for j in range(distance)] for i in range(distance - 1)]
        block = type(code).from_generators(checks, [[1] + [0] * (distance - 1)])
    else:
        block = design_code(inner, distance, effort=0.02).code()
    staged = ColumnCode.of(tower_of(qcodes.check_stage(code, block, outputs, level=level)))
    assert odd_sets(staged, level) == odd_sets(ColumnCode.of(tower_of(code)), level)
    assert not has_light_error(staged, distance)


def test_check_stage_names_the_inner_gate_that_it_needs():
    code = design_code("CT", 1, effort=0.01).code()
    with pytest.raises(ValueError, match=r"stage code with the gate CS\[0,1\]"):
        qcodes.check_stage(code, qcodes.FifteenQubitCode(), "parity", level=4)
    with pytest.raises(ValueError, match="1/16 on every qubit does not preserve code"):
        qcodes.check_stage(qcodes.FifteenQubitCode(), None, level=4)


def test_growth_that_finds_too_little_says_so():
    with pytest.raises(ValueError, match="no logical qubits with a CS gate"):
        qcodes.GrownCode(["1" * 12], gate="CS", k=2)
    simplex = [[point >> bit & 1 for point in range(1, 16)] for bit in range(4)]
    with pytest.warns(UserWarning, match="only 1 of the 2"):
        assert qcodes.GrownCode(simplex, k=2, tries=5).dimension() == 1


def test_the_search_for_parents_has_a_budget():
    with limits(seconds=0.5), pytest.raises(BudgetError, match="fewer lengths or tries"):
        qcodes.find_parents(16, tries=50000)
