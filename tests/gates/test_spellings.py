"""A gate may be written as people type it, or as the package prints it, wherever one is taken."""

import pickle
import random
from fractions import Fraction

import pytest
import stim

from sage_divcodes import DiagonalGate, Table, gates, qcodes
from sage_divcodes.codes.tableaus import as_tableau, describe
from sage_divcodes.gates.diagonal import as_gate
from sage_divcodes.gates.stim_tableau import LogicalTableau

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
CUBE = qcodes.ReedMullerTower(0, 1, 3)


def test_diagonal_gates_in_stims_syntax():
    written = DiagonalGate.from_string("T[0] T[3] T[5] T[6] Tdg[1] Tdg[2] Tdg[4] Tdg[7]", 8)
    assert CUBE.logical_action("T 0 3 5 6; T_DAG 1 2 4 7") == CUBE.logical_action(written)
    group = CUBE.transversal_gates(3)
    assert group.realize("CZ 0 1 0 2") == group.realize("CZ[0,1] CZ[0,2]")
    with pytest.raises(ValueError, match="lists 1 qubits, but CZ acts on 2"):
        group.realize("CZ 0 1 2")


def test_clifford_gates_in_brackets():
    circuit = CUBE.clifford_gates().realize("CX[0,1] CZ[1,2]")
    assert CUBE.logical_action(circuit) == stim.Circuit("CX 0 1\nCZ 1 2").to_tableau()
    assert "T 0; H 1" not in CUBE.clifford_gates()


@pytest.mark.parametrize("target", ["T", "T[0]", "T 0"])
def test_a_named_gate_that_is_missing_is_refused(target):
    with pytest.raises(ValueError, match=r"no gate of level 3 on single qubits induces T\[0\]"):
        qcodes.SteaneCode().transversal_gates(3).realize(target)


SIXTEENTHS = {
    1: "sqrt(T)|√T|T^(1/2)|T^0.5|Z**(1/8)|\\sqrt{T}|Rz(pi/8)|22.5deg|sqrt(sqrt(S))",
    2: "Rz(pi/4)|RZ(π/4)|R_z(\\pi/4)|rz(np.pi / 4)|Z^(1/4)|Z^{1/4}|Z**0.25|sqrt(S)|Phase(pi/4)|"
    "u1(0.25*pi)|P(45°)|pi / 4|Z^{\\frac{1}{4}}|t",
    6: "T^3|T³|T ** 3|Rz(3*pi/4)|Rz(3pi/4)|Rz(pi*3/4)|S^(3/2)|3 pi/4",
    14: "T^-1|T^(-1)|T⁻¹|T^7|Tdag|T_dagger|T^\\dagger|T^{\\dagger}|T^†|T'|Tinv|Rz(-pi/4)|sqrt(Sdg)",
    15: "sqrt(Tdg)|sqrt(T)†|sqrt(T^7)|T^(-1/2)",
}


@pytest.mark.parametrize("sixteenths", SIXTEENTHS)
def test_names_of_one_qubit_gates(sixteenths):
    expected = DiagonalGate(3, dict.fromkeys(range(3), Fraction(sixteenths, 16)))
    for name in SIXTEENTHS[sixteenths].split("|"):
        forms = [name, f"{name} on every qubit", f"{name},{name},{name}"]
        if name[0] not in "23p":  # a bare angle takes no qubits
            forms += [f"{name}[0..2]", f"{name} 0 1 2"]
        for form in forms:
            assert as_gate(form, 3) == expected, form
        assert gates.transversal(name, 3) == gates.transversal([name] * 3) == expected


@pytest.mark.parametrize(
    ("written", "others"),
    [
        (
            "T[0] Tdg[1] Tdg[2] T[3]",
            "T,Tdg,Tdg,T|T Tdg Tdg T|[T, T†, T†, T]|TT†T†T|T⊗T†⊗T†⊗T|1/8,7/8,7/8,1/8|"
            "T 0 3 T† 1 2|T 0,3; Tdg 1,2|T[0,3] Tdg[1-2]|T_0 T^\\dagger_1 Tdg_2 T₃|T0 Tdg1 Tdg2 T3|"
            "T(0) Tdg(1) Tdg(2) T(3)|t q[0]; tdg q[1]; tdg q[2]; t q[3];|T ⊗ Tdg^⊗2 ⊗ T|"
            "T on qubits 0, 3; Tdg on 1 2|T on all qubits; Sdg[1,2]|T[0] * T^7[1..2] * T[3]",
        ),
        ("Z[0] Z[1]", "ZZII|+ZZ__|Z0*Z1|Z Z I I|1/2,1/2,0,0"),
        ("S[0] S[1] S[2] S[3]", "transversal S|S^{\\otimes 4}|S⊗4|SSSS|S on each qubit"),
        ("CCZ[0,1,2]", "CCZ 0,1,2|CCZ 0 1 2|CCZ(0, 1, 2)|ccz q[0],q[1],q[2]|CCZ[0..2]|CCZ_{0,1,2}"),
        ("CS[0,3]", "CZ^(1/2)[0,3]|sqrt(CZ) 0 3|CPhase(pi/2)[3,0]|CS on 0-3"),
        ("Parity(1/8)[0,1]", "Rzz(pi/4)[0,1]|ZZ^(1/4) 0 1"),
        ("Parity(1/8)[0..3]", "parity|Parity(1/8)"),
    ],
)
def test_ways_to_name_the_qubits(written, others):
    for other in others.split("|"):
        assert as_gate(other, 4) == DiagonalGate.from_string(written, 4), other


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Rz(0.785)", "radians"),
        ("Rz(1/8)", "radians"),
        ("CRz(pi/4)[0,1]", "unknown gate name"),
        ("T3", "cannot read the gate at 'T3'"),
        ("T1,T7,T7,T1", "unknown gate name 'T1'"),
        ("ZZI", "3 gates for 4 qubits"),
        ("T,Tdg,…", "abridged"),
        ("T[0] T[1] ... (30 terms)", "abridged"),
        ("T[0..4]", "qubit 4"),
        ("T[0:3]", "needs qubits"),
        ("T[1,1]", "twice"),
        ("CZ 1 1", "twice"),
        ("T^(1/0)", "unknown gate name"),
        ("T^⊗999999999", "limit"),
        ("Diagonal gate on 5 qubits: T on every qubit", "on 5 qubits, not 4"),
    ],
)
def test_doubtful_texts_are_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        as_gate(text, 4)


