/* From a tableau to its live columns, their sums in buckets, and the moves worth testing. */
#include "quotients.h"

#define MOST_BITS 13
#define MOST_GAIN 63

int open_finder(finder *f, int length, int distance) {
    size_t n = (size_t)length + 1, sizes[3] = {1, n, n * (n - 1) / 2 + 1};
    memset(f, 0, sizeof *f);
    f->distance = distance;
    f->syndromes = malloc(n * sizeof(u64));
    f->tags = malloc(n * sizeof(u64));
    f->places = malloc(n * sizeof(int32_t));
    f->slots = malloc(slot_count(sizes[2] + n) * sizeof(int32_t));
    f->moves = malloc(sizes[2] * sizeof(move));
    f->sorted = malloc(sizes[2] * sizeof(move));
    f->struck = malloc(n * n);
    f->failed = !(f->syndromes && f->tags && f->places && f->slots && f->moves && f->sorted &&
                  f->struck);
    for (int size = 0; size < 3; size++) {
        sum_list *list = f->lists + size;
        list->sums = malloc(sizes[size] * sizeof(u64));
        list->ends = malloc(sizes[size] * sizeof(uint32_t));
        list->starts = malloc(((1 << MOST_BITS) + 2) * sizeof(uint32_t));
        f->failed |= !(list->sums && list->ends && list->starts);
    }
    return !f->failed;
}

void close_finder(finder *f) {
    void *blocks[] = {f->syndromes, f->tags,   f->places,  f->slots, f->moves,
                      f->sorted,    f->struck, f->entries, f->heads, f->filter};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
    for (int size = 0; size < 3; size++) {
        free(f->lists[size].sums);
        free(f->lists[size].ends);
        free(f->lists[size].starts);
    }
}

INLINE int meets(const u64 *row, int first, int second) {
    u64 odd = row[first >> 6] >> (first & 63);
    if (second >= 0) odd ^= row[second >> 6] >> (second & 63);
    return odd & 1;
}

/* Spend a check on the mask. Return its row, or -1 if no check meets the mask oddly. */
int impose(tableau *t, int role, int first, int second) {
    for (int pivot = 0; pivot < t->count; pivot++) {
        const u64 *spent = t->rows + (size_t)pivot * t->words;
        if (t->labels[pivot].role != CHECK || !meets(spent, first, second)) continue;
        for (int i = 0; i < t->count; i++) {
            u64 *row = t->rows + (size_t)i * t->words;
            if (i != pivot && meets(row, first, second)) add(row, row, spent, t->words);
        }
        t->labels[pivot] = (label){role, first, second};
        return pivot;
    }
    return -1;
}

/* Hash the columns afresh, and keep those that are not punctured, zero or one of an equal pair. */
void load_columns(finder *f, const tableau *t) {
    u64 *syndromes = f->syndromes + 1, *tags = f->tags + 1;
    memset(f->syndromes, 0, (t->length + 1) * sizeof(u64));
    memset(f->tags, 0, (t->length + 1) * sizeof(u64));
    for (int i = 0; i < t->count; i++) {
        if (t->labels[i].role == PAIR) continue;
        u64 key = random_word(&f->random), *into = t->labels[i].role == CHECK ? syndromes : tags;
        for (int w = 0; w < t->words; w++)
            for (u64 rest = t->rows[(size_t)i * t->words + w]; rest; rest &= rest - 1)
                into[64 * w + __builtin_ctzll(rest)] ^= key;
    }
    for (int i = 0; i < t->count; i++)
        if (t->labels[i].role == POINT) tags[t->labels[i].first] = 0;
    size_t mask = slot_count(t->length) - 1;
    memset(f->slots, -1, (mask + 1) * sizeof(int32_t));
    for (int c = 0; c < t->length; c++) {
        if (!(syndromes[c] | tags[c])) continue;
        size_t slot = (syndromes[c] ^ tags[c]) & mask;
        int twin;
        while ((twin = f->slots[slot]) >= 0 &&
               (syndromes[twin] != syndromes[c] || tags[twin] != tags[c]))
            slot = (slot + 1) & mask;
        if (twin < 0)
            f->slots[slot] = c;
        else
            syndromes[c] = tags[c] = syndromes[twin] = tags[twin] = 0;
    }
    f->live = 0;
    f->places[0] = -1;
    for (int c = 0; c < t->length; c++) {
        if (!(syndromes[c] | tags[c])) continue;
        syndromes[f->live] = syndromes[c];
        tags[f->live] = tags[c];
        f->places[++f->live] = c;
    }
    f->work += 0.5 * t->count * t->length + 20.0 * t->length;
}

