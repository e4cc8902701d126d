"""Tables of the user's own codes."""

import pytest

from sage_divcodes import BudgetError, StabilizerCode, code_table, qcodes
from sage_divcodes.codes.results.distance_bounds import DistanceBounds
from sage_divcodes.report.user_codes import COLUMNS


def test_every_column():
    codes = [qcodes.FifteenQubitCode(), qcodes.FiveQubitCode(), StabilizerCode(["XX", "ZZ"])]
    fifteen, five, empty = (
        dict(zip(COLUMNS, row)) for row in code_table(codes, COLUMNS.keys()).rows
    )
    assert [fifteen[name] for name in ("code", "d_X", "transversal gates", "logical gate")] == [
        *("[[15,1,3]]", "7", "Z8", "Tdg[0]")
    ]
    assert list(fifteen.values())[-4:] == ["1", "35 p^3", "0.1415", "2.465"]
    assert (five["d"], five["d_X"], five["yield exponent"]) == ("3", "", "")
    assert empty["code"] == "[[2,0]]"
    assert all(f'``"{name}"``' in code_table.__doc__ for name in COLUMNS)


def test_names_stay_text_and_a_pair_brings_its_gate():
    table = code_table({"my_code $1": qcodes.doubling_chain(3), "b": (qcodes.SteaneCode(), "S")})
    assert [row[-1] for row in table.rows] == ["T[0]", "Sdg[0]"]
    assert r"my\_code \$1 & $[\![15,1,3]\!]$" in table.latex()


def test_bounds_and_refusals_are_marked(monkeypatch):
    def refused(code):
        raise BudgetError("too long")

    bounds = DistanceBounds(2, 4, None, "Z")
    monkeypatch.setattr(StabilizerCode, "distance_bounds", lambda *_, **__: bounds)
    table = code_table([qcodes.SteaneCode()], ["code", ("hard", refused)])
    assert table.rows == [["[[7,1,2..4]]", "?"]] and len(table.notes) == 2


def test_bad_input():
    with pytest.raises(ValueError, match="unknown column 'distance'"):
        code_table([qcodes.SteaneCode()], ["distance"])
    with pytest.raises(TypeError, match="each row of the table must be"):
        code_table(["Steane"])
