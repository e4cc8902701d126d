"""Each cut and method, on codes that give it something to do, against brute force.

The methods are driven directly, since the solver's witness would hide one that misses logicals.
"""

import functools
import itertools
import math
import random

import numpy as np
import pytest

from sage_divcodes.algebra import gf2
from sage_divcodes.algebra.pauli import Pauli
from sage_divcodes.analysis.distance import (
    BinaryProblem,
    PauliProblem,
    clusters,
    collisions,
    structure,
)
from sage_divcodes.analysis.distance.clusters import Clusters
from sage_divcodes.analysis.distance.collisions import IDLE_BITS, MeetInTheMiddle
from sage_divcodes.analysis.distance.cycles import Cycles
from sage_divcodes.analysis.distance.designed import DesignedDistance
from sage_divcodes.analysis.distance.information import BrouwerZimmermann, OneInformationSet
from sage_divcodes.analysis.distance.problem import FIND_ONE
from sage_divcodes.analysis.distance.witness import Walk
from sage_divcodes.analysis.stabilizers import present
from sage_divcodes.analysis.tower import Tower
from sage_divcodes.classical import cyclic

MOST_ROWS = 19
BITS = np.array([value.bit_count() for value in range(2**16)], dtype=np.uint8)


def brute_force(problem):
    """Return the distance and the lightest logicals, from every sum of rows."""
    words = np.zeros(1, dtype=np.uint64)
    for row in [*problem.trivial(), *problem.logicals]:
        words = np.concatenate([words, words ^ np.uint64(row)])
    words = words[2 ** len(problem.trivial()) :]
    weights = sum(BITS[words.view(np.uint16)[part::4]] for part in range(4))
    return int(weights.min()) // problem.scale, set(words[weights == weights.min()].tolist())


def shuffled(rng, n, *row_sets):
    order = rng.sample(range(n), n)
    return [[gf2.from_support(order[j] for j in gf2.support(r)) for r in rows] for rows in row_sets]


def css(rng, n, x_rows, z_rows):
    tower = Tower.from_checks(n, *shuffled(rng, n, x_rows, z_rows))
    return BinaryProblem.of(tower, rng.choice("XZ")) if tower.logicals else None


def shifts(ell, m, *blocks):
    """Return the translates, in Z_l x Z_m, of a row that has these terms in each block."""
    return [
        gf2.from_support(
            (b * ell + (i + x) % ell) * m + (j + y) % m
            for b, terms in enumerate(blocks)
            for x, y in terms
        )
        for i in range(ell)
        for j in range(m)
    ]


def bicycle(rng):
    ell, m = rng.choice(
        [(rng.randint(5, 17), 1), (rng.randint(2, 8), 2), (3, 3), (4, 3), (4, 4), (5, 3)]
    )
    cells = list(itertools.product(range(ell), range(m)))
    a, b = (rng.sample(cells, rng.randint(2, 4)) for _ in range(2))
    mirrored = [[(-x, -y) for x, y in terms] for terms in (b, a)]
    return css(rng, 2 * ell * m, shifts(ell, m, a, b), shifts(ell, m, *mirrored))


def quasi_cyclic(rng):
    """Dense checks with a few orbits, and few stabilizers, so the distance is large."""
    ell, blocks = rng.randint(5, 15), rng.randint(2, 4)
    terms = [[(x, 0) for x in range(ell) if rng.random() < 0.5] for _ in range(blocks)]
    n, rows = ell * blocks + rng.randint(0, 1), shifts(ell, 1, *terms)
    rows = [row | 1 << n - 1 for row in rows] if n % ell else rows
    even = [row ^ rows[0] for row in rows] if rng.random() < 0.5 else []
    return css(rng, n, gf2.kernel(rows, n), even)


