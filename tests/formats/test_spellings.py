"""Codes as people type them and programs print them: read rightly, or refused with the cause."""

import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import stim

from sage_divcodes import (
    BudgetError,
    CSSCode,
    StabilizerCode,
    limits,
    qcodes,
    read_code,
    read_codes,
)
from sage_divcodes.algebra.sagemath import GF, matrix

ROWS = ["1010101", "0110011", "0001111"]
H = [[int(bit) for bit in row] for row in ROWS]
STEANE = qcodes.SteaneCode()
WORDS = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
FIVE, LISTED = StabilizerCode(WORDS), "".join(word + "\n" for word in WORDS)
BLOCKS = ["ZZI III III", "IZZ III III", "III ZZI III", "III IZZ III"]
BLOCKS += ["III III ZZI", "III III IZZ", "XXX XXX III", "III XXX XXX"]
SHOR = StabilizerCode([word.replace(" ", "") for word in BLOCKS])
XS, ZS = ([[int(c == p) for c in word] for word in WORDS] for p in "XZ")
SUPPORTS = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]
FLAT = ",".join("".join(ROWS))
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def read(tmp_path):
    def read(*texts, using=read_code, **options):
        paths = [tmp_path / f"{index}.txt" for index in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_text(text, "utf-8")
        return using(*paths, **options)

    return read


def lines(rows, form="{row}\n", between="", start=1, **symbols):
    """Set each row in a form, with its symbols replaced and parted."""
    return "".join(
        form.format(
            row=between.join(symbols.get(f"_{c}", str(c)) for c in row),
            i=index,
            letter="abcdefgh"[index - start],
        )
        for index, row in enumerate(rows, start)
    )


def indexed(factor, between, start=0):
    return [
        between.join(factor.format(p=p, q=q) for q, p in enumerate(word, start) if p != "I")
        for word in WORDS
    ]


def latex(rows, opening="{pmatrix}", form="{row} \\\\\n", **symbols):
    name = opening[: opening.index("}") + 1]
    return f"\\begin{opening}\n{lines(rows, form, ' & ', **symbols)}\\end{name}\n"


def halves(first, second, bar="|"):
    return "".join(
        f"{lines([a], '{row}', ' ')}{bar}{lines([b], between=' ')}" for a, b in zip(first, second)
    )


def ids(value):
    return repr(value)[:48]


MATRICES = [
    "H = [1010101; 0110011; 0001111]",
    "1010101; 0110011; 0001111",
    "1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1",
    "H = [1,0,1,0,1,0,1;0,1,1,0,0,1,1;0,0,0,1,1,1,1];",
    str([",".join(row) for row in ROWS]),
    lines(ROWS, '"{row}"\n', ","),
    "H = [1 0 1 0\n 1 0 1; 0 1 1 0 0\n 1 1; 0 0 0 1 1 1 1]",
    "H = [1 0 1 0 1 0 1; ...\n 0 1 1 0 ...\n 0 1 1; ...\n 0 0 0 1 1 1 1];",
    "H = [1010101\n0110011\n0001111]",
    "H = {1010101, 0110011, 0001111}",
    "H = 1010101\n    0110011\n    0001111",
    "[[7,1,3]]\n1010101 0110011 0001111",
    "H =\n\n  3×7 logical array\n\n" + lines(ROWS, "   {row}\n", "   "),
    "H =\n\n  Columns 1 through 4\n\n1 0 1 0\n0 1 1 0\n0 0 0 1\n"
    "\n Columns 5 and 6\n\n1 0\n0 1\n1 1\n"
    "\n  Column 7\n\n1\n1\n1\n",
    "# Created by Octave\n# name: H\n# type: matrix\n# rows: 3\n# columns: 7\n"
    + lines(ROWS, between=" "),
    "julia> H\n3×7 Matrix{Int64}:\n" + lines(ROWS, " {row}\n", "  "),
    "3×7 SparseMatrixCSC{Bool, Int64} with 12 stored entries:\n"
    + lines(ROWS, between="  ", _0="⋅"),
    "H = Bool[1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1]",
    "H = matrix(GF(2), [1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1])",
    "Out[3]= " + str(H).replace("[", "{").replace("]", "}"),
    "h = " + str(H).replace("[", "{").replace("], ", "},\n").replace("]", "}") + " // MatrixForm",
    "     [,1] [,2] [,3] [,4] [,5] [,6] [,7]\n" + lines(ROWS, "[{i},]    {row}\n", "    "),
    "  [,1] [,2] [,3] [,4] [,5]\n"
    + lines([r[:5] for r in ROWS], "[{i},] {row}\n", " ")
    + "  [,6] [,7]\n"
    + lines([r[5:] for r in ROWS], "[{i},] {row}\n", " "),
    f"H <- matrix(c({FLAT}), nrow = 3, byrow = TRUE)",
    f"H <- matrix(c({','.join(map(str, np.array(H).T.flat))}), 3, 7)",
    "H <- rbind(" + lines(ROWS, "c({row}),\n", ",")[:-2] + ")",
    '"","V1","V2","V3","V4","V5","V6","V7"\n' + lines(ROWS, '"{i}",{row}\n', ","),
    "   0  1  2  3  4  5  6\n" + lines(ROWS, "{i}  {row}\n", "  ", 0) + "\n[3 rows x 7 columns]",
    f"sage: H = matrix(GF(2), 3, 7, [{FLAT}])\nsage: H\n" + lines(ROWS, "[{row}]\n", " "),
    f"H = matrix(GF(2), 3, [{FLAT}])",
    f"H = MatrixSpace(GF(2), 3, 7)([{FLAT}])",
    f"> H := Matrix(GF(2), 3, 7, [{FLAT[:20]}\n{FLAT[20:]}]);",
    f"H := KMatrixSpace(GF(2), 3, 7) ! [{FLAT}];",
    f"C := LinearCode<GF(2), 7 | {str(H)[1:-1]}>;",
    f"import numpy as np\nH = np.array([{FLAT}], dtype=np.uint8).reshape(3, 7)",
    f">>> H\n{np.array(H) > 0!r}",
    str(np.array(H) > 0),
    str(np.array(ROWS)),
    f"H = galois.GF2({H})",
    f"GF({H}, order=2)",
    f"H = np.array({H}) % 2",
    f"Matrix({H})",
    "⎡1  0  1  0  1  0  1⎤\n⎢    ⎥\n⎢0  1  1  0  0  1  1⎥\n⎢    ⎥\n⎣0  0  0  1  1  1  1⎦",
    f"gap> H := {H}*Z(2);;",
    f"H := Z(2)^0 * {H};",
    f"H := {H} * One(GF(2));",
    str(H).replace("], ", "]\n  , ").replace("0", "0*Z(2)").replace("1", "Z(2)^0"),
    latex(ROWS, _0=" "),
    latex(ROWS, "{bmatrix}", _0="\\cdot", _1="\\mathbf{1}"),
    "$$H = \\left[" + latex(ROWS, "{array}{*{7}{c}}", "{row} \\\\[2pt] \\hline\n") + "\\right].$$",
    "\\left[\\begin{matrix}" + lines(ROWS, "{row}\\\\", " & ")[:-2] + "\\end{matrix}\\right]",
    "\\begin{equation}\\label{eq:1}\nH="
    + latex(ROWS).replace("& 1 &", "&\n1 &")
    + ",\\end{equation}",
    latex(ROWS, "{tabular}{l|ccccccc}", "$g_{i}$ & {row} \\\\\n"),
    "\\begin{pmatrix}1&&1&&1&&1\\\\&1&1&&&1&1\\\\&&&1&1&1&1\\end{pmatrix}",
    "| a | b | c | d | e | f | g |\n|---|---|---|---|---|---|---|\n"
    + lines(ROWS, "| {row} |\n", " | ", _0=" "),
    "| | 1 | 2 | 3 | 4 | 5 | 6 | 7 |\n|:-:|:-:|\n" + lines(ROWS, "| **r{i}** | {row} |\n", " | "),
    lines(ROWS, between=",", _0=""),
    lines(ROWS, between="\t", _0=""),
    lines(ROWS, "{i}. {row}\n"),
    lines(ROWS, "{i}) {row}\n", " "),
    lines(ROWS, "({i}) {row}\n", " "),
    lines(ROWS, "{i} {row}\n", " "),
    lines(ROWS, "row {i}: {row}\n", " ", 0),
    lines(ROWS, "check{i} {row}\n"),
    lines(ROWS, "{letter} = [{row}]\n", ", "),
    lines(ROWS, "- `{row}`\n"),
    "Minimal elements: 0 1 \n\n\n" + lines(ROWS, between=" "),
    "Degree: 1\nn = 7, k = 4\n" + lines(ROWS),
    "# the logical X is all ones\n" + lines(ROWS),
    f"# Hx\n{lines(ROWS)}# Hz\n{lines(ROWS)}",
]


@pytest.mark.parametrize("text", MATRICES, ids=ids)
def test_matrices(read, text):
    code = read(text, kind="self-dual")
    assert code.x_stabilizers() == code.z_stabilizers() == matrix(GF(2), H)


OPERATORS = [
    latex(WORDS, "{array}{ccccc}"),
    "\\begin{align}\n" + latex(WORDS, "{smallmatrix}") + "~.\n\\end{align}",
    latex(WORDS, "{array}{c|ccccc}", "M_{{{i}}} & {row} \\\\\n", _I=""),
    latex(
        WORDS,
        "{tabular}{|c|c|c|c|c|c|}",
        "\\hline $g_{i}$ & {row} \\\\\n",
        _X="$X$",
        _Z="$\\sigma_z$",
    ),
    "\\begin{align*}\n" + lines(WORDS, "g_{i} &= {row}, \\\\\n", " \\otimes ") + "\\end{align*}",
    "\\begin{eqnarray}\n"
    + lines(WORDS, "S_{i} & = & \\mathtt{{{row}}} \\nonumber \\\\\n")
    + "\\end{eqnarray}",
    "\\begin{align}g_1 &= XZZXI & g_2 &= IXZZX \\\\ g_3 &= XIXZZ & g_4 &= ZXIXZ.\\end{align}",
    "| Name | Operator |\n|---|---|\n" + lines(WORDS, "| g{i} | `{row}` |\n"),
    "| | q1 | q2 | q3 | q4 | q5 |\n|-|-|\n" + lines(WORDS, "| $S_{i}$ | {row} |\n", " | "),
    "    1 2 3 4 5\n" + lines(WORDS, "M{i}  {row}\n", " "),
    lines(WORDS, "K_{letter}: {row}\n"),
    lines(WORDS, "Stabilizer {i}: {row}\n"),
    lines(WORDS, "generator {i}  {row}\n"),
    lines(WORDS, "{i} {row}\n"),
    lines(WORDS, "{i}\t{row}\n", "\t", 0),
    lines(WORDS, "g{i},{row}\n"),
    lines(WORDS, "X{i}: {row}\n"),
    lines(WORDS, "* {row}  (g{i})\n"),
    lines(WORDS, "- g{i}: {row}\n"),
    "stabilizers:\n" + lines(WORDS, '  - "{row}"\n'),
    lines(WORDS, _I="."),
    lines(WORDS, between=" ", _I="·"),
    lines(WORDS, between="*"),
    lines(WORDS, between="·"),
    lines(WORDS, "+1 {row}\n"),
    lines(WORDS, "+ {row}\n", _I="_"),
    "g1 = XZZXI, g2 = IXZZX, g3 = XIXZZ, g4 = ZXIXZ.",
    f"S = ⟨{', '.join(WORDS)}⟩",
    f"S = <{', '.join(WORDS)}>",
    f"\\[ \\mathcal{{S}} = \\langle {', '.join(WORDS)} \\rangle. \\]",
    f"\\{{{', '.join(WORDS)}\\}}",
    json.dumps(WORDS).replace("[", "{").replace("]", "}"),
    json.dumps(WORDS, indent=2),
    f'S"{" ".join(WORDS)}"',
    "; ".join(WORDS),
    "XZZXI IXZZX\nXIXZZ ZXIXZ",
    "The XZZX code\n" + LISTED,
    "\n".join(indexed("{p}{q}", " ")),
    "\n".join(indexed("{p}{q}", "", 1)),
    "\n".join(indexed("{p}{q}", "*")),
    "\n".join(indexed("{p}_{q}", " ⊗ ", 1)),
    "\n".join(indexed("{p}({q})", "*")),
    "\n".join(indexed("{p}{q}", ",")),
    " ".join(indexed("{p}{q}", "")),
    "⟨" + ", ".join(indexed("{p}{q}", "", 1)).translate(str.maketrans("12345", "₁₂₃₄₅")) + "⟩",
    "\\langle " + ",\\; ".join(indexed("{p}_{{{q}}}", "", 1)) + "\\rangle",
    "\\\\\n".join(indexed("\\sigma^{p}_{q}", " ", 1)),
    "\\\\\n".join(indexed("\\sigma_{p}^{{({q})}}", "", 1)).lower(),
    "".join(f"S_{i} = {word}\n" for i, word in enumerate(indexed("{p}_{q}", " ", 1))),
    "XZZXI\nIXZZX\nXIXZZ\nZ0 X1 X3 Z4",
    "X_{1,4} Z_{2,3}\nX_{2,5} Z_{3,4}\nX_{1,3} Z_{4,5}\nZ_{1,5} X_{2,4}",
    latex([x + z for x, z in zip(XS, ZS)], "{array}{ccccc|ccccc}"),
    latex([x + z for x, z in zip(XS, ZS)], "{array}{@{}*{5}{c}|*{5}{c}@{}}", _0=""),
    latex([x + z for x, z in zip(XS, ZS)], "{array}{l|ccccc|ccccc}", "g_{i} & {row} \\\\"),
    f"\\left({latex(XS, '{matrix}')}\\middle|{latex(ZS, '{matrix}')}\\right)".replace(
        "}\n\\m", "}\\m"
    ),
    "Z part | X part\n" + halves(ZS, XS),
    "# (z|x)\n" + halves(ZS, XS),
    "H = [Hz | Hx]\n" + halves(ZS, XS),
    '"x0","x1","x2","x3","x4","z0","z1","z2","z3","z4"\n'
    + lines([x + z for x, z in zip(XS, ZS)], '"{row}"\n', '","'),
    "x0,x1,x2,x3,x4,z0,z1,z2,z3,z4,\n" + lines([x + z for x, z in zip(XS, ZS)], "{row},\n", ","),
    lines(WORDS, "g{i} =\n{row}\n"),
    latex(WORDS, "{array}{c|ccccc}", "M_{i}&{row}\\\\").replace(
        "\\end", r"\hline\overline{X}&X&X&X&X&X\\\overline{Z}&Z&Z&Z&Z&Z\end"
    ),
    "X | Z\n" + halves(XS, ZS),
    f"X part:\n{lines(XS)}Z part:\n{lines(ZS)}",
    "[[5, 1, 3]] Quantum code over GF(2^2), stabilised by:\n"
    + lines(WORDS, "[{row}]\n", " ", _I="0", _X="1", _Z="w"),
    latex(WORDS, _I="0", _X="1", _Z="\\omega"),
    "[5, 2, 4] Linear Code over GF(2^2)\nGenerator matrix:\n[1 w w 1 0]\n[0 1 w w 1]",
    "[    1     0     1     a     a]\n[    0     a a + 1 a + 1     a]",
    "[ [ Z(2)^0, Z(2^2), Z(2^2), Z(2)^0, 0*Z(2) ], "
    "[ 0*Z(2), Z(2)^0, Z(2^2), Z(2^2), Z(2)^0 ] ]\n# linear",
    json.dumps({"n": 5, "generators": indexed("{p}{q}", " ")}),
]


@pytest.mark.parametrize("text", OPERATORS, ids=ids)
def test_operators(read, text):
    assert read(text).has_same_space(FIVE)


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(BLOCKS),
        lines(BLOCKS, "g{i}: {row}\n"),
        lines(BLOCKS, _I=".", **{"_ ": "  "}),
        lines(BLOCKS, **{"_ ": "|"}),
        lines(BLOCKS, **{"_ ": ","}),
        lines(BLOCKS, "({row})\n", **{"_ ": ")("}),
        lines(BLOCKS, "{row} \\\\\n", **{"_ ": " & "}),
        lines(BLOCKS, **{"_ ": " ⊗ "}),
        str(BLOCKS),
        "\n".join([*BLOCKS[:6], "-" * 11, *BLOCKS[6:]]),
        "Z1Z2, Z2Z3, Z4Z5, Z5Z6, Z7Z8, Z8Z9,\nX1X2X3X4X5X6, X4X5X6X7X8X9",
        "\n".join([*BLOCKS[:6], "X^{\\otimes 6} \\otimes I^{\\otimes 3}", "I⊗³X⊗⁶"]),
    ],
    ids=ids,
)
def test_blocks(read, text):
    assert read(text).has_same_space(SHOR)


