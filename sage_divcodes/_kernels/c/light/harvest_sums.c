/* Light words as sums of a few rows of a systematic generator matrix. */
#include "light.h"
#include "sums.h"

int reduce_to_systematic(u64 *rows, int count, int words, int width, u64 *unused, u64 *pivots,
                         stop_flag stop) {
    return make_systematic(rows, count, words, width, unused, pivots, stop);
}

static void meet(row_sums *s, const u64 *word, int weight) {
    harvest *h = s->context;
    offer(h, word, weight);
    s->bound = h->bound + 1;
}

int offer_sums(harvest *h, const u64 *rows, int count, int size, stop_flag stop) {
    row_sums s = {rows, count, h->words, h->words, size, h->bound + 1, meet, h,
                  calloc((size_t)(size + 1) * h->words, 8), stop};
    if (!s.partial) return -1;
    list_sums(&s, 0, 0);
    free(s.partial);
    return 0;
}
