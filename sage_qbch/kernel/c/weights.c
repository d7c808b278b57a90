#include "weights.h"

#include <stdlib.h>

#include "simd.h"

#define BLOCK 64                  /* right words that are compared at once */
#define TILE_LIMBS ((size_t)2048) /* of right words that stay in the first cache while the left ones pass */
#define SHORT_LIMBS 8             /* of a left word that stays in registers */
#define WATCHED_WORDS 256         /* left words between two reports to the watch */
#define LIMBS_IN_A_STEP 16        /* that are compared in the time of one step of the watch */
#define FIRST_FINDS 64

/* How the words of the right list are read. Loops get it by value, so that constant sizes stay constant. */
typedef struct {
    size_t planes;
    size_t limbs;     /* that are read of each plane */
    size_t all_limbs; /* that a plane has */
    size_t count;     /* of words in the list */
} shape;

/* One limb of the words from `right` on. */
INLINE const uint64_t *limb_of(const uint64_t *right, shape s, size_t plane, size_t limb)
{
    return right + (plane * s.all_limbs + limb) * s.count;
}

/* The distance of a word of the right list from `word`, which gather() has written. */
INLINE int64_t distance(const uint64_t *word, const uint64_t *right, shape s)
{
    int64_t sum = 0;
    for (size_t limb = 0; limb < s.limbs; limb++) {
        uint64_t differs = 0;
        for (size_t plane = 0; plane < s.planes; plane++)
            differs |= word[plane * s.limbs + limb] ^ *limb_of(right, s, plane, limb);
        sum += __builtin_popcountll(differs);
    }
    return sum;
}

/* Copies the limbs that are read of left word i, by plane and then by limb. */
INLINE void gather(const pairing *p, size_t i, shape s, uint64_t *word)
{
    for (size_t plane = 0; plane < s.planes; plane++)
        for (size_t limb = 0; limb < s.limbs; limb++)
            word[plane * s.limbs + limb] = p->left[(plane * p->limbs + limb) * p->left_count + i];
}

/* Adds a pair to the finds, and lowers the limit of its group. */
static int keep(pairing *p, size_t i, size_t j, int64_t found)
{
    if (p->find_count == p->find_room) {
        p->find_room = 2 * p->find_room + FIRST_FINDS;
        close_pair *larger = realloc(p->finds, p->find_room * sizeof *larger);
        if (!larger) return OUT_OF_MEMORY;
        p->finds = larger;
    }
    p->finds[p->find_count++] = (close_pair){.left = (int64_t)i, .right = (int64_t)j, .distance = found};
    if (!p->keeps_limits) p->limits[i / p->group] = found - p->strict;
    return SUCCESS;
}

/* Counts some distances. */
INLINE void tally(uint64_t *restrict counts, const int64_t *distances, size_t size)
{
#pragma GCC unroll 4
    for (size_t h = 0; h < size; h++) counts[TALLIES * (size_t)distances[h] + h % TALLIES]++;
}

/* Compares a pair on all its limbs, and keeps it if it is within the limit. `word` is room for the left one. */
INLINE int try_pair(pairing *p, size_t i, size_t j, shape s, int64_t limit, uint64_t *word)
{
    s.limbs = s.all_limbs;
    gather(p, i, s, word);
    int64_t found = distance(word, p->right + j, s);
    return found <= limit ? keep(p, i, j, found) : SUCCESS;
}

/* Each distances function tells whether any of BLOCK right words is within `limit`. It writes their distances, if it is
 * given a place for them. */

INLINE int distances_portable(const uint64_t *word, const uint64_t *right, shape s, int64_t limit, int64_t *out)
{
    int any = 0;
    for (size_t j = 0; j < BLOCK; j++) {
        int64_t found = distance(word, right + j, s);
        if (out) out[j] = found;
        any |= found <= limit;
    }
    return any;
}

#define TARGET
#define NAMED(name) name##_portable
#include "weights_loop.h"