@pytest.mark.parametrize(
    "text",
    [
        "Hx = [1010101; 0110011; 0001111]\nHz = [1010101; 0110011; 0001111]",
        f"Hx = {H}; Hz = {H};",
        f"% X-type checks\n{lines(ROWS)}\n% Z-type checks (3 x 7)\n{lines(ROWS)}",
        f"## Steane code\n\n### Z stabilizers\n```\n{lines(ROWS)}```\n"
        f"**X stabilizers**\n{lines(ROWS)}",
        f"--- Hx ---\n{lines(ROWS)}--- Hz ---\n{lines(ROWS)}--- Lx ---\n1111111\nLz: 1111111",
        f"H_X = {latex(ROWS)[:-1]}, \\quad H_{{Z}} = {latex(ROWS)}",
        f"sage: Q.x_stabilizers()\n{lines(ROWS, '[{row}]', ' ')}\nsage: Q.z_stabilizers()\n{H}",
        lines(ROWS, "X{i}: {row}\n") + lines(ROWS, "Z{i}: {row}\n"),
        f"X stabilizers of the code\n{lines(ROWS)}X logicals\n1111111",
        str({"hx": H, "hz": H}),
        "IIIXXXX IXXIIXX XIXIXIX\nIIIZZZZ IZZIIZZ ZIZIZIZ",
        json.dumps({"n": 7, "hx": SUPPORTS, "hz": SUPPORTS}),
        json.dumps({"n": 7, "Hx": (np.array(SUPPORTS) + 1).tolist(), "Hz": H}),
        json.dumps(
            {
                key: {
                    "indices": np.ravel(SUPPORTS).tolist(),
                    "indptr": [0, 4, 8, 12],
                    "shape": [3, 7],
                }
                for key in ("x_stabilizer_matrix", "z_stabilizer_matrix")
            }
        ),
        json.dumps(
            {"k": 1, "columns": [[0, *(i + 1 for i in range(3) if H[i][j])] for j in range(7)]}
        ),
        json.dumps({"protocols": [{"generator_matrix_rows": ["1111111", *ROWS], "q": 1}]}),
    ],
    ids=ids,
)
def test_whole_css_codes(read, text):
    assert read(text) == STEANE