def random_gate(rng, n):
    phases = [Fraction(rng.randrange(1, d), d) for d in (2, 4, 8, 16, 32, 3)]
    gate = gates.transversal(rng.choice([0, 0, *phases]), n)
    for _ in range(rng.randrange(3)):
        qubits, phase = rng.sample(range(n), rng.randint(1, min(n, 3))), rng.choice(phases)
        gate *= DiagonalGate(n, {tuple(qubits): phase})
    return gates.parity_rotation(n, rng.choice(phases)) if rng.random() < 0.2 else gate


def test_all_that_is_printed_of_a_diagonal_gate_is_read_back():
    rng = random.Random(0)
    for _ in range(200):
        n = rng.choice([1, 2, 3, 5, 9])
        gate = random_gate(rng, n)
        (cell,) = Table("t", "t", ["gate"], [[gate]]).rows[0]
        for text in str(gate), repr(gate), gate._latex_(), cell, cell.brief, cell.latex:
            if "..." not in text and "\\cdots" not in text:
                assert as_gate(text, n) == gate, text


def test_a_symbolic_gate_is_read_back():
    angles = {0: "pi/4 + t_1", (1, 2): "t - s/2", (0, 1, 2): "2*s"}
    trivial = gates.symbolic(0, 1)
    parity = gates.symbolic({0: "t", 1: "t", (0, 1): "-2*t"}, 3)
    for gate, n in (gates.symbolic(angles, 3), 3), (parity, 3), (trivial, 1):
        assert gates.symbolic(str(gate), n) == gates.symbolic(repr(gate), n) == gate


def test_a_printed_clifford_gate_is_read_back():
    rng = random.Random(0)
    for n in 1, 2, 2, 3, 4:
        tableau = stim.Tableau(n)
        for _ in range(8):
            gate = stim.Tableau.from_named_gate(rng.choice(["H", "S", "X", "CX"][: n + 2]))
            tableau.append(gate, rng.sample(range(n), len(gate)))
        assert as_tableau(describe(tableau), n, "") == tableau


@pytest.mark.parametrize("kind", ["swap-transversal", "fold"])
@pytest.mark.parametrize("code", [CUBE, qcodes.FiveQubitCode()], ids=repr)
def test_the_table_of_a_clifford_group_is_read_back(code, kind):
    group = code.clifford_gates(kind)
    for row, (circuit, _) in zip(group.table(None).rows, map(sorted_pair, group.pairs())):
        read, whole = (as_tableau(gate, int(code.length()), "") for gate in (row[2], circuit))
        (read.inverse() * whole).to_pauli_string()  # they differ by a Pauli correction alone
        assert as_tableau(row[1], int(code.dimension()), "") == code.logical_action(circuit)


def sorted_pair(pair):
    return sorted(pair, key=lambda gate: isinstance(gate, stim.Tableau))


def test_clifford_gates_take_the_same_spellings():
    expected = stim.Circuit("H 0 1\nS_DAG 2").to_tableau()
    for text in "H 0 1 Sdg 2", "H,H,S†", "HHS†", "H[0..1] S^-1[2]", "H on 0 1; Rz(-pi/2) 2":
        assert as_tableau(text, 3, "") == expected
    assert qcodes.SteaneCode().logical_action("XXXXXXX") == stim.Tableau.from_named_gate("X")


@pytest.mark.parametrize(
    "build",
    [
        lambda: gates.transversal([1, 7, 7, 1]),
        lambda: gates.transversal(2, 4),
        lambda: as_gate("P(45)", 4),
        lambda: as_gate("1,7,7,1", 4),
        lambda: DiagonalGate(4, {(0, 1): -1}),
    ],
)
def test_whole_turns_give_the_identity_and_a_warning(build):
    with pytest.warns(UserWarning, match=r"'T\^7'") as caught:
        assert build() == DiagonalGate(4)
    assert caught[0].filename == __file__
    assert gates.transversal([0, "2*pi", "T^8", "I"]) == DiagonalGate(4)


def test_tableaus_and_diagonal_gates_multiply_in_either_order():
    h, s = map(stim.Tableau.from_named_gate, "HS")
    H, S = LogicalTableau.of(h), gates.transversal("S", 1)
    assert (H * S, S * H, S * h) == (h * s, s * h, s * h) and h * s != s * h
    assert (H * H**3 * S, H.inverse() * S) == (s, h * s)
    assert pickle.loads(pickle.dumps(H)) * S == h * s
    both = LogicalTableau(2) * DiagonalGate.from_string("CZ[0,1] Sdg[1] Z[0]", 2)
    assert both == stim.Circuit("CZ 0 1\nS_DAG 1\nZ 0").to_tableau()
    with pytest.raises(ValueError, match="higher level"):
        H * gates.transversal("T", 1)
