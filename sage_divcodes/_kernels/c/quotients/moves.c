/* The moves of the walk. Each keeps the parity of every overlap of at most `level` rows. */
#include "shortening.h"

#define HOLE_SAMPLES 6    /* sums of three columns that are tried, for each column */
#define MOST_HOLES 3      /* filled by one check */
#define BLIND_SHEARS 12   /* directions that are tried where no quick test picks them */
#define SHEAR_ATTEMPTS 4  /* relations that are tried in one direction */
#define SHARED_SUMS_FIRST 255

INLINE point sum_of(const shortener *w, move m) {
    return point_sum(w->trial.columns + m.lo, w->trial.columns + m.hi);
}

/* Swap into place i a random one of the moves from there on that gain as much as it does. */
static move draw(shortener *w, move *moves, int count, int i, int *end) {
    if (*end <= i)
        for (*end = i; *end < count && moves[*end].gain == moves[i].gain;) ++*end;
    int other = i + random_below(&w->f.random, *end - i);
    move drawn = moves[other];
    moves[other] = moves[i];
    return moves[i] = drawn;
}

/* Below distance 3, only a single column can stand in the way of a contraction. */
static int first_unblocked(shortener *w, move *moves, int count) {
    for (int i = 0, end = 0; i < count; i++) {
        point z = sum_of(w, draw(w, moves, count, i, &end));
        int blocked = 0, c = 1;
        for (; w->options.distance == 2 && c < w->trial.count && !blocked; c++)
            blocked = w->trial.columns[c].syndrome == z.syndrome && w->trial.columns[c].tag != z.tag;
        w->f.work += 15 + c;
        if (!blocked) return i;
    }
    return -1;
}

/* Return a legal move, or NULL. A degenerate code has thousands of sums that several pairs share,
   nearly all illegal, so the lone pairs are tried after the best few of those. */
static const move *legal_move(shortener *w, move *moves, int count) {
    if (w->options.distance < 3) {
        int place = first_unblocked(w, moves, count);
        return place < 0 ? NULL : moves + place;
    }
    int shared = 0;
    while (shared < count && moves[shared].gain > 2) shared++;
    int early = shared < SHARED_SUMS_FIRST ? shared : SHARED_SUMS_FIRST;
    for (int i = 0, end = 0; i < early; i++) draw(w, moves, shared, i, &end);
    const struct { int start, end; } runs[] = {{0, early}, {shared, count}, {early, shared}};
    for (int i = 0; i < 3; i++) {
        if (runs[i].start == runs[i].end) continue;
        int place = first_legal(&w->f, moves + runs[i].start, runs[i].end - runs[i].start, PAIR);
        if (place >= 0) return moves + runs[i].start + place;
    }
    return NULL;
}

/* Spend a check to cancel all pairs of columns with one sum, but not the sum of hash `taboo`.
   With `lone`, take only a sum that one pair has. */
int contract(shortener *w, u64 taboo, int lone) {
    finder *f = &w->f;
    const point *columns = w->trial.columns;
    if (is_zero(w->trial.checks, ROW_WORDS)) return 0;
    load_finder(w);
    int listed = list_moves(f, PAIR), count = 0;
    for (int i = 0; i < listed; i++) {
        move m = f->sorted[i];
        u64 syndrome = columns[m.lo].syndrome ^ columns[m.hi].syndrome;
        u64 tag = columns[m.lo].tag ^ columns[m.hi].tag;
        if (syndrome && (syndrome ^ tag) != taboo && !(lone && m.gain > 2)) f->sorted[count++] = m;
    }
    const move *legal = legal_move(w, f->sorted, count);
    if (!legal) return 0;
    point z = sum_of(w, *legal);
    u64 holding[ROW_WORDS];
    for (int i = 0; i < ROW_WORDS; i++) holding[i] = z.bits[i] & w->trial.checks[i];
    quotient_by(w, &z, lowest_bit(holding, ROW_WORDS));
    cancel_pairs(w);
    return 1;
}

