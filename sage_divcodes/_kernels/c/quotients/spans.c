/* Linear algebra on the v(x), which are hashed so that its cost does not grow with their length.

With random affine maps A, B, C and D, the hash of v(x) at level 4 is A(x) & B(x) & C(x) ^ D(x),
and each level below has one factor fewer. That is linear in v(x). Without D, a lone v(x) would
leave seven bits in eight at zero, and now and then vanish: a false relation, and a wrong gate. */
#include "shortening.h"

#define SPARE_HASH_BITS 64
#define RESIDUE_ROWS 56 /* the most wedges whose rank 64-bit residues still show */

static int hash_words_for(int count) {
    int words = words_for(count + WINDOW + SPARE_HASH_BITS);
    return words < 2 ? 2 : words;
}

static int open_echelon(echelon *e, int count, int words) {
    e->rows = malloc((size_t)(count + 1) * words * sizeof(u64));
    e->owners = malloc(64 * words * sizeof(int32_t));
    return e->rows && e->owners;
}

int open_spans(shortener *w) {
    monomial_span *s = &w->span;
    int most = w->capacity + WINDOW, hash_words = hash_words_for(w->capacity);
    int set_words = words_for(most);
    s->form_words = hash_words * w->options.level;
    s->forms = malloc((size_t)(MOST_ROWS + 1) * s->form_words * sizeof(u64));
    s->values = malloc((size_t)(most + 1) * s->form_words * sizeof(u64));
    s->relations = malloc((size_t)most * set_words * sizeof(u64));
    s->residues = malloc((size_t)hash_words * 16 * 16 * sizeof(u64));
    w->wedges = malloc((size_t)w->capacity * RESIDUE_ROWS * sizeof(u64));
    if (!(s->forms && s->values && s->relations && s->residues && w->wedges)) return 0;
    for (int i = 0; i < (MOST_ROWS + 1) * s->form_words; i++)
        s->forms[i] = random_word(&w->f.random);
    return open_echelon(&s->sums, most, hash_words + set_words) &&
           open_echelon(&w->scratch, most, set_words + 1);
}

void close_spans(shortener *w) {
    monomial_span *s = &w->span;
    void *blocks[] = {s->forms,     s->values,      s->relations,    s->residues,      w->wedges,
                      s->sums.rows, s->sums.owners, w->scratch.rows, w->scratch.owners};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
}

void reset_echelon(echelon *e, int words, int pivot_words) {
    e->count = 0;
    e->words = words;
    e->pivot_words = pivot_words;
    memset(e->owners, -1, 64 * pivot_words * sizeof(int32_t));
}

/* Return the row after the last, cleared, for the caller to fill and then offer to keep_row. */
u64 *next_row(echelon *e) {
    return memset(e->rows + (size_t)e->count * e->words, 0, e->words * sizeof(u64));
}

/* Reduce the row after the last. Keep it and return 1 if it is independent. */
int keep_row(echelon *e, double *work) {
    u64 *restrict row = e->rows + (size_t)e->count * e->words;
    int words = e->words, additions = 0, kept = 0;
    for (int i = 0; i < e->pivot_words && !kept; i++) {
        for (u64 head = row[i];; additions++) {
            int32_t *owner = head ? e->owners + 64 * i + __builtin_ctzll(head) : NULL;
            if (!owner || *owner < 0) {
                row[i] = head;
                if ((kept = owner != NULL)) *owner = e->count++;
                break;
            }
            const u64 *restrict other = e->rows + (size_t)*owner * words;
            head ^= other[i];
            for (int j = i + 1; j < words; j++) row[j] ^= other[j];
        }
    }
    *work += additions * (6 + 0.3 * words) + 20;
    return kept;
}

INLINE u64 *values_of(const shortener *w, int place) {
    return w->span.values + (size_t)place * w->span.hash_words * w->options.level;
}

INLINE const u64 *forms_of(const shortener *w, int row) {
    return w->span.forms + (size_t)row * w->span.form_words;
}

/* One word of the hash, from that word of each affine map. */
INLINE u64 hashed(const u64 *maps, int level) {
    u64 product = maps[1];
    for (int i = 2; i < level; i++) product &= maps[i];
    return product ^ maps[0];
}

