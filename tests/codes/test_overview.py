"""The overview: its facts, its bounds, and what it says when time runs out."""

import json
import multiprocessing
import os
import pickle
import re
import signal
import time

import pytest
import stim

from sage_divcodes import BudgetError, CSSCode, StabilizerCode, qcodes
from sage_divcodes.runtime.budget import check_budget


def test_it_is_a_table_and_the_code_keeps_its_distance():
    code = CSSCode(*qcodes.FifteenQubitCode().classical_codes())
    overview = code.analyze("Tdg")
    assert repr(code) == overview.title == "[[15, 1, 3]] CSS code"
    assert [overview[key]["upper"] for key in ("x_distance", "z_distance")] == [7, 3]
    assert overview["gate"]["logical"] == "T[0]" and "<table>" in overview._repr_html_()
    assert r"$35\,p^{3}$" in overview.latex() and r"(T^\dagger)^{\otimes15}" in overview.latex()
    again = pickle.loads(pickle.dumps(overview))
    assert (again.facts(), again.latex()) == (overview.facts(), overview.latex())


def test_no_yield_without_a_magic_state():
    found = qcodes.SteaneCode().analyze()["distillation"]
    assert found["magic_qubits"] == 0 and "yield_exponent" not in found


def test_one_distance_has_one_range():
    # This code is its own dual, so its three distances are one; it is far out of reach.
    overview = qcodes.QuadraticResidueCode(383).analyze(time_limit=2)
    assert overview["d"] is None and overview.title == "[[383, 1]] CSS code"
    assert len(set(re.findall(r"between \d+ and \d+", repr(overview)))) == 1
    for letter in "XZ":
        found = overview[f"{letter.lower()}_distance"]
        assert found["witness"].count(letter) == found["upper"] == overview["distance"]["upper"]


def test_a_distance_that_overruns_is_stopped(monkeypatch):
    monkeypatch.setattr(StabilizerCode, "distance_bounds", lambda *_, **__: time.sleep(600))
    overview = StabilizerCode(["XXXX", "ZZZZ"]).analyze(time_limit=0.1)
    assert overview["distance"] is None and overview["skipped"]["distance"] == "out of time"


def stuck():
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM, signal.SIGINT])
    time.sleep(600)


def refused():
    raise BudgetError("it needs 3 years; raise limits.seconds")


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (stuck, "out of time"),
        (refused, "it needs 3 years"),
        (lambda: os._exit(1), "its process was killed"),
    ],
)
def test_a_section_that_cannot_finish_is_named(monkeypatch, fault, reason):
    monkeypatch.setattr(StabilizerCode, "is_triorthogonal", lambda code: fault())
    overview = qcodes.SteaneCode().analyze(time_limit=6)
    assert overview["skipped"]["divisibility"] == reason and "unfinished" in repr(overview)
    assert (overview["d"], overview["divisibility"]["coset_divisor"]) == (3, 4)


def test_time_left_over_goes_to_a_second_try(monkeypatch):
    def costly(code):
        check_budget("this", seconds=100)
        return True

    monkeypatch.setattr(StabilizerCode, "is_triorthogonal", costly)
    overview = qcodes.SteaneCode().analyze(time_limit=200)
    assert (overview["divisibility"]["triorthogonal"], overview["skipped"]) == (True, {})


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_it_runs_in_a_worker_of_a_pool():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(StabilizerCode.analyze, [qcodes.SteaneCode()])["skipped"] == {}


def test_parameters():
    assert qcodes.FiveQubitCode().parameters() == (5, 1, 3)
    assert StabilizerCode(["XX", "ZZ"]).parameters() == (2, 0, None)
    assert qcodes.SteaneCode().parameters()._latex_() == r"[\![7,1,3]\!]"


@pytest.mark.parametrize("code", [qcodes.FiveQubitCode(), qcodes.ObliviousCode()], ids=repr)
def test_the_encoder_prepares_logical_zero_by_stim(code):
    simulator = stim.TableauSimulator()
    simulator.do(code.encoder().stim())
    fixed = [*code.stabilizers(), *(z for _, z in code.logical_operators())]
    assert {simulator.peek_observable_expectation(stim.PauliString(p)) for p in fixed} == {1}


def test_the_command_line_takes_a_gate_with_commas(capsys):
    from sage_divcodes.cli.main import main

    assert main(["analyze", "Steane", "--gate", "CCZ 0,1,2", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["gate"]["physical"] == "CCZ[0,1,2]"
