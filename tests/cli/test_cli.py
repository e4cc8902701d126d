"""The command line: its answers, its time limit, and errors of one line."""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from shared import shared_file

import sage_divcodes
from sage_divcodes import DiagonalGate, StabilizerCode, gates, qcodes, read_code
from sage_divcodes.cli import main, source
from sage_divcodes.cli.main import COMMANDS
from sage_divcodes.codes.kinds import ONE_MATRIX, TWO_MATRICES
from sage_divcodes.formats.writing import FORMATS

MODULE = [sys.executable, "-m", "sage_divcodes"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "h.txt").write_text("1010101\n0110011\n0001111\n")

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def analyze(run):
    def analyze(*arguments):
        status, out, err = run("analyze", *arguments, "--json")
        assert (status, err) == (0, "")
        return json.loads(out)

    return analyze


def test_the_15_qubit_code(analyze):
    report = analyze("QuadraticFormCode(4)", "--gate", "T")
    assert list(report.items())[:3] == [("n", 15), ("k", 1), ("d", 3)]
    assert [report[key]["lower"] for key in ("x_distance", "z_distance")] == [7, 3]
    assert report["divisibility"]["coset_divisor"] == 8 and report["divisibility"]["triorthogonal"]
    assert report["transversal_gates"]["invariants"] == {"8": 1}
    assert report["gate"]["logical"] == "Tdg[0]" and report["skipped"] == {}
    found = report["distillation"]
    assert (found["leading_coefficient"], found["leading_exponent"]) == (35, 3)
    assert (round(found["threshold"], 3), round(found["yield_exponent"], 3)) == (0.141, 2.465)


def test_gates_and_witnesses_in_json_read_back(analyze):
    code, report = qcodes.QuadraticFormCode(5), analyze("qcodes.QuadraticFormCode(5)")
    generators = report["transversal_gates"]["generators"]
    assert [entry["order"] for entry in generators] == [8, 2, 2, 2, 2]
    for entry in generators:
        physical = DiagonalGate.from_string(entry["physical"], 31)
        assert code.logical_action(physical) == DiagonalGate.from_string(entry["logical"], 5)
    witness = report["distance"]["witness"]
    assert 31 - witness.count("I") == 3
    assert StabilizerCode([*code.stabilizers(), witness]).dimension() == 4


def test_a_gate_that_does_not_preserve_gets_a_witness(analyze):
    found = analyze("h.txt", "h.txt", "--gate", "pi/4")["gate"]
    assert not found["preserves"] and found["clifford_correction"] is None
    words, gate = found["witness"]["words"], gates.transversal("T", 7)
    assert any(set(words) <= set(qcodes.SteaneCode().basis_state([bit])) for bit in (0, 1))
    assert [str(gate.phase(word)) for word in words] == found["witness"]["phases"]
    assert len(set(found["witness"]["phases"])) == 2


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        (["steane", "--gate", "-pi/2"], ["S[0] (level 2)"]),
        (["steane", "--gate", "S"], ["[[7, 1, 3]] CSS code", "Sdg[0] (level 2)", "no magic state"]),
        (["h.txt", "--kind", "all-ones", "--gate", "T"], ["not preserved", "0000000 0"]),
        (["FiveQubit", "--gate", "parity"], ["[[5, 1, 3]] stabilizer", "T[0]", "not CSS"]),
        (["MorphedSteane", "--gate", "S[0] Sdg[1] S[2] CZ[3,4]"], ["logical action S[0]"]),
        (["Oblivious", "--gate", "1/7"], ["every level", "logical action I"]),
        (["QuadraticForm(4)", "--gate", "Tdg" + ",T" * 14], ["with a Clifford", "35 p^3"]),
        (["QuadraticForm(4, k=0)", "--level", "4"], ["[[15, 0]]", "no logical qubits"]),
        (["doubling_chain(3)"], ["[[15, 1, 3]]"]),
        (["ReedMullerTower(-1, 1, 3)"], ["[[8, 4, 1]]"]),
    ],
)
def test_text(run, arguments, lines):
    status, out, err = run("analyze", *arguments)
    assert (status, err) == (0, "")
    assert [line for line in lines if line not in " ".join(out.split())] == []


def test_the_manual_shows_real_output(run):
    manual = (Path(__file__).resolve().parents[2] / "docs" / "command-line.md").read_text(
        encoding="utf-8"
    )
    ((command, output),) = re.findall(r"\$ sage-divcodes ([^\n]*)\n(.*?)```", manual, re.DOTALL)
    assert run(*shlex.split(command)) == (0, output, "")


def test_published_files(analyze):
    report = analyze(shared_file("formats/72-12-6.json"))
    assert [report[key] for key in "nkd"] == [72, 12, 6]


def test_reading_is_held_to_the_time_limit(run, monkeypatch):
    monkeypatch.setattr(source, "load", lambda options: time.sleep(600))
    status, _, err = run("analyze", "h.txt", "--time-limit", 0.2)
    assert (status, err) == (
        1,
        "sage-divcodes: h.txt was not read within 0.2 s; raise --time-limit\n",
    )


