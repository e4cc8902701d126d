/* Sort the cosets of a code by their weight distributions, and find the orbits of their labels.
 *
 * Each loop polls *stop, and returns soon after it is set; its output is then meaningless. */
#ifndef DIVCODES_COSETS_H
#define DIVCODES_COSETS_H

#include "kernels.h"

/* The coset of a label is shift + span(stabilizers) + the logical rows that the label selects.
 * There are fewer than 32 stabilizers. */
typedef struct {
    int length, words, stabilizer_count;
    const u64 *stabilizers, *logicals, *shift;
} coset_family;

/* Class c has counts[i] words of weight weights[i], for i from starts[c] to starts[c + 1]. The
 * classes stand in the order of their first cosets. The caller leaves room for one per coset. */
typedef struct {
    int count;
    int32_t *of_coset, *starts, *weights;
    uint32_t *counts;
} weight_classes;

/* Returns 0, or -1 when memory ran out. */
int classify_cosets(const coset_family *family, const u64 *labels, int label_count,
                    weight_classes *classes, stop_flag stop);

/* Map g sends a label to the sum of tables[g][b][byte b of the label], over its four bytes. */
typedef struct {
    int count;
    const uint32_t *tables;
} label_maps;

/* Write the least label and the size of each orbit on the labels below label_count, and return
 * the number of orbits, or -1 if there are more than room. The queue has label_count + 1 entries,
 * and seen has a zero bit for each label. */
int64_t label_orbits(const label_maps *maps, u64 label_count, u64 *seen, uint32_t *queue,
                     u64 *leaders, int64_t *sizes, int64_t room, stop_flag stop);

#endif
