# cython: boundscheck=False, wraparound=False
"""Bindings for the C kernels, which run without the GIL. See c/kernels.h for their contracts."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t as u64
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

import numpy as np

cdef extern from "kernels.h" nogil:
    enum:
        MAX_SUBSET
        SMALL_WORDS
    ctypedef struct columns:
        int count, words, tag_words
        const u64 *data
        const u64 *copies
        const int32_t *orbit_ends
    ctypedef struct findings:
        int mode
        u64 counts[MAX_SUBSET][2]
        char *list
        size_t used
    ctypedef struct tails:
        int size
        const u64 *hashes
        const uint32_t *firsts
        const uint32_t *lasts
        const int64_t *starts
    ctypedef struct halves:
        const u64 *hashes
        tails stored_tails, probing_tails
        int root, stored_size, probing_size, bucket_bits
        u64 most_entries
    ctypedef struct lists:
        int count
        const int32_t *starts
        const int32_t *members
    ctypedef struct tanner_graph:
        lists check_columns, column_checks, stabilizer_columns, column_stabilizers, openings
        const u64 *apart
    ctypedef struct tagged_graph:
        lists edges_at
        const int32_t *ends
        const u64 *tags
        int tag_words
    ctypedef struct generators:
        int count, words, tag_words
        const u64 *data
    ctypedef struct information_sets:
        int count, current
        const u64 *masks
    ctypedef struct walker:
        int count, redundancy, half
        u64 *rows
        u64 *tags
        u64 *seed
        int32_t *inside
        int32_t *outside
        int32_t *slack
        lists stabilizer_positions, position_stabilizers
        int reluctance
        const uint8_t *favoured
    ctypedef struct small_code:
        int length, plain_count, tagged_count, by_columns, scale, parity
        const u64 *rows

    int path_available(int)
    int count_weights(const u64 *, int, int, int, const u64 *, int, u64 *, int *)
    int collide(columns *, halves *, u64, u64, findings *, int *)
    int grow_clusters(columns *, tanner_graph *, int, int, u64, u64, findings *, int *)
    int sample_clusters(columns *, tanner_graph *, int, int, int, double *)
    int cycle_roots(tagged_graph *, int32_t *, int *)
    int shortest_cycle(tagged_graph *, const int32_t *, int, int, int *, int32_t *, int *)
    int vertices_on_cycles(tagged_graph *, const int32_t *, int, int, int32_t *, int *)
    int sum_rows(generators *, int, const int32_t *, int, int *, u64 *, information_sets *,
                 findings *, int *)
    int small_distance(small_code *, int, double)
    int shorten_network(u64 *, int, int, int, int, u64, int32_t *, int, int *)
    int walk_information_sets(walker *, u64, int, int *, int32_t *, int *)

_PATHS = ("portable", "avx2", "avx512")


def paths():
    """Return the paths that this machine can run, the fastest last."""
    return [name for index, name in enumerate(_PATHS) if path_available(index)]


cdef check(int status):
    if status:
        raise MemoryError("a kernel ran out of memory")


def weights(const u64[:, ::1] rows, int length, const u64[::1] shift, path, int[::1] stop):
    """Return the weight distribution of a coset with 4 to 32 generators."""
    if not 4 <= rows.shape[0] <= 32 or path not in paths():
        raise ValueError(f"cannot enumerate {rows.shape[0]} rows on the path {path!r}")
    result = np.zeros(length + 1, dtype=np.uint64)
    cdef u64[::1] counts = result
    cdef int status, index = _PATHS.index(path)
    with nogil:
        status = count_weights(&rows[0, 0], rows.shape[0], rows.shape[1], length, &shift[0], index,
                               &counts[0], &stop[0])
    check(status)
    return result


cdef columns as_columns(matrix) except *:
    cdef const u64[:, ::1] data = matrix.data
    cdef const u64[::1] copies = matrix.copies
    cdef const int32_t[::1] ends = matrix.orbit_ends
    return columns(data.shape[0], matrix.words, data.shape[1] - matrix.words, &data[0, 0],
                   &copies[0], &ends[0])


cdef tails as_tails(table) except *:
    cdef const u64[::1] hashes = table.hashes
    cdef const uint32_t[::1] firsts = table.firsts, lasts = table.lasts
    cdef const int64_t[::1] starts = table.starts
    return tails(table.size, &hashes[0], &firsts[0], &lasts[0], &starts[0])


cdef lists as_lists(table) except *:
    cdef const int32_t[::1] starts = table.starts, members = table.members
    return lists(starts.shape[0] - 1, &starts[0], &members[0])


cdef tanner_graph as_tanner_graph(graph) except *:
    cdef const u64[:, ::1] apart = graph.apart
    return tanner_graph(as_lists(graph.check_columns), as_lists(graph.column_checks),
                        as_lists(graph.stabilizer_columns), as_lists(graph.column_stabilizers),
                        as_lists(graph.openings), &apart[0, 0])


cdef tagged_graph as_tagged_graph(graph) except *:
    cdef const int32_t[:, ::1] ends = graph.ends
    cdef const u64[:, ::1] tags = graph.tags
    return tagged_graph(as_lists(graph.edges_at), &ends[0, 0], &tags[0, 0], tags.shape[1])


cdef findings no_findings(int mode) noexcept:
    cdef findings out
    memset(&out, 0, sizeof(out))
    out.mode = mode
    return out


cdef tuple reported(findings *out, int status):
    """Return the counts that are not zero, by their divisor, and the bytes of the list."""
    try:
        check(status)
        counts = {m: int(out.counts[m][1]) << 64 | int(out.counts[m][0])
                  for m in range(<int>MAX_SUBSET) if out.counts[m][0] | out.counts[m][1]}
        return counts, out.list[:out.used] if out.used else b""
    finally:
        free(out.list)


def collisions(matrix, split, int root, u64 first, u64 end, int mode, int[::1] stop):
    """Return the findings of a range of buckets; a logical is listed by its columns."""
    cdef columns m = as_columns(matrix)
    cdef const u64[::1] hashes = split.hashes
    cdef halves h = halves(&hashes[0], as_tails(split.stored_tails), as_tails(split.probing_tails),
                           root, split.stored_size, split.probing_size, split.bucket_bits,
                           split.most_entries)
    cdef findings out = no_findings(mode)
    cdef int status
    with nogil:
        status = collide(&m, &h, first, end, &out, &stop[0])
    return reported(&out, status)


def clusters(matrix, graph, int weight, int split_size, u64 part, u64 parts, int mode,
             int[::1] stop):
    """Return the findings of one part of the cluster search."""
    cdef columns m = as_columns(matrix)
    cdef tanner_graph g = as_tanner_graph(graph)
    cdef findings out = no_findings(mode)
    cdef int status
    with nogil:
        status = grow_clusters(&m, &g, weight, split_size, part, parts, &out, &stop[0])
    return reported(&out, status)


def cluster_widths(matrix, graph, int weight, int mode, int samples):
    """Estimate the nodes of each size in the cluster search."""
    cdef columns m = as_columns(matrix)
    cdef tanner_graph g = as_tanner_graph(graph)
    result = np.zeros(weight + 1)
    cdef double[::1] widths = result
    check(sample_clusters(&m, &g, weight, mode, samples, &widths[0]))
    return result


def roots_of_cycles(graph):
    """Return vertices that meet every cycle with a tag."""
    cdef tagged_graph g = as_tagged_graph(graph)
    result = np.zeros(g.edges_at.count, dtype=np.int32)
    cdef int32_t[::1] roots = result
    cdef int count
    check(cycle_roots(&g, &roots[0], &count))
    return result[:count]


def cycle(graph, const int32_t[::1] roots, int first, int end, int bound, int[::1] stop):
    """Return the edges of the shortest cycle with a tag below the bound, or []."""
    cdef tagged_graph g = as_tagged_graph(graph)
    cdef int32_t[::1] edges = np.zeros(bound, dtype=np.int32)
    cdef int status, length = bound
    with nogil:
        status = shortest_cycle(&g, &roots[0], first, end, &length, &edges[0], &stop[0])
    check(status)
    return [edges[i] for i in range(length if length < bound else 0)]


def cycle_vertices(graph, const int32_t[::1] roots, int index, int length):
    """Return the vertices of the shortest cycles whose first root is this one."""
    cdef tagged_graph g = as_tagged_graph(graph)
    result = np.empty(g.edges_at.count, dtype=np.int32)
    cdef int32_t[::1] vertices = result
    cdef int count
    check(vertices_on_cycles(&g, &roots[0], index, length, &vertices[0], &count))
    return result[:count].tolist()


SMALL_LENGTH = 64 * <int>SMALL_WORDS


def least_weight(plain, tagged, int length, bint by_columns, int goal, double most_sums,
                 int scale=1, int parity=-1):
    """Return the ``small_distance`` of kernels.h, for independent rows that are Python integers."""
    cdef u64 rows[64 * SMALL_WORDS * SMALL_WORDS]
    cdef small_code code = small_code(length, len(plain), len(tagged), by_columns, scale, parity,
                                      &rows[0])
    cdef int index = 0, size = 8 * <int>SMALL_WORDS
    cdef bytes data
    if not (code.plain_count + code.tagged_count <= length <= 8 * size and 0 < code.tagged_count <= 64):
        raise ValueError("these rows do not fit the kernel for small codes")
    for group in (plain, tagged):
        for row in group:
            data = row.to_bytes(size, "little")
            memcpy(<char *>rows + index * size, <const char *>data, size)
            index += 1
    return small_distance(&code, goal, most_sums)


def shorter_network(u64[::1] rows, int stabilizers, int length, int trials, u64 seed,
                    int most_gates, int[::1] stop):
    """Return at most so many pairs that reduce the rows, which is done in place, or ``None``."""
    if not 0 < rows.shape[0] <= length <= 64:
        raise ValueError("these rows do not fit the kernel for networks")
    result = np.zeros((most_gates + 1, 2), dtype=np.int32)
    cdef int32_t[:, ::1] pairs = result
    cdef int count
    with nogil:
        count = shorten_network(&rows[0], rows.shape[0], stabilizers, length, trials, seed,
                                &pairs[0, 0], most_gates, &stop[0])
    return [tuple(pair) for pair in result[:count].tolist()] if count <= most_gates else None


def row_sums(const u64[:, ::1] rows, int words, int size, prefix, int bound,
             const u64[:, ::1] masks, int current, int mode, int[::1] stop):
    """Return the lightest logical below the bound or 0, and with masks the findings of them all."""
    cdef generators m = generators(rows.shape[0], words, rows.shape[1] - words, &rows[0, 0])
    cdef information_sets sets
    cdef information_sets *counting = NULL
    if masks is not None:
        sets = information_sets(masks.shape[0], current, &masks[0, 0])
        counting = &sets
    lightest = np.zeros(words, dtype=np.uint64)
    cdef u64[::1] word = lightest
    cdef int32_t[::1] start = np.array([*prefix, 0], dtype=np.int32)
    cdef findings out = no_findings(mode)
    cdef int status
    with nogil:
        status = sum_rows(&m, size, &start[0], start.shape[0] - 1, &bound, &word[0], counting,
                          &out, &stop[0])
    return int.from_bytes(lightest.tobytes(), "little"), reported(&out, status)


def walk(path, stabilizers, bias, u64 rounds, int half, int goal, int bound, int[::1] stop):
    """Advance a walk in place; return the positions of a logical lighter than the bound, or []."""
    cdef u64[:, ::1] rows = path.rows
    cdef u64[::1] tags = path.tags, seed = path.seed
    cdef int32_t[::1] inside = path.inside, outside = path.outside, slack = path.slack
    cdef const uint8_t[::1] favoured = bias.favoured
    cdef walker state = walker(rows.shape[0], outside.shape[0], half, &rows[0, 0], &tags[0],
                               &seed[0], &inside[0], &outside[0], &slack[0],
                               as_lists(stabilizers[0]), as_lists(stabilizers[1]),
                               bias.reluctance, &favoured[0])
    cdef int32_t[::1] witness = np.zeros(bound, dtype=np.int32)
    cdef int status, weight = bound
    with nogil:
        status = walk_information_sets(&state, rounds, goal, &weight, &witness[0], &stop[0])
    check(status)
    return [witness[i] for i in range(weight if weight < bound else 0)]
