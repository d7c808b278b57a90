/* Writes out a decoder or an encoder as the tables of lanes.h. */
#include "lanes.h"

#include <stdlib.h>
#include <string.h>

#include "simd.h"

#define AES_MODULUS 0x11b

/* These keep the work on one register of words within a few megabytes, and within a moment's wait for Ctrl-C. */
#define LARGEST_BLOCK 128
#define MOST_CHECKS 255
#define LONGEST_ENCODED_WORD ((size_t)1 << 15)
#define MOST_ENCODER_ENTRIES ((size_t)1 << 19)
#define MOST_ENCODER_SET_UP ((size_t)1 << 24) /* in symbols of whole remainders */

void write_nibble_map(void *map, const elt *images)
{
    uint8_t *bytes = map;
    for (elt nibble = 0; nibble < NIBBLE_VALUES; nibble++) {
        bytes[nibble] = (uint8_t)image_of(images, nibble);
        bytes[NIBBLE_VALUES + nibble] = (uint8_t)image_of(images, nibble << 4);
    }
}

/* Zeros that begin at a cache line, or NULL. */
static void *aligned_zeros(size_t count, size_t size)
{
    size_t bytes = round_up(count * size + 1, CACHE_LINE);
    void *memory = aligned_alloc(CACHE_LINE, bytes);
    if (memory) memset(memory, 0, bytes);
    return memory;
}

/* Fields */

/* The best set whose lanes hold the elements of a field. */
static const lane_set *lanes_for_field(const gf *f, bool may_use_avx512)
{
    if (f->p != 2 || !f->simd || f->degree > MOST_LANE_BITS) return NULL;
    if (f->degree > BYTE_BITS) return may_use_avx512 ? avx512_lanes() : NULL;
    if (may_use_avx512 && gfni_lanes()) return gfni_lanes();
    return avx2_lanes() ? avx2_lanes() : neon_lanes();
}

/* Fills in the NO_PREIMAGE entries of a map that is linear on a subspace, so that it is linear everywhere. */
static void extend_linearly(elt *map, size_t size)
{
    for (size_t outside = 1; outside < size; outside++) {
        if (map[outside] != NO_PREIMAGE) continue;
        for (size_t a = 0; a < size; a++)
            if (map[a] != NO_PREIMAGE) map[a ^ outside] = map[a];
    }
}

/* a * b, modulo the polynomial of AES. */
static elt aes_product(elt a, elt b)
{
    elt product = 0;
    for (; b; b >>= 1) {
        if (b & 1) product ^= a;
        a <<= 1;
        if (a >= BYTE_VALUES) a ^= AES_MODULUS;
    }
    return product;
}

/* Writes the powers, in the field of AES, of a root of the modulus. The degree is 2, 4 or 8, so there is one. */
static void find_aes_basis(const gf *f, elt *powers)
{
    elt x_to_the_degree = gf_pow(f, 2, f->degree);
    for (elt root = 2; root < BYTE_VALUES; root++) {
        for (size_t i = 1; i <= f->degree; i++) powers[i] = aes_product(powers[i - 1], root);
        if (powers[f->degree] == image_of(powers, x_to_the_degree)) return;
    }
}

/* Fills `into` and `back`. */
static void choose_basis(lane_field *field)
{
    const gf *f = field->f;
    elt basis[MOST_LANE_BITS];
    for (size_t i = 0; i < MOST_LANE_BITS; i++) basis[i] = (elt)1 << i;
    if (field->is_in_aes_field && f->degree > 1) find_aes_basis(f, basis);

    for (size_t a = 0; a < MOST_LANE_VALUES; a++) field->back[a] = NO_PREIMAGE;
    for (elt a = 0; a < MOST_LANE_VALUES; a++) field->into[a] = image_of(basis, a);
    for (elt a = 0; a <= f->cycle; a++) field->back[field->into[a]] = a;
    extend_linearly(field->back, MOST_LANE_VALUES);
}

/* Stores one of an array of maps. */
static void set_map(const lane_field *field, void *maps, size_t i, const elt *images)
{
    field->set->write_map((uint8_t *)maps + i * field->set->map_bytes, images);
}

/* The entries of a list. Vector code reads those of a whole byte, even in a smaller field. */
static size_t list_length(const lane_field *field) { return max_size(field->values, BYTE_VALUES); }

