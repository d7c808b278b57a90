/* The collision step of Stern's algorithm: only the pairs of words that agree on a window of positions are compared.
 * The lists are those of weights.h. See J. Stern, "A method for finding codewords of small weight" (1989). */
#ifndef QBCH_MATCHING_H
#define QBCH_MATCHING_H

#include "weights.h"

typedef struct {
    size_t planes, limbs;
    const uint64_t *left, *right;
    size_t left_count, right_count; /* below 2^32 */
    const uint64_t *window;         /* a mask for each limb */

    /* A pair of different words within the limit lowers it to one below their distance, and is noted. */
    int64_t limit, best_left, best_right;
} matching;

/* Notes the closest of those pairs. Returns SUCCESS or OUT_OF_MEMORY. */
int match_pairs(matching *m, level instructions, watch *w);

#endif
