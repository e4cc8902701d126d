/* The walk that shortens a code and keeps its logical gate. optimize/shortening.py has the method.

A code is a set of columns. Its first rows are the logicals, and the others are checks. Write v(x)
for the values at the column x of all monomials of degree below the level, the constant included.
A *relation* is a set of columns whose v sum to zero. Column 0 is always zero and is no qubit: it
lets a relation have an odd number of qubits. Work is counted in operations, never by the clock. */
#ifndef DIVCODES_SHORTENING_H
#define DIVCODES_SHORTENING_H

#include "quotients.h"

enum { ROW_WORDS = 6, MOST_ROWS = 64 * ROW_WORDS, MOST_LEVEL = 4 };
enum { REMEMBERED = 48 }; /* cancelled columns, which are likely holes */
enum { WINDOW = 10 };     /* how many of those are tried at once */

/* A column, with random linear hashes of its check bits and of its logical bits. */
typedef struct {
    u64 bits[ROW_WORDS], syndrome, tag;
} point;

/* What rotations of single qubits cannot mend, one level below the top. */
enum misfit { FITS, LOGICAL_MISFIT, CHECK_MISFIT };

typedef struct {
    int count; /* with column 0 */
    int misfit_cost;
    point *columns;
    u64 checks[ROW_WORDS]; /* the rows that are in use as checks */
    point cancelled[REMEMBERED];
    int cancellations;
} point_code;

/* Rows whose lowest bits differ. Only the first pivot_words hold pivots; the rest ride along. */
typedef struct {
    int count, words, pivot_words;
    u64 *rows;
    int32_t *owners; /* for each bit, the row whose pivot it is, or -1 */
} echelon;

/* The span of the v(x). A row is a hash of a sum of them, and then the set that was summed. */
typedef struct {
    int hash_words, set_words, form_words, relation_count;
    u64 *forms;  /* for each row and the constant, its part in `level` random affine maps */
    u64 *values; /* those maps at each column */
    u64 *relations, *residues;
    echelon sums;
} monomial_span;

typedef struct {
    int level, distance, logicals;
    int logical_misfit_cost, check_misfit_cost; /* in qubits; both 0 if any correction is free */
    int reference_count; /* the logical columns whose rotations are the exact target */
    double budget;
    u64 seed;
} shortening_options;

typedef struct {
    shortening_options options;
    const u64 *reference;
    int capacity;
    finder f;
    monomial_span span;
    echelon scratch;
    point_code trial, current, best, spare;
    u64 keys[MOST_ROWS];
    u64 *chosen, *transposed, *wedges;
    int32_t *slots, *tallies;
} shortener;

INLINE int bit_of(const u64 *word, int place) { return word[place >> 6] >> (place & 63) & 1; }
INLINE void flip_bit(u64 *word, int place) { word[place >> 6] ^= 1ULL << (place & 63); }
INLINE int words_for(int bits) { return (bits + 63) / 64; }
INLINE int one_in(shortener *w, int odds) { return !random_below(&w->f.random, odds); }

INLINE int lowest_bit(const u64 *word, int words) {
    for (int i = 0; i < words; i++)
        if (word[i]) return 64 * i + __builtin_ctzll(word[i]);
    return -1;
}

INLINE point point_sum(const point *a, const point *b) {
    point sum = {.syndrome = a->syndrome ^ b->syndrome, .tag = a->tag ^ b->tag};
    add(sum.bits, a->bits, b->bits, ROW_WORDS);
    return sum;
}

INLINE u64 hash_of(const point *p) { return p->syndrome ^ p->tag; }

/* points.c */
point unit_point(const shortener *w, int row);
void copy_code(point_code *to, const point_code *from);
int holds_column(const point_code *code, const point *p);
void cancel_pairs(shortener *w);
int fresh_row(shortener *w);
void add_to_columns(shortener *w, const u64 *chosen, const point *z);
void quotient_by(shortener *w, const point *z, int row);
void load_finder(shortener *w);
int keeps_distance(shortener *w);
int list_rows(const shortener *w, int *rows);
void transpose_code(shortener *w);

/* spans.c */
int open_spans(shortener *w);
void close_spans(shortener *w);
void reset_echelon(echelon *e, int words, int pivot_words);
u64 *next_row(echelon *e);
int keep_row(echelon *e, double *work);
void find_relations(shortener *w, const point *columns, int count);
const u64 *extend_span(shortener *w, const point *p, int place);
void add_random_relation(shortener *w, u64 *chosen);
void tabulate_residues(shortener *w);
u64 residue_of_three(const shortener *w, int a, int b, int c);
int tabulate_wedges(shortener *w);
int may_shear(shortener *w, move m, int rows);
enum misfit find_misfit(shortener *w);

/* moves.c. Each changes the trial and returns 1, or returns 0. */
int contract(shortener *w, u64 taboo, int lone);
int add_check(shortener *w, int odd);
int fill_hole(shortener *w, u64 *taboo);
int add_flat(shortener *w);
int shear(shortener *w, int rise);

/* shortening.c. The arrays have ROW_WORDS words for each column, and room for `capacity` of them.
   The best code replaces the first in `columns`, and that where the walk ended goes in `last`. */
typedef struct {
    int length, cost, last_length, steps;
} shortening_result;

int shorten(u64 *columns, u64 *last, int length, int capacity, const u64 *reference,
            const shortening_options *options, shortening_result *result, const int *stop);

#endif
