/* The two loops of Brouwer-Zimmermann: a systematic form, and all sums of a number of its rows.
 *
 * A row takes width words. Its weight is that of the first words of them; the rest are its tag. */
#ifndef DIVCODES_SUMS_H
#define DIVCODES_SUMS_H

#include "bits.h"

typedef struct row_sums {
    const u64 *rows;
    int count, words, width;
    int size, bound; /* each sum of size rows that is lighter than bound is passed to meet */
    void (*meet)(struct row_sums *, const u64 *sum, int weight); /* which may lower bound */
    void *context;
    u64 *partial; /* room for size + 1 rows */
    stop_flag stop;
} row_sums;

/* Reduce independent rows, with as many pivots as can be among the unused positions. Clear those
 * from unused, mark every pivot in pivots, and return how many were unused. */
static inline int make_systematic(u64 *rows, int count, int words, int width, u64 *unused,
                                  u64 *pivots, stop_flag stop) {
    int fresh = 0, done = 0;
    /* A row with no unused position never gains one, so the second pass keeps the first's pivots. */
    for (int pass = 0; pass < 2; pass++)
        for (int i = done; i < count && !*stop; i++) {
            u64 *row = rows + (size_t)i * width, *place = rows + (size_t)done * width, bit = 0;
            int w = 0;
            while (w < words && !(bit = pass ? row[w] : row[w] & unused[w])) w++;
            if (!bit) continue;
            bit &= -bit;
            for (int v = 0; v < width; v++) {
                const u64 kept = row[v];
                row[v] = place[v], place[v] = kept;
            }
            for (u64 *other = rows; other < rows + (size_t)count * width; other += width)
                if (other != place && other[w] & bit) add(other, other, place, width);
            unused[w] &= ~bit;
            pivots[w] |= bit;
            fresh += !pass;
            done++;
        }
    return fresh;
}

/* Add to sum two more rows, from row least on. */
INLINE void last_two(row_sums *s, u64 *sum, int least, int words) {
    const int width = s->width;
    const u64 *const end = s->rows + (size_t)s->count * width;
    u64 *const partial = sum + width;
    int bound = s->bound;
    for (const u64 *first = s->rows + (size_t)least * width; first < end && !*s->stop; first += width) {
        add(partial, sum, first, words);
        for (const u64 *second = first + width; second < end; second += width) {
            const int weight = distance_of(partial, second, words);
            if (__builtin_expect(weight >= bound, 1)) continue;
            add(partial, sum, first, width);
            add(partial + width, partial, second, width);
            s->meet(s, partial + width, weight);
            bound = s->bound;
        }
    }
}

INLINE void last_two_unrolled(row_sums *s, u64 *sum, int least) {
    switch (s->words) {
    case 1: last_two(s, sum, least, 1); break;
    case 2: last_two(s, sum, least, 2); break;
    case 3: last_two(s, sum, least, 3); break;
    case 4: last_two(s, sum, least, 4); break;
    default: last_two(s, sum, least, s->words);
    }
}

static void last_two_plain(row_sums *s, u64 *sum, int least) { last_two_unrolled(s, sum, least); }
WITH_POPCOUNT static void last_two_fast(row_sums *s, u64 *sum, int least) {
    last_two_unrolled(s, sum, least);
}

/* Go through the sums that add rows from least on to the sum of depth rows in partial[depth]. */
static void list_sums(row_sums *s, int depth, int least) {
    const int width = s->width, left = s->size - depth;
    u64 *sum = s->partial + (size_t)depth * width;
    if (!left) {
        const int weight = weight_of(sum, s->words);
        if (weight < s->bound) s->meet(s, sum, weight);
    } else if (left == 2) {
        (HAS_POPCOUNT ? last_two_fast : last_two_plain)(s, sum, least);
    } else {
        for (int i = least; i + left <= s->count && !*s->stop; i++) {
            add(sum + width, sum, s->rows + (size_t)i * width, width);
            list_sums(s, depth + 1, i + 1);
        }
    }
}

#endif
