# cython: boundscheck=False, wraparound=False
"""Codes of at most 64 qubits, whose words are machine words.

People who search for codes build thousands of these, and the general routines would spend most of
the time in Python. Each function gives exactly what its general counterpart does.
"""

from libc.stdint cimport uint64_t as u64

cdef extern from *:
    int lowest "__builtin_ctzll"(u64)
    int popcount "__builtin_popcountll"(u64)

cdef enum:
    WIDTH = 64
    MOST_BITS = 4

cdef struct Echelon:
    u64 pivots
    u64 rows[WIDTH]  # by pivot, which is the lowest bit of its row


cdef bint grew(Echelon *basis, u64 word) noexcept:
    """Add a word, and return whether it was outside the span."""
    while word & basis.pivots:
        word ^= basis.rows[lowest(word & basis.pivots)]
    if word:
        basis.rows[lowest(word)] = word
        basis.pivots |= 1ULL << lowest(word)
    return word != 0


cdef u64 orthogonal_word(Echelon *basis, int free) noexcept:
    """Return the word of the dual whose only position outside the pivots is ``free``."""
    cdef u64 word = 1ULL << free
    cdef int pivot
    for pivot in range(free - 1, -1, -1):
        if basis.pivots >> pivot & 1 and popcount(basis.rows[pivot] & word) & 1:
            word |= 1ULL << pivot
    return word


def split_checks(int length, x_rows, z_rows):
    """Return the independent X checks, the independent Z checks, and the X-logicals."""
    if not 0 < length <= WIDTH:
        raise ValueError(f"a short code has 1 to {WIDTH} qubits, not {length}")
    cdef Echelon x_span, z_span
    cdef u64 word, ones = ~0ULL >> (WIDTH - length)
    cdef int free
    cdef bint even = True
    x_span.pivots = z_span.pivots = 0
    stabilizers, checks, logicals = [], [], []
    for row in x_rows:
        if grew(&x_span, row):
            stabilizers.append(row)
    for row in z_rows:
        if grew(&z_span, row):
            checks.append(row)
            even = even and not popcount(row) & 1
    if even and grew(&x_span, ones):
        logicals.append(ones)
    for free in range(length):
        if not z_span.pivots >> free & 1:
            word = orthogonal_word(&z_span, free)
            if grew(&x_span, word):
                logicals.append(word)
    return stabilizers, checks, logicals


cdef struct Phases:
    int bits, count, stabilizers
    u64 planes[MOST_BITS]  # plane i has bit i of each qubit's angle, with its sign
    u64 rows[WIDTH]


cdef bint expand(Phases *gate, u64 product, int first, int end, int degree, tuple subset,
                 dict terms) except -1:
    """Go through a product times each row from ``first`` to ``end``, and later rows after that.

    Without ``terms``, return whether every coefficient is zero. Otherwise collect them there.
    """
    cdef int row, bit, coefficient
    cdef u64 word
    cdef tuple longer = None
    for row in range(first, end):
        word = product & gate.rows[row]
        if not word:
            continue
        coefficient = 0
        for bit in range(gate.bits):
            coefficient += popcount(word & gate.planes[bit]) << (bit + degree - 1)
        coefficient = (coefficient if degree & 1 else -coefficient) & ((1 << gate.bits) - 1)
        if terms is not None:
            longer = subset + (row - gate.stabilizers,)
            if coefficient:
                terms[longer] = coefficient
        elif coefficient:
            return False
        if degree < gate.bits:
            if not expand(gate, word, row + 1, gate.count, degree + 1, longer, terms):
                return False
    return True


def logical_terms(rows, int stabilizers, u64 shift, angles, int bits, bint wanted):
    """Return the logical gate of one-qubit phases in units of 1/2^bits, or ``None`` if none.

    ``angles`` has pairs ((qubit,), angle). Unless ``wanted``, the terms are left out.
    """
    if not (0 < bits <= MOST_BITS and 0 <= stabilizers <= len(rows) <= WIDTH):
        raise ValueError(f"a short gate has at most {MOST_BITS} bits, on at most {WIDTH} rows")
    cdef Phases gate
    cdef int index, qubit, angle
    gate.bits, gate.count, gate.stabilizers = bits, len(rows), stabilizers
    for index in range(gate.count):
        gate.rows[index] = rows[index]
    for index in range(bits):
        gate.planes[index] = 0
    for (qubit,), angle in angles:
        if shift >> qubit & 1:
            angle = -angle
        for index in range(bits):
            gate.planes[index] |= <u64>(angle >> index & 1) << qubit
    if not expand(&gate, ~0ULL, 0, stabilizers, 1, None, None):
        return None
    terms = {}
    if wanted:
        expand(&gate, ~0ULL, stabilizers, gate.count, 1, (), terms)
    return terms


cdef list distinct_extensions(list products, u64 *rows, int count):
    """Multiply each product by each later row. Of equal products, keep the one that ends first."""
    cdef dict kept = {}
    cdef tuple subset, rival
    cdef u64 product, word
    cdef int row
    for subset, product in products:
        for row in range(<int>subset[len(subset) - 1] + 1, count):
            word = product & rows[row]
            if not word:
                continue
            key = word
            if key in kept:
                rival = kept[key][0]
                if rival[len(rival) - 1] <= row:
                    continue
            kept[key] = subset + (row,), key
    return list(kept.values())


cdef list independent_extensions(list products, u64 *rows, int count, Echelon *basis):
    """Multiply each product by each later row, and keep those that enlarge the span."""
    cdef list kept = []
    cdef tuple subset
    cdef u64 product
    cdef int row
    for subset, product in products:
        for row in range(<int>subset[len(subset) - 1] + 1, count):
            if grew(basis, product & rows[row]):
                kept.append((subset + (row,), product & rows[row]))
    return kept


def equations(rows, kinds, int level):
    """For each range of first rows, list enough products for a gate system, highest degree first."""
    if not (0 < level <= MOST_BITS and len(rows) <= WIDTH):
        raise ValueError(f"a short system has at most {MOST_BITS} levels and {WIDTH} rows")
    cdef u64 words[WIDTH]
    cdef int index, count = len(rows)
    cdef Echelon basis
    cdef list degree, listed, found = []
    basis.pivots = 0
    for index in range(count):
        words[index] = rows[index]
    for firsts in kinds:
        listed = degree = [((first,), rows[first]) for first in firsts if rows[first]]
        for _ in range(level - 2):
            degree = distinct_extensions(degree, words, count)
            listed = degree + listed
        if level > 1:
            listed = independent_extensions(degree, words, count, &basis) + listed
        found.append(listed)
    return found
