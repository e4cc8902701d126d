"""The algebraic families, against Sage, enumeration and published parameters."""

import itertools
import random
from fractions import Fraction

import pytest
from shared import reference_code, reference_entries

from sage_divcodes import divisor, gates, qcodes, weight_distribution
from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.convert import to_matrix
from sage_divcodes.algebra.monomials import monomial_words
from sage_divcodes.algebra.sagemath import GF, ZZ, PolynomialRing, matrix
from sage_divcodes.classical import cyclic, quadratic_form_rank
from sage_divcodes.report import construction_tables

REBUILT = {
    "dual-bch-7-2": lambda: qcodes.DualBCHCode(7, 2),
    "dual-bch-7-3": lambda: qcodes.DualBCHCode(7, 3),
    "dual-bch-8-2": lambda: qcodes.DualBCHCode(8, 2),
    "dual-bch-8-3": lambda: qcodes.DualBCHCode(8, 3),
    "block-sum-3": lambda: qcodes.BlockSumCode(3),
    "block-sum-4": lambda: qcodes.BlockSumCode(4),
    "block-sum-8": lambda: qcodes.BlockSumCode(8),
    "cyclic-85": lambda: qcodes.CyclicCode(85, [1, 3]),
    "cyclic-89": lambda: qcodes.CyclicCode(89, [1]),
    "cyclic-127": lambda: qcodes.CyclicCode(127, [1, 3, 5]),
    "punctured-rm-2-7": lambda: qcodes.PuncturedReedMullerCode(2, 7),
}


def parameters(code):
    return code.length(), code.dimension(), code.minimum_distance()


def induces_parity(code, level=3):
    phase = Fraction(1, 2**level)
    induced = code.logical_action(gates.transversal(-phase, code.length()))
    return induced == gates.parity_rotation(code.dimension(), phase)


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("DualBCHCode", (7, 2), (127, 15, 5)),
        ("DualBCHCode", (7, 3), (127, 8, 7)),
        ("DualBCHCode", (8, 2), (255, 21, 5)),
        ("DualBCHCode", (8, 3), (255, 13, 7)),
        ("BlockSumCode", (1,), (15, 1, 3)),
        ("BlockSumCode", (3,), (47, 9, 3)),
        ("BlockSumCode", (4,), (63, 14, 3)),
        ("BlockSumCode", (6,), (95, 23, 3)),
        ("BlockSumCode", (8,), (127, 33, 3)),
        ("PuncturedReedMullerCode", (1, 7), (127, 22, 3)),
        ("PuncturedReedMullerCode", (2, 8), (255, 1, 7)),
    ],
)
def test_parity_families(name, arguments, expected):
    code = getattr(qcodes, name)(*arguments)
    assert parameters(code) == expected
    assert induces_parity(code)
    k = (expected[1] + 1) // 2
    part = getattr(qcodes, name)(*arguments, k=ZZ(k))
    assert part.x_logicals() == code.x_logicals()[:k]
    assert induces_parity(part)
    # Weights of sampled words, with no polynomial in between.
    tower, rng = code._tower, random.Random(0)
    for _ in range(200):
        selection = rng.getrandbits(len(tower.generators))
        odd = (selection >> len(tower.stabilizers)).bit_count() % 2
        assert -tower.word(selection).bit_count() % 8 == odd


@pytest.mark.parametrize("entry", [p for p in reference_entries() if p.id in (None, *REBUILT)])
def test_reference_codes(entry):
    code = REBUILT[entry["name"]]()
    assert (code.length(), code.dimension()) == (entry["n"], entry["k"])
    assert code.highest_uniform_level() == entry["highest_uniform_level"]
    assert weight_distribution(code.x_stabilizers()) == weight_distribution(
        reference_code(entry).x_stabilizers()
    )
    if "d_z" in entry:
        assert code.minimum_distance("Z") == entry["d_z"]
    if "d_z_count" in entry:
        assert code.minimum_weight_count("Z") == entry["d_z_count"]


@pytest.mark.parametrize("level", [1, 2, 4, 5])
def test_other_levels(level):
    for code in (
        qcodes.BlockSumCode(3, level=level),
        qcodes.DualBCHCode(2 * level + 1, 2, k=2 if level > 1 else 1, level=level),
        qcodes.PuncturedReedMullerCode(1, level + 2, level=level),
    ):
        assert induces_parity(code, level)
    assert qcodes.BlockSumCode(3, level=level).minimum_distance("Z") == 3


