/* The walks: undo a few moves at random, make all that can be made, and keep what is no worse. */
#include "quotients.h"

#define WORSE_ODDS 24 /* one step in so many may go downhill */

typedef struct {
    tableau t;
    int points, live;
} state;

/* The state being changed, the one that the walk stands on, and the best. */
typedef struct {
    finder f;
    state trial, current, best, spare;
    int target, lone;
} walk;

static int count_role(const tableau *t, int role) {
    int count = 0;
    for (int i = 0; i < t->count; i++) count += t->labels[i].role == role;
    return count;
}

static void copy_tableau(tableau *to, const tableau *from) {
    memcpy(to->rows, from->rows, (size_t)from->count * from->words * sizeof(u64));
    memcpy(to->labels, from->labels, from->count * sizeof(label));
}

static void copy(state *to, const state *from) {
    copy_tableau(&to->t, &from->t);
    to->points = from->points;
    to->live = from->live;
}

static void load(walk *w) {
    load_columns(&w->f, &w->trial.t);
    w->trial.live = w->f.live;
    w->trial.points = count_role(&w->trial.t, POINT);
}

static int open_walk(walk *w, const tableau *t, const walk_options *options, const int *stop) {
    state *states[] = {&w->trial, &w->current, &w->best, &w->spare};
    open_finder(&w->f, t->length, options->distance);
    for (int i = 0; i < 4; i++) {
        tableau *own = &states[i]->t;
        *own = *t;
        own->rows = malloc(((size_t)t->count * t->words + 1) * sizeof(u64));
        own->labels = malloc((t->count + 1) * sizeof(label));
        w->f.failed |= !(own->rows && own->labels);
    }
    if (w->f.failed) return 0;
    w->f.share = options->share;
    w->f.budget = options->budget;
    w->f.random = options->seed;
    w->f.stop = stop;
    w->target = options->target;
    w->lone = options->lone;
    copy_tableau(&w->trial.t, t);
    load(w);
    copy(&w->current, &w->trial);
    copy(&w->best, &w->trial);
    return 1;
}

static int close_walk(walk *w, tableau *t) {
    state *states[] = {&w->trial, &w->current, &w->best, &w->spare};
    int length = w->f.failed ? -1 : w->best.live;
    if (!w->f.failed) copy_tableau(t, &w->best.t);
    for (int i = 0; i < 4; i++) {
        free(states[i]->t.rows);
        free(states[i]->t.labels);
    }
    close_finder(&w->f);
    return length;
}

/* Lower is better: first the points that are missing, then the length. */
static int64_t cost(const walk *w, const state *s) {
    return (int64_t)(s->points < w->target ? w->target - s->points : 0) << 20 | s->live;
}

/* Note the trial if it is the best, and step to it or back. `near` says it is a little worse. */
static void settle(walk *w, int near) {
    if (cost(w, &w->trial) < cost(w, &w->best)) copy(&w->best, &w->trial);
    if (cost(w, &w->trial) <= cost(w, &w->current) ||
        (near && !random_below(&w->f.random, WORSE_ODDS)))
        copy(&w->current, &w->trial);
    else
        copy(&w->trial, &w->current);
}

/* Make one move on the sorted columns. The mask `taboo` was just undone, and is not made again. */
static int advance(walk *w, int role, label taboo, int tries) {
    finder *f = &w->f;
    u64 banned = 0;
    for (int c = 1; c <= f->live; c++)
        if (f->places[c] == taboo.first || f->places[c] == taboo.second) banned ^= f->syndromes[c];
    int listed = list_moves(f, role), count = 0;
    for (int i = 0; i < listed; i++) {
        move m = f->sorted[i];
        u64 sum = f->syndromes[m.lo] ^ f->syndromes[m.hi];
        if (w->lone && m.gain > 2) continue;
        if (role == PAIR && m.gain <= 2 && !tries--) break;
        if (sum && (sum != banned || role != taboo.role)) f->sorted[count++] = m;
    }
    int place = first_legal(f, f->sorted, count, role);
    if (place < 0) return 0;
    move m = f->sorted[place];
    if (impose(&w->trial.t, role, f->places[m.hi], f->places[m.lo]) < 0) return 0;
    load(w);
    sort_sums(f);
    return 1;
}

static label undo(walk *w, int role) {
    label *labels = w->trial.t.labels, undone = {CHECK, -1, -1};
    int count = count_role(&w->trial.t, role);
    if (!count) return undone;
    for (int skip = random_below(&w->f.random, count); labels->role != role || skip--;) labels++;
    undone = *labels;
    labels->role = CHECK;
    return undone;
}

