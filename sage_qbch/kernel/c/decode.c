/* A wrong block puts an error at the same position in every row, so the rows share one list of known positions.
 *
 *   1. project() the word on each row, and compute_syndromes();
 *   2. locate() more positions: berlekamp_massey() on the Forney syndromes of the known ones, then a chien_search();
 *   3. forney() gives the error values of each row: G. D. Forney, "On decoding BCH codes" (1965);
 *   4. correct() the word, by lifting the errors of the rows to blocks.
 *
 * Up to half the distance the rows take step 2 in turn. Beyond it, the rows of a family take it together. */
#include "decode.h"

#include <stdlib.h>
#include <string.h>

#include "simd.h"
#include "berlekamp_massey.h"

#define NEVER SIZE_MAX

typedef enum { FAMILIES_ONLY, SINGLE_ROWS_TOO } round_of;
typedef enum { ALL_WORDS, UNSETTLED_WORDS } selection;
typedef enum { DISCARD_SYNDROMES, KEEP_SYNDROMES } keeping;

/* The workspace is one allocation, so AddressSanitizer has to be told where its pieces end. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define GUARD 16
#else
#define ASAN_POISON_MEMORY_REGION(start, size) (void)0
#define GUARD 0
#endif

/* A stamp is the number of positions that were known when the value beside it was computed. */
typedef struct {
    elt *syndromes, *residual, *errors;
    size_t stamp, failed_at;
} row_state;

typedef struct {
    elt *locator, *derivative;
    size_t stamp, failed_at;
} family_state;

/* What is known of the present word, and the room to work on it. */
typedef struct {
    const decoder *d;
    const gf *f;
    watch *w;
    uint32_t *positions, *gathered;
    size_t known, most; /* positions: how many are known, and how many may be */
    uint8_t *marked;    /* all zero between uses */
    row_state *rows;
    family_state *families;
    sequence *sequences;
    elt *row, *scratch, *polynomial, *blocks, *registers;
    size_t stride; /* between the symbols of `blocks` */
} state;

/* Maps the symbols that a projection reads of each block. Callers give a constant width, for a loop of its own. */
INLINE void look_up(const decoder *d, const projection *p, const void *word, int width, elt *restrict out)
{
    const gf *f = d->field;
    const elt *values = p->values;
    size_t blocks = d->blocks;
    size_t step = d->block_size;
    size_t count = p->count;
    size_t at = p->first;
    if (count == 1) {
        size_t copied = 0;
        if (width == 1 && p->copies && f->simd)
            copied = f->simd->gather_bytes((const uint8_t *)word + at, step, blocks, out);
        at += copied * step;
        for (size_t j = copied; j < blocks; j++) {
            out[j] = gf_map(f, values, symbol_at(word, width, at));
            at += step;
        }
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    } else if (count == 8) { /* only bits come in eights */
        for (size_t j = 0; j < blocks; j++) {
            uint64_t bits;
            memcpy(&bits, (const uint8_t *)word + at, sizeof bits);
            out[j] = gf_map(f, values, (elt)((bits * GATHER_BITS) >> 56));
            at += step;
        }
#endif
    } else {
        size_t q = d->q;
        for (size_t j = 0; j < blocks; j++) {
            size_t index = 0;
            for (size_t i = count; i > 0; i--) index = index * q + symbol_at(word, width, at + i - 1);
            out[j] = gf_map(f, values, (elt)index);
            at += step;
        }
    }
}

/* Writes one row of the word to s->row. */
static void project(state *s, const row_plan *row, const void *word)
{
    const decoder *d = s->d;
    for (size_t t = 0; t < row->projection_count; t++) {
        const projection *p = &row->projections[t];
        bool is_first = t == 0;
        bool is_direct = is_first && p->coefficient == 1;
        elt *out = is_direct ? s->row : s->scratch;
        if (d->width == 1) look_up(d, p, word, 1, out);
        else if (d->width == 2) look_up(d, p, word, 2, out);
        else look_up(d, p, word, d->width, out);
        if (is_direct) continue;
        if (is_first) memset(s->row, 0, d->blocks * sizeof *s->row);
        gf_axpy(s->f, s->row, out, p->coefficient, d->blocks);
    }
    interrupted(s->w, row->projection_count * d->blocks);
}

