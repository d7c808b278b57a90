/* The methods of avx2.c for 64-bit ARM, on the same tables. A register has 16 bytes, so a unit of a row takes two.
 * Every such processor has NEON, so nothing is detected, and the compiler needs no flag. */
#include "simd.h"

#ifdef QBCH_ARM
#include <arm_neon.h>

#define REGISTER_BYTES 16
#define REGISTER_ELEMENTS 4
#define LOOK_UP vqtbl1q_u8 /* gives zero for an index past the table */

/* Reduces lanes that are below 2 p. The difference wraps round, unless the lane needs it. */
INLINE uint16x8_t reduce_words_once(uint16x8_t x, uint16x8_t p) { return vminq_u16(x, vsubq_u16(x, p)); }
INLINE uint32x4_t reduce_elements_once(uint32x4_t x, uint32x4_t p) { return vminq_u32(x, vsubq_u32(x, p)); }

/* Writes the first n of four elements, and leaves what is past them as it is. */
INLINE void store_some(elt *out, uint32x4_t values, size_t n)
{
    static const uint32_t ones_then_zeros[2 * REGISTER_ELEMENTS] = {UINT32_MAX, UINT32_MAX, UINT32_MAX, UINT32_MAX};
    uint32x4_t is_wanted = vld1q_u32(ones_then_zeros + REGISTER_ELEMENTS - n);
    vst1q_u32(out, vbslq_u32(is_wanted, values, vld1q_u32(out)));
}

/* Four of dst + scalar * src. Each is below 2^30, so 2^31 / p gives its quotient to within one. */
INLINE uint32x4_t prime_sums(const elt *dst, const elt *src, elt scalar, uint32x4_t p, int32_t reciprocal)
{
    uint32x4_t sum = vmlaq_n_u32(vld1q_u32(dst), vld1q_u32(src), scalar);
    uint32x4_t quotient = vreinterpretq_u32_s32(vqdmulhq_n_s32(vreinterpretq_s32_u32(sum), reciprocal));
    return reduce_elements_once(vmlsq_u32(sum, quotient, p), p);
}

/* Barrett's reduction, in lanes of 32 bits. */
static void axpy_prime(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    uint32x4_t p = vdupq_n_u32(f->p);
    int32_t reciprocal = (int32_t)(((uint32_t)1 << 31) / f->p);
    size_t whole = round_down(n, REGISTER_ELEMENTS);
    for (size_t i = 0; i < whole; i += REGISTER_ELEMENTS)
        vst1q_u32(dst + i, prime_sums(dst + i, src + i, scalar, p, reciprocal));
    if (whole < n) store_some(dst + whole, prime_sums(dst + whole, src + whole, scalar, p, reciprocal), n - whole);
}

/* Four of dst + scalar * src, given the scalar's products. The upper bytes of a lane look up zero times the scalar. */
INLINE uint32x4_t byte_sums(const elt *dst, const elt *src, uint8x16_t low_products, uint8x16_t high_products)
{
    uint8x16_t x = vreinterpretq_u8_u32(vld1q_u32(src));
    uint8x16_t low_nibbles = x & vdupq_n_u8(0xf);
    uint8x16_t high_nibbles = vshrq_n_u8(x, 4);
    uint8x16_t product = LOOK_UP(low_products, low_nibbles) ^ LOOK_UP(high_products, high_nibbles);
    return vld1q_u32(dst) ^ vreinterpretq_u32_u8(product);
}

/* Looks up the product with each nibble, and adds both. */
static void axpy_bytes(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    const uint8_t *products = f->shuffles + BYTE_SHUFFLES * scalar;
    uint8x16_t low = vld1q_u8(products);
    uint8x16_t high = vld1q_u8(products + NIBBLE_VALUES);
    size_t whole = round_down(n, REGISTER_ELEMENTS);
    for (size_t i = 0; i < whole; i += REGISTER_ELEMENTS) vst1q_u32(dst + i, byte_sums(dst + i, src + i, low, high));
    if (whole < n) store_some(dst + whole, byte_sums(dst + whole, src + whole, low, high), n - whole);
}

