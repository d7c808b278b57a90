/* In characteristic 2 a product by a fixed scalar is linear in the nibbles of the other factor, and one
 * byte shuffle looks up 32 of those partial products: J. S. Plank, K. M. Greenan and E. L. Miller, "Screaming fast
 * Galois field arithmetic using Intel SIMD instructions" (2013). In odd characteristic it is linear in the digits. */
#include "simd.h"

#ifdef QBCH_X86
#include <immintrin.h>

#define LOAD(p) _mm256_loadu_si256((const __m256i *)(p))
#define STORE(p, v) _mm256_storeu_si256((__m256i *)(p), v)
#define XOR _mm256_xor_si256
#define SHUFFLE _mm256_shuffle_epi8

/* The halves of a register. */
AVX2 INLINE __m128i low_half(__m256i v) { return _mm256_castsi256_si128(v); }
AVX2 INLINE __m128i high_half(__m256i v) { return _mm256_extracti128_si256(v, 1); }

/* Reduces lanes of 16 bits that are below 2 p. The difference wraps round, unless the lane needs it. */
AVX2 INLINE __m256i reduce_once(__m256i x, __m256i p) { return _mm256_min_epu16(x, _mm256_sub_epi16(x, p)); }

/* Eight elements, with zeros from the n-th on. */
AVX2 INLINE __m256i load_some(const elt *values, size_t n)
{
    static const int32_t ones_then_zeros[2 * VECTOR_ELEMENTS] = {-1, -1, -1, -1, -1, -1, -1, -1};
    if (n >= VECTOR_ELEMENTS) return LOAD(values);
    return _mm256_and_si256(LOAD(values), LOAD(ones_then_zeros + VECTOR_ELEMENTS - n));
}

/* Shoup's product, in the low halves of the lanes: scalar / p, scaled by 2^16, gives each quotient to within one. */
AVX2 static void axpy_prime(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    __m256i p = _mm256_set1_epi32((int)f->p);
    __m256i factor = _mm256_set1_epi32((int)scalar);
    __m256i ratio = _mm256_set1_epi32((int)((scalar << 16) / f->p));
    __m256i ones = _mm256_set1_epi32(1);
    for (size_t i = 0; i < n; i += VECTOR_ELEMENTS) {
        __m256i x = load_some(src + i, n - i);
        __m256i is_zero = _mm256_cmpgt_epi32(ones, x); /* as past the end, where dst may hold anything */
        __m256i old = LOAD(dst + i);
        __m256i quotient = _mm256_mulhi_epu16(x, ratio);
        __m256i product = _mm256_sub_epi16(_mm256_mullo_epi16(x, factor), _mm256_mullo_epi16(quotient, p));
        __m256i sum = _mm256_add_epi16(old, reduce_once(product, p));
        STORE(dst + i, _mm256_blendv_epi8(reduce_once(sum, p), old, is_zero));
    }
}

/* Looks up the product with each nibble, and adds both. */
AVX2 static void axpy_bytes(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    const __m128i *products = (const __m128i *)(f->shuffles + BYTE_SHUFFLES * scalar);
    __m256i low_products = _mm256_broadcastsi128_si256(products[0]);
    __m256i high_products = _mm256_broadcastsi128_si256(products[1]);
    for (size_t i = 0; i < n; i += VECTOR_ELEMENTS) {
        __m256i x = load_some(src + i, n - i);
        __m256i low_nibbles = _mm256_and_si256(x, _mm256_set1_epi32(0xf));
        __m256i high_nibbles = _mm256_srli_epi32(x, 4);
        __m256i product = XOR(SHUFFLE(low_products, low_nibbles), SHUFFLE(high_products, high_nibbles));
        STORE(dst + i, XOR(LOAD(dst + i), product));
    }
}

/* The same on lanes of 16 bits, with a look-up for each nibble of the factor and each byte of the product. */
AVX2 static void axpy_words(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    enum { NIBBLES = 4 };
    const __m128i *by_low_byte = (const __m128i *)(f->shuffles + WORD_SHUFFLES * (scalar % BYTE_VALUES));
    const __m128i *by_high_byte = (const __m128i *)(f->shuffles + WORD_SHUFFLES * (BYTE_VALUES + scalar / BYTE_VALUES));
    __m256i products[2 * NIBBLES];
    for (int k = 0; k < 2 * NIBBLES; k++)
        products[k] = _mm256_broadcastsi128_si256(_mm_xor_si128(by_low_byte[k], by_high_byte[k]));
    __m256i zero = _mm256_setzero_si256();
    for (size_t i = 0; i < n; i += WORDS_AT_ONCE) {
        elt *second = dst + i + VECTOR_ELEMENTS;
        __m256i x = _mm256_packus_epi32(LOAD(src + i), LOAD(src + i + VECTOR_ELEMENTS));
        __m256i low = zero, high = zero;
        for (int k = 0; k < NIBBLES; k++) {
            __m256i nibbles = _mm256_and_si256(_mm256_srli_epi16(x, 4 * k), _mm256_set1_epi16(0xf));
            low = XOR(low, SHUFFLE(products[k], nibbles));
            high = XOR(high, SHUFFLE(products[NIBBLES + k], nibbles));
        }
        __m256i product = XOR(low, _mm256_slli_epi16(high, 8));
        STORE(dst + i, XOR(LOAD(dst + i), _mm256_unpacklo_epi16(product, zero)));
        STORE(second, XOR(LOAD(second), _mm256_unpackhi_epi16(product, zero)));
    }
}

