/* Whole encoders and decoders, in both builds. */
#include <string.h>

#include "harness.h"

/* The bytes of a symbol. */
static int symbol_width(const gf *f)
{
    if (f->cycle <= UINT8_MAX) return 1;
    if (f->cycle <= UINT16_MAX) return 2;
    return f->cycle <= UINT32_MAX ? 4 : 8;
}

/* The identity, as gf_map() reads it. */
static elt *identity_map(const gf *f)
{
#ifdef QBCH_WIDE
    REQUIRE(f->p == 2);
    elt *map = allocate(sizeof(elt) * BYTE_VALUES, sizeof *map);
    for (size_t byte = 0; byte < sizeof(elt); byte++)
        for (elt a = 0; a < BYTE_VALUES; a++) map[byte * BYTE_VALUES + a] = a << (8 * byte);
#else
    elt *map = allocate(f->cycle + 1, sizeof *map);
    for (elt a = 0; a <= f->cycle; a++) map[a] = a;
#endif
    return map;
}

/* The first powers of x. */
static elt *powers_of_x(const gf *f, size_t count)
{
    elt x = f->p;
#ifndef QBCH_WIDE
    x = f->exp[1]; /* in a prime field too */
#endif
    elt *powers = allocate(count + SLACK, sizeof *powers);
    for (size_t j = 0; j < count; j++) powers[j] = gf_pow(f, x, (uint32_t)j);
    return powers;
}

/* Each row is a multiple of (X - x) ... (X - x^redundancy). */
static void init_encoder(encoder *e, const gf *f, size_t blocks, size_t rows, size_t redundancy)
{
    const elt *powers = powers_of_x(f, redundancy + 1);
    elt *generator = allocate(redundancy + 1, sizeof *generator);
    generator[0] = 1;
    for (size_t i = 1; i <= redundancy; i++) {
        elt minus_root = gf_neg(f, powers[i]);
        for (size_t j = i; j > 0; j--) generator[j] = gf_add(f, generator[j - 1], gf_mul(f, generator[j], minus_root));
        generator[0] = gf_mul(f, generator[0], minus_root);
    }
    uint32_t *degrees = allocate(rows, sizeof *degrees);
    elt *remainders = allocate(rows * rows * redundancy, sizeof *remainders);
    for (size_t r = 0; r < rows; r++) {
        degrees[r] = (uint32_t)redundancy;
        elt *own_component = remainders + (r * rows + r) * redundancy;
        for (size_t j = 0; j < redundancy; j++) own_component[j] = gf_neg(f, generator[j]);
    }
    REQUIRE(encoder_init(e, f, blocks, rows, symbol_width(f), degrees, remainders) == SUCCESS);
}

/* Row r is symbol r of each block. */
static void init_decoder(decoder *d, const gf *f, size_t blocks, size_t rows, size_t redundancy)
{
    const elt *points = powers_of_x(f, blocks);
    const elt *identity = identity_map(f);
    checks *shared_checks = allocate(1, sizeof *shared_checks);
    REQUIRE(checks_init(shared_checks, f, blocks, redundancy, points, points, ANY_SCALARS) == SUCCESS);
    family_plan *family = allocate(1, sizeof *family);
    REQUIRE(support_init(&family->support, f, blocks, redundancy + 1, points) == SUCCESS);
    family->row_count = rows;

    projection *projections = allocate(rows, sizeof *projections);
    row_plan *row_plans = allocate(rows, sizeof *row_plans);
    lift_term *lifts = allocate(rows, sizeof *lifts);
    int width = symbol_width(f);
    for (size_t r = 0; r < rows; r++) {
        elt *unit = allocate(rows, sizeof *unit);
        unit[r] = 1;
        projections[r] = (projection){.first = r, .count = 1, .coefficient = 1, .values = identity};
        projections[r].copies = width == 1;
        row_plans[r] = (row_plan){.checks = shared_checks, .projections = projections + r, .projection_count = 1};
        lifts[r] = (lift_term){.row = r, .exponent = 1, .coefficients = unit};
    }
    *d = (decoder){
        .field = f,
        .blocks = blocks,
        .block_size = rows,
        .q = f->cycle + 1,
        .width = width,
        .up = identity,
        .down = identity,
        .rows = row_plans,
        .row_count = rows,
        .families = family,
        .family_count = 1,
        .lifts = lifts,
        .lift_count = rows,
        .least_redundancy = redundancy,
        .most_redundancy = redundancy,
        .collaborative_radius = rows > 1 ? rows * redundancy / (rows + 1) : 0,
    };
}

