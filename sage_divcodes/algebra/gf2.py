"""Linear algebra over GF(2). A word is a Python integer whose bit i is coordinate i."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from sage_divcodes._kernels import dense, modular, sparse
from sage_divcodes.algebra.sparse import Elimination, Sparse
from sage_divcodes.runtime.tasks import run_one

# From this many rows, elimination is worth packing them for the kernel.
MANY_ROWS = 24
FEW_PAIRS = 256  # of rows, up to which trying each pair is quicker than a transposition
ROW_REDUCTION_SECONDS = 1e-10  # for each pair of rows, and each 64-bit word of a row


def ones(length: int) -> int:
    """Return the all-ones word."""
    return (1 << length) - 1


def dot(a: int, b: int) -> int:
    """Return the inner product mod 2."""
    return (a & b).bit_count() & 1


def lowest(word: int) -> int:
    """Return the position of the lowest set bit."""
    return (word & -word).bit_length() - 1


def support(word: int) -> list[int]:
    """Return the positions of the set bits, in order."""
    return sparse.support(word)


def weights(rows: Sequence[int]) -> list[int]:
    """Return the weight of each row, skipping quickly over long runs of zeros."""
    return sparse.weights(rows)


def supports(rows: Sequence[int], length: int) -> tuple[np.ndarray, np.ndarray]:
    """Return ``starts`` and ``positions``; row i is ``positions[starts[i] : starts[i + 1]]``."""
    matrix = Sparse.of(rows, length)
    return matrix.starts, matrix.positions


def from_support(positions: Iterable[int]) -> int:
    """Return the sum of the unit words at ``positions``."""
    word = 0
    for position in positions:
        word ^= 1 << position
    return word


def combine(rows: Sequence[int], selection: int) -> int:
    """Return the sum of the rows whose bit is set in ``selection``."""
    word = 0
    for index in support(selection):
        word ^= rows[index]
    return word


def syndrome(rows: Iterable[int], word: int) -> int:
    """Return the word whose bit i is the inner product of row i and ``word``."""
    return from_support(index for index, row in enumerate(rows) if dot(row, word))


def eliminate(rows: Iterable[int], pivot: int, mask: int) -> list[int]:
    """Add ``pivot`` to each row that meets ``mask`` oddly.

    If the pivot meets the mask oddly too, every row of the result meets it evenly.
    """
    if mask.bit_count() == 1:
        return [row ^ pivot if row & mask else row for row in rows]
    return [row ^ pivot if dot(row, mask) else row for row in rows]


def kernel_of_character(rows: Sequence[int], character: int) -> tuple[list[int], int]:
    """Return a basis of the words on which a character is 0, and a word on which it is 1.

    Bit i of the nonzero ``character`` is its value on row i.
    """
    first = lowest(character)
    odd = rows[first]
    even = [row ^ odd if character >> index & 1 else row for index, row in enumerate(rows)]
    del even[first]
    return even, odd


def span(rows: Sequence[int], shift: int = 0) -> list[int]:
    """List every word of a small coset; entry s is ``shift + combine(rows, s)``."""
    words = [shift]
    for row in rows:
        words += [word ^ row for word in words]
    return words


def bit_string(word: int, length: int) -> str:
    """Return the word as text, coordinate 0 first."""
    return format(word, f"0{length}b")[::-1] if length else ""


def word_count(length: int) -> int:
    """Return how many 64-bit words hold ``length`` bits, at least one."""
    return max(1, (length + 63) // 64)


def pack(rows: Sequence[int], length: int) -> np.ndarray:
    """Return the rows as a matrix of 64-bit words, as the kernels take them."""
    words = word_count(length)
    if words == 1:
        return np.array(rows, dtype="<u8").reshape(len(rows), 1)
    data = bytearray().join([row.to_bytes(8 * words, "little") for row in rows])
    return np.frombuffer(data, dtype="<u8").reshape(len(rows), words)


def to_array(rows: Sequence[int], length: int) -> np.ndarray:
    """Return the rows as a 0/1 matrix of bytes."""
    return np.unpackbits(pack(rows, length).view(np.uint8), axis=1, count=length, bitorder="little")


def from_array(array: np.ndarray) -> list[int]:
    """Return the rows of a 0/1 matrix."""
    packed = np.packbits(np.ascontiguousarray(array), axis=1, bitorder="little")
    data, width = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[i * width : (i + 1) * width], "little") for i in range(len(packed))]


def unpack(packed: Iterable[np.ndarray]) -> list[int]:
    """Return the word of each packed row, whose lowest bit comes first."""
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Multiply 0/1 matrices mod 2. Either may be a stack of matrices, as for ``@``."""
    a, b = np.ascontiguousarray(left, np.uint8), np.ascontiguousarray(right, np.uint8)
    found = dense.products(a if a.ndim == 3 else a[None], b if b.ndim == 3 else b[None])
    return found if 3 in (a.ndim, b.ndim) else found[0]


