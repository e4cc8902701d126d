"""Fault counts against faults pushed through Stim one by one, and sampling against the counts."""

import itertools
import random
from collections import Counter, defaultdict

import pytest
import stim
from layer_tools import paper_pairs, placed, random_code

from sage_divcodes import (
    BudgetError,
    DiagonalGate,
    LayeredCode,
    StabilizerCode,
    design_layers,
    limits,
    qcodes,
)


def errors_on(qubits, n):
    letters = list(itertools.product("IXYZ", repeat=len(qubits)))[1:]
    return [placed("".join(word), qubits, n) for word in letters]


def final_errors(circuit):
    """Yield what each fault of a circuit has become at its end."""
    n = int(circuit.length())
    steps = [
        (gate.name, [target.value for target in gate.targets_copy()[start : start + size]])
        for gate in circuit.stim()
        if gate.name != "I"
        for size in [len(gate.name) if gate.name[0] == "C" else 1]
        for start in range(0, len(gate.targets_copy()), size)
    ]
    rest = stim.Tableau(n)
    for name, qubits in reversed(steps):
        yield from map(rest, errors_on(qubits, n))
        rest.prepend(stim.Tableau.from_named_gate(name), qubits)
    yield from (rest(placed("X", [q], n)) for q in range(n) if q not in circuit.inputs())


def classes(code, errors):
    """Return the syndrome and the logical class of each error on a code."""
    checks = [stim.PauliString(text) for text in code.stabilizers()]
    logicals = [stim.PauliString(text) for pair in code.logical_operators() for text in pair]
    return [
        tuple(tuple(not error.commutes(p) for p in group) for group in (checks, logicals))
        for error in errors
    ]


def fewest_failures(found):
    by_syndrome = defaultdict(Counter)
    for syndrome, logical in found:
        by_syndrome[syndrome][logical] += 1
    return len(found) - sum(
        max(counts.values()) if any(syndrome) else sum(c for k, c in counts.items() if not any(k))
        for syndrome, counts in by_syndrome.items()
    )


def ball(length, radius):
    supports = itertools.combinations(range(length), radius)
    return [stim.PauliString(length)] + [e for s in supports if s for e in errors_on(s, length)]


def fault_cases():
    rng, five = random.Random(3), qcodes.FiveQubitCode()
    yield paper_pairs()[0], "gates"
    yield design_layers(qcodes.SteaneCode(), "T")[0], "gaussian"
    yield LayeredCode(random_code(rng, 9, 5), five), "faults"
    yield LayeredCode(qcodes.ColorCode(5), StabilizerCode(["I"])), "depth"
    yield LayeredCode(five, StabilizerCode(["I"])), "gates"


@pytest.mark.parametrize(("layers", "method"), list(fault_cases()), ids=str)
def test_the_counts_equal_those_of_faults_pushed_through_stim(layers, method):
    code, switch, n = layers.concatenated(), layers.switch_in(method), int(layers.outer().length())
    encode = stim.Tableau.from_circuit(switch.stim())
    stages = [
        classes(code, final_errors(switch)),
        classes(code, [error for qubit in range(n) for error in errors_on([qubit], n)]),
        classes(code, map(encode, final_errors(layers.switch_out(method)))),
    ]
    outer, inner = (
        ball(int(c.length()), int(c.minimum_distance() - 1) // 2)
        for c in (layers.outer(), layers.inner())
    )
    lifted = [encode(placed(error, switch.inputs(), n)) for error in inner]
    light = set(classes(code, [a * b for a in outer for b in lifted]))
    for count, found in zip(layers.faults(method=method), [*stages, stages[0] + stages[2]]):
        heavy = sum(pair not in light for pair in found)
        assert count[:3] == (len(found), fewest_failures(found), heavy)
        assert (count.witness is None) == (count.unrepaired == 0)


@pytest.mark.parametrize("layers", paper_pairs(), ids=repr)
def test_the_transversal_step_is_safe_and_the_switch_is_not(layers):
    faults = layers.faults()
    assert faults.gate[:3] == (3 * layers.outer().length(), 0, 0)
    assert 0 < faults.switch_in.unrepaired < faults.switch_in.heavy
    assert layers.faults(method="faults").round_trip.unrepaired < faults.round_trip.unrepaired


def test_a_witness_names_a_gate_of_the_circuit():
    layers = paper_pairs()[0]
    faults = layers.faults()
    for count, circuit in ((faults[0], layers.switch_in()), (faults[2], layers.switch_out())):
        _, _, _, index, name, *qubits = count.witness.replace(",", "").split()
        line = circuit.qasm().splitlines()[5 + int(index)]
        assert line == f"{name.lower()} {','.join(f'q[{qubit}]' for qubit in qubits)};"


def test_a_multi_qubit_gate_fails_on_its_whole_block():
    layers = LayeredCode(qcodes.MorphedSteaneCode(), StabilizerCode(["I"]))
    count = layers.faults(DiagonalGate.from_string("S[0] Sdg[1] S[2] CZ[3,4]", 5)).gate
    errors = [error for block in ([0], [1], [2], [3, 4]) for error in errors_on(block, 5)]
    assert count[:2] == (24, fewest_failures(classes(layers.outer(), errors)))


def test_heavy_is_left_out_when_its_decoder_is_too_large():
    layers = LayeredCode(qcodes.QuadraticResidueCode(23), StabilizerCode(["I"]))
    full = layers.faults().switch_in
    with limits(terms=100):
        assert layers.faults().switch_in == full._replace(heavy=None) != full


@pytest.mark.parametrize(("layers", "method"), list(fault_cases())[:3], ids=str)
def test_the_slope_is_that_of_stims_error_model_and_of_its_samples(layers, method):
    by_syndrome = defaultdict(list)
    for error in layers.noisy_switch(1e-9, method).detector_error_model():
        if error.type == "error":
            targets = error.targets_copy()
            syndrome = tuple(t.val for t in targets if t.is_relative_detector_id())
            by_syndrome[syndrome].append(error.args_copy()[0])
    slope = sum(sum(ps) - (max(ps) if key else 0) for key, ps in by_syndrome.items()) / 1e-9
    rates = layers.switch_error_rates([1e-4], 400000, method)
    assert float(rates.slope) == pytest.approx(slope, rel=1e-4)
    expected = slope * 1e-4 * 400000
    assert abs(rates.failures[0] - expected) < 5 * expected**0.5 + 0.2 * expected


def test_samples_follow_the_seed_and_are_plotted():
    pytest.importorskip("matplotlib")
    layers = paper_pairs()[0]
    first, again = (
        layers.switch_error_rates([1e-9, 0.01, 0.02], 1000, seed=seed) for seed in (1, 1)
    )
    assert first == again and first.failures[0] == 0 < first.failures[1] < first.failures[2]
    assert all(a <= p <= b for p, (a, b) in zip(first.logical(), first.intervals()))
    assert len(first.plot().axes[0].get_legend().get_texts()) == 4


def test_bad_sampling_is_refused():
    layers = paper_pairs()[0]
    for rates, message in (([], "at least one"), ([0], "positive"), (0.9, "at most 0.75")):
        with pytest.raises(ValueError, match=message):
            layers.switch_error_rates(rates)
    with pytest.raises(BudgetError, match="fewer shots"):
        layers.switch_error_rates(0.01, 10**10)