interleaved_code new_code(const gf *f, size_t blocks, size_t rows, size_t redundancy)
{
    interleaved_code code = {.length = blocks * rows, .dimension = (blocks - redundancy) * rows};
    init_encoder(&code.encoder, f, blocks, rows, redundancy);
    init_decoder(&code.decoder, f, blocks, rows, redundancy);
    return code;
}

void free_code(interleaved_code *code)
{
    encoder_free(&code->encoder);
    table_free((table *)&code->decoder.rows->checks->matrix);
    table_free((table *)&code->decoder.families->support.powers);
}

void *random_codewords(const interleaved_code *code, size_t count)
{
    int width = code->decoder.width;
    const elt *symbols = random_elements(code->decoder.field, count * code->dimension);
    void *messages = allocate(count * code->dimension, width);
    for (size_t i = 0; i < count * code->dimension; i++) set_symbol(messages, width, i, symbols[i]);
    void *words = allocate(count * code->length, width);
    REQUIRE(encode_words(&code->encoder, messages, words, count, &unwatched) == SUCCESS);
    return words;
}

void *with_errors(const interleaved_code *code, const void *words, size_t count, size_t errors)
{
    const decoder *d = &code->decoder;
    void *noisy = allocate(count * code->length, d->width);
    memcpy(noisy, words, count * code->length * d->width);
    size_t left = 0; /* of the errors of the present word */
    for (size_t block = 0; block < count * d->blocks; block++) {
        size_t position = block % d->blocks;
        if (position == 0) left = errors;
        if (random_below(d->blocks - position) >= left) continue;
        left--;
        for (size_t i = block * d->block_size; i < (block + 1) * d->block_size; i++) {
            elt error = 1 + (elt)random_below(d->field->cycle);
            set_symbol(noisy, d->width, i, gf_add(d->field, symbol_at(noisy, d->width, i), error));
        }
    }
    return noisy;
}

/* Words within half the distance must come back. On the others the paths must agree, in their failures too. */
static void encode_and_decode(const gf *f, size_t blocks, size_t rows, size_t count)
{
    size_t redundancy = 2 + random_below(min_size(blocks / 2, 40));
    interleaved_code code = new_code(f, blocks, rows, redundancy);
    size_t bytes = count * code.length * code.decoder.width;
    uint8_t *codewords = random_codewords(&code, count);
    RECORD(codewords, bytes);
    int32_t *corrected = allocate(count, sizeof *corrected);
    const size_t weights[] = {0, 1, redundancy / 2, redundancy / 2 + 1, redundancy};
    for (size_t i = 0; i < LENGTH(weights); i++) {
        uint8_t *words = with_errors(&code, codewords, count, weights[i]);
        REQUIRE(decode_words(&code.decoder, words, NULL, count, corrected, &unwatched) == SUCCESS);
        if (2 * weights[i] <= redundancy) REQUIRE(memcmp(words, codewords, bytes) == 0);
        RECORD(words, bytes);
        RECORD(corrected, count);
    }
    free_code(&code);
}

/* Over bytes the batches are long, and of awkward sizes. */
CHECK(interleaved_codes)
{
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const gf *f = new_field(FIELDS[i].p, FIELDS[i].degree);
#ifdef QBCH_WIDE
        if (f->p != 2) continue;
#endif
        if (f->cycle < 8) continue;
        size_t longest = min_size(f->cycle, 255);
        bool has_bytes = f->p == 2 && f->degree <= 8;
        for (size_t rows = 1; rows <= 6; rows++) {
            size_t blocks = rows % 2 ? longest : longest - random_below(longest / 2);
            encode_and_decode(f, blocks, rows, has_bytes ? 65 + random_below(70) : 2);
        }
    }
}
