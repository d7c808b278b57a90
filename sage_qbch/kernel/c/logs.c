/* Builds the tables of logs.h, and runs the loops over arrays that use them. */
#include "field.h"

#include <stdlib.h>
#include <string.h>

#include "simd.h"

#define HIGHEST_DEGREE 20
#define RECIPROCAL_BITS 40 /* exact, because lanes stay below 2^21 and p below 2^10 */
#define WIDEST_LANE 21
#define PRODUCTS_IN_A_LANE 4 /* that even the narrowest lane holds */
#define POINTS_ABREAST 64
#define FEWEST_FOR_PIECES 32

/* Puts each digit of an element in a lane of its own. */
static uint64_t widen(const gf *f, elt a)
{
    uint64_t wide = 0;
    for (uint32_t i = 0; i < f->degree; i++) {
        wide |= (uint64_t)(a % f->p) << (i * f->lane_bits);
        a /= f->p;
    }
    return wide;
}

elt gf_narrow(const gf *f, uint64_t sum)
{
    if (f->degree == 1) return (elt)(sum % f->p);
    uint64_t mask = ((uint64_t)1 << f->lane_bits) - 1;
    elt a = 0;
    for (uint32_t i = f->degree; i > 0; i--) {
        uint64_t lane = (sum >> ((i - 1) * f->lane_bits)) & mask;
        uint64_t quotient = (lane * f->reciprocal) >> RECIPROCAL_BITS;
        a = a * f->p + (elt)(lane - quotient * f->p);
    }
    return a;
}

/* Multiplies by the primitive element, given its products with the powers of x, both as they are and widened. */
static elt times_primitive(const gf *f, const elt *images, const uint64_t *wide_images, elt a)
{
    if (f->p == 2) {
        elt product = 0;
        for (; a; a &= a - 1) product ^= images[__builtin_ctz(a)];
        return product;
    }
    uint64_t sum = 0;
    for (uint32_t i = 0; a; i++) {
        if (i && i % PRODUCTS_IN_A_LANE == 0) sum = widen(f, gf_narrow(f, sum));
        sum += (a % f->p) * wide_images[i];
        a /= f->p;
    }
    return gf_narrow(f, sum);
}

/* Fills f->sums. It is set last, because gf_add() reads it as soon as it is there. */
static int tabulate_sums(gf *f)
{
    uint8_t *sums = malloc(BYTE_VALUES * BYTE_VALUES);
    if (!sums) return OUT_OF_MEMORY;
    for (elt a = 0; a <= f->cycle; a++)
        for (elt b = 0; b <= f->cycle; b++) sums[a * BYTE_VALUES + b] = (uint8_t)gf_add(f, a, b);
    f->sums = sums;
    return SUCCESS;
}

/* Fills f->digits. */
static int tabulate_digits(gf *f)
{
    f->digits = calloc((size_t)f->cycle + 1, sizeof *f->digits);
    if (!f->digits) return OUT_OF_MEMORY;
    for (elt a = 1; a <= f->cycle; a++) f->digits[a] = (f->digits[a / f->p] << 8) | (a % f->p);
    return SUCCESS;
}

/* For each byte of the product, for each nibble of the factor, 16 partial products. */
static void fill_shuffles(const gf *f, elt scalar, int width, uint8_t *out)
{
    for (int byte = 0; byte < width; byte++)
        for (int nibble = 0; nibble < 2 * width; nibble++)
            for (elt value = 0; value < NIBBLE_VALUES; value++) {
                elt factor = value << (4 * nibble);
                bool are_elements = factor <= f->cycle && scalar <= f->cycle;
                elt product = are_elements ? gf_mul(f, scalar, factor) : 0;
                *out++ = (uint8_t)(product >> (8 * byte));
            }
}

/* Fills f->shuffles. A 16-bit scalar is the sum of its two bytes, so it has a table for each value of either. */
static int tabulate_shuffles(gf *f)
{
    bool on_bytes = f->kind == GF_BINARY_BYTES;
    f->shuffles = aligned_alloc(CACHE_LINE, BYTE_VALUES * (on_bytes ? BYTE_SHUFFLES : 2 * WORD_SHUFFLES));
    if (!f->shuffles) return OUT_OF_MEMORY;
    for (elt a = 0; a < BYTE_VALUES; a++) {
        if (on_bytes) {
            fill_shuffles(f, a, sizeof(uint8_t), f->shuffles + BYTE_SHUFFLES * a);
        } else {
            fill_shuffles(f, a, sizeof(uint16_t), f->shuffles + WORD_SHUFFLES * a);
            fill_shuffles(f, a << 8, sizeof(uint16_t), f->shuffles + WORD_SHUFFLES * (BYTE_VALUES + a));
        }
    }
    return SUCCESS;
}

