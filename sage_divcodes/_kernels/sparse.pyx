# cython: boundscheck=False, wraparound=False
"""Sparse matrices over GF(2). Row i has its ones at ``positions[starts[i] : starts[i + 1]]``."""

from cpython.longintrepr cimport PyLong_SHIFT, digit
from cpython.number cimport PyNumber_Index
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t as u64

import numpy as np

cdef extern from *:
    """
    #if PY_VERSION_HEX >= 0x030C0000
    #define digits_of(word) (((PyLongObject *)(word))->long_value.ob_digit)
    #else
    #define digits_of(word) (((PyLongObject *)(word))->ob_digit)
    #endif
    """
    const digit *digits_of(object word)

cdef extern from "echelon.h" nogil:
    ctypedef struct echelon:
        int length
        int32_t *row_at

    int find_echelon(echelon *, const int64_t *, const int32_t *, int, int, int *)
    void free_echelon(echelon *)
    void back_substitute(const echelon *, u64 *, int, int *)
    void transpose_bits(const u64 *, size_t, size_t, u64 *)
    int __builtin_ctz(unsigned)


cdef Py_ssize_t scan(word, int32_t *positions, Py_ssize_t room) except -1:
    """Write the positions of a word's ones, and count them; stop at one more than ``room``.

    The integer's own digits are read, since ``to_bytes`` takes twenty times as long.
    """
    word = PyNumber_Index(word)
    if word < 0:
        raise ValueError("a word cannot be negative")
    cdef Py_ssize_t size = (<Py_ssize_t>word.bit_length() + PyLong_SHIFT - 1) // PyLong_SHIFT
    cdef Py_ssize_t i = 0, count = 0
    cdef const digit *digits = digits_of(word)
    cdef unsigned rest
    while i < size:
        if i + 4 <= size and not (digits[i] | digits[i + 1] | digits[i + 2] | digits[i + 3]):
            i += 4
            continue
        rest = digits[i]
        while rest:
            if count == room:
                return room + 1
            positions[count] = i * PyLong_SHIFT + __builtin_ctz(rest)
            count += 1
            rest &= rest - 1
        i += 1
    return count


def support(word):
    """Return the positions of a word's ones, in order."""
    cdef int32_t[256] few
    cdef Py_ssize_t i, count = scan(word, few, 256)
    if count <= 256:
        return [few[i] for i in range(count)]
    return supports([word], word.bit_length())[1].tolist()


def weights(rows):
    """Return the weight of each word, which is quicker than ``bit_count`` for long light ones."""
    cdef int32_t[64] few
    cdef Py_ssize_t count
    found = []
    for row in rows:
        count = scan(row, few, 64)
        found.append(count if count <= 64 else row.bit_count())
    return found


def supports(rows, Py_ssize_t most):
    """Return the starts and positions of a list of words, or ``None`` past ``most`` ones."""
    cdef int64_t[::1] starts = np.zeros(len(rows) + 1, dtype=np.int64)
    cdef int32_t[::1] positions = np.empty(most + 1, dtype=np.int32)
    cdef Py_ssize_t i, total = 0
    for i in range(len(rows)):
        total += scan(rows[i], &positions[total], most - total)
        if total > most:
            return None
        starts[i + 1] = total
    return np.asarray(starts), np.array(positions[:total])


