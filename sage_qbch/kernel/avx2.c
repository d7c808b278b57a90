/* In characteristic 2 a product by a fixed scalar is linear in the nibbles of the
 * other factor, and one byte shuffle looks up 32 of those partial products. */
#include "avx2.h"

#include <stdlib.h>

#ifdef QBCH_AVX2
#include <immintrin.h>

#define LOAD(p) _mm256_loadu_si256((const __m256i *)(p))
#define STORE(p, v) _mm256_storeu_si256((__m256i *)(p), v)
#define XOR _mm256_xor_si256
#define SHUFFLE _mm256_shuffle_epi8

int avx2_available(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt"); }

/* For each byte of the product, for each nibble of the factor, 16 partial products. */
static void fill_shuffles(const gf *f, elt scalar, int width, uint8_t *out)
{
    for (int byte = 0; byte < width; byte++)
        for (int nibble = 0; nibble < 2 * width; nibble++)
            for (elt value = 0; value < 16; value++) {
                elt factor = value << 4 * nibble;
                *out++ = factor <= f->cycle && scalar <= f->cycle ? (uint8_t)(gf_mul(f, scalar, factor) >> 8 * byte) : 0;
            }
}

int avx2_init(gf *f)
{
    int bytes = f->kind == GF_BINARY_BYTES;
    if (!(f->shuffles = aligned_alloc(64, bytes ? 256 * 32 : 512 * 128))) return -1;
    for (elt a = 0; a < 256; a++) {
        if (bytes) fill_shuffles(f, a, 1, f->shuffles + 32 * a);
        else { /* a 16-bit scalar is the sum of its two bytes */
            fill_shuffles(f, a, 2, f->shuffles + 128 * a);
            fill_shuffles(f, a << 8, 2, f->shuffles + 128 * (256 + a));
        }
    }
    return 0;
}

AVX2 void avx2_axpy_bytes(const gf *f, elt *dst, const elt *src, elt scalar, size_t n)
{
    static const int32_t tail[16] = {-1, -1, -1, -1, -1, -1, -1, -1};
    const __m128i *products = (const __m128i *)(f->shuffles + 32 * scalar);
    __m256i low = _mm256_broadcastsi128_si256(products[0]), high = _mm256_broadcastsi128_si256(products[1]);
    for (size_t i = 0; i < n; i += 8) {
        __m256i x = LOAD(src + i);
        if (n - i < 8) x = _mm256_and_si256(x, LOAD(tail + 8 - (n - i)));
        x = XOR(SHUFFLE(low, _mm256_and_si256(x, _mm256_set1_epi32(15))), SHUFFLE(high, _mm256_srli_epi32(x, 4)));
        STORE(dst + i, XOR(LOAD(dst + i), x));
    }
}

AVX2 size_t avx2_find_zeros(const elt *values, size_t n, uint32_t *indices, size_t most)
{
    size_t found = 0;
    for (size_t j = 0; j < n; j += 64) {
        uint64_t zeros = 0;
        for (size_t i = 0; i < 64 && j + i < n; i += 8) {
            __m256i equal = _mm256_cmpeq_epi32(LOAD(values + j + i), _mm256_setzero_si256());
            zeros |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(equal)) << i;
        }
        for (; zeros; zeros &= zeros - 1) {
            size_t index = j + __builtin_ctzll(zeros);
            if (index >= n || found == most) return found;
            indices[found++] = (uint32_t)index;
        }
    }
    return found;
}

AVX2 INLINE __m128i fold(__m256i v) { return _mm_xor_si128(_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1)); }

AVX2 INLINE void store_bytes(elt *out, __m128i bytes)
{
    STORE(out, _mm256_cvtepu8_epi32(bytes));
    STORE(out + 8, _mm256_cvtepu8_epi32(_mm_srli_si128(bytes, 8)));
}

/* Each tile function sums `size` units of every row. The size is constant at each call, so the sums stay in registers. */

AVX2 INLINE void tile_bytes(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    __m256i sum[8];
    for (int i = 0; i < size; i++) sum[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r++, row += t->stride) {
        __m256i products = LOAD(t->field->shuffles + 32 * (size_t)scalars[r]);
        for (int i = 0; i < size; i++) sum[i] = XOR(sum[i], SHUFFLE(products, LOAD(row + 32 * i)));
    }
    for (int i = 0; i < size; i++) store_bytes(out + 16 * i, fold(sum[i]));
}

