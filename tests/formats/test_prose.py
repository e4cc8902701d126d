"""Only labels carry meaning. Prose changes no code and causes no refusal."""

import json
import random
import re
import warnings

import numpy as np
import pytest
import shared
from random_files import random_file

from sage_divcodes import CSSCode, StabilizerCode, qcodes, read_code, read_codes

ROWS = ["1010101", "0110011", "0001111"]
H = [[int(bit) for bit in row] for row in ROWS]
BITS = "".join(row + "\n" for row in ROWS)
SPACED = "".join(" ".join(row) + "\n" for row in ROWS)
WORDS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
LISTED, FOUR = "".join(word + "\n" for word in WORDS), "XXXX\nZZZZ\n"
HALVES = "10010|01100\n01001|00110\n10100|00011\n01010|10001\n"
SWAPPED = "".join("|".join(row.split("|")[::-1]) + "\n" for row in HALVES.split())
STEANE, FIVE = qcodes.SteaneCode(), StabilizerCode(WORDS)
DETECTING, SIGNED = StabilizerCode(["XXXX", "ZZZZ"]), StabilizerCode(["XXXX", "-ZZZZ"])
PAIRED = CSSCode.from_generators(["1111"], ["1010", "1100"])
UNEVEN = CSSCode.from_checks(["1111"], ["1100", "0011"])
quiet = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def read(tmp_path):
    def read(text, using=read_code, **options):
        (tmp_path / "code.txt").write_text(text, "utf-8")
        return using(tmp_path / "code.txt", **options)

    return read


def each(form, rows=WORDS, between=""):
    return "".join(form.format(i=i, row=between.join(row)) + "\n" for i, row in enumerate(rows, 1))


def ids(value):
    return repr(value)[:48]


OPENINGS = ["same as", "see", "not", "these commute with", "now", "TODO! check", "and", "the", "3"]
SUBJECTS = [
    *("the X checks", "Hz", "Hx", "Z checks first, then X checks", "the logical X", "logical Z"),
    *("the gauge operators", "the signs", "phase checks", "the X part", "destabilizers", "y"),
    *("the [[4,2,2]] code", "[[7,1,3]]", "[[5,1,3]]_3", "n = 30", "roots over GF(8)", "XZZXI"),
    *("a linear code", "an additive code", "its cyclic shifts", "...", "rows [1, 0, 1", "1 0 1)"),
    *("Z, then X", "MatrixMarket", "Field: GF(3)", "0*Z(2)", "{", "\\end{array}", "50%", '"Hx'),
]
ENDINGS = [" here", " above", " follow", ", I think.", " (see below)", " too:", " as usual \\"]


def sentence(rng):
    return f"{rng.choice(OPENINGS)} {rng.choice(SUBJECTS)}{rng.choice(ENDINGS)}"


def commented(rng, text):
    lines = text.split("\n")
    for _ in range(rng.randint(1, 3)):
        at, comment = rng.randrange(len(lines)), f"{rng.choice(['#', '%', '//'])} {sentence(rng)}"
        if rng.random() < 0.3 and not any(mark in lines[at] for mark in "#%"):
            lines[at] += "  " + comment
        else:
            lines.insert(at, comment)
    return "\n".join(lines)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("count", [200, pytest.param(5000, marks=pytest.mark.slow)])
