"""The stored recipes, and their comparison with the published codes."""

import itertools
import json
import pickle
import subprocess
import sys

import atlas_page
import numpy as np
import pytest
from shared import shared_file

from sage_divcodes import best_code, cheapest_protocols, gates, qcodes, read_code, search_codes
from sage_divcodes.algebra.sagemath import QQ
from sage_divcodes.atlas import costs, literature, lookup, proofs, proved
from sage_divcodes.atlas.atlas_tables import atlas_tables, lengths_against
from sage_divcodes.atlas.entries import StoredCode, list_text, shipped, stored_entries
from sage_divcodes.atlas.literature import Published
from sage_divcodes.atlas.sums import Sums
from sage_divcodes.cli.main import main
from sage_divcodes.codes.base import tower_of
from sage_divcodes.search import FoundCode

RECORDS = [code.record for code in shipped()]
SMALLEST = {"CCZ": (8, 3), "CS": (12, 2)}


def entry_for(gate, *parameters):
    return next(
        e for e in stored_entries() if [e["claim"][0], *e["claim"][2:]] == [gate, *parameters]
    )


def code_for(gate, *parameters):
    return StoredCode.from_json(entry_for(gate, *parameters))


def test_the_short_codes_are_what_they_say():
    short = proved.Atlas(longest=66)
    assert short.failures == [] and not short.unswept
    assert {found.gate for found in (entry.found for entry in short.entries)} >= {"T", "CCZ", "CS"}


@pytest.mark.parametrize(
    ("gate", "n", "k", "d"),
    [
        *(("T", *code) for code in [(63, 11, 3), (465, 47, 5), (473, 39, 6), (483, 29, 7)]),
        *(("T", *code) for code in [(280, 4, 8), (502, 24, 8), (177, 1, 9), (304, 2, 9)]),
        *(("T", *code) for code in [(510, 16, 9), (271, 1, 11), (938, 20, 13)]),
        *[("CCZ", 64, 6, 4), ("CCZ", 483, 12, 7), ("CS", 483, 18, 7)],
    ],
)
def test_the_atlas_keeps_its_records(gate, n, k, d):
    length, outputs, distance = best_code(k, d, gate).parameters
    assert length <= n and outputs >= k and distance >= d


@pytest.mark.parametrize(("distances", "share"), [(range(3, 5), 0.5), (range(5, 20), 0.8)])
def test_the_share_of_the_catalogue_that_is_reached(distances, share):
    theirs = [code for code in literature.CATALOGUED["T"] if code.distance in distances]
    ours = lengths_against(shipped(), "T", theirs)
    assert sum(bool(n and n <= code.length) for n, code in zip(ours, theirs)) >= share * len(theirs)


def test_the_verdicts_show_leads_ties_and_shortfalls():
    made_up = [(15, 1, 3), (27, 2, 3), (48, 1, 4)]
    listed = [
        StoredCode(RECORDS[0]._replace(gate="T", length=n, dimension=k, distance=d), "", 1)
        for n, k, d in made_up
    ]
    tables = {table.name: table.rows for table in atlas_tables(listed, 49)}
    assert [row[-2:] for row in tables["t-each"]] == [
        ["15", "equal"],
        ["28", "1 shorter"],
        ["48", "equal"],
    ]
    assert [row[-2:] for row in tables["t-each-published"]] == [
        ["27", "1 shorter"],
        ["42", "7 longer"],
    ]
    # Only [[28,2,3]] is passed; [[35,3,3]], [[44,4,3]] and [[47,5,3]] need 42, 54 and 69.
    assert tables["t-each-catalogue"] == [
        ["3", "5", "1", "1", "3"],
        ["4", "1", "0", "1", "0"],
        ["5", "1", "0", "0", "1"],
        ["CCZ, any", "2", "0", "0", "2"],
        ["CS, any", "3", "0", "0", "3"],
    ]


def test_sums_are_the_shortest_of_all():
    codes = [(15, 1), (28, 2), (35, 3), (63, 11), (56, 8)]
    sums = Sums(Published(n, k, 3, "") for n, k in codes)
    for k in range(24, 0, -1):
        choices = (
            c for size in range(1, 5) for c in itertools.combinations_with_replacement(codes, size)
        )
        assert sums.length(k) == min(
            sum(n for n, _ in c) for c in choices if sum(j for _, j in c) >= k
        )
    assert Sums([]).length(1) is None


