"""Direct sums, CSS forms and the kernel for short codes, against brute force and whole searches."""

import math
import random

import numpy as np
import oracle
import pytest
import stim
from symmetry_tools import TURNS, assert_induces, disguised, random_code, strings

from sage_divcodes import BudgetError, CSSCode, LayeredCode, StabilizerCode, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.distance import code_search, small_codes, witness
from sage_divcodes.analysis.distance.doubled_graph import DoubledGraph
from sage_divcodes.analysis.distance.problem import BinaryProblem, PauliProblem
from sage_divcodes.analysis.distance.solver import Solver, narrow, solve
from sage_divcodes.analysis.summands import summands
from sage_divcodes.analysis.symmetry import by_parts
from sage_divcodes.analysis.symmetry.clifford_symmetries import connected_gates
from sage_divcodes.analysis.symmetry.equivalence import whole_equivalence
from sage_divcodes.analysis.symmetry.stored import css_form
from sage_divcodes.circuits import encoders
from sage_divcodes.codes.base import presentation_of, tower_of
from sage_divcodes.runtime.tasks import OutOfTime, run_tasks

STEANE = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])


def copies(code, count):
    return code.direct_sum(*[code] * (count - 1))


def random_sum(seed, sizes=(2, 3, 4)):
    """Return some small codes side by side, one of them twice, in disguise."""
    rng = random.Random(seed)
    first, second = (random_code(rng.randrange(999), rng.choice(sizes)) for _ in range(2))
    return disguised(first.direct_sum(second, first), seed, turn=seed % 3)


def deformed(code, seed, products=0):
    """Return a code under one-qubit gates, with some generators times one of their neighbours."""
    rng, generators = random.Random(seed), strings(code)
    supports = [set(p.pauli_indices()) for p in generators]
    for i in rng.sample(range(len(generators)), products):
        generators[i] *= generators[
            rng.choice([j for j, qubits in enumerate(supports) if j != i and qubits & supports[i]])
        ]
    turns = stim.Circuit("\n".join(f"{rng.choice(TURNS)} {q}" for q in range(code.length())))
    return StabilizerCode([p.after(turns) for p in generators])


def lightest_by_brute_force(code):
    x, z = oracle.pauli_logicals(code)
    weights = (x | z).sum(axis=1)
    return sorted("".join("IXZY"[i] for i in row) for row in (x + 2 * z)[weights == weights.min()])


def is_logical(code, text):
    p = stim.PauliString(text)
    logicals = (stim.PauliString(each) for pair in code.logical_operators() for each in pair)
    return all(map(p.commutes, strings(code))) and not all(map(p.commutes, logicals))


@pytest.fixture
def short_codes_split(monkeypatch):
    monkeypatch.setattr(code_search, "LONGEST_AS_GIVEN", 0)
    monkeypatch.setattr(encoders, "LONGEST_AS_GIVEN", 0)


@pytest.fixture(params=["with the kernel", "without"])
def kernel(request, monkeypatch):
    if request.param == "without":
        monkeypatch.setattr(small_codes.native, "least_weight", lambda *_: 0)


def test_parts_are_found_behind_mixed_rows_and_equal_ones_are_shared():
    five, steane = qcodes.FiveQubitCode(), qcodes.SteaneCode()
    code = presentation_of(disguised(five.direct_sum(steane, five, StabilizerCode(["ZI"])), 0))
    found = summands(code)
    assert found.finest and sorted(len(part.qubits) for part in found.parts) == [1, 1, 5, 5, 7]
    assert not summands(code, 0).finest
    checks = np.kron(np.eye(9, dtype=int), STEANE)
    generated = CSSCode.from_generators(checks, np.kron(np.tri(9, dtype=int), [1] * 7))
    for whole in (CSSCode.from_checks(checks, checks), generated):
        parts = summands(tower_of(whole)).parts
        assert [part.qubits[0] for part in parts] == list(range(0, 63, 7))
        assert all(len(part.code.logicals) == 1 for part in parts)
    assert len({id(part.code) for part in summands(tower_of(copies(steane, 9))).parts}) == 1