#ifdef QBCH_X86
#include <immintrin.h>

/* The number of ones in each limb, by looking up nibbles. One instruction sums the differences of bytes, so the low
 * nibbles give 8 + ones and the high ones 8 - ones, which saves an addition. */
AVX2 INLINE __m256i count_ones(__m256i limbs)
{
    const __m256i ones = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i eights = _mm256_set1_epi8(8);
    const __m256i nibble = _mm256_set1_epi8(0xf);
    __m256i above = _mm256_shuffle_epi8(_mm256_add_epi8(eights, ones), limbs & nibble);
    __m256i below = _mm256_shuffle_epi8(_mm256_sub_epi8(eights, ones), _mm256_srli_epi16(limbs, 4) & nibble);
    return _mm256_sad_epu8(above, below);
}

/* Four right words at a time. */
AVX2 INLINE int distances_avx2(const uint64_t *word, const uint64_t *right, shape s, int64_t limit, int64_t *out)
{
    enum { LANES = sizeof(__m256i) / sizeof(uint64_t) };
    __m256i least = _mm256_set1_epi64x(INT32_MAX);
#pragma GCC unroll 4
    for (size_t j = 0; j < BLOCK; j += LANES) {
        __m256i sum = _mm256_setzero_si256();
        for (size_t limb = 0; limb < s.limbs; limb++) {
            __m256i differs = _mm256_setzero_si256();
            for (size_t plane = 0; plane < s.planes; plane++) {
                __m256i left = _mm256_set1_epi64x((int64_t)word[plane * s.limbs + limb]);
                differs |= left ^ _mm256_loadu_si256((const __m256i *)(limb_of(right, s, plane, limb) + j));
            }
            sum += count_ones(differs);
        }
        if (out) _mm256_storeu_si256((__m256i *)(out + j), sum);
        least = _mm256_min_epi32(least, sum);
    }
    __m256i within = _mm256_cmpgt_epi64(_mm256_set1_epi64x(limit + 1), least);
    return _mm256_movemask_epi8(within) != 0;
}

#define TARGET AVX2
#define NAMED(name) name##_avx2
#include "weights_loop.h"

#define AVX512 __attribute__((target("avx512f,avx512vpopcntdq,popcnt")))

/* The whole block at a time, in eight registers. */
AVX512 INLINE int distances_avx512(const uint64_t *word, const uint64_t *right, shape s, int64_t limit, int64_t *out)
{
    enum { LANES = sizeof(__m512i) / sizeof(uint64_t), REGISTERS = BLOCK / LANES };
    __m512i sums[REGISTERS];
    for (int v = 0; v < REGISTERS; v++) sums[v] = _mm512_setzero_si512();
    for (size_t limb = 0; limb < s.limbs; limb++) {
        __m512i differs[REGISTERS];
        for (int v = 0; v < REGISTERS; v++) differs[v] = _mm512_setzero_si512();
        for (size_t plane = 0; plane < s.planes; plane++) {
            __m512i left = _mm512_set1_epi64((int64_t)word[plane * s.limbs + limb]);
            const uint64_t *limbs = limb_of(right, s, plane, limb);
            for (int v = 0; v < REGISTERS; v++) differs[v] |= left ^ _mm512_loadu_si512(limbs + LANES * v);
        }
        for (int v = 0; v < REGISTERS; v++) sums[v] += _mm512_popcnt_epi64(differs[v]);
    }
    if (out)
        for (int v = 0; v < REGISTERS; v++) _mm512_storeu_si512(out + LANES * v, sums[v]);
    for (int half = REGISTERS / 2; half; half /= 2)
        for (int v = 0; v < half; v++) sums[v] = _mm512_min_epi64(sums[v], sums[v + half]);
    return _mm512_cmple_epi64_mask(sums[0], _mm512_set1_epi64(limit)) != 0;
}

