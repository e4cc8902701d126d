"""A file as people save it reads as a clean one does; a bad one gets its line and cause."""

import codecs
import gzip
import json
import re
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_divcodes import CSSCode, StabilizerCode, gates, limits, qcodes, read_code
from sage_divcodes.algebra.sagemath import GF, ZZ, matrix

ROWS = ["1010101", "0110011", "0001111"]
H = [[int(bit) for bit in row] for row in ROWS]
STEANE, FIVE = qcodes.SteaneCode(), qcodes.FiveQubitCode()
BANNER = "%%MatrixMarket matrix coordinate integer general\n"
ENTRIES = "".join(f"{i + 1} {j + 1} 1\n" for i in range(3) for j in range(7) if H[i][j])
MARKET = f"{BANNER}3 7 12\n{ENTRIES}"
ROW_LISTS, COLUMN_LISTS = "1 3 5 7\n2 3 6 7\n4 5 6 7\n", "1\n2\n1 2\n3\n1 3\n2 3\n1 2 3\n"
ALIST = f"3 7\n4 3\n4 4 4\n1 1 2 1 2 2 3\n{ROW_LISTS}{COLUMN_LISTS}"
MACKAY = f"7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n{COLUMN_LISTS}{ROW_LISTS}"
PAULIS = "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n"
CODETABLES = """\
      [1 0 0 1 0|0 1 1 0 0]
      [0 1 0 0 1|0 0 1 1 0]
      [1 0 1 0 0|0 0 0 1 1]
      [0 1 0 1 0|1 0 0 0 1]
"""
INTERLEAVED = "1001011000\n0010010110\n1000100101\n0110001001\n"
SUPPORTS = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
CHALLENGE = {"n": 7, "k": 1, "checks": {"X": SUPPORTS, "Z": SUPPORTS}, "distance": {"d": 99}}


def grid(separator, zero="0", one="1", line="{}\n"):
    return "".join(line.format(separator.join((zero, one)[b] for b in row)) for row in H)