/* Put the checks in w->scratch, and free the rows of those that depend on others. */
static void reduce_checks(shortener *w) {
    int rows[MOST_ROWS], count = list_rows(w, rows), words = words_for(w->trial.count);
    transpose_code(w);
    reset_echelon(&w->scratch, words, words);
    for (int r = w->options.logicals; r < count; r++) {
        memcpy(next_row(&w->scratch), w->transposed + (size_t)rows[r] * words, words * sizeof(u64));
        if (keep_row(&w->scratch, &w->f.work)) continue;
        point unit = unit_point(w, rows[r]);
        quotient_by(w, &unit, rows[r]);
    }
}

/* Add a relation that is no check yet as a check. With `odd`, it may cost a qubit. Only one may
   be added before the relations are found anew: two of them can overlap oddly with a third row. */
int add_check(shortener *w, int odd) {
    const monomial_span *s = &w->span;
    echelon *known = &w->scratch;
    reduce_checks(w);
    find_relations(w, w->trial.columns, w->trial.count);
    int checks = known->count, words = known->words, offered = 0;
    if (s->relation_count == checks) return 0;
    memset(w->chosen, 0, words * sizeof(u64));
    for (int i = 0; i < s->relation_count; i++) {
        u64 *relation = next_row(known);
        memcpy(relation, s->relations + (size_t)i * s->set_words, words * sizeof(u64));
        if (!keep_row(known, &w->f.work) || (bit_of(relation, 0) && !odd)) continue;
        /* Either this relation alone, or a sum with the earlier ones, or those: all are new. */
        int choice = offered++ ? random_below(&w->f.random, 4) : 0;
        if (choice == 0) memset(w->chosen, 0, words * sizeof(u64));
        if (choice <= 1) add(w->chosen, w->chosen, relation, words);
    }
    int row = offered ? fresh_row(w) : -1;
    if (row < 0) return 0;
    point unit = unit_point(w, row);
    add_to_columns(w, w->chosen, &unit);
    return 1;
}

/* Find a few of the cancelled columns that close a relation; they are members count, ... */
static const u64 *remembered_holes(shortener *w, point *members) {
    const point_code *code = &w->trial;
    int known = code->cancellations < REMEMBERED ? code->cancellations : REMEMBERED;
    int start = random_below(&w->f.random, known), placed = 0;
    for (int i = 0; i < known && placed < WINDOW; i++) {
        const point *p = code->cancelled + (start + i) % known;
        if (holds_column(code, p)) continue;
        members[placed] = *p;
        const u64 *relation = extend_span(w, p, code->count + placed++);
        int holes = 0;
        for (int j = 0; relation && j < placed; j++) holes += bit_of(relation, code->count + j);
        if (holes && holes <= MOST_HOLES) return relation;
    }
    return NULL;
}

/* Find a sum of three columns that closes a relation; it is member count. */
static const u64 *sampled_hole(shortener *w, point *members) {
    const point_code *code = &w->trial;
    tabulate_residues(w);
    for (int i = 0; i < HOLE_SAMPLES * code->count; i++) {
        int a = random_below(&w->f.random, code->count);
        int b = random_below(&w->f.random, code->count);
        int c = random_below(&w->f.random, code->count);
        w->f.work += 8 + 12 * w->span.hash_words;
        if (a == b || a == c || b == c || residue_of_three(w, a, b, c)) continue;
        point pair = point_sum(code->columns + a, code->columns + b);
        members[0] = point_sum(&pair, code->columns + c);
        w->f.work += code->count;
        if (!holds_column(code, members)) return extend_span(w, members, code->count);
    }
    return NULL;
}

/* Undo some contraction: add twice each point that closes a relation, and make the relation a
   check, which holds one copy. `taboo` becomes the sum whose contraction would undo this. */
int fill_hole(shortener *w, u64 *taboo) {
    point_code *code = &w->trial;
    point members[WINDOW];
    int count = code->count;
    find_relations(w, code->columns, count);
    int remembered = code->cancellations && one_in(w, 4);
    const u64 *relation = remembered ? remembered_holes(w, members) : sampled_hole(w, members);
    int row = relation ? fresh_row(w) : -1;
    if (row < 0) return 0;
    point unit = unit_point(w, row);
    memcpy(w->chosen, relation, w->span.set_words * sizeof(u64));
    add_random_relation(w, w->chosen);
    add_to_columns(w, w->chosen, &unit);
    for (int j = 0; j < WINDOW; j++) {
        if (!bit_of(w->chosen, count + j)) continue;
        code->columns[code->count++] = members[j];
        code->columns[code->count++] = point_sum(members + j, &unit);
    }
    cancel_pairs(w);
    *taboo = hash_of(&unit);
    return 1;
}