def test_degree_of_the_logicals():
    assert qcodes.DualBCHCode(10, 2).dimension() == 176 - 20
    assert qcodes.DualBCHCode(10, 2, degree=2).dimension() == 56 - 20
    assert induces_parity(qcodes.DualBCHCode(10, 4, k=40))


@pytest.mark.parametrize("length", [1, 7, 9, 15, 21, 23, 45])
def test_cyclic_checks_define_the_code_with_those_zeros(length):
    """Evaluate the words of C2^⊥ at the documented root, in Sage's own field."""
    ring = PolynomialRing(GF(2), "x")
    factors = [f for f, _ in ring.cyclotomic_polynomial(length).factor()]
    root = ring.quotient(min(factors, key=lambda f: f.list()[::-1])).gen()
    orbits = qcodes.cyclotomic_cosets(length)
    assert sorted(itertools.chain(*orbits)) == list(range(length))
    for orbit in orbits:
        checks = qcodes.CyclicCode(length, [orbit[-1] - length], []).x_stabilizers()
        assert checks.rank() == len(orbit)
        for word in checks.right_kernel().basis():
            assert sum(root ** (orbit[0] * j) for j in word.support()) == 0


def test_mceliece_agrees_with_the_products_of_generators():
    rng, seen = random.Random(1), set()
    for length in range(3, 256, 2):
        leaders = [orbit[0] for orbit in cyclic.cosets(length) if len(orbit) <= 20]
        for _ in range(3):
            chosen = rng.sample(leaders, min(len(leaders), rng.randint(1, 3)))
            cut = rng.randint(1, len(chosen))
            arguments = length, chosen[:cut], chosen[cut:]
            level = qcodes.cyclic_level(*arguments)
            assert level == qcodes.CyclicCode(*arguments).highest_uniform_level()
            seen.add(level)
    assert seen >= {0, 1, 2, 3, 4}
    assert qcodes.cyclic_level(7, []) == qcodes.CyclicCode(7, []).highest_uniform_level()


def test_the_papers_family_is_a_space_of_forms():
    x = PolynomialRing(GF(2), 6, "x").gens()
    forms = [x[i] * x[j] + x[0] for i in range(2) for j in range(i + 1, 6)]
    assert qcodes.QuadraticSpaceCode(6, forms) == qcodes.QuadraticFormCode(6)
    code = qcodes.QuadraticSpaceCode(6, forms[1:], 3, stabilizer_forms=forms[:1])
    assert (code.x_stabilizers().nrows(), code.dimension()) == (7, 3)
    assert induces_parity(code)


def test_a_space_is_refused_exactly_when_some_form_has_too_high_a_rank():
    rng, outcomes = random.Random(2), set()
    x = PolynomialRing(GF(2), 6, "x").gens()
    monomials = [a * b for a, b in itertools.combinations(x, 2)]
    for _ in range(60):
        forms = rng.sample(monomials, rng.randint(2, 5))
        sums = [sum(s) for n in range(1, 6) for s in itertools.combinations(forms, n)]
        fits = max(map(quadratic_form_rank, sums)) <= 4
        outcomes.add(fits)
        if fits:
            assert induces_parity(qcodes.QuadraticSpaceCode(6, forms))
            continue
        with pytest.raises(ValueError, match="has rank above 4") as error:
            qcodes.QuadraticSpaceCode(6, forms)
        named = [f for i, f in enumerate(forms) if f"forms[{i}]" in str(error.value)]
        assert quadratic_form_rank(sum(named)) == 6
    assert outcomes == {True, False}


def test_puncturing_is_puncturing_and_shortening():
    rng = random.Random(3)
    for _ in range(40):
        rows = gf2.independent(rng.getrandbits(12) for _ in range(5))
        points = rng.sample(range(12), rng.randint(1, 5))
        kept = [i for i in range(12) if i not in points]
        words = {
            tuple(w >> i & 1 for i in kept): [w >> p & 1 for p in points] for w in gf2.span(rows)
        }
        if len(words) < 2 ** len(rows):
            with pytest.raises(ValueError, match="lies within the points"):
                qcodes.PuncturedCode(to_matrix(rows, 12), points)
            continue
        tower = qcodes.PuncturedCode(to_matrix(rows, 12), points)._tower
        values = [
            words[tuple(w >> i & 1 for i in range(len(kept)))] for w in gf2.span(tower.generators)
        ]
        r = len(tower.stabilizers)
        assert len(values) == len(words)
        assert [any(v) for v in values] == [s >> r > 0 for s in range(len(values))]
        if len(tower.logicals) == len(points):
            assert all(v == [s >> r + i & 1 for i in range(len(v))] for s, v in enumerate(values))