def test_any_sentence_at_any_place_leaves_the_code_the_same(read, count):
    compared = 0
    for seed in range(count):
        rng = random.Random(seed)
        text, _ = random_file(rng, False)
        try:
            clean = read(text)
        except ValueError:
            continue
        if clean.dimension():  # with k = 0, a sentence may mark logicals; that is tested below
            compared += 1
            assert read(changed := commented(rng, text)) == clean, changed
    assert compared > count / 2


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["json", "mtx", "alist", "csv", "magma", "gap", "challenge"])
def test_sentences_change_no_written_file(read, tmp_path, name):
    code, rng = qcodes.FifteenQubitCode(), random.Random(name)
    code.write(tmp_path / "clean", format=name)
    text, kind = (tmp_path / "clean").read_text(), "symplectic" if name in "alist gap" else None
    for _ in range(20):
        assert read(changed := commented(rng, text), kind=kind).has_same_space(code), changed


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("text", "kind"),
    [(BITS, "self-dual"), (LISTED, None), (HALVES, None), ("Hx\n1111\nHz\n1100\n0011\n", None)],
    ids=ids,
)
def test_any_sentence_may_be_a_title_or_a_last_line(read, text, kind):
    rng, clean = random.Random(text), read(text, kind=kind)
    for _ in range(60):
        title = f"Remember, {sentence(rng)}".removesuffix("\\")
        for changed in f"{title}\n{text}", f"{text}{title}\n":
            assert read(changed, kind=kind) == clean, changed


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "title", ["True", "100% checked", "Z_2", "rows 1-3", "2024-03-25", "v1.0", "XZZX code"]
)
def test_a_title_may_look_like_a_short_row(read, title):
    for text, kind, code in (
        (SPACED, "self-dual", STEANE),
        (LISTED, None, FIVE),
        (HALVES, None, FIVE),
    ):
        for changed in f"{title}\n{text}", f"{text}{title}\n":
            assert read(changed, kind=kind).has_same_space(code), changed


@pytest.mark.parametrize("line", ["101", "101 # third", "10x01", "1 0 nan 0 nan 0 1", "2 7"])
def test_a_spoilt_row_is_not_taken_for_a_title(read, line):
    with pytest.raises(ValueError, match="line"):
        read(f"{line}\n{SPACED}", kind="self-dual")


