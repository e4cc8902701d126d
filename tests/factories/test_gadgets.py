"""Gadgets, run from their text on a state of the data, with true T gates."""

import cmath
import functools
import math
import pickle
import random
import re

import pytest
from layer_tools import paper_pairs
from sparse_states import State, encoded, neighbours, parsed, single_faults, with_faults

from sage_divcodes import StabilizerCode, design_gadget, qcodes

FIFTEEN, T = qcodes.FifteenQubitCode(), cmath.exp(1j * math.pi / 4)
CODES = {
    "Steane": qcodes.SteaneCode(),
    "five": qcodes.FiveQubitCode(),
    "surface": qcodes.SurfaceCode(3),
    "signed Steane": StabilizerCode(
        ["-YYYYIII", "XXIIXXI", "XIXIXIX", "ZZZZIII", "-ZZIIZZI", "ZIZIZIZ"], ["-XXXXXXX"]
    ),
    "five with Y": StabilizerCode(["-YZZYI", "IXZZY", "-YIXZZ", "ZXIYZ"]),
}
DATA = [1 + T, T * (1 - T)]  # T H T |+>, which no Pauli or S fixes


@functools.cache
def gadget_of(name):
    return design_gadget(FIFTEEN, "Tdg", CODES[name])


def data_lines(code):
    encoder = code.encoder()
    first = "".join(f"{name} {encoder.inputs()[0]}\n" for name in "HTHT")
    return parsed(f"R {' '.join(map(str, range(code.length())))}\n{first}{encoder.stim()}")


def halves(gadget):
    """Split the noisy text where the factory ends."""
    lines = parsed(gadget.stim_text(0.01))
    cut = [i for i, line in enumerate(lines) if line[0] == "TICK"][gadget.factory().depth() - 1]
    return lines[:cut], lines[cut:]


def finish(gadget, state, lines, pick=lambda lines: lines):
    """Run step 2 and all that follows, and return the outcome."""
    start = len(state.record)
    results = state.run(lines).record[start:]
    state.run(pick(parsed(str(gadget.correction(results, 0.01)))))
    outcome = gadget.decode(results)
    if outcome[0] and gadget.follow_up():
        supply, rest = halves(gadget.follow_up())
        finish(gadget.follow_up(), state.run(supply), rest)
    return outcome


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (n in ("surface", "five"))) for n in CODES]
)
def test_every_outcome_gives_t_and_faults_leave_one_error(name):
    code, gadget, rng = CODES[name], gadget_of(name), random.Random(1)
    ideal, (supply, rest) = encoded(code, [DATA[0], T * DATA[1]]), halves(gadget)
    assert not any(line[0] == "DETECTOR" for line in rest)
    assert all(q >= code.length() or q < 0 for _, _, targets in supply for q in targets)
    start = State(rng=rng, wide=name == "surface").run(supply).run(data_lines(code))
    assert not any(start.detectors)
    outcomes, near = set(), neighbours(ideal)
    while len(outcomes) < (2 if code.is_css() else 4):
        outcomes.add(finish(gadget, state := start.copy(), rest))
        assert state.weight_on(gadget.outputs(), [ideal]) == pytest.approx(1)

    def faulty(lines):
        faults = list(single_faults(lines))
        return with_faults(lines, [rng.choice(faults)]) if faults else lines

    for _ in range(4 if name == "surface" else 12):
        for arguments in ((faulty(rest),), (rest, faulty)):
            finish(gadget, state := start.copy(), *arguments)
            assert state.weight_on(gadget.outputs(), near) == pytest.approx(1)
    assert gadget.faults()[3:6] == (0, 0, None)
    assert (gadget.follow_up() is not None) == (name == "surface")


def interpret(program, state, arrival):
    """Run OpenQASM 3 of the form that gadgets have, with the lines ``arrival`` before step 2."""
    source, names = [], {"RESET": "R", "SDG": "S_DAG", "TDG": "T_DAG"}

    def gate(name, *qubits):
        state.run([(names.get(name.upper(), name.upper()), 0, qubits)])
        return state.record[-1] if name == "M" else None

    def uint(bits):
        return sum(bit << index for index, bit in enumerate(bits))

    for line in program.splitlines()[4:]:
        line = re.sub(r"^bit\[(\d+)\] (\w+)", r"\2 = [0] * \1", line.rstrip(";"))
        line = re.sub(r"^bit \w+|^ *}$", "", line).replace(" {", ":").replace("&&", "and")
        line = re.sub(r"(if \(.*\)) ", r"\1: ", re.sub(r"uint\[\d+\]", "uint", line))
        line = re.sub(r"(\w+) q\[(\d+)\](?:, q\[(\d+)\])?", r"gate('\1', \2, \3)", line)
        source.append(line.replace("'measure'", "'M'"))
    source.insert(next(i for i, s in enumerate(source) if s.startswith("gate('cx', 0")), "arrive()")
    exec("\n".join(source), {"gate": gate, "uint": uint, "arrive": lambda: state.run(arrival)})


@pytest.mark.parametrize("name", ["signed Steane", pytest.param("five", marks=pytest.mark.slow)])
def test_the_qasm_program_decodes_and_corrects(name):
    code, gadget = CODES[name], gadget_of(name)
    near = neighbours(encoded(code, [DATA[0], T * DATA[1]]))
    for qubit in range(code.length()):
        state = State(rng=random.Random(qubit))
        interpret(gadget.qasm(), state, [*data_lines(code), ("Y", 0, [qubit])])
        assert state.weight_on(gadget.outputs(), near) == pytest.approx(1)


def test_the_papers_pairs_have_gadgets():
    for layers in paper_pairs():
        gadget = layers.gadget("Tdg")
        proof = gadget.faults()
        assert proof.heavy == 0 and gadget.follow_up() is None
        assert proof.total > gadget.factory().faults().total
        assert proof.discarded == gadget.factory().faults().discarded
        assert pickle.loads(pickle.dumps(gadget)).qasm() == gadget.qasm()


@pytest.mark.slow
def test_a_finer_rotation_follows_up_with_t():
    source = qcodes.ReedMullerTower(1, 1, 5, punctured=True)
    gadget = design_gadget(source, "-1/16", CODES["Steane"])
    following = pickle.loads(pickle.dumps(gadget.follow_up()))
    assert str(following.factory().logical_gate()) == "T[0]" and following.follow_up() is None


def test_refusals():
    with pytest.raises(ValueError, match="has length 3, not 7"):
        gadget_of("Steane").decode([0, 1, 0])
    with pytest.raises(ValueError, match=r"0\.5"):
        gadget_of("Steane").decode([0.5, 1, 0, 0, 0, 0, 0])
    steane = CODES["Steane"]
    with pytest.raises(ValueError, match="1 logical qubit"):
        design_gadget(FIFTEEN.direct_sum(FIFTEEN), "Tdg", steane.direct_sum(steane))


@pytest.mark.parametrize("results", [None, 5, "101", [[1, 0]]])
def test_bad_results_are_named(results):
    gadget = design_gadget(qcodes.FifteenQubitCode(), "Tdg", qcodes.SteaneCode())
    with pytest.raises((TypeError, ValueError), match="the list of results"):
        gadget.decode(results)
