"""What a search finds, checked by the rest of the package, and what it refuses."""

import itertools
from fractions import Fraction

import pytest

from sage_divcodes import CSSCode, DiagonalGate, gates, limits, qcodes, search_codes
from sage_divcodes.algebra.sagemath import ZZ
from sage_divcodes.atlas.literature import published_length
from sage_divcodes.search.methods import cyclic_sweep
from sage_divcodes.search.records import Record, pareto_front

BLOCKS = {"CCZ": 3, "CS": 2}


def quick(*arguments, **options):
    return search_codes(*arguments, **{"workers": 0, "effort": 0.02, **options})


def parameters(front):
    return [tuple(found.parameters) for found in front]


def check(found, level):
    code, gate, phase = found.code(), found.physical_gate(), Fraction(1, 2**level)
    n, k, d = found.parameters
    assert (code.length(), code.dimension()) == (n, k) and found.status == "exact"
    assert code.minimum_distance(method="meet-in-the-middle") == d
    assert found.distance_bounds().witness.hamming_weight() == d
    targets = {"T": gates.transversal(phase, k), "parity": gates.parity_rotation(k, phase)}
    if found.gate in BLOCKS:
        size = BLOCKS[found.gate]
        blocks = (",".join(map(str, range(i, i + size))) for i in range(0, k, size))
        text = " ".join(f"{found.gate}[{block}]" for block in blocks)
        targets[found.gate] = DiagonalGate.from_string(text, k)
    action = code.logical_action(gate)
    assert action.level() == level
    assert (
        action == targets[found.gate] if found.gate in targets else action not in targets.values()
    )
    uniform = (gates.transversal(phase * j, n) for j in range(1, 2**level, 2))
    serving = (
        code.is_preserved_by(u) and code.logical_action(u) == targets.get(found.gate, action)
        for u in uniform
    )
    assert found.needs_correction != any(serving)


@pytest.mark.parametrize(
    ("longest", "distance", "level"), [(81, [3, 5], 3), (33, [2, 3, 5], 2), (95, 3, 4)]
)
def test_every_code_of_a_front_is_what_it_says(longest, distance, level):
    front = quick(longest, distance, level=level)
    assert {"parity", "T"} <= {found.gate for found in front}
    for found in front:
        check(found, level)
    if level == 3:
        kinds = {(found.gate, found.needs_correction) for found in front}
        assert kinds >= {("other", False), *itertools.product(("parity", "T"), (False, True))}


@pytest.mark.parametrize("wanted", [(109, 19, 3), (116, 12, 4)])
def test_puncturing_finds_the_codes_of_haah_and_hastings(wanted):
    best = quick((100, 127), wanted[2], methods="puncturing", effort=0.05).best("T", wanted[2])
    assert best.parameters == wanted
    check(best, 3)


def test_contraction_is_fed_by_codes_shorter_than_those_asked_for():
    front = quick((20, 29), gate="T", methods=["puncturing", "contraction"])
    assert front.best("T").parameters == (28, 2, 3)  # the least length, by Nezami and Haah
    assert all(n >= 20 for n, _, _ in parameters(front))
    check(front.best("T"), 3)


def test_contraction_starts_from_the_users_code():
    start = qcodes.doubling_chain(5)
    front = quick(98, 5, gate="T", methods="contraction", starts=start)
    assert any(n < 98 and k == 2 for n, k, _ in parameters(front))
    check(front.best("T", 5), 3)


def test_the_users_parent_is_punctured():
    parent = qcodes.GroupParent(223, [1])
    front = quick((200, 223), 5, gate="T", methods="puncturing", starts=parent, tasks=1)
    assert front[0].recipe["code"]["construction"] == "rows" and front[0].parameters[1] >= 14


def test_contraction_shortens_parity_codes():
    options = {"gate": "parity", "effort": 0.03}
    plain = quick(65, 5, methods="completion", **options)
    front = quick(65, 5, methods=["completion", "contraction"], **options)
    new = [found for found in front if found.parameters not in parameters(plain)]
    assert new and all(found.recipe["construction"] == "contracted" for found in new)
    check(new[0], 3)


@pytest.mark.parametrize(("gate", "wanted"), [("CCZ", (64, 6, 4)), ("CS", (116, 8, 4))])
def test_gates_on_disjoint_blocks(gate, wanted):
    n, k, d = wanted
    front = quick((n - 20, n), d, gate=gate, methods=["puncturing", "frames", "restriction"])
    assert {found.gate for found in front} == {gate} and front.best(gate, d).parameters[1] >= k
    check(front.best(gate, d), 3)


def test_the_first_task_at_length_512_passes_two_codes_of_the_catalogue_side_by_side():
    front = quick((460, 512), 5, gate="T", methods="puncturing", effort=0.1, tasks=3)
    n, k, d = front.best("T", 5).parameters
    assert k > 37 and n < published_length(int(k), int(d), "T")


