# cython: boundscheck=False, wraparound=False
"""List the lightest words of a binary code whose tag is not zero; see c/light/light.h."""

from libc.stdint cimport int32_t, int64_t, uint64_t as u64
from libc.stdlib cimport free
from libc.string cimport memcpy

import numpy as np

cdef extern from "light.h" nogil:
    ctypedef struct harvest:
        int length, words, tag_words, bound
        const u64 *tags
        int64_t capacity, count, room
        u64 *found
    ctypedef struct check_matrix:
        int words, heaviest_column
        const u64 *columns
        const u64 *hashes
        const int32_t *starts
        const int32_t *members
    int reduce_to_systematic(u64 *, int, int, int, u64 *, u64 *, int *)
    int offer_sums(harvest *, const u64 *, int, int, int *)
    int64_t offer_clusters(harvest *, const check_matrix *, int64_t, int *)


def systematic(u64[:, ::1] rows, u64[::1] unused, u64[::1] pivots, int[::1] stop):
    """Reduce the rows in place, mark the pivots, and return how many were taken from ``unused``."""
    cdef int fresh
    with nogil:
        fresh = reduce_to_systematic(&rows[0, 0], rows.shape[0], unused.shape[0], rows.shape[1],
                                     &unused[0], &pivots[0], &stop[0])
    return fresh


cdef class Harvest:
    """The lightest tagged words met so far, of weight at most ``bound``."""

    cdef harvest h
    cdef object tags

    def __init__(self, const u64[:, ::1] tags, int bound, int64_t capacity):
        cdef int words = (tags.shape[0] + 63) // 64
        self.tags = tags
        self.h.length, self.h.words, self.h.tag_words = tags.shape[0], words, tags.shape[1]
        self.h.bound, self.h.capacity, self.h.count = bound, capacity, 0
        self.h.tags = &tags[0, 0]

    def __dealloc__(self):
        free(self.h.found)

    @property
    def bound(self):
        return self.h.bound

    def words(self):
        """Return the words, some perhaps twice, or ``None`` if there was no room for them."""
        if self.h.count > self.h.capacity:
            return None
        result = np.empty((self.h.count, self.h.words), dtype=np.uint64)
        cdef u64[:, ::1] copy = result
        if self.h.count:
            memcpy(&copy[0, 0], self.h.found, self.h.count * self.h.words * 8)
        return result

    def sums(self, const u64[:, ::1] rows, int size, int[::1] stop):
        """Meet every sum of ``size`` rows."""
        cdef int status
        with nogil:
            status = offer_sums(&self.h, &rows[0, 0], rows.shape[0], size, &stop[0])
        if status:
            raise MemoryError

    def clusters(
        self,
        const u64[:, ::1] columns,
        const u64[::1] hashes,
        const int32_t[::1] starts,
        const int32_t[::1] members,
        int heaviest_column,
        int64_t most_work,
        int[::1] stop,
    ):
        """Meet every minimal word of weight ``bound``, and return the work done."""
        cdef check_matrix m
        cdef int64_t work
        m.words, m.heaviest_column = columns.shape[1], heaviest_column
        m.columns, m.hashes = &columns[0, 0], &hashes[0]
        m.starts, m.members = &starts[0], &members[0]
        with nogil:
            work = offer_clusters(&self.h, &m, most_work, &stop[0])
        if work < 0:
            raise MemoryError
        return work
