"""Factories, read back from their text and run with true T gates."""

import cmath
import functools
import itertools
import math
import pickle
import random

import pytest
import stim
from layer_tools import paper_pairs
from sparse_states import State, encoded, neighbours, parsed, single_faults, with_faults

from sage_divcodes import (
    BudgetError,
    CSSCode,
    DiagonalGate,
    LayeredCode,
    NotPreservedError,
    StabilizerCode,
    design_factory,
    design_layers,
    gates,
    limits,
    qcodes,
)

STEANE, FIVE, FIFTEEN = qcodes.SteaneCode(), qcodes.FiveQubitCode(), qcodes.FifteenQubitCode()
SIGNED_STEANE = StabilizerCode(
    ["-YYYYIII", "XXIIXXI", "XIXIXIX", "ZZZZIII", "-ZZIIZZI", "ZIZIZIZ"], ["-XXXXXXX"]
)
SIGNED_FIVE = StabilizerCode(["-YZZYI", "IXZZY", "-YIXZZ", "ZXIYZ"])


def designed(inner, **options):
    layers, gate = design_layers(inner, "T", **options)
    return layers.factory(gate), inner


def plain(source, gate, target):
    return design_factory(source, gate, target), target


CASES = {
    "15 into Steane": lambda: plain(FIFTEEN, "Tdg", STEANE),
    "31 over five": lambda: (paper_pairs()[0].factory("Tdg"), FIVE),
    "63 over Steane": lambda: (paper_pairs()[1].factory("Tdg"), STEANE),
    "signed design": lambda: designed(SIGNED_STEANE),
    "non-uniform design": lambda: designed(SIGNED_FIVE, uniform=False),
    "15 into surface": lambda: plain(FIFTEEN, "T", qcodes.SurfaceCode(3)),
    "three T": lambda: plain(FIFTEEN, "3/8", STEANE),
    "level 4": lambda: plain(qcodes.ReedMullerTower(1, 1, 5, punctured=True), "1/16", STEANE),
}


LONG = ("non-uniform design", "15 into surface", "three T")
NAMES = [pytest.param(name, marks=[pytest.mark.slow] * (name in LONG)) for name in CASES]


@functools.cache
def case(name):
    factory, code = CASES[name]()
    turns = factory.logical_gate().phase([1])
    return factory, encoded(code, [1, cmath.exp(2j * math.pi * turns)])


def exact_counts(circuit, ideal, faults=None):
    """Return the faults that are always discarded, unrepaired and heavy, by the state vector."""
    lines, counts = parsed(circuit.stim_text(0.001)), [0, 0, 0, 0]
    near, repaired = neighbours(ideal), neighbours(ideal, len(ideal) == 128)
    state, done = State(wide=circuit.length() > 50), 0
    for fault in faults or single_faults(lines):
        state, done = state.run(lines[done : fault[0]]), fault[0]
        end = state.copy().run(with_faults(lines, [fault])[done:])
        lost = [end.norm() - end.weight_on(circuit.outputs(), span) for span in (repaired, near)]
        counts = [c + hit for c, hit in zip(counts, (1, not end.norm(), *(x > 1e-9 for x in lost)))]
    return counts


@pytest.mark.parametrize("name", NAMES)
def test_the_text_makes_the_magic_state(name):
    factory, ideal = case(name)
    state = State(wide=factory.length() > 50).run(parsed(factory.stim_text()))
    assert state.norm() == pytest.approx(1)
    assert state.weight_on(factory.outputs(), [ideal]) == pytest.approx(1)


@pytest.mark.parametrize("name", NAMES)
def test_only_the_checks_make_it_fault_tolerant(name):
    factory, _ = case(name)
    proof, bare = factory.faults(), factory.unverified().faults()
    assert (proof.unrepaired, proof.heavy, proof.witness) == (0, 0, None)
    assert proof.total == len(list(single_faults(parsed(factory.stim_text(0.01)))))
    assert sum(proof.kinds.values()) == proof.total and all(proof.kinds.values())
    assert bare.unrepaired > 0 and "tick" in bare.witness


def test_the_counts_are_those_of_true_t_gates():
    factory, ideal = case("15 into Steane")
    bare = factory.unverified()
    assert exact_counts(bare, ideal) == list(bare.faults()[1:5])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["15 into Steane", "31 over five", "signed design", "level 4"])
