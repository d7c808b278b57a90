/* Distances between all pairs of words from two lists.
 *
 * A word is `planes` bit planes of `limbs` 64-bit limbs, and a position counts if it differs in any plane. That needs
 * no arithmetic, so one loop serves every field and every block size. A list is stored by plane, then by limb, then
 * by word, so that a vector register holds the same limb of several words. */
#ifndef QBCH_WEIGHTS_H
#define QBCH_WEIGHTS_H

#include "field.h"

/* No processor has both AVX2 and NEON, so they share a level. */
typedef enum { LEVEL_PORTABLE, LEVEL_AVX2, LEVEL_NEON = LEVEL_AVX2, LEVEL_AVX512 } level;

#define TALLIES 4

/* A pair of words, by their numbers. */
typedef struct {
    int64_t left, right, distance;
} close_pair;

typedef struct {
    size_t planes, limbs;
    const uint64_t *left, *right;
    size_t left_count, right_count;

    /* If not NULL, every pair is counted here, in TALLIES places for each distance so that neighbours do not wait. */
    uint64_t *counts;

    /* Otherwise the pairs within a limit are found. Each `group` left words share one, which falls to the distance of
     * every find, or one below it if `strict`, unless the search `keeps_limits`. Only the first `filter` limbs are read
     * of a pair that these rule out, given that the other limbs add at least `offset`. */
    int64_t *limits;
    size_t group, filter;
    int64_t offset, strict, keeps_limits;
    close_pair *finds; /* the caller frees it */
    size_t find_count, find_room;
} pairing;

/* The best that this processor has. */
level best_level(void);

/* Counts or searches all the pairs. Returns SUCCESS or OUT_OF_MEMORY. */
int scan_pairs(pairing *p, level instructions, watch *w);

#endif