def test_published_codes_may_be_summed_unless_they_have_a_parity_gate():
    assert literature.published_length(166, 4, "T") == 2 * 429
    assert literature.published_length(78, 8, "CCZ") == 2 * 512
    assert literature.published_length(16, 5, "parity") is None
    assert [code[:2] for code in literature.FAMILY[:4]] == [(31, 5), (63, 10), (127, 16), (255, 23)]


def test_the_catalogue_is_that_of_the_reference():
    stored = json.loads(shared_file("reference/catalogue.json").read_text())
    for gate, codes in literature.CATALOGUED.items():
        assert sorted(list(code[:3]) for code in codes) == sorted(stored[gate])


def test_a_sum_is_built_with_its_witness_and_its_gate():
    entries = [code_for("T", 15, 1, 3), code_for("T", 49, 1, 5)]
    # These two need opposite powers of T, so together they need a correction.
    record = lookup.side_by_side(entries[::-1])
    assert record[:6] == ("T", True, 64, 2, 3, "exact")
    assert lookup.shortest(3, 3, "T", entries)[:5] == ("T", False, 45, 3, 3)
    for found in FoundCode(record, 3), FoundCode(lookup.shortest(2, 4, "T", entries), 3):
        assert found.code().logical_action(found.physical_gate()) == gates.transversal("T", 2)
        assert found.code().minimum_distance() == found.parameters[2]


def test_a_look_up_is_never_worse_than_a_stored_code():
    for record in RECORDS[::7]:
        if record.gate != "other":
            assert (
                best_code(record.dimension, record.distance, record.gate).parameters[0]
                <= record.length
            )
    assert best_code(10**4, 3, "parity") is None and best_code(10**3, 7).parameters[1] >= 10**3
    found = best_code(2, 5)
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)
    found.recipe.clear()
    assert best_code(2, 5).recipe


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ((0,), ValueError),
        ((1.5,), TypeError),
        ((1, 0), ValueError),
        ((1, 3, "other"), ValueError),
        ((1, 3, "H"), ValueError),
    ],
)
def test_bad_look_ups(arguments, error):
    with pytest.raises(error):
        best_code(*arguments)


def test_nothing_is_claimed_of_the_literature_where_it_is_not_listed(capsys):
    assert best_code(4, 2).parameters == (20, 4, 2)
    for purpose in (4, 2), (1, 3, "sqrtT"), (20, 13), (500, 3):
        found = best_code(*purpose)
        assert found.published_length is None and "published" not in repr(found)
    assert main(["atlas", "--k", "4", "--distance", "2"]) == 0
    shown = capsys.readouterr().out
    assert "not compared" in shown and "This length is optimal" in shown
    assert best_code(20, 7, "CS").published_length == 540  # from the catalogue's [[540,46,7]]


def named_codes():
    for k in (2, 4, 10, 100, 338):
        yield "T", 2, qcodes.BravyiHaahCode(k)
    for k in (2, 6, 40):
        yield "sqrtT", 2, qcodes.BravyiHaahCode(k, level=4)
    for t in (*range(2, 12), 33, 64):
        yield "parity", 3, qcodes.BlockSumCode(t)
    for m in range(5, 11):
        yield "parity", 3, qcodes.QuadraticFormCode(m)
        yield "parity", 3, qcodes.PuncturedReedMullerCode(1, m)
    for m, t in (7, 2), (7, 3), (8, 2), (8, 3):
        yield "parity", 2 * t + 1, qcodes.DualBCHCode(m, t)
    for d in (3, 5, 7):
        yield "T", d, qcodes.TetrahedralCode(d)
        yield "T", d, qcodes.doubling_chain(d).code
        yield "sqrtT", d, qcodes.doubling_chain(d, level=4).code
    for gate, d in itertools.product(("T", "CS", "CCZ"), (4, 8)):
        yield gate, d, qcodes.ReedSolomonCode(d, 2, gate=gate)
    for m in (3, 6):
        yield "CCZ", 2 ** (m // 3), qcodes.FrameCode(m)


def test_no_named_family_beats_the_atlas():
    for gate, distance, code in named_codes():
        found = best_code(code.dimension(), distance, gate)
        assert found and found.parameters[0] <= code.length(), (gate, distance, code)


@pytest.mark.parametrize(("k", "distance"), [(1, 2), (4, 2), (1, 3), (2, 3), (1, 5), (3, 4)])
def test_codes_of_level_four_have_their_gate(k, distance):
    found = best_code(k, distance, "sqrtT")
    code, gate = found.code(), found.physical_gate()
    assert code.logical_action(gate) == gates.transversal("sqrtT", code.dimension())
    assert all(
        len(key) == 1 or phase * 2 == 1 == len(key) - 1 for key, phase in gate.terms().items()
    )


@pytest.mark.parametrize("gate", ["CCZ", "CS"])
def test_costs_of_other_states_agree_with_the_exact_distillation(gate):
    (protocol,) = costs.cheapest(1e-4, 5e-5, 1, gate, [code_for(gate, *SMALLEST[gate], 2)])
    exact = FoundCode(protocol.rounds[0], 3).code().distillation()
    assert protocol.error == pytest.approx(float(exact.output_error(1e-4)), rel=0.01)
    assert protocol.inputs_per_state == pytest.approx(float(exact.inputs_per_state(1e-4)), rel=1e-3)
    for protocol in costs.cheapest(1e-2, 1e-15, 5, gate):
        *earlier, last = (record.gate for record in protocol.rounds)
        assert set(earlier) == {"T"} and last == gate and protocol.error <= 1e-15


def test_the_manual_s_tables_are_current():
    assert atlas_page.current_text() == atlas_page.PAGE.read_text("utf-8")


def test_a_gate_outside_the_classes_is_sent_to_design():
    with pytest.raises(ValueError, match="design_code"):
        best_code(3, 3, "CCZ[0,1,2] T[0]")


def test_the_command_looks_up_without_sage():
    program = (
        "import sys; from sage_divcodes.cli.main import main;"
        "main('atlas --k 16 --distance 5'.split());"
        "main('atlas --input-error 1e-3 --target-error 1e-12'.split());"
        "assert not [name for name in sys.modules if name.startswith('sage.')]"
    )
    shown = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    )
    assert (
        "published length" in shown.stdout
        and " 208 " in shown.stdout
        and "inputs per output" in shown.stdout
    )


