/* Local search over the quotients of a code: which points to puncture, which pairs to contract.

An undetected error is a set of qubits that no check sees and some logical does. Columns are hashed
linearly to 64 bits and only a share of the buckets may be visited, so what is found here is a
guess, which the caller proves or drops. Work is counted in operations, never by the clock. */
#ifndef DIVCODES_QUOTIENTS_H
#define DIVCODES_QUOTIENTS_H

#include "bits.h"

enum role { CHECK, LOGICAL, POINT, PAIR };

/* A row with the role POINT or PAIR is the only one that meets its mask oddly. The mask is the
   positions first and second; second is -1 for a puncture and for a single position. */
typedef struct {
    int32_t role, first, second;
} label;

typedef struct {
    int count, words, length;
    u64 *rows;
    label *labels;
} tableau;

/* Sums of columns by bucket. An entry of ends is lo << 16 | hi, and falls within a bucket. */
typedef struct {
    int count;
    u64 *sums;
    uint32_t *ends, *starts;
} sum_list;

/* A move to test: the sum of the live columns lo and hi, which removes gain qubits. */
typedef struct {
    uint16_t lo, hi;
    int32_t gain;
} move;

typedef struct {
    u64 sum;
    uint32_t left, right, next;
} table_entry;

typedef struct {
    int distance, failed;
    double share, work, budget;
    u64 random;
    const volatile int *stop;
    /* The live columns are 1 to live. Column 0 is zero, so that "two" means "at most two". */
    int live, bits;
    u64 *syndromes, *tags;
    int32_t *places, *slots;
    sum_list lists[3];
    move *moves, *sorted;
    uint8_t *struck;
    table_entry *entries;
    uint32_t *heads;
    u64 *filter;
    size_t room, table_size;
} finder;

INLINE int exhausted(const finder *f) { return f->failed || *f->stop || f->work > f->budget; }

INLINE u64 random_word(u64 *state) {
    u64 word = 0;
    for (int i = 0; i < 4; i++) word = word << 16 | random_below(state, 1 << 16);
    return word;
}

/* The size of a hash table that is at most half full. */
INLINE size_t slot_count(size_t entries) {
    size_t size = 16;
    while (size < 2 * entries) size *= 2;
    return size;
}

/* columns.c */
int open_finder(finder *f, int length, int distance);
void close_finder(finder *f);
int impose(tableau *t, int role, int first, int second);
void load_columns(finder *f, const tableau *t);
void sort_sums(finder *f);
int list_moves(finder *f, int role);

/* matching.c */
int first_legal(finder *f, move *moves, int count, int role);
int has_light_error(finder *f);

/* walks.c. Each leaves its best state in t, and returns its length, or -1 without memory. */
typedef struct {
    int distance, target, tries, lone; /* lone: contract only pairs that go alone */
    double share, budget;
    u64 seed;
} walk_options;

int walk_quotients(tableau *t, const walk_options *options, const int *stop);
int walk_orbits(tableau *t, const int32_t *starts, const int32_t *members, int orbits,
                const walk_options *options, const int *stop);

#endif