def overlaps(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Count the ones that each row of a 0/1 matrix shares with each row of another."""
    return dense.overlaps(*(np.ascontiguousarray(side, np.uint8) for side in (left, right)))


def transpose(rows: Sequence[int], length: int) -> list[int]:
    """Return the ``length`` columns; bit i of a column comes from row i."""
    if not len(rows):
        return [0] * length
    if matrix := Sparse.if_sparse(rows, length):
        return matrix.transpose().words()
    return unpack(sparse.transpose(pack(rows, length))[:length])


def select_columns(rows: Sequence[int], length: int, columns: Sequence[int]) -> list[int]:
    """Return the rows on the given coordinates, in the given order."""
    return from_array(to_array(rows, length)[:, list(columns)])


def _reduce_rows(rows: Sequence[int], width: int | None) -> tuple[list[int], np.ndarray]:
    length = max(map(int.bit_length, rows))
    packed = pack(rows, length)
    return run_one(
        lambda stop: modular.reduce_rows(packed, length if width is None else width, stop),
        label="elimination",
        seconds=ROW_REDUCTION_SECONDS * len(rows) * packed.size,
    )


class Basis:
    """A growing subspace in reduced echelon form, each pivot the lowest bit of its row.

    With ``width``, only that many low bits hold pivots and the higher bits ride along as a
    tag, which is how the callers solve linear systems.
    """

    def __init__(self, rows: Iterable[int] = (), width: int | None = None) -> None:
        self.rows: dict[int, int] = {}
        self._pivots = 0
        self._seen = 0
        self._mask = -1 if width is None else ones(width)
        rows = list(rows)
        if len(rows) < MANY_ROWS:
            for row in rows:
                self.add(row)
            return
        for row in unpack(_reduce_rows(rows, width)[1]):
            self.rows[lowest(row)] = row
            self._pivots |= row & -row
            self._seen |= row

    def reduce(self, word: int) -> int:
        """Return the one word of ``word`` + subspace that is zero at the pivots."""
        for pivot in support(word & self._pivots):
            word ^= self.rows[pivot]
        return word

    def add(self, word: int) -> bool:
        """Add a word, and return whether the subspace grew."""
        word = self.reduce(word)
        if not word & self._mask:
            return False
        bit = word & -word
        if self._seen & bit:
            for pivot, row in self.rows.items():
                if row & bit:
                    self.rows[pivot] = row ^ word
        self.rows[bit.bit_length() - 1] = word
        self._pivots |= bit
        self._seen |= word
        return True

    def __contains__(self, word: int) -> bool:
        return not self.reduce(word) & self._mask

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[int]:
        return (self.rows[pivot] for pivot in sorted(self.rows))


def rank(rows: Iterable[int]) -> int:
    """Return the dimension of the span."""
    return len(independent(rows))


def independent(rows: Iterable[int], modulo: Iterable[int] = ()) -> list[int]:
    """Keep, unchanged, each row that is outside the span of ``modulo`` and the earlier rows."""
    rows, modulo = list(rows), list(modulo)
    both = modulo + rows
    if len(both) < MANY_ROWS:
        basis = Basis(modulo)
        return [row for row in rows if basis.add(row)]
    matrix = Sparse.if_sparse(both, max(map(int.bit_length, both)))
    kept = matrix.independent().tolist() if matrix else _reduce_rows(both, None)[0]
    return [both[index] for index in kept if index >= len(modulo)]


def first_dependent(rows: Sequence[int], modulo: Iterable[int] = ()) -> int | None:
    """Return the index of the first row that ``independent`` drops, or ``None``."""
    kept = [*independent(rows, modulo), None]
    return next((index for index, row in enumerate(rows) if row != kept[index]), None)


def kernel(rows: Iterable[int], length: int) -> list[int]:
    """Return a basis of the words orthogonal to every row, one for each non-pivot in order."""
    rows = list(rows)
    if matrix := Sparse.if_sparse(rows, length):
        form = Elimination(matrix)
        return form.kernel(np.flatnonzero(~form.pivots))
    basis = Basis(rows)
    free = [position for position in range(length) if position not in basis.rows]
    if len(basis) > length // 8:
        columns = transpose([basis.rows.get(position, 0) for position in range(length)], length)
        return [columns[position] | 1 << position for position in free]
    pivots = sorted(basis.rows)
    columns = transpose(list(basis), length)
    return [
        from_support(pivots[i] for i in support(columns[position])) | 1 << position
        for position in free
    ]


def homology(checks: Sequence[int], trivial: Sequence[int], length: int) -> list[int]:
    """Return ``independent(kernel(checks), trivial)``, for trivial rows that are in that kernel."""
    matrix = Sparse.if_sparse(checks, length)
    if matrix is None:
        return independent(kernel(checks, length), trivial)
    # A word of the kernel is known by its non-pivots. The word of one of those is passed over
    # just when it is the last non-pivot of some trivial word, so only the rest are built.
    form = Elimination(matrix)
    free = np.flatnonzero(~form.pivots)[::-1]
    passed = Sparse.of(trivial, length).transpose().take(free).independent()
    return form.kernel(np.delete(free, passed)[::-1])


def first_odd_overlap(
    rows: Sequence[int], others: Sequence[int], length: int
) -> tuple[int, int] | None:
    """Return the first (i, j) with ``dot(rows[i], others[j]) == 1``, or ``None``."""
    if (left := Sparse.if_sparse(rows, length)) and (right := Sparse.if_sparse(others, length)):
        return left.first_odd_overlap(right)
    if len(rows) * len(others) <= FEW_PAIRS:
        for index, row in enumerate(rows):
            for place, other in enumerate(others):
                if (row & other).bit_count() & 1:
                    return index, place
        return None
    columns = transpose(others, length)
    clashes = ((index, combine(columns, row)) for index, row in enumerate(rows))
    return next(((index, lowest(clash)) for index, clash in clashes if clash), None)


def tagged(rows: Iterable[int], length: int) -> Basis:
    """Return a basis whose bits from ``length`` up say which of ``rows`` sum to each row."""
    return Basis((row | 1 << (length + index) for index, row in enumerate(rows)), length)


def with_syndromes(rows: Sequence[int], syndromes: Sequence[int], length: int) -> list[int]:
    """Return a word with each ``syndrome``, on the first independent columns of the rows.

    The rows are independent.
    """
    count, tags = len(syndromes), transpose(syndromes, len(rows))
    marked = [row | tag << length if tag else row for row, tag in zip(rows, tags)]
    if matrix := Sparse.if_sparse(marked, length + count):
        words = Elimination(matrix).kernel(np.arange(length, length + count))
        return [word & ones(length) for word in words]
    basis = Basis(marked, length)
    return transpose([basis.rows.get(position, 0) >> length for position in range(length)], count)


def dual_basis(rows: Sequence[int], length: int, first: int = 0) -> list[int]:
    """Return words d with ``dot(rows[i], d[j]) == (i == j)``, for j from ``first`` on."""
    return with_syndromes(rows, [1 << j for j in range(first, len(rows))], length)


def express(rows: Sequence[int], word: int, length: int) -> int | None:
    """Return a selection of ``rows`` that sums to ``word``, or ``None``."""
    rest = tagged(rows, length).reduce(word)
    return None if rest & ones(length) else rest >> length


def solve(rows: Sequence[int], values: int, length: int) -> int | None:
    """Return a word whose ``syndrome`` is ``values``, or ``None``."""
    if not values:
        return 0
    basis = Basis(row | (values >> index & 1) << length for index, row in enumerate(rows))
    if length in basis.rows:
        return None
    return from_support(pivot for pivot, row in basis.rows.items() if row >> length)


def lighten(rows: Sequence[int], using: Sequence[int] = ()) -> list[int]:
    """Greedily lower the weights of a basis, keeping its span modulo ``using``."""
    light = list(rows)
    improved = True
    while improved:
        improved = False
        for index, row in enumerate(light):
            weight = row.bit_count()
            for other in (*using, *light[:index], *light[index + 1 :]):
                if (trial := (row ^ other).bit_count()) < weight:
                    row, weight, improved = row ^ other, trial, True
            light[index] = row
    return light