/* The load sorts the bytes of 16 elements by their place, and only the first two places are in use. */
static void axpy_words(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    enum { NIBBLES = 4 };
    const uint8_t *by_low_byte = f->shuffles + WORD_SHUFFLES * (scalar % BYTE_VALUES);
    const uint8_t *by_high_byte = f->shuffles + WORD_SHUFFLES * (BYTE_VALUES + scalar / BYTE_VALUES);
    uint8x16_t products[2 * NIBBLES];
    for (int k = 0; k < 2 * NIBBLES; k++)
        products[k] = vld1q_u8(by_low_byte + REGISTER_BYTES * k) ^ vld1q_u8(by_high_byte + REGISTER_BYTES * k);
    for (size_t i = 0; i < n; i += WORDS_AT_ONCE) {
        uint8x16x4_t x = vld4q_u8((const uint8_t *)(src + i));
        uint8x16x4_t sum = vld4q_u8((const uint8_t *)(dst + i));
        uint8x16_t mask = vdupq_n_u8(0xf);
        uint8x16_t nibbles[] = {x.val[0] & mask, vshrq_n_u8(x.val[0], 4), x.val[1] & mask, vshrq_n_u8(x.val[1], 4)};
        for (int k = 0; k < NIBBLES; k++) {
            sum.val[0] ^= LOOK_UP(products[k], nibbles[k]);
            sum.val[1] ^= LOOK_UP(products[NIBBLES + k], nibbles[k]);
        }
        vst4q_u8((uint8_t *)(dst + i), sum);
    }
}

/* A bit for each of the first n values, or the first 64, that equals the one wanted. */
INLINE uint64_t places_of(elt wanted, const elt *values, size_t n)
{
    const uint16x8_t bit_of_lane = {1, 2, 4, 8, 16, 32, 64, 128};
    uint64_t places = 0;
    for (size_t i = 0; i < LIMB_BITS && i < n; i += VECTOR_ELEMENTS) {
        uint32x4_t first = vceqq_u32(vld1q_u32(values + i), vdupq_n_u32(wanted));
        uint32x4_t second = vceqq_u32(vld1q_u32(values + i + REGISTER_ELEMENTS), vdupq_n_u32(wanted));
        uint16x8_t equal = vuzp1q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second));
        places |= (uint64_t)vaddvq_u16(equal & bit_of_lane) << i;
    }
    if (n >= LIMB_BITS) return places;
    uint64_t first_n = ((uint64_t)1 << n) - 1;
    return places & first_n;
}

/* Loads 16 bytes, and spreads four of them over the lanes. */
static size_t gather_bytes(const uint8_t *bytes, size_t step, size_t n, elt *out)
{
    enum { LAST_BYTE = REGISTER_BYTES - 1 };
    if (step > LAST_BYTE / (REGISTER_ELEMENTS - 1)) return 0;
    const uint32x4_t lanes = {0, 1, 2, 3};
    uint32x4_t past_the_table = vdupq_n_u32(~0xffu); /* the other bytes of a lane become zero */
    uint8x16_t places = vreinterpretq_u8_u32(vmulq_n_u32(lanes, (uint32_t)step) | past_the_table);
    size_t last_readable = (n - 1) * step;
    size_t j = 0;
    for (; j * step + LAST_BYTE <= last_readable && j + REGISTER_ELEMENTS <= n; j += REGISTER_ELEMENTS)
        vst1q_u32(out + j, vreinterpretq_u32_u8(LOOK_UP(vld1q_u8(bytes + j * step), places)));
    return j;
}

/* Writes 8 numbers of 16 bits as elements. */
INLINE void store_words(elt *out, uint16x8_t words)
{
    vst1q_u32(out, vmovl_u16(vget_low_u16(words)));
    vst1q_u32(out + REGISTER_ELEMENTS, vmovl_high_u16(words));
}

