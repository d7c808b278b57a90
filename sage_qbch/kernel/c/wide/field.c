/* Carry-less products in characteristic 2, products modulo p, and products of polynomials in the digits. */
#include "field.h"

#include <stdlib.h>
#include <string.h>

#if defined(QBCH_ARM) && defined(__linux__)
#include <sys/auxv.h>
#endif

#define TOP_BIT ((elt)1 << (LIMB_BITS - 1))
#define WATCH_COST 64 /* of a product and a sum in any of these fields */

/* Sets the constants of Barrett's reduction. The quotient is x^128 over the shifted modulus, by long division. */
static void init_binary(gf *f, elt overflow)
{
    f->shift = LIMB_BITS - (int)f->degree;
    f->modulus = overflow << f->shift;
    elt rest = f->modulus;
    for (elt bit = TOP_BIT; bit; bit >>= 1) {
        bool goes_in = rest & TOP_BIT;
        rest <<= 1;
        if (goes_in) {
            f->quotient |= bit;
            rest ^= f->modulus;
        }
    }
}

/* Makes a chunk as long as a byte allows, and tabulates its digits. */
static void tabulate_chunks(gf *f)
{
    while (f->radix * f->p <= BYTE_VALUES) {
        f->radix *= f->p;
        f->chunk++;
    }
    for (elt a = 0; a < f->radix; a++) {
        elt rest = a;
        for (size_t i = 0; rest; i++) {
            f->digits[a][i] = (uint8_t)(rest % f->p);
            rest /= f->p;
        }
    }
}

/* Sets the reciprocals of p, and the digits of x^degree. */
static void init_odd(gf *f, elt overflow)
{
    elt p = f->p;
    f->shift = __builtin_clzll(p);
    f->reciprocal = low_half(~(product)0 / (p << f->shift));
    f->short_reciprocal = UINT64_MAX / p;
    if (p < BYTE_VALUES) tabulate_chunks(f);
    for (elt rest = overflow; rest; rest /= p) f->overflow[f->overflow_terms++] = rest % p;
}

/* Whether the processor has a carry-less product. On ARM it comes with AES, which is optional. */
static bool has_clmul(void)
{
#if defined(QBCH_X86)
    return __builtin_cpu_supports("pclmul");
#elif defined(QBCH_ARM) && defined(__APPLE__)
    return true;
#elif defined(QBCH_ARM) && defined(__linux__)
    return getauxval(AT_HWCAP) & HWCAP_PMULL;
#else
    return false;
#endif
}

int gf_init(gf *f, elt p, uint32_t degree, const elt *overflow, int vectorised)
{
    elt order = 1; /* modulo 2^64 */
    for (uint32_t i = 0; i < degree; i++) order *= p;
    gf_kind kind = p == 2 ? GF_BINARY : GF_ODD;
    *f = (gf){.kind = kind, .p = p, .degree = degree, .cycle = order - 1, .chunk = 1, .radix = p};
    if (p == 2) init_binary(f, overflow[0]);
    else init_odd(f, overflow[0]);
    f->clmul = p == 2 && vectorised && has_clmul();
    return SUCCESS;
}

void gf_free(gf *f) { (void)f; }

/* Horner's rule on the nibbles of b. */
product portable_clmul(elt a, elt b)
{
    product multiples[16] = {0, a};
    for (int i = 2; i < 16; i += 2) {
        multiples[i] = multiples[i / 2] << 1;
        multiples[i + 1] = multiples[i] ^ a;
    }
    int top_bit = b ? LIMB_BITS - 1 - __builtin_clzll(b) : 0;
    product sum = 0;
    for (int at = (int)round_down((size_t)top_bit, 4); at >= 0; at -= 4) sum = (sum << 4) ^ multiples[(b >> at) & 0xf];
    return sum;
}

void unpack(const gf *f, elt a, uint64_t *digits)
{
    for (uint32_t i = 0; i < f->degree; i += f->chunk) {
        if (f->chunk == 1) digits[i] = a % f->p;
        else
            for (int j = 0; j < LONGEST_CHUNK; j++) digits[i + j] = f->digits[a % f->radix][j];
        a /= f->radix;
    }
}

/* out += scalar * in. Only in degree 2 can two products pass 64 bits. */
INLINE void add_digits(const gf *f, uint64_t *restrict out, const uint64_t *restrict in, uint64_t scalar, uint32_t n)
{
    if (f->degree == 2)
        for (uint32_t i = 0; i < n; i++) out[i] += digit_reduce(f, scalar * in[i]);
    else
        for (uint32_t i = 0; i < n; i++) out[i] += (uint64_t)(uint32_t)scalar * (uint32_t)in[i];
}