def test_puncturing_in_two_steps():
    code = to_matrix(monomial_words(7, 0, 2), 128)
    once = qcodes.PuncturedCode(code, [127, 5, 64])
    assert qcodes.PuncturedCode(qcodes.PuncturedCode(code, 127), [5, 64]) == once
    assert once.logical_action(gates.transversal("Tdg", 125)) == gates.transversal("T", 3)


@pytest.mark.parametrize("level", [2, 3, 4, 5])
@pytest.mark.parametrize("k", [2, 4, 6, 8, 14])
def test_bravyi_haah(k, level):
    code, half, phase = (
        qcodes.BravyiHaahCode(k, level=level),
        2 ** (level - 1),
        Fraction(1, 2**level),
    )
    n = (half - 1) * k + 2 * half
    assert parameters(code) == (n, k, 2)
    gate = gates.transversal([-phase if k % 4 else phase] * half + [-phase] * (n - half))
    assert code.logical_action(gate) == gates.transversal(phase, k)
    if level == 3:  # Bravyi and Haah's output error is (3k + 1) p^2 on each qubit
        pairs = itertools.combinations(code._tower.columns, 2)
        assert sum((a ^ b) & 15 == 8 for a, b in pairs) == 3 * k + 1


def test_two_weight_codes():
    known = qcodes.two_weight_codes()
    assert set(known) >= {68, 70, 73, 85, 219}
    for n, classical in known.items():
        assert sum(map(bool, weight_distribution(classical))) == 3
        assert divisor(classical) % 8 == 0
        induced = qcodes.TwoWeightCode(n).logical_action(gates.transversal("T", n))
        assert induced == gates.transversal("T", 1) ** n
        assert induces_parity(qcodes.PuncturedCode(classical, [0]))


def test_tables_hold_the_constructed_codes():
    tables = construction_tables.tables()
    cells = {cell for table in tables for row in table.rows for cell in row}
    assert cells >= {"[[127,15,5]]", "[[255,13,7]]", "[[127,33,3]]", "[[95,1,7]]", "[[283,1,11]]"}
    assert cells >= {"[[177,1,9]]", "[[938,20,≥13]]", "20 T", "4 CS", "2 CCZ"}
    assert "other" not in cells
    (last,) = (row for table in tables for row in table.rows if "[[283,1,11]]" in row)
    assert "doubling theorem" in last


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qcodes.CyclicCode(16, [1]), "odd length"),
        (lambda: qcodes.CyclicCode(15, 1), "zeros must be a list"),
        (lambda: qcodes.CyclicCode(15, [1.5]), "must be an integer"),
        (lambda: qcodes.CyclicCode(15, [1], [0, 8]), "coset of 8 mod 15 is in both"),
        (lambda: qcodes.CyclicCode(65521, [1]), "raise limits.seconds"),
        (lambda: qcodes.DualBCHCode(9, 4), "m ≥ 10"),
        (lambda: qcodes.DualBCHCode(7, 2, k=16), "at most 15"),
        (lambda: qcodes.DualBCHCode(7, 2, degree=1), "at least 2"),
        (lambda: qcodes.DualBCHCode(17, 2), "at most 16"),
        (lambda: qcodes.PuncturedReedMullerCode(2, 6), "m ≥ 7"),
        (lambda: qcodes.BlockSumCode(0), "at least 1"),
        (lambda: qcodes.BlockSumCode(10**9), "past the limit"),
        (lambda: qcodes.BravyiHaahCode(3), "even"),
        (lambda: qcodes.TwoWeightCode(69), "68, 70"),
        (lambda: qcodes.QuadraticSpaceCode(5, matrix(GF(2), 5, 5)), "list of quadratic forms"),
        (
            lambda: qcodes.QuadraticSpaceCode(5, [["01", "00"], ["01", "10"]]),
            r"forms\[1\] is a sum",
        ),
        (lambda: qcodes.QuadraticSpaceCode(5, [["011", "000"]]), r"forms\[0\]: .* square"),
        (lambda: qcodes.PuncturedCode(["1111"], [4]), "qubits are 0 to 3"),
        (lambda: qcodes.PuncturedCode(["1111"], [1, 1]), "twice"),
        (lambda: qcodes.PuncturedCode(["1111"], range(4)), "no qubits"),
        (lambda: qcodes.PuncturedCode(qcodes.FiveQubitCode(), [0]), "not a StabilizerCode"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