FOUR = "XXXX\nZZZZ\n"


@pytest.mark.parametrize(
    "text",
    [
        f"Stabilizers:\n{FOUR}Logical X:\nXIXI\nXXII\nLogical Z:\nZZII\nZIZI",
        f"{FOUR}# logical operators\nXIXI\nZZII\nXXII\nZIZI",
        f"Logicals\nX1: XIXI\nZ1: ZZII\nX2: XXII\nZ2: ZIZI\nStabilizers\n{FOUR}",
        f"{FOUR}X̄₁ = XIXI, X̄₂ = XXII",
        f"{FOUR}\\bar{{Z}}_1 = ZZII \\\\ \\overline{{Z}}_2 = ZIZI",
        f"{FOUR}XL1 XIXI\nXL2 XXII",
        f"{FOUR}XIXI  (logical X)\nXXII (logical X)",
        f"{FOUR}----\nXIXI\nXXII\nZZII\nZIZI",
        f"[[4,2,2]]\n{FOUR}----\nXIXI\nXXII",
        "S = <X1X2X3X4, Z1Z2Z3Z4>\nX_L1 = X1 X3\nX_L2 = X1 X2",
        "1111|0000\n0000|1111\nLogicals:\n1010|0000\n1100|0000",
        json.dumps({"stabilizers": FOUR.split(), "lz": ["ZZII", "ZIZI"]}),
    ],
    ids=ids,
)
def test_listed_logicals_give_the_basis(read, text):
    assert read(text) == CSSCode.from_generators(["1111"], ["1010", "1100"])