/* List the sums of none, one and two columns, in buckets small enough for the cache. */
void sort_sums(finder *f) {
    static const double filling[] = {0, 0, 768, 6000, 60000};
    int n = f->live + 1, half = f->distance < 4 ? 2 : f->distance / 2;
    double sums = 1;
    for (int i = 0; i < half; i++) sums *= (double)(n - i) / (i + 1);
    for (f->bits = 1; f->bits < MOST_BITS && sums > filling[half] * (1 << f->bits);) f->bits++;
    int shift = 64 - f->bits, buckets = 1 << f->bits;
    const u64 *s = f->syndromes;
    for (int size = 0; size < 3; size++) {
        sum_list *list = f->lists + size;
        uint32_t *next = list->starts + 1;
        int last_lo = size == 2 ? n - 1 : 0, end = size ? n : 1, gap = size == 2;
        memset(list->starts, 0, (buckets + 2) * sizeof(uint32_t));
        for (int lo = last_lo; lo >= 0; lo--)
            for (int hi = lo + gap; hi < end; hi++) next[((s[lo] ^ s[hi]) >> shift) + 1]++;
        for (int b = 0; b < buckets; b++) next[b + 1] += next[b];
        list->count = next[buckets];
        for (int lo = last_lo; lo >= 0; lo--)
            for (int hi = lo + gap; hi < end; hi++) {
                u64 sum = s[lo] ^ s[hi];
                uint32_t place = next[sum >> shift]++;
                list->sums[place] = sum;
                list->ends[place] = (uint32_t)lo << 16 | hi;
            }
    }
    f->work += 4.0 * f->lists[2].count + 6.0 * buckets;
}

/* Put the moves in f->sorted, the greatest gain first. Two columns or fewer rule out the rest. */
int list_moves(finder *f, int role) {
    const sum_list *pairs = f->lists + 2;
    int count = 0, starts[MOST_GAIN + 2] = {0};
    if (role == POINT && f->distance > 3) { /* the test of each point is quicker than grouping */
        for (int c = 1; c <= f->live; c++) f->moves[count++] = (move){0, c, 1};
    } else {
        for (int b = 0; b < 1 << f->bits; b++) {
            size_t mask = slot_count(pairs->starts[b + 1] - pairs->starts[b]) * 2 - 1;
            if (mask >= slot_count(pairs->count)) mask = slot_count(pairs->count) - 1;
            memset(f->slots, -1, (mask + 1) * sizeof(int32_t));
            for (uint32_t q = pairs->starts[b]; q < pairs->starts[b + 1]; q++) {
                u64 sum = pairs->sums[q];
                int lo = pairs->ends[q] >> 16, hi = pairs->ends[q] & 0xffff, gain = lo ? 2 : 1;
                size_t slot = sum & mask;
                move *group = NULL;
                for (; f->slots[slot] >= 0; slot = (slot + 1) & mask) {
                    move *other = f->moves + f->slots[slot];
                    if ((f->syndromes[other->lo] ^ f->syndromes[other->hi]) != sum) continue;
                    group = other;
                    break;
                }
                if (!group) {
                    f->slots[slot] = count;
                    f->moves[count++] = (move){lo, hi, sum && (role == PAIR || !lo) ? gain : 0};
                } else if (role == POINT || (f->tags[lo] ^ f->tags[hi]) !=
                                                (f->tags[group->lo] ^ f->tags[group->hi])) {
                    group->gain = 0;
                } else if (group->gain) {
                    group->gain += gain;
                }
            }
        }
        f->work += 12.0 * pairs->count;
    }
    for (int i = 0; i < count; i++) {
        if (f->moves[i].gain > MOST_GAIN) f->moves[i].gain = MOST_GAIN;
        starts[MOST_GAIN - f->moves[i].gain + 1]++;
    }
    for (int rank = 0; rank <= MOST_GAIN; rank++) starts[rank + 1] += starts[rank];
    int kept = starts[MOST_GAIN];
    for (int i = 0; i < count; i++)
        if (f->moves[i].gain) f->sorted[starts[MOST_GAIN - f->moves[i].gain]++] = f->moves[i];
    return kept;
}
