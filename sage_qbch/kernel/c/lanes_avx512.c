/* The operations of lanes_shared.h on 32 lanes of two bytes, with AVX-512: for the fields of 512 and 1024 elements,
 * which split binary BCH codes. One permutation looks up five bits, so two cover an element. */
#include "lanes.h"

#ifdef QBCH_AVX512_LANES
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw")))
#define LANES 32
#define ELEMENT_BITS MOST_LANE_BITS
#define HALF_BITS (MOST_LANE_BITS / 2)

typedef uint16_t lane;
typedef lane lanes __attribute__((vector_size(64)));
typedef __m256i bytes;

TARGET INLINE bool any(lanes a) { return _mm512_test_epi16_mask((__m512i)a, (__m512i)a) != 0; }

/* The images of the low five bits, and of the high five. */
typedef struct {
    __m512i low, high;
} map;

static void write_map(void *out, const elt *images)
{
    lane *entries = out;
    for (elt half = 0; half < LANES; half++) {
        entries[half] = (lane)image_of(images, half);
        entries[LANES + half] = (lane)image_of(images, half << HALF_BITS);
    }
}

TARGET INLINE lanes apply(const map *m, lanes a)
{
    lanes low = (lanes)_mm512_permutexvar_epi16((__m512i)a, m->low);
    lanes high = (lanes)_mm512_permutexvar_epi16((__m512i)(a >> HALF_BITS), m->high);
    return low ^ high;
}

/* Goes through the list a register at a time. */
TARGET INLINE lanes look_up(const lane_field *field, const void *list, lanes a)
{
    const __m512i *parts = list;
    lanes parts_to_go = a >> HALF_BITS;
    __m512i entry = _mm512_setzero_si512();
    for (size_t part = 0; part * LANES < field->values; part++) {
        __mmask32 is_here = _mm512_testn_epi16_mask((__m512i)parts_to_go, (__m512i)parts_to_go);
        entry = _mm512_mask_permutexvar_epi16(entry, is_here, (__m512i)a, parts[part]);
        parts_to_go -= 1;
    }
    return (lanes)entry;
}

#include "lanes_multiples.h"

/* Sums the multiples that the bits of b select. Each bit in turn is moved to the top, and spread over its lane. */
TARGET INLINE lanes times(const lane_field *field, const factor *a, lanes b)
{
    (void)field;
    enum { TOP_BIT = 15 };
    lanes sum = {0};
    for (int i = 0; i < ELEMENT_BITS; i++)
        sum ^= a->multiples[i] & (lanes)_mm512_srai_epi16((__m512i)(b << (TOP_BIT - i)), TOP_BIT);
    return sum;
}

TARGET INLINE bytes load_pieces(const uint8_t *from, size_t step)
{
    bytes low = _mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)from));
    return _mm256_inserti128_si256(low, _mm_loadu_si128((const __m128i *)(from + step)), 1);
}

TARGET INLINE bytes zip_low(bytes a, bytes b) { return _mm256_unpacklo_epi8(a, b); }
TARGET INLINE bytes zip_high(bytes a, bytes b) { return _mm256_unpackhi_epi8(a, b); }
TARGET INLINE lanes widen(bytes a) { return (lanes)_mm512_cvtepu8_epi16(a); }

#include "lanes_shared.h"

#include "lanes_decode.h"

/* An encoder works in the field of its symbols, which are bytes. */
const lane_set *avx512_lanes(void)
{
    static const lane_set set = {
        .width = sizeof(lane),
        .map_bytes = sizeof(map),
        .write_map = write_map,
        .decode = decode,
    };
    return __builtin_cpu_supports("avx512bw") ? &set : NULL;
}

#else

const lane_set *avx512_lanes(void) { return NULL; }

#endif