/* Whether the values in a range all vanish. */
INLINE bool all_zero(const elt *values, size_t from, size_t to)
{
    elt any = 0;
    for (size_t i = from; i < to; i++) any |= values[i];
    return !any;
}

/* Computes the syndromes of every row, and tells whether they all vanish. */
static bool compute_syndromes(state *s, const void *word, keeping keep)
{
    bool is_codeword = true;
    for (size_t r = 0; r < s->d->row_count && !s->w->stopped; r++) {
        const row_plan *row = &s->d->rows[r];
        elt *out = keep == KEEP_SYNDROMES ? s->rows[r].syndromes : s->polynomial;
        project(s, row, word);
        syndromes(row->checks, s->row, out, s->w);
        if (!all_zero(out, 0, row->checks->count)) is_codeword = false;
    }
    return is_codeword;
}

/* Starts again from the first `known` positions. */
static void restart(state *s, size_t known)
{
    s->known = known;
    for (size_t r = 0; r < s->d->row_count; r++) {
        s->rows[r].stamp = NEVER;
        s->rows[r].failed_at = NEVER;
    }
    for (size_t g = 0; g < s->d->family_count; g++) {
        family_state *family = &s->families[g];
        family->locator[0] = 1;
        family->stamp = 0;
        family->failed_at = NEVER;
    }
}

/* Multiplies a family's locator by a factor that accounts for `degree` more positions. */
static void extend_locator(state *s, family_state *family, const elt *factor, size_t degree)
{
    size_t terms = family->stamp + degree + 1;
    if (family->stamp) {
        memset(family->locator + family->stamp + 1, 0, degree * sizeof *factor);
        multiply(s->f, s->polynomial, factor, degree + 1, family->locator, terms, s->w);
        factor = s->polynomial;
    }
    memcpy(family->locator, factor, terms * sizeof *factor);
    family->stamp += degree;
}

/* The product of 1 - x X over the points x at the known positions. */
static const elt *locator(state *s, size_t g)
{
    family_state *family = &s->families[g];
    while (family->stamp < s->known) {
        elt point = s->d->families[g].support.points[s->positions[family->stamp]];
        elt factor[2] = {1, gf_neg(s->f, point)};
        extend_locator(s, family, factor, 1);
    }
    return family->locator;
}

/* The locator times the syndromes: the evaluator, then the syndromes of the errors not yet found. */
static const elt *residual(state *s, size_t r)
{
    const row_plan *plan = &s->d->rows[r];
    row_state *row = &s->rows[r];
    if (!s->known) return row->syndromes;
    if (row->stamp != s->known) {
        const elt *known_locator = locator(s, plan->family);
        multiply(s->f, row->residual, known_locator, s->known + 1, row->syndromes, plan->checks->count, s->w);
        row->stamp = s->known;
    }
    return row->residual;
}

/* The first terms of the residual, one for each known position. */
static const elt *evaluator(state *s, size_t r)
{
    row_state *row = &s->rows[r];
    if (row->stamp == s->known) return row->residual;
    const elt *known_locator = locator(s, s->d->rows[r].family);
    multiply(s->f, row->residual, known_locator, s->known, row->syndromes, s->known, s->w);
    row->stamp = NEVER; /* the later terms are missing */
    return row->residual;
}

/* Writes the coefficients in the opposite order. */
static void reverse(elt *out, const elt *polynomial, size_t terms)
{
    for (size_t i = 0; i < terms; i++) out[i] = polynomial[terms - 1 - i];
}