def test_the_sign_of_a_logical_z_picks_the_zero_state(read):
    code = read(f"{LISTED}logical X: XXXXX\nlogical Z: -ZZZZZ")
    assert code.logical_operators() == [("XXXXX", "-ZZZZZ")]


def test_logicals_that_no_code_here_can_have_are_set_aside_aloud(read):
    with pytest.warns(UserWarning, match="another logical basis"):
        code = read("\n".join([*BLOCKS, "X_L = ZZZ ZZZ ZZZ", "Z_L = XXX XXX XXX"]))
    assert code.has_same_space(SHOR)


def test_a_division_that_may_set_logicals_apart_is_never_passed_in_silence(read):
    with pytest.raises(ValueError, match=r"line 5: .*rule.*\[\[5,0\]\].*\[\[5,1\]\]"):
        read(f"{LISTED}-----\nZZZZZ")
    assert [read(f"{LISTED}-----\nZZZZZ", k=k).dimension() for k in (0, 1)] == [0, 1]
    for text in (f"{LISTED}\nZZZZZ", f"{FOUR}----\nZZII", f"Checks and logical Z\n{LISTED}ZZZZZ"):
        with pytest.warns(UserWarning, match="every row is read as a stabilizer"):
            read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("+ X_X_X_X\n+ _XX__XX\n ⋮\n+ _ZZ__ZZ\n+ ___ZZZZ", "line 3: .*abridged"),
        (LISTED + "...", "abridged"),
        (LISTED + ".....", "abridged"),
        ("…\n" + LISTED, "abridged"),
        ("XX...X\nZZ...Z", "abridged"),
        ("X X \\cdots X\nZ Z \\cdots Z", "abridged"),
        ("X1 X2 ... X8\nZ1 Z2 ... Z8", "abridged"),
        ("XZZXI\nand its cyclic shifts", "abridged"),
        ("XZZXI (and cyclic shifts)", "cannot apply the remark"),
        (str(np.ones((9, 256)) > 0), "abridged"),
        (repr(np.ones((2000, 3), dtype=int)), "abridged"),
        (latex([*ROWS, ["\\vdots"] * 7]), "abridged"),
        ("XXXXXXXXXXXX\nZZIIIIIIIIII\nZ2 Z3", "line 3: .*numbered from 1.*numbered from 0"),
        ("XXXX XXXX\nZZZZ ZZZZ", r"in blocks, which gives \[\[8,6\]\], or .*\[\[4,2\]\]; close up"),
        ("XZZXI IXZZX\nXIXZZ ZXIXY", "in blocks.*no code"),
        ("X1X2 X3X4", "one operator or 2"),
        ("X1 X2 Z1 Z2", "qubit 1 twice"),
        ("XXII * IIXX", "multiplies whole strings"),
        ("X X    \n    X X\nZ Z Z Z", "qubits|gaps"),
        ("1   1   1   1\n  1 1     1 1\n      1 1 1 1", "gaps may stand for entries"),
        ("M1 X Z Z X I\nM2 I X Q Z X", "line 2: .*'Q'.*Pauli operator"),
        ("X Z Z X I\nQ X Z Z X\nX I X Z Z", "line 2: .*'Q'.*Pauli operator"),
        (latex(["XZZXI", "IX2ZX"]), "line 3: .*'2'.*Pauli operator"),
        (LISTED + "l___Z", "line 5: .*'l'"),
        ("l___Z\n" + LISTED, "line 1: .*'l'"),
        ("ZZ_\nl_Z", "line 2: .*'l'"),
        ("[1001|l001]\n[1000|1001]", "line 1: .*'l001'"),
        ("[. . Y ? . .]\n[. . Y Y Y .]", r"line 1: .*'\?'"),
        ("additive\nw^2 1 0 w^2\nw Q w w", "line 3: .*'Q'"),
        ("Z_0 ⊗ X_1\nZ_2 ⊗ l", "line 2: .*'l'"),
        ("additive\n1 0 0 ω 1\n0 ω ω 0 0\n\\bar{\\omega} ⋯ ω", "abridged"),
        ("additive\n[1 0 0 ω 1]\n[0 ω ω 0 0]\n[\\bar{\\omega} 0 ? ω 1]", "line 4"),
        ("⟨Z1 Z2 Z3, ...⟩", "abridged"),
        (LISTED + "g5 = ZZZZZ = Z1 Z2 Z3 Z4 Z5", "line 5"),
        (lines(WORDS, "g{i} = {row}\n") + "Z = ZZZZZ", "change of label"),
        (FOUR + "Gauge operators\nXXII", "line 4: .*gauge"),
        (FOUR + "Logical X\nXXII", "k = 2, but the file lists 1"),
        (LISTED + "Logical X: XXXXI", "X-logical 0 anticommutes"),
        ("Logical X:\nXXII\nXIXI", "no stabilizers"),
        ("[[5,1,3]]_3\n" + LISTED, r"GF\(3\)"),
        ("1 w w 1 0\n0 1 w w 1", r"additive code, which gives \[\[5,3\]\], or a linear"),
        ("1 a a^2 0\n0 a + 1 1 1", r"does not fit GF\(4\)"),
        (f"H = np.array({H}).T", "cannot apply"),
        ("H = [1 1 0 0; 0 0 1 1]';", "cannot apply"),
        (f"H = np.kron({H}, {H})", "cannot apply 'kron'"),
        (f"H = 1 - np.array({H})", "cannot apply"),
        (f"H := {H} * Z(3);", r"GF\(3\)"),
        (f"matrix(GF(3), {H})", r"GF\(3\)"),
        (f"matrix(GF(2), 4, 7, {H})", "4 x 7"),
        (f"Matrix(GF(2), 7, [{FLAT}])", "rows in Sage, but the columns in Magma"),
        ("[1 0 1\n0 1 1;\n1 1 0\n0 0 0]", "may be 2 rows.* or 4"),
        ("[[1 1] [0 0]; [0 0] [1 1]]", "not joined"),
        ("3×7 Matrix{Int64}:\n" + lines(ROWS[:2], between=" "), "3 x 7, but 2 rows"),
        ("Columns 1 through 2\n1 1\n1 0\nColumns 3 through 4\n1 1", "have 1 rows, not 2"),
        ("Columns 3 through 4\n1 1", "missing"),
        ("\\begin{pmatrix}1&&1\\\\0&1&1\\end{pmatrix}", "entry 2 is empty"),
        ("weights: 1 1 0 0\n1 1 1 1", "belongs with the others"),
        ("10010,01100\n01001,00110", "one row in groups or several"),
        ("sign,x0,x1,z0,z1\n-,1,1,0,0", "take no signs"),
        (json.dumps({"hx": SUPPORTS, "hz": SUPPORTS}), '"n" must give the length'),
        (
            "%%MatrixMarket matrix coordinate integer general\n% Field: Z(3)\n1 2 1\n1 1 1",
            r"GF\(3\)",
        ),
    ],
    ids=ids,
)
def test_refusals_name_their_cause(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("4,2,2\n11110000\n00001111\n\n5,1,3\n" + halves(XS, ZS, " "), "symplectic"),
        (f"{FOUR}\n{LISTED}", None),
        (f"# [[4,2,2]]\n{FOUR}# [[5,1,3]]\n{LISTED}", None),
        (f"Four qubits\n{FOUR}The perfect code\n{LISTED}", None),
        (f"XXXX,ZZZZ\n{','.join(WORDS)}", None),
        (f"A = {FOUR.split()}\nB = {WORDS}", None),
        ("Code 1\nX1X2X3X4\nZ1Z2Z3Z4\nCode 2\n" + "\n".join(indexed("{p}{q}", "")), None),
        (f"[[4,2,2]]\nHx\n1111\nHz\n1111\n\n[[5,1,3]]\n{halves(XS, ZS)}", None),
        (json.dumps([{"hx": ["1111"], "hz": ["1111"]}, {"stabilizers": WORDS}]), None),
        (json.dumps({"a": {"stabilizers": FOUR.split()}, "b": {"stabilizers": WORDS}}), None),
        ("\n".join(json.dumps({"stabilizers": words}) for words in (FOUR.split(), WORDS)), None),
    ],
    ids=ids,
)
def test_several_codes(read, text, kind):
    assert read(text, using=read_codes, kind=kind) == [
        CSSCode.from_checks(["1111"], ["1111"]),
        FIVE,
    ]
    with pytest.raises(ValueError, match=r"two codes.*read_codes"):
        read(text, kind=kind)