def test_every_fault_with_true_t_gates(name):
    factory, ideal = case(name)
    for circuit in (factory, factory.unverified()):
        assert exact_counts(circuit, ideal) == list(circuit.faults()[1:5])


def test_sampled_faults_with_true_gates_of_level_4():
    factory, ideal = case("level 4")
    lines = parsed(factory.stim_text(0.01))
    faults = sorted(random.Random(0).sample(list(single_faults(lines)), 40))
    assert exact_counts(factory, ideal, faults)[2:] == [0, 0]


def test_63_over_steane_takes_under_half_of_whole_copies():
    factory, _ = case("63 over Steane")
    assert factory.length() < 280 / 2 and factory.two_qubit_gates() < 1329 / 2
    assert sum(map(sum, factory.costs().values())) == factory.two_qubit_gates()


def test_a_css_code_written_with_y_still_gets_a_link_of_cnots():
    assert case("signed design")[0].costs()["link"] == (7, 0)


def test_the_link_is_a_logical_cnot():
    factory, _ = case("15 into Steane")
    link = stim.Circuit("\n".join(f"{name} {a} {b + 15}" for name, a, b in factory.link()))
    ((x, z),), ((small_x, small_z),) = FIFTEEN.logical_operators(), STEANE.logical_operators()
    for before, after in ((x + "I" * 7, x + small_x), ("I" * 15 + small_z, z + small_z)):
        rest = stim.PauliString(before).after(link) * stim.PauliString(after)
        both = FIFTEEN.direct_sum(STEANE)
        operators = [*both.stabilizers(), *itertools.chain(*both.logical_operators())]
        assert all(rest.commutes(stim.PauliString(p)) for p in operators)


@pytest.mark.slow
def test_two_logical_qubits():
    source, target = FIFTEEN.direct_sum(FIFTEEN), FIVE.direct_sum(FIVE)
    factory = design_factory(source, gates.transversal(["Tdg"] * 15 + ["S"] * 15), target)
    assert factory.logical_gate() == DiagonalGate.from_string("T[0] Sdg[1]", 2)
    t = cmath.exp(1j * math.pi / 4)
    state = State(rng=random.Random(0)).run(parsed(factory.stim_text()))
    assert not any(state.detectors)
    ideal = encoded(target, [1, t, -1j, -1j * t])
    assert state.weight_on(factory.outputs(), [ideal]) == pytest.approx(1)


def test_rates_agree_with_stim_for_a_clifford_gate():
    factory, shots = design_factory(FIFTEEN, "S", STEANE), 200000
    assert str(factory.logical_gate()) == "Sdg[0]"
    block = [int(qubit) for qubit in factory.outputs()]
    operators = [*STEANE.stabilizers(), "Y" * 7]
    products = ("*".join(f"{p}{q}" for p, q in zip(row, block) if p != "I") for row in operators)
    text = factory.stim_text(0.01, waiting=0.5)
    text += "".join(f"MPP {product}\nDETECTOR rec[-1]\n" for product in products)
    bits = stim.Circuit(text).compile_detector_sampler(seed=1).sample(shots)
    kept = bits[~bits[:, :-7].any(axis=1), -7:]
    # Each nonzero syndrome is corrected on one qubit, which flips the product of Y.
    wrong = kept[:, 6] ^ kept[:, :3].any(axis=1) ^ kept[:, 3:6].any(axis=1)
    ours = factory.error_rates(0.01, shots, waiting=0.5)
    for count, other in ((ours.kept[0], len(kept)), (ours.failures[0], wrong.sum())):
        assert abs(count - other) < 5 * math.sqrt(2 * count) < count / 2


def test_the_error_is_of_second_order_and_that_of_the_switch_of_first():
    factory, _ = case("15 into Steane")
    rates = factory.error_rates([0.001, 0.002, 0.004], 300000)
    assert rates.exponent_interval()[0] > 1.6 and rates.exponent_interval()[1] > 2
    assert rates == pickle.loads(pickle.dumps(rates))
    switch = paper_pairs()[0].switch_error_rates([0.00005, 0.0004], 200000)
    assert 0.6 < switch.exponent() < 1.6
    assert len((rates.plot() + switch.plot()).axes) == 2
    assert math.isnan(factory.error_rates(0.7, 1, seed=3).logical()[0])