/* Builds the tables that sums need in odd characteristic. */
static int init_odd(gf *f)
{
    size_t cycle = f->cycle;
    f->wide = calloc(4 * cycle + 1, sizeof *f->wide);
    f->zech = malloc(3 * cycle * sizeof *f->zech);
    if (!f->wide || !f->zech) return OUT_OF_MEMORY;
    for (size_t i = 0; i < cycle; i++) {
        elt a = f->exp[i];
        bool wraps = a % f->p == f->p - 1;
        elt successor = wraps ? a - (f->p - 1) : a + 1;
        f->wide[i] = f->wide[i + cycle] = widen(f, a);
        f->zech[i] = f->zech[i + cycle] = f->zech[i + 2 * cycle] = f->log[successor];
    }
    int status = cycle < BYTE_VALUES ? tabulate_sums(f) : SUCCESS;
    bool suits_digits = f->simd && f->p <= INT8_MAX && f->degree <= f->simd->most_digits && cycle <= UINT16_MAX;
    if (status == SUCCESS && suits_digits) status = tabulate_digits(f);
    return status;
}

/* Shares the bits of a wide value among the digits. */
static void choose_lanes(gf *f)
{
    if (f->degree == 1) {
        f->lane_bits = LIMB_BITS - 1;
        f->wide_terms = (size_t)1 << 30;
    } else {
        f->lane_bits = (uint32_t)min_size(LIMB_BITS / f->degree, WIDEST_LANE);
        size_t fullest_lane = ((size_t)1 << f->lane_bits) - 1;
        f->wide_terms = fullest_lane / (f->p - 1) - 1;
    }
    f->reciprocal = ((uint64_t)1 << RECIPROCAL_BITS) / f->p + 1;
}

int gf_init(gf *f, elt p, uint32_t degree, const elt *times_generator, int vectorised)
{
    uint32_t order = 1;
    for (uint32_t i = 0; i < degree; i++) order *= p;
    *f = (gf){.kind = p == 2 ? GF_BINARY : GF_ODD, .p = p, .degree = degree, .cycle = order - 1};
    f->simd = vectorised ? best_simd() : NULL;
    choose_lanes(f);
    f->log = malloc(order * sizeof *f->log);
    f->exp = calloc(4 * (size_t)f->cycle + 1, sizeof *f->exp);
    if (!f->log || !f->exp) return OUT_OF_MEMORY;

    uint64_t wide_images[HIGHEST_DEGREE];
    for (uint32_t i = 0; i < degree; i++) wide_images[i] = widen(f, times_generator[i]);
    elt a = 1;
    for (uint32_t i = 0; i < f->cycle; i++) {
        f->exp[i] = f->exp[i + f->cycle] = a;
        f->log[a] = i;
        a = times_primitive(f, times_generator, wide_images, a);
    }
    f->log[0] = 2 * f->cycle;

    if (p != 2) return init_odd(f);
    if (!f->simd || degree > 16) return SUCCESS;
    f->kind = degree <= 8 ? GF_BINARY_BYTES : GF_BINARY_WORDS;
    return tabulate_shuffles(f);
}

void gf_free(gf *f)
{
    free(f->log);
    free(f->exp);
    free(f->zech);
    free(f->wide);
    free(f->sums);
    free(f->digits);
    free(f->shuffles);
}

/* Shoup's product, in a loop that compilers vectorise: scalar / p, scaled by 2^32, gives each quotient to within one.
 */
static void axpy_modulo(uint32_t p, elt *dst, const elt *src, elt scalar, size_t n)
{
    uint32_t ratio = (uint32_t)(((uint64_t)scalar << 32) / p);
    for (size_t i = 0; i < n; i++) {
        uint32_t quotient = (uint32_t)(((uint64_t)src[i] * ratio) >> 32);
        int32_t sum = (int32_t)(dst[i] + src[i] * scalar - quotient * p - p); /* from -p to below 2 p */
        sum += sum < 0 ? (int32_t)p : 0;
        dst[i] = (elt)(sum - (sum >= (int32_t)p ? (int32_t)p : 0));
    }
}

