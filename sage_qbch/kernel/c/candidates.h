/* The inner loops of the search for codes. algorithms/search/scoring.py says what they compute, and does the same on
 * any field.
 *
 * A symbol is *spelt* as the bits of its digits over the prime field, and each of those bits has a plane. A word of one
 * circulant is `limbs` runs of 32 positions, each with all its planes. Loops work on LANES words at once. */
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

/* Each left message less each right one is a test. They are numbered from `first` on, by left and then by right. */
typedef struct {
    int64_t first, left, left_count, right, right_count;
} test_block;

typedef struct {
    const uint8_t *messages; /* spelt, by symbol and then by message. LANES more bytes may be read */
    size_t message_count;
    const test_block *blocks;
    size_t block_count;
    const uint8_t *differences; /* of two spelt symbols, at (first << planes) + second */
} test_list;

/* A half is its first component plus a subset of the next `steps`. A candidate is a left half less a right one. */
typedef struct {
    const uint8_t *components; /* spelt, one after the other: those of the left halves, then those of the right */
    size_t steps;              /* at most 15 */
    const int64_t *chosen;     /* the tests, in the order in which they are tried */
    const int32_t *needs;      /* the weight that each of them needs */
    size_t count;
    int32_t slack, steepness; /* a test that lacks weight costs 1, and `steepness` for each unit past `slack` */
    int32_t bound;            /* a candidate that costs more is dropped */
    size_t fewest;            /* the sieve keeps at least this many, if they are within the bound */

    uint32_t *survivors; /* left << steps | right. Like `costs`, it has room for every candidate */
    int32_t *costs;
    size_t survivor_count;
    size_t work; /* the candidates that were weighed, each time on LANES tests */
} sieve;

/* Fills map->words, which must be zero. `tensor` has the m symbols of each word, by component and then by message.
 * `scaled` spells the product of a symbol with the values of two bits, by the two planes and then by the symbol. */
void pack_bilinear(const bilinear *map, const uint8_t *tensor, size_t m, const uint8_t *scaled, size_t order,
                   watch *w);

/* Both return SUCCESS or OUT_OF_MEMORY. */
int weigh_tests(const bilinear *map, const test_list *tests, const uint8_t *component, int16_t *weights,
                level instructions, watch *w);
int sift(const bilinear *map, const test_list *tests, sieve *s, level instructions, watch *w);

#endif