/* A list of zeros, or NULL. */
static void *new_list(const lane_field *field) { return aligned_zeros(list_length(field), field->set->width); }

/* A list of the inverses of some units, or NULL. */
static void *list_inverses(const lane_field *field, const elt *units, size_t count)
{
    void *list = new_list(field);
    if (!list) return NULL;
    for (size_t j = 0; j < count; j++)
        set_symbol(list, field->set->width, j, field->into[gf_div(field->f, 1, units[j])]);
    return list;
}

/* Fills `scalings`. */
static void tabulate_scalings(lane_field *field)
{
    elt images[MOST_LANE_BITS];
    for (elt a = 0; a <= field->f->cycle; a++) {
        for (size_t i = 0; i < MOST_LANE_BITS; i++) images[i] = field->into[gf_mul(field->f, a, field->back[1 << i])];
        set_map(field, field->scalings, a, images);
    }
}

/* Fills `reductions`. */
static void tabulate_reductions(lane_field *field)
{
    const gf *f = field->f;
    elt x = f->degree > 1 ? 2 : 0;
    elt images[MOST_LANE_BITS];
    for (uint32_t byte = 0; byte < 2; byte++) {
        for (uint32_t i = 0; i < MOST_LANE_BITS; i++) images[i] = gf_pow(f, x, BYTE_BITS * byte + i);
        set_map(field, field->reductions, byte, images);
    }
}

/* Returns SUCCESS or OUT_OF_MEMORY. */
static int field_init(lane_field *field, const gf *f, const lane_set *set, bool is_in_aes_field)
{
    field->f = f;
    field->set = set;
    field->is_in_aes_field = is_in_aes_field;
    field->values = is_in_aes_field ? BYTE_VALUES : f->cycle + 1;
    /* A product may read the map of x^i for each bit of a lane. Past the degree it is zero. */
    field->scalings = aligned_zeros(max_size(field->values + 1, BYTE_VALUES), set->map_bytes);
    field->reductions = aligned_zeros(2, set->map_bytes);
    field->inverses = new_list(field);
    field->logs = new_list(field);
    field->exps = new_list(field);
    if (!field->scalings || !field->reductions) return OUT_OF_MEMORY;
    if (!field->inverses || !field->logs || !field->exps) return OUT_OF_MEMORY;

    choose_basis(field);
    tabulate_scalings(field);
    tabulate_reductions(field);
    for (elt a = 1; a <= f->cycle; a++) {
        set_symbol(field->inverses, set->width, field->into[a], field->into[gf_div(f, 1, a)]);
        set_symbol(field->logs, set->width, field->into[a], f->log[a]);
        set_symbol(field->exps, set->width, f->log[a], field->into[a]);
    }
    return SUCCESS;
}

static void field_free(lane_field *field)
{
    free(field->scalings);
    free(field->reductions);
    free(field->inverses);
    free(field->logs);
    free(field->exps);
}

/* Allocates zeros. Returns SUCCESS or OUT_OF_MEMORY. */
static int matrix_init(lane_matrix *matrix, size_t rows, size_t columns, bool takes_bits)
{
    *matrix = (lane_matrix){.rows = rows, .takes_bits = takes_bits};
    matrix->entries = aligned_zeros(rows * round_up(columns, TILE), sizeof *matrix->entries);
    return matrix->entries ? SUCCESS : OUT_OF_MEMORY;
}

/* Adds an element to an entry. */
static void add_to_entry(lane_matrix *matrix, const lane_field *field, size_t row, size_t column, elt a)
{
    uint32_t one_in_each_lane = field->set->width == 1 ? 0x01010101 : 0x00010001;
    size_t at = round_down(column, TILE) * matrix->rows + row * TILE + column % TILE;
    matrix->entries[at] ^= matrix->takes_bits ? field->into[a] * one_in_each_lane : a;
}

/* Decoders */

/* Whether the points are distinct units. The lanes look for roots at their inverses. */
static bool are_distinct_units(const elt *points, size_t count)
{
    bool is_taken[MOST_LANE_VALUES] = {[0] = true};
    for (size_t j = 0; j < count; j++) {
        if (is_taken[points[j]]) return false;
        is_taken[points[j]] = true;
    }
    return true;
}