/* Writes the indices of the zeros, at most `most` of them, and returns how many. */
static size_t find_zeros(const gf *f, const elt *values, size_t n, uint32_t *indices, size_t most)
{
    if (f->simd) return f->simd->find_zeros(values, n, indices, most);
    size_t found = 0;
    for (size_t j = 0; j < n && found < most; j++)
        if (!values[j]) indices[found++] = (uint32_t)j;
    return found;
}

/* Adds the roots of a connection polynomial to the known positions, provided that all are new points of the family. */
INLINE bool chien_search(state *s, size_t g, const elt *connection, size_t degree)
{
    /* The reversed polynomial vanishes at the points themselves, 0 included. */
    elt *values = s->scratch;
    reverse(s->polynomial, connection, degree + 1);
    evaluate_everywhere(&s->d->families[g].support, s->polynomial, degree + 1, values, s->w);
    if (s->w->stopped) return false;
    for (size_t i = 0; i < s->known; i++) values[s->positions[i]] = 1; /* so that none is found again */
    size_t roots = find_zeros(s->f, values, s->d->blocks, s->positions + s->known, degree);
    if (roots != degree) return false;

    locator(s, g); /* brings it up to date */
    extend_locator(s, &s->families[g], connection, degree);
    s->known += degree;
    return true;
}

/* Adds the positions that some rows of one family need to explain their syndromes. */
static bool locate(state *s, size_t first_row, size_t row_count)
{
    size_t pending = 0;
    size_t equations = 0;
    for (size_t r = first_row; r < first_row + row_count; r++) {
        size_t checks = s->d->rows[r].checks->count;
        const elt *values = residual(s, r);
        if (all_zero(values, s->known, checks)) continue;
        s->sequences[pending] = (sequence){.values = values + s->known, .length = checks - s->known};
        pending++;
        equations += checks - s->known;
    }
    if (!pending) return true;

    /* With more unknowns than equations the register would be a guess. */
    size_t limit = min_size(equations / (pending + 1), s->most - s->known);
    const elt *connection;
    ptrdiff_t length = berlekamp_massey(s->f, s->sequences, pending, limit, s->registers, &connection, s->w);
    if (length == NO_REGISTER) return false;
    return chien_search(s, s->d->rows[first_row].family, connection, (size_t)length);
}

/* locate(), for a single row. */
INLINE bool locate_alone(state *s, size_t r) { return locate(s, r, 1); }

/* locate(), unless it has already failed with the same knowledge. */
static bool try_locate(state *s, size_t first_row, size_t row_count, size_t *failed_at)
{
    if (*failed_at == s->known) return false;
    bool located = locate(s, first_row, row_count);
    if (!located) *failed_at = s->known;
    return located;
}

/* Goes round the families, and the single rows if asked, for as long as one helps another. */
static bool go_round(state *s, round_of how)
{
    size_t known_before = NEVER;
    while (known_before != s->known && !s->w->stopped) {
        known_before = s->known;
        bool solved = true;
        for (size_t g = 0; g < s->d->family_count; g++) {
            const family_plan *family = &s->d->families[g];
            bool located = try_locate(s, family->first_row, family->row_count, &s->families[g].failed_at);
            solved = solved && located;
        }
        if (solved) return true;
        if (how == FAMILIES_ONLY) continue;
        for (size_t r = 0; r < s->d->row_count && known_before == s->known; r++)
            try_locate(s, r, 1, &s->rows[r].failed_at);
    }
    return false;
}

/* Starts from all the positions that the rows find when each is left to itself. */
static bool gather(state *s)
{
    size_t count = 0;
    for (size_t r = 0; r < s->d->row_count && count <= s->most; r++) {
        restart(s, 0);
        locate_alone(s, r);
        for (size_t i = 0; i < s->known && count <= s->most; i++) {
            uint32_t position = s->positions[i];
            if (s->marked[position]) continue;
            s->marked[position] = true;
            s->gathered[count++] = position;
        }
    }
    for (size_t i = 0; i < count; i++) s->marked[s->gathered[i]] = false;
    if (count > s->most) return false;
    memcpy(s->positions, s->gathered, count * sizeof *s->positions);
    restart(s, count);
    return true;
}

