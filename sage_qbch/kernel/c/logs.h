/* Fields of up to 2^20 elements, by tables of logarithms. Include field.h, not this. */

typedef struct {
    gf_kind kind;
    const simd *simd;          /* NULL on the portable path */
    uint32_t p, degree, cycle; /* cycle: the number of units */
    /* log[0] is 2 * cycle and exp is zero from there on, so products need no branch. */
    uint32_t *log;
    elt *exp;
    /* Odd characteristic. wide is exp with each digit in a lane of its own, so
     * that up to wide_terms products can be summed with plain additions. */
    uint32_t *zech; /* the logarithm of 1 + exp[i] */
    uint64_t *wide;
    uint32_t lane_bits;
    size_t wide_terms;
    uint64_t reciprocal;
    uint8_t *sums;     /* at most 2^8 elements: entry 256 a + b is a + b */
    uint64_t *digits;  /* vectorised, small p and degree: each element with one digit a byte */
    uint8_t *shuffles; /* vectorised: products by each scalar, nibble by nibble */
} gf;

/* times_generator[i] is x^i times a primitive element. Returns SUCCESS or OUT_OF_MEMORY. */
int gf_init(gf *f, elt p, uint32_t degree, const elt *times_generator, int vectorised);

/* a * b */
INLINE elt gf_mul(const gf *f, elt a, elt b) { return f->exp[f->log[a] + f->log[b]]; }

/* a / b, where b is not zero. */
INLINE elt gf_div(const gf *f, elt a, elt b) { return f->exp[f->log[a] + f->cycle - f->log[b]]; }

/* -a. In odd characteristic, -1 lies halfway round the cycle. */
INLINE elt gf_neg(const gf *f, elt a) { return f->p == 2 ? a : f->exp[f->log[a] + f->cycle / 2]; }

/* a + exp[log_b] in odd characteristic. */
INLINE elt gf_add_log(const gf *f, elt a, uint32_t log_b)
{
    if (f->sums) return f->sums[a * BYTE_VALUES + f->exp[log_b]];
    if (log_b >= 2 * f->cycle) return a;
    if (!a) return f->exp[log_b];
    return f->exp[f->log[a] + f->zech[log_b + f->cycle - f->log[a]]];
}

/* a + b */
INLINE elt gf_add(const gf *f, elt a, elt b) { return f->p == 2 ? a ^ b : gf_add_log(f, a, f->log[b]); }

/* a^exponent, where 0^0 is 1. */
INLINE elt gf_pow(const gf *f, elt a, uint32_t exponent)
{
    if (!a) return exponent ? 0 : 1;
    return f->exp[(uint64_t)f->log[a] * exponent % f->cycle];
}

/* The element that a sum of wide values stands for. */
elt gf_narrow(const gf *f, uint64_t sum);

/* A map that is linear over the prime field is the table of all its values. */
INLINE elt gf_map(const gf *f, const elt *map, elt a)
{
    (void)f;
    return map[a];
}

#define NO_PREIMAGE UINT32_MAX

/* Writes the preimage of an element, and tells whether there is one. `inverse` holds NO_PREIMAGE elsewhere. */
INLINE bool gf_preimage(const gf *f, const elt *map, const elt *inverse, elt a, elt *out)
{
    (void)map;
    *out = gf_map(f, inverse, a);
    return *out != NO_PREIMAGE;
}
