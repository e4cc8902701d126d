/* Listing every lightest word of a binary code whose tag is not zero. */
#ifndef DIVCODES_LIGHT_H
#define DIVCODES_LIGHT_H

#include "bits.h"

/* The tag of a word is the sum of the tags of its points. The harvest holds the words of weight
 * bound, and starts again when a lighter one comes. count goes on past capacity. found grows as
 * needed, and has room for so many words; the caller frees it. */
typedef struct {
    int length, words, tag_words, bound;
    const u64 *tags;
    int64_t capacity, count, room;
    u64 *found;
} harvest;

static inline void offer(harvest *h, const u64 *word, int weight) {
    u64 tag = 0;
    for (int t = 0; t < h->tag_words && !tag; t++)
        for (int w = 0; w < h->words; w++)
            for (u64 bits = word[w]; bits; bits &= bits - 1)
                tag ^= h->tags[(size_t)(64 * w + __builtin_ctzll(bits)) * h->tag_words + t];
    if (!tag) return;
    if (weight < h->bound) h->bound = weight, h->count = 0;
    if (h->count == h->room && h->room < h->capacity) {
        const int64_t room = 2 * h->room + 64 < h->capacity ? 2 * h->room + 64 : h->capacity;
        u64 *larger = realloc(h->found, room * h->words * 8);
        if (larger) h->found = larger, h->room = room;
        else h->capacity = h->room;
    }
    if (h->count < h->capacity) memcpy(h->found + h->count * h->words, word, h->words * 8);
    h->count++;
}

/* The make_systematic of sums.h. */
int reduce_to_systematic(u64 *rows, int count, int words, int width, u64 *unused, u64 *pivots,
                         stop_flag stop);

/* Offer every sum of size rows. */
int offer_sums(harvest *h, const u64 *rows, int count, int size, stop_flag stop);

/* A check matrix, by columns and by the members of each check, lightest check first. */
typedef struct {
    int words, heaviest_column;
    const u64 *columns, *hashes;
    const int32_t *starts, *members;
} check_matrix;

/* Offer every word of weight h->bound that holds no smaller word. Return the work done, which
 * passes most_work if the search was cut short, or -1 when memory ran out. */
int64_t offer_clusters(harvest *h, const check_matrix *m, int64_t most_work, stop_flag stop);

#endif
