"""The families that the distance benchmark times, as check matrices."""

from __future__ import annotations

import gzip
import json
from collections.abc import Callable, Iterable
from functools import partial, reduce

import numpy as np

from benchmarks.measure import SHARED, arrays, generators

Checks = tuple[np.ndarray, np.ndarray]


def _shift(size: int, power: int = 1) -> np.ndarray:
    return np.roll(np.eye(size, dtype=np.uint8), power, axis=1)


def _checks(code: object) -> Checks:
    from sage_divcodes.algebra import gf2
    from sage_divcodes.codes.base import tower_of

    tower = tower_of(code)  # type: ignore[arg-type]
    return gf2.to_array(tower.stabilizers, tower.length), gf2.to_array(tower.checks, tower.length)


def toric(size: int, dimension: int = 2) -> Checks:
    """Qubits on the edges of a periodic lattice, X checks on vertices, and Z checks on faces."""
    axes, eye = range(dimension), _shift(size, 0)
    steps = [reduce(np.kron, [eye ^ _shift(size) if j == i else eye for j in axes]) for i in axes]
    faces = [
        [steps[i + j - axis].T if axis in (i, j) else 0 * steps[0] for axis in axes]
        for j in axes
        for i in range(j)
    ]
    return np.hstack(steps), np.block(faces)


def bicycle(ell: int, m: int, a: str, b: str) -> Checks:
    """A bivariate bicycle code; a term such as ``x3`` is a power of a shift."""

    def matrix(terms: str) -> np.ndarray:
        powers = [(int(t[1:]), 0) if t[0] == "x" else (0, int(t[1:])) for t in terms.split()]
        return reduce(np.bitwise_xor, [np.kron(_shift(ell, i), _shift(m, j)) for i, j in powers])

    return np.hstack([matrix(a), matrix(b)]), np.hstack([matrix(b).T, matrix(a).T])


def lifted_product(size: int, exponents: list[list[int]]) -> Checks:
    """The lifted product with itself of a matrix of circulants."""
    a = np.array([[_shift(size, e) for e in row] for row in exponents])
    star, (m, n) = a.transpose(1, 0, 3, 2), a.shape[:2]

    def block(pattern: str, rows: np.ndarray, copies: int) -> np.ndarray:
        whole = np.einsum(pattern, rows, np.eye(copies, dtype=np.uint8))
        return whole.reshape(len(rows) * copies * size, -1)

    left, right = "ijab,kl->ikajlb", "ijab,kl->kialjb"
    return (
        np.hstack([block(left, a, n), block(right, star, m)]),
        np.hstack([block(right, a, n), block(left, star, m)]),
    )


def bch(length: int, designed: int) -> Checks:
    """The BCH code's checks, as both the X and the Z checks."""
    from sage_divcodes.algebra import gf2
    from sage_divcodes.classical.cyclic import check_rows

    rows = gf2.to_array(check_rows(length, range(1, designed)), length)
    return rows, rows


def named(name: str, *arguments: int) -> Checks:
    """A code of ``qcodes``."""
    from sage_divcodes import qcodes

    built = getattr(qcodes, name)(*arguments)
    return _checks(getattr(built, "code", built))


def record(length: int) -> Checks | None:
    """A code with a T gate from the shared records, if they are there."""
    if not (path := SHARED / "reference" / "records.json.gz").exists():
        return None
    entry = next(e for e in json.loads(gzip.decompress(path.read_bytes())) if e["n"] == length)
    return arrays((entry["x_stabilizers"], entry["x_logicals"]))[:2]


def reference(name: str) -> Checks | None:
    """One of the shared reference codes, if they are there."""
    rows = generators(name)
    return arrays(rows)[:2] if rows else None


def circulant(size: int, shifts: Iterable[int]) -> np.ndarray:
    """The sum of some powers of a cyclic shift."""
    return reduce(np.bitwise_xor, [_shift(size, power) for power in shifts])


def generalised_bicycle(size: int, left: list[int], right: list[int]) -> Checks:
    """The two-block code of two circulants."""
    a, b = circulant(size, left), circulant(size, right)
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def random_css(length: int, dimension: int, seed: int) -> Checks:
    """A random CSS code with as many X checks as Z checks, to within one."""
    random, free = np.random.default_rng(seed), np.eye(length, dtype=np.uint8)
    x_count = (length - dimension) // 2
    x_rows, z_rows = free[:x_count].copy(), free[x_count : length - dimension].copy()
    for control in [*range(length)] * 3:  # CX gates onto random qubits
        targets = random.integers(2, size=length, dtype=np.uint8)
        targets[control] = 0
        x_rows ^= np.outer(x_rows[:, control], targets)
        z_rows[:, control] ^= z_rows @ targets % 2
    return x_rows, z_rows