def test_the_command_exports_columns(tmp_path, capsys):
    file = tmp_path / "code.json"
    assert main(["atlas", "--k", "2", "--distance", "5", "--export", str(file), "--json"]) == 0
    record, stored = json.loads(capsys.readouterr().out), json.loads(file.read_text())
    assert (len(stored["columns"]), stored["k"]) == (record["length"], record["dimension"])
    assert read_code(file) == best_code(2, 5).code()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--k 2 --longest 30", "mix a look-up and verifying"),
        ("--distance 99", "has no code"),
        ("--k 0", "from 1"),
        ("--input-error 0.01", "needs both"),
        ("--input-error 0.4 --target-error 0.1", "no protocol"),
        ("--input-error 0.01 --target-error 0.1", "must satisfy"),
        ("--improve 1", "need --list"),
    ],
)
def test_the_command_refuses(words, message, capsys):
    assert main(["atlas", *words.split()]) == 1
    assert message in capsys.readouterr().err


def test_costs_agree_with_the_exact_distillation():
    entries = [code_for("T", 15, 1, 3), code_for("T", 28, 2, 3)]
    for protocol in costs.cheapest(1e-4, 1e-8, 2, "T", entries):
        (record,) = protocol.rounds
        exact = FoundCode(record, 3).code().distillation()
        assert protocol.error == pytest.approx(float(exact.output_error()(QQ(1) / 10**4)), rel=0.01)
        cost = record.length / record.dimension / float(exact.acceptance()(QQ(1) / 10**4))
        assert cost <= protocol.inputs_per_state < 1.001 * cost
    (twice,) = costs.cheapest(1e-3, 1e-15, 5, "T", entries[:1])
    assert len(twice.rounds) == 2 and twice.error == pytest.approx(35 * 35e-9**3, rel=0.01)
    prices = [float(row[1]) for row in cheapest_protocols(1e-3, 1e-12).rows]
    assert prices == sorted(prices) and prices[0] < twice.inputs_per_state / 10


@pytest.mark.parametrize(
    ("key", "place", "value", "message"),
    [
        ("claim", 0, "parity", "the gate or its need"),
        ("claim", 1, True, "the gate or its need"),
        ("claim", 2, 16, "does not give the stored code"),
        ("claim", 4, 2, "the witness has weight 3"),
        ("proof", 3, [0, 1], "does not give the stored code"),
        ("proof", 0, "bounds", "the witness has weight 3"),
        ("faults", None, 34, "lightest undetected errors"),
        ("turn", None, 1, "power of T"),
    ],
)
def test_a_false_claim_fails(key, place, value, message, tmp_path, capsys):
    entry = entry_for("T", 15, 1, 3)
    (entry if place is None else entry[key])[key if place is None else place] = value
    (file := tmp_path / "list.json").write_text(list_text([StoredCode.from_json(entry)]))
    assert main(["atlas", "--list", str(file), "--output", str(tmp_path)]) == 1
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [file]