QUIET_MATRICES = [
    "Qubits 1, 2, ..., 7\n" + SPACED,
    "Checks of the Steane code, whose logical is XXXXXXX\n" + BITS,
    BITS[:8] + "# the logical X is all ones\n" + BITS[8:],
    BITS[:8] + "# No logicals here\n" + BITS[8:],
    SPACED + "(12)",
    SPACED + "(10)",
    "(A.3)\n" + SPACED,
    SPACED[:28] + "(2.1)\n" + SPACED[28:],
    f"import numpy as np\nH = np.array({H})\nassert not (H @ H.T % 2).any()",
    f"H = np.array({H})\nprint(H @ H.T % 2)\nprint((H @ H.T) % 2)",
    f"H = np.array({H})\nassert np.all(H.dot(H.T) % 2 == 0)  # self-orthogonal",
    each("{row} % {i}", ROWS),
    each("g{i} - {row}", ROWS),
    f"L = {H}",
    "q1,q2,q3,q4,q5,q6,q7,weight\n" + each("{row},4", ROWS, ","),
    "name,row,weight\n" + each("g{i},{row},4", ROWS),
    "id\tq1\tq2\tq3\tq4\tq5\tq6\tq7\tcolour\n" + each("{i}\t{row}\tred", ROWS, "\t"),
    "The Steane code parity check matrix weight\n" + SPACED,
]
QUIET_CODES = [
    ("BCH code, roots over GF(8)\n" + LISTED, FIVE),
    ("Logical X is XXXXX\n" + HALVES, FIVE),
    ("# X checks first, then Z checks\n" + HALVES, FIVE),
    ("# Z checks first, then X checks\n0000|1100\n0000|0011\n1111|0000", UNEVEN),
    ("Hx\n# commutes with Hz\n1111\nHz\n# commutes with Hx\n1100\n0011", UNEVEN),
    ("Hx\nThese commute with Hz\n1111\nHz\n1100\n# parity checks\n0011", UNEVEN),
    ("# parity checks\nZZII\nIIZZ\n# phase checks\nXXXX", UNEVEN),
    ("XXXX\nZZII (commutes with logical X)\nIIZZ", UNEVEN),
    (
        "# [[4,2,2]]\nXXXXIIII\nZZZZIIII\n# [[4,2,2]]\nIIIIXXXX\nIIIIZZZZ",
        DETECTING.direct_sum(DETECTING),
    ),
    *((f"{name} = {WORDS}", FIVE) for name in ("L", "y", "signs", "obs", "XL", "my_gauge_code")),
    (each("{row}", between=" ⊗ ").replace("I", "𝟙"), FIVE),
    (each("{row}", between=" ⊗ ").replace("I", "1"), FIVE),
    (each("{row}", between="⊗").replace("I", "Id"), FIVE),
    (each("{row}").replace("I", "𝟙"), FIVE),
    (each("g{i} -> {row}"), FIVE),
    ("name,stabilizer,weight\n" + each("g{i},{row},4"), FIVE),
    ("stabilizer;weight;notes\n" + each("{row};4;a cyclic shift"), FIVE),
    ("| No. | Generator | Weight |\n|--|--|--|\n" + each("| {i} | {row} | 4 |"), FIVE),
    ("name stabilizer weight\n" + each("g{i} {row} 4"), FIVE),
    ("type,pauli,support\nX,XXXX,0 1 2 3\nZ,ZZZZ,0 1 2 3", DETECTING),
    ('"SIGN","PAULI"\n"+","XXXX"\n"-","ZZZZ"', SIGNED),
    ("sign,pauli,\n+,XXXX,\n-,ZZZZ,", SIGNED),
    ("sign,stabilizer\n+,XXXX\n-,ZZZZ", SIGNED),
    ("stabilizer,sign\nXXXX,1\nZZZZ,-1", SIGNED),
    ("name\tphase\tpauli\na\t0\tXXXX\nb\t1\tZZZZ", SIGNED),
    ("sign,q0,q1,q2,q3\n+,X,X,X,X\n-,Z,Z,Z,Z", SIGNED),
    ("operator,role\n" + each("{row},stabilizer") + "ZZZZZ,logical", FIVE),
    (each("[{row}]|", HALVES.split()), FIVE),
    ("+,XXXX\n-,ZZZZ", SIGNED),
    ('pauli,support\nXXXX,"0,1,2,3"\n-ZZZZ,"0,1,2,3"', SIGNED),
    (each("{row}", between=" ").replace("I", "1"), FIVE),
    ("X 1 2 3 4\nZ 1 2\nZ 3 4", UNEVEN),
    (f"Hx = {H}\nHz = Hx\nassert (Hx @ Hz.T % 2 == 0).all()\nprint('ok')", STEANE),
    (f"Hx = {H};\nHz = Hx;\nassert(all(all(mod(Hx*Hz',2)==0)))", STEANE),
    ('{"hx": ["XXXX"], "hz": ["ZZZZ"], "x_logicals": ["XIXI", "XXII"]}', PAIRED),
    ("g1 + XXXX\ng2 - ZZZZ", SIGNED),
    ("g1: - XXXX\ng2: - ZZZZ", StabilizerCode(["-XXXX", "-ZZZZ"])),
    ("MPP X0*X1*X2*X3\nTICK\nMPP !Z0*Z1*Z2*Z3\nDETECTOR rec[-1]", SIGNED),
    ("MPP X0*X1*X2*X3 Z0*Z1*Z2*Z3", DETECTING),
    ("\n".join(" @ ".join(f"qml.Pauli{p}({q})" for q in range(4)) for p in "XZ"), DETECTING),
    ("\n".join("*".join(f"cirq.{p}(q[{q}])" for q in range(4)) for p in "XZ"), DETECTING),
    ("QubitOperator('X0 X1 X2 X3')\nQubitOperator('Z0 Z1 Z2 Z3')", DETECTING),
    ("X: 1 2 3 4\nZ: 1 2\nZ: 3 4", UNEVEN),
    ("X check 1: [0, 1, 2, 3]\nZ check 1: [0, 1]\nZ check 2: [2, 3]", UNEVEN),
    (f"Hx = {H};\nHz = Hx;", STEANE),
    (f"hz = np.array({H})\nhx = hz.copy()", STEANE),
    (f"H = {H}\nHx = H\nHz = H", STEANE),
    (f"H = {H}\nHx = Hz = H", STEANE),
    (f"Hx = Hz = {H}", STEANE),
    ("Hx = [1 1 1 1]; Hz = Hx;", DETECTING),
    ('{"x_stabilizers": ["XXXX"], "z_stabilizers": ["-ZZZZ"]}', SIGNED),
    ('{"hx": ["X0 X1 X2 X3"], "hz": ["Z0 Z1 Z2 Z3"]}', DETECTING),
    ('{"stabilizers": {"X": ["XXXX"], "Z": ["ZZZZ"]}}', DETECTING),
    ('{"stabilizers": {"x": [[1,1,1,1]], "z": [[1,1,1,1]]}, "num_logicals": 2}', DETECTING),
]


