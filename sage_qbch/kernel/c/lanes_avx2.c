/* The operations of lanes_shared.h on 32 bytes, with AVX2. */
#include "lanes.h"
#include "simd.h"

#ifdef QBCH_X86
#include <immintrin.h>

#define TARGET AVX2
#define LANES 32
#define ELEMENT_BITS BYTE_BITS

typedef uint8_t lane;
typedef lane lanes __attribute__((vector_size(32)));
typedef __m256i bytes;

TARGET INLINE bool any(lanes a) { return !_mm256_testz_si256((__m256i)a, (__m256i)a); }

/* One of 16 entries, by the low nibble, or 0 where the top bit is set. */
TARGET INLINE lanes shuffle(const __m128i *entries, lanes a)
{
    return (lanes)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(*entries), (__m256i)a);
}

typedef struct {
    __m128i low, high;
} map;

TARGET INLINE lanes apply(const map *m, lanes a)
{
    lanes high_nibbles = (lanes)_mm256_srli_epi16((__m256i)a, 4) & 0xf;
    return shuffle(&m->low, a & 0xf) ^ shuffle(&m->high, high_nibbles);
}

/* Goes through the list 16 entries at a time. A saturating sum sets the top bit of every index that is out of range. */
TARGET INLINE lanes look_up(const lane_field *field, const void *list, lanes a)
{
    lanes entry = {0};
    for (size_t part = 0; part * NIBBLE_VALUES < field->values; part++) {
        lanes index = (lanes)_mm256_adds_epu8((__m256i)a, _mm256_set1_epi8(0x80 - NIBBLE_VALUES));
        entry |= shuffle((const __m128i *)list + part, index);
        a -= NIBBLE_VALUES;
    }
    return entry;
}

#include "lanes_multiples.h"

/* Sums the multiples that the bits of b select. Each bit in turn is moved to the top. */
TARGET INLINE lanes times(const lane_field *field, const factor *a, lanes b)
{
    (void)field;
    lanes sum = {0};
    for (int i = ELEMENT_BITS - 1; i >= 0; i--) {
        sum ^= a->multiples[i] & (lanes)_mm256_cmpgt_epi8(_mm256_setzero_si256(), (__m256i)b);
        b += b;
    }
    return sum;
}

TARGET INLINE bytes load_pieces(const uint8_t *from, size_t step)
{
    bytes low = _mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)from));
    return _mm256_inserti128_si256(low, _mm_loadu_si128((const __m128i *)(from + step)), 1);
}

TARGET INLINE bytes zip_low(bytes a, bytes b) { return _mm256_unpacklo_epi8(a, b); }
TARGET INLINE bytes zip_high(bytes a, bytes b) { return _mm256_unpackhi_epi8(a, b); }
TARGET INLINE lanes widen(bytes a) { return (lanes)a; }

#include "lanes_shared.h"

#include "lanes_decode.h"
#include "lanes_encode.h"

const lane_set *avx2_lanes(void)
{
    static const lane_set set = {
        .width = sizeof(lane),
        .map_bytes = sizeof(map),
        .write_map = write_nibble_map,
        .decode = decode,
        .encode = encode,
    };
    return avx2() ? &set : NULL;
}

#else

const lane_set *avx2_lanes(void) { return NULL; }

#endif