def test_the_cyclic_sweep_finds_codes_with_one_logical_qubit():
    front = quick(127, 5, methods="cyclic")
    assert front.tasks == 63 and not front.cut_short
    assert {(85, 1, 5), (127, 1, 7), (127, 15, 5), (127, 8, 7)} <= set(parameters(front))


def test_completion_passes_the_dual_bch_code():
    best = quick(113, 5, gate="parity", corrections=False, methods="completion").best("parity", 5)
    assert best.parameters[0] < 127 and best.parameters[1] > 15 and not best.needs_correction
    check(best, 3)


@pytest.mark.slow
def test_the_long_searches():
    assert search_codes((750, 1024), methods="puncturing", effort=4).best("T").parameters[1] >= 223
    best = search_codes(127, 7, gate="parity", methods="completion").best("parity", 7)
    assert best.parameters[1] > 8
    sweep = search_codes(255, methods="cyclic")
    assert {(85, 1, 5), (127, 1, 7)} <= set(parameters(sweep)) and not sweep.cut_short


def test_the_filters_hold():
    front = quick((40, 70), 3, gate="T", corrections=False)
    assert len(front) and all(f.gate == "T" and not f.needs_correction for f in front)
    assert all(40 <= n <= 70 and d >= 3 for n, _, d in parameters(front))
    assert front.best("parity") is None and front.best("T", length=39) is None
    assert parameters(quick(range(120, 124), 4, methods="puncturing")) == [(120, 8, 4)]


def test_completion_starts_from_the_users_code():
    start = qcodes.doubling(qcodes.QuadraticResidueCode(23), qcodes.doubling_chain(3)).code
    front = quick((70, 77), 5, gate="parity", methods="completion", starts=[start], tasks=1)
    assert front[0].recipe["code"]["construction"] == "rows" and front[0].parameters[0] == 77
    check(front[0], 3)


def test_limits_and_sage_numbers_change_nothing():
    plain = quick(47, seed=3)
    with limits(seconds=1e-9, terms=1):
        other = quick(ZZ(47), ZZ(3), level=ZZ(3), seed=ZZ(3))
    assert [found.recipe for found in plain] == [found.recipe for found in other] != []


def test_a_sweep_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(cyclic_sweep, "MOST_TESTS", 20)
    assert repr(quick((63, 63), methods="cyclic")).endswith("1 task, 1 cut short")


def test_the_front_keeps_classes_and_corrections_apart():
    standings = [
        ("T", True, 30, 2, 3),
        ("T", False, 30, 2, 3),
        ("T", True, 28, 2, 3),
        ("parity", False, 31, 2, 3),
        ("T", False, 31, 2, 3),
        ("T", False, 49, 1, 5),
        ("T", False, 30, 2, 3),
    ]
    records = [Record(*s, "exact", "", "Z", [index], {}) for index, s in enumerate(standings)]
    assert [record.witness for record in pareto_front(records)] == [[3], [2], [1], [5]]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"lengths": 5000}, ValueError, "at most 2048"),
        ({"lengths": (50, 20)}, ValueError, "at least 50"),
        ({"lengths": [15, 31, 63]}, ValueError, "the pair"),
        ({"lengths": range(1, 31, 2)}, ValueError, "step 1"),
        ({"lengths": 31.5}, TypeError, "must be an integer"),
        ({"distance": 1}, ValueError, "at least 2"),
        ({"distance": []}, ValueError, "empty"),
        ({"level": 9}, ValueError, "at most 6"),
        ({"gate": "CZ"}, ValueError, "'parity', 'T' or 'other'"),
        ({"gate": "CCZ", "level": 4}, ValueError, "a gate of level 3"),
        ({"methods": "contraction"}, ValueError, "to feed them"),
        ({"starts": CSSCode(["1100", "0110"], ["1100", "0110"])}, ValueError, "a parent in starts"),
        ({"methods": ["annealing"]}, ValueError, "the methods are cyclic"),
        ({"methods": "gluing", "gate": "parity"}, ValueError, "have no work"),
        ({"seconds": 0}, ValueError, "positive"),
        ({"effort": "long"}, ValueError, "positive"),
        ({"tasks": -1}, ValueError, "at least 0"),
        ({"client": "tcp://127.0.0.1:1"}, ValueError, "not both"),
        ({"starts": [qcodes.SteaneCode()]}, ValueError, "no gate of level 3"),
        ({"starts": [qcodes.FiveQubitCode()]}, TypeError, "CSS codes or recipes"),
        ({"starts": CSSCode([], ["11"], y="10")}, ValueError, "y = 0"),
    ],
)
def test_bad_arguments_leave_no_file(options, error, message, tmp_path):
    with pytest.raises(error, match=message):
        quick(**{"lengths": 31, "path": tmp_path / "search.db", **options})
    assert not list(tmp_path.iterdir())


def test_a_start_may_come_with_its_gate():
    pair, options = qcodes.doubling_chain(3), {"methods": "completion", "tasks": 0, "workers": 0}
    asked = [search_codes(15, starts=s, **options).settings for s in (pair.code, pair, [pair])]
    assert asked[0] == asked[1] == asked[2] and asked[0]["starts"]
