/* Batches with a word in each lane, against the portable path. Each instruction set of this processor has a turn. */
#include "lanes.h"

#include <string.h>

#include "harness.h"

#define COUNTED_WORDS 16  /* one register of NEON */
#define MOST_LEFT_ALONE 3 /* wrong words in a register, which are too few for a search in all the lanes */

/* Encodes in lanes if the run is vectorised. Only the work itself is counted. */
static void encode_batch(const encoder *e, bool may_use_avx512, const uint8_t *messages, uint8_t *words, size_t count)
{
    const lane_set *set = lanes_for_encoder(e, may_use_avx512);
    REQUIRE((set != NULL) == vectorised);
    lane_encoder lanes = {0};
    if (set) REQUIRE(lane_encoder_init(&lanes, e, set) == SUCCESS);
    start_counting();
    if (set) REQUIRE(set->encode(&lanes, messages, words, count, &unwatched) == SUCCESS);
    else REQUIRE(encode_words(e, messages, words, count, &unwatched) == SUCCESS);
    stop_counting();
    lane_encoder_free(&lanes);
}

/* The same for decoding. */
static void decode_batch(const decoder *d, bool may_use_avx512, uint8_t *words, size_t count, int32_t *corrected)
{
    const lane_set *set = lanes_for_decoder(d, may_use_avx512);
    REQUIRE((set != NULL) == vectorised);
    bool row_by_row = false;
    size_t left = 0;
    lane_decoder lanes = {0};
    if (set) REQUIRE(lane_decoder_init(&lanes, d, set, row_by_row) == SUCCESS);
    start_counting();
    if (set) REQUIRE(decode_in_lanes(&lanes, words, count, corrected, &left, &unwatched) == SUCCESS);
    else REQUIRE(decode_words(d, words, NULL, count, corrected, &unwatched) == SUCCESS);
    stop_counting();
    lane_decoder_free(&lanes);
    size_t most_registers = ceiling_quotient(count, COUNTED_WORDS);
    if (!d->collaborative_radius) REQUIRE(left <= MOST_LEFT_ALONE * most_registers);
}

/* Encodes random messages, and records the codewords. */
static uint8_t *encode_random(const interleaved_code *code, bool may_use_avx512, size_t count)
{
    uint8_t *messages = allocate(count, code->dimension);
    for (size_t i = 0; i < count * code->dimension; i++) messages[i] = (uint8_t)random_below(code->decoder.q);
    uint8_t *codewords = allocate(count, code->length);
    encode_batch(&code->encoder, may_use_avx512, messages, codewords, count);
    RECORD(codewords, count * code->length);
    return codewords;
}

/* Neighbouring lanes get different numbers of errors, up to twice the radius. */
static void encode_and_decode(const gf *f, size_t rows, bool may_use_avx512)
{
    size_t blocks = f->cycle - random_below(f->cycle / 2);
    size_t redundancy = 1 + random_below(min_size(blocks - 1, 34));
    size_t count = 1 + random_below(140);
    interleaved_code code = new_code(f, blocks, rows, redundancy);
    uint8_t *words = encode_random(&code, may_use_avx512, count);
    for (uint8_t *word = words; word < words + count * code.length; word += code.length)
        for (size_t errors = random_below(redundancy + 2); errors > 0; errors--) {
            uint8_t *block = word + random_below(blocks) * rows;
            for (size_t i = 0; i < rows; i++) block[i] ^= (uint8_t)random_below(f->cycle + 1);
        }
    int32_t *corrected = allocate(count, sizeof *corrected);
    decode_batch(&code.decoder, may_use_avx512, words, count, corrected);
    RECORD(words, count * code.length);
    RECORD(corrected, count);
    free_code(&code);
}

CHECK(lanes)
{
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (FIELDS[i].p != 2 || FIELDS[i].degree < 2 || FIELDS[i].degree > BYTE_BITS) continue;
        const gf *f = new_field(2, FIELDS[i].degree);
        for (size_t turn = 0; turn < 16; turn++) {
            size_t rows = 1 + turn / 4;
            bool may_use_avx512 = turn % 2;
            encode_and_decode(f, rows, may_use_avx512);
        }
    }
}

/* Corrects words of the standard code of workloads.c, with that many wrong blocks. */
static void decode_some(size_t rows, int32_t errors)
{
    interleaved_code code = new_code(new_field(2, 8), 255, rows, 32);
    uint8_t *words = with_errors(&code, random_codewords(&code, COUNTED_WORDS), COUNTED_WORDS, errors);
    int32_t corrected[COUNTED_WORDS];
    bool may_use_avx512 = false;
    decode_batch(&code.decoder, may_use_avx512, words, COUNTED_WORDS, corrected);
    for (size_t i = 0; i < COUNTED_WORDS; i++) REQUIRE(corrected[i] == errors);
    RECORD(words, COUNTED_WORDS * code.length);
    free_code(&code);
}

CHECK(count_decoding_16_words_over_256) { decode_some(1, 16); }
CHECK(count_collaborative_decoding_16_words_over_256) { decode_some(4, 25); }