def test_blank_lines_part_codes_of_one_length_only_if_nothing_else_can(read):
    assert len(read("XX\nZZ\n\nZI\nIZ", using=read_codes)) == 2
    assert read(LISTED, using=read_codes) == [FIVE]
    with pytest.raises(ValueError, match="may part 2 codes"):
        read("ZZIII\nIZZII\n\nIIZZI\nXXXXX", using=read_codes)


def test_parity_checks(read):
    code = qcodes.QuadraticFormCode(4)
    first, second = (str(C.parity_check_matrix()) for C in reversed(code.classical_codes()))
    found = read(first, second, kind="parity-checks")
    assert found == code and found.minimum_distance("X") == 7
    with pytest.raises(ValueError, match="give the parity checks of C1 first"):
        read(second, first, kind="parity-checks")


def test_headings_and_options_must_agree(read):
    with pytest.raises(ValueError, match="exchange the files"):
        read("Hz\n1100", "Hx\n1111")
    with pytest.raises(ValueError, match="says what it holds"):
        read("# Hx\n1111\n# Hz\n1100", kind="self-dual")
    with pytest.warns(UserWarning, match="the title says k = 1"):
        read("[[7,1,3]]\n" + lines(ROWS[:2]), kind="self-dual")
    assert read("# logical\n1111111\n# checks\n" + lines(ROWS), kind="odd-logicals") == STEANE


