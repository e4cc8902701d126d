"""What a target's own algebra offers: parts that split off, and codes over a field.

The *centroid* of a tensor T is the algebra of the matrices M with T(Mx, y, ...) = T(x, My, ...).
Its idempotents split the target into parts on separate qubits, whatever basis hides them. If it is
a field, the target is linear over that field, as the product in GF(8) is, and an outer code of
polynomials over the field multiplies the distance.

A matrix is a tuple that lists the image of each unit column, as ``ColumnCode.mapped`` takes it.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterable, Sequence

from sage_divcodes.algebra import gf2
from sage_divcodes.optimize.tensors import ColumnCode, Tensor, cancelled

Matrix = tuple[int, ...]
MOST_FIELD_DEGREE = 8
MOST_POINT_SETS = 20_000  # that are tried for the cube roots of an outer code
PRODUCT_ATTEMPTS = 100  # at a short list of products for multiplying in a field


def _identity(k: int) -> Matrix:
    return tuple(1 << i for i in range(k))


def _times(left: Matrix, right: Matrix) -> Matrix:
    return tuple(gf2.combine(left, image) for image in right)


def _packed(matrix: Matrix) -> int:
    return sum(image << len(matrix) * i for i, image in enumerate(matrix))


def _unpacked(word: int, k: int) -> Matrix:
    return tuple(word >> k * i & gf2.ones(k) for i in range(k))


def centroid(tensor: Tensor) -> list[Matrix]:
    """Return a basis of the centroid, for a tensor of level 3 or more with no idle row."""
    k, contractions = tensor.k, tensor.contractions()
    equations = set()
    for rest in itertools.combinations_with_replacement(range(k), tensor.level - 2):
        held = sum(1 << row for row in set(rest))
        slices = [contractions.get(held | 1 << row, 0) for row in range(k)]
        for a, b in itertools.combinations(range(k), 2):
            equations.add(slices[b] << k * a ^ slices[a] << k * b)
    solutions = gf2.kernel(sorted(equations), k * k)
    return [tuple(gf2.transpose(_unpacked(word, k), k)) for word in solutions]


def projections(algebra: Sequence[Matrix]) -> list[Matrix]:
    """Return the least idempotents of a commutative algebra; they sum to the identity."""
    k, words = len(algebra[0]), [_packed(matrix) for matrix in algebra]
    # Squaring is linear here, so the idempotents are the kernel of M -> M^2 + M.
    defects = [_packed(_times(matrix, matrix)) ^ word for matrix, word in zip(algebra, words)]
    atoms = [_identity(k)]
    for selection in gf2.kernel(gf2.transpose(defects, k * k), len(algebra)):
        idempotent = _unpacked(gf2.combine(words, selection), k)
        inside = [_packed(_times(atom, idempotent)) for atom in atoms]
        outside = [_packed(atom) ^ part for atom, part in zip(atoms, inside)]
        atoms = [_unpacked(word, k) for word in (*inside, *outside) if word]
    return atoms


class MatrixField:
    """A finite field of matrices. An element is an integer, whose bits select from ``basis``."""

    def __init__(self, basis: Sequence[Matrix]) -> None:
        self.degree, self.k = len(basis), len(basis[0])
        self._matrices = [_unpacked(word, self.k) for word in gf2.span([*map(_packed, basis)])]
        self._named = {matrix: element for element, matrix in enumerate(self._matrices)}
        self.one = self._named[_identity(self.k)]
        self.times = functools.cache(self._product)

    @classmethod
    def within(cls, algebra: Sequence[Matrix]) -> MatrixField | None:
        """Return the largest field in a commutative algebra that does not split, unless GF(2)."""
        k = len(algebra[0])
        for _ in range(k.bit_length()):  # squaring this often removes the nilpotent parts
            algebra = [_times(matrix, matrix) for matrix in algebra]
        basis = [_unpacked(word, k) for word in gf2.independent(map(_packed, algebra))]
        return cls(basis) if 1 < len(basis) <= MOST_FIELD_DEGREE else None

    @classmethod
    def on_copies(cls, degree: int, copies: int) -> MatrixField:
        """Return GF(2^degree), acting on each of several blocks of that many bits."""
        powers = field_powers(degree)
        return cls(
            [
                tuple(powers[i + j] << degree * c for c in range(copies) for j in range(degree))
                for i in range(degree)
            ]
        )

    @property
    def elements(self) -> range:
        """All the elements, zero first."""
        return range(1 << self.degree)

    def matrix(self, element: int) -> Matrix:
        """Return the matrix of an element."""
        return self._matrices[element]

    def _product(self, a: int, b: int) -> int:
        return self._named[_times(self._matrices[a], self._matrices[b])]

    def product(self, factors: Iterable[int]) -> int:
        """Return the product of some elements."""
        return functools.reduce(self.times, factors, self.one)


@functools.cache
def field_powers(degree: int) -> list[int]:
    """Return the powers of a generator of GF(2^degree), as words, for its first modulus."""
    size = 1 << degree
    for modulus in range(size + 1, 2 * size, 2):
        powers = [1]
        while (following := min(powers[-1] << 1, powers[-1] << 1 ^ modulus)) != 1:
            powers.append(following)
        if len(powers) == size - 1:
            break
    return powers


def with_outer_code(
    block: ColumnCode, field: MatrixField, outer: Iterable[Sequence[int]]
) -> ColumnCode:
    """Return a copy of the block for each column of a code over the field.

    The first symbol of a column multiplies the logical qubits, and the others multiply checks.
    """
    k, columns = block.k, list(outer)
    width = k * len(columns[0])
    code = ColumnCode(width, ())
    for symbols in columns:
        matrices = [field.matrix(symbol) for symbol in symbols]
        images = [sum(m[i] << k * j for j, m in enumerate(matrices)) for i in range(k)]
        code = code.beside(block.mapped(images, width))
    return ColumnCode(k, code.columns).tidied()


def polynomial_outer_code(field: MatrixField, degree: int) -> list[list[int]] | None:
    """Return an outer code of Z distance e + 1 that keeps a cubic tensor, for the degree e.

    Take 3e + 1 points, 0 among them, and infinity. Let w_t be the product of the differences of t
    from the other finite points, and 1 at infinity. Then the sum of f(t) / w_t vanishes for every f
    of degree 3e. So give the point t the value of a polynomial of degree e, times a cube root of
    w_0 / w_t, and leave out 0. Return ``None`` if no choice of points has those roots.
    """
    nonzero = field.elements[1:]
    roots = {field.product([element] * 3): element for element in nonzero}
    inverses = {a: field.product([a] * (len(nonzero) - 1)) for a in nonzero}
    for points in itertools.islice(itertools.combinations(nonzero, 3 * degree), MOST_POINT_SETS):
        at_zero = field.product(points)
        if at_zero not in roots:
            continue
        outer = [[0] * degree + [roots[at_zero]]]
        for t in points:
            weight = field.product([t, *(t ^ other for other in points if other != t)])
            if not (scale := roots.get(field.times(at_zero, inverses[weight]))):
                break
            outer.append([field.product([scale, *[t] * power]) for power in range(degree + 1)])
        else:
            return outer
    return None


def hyperoval_code(level: int, count: int) -> ColumnCode:
    """Return a code of distance 6 for ``count`` disjoint CCZ gates, or CCCZ at level 4.

    A gate is the determinant on GF(2^level), which multiplication keeps. For each t, a block of
    distance 2 receives x t^2 + s t + u, and one more receives s; here x is logical, and s and u are
    checks. For one CCZ this is the [[72,3,6]] of Gong, Pattison, Rall and Wills (arXiv:2608.09727).
    """
    k, field = level * count, MatrixField.on_copies(level, count)
    # A cube for each gate, which starts where the last ends, so that two corners cancel.
    starts = [gf2.ones(level * gate) for gate in range(count)]
    corners = [s ^ c << s.bit_length() for s in starts for c in range(1 << level)]
    block = ColumnCode(k, tuple(corner | 1 << k for corner in corners)).tidied()
    conic = [[field.times(t, t), t, field.one] for t in field.elements]
    return with_outer_code(block, field, [*conic, [0, field.one, 0]])


def product_circuits(
    tensor: Tensor, field: MatrixField, count: int, rng: random.Random
) -> list[ColumnCode]:
    """Return circuits of few CCZ gates, if the tensor is the product of three field elements.

    Split the qubits into x, y and z, each a line over the field. Then seek few linear forms l such
    that the products l(x) l(y) span the bits of xy, as Karatsuba's three do in GF(4).
    """
    k, degree = tensor.k, field.degree
    if k != 3 * degree or any(rows.bit_count() < 3 for rows in tensor.odd_sets):
        return []
    lines: list[list[int]] = []
    for _ in range(3):
        unit = gf2.independent(_identity(k), itertools.chain(*lines))[0]
        lines.append([gf2.combine(field.matrix(1 << i), unit) for i in range(degree)])
    xs, ys, zs = map(gf2.span, lines)
    triples = map(gf2.from_support, itertools.combinations(range(k), 3))
    sets = {rows: place for place, rows in enumerate(triples)}

    def cube(element: int, z: int) -> list[int]:
        return gf2.span([xs[element], ys[element], z])

    def as_word(odd_sets: Iterable[int]) -> int:
        return gf2.from_support(sets[rows] for rows in odd_sets)

    wanted = as_word(tensor.odd_sets)
    gates = {
        element: [
            as_word(ColumnCode(k, tuple(cube(element, z))).tensor(3).odd_sets) for z in lines[2]
        ]
        for element in field.elements[1:]
    }
    circuits = []
    for _ in range(PRODUCT_ATTEMPTS):
        order = rng.sample(sorted(gates), len(gates))
        chosen = gf2.express([word for e in order for word in gates[e]], wanted, len(sets))
        if chosen is None:
            return []
        thirds = (zs[chosen >> degree * i & gf2.ones(degree)] for i in range(len(order)))
        circuits.append(cancelled(c for e, z in zip(order, thirds) if z for c in cube(e, z)))
    shortest = sorted(dict.fromkeys(tuple(sorted(columns)) for columns in circuits), key=len)
    return [ColumnCode(k, columns) for columns in shortest[:count]]
