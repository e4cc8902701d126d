/* The orbits of affine maps on labels, each by a breadth-first search from its least label. */
#include "cosets.h"

/* Mark a label, and return whether it is new. */
static inline int visit(u64 *seen, uint32_t label) {
    const u64 before = seen[label / 64], bit = 1ULL << label % 64;
    seen[label / 64] = before | bit;
    return !(before & bit);
}

int64_t label_orbits(const label_maps *maps, u64 label_count, u64 *seen, uint32_t *queue,
                     u64 *leaders, int64_t *sizes, int64_t room, stop_flag stop) {
    int64_t count = 0;
    for (u64 leader = 0; leader < label_count && !*stop; leader++) {
        if (!visit(seen, leader)) continue;
        if (count == room) return -1;
        u64 size = 1;
        queue[0] = leader;
        for (u64 next = 0; next < size && !*stop; next++) {
            const uint32_t label = queue[next];
            for (int g = 0; g < maps->count; g++) {
                const uint32_t *table = maps->tables + 4 * 256 * g;
                uint32_t image = 0;
                for (int b = 0; b < 4; b++) image ^= table[256 * b + (label >> 8 * b & 255)];
                /* Written whether it is new or not, since a branch here could not be predicted. */
                queue[size] = image;
                size += visit(seen, image);
            }
        }
        leaders[count] = leader;
        sizes[count++] = size;
    }
    return count;
}