def test_a_fault_in_a_section_is_an_error(run, monkeypatch):
    monkeypatch.setattr(StabilizerCode, "coset_divisor", lambda code: {}["a"])
    status, out, err = run("analyze", "Steane")
    assert (status, out, err.count("\n")) == (1, "", 1) and "KeyError" in err
    with pytest.raises(RuntimeError, match="KeyError"):
        run("--traceback", "analyze", "Steane")


def test_convert(run):
    assert run("convert", "h.txt", "--kind", "all-ones", "-o", "x.mtx", "z.mtx") == (0, "", "")
    assert run("convert", "x.mtx", "z.mtx", "-o", "a", "--format", "json") == (0, "", "")
    assert read_code("a") == qcodes.SteaneCode()
    assert run("convert", "Oblivious", "-o", "a.mtx", "--drop-signs") == (0, "", "")
    assert read_code("a.mtx").has_same_space(qcodes.ObliviousCode().with_sign_vector(None))


def test_a_file_comes_before_a_named_code(run, analyze):
    run("convert", "FiveQubit", "-o", "Steane", "--format", "paulis")
    assert analyze("Steane")["n"] == 5


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ([], 2, "required: COMMAND"),
        (["analyse"], 2, "invalid choice"),
        (["analyze"], 2, "see sage-divcodes analyze --help"),
        (["analyze", "Steane", "--time-limit", "nan"], 2, "must be above 0"),
        (["convert", "Steane"], 2, "--output"),
        (["analyze", "absent\n.txt"], 1, "absent .txt: No such file"),
        (["analyze", "."], 1, "Is a directory"),
        (["analyze", "h.txt"], 1, "--kind self-dual (X and Z checks alike)"),
        (["analyze", "h.txt", "--kind", "logicals-first"], 1, "needs -k NUMBER"),
        (["analyze", "Stean"], 1, "did you mean SteaneCode?"),
        (["analyze", "QuadraticFormCode"], 1, "missing a required argument: 'm'"),
        (["analyze", "QuadraticFormCode(3)"], 1, "m must be at least 4"),
        (["analyze", "QuadraticFormCode(4.5)"], 1, "must be an integer"),
        (["analyze", "QuadraticFormCode(99)"], 1, "past the limit"),
        (["analyze", "QuadraticFormCode(,)"], 1, "cannot read"),
        (["analyze", "QuadraticFormCode(open('ran', 'w'))"], 1, "open is neither"),
        (["analyze", "QuadraticFormCode(''.join([]))"], 1, "is not a number"),
        (["analyze", "Steane", "--kind", "all-ones"], 1, "describe files"),
        (["analyze", "Steane", "--gate", "H"], 1, "--gate: unknown gate name 'H'"),
        (["analyze", "Steane", "--gate", "T[7]"], 1, "names qubit 7"),
        (["analyze", "Steane", "--level", "0"], 1, "at least 1"),
        (["convert", "Oblivious", "-o", "a.mtx"], 1, "--drop-signs"),
        (["convert", "Steane", "-o", "a.dat"], 1, "--format"),
        (["convert", "Steane", "-o", "a", "b", "c"], 1, "one or two files"),
        (["convert", "Steane", "-o", "absent/a.json"], 1, "absent/a.json: No such file"),
    ],
)
def test_errors_are_one_line(run, arguments, status, cause):
    found, out, err = run(*arguments)
    assert (found, out, err.count("\n")) == (status, "", 1)
    assert err.startswith("sage-divcodes: ") and cause in err
    assert os.listdir() == ["h.txt"]


def test_help_names_every_choice(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "999")
    text = run("convert", "--help")[1]
    assert [name for name in (*ONE_MATRIX, *TWO_MATRICES, *FORMATS) if name not in text] == []


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_does_not_load_sage(command):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *MODULE[1:], *command, "--help"],
        capture_output=True,
        text=True,
    )
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0 and done.stdout.startswith("usage: sage-divcodes")
    assert sage_divcodes.__name__ in loaded and not loaded & {"sage", "numpy", "scipy", "stim"}


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*MODULE, "analyze", "Steane"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_is_one_line(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    child = subprocess.Popen(
        [*MODULE, "analyze", str(tmp_path / "pipe")], stderr=subprocess.PIPE, text=True
    )
    with open(tmp_path / "pipe", "w"):  # opens once the command is waiting for its input
        child.send_signal(signal.SIGINT)
    assert child.communicate()[1] == "sage-divcodes: interrupted\n"
    assert child.returncode == 130


@pytest.mark.slow
def test_tables(run, tmp_path):
    status, out, _ = run("tables", "--output", "out")
    assert status == 0 and "Wrote" in out
    assert "[[31,5,3]]" in (tmp_path / "out" / "family.md").read_text()


@pytest.mark.slow
def test_a_long_code_gets_bounds(analyze):
    report = analyze("ReedMullerTower(3, 4, 10)", "--time-limit", 10)
    assert (report["n"], report["k"]) == (1024, 210)
    assert report["distance"]["lower"] <= 16 <= report["distance"]["upper"]
    assert report["d"] in (None, 16)