def test_a_distance_is_swept_and_not_believed(monkeypatch):
    entry = entry_for("T", 15, 1, 3)
    entry["claim"][4], entry["proof"] = 4, ["bounds", "", "Z", list(range(15))]
    del entry["faults"]
    with pytest.raises(ValueError, match="Z logical of weight 3"):
        proofs.verify(StoredCode.from_json(entry))
    entry["proof"][1] = "the BCH bound"
    with pytest.raises(ValueError, match="does not give the distance"):
        proofs.verify(StoredCode.from_json(entry))
    monkeypatch.setattr(proofs, "USUAL_SWEEP_SECONDS", -1)
    assert proved.Atlas(listed=[entry_for("T", 49, 1, 5)]).unswept == ("[[49,1,5]]",)


def test_a_sweep_gives_up_when_its_estimate_was_a_false_hope():
    tower = tower_of(FoundCode(code_for("T", 559, 1, 15).record, 3).code())
    assert not proofs._has_bound(tower, "Z", 15, proofs.QUICK_SWEEP_SECONDS)


def test_the_command_writes_tables_and_a_plot(tmp_path, capsys):
    assert main(["atlas", "--output", str(tmp_path / "new"), "--longest", "31"]) == 0
    assert "[[28,2,3]]" in capsys.readouterr().out
    assert "Bravyi-Kitaev" in (tmp_path / "new" / "one-qubit.tex").read_text()
    assert (tmp_path / "new" / "atlas.png").read_bytes().startswith(b"\x89PNG")


def test_a_list_takes_in_a_search(tmp_path, capsys):
    file, search = tmp_path / "list.json", tmp_path / "search.db"
    file.write_text(list_text([code_for("T", 15, 1, 3)]))
    options = {"gate": "T", "methods": ["puncturing", "contraction"], "effort": 0.01, "workers": 0}
    search_codes(28, **options, path=search)
    assert main(["atlas", "--list", str(file), "--merge", str(search), "--improve", "0.1"]) == 0
    grown = proved.Atlas(28, listed=stored_entries(file.read_text()))
    assert {(15, 1, 3), (28, 2, 3)} <= {found.parameters for found in grown.codes("T")}


def stored_code(gate, n, k, d):
    found = best_code(k, d, gate)
    assert found.parameters[0] <= n
    return found.code(), map(int, found.parameters)


def arrays(*matrices):
    return (np.array([list(map(int, row)) for row in part]) for part in matrices)


@pytest.mark.parametrize("parameters", [[97, 15, 5], [111, 8, 7]])
def test_parity_codes_correct_their_errors_by_plain_counting(parameters):
    code, (n, k, d) = stored_code("parity", *parameters)
    x = code.x_stabilizers(), code.x_logicals()
    for checks, logicals in arrays(*x), arrays(code.z_stabilizers(), code.z_logicals()):
        assert logicals.shape == (k, n)
        columns = [int("".join(map(str, column)), 2) for column in np.vstack([checks, logicals]).T]
        sums = {0}
        for _ in range(d // 2):
            sums |= {total ^ column for total in sums for column in columns}
        # These codes are degenerate: errors may share a syndrome, but then also their effect.
        assert len({total >> k for total in sums}) == len(sums)


@pytest.mark.parametrize(
    "parameters", [[63, 11, 3], [98, 16, 3], [62, 2, 5], [100, 4, 5], [465, 47, 5], [154, 2, 7]]
)
def test_triorthogonal_codes_hold_by_plain_counting(parameters):
    code, (n, k, d) = stored_code("T", *parameters)
    checks, logicals = arrays(code.x_stabilizers(), code.x_logicals())
    rows = np.vstack([logicals, checks])
    odd = np.argwhere(np.einsum("ai,bi,ci->abc", rows, rows, rows) % 2)
    assert rows.shape[1] == n and odd.tolist() == [[i, i, i] for i in range(k)]
    # Errors of weight up to (d - 1) / 2 that share a syndrome have the same effect.
    columns = 2 ** np.arange(len(rows), dtype=object) @ rows
    sums = {0}
    for _ in range((d - 1) // 2):
        sums |= {total ^ column for total in sums for column in columns}
    assert len({total >> k for total in sums}) == len(sums)


@pytest.mark.slow
def test_every_recipe():
    whole = proved.Atlas()
    assert whole.failures == [] and not whole.unswept and len(whole.entries) == len(RECORDS)
