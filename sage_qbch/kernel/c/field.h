/* Finite fields, on Sage's integer representation. The kernel is compiled twice: on logs.h, and with QBCH_WIDE
 * on wide.h. */
#ifndef QBCH_FIELD_H
#define QBCH_FIELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))

#if defined(__x86_64__) && defined(__GNUC__) && !defined(QBCH_PORTABLE)
#define QBCH_X86 1
#elif defined(__AARCH64EL__) && defined(__ARM_NEON) && !defined(QBCH_PORTABLE)
#define QBCH_ARM 1
#endif

/* Vector code may read and rewrite this many elements past the end of an array. */
#define SLACK 32
#define VECTOR_BYTES 32
#define VECTOR_ELEMENTS 8 /* of 32 bits */
#define CACHE_LINE 64
#define LIMB_BITS 64
#define BYTE_VALUES 256

/* A product by this gathers the lowest bits of eight bytes in its top byte. */
#define GATHER_BITS 0x0102040810204080u

/* What a function that allocates returns. */
enum { SUCCESS = 0, OUT_OF_MEMORY = -1 };

/* Arithmetic on sizes. */
INLINE size_t min_size(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t max_size(size_t a, size_t b) { return a > b ? a : b; }
INLINE size_t ceiling_quotient(size_t a, size_t b) { return (a + b - 1) / b; }
INLINE size_t round_up(size_t a, size_t unit) { return ceiling_quotient(a, unit) * unit; }
INLINE size_t round_down(size_t a, size_t unit) { return a / unit * unit; }

/* All bits set if the condition holds, and none otherwise. It chooses without a branch. */
INLINE uint64_t mask_if(bool condition) { return -(uint64_t)condition; }

#ifdef QBCH_WIDE
typedef uint64_t elt;
#define COST 16 /* of a product, for watch */
#else
typedef uint32_t elt;
#define COST 1
#endif
typedef struct simd simd;

typedef enum {
    GF_ODD,          /* odd characteristic */
    GF_BINARY,       /* characteristic 2, portable */
    GF_BINARY_BYTES, /* at most 2^8 elements, vectorised */
    GF_BINARY_WORDS  /* at most 2^16 elements, vectorised */
} gf_kind;

#ifdef QBCH_WIDE
#include "wide.h"
#else
#include "logs.h"
#endif

/* Frees the tables of a field, even after gf_init() has failed. */
void gf_free(gf *f);

/* a - b */
INLINE elt gf_sub(const gf *f, elt a, elt b) { return gf_add(f, a, gf_neg(f, b)); }

/* dst += scalar * src. The two are the same array, or do not overlap. */
void gf_axpy(const gf *f, elt *dst, const elt *src, elt scalar, size_t n);

/* Words are arrays of unsigned symbols that are 1, 2, 4 or 8 bytes wide. */
INLINE elt symbol_at(const void *word, int width, size_t i)
{
    if (width == 1) return ((const uint8_t *)word)[i];
    if (width == 2) return ((const uint16_t *)word)[i];
    if (width == 4) return ((const uint32_t *)word)[i];
    return ((const elt *)word)[i];
}

/* Writes what symbol_at() reads. */
INLINE void set_symbol(void *word, int width, size_t i, elt value)
{
    if (width == 1) ((uint8_t *)word)[i] = (uint8_t)value;
    else if (width == 2) ((uint16_t *)word)[i] = (uint16_t)value;
    else if (width == 4) ((uint32_t *)word)[i] = (uint32_t)value;
    else ((elt *)word)[i] = value;
}

/* Long loops report their work here, and every so often the caller is asked whether to stop. */
typedef struct {
    int (*should_stop)(void *);
    void *argument;
    size_t work;
    int stopped;
} watch;

#define WORK_BETWEEN_QUESTIONS (1u << 24)

/* Reports some work, in products or steps of that cost, and tells whether the loop has to stop. */
INLINE int interrupted(watch *w, size_t work)
{
    w->work += work;
    if (w->work > WORK_BETWEEN_QUESTIONS && !w->stopped) {
        w->work = 0;
        w->stopped = w->should_stop && w->should_stop(w->argument);
    }
    return w->stopped;
}

/* out[i] = sum over j of values[j] * multipliers[j] * points[j]^i, for i < count. No multiplier is zero. */
void gf_power_sums(const gf *f, const elt *values, const elt *multipliers, const elt *points, size_t length,
                   size_t count, elt *out, watch *w);

/* The values of a polynomial at `count` points. */
void gf_evaluate(const gf *f, const elt *polynomial, size_t terms, const elt *points, size_t count, elt *out, watch *w);

#endif