def scattered(rng):
    """Light stabilizers with no symmetry, and some equal and idle columns."""
    n = rng.randint(6, 40)
    light = [
        gf2.from_support(rng.sample(range(n), rng.choice([1, 2, 3, 4, 4, 4, 4, 6, 6])))
        for _ in range(min(n // 2, 15))
    ]
    checks = gf2.kernel([*light, *(rng.getrandbits(n) for _ in range(rng.randint(1, 3)))], n)
    return css(rng, n, gf2.lighten(checks), light)


def dense(rng):
    n = rng.randint(20, 40)
    rows = [rng.getrandbits(n) for _ in range(rng.randint(6, 14))]
    return css(rng, n, gf2.kernel(rows, n), rows[: rng.randrange(len(rows))])


def graph(rng):
    """A multigraph with loops and a boundary, some of whose cycles are stabilizers."""
    vertices = rng.randint(1, 24)
    ends = [(v, v + 1) for v in range(vertices)] * rng.randint(0, 1)
    reach = rng.choice([0, 1, 1, 1])
    for _ in range(rng.randint(2, 17)):
        start = rng.randint(0, vertices)
        ends.append((start, (start + rng.randint(reach, 5)) % (vertices + 1)))
    n = len(ends)
    checks = [
        gf2.from_support(e for e, pair in enumerate(ends) for v in pair if v == vertex)
        for vertex in range(vertices)
    ]
    cycles = sorted(gf2.lighten(gf2.kernel(checks, n)), key=int.bit_count)
    tower = Tower.from_checks(n, *shuffled(rng, n, checks, cycles[: -rng.randint(1, 3)]))
    return BinaryProblem.of(tower, "Z") if tower.logicals else None


def twisted(rng):
    """The shifts of a Pauli operator whose parts are palindromes, so that they commute."""
    n, span = rng.randint(5, 17), rng.randint(2, 8)
    x, z = (
        [(t, 0) for i in range(span // 2 + 1) if rng.random() < 0.5 for t in {i, span - i}]
        for _ in "xz"
    )
    return pauli(n, *shuffled(rng, n, shifts(n, 1, x), shifts(n, 1, z)))


def light_paulis(rng):
    n, kept = rng.randint(3, 14), []
    for _ in range(40 * n):
        qubits = rng.sample(range(n), min(n, rng.choice([1, 2, 3, *[4] * 12, 5, 6])))
        letters = [rng.randint(1, 3) for _ in qubits]
        x, z = (gf2.from_support(q for q, t in zip(qubits, letters) if t & bit) for bit in (1, 2))
        if len(kept) < n - 1 and all(gf2.dot(x, b) == gf2.dot(z, a) for a, b in kept):
            kept.append((x, z))
    return pauli(n, *zip(*kept))


def pauli(n, xs, zs):
    rows = gf2.independent(x | z << n for x, z in zip(xs, zs))
    code = present([Pauli(row & gf2.ones(n), row >> n) for row in rows], n)
    return PauliProblem.of(code) if code.tower.logicals else None


def problems(family, count):
    rng = random.Random(family.__name__)
    while count:
        problem = family(rng)
        if problem and problem.size <= MOST_ROWS and problem.length <= 64:
            count -= 1
            yield problem, *brute_force(problem)


def check(method, problem, distance, lightest):
    """The method must prove no more than the distance, meet a lightest logical, and count them."""
    lower, word = 1, 0
    while word not in lightest:
        assert lower <= distance
        steps = method.steps(range(lower, problem.length + 1), problem.length + 1)
        outcome = next(steps).run(math.inf)
        lower, word = max(lower, outcome.lower), outcome.word
    if step := method.count(distance):
        assert step.run(math.inf).logicals == len(lightest)
        assert sorted(method.words(distance, math.inf)) == sorted(lightest)


FAMILIES = [bicycle, quasi_cyclic, scattered, dense, graph, twisted, light_paulis]


@pytest.fixture(params=[12, pytest.param(150, marks=pytest.mark.slow)])
def count(request):
    return request.param


@pytest.mark.parametrize("family", FAMILIES)
def test_every_method_with_and_without_the_group(family, count):
    symmetric = 0
    for problem, distance, lightest in problems(family, count):
        for looked in (False, True):
            if looked and not structure.look(problem, 0.001):
                continue
            symmetric += bool(problem.group)
            kinds = [BrouwerZimmermann, *[OneInformationSet] * bool(problem.group)]
            kinds += [Clusters, MeetInTheMiddle] * (math.comb(problem.length, distance) < 3e8)
            for kind in kinds:
                check(kind(problem), problem, distance, lightest)
    assert symmetric >= count / 2 or family not in (bicycle, quasi_cyclic, twisted)


@pytest.mark.parametrize("family", [bicycle, scattered, twisted])
def test_parts_of_the_cluster_tree_add_up(family, count, monkeypatch):
    monkeypatch.setattr(clusters, "part_count", lambda seconds: 5)
    monkeypatch.setattr(clusters, "NODES_A_PART", 1e-3 if family is twisted else 1)
    monkeypatch.setattr(clusters, "TOP_SHARE", 1e6)
    for problem, distance, lightest in problems(family, count):
        structure.look(problem, 0.001)
        check(Clusters(problem), problem, distance, lightest)


@pytest.mark.parametrize("rooted", [False, True])
def test_skipped_buckets_hide_no_logical(rooted, count, monkeypatch):
    """Each code has one lightest logical, or one orbit of them, and a round has many buckets."""
    monkeypatch.setattr(collisions, "FEWEST_A_BUCKET", 8)
    monkeypatch.setattr(collisions, "PREFIX_SECONDS", 0)
    rng, skipped = random.Random(0), 0
    for weight in [3, 4, 5, 6, 7, 8, 9, 10] * (count // 6):
        n = 29 if rooted else rng.randint(weight + 2, 20)
        rows = [gf2.from_support(rng.sample(range(n), weight))]
        if rooted:  # two blocks, with the shifts of one word
            terms = rng.sample(range(26), weight)
            n, rows = (
                26,
                shifts(13, 1, *([(t % 13, 0) for t in terms if t // 13 == b] for b in (0, 1))),
            )
        tower = Tower.from_checks(n, gf2.kernel(rows, n), [])
        problem = BinaryProblem.of(tower, "Z")
        if rooted:
            structure.look(problem, 0.001)
        method, (distance, lightest) = MeetInTheMiddle(problem), brute_force(problem)
        check(method, problem, distance, lightest)
        design = method._design(max(distance, 2), FIND_ONE)
        skipped += design.buckets < 2**design.bits and (design.roots != [-1]) == rooted
    assert skipped >= 3


def longest_without_zero_sum(half, bits):
    """Return the most words of so many bits, no ``half`` of which sum to zero."""
    lists = [(0,)]  # a half is even, so a translate of any list begins with 0
    for length in itertools.count(1):
        longer = []
        for words in lists:
            parts = itertools.combinations(words, half - 1)
            sums = {functools.reduce(int.__xor__, part) for part in parts}
            longer += [(*words, word) for word in range(words[-1], 2**bits) if word not in sums]
        if not (lists := longer):
            return length


@pytest.mark.parametrize(("sizes", "bits"), IDLE_BITS.items())
def test_some_half_sums_to_zero(sizes, bits):
    assert sum(sizes) - 2 <= longest_without_zero_sum(sizes[0], bits) < sum(sizes)


def test_cycles(count):
    distances = set()
    for problem, distance, lightest in problems(graph, 10 * count):
        check(Cycles(problem), problem, distance, lightest)
        distances.add(distance)
    assert distances >= {1, 2, 3, 4, 5, 6}


def test_the_bch_bound_is_a_bound(count):
    rng, met = random.Random(0), 0
    for _ in range(5 * count):
        n = rng.choice([7, 15, 17, 21, 23, 31, 33, 35, 45, 63])
        kept = [orbit[0] for orbit in cyclic.cosets(n) if rng.random() < 0.4]
        rows = cyclic.check_rows(n, kept)
        if not 0 < len(rows) <= 16:
            continue
        if (kind := rng.randrange(4)) > 1:  # a parity bit, at either end
            rows = [
                r << 1 | r.bit_count() & 1 if kind == 2 else r | (r.bit_count() & 1) << n
                for r in rows
            ]
            n += 1
        if kind == 1:  # not cyclic any more
            rows[0] ^= rng.getrandbits(n)
        problem = BinaryProblem.of(Tower.from_checks(n, gf2.kernel(rows, n), []), "Z")
        steps = DesignedDistance(problem).steps(range(1, n + 1), n + 1)
        bound, distance = (
            max((step.run(math.inf).lower for step in steps), default=1),
            brute_force(problem)[0],
        )
        assert bound <= distance
        met += bound == distance > 2
    assert met >= count / 2


@pytest.mark.parametrize("family", FAMILIES)
def test_the_walk_meets_a_lightest_logical(family, count):
    for problem, distance, lightest in problems(family, count // 2):
        assert Walk(problem).run(0.0019, distance, problem.length + 1, math.inf) in lightest