AVX2 INLINE void tile_words(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    __m256i low[4], high[4], products[4];
    for (int i = 0; i < size; i++) low[i] = high[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r++, row += t->stride) {
        const uint8_t *a = t->field->shuffles + 128 * (scalars[r] & 255);
        const uint8_t *b = t->field->shuffles + 128 * (256 + (scalars[r] >> 8));
        for (int i = 0; i < 4; i++) products[i] = XOR(LOAD(a + 32 * i), LOAD(b + 32 * i));
        for (int i = 0; i < size; i++) {
            __m256i x = LOAD(row + 64 * i), y = LOAD(row + 64 * i + 32);
            low[i] = XOR(low[i], XOR(SHUFFLE(products[0], x), SHUFFLE(products[1], y)));
            high[i] = XOR(high[i], XOR(SHUFFLE(products[2], x), SHUFFLE(products[3], y)));
        }
    }
    for (int i = 0; i < size; i++) {
        __m128i l = fold(low[i]), h = fold(high[i]);
        STORE(out + 16 * i, _mm256_cvtepu16_epi32(_mm_unpacklo_epi8(l, h)));
        STORE(out + 16 * i + 8, _mm256_cvtepu16_epi32(_mm_unpackhi_epi8(l, h)));
    }
}

AVX2 INLINE void tile_plain(const table *t, const uint8_t *row, const elt *scalars, size_t count, elt *out, int size)
{
    __m256i sum[8];
    for (int i = 0; i < size; i++) sum[i] = _mm256_setzero_si256();
    for (size_t r = 0; r < count; r++, row += t->stride) {
        __m256i mask = _mm256_cmpgt_epi32(_mm256_set1_epi32((int)scalars[r]), _mm256_setzero_si256());
        for (int i = 0; i < size; i++) sum[i] = XOR(sum[i], _mm256_and_si256(mask, LOAD(row + 32 * i)));
    }
    for (int i = 0; i < size; i++) {
        __m128i first = _mm256_castsi256_si128(sum[i]), second = _mm256_extracti128_si256(sum[i], 1);
        if (t->width == 1) {
            store_bytes(out + 32 * i, first);
            store_bytes(out + 32 * i + 16, second);
        } else if (t->width == 2) {
            STORE(out + 16 * i, _mm256_cvtepu16_epi32(first));
            STORE(out + 16 * i + 8, _mm256_cvtepu16_epi32(second));
        } else STORE(out + 8 * i, sum[i]);
    }
}

/* Covers a row with tiles of at most `widest` units of `unit` bytes and `entries` columns. */
#define COVER(tile, widest, unit, entries)                                          \
    for (size_t at = 0, units = t->stride / (unit), size; at < units; at += size) { \
        const uint8_t *row = t->data + at * (unit);                                 \
        elt *to = out + at * (entries);                                             \
        size = units - at >= (widest) ? (widest) : units - at > 4 ? 4 : units - at; \
        if (size == (widest)) tile(t, row, scalars, count, to, (widest));           \
        else if (size == 4) tile(t, row, scalars, count, to, 4);                    \
        else if (size == 3) tile(t, row, scalars, count, to, 3);                    \
        else if (size == 2) tile(t, row, scalars, count, to, 2);                    \
        else tile(t, row, scalars, count, to, 1);                                   \
    }

AVX2 void avx2_combine_nibbles(const table *t, const elt *scalars, size_t count, elt *out)
{
    if (t->width == 1) {
        COVER(tile_bytes, 8, 32, 16)
    } else {
        COVER(tile_words, 4, 64, 16)
    }
}

AVX2 void avx2_combine_plain(const table *t, const elt *scalars, size_t count, elt *out)
{
    COVER(tile_plain, 8, 32, 32 / t->width)
}

#else /* No field is marked as vectorised here, so only the first of these is ever called. */

int avx2_available(void) { return 0; }
int avx2_init(gf *f) { abort(); }
void avx2_axpy_bytes(const gf *f, elt *dst, const elt *src, elt scalar, size_t n) { abort(); }
size_t avx2_find_zeros(const elt *values, size_t n, uint32_t *indices, size_t most) { abort(); }
void avx2_combine_nibbles(const table *t, const elt *scalars, size_t count, elt *out) { abort(); }
void avx2_combine_plain(const table *t, const elt *scalars, size_t count, elt *out) { abort(); }

#endif
