/* One listing of Brouwer-Zimmermann: the lightest logical among sums of rows, or a count of them. */
#include "findings.h"
#include "sums.h"

typedef struct {
    const information_sets *sets;
    u64 *word;
    findings *out;
} listing;

static int lightest_here(const row_sums *s, const information_sets *sets, const u64 *word) {
    for (int set = 0; set < sets->count; set++) {
        int weight = 0;
        for (int w = 0; w < s->words; w++) weight += popcount(word[w] & sets->masks[set * s->words + w]);
        if (weight < s->size + (set < sets->current)) return 0;
    }
    return 1;
}

static void meet(row_sums *s, const u64 *word, int weight) {
    listing *l = s->context;
    if (is_zero(word + s->words, s->width - s->words)) return;
    if (l->sets) {
        if (!lightest_here(s, l->sets, word)) return;
        l->out->counts[1][0]++;
        if (l->out->mode == LIST_ALL) append(l->out, word, s->words * 8);
    } else {
        s->bound = weight;
        memcpy(l->word, word, s->words * 8);
    }
}

/* Visit the sums of size rows that begin with the increasing prefix. Without sets, lower *weight
 * to the lightest logical and copy it to word; with them, note the logicals below *weight. */
int sum_rows(const generators *matrix, int size, const int32_t *prefix, int prefix_size,
             int *weight, u64 *word, const information_sets *sets, findings *out, stop_flag stop) {
    const int width = matrix->words + matrix->tag_words;
    listing l = {sets, word, out};
    row_sums s = {matrix->data, matrix->count, matrix->words, width, size, *weight, meet, &l,
                  calloc((size_t)(size + 1) * width, 8), stop};
    if (!s.partial) return -1;
    u64 *sum = s.partial + (size_t)prefix_size * width;
    for (int i = 0; i < prefix_size; i++) add(sum, sum, matrix->data + (size_t)prefix[i] * width, width);
    list_sums(&s, prefix_size, prefix_size ? prefix[prefix_size - 1] + 1 : 0);
    *weight = s.bound;
    free(s.partial);
    return -out->failed;
}
