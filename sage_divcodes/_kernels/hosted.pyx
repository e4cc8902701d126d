# cython: boundscheck=False, wraparound=False
"""The binding for growing logical rows on a host. See c/hosted/hosted.h."""

from libc.stdint cimport uint64_t as u64

cdef extern from "hosted.h" nogil:
    ctypedef struct growth_options:
        int level, k, words, check_count, dimension
        double budget
        u64 seed

    int grow_rows(u64 *, const u64 *, growth_options *, int *)


def grow(u64[:, ::1] rows, const u64[:, ::1] space, int level, int k, double budget, u64 seed,
         int[::1] stop):
    """Fill the last k rows, which follow the checks; return whether that succeeded."""
    cdef int found
    if not (2 <= level <= 4 and 0 < k <= min(64, rows.shape[0]) and space.shape[0] > 0
            and rows.shape[1] == space.shape[1] > 1):
        raise ValueError("growth needs a level from 2 to 4, k up to 64, and rows of one width")
    cdef growth_options options = growth_options(
        level, k, rows.shape[1], rows.shape[0] - k, space.shape[0], budget, seed
    )
    with nogil:
        found = grow_rows(&rows[0, 0], &space[0, 0], &options, &stop[0])
    if found < 0:
        raise MemoryError("a kernel ran out of memory")
    return bool(found)
