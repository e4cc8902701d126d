"""The certificates of the lower bounds, and their rules on codes that exist."""

import random

import numpy as np
import pytest

from sage_divcodes import best_code, length_bounds, qcodes
from sage_divcodes.algebra import gf2
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.atlas import literature
from sage_divcodes.atlas.bounds import bounding, finding, programmes
from sage_divcodes.atlas.bounds.certificates import shipped_certificates, shipped_floors
from sage_divcodes.atlas.bounds.checker import Branch, refutes
from sage_divcodes.atlas.bounds.suppositions import CodeKind, Supposed, dimensions
from sage_divcodes.atlas.entries import shipped
from sage_divcodes.codes.base import tower_of
from sage_divcodes.codes.classes import css_of
from sage_divcodes.optimize.tensors import ColumnCode
from sage_divcodes.search.recipes import build_tower

FLOOR = shipped_floors().length
CERTIFICATES = [
    (code, list(map(Branch.from_json, proof))) for code, proof in shipped_certificates()
]


@pytest.mark.parametrize("part", range(4))
def test_every_certificate_holds(part):
    assert len(CERTIFICATES) > 1000
    assert not [code for code, proof in CERTIFICATES[part::4] if not refutes(code, FLOOR, proof)]


def test_the_checker_rejects_spoilt_certificates():
    whole = [(c, p) for c, p in CERTIFICATES if all(branch.multipliers for branch in p)]
    for code, (first, *rest) in random.Random(0).sample(whole, 40):
        negated = [(row, -factor) for row, factor in first.multipliers]
        assert not refutes(code, FLOOR, [first._replace(multipliers=negated), *rest])
        assert not refutes(code, FLOOR, [first._replace(multipliers=[]), *rest])
        assert not refutes(code, FLOOR, rest)


@pytest.mark.parametrize(
    "code",
    [
        Supposed(CodeKind(3), 14, 2, 2),
        Supposed(CodeKind(3), 20, 4, 2),
        Supposed(CodeKind(3), 28, 2, 3),
        Supposed(CodeKind(3), 49, 1, 5),
        Supposed(CodeKind(3, 1), 49, 1, 5),
        Supposed(CodeKind(3, 7, True), 31, 5, 3),
        Supposed(CodeKind(2, 3), 23, 1, 7),
    ],
)
def test_the_solver_cannot_refute_a_code_that_exists(code):
    assert finding._branches(code, FLOOR, dimensions(code)) is None


def test_the_solver_finds_a_certificate_again():
    code = Supposed(CodeKind(3), 47, 1, 5)
    assert refutes(code, FLOOR, finding._branches(code, FLOOR, dimensions(code)))


@pytest.mark.parametrize(
    ("arguments", "length"),
    [
        *(((1, d), n) for d, n in [(2, 14), (3, 15), (4, 48), (5, 49)]),
        *[((2, 2), 14), ((4, 2), 20), ((2, 3, "T", False), 30), ((5, 3, "parity"), 31)],
    ],
)
def test_known_optima_are_proved(arguments, length):
    bounds = length_bounds(*arguments)
    assert bounds.proved == bounds.lower == bounds.upper == length and "optimal" in repr(bounds)


def test_the_papers_code_has_the_most_logical_qubits_for_its_length():
    assert length_bounds(6, 3, "parity").lower > 31


def test_a_cited_bound_says_so():
    bounds = length_bounds(3, 3)
    assert bounds.proved < bounds.lower == 35 and "cited" in bounds.reason
    assert repr(best_code(3, 3)).endswith("optimal, by a cited classification")
    assert repr(best_code(1, 3)).endswith("; optimal") and "optimal" not in repr(best_code(1, 7))


def test_no_code_of_the_atlas_or_the_catalogue_is_excluded():
    known = [code.record.standing for code in shipped() if code.record.gate != "other"]
    for gate, codes in literature.CATALOGUED.items():
        known += [(gate, True, *code[:3]) for code in codes]
    known += [("parity", False, *code[:3]) for code in literature.FAMILY + literature.PARITY_CODES]
    for gate, corrections, n, k, d in known:
        assert bounding.lower_bound(k, d, gate, corrections).length <= n, (gate, n, k, d)


def test_bounds_grow_with_k_and_the_distance_outside_the_table_too():
    for gate in "T", "parity":
        for k, d in [(1, 11), (16, 7), (2, 7), (40, 3), (9999, 30)]:
            here = length_bounds(k, d, gate).lower
            assert k <= here <= length_bounds(k + 1, d, gate).lower
            assert here < length_bounds(k, d + 1, gate).lower


@pytest.mark.parametrize("arguments", [(0, 3), (1, 0), (1.5, 3), (1, 3, "H"), (1, 3, "T", "no")])
def test_bad_arguments(arguments):
    with pytest.raises((TypeError, ValueError)):
        length_bounds(*arguments)