/* Writes 16 bytes as elements. */
INLINE void store_bytes(elt *out, uint8x16_t bytes)
{
    store_words(out, vmovl_u8(vget_low_u8(bytes)));
    store_words(out + VECTOR_ELEMENTS, vmovl_high_u8(bytes));
}

/* Each tile function sums `size` units of every row. The size is a constant, so the sums stay in registers. */

/* A unit is two registers: the low nibbles of a group of columns, and then the high ones. */
INLINE void tile_bytes(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    uint8x16_t sum[WIDEST_TILE];
    for (int i = 0; i < size; i++) sum[i] = vdupq_n_u8(0);
    for (size_t r = 0; r < count; r++) {
        const uint8_t *products = t->field->shuffles + BYTE_SHUFFLES * (size_t)scalars[r];
        uint8x16_t low = vld1q_u8(products);
        uint8x16_t high = vld1q_u8(products + NIBBLE_VALUES);
        for (int i = 0; i < size; i++) {
            const uint8_t *unit = row + VECTOR_BYTES * i;
            sum[i] ^= LOOK_UP(low, vld1q_u8(unit)) ^ LOOK_UP(high, vld1q_u8(unit + GROUP_COLUMNS));
        }
        row += t->stride;
    }
    for (int i = 0; i < size; i++) store_bytes(out + GROUP_COLUMNS * i, sum[i]);
}

/* A unit is four registers, one for each nibble of a group of columns. The two bytes of a sum are kept apart. */
INLINE void tile_words(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    enum { NIBBLES = 4, REGISTERS = WORD_SHUFFLES / REGISTER_BYTES };
    uint8x16_t low[WIDEST_WORD_TILE], high[WIDEST_WORD_TILE], products[REGISTERS];
    for (int i = 0; i < size; i++) low[i] = high[i] = vdupq_n_u8(0);
    for (size_t r = 0; r < count; r++) {
        const uint8_t *by_low_byte = t->field->shuffles + WORD_SHUFFLES * (scalars[r] % BYTE_VALUES);
        const uint8_t *by_high_byte = t->field->shuffles + WORD_SHUFFLES * (BYTE_VALUES + scalars[r] / BYTE_VALUES);
        for (int i = 0; i < REGISTERS; i++)
            products[i] = vld1q_u8(by_low_byte + REGISTER_BYTES * i) ^ vld1q_u8(by_high_byte + REGISTER_BYTES * i);
        for (int i = 0; i < size; i++)
            for (int nibble = 0; nibble < NIBBLES; nibble++) {
                uint8x16_t nibbles = vld1q_u8(row + GROUP_COLUMNS * (NIBBLES * i + nibble));
                low[i] ^= LOOK_UP(products[nibble], nibbles);
                high[i] ^= LOOK_UP(products[NIBBLES + nibble], nibbles);
            }
        row += t->stride;
    }
    for (int i = 0; i < size; i++) {
        elt *group = out + GROUP_COLUMNS * i;
        store_words(group, vreinterpretq_u16_u8(vzip1q_u8(low[i], high[i])));
        store_words(group + VECTOR_ELEMENTS, vreinterpretq_u16_u8(vzip2q_u8(low[i], high[i])));
    }
}

/* A unit is two registers of entries. Only the rows whose scalar is 1 are read. */
INLINE void tile_plain(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    int registers = 2 * size;
    uint8x16_t sum[2 * WIDEST_TILE];
    for (int i = 0; i < registers; i++) sum[i] = vdupq_n_u8(0);
    for (size_t r = 0; r < count; r += LIMB_BITS) {
        for (uint64_t ones = places_of(1, scalars + r, count - r); ones; ones &= ones - 1) {
            const uint8_t *chosen = row + __builtin_ctzll(ones) * t->stride;
            for (int i = 0; i < registers; i++) sum[i] ^= vld1q_u8(chosen + REGISTER_BYTES * i);
        }
        row += LIMB_BITS * t->stride;
    }
    int width = t->width;
    for (int i = 0; i < registers; i++) {
        if (width == 1) store_bytes(out + REGISTER_BYTES * i, sum[i]);
        else if (width == 2) store_words(out + VECTOR_ELEMENTS * i, vreinterpretq_u16_u8(sum[i]));
        else vst1q_u32(out + REGISTER_ELEMENTS * i, vreinterpretq_u32_u8(sum[i]));
    }
}