/* A bit for each of the first n values, or the first 64, that equals the one wanted. */
AVX2 INLINE uint64_t places_of(elt wanted, const elt *values, size_t n)
{
    uint64_t places = 0;
    for (size_t i = 0; i < LIMB_BITS && i < n; i += VECTOR_ELEMENTS) {
        __m256i equal = _mm256_cmpeq_epi32(LOAD(values + i), _mm256_set1_epi32((int)wanted));
        places |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(equal)) << i;
    }
    if (n >= LIMB_BITS) return places;
    uint64_t first_n = ((uint64_t)1 << n) - 1;
    return places & first_n;
}

/* Each half of a register loads 16 bytes, and a shuffle spreads four of them over its lanes. */
AVX2 static size_t gather_bytes(const uint8_t *bytes, size_t step, size_t n, elt *out)
{
    enum { HALF_LANES = VECTOR_ELEMENTS / 2, LAST_BYTE = sizeof(__m128i) - 1 };
    if (step > LAST_BYTE / (HALF_LANES - 1)) return 0;
    __m256i places = _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3), _mm256_set1_epi32((int)step));
    places = _mm256_or_si256(places, _mm256_set1_epi32(~0xff)); /* the other bytes of a lane become zero */
    size_t last_readable = (n - 1) * step;
    size_t j = 0;
    for (; (j + HALF_LANES) * step + LAST_BYTE <= last_readable && j + VECTOR_ELEMENTS <= n; j += VECTOR_ELEMENTS) {
        __m128i low = _mm_loadu_si128((const __m128i *)(bytes + j * step));
        __m128i high = _mm_loadu_si128((const __m128i *)(bytes + (j + HALF_LANES) * step));
        STORE(out + j, SHUFFLE(_mm256_set_m128i(high, low), places));
    }
    return j;
}

/* The sum of the two halves, in characteristic 2. */
AVX2 INLINE __m128i fold(__m256i v) { return _mm_xor_si128(low_half(v), high_half(v)); }

/* Writes 16 bytes as elements. */
AVX2 INLINE void store_bytes(elt *out, __m128i bytes)
{
    STORE(out, _mm256_cvtepu8_epi32(bytes));
    STORE(out + VECTOR_ELEMENTS, _mm256_cvtepu8_epi32(_mm_srli_si128(bytes, VECTOR_ELEMENTS)));
}

/* Writes 16 numbers of 16 bits as elements. */
AVX2 INLINE void store_words(elt *out, __m128i first, __m128i second)
{
    STORE(out, _mm256_cvtepu16_epi32(first));
    STORE(out + VECTOR_ELEMENTS, _mm256_cvtepu16_epi32(second));
}

/* Each tile function sums `size` units of every row. The size is a constant, so the sums stay in registers. */

/* A unit is one register: the low nibbles of a group of columns, and then the high ones. */
AVX2 INLINE void tile_bytes(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    __m256i sum[WIDEST_TILE];
    for (int i = 0; i < size; i++) sum[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r++) {
        __m256i products = LOAD(t->field->shuffles + BYTE_SHUFFLES * (size_t)scalars[r]);
        for (int i = 0; i < size; i++) sum[i] = XOR(sum[i], SHUFFLE(products, LOAD(row + VECTOR_BYTES * i)));
        row += t->stride;
    }
    for (int i = 0; i < size; i++) store_bytes(out + GROUP_COLUMNS * i, fold(sum[i]));
}