@quiet
@pytest.mark.parametrize("text", QUIET_MATRICES, ids=ids)
def test_matrices_that_need_no_warning(read, text):
    assert read(text, kind="self-dual") == STEANE


@quiet
@pytest.mark.parametrize(("text", "code"), QUIET_CODES, ids=ids)
def test_codes_that_need_no_warning(read, text, code):
    assert read(text).has_same_space(code)


WARNED = [
    ("Hx\n1111\nHz\n1100\n# same as the X checks\n0011", UNEVEN, "is no label"),
    ("# Z checks first, then X checks\n1111|0000\n0000|1100\n0000|0011", UNEVEN, "is no label"),
    ("# here are the X checks\n1111\n# now the Z checks\n1100\n0011", UNEVEN, "no reading without"),
    ("Steane's X checks\n" + BITS + "Steane's Z checks\n" + BITS, STEANE, "no reading without"),
    ("# this is a linear code\n1 w w 1 0\n0 1 w w 1", FIVE, "no reading without"),
    ("# the rows are (z|x)\n" + SWAPPED, FIVE, "taken at its word"),
    ("# the paper has (z|x), but we do not\n" + HALVES, FIVE, "is no label"),
    (LISTED + "# and this is the logical X\nXXXXX", FIVE, r"without it.*\[\[5,0\]\]"),
    (LISTED + "ZZZZZ  # logical Z", FIVE, r"read as labels.*\[\[5,0\]\]"),
    ("XXXX\nZZZZ\n# logical Z\nZZII", UNEVEN, "passed over, since.*lists 1"),
    ("XXXX\nZZZZ\n# gauge\nZZII", UNEVEN, "passed over, since.*gauge"),
    ("Bit-flip checks\nZZII\nIIZZ\nAnother kind\nXXXX", UNEVEN, "line 4: .* stands between"),
    ("A subcode of the [[5,2,2]] code\n" + LISTED, FIVE, "says k = 2"),
    ("# cut from the [[6,2,2]] code\nX1X2X3X4\nZ1Z2Z3Z4", DETECTING, r"\[\[6,4\]\]"),
    ("# XZZXI\n" + LISTED + "# ...", FIVE, "hints at more"),
    (LISTED + "The logical Z is ZZZZZ here.", FIVE, "passed over, since.*line 5"),
    ("Cyclic shifts of XZZXI\n" + LISTED, FIVE, "passed over"),
    (str(WORDS)[:-1], FIVE, "never closed"),
    (str(WORDS)[1:] + ")", FIVE, "closes nothing"),
    ("g1 -- XXXX\ng2 -- ZZZZ\nX_L1 = XXII\nX_L2 = XIXI", DETECTING, "dash"),
    ("MPP X0*X1*X2*X3 Z0*Z1*Z2*Z3\nOBSERVABLE_INCLUDE(0) rec[-1]", DETECTING, "other gates"),
    ("Logical X: XXXXX\n" + HALVES + "Z_L = Z1 Z2 Z3 Z4 Z5", FIVE, "line 6: .* is not read"),
    ("g = 11011\n" + LISTED, FIVE, "line 1: .* is not read"),
    (each("g{i} - {row}"), FIVE, "dash"),
    (LISTED + "Encoded operations\nXXXXX", FIVE, "taken at its word"),
    (LISTED + "# one more\nXXXXX", StabilizerCode([*WORDS, "XXXXX"]), "k = 0.* from line 6"),
    ("Z_2\nIZX\nZII", StabilizerCode(["IZX", "ZII", "IZI"]), "line 1 is read as Z on qubit 2"),
    (each("S{i} – {row}", between=" "), FIVE, "dash"),
    ("stabilizers:\n  - XXXX\n  - -ZZZZ\ndistance: 2", SIGNED, "bullet"),
    ("stabilizer,outcome\nXXXX,0\nZZZZ,1", DETECTING, "column 'outcome'"),
    ('{"hx": ["1111"], "hz": ["1111"], "logical_stuff": [[1]]}', DETECTING, "'logical_stuff'"),
    ('{"hx": ["1111"], "hz": ["1111"], "gauge": ["1100"]}', DETECTING, "key 'gauge'"),
    ('{"hx": ["1111"], "hz": ["1111"], "X_L": ["1100"]}', DETECTING, "extra keys"),
]