def with_comments(first, above, second, below):
    return f"# {first}\n{lines(above)}# {second}\n{lines(below)}"


def test_the_rows_of_c1_may_be_headed(read):
    larger = with_comments("X logical", ["1111111"], "X stabilizers", ROWS)
    assert read(lines(ROWS), larger, kind="tower").has_same_space(STEANE)


@pytest.mark.parametrize(("bar", "kind"), [("|", None), ("", "symplectic")])
def test_parts_that_are_whole_rows_are_not_halves(read, bar, kind):
    xs, zs = [f"{row}{bar}0000000" for row in ROWS], [f"0000000{bar}{row}" for row in ROWS]
    assert read(with_comments("X part", xs, "Z part", zs), kind=kind).has_same_space(STEANE)


def test_a_comma_between_rows_is_not_decimal(read):
    listed = ", ".join(map(" ".join, ROWS))
    assert read(listed, kind="self-dual") == read(f"H = [{listed}]", kind="self-dual") == STEANE
    with pytest.raises(ValueError, match="one row in groups or several"):
        read(" ".join(ROWS) + ",", kind="self-dual")


def test_repeated_entries_add(read):
    head = "%%MatrixMarket matrix coordinate integer general\n"
    checks, logical = (
        f"{head}2 3 4\n1 1 1\n1 2 1\n2 2 1\n2 3 1",
        f"{head}1 3 3\n1 1 1\n1 2 1\n1 2 1",
    )
    assert read(checks, logical, kind="generators").x_logicals().list() == [1, 0, 0]