/* Leaves less than 2 p in each lane, where the reciprocal is 2^16 / p. */
INLINE uint16x8_t reduce_roughly(uint16x8_t x, uint16x8_t p, uint16x8_t reciprocal)
{
    uint32x4_t first = vmull_u16(vget_low_u16(x), vget_low_u16(reciprocal));
    uint32x4_t second = vmull_high_u16(x, reciprocal);
    uint16x8_t quotient = vuzp2q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second));
    return vmlsq_u16(x, quotient, p);
}

/* Writes the 8 elements that have these digits, each of which is below 2 p. */
INLINE void store_digits(elt *out, const uint16x8_t *digits, int degree, uint16x8_t p)
{
    uint16x8_t value = vdupq_n_u16(0);
    for (int i = degree - 1; i >= 0; i--) value = vmlaq_u16(reduce_words_once(digits[i], p), value, p);
    store_words(out, value);
}

/* Sums 16 columns, in two halves. A load parts the two digit rows of a pair. Reductions wait for a near overflow. */
INLINE void tile_digits(const gf *f, const uint8_t *data, const uint16_t *pairs, size_t count, elt *out, int degree)
{
    uint16x8_t p = vdupq_n_u16((uint16_t)f->p);
    uint16x8_t reciprocal = vdupq_n_u16((uint16_t)((1 << 16) / f->p));
    elt largest_term = 2 * (f->p - 1) * (f->p - 1);
    size_t room = (UINT16_MAX - 2 * f->p) / largest_term;
    uint16x8_t left[MOST_VECTOR_DIGITS], right[MOST_VECTOR_DIGITS];
    for (int i = 0; i < degree; i++) left[i] = right[i] = vdupq_n_u16(0);
    size_t r = 0;
    while (r < count) {
        size_t end = r + min_size(count - r, room);
        for (; r < end; r++) {
            const uint8_t *pair = (const uint8_t *)(pairs + r);
            uint8x16_t first = vld1q_dup_u8(pair);
            uint8x16_t second = vld1q_dup_u8(pair + 1);
            for (int i = 0; i < degree; i++) {
                uint8x16x2_t rows = vld2q_u8(data + VECTOR_BYTES * i);
                left[i] = vmlal_u8(left[i], vget_low_u8(rows.val[0]), vget_low_u8(first));
                left[i] = vmlal_u8(left[i], vget_low_u8(rows.val[1]), vget_low_u8(second));
                right[i] = vmlal_high_u8(right[i], rows.val[0], first);
                right[i] = vmlal_high_u8(right[i], rows.val[1], second);
            }
            data += VECTOR_BYTES * degree;
        }
        for (int i = 0; i < degree; i++) {
            left[i] = reduce_roughly(left[i], p, reciprocal);
            right[i] = reduce_roughly(right[i], p, reciprocal);
        }
    }
    store_digits(out, left, degree, p);
    store_digits(out + VECTOR_ELEMENTS, right, degree, p);
}

#define TARGET
#include "simd_loops.h"

const simd *neon(void)
{
    static const simd operations = {
        .name = "neon",
        .most_digits = 4,
        .axpy_bytes = axpy_bytes,
        .axpy_words = axpy_words,
        .axpy_prime = axpy_prime,
        .find_zeros = find_zeros,
        .gather_bytes = gather_bytes,
        .combine = {[TABLE_NIBBLES] = combine_nibbles, [TABLE_DIGITS] = combine_digits, [TABLE_PLAIN] = combine_plain},
    };
    return &operations;
}

#else

const simd *neon(void) { return NULL; }

#endif
