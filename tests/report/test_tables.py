"""The tables: their verdicts, their files, and the escaping of their cells."""

import pytest

from sage_divcodes import qcodes
from sage_divcodes.cli import main
from sage_divcodes.report import example_tables, family_tables, paper
from sage_divcodes.report.claims import Claim, ClaimTable, Erratum


def test_the_paper_disagrees_only_by_its_known_errors():
    tables = [
        t for t in (*example_tables.tables(), *family_tables.tables()) if isinstance(t, ClaimTable)
    ]
    verdicts = {row[-1] for table in tables for row in table.rows}
    assert verdicts == {"yes", "no claim", *(f"no: known error {i}" for i in range(1, 6))}


def test_an_erratum_excuses_only_its_own_correction():
    verdicts = [Claim("", "", 1, computed, Erratum(9, 2)).verdict() for computed in (1, 2, 3)]
    assert verdicts == ["MISMATCH", "no: known error 9", "MISMATCH"]


@pytest.mark.parametrize(("computed", "status"), [(3, 0), (4, 1)])
def test_a_mismatch_fails_the_command(computed, status, tmp_path, monkeypatch, capsys):
    table = ClaimTable("one", "One claim", [Claim("Steane", "distance", 3, computed)])
    monkeypatch.setattr(paper, "paper_tables", lambda: [table])
    assert main(["tables", "--output", str(tmp_path)]) == status
    assert ("Steane" in capsys.readouterr().err) == bool(status)
    assert {path.name for path in tmp_path.iterdir()} == {"one.md", "one.tex", "one.csv", "all.tex"}


def test_the_family_has_a_row_for_each_m():
    (table,) = (table for table in family_tables.tables() if table.name == "family-codes")
    assert [row[0] for row in table.values()] == list(range(4, 11))
    for m, _, x_distance, _, count, *_ in table.values():
        assert count == (2**m - 1) * (2**m - 2) // 6  # the lines of a projective space
        assert m > 7 or x_distance == qcodes.QuadraticFormCode(m).minimum_distance("X")
