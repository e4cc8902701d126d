/* Inner loops on bit matrices packed in 64-bit words.
 *
 * Every loop polls *stop, and returns soon after it is set; its output is then meaningless.
 * A function that returns int gives 0, or -1 when memory ran out. */
#ifndef DIVCODES_KERNELS_H
#define DIVCODES_KERNELS_H

#include <stddef.h>
#include <stdint.h>

typedef uint64_t u64;
typedef const volatile int *stop_flag;

enum { PATH_PORTABLE, PATH_AVX2, PATH_AVX512 };
enum { MAX_SUBSET = 64 };

/* Whether this machine can run a path. */
int path_available(int path);

/* Add the weights of shift + span(rows), with count >= 4, to counts[0..length]. */
int count_weights(const u64 *rows, int count, int words, int length, const u64 *shift, int path,
                  u64 *counts, stop_flag stop);

/* Columns of a check matrix. A set of them is a logical when its syndromes sum to zero and its
 * tags do not. Column j stands for copies[j] equal columns. The columns of one orbit of the
 * symmetries are consecutive, and that of column j ends before orbit_ends[j]. */
typedef struct {
    int count, words, tag_words;
    const u64 *data; /* words of syndrome, then tag_words of tag, for each column */
    const u64 *copies;
    const int32_t *orbit_ends;
} columns;

enum { FIND_ONE, COUNT_ALL, LIST_ALL };

/* What a search met. A search from the first column of an orbit stands for the whole orbit, so
 * a logical with m columns there counts as 1/m of the orbit's size; counts[m] holds m times
 * their total, in two halves. The caller frees the list. */
typedef struct {
    int mode, failed;
    u64 counts[MAX_SUBSET][2];
    char *list;
    size_t used, room;
} findings;

/* The subsets of one size, 1 or 2, grouped by the low bits of their hash. Within a group the
 * least member does not increase. */
typedef struct {
    int size;
    const u64 *hashes;
    const uint32_t *firsts, *lasts;
    const int64_t *starts;
} tails;

/* A logical as a stored half, a probing half, and unless it is -1 a root below them both. */
typedef struct {
    const u64 *hashes;
    tails stored_tails, probing_tails;
    int root, stored_size, probing_size, bucket_bits;
    u64 most_entries;
} halves;

int collide(const columns *matrix, const halves *split, u64 first_bucket, u64 end_bucket,
            findings *out, stop_flag stop);

/* List i is members[starts[i] .. starts[i + 1]). */
typedef struct {
    int count;
    const int32_t *starts, *members;
} lists;

/* An opening begins a branch of the cluster search. It bars every column before its first
 * entry; then an entry j takes column j, and an entry ~j bars it. Their first entries ascend. */
typedef struct {
    lists check_columns, column_checks, stabilizer_columns, column_stabilizers, openings;
    const u64 *apart; /* for each check, the checks that share no column with it */
} tanner_graph;

int grow_clusters(const columns *matrix, const tanner_graph *graph, int weight, int split_size,
                  u64 part, u64 parts, findings *out, stop_flag stop);
int sample_clusters(const columns *matrix, const tanner_graph *graph, int weight, int mode,
                    int samples, double *widths);

/* A graph whose edge e joins ends[2e] and ends[2e + 1], and carries tag_words of tag. */
typedef struct {
    lists edges_at;
    const int32_t *ends;
    const u64 *tags;
    int tag_words;
} tagged_graph;

int cycle_roots(const tagged_graph *graph, int32_t *roots, int *count);
int shortest_cycle(const tagged_graph *graph, const int32_t *roots, int first, int end,
                   int *length, int32_t *edges, stop_flag stop);
int vertices_on_cycles(const tagged_graph *graph, const int32_t *roots, int index, int length,
                       int32_t *vertices, int *count);

/* Rows of words + tag_words each. A sum of rows is a logical when its tag is not zero. */
typedef struct {
    int count, words, tag_words;
    const u64 *data;
} generators;

/* Information sets, for counting each word once: at the first set on which it is lightest. */
typedef struct {
    int count, current;
    const u64 *masks;
} information_sets;

int sum_rows(const generators *matrix, int size, const int32_t *prefix, int prefix_size,
             int *weight, u64 *word, const information_sets *sets, findings *out, stop_flag stop);

/* Rows of SMALL_WORDS words each: the plain ones, and then at most 64 tagged ones. They are the
 * checks and the detectors if by_columns, and else the trivial and the logical rows. A row has scale
 * ones for each unit of weight. If scale is not 1, parity is that of every logical's weight, or -1. */
enum { SMALL_WORDS = 3 };
typedef struct {
    int length, plain_count, tagged_count, by_columns, scale, parity;
    const u64 *rows;
} small_code;

/* Return the least of goal and the weights of the logicals, or 0 if that needs too many sums. */
int small_distance(const small_code *code, int goal, double most_sums);

/* Look for at most most_gates pairs (control, target) that reduce the rows, of which the first are
 * stabilizers. Return their number and leave the reduced rows, or return more if none were found. */
int shorten_network(u64 *rows, int count, int stabilizers, int length, int trials, u64 seed,
                    int32_t *pairs, int most_gates, stop_flag stop);

/* The state of the walk that walk.c describes. With no stabilizers, their lists are not read.
 * If reluctance is above 1, a favoured position leaves the information set for one that is not
 * favoured only once in that many tries. */
typedef struct {
    int count, redundancy, half;
    u64 *rows, *tags, *seed;
    int32_t *inside, *outside, *slack;
    lists stabilizer_positions, position_stabilizers;
    int reluctance;
    const uint8_t *favoured;
} walker;

int walk_information_sets(const walker *state, u64 rounds, int goal, int *weight, int32_t *witness,
                          stop_flag stop);

#endif
