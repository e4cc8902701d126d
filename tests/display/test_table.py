"""Tables: objects as mathematics, users' text as text, whole exports, and pages that fit."""

import csv
import io
import pickle
import random
import re
import shutil
import subprocess
import unicodedata

import pytest

from sage_divcodes import DiagonalGate, Table, code_table, gates, qcodes
from sage_divcodes.algebra.sagemath import QQ, ZZ, PolynomialRing
from sage_divcodes.display.cells import number, prose

AWKWARD = ["=1+1", r"\input{x} 50% #1 & a_b ^ ~ $", "<script>|*[a](b)", "[[7,1,3]] T† π ≥ é 中"]
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def long_gate(n):
    rng = random.Random(n)
    return gates.transversal([rng.choice(["T", "Tdg", "S", "sqrtTdg"]) for _ in range(n)])


def test_users_text_stays_text():
    table = Table("odd", "<b>", ["cell"], [[cell] for cell in AWKWARD])
    rows = [row[0] for row in csv.reader(io.StringIO(table.csv()))]
    assert rows == ["cell", "'=1+1", *AWKWARD[1:]]
    assert "<script>" not in table._repr_html_() and "<b><b>" not in table._repr_html_()
    assert r"\<script\>\|\*[a\](b)" in table.markdown()
    assert r"\input" not in table.latex() + table.latex(caption=r"\input{x}")
    with pytest.raises(ValueError, match="a label is made of"):
        table.latex(label=r"}\input{x")


def test_objects_are_mathematics():
    code = qcodes.QuadraticFormCode(5)
    code.minimum_distance()
    gate = DiagonalGate.from_string("Tdg[0] CZ[1,2]", 3)
    row = [code, gate, code.transversal_gates(), ZZ(-3), 2.5e-7]
    table = Table("a b", "Title", list("abcde"), [row])
    assert table.values() == [row]
    assert table.rows == [["[[31,5,3]]", "Tdg[0] CZ[1,2]", "Z8 x Z2^4", "-3", "2.5e-07"]]
    for part in (
        r"$[\![31,5,3]\!]$",
        r"$T^\dagger_{0}$ $\mathrm{C}Z_{1,2}$",
        r"$\mathbb{Z}_{8}\times\mathbb{Z}_{2}^{4}$",
        r"$-3$ & $2.5\times10^{-7}$",
        "lllrr",
        r"\caption{Title.}\label{tab:a-b}",
    ):
        assert part in table.latex()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Table I, by S. Bravyi and others", "Table I, by S. Bravyi and others"),
        ("m = 4, d_Z", "$m=4$, $d_Z$"),
        ("π, as $π w$", r"$\pi$, as $\pi w$"),
        ("35 p^3 or 2^10", r"$35\,p^{3}$ or $2^{10}$"),
        ("[[283,1,≥11]]", r"$[\![283,1,{\ge}11]\!]$"),
        ("CCZ in C1, 5% of a_b", r"$\mathrm{CC}Z$ in $C_1$, 5\% of a\_b"),
    ],
)
def test_our_own_notation(text, latex):
    assert (prose(text), prose(text).latex) == (text.replace("$", ""), latex)


def test_only_the_screen_abridges(tmp_path):
    gate = long_gate(40)
    table = Table("t", "T", ["gate"], [[gate]])
    assert "(40 terms)" in repr(table) and "(40 terms)" in table._repr_html_()
    assert DiagonalGate.from_string(table.csv().splitlines()[1], 40) == gate
    assert len(re.findall(r"_\{\d+\}", table.latex())) == 40
    for suffix in ("md", "csv", "html", "txt"):
        table.save(tmp_path / f"t.{suffix}")
        assert str(gate) in (tmp_path / f"t.{suffix}").read_text()
    with pytest.raises(ValueError, match="ends in one of"):
        table.save(tmp_path / "t.doc")


def test_rows_can_be_edited_and_pickled():
    table = Table("t", "T", ["gate"], [[long_gate(3)], [lambda: 0]])
    table.rows.append(["a_b"])
    again = pickle.loads(pickle.dumps(table))
    assert again.latex() == table.latex() and r"a\_b" in again.latex()
    assert again.values()[0] == [long_gate(3)]


@needs_latex
@pytest.mark.parametrize(
    ("width", "packages"), [(345, ""), (246, r"\usepackage{amssymb,graphicx}")]
)
def test_tables_fit_the_page(tmp_path, width, packages):
    p = PolynomialRing(QQ, "p").gen()
    group = qcodes.QuadraticFormCode(6).transversal_gates()
    numbers = [[x, number(QQ(1) / 3, 2), group, (1 - p / 3) ** 15] for x in (1, 2.25, -10.5)]
    tables = [
        Table("odd", AWKWARD[1], ["cell"], [[cell] for cell in [*AWKWARD, "01" * 200]], AWKWARD),
        Table("tall", "Tall", ["n", "gate"], [[n, long_gate(n)] for n in (1500, *range(1, 70))]),
        Table("numbers", "Numbers", ["a long heading for one number", "b", "c", "d"], numbers),
        Table("empty", "Empty", ["[a]"], []),
        group.table(),
    ]
    body = "".join(table.latex(width=width) + r"\clearpage" for table in tables)
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}{packages}\textwidth={width}pt"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0
    assert re.findall(r"Overfull.*|Float too large.*|.*multiply defined", done.stdout) == []


NAMES = "Łukasz Erdős, Håstad, Ștefan Dvořák, Wałęsa, Þór Đoković, Nguyễn, Çağrı, Søren Œ, Ā ż"


def test_accented_names_keep_their_letters(tmp_path):
    source = Table("names", NAMES, ["name"], [[unicodedata.normalize("NFD", NAMES)]]).latex()
    assert "U+" not in source and source.isascii() and source.count(r"Erd\H{o}s") == 2
    assert r"\L{}ukasz" in source and "U+4E2D" in Table("t", "中", ["a"], []).latex()
    if shutil.which("pdflatex"):
        document = rf"\documentclass{{article}}\begin{{document}}{source}\end{{document}}"
        (tmp_path / "names.tex").write_text(document)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "names.tex"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


@pytest.mark.parametrize("note", ["# one", "- two", "+ 3", "4. four", "5) five", "---", "[a]: b"])
def test_a_note_stays_a_paragraph_in_markdown(note):
    parser = pytest.importorskip("markdown_it").MarkdownIt()
    page = parser.render(Table("t", "Number #", ["a"], [[1]], [note]).markdown())
    assert page.startswith("<h2>Number #</h2>") and page.endswith(f"<p>{note}</p>\n")


def test_code_table_typesets_on_request():
    mine = {"$T$ code": qcodes.SteaneCode()}
    plain, set_ = (code_table(mine, ["n"], title="For $T$", typeset=flag) for flag in (False, True))
    assert r"\$T\$ code" in plain.latex() and r"\caption{For \$T\$.}" in plain.latex()
    assert "\n$T$ code & $7$" in set_.latex() and r"\caption{For $T$.}" in set_.latex()
    assert r"\caption{With $\bar{X}$.}" in set_.latex(caption=r"With $\bar{X}$")


def test_sages_show_gets_html_and_no_tabular():
    html = pytest.importorskip("sage.misc.html").html
    table = Table("t", "Costs", ["a"], [["$1 or $2"]])
    for shown in table, qcodes.SteaneCode().analyze():
        page = str(html(shown, True, strict=True))
        assert "<table>" in page and "tabular" not in page
    assert pickle.loads(pickle.dumps(table)) == table != Table("t", "Costs", ["a"], [[1]])
