/* Test many moves at once, by matching the halves of a light set bucket by bucket.

A move quotients the syndromes by a vector. It is illegal when fewer than d columns sum to that
vector and, for a contraction, differ from it on the logicals. A set splits into halves in many
ways, so most moves fall within the first few buckets, and share the cost of their tables. */
#include "quotients.h"

#define FILTER_BITS 16 /* for each slot of the table */

/* Run the body on each sum of `size` columns in a bucket: entry l of left, and q of right. */
#define EACH_SUM(f, size, bucket, ...)                                                           \
    do {                                                                                         \
        const sum_list *left = left_list(f, size), *right = right_list(f, size);                 \
        const u64 *right_sums = right->sums;                                                     \
        const uint32_t *right_ends = right->ends;                                                \
        for (int l = 0; l < left->count; l++) {                                                  \
            u64 partial = left->sums[l];                                                         \
            uint32_t b = (bucket) ^ (uint32_t)(partial >> (64 - (f)->bits));                     \
            uint32_t least = (size) > 2 ? ((left->ends[l] & 0xffff) + 1) << 16 : 0;              \
            uint32_t q = right->starts[b], end = right->starts[b + 1];                           \
            for (; q < end && right_ends[q] >= least; q++) {                                     \
                u64 sum = partial ^ right_sums[q];                                               \
                __VA_ARGS__                                                                      \
            }                                                                                    \
            steps += 8 + q - right->starts[b];                                                   \
        }                                                                                        \
    } while (0)

INLINE const sum_list *left_list(const finder *f, int size) {
    return f->lists + (size > 2 ? size - 2 : 0);
}

INLINE const sum_list *right_list(const finder *f, int size) {
    return f->lists + (size > 2 ? 2 : size);
}

static int make_room(finder *f) {
    size_t room = f->room ? 2 * f->room : 1024;
    table_entry *entries = realloc(f->entries, room * sizeof(table_entry));
    if (entries) f->entries = entries;
    free(f->heads);
    free(f->filter);
    f->heads = malloc(2 * room * sizeof(uint32_t));
    f->filter = malloc(2 * room * FILTER_BITS / 8);
    f->failed |= !(entries && f->heads && f->filter);
    if (!f->failed) f->room = room;
    return !f->failed;
}

INLINE u64 tag_of(const finder *f, uint32_t ends) {
    return f->tags[ends >> 16] ^ f->tags[ends & 0xffff];
}

/* A degenerate code has many sets with one syndrome and one effect, of which one is enough. */
static int is_repeat(const finder *f, int size, const table_entry *entry, uint32_t other) {
    const uint32_t *left = left_list(f, size)->ends, *right = right_list(f, size)->ends;
    for (; other; other = f->entries[other].next) {
        const table_entry *old = f->entries + other;
        if (old->sum == entry->sum)
            return (tag_of(f, left[old->left]) ^ tag_of(f, right[old->right])) ==
                   (tag_of(f, left[entry->left]) ^ tag_of(f, right[entry->right]));
    }
    return 0;
}

static int fill_table(finder *f, int size, uint32_t bucket, int role) {
    size_t count = 1, steps = 0; /* entry 0 ends a chain */
    if (!f->room && !make_room(f)) return 0;
    EACH_SUM(f, size, bucket, {
        if (count == f->room && !make_room(f)) return 0;
        f->entries[count++] = (table_entry){sum, l, q, 0};
    });
    size_t slots = 64;
    while (slots < count) slots *= 2;
    if (count < 4096) slots *= 2;
    f->table_size = slots;
    memset(f->heads, 0, slots * sizeof(uint32_t));
    memset(f->filter, 0, slots * FILTER_BITS / 8);
    for (size_t i = 1; i < count; i++) {
        u64 sum = f->entries[i].sum, bit = sum & (slots * FILTER_BITS - 1);
        if (f->filter[bit >> 6] >> (bit & 63) & 1 && role != POINT &&
            is_repeat(f, size, f->entries + i, f->heads[sum & (slots - 1)]))
            continue;
        f->filter[bit >> 6] |= 1ULL << (bit & 63);
        f->entries[i].next = f->heads[sum & (slots - 1)];
        f->heads[sum & (slots - 1)] = i;
    }
    f->work += steps + (size > 3 ? 16.0 : 4.0) * count;
    return 1;
}