@pytest.mark.parametrize("seed", range(12))
def test_lightest_logicals_of_sums_and_forms(seed, short_codes_split, kernel):
    rng = random.Random(seed)
    hidden = disguised(oracle.random_css(rng, 9, 4, 1), seed)
    for code in (random_sum(seed, (2, 3)), hidden):
        if not code.dimension():
            continue
        every = lightest_by_brute_force(code)
        assert code.minimum_distance() == code.length() - every[0].count("I")
        assert code.minimum_weight_logical() in every
        assert code.minimum_weight_count() == len(every)
        assert code.minimum_weight_logicals() == every
        for kind in "XZ":
            listed = code.minimum_weight_logicals(kind)
            assert listed == code.minimum_weight_logicals(kind, method="brouwer-zimmermann")
            assert code.distance_bounds(kind).witness in listed


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", ["transversal", "permutation", "swap-transversal"])
def test_the_group_of_a_sum_is_that_found_on_the_whole(seed, kind):
    code = random_sum(seed)
    group, whole = code.clifford_gates(kind), connected_gates(presentation_of(code), kind, 30)
    assert group.is_complete() and group.physical_order() == whole.physical_order()
    if 0 < code.dimension() <= 4:
        assert group.order() == group.cardinality() == whole.order()
        assert all(matrix in group._gates for matrix, _ in whole.logical_generators)
        target = group.random_element(seed)
        assert_induces(code, group.realize(target), target)
    for other in (
        disguised(code, seed, kind != "permutation", kind != "transversal"),
        random_sum(seed + 1),
    ):
        pair = presentation_of(code), presentation_of(other)
        circuit = code.equivalence(other, kind)
        assert (circuit is None) == (whole_equivalence(*pair, kind, 30) is None)
        if circuit:
            images = [p.after(circuit.stim()) for p in strings(code)]
            assert StabilizerCode(images).has_same_space(other)


def test_copies_cost_one_search(monkeypatch):
    searched = []
    monkeypatch.setattr(
        by_parts,
        "connected_gates",
        lambda code, *rest: searched.append(code) or connected_gates(code, *rest),
    )
    code = copies(qcodes.SteaneCode(), 100)
    group = code.clifford_gates()
    assert group.is_complete() and group.order() == 6**100 * math.factorial(100)
    assert [part.tower.length for part in searched] == [7]
    assert "SWAP 3 77; H 5" in group and "CX 0 1" not in group
    assert (code.minimum_distance(), code.minimum_weight_count()) == (3, 2100)


def test_the_elements_of_a_group():
    group = CSSCode.from_checks(["1111"], ["1111"]).clifford_gates("permutation")
    assert len(group.list()) == group.cardinality() == 6

    def unsigned(gate):
        return np.array(gate.to_numpy()[:4]).tobytes()

    drawn = {unsigned(group.random_element(seed)) for seed in range(40)}
    assert drawn == set(map(unsigned, group.list()))