#define TARGET AVX512
#define NAMED(name) name##_avx512
#include "weights_loop.h"
#endif

#ifdef QBCH_ARM
#include <arm_neon.h>

#define NEON_WORDS 8 /* whose distances fill a register, with 16 bits for each */
#define MOST_NEON_LIMBS (UINT16_MAX / LIMB_BITS)

/* The distances of eight right words. The ones of each byte are counted, and then neighbours are added three times. */
INLINE uint16x8_t eight_distances(const uint64_t *word, const uint64_t *right, shape s)
{
    enum { LANES = sizeof(uint64x2_t) / sizeof(uint64_t), REGISTERS = NEON_WORDS / LANES };
    uint16x8_t sums = vdupq_n_u16(0);
    for (size_t limb = 0; limb < s.limbs; limb++) {
        uint64x2_t differs[REGISTERS];
        for (int v = 0; v < REGISTERS; v++) differs[v] = vdupq_n_u64(0);
        for (size_t plane = 0; plane < s.planes; plane++) {
            uint64x2_t left = vdupq_n_u64(word[plane * s.limbs + limb]);
            const uint64_t *limbs = limb_of(right, s, plane, limb);
            for (int v = 0; v < REGISTERS; v++) differs[v] |= left ^ vld1q_u64(limbs + LANES * v);
        }
        uint8x16_t ones[REGISTERS];
        for (int v = 0; v < REGISTERS; v++) ones[v] = vcntq_u8(vreinterpretq_u8_u64(differs[v]));
        uint8x16_t halves = vpaddq_u8(vpaddq_u8(ones[0], ones[1]), vpaddq_u8(ones[2], ones[3]));
        sums = vpadalq_u8(sums, halves);
    }
    return sums;
}

/* Writes four distances in 64 bits each. */
INLINE void store_distances(int64_t *out, uint32x4_t distances)
{
    vst1q_s64(out, vreinterpretq_s64_u64(vmovl_u32(vget_low_u32(distances))));
    vst1q_s64(out + 2, vreinterpretq_s64_u64(vmovl_high_u32(distances)));
}

/* Eight right words at a time, of at most MOST_NEON_LIMBS limbs. */
INLINE int distances_neon(const uint64_t *word, const uint64_t *right, shape s, int64_t limit, int64_t *out)
{
    uint16x8_t least = vdupq_n_u16(UINT16_MAX);
    for (size_t j = 0; j < BLOCK; j += NEON_WORDS) {
        uint16x8_t distances = eight_distances(word, right + j, s);
        if (out) {
            store_distances(out + j, vmovl_u16(vget_low_u16(distances)));
            store_distances(out + j + NEON_WORDS / 2, vmovl_high_u16(distances));
        }
        least = vminq_u16(least, distances);
    }
    return vminvq_u16(least) <= limit;
}

#define TARGET
#define NAMED(name) name##_neon
#include "weights_loop.h"
#endif

level best_level(void)
{
#ifdef QBCH_X86
    if (avx2()) return __builtin_cpu_supports("avx512vpopcntdq") ? LEVEL_AVX512 : LEVEL_AVX2;
#endif
    return neon() ? LEVEL_NEON : LEVEL_PORTABLE;
}

int scan_pairs(pairing *p, level instructions, watch *w)
{
    uint64_t *scratch = malloc(2 * p->planes * p->limbs * sizeof *scratch);
    if (!scratch) return OUT_OF_MEMORY;
    int (*scan)(pairing *, uint64_t *, watch *) = scan_portable;
#ifdef QBCH_X86
    if (instructions == LEVEL_AVX2) scan = scan_avx2;
    if (instructions == LEVEL_AVX512) scan = scan_avx512;
#elif defined(QBCH_ARM)
    if (instructions == LEVEL_NEON && p->filter <= MOST_NEON_LIMBS) scan = scan_neon;
#endif
    (void)instructions;
    int status = scan(p, scratch, w);
    free(scratch);
    return status;
}
