/* Look for light logicals on a random walk through information sets, with the one-pivot steps
 * of Canteaut and Chabaud. Each set is tried with one row, two rows (Lee and Brickell), and four
 * rows that cancel on a window (Stern).
 *
 * Row i is the word that is 1 at position inside[i] and at the positions outside[b] for its set
 * bits b. Its tag is a linear hash that is zero on every stabilizer.
 *
 * Where stabilizers are light, a light logical has a great many slightly heavier forms, and one of
 * those is met far sooner than itself. So the best few words of each round are lightened. */
#include "findings.h"

enum { PARTNERS = 128, WINDOW_BITS = 14, DESCENTS = 16, IDLE_PASSES = 3, MOST_TRIES = 8 };
enum { HELD = 1, LISTED = 2 }; /* the marks of a position during a descent */

typedef struct {
    walker w;
    int weight, limit, descents; /* of the witness; words below the limit are tried, so many so far */
    int32_t *witness, *word, *overlaps;
    unsigned char *marks;
    uint16_t pairs[1 << WINDOW_BITS]; /* by the value of their sum on the window */
} walk;

/* Exchange a random position of the information set for another; return 0 if that was declined. */
INLINE int exchange(walker *s, int words) {
    const int i = random_below(s->seed, s->count), count = s->count;
    u64 *const rows = s->rows, *const tags = s->tags, few[8];
    const u64 *row = rows + (size_t)i * words;
    int skip = weight_of(row, words), w = 0;
    if (!skip) return 1;
    for (skip = random_below(s->seed, skip); skip >= popcount(row[w]); w++) skip -= popcount(row[w]);
    u64 bits = row[w];
    while (skip--) bits &= bits - 1;
    const int place = __builtin_ctzll(bits);
    if (s->reluctance > 1 && s->favoured[s->inside[i]] > s->favoured[s->outside[64 * w + place]] &&
        random_below(s->seed, s->reluctance))
        return 0;
    const u64 tag = tags[i];
    if (words <= 8) { /* with no branch, on a copy that leaves the pivot's bit alone */
        for (int v = 0; v < words; v++) few[v] = row[v] ^ (u64)(v == w) << place;
        row = few;
    }
    for (int j = 0; j < count; j++) {
        u64 *other = rows + (size_t)j * words;
        const u64 mask = -(other[w] >> place & (j != i));
        if (words > 8 && !mask) continue;
        for (int v = 0; v < words; v++) other[v] ^= row[v] & mask;
        if (words > 8) other[w] |= 1ULL << place;
        tags[j] ^= tag & mask;
    }
    const int32_t leaving = s->inside[i];
    s->inside[i] = s->outside[64 * w + place];
    s->outside[64 * w + place] = leaving;
    return 1;
}

/* Flip one position of the word, and return the change in its weight. */
INLINE int flip(walk *s, int position) {
    const int change = (s->marks[position] ^= HELD) & HELD ? 1 : -1;
    FOR_EACH(stabilizer, s->w.position_stabilizers, position) s->overlaps[*stabilizer] += change;
    return change;
}

/* Add stabilizers that lighten the word, and at random those that keep its weight. */
static int descend(walk *s, int weight) {
    const lists *supports = &s->w.stabilizer_positions;
    int listed = weight;
    for (int i = 0; i < listed; i++) {
        s->marks[s->word[i]] = LISTED;
        flip(s, s->word[i]);
    }
    for (int idle = 0; idle < IDLE_PASSES; idle++)
        for (int i = 0, end = listed; i < end; i++)
            FOR_EACH(t, s->w.position_stabilizers, s->word[i]) {
                const int gain = 2 * s->overlaps[*t] - (supports->starts[*t + 1] - supports->starts[*t]);
                if (gain < 0 || (!gain && random_below(s->w.seed, 3))) continue;
                FOR_EACH(position, *supports, *t) {
                    if (!s->marks[*position]) s->word[listed++] = *position;
                    s->marks[*position] |= LISTED;
                    flip(s, *position);
                }
                if (gain) idle = -1;
            }
    weight = 0;
    for (int i = 0; i < listed; i++) {
        const int position = s->word[i];
        if (s->marks[position] & HELD) flip(s, s->word[weight++] = position);
        s->marks[position] = 0;
    }
    return weight;
}

/* Try the sum of some distinct rows, if it is a logical. */
__attribute__((noinline)) static void try_sum(walk *s, const int *chosen, int size, int words) {
    u64 tag = 0;
    for (int i = 0; i < size; i++) tag ^= s->w.tags[chosen[i]];
    if (!tag) return;
    int weight = 0;
    for (; weight < size; weight++) s->word[weight] = s->w.inside[chosen[weight]];
    for (int w = 0; w < words; w++) {
        u64 bits = 0;
        for (int i = 0; i < size; i++) bits ^= s->w.rows[(size_t)chosen[i] * words + w];
        for (; bits; bits &= bits - 1) s->word[weight++] = s->w.outside[64 * w + __builtin_ctzll(bits)];
    }
    if (s->w.stabilizer_positions.count) weight = descend(s, weight);
    if (weight < s->weight) {
        memcpy(s->witness, s->word, weight * sizeof(int32_t));
        s->weight = weight;
    }
    if (!s->w.stabilizer_positions.count || ++s->descents > 4 * DESCENTS) s->limit = s->weight;
}