/* Writes the derivative of the reverse of a polynomial. */
INLINE void differentiate_reversed(const gf *f, elt *out, const elt *polynomial, size_t degree)
{
    elt residue = 1; /* of i, modulo p */
    for (size_t i = 1; i <= degree; i++) {
        out[i - 1] = gf_mul(f, polynomial[degree - i], residue);
        residue = residue + 1 == f->p ? 0 : residue + 1;
    }
}

/* Forney's formula, for every row at every known position. */
static void forney(state *s)
{
    const gf *f = s->f;
    size_t known = s->known;
    for (size_t g = 0; g < s->d->family_count; g++) {
        const family_plan *family = &s->d->families[g];
        elt *derivative = s->families[g].derivative;
        differentiate_reversed(f, s->polynomial, locator(s, g), known);
        evaluate_at(&family->support, s->polynomial, known, s->positions, known, derivative, s->scratch, s->w);
        for (size_t r = family->first_row; r < family->first_row + family->row_count; r++) {
            const elt *multipliers = s->d->rows[r].checks->multipliers;
            elt *errors = s->rows[r].errors;
            reverse(s->polynomial, evaluator(s, r), known);
            evaluate_at(&family->support, s->polynomial, known, s->positions, known, errors, s->scratch, s->w);
            if (s->w->stopped) return;
            for (size_t j = 0; j < known; j++) {
                elt denominator = gf_mul(f, derivative[j], multipliers[s->positions[j]]);
                errors[j] = gf_div(f, errors[j], denominator);
            }
        }
    }
}

/* Exchanges the known blocks of the word with those in the state, and counts those that differ. */
INLINE int32_t swap_blocks(state *s, void *word, int width)
{
    int32_t changed = 0;
    size_t size = s->d->block_size;
    size_t stride = s->stride;
    for (size_t j = 0; j < s->known; j++) {
        elt *block = s->blocks + j;
        size_t start = s->positions[j] * size;
        elt difference = 0;
        for (size_t i = 0; i < size; i++) {
            elt old = symbol_at(word, width, start + i);
            difference |= old ^ block[i * stride];
            set_symbol(word, width, start + i, block[i * stride]);
            block[i * stride] = old;
        }
        if (difference) changed++;
    }
    return changed;
}

/* Writes a number in base q as the symbols from `first` to `last`. */
INLINE void set_digits(void *word, int width, size_t first, size_t last, elt number, elt q)
{
    for (size_t at = first; at < last; at++) {
        set_symbol(word, width, at, number % q);
        number /= q;
    }
    set_symbol(word, width, last, number);
}

/* A single row determines the block, so one look-up is the lift. The state still holds the values of that row. */
INLINE int32_t correct_one_row(state *s, void *word, int width)
{
    const decoder *d = s->d;
    const elt *errors = s->rows[0].errors;
    const uint32_t *positions = s->positions;
    size_t known = s->known;
    size_t size = d->block_size;
    elt *blocks = s->blocks;
    elt q = d->q;
    int32_t changed = 0;
    for (size_t j = 0; j < known; j++) {
        elt sent = gf_sub(s->f, s->row[positions[j]], errors[j]);
        bool is_block = gf_preimage(s->f, d->up, d->down, sent, &blocks[j]);
        if (!is_block) return FAILED;
        if (errors[j]) changed++;
    }
    for (size_t j = 0; j < known; j++) {
        size_t first = positions[j] * size;
        size_t last = first + size - 1;
        if (q == 2) set_digits(word, width, first, last, blocks[j], 2); /* a constant needs no division */
        else set_digits(word, width, first, last, blocks[j], q);
    }
    return changed;
}