int walk_quotients(tableau *t, const walk_options *options, const int *stop) {
    walk w;
    const label none = {CHECK, -1, -1};
    if (!open_walk(&w, t, options, stop)) return close_walk(&w, t);
    finder *f = &w.f;
    for (int step = 0; !exhausted(f); step++) {
        int pairs = count_role(&w.trial.t, PAIR), points = w.trial.points, returned = 0;
        if (step && !pairs && !points) break;
        label taboo = none;
        int undone = step > 0;
        while (undone && undone < 8 && random_below(&f->random, pairs ? 2 : 8) == 0) undone++;
        for (int i = 0; i < undone; i++) {
            int pair = pairs && (!points || random_below(&f->random, 3));
            label last = undo(&w, pair ? PAIR : POINT);
            if (last.role != CHECK) taboo = last;
            returned |= pair;
        }
        load(&w);
        sort_sums(f);
        /* The moves made since took no account of the qubits that have come back. */
        if (returned && has_light_error(f)) {
            copy(&w.trial, &w.current);
            continue;
        }
        while (w.trial.points < w.target && advance(&w, POINT, taboo, 0))
            if (taboo.role == POINT) taboo = none;
        while (w.trial.points >= w.target && advance(&w, PAIR, taboo, options->tries)) taboo = none;
        settle(&w, w.best.points < w.target
                       ? w.trial.points >= w.best.points - 1 && w.trial.live <= w.best.live + 1
                       : w.trial.points >= w.target && w.trial.live <= w.best.live + 4);
    }
    return close_walk(&w, t);
}

static int is_punctured(const tableau *t, int position) {
    for (int i = 0; i < t->count; i++)
        if (t->labels[i].role == POINT && t->labels[i].first == position) return 1;
    return 0;
}

typedef struct {
    const int32_t *starts, *members;
    int32_t *order;
    int count, largest;
} orbit_list;

INLINE int size_of(const orbit_list *o, int orbit) {
    return o->starts[orbit + 1] - o->starts[orbit];
}

INLINE int is_held(const walk *w, const orbit_list *o, int orbit) {
    return is_punctured(&w->trial.t, o->members[o->starts[orbit]]);
}

static void shuffle(walk *w, orbit_list *o) {
    for (int i = o->count - 1; i > 0; i--) {
        int j = random_below(&w->f.random, i + 1), moved = o->order[j];
        o->order[j] = o->order[i];
        o->order[i] = moved;
    }
    w->f.work += 10.0 * o->count;
}

/* Puncture all the orbits that are listed, or none of them. */
static int try_orbits(walk *w, const orbit_list *o, const int32_t *listed, int count) {
    int fits = 1, points = w->trial.points;
    copy(&w->spare, &w->trial);
    for (int i = 0; i < count; i++)
        for (int m = o->starts[listed[i]]; fits && m < o->starts[listed[i] + 1]; m++)
            fits = ++points <= w->target && impose(&w->trial.t, POINT, o->members[m], -1) >= 0;
    w->f.work += (2.0 + points - w->trial.points) * w->trial.t.count * w->trial.t.words;
    if (fits) {
        load(w);
        sort_sums(&w->f);
        fits = !has_light_error(&w->f);
    }
    if (!fits) copy(&w->trial, &w->spare);
    if (cost(w, &w->trial) < cost(w, &w->best)) copy(&w->best, &w->trial);
    return fits;
}

/* A test that fails is cheap and one that passes is dear, so take many orbits at once. */
static void leap(walk *w, orbit_list *o) {
    int size = count_role(&w->trial.t, CHECK) / o->largest;
    for (int failures = 0; size > 1 && !exhausted(&w->f);) {
        int count = 0;
        shuffle(w, o);
        for (int i = 0; i < o->count && count < size; i++) {
            int orbit = o->order[i];
            if (size_of(o, orbit) < o->largest || is_held(w, o, orbit)) continue;
            o->order[i] = o->order[count];
            o->order[count++] = orbit;
        }
        if (count == size && try_orbits(w, o, o->order, count)) continue;
        if (++failures % 2 == 0) size = size * 3 / 4;
    }
}

/* Short orbits block long ones, so give up all of those and one long one, which is returned. */
static int give_up(walk *w, const orbit_list *o) {
    int taboo = -1;
    for (int i = 0; i < o->count; i++) {
        int orbit = o->order[i], is_long = size_of(o, orbit) == o->largest;
        if ((is_long && taboo >= 0) || !is_held(w, o, orbit)) continue;
        if (is_long) taboo = orbit;
        for (label *l = w->trial.t.labels; l < w->trial.t.labels + w->trial.t.count; l++)
            for (int m = o->starts[orbit]; m < o->starts[orbit + 1]; m++)
                if (l->role == POINT && l->first == o->members[m]) l->role = CHECK;
    }
    load(w);
    return taboo;
}

int walk_orbits(tableau *t, const int32_t *starts, const int32_t *members, int orbits,
                const walk_options *options, const int *stop) {
    walk w;
    orbit_list o = {starts, members, malloc(orbits * sizeof(int32_t)), orbits, 1};
    if (open_walk(&w, t, options, stop) && !(w.f.failed = !o.order)) {
        for (int i = 0; i < orbits; i++) {
            o.order[i] = i;
            if (size_of(&o, i) > o.largest) o.largest = size_of(&o, i);
        }
        leap(&w, &o);
        /* Single points are left to the other walk, which tests them all at once. */
        for (int step = 0; o.largest > 1 && !exhausted(&w.f) && w.best.points < w.target; step++) {
            if (step && !w.best.points) break;
            shuffle(&w, &o);
            int taboo = step ? give_up(&w, &o) : -1;
            for (int pass = 0; pass < 2; pass++)
                for (int i = orbits - 1; i >= 0 && !exhausted(&w.f); i--) {
                    int orbit = o.order[i], is_short = size_of(&o, orbit) < o.largest;
                    if (is_short == pass && orbit != taboo && !is_held(&w, &o, orbit))
                        try_orbits(&w, &o, o.order + i, 1);
                }
        }
    }
    free(o.order);
    return close_walk(&w, t);
}