@pytest.mark.parametrize("seed", range(9))
def test_the_encoder_of_a_sum_has_the_logical_basis_of_the_whole(seed, short_codes_split):
    code = random_sum(seed)
    circuit = code.encoder(["gaussian", "gates", "depth"][seed // 3])
    tableau = stim.Tableau.from_circuit(circuit.stim())
    for qubit, pair in zip(circuit.inputs(), code.logical_operators()):
        for basis, text in zip(("H", "I"), pair):
            simulator = stim.TableauSimulator()
            simulator.do(stim.Circuit(f"{basis} {qubit}"))
            simulator.do_tableau(tableau, list(range(len(tableau))))
            for p in [stim.PauliString(text), *strings(code)]:
                assert simulator.peek_observable_expectation(p) == 1


def test_the_encoder_of_blocks_from_checks_grows_in_proportion():
    checks = np.kron(np.eye(30, dtype=int), STEANE)
    code = CSSCode.from_checks(checks, checks)
    assert code.encoder("gaussian").two_qubit_gates() == 30 * 11 + 29
    assert code.encoder().two_qubit_gates() == 30 * 9 + 29


def test_the_golay_encoder_does_not_depend_on_its_rows():
    rng, rows = np.random.default_rng(1), gf2.to_array(tower_of(qcodes.GolayCode()).stabilizers, 23)
    checks = (rng.integers(2, size=(30, 11)) @ rows % 2)[:, rng.permutation(23)]
    assert CSSCode.from_checks(checks, checks).encoder().two_qubit_gates() <= 48


@pytest.mark.parametrize("products", [0, 40, 190])
def test_a_deformed_toric_code_is_searched_as_a_graph(products):
    code = deformed(qcodes.ToricCode(10), 0, products)
    bounds = code.distance_bounds(time_limit=60)
    assert bounds[:2] == (10, 10) and bounds.kind == "Pauli" and is_logical(code, bounds.witness)
    assert repr(code) == "[[200, 2, 10]] stabilizer code" and code.minimum_weight_count() == 40
    assert css_form(presentation_of(code), 0) is css_form(presentation_of(code), 1) is not None


def test_a_code_with_no_css_form():
    assert css_form(presentation_of(copies(qcodes.FiveQubitCode(), 2)), 10) is None


@pytest.mark.parametrize("seed", range(40))
def test_the_kernel_agrees_with_the_solver_and_leaves_its_witness(seed):
    def build():
        rng = random.Random(seed)
        n = rng.choice([5, 12, 30, 63, 64, 65, 100, 128])
        stabilizers = rng.choice([n // 2, 3] if n <= 65 else [3, 12, n - 12])
        return oracle.random_css(rng, n, stabilizers, rng.randint(1, 3))

    code, fresh = build(), build()
    tower = tower_of(code)
    for kind in "XZ" if code.dimension() else "":
        expected = solve([Solver(BinaryProblem.of(tower, kind))], "", "")
        assert small_codes.tower_distance(tower, kind, tower.length) in (expected, None)
        assert small_codes.tower_distance(tower, kind, 2) == min(2, expected)
        assert code.minimum_distance(kind) == expected
        assert code.minimum_weight_logical(kind) == fresh.minimum_weight_logical(kind)


@pytest.mark.parametrize("n", [8, 21, 22, 28])
def test_the_kernel_on_codes_that_are_not_css(n):
    code = StabilizerCode(oracle.random_stabilizers(random.Random(n), n, n - 1))
    expected = code.minimum_distance(method="meet-in-the-middle")
    assert small_codes.pauli_distance(presentation_of(code)) == expected


def generalised_bicycle(size, left, right):
    def circulant(support):
        return sum(np.roll(np.eye(size, dtype=np.uint8), shift, axis=1) for shift in support)

    a, b = circulant(left), circulant(right)
    order = np.random.default_rng(0).permutation(2 * size)
    return CSSCode.from_checks(np.hstack([a, b])[:, order], np.hstack([b.T, a.T])[:, order])


def test_symmetry_leads_to_a_witness_that_the_plain_walk_misses():
    # The code of length 482 from the Unitary Foundation's qLDPC Challenge.
    left = [0, 5, 14, 22, 31, 41, 78, 108, 145, 155, 164, 172, 181, 186]
    right = [0, 1, 9, 10, 40, 51, 78, 94, 117, 134, 157, 173, 200, 211]
    code = generalised_bicycle(241, left, right)
    found = code.distance_bounds("Z", time_limit=120, target=36).witness
    assert found.hamming_weight() <= 36
    assert not code.x_stabilizers() * found and code.x_logicals() * found
    plain = witness.Walk(BinaryProblem.of(tower_of(code), "Z")).run(0.1, 36, 482, math.inf)
    assert len(gf2.support(plain)) > 40


def xzzx(length, step):
    """Return the cyclic code whose generators are X and Z on two pairs with one centre."""
    letters = {0: "X", 1: "Z", step: "Z", step + 1: "X"}
    first = "".join(letters.get(qubit, "I") for qubit in range(length))
    return StabilizerCode([first[-shift:] + first[:-shift] for shift in range(1, length)])


@pytest.mark.parametrize(("length", "step"), [(5, 2), (7, 2), (9, 4), (11, 3), (13, 5), (41, 9)])
def test_the_doubled_graph_encloses_the_distance(length, step):
    code = deformed(xzzx(length, step), length)
    problem = PauliProblem.of(presentation_of(code))
    found = next(DoubledGraph(problem).steps([1], length)).run(math.inf)
    upper = problem.weight(found.word)
    assert found.lower <= code.minimum_distance() <= upper <= 2 * found.lower
    assert is_logical(code, problem.operator(found.word).text(length))


def test_a_twisted_code_has_half_its_distance_proved_at_once():
    solver = Solver(PauliProblem.of(presentation_of(xzzx(481, 31))))
    narrow([solver], 0.1, math.inf)
    assert 16 <= solver.lower < solver.upper == 31


def test_a_switch_keeps_the_encoder_that_spreads_faults_less():
    outer = qcodes.QuadraticFormCode(5)
    layers = LayeredCode(outer, qcodes.FiveQubitCode())
    assert outer.encoder().two_qubit_gates() < layers.switch_in().two_qubit_gates() == 60


def test_bounds_from_before_a_css_form_are_kept():
    code = deformed(qcodes.ToricCode(6), 0)
    part = code_search.PartSearch(presentation_of(code))
    assert solve(part.solving(None), "", "") == 6
    part.seek_css_form(10)
    assert not part.solvers and part.interval(None).lower == 6
    found = part.lightest_found(None)
    assert (found.operator.x | found.operator.z).bit_count() == found.weight >= 6


def test_earlier_bounds_are_returned_when_time_runs_out(monkeypatch):
    def overrun(*arguments):
        raise OutOfTime

    code = qcodes.ToricCode(6)
    earlier = code.distance_bounds(time_limit=10)
    monkeypatch.setattr(code_search.CodeSearch, "narrow", overrun)
    assert code.distance_bounds(time_limit=10)[:2] == earlier[:2] == (6, 6)
    with pytest.raises(BudgetError, match="setting up"):
        qcodes.ToricCode(7).distance_bounds(time_limit=10)


def test_tasks_that_are_read_slowly_stop_at_their_deadline():
    with pytest.raises(OutOfTime):
        next(run_tasks(lambda index, stop: index, 9, label="", seconds=1, deadline=0))
