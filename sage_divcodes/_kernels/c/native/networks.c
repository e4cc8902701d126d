/* Shorten a network of CX gates that reduces some rows to single qubits, by a local search.
 *
 * A move adds one column to another, which costs a gate, or a stabilizer to another row, which is
 * free. A trial keeps the moves of the current network up to a random point, makes one move that
 * need not be the best, and goes on greedily. It becomes the current network unless it is longer,
 * and a search that has long found nothing shorter starts again from a random basis. */
#include "bits.h"

enum { MOST_MOVES = 4096, PATIENCE = 400, NOISE = 4 };

typedef struct {
    unsigned char on_rows, source, target;
} move;

typedef struct {
    int count, gates;
    move moves[MOST_MOVES];
} network;

/* The matrix both ways: lines[0] are its columns, and lines[1] its rows. */
typedef struct {
    u64 lines[2][64];
    int sizes[2], sources[2], ones; /* only the first sources[side] lines may be added to others */
} matrix;

INLINE void make_move(matrix *m, network *n, move step) {
    u64 *lines = m->lines[step.on_rows], *across = m->lines[!step.on_rows];
    m->ones += popcount(lines[step.target] ^ lines[step.source]) - popcount(lines[step.target]);
    lines[step.target] ^= lines[step.source];
    for (u64 bits = lines[step.source]; bits; bits &= bits - 1)
        across[__builtin_ctzll(bits)] ^= 1ULL << step.target;
    n->moves[n->count++] = step;
    n->gates += !step.on_rows;
}

/* Choose, at random among the best, a move on one side that removes at least least_gain ones.
 * Each gain is first raised by a random amount below noise. Return whether there was one. */
INLINE int choose(const matrix *m, int side, int least_gain, int noise, u64 *seed, move *chosen) {
    const u64 *lines = m->lines[side];
    int best = least_gain, ties = 0;
    for (int source = 0; source < m->sources[side]; source++) {
        const int weight = popcount(lines[source]);
        if (!weight || weight + noise < best) continue;
        for (int target = 0; target < m->sizes[side]; target++) {
            int gain = 2 * popcount(lines[source] & lines[target]) - weight;
            if (gain + noise < best || gain < least_gain || target == source) continue;
            if (noise) gain += random_below(seed, noise);
            if (gain > best) best = gain, ties = 0;
            if (gain == best && !random_below(seed, ++ties)) *chosen = (move){side, source, target};
        }
    }
    return ties;
}

/* Go on greedily, and return whether the rows were reduced with at most this many gates. */
INLINE int complete(matrix *m, network *n, int most_gates, int eager, u64 *seed) {
    move step = {0, 0, 0};
    while (m->ones > m->sizes[1]) {
        if (n->count == MOST_MOVES) return 0;
        if (!(eager && choose(m, 1, 1, 0, seed, &step)) && !choose(m, 0, 1, 0, seed, &step) &&
            !choose(m, 1, 1, 0, seed, &step))
            return 0;
        make_move(m, n, step);
        if (n->gates > most_gates) return 0;
    }
    return 1;
}

/* Make one trial from the current network, or from a random basis if that is empty. */
INLINE int try_once(matrix *m, const network *current, network *trial, u64 *seed) {
    move step = {0, 0, 0};
    trial->count = trial->gates = 0;
    const int kept = random_below(seed, current->count);
    for (int i = 0; i < kept; i++) make_move(m, trial, current->moves[i]);
    for (int i = 0; !current->count && m->sources[1] && i < 4 * m->sizes[1]; i++) {
        step = (move){1, random_below(seed, m->sources[1]), random_below(seed, m->sizes[1])};
        if (step.source != step.target) make_move(m, trial, step);
    }
    const int side = random_below(seed, 2);
    if (choose(m, side, side ? -2 : 1, NOISE, seed, &step)) make_move(m, trial, step);
    return complete(m, trial, current->count ? current->gates : MOST_MOVES, random_below(seed, 2), seed);
}

INLINE int search(const matrix *start, int trials, u64 seed, int32_t *pairs, int most_gates,
                  u64 *reduced, stop_flag stop) {
    network current = {0}, trial;
    int fewest = most_gates + 1;
    for (int idle = 0; trials-- && !*stop; idle++) {
        matrix m = *start;
        if (idle > PATIENCE) current.count = idle = 0;
        if (!try_once(&m, &current, &trial, &seed)) continue;
        if (!current.count || trial.gates < current.gates) idle = 0;
        current.count = trial.count, current.gates = trial.gates;
        memcpy(current.moves, trial.moves, trial.count * sizeof(move));
        if (trial.gates >= fewest) continue;
        fewest = 0;
        for (const move *step = trial.moves; step < trial.moves + trial.count; step++)
            if (!step->on_rows) pairs[2 * fewest] = step->source, pairs[2 * fewest++ + 1] = step->target;
        memcpy(reduced, m.lines[1], m.sizes[1] * 8);
    }
    return fewest;
}

WITH_POPCOUNT static int search_fast(const matrix *start, int trials, u64 seed, int32_t *pairs,
                                     int most_gates, u64 *reduced, stop_flag stop) {
    return search(start, trials, seed, pairs, most_gates, reduced, stop);
}

int shorten_network(u64 *rows, int count, int stabilizers, int length, int trials, u64 seed,
                    int32_t *pairs, int most_gates, stop_flag stop) {
    matrix m = {.sizes = {length, count}, .sources = {length, stabilizers}};
    for (int i = 0; i < count; i++) {
        m.lines[1][i] = rows[i];
        m.ones += popcount(rows[i]);
        for (int j = 0; j < length; j++) m.lines[0][j] |= (rows[i] >> j & 1) << i;
    }
    if (HAS_POPCOUNT) return search_fast(&m, trials, seed, pairs, most_gates, rows, stop);
    return search(&m, trials, seed, pairs, most_gates, rows, stop);
}