def test_pairs_are_counted_as_by_brute_force():
    bare = case("15 into Steane")[0].unverified()
    judge, where = bare._judge, bare._places[::9]
    from sage_divcodes.factories.verified.proof import prove

    pairs = itertools.combinations([place.faults() for place in where], 2)
    sums = [a ^ b for first, second in pairs for a in first for b in second]
    wanted = len(sums), sum(not judge.kept(s) for s in sums), sum(judge.wrong(s) > 0 for s in sums)
    assert prove(judge, where, 2)[1:4] == wanted and all(wanted)


def test_pickles_and_seeds():
    factory, _ = case("31 over five")
    for circuit in (factory, factory.unverified(), case("15 into Steane")[0]):
        data = pickle.dumps(circuit)
        assert b"verified." not in data and b"assembly" not in data
        assert pickle.loads(data).stim_text(0.1) == circuit.stim_text(0.1)
    other = design_factory(FIFTEEN, "Tdg", STEANE, seed=1)
    assert other.stim_text() != case("15 into Steane")[0].stim_text()


def test_qasm_has_the_gates_of_the_text():
    factory, ideal = case("15 into Steane")
    lines = []
    results = sum(len(t) for name, _, t in parsed(factory.stim_text()) if name in ("M", "MX"))
    names = {"RESET": "R", "SDG": "S_DAG", "TDG": "T_DAG"}
    for line in factory.qasm().splitlines()[5:]:
        numbers = [int(part.split("]")[0]) for part in line.split("[")[1:]]
        word = line.split(") ")[-1].split()[0].upper()
        if line.startswith("m["):
            lines.append(("M", 0, numbers[1:]))
        elif line.startswith("if"):
            lines.append((f"C{word}", 0, [numbers[0] - results, numbers[1]]))
        elif line.startswith("//"):
            lines.append(("DETECTOR", 0, [number - results for number in numbers]))
        else:
            lines.append((names.get(word, word), 0, numbers))
    state = State(rng=random.Random(0)).run(lines)
    assert state.detectors == [0] * len(factory.detectors())
    assert state.weight_on(factory.outputs(), [ideal]) == pytest.approx(1)


def test_refusals():
    factory, _ = case("15 into Steane")
    repetition = CSSCode.from_generators([], ["111"])
    for arguments, options, cause in [
        ((FIFTEEN, "Tdg", qcodes.SurfaceCode(2)), {}, "the target has distance 2"),
        ((repetition, "T", STEANE), {}, "the source has distance 1"),
        ((FIFTEEN, "Tdg", STEANE), {"order": 2}, "two faults needs distance 5"),
        ((FIFTEEN, "Tdg", STEANE), {"order": 3}, "the order"),
        ((FIFTEEN, "Tdg", STEANE), {"effort": 0}, "the effort"),
        ((qcodes.QuadraticFormCode(5), "Tdg", STEANE), {}, "no link"),
        ((FIFTEEN, "1/3", STEANE), {}, "powers of two"),
        ((FIFTEEN, "CZ[0,1]", STEANE), {}, "a phase on each qubit"),
        ((FIFTEEN, gates.transversal("T", 7), STEANE), {}, "acts on 7 qubits"),
    ]:
        with pytest.raises(ValueError, match=cause):
            design_factory(*arguments, **options)
    with pytest.raises(NotPreservedError):
        LayeredCode(qcodes.QuadraticFormCode(5), FIVE).factory("sqrtT")
    with pytest.raises(ValueError, match="physical error rate"):
        factory.stim_text(-0.1)
    with pytest.raises(ValueError, match="waiting"):
        factory.error_rates(0.1, waiting=10)
    with pytest.raises(BudgetError, match="fewer shots"):
        factory.error_rates(0.01, 10**12)
    with limits(seconds=0.001), pytest.raises(BudgetError):
        design_factory(FIFTEEN, "Tdg", STEANE)


@pytest.mark.slow
def test_distance_5_withstands_every_pair():
    source, gate = qcodes.doubling_chain(5)
    factory = design_factory(source, gate, qcodes.ColorCode(5), order=2)
    assert factory.faults(1).heavy == factory.faults(2).heavy == 0
    assert design_factory(source, gate, qcodes.ColorCode(5)).faults(2).heavy > 0