/* Match pairs of rows from two runs of half <= 256 rows. A slot keeps its last pair only, and
 * one left from an earlier round is still a pair, so the table is never cleared or tested. */
INLINE void match_pairs(walk *s, int words) {
    const int half = s->w.half, first = random_below(s->w.seed, s->w.count - 2 * half + 1);
    int bits = 31 - __builtin_clz(half * half / 2);
    if (bits > WINDOW_BITS) bits = WINDOW_BITS;
    if (bits > s->w.redundancy) bits = s->w.redundancy;
    const int from = random_below(s->w.seed, s->w.redundancy - bits + 1);
    const u64 *left = s->w.rows + (size_t)first * words, *right = left + (size_t)half * words;
    uint16_t keys[512];
    for (int i = 0; i < 2 * half; i++) {
        const u64 *at = left + (size_t)i * words + from / 64;
        const u64 above = from % 64 + bits > 64 ? at[1] << (64 - from % 64) : 0;
        keys[i] = (at[0] >> from % 64 | above) & ((1 << bits) - 1);
    }
    for (int i = 0; i < half; i++)
        for (int j = 0; j < i; j++) s->pairs[keys[i] ^ keys[j]] = i << 8 | j;
    for (int i = 0; i < half; i++) {
        const u64 *c = right + (size_t)i * words;
        for (int j = 0; j < i; j++) {
            const int pair = s->pairs[keys[half + i] ^ keys[half + j]];
            const u64 *a = left + (size_t)(pair >> 8) * words, *b = left + (size_t)(pair & 255) * words;
            const u64 *d = right + (size_t)j * words;
            int weight = 4;
            for (int w = 0; w < words; w++) weight += popcount(a[w] ^ b[w] ^ c[w] ^ d[w]);
            if (weight >= s->limit || !pair) continue;
            const int chosen[] = {first + (pair >> 8), first + (pair & 255), first + half + i, first + half + j};
            try_sum(s, chosen, 4, words);
        }
    }
}

INLINE void one_round(walk *s, int words, stop_flag stop) {
    const int count = s->w.count, smaller = count < s->w.redundancy ? count : s->w.redundancy;
    const u64 *rows = s->w.rows, *tags = s->w.tags;
    s->limit = s->weight + *s->w.slack;
    s->descents = 0;
    for (int i = 0; i < count; i++)
        if (tags[i] && 1 + weight_of(rows + (size_t)i * words, words) < s->limit) try_sum(s, &i, 1, words);
    const int first = count > PARTNERS ? random_below(s->w.seed, count - PARTNERS + 1) : 0;
    for (int i = first; i < count && i < first + PARTNERS && !*stop; i++) {
        const u64 *row = rows + (size_t)i * words;
        for (int j = 0, bound = s->limit - 2; j < count; j++) {
            if (j == first) j = i;
            if (distance_of(row, rows + (size_t)j * words, words) < bound && tags[i] != tags[j]) {
                try_sum(s, (int[]){i, j}, 2, words);
                bound = s->limit - 2;
            }
        }
    }
    if (s->w.half > 1 && s->w.redundancy) match_pairs(s, words);
    if (s->w.stabilizer_positions.count && s->descents < DESCENTS) *s->w.slack += *s->w.slack < s->w.redundancy;
    else if (*s->w.slack) --*s->w.slack;
    for (int step = 0; step <= smaller / 3 && !*stop; step++)
        for (int tries = 0; tries < MOST_TRIES && !exchange(&s->w, words);) tries++;
}

WITH_POPCOUNT static void round_fast(walk *s, stop_flag stop) {
    const int words = (s->w.redundancy + 63) / 64;
    if (words <= 1) one_round(s, 1, stop);
    else if (words == 2) one_round(s, 2, stop);
    else if (words == 3) one_round(s, 3, stop);
    else if (words == 4) one_round(s, 4, stop);
    else one_round(s, words, stop);
}

static void round_plain(walk *s, stop_flag stop) { one_round(s, (s->w.redundancy + 63) / 64 + !s->w.redundancy, stop); }

/* Lower *weight, until it reaches goal, and list the positions of that logical in witness. */
int walk_information_sets(const walker *state, u64 rounds, int goal, int *weight, int32_t *witness,
                          stop_flag stop) {
    const size_t length = (size_t)state->count + state->redundancy;
    walk s = {.w = *state, .weight = *weight, .witness = witness, .marks = calloc(length, 1),
              .word = calloc(length + state->stabilizer_positions.count, sizeof(int32_t))};
    const int ready = s.marks && s.word;
    if (ready) s.overlaps = s.word + length;
    while (ready && rounds-- && s.weight > goal && !*stop) (HAS_POPCOUNT ? round_fast : round_plain)(&s, stop);
    *weight = s.weight;
    free(s.marks);
    free(s.word);
    return ready - 1;
}