const lane_set *lanes_for_decoder(const decoder *d, bool may_use_avx512)
{
    const lane_set *set = lanes_for_field(d->field, may_use_avx512);
    if (!set || d->width != 1) return NULL;
    if (d->block_size > LARGEST_BLOCK || d->row_count > LARGEST_BLOCK) return NULL;
    if (!d->least_redundancy || d->most_redundancy > MOST_CHECKS) return NULL;
    for (size_t g = 0; g < d->family_count; g++)
        if (!are_distinct_units(d->families[g].support.points, d->blocks)) return NULL;
    return set;
}

/* Makes room for the terms. Returns SUCCESS or OUT_OF_MEMORY. */
static int transform_init(lane_transform *transform, const lane_field *field, size_t most_terms)
{
    transform->terms = malloc(most_terms * sizeof *transform->terms);
    transform->maps = aligned_zeros(most_terms, field->set->map_bytes);
    return transform->terms && transform->maps ? SUCCESS : OUT_OF_MEMORY;
}

/* Appends a term, unless its map is zero. */
static void add_term(lane_transform *transform, const lane_field *field, lane_term term, const elt *images)
{
    elt any = 0;
    for (size_t i = 0; i < MOST_LANE_BITS; i++) any |= images[i];
    if (!any) return;
    set_map(field, transform->maps, transform->count, images);
    transform->terms[transform->count++] = term;
}

/* The bits in a symbol. */
static size_t symbol_bits(const decoder *d) { return (size_t)__builtin_ctz(d->q); }

/* The value of a row on the block that has only one bit set, in one symbol. */
static elt row_value(const decoder *d, const row_plan *row, size_t symbol, size_t bit)
{
    elt value = 0;
    for (const projection *p = row->projections; p < row->projections + row->projection_count; p++) {
        if (symbol < p->first || symbol >= p->first + p->count) continue;
        size_t place = (symbol - p->first) * symbol_bits(d) + bit;
        value ^= gf_mul(d->field, p->coefficient, p->values[1 << place]);
    }
    return value;
}

/* Whether the values of a row are all 0 or 1. */
static bool is_binary(const decoder *d, const row_plan *row)
{
    for (size_t i = 0; i < d->block_size; i++)
        for (size_t bit = 0; bit < symbol_bits(d); bit++)
            if (row_value(d, row, i, bit) > 1) return false;
    return true;
}

/* Fills the transform from a block to the values of the rows. */
static void tabulate_projection(lane_decoder *l)
{
    const decoder *d = l->d;
    for (size_t r = 0; r < d->row_count; r++)
        for (size_t i = 0; i < d->block_size; i++) {
            elt images[MOST_LANE_BITS] = {0};
            for (size_t bit = 0; bit < symbol_bits(d); bit++)
                images[bit] = l->field.into[row_value(d, &d->rows[r], i, bit)];
            add_term(&l->projection, &l->field, (lane_term){.from = i, .to = r}, images);
        }
}

/* What a value of one row adds to one symbol of the block. `down` is the decoder's, made linear on the whole field. */
static elt lifted_symbol(const decoder *d, const elt *down, size_t row, elt value, size_t symbol)
{
    if (d->row_count == 1) return (down[value] >> (symbol * symbol_bits(d))) % d->q;
    elt sum = 0;
    for (const lift_term *term = d->lifts; term < d->lifts + d->lift_count; term++) {
        if (term->row != row) continue;
        sum ^= gf_mul(d->field, term->coefficients[symbol], gf_pow(d->field, value, term->exponent));
    }
    return down[sum];
}

/* Fills a transform that undoes the projection. It gives some block even for values that come from none. */
static void tabulate_lift(lane_decoder *l)
{
    const decoder *d = l->d;
    size_t order = d->field->cycle + 1;
    elt down[MOST_LANE_VALUES];
    memcpy(down, d->down, order * sizeof *down);
    extend_linearly(down, order);
    for (size_t i = 0; i < d->block_size; i++)
        for (size_t r = 0; r < d->row_count; r++) {
            elt images[MOST_LANE_BITS];
            for (size_t bit = 0; bit < MOST_LANE_BITS; bit++)
                images[bit] = lifted_symbol(d, down, r, l->field.back[1 << bit], i);
            add_term(&l->lift, &l->field, (lane_term){.from = r, .to = i}, images);
        }
}