/* Offer v(p) to the span as member `place`. Return the relation that it closes, or NULL. */
const u64 *extend_span(shortener *w, const point *p, int place) {
    monomial_span *s = &w->span;
    int level = w->options.level, size = s->hash_words * level, terms = 0;
    u64 *restrict values = memcpy(values_of(w, place), forms_of(w, MOST_ROWS), size * sizeof(u64));
    for (int i = 0; i < ROW_WORDS; i++)
        for (u64 rest = p->bits[i]; rest; rest &= rest - 1, terms++) {
            const u64 *restrict forms = forms_of(w, 64 * i + __builtin_ctzll(rest));
            for (int j = 0; j < size; j++) values[j] ^= forms[j];
        }
    w->f.work += terms * (2 + 0.25 * size) + 40;
    u64 *row = next_row(&s->sums);
    for (int j = 0; j < s->hash_words; j++) row[j] = hashed(values + j * level, level);
    flip_bit(row + s->hash_words, place);
    return keep_row(&s->sums, &w->f.work) ? NULL : row + s->hash_words;
}

/* Find a basis of the relations among the columns, leaving room for WINDOW more members. */
void find_relations(shortener *w, const point *columns, int count) {
    monomial_span *s = &w->span;
    s->hash_words = hash_words_for(count);
    s->set_words = words_for(count + WINDOW);
    s->relation_count = 0;
    reset_echelon(&s->sums, s->hash_words + s->set_words, s->hash_words);
    for (int c = 0; c < count; c++) {
        const u64 *relation = extend_span(w, columns + c, c);
        if (relation)
            memcpy(s->relations + (size_t)s->relation_count++ * s->set_words, relation,
                   s->set_words * sizeof(u64));
    }
}

void add_random_relation(shortener *w, u64 *chosen) {
    const monomial_span *s = &w->span;
    for (int i = 0; i < s->relation_count; i++)
        if (one_in(w, 2)) add(chosen, chosen, s->relations + (size_t)i * s->set_words, s->set_words);
    w->f.work += 8.0 * s->relation_count;
}

INLINE u64 residue_of_word(const monomial_span *s, int place, u64 word) {
    const u64 *table = s->residues + (size_t)place * 16 * 16;
    u64 residue = 0;
    for (int digit = 0; digit < 16; digit++) residue ^= table[16 * digit + (word >> 4 * digit & 15)];
    return residue;
}

/* Tabulate, by hexadecimal digit, a random linear map to 64 bits that vanishes on the span. The
   bits are taken from the top, so that each pivot can cancel the rest of its row. */
void tabulate_residues(shortener *w) {
    monomial_span *s = &w->span;
    memset(s->residues, 0, (size_t)s->hash_words * 16 * 16 * sizeof(u64));
    for (int bit = 64 * s->hash_words - 1; bit >= 0; bit--) {
        int owner = s->sums.owners[bit], own = 1 << (bit & 3);
        u64 residue = owner < 0 ? random_word(&w->f.random) : 0, *table = s->residues + bit / 4 * 16;
        for (int j = bit / 64; owner >= 0 && j < s->hash_words; j++)
            residue ^= residue_of_word(s, j, s->sums.rows[(size_t)owner * s->sums.words + j]);
        for (int digit = 0; digit < 16; digit++) table[digit] ^= digit & own ? residue : 0;
    }
    w->f.work += 64.0 * s->hash_words * (15 + 3 * s->hash_words);
}

/* The residue of v at the sum of three columns, where an affine map is the sum of its values. */
u64 residue_of_three(const shortener *w, int a, int b, int c) {
    const u64 *first = values_of(w, a), *second = values_of(w, b), *third = values_of(w, c);
    int level = w->options.level;
    u64 residue = 0, maps[MOST_LEVEL] = {0};
    for (int j = 0; j < w->span.hash_words; j++) {
        for (int i = 0, at = j * level; i < level; i++, at++)
            maps[i] = first[at] ^ second[at] ^ third[at];
        residue ^= residue_of_word(&w->span, j, hashed(maps, level));
    }
    return residue;
}

/* At level 3, tabulate the residue of each column's wedge product with each unit column. Return
   the number of rows, or 0 if there are too many. The span must be that of the trial. */
