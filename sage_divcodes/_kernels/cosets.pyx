# cython: boundscheck=False, wraparound=False
"""Bindings for the loops over cosets. See c/cosets/cosets.h for their contracts."""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t as u64

import numpy as np

cdef extern from "cosets.h" nogil:
    ctypedef struct coset_family:
        int length, words, stabilizer_count
        const u64 *stabilizers
        const u64 *logicals
        const u64 *shift
    ctypedef struct weight_classes:
        int count
        int32_t *of_coset
        int32_t *starts
        int32_t *weights
        uint32_t *counts
    ctypedef struct label_maps:
        int count
        const uint32_t *tables
    int classify_cosets(coset_family *, const u64 *, int, weight_classes *, int *)
    int64_t label_orbits(label_maps *, u64, u64 *, uint32_t *, u64 *, int64_t *, int64_t, int *)


def classify(const u64[:, ::1] rows, int stabilizers, int length, const u64[::1] labels,
             int[::1] stop):
    """Return the class of each label's coset, and the classes' starts, weights and counts.

    The rows are the shift, then the stabilizers, and then the logicals.
    """
    if not 0 <= stabilizers < 32 or not labels.shape[0]:
        raise ValueError("there must be a label, and fewer than 32 stabilizers")
    cdef int status, count = labels.shape[0], words = rows.shape[1]
    room = int(count) * min(length + 1, 1LL << stabilizers)
    arrays = (np.zeros(count, np.int32), np.zeros(count + 1, np.int32), np.empty(room, np.int32),
              np.empty(room, np.uint32))
    cdef int32_t[::1] of_coset = arrays[0], starts = arrays[1], weights = arrays[2]
    cdef uint32_t[::1] counts = arrays[3]
    cdef const u64 *shift = &rows[0, 0]
    cdef coset_family family = coset_family(length, words, stabilizers, shift + words,
                                            shift + (1 + stabilizers) * words, shift)
    cdef weight_classes classes = weight_classes(0, &of_coset[0], &starts[0], &weights[0],
                                                 &counts[0])
    with nogil:
        status = classify_cosets(&family, &labels[0], count, &classes, &stop[0])
    if status:
        raise MemoryError("a kernel ran out of memory")
    end = starts[classes.count]
    return arrays[0], arrays[1][: classes.count + 1], arrays[2][:end], arrays[3][:end]


def orbits(const uint32_t[:, :, ::1] tables, int bits, int64_t room, int[::1] stop):
    """Return the least label and the size of each orbit, or ``None`` past ``room`` orbits."""
    if not (0 <= bits <= 32 and room > 0 and tables.shape[0]):
        raise ValueError("there must be a map, on labels of at most 32 bits")
    cdef u64 label_count = 1ULL << bits
    found = np.empty(room, np.uint64), np.empty(room, np.int64)
    cdef u64[::1] seen = np.zeros(label_count // 64 + 1, np.uint64), leaders = found[0]
    cdef int64_t[::1] sizes = found[1]
    cdef uint32_t[::1] queue = np.empty(label_count + 1, np.uint32)
    cdef label_maps maps = label_maps(tables.shape[0], &tables[0, 0, 0])
    cdef int64_t count
    with nogil:
        count = label_orbits(&maps, label_count, &seen[0], &queue[0], &leaders[0], &sizes[0], room,
                             &stop[0])
    return None if count < 0 else (found[0][:count], found[1][:count])