def random_stabilizer(length: int, dimension: int, seed: int) -> np.ndarray:
    """A random stabilizer code, as rows (x | z): a subgroup of a random graph state."""
    random = np.random.default_rng(seed)
    edges = np.triu(random.integers(2, size=(length, length), dtype=np.uint8), 1)
    state = np.hstack([_shift(length, 0), edges ^ edges.T])
    mixing = random.integers(2, size=(length - dimension, dimension), dtype=np.uint8)
    return state[dimension:] ^ mixing @ state[:dimension] % 2


def quaternary_residue(prime: int) -> np.ndarray:
    """The quadratic-residue code over GF(4), for a prime that is 5 mod 8, as rows (x | z)."""
    squares = {pow(i, 2, prime) for i in range(1, prime)}
    return np.hstack([circulant(prime, squares), circulant(prime, set(range(1, prime)) - squares)])


def twisted_xzzx(half: int) -> np.ndarray:
    """The twisted XZZX toric code of distance 2 ``half`` + 1, as rows (x | z)."""
    length, step = half**2 + (half + 1) ** 2, 2 * half + 1
    return np.hstack([circulant(length, [0, step + 1]), circulant(length, [1, step])])


def random_product(bits: int, seed: int = 0) -> Checks:
    """The hypergraph product with itself of a random code with three ones in each column."""
    random, count = np.random.default_rng(seed), 3 * bits // 4
    rows = np.zeros((count, bits), dtype=np.uint8)
    for bit in range(bits):  # the three emptiest checks, ties at random
        rows[np.argsort(rows.sum(axis=1) + random.random(count))[:3], bit] = 1
    on_bits, on_checks = _shift(bits, 0), _shift(count, 0)
    return (
        np.hstack([np.kron(rows, on_bits), np.kron(on_checks, rows.T)]),
        np.hstack([np.kron(on_bits, rows), np.kron(rows.T, on_checks)]),
    )


def deformed(checks: Checks, seed: int = 0) -> np.ndarray:
    """A CSS code after a random Clifford gate on each qubit, as rows (x | z)."""
    (hx, hz), random = checks, np.random.default_rng(seed)
    x, z = np.vstack([hx, 0 * hz]), np.vstack([0 * hx, hz])
    readings, qubits = np.stack([x, z, x ^ z], axis=1), np.arange(x.shape[1])
    first, second, _ = random.permuted(np.tile([0, 1, 2], (len(qubits), 1)), axis=1).T
    return np.hstack([readings[:, first, qubits], readings[:, second, qubits]])


def shuffled(checks: Checks, seed: int = 0) -> Checks:
    """The same code, with its qubits and its checks in a random order."""
    random = np.random.default_rng(seed)
    order = random.permutation(checks[0].shape[1])
    hx, hz = (np.ascontiguousarray(random.permutation(h)[:, order]) for h in checks)
    return hx, hz


LIFTED = [[0, 0, 0, 0, 0], [0, 4, 5, 7, 17], [0, 14, 18, 12, 11]]
CODES: dict[str, Callable[[], Checks | None]] = {
    "toric-20": partial(toric, 20),
    "toric-3d": partial(toric, 12, 3),
    "bicycle-72": partial(bicycle, 6, 6, "x3 y1 y2", "y3 x1 x2"),
    "colour-9": partial(named, "ColorCode", 9),
    "residue-47": partial(named, "QuadraticResidueCode", 47),
    "bicycle-144": partial(bicycle, 12, 6, "x3 y1 y2", "y3 x1 x2"),
    "bicycle-288": partial(bicycle, 12, 12, "x3 y2 y7", "y3 x1 x2"),
    "bicycle-360": partial(bicycle, 30, 6, "x9 y1 y2", "y3 x25 x26"),
    "bicycle-756": partial(bicycle, 21, 18, "x3 y10 y17", "y5 x3 x19"),
    "lifted-714": partial(lifted_product, 21, LIFTED),
    "colour-21": partial(named, "ColorCode", 21),
    "bch-11": partial(bch, 127, 11),
    "bch-15": partial(bch, 127, 15),
    "residue-103": partial(named, "QuadraticResidueCode", 103),
    "doubled-283": partial(named, "doubling_chain", 11),
    "record-304": partial(record, 304),
    "record-510": partial(record, 510),
    "punctured-rm": partial(reference, "punctured-rm-2-7"),
    "cyclic-223": partial(reference, "cyclic-223"),
}
# These keep the order of their qubits.
CYCLIC = {"bch-11", "bch-15", "residue-47", "residue-103", "cyclic-223"}