/* Return a column off the flat whose parallel holds many columns, or -1 if all are on the flat.
   Entry c of `classes` is zero on the flat, and equal for the columns of one parallel. */
static int crowded_parallel(shortener *w, const u64 *classes, int count) {
    size_t mask = slot_count(count) - 1;
    memset(w->slots, -1, (mask + 1) * sizeof(int32_t));
    for (int c = 0; c < count; c++) {
        size_t slot = classes[c] & mask;
        while (w->slots[slot] >= 0 && classes[w->slots[slot]] != classes[c])
            slot = (slot + 1) & mask;
        if (w->slots[slot] < 0) w->slots[slot] = c;
        w->tallies[c] = 0;
        w->tallies[w->slots[slot]] += classes[c] != 0;
    }
    int chosen = -1, highest = 0;
    for (int c = 0; c < count; c++) {
        int score = w->tallies[c] * (1024 + random_below(&w->f.random, 1536));
        if (score <= highest) continue;
        highest = score;
        chosen = c;
    }
    w->f.work += 15.0 * count;
    return chosen;
}

/* Add an affine flat of dimension level + 1, on which every monomial up to the level sums to
   zero. It is chosen to meet many columns, which cancel. A direction may be a new check. */
int add_flat(shortener *w) {
    point_code *code = &w->trial;
    int count = code->count, dimension = w->options.level + 1;
    int through_columns = dimension - one_in(w, 3);
    u64 *classes = w->f.syndromes;
    point *flat = code->columns + count;
    flat[0] = code->columns[random_below(&w->f.random, count)];
    for (int c = 0; c < count; c++) classes[c] = hash_of(code->columns + c) ^ hash_of(flat);
    for (int j = 0; j < dimension; j++) {
        int chosen = j < through_columns ? crowded_parallel(w, classes, count) : -1;
        point direction;
        if (chosen < 0) {
            int row = fresh_row(w);
            if (row < 0) return 0;
            direction = unit_point(w, row);
        } else {
            u64 step = classes[chosen], pivot = step & -step;
            for (int c = 0; c < count; c++) classes[c] ^= classes[c] & pivot ? step : 0;
            direction = point_sum(code->columns + chosen, flat);
        }
        for (int i = 0; i < 1 << j; i++) flat[(1 << j) + i] = point_sum(flat + i, &direction);
    }
    code->count += 1 << dimension;
    cancel_pairs(w);
    return 1;
}

/* Add z to a relation of the quotient by z, if the code then grows by at most `rise`. */
static int shear_along(shortener *w, point z, int rise) {
    point_code *code = &w->trial;
    int count = code->count, pivot = lowest_bit(z.bits, ROW_WORDS);
    copy_code(&w->spare, code);
    for (point *p = code->columns; p < code->columns + count; p++)
        if (bit_of(p->bits, pivot)) *p = point_sum(p, &z);
    find_relations(w, code->columns, count);
    for (int attempt = 0; attempt < SHEAR_ATTEMPTS; attempt++) {
        copy_code(code, &w->spare);
        memset(w->chosen, 0, w->span.set_words * sizeof(u64));
        add_random_relation(w, w->chosen);
        add_to_columns(w, w->chosen, &z);
        cancel_pairs(w);
        if (code->count <= count + rise && keeps_distance(w)) return 1;
    }
    copy_code(code, &w->spare);
    return 0;
}

/* The move of TODD, along the sum of two columns. Only for distances 1 and 2. */
int shear(shortener *w, int rise) {
    finder *f = &w->f;
    int rows = 0;
    if (w->options.level == 3) {
        reduce_checks(w);
        find_relations(w, w->trial.columns, w->trial.count);
        rows = tabulate_wedges(w);
    }
    load_finder(w);
    int count = list_moves(f, PAIR), attempts = 0;
    for (int i = 0, end = rise < 0 ? 0 : count; i < count && attempts < BLIND_SHEARS; i++) {
        move m = draw(w, f->sorted, count, i, &end);
        if (rows && !may_shear(w, m, rows)) continue;
        if (shear_along(w, sum_of(w, m), rise)) return 1;
        attempts++;
    }
    return 0;
}
