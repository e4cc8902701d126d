"""Clifford groups against published orders, brute force and Stim's simulator."""

import importlib.util
import itertools
import math
import pickle
import random
import subprocess
import sys

import numpy as np
import pytest
import stim
from symmetry_tools import (
    assert_induces,
    closure,
    disguised,
    group_of,
    hamming_code,
    logical_matrix,
    maps,
    moved,
    random_code,
    strings,
    tesseract_code,
    unsigned,
)

from sage_divcodes import BudgetError, CSSCode, NotPreservedError, StabilizerCode, gates, qcodes
from sage_divcodes.analysis.symmetry import clifford_action, clifford_symmetries
from sage_divcodes.analysis.symmetry.folds import folds
from sage_divcodes.analysis.symmetry.matrices import GapGroup
from sage_divcodes.analysis.symmetry.stored import framed_symmetry

KINDS = ["transversal", "permutation", "swap-transversal"]
MORE_SEEDS = [pytest.param(seed, marks=pytest.mark.slow) for seed in range(23, 60)]


def four():
    return CSSCode.from_checks(["1111"], ["1111"])


def bicycle(size):
    return qcodes.BivariateBicycleCode(size, 6, "x^3+y+y^2", "y^3+x+x^2")


def orders(group):
    assert group.is_complete()
    return group.physical_order(), group.order()


def gap_order(group):
    return GapGroup([np.array(unsigned(gate), dtype=np.uint8) for gate in group.gens()], "").order()


# The logical order of the one-qubit gates; (physical, logical) for permutations, and for both.
TABLE = {
    "4": (four, 6, (24, 6), (144, 36)),
    "5": (qcodes.FiveQubitCode, 3, (10, 1), (360, 6)),
    "7": (qcodes.SteaneCode, 6, (168, 1), (1008, 6)),
    "15": (hamming_code, 6, (20160, 20160), (120960, 120960)),
    "16": (tesseract_code, 6, (322560, 20160), (1935360, 120960)),
    "23": (qcodes.GolayCode, 6, (10200960, 1), (61205760, 6)),
    "31": (lambda: qcodes.QuadraticFormCode(5), 2, (322560, 20160), (322560 * 2**10, 40320)),
    "72": (lambda: bicycle(6), 1, (432, 432), (864, 864)),
    "144": (lambda: bicycle(12), 1, (144, 72), (288, 144)),
}


@pytest.mark.parametrize("name", TABLE)
def test_the_known_orders_in_any_disguise(name):
    build, local, permutations, both = TABLE[name]
    code = build()
    shuffled, turned = disguised(code, 1, turn=False), disguised(code, 2)
    for form in (code, shuffled):
        assert orders(form.clifford_gates("permutation")) == permutations
        assert form.permutation_automorphism_group().order() == permutations[0]
    for form in (code, shuffled, turned):
        assert orders(form.clifford_gates("transversal"))[1] == local
        assert orders(form.clifford_gates()) == both
    assert turned.clifford_gates("permutation").is_complete()
    for form, kind in ((code, "permutation"), (turned, "swap-transversal")):
        for logical, circuit in form.clifford_gates(kind).pairs():
            assert_induces(form, circuit, logical)
    assert gap_order(turned.clifford_gates()) == both[1]


def general_linear(m):
    return math.prod(2**m - 2**i for i in range(m))


@pytest.mark.parametrize("m", [5, 6, 7])
def test_the_family_has_the_stabilizer_of_a_subspace(m):
    code = qcodes.QuadraticFormCode(m)
    expected = general_linear(4) * general_linear(m - 4) * 2 ** (4 * (m - 4))
    assert orders(code.clifford_gates("permutation"))[0] == expected
    group = code.clifford_gates()
    assert orders(group) == orders(disguised(code, m).clifford_gates())
    if m < 7:  # GAP takes long over the last
        assert group.order() == gap_order(group)


