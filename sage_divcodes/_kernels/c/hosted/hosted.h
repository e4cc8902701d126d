/* Grow logical rows with a given tensor on fixed checks. optimize/hosted.py has the method. */
#ifndef DIVCODES_HOSTED_H
#define DIVCODES_HOSTED_H

#include "bits.h"

/* A row has `words` words. The first says which of the target's k rows it stands for; the others
   hold its bits on the host, and then that sum of target rows on the target's columns. */
typedef struct {
    int level, k, words, check_count, dimension;
    double budget;
    u64 seed;
} growth_options;

/* `rows` holds the checks, and room for k more. Fill that with rows from the span of `space` whose
   first words are independent, and which overlap evenly with one another and with the checks.
   Return 1 on success, 0 when the budget is spent, and -1 without memory. */
int grow_rows(u64 *rows, const u64 *space, const growth_options *options, stop_flag stop);

#endif
