/* What the moves do to a set of columns: add to them, cancel them, and test their distance. */
#include "shortening.h"

point unit_point(const shortener *w, int row) {
    point unit = {{0}, 0, 0};
    flip_bit(unit.bits, row);
    *(row < w->options.logicals ? &unit.tag : &unit.syndrome) = w->keys[row];
    return unit;
}

void copy_code(point_code *to, const point_code *from) {
    point *own = to->columns;
    *to = *from;
    to->columns = memcpy(own, from->columns, from->count * sizeof(point));
}

INLINE int are_equal(const point *a, const point *b) {
    return hash_of(a) == hash_of(b) && !memcmp(a->bits, b->bits, sizeof a->bits);
}

int holds_column(const point_code *code, const point *p) {
    for (int c = 0; c < code->count; c++)
        if (are_equal(code->columns + c, p)) return 1;
    return 0;
}

/* Remove the zero columns and the equal pairs, which change the parity of no overlap. */
void cancel_pairs(shortener *w) {
    point_code *code = &w->trial;
    size_t mask = slot_count(code->count) - 1;
    int32_t *is_odd = w->tallies;
    memset(w->slots, -1, (mask + 1) * sizeof(int32_t));
    for (int c = 0; c < code->count; c++) {
        const point *p = code->columns + c;
        size_t slot = hash_of(p) & mask;
        while (w->slots[slot] >= 0 && !are_equal(code->columns + w->slots[slot], p))
            slot = (slot + 1) & mask;
        is_odd[c] = w->slots[slot] < 0;
        if (is_odd[c]) {
            w->slots[slot] = c;
        } else if (w->slots[slot]) {
            is_odd[w->slots[slot]] ^= 1;
            code->cancelled[code->cancellations++ % REMEMBERED] = *p;
        }
    }
    if (code->cancellations >= 2 * REMEMBERED)
        code->cancellations = REMEMBERED + code->cancellations % REMEMBERED;
    int kept = 1;
    for (int c = 1; c < code->count; c++)
        if (is_odd[c]) code->columns[kept++] = code->columns[c];
    w->f.work += 20.0 * code->count + 100;
    code->count = kept;
}

/* Take a row into use as a check that is still zero. Return it, or -1 if none is left. */
int fresh_row(shortener *w) {
    for (int row = w->options.logicals; row < MOST_ROWS; row++) {
        if (bit_of(w->trial.checks, row)) continue;
        flip_bit(w->trial.checks, row);
        return row;
    }
    return -1;
}

/* Add z to the chosen columns. Column 0 stays zero, so choosing it makes z a new qubit. */
void add_to_columns(shortener *w, const u64 *chosen, const point *z) {
    point_code *code = &w->trial;
    for (int c = 1; c < code->count; c++)
        if (bit_of(chosen, c)) code->columns[c] = point_sum(code->columns + c, z);
    if (bit_of(chosen, 0)) code->columns[code->count++] = *z;
}

/* Add z wherever a check that holds it is 1, which frees that row. The remembered columns
   follow. They are only candidates: each is tested on all its bits before it is used. */
void quotient_by(shortener *w, const point *z, int row) {
    point_code *code = &w->trial;
    for (point *p = code->columns; p < code->columns + code->count; p++)
        if (bit_of(p->bits, row)) *p = point_sum(p, z);
    for (point *p = code->cancelled; p < code->cancelled + REMEMBERED; p++)
        if (bit_of(p->bits, row)) *p = point_sum(p, z);
    flip_bit(code->checks, row);
}

/* List the sums of two columns. Below distance 3 they are grouped by all their bits. */
void load_finder(shortener *w) {
    finder *f = &w->f;
    int whole = w->options.distance < 3;
    f->live = w->trial.count - 1;
    for (int c = 0; c <= f->live; c++) {
        const point *p = w->trial.columns + c;
        f->syndromes[c] = whole ? hash_of(p) : p->syndrome;
        f->tags[c] = whole ? 0 : p->tag;
    }
    sort_sums(f);
}

int keeps_distance(shortener *w) {
    if (w->options.distance == 1) return 1;
    for (int c = 1; c < w->trial.count; c++)
        if (!w->trial.columns[c].syndrome) return 0;
    if (w->options.distance == 2) return 1;
    load_finder(w);
    return !has_light_error(&w->f);
}

/* List the rows in use, the logicals first, and return their number. */
int list_rows(const shortener *w, int *rows) {
    int count = 0;
    for (; count < w->options.logicals; count++) rows[count] = count;
    for (int i = 0; i < ROW_WORDS; i++)
        for (u64 rest = w->trial.checks[i]; rest; rest &= rest - 1)
            rows[count++] = 64 * i + __builtin_ctzll(rest);
    return count;
}

/* Write each row in use as a set of columns, of words_for(count) words. */
void transpose_code(shortener *w) {
    int rows[MOST_ROWS], count = list_rows(w, rows), words = words_for(w->trial.count);
    memset(w->transposed, 0, (size_t)(rows[count - 1] + 1) * words * sizeof(u64));
    for (int c = 1; c < w->trial.count; c++)
        for (int i = 0; i < ROW_WORDS; i++)
            for (u64 rest = w->trial.columns[c].bits[i]; rest; rest &= rest - 1)
                flip_bit(w->transposed + (size_t)(64 * i + __builtin_ctzll(rest)) * words, c);
    w->f.work += (0.7 * count + 15) * w->trial.count;
}