def check_against_brute_force(code):
    rng, k = random.Random(0), int(code.dimension())
    everything = None
    for kind in reversed(KINDS):
        found, group = list(maps(code, code, kind)), code.clifford_gates(kind)
        actions = {logical_matrix(code, moved(*symmetry)) for symmetry in found}
        assert orders(group) == (len(found), len(actions))
        for logical, circuit in group.pairs():
            assert_induces(code, circuit, logical)
        if k:
            everything = everything or list(itertools.islice(group, 300))
            assert closure([unsigned(g) for g in (stim.Tableau(k), *group.gens())]) == actions
            others = [stim.Tableau.from_named_gate(name) + stim.Tableau(k - 1) for name in "HS"]
            for target in rng.choices(everything, k=4) + others:
                signs = stim.PauliString(rng.choices("IXYZ", k=k)).to_tableau()
                assert (target in group) == (unsigned(target) in actions)
                if target in group:
                    assert_induces(code, group.realize(target * signs), target * signs)


@pytest.mark.parametrize("seed", [*range(2, 23), *MORE_SEEDS])
def test_brute_force_agrees(seed, monkeypatch):
    monkeypatch.setattr(clifford_symmetries, "FEW_GATES", seed % 2 * 5000)
    monkeypatch.setattr(clifford_action, "SHORT", seed // 4 % 2 * 400)
    code = random_code(seed, 3 + seed % 3)
    check_against_brute_force(disguised(code, seed) if seed % 4 > 1 else code)


def test_a_code_with_no_stabilizers_has_every_local_gate():
    assert orders(StabilizerCode(["III"]).clifford_gates()) == (6**4, 6**4)
    assert orders(StabilizerCode(["I"]).clifford_gates("fold")) == (6, 6)


def test_a_sum_of_many_blocks_needs_no_listing():
    code = qcodes.SteaneCode().direct_sum(*[qcodes.SteaneCode()] * 5, qcodes.FiveQubitCode())
    code = disguised(code, 0)
    assert orders(code.clifford_gates("transversal")) == (6**6 * 3, 6**6 * 3)
    group = code.clifford_gates()
    assert orders(group) == (1008**6 * 720 * 360, 6**7 * 720)
    target = group.gens()[0] * group.gens()[-1] * group.gens()[-2]
    assert_induces(code, group.realize(target), target)


@pytest.mark.parametrize("build", [hamming_code, lambda: qcodes.QuadraticFormCode(6)])
def test_realizing_in_a_large_group(build):
    code, rng = disguised(build(), 3), random.Random(1)
    group = code.clifford_gates()
    for _ in range(3):
        target = stim.Tableau(int(code.dimension()))
        for gate in rng.choices(group.gens(), k=30):
            target *= gate
        assert_induces(code, group.realize(target), target)
    assert "H 0" not in group and "CX 0 1; S 2" not in group


def fold_actions(code):
    """Return the actions of the swap-transversal gates, and of every gate of every fold."""
    n, group = int(code.length()), group_of(code)
    symmetries = list(maps(code, code, "swap-transversal"))
    actions = [logical_matrix(code, moved(*symmetry)) for symmetry in symmetries]
    for places, turns in symmetries:
        if set(turns) == {(0, 3, 2, 1)} and all(places[places[q]] == q for q in range(n)):
            lines = [f"S {q}" for q in range(n)]
            lines += [f"CZ {q} {places[q]}" for q in range(n) if q < places[q]]
            for chosen in itertools.product([0, 1], repeat=len(lines)):
                circuit = stim.Circuit("\n".join(itertools.compress(lines, chosen)))
                if all(tuple(p.after(circuit)) in group for p in strings(code)):
                    actions.append(logical_matrix(code, lambda p, c=circuit: p.after(c)))
    return closure(actions)


@pytest.mark.parametrize(
    "checks", ["XXXX ZZZZ", "XXXII IZZZI", "XXXXII IIZZZZ IIIIXX ZZIIII", "XXXII IIXXX ZIZZI IZZIZ"]
)
def test_folds_against_brute_force(checks):
    code = StabilizerCode(checks)
    group = code.clifford_gates("fold")
    assert group.is_complete() and {unsigned(gate) for gate in group} == fold_actions(code)
    turned = disguised(code, 0)
    for form in (code, turned):
        folded = form.clifford_gates("fold")
        assert folded.order() == group.order()
        for target in itertools.islice(folded, 0, 200, 37):
            assert_induces(form, folded.realize(target), target)


def test_the_folds_of_a_bicycle_code():
    code = bicycle(6)
    _, symmetry = framed_symmetry(code._presentation, True, 0.05)
    found, whole = folds(symmetry)
    group = code.permutation_automorphism_group()
    conjugates = {tuple(g(int(fold[(~g)(q)])) for q in range(72)) for g in group for fold in found}
    assert whole and len(conjugates) == 72
    for logical, circuit in code.clifford_gates("fold").pairs():
        assert_induces(code, circuit, logical)


@pytest.mark.slow
def test_folds_give_the_tesseract_code_every_clifford_gate():
    # Tansuwannont, Chan and Takagi, arXiv:2602.09788.
    code = tesseract_code()
    group = code.clifford_gates("fold")
    assert group.is_complete() and group.order() == 2**36 * math.prod(4**i - 1 for i in range(1, 7))
    target = stim.Tableau.from_named_gate("H") + stim.Tableau(5)
    assert_induces(code, group.realize(target), target)


def test_fold_gates_say_that_they_couple_qubits():
    code = four()
    group = code.clifford_gates("fold")
    assert "couple qubits" in repr(group) and "fault distance" in repr(group.table())
    circuit = group.realize("S 0")
    assert "CZ" in str(circuit.stim()) and group.fault_distance("S 0") == 1
    assert code.fault_distance(circuit) == 1 and code.fault_distance(group.realize("CX 0 1")) == 2
    assert code.clifford_gates().fault_distance() == 2


def test_a_subgroup_says_so_and_more_time_completes_it():
    code = bicycle(12)
    group = code.clifford_gates(time_limit=1e-6)
    assert not group.is_complete() and repr(group).startswith("Subgroup")
    assert orders(code.clifford_gates())[0] % group.physical_order() == 0
    for logical, circuit in group.pairs():
        assert_induces(code, circuit, logical)
    with pytest.raises(BudgetError, match="subgroup of order 144"):
        bicycle(12).permutation_automorphism_group(time_limit=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_equivalence_against_brute_force(seed):
    first, kind = random_code(seed // 3, 4), KINDS[seed % 3]
    others = [disguised(first, seed, *options) for options in [(1, 1), (0, 1), (1, 0)]]
    for second in [*others, *(random_code(100 + seed + i, 4) for i in range(3))]:
        circuit = first.equivalence(second, kind)
        assert (circuit is not None) == any(maps(first, second, kind))
        if circuit:
            images = [p.after(circuit.stim()) for p in strings(first)]
            assert StabilizerCode(images).has_same_space(second)


@pytest.mark.parametrize("name", ["23", "31", "144"])
def test_equivalence_sees_through_a_disguise(name):
    first, second = (disguised(TABLE[name][0](), seed) for seed in (1, 2))
    circuit = first.equivalence(second).stim()
    assert StabilizerCode([p.after(circuit) for p in strings(first)]).has_same_space(second)
    assert not first.is_equivalent(second, "permutation")


def test_equivalence_tells_apart_or_refuses():
    other = qcodes.BivariateBicycleCode(9, 4, "1+x", "1+y")
    assert not other.is_equivalent(qcodes.ToricCode(6))
    with pytest.raises(BudgetError, match="time_limit"):
        disguised(other, 0).equivalence(other, time_limit=1e-6)
    with pytest.raises(TypeError, match="other must be"):
        other.equivalence("XX")


@pytest.mark.parametrize("seed", range(8))
def test_the_action_of_any_clifford_circuit(seed):
    code, rng = random_code(seed, 5), random.Random(seed)
    k, stabilizers = int(code.dimension()), strings(code)
    xs, zs = ([stim.PauliString(pair[i]) for pair in code.logical_operators()] for i in (0, 1))
    # Rotations about logical operators are logical gates that no symmetry need give.
    physical, logical = stim.Circuit("I 4"), stim.Circuit(f"I {k - 1}" * bool(k))
    for _ in range(6 * k):
        qubit, letter = rng.randrange(k), rng.choice("XZ")
        axis = (xs if letter == "X" else zs)[qubit] * rng.choice(stabilizers)
        product = "*".join(f"{'_XYZ'[p]}{q}" for q, p in enumerate(axis) if p)
        physical += stim.Circuit(f"SPP{'_DAG' * (axis.sign == -1)} {product}")
        logical += stim.Circuit(f"{'SQRT_X' if letter == 'X' else 'S'} {qubit}")
    for gate in (physical, str(physical), stim.Tableau.from_circuit(physical)):
        assert code.logical_action(gate) == stim.Tableau.from_circuit(logical)


def test_a_circuit_that_leaves_the_code_is_named():
    code = qcodes.SteaneCode()
    for text, reason in (("H 0", "not a stabilizer"), ("X 0", "wrong sign")):
        with pytest.raises(NotPreservedError, match=reason) as caught:
            code.logical_action(text)
        before, after = map(stim.PauliString, caught.value.witness)
        assert before in strings(code) and before.after(stim.Circuit(text)) == after
        assert caught.value.witness[0] in str(caught.value) and not code.is_preserved_by(text)


@pytest.mark.parametrize(
    ("gate", "message"),
    [
        ("H 7", "acts on 8 qubits"),
        (stim.Tableau(3), "acts on 3 qubits"),
        ("M 0", "unitary, but it has M"),
        (stim.Circuit("REPEAT 2 {\nX_ERROR(0.1) 0\n}"), "X_ERROR"),
        ("CX sweep[0] 1\nH 0", "a bit controls"),
        ("H 0\nT 0", "T is not a Clifford gate"),
        ("CX", "say which"),
        ("FOO 1", "Stim cannot read"),
    ],
)
def test_bad_circuits(gate, message):
    with pytest.raises(ValueError, match=message):
        qcodes.SteaneCode().logical_action(gate)


def test_forms_of_a_target():
    code = four()
    group, wanted = code.clifford_gates("fold"), stim.Tableau.from_named_gate("CZ")
    for target in ("CZ", "CZ 0 1", "CZ[0,1]", "H 1; CNOT 0 1; H 1", stim.Circuit("CZ 1 0"), wanted):
        assert code.logical_action(group.realize(target)) == wanted
    assert gates.transversal("T", 2) not in group and "T 0" not in group
    with pytest.raises(ValueError, match="not a Clifford gate"):
        group.realize("T")
    with pytest.raises(ValueError, match="encodes 2 qubits"):
        group.realize("H 2")
    with pytest.raises(TypeError, match="must be a stim"):
        group.realize(3)
    with pytest.raises(ValueError, match="kind must be one of"):
        code.clifford_gates("swap")


def test_groups_pickle_as_their_call():
    code = qcodes.SteaneCode()
    for group in (code.clifford_gates("fold"), code.transversal_gates(2, blocks=2)):
        assert pickle.loads(pickle.dumps(group)) == group


def test_gates_across_copies():
    code = qcodes.QuadraticFormCode(4)
    group, three = code.transversal_gates(3, blocks=3), code.direct_sum(code, code)
    by_hand = three.transversal_gates(3, [(q, q + 15, q + 30) for q in range(15)])
    assert group.order() == by_hand.order() == 8**3 * 4**3 * 2
    assert str(three.logical_action(group.realize("CCZ"))) == "CCZ[0,1,2]"
    steane = qcodes.SteaneCode()
    assert "CZ" in steane.transversal_gates(2, blocks=2)
    assert "CCZ" not in steane.transversal_gates(3, blocks=3)
    with pytest.raises(ValueError, match="at least 1"):
        steane.transversal_gates(2, blocks=0)


LIGHT = """
import sys
sys.modules["sage.libs.gap.element"] = None
from sage_divcodes import qcodes
code = qcodes.QuadraticFormCode(5)
loaded = set(sys.modules)
group = code.clifford_gates()
print(group.order(), group.realize(group.gens()[-1]).length())
print([name for name in set(sys.modules) - loaded if name.startswith("matplotlib")])
try:
    code.permutation_automorphism_group()
except ImportError as error:
    print(error)
"""


@pytest.mark.skipif(
    not importlib.util.find_spec("passagemath_modules"), reason="a whole Sage always loads GAP"
)
def test_orders_need_neither_gap_nor_matplotlib():
    lines = subprocess.check_output([sys.executable, "-c", LIGHT], text=True).splitlines()
    assert lines[:2] == ["40320 31", "[]"] and "pip install passagemath-gap" in lines[2]
