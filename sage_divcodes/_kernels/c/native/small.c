/* The whole of Brouwer-Zimmermann in one call, for a code whose words fit a few machine words. */
#include "sums.h"

enum { MOST_SETS = 8, MOST_WIDTH = SMALL_WORDS + 1, MOST_ROWS = 64 * SMALL_WORDS };
enum { TRIAL_SHARE = 16 }; /* one part in so many of the allowance is spent before any forecast */

/* On each information set: how many of its pivots an earlier set has, and the size listed so far. */
typedef struct {
    int sets, rows, shared[MOST_SETS], done[MOST_SETS];
} progress;

INLINE int overlaps_oddly(const u64 *a, const u64 *b, int words) {
    u64 both = 0;
    for (int w = 0; w < words; w++) both ^= a[w] & b[w];
    return __builtin_parityll(both);
}

/* Write a basis of the words that may be logicals, each followed by its tag; return its size. */
static int tagged_rows(const small_code *code, u64 *rows, int words) {
    const int width = words + 1;
    int count = code->by_columns ? code->length : code->plain_count + code->tagged_count;
    memset(rows, 0, (size_t)count * width * 8);
    if (!code->by_columns) {
        for (int i = 0; i < count; i++) {
            memcpy(rows + i * width, code->rows + i * SMALL_WORDS, words * 8);
            if (i >= code->plain_count) rows[i * width + words] = 1ULL << (i - code->plain_count);
        }
        return count;
    }
    for (int i = 0; i < count; i++) rows[i * width + i / 64] = 1ULL << i % 64;
    for (int c = 0; c < code->plain_count; c++) { /* keep the words that meet this check evenly */
        u64 *odd = NULL;
        for (u64 *row = rows; row < rows + count * width; row += width) {
            if (!overlaps_oddly(row, code->rows + c * SMALL_WORDS, words)) continue;
            if (odd) add(row, row, odd, words);
            else odd = row;
        }
        if (odd) memmove(odd, rows + --count * width, width * 8);
    }
    for (u64 *row = rows; row < rows + count * width; row += width)
        for (int d = 0; d < code->tagged_count; d++)
            row[words] |= (u64)overlaps_oddly(row, code->rows + (code->plain_count + d) * SMALL_WORDS, words) << d;
    return count;
}

/* Return the parity that the weight of every logical has, or -1 if they differ. */
static int common_parity(const u64 *rows, int count, int words) {
    int all_even = 1, odd_when_tagged = 1;
    for (const u64 *row = rows; count--; row += words + 1) {
        const u64 parity = weight_of(row, words) & 1;
        all_even &= !parity;
        odd_when_tagged &= parity == row[words];
    }
    return all_even ? 0 : odd_when_tagged ? 1 : -1;
}

/* Return the set on which the next listing raises the bound soonest. */
static int next_set(const progress *p) {
    int best = 0, soonest = p->done[0] + 1;
    for (int set = 1; set < p->sets; set++) {
        const int size = p->done[set] + 1 > p->shared[set] ? p->done[set] + 1 : p->shared[set];
        if (size < soonest) best = set, soonest = size;
    }
    return best;
}

/* Return whether every logical lighter than this weight has been met. */
static int is_settled(const progress *p, int weight, int scale, int parity) {
    int ones = 0;
    for (int set = 0; set < p->sets; set++)
        if (p->done[set] >= p->shared[set]) ones += p->done[set] + 1 - p->shared[set];
    int unmet = (ones + scale - 1) / scale;
    if (parity >= 0 && unmet % 2 != parity) unmet++;
    return unmet >= weight || p->done[0] == p->rows;
}

static double binomial(int n, int k) {
    double value = 1;
    for (int i = 0; i < k; i++) value = value * (n - i) / (i + 1);
    return value;
}

/* Count the sums that are still needed to rule out all below this weight. */
static double forecast(progress p, int weight, int scale, int parity) {
    double sums = 0;
    while (!is_settled(&p, weight, scale, parity)) sums += binomial(p.rows, ++p.done[next_set(&p)]);
    return sums;
}

static void meet(row_sums *s, const u64 *sum, int weight) {
    if (sum[s->words]) s->bound = weight;
}

int small_distance(const small_code *code, int goal, double most_sums) {
    static const int never = 0;
    const int words = (code->length + 63) / 64, width = words + 1, scale = code->scale;
    u64 forms[MOST_SETS][MOST_ROWS * MOST_WIDTH], partial[(MOST_ROWS + 1) * MOST_WIDTH];
    u64 unused[SMALL_WORDS], pivots[SMALL_WORDS] = {0};
    progress p = {.rows = tagged_rows(code, forms[0], words)};
    const int parity = scale == 1 ? common_parity(forms[0], p.rows, words) : code->parity;
    memset(unused, 255, sizeof(unused));
    for (; p.sets < MOST_SETS; p.sets++) {
        if (p.sets) memcpy(forms[p.sets], forms[p.sets - 1], (size_t)p.rows * width * 8);
        const int fresh = make_systematic(forms[p.sets], p.rows, words, width, unused, pivots, &never);
        if (!fresh) break;
        p.shared[p.sets] = p.rows - fresh;
    }
    row_sums s = {NULL, p.rows, words, width, 0, goal * scale, meet, NULL, partial, &never};
    memset(partial, 0, width * 8);
    for (double spent = 0; !is_settled(&p, s.bound / scale, scale, parity);) {
        const int set = next_set(&p);
        const double sums = binomial(p.rows, p.done[set] + 1);
        if (spent + sums > most_sums / TRIAL_SHARE &&
            spent + forecast(p, s.bound / scale, scale, parity) > most_sums)
            return 0;
        s.rows = forms[set];
        s.size = ++p.done[set];
        list_sums(&s, 0, 0);
        spent += sums;
    }
    return s.bound / scale;
}
