/* Codewords of low weight, from the parity checks alone. algorithms/weights/tanner.py builds the input.
 *
 * A position is a block, and a *letter* one of its non-zero values. A word is a list of numbers, each of which is
 * position * letters + letter. The field has at most 256 elements, and only its sums are needed. */
#ifndef QBCH_LOW_WEIGHT_H
#define QBCH_LOW_WEIGHT_H

#include "field.h"

typedef struct {
    size_t positions, checks;
    size_t letters, monic; /* the first `monic` letters are one from each line */
    size_t q;
    const uint8_t *sums; /* of a and b, at a * q + b */
    /* The edges of the Tanner graph, by position and by check. */
    const int32_t *column_starts, *column_checks, *row_starts, *row_positions;
    const uint8_t *terms,
        *negatives; /* what a letter adds to a check: by edge in the order of the columns, by letter */
    /* If there are functionals, a word counts only if one of them is not zero on it. */
    size_t functionals;
    const uint8_t *values; /* by position, by letter, by functional */
} tanner_graph;

typedef struct {
    size_t weight;  /* the most positions of a word, and the room that each has; -1 fills the rest */
    size_t most;    /* words, after which the search ends */
    int32_t *words; /* the caller frees it */
    size_t count, room;
    uint64_t nodes; /* a measure of the work */
} word_list;

/* Appends a codeword unless all the functionals vanish on it. Returns SUCCESS or OUT_OF_MEMORY. */
int keep_word(const tanner_graph *g, const int32_t *word, size_t weight, word_list *found);

/* One part of the search of clusters.c. Words grow from the first position of an orbit, and avoid earlier orbits. */
typedef struct {
    const int32_t *positions, *orbit_starts; /* the positions, orbit after orbit */
    size_t orbits_from, orbits_to;
    /* Some pairs of positions, in both orders and by their first. Those with one number are images of each other. */
    const int32_t *neighbour_starts, *neighbours, *pair_orbits;
    size_t depth; /* at so many levels, only the branches are taken whose number modulo 4 is a digit of `part` */
    uint64_t part;
    size_t least; /* 0, or else a codeword is grown further while there is room for one more of this weight */
} cluster_task;

int grow_clusters(const tanner_graph *g, const cluster_task *task, word_list *found, watch *w);

/* One part of the search for two sets of letters with opposite syndromes. See join.c. */
typedef struct {
    const uint64_t *keys, *negative_keys; /* of each letter: digits modulo p of a linear image of its syndrome */
    uint64_t p, digit_bits;
    int64_t anchor;              /* a position that every word has beside the two sets, or -1 */
    size_t stored;               /* the size of the first set. Its positions are below all those of the probed one */
    size_t last_from, last_to;   /* the range of the last stored position */
    size_t first_from, first_to; /* and of the first probed one */
    size_t stored_sets;          /* at least as many as there are */
} join_task;

int join_syndromes(const tanner_graph *g, const join_task *task, word_list *found, watch *w);

#endif