/* Judge a match, whose ends name ten columns, and strike off every move that it rules out. */
static int rules_out(finder *f, const uint32_t ends[5], move m, int role) {
    int members[10], count = 0;
    u64 tag = 0;
    for (int i = 0; i < 5; i++) tag ^= tag_of(f, ends[i]);
    if (role != POINT && !tag) return 0;
    for (int i = 0; i < 10; i++) {
        int column = i & 1 ? ends[i / 2] >> 16 : ends[i / 2] & 0xffff, place = 0;
        while (place < count && members[place] != column) place++;
        if (place < count)
            members[place] = members[--count];
        else if (column)
            members[count++] = column;
    }
    if (role == POINT) {
        int holds = 0;
        for (int i = 0; i < count; i++) holds |= members[i] == m.hi;
        for (int i = 0; i < count; i++) f->struck[members[i]] = 1;
        return holds;
    }
    for (int i = 0; role == PAIR && i < count; i++)
        for (int j = 0; j < count; j++) f->struck[members[i] * (f->live + 1) + members[j]] = 1;
    return 1;
}

static int falls(finder *f, move m, int role, uint32_t bucket) {
    int tabled = f->distance / 2, size = f->distance - 1 - tabled;
    u64 shift = f->syndromes[m.lo] ^ f->syndromes[m.hi], bits = f->table_size * FILTER_BITS - 1;
    const u64 *filter = f->filter;
    size_t steps = 0;
    int fallen = 0;
    EACH_SUM(f, size, bucket ^ (uint32_t)(shift >> (64 - f->bits)), {
        sum ^= shift;
        if (__builtin_expect(!(filter[(sum & bits) >> 6] >> (sum & 63) & 1), 1)) continue;
        for (uint32_t i = f->heads[sum & (f->table_size - 1)]; i; i = f->entries[i].next) {
            const table_entry *entry = f->entries + i;
            steps += 12;
            if (entry->sum != sum) continue;
            uint32_t ends[5] = {left->ends[l], right_ends[q], (uint32_t)m.lo << 16 | m.hi};
            ends[3] = left_list(f, tabled)->ends[entry->left];
            ends[4] = right_list(f, tabled)->ends[entry->right];
            if ((fallen = rules_out(f, ends, m, role))) goto done;
        }
    });
done:
    f->work += (size > 3 ? 6.0 : 1.5) * steps + 20;
    return fallen;
}

/* Keep, in order, the moves that outlast the share of the buckets; return how many. */
static int sift(finder *f, move *moves, int count, int role) {
    /* The hash is random, so the first buckets are a fair share; with few checks they hold all. */
    uint32_t buckets = 1u << f->bits;
    double visited = f->bits < 6 ? buckets : f->share * buckets;
    for (uint32_t bucket = 0; count && bucket < visited; bucket++) {
        if (exhausted(f) || !fill_table(f, f->distance / 2, bucket, role)) return 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            move m = moves[i];
            if (role != CHECK && f->struck[m.lo * (f->live + 1) + m.hi]) continue;
            if (!falls(f, m, role, bucket)) moves[kept++] = m;
        }
        count = kept;
    }
    return count;
}

/* Return the place of a legal move, as early in the list as any, or -1. The list is reordered. */
int first_legal(finder *f, move *moves, int count, int role) {
    /* With an even distance the table costs far more than a move, so more moves should share it. */
    int batch = f->distance % 2 ? 3 : f->distance == 4 ? 32 : f->live / 8 + 1;
    size_t n = f->live + 1;
    memset(f->struck, 0, role == POINT ? n : n * n);
    for (int start = 0; start < count && !exhausted(f);) {
        int size = batch < count - start ? batch : count - start;
        for (int i = start, end = start; i < start + size; i++) { /* shuffle equal gains */
            if (end <= i)
                for (end = i; end < count && moves[end].gain == moves[i].gain;) end++;
            int other = i + random_below(&f->random, end - i);
            move m = moves[other];
            moves[other] = moves[i];
            moves[i] = m;
        }
        if (f->distance == 3 || sift(f, moves + start, size, role)) return start;
        start += size;
        if (batch < 4096) batch *= 4;
    }
    return -1;
}

/* Return whether an undetected error lighter than the distance was seen, or the work ran out. */
int has_light_error(finder *f) {
    move none = {0, 0, 0};
    return !sift(f, &none, 1, CHECK);
}
