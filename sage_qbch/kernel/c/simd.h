/* What an instruction set offers. The rest of the kernel reaches it only through a field's `simd`. */
#ifndef QBCH_SIMD_H
#define QBCH_SIMD_H

#include "table.h"

#ifdef QBCH_X86
#define AVX2 __attribute__((target("avx2,popcnt")))
#endif

#define MOST_VECTOR_DIGITS 6 /* on any instruction set */

#define NIBBLE_VALUES 16
#define BYTE_SHUFFLES 32  /* bytes of partial products for one scalar, in a field of the kind GF_BINARY_BYTES */
#define WORD_SHUFFLES 128 /* and of the kind GF_BINARY_WORDS */
#define WIDEST_TILE 8     /* as many sums as stay in registers */
#define WIDEST_WORD_TILE 4
#define WORDS_AT_ONCE 16

struct simd {
    const char *name; /* as backend() gives it */
    /* A product by digits costs degree^2 lanes, so look-ups win in degrees above this. */
    uint32_t most_digits;
    /* gf_axpy(), in a field of the kind GF_BINARY_BYTES. */
    void (*axpy_bytes)(const gf *f, elt *dst, const elt *src, elt scalar, size_t n);
    /* Of the kind GF_BINARY_WORDS, for a multiple of WORDS_AT_ONCE elements. */
    void (*axpy_words)(const gf *f, elt *dst, const elt *src, elt scalar, size_t n);
    /* In a prime field below 2^15. */
    void (*axpy_prime)(const gf *f, elt *dst, const elt *src, elt scalar, size_t n);
    /* Writes the indices of the zeros, at most `most` of them, and returns how many. */
    size_t (*find_zeros)(const elt *values, size_t n, uint32_t *indices, size_t most);
    /* Copies the first of n bytes that are `step` apart, as many as it can do quickly, and returns how many. */
    size_t (*gather_bytes)(const uint8_t *bytes, size_t step, size_t n, elt *out);
    /* table_combine(), by layout. The portable loop runs where there is none. */
    void (*combine[TABLE_LAYOUTS])(const table *t, const elt *scalars, size_t count, elt *out);
};

/* Each is NULL on a processor without it. */
const simd *avx2(void);
const simd *neon(void);

/* The one that this processor has, or NULL. */
INLINE const simd *best_simd(void) { return neon() ? neon() : avx2(); }

#endif