/* Returns SUCCESS or OUT_OF_MEMORY. */
static int row_init(lane_decoder *l, size_t r)
{
    const checks *c = l->d->rows[r].checks;
    lane_row *row = &l->rows[r];
    row->divisors = list_inverses(&l->field, c->multipliers, c->length);
    if (!row->divisors) return OUT_OF_MEMORY;
    bool takes_bits = is_binary(l->d, &l->d->rows[r]);
    if (r && l->d->rows[r - 1].checks == c && l->rows[r - 1].checks.takes_bits == takes_bits) {
        row->checks = l->rows[r - 1].checks;
        return SUCCESS;
    }
    row->owns_checks = true;
    if (matrix_init(&row->checks, c->length, c->count, takes_bits) != SUCCESS) return OUT_OF_MEMORY;
    for (size_t j = 0; j < c->length; j++) {
        elt entry = c->multipliers[j];
        for (size_t i = 0; i < c->count; i++) {
            add_to_entry(&row->checks, &l->field, j, i, entry);
            entry = gf_mul(c->field, entry, c->points[j]);
        }
    }
    return SUCCESS;
}

/* Returns SUCCESS or OUT_OF_MEMORY. */
static int family_init(lane_decoder *l, size_t g)
{
    const decoder *d = l->d;
    const elt *points = d->families[g].support.points;
    lane_family *family = &l->families[g];
    size_t terms = max_size(d->most_redundancy / 2, d->collaborative_radius) + 1;
    family->inverse_points = list_inverses(&l->field, points, d->blocks);
    if (!family->inverse_points) return OUT_OF_MEMORY;
    if (matrix_init(&family->powers, terms, d->blocks, ANY_SCALARS) != SUCCESS) return OUT_OF_MEMORY;
    for (size_t j = 0; j < d->blocks; j++) {
        elt power = 1;
        for (size_t i = 0; i < terms; i++) {
            add_to_entry(&family->powers, &l->field, i, j, power);
            power = gf_div(d->field, power, points[j]);
        }
    }
    /* The padding gets the constant term too, so that no locator vanishes there. */
    for (size_t j = d->blocks; j % TILE; j++) add_to_entry(&family->powers, &l->field, 0, j, 1);
    return SUCCESS;
}

/* Sets the strategy, and how many positions it may change. */
static void choose_strategy(lane_decoder *l, bool row_by_row)
{
    const decoder *d = l->d;
    if (row_by_row) {
        l->strategy = ROW_BY_ROW;
        l->most_positions = d->row_count * (d->most_redundancy / 2);
    } else if (d->collaborative_radius) {
        l->strategy = COLLABORATIVELY;
        l->most_positions = d->collaborative_radius;
    } else {
        l->strategy = UP_TO_HALF;
        l->most_positions = d->least_redundancy / 2;
    }
    l->most_positions = min_size(l->most_positions, d->blocks);
}

int lane_decoder_init(lane_decoder *l, const decoder *d, const lane_set *set, bool row_by_row)
{
    *l = (lane_decoder){.d = d, .row_count = d->row_count, .family_count = d->family_count};
    choose_strategy(l, row_by_row);
    l->rows = calloc(d->row_count, sizeof *l->rows);
    l->families = calloc(d->family_count, sizeof *l->families);
    if (!l->rows || !l->families) return OUT_OF_MEMORY;

    bool embeds_in_aes_field = BYTE_BITS % d->field->degree == 0;
    size_t most_terms = d->row_count * d->block_size;
    int status = field_init(&l->field, d->field, set, set->has_gfni && embeds_in_aes_field);
    if (status == SUCCESS) status = transform_init(&l->projection, &l->field, most_terms);
    if (status == SUCCESS) status = transform_init(&l->lift, &l->field, most_terms);
    for (size_t r = 0; r < d->row_count && status == SUCCESS; r++) status = row_init(l, r);
    for (size_t g = 0; g < d->family_count && status == SUCCESS; g++) status = family_init(l, g);
    if (status != SUCCESS) return status;
    tabulate_projection(l);
    tabulate_lift(l);
    return SUCCESS;
}

int decode_in_lanes(const lane_decoder *l, uint8_t *words, size_t count, int32_t *corrected, size_t *left, watch *w)
{
    *left = 0;
    int status = l->field.set->decode(l, words, count, corrected, w);
    if (status != SUCCESS || w->stopped) return status;
    for (size_t i = 0; i < count; i++)
        if (corrected[i] == UNSETTLED) ++*left;
    return *left ? settle_words(l->d, words, count, corrected, w) : SUCCESS;
}