int tabulate_wedges(shortener *w) {
    int rows[MOST_ROWS], count = list_rows(w, rows), words = w->span.hash_words;
    if (w->options.level != 3 || count > RESIDUE_ROWS) return 0;
    tabulate_residues(w);
    const u64 *origin = values_of(w, 0);
    for (int c = 0; c < w->trial.count; c++)
        for (int r = 0; r < count; r++) {
            const u64 *at = values_of(w, c), *unit = forms_of(w, rows[r]);
            u64 residue = 0;
            for (int j = 0; j < words; j++) {
                int a = 3 * j + 1, b = 3 * j + 2;
                u64 wedge = ((at[a] ^ origin[a]) & unit[b]) ^ ((at[b] ^ origin[b]) & unit[a]);
                residue ^= residue_of_word(&w->span, j, wedge);
            }
            w->wedges[(size_t)c * count + r] = residue;
        }
    w->f.work += 9.0 * w->trial.count * count * words;
    return count;
}

/* Return whether the quotient by the move's sum z may have a relation that the code has not.

The v(x + z) + v(x) span what the quotient loses, and that is the span of the wedges of z and of
one such difference. A pair of the move gives a difference with no residue, so the wedges decide.
They always have the dependency z ^ z = 0, and one more for each further pair. */
int may_shear(shortener *w, move m, int rows) {
    const u64 *first = w->wedges + (size_t)m.lo * rows, *second = w->wedges + (size_t)m.hi * rows;
    int pairs = (m.gain + 1) / 2, known = pairs < 3 ? pairs : 3, dependencies = 0;
    u64 wedges[RESIDUE_ROWS];
    add(wedges, first, second, rows);
    for (int i = 0; i < rows; i++) {
        u64 wedge = wedges[i];
        int pivot = wedge ? __builtin_ctzll(wedge) : 0;
        dependencies += !wedge;
        for (int j = i + 1; j < rows; j++) wedges[j] ^= wedge & -(wedges[j] >> pivot & 1);
    }
    w->f.work += 0.45 * rows * rows + 3 * rows + 10;
    return dependencies > known;
}

/* Add the equations of the sets that extend a product by rows[0..firsts) and then by any later
   rows. `wanted` is the product on the exact target, or NULL. Return 1 on a contradiction. */
static int contradicts(shortener *w, const int *rows, int firsts, int count, int degree,
                       const u64 *product, const u64 *wanted) {
    int words = words_for(w->trial.count), wanted_words = words_for(w->options.reference_count);
    u64 own[words], own_wanted[wanted_words + 1];
    for (int r = 0; r < firsts; r++) {
        int excess = 0, later = count - r - 1;
        for (int j = 0; j < words; j++)
            own[j] = product[j] & w->transposed[(size_t)rows[r] * words + j];
        for (int j = 0; wanted && j < wanted_words; j++) {
            own_wanted[j] = wanted[j] & w->reference[(size_t)rows[r] * wanted_words + j];
            excess -= popcount(own_wanted[j]);
        }
        u64 *equation = memcpy(next_row(&w->scratch), own, words * sizeof(u64));
        equation[words] = (excess + weight_of(own, words)) & 2;
        if (!keep_row(&w->scratch, &w->f.work) && equation[words]) return 1;
        if (degree + 1 < w->options.level &&
            contradicts(w, rows + r + 1, later, later, degree + 1, own, wanted ? own_wanted : NULL))
            return 1;
    }
    return 0;
}

/* Each overlap of fewer rows than the level is off from the target's by an even number. The qubits
   that get a rotation of the next level must meet it oddly just when that number is 2 modulo 4. */
enum misfit find_misfit(shortener *w) {
    int rows[MOST_ROWS], reversed[MOST_ROWS], count = list_rows(w, rows);
    int k = w->options.logicals, words = words_for(w->trial.count);
    u64 everything[words + words_for(w->options.reference_count)];
    memset(everything, 0xff, sizeof everything);
    for (int r = 0; r < count; r++) reversed[r] = rows[count - 1 - r];
    transpose_code(w);
    reset_echelon(&w->scratch, words + 1, words);
    if (contradicts(w, reversed, count - k, count, 1, everything, NULL)) return CHECK_MISFIT;
    return contradicts(w, rows, k, k, 1, everything, everything) ? LOGICAL_MISFIT : FITS;
}
