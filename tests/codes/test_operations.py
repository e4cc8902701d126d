"""One tower from another, against Sage's operations and against state vectors."""

import functools
import pickle
import random

import numpy as np
import oracle
import pytest

from sage_divcodes import CSSCode, NotPreservedError, StabilizerCode, gates, qcodes

FOUR = CSSCode.from_generators(["1111"], ["1100", "1010"])
HADAMARD = np.array([[1, 1], [1, -1]]) / np.sqrt(2)


def same_up_to_phase(first, second):
    return np.isclose(abs(np.vdot(first, second)), np.linalg.norm(first) * np.linalg.norm(second))


def states(code):
    return [set(code.basis_state(word)) for word in oracle.words(int(code.dimension()))]


@pytest.mark.parametrize("seed", range(12))
def test_sage_s_operations_act_on_both_codes(seed):
    rng = random.Random(seed)
    rows = [oracle.bits(rng, 12) for _ in range(8)]
    code, positions = CSSCode(rows[:5], rows), rng.sample(range(12), rng.randint(1, 3))
    for name, arguments in (
        ("punctured", [positions]),
        ("shortened", [positions]),
        ("extended_code", []),
    ):
        ours = getattr(code, name)(*arguments).classical_codes()
        for mine, classical in zip(ours, code.classical_codes()):
            theirs = getattr(classical, name)(*arguments)
            assert mine.generator_matrix().row_space() == theirs.generator_matrix().row_space()
    for mine, classical in zip(code.dual_code().classical_codes(), code.classical_codes()[::-1]):
        assert mine.generator_matrix().row_space() == classical.parity_check_matrix().row_space()


@pytest.mark.parametrize("seed", range(30))
def test_what_happens_to_the_logical_states(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 7)
    code, position = oracle.random_css(rng, n), rng.randrange(n)
    before = states(code)

    def each(change):
        return [{change(word) for word in state} for state in before]

    def without(word):
        return word[:position] + word[position + 1 :]

    assert states(code.repeated(3)) == each(lambda word: word * 3)
    assert states(code.extended_code()) == each(lambda word: word + str(word.count("1") % 2))
    punctured = code.punctured(position)
    assert set(map(frozenset, states(punctured))) == set(map(frozenset, each(without)))
    assert punctured.dimension() < code.dimension() or states(punctured) == each(without)
    kept = [{without(word) for word in state if word[position] == "0"} for state in before]
    kept = [state for state in kept if state] or each(without)
    shortened = states(code.shortened(position))
    assert set(map(frozenset, shortened)) == set(map(frozenset, kept))
    assert len(shortened) < len(before) or shortened == kept