def words(const int64_t[::1] starts, const int32_t[::1] positions):
    """Return the rows as words."""
    cdef Py_ssize_t i, j
    cdef object one = 1
    cdef uint8_t[::1] data
    rows = []
    for i in range(starts.shape[0] - 1):
        if starts[i + 1] - starts[i] > 12:  # each shift below costs the length of the word
            data = buffer = bytearray(positions[starts[i + 1] - 1] // 8 + 1)
            for j in range(starts[i], starts[i + 1]):
                data[positions[j] >> 3] |= 1 << (positions[j] & 7)
            word = int.from_bytes(buffer, "little")
        else:
            word = 0
            for j in range(starts[i], starts[i + 1]):
                word |= one << <object>positions[j]
        rows.append(word)
    return rows


def moved(rows, const int32_t[::1] images):
    """Return the words with bit i of each moved to ``images[i]``. No two ones may meet."""
    cdef Py_ssize_t i, count, size, room = images.shape[0]
    cdef int32_t[::1] positions = np.empty(room + 1, dtype=np.int32)
    cdef bytearray buffer
    cdef char *data
    found = []
    for row in rows:
        count = scan(row, &positions[0], room)
        if count > room or (count and positions[count - 1] >= room):
            raise ValueError(f"a row is longer than {room} bits")
        size = 0
        for i in range(count):
            positions[i] = images[positions[i]]
            size = max(size, (positions[i] >> 3) + 1)
        data = buffer = bytearray(size)
        for i in range(count):
            data[positions[i] >> 3] |= 1 << (positions[i] & 7)
        found.append(int.from_bytes(buffer, "little"))
    return found


cdef inline int32_t least_linked(int32_t *parents, int32_t point) noexcept:
    while parents[point] != point:
        parents[point] = parents[parents[point]]
        point = parents[point]
    return point


cdef inline bint link(int32_t *parents, int32_t a, int32_t b) noexcept:
    """Join the classes of two points, and return whether they were two."""
    a = least_linked(parents, a)
    b = least_linked(parents, b)
    parents[max(a, b)] = min(a, b)
    return a != b


cdef labels_of(int32_t[::1] parents):
    cdef Py_ssize_t point
    for point in range(parents.shape[0]):
        parents[point] = parents[parents[point]]
    return np.asarray(parents)


def linked_by_words(rows, int count):
    """Label each point by the least that the words link it to. Bit i is point i mod ``count``."""
    cdef int32_t[::1] parents = np.arange(count, dtype=np.int32)
    cdef int32_t[::1] positions = np.empty(2 * count + 1, dtype=np.int32)
    cdef Py_ssize_t i, ones, classes = count
    for row in rows:
        if classes <= 1:
            break
        ones = scan(row, &positions[0], 2 * count)
        if ones > 2 * count:
            raise ValueError(f"a row is longer than {2 * count} bits")
        for i in range(1, ones):
            classes -= link(&parents[0], positions[0] % count, positions[i] % count)
    return labels_of(parents)


def linked_by_edges(const int64_t[:, :] edges, int count):
    """Label each vertex by the least that the edges link it to."""
    cdef int32_t[::1] parents = np.arange(count, dtype=np.int32)
    cdef Py_ssize_t i
    for i in range(edges.shape[0]):
        link(&parents[0], edges[i, 0], edges[i, 1])
    return labels_of(parents)


def transpose(const u64[:, ::1] rows):
    """Return the transpose of a packed matrix that has a row or more."""
    cdef u64[:, ::1] result = np.empty((64 * rows.shape[1], (rows.shape[0] + 63) // 64), np.uint64)
    with nogil:
        transpose_bits(&rows[0, 0], rows.shape[0], rows.shape[1], &result[0, 0])
    return np.asarray(result)


def first_odd_product(const int64_t[::1] starts, const int32_t[::1] positions,
                      const int64_t[::1] other_starts, const int32_t[::1] others, int width):
    """Return the first (row, column) at which a product of two matrices has a one, or ``None``."""
    cdef uint8_t[::1] odd = np.zeros(width + 1, dtype=np.uint8)
    cdef Py_ssize_t i, j, c, ones = 0
    for i in range(starts.shape[0] - 1):
        for j in range(starts[i], starts[i + 1]):
            for c in range(other_starts[positions[j]], other_starts[positions[j] + 1]):
                ones += 1 - 2 * odd[others[c]]
                odd[others[c]] ^= 1
        if ones:
            return i, int(np.argmax(odd))
    return None


cdef class Echelon:
    """An echelon form whose pivots are the first independent columns."""

    cdef echelon form

    def __cinit__(self, const int64_t[::1] starts, const int32_t[::1] positions, int length,
                  int[::1] stop):
        cdef int status
        with nogil:
            status = find_echelon(&self.form, &starts[0], &positions[0], starts.shape[0] - 1,
                                  length, &stop[0])
        if status:
            raise MemoryError("a kernel ran out of memory")

    def __dealloc__(self):
        free_echelon(&self.form)

    def pivots(self):
        """Return whether each column holds a pivot."""
        cdef int32_t[::1] rows = <int32_t[: self.form.length + 1]>self.form.row_at
        return np.asarray(rows[: self.form.length]) >= 0

    def complete(self, u64[:, ::1] values, int[::1] stop):
        """Fill in the pivots' rows of ``values``, so that each of its columns is in the kernel."""
        with nogil:
            back_substitute(&self.form, &values[0, 0], values.shape[1], &stop[0])
