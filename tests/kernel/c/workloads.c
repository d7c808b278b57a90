/* The encoders and decoders whose instructions `make arm-counts` counts. Each takes one word. */
#include "harness.h"

/* A code with 32 checks on each row. */
static interleaved_code standard_code(elt p, uint32_t degree, size_t blocks, size_t rows)
{
    return new_code(new_field(p, degree), blocks, rows, 32);
}

/* Encodes the first symbols of a random codeword, as a message. */
static void encode_one(interleaved_code code)
{
    const void *message = random_codewords(&code, 1);
    uint8_t *word = allocate(code.length, code.encoder.width);
    start_counting();
    REQUIRE(encode_words(&code.encoder, message, word, 1, &unwatched) == SUCCESS);
    stop_counting();
    RECORD(word, code.length * code.encoder.width);
    free_code(&code);
}

/* Corrects a word with that many wrong blocks. */
static void decode_one(interleaved_code code, int32_t errors)
{
    uint8_t *word = with_errors(&code, random_codewords(&code, 1), 1, errors);
    int32_t corrected;
    start_counting();
    REQUIRE(decode_words(&code.decoder, word, NULL, 1, &corrected, &unwatched) == SUCCESS);
    stop_counting();
    REQUIRE(corrected == errors);
    RECORD(word, code.length * code.decoder.width);
    free_code(&code);
}

#ifdef QBCH_WIDE
CHECK(count_encoding_over_2_to_the_32) { encode_one(standard_code(2, 32, 255, 1)); }
CHECK(count_decoding_over_2_to_the_32) { decode_one(standard_code(2, 32, 255, 1), 16); }
#else
CHECK(count_encoding_over_256) { encode_one(standard_code(2, 8, 255, 1)); }
CHECK(count_decoding_over_256) { decode_one(standard_code(2, 8, 255, 1), 16); }
CHECK(count_collaborative_decoding_over_256) { decode_one(standard_code(2, 8, 255, 4), 25); }
CHECK(count_decoding_over_1024) { decode_one(standard_code(2, 10, 1023, 1), 16); }
CHECK(count_decoding_over_343) { decode_one(standard_code(7, 3, 342, 1), 16); }
CHECK(count_decoding_over_127) { decode_one(standard_code(127, 1, 126, 1), 16); }
CHECK(count_decoding_over_257) { decode_one(standard_code(257, 1, 256, 1), 16); }
#endif
