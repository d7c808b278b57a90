/* Decoding of codes whose blocks project onto rows of Reed-Solomon codes.
 * algorithms/decoding/rows.py defines the terms, and algorithms/paper/interleaved.py takes the same steps. */
#ifndef QBCH_DECODE_H
#define QBCH_DECODE_H

#include "vandermonde.h"

/* Adds coefficient * values(v) to a row, where v reads `count` symbols of the block as digits in base q. */
typedef struct {
    size_t first, count;
    elt coefficient;
    const elt *values;
    int copies; /* count is 1 and values(v) is v */
} projection;

typedef struct {
    size_t family;
    const checks *checks;
    const projection *projections;
    size_t projection_count;
} row_plan;

/* Rows that share their points, and so one locator polynomial. They are consecutive. */
typedef struct {
    support support;
    size_t first_row, row_count;
} family_plan;

/* Adds coefficients[i] * (the error of a row)^exponent to symbol i of the error block. */
typedef struct {
    size_t row;
    elt exponent;
    const elt *coefficients;
} lift_term;

typedef struct {
    const gf *field;
    size_t blocks, block_size;
    elt q;
    int width;
    /* Symbols into the field and back. With only one row they are that row and its inverse, on blocks in base q. */
    const elt *up, *down;
    const row_plan *rows;
    const family_plan *families;
    const lift_term *lifts;
    size_t row_count, family_count, lift_count;
    size_t least_redundancy, most_redundancy;
    int recheck;                 /* the lift leaves some row out, so its result has to be checked */
    size_t collaborative_radius; /* 0 to stop at half the distance */
} decoder;

#define FAILED (-1)
#define UNSETTLED (-2) /* the lanes have left the word untouched, for settle_words() */

/* Corrects `count` words in place. corrected[i] is the number of blocks changed, or FAILED with the word
 * untouched. `erased` is NULL or holds a flag for each block. Returns SUCCESS or OUT_OF_MEMORY. */
int decode_words(const decoder *d, void *words, const uint8_t *erased, size_t count, int32_t *corrected, watch *w);
/* The same without erasures, for the words whose corrected[i] is UNSETTLED. */
int settle_words(const decoder *d, void *words, size_t count, int32_t *corrected, watch *w);

#endif