@pytest.fixture
def read(tmp_path):
    def read(*texts, name="code.txt", **options):
        paths = [tmp_path / ("z" * index + name) for index in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_code(*paths, **options)

    return read


CLEAN = {
    "bits": (grid(""), "self-dual", STEANE),
    "spaced": (grid(" "), "self-dual", STEANE),
    "csv": (grid(","), "self-dual", STEANE),
    "magma": (grid(" ", line="[{}]\n"), "self-dual", STEANE),
    "gap": (grid(" ", zero=".", line=" {}\n"), "self-dual", STEANE),
    "market": (MARKET, "self-dual", STEANE),
    "alist": (ALIST, "self-dual", STEANE),
    "mackay": (MACKAY, "self-dual", STEANE),
    "paulis": (PAULIS, None, FIVE),
    "codetables": (CODETABLES, None, FIVE),
    "challenge": (json.dumps(CHALLENGE, indent=1), None, STEANE),
}
HABITS = {
    "clean": lambda text: text,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: f"# Größe\n{text}".encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: re.sub(r"(?<=\S) (?=\S)", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "blank lines": lambda text: "\n" + text.replace("\n", "  \n\n"),
    "no last newline": str.rstrip,
    "comments": lambda text: text.replace("\n", "\n# 1 0 1 XZ\n"),
    "title": lambda text: f"The [[7,1,3]] code, saved 2024-01-05\n\n{text}",
    "parameters": lambda text: f"[[7,1,3]]\n{text}",
    "lower case": lambda text: text if text.startswith("{") else text.lower(),
    "code fence": lambda text: f"```text\n{text}\n```\n",
    "colours": lambda text: f"\x1b[32m{text}\x1b[0m",
    "gzip": lambda text: gzip.compress(text.encode(), mtime=0),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("form", CLEAN)
def test_habits_change_nothing(read, form, habit):
    text, kind, code = CLEAN[form]
    assert read(HABITS[habit](text), kind=kind) == code


@pytest.mark.parametrize(
    "text",
    [
        grid(";"),
        grid(", ", line="{},\n") + ",,,,,,\n",
        grid(",", line=",{}\n"),
        grid(",", '"0"', '"1"'),
        grid(" ", "0.0", "1.0"),
        grid(" ", "0.", "1."),
        grid(";", "0,0", "1,0"),
        grid("\t", "0,00", "1,00"),
        grid(",", '"0,0"', '"1,0"'),
        grid(" ", f"{0:.18e}", f"{1:.18e}"),
        grid(",", "FALSE", "TRUE"),
        grid("", zero="."),
        grid(" ", line="{}  # a check\n"),
        grid(" ", line="({})\n"),
        grid(" | ", line="| {} |\n"),
        "1010 101\n0110 011\n0001 111\n",
        "[1 0 1|0 1 0 1]\n[-----+-------]\n[0 1 1|0 0 1 1]\n[0 0 0|1 1 1 1]\n",
        "\\begin{pmatrix}\n" + grid(" & ", line="{} \\\\\n") + "\\end{pmatrix}\n",
        "sep=;\n" + grid(";"),
        "3 7\n" + grid(" "),
        "H\n" + grid(""),
        "X\n" + grid(""),
        "Table 1\n" + grid(" ") + "3 rows in all\n",
        "q0,q1,q2,q3,q4,q5,q6\n" + grid(","),
        "0,1,2,3,4,5,6\n" + grid(","),
        ",0,1,2,3,4,5,6\n" + "".join(f"{i},{','.join(row)}\n" for i, row in enumerate(ROWS)),
        "".join(f"g{i}: {row}\n" for i, row in enumerate(ROWS)),
        "[7, 3, 4] Linear Code over GF(2)\nGenerator matrix:\n" + grid(" ", line="[{}]\n"),
        "[1 0 1 0 1\n    0 1]\n[0 1 1 0 0\n    1 1]\n[0 0 0 1 1\n    1 1]\n",
        " 1 . 1 .\\\n 1 . 1\n . 1 1 .\\\n . 1 1\n . . . 1\\\n 1 1 1\n",
        "H := " + str(H).replace("0", "0*Z(2)").replace("1", "Z(2)^0") + ";",
        "H = [1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1];",
        "H = [" + grid(" ") + "]",
        str(H),
        str(ROWS),
        f"matrix(GF(2), {H})",
        json.dumps(H, indent=2),
        json.dumps(ROWS, indent=2),
        str(matrix(GF(2), H)),
        str(np.array(H, dtype=float)),
        repr(np.array(H, dtype=np.uint8)),
        np.array2string(np.array(H), max_line_width=12),
        MARKET.replace(" 1\n", " -1.0\n"),
        f"{BANNER}3;7;12\n{ENTRIES.replace(' ', ';')}",
        MARKET.replace("integer", "pattern").replace(" 1\n", "\n"),
        f"{BANNER}% Field: GF(2)\n3 7 13\n1 2 4\n" + ENTRIES.replace(" 1\n", " 3\n"),
        ALIST.replace(" ", ","),
        ALIST.replace("\n1\n2\n1 2\n", "\n1 0 0\n2 0 0\n1 2 0\n"),
    ],
)
def test_spellings_of_a_matrix(read, text):
    assert read(text, kind="self-dual").x_stabilizers() == matrix(GF(2), H)


@pytest.mark.parametrize(
    "text",
    [
        "XZZXI IXZZX XIXZZ ZXIXZ",
        "+XZZX_\n+_XZZX\n+X_XZZ\n+ZX_XZ\n",
        "X Z Z X I\nI X Z Z X\nX I X Z Z\n+ Z X I X Z\n",
        "X,Z,Z,X,I\nI,X,Z,Z,X\nX,I,X,Z,Z\nZ,X,I,X,Z\n",
        "g1 = X⊗Z⊗Z⊗X⊗I\ng2 = IXZZX\ng3: XIXZZ\n4. ZXIXZ\n",
        "stabilizers = " + str(PAULIS.split()),
        str(FIVE.to_stim()),
        json.dumps({"stabilizers": PAULIS.split()}),
        "x0,x1,x2,x3,x4,z0,z1,z2,z3,z4\n"
        + re.sub(r"[\[\]]| {6}", "", CODETABLES).replace("|", " ").replace(" ", ","),
        "x1;z1;x2;z2;x3;z3;x4;z4;x5;z5\n" + "\n".join(";".join(row) for row in INTERLEAVED.split()),
        "10010|01100\n01001|00110\n10100|00011\n01010|10001\n",
        "Construction of a [[5,1,3]] quantum code:\n[1]:  [[5, 1, 3]] quantum code over GF(2^2)\n"
        f"     stabilizer matrix:\n\n{CODETABLES}\nlast modified: 2006-04-03\n",
    ],
)
def test_spellings_of_a_stabilizer_group(read, text):
    assert read(text) == FIVE


@pytest.mark.parametrize(
    "text",
    [
        f"Hx\n{grid('')}\nHz\n{grid(' ')}",
        f"Steane code\nZ checks:\n{grid(' ')}X checks:\n{grid(' ')}",
        "".join(f"{p} stabilizers:\n{grid('', 'I', p)}" for p in "XZ"),
        f"X\n{grid('')}Z\n{grid('')}",
        f"H_X = {H}\nH_Z = np.array({H})\n",
        json.dumps({"hx": H, "hz": ROWS}),
        json.dumps({"x_stabilizers": ROWS, "x_logicals": ["1111111"]}),
        "\n".join(row.replace("0", "I").replace("1", p) for row in ROWS for p in "XZ"),
    ],
)
def test_one_file_with_a_whole_css_code(read, text):
    assert read(text) == STEANE


def test_signs_are_read(read):
    assert read("xx\n−zz\n") == CSSCode(["11"], ["11"], y="10")
    assert read("-XX\nZZ\n") == StabilizerCode(["-XX", "ZZ"])
    assert read("XX\n–ZZ\n".encode("cp1252")).stabilizers() == ["XX", "-ZZ"]


def test_challenge_stabilizer_codes(read):
    checks = [
        {p: [i for i, c in enumerate(word) if c == p] for p in "XZ"} for word in PAULIS.split()
    ]
    assert read(json.dumps({"n": 5.0, "k": "1", "checks": {"S": checks}})) == FIVE


def test_kinds(read):
    bits, ones = grid(""), "1111111\n"
    assert read(bits, kind="all-ones") == STEANE
    assert read(ones + bits, kind="logicals-first", k=ZZ(1)) == STEANE
    assert read(bits + ones, kind="odd-logicals") == STEANE
    assert read(bits, ones, kind="generators") == STEANE
    assert read(bits, bits + ones, kind="tower") == STEANE
    assert read(MACKAY, MARKET) == STEANE
    assert read("1100\n1010\n1111\n", kind="logicals-first", k=2).x_logicals() == matrix(
        GF(2), [[1, 1, 0, 0], [1, 0, 1, 0]]
    )
    assert read(CODETABLES.replace("|", " "), kind="symplectic") == FIVE
    assert read(INTERLEAVED, kind="interleaved") == FIVE
    assert read("11|11\n", kind="self-dual").dimension() == 2


def test_an_alist_that_reads_both_ways_needs_the_option(read):
    text = "2 4\n4 2\n4 4\n2 2 2 2\n" + "1 2 3 4\n" * 2 + "1 2\n" * 4
    with pytest.raises(ValueError, match=r"alist='rows' for the \[\[4, 2\]\].*alist='columns'"):
        read(text, text)
    assert [read(text, text, alist=way).length() for way in ("rows", "columns")] == [4, 2]


def test_long_rows_as_numpy_wraps_them(read):
    code = qcodes.QuadraticFormCode(6, k=1)
    text = np.array2string(
        np.array(code.x_stabilizers().rows(), dtype=float), threshold=sys.maxsize
    )
    assert text.count("\n") > 6
    assert read(text, kind="all-ones") == code


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "the file is empty"),
        ("# nothing\n", None, "has no rows"),
        ("Some prose.\n", 1, "found no 0/1 rows or Pauli strings"),
        (b"\x80\x04K\x01.", None, "pickles are never loaded"),
        (grid("").encode("utf-16")[:-1], None, "cut short"),
        (gzip.compress(grid("").encode(), mtime=0)[:-9], None, "damaged"),
        ("1010101\n\n011001\n", 3, "has 6 entries, but the row on line 1 has 7"),
        ("1 0 1\n0 2 1\n", 2, "entry 2 is '2'"),
        ("1 0 1\n0 0.5 1\n", 2, "entry 2 is '0.5'"),
        ("1 0 1\n0 -1 1\n", 2, "entry 2 is '-1'"),
        ("1,0,1\n0,,1\n", 2, "entry 2 is empty"),
        ("#N/A,1,1\n0,1,1\n", 1, "entry 1 is '#N/A'"),
        ("0,1,1\n#DIV/0!,1,1\n", 2, "entry 1 is '#DIV/0!'"),
        ("0,1,1\n1,nan,1\n", 2, "entry 2 is 'nan'"),
        ("1 0 None None 1\n0 1 1 0 1\n", 1, "entry 3 is 'None'"),
        (",1,1\n0,1,1\n", 1, "entry 1 is empty"),
        ("x0,x1,z0,z1\n1,1,0,\n", 1, "names 4 columns, but the rows have 3"),
        ("x0,x1,z0,z2\n1,1,0,0\n", 1, "an x and a z for each qubit"),
        ("11\n1\0\x001\n11\n", 2, "control character"),
        ("1O10101\n0110011\n", 1, "entry 2 is 'O'"),
        ("0110011\n1O10101\n", 2, "entry 2 is 'O'"),
        ("2 2 2 2\n1 1 1 1\n", 1, "entry 1 is '2'"),
        ("1 w w 2\n1 w 1 w\n", 1, "entry 4 is '2', but entries over GF"),
        ("logical 1111111\n" + grid(""), 2, "under different headings"),
        ("4 7\n" + grid(" "), 1, "the header says 4 x 7, but 3 rows"),
        ("1111\nlogicals\n1100\n", 3, "under different headings"),
        ("Hx\n1111\nHx\n1100\n", 3, "'Hx' stands between the rows"),
        ("1111\nHz\n1100\n", 3, "under different headings"),
        ("[[1 0 1 ... 0 1 1]\n ...\n [1 0 1 ... 0 1 1]]", 1, "abridged"),
        ("Linear Code over GF(3)\n[1 1 1]\n", 1, r"over GF\(3\)"),
        ("1100 0011\n", 1, "one row in groups or several"),
        ("1100\n0011\nXXZZ\n", 3, "entry 1 is 'X'"),
        ("XXXX\nZZZZ\n1100\n", 3, "'1' at qubit 0"),
        ('{"stabilizers": ["ZZ"], "signs": [-1]}', None, "cannot apply 'signs'"),
        ("10|01\n100|1\n", 2, "the bar"),
        ("XZZXI\nIXZZ\n", 2, "has 4 qubits, but the row on line 1 has 5"),
        ("XZZQI\nIXZZX\n", 1, "'Q' at qubit 3"),
        ("XZZXI\nIXZZX\nXIXZ2\n", 3, "give every letter an index"),
        ("XX\niZZ\n", 2, "not Hermitian"),
        ("XXXX\nA\nXXII\n", 2, "stands between the rows"),
        (f"{BANNER}1000000000 1000000000 1\n1 1 1\n", 2, "past the limit"),
        (f"{BANNER}200000 65536 1\n1 1 1\n", None, "on line 2.*limits.memory"),
        (f"{BANNER}3 7 99999999999999\n{ENTRIES}", 2, "but the file has 12"),
        (MARKET + "1 2 1\n", 15, "more entries than the 12"),
        (f"{BANNER}1 2 1\n0 1 1\n", 3, "counts from 1"),
        (f"{BANNER}1 2 1\n1 1 2\n", 3, "not 0 or ±1"),
        (f"{BANNER}1 2 1\n1 1 0.5\n", 3, "'0.5'"),
        (f"{BANNER}1 2 1\n1 1\n", 3, "expected 3 numbers"),
        (f"{BANNER}% Field: GF(2^2)\n1 2 1\n1 1 1\n", 2, r"over GF\(2\^2\)"),
        (MARKET.replace("coordinate", "dense"), 1, "'dense' in place of coordinate or array"),
        (ALIST.replace("1 3 5 7", "1 3 5 9"), 5, "9 is outside 1 to 7"),
        (ALIST.replace("1 3 5 7", "1 3 5"), 5, "3 entries, but weight 4"),
        (ALIST.replace("1 3 5 7", "1 3 6 7"), 12, r"disagree on entry \(1, 5\)"),
        (ALIST[:-6], None, "ends before list 7 of 7"),
        ('{"n": 7,\n "checks": [,]}', 2, "invalid JSON"),
        ('{"n": 7, "n": 7}', None, "'n' appears twice"),
        ('{"a": ' * 100000, None, "nested too deeply"),
        ('{"name": "a"}', None, "expected hx with hz"),
        (json.dumps(CHALLENGE | {"n": 10**12}), None, "past the limit"),
        (json.dumps(CHALLENGE | {"n": 6}), None, 'row 0 of "X" names qubit 6'),
        (json.dumps(CHALLENGE | {"n": 7.5}), None, '"n" must be a whole number'),
        (json.dumps(CHALLENGE | {"k": 2}), None, "says k = 2, but its stabilizers give k = 1"),
        (json.dumps({"n": 7, "checks": {"X": H, "Z": H}}), None, "qubits, not bits"),
        ("# two\nXX\n\nZI\n", None, r"anticommute: XX and ZI \(lines 2, 4\)"),
        ("XX\nZZ\nYY\n", None, r"contains -I.*\(lines 1, 2, 3\)"),
        ("Hx\n110\nHz\n110\n100\n", None, r"row 0 of hx \(line 2\) and row 1 of hz \(line 5\)"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_faults_have_file_line_and_cause(read, text, line, cause):
    place = rf"code\.txt, line {line}: " if line else r"code\.txt: "
    with pytest.raises(ValueError, match=f"{place}.*{cause}") as caught:
        read(text)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("texts", "options", "cause"),
    [
        (["11\n"], {"kind": "css"}, "unknown kind 'css' for one file"),
        (["11\n", "11\n"], {"kind": "all-ones"}, "for two files"),
        (["11\n"], {"kind": "logicals-first"}, "needs k="),
        (["11\n"], {"kind": "logicals-first", "k": 2}, "has 1 rows"),
        (["11\n"], {"kind": "all-ones"}, "all ones is a sum of the rows"),
        (["11\n"], {"kind": "odd-logicals"}, "no row has odd weight"),
        (["111\n"], {"kind": "symplectic"}, "even number of columns"),
        (["11\n", "111\n"], {}, "2 columns, but the second has 3"),
        (["110\n", "011\n"], {"kind": "tower"}, r"row 0 of C2 \(line 1\)"),
        ([PAULIS], {"kind": "self-dual"}, "says what it holds"),
        ([PAULIS], {"k": 2}, "the code has k = 1"),
        ([PAULIS, PAULIS], {}, "a whole code"),
        ([ALIST, ALIST], {"alist": "mackay"}, "'rows' or 'columns'"),
        ([ALIST, ALIST], {"alist": "columns"}, "read with columns first.*anticommute"),
        (["99999999999 7\n"], {"name": "a.alist"}, "line 1.*past the limit"),
        (["3 7 1\n1 1 1\n"], {"name": "a.mtx"}, "banner"),
    ],
)
def test_options_that_do_not_fit(read, texts, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(*texts, **options)


def test_a_file_past_the_memory_limit_is_refused_even_if_it_is_packed(read):
    with limits(memory=2**20), pytest.raises(ValueError, match=r"limits\.memory"):
        read(gzip.compress(b"0" * 2**22, mtime=0))


def test_nothing_is_evaluated(read, tmp_path):
    with pytest.raises(ValueError, match="line 1"):
        read(f"[[1, open({str(tmp_path / 'ran')!r}, 'w')]]")
    assert not (tmp_path / "ran").exists()


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=400)
@given(st.sampled_from(sorted(CLEAN)), st.data())
def test_any_edit_gives_a_code_or_one_line(tmp_path_factory, form, data):
    text, kind, _ = CLEAN[form]
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        patch = data.draw(st.text('0129.,;|[]{}"=: \t\n-XZHx%\\', max_size=3))
        text = text[:at] + patch + text[at + data.draw(st.integers(0, 3)) :]
    path = tmp_path_factory.getbasetemp() / "edited"
    path.write_text(text)
    try:
        assert isinstance(read_code(path, kind=kind), StabilizerCode)
    except ValueError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"hx": ["1111"], "hz": ["1111"], "n": 5}', "says n = 5, but its rows have 4"),
        ('{"hx": ["1111"], "hz": ["1111"], "n": 4, "k": 1}', "says k = 1, but .* k = 2"),
        ('{"stabilizers": ["XXXX", "ZZZZ"], "k": 1}', "says k = 1, but .* k = 2"),
        ('{"stabilizers": ["ZZ"], "lx": ["XX"], "x_logicals": ["YX"]}', "name the same matrix"),
        ('{"stabilizers": ["XXXX", "ZZZZ"], "y": [1]}', "y must be one row of 4 bits"),
        ('{"hx": ["1111"], "hz": ["1111"], "lz": ["1100", "0011"]}', "z_logicals is no basis"),
        ('{"hx": ["1111"], "hz": ["1111"], "lz": ["1100", "0010"]}', "row 1 of z_logicals anti"),
        ("[[5, 1, 3]] quantum code\n" + CODETABLES[: -len(CODETABLES) // 4], "says k = 1"),
        ("The [[5,1,3]] code\n" + PAULIS[:-6], "says k = 1"),
    ],
)
def test_what_a_file_says_of_its_code_is_checked(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_an_archive_states_its_k_truly(tmp_path):
    np.savez(tmp_path / "good.npz", hx=H, hz=H, n=7, k=1.0)
    np.savez(tmp_path / "bad.npz", hx=H, hz=H[:2], k=1)
    assert read_code(tmp_path / "good.npz") == STEANE
    with pytest.raises(ValueError, match="says k = 1"):
        read_code(tmp_path / "bad.npz")


def test_a_title_about_another_code_is_no_claim(read):
    assert read("Shortened from [[6,0,4]]\n" + PAULIS) == FIVE
    assert read("[[5,1,3]], a subcode of [[5,2,2]]\n" + PAULIS) == FIVE


def test_a_logical_basis_in_plain_json_is_kept(read):
    code = qcodes.BravyiHaahCode(2)
    parts = code.x_stabilizers(), code.z_stabilizers(), code.z_logicals()
    hx, hz, lz = ([list(map(int, row)) for row in part] for part in parts)
    lx = [x for x, _ in code.logical_operators()]
    for document in {"hx": hx, "hz": hz, "lz": lz}, {"stabilizers": code.stabilizers(), "lx": lx}:
        loaded = read(json.dumps(document))
        assert str(loaded.logical_action(gates.transversal("Tdg", 14))) == "T[0] T[1]"