void lane_decoder_free(lane_decoder *l)
{
    for (size_t r = 0; l->rows && r < l->row_count; r++) {
        if (l->rows[r].owns_checks) free(l->rows[r].checks.entries);
        free(l->rows[r].divisors);
    }
    for (size_t g = 0; l->families && g < l->family_count; g++) {
        free(l->families[g].powers.entries);
        free(l->families[g].inverse_points);
    }
    free(l->rows);
    free(l->families);
    free(l->projection.terms);
    free(l->projection.maps);
    free(l->lift.terms);
    free(l->lift.maps);
    field_free(&l->field);
}

/* Encoders */

/* Bits go eight to a lane. */
static size_t packing(const encoder *e) { return e->field->degree == 1 ? BYTE_BITS : 1; }

const lane_set *lanes_for_encoder(const encoder *e, bool may_use_avx512)
{
    size_t length = e->blocks * e->block_size;
    if (e->width != 1 || e->block_size > LARGEST_BLOCK || length > LONGEST_ENCODED_WORD) return NULL;
    size_t entries = 0;
    for (size_t i = 0; i < e->block_size; i++) entries += e->blocks * e->components[i].remainders.columns / packing(e);
    if (entries > MOST_ENCODER_ENTRIES || length * e->redundancy > MOST_ENCODER_SET_UP) return NULL;
    return lanes_for_field(e->field, may_use_avx512);
}

/* Writes the first row of the table of each component, as encoder_init() was given it. */
static void read_first_remainders(const encoder *e, elt *out, elt *scratch)
{
    const elt one[1 + SLACK] = {1};
    for (size_t i = 0; i < e->block_size; i++) {
        const component *c = &e->components[i];
        table_combine(&c->remainders, one, 1, scratch);
        memcpy(out + i * e->redundancy + c->offset, scratch, c->remainders.columns * sizeof *out);
    }
}

/* Tabulates the remainders of all the message symbols of one component. `row` and `next` have room for one each.
 * Returns SUCCESS or OUT_OF_MEMORY. */
static int component_init(lane_encoder *l, size_t i, const elt *first_remainders, elt *row, elt *next)
{
    const encoder *e = l->e;
    const component *c = &e->components[i];
    lane_matrix *matrix = &l->remainders[i];
    size_t columns = c->remainders.columns;
    bool takes_bits = l->packing > 1;
    if (matrix_init(matrix, e->blocks - c->degree, ceiling_quotient(columns, l->packing), takes_bits) != SUCCESS)
        return OUT_OF_MEMORY;
    memcpy(row, first_remainders + i * e->redundancy, e->redundancy * sizeof *row);
    for (size_t h = 0; h < matrix->rows; h++) {
        for (size_t j = 0; j < columns; j += l->packing) {
            elt entry = 0;
            for (size_t k = 0; k < min_size(columns - j, l->packing); k++) entry |= row[c->offset + j + k] << k;
            add_to_entry(matrix, &l->field, h, j / l->packing, entry);
        }
        remainder_times_x(e, first_remainders, row, next);
        memcpy(row, next, e->redundancy * sizeof *row);
    }
    return SUCCESS;
}

int lane_encoder_init(lane_encoder *l, const encoder *e, const lane_set *set)
{
    *l = (lane_encoder){.e = e, .component_count = e->block_size, .packing = packing(e)};
    l->remainders = calloc(e->block_size, sizeof *l->remainders);
    size_t entries = e->block_size * e->redundancy + SLACK;
    size_t room = e->redundancy + SLACK;
    elt *first_remainders = calloc(entries + 2 * room, sizeof *first_remainders);

    bool is_in_aes_field = false; /* it only multiplies by constants, which works in any basis */
    int status = field_init(&l->field, e->field, set, is_in_aes_field);
    if (!l->remainders || !first_remainders) status = OUT_OF_MEMORY;
    if (status == SUCCESS) {
        elt *row = first_remainders + entries;
        read_first_remainders(e, first_remainders, row);
        for (size_t i = 0; i < e->block_size && status == SUCCESS; i++)
            status = component_init(l, i, first_remainders, row, row + room);
    }
    free(first_remainders);
    return status;
}

void lane_encoder_free(lane_encoder *l)
{
    for (size_t i = 0; l->remainders && i < l->component_count; i++) free(l->remainders[i].entries);
    free(l->remainders);
    field_free(&l->field);
}