@pytest.mark.parametrize("seed", range(25))
def test_the_dual_is_the_code_after_hadamards(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    code = oracle.random_css(rng, n, signs=seed % 3)
    dual, k = code.dual_code(), int(code.dimension())
    physical, logical = (functools.reduce(np.kron, [HADAMARD] * m, np.eye(1)) for m in (n, k))
    assert same_up_to_phase(oracle.encoder(dual), physical @ oracle.encoder(code) @ logical)
    assert dual.dual_code() == code and (seed % 3 or isinstance(dual, CSSCode))
    other = StabilizerCode(oracle.random_stabilizers(rng, n, n - 1))
    turned = physical @ oracle.projector(other.stabilizers(), n) @ physical
    assert np.allclose(oracle.projector(other.dual_code().stabilizers(), n), turned)


@pytest.mark.parametrize("seed", range(12))
def test_concatenation_encodes_each_qubit(seed):
    rng = random.Random(seed)
    outer = oracle.random_css(rng, 3)
    inner = CSSCode.from_checks(["110"], ["111"], oracle.bits(rng, 3))
    code = outer.concatenated(inner)
    blocks = functools.reduce(np.kron, [oracle.encoder(inner)] * 3)
    assert same_up_to_phase(oracle.encoder(code), blocks @ oracle.encoder(outer))


def test_checks_that_are_carried_along_are_right():
    code = qcodes.ToricCode(3)
    for made in (code.repeated(3), code.extended_code(), code.concatenated(qcodes.SteaneCode())):
        plain = CSSCode.from_generators(made.x_stabilizers(), made.x_logicals())
        assert made.z_stabilizers().row_space() == plain.z_stabilizers().row_space()
        assert made.z_stabilizers().nrows() == plain.z_stabilizers().nrows()


def test_words_join_the_tower():
    signed = FOUR.with_sign_vector("1000")
    changed = signed.with_logicals(["0110", "0011"])
    assert changed.has_same_space(signed) and changed.basis_state("10") == signed.basis_state("11")
    larger = signed.with_more_logicals("1000")
    assert all(larger.basis_state([*w, 0]) == signed.basis_state(w) for w in oracle.words(2))
    smaller = signed.with_more_stabilizers(["1100"])
    assert smaller == CSSCode.from_generators(["1111", "1100"], ["1010"], "1000")
    assert signed.with_more_stabilizers(["1000"]).x_logicals() == signed.x_logicals()


@pytest.mark.parametrize("word", [[1, 0, 0, 0], (1, 0, 0, 0), np.array([1, 0, 0, 0])])
def test_one_word_may_be_a_list_of_bits(word):
    assert FOUR.with_more_logicals(word) == FOUR.with_more_logicals(["1000"])
    assert FOUR.with_more_stabilizers(word) == FOUR.with_more_stabilizers([word])


def test_shortening_reads_zeros_until_the_signs_force_a_one():
    code = CSSCode.from_generators(["1110"], ["0001"], y="1000")  # the words 100* and 011*
    assert list(code.shortened([0, 1]).sign_vector()) == [1, 0]
    assert list(code.shortened([1, 2]).sign_vector()) == [1, 0]
    assert code.shortened([1, 0]) == code.shortened([0, 1])


@pytest.mark.parametrize(
    "build",
    [
        lambda: CSSCode(["1100"], ["1111"]),
        lambda: CSSCode.from_checks(["1100"], ["1000"]),
        lambda: CSSCode.from_generators(["1100"], ["1100"]),
        lambda: StabilizerCode(["XX", "ZI"]),
        lambda: StabilizerCode(["+ZZ", "-ZZ"]),
    ],
)
def test_bad_rows_raise_a_plain_value_error(build):
    with pytest.raises(ValueError) as caught:
        build()
    assert caught.type is ValueError


def test_an_error_keeps_its_reason_apart_from_its_advice():
    with pytest.raises(NotPreservedError) as caught:
        CSSCode.from_generators(["111111"], ["110000", "001100"]).logical_action("T")
    reason = "the words 000000 and 111111 lie in one coset but get the phases 0 and 3/4"
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert error.reason == reason
        assert f"the code: {reason}; the gate would work with other signs" in str(error)


def test_a_code_of_sage_s_may_overlap_the_tower():
    from sage.coding import codes_catalog as codes

    code, second = qcodes.ReedMullerTower(0, 1, 4), codes.BinaryReedMullerCode(2, 4)
    assert code.with_more_logicals(second) == qcodes.ReedMullerTower(0, 2, 4)
    assert code.with_more_stabilizers(second) == qcodes.ReedMullerTower(2, 2, 4)


@pytest.mark.parametrize(
    ("name", "argument", "message"),
    [
        ("with_logicals", ["1100", "0011"], "row 1 of words, 0011, is a sum"),
        ("with_logicals", ["1100"], "2 logical qubits, but words has 1 row"),
        ("with_more_logicals", ["1000", "0100"], "row 1 of words, 0100, is in C1"),
        ("with_more_stabilizers", ["1100", "0011"], "row 1 of words, 0011, is in C2"),
        ("with_more_stabilizers", ["110"], "row 0 of words has length 3"),
        ("punctured", [4], "names qubit 4"),
        ("shortened", [0, 1, 2, 3], "every qubit"),
        ("repeated", 0, "at least 1"),
        ("repeated", 10**9, "past the limit"),
        ("concatenated", FOUR, "one logical qubit, not 2"),
        ("concatenated", qcodes.FiveQubitCode(), "must be a CSSCode"),
        ("with_free_checks", "T", "does not preserve"),
    ],
)
def test_a_bad_argument_is_named(name, argument, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(FOUR, name)(argument)


def test_the_climbs_of_hu_liang_and_calderbank():
    cube = FOUR.repeated(2).with_more_logicals("11110000")
    assert (cube.parameters(), cube.logical_action("T").terms()[0, 1, 2] * 2) == ((8, 3, 2), 1)
    halves = ["1" * 7 + "0" * 7, "0" * 7 + "1" * 7]
    code = qcodes.SteaneCode().repeated(2).with_more_logicals(halves[0]).with_logicals(halves)
    assert (code.parameters(), str(code.logical_action("T"))) == ((14, 2, 2), "Tdg[0] Tdg[1]")


@pytest.mark.parametrize("seed", range(20))
def test_free_checks_keep_the_gate_and_leave_no_room(seed):
    rng = random.Random(seed)
    n = rng.randint(5, 8)
    code = oracle.random_css(rng, n, 0, rng.randint(1, 2))
    gate = gates.transversal(rng.choice(["S", "T"]), n)
    if seed % 3 == 0:
        gate *= gate.from_string("CZ[0,1] CCZ[2,3,4]", n)
    grown, action = code.with_free_checks(gate, tries=2), code.logical_action(gate)
    assert grown.x_logicals() == code.x_logicals() and grown.logical_action(gate) == action
    words = grown.x_stabilizers().stack(grown.x_logicals()).row_space()
    for word in words.ambient_vector_space():
        assert word in words or not grown.with_more_stabilizers(word).is_preserved_by(gate)


def test_free_checks_beside_a_clifford_correction():
    code = CSSCode.from_generators(["1111" + "0" * 5], ["11" + "0" * 6 + "1"])
    assert code.is_css_t() and not code.is_preserved_by("T")
    grown = code.with_free_checks("T")
    assert grown.is_css_t() and grown.x_logicals() == code.x_logicals()
    words = grown.x_stabilizers().stack(grown.x_logicals()).row_space()
    others = words.ambient_vector_space()
    assert not any(
        grown.with_more_stabilizers(word).is_css_t() for word in others if word not in words
    )
    with pytest.raises(NotPreservedError):
        qcodes.SteaneCode().with_free_checks("T")


def test_free_checks_lower_the_output_error():
    code = qcodes.FrameCode(6)
    grown = code.with_free_checks("T")
    assert grown.logical_action("T") == code.logical_action("T")
    assert code.distillation().leading_term() == (9808, 4)
    count, order = grown.distillation().leading_term()
    assert order == 4 and count <= 2944


def test_logical_tableaus_multiply_with_diagonal_gates():
    code, qubits = qcodes.SteaneCode(), " 0 1 2 3 4 5 6"
    h, s = code.logical_action("H"), code.logical_action("S")
    assert h * s == code.logical_action(f"S{qubits}; H{qubits}")
    assert s * h == code.logical_action(f"H{qubits}; S{qubits}")
