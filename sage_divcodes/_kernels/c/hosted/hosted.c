/* A random search with backtracking. Each row that is picked cuts down the space for the next. */
#include "hosted.h"

#define FAILURES 4         /* of the picks at one depth, before going back */
#define PICKS_FOR_EACH_ROW 6 /* before starting again */

enum sampling { DENSE, SIMPLE, SPARSE, CLIMBING, SAMPLINGS };

typedef struct {
    growth_options options;
    u64 *rows;
    u64 *spaces; /* one for each depth, and a last one for trials */
    u64 random;
    double work;
    int samples, picks_left;
    enum sampling sampling;
} search;

INLINE u64 *space_at(const search *s, int depth) {
    return s->spaces + (size_t)depth * s->options.dimension * s->options.words;
}

/* Keep the rows of a space that meet the word evenly, and return their dimension. The first odd
   row goes and the order stays, so the simple rows at the start of a basis remain simple. */
INLINE int cut(search *s, u64 *space, int dimension, const u64 *word) {
    int words = s->options.words, lost = 0;
    u64 pivot[words];
    for (u64 *row = space; row < space + (size_t)dimension * words; row += words) {
        u64 meeting = 0;
        for (int i = 1; i < words; i++) meeting ^= row[i] & word[i];
        u64 odd = -(u64)__builtin_parityll(meeting);
        if (lost) {
            for (int i = 0; i < words; i++) row[i - words] = row[i] ^ (pivot[i] & odd);
        } else if (odd) {
            memcpy(pivot, row, sizeof pivot);
            lost = 1;
        }
    }
    s->work += 10 + dimension * (1.0 + words);
    return dimension - lost;
}

/* Cut by the word, and by its products with up to `factors` of the first `count` rows. Give up
   once the dimension is below `least`. */
static int cut_by_products(search *s, u64 *space, int dimension, const u64 *word, int count,
                           int factors, int least) {
    int words = s->options.words;
    u64 product[words];
    dimension = cut(s, space, dimension, word);
    for (int r = count - 1; factors && r >= 0 && dimension >= least; r--) {
        for (int i = 0; i < words; i++) product[i] = word[i] & s->rows[(size_t)r * words + i];
        if (!is_zero(product + 1, words - 1))
            dimension = cut_by_products(s, space, dimension, product, r, factors - 1, least);
    }
    return dimension;
}

/* The rank of the first words of some rows. */
static int target_rank(search *s, const u64 *rows, int count) {
    u64 basis[64];
    int rank = 0;
    for (int r = 0; r < count && rank < s->options.k; r++) {
        u64 word = rows[(size_t)r * s->options.words];
        for (int i = 0; i < rank; i++)
            if ((word ^ basis[i]) < word) word ^= basis[i];
        if (word) basis[rank++] = word;
        s->work += 3 + rank;
    }
    return rank;
}

/* Draw a row: a sum of the basis up to some place, a sum of few, or the best so far and more. */
static void sample(search *s, u64 *row, const u64 *space, int dimension, const u64 *best) {
    int words = s->options.words, dense = s->options.k, sparse = 0;
    memset(row, 0, words * sizeof(u64));
    if (s->sampling == CLIMBING && best) {
        memcpy(row, best, words * sizeof(u64));
        dense = 0;
        sparse = 1 + random_below(&s->random, 2);
    } else if (s->sampling == SPARSE) {
        dense *= random_below(&s->random, 2);
        sparse = 1 + random_below(&s->random, 4);
    } else {
        dense = s->sampling == DENSE ? dimension : dense + (int)random_below(&s->random, dimension);
    }
    for (int i = 0; i < dense && i < dimension; i++)
        if (random_below(&s->random, 2)) add(row, row, space + (size_t)i * words, words);
    for (int i = 0; i < sparse; i++)
        add(row, row, space + (size_t)random_below(&s->random, dimension) * words, words);
    s->work += 20 + (dense + sparse) * (4.0 + words);
}

/* Pick the row of this depth that leaves most room, and return the dimension that it leaves. */
static int pick(search *s, int depth, int dimension) {
    const growth_options *o = &s->options;
    int earlier = o->check_count + depth, most = 0;
    u64 *space = space_at(s, depth), *trial = space_at(s, o->k + 1), best[o->words];
    u64 *picks = s->rows + (size_t)o->check_count * o->words, *row = picks + depth * o->words;
    for (int drawn = 0, tried = 0; tried < s->samples && drawn < 8 * s->samples + 32; drawn++) {
        sample(s, row, space, dimension, most ? best : NULL);
        if (target_rank(s, picks, depth + 1) <= depth) continue;
        tried++;
        memcpy(trial, space, (size_t)dimension * o->words * sizeof(u64));
        int left = cut_by_products(s, trial, dimension, row, earlier, o->level - 2, most);
        if (left < most || target_rank(s, trial, left) < o->k) continue;
        most = left;
        memcpy(best, row, sizeof best);
        memcpy(space_at(s, depth + 1), trial, (size_t)left * o->words * sizeof(u64));
    }
    if (most) memcpy(row, best, sizeof best);
    return most;
}

static int extend(search *s, int depth, int dimension, stop_flag stop) {
    if (depth == s->options.k) return 1;
    for (int failures = 0; failures < FAILURES && s->picks_left > 0; failures++) {
        if (*stop || s->work > s->options.budget) return 0;
        s->picks_left--;
        int left = pick(s, depth, dimension);
        if (left && extend(s, depth + 1, left, stop)) return 1;
    }
    return 0;
}

int grow_rows(u64 *rows, const u64 *space, const growth_options *options, stop_flag stop) {
    search s = {.options = *options, .rows = rows, .random = options->seed};
    size_t size = (size_t)options->dimension * options->words * sizeof(u64);
    if (target_rank(&s, space, options->dimension) < options->k) return 0;
    if (!(s.spaces = malloc((options->k + 2) * size))) return -1;
    memcpy(s.spaces, space, size);
    int found = 0;
    while (!found && !*stop && s.work <= options->budget) {
        /* Many quick tries beat few careful ones: the pick that leaves most room is often idle. */
        s.sampling = random_below(&s.random, 3) ? random_below(&s.random, SAMPLINGS) : SIMPLE;
        s.samples = 1 << random_below(&s.random, random_below(&s.random, 4) ? 2 : 5);
        s.picks_left = PICKS_FOR_EACH_ROW * options->k;
        found = extend(&s, 0, options->dimension, stop);
    }
    free(s.spaces);
    return found;
}