/* Copies the known blocks of the word to the state, as elements of the large field. */
INLINE void raise_blocks(state *s, const void *word)
{
    const decoder *d = s->d;
    const gf *f = s->f;
    size_t known = s->known;
    for (size_t i = 0; i < d->block_size; i++)
        for (size_t j = 0; j < known; j++) {
            elt symbol = symbol_at(word, d->width, s->positions[j] * d->block_size + i);
            s->blocks[i * s->stride + j] = gf_map(f, d->up, symbol);
        }
}

/* Lifts the errors of the rows, and subtracts them from the blocks in the state. */
INLINE void subtract_errors(state *s)
{
    const decoder *d = s->d;
    const gf *f = s->f;
    size_t known = s->known;
    for (const lift_term *term = d->lifts; term < d->lifts + d->lift_count; term++) {
        const elt *errors = s->rows[term->row].errors;
        if (term->exponent != 1) {
            for (size_t j = 0; j < known; j++) s->polynomial[j] = gf_pow(f, errors[j], term->exponent);
            errors = s->polynomial;
        }
        for (size_t i = 0; i < d->block_size; i++)
            if (term->coefficients[i])
                gf_axpy(f, s->blocks + i * s->stride, errors, gf_neg(f, term->coefficients[i]), known);
    }
}

/* Undoes raise_blocks() within the state, unless some element is no symbol. */
INLINE bool lower_blocks(state *s)
{
    const decoder *d = s->d;
    const gf *f = s->f;
    size_t known = s->known;
    for (size_t i = 0; i < d->block_size; i++) {
        elt *elements = s->blocks + i * s->stride;
        for (size_t j = 0; j < known; j++) {
            bool is_symbol = gf_preimage(f, d->up, d->down, elements[j], &elements[j]);
            if (!is_symbol) return false;
        }
    }
    return true;
}

/* Corrects the word at the known positions. Returns the number of blocks changed, or FAILED. */
static int32_t correct(state *s, void *word)
{
    const decoder *d = s->d;
    forney(s);
    if (s->w->stopped) return FAILED;
    if (d->row_count == 1) return d->width == 1 ? correct_one_row(s, word, 1) : correct_one_row(s, word, d->width);

    raise_blocks(s, word);
    subtract_errors(s);
    bool are_blocks = lower_blocks(s);
    if (!are_blocks) return FAILED;
    int32_t changed = d->width == 1 ? swap_blocks(s, word, 1) : swap_blocks(s, word, d->width);
    if (!d->recheck) return changed;

    bool is_codeword = compute_syndromes(s, word, DISCARD_SYNDROMES);
    if (is_codeword) return changed;
    swap_blocks(s, word, d->width);
    return FAILED;
}

/* Up to half the distance. Positions that one row finds are erasures for the next, which then has little left to do. */
static int32_t decode_in_turn(state *s, void *word)
{
    size_t erasures = s->known;
    s->most = erasures + (s->d->least_redundancy - erasures) / 2;
    for (size_t r = 0; r < s->d->row_count; r++) {
        bool located = locate_alone(s, r);
        if (!located) return FAILED;
    }
    return correct(s, word);
}

/* Beyond half the distance: first by whole families, and failing that, from what the single rows find. */
static int32_t decode_together(state *s, void *word)
{
    s->most = s->d->collaborative_radius;
    bool located = go_round(s, FAMILIES_ONLY);
    int32_t changed = located ? correct(s, word) : FAILED;
    if (changed != FAILED) return changed;

    bool within_radius = gather(s);
    if (!within_radius) return FAILED;
    located = go_round(s, SINGLE_ROWS_TOO);
    return located ? correct(s, word) : FAILED;
}

/* Corrects one word. Its erasures are the first known positions. */
static int32_t decode_word(state *s, void *word, const uint8_t *erased)
{
    const decoder *d = s->d;
    size_t erasures = 0;
    if (erased)
        for (size_t j = 0; j < d->blocks; j++) {
            if (!erased[j]) continue;
            if (erasures == d->least_redundancy) return FAILED;
            s->positions[erasures++] = (uint32_t)j;
        }
    bool is_codeword = compute_syndromes(s, word, KEEP_SYNDROMES);
    if (is_codeword) return 0;
    restart(s, erasures);
    return d->collaborative_radius ? decode_together(s, word) : decode_in_turn(s, word);
}