def test_rows_without_signs_cannot_contradict_each_other(read):
    assert read("111111|111111\n111111|000000\n000000|111111") == CSSCode.from_checks(
        [[1] * 6], [[1] * 6]
    )
    shifts = [("IZZZYZYXX" * 2)[at : at + 9] for at in range(9)]
    rows = [[int(c in side) for side in ("XY", "YZ") for c in word] for word in shifts]
    for code in StabilizerCode(rows), read(str(rows), kind="symplectic"):
        assert (code.length(), code.dimension(), code.minimum_distance()) == (9, 1, 3)


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
def test_matlab_files(tmp_path, options):
    path = tmp_path / "code.mat"
    for arrays in (
        {"Hx": np.array(H, dtype=float), "Hz": scipy.sparse.csc_matrix(np.array(H, dtype=float))},
        {"H_X": np.array(H), "H_Z": np.array(H), "n": 7, "name": "Steane"},
        *([] if "format" in options else [{"code": {"hx": np.array(H) > 0, "hz": H}}]),
    ):
        scipy.io.savemat(path, arrays, **options)
        assert read_code(path) == STEANE
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ValueError, match=r"code\.mat: "):
        read_code(path)


def test_a_packed_matlab_file_is_measured_before_it_is_read(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"H": np.zeros((999, 999))}, do_compression=True)
    with limits(memory=2**22), pytest.raises(BudgetError):
        read_code(tmp_path / "a.mat", kind="self-dual")


