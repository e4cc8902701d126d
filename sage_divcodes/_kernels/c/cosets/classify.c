/* A table holds every sum of the low stabilizers, and a Gray code runs through the others. A
 * coset's weights go into a histogram, and into a hash that says which class to compare it with.
 * The comparison is exact, so a collision of hashes costs only time. */
#include "cosets.h"

#include "bits.h"

/* Neighbouring words often weigh the same, so they count in separate lanes and do not wait. */
enum { TABLE_ROWS = 8, LANES = 4 };

typedef struct {
    int low_rows;
    u64 *table, *keys, *word, *high;
    uint32_t *histogram; /* LANES counters for each weight */
    u64 slot_mask, *slot_hashes;
    int32_t *slot_classes; /* one more than the class, and 0 in a free slot */
} workspace;

/* Add the coset of space->word to the histogram, and return its hash. */
INLINE u64 weigh(const coset_family *family, const workspace *space, int words) {
    const int size = 1 << space->low_rows;
    const u64 *restrict table = space->table, *restrict keys = space->keys;
    uint32_t *restrict histogram = space->histogram;
    u64 *restrict high = space->high, hash = 0;
    for (int w = 0; w < words; w++) high[w] = space->word[w];
    for (u64 step = 1;; step++) {
#pragma GCC unroll 4
        for (int i = 0; i < size; i++) {
            int weight = distance_of(table + (size_t)i * words, high, words);
            histogram[LANES * weight + (i & (LANES - 1))]++;
            hash += keys[weight];
        }
        if (step >> (family->stabilizer_count - space->low_rows)) return hash;
        size_t row = space->low_rows + __builtin_ctzll(step);
        for (int w = 0; w < words; w++) high[w] ^= family->stabilizers[row * words + w];
    }
}

/* A constant word count lets the compiler unroll the inner loop. */
INLINE u64 weigh_unrolled(const coset_family *family, const workspace *space) {
    switch (family->words) {
    case 1: return weigh(family, space, 1);
    case 2: return weigh(family, space, 2);
    case 4: return weigh(family, space, 4);
    default: return weigh(family, space, family->words);
    }
}

static u64 weigh_plain(const coset_family *family, const workspace *space) {
    return weigh_unrolled(family, space);
}

WITH_POPCOUNT static u64 weigh_fast(const coset_family *family, const workspace *space) {
    return weigh_unrolled(family, space);
}

static uint32_t counted(const workspace *space, int weight) {
    uint32_t total = 0;
    for (int lane = 0; lane < LANES; lane++) total += space->histogram[LANES * weight + lane];
    return total;
}

/* All cosets have the same size, so it is enough to compare the weights that the class has. */
static int matches(const workspace *space, const weight_classes *classes, int class) {
    for (int i = classes->starts[class]; i < classes->starts[class + 1]; i++)
        if (counted(space, classes->weights[i]) != classes->counts[i]) return 0;
    return 1;
}

static int new_class(const workspace *space, weight_classes *classes, int length) {
    int end = classes->starts[classes->count];
    for (int weight = 0; weight <= length; weight++) {
        if (!counted(space, weight)) continue;
        classes->weights[end] = weight;
        classes->counts[end++] = counted(space, weight);
    }
    classes->starts[++classes->count] = end;
    return classes->count - 1;
}

static int class_of(const workspace *space, weight_classes *classes, u64 hash, int length) {
    u64 slot = hash >> 32 & space->slot_mask;
    for (; space->slot_classes[slot]; slot = (slot + 1) & space->slot_mask) {
        int class = space->slot_classes[slot] - 1;
        if (space->slot_hashes[slot] == hash && matches(space, classes, class)) return class;
    }
    int class = new_class(space, classes, length);
    space->slot_hashes[slot] = hash;
    space->slot_classes[slot] = class + 1;
    return class;
}

static void fill_tables(const coset_family *family, workspace *space) {
    const size_t words = family->words;
    for (size_t i = 1; i < (size_t)1 << space->low_rows; i++)
        add(space->table + i * words, space->table + (i & (i - 1)) * words,
            family->stabilizers + __builtin_ctzll(i) * words, words);
    u64 state = 0;
    for (int weight = 0; weight <= family->length; weight++) {
        u64 upper = random_below(&state, UINT32_MAX);
        space->keys[weight] = upper << 32 | random_below(&state, UINT32_MAX);
    }
    memcpy(space->word, family->shift, 8 * words);
}

int classify_cosets(const coset_family *family, const u64 *labels, int label_count,
                    weight_classes *classes, stop_flag stop) {
    const size_t words = family->words, bins = family->length + 1;
    size_t slots = 2;
    while (slots < 2 * (size_t)label_count) slots *= 2;
    workspace space = {.slot_mask = slots - 1};
    space.low_rows = family->stabilizer_count < TABLE_ROWS ? family->stabilizer_count : TABLE_ROWS;
    const size_t table_words = words << space.low_rows;
    space.table = calloc(table_words + bins + 2 * words + slots, 8);
    space.histogram = calloc(LANES * bins + slots, 4);
    const int status = space.table && space.histogram ? 0 : -1;
    if (!status) {
        space.keys = space.table + table_words;
        space.word = space.keys + bins;
        space.high = space.word + words;
        space.slot_hashes = space.high + words;
        space.slot_classes = (int32_t *)(space.histogram + LANES * bins);
        fill_tables(family, &space);
    }
    const int fast = HAS_POPCOUNT;
    classes->count = classes->starts[0] = 0;
    for (int i = 0; !status && i < label_count && !*stop; i++) {
        for (u64 change = labels[i] ^ (i ? labels[i - 1] : 0); change; change &= change - 1)
            add(space.word, space.word, family->logicals + __builtin_ctzll(change) * words, words);
        u64 hash = fast ? weigh_fast(family, &space) : weigh_plain(family, &space);
        int class = classes->of_coset[i] = class_of(&space, classes, hash, family->length);
        for (int j = classes->starts[class]; j < classes->starts[class + 1]; j++)
            memset(space.histogram + LANES * classes->weights[j], 0, 4 * LANES);
    }
    free(space.table);
    free(space.histogram);
    return status;
}
