"""Verified states, read back from their text and checked with Stim."""

import itertools
import pickle

import pytest
import stim
from sparse_states import parsed, single_faults

from sage_divcodes import CSSCode, StabilizerCode, qcodes, verified_state

HAMMING = ["".join(str(j >> i & 1) for j in range(1, 16)) for i in range(4)]
CODES = {
    "Steane": qcodes.SteaneCode(),
    "Shor": qcodes.ShorCode(),
    "surface": qcodes.SurfaceCode(3),
    "fifteen": qcodes.FifteenQubitCode(),
    "Hamming": CSSCode.from_checks(HAMMING, HAMMING, y="1" + "0" * 14),
    "five": StabilizerCode(["-YZZYI", "IXZZY", "-YIXZZ", "ZXIYZ"]),
}


def signatures(circuit, code, state):
    """Return, from Stim's error model, the detectors and the operators that each fault flips."""
    texts = code.stabilizers() + [pair[state == "0"] for pair in code.logical_operators()]
    operators = [stim.PauliString(text) for text in texts]
    simulator = stim.TableauSimulator()
    simulator.do(stim.Circuit(circuit.stim_text()))
    assert not any(simulator.current_measurement_record())
    assert all(simulator.peek_observable_expectation(p) == 1 for p in operators)
    noisy = stim.Circuit(circuit.stim_text(0.001))
    for index, p in enumerate(operators):
        product = "*".join("IXYZ"[p[q]] + str(q) for q in p.pauli_indices())
        noisy += stim.Circuit(f"MPP {product}\nOBSERVABLE_INCLUDE({index}) rec[-1]")
    found = set()
    for error in noisy.detector_error_model():
        if error.type == "error":
            bits = [0, 0]
            for target in error.targets_copy():
                bits[target.is_logical_observable_id()] |= 1 << target.val
            found.add(tuple(bits))
    return found, operators


def is_fault_tolerant(circuit, code, state, order=1):
    found, operators = signatures(circuit, code, state)

    def ball(letters, radius):
        singles = [stim.PauliString(f"{p}{q}") for p in letters for q in range(code.length())]
        moves = [sum((not e.commutes(p)) << i for i, p in enumerate(operators)) for e in singles]
        words = {0}
        for _ in range(radius):
            words |= {word ^ move for word in words for move in moves}
        return words

    for count in range(1, order + 1):
        light = ball("XYZ", count)
        if code.is_css():
            light = {x ^ z for x in ball("X", count) for z in ball("Z", count)}
        pairs = itertools.product(found, found if count == 2 else [(0, 0)])
        if any(a == b and x ^ y not in light for (a, x), (b, y) in pairs):
            return False
    return True


QUICK = [("Steane", "0"), ("Shor", "+"), ("Hamming", "+"), ("five", "0")]


@pytest.mark.parametrize(
    ("name", "state"),
    [
        pytest.param(*pair, marks=[pytest.mark.slow] * (pair not in QUICK))
        for pair in itertools.product(CODES, "0+")
    ],
)
def test_stim_finds_no_harmful_fault_until_the_checks_go(name, state):
    circuit = verified_state(CODES[name], state)
    assert is_fault_tolerant(circuit, CODES[name], state)
    assert circuit.faults().total == len(list(single_faults(parsed(circuit.stim_text(0.1)))))
    bare = circuit.unverified()
    assert is_fault_tolerant(bare, CODES[name], state) == (not circuit.detectors())
    assert (bare.faults().heavy == 0) == (not circuit.detectors())


def test_steane_takes_one_ancilla_and_eleven_gates():
    circuit = verified_state(CODES["Steane"], 0)
    assert (circuit.length(), circuit.two_qubit_gates()) == (8, 11)
    assert pickle.loads(pickle.dumps(circuit)).qasm() == circuit.qasm()


@pytest.mark.slow
def test_two_faults_on_the_colour_code():
    code = qcodes.ColorCode(5)
    assert is_fault_tolerant(verified_state(code, "0", order=2), code, "0", 2)
    weaker = verified_state(code, "0")
    assert not is_fault_tolerant(weaker, code, "0", 2) and weaker.faults(2).heavy > 0


def test_refusals():
    with pytest.raises(ValueError, match="distance 2, which is too small"):
        verified_state(StabilizerCode(["XXXX", "ZZZZ"]))
    with pytest.raises(ValueError, match="no logical qubits"):
        verified_state(StabilizerCode(["XX", "ZZ"]))
    with pytest.raises(ValueError, match="the state must be"):
        verified_state(CODES["Steane"], "1")


@pytest.mark.slow
def test_the_golay_code_withstands_two_faults():
    code = qcodes.GolayCode()
    circuit = verified_state(code, "0", order=2)
    assert is_fault_tolerant(circuit, code, "0", order=2) and circuit.two_qubit_gates() < 237