elt fold_digits(const gf *f, uint64_t *digits, uint32_t terms)
{
    for (uint32_t left = terms; left > f->degree; left--) {
        uint64_t *top = digits + left - 1;
        if (*top) add_digits(f, top - f->degree, f->overflow, digit_reduce(f, *top), f->overflow_terms);
    }
    elt a = 0;
    for (size_t i = f->degree; i > 0; i--) a = a * f->p + digit_reduce(f, digits[i - 1]);
    return a;
}

elt extension_add(const gf *f, elt a, elt b)
{
    if (!a) return b;
    if (!b) return a;
    uint64_t x[DIGIT_ROOM], y[DIGIT_ROOM];
    unpack(f, a, x);
    unpack(f, b, y);
    for (uint32_t i = 0; i < f->degree; i++) x[i] += y[i];
    return fold_digits(f, x, f->degree);
}

elt extension_neg(const gf *f, elt a)
{
    uint64_t x[DIGIT_ROOM];
    unpack(f, a, x);
    for (uint32_t i = 0; i < f->degree; i++) x[i] = f->p - x[i];
    return fold_digits(f, x, f->degree);
}

/* sum + x * b, for the digits x of an element. */
static elt add_product(const gf *f, elt sum, const uint64_t *x, elt b)
{
    if (!b) return sum;
    uint64_t y[DIGIT_ROOM], z[2 * DIGIT_ROOM];
    unpack(f, b, y);
    unpack(f, sum, z);
    memset(z + f->degree, 0, f->degree * sizeof *z);
    for (uint32_t i = 0; i < f->degree; i++)
        if (x[i]) add_digits(f, z + i, y, x[i], f->degree);
    return fold_digits(f, z, 2 * f->degree - 1);
}

elt extension_mul(const gf *f, elt a, elt b)
{
    if (a < 2 || b < 2) return a * b;
    uint64_t x[DIGIT_ROOM];
    elt smaller = a < b ? a : b; /* whose zero digits cost nothing */
    elt larger = a < b ? b : a;
    unpack(f, smaller, x);
    return add_product(f, 0, x, larger);
}

/* The three inverses are Euclid's algorithm. Each remainder is its cofactor times the element to be inverted. */

/* The inverse modulo p. The signs of the cofactors alternate, so they are kept apart. */
static elt prime_inverse(elt p, elt a)
{
    elt b = p;
    elt a_cofactor = 1;
    elt b_cofactor = 0;
    bool is_negative = false;
    while (a > 1) {
        elt remainder = b % a;
        elt cofactor = b_cofactor + (b / a) * a_cofactor;
        b = a;
        b_cofactor = a_cofactor;
        a = remainder;
        a_cofactor = cofactor;
        is_negative = !is_negative;
    }
    return is_negative ? p - a_cofactor : a_cofactor;
}

/* Exchanges two values if the mask is set, without a branch. */
INLINE void swap_under(elt mask, elt *a, elt *b)
{
    elt difference = (*a ^ *b) & mask;
    *a ^= difference;
    *b ^= difference;
}

/* The inverse in characteristic 2, one bit of a quotient at a time. */
static elt binary_inverse(const gf *f, elt a)
{
    if (a < 2) return a;
    /* The modulus may have 65 bits, so its first step is taken here. */
    int first_gap = __builtin_clzll(a) + 1 - f->shift;
    elt b = ((f->modulus >> f->shift) ^ (a << first_gap)) & f->cycle;
    elt a_cofactor = 1;
    elt b_cofactor = (elt)1 << first_gap;
    while (b != 1) {
        int gap = __builtin_clzll(a) - __builtin_clzll(b);
        elt a_is_longer = mask_if(gap < 0);
        swap_under(a_is_longer, &a, &b);
        swap_under(a_is_longer, &a_cofactor, &b_cofactor);
        gap = abs(gap);
        b ^= a << gap;
        b_cofactor ^= a_cofactor << gap;
    }
    return b_cofactor;
}

/* A remainder of Euclid's algorithm on polynomials over the prime field. */
typedef struct {
    uint64_t value[DIGIT_ROOM];
    uint64_t cofactor[2 * DIGIT_ROOM];
    int degree;
} euclid_row;

/* Lowers the degree past leading zeros. */
INLINE void trim(euclid_row *row)
{
    while (row->degree && !row->value[row->degree]) row->degree--;
}

