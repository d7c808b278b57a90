/* The inner loops of the search for codes. algorithms/search/scoring.py says what they compute, and does the same on
 * any field.
 *
 * The *binary* form of a symbol is the bits of its digits over the prime field, and each of those bits has a plane. A
 * word of one circulant is `limbs` runs of 32 positions, each with all its planes. Loops work on LANES words at once.
 */
#ifndef QBCH_CANDIDATES_H
#define QBCH_CANDIDATES_H

#include "weights.h"

#define LANES 32

/* A bilinear map from components and messages, both of k symbols, to words. */
typedef struct {
    size_t p, bits; /* the characteristic, and the bits of one digit */
    size_t planes, limbs, k;
    uint32_t *words; /* by bit of the message, then by bit of the component */
} bilinear;

/* Each left message less each right one represents an orbit. They are numbered from `first` on, by left and then by
 * right. */
typedef struct {
    int64_t first, left, left_count, right, right_count;
} orbit_block;

typedef struct {
    const uint8_t *messages; /* in binary, by symbol and then by message. LANES more bytes may be read */
    size_t message_count;
    const orbit_block *blocks;
    size_t block_count;
    const uint8_t *differences; /* of two binary symbols, at (first << planes) + second */
} orbit_list;

/* A half is its first component plus a subset of the next `steps`. A candidate is a left half less a right one. */
typedef struct {
    const uint8_t *components; /* in binary, one after the other: those of the left halves, then those of the right */
    size_t steps;              /* at most 15 */
    const int64_t *chosen;     /* the orbits, in the order in which they are tried */
    const int32_t *needs;      /* the weight that each of them needs */
    size_t count;
    int32_t slack, steepness; /* an orbit that is e > 0 short costs 1 + steepness max(e - slack, 0) */
    int32_t bound;            /* a candidate that costs more is dropped */
    size_t fewest;            /* the filter keeps at least this many, if they are within the bound */

    uint32_t *survivors; /* left << steps | right. Like `costs`, it has room for every candidate */
    int32_t *costs;
    size_t survivor_count;
    size_t work; /* how often the cost of a candidate was computed on LANES orbits */
} candidate_filter;

/* Fills map->words, which must be zero. `tensor` has the m symbols of each word, by component and then by message.
 * `scaled` has in binary the product of a symbol with the values of two bits, by the two planes and then by the symbol.
 */
void pack_bilinear(const bilinear *map, const uint8_t *tensor, size_t m, const uint8_t *scaled, size_t order, watch *w);

/* Both return SUCCESS or OUT_OF_MEMORY. */
int orbit_weights(const bilinear *map, const orbit_list *orbits, const uint8_t *component, int16_t *weights,
                  level instructions, watch *w);
int filter_candidates(const bilinear *map, const orbit_list *orbits, candidate_filter *s, level instructions, watch *w);

#endif