/* One allocation, handed out in pieces. While `memory` is NULL the pieces are only measured. */
typedef struct {
    elt *memory;
    size_t used;
} workspace;

/* The next piece, with LEAD zeros in front of it and SLACK behind. */
static void *take(workspace *space, size_t elements)
{
    size_t start = space->used + LEAD;
    size_t end = start + round_up(elements + SLACK, VECTOR_ELEMENTS);
    space->used = end + GUARD;
    if (!space->memory) return NULL;
    ASAN_POISON_MEMORY_REGION(space->memory + end, GUARD * sizeof(elt));
    return space->memory + start;
}

/* Points the arrays of the state into `memory`, and returns the number of elements that they take. */
static size_t lay_out(state *s, elt *memory)
{
    const decoder *d = s->d;
    workspace space = {.memory = memory};
    size_t terms = d->most_redundancy + 1;
    size_t most_sequences = 1;
    for (size_t r = 0; r < d->row_count; r++) {
        s->rows[r].syndromes = take(&space, terms);
        s->rows[r].residual = take(&space, terms);
        s->rows[r].errors = take(&space, terms);
    }
    for (size_t g = 0; g < d->family_count; g++) {
        s->families[g].locator = take(&space, terms);
        s->families[g].derivative = take(&space, terms);
        if (d->collaborative_radius) most_sequences = max_size(most_sequences, d->families[g].row_count);
    }
    s->stride = round_up(terms, VECTOR_ELEMENTS);
    s->positions = take(&space, terms);
    s->gathered = take(&space, terms);
    s->polynomial = take(&space, terms);
    s->blocks = take(&space, d->block_size * s->stride);
    s->row = take(&space, d->blocks);
    s->scratch = take(&space, d->blocks);
    s->marked = take(&space, d->blocks / sizeof *memory);
    s->registers = take(&space, register_memory(most_sequences, d->most_redundancy));
    return space.used;
}

static int decode_selected(const decoder *d, selection which, void *words, const uint8_t *erased, size_t count,
                           int32_t *corrected, watch *w)
{
    state s = {.d = d, .f = d->field, .w = w};
    s.rows = malloc(d->row_count * sizeof *s.rows);
    s.families = malloc(d->family_count * sizeof *s.families);
    s.sequences = malloc(d->row_count * sizeof *s.sequences);
    elt *memory = NULL;
    if (s.rows && s.families && s.sequences) {
        size_t elements = lay_out(&s, NULL);
        memory = calloc(elements + VECTOR_ELEMENTS, sizeof *memory);
    }
    int status = memory ? SUCCESS : OUT_OF_MEMORY;
    if (memory) {
        elt *aligned = (elt *)round_up((uintptr_t)memory, VECTOR_BYTES);
        lay_out(&s, aligned);
        size_t word_bytes = d->blocks * d->block_size * d->width;
        for (size_t i = 0; i < count; i++) {
            if (which == UNSETTLED_WORDS && corrected[i] != UNSETTLED) continue;
            if (interrupted(w, word_bytes)) break;
            const uint8_t *flags = erased ? erased + i * d->blocks : NULL;
            corrected[i] = decode_word(&s, (uint8_t *)words + i * word_bytes, flags);
        }
    }
    free(memory);
    free(s.sequences);
    free(s.families);
    free(s.rows);
    return status;
}

int decode_words(const decoder *d, void *words, const uint8_t *erased, size_t count, int32_t *corrected, watch *w)
{
    return decode_selected(d, ALL_WORDS, words, erased, count, corrected, w);
}

int settle_words(const decoder *d, void *words, size_t count, int32_t *corrected, watch *w)
{
    return decode_selected(d, UNSETTLED_WORDS, words, NULL, count, corrected, w);
}