/* Past 2^16 elements the logarithms miss the cache. A product is linear, so it is looked up by pieces of the factor. */
static void axpy_by_pieces(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    enum { BITS = 5, VALUES = 1 << BITS, PIECES = HIGHEST_DEGREE / BITS };
    elt products[PIECES][VALUES];
    elt overflow = gf_mul(f, 2, (elt)1 << (f->degree - 1)) | (elt)1 << f->degree;
    for (size_t piece = 0; piece < PIECES; piece++) {
        products[piece][0] = 0;
        for (size_t known = 1; known < VALUES; known *= 2) {
            for (size_t i = 0; i < known; i++) products[piece][known + i] = products[piece][i] ^ scalar;
            scalar <<= 1;
            scalar ^= scalar >> f->degree ? overflow : 0;
        }
    }
    for (size_t i = 0; i < n; i++) {
        elt sum = dst[i];
        for (size_t piece = 0; piece < PIECES; piece++) sum ^= products[piece][src[i] >> (BITS * piece) & (VALUES - 1)];
        dst[i] = sum;
    }
}

void gf_axpy(const gf *field, elt *dst, const elt *src, elt scalar, size_t n)
{
    if (field->kind == GF_BINARY_BYTES) {
        field->simd->axpy_bytes(field, dst, src, scalar, n);
        return;
    }
    if (!scalar) return;
    if (field->simd && field->degree == 1 && field->p <= INT16_MAX) {
        field->simd->axpy_prime(field, dst, src, scalar, n);
        return;
    }
    if (field->degree == 1 && field->p > BYTE_VALUES) {
        axpy_modulo(field->p, dst, src, scalar, n);
        return;
    }
    if (field->p == 2 && field->degree > 16 && n >= FEWEST_FOR_PIECES) {
        axpy_by_pieces(field, dst, src, scalar, n);
        return;
    }
    size_t done = field->kind == GF_BINARY_WORDS ? round_down(n, WORDS_AT_ONCE) : 0;
    if (done) field->simd->axpy_words(field, dst, src, scalar, done);
    const gf f = *field; /* a copy, which the stores below cannot alias */
    uint32_t shift = f.log[scalar];
    if (f.p == 2)
        for (size_t i = done; i < n; i++) dst[i] ^= f.exp[shift + f.log[src[i]]];
    else
        for (size_t i = 0; i < n; i++) dst[i] = gf_add_log(&f, dst[i], shift + f.log[src[i]]);
}

void gf_power_sums(const gf *field, const elt *values, const elt *multipliers, const elt *points, size_t length,
                   size_t count, elt *out, watch *w)
{
    const gf f = *field;
    memset(out, 0, count * sizeof *out);
    if (!count) return;
    for (size_t j = 0; j < length; j++) {
        if (interrupted(w, count)) return;
        if (!values[j]) continue;
        uint32_t log = f.log[gf_mul(&f, values[j], multipliers[j])];
        uint32_t step = f.log[points[j]];
        size_t nonzero_powers = points[j] ? count : 1;
        for (size_t i = 0; i < nonzero_powers; i++) {
            out[i] = f.p == 2 ? out[i] ^ f.exp[log] : gf_add_log(&f, out[i], log);
            log += step;
            log -= log >= f.cycle ? f.cycle : 0;
        }
    }
}

/* Sums the terms at many points side by side. The logarithms of the powers need no look-ups, unlike Horner's rule. */
void gf_evaluate(const gf *field, const elt *polynomial, size_t terms, const elt *points, size_t count, elt *out,
                 watch *w)
{
    const gf f = *field;
    int32_t steps[POINTS_ABREAST]; /* the logarithm of each point */
    int32_t logs[POINTS_ABREAST];  /* and of its present power */
    int32_t cycle = (int32_t)f.cycle;
    elt constant = terms ? polynomial[0] : 0;
    for (size_t at = 0; at < count; at += POINTS_ABREAST) {
        if (interrupted(w, POINTS_ABREAST * terms)) return;
        size_t size = min_size(count - at, POINTS_ABREAST);
        elt *restrict values = out + at;
        for (size_t j = 0; j < size; j++) {
            steps[j] = points[at + j] ? (int32_t)f.log[points[at + j]] : 0;
            logs[j] = 0;
            values[j] = constant;
        }
        for (size_t i = 1; i < terms; i++) {
            for (size_t j = 0; j < size; j++) {
                int32_t next = logs[j] + steps[j];
                logs[j] = next - (next >= cycle ? cycle : 0);
            }
            if (!polynomial[i]) continue;
            uint32_t shift = f.log[polynomial[i]];
            if (f.p == 2)
                for (size_t j = 0; j < size; j++) values[j] ^= f.exp[shift + logs[j]];
            else
                for (size_t j = 0; j < size; j++) values[j] = gf_add_log(&f, values[j], shift + logs[j]);
        }
        for (size_t j = 0; j < size; j++)
            if (!points[at + j]) values[j] = constant;
    }
}
