# cython: boundscheck=False, wraparound=False
"""Bindings for the walks that puncture and shorten. See the headers in c/quotients."""

from libc.stdint cimport int32_t, uint64_t as u64

cdef extern from "quotients.h" nogil:
    ctypedef struct label:
        pass
    ctypedef struct tableau:
        int count, words, length
        u64 *rows
        label *labels
    ctypedef struct walk_options:
        int distance, target, tries, lone
        double share, budget
        u64 seed

    int walk_quotients(tableau *, walk_options *, int *)
    int walk_orbits(tableau *, const int32_t *, const int32_t *, int, walk_options *, int *)

cdef extern from "shortening.h" nogil:
    enum: ROW_WORDS
    ctypedef struct shortening_options:
        int level, distance, logicals, logical_misfit_cost, check_misfit_cost, reference_count
        double budget
        u64 seed
    ctypedef struct shortening_result:
        int length, cost, last_length, steps

    int c_shorten "shorten" (u64 *, u64 *, int, int, const u64 *, shortening_options *,
                             shortening_result *, int *)

MOST_ROWS = 64 * ROW_WORDS
LEAST_SPARE_COLUMNS = 64


def walk(u64[:, ::1] rows, int32_t[:, ::1] labels, int length, walk_options options,
         const int32_t[::1] starts, const int32_t[::1] members, int[::1] stop):
    """Improve the tableau in place, by whole orbits if any are given; return the code's length."""
    cdef int orbits = starts.shape[0] - 1, found
    if not (3 <= options.distance <= 9 and 0 < length <= min(64 * rows.shape[1], 8192)
            and labels.shape[0] == rows.shape[0] > 0 and labels.shape[1] == 3):
        raise ValueError("the walk needs a distance from 3 to 9, and a label for each row")
    cdef tableau t = tableau(rows.shape[0], rows.shape[1], length, &rows[0, 0],
                             <label *> &labels[0, 0])
    with nogil:
        if orbits > 0:
            found = walk_orbits(&t, &starts[0], &members[0], orbits, &options, &stop[0])
        else:
            found = walk_quotients(&t, &options, &stop[0])
    if found < 0:
        raise MemoryError("a kernel ran out of memory")
    return found


def shorten(u64[:, ::1] columns, u64[:, ::1] last, int length, const u64[:, ::1] reference,
            shortening_options options, int[::1] stop):
    """Put the best code in ``columns`` and the last one in ``last``; return their lengths."""
    cdef shortening_result result
    cdef int capacity = columns.shape[0], status
    if not (2 <= options.level <= 4 and 1 <= options.distance <= 9
            and 0 < options.logicals == reference.shape[0] <= MOST_ROWS
            and reference.shape[1] == max(1, (options.reference_count + 63) // 64)
            and 0 < length <= capacity - LEAST_SPARE_COLUMNS and last.shape[0] == capacity <= 8192
            and columns.shape[1] == last.shape[1] == ROW_WORDS):
        raise ValueError("the walk needs a level from 2 to 4, a distance to 9, and spare columns")
    with nogil:
        status = c_shorten(&columns[0, 0], &last[0, 0], length, capacity, &reference[0, 0],
                           &options, &result, &stop[0])
    if status < 0:
        raise MemoryError("a kernel ran out of memory")
    return result