/* A unit is two registers, with the four nibbles of a group of columns. The two bytes of a sum are kept apart. */
AVX2 INLINE void tile_words(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    enum { REGISTERS = WORD_SHUFFLES / VECTOR_BYTES };
    __m256i low[WIDEST_WORD_TILE], high[WIDEST_WORD_TILE], products[REGISTERS];
    for (int i = 0; i < size; i++) low[i] = high[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r++) {
        const uint8_t *by_low_byte = t->field->shuffles + WORD_SHUFFLES * (scalars[r] % BYTE_VALUES);
        const uint8_t *by_high_byte = t->field->shuffles + WORD_SHUFFLES * (BYTE_VALUES + scalars[r] / BYTE_VALUES);
        for (int i = 0; i < REGISTERS; i++)
            products[i] = XOR(LOAD(by_low_byte + VECTOR_BYTES * i), LOAD(by_high_byte + VECTOR_BYTES * i));
        for (int i = 0; i < size; i++) {
            const uint8_t *unit = row + 2 * VECTOR_BYTES * i;
            __m256i first = LOAD(unit);
            __m256i second = LOAD(unit + VECTOR_BYTES);
            low[i] = XOR(low[i], XOR(SHUFFLE(products[0], first), SHUFFLE(products[1], second)));
            high[i] = XOR(high[i], XOR(SHUFFLE(products[2], first), SHUFFLE(products[3], second)));
        }
        row += t->stride;
    }
    for (int i = 0; i < size; i++) {
        __m128i low_bytes = fold(low[i]);
        __m128i high_bytes = fold(high[i]);
        store_words(out + GROUP_COLUMNS * i, _mm_unpacklo_epi8(low_bytes, high_bytes),
                    _mm_unpackhi_epi8(low_bytes, high_bytes));
    }
}

/* A unit is one register of entries. Only the rows whose scalar is 1 are read. */
AVX2 INLINE void tile_plain(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    __m256i sum[WIDEST_TILE];
    for (int i = 0; i < size; i++) sum[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r += LIMB_BITS) {
        for (uint64_t ones = places_of(1, scalars + r, count - r); ones; ones &= ones - 1) {
            const uint8_t *chosen = row + __builtin_ctzll(ones) * t->stride;
            for (int i = 0; i < size; i++) sum[i] = XOR(sum[i], LOAD(chosen + VECTOR_BYTES * i));
        }
        row += LIMB_BITS * t->stride;
    }
    for (int i = 0; i < size; i++) {
        if (t->width == 1) {
            store_bytes(out + VECTOR_BYTES * i, low_half(sum[i]));
            store_bytes(out + VECTOR_BYTES * i + GROUP_COLUMNS, high_half(sum[i]));
        } else if (t->width == 2) {
            store_words(out + GROUP_COLUMNS * i, low_half(sum[i]), high_half(sum[i]));
        } else {
            STORE(out + VECTOR_ELEMENTS * i, sum[i]);
        }
    }
}

/* Sums 16 columns. One instruction multiplies them by two digits, and reductions wait for a near overflow. */
AVX2 INLINE void tile_digits(const gf *f, const uint8_t *data, const uint16_t *pairs, size_t count, elt *out,
                             int degree)
{
    __m256i p = _mm256_set1_epi16((short)f->p);
    __m256i reciprocal = _mm256_set1_epi16((short)((1 << 16) / f->p));
    elt largest_term = 2 * (f->p - 1) * (f->p - 1);
    size_t room = (UINT16_MAX - 2 * f->p) / largest_term;
    __m256i sum[MOST_VECTOR_DIGITS];
    for (int i = 0; i < degree; i++) sum[i] = _mm256_setzero_si256();
    size_t r = 0;
    while (r < count) {
        size_t end = r + min_size(count - r, room);
        for (; r < end; r++) {
            __m256i pair = _mm256_set1_epi16((short)pairs[r]);
            for (int i = 0; i < degree; i++)
                sum[i] = _mm256_add_epi16(sum[i], _mm256_maddubs_epi16(pair, LOAD(data + VECTOR_BYTES * i)));
            data += VECTOR_BYTES * degree;
        }
        for (int i = 0; i < degree; i++) { /* leaves less than 2 p */
            __m256i quotient = _mm256_mulhi_epu16(sum[i], reciprocal);
            sum[i] = _mm256_sub_epi16(sum[i], _mm256_mullo_epi16(p, quotient));
        }
    }
    __m256i value = _mm256_setzero_si256();
    for (int i = degree - 1; i >= 0; i--)
        value = _mm256_add_epi16(_mm256_mullo_epi16(value, p), reduce_once(sum[i], p));
    store_words(out, low_half(value), high_half(value));
}

#define TARGET AVX2
#include "simd_loops.h"

const simd *avx2(void)
{
    static const simd operations = {
        .name = "avx2",
        .most_digits = MOST_VECTOR_DIGITS,
        .axpy_bytes = axpy_bytes,
        .axpy_words = axpy_words,
        .axpy_prime = axpy_prime,
        .find_zeros = find_zeros,
        .gather_bytes = gather_bytes,
        .combine = {[TABLE_NIBBLES] = combine_nibbles, [TABLE_DIGITS] = combine_digits, [TABLE_PLAIN] = combine_plain},
    };
    bool is_supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt");
    return is_supported ? &operations : NULL;
}

#else

const simd *avx2(void) { return NULL; }

#endif