def words_of(tower):
    """Every word of C1 as a row of bits, and the bits of its logical part."""
    count = len(tower.generators)
    selections = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    words = gf2.product(selections, gf2.to_array(tower.generators, tower.length)).astype(int)
    return words, selections[:, len(tower.stabilizers) :]


def kinds_of(tower, level):
    words, logical = words_of(tower)
    weights, ones = words.sum(axis=1), logical.sum(axis=1)
    tensor = ColumnCode.of(tower).tensor(level).odd_sets
    if tensor == {1 << i for i in range(len(tower.logicals))}:
        yield CodeKind(level)
    for turn in range(1, 2**level, 2):
        if not ((weights - turn * ones) % 2**level).any():
            yield CodeKind(level, turn)
        elif level == 3 and not ((weights - turn * (ones % 2)) % 8).any():
            yield CodeKind(level, turn, True)


def in_normal_form(tower, kind):
    """The code that the rules reason about, or None where C2 would first have to be enlarged."""
    columns = [column for column in ColumnCode.of(tower).columns if column]
    code = ColumnCode(len(tower.logicals), tuple(columns))
    tower = (code if kind.turn else code.tidied()).tower()
    supposed = Supposed(kind, tower.length, code.k, int(css_of(tower).minimum_distance("Z")))
    checks, logicals, ones = tower.stabilizers, tower.logicals, gf2.ones(tower.length)
    if supposed.is_full and kind.parity:
        evens = gf2.independent((row ^ ones * (row.bit_count() & 1) for row in logicals), checks)
        if len(evens) == len(logicals):  # all ones is new, so it joins as a stabilizer
            checks, evens = (*checks, evens[0]), evens[1:]
        logicals = (ones, *(row ^ ones for row in evens))
    elif supposed.is_full:
        checks = gf2.independent([*checks, ones ^ gf2.combine(logicals, gf2.ones(code.k))])
    return supposed, Tower(tower.length, tuple(checks), tuple(logicals))


def assert_obeyed(programme, first, second):
    cells, counts = np.unique(np.stack([first, second], axis=1), axis=0, return_counts=True)
    found = dict(zip(map(tuple, cells.tolist()), counts.tolist()))
    assert set(found) <= {cell for orbit in programme.orbits for cell in orbit}
    assert all(len({found.get(cell, 0) for cell in orbit}) == 1 for orbit in programme.orbits)
    unknowns = np.array([found.get(orbit[0], 0) for orbit in programme.orbits], dtype=object)
    for row in programme.rows(8):
        value = programme.coefficients(row) @ unknowns
        assert value == 0 if programme.is_equation(row) else value >= 0, row


def true_codes():
    for code in shipped():
        if code.record.gate in ("T", "parity") and code.record.length <= 64:
            yield build_tower(code.record.recipe), 3
    fifteen = qcodes.FifteenQubitCode()
    yield tower_of(fifteen.direct_sum(fifteen)), 3
    yield tower_of(qcodes.QuadraticFormCode(5, k=2)), 3
    tripled = ColumnCode(1, ColumnCode.of(tower_of(fifteen)).columns * 3)
    yield tripled.tower(), 3
    for code in qcodes.SteaneCode(), qcodes.ColorCode(5), qcodes.GolayCode():
        yield tower_of(code), 2
    yield tower_of(qcodes.BravyiHaahCode(2, level=2)), 2


def test_the_rules_hold_on_true_enumerators():
    rng, seen, splits = random.Random(0), set(), 0
    for whole, level in true_codes():
        for kind in kinds_of(whole, level) if len(whole.generators) <= 16 else ():
            code, tower = in_normal_form(whole, kind)
            size = len(tower.generators)
            assert size in dimensions(code) and code.length >= FLOOR(kind, code.k, code.distance)
            words, logical = words_of(tower)
            blocks = logical.sum(axis=1)
            if kind.parity:
                blocks = blocks % 2 + 2 * logical[:, 1:].any(axis=1)
            cells = programmes.allowed_cells(code, FLOOR, ())
            sizes = programmes.Sizes(size, size)
            assert_obeyed(programmes.whole_programme(code, cells, sizes), blocks, words.sum(axis=1))
            seen.add((level, bool(kind.turn), kind.parity, code.is_full))
            if level == 3 and code.odd_logicals == 1:
                even, odd = words[blocks % 2 == 0], words[blocks % 2 == 1]
                for word in odd[odd.sum(axis=1).argmin()], rng.choice(list(odd)):
                    split = programmes.split_programme(code, cells, sizes, int(word.sum()))
                    assert_obeyed(split, even @ word, even @ (1 - word))
                    splits += 1
    assert len(seen) >= 7 and splits >= 12
