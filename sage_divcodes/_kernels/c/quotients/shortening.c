/* The walk itself: climb a little at random, descend as far as possible, and anneal. */
#include "shortening.h"

#define CHECKS_AT_ONCE 6     /* new checks before one contraction */
#define CLIMB_ATTEMPTS 6     /* at one move up that keeps the distance */
#define MOST_CLIMBS 12       /* moves up in one step */
#define STEPS_AT_ONE_HEAT 64
#define ROOM_FOR_A_MOVE ((2 << MOST_LEVEL) + CHECKS_AT_ONCE + 2)

/* The chance, in 1024ths, to accept a step for each qubit that it adds: exp(-1/t), t = 0.4..1.6. */
static const int HEATS[] = {84, 189, 293, 377, 445, 501, 548};

static int open_shortener(shortener *w, const int *stop) {
    point_code *codes[] = {&w->trial, &w->current, &w->best, &w->spare};
    int words = words_for(w->capacity + WINDOW), distance = w->options.distance;
    int opened = open_finder(&w->f, w->capacity, distance < 3 ? 3 : distance);
    w->f.share = 1;
    w->f.budget = w->options.budget;
    w->f.random = w->options.seed;
    w->f.stop = stop;
    for (int row = 0; row < MOST_ROWS; row++) w->keys[row] = random_word(&w->f.random);
    for (int i = 0; i < 4; i++)
        opened &= (codes[i]->columns = calloc(w->capacity, sizeof(point))) != NULL;
    w->chosen = malloc(words * sizeof(u64));
    w->transposed = malloc((size_t)MOST_ROWS * words * sizeof(u64));
    w->slots = malloc(slot_count(w->capacity) * sizeof(int32_t));
    w->tallies = malloc(w->capacity * sizeof(int32_t));
    return opened && w->chosen && w->transposed && w->slots && w->tallies && open_spans(w);
}

static void close_shortener(shortener *w) {
    void *blocks[] = {w->trial.columns, w->current.columns, w->best.columns, w->spare.columns,
                      w->chosen,        w->transposed,      w->slots,        w->tallies};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
    close_spans(w);
    close_finder(&w->f);
    free(w);
}

static void read_columns(shortener *w, const u64 *columns, int length) {
    point_code *code = &w->trial;
    code->count = length + 1;
    for (int c = 0; c < length; c++)
        for (int i = 0; i < ROW_WORDS; i++)
            for (u64 rest = columns[c * ROW_WORDS + i]; rest; rest &= rest - 1) {
                int row = 64 * i + __builtin_ctzll(rest);
                point unit = unit_point(w, row);
                code->columns[c + 1] = point_sum(code->columns + c + 1, &unit);
                if (row >= w->options.logicals) code->checks[i] |= unit.bits[i];
            }
    cancel_pairs(w);
}

static int write_columns(u64 *columns, const point_code *code) {
    for (int c = 1; c < code->count; c++)
        memcpy(columns + (c - 1) * ROW_WORDS, code->columns[c].bits, ROW_WORDS * sizeof(u64));
    return code->count - 1;
}

INLINE int cost(const point_code *code) { return code->count - 1 + code->misfit_cost; }

static void price_misfit(shortener *w) {
    const int costs[] = {0, w->options.logical_misfit_cost, w->options.check_misfit_cost};
    w->trial.misfit_cost = costs[CHECK_MISFIT] ? costs[find_misfit(w)] : 0;
}

INLINE int has_room(const shortener *w) { return w->trial.count + ROOM_FOR_A_MOVE <= w->capacity; }

/* Return whether the trial costs at most `most`, and keep it if it is as good as the best. */
static int judge(shortener *w, int most) {
    if (w->trial.count - 1 > most) return 0;
    price_misfit(w);
    if (cost(&w->trial) <= cost(&w->best)) copy_code(&w->best, &w->trial);
    return cost(&w->trial) <= most;
}

/* Shorten the trial until no move does. The first contraction may not have the sum `taboo`. */
static void descend(shortener *w, u64 taboo) {
    /* A pair that goes alone takes nothing from the rotations that mend the next level. */
    int gentle = w->options.check_misfit_cost && one_in(w, 2);
    int with_checks = !gentle && (w->options.distance == 1 || !one_in(w, 4));
    while (!exhausted(&w->f)) {
        for (int i = 0; with_checks && i < CHECKS_AT_ONCE && add_check(w, 0);) i++;
        if (!contract(w, taboo, gentle) && !taboo && !(w->options.distance < 3 && shear(w, -1)))
            break;
        taboo = 0;
        if (w->options.check_misfit_cost) judge(w, cost(&w->best) - 1);
    }
}

static int random_move(shortener *w, u64 *taboo) {
    if (one_in(w, 10)) return add_check(w, 1);
    return one_in(w, 3) ? fill_hole(w, taboo) : add_flat(w);
}

/* Make one move, mostly upward, that keeps the distance. */
static int climb(shortener *w, u64 *taboo) {
    if (w->options.distance < 3 && one_in(w, 4)) return shear(w, 1);
    copy_code(&w->spare, &w->trial);
    for (int attempt = 0; attempt < CLIMB_ATTEMPTS && !exhausted(&w->f); attempt++) {
        u64 undoing = 0;
        if (random_move(w, &undoing) && keeps_distance(w)) {
            *taboo = undoing;
            return 1;
        }
        copy_code(&w->trial, &w->spare);
    }
    return 0;
}

/* Draw how many qubits a step may add and still be taken. */
static int allowed_rise(shortener *w, int heat) {
    int rise = 0;
    while (random_below(&w->f.random, 1024) < (uint32_t)heat) rise++;
    return w->options.level == 4 ? 2 * rise : rise;
}

static int anneal(shortener *w) {
    int step = 0, heat = 0;
    for (; !exhausted(&w->f); step++) {
        if (step % STEPS_AT_ONE_HEAT == 0)
            heat = HEATS[random_below(&w->f.random, sizeof HEATS / sizeof *HEATS)];
        int climbs = step ? 1 + random_below(&w->f.random, 3) : 0, made = 0;
        while (climbs && climbs < MOST_CLIMBS && one_in(w, 4)) climbs++;
        u64 taboo = 0;
        for (int i = 0; i < climbs && has_room(w); i++) made += climb(w, &taboo);
        w->f.work += 1000;
        if (step && !made) continue;
        descend(w, taboo);
        if (judge(w, cost(&w->current) + allowed_rise(w, heat)))
            copy_code(&w->current, &w->trial);
        if (cost(&w->current) > cost(&w->best) + 8 + w->best.count / 8 || !has_room(w))
            copy_code(&w->current, &w->best);
        copy_code(&w->trial, &w->current);
    }
    return step;
}

int shorten(u64 *columns, u64 *last, int length, int capacity, const u64 *reference,
            const shortening_options *options, shortening_result *result, const int *stop) {
    shortener *w = calloc(1, sizeof *w);
    if (!w) return -1;
    w->options = *options;
    w->reference = reference;
    w->capacity = capacity;
    int failed = !open_shortener(w, stop);
    if (!failed) {
        read_columns(w, columns, length);
        price_misfit(w);
        copy_code(&w->current, &w->trial);
        copy_code(&w->best, &w->trial);
        result->steps = anneal(w);
        result->length = write_columns(columns, &w->best);
        result->cost = cost(&w->best);
        result->last_length = write_columns(last, &w->current);
        failed = w->f.failed;
    }
    close_shortener(w);
    return -failed;
}