/* Replaces b by its remainder modulo a. */
INLINE void divide_row(const gf *f, euclid_row *b, const euclid_row *a)
{
    int cofactor_terms = (int)f->degree - a->degree;
    elt scale = f->p - prime_inverse(f->p, a->value[a->degree]);
    for (; b->degree >= a->degree; b->degree--) {
        int gap = b->degree - a->degree;
        elt leading = digit_reduce(f, b->value[b->degree]);
        elt factor = digit_reduce(f, leading * scale);
        add_digits(f, b->value + gap, a->value, factor, (uint32_t)a->degree);
        add_digits(f, b->cofactor + gap, a->cofactor, factor, (uint32_t)cofactor_terms);
    }
    for (int i = 0; i <= b->degree; i++) b->value[i] = digit_reduce(f, b->value[i]);
    for (int i = 0; i <= cofactor_terms; i++) b->cofactor[i] = digit_reduce(f, b->cofactor[i]);
    trim(b);
}

/* The inverse in odd characteristic, where the degree is at least 2. */
static elt extension_inverse(const gf *f, elt element)
{
    int degree = (int)f->degree;
    euclid_row rows[2] = {0};

    euclid_row *a = &rows[0]; /* the element */
    unpack(f, element, a->value);
    a->cofactor[0] = 1;
    a->degree = degree - 1;
    trim(a);

    euclid_row *b = &rows[1]; /* the modulus */
    for (int i = 0; i < degree; i++) b->value[i] = digit_reduce(f, f->p - f->overflow[i]);
    b->value[degree] = 1;
    b->degree = degree;

    while (a->degree) {
        divide_row(f, b, a);
        euclid_row *remainder = b;
        b = a;
        a = remainder;
    }
    elt cofactor = fold_digits(f, a->cofactor, f->degree);
    return extension_mul(f, cofactor, prime_inverse(f->p, a->value[0]));
}

elt gf_inverse(const gf *f, elt a)
{
    if (f->p == 2) return binary_inverse(f, a);
    return f->degree == 1 ? prime_inverse(f->p, a) : extension_inverse(f, a);
}

elt gf_pow(const gf *f, elt a, elt exponent)
{
    elt power = 1;
    while (exponent) {
        if (exponent & 1) power = gf_mul(f, power, a);
        exponent >>= 1;
        if (exponent) a = gf_mul(f, a, a);
    }
    return power;
}

void gf_axpy(const gf *restrict f, elt *dst, const elt *src, elt scalar, size_t n)
{
    if (!scalar) return;
    if (f->p == 2 && scalar == 1) {
        for (size_t i = 0; i < n; i++) dst[i] ^= src[i];
    } else if (f->p == 2) {
        elt shifted = scalar << f->shift;
        for (size_t i = 0; i < n; i++) dst[i] ^= binary_reduce(f, clmul(f, shifted, src[i]));
    } else if (f->degree > 1) {
        uint64_t x[DIGIT_ROOM];
        unpack(f, scalar, x);
        for (size_t i = 0; i < n; i++) dst[i] = add_product(f, dst[i], x, src[i]);
    } else if (scalar == 1) {
        for (size_t i = 0; i < n; i++) dst[i] = prime_add(f->p, dst[i], src[i]);
    } else {
        for (size_t i = 0; i < n; i++) dst[i] = prime_add(f->p, dst[i], prime_reduce(f, (product)scalar * src[i]));
    }
}

/* Both take several points side by side, so that no product waits for the one before. */
#define ABREAST 16

void gf_power_sums(const gf *restrict f, const elt *values, const elt *multipliers, const elt *points, size_t length,
                   size_t count, elt *restrict out, watch *w)
{
    memset(out, 0, count * sizeof *out);
    size_t j = 0;
    while (j < length) {
        if (interrupted(w, WATCH_COST * ABREAST * count)) return;
        elt terms[ABREAST], ratios[ABREAST];
        size_t size = 0;
        for (; j < length && size < ABREAST; j++) {
            if (!values[j]) continue;
            terms[size] = gf_mul(f, values[j], multipliers[j]);
            ratios[size] = points[j];
            size++;
        }
        for (size_t i = 0; i < count; i++) {
            elt sum = out[i];
            for (size_t h = 0; h < size; h++) {
                sum = gf_add(f, sum, terms[h]);
                terms[h] = gf_mul(f, terms[h], ratios[h]);
            }
            out[i] = sum;
        }
    }
}

void gf_evaluate(const gf *restrict f, const elt *polynomial, size_t terms, const elt *points, size_t count,
                 elt *restrict out, watch *w)
{
    memset(out, 0, count * sizeof *out);
    for (size_t at = 0; at < count; at += ABREAST) {
        if (interrupted(w, WATCH_COST * ABREAST * terms)) return;
        size_t end = min_size(at + ABREAST, count);
        for (size_t i = terms; i > 0; i--)
            for (size_t j = at; j < end; j++) out[j] = gf_add(f, gf_mul(f, out[j], points[j]), polynomial[i - 1]);
    }
}