@pytest.mark.parametrize(
    "given",
    [
        indexed("{p}{q}", ""),
        indexed("{p}{q}", "*", 1),
        indexed("{p}_{{{q}}}", " \\otimes ", 1),
        ["X Z Z X I", "I⊗X⊗Z⊗Z⊗X", "X.XZZ", "Z0 X1 X3 Z4"],
        f"<{', '.join(WORDS)}>",
        " ".join(WORDS),
        lines(WORDS, "g{i}: {row}\n", " "),
        halves(XS, ZS),
        halves(XS, ZS).splitlines(),
        lines([x + z for x, z in zip(XS, ZS)], "{row} "),
        map(stim.PauliString, WORDS),
        matrix(GF(4), [[{"I": 0, "X": 1, "Z": GF(4).gen()}[c] for c in word] for word in WORDS]),
    ],
)
def test_the_constructor_takes_the_same_spellings(given):
    assert StabilizerCode(given).has_same_space(FIVE)


def test_the_constructor_numbers_stabilizers_and_logicals_together():
    code = StabilizerCode(["Z1 Z2"], x_logicals=["X0", "X1 X2"])
    assert code == StabilizerCode(["IZZ"], x_logicals=["XII", "IXX"])
    with pytest.raises(ValueError, match="phase i"):
        StabilizerCode([stim.PauliString("i__")])


def test_a_failed_tower_says_what_was_meant():
    code = qcodes.QuadraticFormCode(4)
    with pytest.raises(ValueError, match=r"CSSCode\.from_checks\(hx, hz\)"):
        CSSCode(code.z_stabilizers(), code.x_stabilizers())
    with pytest.raises(ValueError, match="swap the arguments"):
        CSSCode(*reversed(code.classical_codes()))


@pytest.mark.parametrize("kind", ["checks", "parity-checks"])
def test_building_a_code_counts_against_the_limits(read, kind):
    text = "%%MatrixMarket matrix coordinate integer general\n1 65536 0\n"
    with limits(memory=2**29), pytest.raises(BudgetError, match=r"limits\.memory"):
        read(text, text, kind=kind)


def test_a_comment_follows_the_field_line_since_qdistrnd_skips_one(tmp_path):
    FIVE.write(tmp_path / "a.mtx")
    assert (tmp_path / "a.mtx").read_text().split("\n")[1:4] == ["% Field: GF(2)", "%", "4 5 16"]


def test_columns_keep_the_logical_basis(tmp_path):
    code = qcodes.BravyiHaahCode(2)
    code.write(tmp_path / "a.json", format="columns")
    assert read_code(tmp_path / "a.json") == code