@pytest.mark.parametrize(("text", "code", "warning"), WARNED, ids=ids)
def test_doubts_are_said_aloud(read, text, code, warning):
    with pytest.warns(UserWarning) as caught:
        assert read(text).has_same_space(code)
    assert caught[-1].filename == __file__
    assert any(re.search(f"code.txt: .*{warning}", str(each.message)) for each in caught)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("q1,q2,q3,q4,q5,q6,q7,syndrome\n" + each("{row},0", ROWS, ","), "column 'syndrome'"),
        ("rhs,a,b,c,d,e,f,g\n" + each("1,{row}", ROWS, ","), "column 'rhs'"),
        ("q2,q1,q3,q4,q5,q6,q7\n" + each("{row}", ROWS, ","), "order of the columns"),
        (each("    [{row}],", ROWS, ", ")[:-2] + "]], dtype=int)", "closes nothing"),
        (each("{row};", ROWS, " ")[:-2] + "];", "closes nothing"),
        ("Ternary checks over GF(3)\n" + BITS, "another field"),
        ("Generator polynomial g = (1,0,1,1)\n" + SPACED, "passed over"),
        (BITS[:8] + "# Z\n" + BITS[8:], "passed over"),
    ],
    ids=ids,
)
def test_doubts_about_a_matrix(read, text, warning):
    with pytest.warns(UserWarning, match=warning):
        assert read(text, kind="self-dual") == STEANE


def test_a_column_of_bits_with_an_odd_name_is_kept_aloud(read):
    with pytest.warns(UserWarning, match="column 'flag'"):
        assert (
            read("q1,q2,q3,q4,q5,q6,flag\n" + each("{row}", ROWS, ","), kind="self-dual") == STEANE
        )


def test_titles_part_a_list_of_codes(read):
    with pytest.warns(UserWarning, match="taken at its word"):
        found = read(f"# first, [[4,2,2]]\n{FOUR}# then [[4,1,2]]\n{FOUR}ZZII", using=read_codes)
    assert [code.dimension() for code in found] == [2, 1]


def test_the_constructor_keeps_the_rule():
    assert StabilizerCode("XXXX\nZZII\n# not the logical Z\nIIZZ").has_same_space(UNEVEN)
    with pytest.warns(UserWarning, match="no reading without"):
        code = StabilizerCode(LISTED + "# these are the logical operators\nXXXXX\nZZZZZ")
    assert code.has_same_space(FIVE)


@quiet
@pytest.mark.parametrize("rows", [["1010", "1100"], ["XIXI", "XXII"]], ids=ids)
@pytest.mark.parametrize(
    "key", ["x_logical_operators", "logical_x_ops", "X_L", "logicalXOperators", "logicals"]
)
def test_logicals_under_other_keys(read, key, rows):
    logicals = {key: {"x": rows} if key == "logicals" else rows}
    assert read(json.dumps({"hx": ["1111"], "hz": ["1111"]} | logicals)) == PAIRED
    if "X" in rows[0]:
        assert read(json.dumps({"stabilizers": FOUR.split()} | logicals)) == PAIRED


def test_logicals_under_other_names_in_an_archive(tmp_path):
    checks = {"hx": [[1, 1, 1, 1]], "hz": [[1, 1, 1, 1]]}
    np.savez(tmp_path / "a.npz", **checks, X_L=[[1, 0, 1, 0], [1, 1, 0, 0]], num_logicals=2)
    assert read_code(tmp_path / "a.npz") == PAIRED
    np.savez(tmp_path / "b.npz", **checks, logicals=np.eye(4))
    with pytest.warns(UserWarning, match="key 'logicals'"):
        read_code(tmp_path / "b.npz")


def test_the_collected_files_give_their_groups():
    listing = shared.shared_file("faults/files/expected.json")
    for name, expected in json.loads(listing.read_text()).items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                code, messages = read_code(listing.with_name(name), kind=expected["kind"]), []
            except ValueError as error:
                code, messages = None, [str(error)]
        if code is None or not code.has_same_space(StabilizerCode(expected["stabilizers"])):
            said = " ".join(messages + [str(w.message) for w in caught]).replace(name, "")
            assert re.search(expected["or_a_message_that_names"], said), name
